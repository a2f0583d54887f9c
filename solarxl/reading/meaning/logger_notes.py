"""What a user is told of how a logger's rows became days."""

from collections.abc import Iterator, Mapping

import numpy as np

from solarxl.errors import SolarXLError, counted, listed
from solarxl.reading.meaning.logger import SUMMED, LoggerDays, coverage_needed
from solarxl.reading.meaning.schedule import LONGEST_STEP
from solarxl.science.arrays import Floats
from solarxl.science.variables import ESSENTIAL, VARIABLES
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


def _too_far_apart(station: Station, days: LoggerDays, recorded: list[str]) -> Finding:
    lost = [name for name in recorded if name not in station.variables]
    cause = f"the rows are {_interval(days)} apart, and a day needs one every {LONGEST_STEP} h"
    if set(lost) & set(ESSENTIAL) or not station.variables:
        raise SolarXLError(f"{cause}. Give each day's own values, in one row a day.")
    message = "The values that come once a day are taken as those of their date."
    return Finding("logger", message + f" Left out {listed(lost)}, since {cause}." * bool(lost))


def _what_was_done(station: Station, days: LoggerDays, combined: list[str]) -> Finding:
    ways = {
        "the totals of": [name for name in combined if name in SUMMED],
        "the extremes for": [name for name in combined if name in ("tmax", "tmin")],
        "the means of": [name for name in combined if name not in (*SUMMED, "tmax", "tmin")],
        "the one value of": [name for name in station.variables if name not in combined],
    }
    done = "; ".join(f"{way} {listed(names)}" for way, names in ways.items() if names)
    message = (
        f"{len(days.day):,} rows, {_interval(days)} apart, are turned into days, with "
        f"{done or 'no value'}. A day starts at {days.start % 24:02}:00 by the file's clock."
    )
    if "radiation" in combined:
        message += " Small negative radiation, as at night, counts as 0."
    return Finding("logger", message, "note")


def _incomplete_days(
    station: Station, days: LoggerDays, rows: Mapping[str, Floats]
) -> Iterator[Finding]:
    for name, values in rows.items():
        # A night alone, as before the first sunrise, is no day that was lost.
        begun = np.bincount(days.day, days.weights(name) * ~np.isnan(values), len(station)) > 0
        short = begun & np.isnan(station.values[name])
        if short.any():
            labels = [station.label(index) for index in np.flatnonzero(short).tolist()]
            message = (
                f"{counted(len(labels), 'day')} of {name} left out, with readings for under "
                f"{coverage_needed(name):.0%} of the {'daylight' if name in ESSENTIAL else 'hours'}"
                f": {listed(labels, 5)}."
            )
            severity: Severity = "warning" if short.sum() > max(2, 0.1 * begun.sum()) else "note"
            if short.sum() == begun.sum():
                severity = "warning"
            yield Finding("incomplete_day", message, severity, name, station.rows(short))
