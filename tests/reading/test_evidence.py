"""A guess needs positive evidence. The data are synthetic."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest
from files import dated
from pytest import approx
from support import MONTHS, SUNSHINE, codes, column, station_of, synthetic

import solarxl
from solarxl import SolarXLError, udfs

DAYS = synthetic(47.5, 1)[["date", "sunshine", "radiation"]]  # K reaches about 0.73


def scaled(factor, heading="radiation"):
    return DAYS[["date", "sunshine"]].assign(**{heading: DAYS.radiation * factor})


def test_a_unit_in_which_no_day_is_clear_is_not_inferred():
    with pytest.raises(SolarXLError, match="do not fit any usual unit") as refusal:
        station_of(scaled(1 / 8.64), 47.5)
    assert refusal.value.mends[0] == ["--unit", "radiation=100 W/m2"]
    assert not any("kWh" in fix[1] for fix in refusal.value.mends)


def test_tenths_of_a_megajoule_never_pass_silently_for_watts():
    station = station_of(scaled(10), 47.5)
    (warning,) = (f for f in solarxl.check(station) if f.severity == "warning")
    assert ["--unit", "radiation=0.1 MJ/m2"] in warning.mends
    with pytest.raises(SolarXLError, match=r"could be in W/m² or units of 0\.1 MJ/m²"):
        station_of(scaled(9), 47.5)


@pytest.mark.parametrize(
    ("factor", "elevation", "expected"),
    [
        (1, 0, set()),
        (0.72, 0, set()),
        (0.62, 0, {"below_clear_sky"}),
        (1.22, 0, {"above_clear_sky"}),
        (1.22, 3000, set()),
    ],
)
def test_a_stated_unit_is_held_against_a_clear_sky(factor, elevation, expected):
    station = station_of(scaled(factor, "radiation (MJ/m2)"), 47.5, elevation=elevation)
    assert {
        code for code in codes(solarxl.fit(station).warnings) if "clear_sky" in code
    } == expected


def test_a_record_duller_than_any_known_can_still_be_read_as_it_is():
    with pytest.raises(SolarXLError) as refusal:
        station_of(scaled(0.6).drop(columns="sunshine"), 47.5)
    assert ["--unit", "radiation=MJ/m2"] in refusal.value.mends


def test_millimetres_of_water_are_not_taken_for_kilowatt_hours():
    with pytest.raises(SolarXLError) as refusal:
        station_of(scaled(1 / 2.45), 47.5)
    assert refusal.value.mends[0] == ["--unit", "radiation=mm"]


def test_hours_headed_as_per_cent_are_too_little_sunshine():
    station = station_of(DAYS.rename(columns={"sunshine": "Sunshine (%)"}), 47.5)
    finding = solarxl.check(station)[0]
    assert finding.subject == ("below_clear_sky", "sunshine")
    assert finding.fixes == ()  # so little sunshine is unlikely, but it is not impossible


def test_rain_beside_tenths_of_a_degree_may_be_in_tenths():
    frame = synthetic(9.1, 1)[["date", "tmax", "tmin", "rain"]].set_index("date")
    station = station_of((10 * frame.add([15, 15, 0])).round(), 9.1)
    assert station.variables == ["tmax", "tmin"]
    assert solarxl.check(station)[0].mends == [["--unit", "rain=0.1 mm"], ["--unit", "rain=mm"]]


def test_a_day_of_the_year_that_disagrees_with_the_date():
    frame = DAYS.assign(DOY=DAYS.date.dt.day_of_year)
    assert "dates_disagree" not in codes(station_of(frame, 47.5).notes)
    assert "dates_disagree" in codes(station_of(frame.assign(DOY=frame.DOY + 30), 47.5).notes)


def test_watts_over_the_daylight_hours_are_a_unit_of_their_own():
    watts = DAYS.radiation * 1e6 / (3600 * solarxl.daylength(47.5, DAYS.date))
    frame = DAYS[["date"]].assign(**{"Radiation (W/m2 daylight)": watts})
    assert station_of(frame, 47.5).values["radiation"] == approx(DAYS.radiation.to_numpy())
    station = station_of(frame.set_axis(["date", "Radiation (W/m2)"], axis=1), 47.5)
    assert solarxl.check(station)[0].mends[0] == ["--unit", "radiation=W/m2 daylight"]


def test_dates_in_the_future_are_warned_of_unless_their_rows_are_empty(read):
    days = pd.date_range(dt.date.today() - dt.timedelta(5), periods=12).date
    finding = next(f for f in solarxl.check(read(dated(days))) if f.code == "future_date")
    assert finding.severity == "warning" and finding.end == str(days[-1])
    blank = [*dated(days[:5]), *([day, ""] for day in days[5:])]
    assert "future_date" not in codes(solarxl.check(read(blank)))


@pytest.mark.parametrize("start", ["1998-06-01", "2019-06-01", "1989-12-20"])
def test_a_year_and_its_day_from_any_start_are_not_serial_numbers(read, start):
    days = pd.date_range(start, periods=60)
    with pytest.raises(SolarXLError) as refusal:
        read(dated(days.strftime("%y%j")))
    assert refusal.value.mends == [["--dates", "year-first"]]
    with_a_typo = [*days.strftime("%y%j"), "98999"]
    assert read(dated(with_a_typo), dates="year-first").dates.tolist() == days.date.tolist()


def test_a_stated_decimal_mark_wins(read):
    table = "Month;H (kJ/m2)\nJan;18.600\nFeb;21000.5\n"
    assert read(table, decimal="comma").values["radiation"] == approx([18.6, 21.0005])


def test_year_and_month_beat_a_vague_heading_and_a_disagreement_is_told():
    months = pd.date_range("2001-01-01", periods=12, freq="MS")
    frame = pd.DataFrame({"Year": 2001, "Month": months.month, "Sunshine": SUNSHINE})
    late = (months + pd.DateOffset(months=1)).strftime("%Y-%m")
    for heading, start in (("Period", "2001-01-01"), ("Date", "2001-02-01")):
        station = station_of(frame.assign(**{heading: late}), 9.1)
        assert str(station.dates[0]) == start and "dates_disagree" in codes(station.notes)
    for columns, start in (({"date": "Period"}, "2001-02-01"), ({"month": "Month"}, "2001-01-01")):
        station = station_of(frame.assign(Period=late), 9.1, columns=columns)
        assert str(station.dates[0]) == start and "dates_disagree" not in codes(station.notes)


def test_october_as_a_decimal_month(read):
    station = read(dated(str(round(2001 + month / 100, 2)) for month in range(1, 13)))
    assert station.months.tolist() == list(range(1, 13))


@pytest.mark.parametrize("twilight", [0, 0.8])
def test_sunshine_that_follows_the_day_length_is_an_error(twilight):
    hours = (solarxl.daylength(47.5, DAYS.date) + twilight).round(1)
    station = station_of(DAYS[["date"]].assign(**{"Sunshine (h)": hours}), 47.5)
    assert solarxl.check(station)[0].subject == ("sunshine_is_daylength", "sunshine")
    with pytest.raises(SolarXLError, match="close to the day length"):
        solarxl.estimate(station)


def test_a_deserts_sunshine_is_not_the_day_length_and_a_cell_may_ask_for_a_clear_sky():
    hours = solarxl.daylength(24, DAYS.date) - np.random.default_rng(0).uniform(0.3, 1.2, 365)
    station = station_of(DAYS[["date"]].assign(sunshine=hours), 24)
    assert "sunshine_is_daylength" not in codes(solarxl.check(station))
    clear = udfs.ANGSTROM_H(column(solarxl.daylength(24, MONTHS).tolist()), 24, column(MONTHS))
    assert np.ravel(clear) == approx(0.75 * solarxl.extraterrestrial_h0(24, MONTHS))


@pytest.mark.parametrize("heading", ["Station Names", "st_num", "STATIONS_ID", "StationCode"])
def test_names_that_differ_in_case_spacing_or_unicode_form_are_one_station(heading):
    spellings = ["São Tomé", "SÃO  TOMÉ", "Sa\u0303o\u00a0Tome\u0301", "SãoTomé "]
    frame = DAYS[:40].assign(**{heading: spellings * 10})
    assert (len(station := station_of(frame, 47.5)), station.name) == (40, "São Tomé")
    both = pd.concat([frame, DAYS[:9].assign(**{heading: "Other"})])
    assert len(station_of(both, 47.5, station="sao tome")) == 40
