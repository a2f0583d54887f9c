"""The templates' formulas, in two engines, against the library."""

import ironcalc
import numpy as np
import pytest
from openpyxl import load_workbook
from openpyxl.utils import range_boundaries
from pytest import approx
from support import column, station_of
from template_checks import (
    FILES,
    FOLDER,
    SOUTH,
    assert_equal_sheets,
    assert_no_errors,
    check,
    inputs_of,
    southern,
    stored,
    table,
    type_in,
)

import solarxl
from solarxl import udfs
from solarxl.science.published import PUBLISHED
from solarxl.workbooks.templates import TEMPLATES


def status(sheets):
    return sheets["Results"][1][0]


@pytest.mark.parametrize(("name", "suffix"), FILES)
def test_libreoffice_gives_the_librarys_results(calc, name, suffix):
    path = FOLDER / f"{name}{suffix}.xlsx"
    variables = inputs_of(path)
    calc.open_copy(path)
    calc.recalculate()
    shipped = calc.sheets()
    check(name, shipped, solarxl.example(TEMPLATES[name].example))
    assert_equal_sheets(shipped, stored(path))

    def retype(frame):
        type_in(calc, frame, variables)
        sheets = calc.sheets()
        assert sheets.get("Study") == shipped.get("Study")
        return sheets, station_of(frame[["month", *variables]], SOUTH)

    calc.put("latitude", [[SOUTH]])
    check(name, *retype(southern()))
    gap = southern()
    gap.loc[4, variables] = np.nan
    check(name, *retype(gap))
    if "humidity" in variables:
        check(name, *retype(southern().assign(humidity=np.nan)))
    if name == "model_ranking":
        type_in(calc, southern(1), variables, "validation_")
        check(name, *retype(southern()), validation=southern(1))
        type_in(calc, southern() * np.nan, variables, "validation_")

    type_in(calc, southern() * np.nan, variables)
    assert "of the months" in status(calc.sheets())
    assert_no_errors(calc.sheets())
    calc.put("latitude", [])
    calc.put("station_name", [])
    emptied = calc.sheets()
    assert "Latitude" in status(emptied)
    assert_no_errors(emptied)
    # Only the published pairs, which are constants, are left.
    assert len([c for row in emptied["Results"] for c in row if isinstance(c, float)]) <= 11


@pytest.mark.parametrize("suffix", ["", "_portable"])
@pytest.mark.parametrize(
    ("name", "cells", "prompt", "reason"),
    [
        ("sunshine", [20, *[6] * 11], "impossible values", "Sunshine is longer than the day."),
        ("sunshine", ["six", *[6] * 11], "impossible values", "Sunshine is not a number."),
        ("radiation", [-999, *[20] * 11], "impossible values", "Radiation must be from 0 to 50."),
        ("radiation", [0, *[20] * 11], "impossible values", "Radiation is almost zero."),
        (
            "radiation",
            [40, *[20] * 11],
            "impossible values",
            "Radiation is above the extraterrestrial value H0.",
        ),
        ("radiation", [5.2] * 12, "kWh", ""),
        ("sunshine", [0.6] * 12, "ratio", ""),
        ("latitude", [-9.1], "other hemisphere", ""),
        ("latitude", [95], "from -66 to 66", ""),
        ("latitude", ["north"], "from -66 to 66", ""),
    ],
)
def test_impossible_input_blanks_the_results(calc, suffix, name, cells, prompt, reason):
    calc.open_copy(FOLDER / f"angstrom_calibration{suffix}.xlsx")
    calc.put(name, column(cells))
    sheets = calc.sheets()
    assert prompt in status(sheets)
    assert next(row for row in sheets["Input"] if row[0] == "Jan")[-1] == reason
    assert calc.read("angstrom_a") == [[""]]
    assert_no_errors(sheets)


@pytest.mark.parametrize("suffix", ["", "_portable"])
def test_typed_settings(calc, bida, suffix):
    calc.open_copy(FOLDER / f"radiation_estimate{suffix}.xlsx")
    calc.put("published_set", [["glover_mcculloch"]])
    assert calc.read("used_a") == [[approx(0.29 * np.cos(np.radians(9.1)))]]
    calc.put("coefficient_a", [[0.2]])
    assert "both a and b" in status(calc.sheets())
    calc.put("coefficient_b", [[0.6]])
    calc.put("plane_tilt", [[40]])
    h = 0.2 * bida.h0[0] + 0.6 * bida.h0[0] * 6.9 / bida.daylength[0]
    assert table(calc.sheets()["Results"], "Radiation on a panel", 1)[0][5] == approx(
        udfs.TILTED_H(h, 9.1, "Jan", 40)
    )
    calc.open_copy(FOLDER / f"weather_models{suffix}.xlsx")
    before = table(calc.sheets()["Results"], "Statistics (", 1)[0][5]
    calc.put("tails", [[1]])
    calc.put("mpe_sign", [["measured-estimated"]])
    calc.put("rain", column([0] * 12))
    rows = calc.sheets()["Results"]
    assert table(rows, "Is each model", 1)[0][1] == approx(1.796, abs=5e-4)
    assert table(rows, "Statistics (", 1)[0][5] == approx(-before)
    assert table(rows, "Equations", 6)[4][2].startswith("This cannot be fitted")


@pytest.mark.parametrize("suffix", ["", "_portable"])
def test_published_coefficients_by_display_name_or_code_name(calc, suffix):
    calc.open_copy(FOLDER / f"radiation_estimate{suffix}.xlsx")
    offered = [title for (title,) in calc.read("published_set_choices")]
    assert {"Arinze and Obi", "FAO-56", "Ogolo, linear"} < set(offered)
    for entry in (entry for entry in PUBLISHED.values() if entry.title in offered):
        january = udfs.MODEL_ESTIMATE(entry.name, 6.9, 9.1, "Jan")
        for typed in (entry.title, entry.name, entry.name.upper()):
            calc.put("published_set", [[typed]])
            rows = calc.sheets()["Results"]
            assert f"The published coefficients '{entry.title}' are used." in rows[2][0]
            assert table(rows, "Estimated radiation", 1)[0][4] == approx(january)
    for typed in ("Arinze", "*", None):
        calc.put("published_set", [[typed]])
        sheets = calc.sheets()
        assert "choose 'Published coefficients' from its list" in status(sheets)
        assert calc.read("used_a") == [[""]]
        assert_no_errors(sheets)


def test_a_month_with_no_sunshine_leaves_the_logarithmic_models_blank(calc):
    calc.open_copy(FOLDER / "model_ranking_portable.xlsx")
    calc.put("sunshine", column([6.9, 7, 6.9, 6.8, 6.1, 5.9, 5.5, 0, 5.1, 7.1, 8.4, 7.2]))
    sheets = calc.sheets()
    blank = [row[0] for row in table(sheets["Results"], "Ranks (", 12) if len(row) == 1]
    assert blank == ["Linear-logarithmic", "Logarithmic", "Power"]
    assert_no_errors(sheets)


@pytest.mark.parametrize("name", TEMPLATES)
def test_ironcalc_confirms_the_portable_edition(name):
    path, frame = FOLDER / f"{name}_portable.xlsx", southern()
    workbook, variables = load_workbook(path), inputs_of(path)
    model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
    for key, values in {"latitude": [SOUTH], **{v: frame[v] for v in variables}}.items():
        left, top, *_ = range_boundaries(next(workbook.defined_names[key].destinations)[1])
        for row, value in enumerate(values, top):
            model.update_cell_with_number(0, row, left, value)
    model.evaluate()
    sheets = {
        sheet.title: [[model.get_cell_value(index, c.row, c.column) for c in row] for row in sheet]
        for index, sheet in enumerate(workbook)
    }
    check(name, sheets, station_of(frame[["month", *variables]], SOUTH))
