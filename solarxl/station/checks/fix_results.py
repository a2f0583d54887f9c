"""Describe the record that a fix would give, and attach fixes to a finding."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from solarxl.errors import counted
from solarxl.fixes import Exclude, Fix, Shift
from solarxl.science.variables import VARIABLES
from solarxl.station.amendments import excluded, shifted
from solarxl.station.checks.plausibility import implausible
from solarxl.station.findings import Finding
from solarxl.station.station import Station

_ROWS = {"daily": "day", "monthly": "month", "climatology": "long-term monthly mean"}
_UNITS = {"radiation": "MJ/m² a day", "sunshine": "h a day"}


def result_of(station: Station) -> str:
    """The rows, the dates and the means, from which a user can tell whether a fix is right."""
    units = _UNITS | {"rain": "mm a day" if station.step == "daily" else "mm a month"}
    means = []
    for name in station.variables:
        variable, values = VARIABLES[name], station.values[name]
        count = int((~np.isnan(values)).sum())
        mean = f"{variable.label.lower()} {np.nanmean(values):.4g} {units.get(name, variable.unit)}"
        means.append(mean if count == len(station) else f"{mean} ({counted(count, 'value')})")
    rows = counted(len(station), _ROWS[station.step])
    return f"This gives {rows}, {station.period}, at latitude {station.latitude:g}. " + (
        f"The means are: {', '.join(means)}." if means else "No values are left."
    )


def offering(
    finding: Finding, station: Station, more: str, fixes: Iterable[Fix], by_hand: str
) -> Finding:
    """The finding with `more` added to its message, and with the fixes that leave no error. A
    worksheet function cannot apply fixes and shows little text, so it gets `by_hand` instead."""
    finding = replace(finding, short=finding.message)
    if not station.advice.offers_fixes:
        return replace(finding, message=f"{finding.message} {by_hand}")
    offered = []
    for fix in fixes:
        fixed = _amended(station, fix)
        if fix.variables.isdisjoint(
            f.variable for f in implausible(fixed) if f.severity == "error"
        ):
            offered.append(replace(fix, result=result_of(fixed)))
    message = f"{finding.message} {more}" if offered else f"{finding.message} {more} {by_hand}"
    return replace(finding, message=message, fixes=tuple(offered))


def _amended(station: Station, fix: Fix) -> Station:
    for step in fix.steps:
        if isinstance(step, Shift):
            station = shifted(station, step)
        elif isinstance(step, Exclude):
            station = excluded(station, step.period)
        else:  # it leaves a whole variable out
            values = {name: column for name, column in station.values.items() if name != step.key}
            station = replace(station, values=values)
    return station
