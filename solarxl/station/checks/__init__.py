"""Checks on a station's record. Each has a file here, and is listed once in `_CHECKS`."""

from collections.abc import Collection
from weakref import WeakKeyDictionary

import numpy as np

from solarxl.science.period import Period
from solarxl.science.variables import ESSENTIAL, VARIABLES
from solarxl.station import Station, require_station
from solarxl.station.checks import supplied_columns
from solarxl.station.checks.against_reference import against_reference
from solarxl.station.checks.computed_radiation import computed_radiation
from solarxl.station.checks.dark_months import dark_months
from solarxl.station.checks.date_offset import date_offsets
from solarxl.station.checks.dead_recorder import dead_recorder
from solarxl.station.checks.duplicate_dates import duplicate_dates
from solarxl.station.checks.future_dates import future_dates
from solarxl.station.checks.gaps import gaps, missing_values
from solarxl.station.checks.impossible_values import impossible_values
from solarxl.station.checks.level_shift import level_shifts
from solarxl.station.checks.plausibility import implausible
from solarxl.station.checks.reversed_nights import reversed_nights
from solarxl.station.checks.single_days import single_days_for_months, single_days_for_weeks
from solarxl.station.checks.stuck_values import stuck_values
from solarxl.station.checks.sunshine_against_radiation import sunshine_against_radiation
from solarxl.station.findings import Finding, Findings
from solarxl.station.station import BY_THE_USER

# The findings that say why a column is not read.
LEFT_OUT = ("unused_column", "two_columns", "unit_unsettled")
OF_PERIODS = ("level_shift", "date_offset", "radiation_from_sunshine")
_FOUND: WeakKeyDictionary[Station, tuple[Finding, ...]] = WeakKeyDictionary()


def faults_of_periods(station: Station) -> tuple[Finding, ...]:
    """Problems that affect whole periods. These checks are slow, so the result is cached."""
    if station not in _FOUND:
        computed = list(computed_radiation(station))
        # Computed years have a level of their own, which says nothing of any instrument.
        years = [Period.between(f.start, f.end) for f in computed if f.start and f.end]
        _FOUND[station] = (*computed, *date_offsets(station), *level_shifts(station, years))
    return _FOUND[station]


_CHECKS = (
    implausible,
    impossible_values,
    duplicate_dates,
    future_dates,
    stuck_values,
    dead_recorder,
    dark_months,
    sunshine_against_radiation,
    faults_of_periods,
    against_reference,
    reversed_nights,
    supplied_columns.geometry,
    supplied_columns.clearness_index,
    supplied_columns.temperature_ratio,
    single_days_for_months,
    single_days_for_weeks,
    gaps,
    missing_values,
)


def check(station: Station) -> Findings:
    """Find what is wrong or suspicious in a record.

    Parameters
    ----------
    station : the record.

    Returns
    -------
    Findings, the most serious first, each with a `code`, `message`, `severity` and source `rows`.

    Example
    -------
    >>> solarxl.check(solarxl.example("minna"))[0].code
    'h0_disagrees'
    """
    require_station(station)
    if station.origin is None:
        found = (finding for test in _CHECKS for finding in test(station))
        findings = list(map(station.with_fixes, dict.fromkeys([*station.notes, *found])))
    else:
        findings = [*check(station.origin), *station.notes, *impossible_values(station)]
    return Findings(sorted(findings, key=lambda f: ("error", "warning", "note").index(f.severity)))


def doubts_of(station: Station) -> list[Finding]:
    """The warnings and errors that another way of reading the file might solve."""
    found = [*implausible(station), *single_days_for_months(station), *reversed_nights(station)]
    return found + [note for note in station.notes if note.severity != "note"]


def findings_about(station: Station, variables: Collection[str]) -> list[Finding]:
    """The findings that affect a result made from these variables, or say why it is poorer."""
    return [f for f in check(station) if f.variable in variables or _affects_all(f, station)]


def _affects_all(finding: Finding, station: Station) -> bool:
    # Beside sunshine, a heading that merely mentions the weather is not worth a warning.
    is_minor = finding.code == "unused_column" and finding.variable not in ESSENTIAL
    would_help = finding.code in LEFT_OUT and not (is_minor and "sunshine" in station.variables)
    is_general = finding.severity != "note" and finding.variable is None
    return would_help or is_general or finding.code in ("unit_change", "reference")


def column_summary(station: Station) -> dict[str, dict[str, object]]:
    """How each variable was read, with the count and mean of all its values, possible or not."""
    station, summary = station.as_recorded, dict[str, dict[str, object]]()
    for name in station.variables:
        column, values = station.columns[name], station.values[name]
        count, mean = int((~np.isnan(values)).sum()), float(np.nanmean(values))
        given_in = station.advice.unit_from if column.unit_from == BY_THE_USER else ""
        origin = {"source": column.source, "unit": column.unit}
        origin["unit_from"] = given_in or column.unit_from
        summary[name] = {**origin, "count": count, "mean": mean}
    return summary


def summary_rows(summary: dict[str, dict[str, object]]) -> list[list[object]]:
    """For a table: each variable's label, how it was read, and the unit of its mean."""
    return [[VARIABLES[n].label, *summary[n].values(), VARIABLES[n].unit] for n in summary]
