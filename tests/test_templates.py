"""The templates, recalculated by LibreOffice and by ironcalc, against the library."""

import re
import zipfile
from xml.etree.ElementTree import canonicalize

import ironcalc
import numpy as np
import pandas as pd
import pytest
from openpyxl import load_workbook
from openpyxl.utils import range_boundaries
from pytest import approx
from support import BIDA_AB, MONTHS, ROOT, cli, column, invalid_parts, station_of, synthetic, texts

import solarxl
from solarxl import SolarXLError, udfs
from solarxl.analysis.year import annual_total, solar_design
from solarxl.science import scores
from solarxl.science.models import (
    CORRELATION_MODELS,
    EXISTING_FORMS,
    PORT_HARCOURT_MODELS,
    SUNSHINE_FORMS,
)
from solarxl.science.published import BIDA_PAIRS
from solarxl.science.ranking import RANKED
from solarxl.workbooks.templates import TEMPLATES, rebuild

FOLDER = ROOT / "workbook_templates"
FILES = [(name, suffix) for name in TEMPLATES for suffix in ("", "_portable")]
SOUTH = -29.5
# The worksheet functions of Excel 2010 that the templates may use.
PLAIN = set(
    """
    ABS ACOS AND AVERAGE CHOOSE CORREL COS COUNT DEGREES DEVSQ EXP FIXED IF IFERROR INDEX INT
    ISBLANK ISERROR ISNUMBER LINEST LN MATCH MAX MIN N NA NOT OR PERCENTILE PI RADIANS ROUND SIGN
    SIN SQRT SUM SUMPRODUCT SUMSQ TAN TINV TREND TRIM
    """.split()
)


def southern(seed=0):
    """Synthetic monthly means of another site."""
    means = station_of(synthetic(SOUTH, 1, seed), SOUTH).averaged("climatology").to_frame()
    rng = np.random.default_rng(seed)
    return means.assign(
        tmean=(means.tmax + means.tmin) / 2,
        trange=means.tmax - means.tmin,
        wind=rng.uniform(1, 5, 12),
    ).drop(columns=["h0", "daylength"])


def inputs_of(path):
    names = load_workbook(path).defined_names
    return [name for name in southern().columns if name in names]


def table(rows, caption, count):
    """The rows under a caption, without their empty cells."""
    top = next(i for i, row in enumerate(rows) if str(row[0]).startswith(caption)) + 2
    return [[cell for cell in row if cell not in ("", None)] for row in rows[top : top + count]]


def same(found, expected):
    for row, wanted in zip(found, expected, strict=True):
        wanted = [cell for cell in wanted if cell == cell]
        assert row == approx(wanted, abs=1e-8)


def estimates(station, calibration):
    return calibration.clearness(station.conditions) * station.h0


def verdicts(s):
    return [s.t_critical, scores.verdict(s.t_acceptable), scores.verdict(s.mpe_acceptable)]


def measured_columns(station):
    s, h = station.values["sunshine"], station.values["radiation"]
    return [MONTHS, s, station.daylength, s / station.daylength, h, station.h0, h / station.h0]


def equation_gives(text, calibration_values):
    numbers = re.findall(r"(?:= | [−+] )-?\d+\.\d+", text)
    found = [float(n.replace("−", "-").strip("= ").replace(" ", "")) for n in numbers]
    assert found == approx(list(calibration_values), abs=5.1e-5)


def check_angstrom_calibration(rows, station):
    own = solarxl.fit(station)
    a, b = own.values
    same(
        [row[1:] for row in table(rows, "The fit of", 4)],
        column([a, b, a + b, own.statistics.r2_fit]),
    )
    e, h = estimates(station, own), station.values["radiation"]
    same(
        table(rows, "Monthly means", 12),
        zip(*measured_columns(station), e, 100 * (e - h) / h, strict=True),
    )
    pairs = [own.statistics, *(solarxl.fit(station, name).statistics for name in BIDA_PAIRS)]
    same(
        [row[3:] for row in table(rows, "The own fit", 7)], [[s.mbe, s.rmse, s.mpe] for s in pairs]
    )
    dry, rainy = h[[10, 11, 0, 1, 2, 3]], h[4:10]
    expected = [[MONTHS[i], h[i], 100 * h[i] / h.sum()] for i in (np.nanargmax(h), np.nanargmin(h))]
    expected += [[np.nanmean(half), 100 * half.sum() / h.sum()] for half in (dry, rainy)]
    same([row[1:] for row in table(rows, "Best and worst", 4)], expected)


def check_sunshine_regression(rows, station):
    result = solarxl.regress_sunshine(station)
    equations = [row for row in table(rows, "Sunshine S (h) on", 15) if len(row) > 2]
    same([row[2:4] for row in equations], [[f.r, f.standard_error] for f in result.fits])
    for row, fit in zip(equations, result.fits, strict=True):
        equation_gives(row[1], [c.value for c in fit.coefficients])
    scored = [
        (f, scores.score(result.measured, f.fitted, scores.Conventions())) for f in result.fits
    ]
    same(
        [row[1:] for row in table(rows, "Errors of", 15) if len(row) > 1],
        [[s.n, s.mbe, s.rmse, s.mpe, f.r2, f.adjusted_r2, f.leave_one_out_rmse] for f, s in scored],
    )
    chain = [row for row in table(rows, "Sunshine by that", 12) if len(row) == 6]
    same(
        [[row[2], row[5]] for row in chain],
        zip(result.best.fitted, result.radiation(), strict=True),
    )


def fits_for(station, names):
    found = []
    for name in names:
        try:
            found.append(solarxl.fit(station, name))
        except SolarXLError:
            found.append(None)
    return found


def check_clearness_correlation(rows, station):
    fits = fits_for(station, CORRELATION_MODELS)
    for row, fit in zip(table(rows, "The clearness index", 4), fits, strict=True):
        if fit is None:
            assert len(row) == 2 and row[1].startswith("Not fitted")
            continue
        s = fit.statistics
        equation_gives(row[1], fit.values)
        same(
            [row[2:]],
            [[np.sign(fit.values[1]) * s.r2_fit**0.5, s.r2_fit, s.mbe, s.rmse, s.nse, s.n]],
        )
    same(
        table(rows, "Monthly means", 12),
        zip(*measured_columns(station), estimates(station, fits[0]), strict=True),
    )


def check_model_ranking(rows, station, validation=None):
    frame = station.to_frame()[["month", "sunshine", "radiation"]]
    if validation is not None:  # the two sets of months as two years of one record
        frame = pd.concat([frame.assign(year=2001), validation[frame.columns].assign(year=2002)])
    record = station_of(frame, station.latitude)
    result = solarxl.compare(record, validate_from=None if validation is None else 2002)
    fits = [result[name] for name in SUNSHINE_FORMS]
    scored = [fit.holdout or fit.statistics for fit in fits]
    same([row[2:] for row in table(rows, "Coefficients;", 12)], [fit.values for fit in fits])
    same(
        [row[1:] for row in table(rows, "Statistics;", 12)],
        [[s[n] for n in (*RANKED, "n")] for s in scored],
    )
    same(
        [row[1:] for row in table(rows, "Dense ranks", 12)],
        [[*fit.ranks.values(), fit.rank_sum, fit.cross_validation.rmse] for fit in fits],
    )
    same([row[1:] for row in table(rows, "Verdicts", 12)], map(verdicts, scored))
    on = station if validation is None else station_of(validation, station.latitude)
    by_form = [estimates(on, result[name]) for name in EXISTING_FORMS]
    same(
        table(rows, "Existing forms", 12),
        zip(MONTHS, on.values["radiation"], *by_form, strict=True),
    )


def check_weather_models(rows, station):
    fits = fits_for(station, PORT_HARCOURT_MODELS)
    names = ("r2_fit", "mbe", "rmse", "mpe", "nse", "t", "n")
    expected = [
        [f.statistics.r2_fit**0.5, *(f.statistics[n] for n in names)] if f else [] for f in fits
    ]
    same([row[1:] for row in table(rows, "Statistics;", 6)], expected)
    same(
        [row[1:] for row in table(rows, "Verdicts", 6)],
        [verdicts(f.statistics) if f else [] for f in fits],
    )
    by_model = [estimates(station, fit) for fit in fits if fit]
    same(
        table(rows, "Measured and", 12),
        zip(MONTHS, station.values["radiation"], *by_model, strict=True),
    )


def check_radiation_estimate(rows, station):
    s = station.values["sunshine"]
    h, days = station.h0 * (0.25 + 0.5 * s / station.daylength), annual_total(np.eye(12))
    monthly = zip(
        MONTHS, s, station.daylength, station.h0, h, h / 3.6, h * days, h * days / 3.6, strict=True
    )
    same(table(rows, "Estimated radiation", 12), monthly)
    design, year = (
        solar_design(h, station.latitude, "cooper"),
        [row[1:] for row in table(rows, "The year", 6)],
    )
    sloped = design.by_tilt[design.best_tilt] if not np.isnan(h).any() else np.full(12, np.nan)
    if np.isnan(h).any():
        assert year == [[]] * 6
    else:
        totals = [h @ days, h @ days / 3.6, design.best_tilt, design.best_tilt, sloped @ days / 3.6]
        same(year, column([*totals, MONTHS[sloped.argmin()]]))
    d = design.diffuse
    same(
        table(rows, "For solar design", 12),
        zip(MONTHS, d, h - d, d / h, 1 - d / h, sloped, sloped / 3.6, strict=True),
    )


def check(name, sheets, station, **more):
    globals()[f"check_{name}"](sheets["Results"], station, **more)
    assert_no_errors(sheets)


def assert_no_errors(sheets):
    for name, rows in sheets.items():
        errors = {cell for row in rows for cell in row if str(cell).startswith("#")}
        assert errors <= ({"#N/A"} if name == "Chart data" else set()), name


def stored(path):
    workbook = load_workbook(path, data_only=True)
    return {sheet.title: [list(row) for row in sheet.values] for sheet in workbook}


def assert_equal_sheets(found, expected):
    for name, rows in expected.items():
        for number, (row, wanted) in enumerate(zip(found[name], rows, strict=False), 1):
            tidy = [
                [float(c) if isinstance(c, bool) else "" if c is None else c for c in r]
                for r in (row, wanted)
            ]
            assert tidy[0] == approx(tidy[1][: len(row)], abs=1e-8), (name, number)


def type_in(calc, frame, names, prefix=""):
    for name in names:
        calc.put(prefix + name, column(None if v != v else v for v in frame[name].tolist()))
    calc.recalculate()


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
        ("sunshine", [20, *[6] * 11], "impossible values", "S outlasts the day."),
        ("sunshine", ["six", *[6] * 11], "impossible values", "S is not a number."),
        ("radiation", [-999, *[20] * 11], "impossible values", "H is outside 0 to 50."),
        ("radiation", [0, *[20] * 11], "impossible values", "H is next to zero."),
        ("radiation", [40, *[20] * 11], "impossible values", "H is above H0."),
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
    assert table(calc.sheets()["Results"], "For solar design", 1)[0][5] == approx(
        udfs.TILTED_H(h, 9.1, "Jan", 40)
    )
    calc.open_copy(FOLDER / f"weather_models{suffix}.xlsx")
    before = table(calc.sheets()["Results"], "Statistics;", 1)[0][5]
    calc.put("tails", [[1]])
    calc.put("mpe_sign", [["measured-estimated"]])
    calc.put("rain", column([0] * 12))
    rows = calc.sheets()["Results"]
    assert table(rows, "Verdicts", 1)[0][1] == approx(1.796, abs=5e-4)
    assert table(rows, "Statistics;", 1)[0][5] == approx(-before)
    assert table(rows, "Equations", 6)[4][2].startswith("Not fitted")


def test_a_sunless_month_sets_the_logarithmic_forms_aside(calc):
    calc.open_copy(FOLDER / "model_ranking_portable.xlsx")
    calc.put("sunshine", column([6.9, 7, 6.9, 6.8, 6.1, 5.9, 5.5, 0, 5.1, 7.1, 8.4, 7.2]))
    sheets = calc.sheets()
    blank = [row[0] for row in table(sheets["Results"], "Dense ranks", 12) if len(row) == 1]
    assert blank == ["linear_log", "logarithmic", "power"]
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


@pytest.mark.parametrize(("name", "suffix"), FILES)
def test_the_files_are_well_made(name, suffix):
    path = FOLDER / f"{name}{suffix}.xlsx"
    assert invalid_parts(path) == []
    workbook = load_workbook(path)
    formulas = [c.value for sheet in workbook for row in sheet for c in row if c.data_type == "f"]
    called = {
        f
        for text in formulas
        for f in re.findall(r"([A-Z][A-Z0-9_.]*)\(", re.sub('"[^"]*"', "", text))
    }
    assert called - PLAIN <= set(udfs.__all__)
    assert bool(called - PLAIN) == (suffix == "")
    assert max(map(len, formulas)) < 8192  # Excel's limits, on a formula and on a text within one
    assert max(len(text) for formula in formulas for text in re.findall('"([^"]*)"', formula)) < 256
    assert all(
        sheet.freeze_panes and sheet.sheet_properties.pageSetUpPr.fitToPage for sheet in workbook
    )
    rules = workbook["Input"].data_validations.dataValidation
    assert len(rules) > 1 and all(
        len(rule.formula1) < 256 and len(rule.error) < 226 for rule in rules
    )
    with zipfile.ZipFile(path) as package:
        sheets = [package.read(part) for part in package.namelist() if "worksheets/sheet" in part]
    assert sum(xml.count(b"</f><v>") for xml in sheets) == len(formulas)


def test_the_committed_files_are_not_stale(tmp_path):
    def parts(path):
        def rounded(match):  # the last digits may differ from one machine to the next
            return f"<v>{round(float(match[1]), 6) + 0:.6f}</v>"

        with zipfile.ZipFile(path) as package:
            names = set(package.namelist()) - {"docProps/core.xml"}
            xml = {name: canonicalize(package.read(name).decode()) for name in names}
        return {
            name: re.sub(r"<v>(-?\d[\d.e+-]*)</v>", rounded, text) for name, text in xml.items()
        }

    rebuild(tmp_path)
    built = sorted(path.name for path in tmp_path.iterdir())
    assert built == sorted(path.name for path in FOLDER.glob("*.xlsx"))
    stale = [name for name in built if parts(tmp_path / name) != parts(FOLDER / name)]
    assert not stale, "run: python workbook_templates/rebuild.py"


@pytest.mark.parametrize(("name", "suffix"), FILES)
def test_a_template_is_valid_input(name, suffix):
    path = FOLDER / f"{name}{suffix}.xlsx"
    station, example = solarxl.read_station(path), solarxl.example(TEMPLATES[name].example)
    assert (station.name, station.latitude) == (example.name, example.latitude)
    assert station.variables == [v for v in example.variables if v in inputs_of(path)]
    for variable in station.variables:
        assert station.values[variable].tolist() == example.values[variable].tolist()
    assert [f for f in solarxl.check(station) if f.severity != "note"] == []


def test_a_template_filled_in_libreoffice_is_valid_input(calc, tmp_path):
    calc.open_copy(FOLDER / "angstrom_calibration_portable.xlsx")
    calc.put("latitude", [[SOUTH]])
    type_in(calc, southern(), ["sunshine", "radiation"])
    for suffix in (".xlsx", ".ods"):
        calc.save(tmp_path / f"mine{suffix}")
        result = solarxl.fit(solarxl.read_station(tmp_path / f"mine{suffix}"))
        assert result.coefficients["a"] == approx(calc.read("angstrom_a")[0][0], abs=1e-8)


def test_filling_averages_daily_data_and_keeps_validation_years_apart(tmp_path):
    frame = synthetic(SOUTH)[["date", "sunshine", "radiation"]]
    frame.to_csv(tmp_path / "daily.csv", index=False)
    output = tmp_path / "filled.xlsx"
    run = cli(
        "template",
        "model_ranking",
        tmp_path / "daily.csv",
        "--lat",
        SOUTH,
        "--validate-from",
        2004,
        "-o",
        output,
    )
    assert run.returncode == 0, run.stderr
    for sheet, rows in (
        (None, frame.date.dt.year < 2004),
        ("Validation", frame.date.dt.year == 2004),
    ):
        months = frame[rows].set_index("date").resample("MS").mean()
        expected = months.groupby(months.index.month).mean().radiation
        station = solarxl.read_station(output, sheet=sheet)
        assert station.latitude == SOUTH and station.values["radiation"] == approx(
            expected.to_numpy()
        )


def test_stored_results_reach_pandas_and_names_stay_text(bida, tmp_path):
    station = station_of(bida.to_frame(), 9.1, name='=HYPERLINK("x")<b>')
    path = solarxl.fill_template("Angstrom_Calibration", station, tmp_path / "t.xlsx")
    results = pd.read_excel(path, "Results", header=None)
    assert results.iloc[5:7, 4].tolist() == approx(BIDA_AB, abs=5e-5)
    assert load_workbook(path)["Input"]["B4"].data_type == "s"


def test_examples_are_marked():
    assert "SYNTHETIC" in texts(load_workbook(FOLDER / "weather_models.xlsx")["Input"])
    assert "corrected from 2.19" in texts(
        load_workbook(FOLDER / "sunshine_regression.xlsx")["Input"]
    )


def test_refusals(bida, tmp_path):
    with pytest.raises(SolarXLError, match="needs radiation"):
        solarxl.fill_template("model_ranking", solarxl.example("warri"), tmp_path / "t.xlsx")
    with pytest.raises(SolarXLError, match="Did you mean 'model_ranking'"):
        solarxl.fill_template("model_rank", bida, tmp_path / "t.xlsx")
    workbook = load_workbook(FOLDER / "radiation_estimate.xlsx")
    workbook["Input"]["A2"] = "solarxl template radiation_estimate, format 2"
    workbook.save(tmp_path / "newer.xlsx")
    with pytest.raises(SolarXLError, match="newer solarxl"):
        solarxl.read_station(tmp_path / "newer.xlsx")
