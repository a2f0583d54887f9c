"""A report's figure becomes a chart, with its values on a hidden sheet."""

import math
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from openpyxl import Workbook

from solarxl.report import figures
from solarxl.report.figures import Axis, Figure, TimeSeries
from solarxl.report.time_series import MOST_DAYS
from solarxl.science import calendar
from solarxl.science.arrays import Dates, Floats, runs
from solarxl.workbooks.charts import kinds
from solarxl.workbooks.charts.kinds import Chart, Points
from solarxl.workbooks.sheets.page import Column, Page, TableArea
from solarxl.workbooks.sheets.to_openpyxl import write_page

_DECIMALS = 4


class ChartData:
    """A column for each series, below its name."""

    def __init__(self, name: str = "Chart data") -> None:
        self._name = name
        self._columns: list[tuple[Column, Sequence[object]]] = []
        self._values: dict[str, Sequence[object]] = {}

    def _add(self, column: Column, cells: Sequence[object]) -> str:
        self._columns.append((column, cells))
        reference = TableArea(self._name, 2, 1 + len(cells), [len(self._columns)]).column(0)
        self._values[reference] = cells
        return reference

    def numbers(self, name: str, values: Floats | Sequence[float]) -> str:
        """Add a series, in which NaN is a gap. Gives its range."""
        rounded = np.array(values, dtype=float).round(_DECIMALS)
        return self._add(Column(name, "General"), rounded.tolist())

    def labels(self, name: str, labels: Iterable[object]) -> str:
        return self._add(Column(name), [str(label) for label in labels])

    def points(
        self, name: str, xs: Floats | Sequence[float], ys: Floats | Sequence[float]
    ) -> Points:
        return Points(name, self.numbers(f"{name}: x", xs), self.numbers(f"{name}: y", ys))

    def write(self, workbook: Workbook, pages: Iterable[Page]) -> list[str]:
        """Add the pages, and this sheet after them. Gives the sheets' names."""
        written = list(pages)
        if self._columns:
            written.append(own := Page(self._name, [16] * len(self._columns)))
            own.is_hidden = True
            own.long_table(self._columns)
        for page in written:
            write_page(page, workbook, self._values.__getitem__)
        return [page.name for page in written]


_TICKS, _MOST_DOTS = 8, 40
_DAYS_FOR_MONTHS = 55  # from this span on, an axis names months


def draw(figure: Figure, data: ChartData) -> Chart:
    def ranges(series: Mapping[str, Floats]) -> dict[str, str]:
        return {name: data.numbers(name, values) for name, values in series.items()}

    match figure:
        case figures.MonthlyLines(title, _, y, series, band):
            months = data.labels("Month", calendar.MONTH_LABELS)
            chart = kinds.by_month(title, y, months, ranges(series), band and _band(data, *band))
        case figures.Scatter(title, _, x, y, points, line, is_crowded):
            cloud, drawn = data.points(*points), line and data.points(*line)
            chart = kinds.scatter(title, x, y, cloud, drawn, is_crowded)
            chart = kinds.squared(chart) if line else chart
        case figures.Bars(_, _, x_title, _, labels, stacked, levels, dots):
            parts = [None if x is None else data.numbers(n, x) for n, x in stacked.items()]
            categories = data.labels(x_title, labels)
            chart = kinds.columns(figure, categories, parts, ranges(levels), ranges(dots))
        case figures.Ranking():
            names = data.labels(figure.x_title, figure.names)
            chart = kinds.ranked(figure, names, data.numbers(figure.y.title, figure.values))
        case TimeSeries():
            chart = _over_time(figure, data)
    return chart.described(figure.caption)


def _band(data: ChartData, name: str, lower: Floats, upper: Floats) -> kinds.Band:
    edge = data.numbers("Lower edge of the band", lower)
    width = data.numbers("Width of the band", upper - lower)
    return kinds.Band(name, edge, width, with_gaps=bool(np.isnan(lower).any()))


def _over_time(figure: TimeSeries, data: ChartData) -> Chart:
    dates, series = figure.dates, figure.series
    is_short = (dates[-1] - dates[0]).astype(int) <= MOST_DAYS and dates[
        0
    ] >= calendar.FIRST_SERIAL_DATE
    place = _serial if is_short else _in_years
    x_axis = _axis_of_dates(dates) if is_short else _axis_of_years(dates)
    xs = data.numbers(x_axis.title, place(dates))
    lines = [
        None if np.isnan(ys).all() else kinds.Points(name, xs, data.numbers(name, ys), _dotted(ys))
        for name, ys in series.items()
    ]
    top = 5 * math.ceil(np.nanmax([*series.values()]) / 5 + 0.01)
    marks = [data.points("Level shift", [x, x], [0, top]) for x in place(figure.level_shifts)]
    return kinds.over_time(figure.title, x_axis, Axis(figures.RADIATION_AXIS, 0, top), lines, marks)


def _dotted(values: Floats) -> list[int]:
    """All of a few values. Of many, those between two gaps, which have no line to show them."""
    present = runs(~np.isnan(values))
    shown = present if len(values) <= _MOST_DOTS else [(a, b) for a, b in present if b == a + 1]
    return [index for start, stop in shown for index in range(start, stop)]


def _serial(dates: Dates) -> Floats:
    return (dates - calendar.SERIAL_EPOCH).astype(float)


def _in_years(dates: Dates) -> Floats:
    return np.asarray(calendar.year_of(dates) + (calendar.day_of_year(dates) - 1) / 365.25)


def _axis_of_dates(dates: Dates) -> Axis:
    first, last = _serial(dates[[0, -1]]).tolist()
    if last - first < _DAYS_FOR_MONTHS:
        step = max(math.ceil((last - first) / _TICKS), 1)
        return Axis("Date", first, max(last, first + 1), step, "d mmm yyyy")
    # From the first of a month, steps of 31 days stay within the months that they stand for.
    (first,) = _serial(calendar.month_start(dates[:1])).tolist()
    months = math.ceil((last - first) / 31)
    return Axis("Month", first, first + 31 * months, 31 * math.ceil(months / _TICKS), "mmm yyyy")


def _axis_of_years(dates: Dates) -> Axis:
    first, last = calendar.year_of(dates[[0, -1]]).tolist()
    steps = (size * 10**power for power in range(4) for size in (1, 2, 5))
    step = next(step for step in steps if (last + 1 - first) / step <= 1.5 * _TICKS)
    return Axis("Year", first // step * step, math.ceil((last + 1) / step) * step, step)
