"""The rules that a fix must pass before it is offered. The data are synthetic."""

import numpy as np
import pandas as pd
import pytest
from files import save
from pytest import approx
from support import MONTHS, station_of, weathered

import solarxl
from solarxl import SolarXLError
from solarxl.fixes import Exclude, KeepRows, SetLatitude, SetUnit, UseColumn, UseSheet, UseStation
from solarxl.science.period import Period

DAYS = weathered(12, 2)
LIGHT = DAYS[["date", "sunshine", "radiation"]]
MJ, HOURS = "Radiation (MJ/m2)", "Sunshine (h)"


def stated(frame):
    return frame.rename(columns={"radiation": MJ, "sunshine": HOURS})


def offered(frame, **options):
    """The fixes of the refusal, or else of all the findings."""
    try:
        station = station_of(frame, 12, **options)
    except SolarXLError as error:
        return list(error.fixes)
    return [fix for finding in solarxl.check(station) for fix in finding.fixes]


def units_in(fixes):
    return [step for fix in fixes for step in fix.steps if isinstance(step, SetUnit)]


# 1. It agrees with what the file says.


def test_a_unit_that_the_values_rule_out_is_overruled_in_so_many_words():
    fix = offered(stated(LIGHT.assign(radiation=100 * LIGHT.radiation)))[0]
    assert fix == SetUnit("radiation", "J/cm2")
    assert fix.words.endswith("This ignores the heading, because the values cannot be in MJ/m².")


def test_a_unit_that_the_file_does_not_state_overrules_nothing():
    assert "ignores" not in offered(LIGHT.assign(radiation=LIGHT.radiation / 8.64))[0].words


@pytest.mark.parametrize("share", [0.41, 0.5, 0.62])
def test_a_radiometer_that_reads_low_is_given_no_other_unit(share):
    assert offered(stated(LIGHT.assign(radiation=share * LIGHT.radiation))) == []


def test_a_running_total_is_given_no_unit():
    totals = LIGHT.radiation.groupby(LIGHT.date.dt.to_period("M")).cumsum()
    frame = LIGHT.assign(radiation=np.where(LIGHT.date.dt.year == 2002, totals, LIGHT.radiation))
    assert units_in(offered(stated(frame))) == []


def test_a_unit_for_the_whole_column_must_be_needed_throughout():
    tenths = DAYS[["date"]].assign(sunshine=DAYS.sunshine, **{"Cloud (oktas)": DAYS.cloud * 1.25})
    assert offered(tenths) == [SetUnit("cloud", "tenths")]
    tenths.loc[:250, "Cloud (oktas)"] = DAYS.cloud[:251]
    assert "too_many_impossible" in [f.code for f in solarxl.check(station_of(tenths, 12))]
    assert offered(tenths) == []


@pytest.mark.parametrize("step", ["D", "MS"])
@pytest.mark.parametrize("pair", [("radiation", "sunshine"), ("tmax", "tmin")])
def test_swapped_headings_are_not_repaired_with_units_or_columns(pair, step):
    frame = DAYS.drop(columns="rain").set_index("date").resample(step).mean()
    frame = frame.rename(columns=dict(zip(pair, pair[::-1], strict=True)))
    frame = stated(frame).rename(columns={"tmax": "Tmax (C)", "tmin": "Tmin (C)"})
    assert offered(frame) == []


def test_swapped_light_is_named_as_the_cause_and_the_rows_are_shown():
    frame = LIGHT.rename(columns={"radiation": HOURS, "sunshine": MJ})
    with pytest.raises(SolarXLError, match=r"(?s)exchange them.*first rows.*2001-01-01"):
        solarxl.fit(station_of(frame, 12))


def test_a_heading_that_hints_at_radiation_is_not_offered_as_sunshine():
    frame = DAYS[["date", "tmax", "tmin"]].assign(Strahlung=DAYS.sunshine)
    assert not any("sunshine" in fix.variables for fix in offered(frame))


def test_a_broken_column_is_not_replaced_by_one_without_a_name():
    assert offered(stated(LIGHT.assign(sunshine=-LIGHT.sunshine - 1, v1=LIGHT.sunshine))) == []


def test_a_latitude_says_when_it_overrules_the_file():
    frame = weathered(-40, 1)[["date", "sunshine", "radiation"]].assign(Latitude=40)
    (fix,) = solarxl.check(station_of(frame, None))[0].fixes
    assert fix == SetLatitude(-40) and "ignores the latitude in the file" in fix.words


# 2. It keeps the table.


@pytest.mark.parametrize(
    ("heading", "labels", "is_offered"),
    [("Plot", "AB", True), ("Kode", (7, 9), True), ("v9", (7, 9), False), ("Cloud", (2, 6), False)],
)
def test_rows_are_chosen_only_by_a_name_or_a_code(heading, labels, is_offered):
    frame = pd.concat(LIGHT.assign(**{heading: label}) for label in labels)
    frame["radiation"] += np.repeat([0, 0.5], len(LIGHT))
    assert offered(frame) == [KeepRows(heading, str(label)) for label in labels] * is_offered


def test_a_later_sheet_is_not_offered_because_the_first_is_refused(tmp_path):
    rows = [list(LIGHT), *LIGHT.astype({"date": str}).to_numpy().tolist()]
    path = save(tmp_path / "two.xlsx", {"Kano": [*rows, *rows], "Bida": rows})
    with pytest.raises(SolarXLError, match="Many dates are repeated") as refusal:
        solarxl.read_station(path, 12)
    assert refusal.value.fixes == ()
    with pytest.raises(SolarXLError) as refusal:
        solarxl.read_station(path, 12, sheet="Bidda")
    assert refusal.value.fixes == (UseSheet("Bida"),)


# 3. It leaves no error, and loses no other column.


def test_a_column_is_not_taken_from_another_variable():
    frame = DAYS[["date", "sunshine"]].assign(G=-DAYS.tmin, Tmax=DAYS.radiation)
    steps = [step for fix in offered(frame) for step in fix.steps]
    assert steps and not any(isinstance(step, UseColumn) for step in steps)


def test_a_column_that_would_bring_an_error_is_not_offered():
    frame = DAYS[["date", "sunshine", "tmin"]].assign(
        **{"Tmax north": DAYS.tmin - 5, "Tmax south": DAYS.tmax}
    )
    assert offered(frame) == [UseColumn("tmax", "Tmax south")]


# 4. It shows its result.


def test_the_result_has_the_rows_the_dates_and_the_means():
    frame = pd.DataFrame({"Date": ["01/02/2020", "03/02/2020", "04/02/2020"], HOURS: [6, 7, 9.5]})
    day_first, month_first = offered(frame.assign(**{"Rain (in)": [1, 0, None]}))
    means = "The means are: sunshine 7.5 h a day, rain 12.7 mm a day (2 values)."
    assert (
        day_first.result == f"This gives 3 days, 2020-02-01 to 2020-02-04, at latitude 12. {means}"
    )
    assert "3 days, 2020-01-02 to 2020-04-02" in month_first.result


def test_the_result_of_leaving_a_period_out_counts_what_is_left():
    frame = weathered(12, 6)[["date", "sunshine", "radiation"]]
    frame.loc[frame.date.dt.year > 2004, "radiation"] *= 0.8
    fix = offered(stated(frame))[0]
    assert fix == Exclude(Period.between("2005-01-01", "2006-12-31")) and fix.discards
    assert f"radiation {frame.radiation[:1461].mean():.4g} MJ/m² a day (1,461 values)" in fix.result


# 5. It never mixes two stations.


def test_a_station_is_not_offered_with_anothers_latitude():
    frame = pd.concat(
        [LIGHT.assign(Station=n, Lat=lat) for n, lat in (("Bida", 9.1), ("Kano", 12))]
    )
    assert offered(frame) == [UseStation("Kano")]


def test_one_stations_sunshine_is_not_offered_with_anothers_radiation():
    frame = DAYS[["date"]].assign(
        **{
            f"Sunshine {name} (h)": DAYS.sunshine + n / 10
            for n, name in enumerate(("Bida", "Kano"))
        },
        **{
            f"Radiation {name} (MJ/m2)": DAYS.radiation + n
            for n, name in enumerate(("Kano", "Bida"))
        },
    )
    places = [
        {step.column.split()[1] for step in fix.steps if isinstance(step, UseColumn)}
        for fix in offered(frame)
    ]
    assert sorted(places, key=str) == [{"Bida"}, {"Kano"}]


# 6. A real choice is put as a question.


def test_months_that_could_be_either_variable_are_one_question():
    months = weathered(12, 5).set_index("date").resample("MS").mean()
    station = station_of(months[["tmax", "tmin"]].assign(v1=months.sunshine), 12)
    (finding,) = (each for each in solarxl.check(station) if each.fixes)
    assert "It could be either sunshine or radiation" in finding.message
    assert [fix.variables for fix in finding.fixes] == [{"sunshine"}, {"radiation"}]


@pytest.mark.parametrize("step", ["D", "MS"])
def test_watts_are_not_offered_without_the_unit_that_looks_the_same(step):
    tenths = DAYS.set_index("date").resample(step).mean().eval("Strahlung = 10 * radiation")
    frame = tenths[["Strahlung", "tmax", "tmin"]].reset_index()
    dates = frame.date.dt.strftime("%Y-%m-%d" if step == "D" else "%Y-%m")
    units = {step.unit for step in units_in(offered(frame.assign(date=dates)))}
    assert {"W/m2", "0.1 MJ/m2"} <= units


def test_a_column_without_a_name_is_not_offered_against_one_that_has_it():
    months = weathered(12, 5).set_index("date").resample("MS").mean()
    frame = months[["radiation", "sunshine", "tmax", "tmin"]].reset_index()
    frame.loc[42:, "radiation"] *= 100  # in J/cm² from here on
    frame = frame.rename(columns={"radiation": "Strahlung", "sunshine": "v1"})
    fixes = offered(frame.assign(date=frame.date.dt.strftime("%Y-%m")))
    assert fixes and not any("'v1' as the radiation" in fix.words for fix in fixes)


@pytest.mark.parametrize("seed", range(5))
def test_radiation_in_kilojoules_is_not_offered_as_seconds_of_sunshine(seed):
    days = weathered(-23, 2, seed).eval("v2 = 1000 * radiation")
    findings = solarxl.check(station_of(days[["date", "v2", "tmax", "tmin"]], -23))
    assert not any("sunshine" in fix.variables for finding in findings for fix in finding.fixes)


@pytest.mark.parametrize("seed", range(5))
def test_temperatures_with_frost_are_not_offered_as_radiation(seed):
    days = weathered(48, 2, seed).eval("v1 = radiation - 3")  # with the sun's season
    with pytest.raises(SolarXLError) as refusal:
        station_of(days[["date", "v1"]], 48)
    assert not any("radiation" in fix.variables for fix in refusal.value.fixes)


def test_one_unit_is_not_offered_for_radiation_that_is_in_two():
    year = LIGHT[["date", "radiation"]][:365]
    factors = np.where(year.date < "2001-09-01", 0.1, 0.041868)  # 0.1 MJ/m², and then cal/cm²
    assert not units_in(offered(year.assign(radiation=year.radiation / factors)))


def test_cloud_under_an_unknown_heading_is_not_offered_as_sunshine():
    cloud = np.clip(9 - 0.8 * DAYS.sunshine, 0, 8).round(1)
    assert offered(DAYS[["date"]].assign(v1=cloud, v2=DAYS.humidity)) == []


def test_a_fix_applies_itself_to_keyword_arguments():
    frame = LIGHT.assign(radiation=LIGHT.radiation / 8.64, sunshine=60 * LIGHT.sunshine)
    given = {"units": {"sunshine": "min"}, "exclude": ("2001-01-01", "2001-01-31")}
    fix = offered(frame, **given)[0]
    station = station_of(
        frame, 12, **Exclude(Period.between("2002-01-01", "2002-12-31")).apply(fix.apply(given))
    )
    assert station.values["sunshine"] == approx(LIGHT.sunshine.to_numpy())
    assert station.values["radiation"][31:365] == approx(LIGHT.radiation[31:365].to_numpy())
    assert np.isnan(station.values["radiation"]).sum() == 31 + 365
    assert given["units"] == {"sunshine": "min"}


# Tables with the months across the top, under titles in other languages.

MONTHLY = weathered(12, 5).set_index("date").resample("MS").mean()


def by_year(name, *titles):
    years = MONTHLY[name].round(2).to_numpy().reshape(-1, 12).tolist()
    rows = ([2001 + number, *values] for number, values in enumerate(years))
    return [*([title] for title in titles), ["Year", *MONTHS], *rows]


def offered_for(tmp_path, sheets):
    with pytest.raises(SolarXLError) as refusal:
        solarxl.read_station(save(tmp_path / "book.xlsx", sheets), 12)
    return refusal.value.fixes


def test_a_foreign_title_still_gives_its_unit(tmp_path):
    sheets = {
        "Suhu": by_year("radiation", "Suhu minimum (°C)"),
        "Angin": by_year("sunshine", "Kecepatan angin (m/s)"),
        "Lama": by_year("sunshine", "Lama penyinaran (jam)"),
    }
    (fix,) = offered_for(tmp_path, sheets)
    assert fix.steps == (UseColumn("sunshine", "Lama"), SetUnit("sunshine", "h"))
    assert "'Lama penyinaran (jam)' on the sheet 'Lama'" in fix.words


def test_of_two_stations_tables_only_the_first_is_offered(tmp_path):
    blocks = [*by_year("sunshine", "Sonne Bida (h)"), [], *by_year("sunshine", "Sonne Kano (h)")]
    (fix,) = offered_for(tmp_path, {"Data": blocks})
    assert "Bida" in fix.words


def test_sheets_of_two_stations_are_not_joined_by_a_fix_or_without_a_warning(tmp_path):
    def sheets(sunshine, radiation):
        return {
            "A": by_year("sunshine", "Station: Bida", sunshine),
            "B": by_year("radiation", "Station: Kano", radiation),
        }

    fixes = offered_for(tmp_path, sheets("Sonne (h)", "Strahlung (MJ/m2)"))
    assert fixes and all(len(fix.variables) == 1 for fix in fixes)
    station = solarxl.read_station(save(tmp_path / "en.xlsx", sheets(HOURS, MJ)), 12)
    assert "stations_differ" in [finding.code for finding in solarxl.fit(station).warnings]


def test_columns_of_two_stations_are_not_paired():
    names = {"sunshine": "Sunshine Bida (h)", "radiation": "Radiation Kano (MJ/m2)"}
    assert [len(fix.variables) for fix in offered(LIGHT.rename(columns=names))] == [1, 1]


def test_a_legend_beside_the_data_gives_the_unit():
    legend = ["Radiation in 0.1 MJ/m2", *[None] * (len(LIGHT) - 1)]
    frame = LIGHT.assign(radiation=10 * LIGHT.radiation, Legend=legend)
    assert station_of(frame, 12).values["radiation"] == approx(LIGHT.radiation.to_numpy())
    assert offered(frame) == []


def test_temperatures_in_fahrenheit_are_repaired_together():
    warm = {f"{name} (C)": 1.8 * (DAYS[name] + 14) + 32 for name in ("tmax", "tmin")}
    fixes = offered(DAYS[["date", "sunshine"]].assign(**warm))
    assert fixes[0].steps == (SetUnit("tmax", "F"), SetUnit("tmin", "F"))
    assert all(fix.variables == {"tmax", "tmin"} for fix in fixes)


def test_evaporation_is_not_offered_as_radiation():
    rng = np.random.default_rng(0)
    pan = (0.2 * DAYS.radiation + rng.normal(0.6, 1.3, len(DAYS))).clip(0.3, 7.5).round(2)
    assert offered(DAYS[["date", "sunshine"]].assign(Penguapan=pan)) == []
