"""The sheet of figures, as far as the data allow."""

import math
from collections.abc import Iterator

import numpy as np

from solarxl.analysis.comparison import Comparison
from solarxl.analysis.study import Missing, Study
from solarxl.report.figures import (
    CLEARNESS_AXIS,
    RADIATION_AXIS,
    RELATIVE_SUNSHINE_AXIS,
    SUNSHINE_AXIS,
    Axis,
)
from solarxl.science.arrays import Floats
from solarxl.science.calendar import MONTH_LABELS, STEPS, year_of
from solarxl.science.models import EXISTING_FORMS, PORT_HARCOURT_MODELS, PROPOSED_FORMS
from solarxl.science.published import BIDA_PAIRS
from solarxl.science.sun import ratio
from solarxl.science.variables import MJ, VARIABLES
from solarxl.workbooks.charts import kinds
from solarxl.workbooks.charts.chart import Chart
from solarxl.workbooks.charts.kinds import Points
from solarxl.workbooks.report.model_tables import models_by_month
from solarxl.workbooks.report.monthly import long_term_means
from solarxl.workbooks.report.sheets import Sheets
from solarxl.workbooks.report.site import at_sample, at_site
from solarxl.workbooks.report.wording import rows_of_other_models
from solarxl.workbooks.sheets.page import Page
from solarxl.workbooks.time_series import daily_chart

_CROWDED, _MOST_POINTS = 100, 4000
_SQUARE_ROWS = 18
_GROUPS = {
    "Ångström-Prescott and published coefficients": ("angstrom", *BIDA_PAIRS),
    "Forms of the sunshine equation": EXISTING_FORMS,
    "Sunshine forms of Akpootu et al. (2022)": PROPOSED_FORMS,
    "Sunshine with weather": PORT_HARCOURT_MODELS,
}


def figures(sheets: Sheets, study: Study) -> Page:
    page = sheets.new("Figures", "Figures", [14] * 8)
    means = long_term_means(study)
    is_on_the_summary = _count(study.radiation) < 2
    if not is_on_the_summary and (daily := daily_chart(sheets.data, study.history, sheets.at_site)):
        page.figures([daily], halves=False)
    small = [*_through_the_year(sheets, study, means), *_against_weather(sheets, study, means)]
    if isinstance(study.comparison, Comparison):
        small += _residuals(sheets, study, means)
    page.figures(small)
    if isinstance(study.comparison, Comparison):
        page.figures([*_fits(sheets, study, study.comparison, means)], _SQUARE_ROWS)
        page.figures([*_models(sheets, study.comparison)], rows=16, halves=False)
    return page if page.drawings else page.unavailable(Missing("the record is too short to draw."))


def _count(values: Floats) -> int:
    return int(np.sum(~np.isnan(values)))


def _through_the_year(sheets: Sheets, study: Study, means: dict[str, Floats]) -> Iterator[Chart]:
    known = {**study.year.screened, **means, "filled_k": ratio(study.radiation, study.year.h0)}
    known = {key: values for key, values in known.items() if _count(values) > 1}

    def chart(title: str, axis: Axis, keys: dict[str, str]) -> Iterator[Chart]:
        if series := {name: known[key] for name, key in keys.items() if key in known}:
            yield sheets.by_month(title, axis, series)

    radiation = {"Measured": "radiation", "Estimated": "estimate"}
    clearness = {"Clearness index K": "k"}
    if "radiation" not in known or _count(known["radiation"]) < 12:
        radiation["Gaps filled"] = "filled"
        clearness = {"K, with estimates": "filled_k"}
    yield from chart("Global radiation", Axis(RADIATION_AXIS, 0), radiation)
    if "sunshine" in known:
        hours = {"Sunshine S": "sunshine", "Day length S0": "daylength"}
        yield from chart("Sunshine", Axis(SUNSHINE_AXIS, 0), hours)
        ratios = clearness | {"Relative sunshine s": "s"}
        yield from chart("Clearness and relative sunshine", Axis("Ratio (–)", 0), ratios)
    else:
        yield from chart("Clearness index", Axis(CLEARNESS_AXIS, 0), clearness)
    yield from chart(
        "Temperature", Axis("Temperature (°C)"), {"Maximum": "tmax", "Minimum": "tmin"}
    )


def _against_weather(sheets: Sheets, study: Study, means: dict[str, Floats]) -> Iterator[Chart]:
    for key in ("tmean", "humidity"):
        if key in study.year.screened and "k" in means:
            variable = VARIABLES[key]
            if _count(study.year.screened[key] + means["k"]) > 2:
                points, _ = _points(sheets, "Months", study.year.screened[key], means["k"])
                title = f"Clearness against {variable.label.lower()}"
                chart = kinds.scatter(title, Axis(variable.heading), Axis(CLEARNESS_AXIS), points)
                caption = (
                    f"{title} {_where_measured(study)}: monthly means, with their least-squares "
                    "line."
                )
                yield chart.described(caption)


def _points(sheets: Sheets, name: str, xs: Floats, ys: Floats) -> tuple[Points, str]:
    """The complete pairs, thinned if they would only slow a document; and words that say so."""
    rows = np.flatnonzero(~np.isnan(xs + ys))
    stride = math.ceil(len(rows) / _MOST_POINTS)
    remark = f" One point in {stride} of the {len(rows):,} is drawn." if stride > 1 else ""
    return sheets.data.points(name, xs[rows[::stride]], ys[rows[::stride]]), remark


def _fits(
    sheets: Sheets, study: Study, comparison: Comparison, means: dict[str, Floats]
) -> Iterator[Chart]:
    station, history = study.station, study.history
    name = "Days" if station.step == "daily" else "Months"
    crowded = len(comparison.sample) > _CROWDED
    if line := study.line:
        fitted = comparison.sample.station
        s = np.where(fitted.distinct, ratio(fitted.screened["sunshine"], fitted.daylength), np.nan)
        k = ratio(fitted.screened["radiation"], fitted.h0)
        points, remark = _points(sheets, name, s, k)
        ends = np.quantile(s[~np.isnan(s + k)], [0, 1])
        drawn = sheets.data.points(line.equation, ends, line.values[0] + line.values[1] * ends)
        whole = (0, 1, 0.2) if crowded else (None, None, None)
        x, y = Axis(RELATIVE_SUNSHINE_AXIS, *whole), Axis(CLEARNESS_AXIS, *whole)
        chart = kinds.scatter("Clearness against relative sunshine", x, y, points, drawn, crowded)
        caption = (
            f"Clearness index against relative sunshine {at_sample(comparison.sample)}, for "
            f"{STEPS[station.step]}, with the Ångström-Prescott line.{remark}"
        )
        yield kinds.squared(chart).described(caption)

    measured, estimated = np.where(station.distinct, history.measured, np.nan), history.estimated
    if station.paired is not station:  # only there are both of the same years
        measured, estimated = means["radiation"], means["estimate"]
    if not _count(measured + estimated):
        return
    points, remark = _points(sheets, name, measured, estimated)
    both = np.array([measured, estimated])[:, ~np.isnan(measured + estimated)]
    step = 5 if np.ptp(both) > 12 else 2
    low, high = step * math.floor(both.min() / step), step * math.ceil(both.max() / step + 0.01)
    x, y = (Axis(f"{what} ({MJ})", low, high, step) for what in ("Measured", "Estimated"))
    diagonal = sheets.data.points("1:1 line", [low, high], [low, high])
    chart = kinds.scatter("Estimated against measured", x, y, points, diagonal, crowded)
    caption = (
        f"Estimated against measured radiation {_where_measured(study)}, "
        f"{_by_model(study)}.{remark}"
    )
    yield kinds.squared(chart).described(caption)


def _where_measured(study: Study) -> str:
    return at_site(study.station, "radiation")


def _by_model(study: Study) -> str:
    if not study.calibration or isinstance(study.estimates, Missing):
        return ""
    has_others = rows_of_other_models(study.estimates) > 0
    others = ", or a simpler one where an input is missing" if has_others else ""
    return f"with the {study.calibration.title} model{others}"


def _residuals(sheets: Sheets, study: Study, means: dict[str, Floats]) -> Iterator[Chart]:
    station, history, data = study.station, study.history, sheets.data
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
        dots = {"RMSE": data.numbers("RMSE", rmse)} if has_spread else None
        bars = {"Mean (MBE)": data.numbers("MBE", bias)}
        axis, title = Axis(f"Residual ({MJ})"), f"Residuals by {unit.lower()}"
        chart = kinds.columns(title, unit, axis, data.labels(unit, labels), bars, dots=dots)
        caption = (
            f"Estimated less measured radiation by {unit.lower()} {_where_measured(study)}, "
            f"{_by_model(study)}."
        )
        yield chart.described(caption)


def _models(sheets: Sheets, comparison: Comparison) -> Iterator[Chart]:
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
            yield sheets.by_month(title, axis, series).described(caption)
