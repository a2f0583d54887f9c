"""How each kind of figure is drawn."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.lines import Line2D

from solarxl.report import colours, figures
from solarxl.report.chapter.phrases import shown
from solarxl.science.calendar import MONTH_LABELS
from solarxl.science.variables import MJ
from solarxl.word.images.canvas import (
    COLUMN,
    WIDE,
    Canvas,
    add_legend,
    canvas,
    label_axes,
    nth_look,
    wrapped,
)

_HEIGHT, _ROW, _MOST_LABELS = 50, 4.2, 12  # mm, mm, and on an axis of years
_NAME_LETTERS, _MANY_POINTS = 42, 1000
_BARS: list[dict[str, Any]] = [
    {"color": f"#{colours.SKY}"},
    {"color": f"#{colours.SAND}", "hatch": "/////", "edgecolor": "0.4"},  # to differ in grey
]


def _zero_line(axes: Axes) -> None:
    axes.hlines(0, 0, 1, "0.5", linewidth=0.5, transform=axes.get_yaxis_transform(), zorder=1)


def monthly_lines(figure: figures.MonthlyLines) -> Canvas:
    is_wide = figure.is_wide or len(figure.series) > 3
    drawn = canvas(WIDE if is_wide else COLUMN, _HEIGHT + 8 * (len(figure.series) > 3))
    axes, months = drawn.subplots(), np.arange(12)
    handles: dict[str, Any] = {
        name: axes.plot(months, values, **nth_look(index))[0]
        for index, (name, values) in enumerate(figure.series.items())
    }
    if figure.band:
        name, lower, upper = figure.band
        handles[name] = axes.fill_between(months, lower, upper, color=f"#{colours.PALE}", lw=0)
    if figure.y.title == figures.ERROR_AXIS:
        _zero_line(axes)
    axes.set_xticks(months, MONTH_LABELS if is_wide else [label[0] for label in MONTH_LABELS])
    axes.set_xlim(-0.5, 11.5)
    if figure.y.low == 0:
        axes.update_datalim([(0, 0)])  # so that the room above the lines is in proportion
        axes.autoscale_view()
    label_axes(axes, "Month", figure.y)
    add_legend(drawn, list(handles.values()), list(handles))
    return drawn


def time_series(figure: figures.TimeSeries) -> Canvas:
    drawn = canvas(WIDE, _HEIGHT)
    axes = drawn.subplots()
    handles: dict[str, Any] = {}
    for name, values in figure.series.items():
        if (known := ~np.isnan(values)).any():
            alone = known & ~np.r_[False, known[:-1]] & ~np.r_[known[1:], False]
            look: Any = nth_look(len(handles)) | {
                "linewidth": 0.6,
                "markersize": 2,
                "markevery": list(alone),
            }
            look |= {} if alone.any() else {"marker": "none"}
            (handles[name],) = axes.plot(figure.dates, values, **look)
    if len(figure.level_shifts):
        whole = axes.get_xaxis_transform()
        handles["Level shift"] = axes.vlines(
            figure.level_shifts, 0, 1, "0.3", "--", transform=whole
        )
    locator: Any = AutoDateLocator(minticks=4, maxticks=10)  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
    label_axes(axes, "Date", figures.Axis(figures.RADIATION_AXIS, 0))
    add_legend(drawn, list(handles.values()), list(handles))
    return drawn


def scatter(figure: figures.Scatter) -> Canvas:
    drawn = canvas(COLUMN, 70 if figure.is_square else 60)
    axes, (rows, xs, ys), (equation, *ends) = drawn.subplots(), figure.points, figure.line
    colour = f"#{colours.SKY if len(xs) > _MANY_POINTS else colours.BLUE}"
    axes.scatter(xs, ys, min(max(120 / math.sqrt(len(xs)), 2), 18), colour, linewidths=0)
    (line,) = axes.plot(*ends, color="black")
    label_axes(axes, figure.x, figure.y)
    if figure.is_square:
        axes.set_aspect("equal")
        axes.set_xticks(axes.get_yticks())
        axes.set_xlim(figure.x.low, figure.x.high)
    # Above the plot, they cannot hide a point.
    scores = ", ".join(f"{s} {MJ}" if s.startswith("RMSE") else s for s in figure.scores)
    drawn.suptitle(scores, fontsize=7.5)
    dot = Line2D([], [], color=colour, marker="o", linestyle="none")
    add_legend(drawn, [dot, line], [rows, equation])
    return drawn


def bars(figure: figures.Bars) -> Canvas:
    drawn = canvas(WIDE, _HEIGHT)
    axes, places = drawn.subplots(), np.arange(len(figure.labels))
    axes.use_sticky_edges = False
    handles: dict[str, Any] = {}
    base = np.zeros(len(places))
    for (name, values), look in zip(figure.stacked.items(), _BARS, strict=False):
        if values is not None:
            handles[name] = axes.bar(places, values, bottom=base, linewidth=0.3, **look)
            base = base + np.nan_to_num(values)
    for (name, values), dashes in zip(figure.levels.items(), ("-", "--"), strict=False):
        (handles[name],) = axes.plot(places, values, dashes, color="black")
    for name, values in figure.dots.items():
        handles[name] = axes.scatter(places, values, 8, "black", marker="D")
    _zero_line(axes)
    every = math.ceil(len(places) / _MOST_LABELS)
    axes.set_xticks(places[::every], map(str, figure.labels[::every]))
    label_axes(axes, figure.x_title, figure.y)
    add_legend(drawn, list(handles.values()), list(handles))
    return drawn


def _with_rows(names: list[str], more: float) -> tuple[Canvas, Axes]:
    """A row for each name, from the top down."""
    labels = [wrapped(name, _NAME_LETTERS) for name in names]
    lines = max(label.count("\n") + 1 for label in labels)
    drawn = canvas(WIDE, min(more + len(names) * (_ROW + 2.4 * (lines - 1)), 215))
    axes = drawn.subplots()
    axes.set_yticks(range(len(names)), labels, fontsize=7)
    axes.tick_params(axis="y", length=0)
    axes.set_ylim(len(names) - 0.5, -0.5)
    return drawn, axes


def ranking(figure: figures.Ranking) -> Canvas:
    drawn, axes = _with_rows(list(figure.names), 12)
    places = range(len(figure.names))
    fills = ["black" if place == figure.marked else f"#{colours.SKY}" for place in places]
    axes.bar_label(axes.barh(places, figure.values, color=fills), fmt="%.2f", padding=2, fontsize=7)
    axes.set_xlabel(figure.y.title)
    axes.margins(x=0.1)
    return drawn


def monthly_grid(figure: figures.MonthlyGrid) -> Canvas:
    drawn, axes = _with_rows(list(figure.rows), 12)
    errors = np.array(list(figure.rows.values()))
    sizes, edges = np.abs(errors), (np.arange(count + 1) - 0.5 for count in errors.shape[::-1])
    # The darkest cell is still light enough to read.
    axes.pcolormesh(*edges, sizes, cmap="Greys", vmin=0, vmax=1.8 * np.nanmax(sizes) or 1)
    for (row, month), error in np.ndenumerate(errors):
        text = shown(error, 1)
        axes.text(month, row, text, ha="center", va="center", fontsize=6.5, in_layout=False)
    axes.set_xticks(range(12), MONTH_LABELS, fontsize=7)
    axes.set_title(figure.label, fontsize=8)
    return drawn
