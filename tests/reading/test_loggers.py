"""A logger's rows become days. The rows are synthetic, made from the days that they must give."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import codes, logged, station_of, synthetic

import solarxl
from solarxl import SolarXLError
from solarxl.reading.sources import text

DAYS = synthetic(9.1, 1)[:40]
HOURLY = logged(DAYS)


def assert_gives_the_days(station, days=DAYS, names=("radiation", "sunshine")):
    assert station.dates.tolist() == days.date.dt.date.tolist()
    for name in names:
        assert station.values[name] == approx(days[name].to_numpy(), abs=2e-3)


@pytest.mark.parametrize("minutes", [1, 10, 15, 60, 180])
def test_light_is_added_up_and_temperature_gives_its_extremes(read, minutes):
    days = DAYS[:8]
    station = read(logged(days, minutes).to_csv(index=False))
    assert_gives_the_days(station, days, ("radiation", "sunshine", "tmax", "tmin"))
    assert station.values["tmean"] == approx((days.tmax + days.tmin).to_numpy() / 2, abs=0.01)
    assert "turned into daily values" in next(
        f.message for f in station.notes if f.code == "logger"
    )


@pytest.mark.parametrize(
    ("heading", "per_watt"),  # of a ten-minute row
    [
        ("GHI (kJ/m2)", 0.6),
        ("GHI (Wh/m2)", 1 / 6),
        ("GHI (J/cm2)", 0.06),
        ("GHI (MJ/m2/h)", 0.0036),
        ("Solar_Avg (kW/m2)", 0.001),
        ("SlrMJ_Tot", 0.0006),
        ("GHI", 1),
    ],
)
def test_energy_is_summed_and_irradiance_integrated(heading, per_watt):
    rows = logged(DAYS, 10)
    rows[heading] = rows.pop("GHI (W/m2)") * per_watt
    assert_gives_the_days(station_of(rows, 9.1))


STAMPS = {
    "ISO with a zone": lambda t: {"time": t.dt.strftime("%Y-%m-%dT%H:%M:%S+01:00")},
    "day-first": lambda t: {"Date": t.dt.strftime("%d/%m/%Y %H:%M")},
    "AM and PM": lambda t: {"Date/Time": t.dt.strftime("%m/%d/%Y %I:%M %p")},
    "apart": lambda t: {"Date": t.dt.date, "Time": t.dt.strftime("%H:%M")},
    "HHMM": lambda t: {"Data": t.dt.date, "Hora UTC": t.dt.strftime("%H%M UTC")},
    "HHMM as a number": lambda t: {
        "Year": t.dt.year,
        "DOY": t.dt.day_of_year,
        "Time": 100 * t.dt.hour + t.dt.minute,
    },
    "in parts": lambda t: {
        "Year": t.dt.year,
        "Month": t.dt.month,
        "Day": t.dt.day,
        "Hour": t.dt.hour,
        "Min": t.dt.minute,
    },
    "YYYYMMDDHHMM": lambda t: {"date": t.dt.strftime("%Y%m%d%H%M")},
    "YYYYMMDD:HHMM": lambda t: {"time": t.dt.strftime("%Y%m%d:%H%M")},
    "serial": lambda t: {"Date": (t - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1)},
    "since 1970": lambda t: {"timestamp": (t - pd.Timestamp(0)) // pd.Timedelta(seconds=1)},
    "in milliseconds": lambda t: {"timestamp": (t - pd.Timestamp(0)) // pd.Timedelta("1ms")},
    "a and p": lambda t: {
        "Date": t.dt.date,
        "Time": t.dt.strftime("%I:%M %p").str[:-1].str.lower(),
    },
    "an interval": lambda t: {"time": t.dt.strftime("%Y-%m-%dT%H:%M:%S.0/%Y-%m-%dT%H:%M:59.0")},
    "the time first": lambda t: {"Time": t.dt.strftime("%H:%M %d/%m/%Y")},
    "the date once a day": lambda t: {
        "Date": t.dt.date.mask(t.dt.date.duplicated()),
        "Time": t.dt.time,
    },
    "under an unknown heading": lambda t: {"Zeitpunkt": t},
}


@pytest.mark.parametrize("is_long", [False, True])
@pytest.mark.parametrize("form", STAMPS)
def test_stamps(read, monkeypatch, form, is_long):
    monkeypatch.setattr(text, "LONG", 10 if is_long else text.LONG)
    rows = logged(DAYS[:25], 30)
    stamps = pd.DataFrame(STAMPS[form](rows.pop("Timestamp")))
    assert_gives_the_days(read(stamps.join(rows).to_csv(index=False)), DAYS[:25])


def test_a_workbook_and_rows_in_reverse(read):
    rows = HOURLY[: 24 * 5][::-1]
    assert_gives_the_days(read({"Log": [list(rows), *rows.to_numpy().tolist()]}), DAYS[:5])
    rows = logged(DAYS[:5], noon=1)  # calamine gives a date, and no time, at midnight
    station = read({"Log": [list(rows), *rows.to_numpy().tolist()]})
    assert_gives_the_days(station, DAYS[:5])


def test_days_that_follow_one_another_settle_the_order_of_a_date(read):
    rows = logged(DAYS[31:36])
    assert_gives_the_days(read(rows.to_csv(index=False, date_format="%m/%d/%Y %H:%M")), DAYS[31:36])


def test_hours_across_the_top(read):
    light = HOURLY["GHI (W/m2)"].to_numpy().reshape(-1, 24).tolist()
    body = [[date, *hours] for date, hours in zip(DAYS.date.dt.date, light, strict=True)]
    station = read([["Global radiation (W/m2)"], ["Date", *range(1, 25)], *body])
    assert_gives_the_days(station, names=["radiation"])


def test_a_running_total_is_not_summed_again():
    rows = HOURLY[["Timestamp"]].copy()
    by_day = HOURLY.groupby(HOURLY.Timestamp.dt.date)
    rows["Radiation (Wh/m2)"] = by_day["GHI (W/m2)"].cumsum()
    rows["Sunshine (min)"] = by_day["Sunshine (min)"].cumsum()
    assert_gives_the_days(station_of(rows, 9.1))


def test_a_days_total_repeated_on_all_of_its_rows_counts_once():
    rows = HOURLY.iloc[:, [0, 3]].assign(**{"Sunshine (h)": DAYS.sunshine.to_numpy().repeat(24)})
    assert_gives_the_days(station_of(rows, 9.1), names=["sunshine", "tmax"])


def test_sunshine_needs_all_of_a_long_day():
    june = synthetic(52, 1)[160:175]
    rows = logged(june, latitude=52)
    rows.loc[~rows.Timestamp.dt.hour.between(6, 17), "Sunshine (min)"] = np.nan
    station = station_of(rows, 52)
    assert "sunshine" not in station.variables and "incomplete_day" in codes(station.notes)


@pytest.mark.parametrize(("code", "rows"), [(-9.9, [35, 36]), (999, [1, 25, 35, 36, 49])])
def test_darkness_at_noon_and_light_at_night_are_codes(code, rows):
    damaged = HOURLY.copy()
    damaged.loc[rows, "GHI (W/m2)"] = code
    expected = DAYS.radiation.where(DAYS.index != 1).to_numpy()
    assert station_of(damaged, 9.1).values["radiation"] == approx(expected, abs=2e-3, nan_ok=True)


def test_a_date_near_the_date_line_gets_a_warning_unless_the_longitude_is_known(read):
    rows = logged(DAYS, noon=23.8).rename(columns={"Timestamp": "Time (UTC)"}).to_csv(index=False)
    assert "dates_inferred" in codes(read(rows).notes)
    assert_gives_the_days(read("Longitude: -177\n" + rows))


@pytest.mark.parametrize("noon", [1, 4, 15, 21])
def test_the_local_day_is_found_from_the_radiations_own_noon(noon):
    station = station_of(logged(DAYS, noon=noon), 9.1)
    assert_gives_the_days(station, names=("radiation", "sunshine", "tmax"))


def test_without_light_the_local_day_is_found_from_the_longitude(read):
    rows = logged(DAYS, noon=2).iloc[:, [0, 3]].set_axis(["Time (UTC)", "Temperature"], axis=1)
    station = read("Longitude: 150\n" + rows.to_csv(index=False))
    assert_gives_the_days(station, names=("tmax", "tmin"))


def test_hour_24_ends_its_own_day():
    rows = pd.DataFrame({"Date": HOURLY.Timestamp.dt.date, "Hour": HOURLY.Timestamp.dt.hour + 1})
    rows["Rain (mm)"] = np.where(rows.Hour == 24, 3, 0.5)
    station = station_of(rows, 9.1)
    assert station.values["rain"] == approx([23 * 0.5 + 3] * len(DAYS))


def test_a_day_counts_only_when_its_daylight_is_nearly_complete():
    rows = HOURLY.drop(index=[24 + 11, 24 + 12])  # the second day's noon
    rows.loc[48:53, "GHI (W/m2)"] = np.nan  # the third day's night
    station = station_of(rows, 9.1)
    expected = DAYS.radiation.where(DAYS.index != 1).to_numpy()
    assert station.values["radiation"] == approx(expected, abs=2e-3, nan_ok=True)
    note = next(f for f in station.notes if f.subject == ("incomplete_day", "radiation"))
    assert "2001-01-02" in note.message and note.rows == (25,)


def test_a_short_gap_does_not_lower_the_day():
    rows = logged(DAYS[:3], 1).drop(index=range(720, 738))  # 4 % of the first day's light
    assert station_of(rows, 9.1).values["radiation"][0] == approx(DAYS.radiation[0], rel=0.005)


def test_night_offsets_count_as_0_and_codes_and_spikes_as_gaps():
    rows = logged(DAYS[:5], 1)
    light = rows["GHI (W/m2)"].where(rows["GHI (W/m2)"] > 0, -4.0)
    light[[700, 2100, 3500]] = -6999, 50_000, -300
    station = station_of(rows.assign(**{"GHI (W/m2)": light}), 9.1)
    assert station.values["radiation"] == approx(DAYS.radiation[:5].to_numpy(), rel=0.003)
    assert next(f.rows for f in station.notes if f.code == "impossible_value") == (2101, 3501)


def test_the_interval_may_change():
    rows = pd.concat([logged(DAYS[:20], 60), logged(DAYS[20:], 10)])
    assert_gives_the_days(station_of(rows, 9.1))


def test_rows_that_come_twice_count_once_and_two_stations_are_told_apart():
    station = station_of(pd.concat([HOURLY, HOURLY[100:]]), 9.1)
    assert_gives_the_days(station)
    assert "duplicate_date" in codes(station.notes)
    other = HOURLY.assign(**{"GHI (W/m2)": 0.9 * HOURLY["GHI (W/m2)"]})
    both = pd.concat([HOURLY.assign(Mast="A"), other.assign(Mast="B")])
    with pytest.raises(SolarXLError) as refusal:
        station_of(both, 9.1)
    assert refusal.value.mends == [["--where", "Mast=A"], ["--where", "Mast=B"]]


def test_a_days_total_on_one_of_its_rows_is_that_days():
    rows = HOURLY[::6].iloc[:, [0, 3]].copy()
    rows.loc[::24, "Sunshine (h)"] = np.nan
    rows.loc[rows.Timestamp.dt.hour == 0, "Sunshine (h)"] = DAYS.sunshine.to_numpy()
    station = station_of(rows, 9.1)
    assert station.variables == ["sunshine"]
    assert_gives_the_days(station, names=["sunshine"])


def test_a_day_that_runs_on_into_the_next_file(tmp_path):
    rows = logged(DAYS[:6], noon=1)
    for date, part in rows.groupby(rows.Timestamp.dt.date):
        part.to_csv(tmp_path / f"{date}.csv", index=False)
    assert_gives_the_days(solarxl.read_station(sorted(tmp_path.iterdir()), 9.1), DAYS[:6])


def test_a_column_in_another_language_is_found_by_its_nights():
    rows = logged(DAYS, 10, noon=3).set_axis(["Waktu", "Matahari", "Lama", "Suhu"], axis=1)
    with pytest.raises(SolarXLError) as refusal:
        station_of(rows, 9.1)
    found = {"sunshine=Lama", "sunshine=min", "radiation=Matahari", "radiation=W/m2"}
    assert set(refusal.value.mends[0][1::2]) == found


DAMAGE = {
    "none": lambda lines: lines,
    "a line cut short": lambda lines: [*lines[:500], lines[500][:24], *lines[501:]],
    "blank lines and a footer": lambda lines: [*lines[:450], "", "", *lines[450:], "End of file"],
    "the headings again": lambda lines: [*lines[:600], lines[0], *lines[600:]],
    "a stray quote": lambda lines: [*lines[:700], '"' + lines[700], *lines[701:]],
    "a typo": lambda lines: [*lines[:800], lines[800] + "x", *lines[801:]],
    "an extra cell": lambda lines: [*lines[:800], lines[800] + ",7", *lines[801:]],
    "decimal commas": lambda lines: [x.replace(",", ";").replace(".", ",") for x in lines],
    "quoted": lambda lines: ['"' + line.replace(",", '","') + '"' for line in lines],
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_long_file_is_read_by_columns_just_as_a_short_one_is_by_lines(read, monkeypatch, damage):
    content = "\n".join(DAMAGE[damage](HOURLY.to_csv(index=False).splitlines()))
    by_lines = read(content)
    monkeypatch.setattr(text, "LONG", 10)
    by_columns = read(content)
    assert by_columns.to_frame().equals(by_lines.to_frame())
    assert by_columns.values["radiation"][0] == approx(DAYS.radiation[0], abs=2e-3)
    told = [[f for f in s.notes if f.severity != "note"] for s in (by_columns, by_lines)]
    assert told[0] == told[1]
