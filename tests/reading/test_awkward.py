"""The synthetic files of tests/awkward, each read unaided or after the first fix that it is given.

The expected values are those that the files were made from.
"""

import numpy as np
import pytest
from pytest import approx
from support import ROOT, codes, read_with_flags

import solarxl
from solarxl import SolarXLError

FOLDER = ROOT / "tests" / "awkward"
# The second file has two columns of humidity.
WARNINGS = {"cloudy_tropics.WTH": {"below_clear_sky"}, "height_in_heading.csv": {"two_columns"}}


def read(name, latitude=None, *flags):
    return read_with_flags(FOLDER / name, latitude, flags)


def means(station, names):
    return {name: np.nanmean(station.values[name]) for name in names}


@pytest.mark.parametrize(
    ("name", "latitude", "rows", "expected"),
    [
        ("dssat_midyear.WTH", None, 60, {"radiation": 19.902}),
        ("dssat_flag_ignored.WTH", None, 60, {"radiation": 14.785}),
        ("dssat_sunh.WTH", None, 60, {"sunshine": 7.343}),
        ("cloudy_tropics.WTH", None, 365, {"radiation": 10.833}),
        ("period_column.csv", 23.8, 36, {"sunshine": 6.375}),
        ("daymet_summer.csv", None, 123, {"radiation": 16.310}),
        ("daymet_year.csv", None, 365, {"radiation": 14.802}),
        ("pcse_irrad.xlsx", 52, 40, {"radiation": 4.535}),
        ("climsoft.csv", -1.3, 40, {"tmax": 30.010}),
        ("dwd_kl.txt", 52, 40, {"sunshine": 4.923, "tmax": 13.107}),
        ("hko.csv", 22.3, 62, {"sunshine": 6.223}),
        ("climwat.pen", None, 12, {"sunshine": 6.634}),
        ("cabo.019", 52, 40, {"radiation": 4.535}),
        ("date_is_day.xlsx", -34, 92, {"radiation": 8.855}),
        ("rain_total_dry_start.csv", 9.1, 181, {"rain": 0.690}),
        ("rain_total_repeated_row.csv", 9.1, 60, {"rain": 2.542}),
        ("radiation_total_clock_change.csv", 50, 90, {"radiation": 9.778}),
        ("off_schedule_rows.csv", 9.1, 10, {"radiation": 20.151}),
        ("sheet_per_element.xlsx", 12.6, 300, {"tmax": 34.864, "tmin": 19.902}),
        ("height_in_heading.csv", -28.4, 366, {"tmax": 28.647, "tmin": 18.702}),
        ("rain_8888_dry_month.csv", -6.3, 30, {"rain": 8.25}),
    ],
)
def test_read_unaided(name, latitude, rows, expected):
    station = read(name, latitude)
    assert len(np.unique(station.dates)) == rows
    assert means(station, expected) == approx(expected, abs=5e-4)
    warnings = codes(f for f in solarxl.check(station) if f.severity != "note")
    assert warnings == WARNINGS.get(name, set())


@pytest.mark.parametrize(
    ("name", "latitude", "expected"),
    [
        # The file's column averages 1.46203, in hundreds of W/m², of which each is 8.64 MJ/m².
        ("ecad_100W.csv", 47.5, {"radiation": 12.632}),
        ("soil_heat_G.csv", 38.6, {"radiation": 14.333}),
        ("sheet_per_variable_ml.xlsx", 10.5, {"radiation": 18.939}),
        ("stacked_headings.csv", 35.7, {"sunshine": 5.275, "radiation": 16.293}),
    ],
)
def test_read_after_the_first_fix(name, latitude, expected):
    with pytest.raises(SolarXLError) as refusal:
        read(name, latitude)
    assert means(read(name, latitude, *refusal.value.mends[0]), expected) == approx(
        expected, abs=5e-4
    )


@pytest.mark.parametrize(
    ("name", "latitude", "code", "expected"),
    [
        ("means_then_totals.csv", 9.1, "unit_change", {"sunshine": 6.408}),
        ("hours_then_minutes.csv", 9.1, "unit_change", {"sunshine": 6.392}),
        ("rain_daily_mean_by_month.csv", 24.9, "rain_per_day", {"rain": 154.3}),
    ],
)
def test_right_after_the_first_fix_of_a_finding(name, latitude, code, expected):
    finding = solarxl.check(read(name, latitude))[0]
    fixed = read(name, latitude, *finding.mends[0])
    assert finding.code == code and means(fixed, expected) == approx(expected, rel=1e-4)
    assert all(each.severity == "note" for each in solarxl.check(fixed))


@pytest.mark.parametrize(
    ("name", "latitude", "sheet", "expected"),
    [
        ("sheet_per_variable_ml.xlsx", 10.5, [], [0.2449, 0.4912]),
        ("sheet_per_station.xlsx", 12.1, ["--sheet", "Northfield"], [0.2690, 0.4694]),
        ("sheet_per_station.xlsx", 9.4, ["--sheet", "Midvale"], [0.2307, 0.5178]),
        ("sheet_per_station.xlsx", 5.2, ["--sheet", "Southport"], [0.2123, 0.4915]),
    ],
)
def test_gunn_bellani_readings_are_fitted_with_their_factor(name, latitude, sheet, expected):
    station = read(name, latitude, *sheet, "--unit", "radiation=1.216 MJ/m2")
    assert solarxl.fit(station).values == approx(expected, abs=5e-5)


def test_columns_with_the_same_heading_are_told_apart_by_sheet_and_variable():
    notes = [note.message for note in read("sheet_per_element.xlsx", 12.6).notes]
    for sheet, variable in (("tmin", "minimum"), ("tmax", "maximum")):
        start = f"Column 'value' on the sheet '{sheet}' has no unit. The {variable} temperature"
        assert any(note.startswith(start) for note in notes)


def test_dssat_dates_with_or_without_flags():
    assert read("dssat_midyear.WTH", 19).period == "1998-06-01 to 1998-07-30"
    assert read("dssat_flag_ignored.WTH", 19, "--dates", "year-first").label(0) == "1996-01-01"


def test_one_point_of_a_grid():
    point = ["--where", "LAT=9.5", "--where", "LON=6.5"]
    with pytest.raises(SolarXLError) as refusal:
        read("power_regional.csv")
    assert point in refusal.value.mends
    station = read("power_regional.csv", None, *point)
    assert (len(station), station.latitude) == (24, 9.5)
    assert station.values["radiation"].mean() == approx(19.471, abs=5e-4)


@pytest.mark.parametrize(
    ("name", "latitude", "call", "cause"),
    [
        ("climwat.pen", None, solarxl.fit, "needs radiation"),
        ("daylength_as_sunshine.csv", 9.1, solarxl.estimate, "close to the day length"),
    ],
)
def test_what_must_not_be_used(name, latitude, call, cause):
    with pytest.raises(SolarXLError, match=cause):
        call(read(name, latitude))


def refusal_of(name, latitude=None, *flags):
    with pytest.raises(SolarXLError) as refusal:
        read(name, latitude, *flags)
    return refusal.value


def test_a_column_in_per_cent_is_not_offered_in_another_unit():
    (fix,) = refusal_of("hours_and_percent.xlsx", -3.3).mends
    station = read("hours_and_percent.xlsx", -3.3, *fix)
    assert means(station, ["sunshine"]) == approx({"sunshine": 2.525}, abs=5e-4)


@pytest.mark.parametrize(
    ("name", "latitude", "cause", "first_row"),
    [
        (
            "scaled_copy_below.xlsx",
            -8.7,
            "row 261 has the same date as row 10",
            "01-08-2019 | 24.5",
        ),
        (
            "scaled_copy_titled.xlsx",
            -8.7,
            "row 211 has the same date as row 6",
            "01-08-2019 | 25.3",
        ),
        ("code_touches_year.dat", -34.7, "No column of radiation", "5 | 7771990 | 1 | 3"),
        ("twelve_hour_clock.csv", 10, "no AM or PM", "12/1/2018 0:00 | 12:00:00"),
    ],
)
def test_what_no_option_can_repair_is_refused_with_its_first_rows(name, latitude, cause, first_row):
    refusal = refusal_of(name, latitude)
    assert refusal.fixes == () and cause in refusal.message and first_row in str(refusal)


def test_unnamed_values_are_a_question_and_the_files_name_ranks_the_answers(tmp_path):
    name, beta = "radiation_stations_by_month.csv", ["--station", "Beta"]
    refusal = refusal_of(name, None, *beta)
    assert "is sunshine or radiation" in refusal.message and "Villa" not in str(refusal)
    assert [fix.variables for fix in refusal.fixes] == [{"radiation"}, {"sunshine"}]
    station = read(name, None, *beta, *refusal.mends[0])
    assert station.name == "Beta" and station.values["radiation"].mean() == approx(16.378, abs=5e-4)
    (renamed := tmp_path / "sunshine.csv").write_bytes((FOLDER / name).read_bytes())
    assert refusal_of(renamed, None, *beta).fixes[0].variables == {"sunshine"}
    # Release 1.1.0 printed this.
    as_before = ["--column", "radiation=Villa Dos", "--unit", "radiation=kWh/m2"]
    assert read(name, None, *beta, *as_before).values["radiation"].mean() == approx(
        16.378, abs=5e-4
    )


def test_another_stations_sheet_is_no_fix():
    station = read("sheet_per_station.xlsx", 12.1, "--unit", "radiation=1.216 MJ/m2")
    (finding,) = (each for each in solarxl.check(station) if each.code == "other_sheets")
    assert finding.mends == [] and "its own latitude and its own output file" in finding.message
