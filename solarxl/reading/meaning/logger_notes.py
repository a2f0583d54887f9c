"""The notes that tell the user how a logger's rows became daily values."""

from collections.abc import Iterator, Mapping

import numpy as np

from solarxl.errors import SolarXLError, counted, listed
from solarxl.reading.meaning.logger import SUMMED, LoggerDays, coverage_needed
from solarxl.reading.meaning.schedule import LONGEST_STEP
from solarxl.science.arrays import Floats
from solarxl.science.variables import ESSENTIAL, VARIABLES, label_of
from solarxl.station.findings import Finding, Severity
from solarxl.station.station import Station


def logger_notes(station: Station, days: LoggerDays, rows: Mapping[str, Floats]) -> list[Finding]:
    """`station` has the days, and `rows` each variable's values before they were combined."""
    recorded = [name for name in VARIABLES if name in rows and not np.isnan(rows[name]).all()]
    if days.step > LONGEST_STEP:
        return [_too_far_apart(station, days, recorded)]
    combined = [name for name in recorded if not days.is_once_a_day(rows[name])]
    gaps = _incomplete_days(station, days, {name: rows[name] for name in combined})
    return [_what_was_done(station, days, combined), *gaps]


def _interval(days: LoggerDays) -> str:
    return f"{days.step:.3g} h" if days.step >= 1 else f"{60 * days.step:.3g} min"


def _labels(names: list[str]) -> str:
    return listed([label_of(name) for name in names])


def _too_far_apart(station: Station, days: LoggerDays, recorded: list[str]) -> Finding:
    lost = [name for name in recorded if name not in station.variables]
    cause = (
        f"The rows are {_interval(days)} apart, but a daily value needs a reading at least every "
        f"{LONGEST_STEP} h."
    )
    if set(lost) & set(ESSENTIAL) or not station.variables:
        raise SolarXLError(f"{cause} Give a table of daily values, with one row for each day.")
    message = "A value that is recorded once a day is used as the value for that date."
    if lost:
        message += f" The {_labels(lost)} could not be used. {cause}"
    return Finding("logger", message)


def _what_was_done(station: Station, days: LoggerDays, combined: list[str]) -> Finding:
    ways = {
        "The daily total": [name for name in combined if name in SUMMED],
        "The highest reading": [name for name in combined if name == "tmax"],
        "The lowest reading": [name for name in combined if name == "tmin"],
        "The daily mean": [name for name in combined if name not in (*SUMMED, "tmax", "tmin")],
        "The single value of the day": [name for name in station.variables if name not in combined],
    }
    done = "".join(f" {way} is used for {_labels(names)}." for way, names in ways.items() if names)
    message = (
        f"{len(days.day):,} rows, {_interval(days)} apart, were turned into daily values.{done} "
        f"Each day starts at {days.start % 24:02}:00 by the file's clock."
    )
    if "radiation" in combined:
        message += " Small negative values of radiation, which are common at night, count as 0."
    return Finding("logger", message, "note")


def _incomplete_days(
    station: Station, days: LoggerDays, rows: Mapping[str, Floats]
) -> Iterator[Finding]:
    for name, values in rows.items():
        # A night alone, as before the first sunrise, does not count as a lost day.
        begun = np.bincount(days.day, days.weights(name) * ~np.isnan(values), len(station)) > 0
        short = begun & np.isnan(station.values[name])
        if short.any():
            labels = [station.label(index) for index in np.flatnonzero(short).tolist()]
            message = (
                f"The {label_of(name)} was left out on {counted(len(labels), 'day')} "
                f"({listed(labels, 5)}), because the readings cover less than "
                f"{100 * coverage_needed(name):.0f} % of the "
                f"{'daylight' if name in ESSENTIAL else 'day'}."
            )
            are_many = short.sum() > max(2, 0.1 * begun.sum()) or short.sum() == begun.sum()
            severity: Severity = "warning" if are_many else "note"
            yield Finding("incomplete_day", message, severity, name, station.rows(short))
