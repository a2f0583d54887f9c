"""What a reference says of a station's radiometer and dates. The data are synthetic, except in the
last test."""

import numpy as np
import pandas as pd
import pytest
from mock_power import LATITUDE, days_of
from support import MONTHS, codes, station_of

import solarxl


@pytest.fixture
def found(tmp_path):
    def found(days, code, *columns):
        table = pd.DataFrame({"Date": days.date, "Radiation (MJ/m2)": days.satellite})
        table.to_csv(path := tmp_path / "s.csv", index=False)
        units = {"radiation": "MJ/m2"} if "radiation" in columns else {}
        station = station_of(days[["date", *columns]], LATITUDE, reference=path, units=units)
        return [finding for finding in solarxl.check(station) if finding.code == code]

    return found


def compared(measured, other):
    percent = 100 * (measured.sum() / other.sum() - 1)
    return f"{abs(percent):.0f} % {'higher' if percent > 0 else 'lower'}"


def scaled(days, factor, *columns, since=0, until=9999):
    factors = np.where(days.date.dt.year.between(since, until), factor, 1)
    return days.assign(**{name: days[name] * factors for name in columns})


@pytest.mark.parametrize("weather", [[], ["sunshine"]])
@pytest.mark.parametrize("factor", [0.85, 0.92, 1, 1.08, 1.2])
def test_a_radiometer_that_is_far_out_is_flagged(found, factor, weather):
    days = scaled(days_of(2005, 2006), factor, "radiation")
    told = found(days, "far_from_reference", "radiation", *weather)
    assert len(told) == (abs(factor - 1) > 0.1)
    words = f"is {compared(days.radiation, days.satellite)} than the satellite's"
    if weather:
        s = days.sunshine / solarxl.daylength(LATITUDE, days.date)
        fao56 = (0.25 + 0.5 * s) * solarxl.extraterrestrial_h0(LATITUDE, days.date)
        words += f", and {compared(days.radiation, fao56)} than the sunshine implies"
    assert all(words in finding.message for finding in told)


def test_the_sunshine_can_put_the_blame_on_the_satellite_and_a_month_needs_more(found):
    days = scaled(days_of(2005), 1.18, "satellite")
    assert not found(days, "far_from_reference", "radiation", "sunshine")
    assert (
        "satellite may be wrong instead"
        in found(days, "far_from_reference", "radiation")[0].message
    )
    days = days.assign(radiation=0.85 * days.satellite)
    told = (found(days[:count], "far_from_reference", "radiation") for count in (30, 365))
    assert list(map(len, told)) == [0, 1]


@pytest.mark.parametrize(
    ("years", "side", "left_out"),
    [({"since": 2007}, "earlier", "2007"), ({"until": 2009}, "later", "2005")],
)
def test_the_satellite_supports_one_level_and_that_fix_comes_first(found, years, side, left_out):
    days = scaled(days_of(2005, 2012), 0.85, "radiation", **years)
    (shift,) = found(days, "level_shift", "radiation", "sunshine")
    assert f"the satellite supports the {side} level" in shift.message
    sides = days[days.date < shift.start], days[days.date >= shift.start]
    old, new = (compared(each.radiation, each.satellite) for each in sides)
    assert f"is {old} than the satellite's before the change, and {new} after" in shift.message
    assert shift.mends[0][1].startswith(left_out) and len(shift.mends) == 2


def test_it_does_not_choose_between_close_levels_or_blame_a_sound_radiometer(found):
    days = scaled(scaled(days_of(2005, 2012), 1.05, "radiation"), 0.9, "radiation", since=2009)
    (shift,) = found(days, "level_shift", "radiation", "sunshine")
    assert "cannot show which level is right" in shift.message
    days = scaled(days_of(2005, 2012), 0.75, "sunshine", since=2009)
    (shift,) = found(days, "level_shift", "radiation", "sunshine")
    assert "supports the radiation on both sides" in shift.message and not shift.fixes


def test_the_satellites_own_step_in_2001_is_not_blamed_on_the_station(found):
    days = scaled(days_of(1995, 2006), 1.07, "satellite", until=2000)
    for code in ("level_shift", "far_from_reference"):
        assert not found(days, code, "radiation") + found(days, code, "radiation", "sunshine")
    # The station's radiation is right throughout, and only its sunshine recorder changes.
    days = scaled(days, 0.8, "sunshine", since=2001)
    (shift,) = found(days, "level_shift", "radiation", "sunshine")
    assert "own level changes" in shift.message and "supports the earlier" not in shift.message
    assert "supports the later" not in shift.message


@pytest.mark.parametrize("days_late", [1, -1])
@pytest.mark.parametrize(("wrong", "right"), [("sunshine", "radiation"), ("radiation", "sunshine")])
def test_the_satellite_settles_whose_dates_are_wrong(found, wrong, right, days_late):
    days = days_of(2005, 2006)
    days = days.assign(**{wrong: days[wrong].shift(days_late)})
    (offset,) = found(days, "date_offset", "radiation", "sunshine")
    assert offset.variable == wrong and f"supports the dates of the {right}" in offset.message
    assert offset.mends == [["--shift", f"{wrong}={-days_late},2005:2006"]]


def test_it_finds_that_a_stations_only_variable_is_late(found):
    days = days_of(2005, 2006)
    (offset,) = found(days.assign(sunshine=days.sunshine.shift(1)), "date_offset", "sunshine")
    assert "with the satellite radiation of the previous day" in offset.message


def test_few_african_stations_are_flagged_unless_millilitres_are_taken_for_mj(
    beside_stations, tmp_path
):
    folder, radiation = beside_stations("africa"), "Radiation (MJ/m2)"
    means = pd.read_csv(folder / "satellite.csv").groupby("Station")
    flagged = []
    for name, months in pd.read_csv(folder / "normals.csv").groupby("Station"):
        means.get_group(name).to_csv(path := tmp_path / "s.csv", index=False)
        table = pd.DataFrame({"Month": MONTHS, "Sunshine (h)": months["Sunshine (h)"].to_numpy()})
        tables = (table.assign(**{radiation: months[radiation].to_numpy() / x}) for x in (1, 1.216))
        stations = (station_of(each, months.Latitude.iloc[0], reference=path) for each in tables)
        flagged.append(["far_from_reference" in codes(solarxl.check(each)) for each in stations])
    sound, divided = np.mean(flagged, axis=0)
    assert len(flagged) == 72 and sound < 0.05 and divided >= 0.75
