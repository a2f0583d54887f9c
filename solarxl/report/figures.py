"""The kinds of figure, as plain data. A missing value is NaN, and is drawn as a gap."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from solarxl.analysis.agreement import Spread
from solarxl.science.arrays import Dates, Floats
from solarxl.science.variables import MJ

MOST_LINES = 5  # that a reader can tell apart
ERROR_AXIS = f"Error ({MJ})"
RADIATION_AXIS, SUNSHINE_AXIS = f"Radiation ({MJ})", "Sunshine (h)"
CLEARNESS_AXIS, RELATIVE_SUNSHINE_AXIS = "Clearness index K (–)", "Relative sunshine s (–)"


@dataclass(frozen=True)
class Axis:
    title: str
    low: float | None = None
    high: float | None = None
    step: float | None = None
    number_format: str = "General"


@dataclass(frozen=True, eq=False)
class Figure:
    title: str
    caption: str
    name: str = field(default="", kw_only=True)  # for `Study.plot`, and for its image files
    is_wide: bool = field(default=False, kw_only=True)  # it needs the whole width of a page


@dataclass(frozen=True, eq=False)
class MonthlyLines(Figure):
    """Twelve values for each line, in front of any band: its name, and its two edges."""

    y: Axis
    series: Mapping[str, Floats]
    band: tuple[str, Floats, Floats] | None = None


@dataclass(frozen=True, eq=False)
class TimeSeries(Figure):
    """Recorded and then estimated radiation, with a mark at each of the `level_shifts`."""

    dates: Dates
    series: Mapping[str, Floats]
    level_shifts: Dates
    is_wide: bool = field(default=True, kw_only=True)


@dataclass(frozen=True, eq=False)
class Scatter(Figure):
    """`points` and `line` are a name, x values and y values. `scores` are written in it."""

    x: Axis
    y: Axis
    points: tuple[str, Floats, Floats]
    line: tuple[str, Floats, Floats]
    scores: Sequence[str]
    is_crowded: bool = False

    @property
    def is_square(self) -> bool:
        """Whether both axes have the same scale."""
        return self.x.low is not None and (self.x.low, self.x.high) == (self.y.low, self.y.high)


@dataclass(frozen=True, eq=False)
class Bars(Figure):
    """Upright bars of one or two `stacked` parts, with lines for `levels` and marks for `dots`."""

    x_title: str
    y: Axis
    labels: Sequence[object]
    stacked: Mapping[str, Floats | None]
    levels: Mapping[str, Floats] = field(default_factory=dict)
    dots: Mapping[str, Floats] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Ranking(Figure):
    """A horizontal bar for each name, from the top down. The `marked` one stands out."""

    y: Axis
    names: Sequence[str]
    values: Sequence[float]
    marked: int | None
    x_title: str = "Model"
    number_format: str = "0.00"


@dataclass(frozen=True, eq=False)
class MonthlyGrid(Figure):
    """A row of twelve errors for each name, shaded by their size."""

    label: str
    rows: Mapping[str, Floats]
    is_wide: bool = field(default=True, kw_only=True)


@dataclass(frozen=True, eq=False)
class Taylor(Figure):
    """A Taylor diagram, with one or more points for each name."""

    points: Mapping[str, Sequence[Spread]]
    target: str  # the name of the values that the models are compared with
    is_wide: bool = field(default=True, kw_only=True)


def monthly_lines(
    name: str, title: str, y: Axis, series: Mapping[str, Floats], at_site: str
) -> MonthlyLines:
    return MonthlyLines(title, f"{title} {at_site}, as monthly means.", y, series, name=name)


def in_even_groups(names: Sequence[str], most: int) -> list[Sequence[str]]:
    count = math.ceil(len(names) / most)
    ends = [math.ceil(len(names) * part / count) for part in range(1, count + 1)]
    return [names[start:end] for start, end in pairwise([0, *ends])]


def continued(title: str, name: str, index: int) -> tuple[str, str]:
    """The title and the name for a part of a figure that is drawn in several."""
    return (f"{title}, continued", f"{name}_{index + 1}") if index else (title, name)
