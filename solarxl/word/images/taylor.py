"""The Taylor diagram (Taylor 2001).

A model stands at the radius of its standard deviation, and at the angle whose cosine is its
correlation. Its distance from the measurements is then its centred RMSE.
"""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from solarxl.report.figures import Taylor
from solarxl.science.arrays import Floats
from solarxl.word.images.canvas import WIDE, Canvas, add_legend, canvas, nth_look

_CORRELATIONS = (0.2, 0.4, 0.6, 0.8, 0.9, 0.95, 0.99)
_CENTRED_ERRORS = (0.25, 0.5, 0.75, 1)
_CLOSE = 0.1
_RATIO = "Standard deviation (ratio)"


def _places(ratio: Floats | float, r: Floats) -> Floats:
    """A row of x and y for each point."""
    return np.column_stack([ratio * r, ratio * np.sqrt(np.clip(1 - r**2, 0, 1))])


def taylor(figure: Taylor) -> Canvas:
    drawn = canvas(WIDE, 62)
    whole, detail = drawn.subplots(1, 2, width_ratios=(1.15, 1))
    spreads = [spread for points in figure.points.values() for spread in points]
    radius = math.ceil(4 * max(1.2, *(1.05 * spread.ratio for spread in spreads))) / 4
    _grid(whole, radius, has_negatives=any(spread.r < 0 for spread in spreads))
    handles = [whole.scatter([1], [0], 70, "0.4", marker="*", clip_on=False, zorder=4)]
    for index, points in enumerate(figure.points.values()):
        ratio, r = np.array([(point.ratio, point.r) for point in points]).T
        look = nth_look(index)
        marks = {"marker": look["marker"], "edgecolors": look["color"], "facecolors": "none"}
        handles.append(whole.scatter(*_places(ratio, r).T, s=22, zorder=3, clip_on=False, **marks))
        detail.scatter(ratio, r, s=36, **marks)
    detail.set(xlabel=_RATIO, ylabel="Correlation r")
    _enlarge(detail, np.array([(spread.ratio, spread.r) for spread in spreads]))
    detail.locator_params(nbins=5)
    for axes, letter in ((whole, "(a)"), (detail, "(b)")):
        axes.set_title(letter, loc="left", fontsize=8, pad=8)
    add_legend(drawn, handles, [figure.target, *figure.points])
    return drawn


def _enlarge(axes: Axes, points: Floats) -> None:
    """A point that stands alone is clear in the whole diagram, and would only crowd the others."""
    places = _places(*points.T)
    distances = np.linalg.norm(places[:, None] - places, axis=2)
    crowded = points[(distances < _CLOSE).sum(axis=1) > 1]
    chosen = crowded if len(crowded) else points
    room = np.maximum(0.15 * np.ptp(chosen, axis=0), (0.002, 0.0005))
    (left, bottom), (right, top) = chosen.min(axis=0) - room, chosen.max(axis=0) + room
    axes.set(xlim=(left, right), ylim=(bottom, top))


def _grid(axes: Axes, radius: float, has_negatives: bool) -> None:
    angles = np.linspace(0, math.pi if has_negatives else math.pi / 2, 120)
    rays = [*_CORRELATIONS, *([0, -0.4, -0.8, -0.95] * has_negatives)]
    ends = _places(radius, np.array(rays, dtype=float))
    arcs = [_places(size, np.cos(angles)) for size in (0.5, 1)]
    axes.add_collection(
        LineCollection([*arcs, *([(0, 0), end] for end in ends)], colors="0.8", lw=0.5)
    )
    axes.add_collection(LineCollection([_places(radius, np.cos(angles))], colors="black", lw=0.6))
    for r, (x, y) in zip(rays, ends * 1.03, strict=True):
        side = "left" if r > 0 else "right" if r else "center"
        axes.text(x, y, f"{r:g}".replace("-", "−"), ha=side, va="bottom", fontsize=7)
    axes.text(0.86 * radius, 0.86 * radius, "Correlation r", rotation=-45, ha="center", va="center")
    for error in _CENTRED_ERRORS:
        arc = _places(error, np.cos(np.linspace(0, math.pi, 120))) + np.array([1, 0])
        arc = arc[np.hypot(*arc.T) <= radius]
        axes.add_collection(LineCollection([arc], colors="0.45", lw=0.5, linestyles="--"))
        axes.text(1 - 0.97 * error, 0.04, f"{error:g}", fontsize=6, color="0.3")
    axes.set(
        xlim=(-radius * has_negatives, radius), ylim=(0, radius), xlabel=_RATIO, aspect="equal"
    )
    axes.locator_params(nbins=4)
    if has_negatives:
        axes.spines["left"].set_visible(False)
        axes.set_yticks([])
        axes.xaxis.set_major_formatter(lambda x, _: f"{abs(x):g}")
