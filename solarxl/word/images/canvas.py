"""The sizes, type and lines that all figures share."""

import textwrap
from collections.abc import Sequence
from contextlib import AbstractContextManager
from functools import cache
from io import BytesIO
from typing import Any

from matplotlib import font_manager, style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from solarxl.output import printable
from solarxl.report.colours import COLOURS
from solarxl.report.figures import Axis

COLUMN, WIDE = 90, 140  # mm: a journal's column, and a column and a half
_DPI, _MM_PER_INCH, _MM_PER_LETTER, _MM_PER_LINE = 300, 25.4, 1.5, 4
_MARKERS = "os^DvP<X>*hp"
_DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))
# For names in scripts that matplotlib's own font lacks. Windows has the first five.
_OTHER_FONTS = (
    "Microsoft YaHei", "Malgun Gothic", "Nirmala UI", "Leelawadee UI", "Ebrima", "Arial Unicode MS",
    "Noto Sans CJK JP",
)  # fmt: skip


class Canvas(Figure):
    """A matplotlib figure that a notebook shows without pyplot."""

    def _repr_png_(self) -> bytes:
        self.savefig(made := BytesIO(), format="png", dpi=150)
        return made.getvalue()


@cache
def _fonts() -> list[str]:
    installed = font_manager.get_font_names()
    return ["DejaVu Sans", *(name for name in _OTHER_FONTS if name in installed)]


def journal_style() -> AbstractContextManager[None]:
    settings: dict[Any, Any] = {
        "font.family": _fonts(),
        "font.size": 8,
        "text.parse_math": False,  # a user's name may have dollar signs
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.linewidth": 0.6,
        "axes.formatter.useoffset": False,
        "hatch.linewidth": 0.4,
        "legend.frameon": False,
        "legend.fontsize": 7.5,
        "lines.linewidth": 1,
        "lines.markersize": 3.5,
    }
    return style.context(["default", settings])


def canvas(width: float, height: float) -> Canvas:
    """The sizes are in millimetres."""
    return Canvas((width / _MM_PER_INCH, height / _MM_PER_INCH), _DPI, layout="constrained")


def label_axes(axes: Axes, x: Axis | str, y: Axis) -> None:
    if isinstance(x, Axis):
        axes.set_xlim(x.low, x.high)
    axes.set(xlabel=x.title if isinstance(x, Axis) else x, ylabel=y.title)
    axes.set_ylim(y.low, y.high)


def nth_look(index: int) -> dict[str, Any]:
    """No two lines have the same marker or dashes, so they differ in grey too."""
    colour = f"#{COLOURS[index % len(COLOURS)]}"
    marker = {
        "marker": _MARKERS[index % len(_MARKERS)],
        "markerfacecolor": "none" if index else colour,
    }
    return {"color": colour, "linestyle": _DASHES[index % len(_DASHES)], **marker}


def wrapped(name: str, width: int) -> str:
    return textwrap.fill(printable(name), width, max_lines=3, placeholder="…")


def add_legend(figure: Canvas, handles: Sequence[Any], names: Sequence[str]) -> None:
    """Below the plot, in as many columns as fit. The figure grows to hold it."""
    width = figure.get_figwidth() * _MM_PER_INCH
    labels = [wrapped(name, int((width - 14) / _MM_PER_LETTER)) for name in names]
    columns = max(int(width / (max(map(len, labels)) * _MM_PER_LETTER + 10)), 1)
    lines = -(-sum(label.count("\n") + 1 for label in labels) // columns)
    figure.set_figheight(figure.get_figheight() + lines * _MM_PER_LINE / _MM_PER_INCH)
    figure.legend(handles, labels, loc="outside lower center", ncols=columns, handlelength=2.6)
