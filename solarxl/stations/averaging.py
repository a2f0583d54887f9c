"""A station's record at a coarser step."""

from dataclasses import replace

import numpy as np

from solarxl.errors import SolarXLError, counted, listed
from solarxl.science import averaging, calendar
from solarxl.science.arrays import Floats
from solarxl.stations.findings import Finding
from solarxl.stations.station import Station
from solarxl.stations.vocabulary import GIVEN


def average(station: Station, step: str) -> Station:
    """Average the values that pass the screen. Rain becomes a month's total."""
    steps = list(calendar.STEPS)
    if step == station.step:
        return station
    if steps.index(step) < steps.index(station.step):
        raise SolarXLError(
            f"the record holds {calendar.STEPS[station.step]}, which cannot be turned into "
            f"{calendar.STEPS[step]}. Leave out --step."
        )
    if station.has_one_day_a_month:
        return average(_as_months(station), step if station.dated else "climatology")
    monthly = _monthly(station) if station.step == "daily" else station
    return monthly if step == "monthly" else _long_term(monthly)


def twelve_months(station: Station) -> Station:
    """The long-term means as January to December in order, with NaN for a month that has none."""
    return _long_term(average(station, "climatology"))


def _as_months(station: Station) -> Station:
    if station.dated:
        return replace(station, step="monthly", dates=calendar.month_start(station.dates))
    return replace(station, step="climatology", dates=calendar.UNDATED_MONTHS[station.months - 1])


def _usable(station: Station) -> dict[str, Floats]:
    return {
        name: np.where(station.distinct, station.conditions[name], np.nan)
        for name in station.values
        if name in station.conditions and name not in GIVEN
    }


def _monthly(station: Station) -> Station:
    months = np.unique(calendar.month_start(station.dates))
    values, notes = {}, []
    for name, daily in _usable(station).items():
        values[name] = averaging.monthly_means(station.dates, daily)[1]
        begun = np.isin(months, calendar.month_start(station.dates[~np.isnan(daily)]))
        if (lost := months[begun & np.isnan(values[name])].astype("M8[M]")).size:
            message = (
                f"{counted(len(lost), 'month')} of {name} left out of the monthly means, for "
                f"{averaging.MISSING_DAYS} days missing or {averaging.MISSING_RUN} in a row: "
                f"{listed(list(lost))}."
            )
            notes.append(Finding("incomplete_month", message, variable=name))
    if "rain" in values:
        values["rain"] = values["rain"] * calendar.days_in_month(months)
    return replace(
        station,
        step="monthly",
        dates=months,
        values=values,
        source_rows={},
        notes=tuple(notes),
        origin=station,
    )


def _long_term(station: Station) -> Station:
    values, notes = _usable(station), []
    if "radiation" in values:
        # Means of different years would pair one period's radiation with another's weather.
        paired = ~np.isnan(values["radiation"] + values.get("sunshine", 0))
        keep = paired | ~np.isin(station.months, station.months[paired])
        if any((~keep & ~np.isnan(column)).any() for column in values.values()):
            both = " and sunshine" if "sunshine" in values else ""
            message = f"Long-term means use the {keep.sum():,} months that have radiation{both}."
            notes.append(Finding("paired_months", message, "note"))
        values = {name: np.where(keep, column, np.nan) for name, column in values.items()}
    return replace(
        station,
        step="climatology",
        dated=False,
        dates=calendar.UNDATED_MONTHS,
        values={n: averaging.long_term_means(station.dates, v) for n, v in values.items()},
        source_rows={},
        notes=tuple(notes),
        origin=station,
    )
