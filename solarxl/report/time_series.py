"""Figures of a record through time, for the report and the workbook of estimates."""

from collections.abc import Iterable

import numpy as np

from solarxl.analysis.resource.monthly_means import History
from solarxl.report.figures import TimeSeries
from solarxl.science.arrays import Floats
from solarxl.science.calendar import year_of
from solarxl.science.variables import value_noun
from solarxl.station import Finding

MOST_DAYS = 800  # that a figure can show one by one
_FEWEST_MONTHS = 3
_HALF_A_MONTH = np.timedelta64(14, "D")


def month_by_month(
    history: History, findings: Iterable[Finding], at_site: str, validated_from: int | None = None
) -> TimeSeries | None:
    """Every month's mean, with any level shift marked."""
    rows = _series(history, validated_from)
    series = {name: history.monthly(values).ravel() for name, values in rows.items()}
    known = np.flatnonzero(~np.isnan([*series.values()]).all(axis=0))
    if len(known) < _FEWEST_MONTHS:
        return None
    part = slice(known[0], known[-1] + 1)
    shifts = [f.start for f in findings if f.code == "level_shift"]
    caption = (
        f"Monthly means of daily global radiation {at_site}. A gap is a month with too few values."
    )
    values = value_noun(history.station.radiation_kind)
    caption += f" Dashed lines show where the level of the {values}s changes." * bool(shifts)
    title, dates = "Monthly radiation over the whole record", history.months.ravel() + _HALF_A_MONTH
    series = {name: values[part] for name, values in series.items()}
    return TimeSeries(title, caption, dates[part], series, np.array(shifts, "M8[D]"), name="record")


def day_by_day(
    history: History, at_site: str, validated_from: int | None = None
) -> TimeSeries | None:
    """Every day, if the record is short enough."""
    station = history.station
    if station.step != "daily" or not station.dated:
        return None
    days = np.arange(station.dates.min(), station.dates.max() + np.timedelta64(1, "D"))
    if len(days) > MOST_DAYS:
        return None
    rows, series = station.distinct, {}
    places = np.searchsorted(days, station.dates[rows])
    for name, values in _series(history, validated_from).items():
        series[name] = np.full(len(days), np.nan)
        series[name][places] = values[rows]
    if np.isnan([*series.values()]).all():
        return None
    caption = f"Daily global radiation {at_site}. A gap is a day without a value."
    return TimeSeries("Daily radiation", caption, days, series, days[:0], name="daily")


def _series(history: History, validated_from: int | None) -> dict[str, Floats]:
    recorded = history.station.radiation_kind.capitalize()
    if validated_from is None:
        return {recorded: history.measured, "Estimated": history.estimated}
    is_later = year_of(history.station.dates) >= validated_from
    return {
        recorded: history.measured,
        "Estimated, calibration": np.where(is_later, np.nan, history.estimated),
        "Estimated, validation": np.where(is_later, history.estimated, np.nan),
    }
