"""Scatter plots, each with its line and the statistics of its points."""

import math

import numpy as np

from solarxl.analysis.calibration import Calibration
from solarxl.report.figures import CLEARNESS_AXIS, RELATIVE_SUNSHINE_AXIS, Axis, Scatter
from solarxl.science.arrays import Floats
from solarxl.science.equations import number, sum_of
from solarxl.science.scores import correlation, rmse
from solarxl.science.variables import MJ, VARIABLES

_CROWDED, _MOST_POINTS = 100, 4000


def _complete(xs: Floats, ys: Floats) -> tuple[Floats, Floats]:
    known = ~np.isnan(xs + ys)
    return xs[known], ys[known]


def _points(name: str, xs: Floats, ys: Floats) -> tuple[tuple[str, Floats, Floats], str]:
    """The pairs, thinned if they would only slow a document; and words that say so."""
    stride = math.ceil(len(xs) / _MOST_POINTS)
    remark = f" One point in {stride} of the {len(xs):,} is drawn." if stride > 1 else ""
    return (name, xs[::stride], ys[::stride]), remark


def _scores(count: int, r2: float) -> list[str]:
    return [f"n = {count:,}", *([] if math.isnan(r2) else [f"R² = {r2:.3f}"])]


def agreement(
    rows: str, measured: Floats, estimated: Floats, period: str, where: str, kind: str
) -> Scatter:
    """Estimated against measured radiation, in the calibration or the validation `period`."""
    both = measured, estimated = _complete(measured, estimated)
    points, remark = _points(rows, *both)
    step = 5 if np.ptp(both) > 12 else 2
    low, high = step * math.floor(np.min(both) / step), step * math.ceil(np.max(both) / step + 0.01)
    x, y = (Axis(f"{what} ({MJ})", low, high, step) for what in (kind.capitalize(), "Estimated"))
    diagonal = "1:1 line", np.array([low, high]), np.array([low, high])
    scores = [*_scores(len(measured), correlation(*both) ** 2), f"RMSE = {rmse(*both):.2f}"]
    caption = (
        f"Estimated against {kind} radiation {where}. Here R² is the square of the correlation "
        f"between the two.{remark}"
    )
    title = f"{period.capitalize()} years" if period else f"Estimated against {kind}"
    name, is_crowded = (
        "scatter" + "_validation" * (period == "validation"),
        len(measured) > _CROWDED,
    )
    return Scatter(title, caption, x, y, points, diagonal, scores, is_crowded, name=name)


def angstrom(rows: str, s: Floats, k: Floats, line: Calibration, where: str) -> Scatter:
    s, k = _complete(s, k)
    points, remark = _points(rows, s, k)
    ends, is_crowded = np.array([s.min(), s.max()]), len(s) > _CROWDED
    drawn = line.equation, ends, line.values[0] + line.values[1] * ends
    whole = (0, 1, 0.2) if is_crowded else (None, None, None)
    x, y = Axis(RELATIVE_SUNSHINE_AXIS, *whole), Axis(CLEARNESS_AXIS, *whole)
    caption = (
        f"Clearness index against relative sunshine {where}, with the Ångström-Prescott "
        f"line.{remark}"
    )
    title, scores = "Clearness against relative sunshine", _scores(line.n, line.statistics.r2_fit)
    return Scatter(title, caption, x, y, points, drawn, scores, is_crowded, name="angstrom")


def against_weather(key: str, values: Floats, k: Floats, where: str) -> Scatter:
    """Twelve means of the clearness index against those of a variable."""
    variable, (values, k) = VARIABLES[key], _complete(values, k)
    slope, constant = np.polyfit(values, k, 1)
    equation = "K = " + sum_of([number(constant, 4), number(slope, 4)], ["", variable.symbol])
    ends = np.array([values.min(), values.max()])
    title = f"Clearness against {variable.label.lower()}"
    return Scatter(
        title,
        f"{title} {where}: monthly means, with their least-squares line.",
        Axis(variable.heading),
        Axis(CLEARNESS_AXIS),
        ("Months", values, k),
        (equation, ends, constant + slope * ends),
        _scores(len(k), correlation(values, k) ** 2),
        name=f"clearness_and_{key}",
    )
