"""The figures that the data allow."""

import math
from collections.abc import Iterator

import numpy as np

from solarxl.analysis.comparison import Comparison
from solarxl.analysis.study import Missing, Study
from solarxl.report import figures
from solarxl.report.figures import RADIATION_AXIS, Axis, Figure, MonthlyLines, Scatter
from solarxl.report.parts import Part
from solarxl.report.sections.compared_models import models_by_month
from solarxl.report.sections.monthly import long_term_means
from solarxl.report.time_series import day_by_day
from solarxl.report.wording import at_sample, at_site, rows_of_other_models
from solarxl.science.arrays import Floats
from solarxl.science.calendar import MONTH_LABELS, STEPS, year_of
from solarxl.science.models import EXISTING_FORMS, PORT_HARCOURT_MODELS, PROPOSED_FORMS
from solarxl.science.published import BIDA_PAIRS
from solarxl.science.sun import ratio
from solarxl.science.variables import MJ, VARIABLES

_CROWDED, _MOST_POINTS = 100, 4000
_GROUPS = {
    "Ångström-Prescott and published coefficients": ("angstrom", *BIDA_PAIRS),
    "Forms of the sunshine equation": EXISTING_FORMS,
    "Sunshine forms of Akpootu et al. (2022)": PROPOSED_FORMS,
    "Sunshine with weather": PORT_HARCOURT_MODELS,
}


def all_figures(study: Study) -> list[Part]:
    means, found = long_term_means(study), list[Part]()
    is_on_the_summary = _count(study.radiation) < 2
    if not is_on_the_summary and (daily := day_by_day(study.history, at_site(study.station))):
        found.append(daily)
    found += [*_through_the_year(study, means), *_against_weather(study)]
    if comparison := study.comparison:
        found += [*_residuals(study, means), *_fits(study, comparison, means), *_models(comparison)]
    return found or [Missing("The record is too short for any figure.")]


def _count(values: Floats) -> int:
    return int(np.sum(~np.isnan(values)))


def _through_the_year(study: Study, means: dict[str, Floats]) -> Iterator[Figure]:
    known = {**study.year.screened, **means, "filled_k": ratio(study.radiation, study.year.h0)}
    known = {key: values for key, values in known.items() if _count(values) > 1}

    def chart(title: str, axis: Axis, keys: dict[str, str]) -> Iterator[Figure]:
        if series := {name: known[key] for name, key in keys.items() if key in known}:
            yield figures.monthly_lines(title, axis, series, at_site(study.station))

    radiation = {"Measured": "radiation", "Estimated": "estimate"}
    clearness = {"Clearness index K": "k"}
    if _count(study.year.usable("radiation")) < 12:
        radiation["Gaps filled"] = "filled"
        clearness = {"K, with estimates": "filled_k"}
    yield from chart("Global radiation", Axis(RADIATION_AXIS, 0), radiation)
    if "sunshine" in known:
        hours = {"Sunshine S": "sunshine", "Day length S0": "daylength"}
        yield from chart("Sunshine", Axis(figures.SUNSHINE_AXIS, 0), hours)
        ratios = clearness | {"Relative sunshine s": "s"}
        yield from chart("Clearness and relative sunshine", Axis("Ratio (–)", 0), ratios)
    else:
        yield from chart("Clearness index", Axis(figures.CLEARNESS_AXIS, 0), clearness)
    extremes = {"Maximum": "tmax", "Minimum": "tmin"}
    yield from chart("Temperature", Axis("Temperature (°C)"), extremes)


def _against_weather(study: Study) -> Iterator[Figure]:
    for key in ("tmean", "humidity"):
        variable, values = VARIABLES[key], study.year.usable(key)
        if _count(values + study.year.clearness) > 2:
            points, _ = _points("Months", values, study.year.clearness)
            title, site = f"Clearness against {variable.label.lower()}", _where_measured(study)
            caption = f"{title} {site}: monthly means, with their least-squares line."
            yield Scatter(
                title, caption, Axis(variable.heading), Axis(figures.CLEARNESS_AXIS), points
            )


def _points(name: str, xs: Floats, ys: Floats) -> tuple[tuple[str, Floats, Floats], str]:
    """The complete pairs, thinned if they would only slow a document; and words that say so."""
    rows = np.flatnonzero(~np.isnan(xs + ys))
    stride = math.ceil(len(rows) / _MOST_POINTS)
    remark = f" One point in {stride} of the {len(rows):,} is drawn." if stride > 1 else ""
    return (name, xs[rows[::stride]], ys[rows[::stride]]), remark


def _fits(study: Study, comparison: Comparison, means: dict[str, Floats]) -> Iterator[Figure]:
    station, history = study.station, study.history
    name = "Days" if station.step == "daily" else "Months"
    crowded = len(comparison.sample) > _CROWDED
    if line := study.line:
        fitted = comparison.sample.station
        s, k = np.where(fitted.distinct, fitted.relative_sunshine, np.nan), fitted.clearness
        points, remark = _points(name, s, k)
        ends = np.quantile(s[~np.isnan(s + k)], [0, 1])
        drawn = (line.equation, ends, line.values[0] + line.values[1] * ends)
        whole = (0, 1, 0.2) if crowded else (None, None, None)
        x, y = Axis(figures.RELATIVE_SUNSHINE_AXIS, *whole), Axis(figures.CLEARNESS_AXIS, *whole)
        caption = (
            f"Clearness index against relative sunshine {at_sample(comparison.sample)}, for "
            f"{STEPS[station.step]}, with the Ångström-Prescott line.{remark}"
        )
        yield Scatter("Clearness against relative sunshine", caption, x, y, points, drawn, crowded)

    measured, estimated = np.where(station.distinct, history.measured, np.nan), history.estimated
    if station.paired is not station:  # only there are both of the same years
        measured, estimated = means["radiation"], means["estimate"]
    if not _count(measured + estimated):
        return
    points, remark = _points(name, measured, estimated)
    both = np.array([measured, estimated])[:, ~np.isnan(measured + estimated)]
    step = 5 if np.ptp(both) > 12 else 2
    low, high = step * math.floor(both.min() / step), step * math.ceil(both.max() / step + 0.01)
    x, y = (Axis(f"{what} ({MJ})", low, high, step) for what in ("Measured", "Estimated"))
    diagonal = "1:1 line", np.array([low, high]), np.array([low, high])
    caption = (
        f"Estimated against measured radiation {_where_measured(study)}, "
        f"{_by_model(study)}.{remark}"
    )
    yield Scatter("Estimated against measured", caption, x, y, points, diagonal, crowded)


def _where_measured(study: Study) -> str:
    return at_site(study.station, "radiation")


def _by_model(study: Study) -> str:
    if not (study.calibration and study.rows):
        return ""
    has_others = rows_of_other_models(study.rows) > 0
    others = ", or a simpler one where an input is missing" if has_others else ""
    return f"with the {study.calibration.title} model{others}"


def _residuals(study: Study, means: dict[str, Floats]) -> Iterator[Figure]:
    station, history = study.station, study.history
    if station.paired is station:
        by_month = history.errors_by(station.months - 1, 12)
    else:  # an error shows only between means of the same years
        difference = means["estimate"] - means["radiation"]
        by_month = difference, np.abs(difference)
    groupings = [("Month", [*MONTH_LABELS], by_month)]
    if station.dated:
        in_year = np.searchsorted(history.years, year_of(station.dates))
        errors = history.errors_by(in_year, len(history.years))
        known = np.flatnonzero(~np.isnan(errors[0]))
        part = slice(known[0], known[-1] + 1) if len(known) else slice(0)
        groupings.append(("Year", history.years[part].tolist(), (errors[0][part], errors[1][part])))
    for unit, labels, (bias, rmse) in groupings:
        if _count(bias) < 2:
            continue
        # With one value in a group, its RMSE would only repeat the column.
        has_spread = not np.allclose(np.abs(bias), rmse, equal_nan=True)
        dots = {"RMSE": rmse} if has_spread else {}
        axis, title = Axis(f"Residual ({MJ})"), f"Residuals by {unit.lower()}"
        caption = (
            f"Estimated minus measured radiation by {unit.lower()} {_where_measured(study)}, "
            f"{_by_model(study)}."
        )
        yield figures.Bars(title, caption, unit, axis, labels, {"Mean (MBE)": bias}, dots=dots)


def _models(comparison: Comparison) -> Iterator[Figure]:
    entries = {entry.model: entry for entry in (*comparison, *comparison.published)}
    for title, names in _GROUPS.items():
        series = models_by_month(comparison, [entries[name] for name in names if name in entries])
        if len(series) > 2 and _count(series["Measured"]) > 2:
            # Starting the axis near the values keeps the lines apart.
            axis = Axis(RADIATION_AXIS, float(np.nanmin([*series.values()])) // 2 * 2)
            years = " in the validation years" if comparison.validation else ""
            caption = (
                f"{title}: monthly means of measured and estimated radiation{years} "
                f"{at_sample(comparison.scored)}."
            )
            yield MonthlyLines(title, caption, axis, series, is_wide=True)
