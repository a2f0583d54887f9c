"""Describe the record that a fix would give, and attach fixes to a finding."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np

from solarxl.errors import counted
from solarxl.fixes import Exclude, Fix, Shift, together
from solarxl.science.variables import ESSENTIAL, VARIABLES
from solarxl.station import Finding, Station
from solarxl.station.amendments import excluded, shifted
from solarxl.station.checks.plausibility import implausible

_ROWS = {"daily": "day", "monthly": "month", "climatology": "long-term monthly mean"}
_UNITS = {"radiation": "MJ/m² a day", "sunshine": "h a day"}


def result_of(station: Station, only: Collection[str] = ()) -> str:
    """The rows, the dates and the means, from which a user can tell whether a fix is right."""
    units = _UNITS | {"rain": "mm a day" if station.step == "daily" else "mm a month"}
    means = []
    for name in [name for name in station.variables if name in only] or station.variables:
        variable, values = VARIABLES[name], station.values[name]
        count = int((~np.isnan(values)).sum())
        mean = f"{variable.label.lower()} {np.nanmean(values):.4g} {units.get(name, variable.unit)}"
        means.append(mean if count == len(station) else f"{mean} ({counted(count, 'value')})")
    rows = counted(len(station), _ROWS[station.step])
    found = f"The means are: {', '.join(means)}." if means else "No values are left."
    return f"This gives {rows}, {station.period}, at latitude {station.latitude:g}. {found}"


def offering(
    finding: Finding, station: Station, more: str, fixes: Iterable[Fix], by_hand: str
) -> Finding:
    """The finding with `more` added to its message, and with the fixes that leave no error. A
    worksheet function cannot apply fixes and shows little text, so it gets `by_hand` instead."""
    if not station.advice.offers_fixes:
        return finding.explained(by_hand)
    offered = []
    for fix in fixes:
        fixed = amended(station, fix)
        errors = [finding for finding in implausible(fixed) if finding.severity == "error"]
        if fix.variables.isdisjoint(error.variable for error in errors):
            offered.append(_with_result(fix, fixed))
    explanation = more if offered else f"{more} {by_hand}"
    return replace(finding.explained(explanation), fixes=tuple(offered))


def joint_fixes(findings: Sequence[Finding], station: Station) -> list[Fix]:
    """The fixes for several findings of one kind, each of which covers its own period.

    The first joins all of their first fixes, and so on. Level shifts are different: each of their
    fixes leaves out one level, and only the user can know which ones are wrong.
    """
    each = [finding.fixes for finding in findings if finding.fixes]
    if findings[0].code == "level_shift" or not each:
        return list(dict.fromkeys(fix for fixes in each for fix in fixes))
    places = range(max(map(len, each)))
    joined = (together(fixes[min(place, len(fixes) - 1)] for fixes in each) for place in places)
    return [_with_result(fix, amended(station.as_recorded, fix)) for fix in joined]


def _with_result(fix: Fix, fixed: Station) -> Fix:
    return replace(fix, result=result_of(fixed, {*ESSENTIAL, *fix.variables}))


def amended(station: Station, fix: Fix) -> Station:
    """The record after each step of a fix that needs no second reading of the file."""
    for step in fix.steps:
        if isinstance(step, Shift):
            station = shifted(station, step)
        elif isinstance(step, Exclude):
            station = excluded(station, step.period)
        else:  # it leaves a whole variable out
            values = {name: column for name, column in station.values.items() if name != step.key}
            station = replace(station, values=values)
    return station
