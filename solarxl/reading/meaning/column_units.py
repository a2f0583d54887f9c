"""The unit of a column that states none, as far as its values show it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solarxl.errors import SolarXLError, listed
from solarxl.fixes import SetStep, SetUnit
from solarxl.reading.options import Options
from solarxl.science.arrays import Floats
from solarxl.science.units import UNITS, Unit
from solarxl.science.variables import ESSENTIAL, KINDS, VARIABLES
from solarxl.station.findings import Finding, Severity
from solarxl.station.station import Station
from solarxl.station.units.inference import label, oddness, plausible_units, rivals


class UnsettledUnitError(SolarXLError):
    """A column whose unit neither the file nor physics settles."""


def unsettled(message: str, role: str, units: Sequence[Unit]) -> UnsettledUnitError:
    return UnsettledUnitError(message, untried=[SetUnit.of(role, u) for u in units], variable=role)


def inferred_unit(
    raw: Floats, role: str, site: Station, name: str, rows_a_day: float, options: Options
) -> tuple[Unit, str, Finding]:
    """The unit of a column that states none, how it is known, and a note that says so."""
    kind, units = KINDS[role], plausible_units(raw, role, site, rows_a_day=rows_a_day)
    standard, unstated = UNITS[kind][0], f"{name} states no unit"
    flag = f"unit of {role} is in doubt"
    others: list[Unit] = []
    if role == "radiation" and len(units) == 1 and units != [standard]:
        others = rivals(raw, site, rows_a_day)
        is_typical = [oddness(raw, unit, role, site, rows_a_day) <= 1 for unit in (*units, *others)]
        if any(is_typical) and not is_typical[0]:
            units += others
    read_as = f"{unstated}. It is read as {label(units[0] if len(units) == 1 else standard)}"
    if len(units) == 1 and others:
        message = f"{read_as}, but its values fit {listed(list(map(label, others)))} as well."
        untried = tuple(SetUnit.of(role, unit) for unit in (*units, *others))
        return (
            units[0],
            "the values",
            Finding("unit_inferred", message, variable=role, untried=untried, flag=flag),
        )
    if len(units) == 1 and kind not in ("rain", "speed", "temperature range"):
        why = (
            "which its values fit" if kind == "temperature" else "the one unit that its values fit"
        )
        return units[0], "the values", Finding("unit_inferred", f"{read_as}, {why}.", "note", role)
    # A worksheet function's help gives the standard unit, which holds unless the values rule it
    # out. A supplied H0 that fits no unit is reported as wrong later.
    by_default = options.in_cells and (standard in units or not units)
    if len(units) == 1 or by_default or (not units and role not in VARIABLES):
        other = next((label(unit) for unit in units if unit != standard), "UNIT")
        advice = site.advice.unit.format(variable=role, unit=other)
        severity: Severity = "note" if len(units) == 1 else "warning"
        note = Finding(
            "unit_inferred", f"{read_as}. Is that wrong? {advice}", severity, role, flag=flag
        )
        return standard, "assumed", note
    raise _open_question(raw, role, site, unstated, units, rows_a_day)


def _open_question(
    raw: Floats, role: str, site: Station, unstated: str, units: list[Unit], rows_a_day: float
) -> UnsettledUnitError:
    cause = f"its values fit {listed([label(unit) for unit in units])}."
    if role in ESSENTIAL:
        units = sorted(units, key=lambda unit: oddness(raw, unit, role, site, rows_a_day))
    advice = site.advice.unit.format(variable=role, unit=label(units[0]) if units else "UNIT")
    if units:
        return unsettled(f"{unstated}, and {cause} {advice}", role, units)
    if site.has_one_day_a_month and plausible_units(raw, role, replace(site, step="monthly")):
        message = f"{unstated}, and there is one row a month. {site.advice.months}"
        return UnsettledUnitError(message, untried=[SetStep("monthly")], variable=role)
    cause = (
        f"its values ({np.nanmin(raw):g} to {np.nanmax(raw):g}) fit no usual unit of {role} at "
        f"latitude {site.latitude:g}. Check the latitude and the column."
    )
    return unsettled(f"{unstated}, and {cause} {advice}", role, [])
