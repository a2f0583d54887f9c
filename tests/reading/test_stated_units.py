"""A unit is found wherever a file states it. The values are Bida's, in other layouts."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import MONTHS, RADIATION, SUNSHINE, codes, column, logged, station_of, synthetic

import solarxl
from solarxl import SolarXLError, udfs

READINGS = [round(value / 1.216, 3) for value in RADIATION]
FACTORS = [["--unit", "radiation=1.216 MJ/m2"], ["--unit", "radiation=1.35 MJ/m2"]]


def across(*titles, values=READINGS):
    return [*([title] for title in titles), ["Year", *MONTHS], [2001, *values], [2002, *values]]


def down(heading, *titles, values=READINGS):
    rows = zip(MONTHS, SUNSHINE, values, strict=True)
    return [*([title] for title in titles), ["Month", "Sunshine (h)", heading], *map(list, rows)]


SIGNS = {
    "a title, below the sheet's name": {"Radiation": across("Solar radiation (ml)")},
    "a line of its own": {"Radiation": across("Monthly means", "(ml)")},
    "a line of units": {"Data": across("SOLAR RADIATION", "Units: millilitres")},
    "in the middle of a title": {"Radiation": across("Solar radiation in ml at Bida")},
    "the instrument in a title": {"Radiation": across("GUNN BELLANI READINGS")},
    "the instrument in the sheet's name": {"Gunn-Bellani": across("Solar radiation")},
    "the unit in the sheet's name": {"Rad (ml)": down("Radiation")},
    "a later block": {
        "Bida": [*across("Sunshine (h)", values=SUNSHINE), [], *across("Radiation", "(mls)")]
    },
    "the heading": {"Data": down("Radiation ml/day")},
    "the instrument as a heading": {"Data": down("Gun Belani")},
    "an unknown heading": {"Data": down("GB (ml)")},
    "mm for ml": {"Data": down("Radiation (mm)", "Radiation by Gunn-Bellani distillometer")},
    "the lines above": {"Data": down("Rs", "Radiation was measured by a Gunn–Bellani integrator")},
    "a row of units": {"Data": [down("Rs")[0], ["", "h", "ml"], *down("Rs")[1:]]},
    "the cells": {"Data": down("Rs", values=[f"{value} ml" for value in READINGS])},
    "a footnote": {"Data": [*down("Radiation"), [], ["Note: radiation is in ml"]]},
    "a second sentence": {"Data": down("Radiation", "Sunshine in hours. Radiation in ml.")},
    "a key": {"Data": [*down("Radiation"), [], ["ml = millilitres"]]},
    "initials": {"Data": down("Radiation", "Instrument: G.B. integrator")},
    "beside the months": {"Radiation": [[*across()[0], None, "Unit: ml"], *across()[1:]]},
    "a sheet of notes": {"Data": down("Radiation"), "Notes": [["Instrument: Gunn-Bellani"]]},
}


@pytest.mark.parametrize("sign", SIGNS)
def test_any_sign_of_millilitres_leads_to_the_question_of_the_factor(read, sign):
    with pytest.raises(SolarXLError) as refusal:
        solarxl.fit(read(SIGNS[sign]))
    assert [fix[-2:] for fix in refusal.value.mends[:2]] == FACTORS
    columns = {"radiation": 3} if sign == "an unknown heading" else {}
    station = read(SIGNS[sign], columns=columns, units={"radiation": "1.216 MJ/m2"})
    assert station.values["radiation"][:12] == approx(RADIATION, abs=1e-3)
    assert "1 ml = 1.216 MJ m⁻², as used at Bida" in station.columns["radiation"].conversions[0]


def test_the_question_gives_each_factor_its_source(read):
    with pytest.raises(SolarXLError, match=r"1.216, as used at Bida .* 1.35, .*Awode et al. 2018"):
        read(SIGNS["the heading"])


def test_a_files_name_is_a_sign_too(tmp_path):
    pd.DataFrame(down("Radiation")).to_csv(path := tmp_path / "gunn_bellani.csv", header=False)
    with pytest.raises(SolarXLError, match="Gunn-Bellani factor"):
        solarxl.read_station(path, 9.1)


def test_readings_that_are_stated_to_be_converted_are_read_with_the_question_as_a_warning(read):
    station = read(down("Radiation (MJ/m2)", "From Gunn-Bellani readings", values=RADIATION))
    assert station.values["radiation"].tolist() == RADIATION
    (warning,) = (finding for finding in solarxl.check(station) if finding.code == "gunn_bellani")
    assert warning.severity == "warning" and warning.mends[:2] == FACTORS


def test_the_factor_may_be_put_in_the_heading_as_the_message_advises(read):
    station = read(down("radiation (1.216 MJ/m2)", "Gunn-Bellani radiation (ml)"))
    assert station.values["radiation"] == approx(RADIATION, abs=1e-3)
    assert "gunn_bellani" not in codes(station.notes)


def test_millilitres_of_evaporation_say_nothing_of_the_radiation(read):
    station = read(down("Radiation", "Piche evaporation (ml)", "Country: ML", values=RADIATION))
    assert station.values["radiation"].tolist() == RADIATION


def test_ml_alone_is_no_unit_to_give(read):
    with pytest.raises(SolarXLError, match="need the factor"):
        read(down("Radiation"), units={"radiation": "ml"})


@pytest.mark.parametrize("heading", ["Radiation (ml)", "Gunn-Bellani reading"])
def test_cells_do_not_take_readings_for_megajoules(heading):
    readings = column([heading, *READINGS])
    assert "Gunn-Bellani factor" in udfs.ANGSTROM_FIT(readings, column(SUNSHINE), 9.1)
    months = column(["Month", *MONTHS])
    assert "Convert the values" in udfs.CLEARNESS_INDEX(readings, 9.1, months)


TENTHS = [round(10 * value) for value in RADIATION]  # which look like W/m² too


@pytest.mark.parametrize(
    "content",
    [
        {"Radiation": across("Solar radiation (0.1 MJ/m2)", values=TENTHS)},
        {"Radiation (0.1 MJm2)": down("Radiation", values=TENTHS)},
        {"Data": [*down("Radiation", values=TENTHS), [], ["Radiation in 0.1 MJ/m2"]]},
        {
            "Data": [
                *across("Sunshine", values=SUNSHINE),
                *across("Radiation", "(0.1 MJ/m2)", values=TENTHS),
            ]
        },
    ],
)
def test_any_other_unit_is_found_in_those_places_too(read, content):
    assert read(content).values["radiation"][:12] == approx(RADIATION)


@pytest.mark.parametrize(
    "note",
    [
        "Rainfall in inches. Wind speed in knots.",
        "Units: Rain = inches; Wind = knots",
        "Rainfall is in inches (1 inch = 25.4 mm), wind in knots",
    ],
)
def test_a_footnote_may_give_several_units(read, note):
    rows = [["Month", "Rain", "Wind"], *([month, 4, 10] for month in MONTHS), [], [note]]
    station = read({"Data": rows})
    assert (station.values["rain"][0], station.values["wind"][0]) == approx((101.6, 18.52 / 3.6))


def test_two_units_that_both_fit_are_told(read):
    station = read(down("Radiation (0.1 MJ/m2)", "Solar radiation (W/m2)", values=TENTHS))
    assert station.values["radiation"] == approx(RADIATION)
    assert "units_disagree" in codes(solarxl.check(station))


def test_a_title_may_say_more_of_the_variable_than_the_sheets_name(read):
    hot = [30 + value / 10 for value in RADIATION]
    assert read({"Temp": across("Maximum temperature", values=hot)}).variables == ["tmax"]
    assert read({"Tmax": across("Monthly temperature (°C)", values=hot)}).variables == ["tmax"]
    swapped = read({"Tmin": across("Maximum temperature", values=hot)})
    assert "names_disagree" in codes(solarxl.check(swapped))


@pytest.mark.parametrize(
    "unit", ["kWh/m&sup2;", "kWh/m&#178;/day", "kWh/m<sup>2</sup>", "kWh/mÂ²", "kWh&nbsp;m-2"]
)
def test_a_unit_copied_from_a_web_page(read, unit):
    rows = down(f"Radiation ({unit})", values=[value / 3.6 for value in RADIATION])
    station = read(pd.DataFrame(rows).to_csv(header=False, index=False))
    assert station.values["radiation"] == approx(RADIATION)
    assert station.columns["radiation"].unit_from == "the heading"


@pytest.mark.parametrize(("height", "variables"), [("150cm", ["tmax"]), ("5cm", [])])
def test_only_a_screens_height_is_that_of_the_air(read, height, variables):
    assert read(down(f"Max temp {height}", values=RADIATION)).variables[1:] == variables


DAYS = synthetic(9.1, 1)[:20]


@pytest.mark.parametrize(
    ("top", "headings", "has_radiation"),
    [
        ("month,year\n1,2001\n", ["time(UTC)", "G(h)", "Gd(h)", "T2m", "WS10m"], True),
        ("", ["time(UTC)", "G(h)", "Gb(n)", "T2m", "WS10m"], True),
        ("Slope: 0 deg.\n", ["time", "G(i)", "H_sun", "T2m", "WS10m"], True),
        ("Slope: 30 deg.\n", ["time", "G(i)", "H_sun", "T2m", "WS10m"], False),
    ],
)
def test_the_hours_of_pvgis(read, top, headings, has_radiation):
    stamps, light, _, air = (cells for _, cells in logged(DAYS).items())
    cells = [stamps.dt.strftime("%Y%m%d:%H%M"), light, (light / 20).round(1), air, 2.5]
    table = pd.DataFrame(dict(zip(headings, cells, strict=True))).to_csv(index=False)
    legend = "\nT2m: 2-m air temperature (degree Celsius)\nPVGIS (c) European Union, 2001-2024\n"
    station = read(f"Latitude (decimal degrees): 9.100\n{top}{table}{legend}", None)
    assert station.variables == ["radiation"] * has_radiation + ["tmax", "tmin", "tmean", "wind"]
    assert station.values["tmax"] == approx(DAYS.tmax.to_numpy())
    assert station.values["wind"] == approx(2.5)
    assert all(note.severity == "note" for note in station.notes)
    if has_radiation:
        assert station.values["radiation"] == approx(DAYS.radiation.to_numpy(), abs=2e-3)


def test_the_months_of_pvgis(read):
    days = pd.date_range("2001", periods=12, freq="MS").days_in_month
    totals = np.array(RADIATION) * days / 3.6
    table = pd.DataFrame({"year": 2001, "month": MONTHS, "H(h)_m": totals, "T2m": 27.5})
    assert read(table.to_csv(index=False, sep="\t")).values["radiation"] == approx(RADIATION)


def test_8888_is_a_code_unless_the_values_are_of_that_size():
    frame = DAYS[["date", "radiation", "sunshine", "tmax"]].assign(radiation=1000 * DAYS.radiation)
    frame.iloc[3, 1:] = 8888
    station = station_of(frame, 9.1, units={"radiation": "kJ/m2"})
    assert [station.values[name][3] for name in station.variables] == approx(
        [8.888, np.nan, np.nan], nan_ok=True
    )
