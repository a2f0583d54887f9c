"""Charts of a record through time, for the report and the workbook of estimates."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from solarxl.analysis.resource.monthly_means import History
from solarxl.report.figures import RADIATION_AXIS, Axis
from solarxl.science.arrays import Dates, Floats, runs
from solarxl.science.calendar import (
    FIRST_SERIAL_DATE,
    MONTH_LABELS,
    SERIAL_EPOCH,
    day_of_year,
    month_start,
    year_of,
)
from solarxl.station.findings import Finding
from solarxl.workbooks.charts import kinds
from solarxl.workbooks.charts.chart import Chart
from solarxl.workbooks.sheets.chart_data import ChartData

_FEWEST_MONTHS = 3
_MOST_DAYS = 800  # that a chart can show one by one
_TICKS, _MOST_DOTS = 8, 40
_DAYS_FOR_MONTHS = 55  # from this span on, an axis names months
_HALF_A_MONTH = np.timedelta64(14, "D")


def year_chart(
    data: ChartData,
    title: str,
    axis: Axis,
    series: Mapping[str, Floats],
    at_site: str,
    band: kinds.Band | None = None,
) -> Chart:
    """Twelve monthly means."""
    ranges = {name: data.numbers(name, values) for name, values in series.items()}
    chart = kinds.by_month(title, axis, data.labels("Month", MONTH_LABELS), ranges, band)
    return chart.described(f"{title} {at_site}, as monthly means.")


def monthly_chart(
    data: ChartData, history: History, findings: Iterable[Finding], at_site: str
) -> Chart | None:
    """Every month's mean, with any lasting change of level marked."""
    series = {name: history.monthly(values).ravel() for name, values in _series(history).items()}
    known = np.flatnonzero(~np.isnan([*series.values()]).all(axis=0))
    if len(known) < _FEWEST_MONTHS:
        return None
    part = slice(known[0], known[-1] + 1)
    steps = [f.start for f in findings if f.code == "level_shift"]
    caption = (
        f"Monthly means of daily global radiation {at_site}. A gap is a month with too few values."
    )
    caption += " Dashed lines mark lasting shifts in the measured level." * bool(steps)
    return _chart(
        data,
        "Monthly radiation over the whole record",
        caption,
        history.months.ravel()[part] + _HALF_A_MONTH,
        {name: values[part] for name, values in series.items()},
        np.array(steps, dtype="M8[D]"),
    )


def daily_chart(data: ChartData, history: History, at_site: str) -> Chart | None:
    """Every day, if the record is short enough."""
    station = history.station
    if station.step != "daily" or not station.dated:
        return None
    days = np.arange(station.dates.min(), station.dates.max() + np.timedelta64(1, "D"))
    if len(days) > _MOST_DAYS:
        return None
    rows, series = station.distinct, {}
    places = np.searchsorted(days, station.dates[rows])
    for name, values in _series(history).items():
        series[name] = np.full(len(days), np.nan)
        series[name][places] = values[rows]
    caption = f"Daily global radiation {at_site}. A gap is a day without a value."
    return _chart(data, "Daily radiation", caption, days, series, days[:0])


def _series(history: History) -> dict[str, Floats]:
    return {"Measured": history.measured, "Estimated": history.estimated}


def _chart(
    data: ChartData, title: str, caption: str, dates: Dates, series: dict[str, Floats], steps: Dates
) -> Chart | None:
    if np.isnan([*series.values()]).all():
        return None
    is_short = (dates[-1] - dates[0]).astype(int) <= _MOST_DAYS and dates[0] >= FIRST_SERIAL_DATE
    place = _serial if is_short else _in_years
    x_axis = _axis_of_dates(dates) if is_short else _axis_of_years(dates)
    xs = data.numbers(x_axis.title, place(dates))

    def line(name: str, values: Floats) -> kinds.Points | None:
        if np.isnan(values).all():
            return None
        return kinds.Points(name, xs, data.numbers(name, values), _dotted(values))

    lines = [line(name, values) for name, values in series.items()]
    top = 5 * math.ceil(np.nanmax([*series.values()]) / 5 + 0.01)
    marks = [data.points("Level shift", [x, x], [0, top]) for x in place(steps)]
    chart = kinds.over_time(title, x_axis, Axis(RADIATION_AXIS, 0, top), lines, marks)
    return chart.described(caption)


def _dotted(values: Floats) -> list[int]:
    """All of a few values. Of many, those between two gaps, which have no line to show them."""
    present = runs(~np.isnan(values))
    shown = present if len(values) <= _MOST_DOTS else [(a, b) for a, b in present if b == a + 1]
    return [index for start, stop in shown for index in range(start, stop)]


def _serial(dates: Dates) -> Floats:
    return (dates - SERIAL_EPOCH).astype(float)


def _in_years(dates: Dates) -> Floats:
    return np.asarray(year_of(dates) + (day_of_year(dates) - 1) / 365.25)


def _axis_of_dates(dates: Dates) -> Axis:
    first, last = _serial(dates[[0, -1]]).tolist()
    if last - first < _DAYS_FOR_MONTHS:
        step = max(math.ceil((last - first) / _TICKS), 1)
        return Axis("Date", first, max(last, first + 1), step, "d mmm yyyy")
    # From the first of a month, steps of 31 days stay within the months that they stand for.
    (first,) = _serial(month_start(dates[:1])).tolist()
    months = math.ceil((last - first) / 31)
    return Axis("Month", first, first + 31 * months, 31 * math.ceil(months / _TICKS), "mmm yyyy")


def _axis_of_years(dates: Dates) -> Axis:
    first, last = year_of(dates[[0, -1]]).tolist()
    steps = (size * 10**power for power in range(4) for size in (1, 2, 5))
    step = next(step for step in steps if (last + 1 - first) / step <= 1.5 * _TICKS)
    return Axis("Year", first // step * step, math.ceil((last + 1) / step) * step, step)
