"""Work out the unit of a column from its values, when the file gives none."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solarxl.errors import SolarXLError, listed
from solarxl.fixes import SetStep, SetUnit
from solarxl.reading.options import Options
from solarxl.science.arrays import Floats
from solarxl.science.units import UNITS, Unit
from solarxl.science.variables import ESSENTIAL, KINDS, VARIABLES, label_of
from solarxl.station.findings import Finding, Severity
from solarxl.station.station import Station
from solarxl.station.units.inference import label, oddness, plausible_units, rivals, unit_text


class UnsettledUnitError(SolarXLError):
    """A column whose unit is not clear from the file or from its values."""


def unsettled(message: str, role: str, units: Sequence[Unit]) -> UnsettledUnitError:
    return UnsettledUnitError(message, untried=[SetUnit.of(role, u) for u in units], variable=role)


def unit_flag(role: str) -> str:
    """The few words that go beside each estimate."""
    return f"unit of {label_of(role)} is uncertain"


def inferred_unit(
    raw: Floats, role: str, site: Station, name: str, rows_a_day: float, options: Options
) -> tuple[Unit, str, Finding]:
    """The unit of a column that states none, how it is known, and a note that says so."""
    kind, units = KINDS[role], plausible_units(raw, role, site, rows_a_day=rows_a_day)
    standard, unstated = UNITS[kind][0], f"Column {name} has no unit"
    flag = unit_flag(role)
    others: list[Unit] = []
    if role == "radiation" and len(units) == 1 and units != [standard]:
        others = rivals(raw, site, rows_a_day)
        is_typical = [oddness(raw, unit, role, site, rows_a_day) <= 1 for unit in (*units, *others)]
        if any(is_typical) and not is_typical[0]:
            units += others
    used = unit_text(units[0] if len(units) == 1 else standard)
    read_as = f"{unstated}. The {label_of(role)} is read in {used}"
    if len(units) == 1 and others:
        message = f"{read_as}, but the values also fit {listed(list(map(unit_text, others)))}."
        untried = tuple(SetUnit.of(role, unit) for unit in (*units, *others))
        doubt = Finding("unit_inferred", message, variable=role, untried=untried, flag=flag)
        return units[0], "the values", doubt
    if len(units) == 1 and kind not in ("rain", "speed", "temperature range"):
        why = f"which {'' if kind == 'temperature' else 'is the only unit that '}fits the values"
        return units[0], "the values", Finding("unit_inferred", f"{read_as}, {why}.", "note", role)
    # A worksheet function's help gives the standard unit, which holds unless the values rule it
    # out. A supplied H0 that fits no unit is reported as wrong later.
    by_default = options.in_cells and (standard in units or not units)
    if len(units) == 1 or by_default or (not units and role not in VARIABLES):
        other = next((label(unit) for unit in units if unit != standard), "UNIT")
        advice = site.advice.unit.format(variable=role, unit=other)
        severity: Severity = "note" if len(units) == 1 else "warning"
        message = f"{read_as}. Check that this is right. {advice}"
        return standard, "assumed", Finding("unit_inferred", message, severity, role, flag=flag)
    raise _unknown_unit_error(raw, role, site, unstated, units, rows_a_day)


def _unknown_unit_error(
    raw: Floats, role: str, site: Station, unstated: str, units: list[Unit], rows_a_day: float
) -> UnsettledUnitError:
    cause = f"its values could be in {' or '.join(map(unit_text, units))}."
    if role in ESSENTIAL:
        units = sorted(units, key=lambda unit: oddness(raw, unit, role, site, rows_a_day))
    advice = site.advice.unit.format(variable=role, unit=label(units[0]) if units else "UNIT")
    if units:
        return unsettled(f"{unstated}, and {cause} {advice}", role, units)
    if site.has_one_day_a_month and plausible_units(raw, role, replace(site, step="monthly")):
        message = f"{unstated}, and there is only one row for each month. {site.advice.months}"
        return UnsettledUnitError(message, untried=[SetStep("monthly")], variable=role)
    cause = (
        f"its values ({np.nanmin(raw):g} to {np.nanmax(raw):g}) do not fit any usual unit of "
        f"{label_of(role)} at latitude {site.latitude:g}. Check the latitude and the column."
    )
    return unsettled(f"{unstated}, and {cause} {advice}", role, [])
