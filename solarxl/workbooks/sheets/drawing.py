"""A report's figure becomes a chart, with its values on a hidden sheet."""

import math
from collections.abc import Mapping

import numpy as np

from solarxl.report import figures
from solarxl.report.figures import Axis, Figure, TimeSeries
from solarxl.report.time_series import MOST_DAYS
from solarxl.science import calendar
from solarxl.science.arrays import Dates, Floats, runs
from solarxl.workbooks.charts import kinds
from solarxl.workbooks.charts.kinds import Chart
from solarxl.workbooks.sheets.chart_data import ChartData

_TICKS, _MOST_DOTS = 8, 40
_DAYS_FOR_MONTHS = 55  # from this span on, an axis names months


def draw(figure: Figure, data: ChartData) -> Chart:
    def ranges(series: Mapping[str, Floats]) -> dict[str, str]:
        return {name: data.numbers(name, values) for name, values in series.items()}

    match figure:
        case figures.MonthlyLines(title, _, y, series, band):
            months = data.labels("Month", calendar.MONTH_LABELS)
            chart = kinds.by_month(title, y, months, ranges(series), band and _band(data, *band))
        case figures.Scatter(title, _, x, y, (name, xs, ys), line, scores, is_crowded):
            cloud = data.points(f"{name}: {', '.join(scores)}", xs, ys)
            chart = kinds.scatter(title, x, y, cloud, data.points(*line), is_crowded)
            chart = kinds.squared(chart) if figure.is_square else chart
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
    days = (dates[-1] - dates[0]).astype(int)
    is_short = days <= MOST_DAYS and dates[0] >= calendar.FIRST_SERIAL_DATE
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
