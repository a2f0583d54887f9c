"""What each template must show for a station, by the library's own results."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
from openpyxl import load_workbook
from pytest import approx
from support import MONTHS, ROOT, column, station_of, synthetic

import solarxl
from solarxl import SolarXLError
from solarxl.analysis.resource.solar_design import annual_total, solar_design
from solarxl.science import scores
from solarxl.science.models import (
    CORRELATION_MODELS,
    EXISTING_FORMS,
    PORT_HARCOURT_MODELS,
    SUNSHINE_FORMS,
)
from solarxl.science.published import BIDA_PAIRS
from solarxl.science.scores import RANKED
from solarxl.workbooks.templates import TEMPLATES

FOLDER = ROOT / "workbook_templates"
FILES = [(name, suffix) for name in TEMPLATES for suffix in ("", "_portable")]
SOUTH = -29.5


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
    return calibration.clearness(station.screened) * station.h0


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
        [row[3:] for row in table(rows, "This site's fit", 7)],
        [[s.mbe, s.rmse, s.mpe] for s in pairs],
    )
    dry, rainy = h[[10, 11, 0, 1, 2, 3]], h[4:10]
    expected = [[MONTHS[i], h[i], 100 * h[i] / h.sum()] for i in (np.nanargmax(h), np.nanargmin(h))]
    expected += [[np.nanmean(half), 100 * half.sum() / h.sum()] for half in (dry, rainy)]
    same([row[1:] for row in table(rows, "Months with the highest", 4)], expected)


def check_sunshine_regression(rows, station):
    result = solarxl.regress_sunshine(station)
    equations = [row for row in table(rows, "Equations for sunshine", 15) if len(row) > 2]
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
    chain = [row for row in table(rows, "Sunshine from the best", 12) if len(row) == 6]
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
            assert len(row) == 2 and row[1].startswith("This cannot be fitted")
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
    # As the study does, and as its caption says, the table keeps the fit's R² when it validates.
    scored = [replace(fit.holdout or fit.statistics, r2_fit=fit.statistics.r2_fit) for fit in fits]
    same([row[2:] for row in table(rows, "Coefficients (", 12)], [fit.values for fit in fits])
    same(
        [row[1:] for row in table(rows, "Statistics (", 12)],
        [[s[n] for n in (*RANKED, "n")] for s in scored],
    )
    same(
        [row[1:] for row in table(rows, "Ranks (", 12)],
        [[*fit.ranks.values(), fit.rank_sum, fit.cross_validation.rmse] for fit in fits],
    )
    same([row[1:] for row in table(rows, "Is each model", 12)], map(verdicts, scored))
    on = station if validation is None else station_of(validation, station.latitude)
    by_form = [estimates(on, result[name]) for name in EXISTING_FORMS]
    same(
        table(rows, "Existing models", 12),
        zip(MONTHS, on.values["radiation"], *by_form, strict=True),
    )


def check_weather_models(rows, station):
    fits = fits_for(station, PORT_HARCOURT_MODELS)
    names = ("r2_fit", "mbe", "rmse", "mpe", "nse", "t", "n")
    expected = [
        [f.statistics.r2_fit**0.5, *(f.statistics[n] for n in names)] if f else [] for f in fits
    ]
    same([row[1:] for row in table(rows, "Statistics (", 6)], expected)
    same(
        [row[1:] for row in table(rows, "Is each model", 6)],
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
        [row[1:] for row in table(rows, "Totals for the year", 6)],
    )
    sloped = design.by_tilt[design.best_tilt] if not np.isnan(h).any() else np.full(12, np.nan)
    if np.isnan(h).any():
        assert year == [[]] * 6
    else:
        totals = [h @ days, h @ days / 3.6, design.best_tilt, design.best_tilt, sloped @ days / 3.6]
        same(year, column([*totals, MONTHS[sloped.argmin()]]))
    d = design.diffuse
    same(
        table(rows, "Radiation on a panel", 12),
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
