"""Choose a column's unit from those that the file gives, or else work it out from the values."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from solarxl.errors import SolarXLError, listed
from solarxl.fixes import SetStep, SetUnit
from solarxl.reading.layout import preamble
from solarxl.reading.layout.tables import Table
from solarxl.reading.meaning import gunn_bellani
from solarxl.reading.options import Options
from solarxl.reading.parsing import headings
from solarxl.reading.parsing.numbers import NumberColumn
from solarxl.science.arrays import Floats
from solarxl.science.units import UNITS, Unit, find_unit, is_a_factor
from solarxl.science.variables import ESSENTIAL, KINDS, VARIABLES, label_of
from solarxl.station import Finding, Severity
from solarxl.station.station import BY_THE_USER, Statement, Station
from solarxl.station.units.inference import label, oddness, plausible_units, rivals, unit_text

_ABOVE = "the lines above the table"


@dataclass(frozen=True)
class Stated:
    unit: Unit | None = None
    origin: str = ""
    doubts: tuple[Finding, ...] = ()
    is_gunn_bellani: bool = False  # so that the unit may be the factor for its readings
    in_file: tuple[Statement, ...] = ()


def stated_unit(
    table: Table,
    index: int,
    role: str,
    numbers: NumberColumn,
    options: Options,
    fits: Callable[[Unit], bool],
) -> Stated:
    """The user's unit, or the format's, or that of the statement nearest to the column.

    `fits` says whether the column's values are possible in a unit.
    """
    name = table.label(index)
    if len({unit.factor for unit in numbers.units}) > 1:
        names = listed(sorted(map(unit_text, numbers.units)))
        raise UnsettledUnitError(f"Column {name} mixes {names}. Write all its values in one unit.")
    on_the_column, around = _on_the_column(table, index, role, numbers), _around(table, index, role)
    said = [*on_the_column, *(s for s in around if s.origin == _ABOVE or fits(s.unit))]
    in_ml = next((s.unit for s in (*on_the_column, *around) if s.unit.is_millilitres), None)
    sign = _sign_of_gunn_bellani(table, index, in_ml, bool(said)) if role == "radiation" else None
    fixed = fixed_unit(table, index, role)
    if table.publisher and fixed:
        said = [Statement(f"the format of {table.publisher.name}", fixed)]
    in_file = () if sign else tuple(replace(each, file=table.file) for each in said)
    if given := options.unit_of(role):
        return Stated(given, BY_THE_USER, is_gunn_bellani=sign is not None, in_file=in_file)
    if table.publisher and fixed:
        return Stated(fixed, table.publisher.name, in_file=in_file)
    # Agencies also write mm for the millilitres that they read off a scale.
    is_energy = [not (s.unit.is_millilitres or s.unit.name == "mm") for s in said]
    if sign and not (said and all(is_energy[: max(len(on_the_column), 1)])):
        raise gunn_bellani.no_factor_error(name, sign, in_ml, options.advice)
    _require_one_known_unit(table, index, role, on_the_column, options)
    if not said:
        return Stated()
    best = max(on_the_column, key=lambda s: s.unit.period is not None, default=said[0])
    if sign and is_a_factor(best.unit):
        return Stated(best.unit, best.origin, is_gunn_bellani=True)
    doubts = [gunn_bellani.warning(name, sign, best.unit, options.advice)] if sign else []
    rivals = [s for s in said if _differ(s.unit, best.unit) and not s.unit.is_millilitres]
    doubts += [_disagreement(name, role, best, rival) for rival in rivals if fits(rival.unit)][:1]
    return Stated(best.unit, best.origin, tuple(doubts), in_file=in_file)


def fixed_unit(table: Table, index: int, role: str) -> Unit | None:
    """The unit that the file's format prescribes, unless a row of units gives another."""
    heading = table.headings[index]
    declared = heading.declared_by(table.publisher)
    if not (declared and declared.role == role and declared.unit):
        return None
    in_row = find_unit(heading.unit, KINDS[role])
    is_overruled = in_row and (in_row.factor != declared.unit.factor or in_row.is_millilitres)
    return None if is_overruled else declared.unit


def _on_the_column(table: Table, index: int, role: str, numbers: NumberColumn) -> list[Statement]:
    kind, heading, meaning = KINDS[role], table.headings[index], table.meanings[index]
    is_known = table.roles[index] == role
    in_heading = meaning.unit if meaning and is_known else headings.unit_in(heading.text, kind)
    units = {
        "the cells": next(iter(numbers.units), None),
        "the row of units": find_unit(heading.unit, kind),
        "the heading": in_heading,
        "the title": headings.unit_in(heading.title, kind),
        "the group's heading": headings.unit_in(heading.group, kind) if is_known else None,
    }
    return [Statement(origin, unit) for origin, unit in units.items() if unit]


def _around(table: Table, index: int, role: str) -> list[Statement]:
    """These may be about another column. Beyond the titles, they count only if the values fit."""
    places = {
        _ABOVE: [*table.titles, *table.preamble],
        "the sheet's name": [table.sheet],
        "a note in the file": table.remarks,
    }
    return [
        Statement(origin, unit)
        for origin, lines in places.items()
        for unit in preamble.units_for(lines, table.headings[index].text, role)
    ]


def _sign_of_gunn_bellani(
    table: Table, index: int, in_ml: Unit | None, has_a_unit: bool
) -> str | None:
    heading = table.headings[index]
    texts = [heading.text, heading.group, heading.unit, *table.titles, *table.preamble]
    sign = gunn_bellani.sign_in([*texts, table.sheet, *table.remarks], has_a_unit)
    return sign or (in_ml.name if in_ml else None)


def _differ(one: Unit, other: Unit) -> bool:
    return (one.factor, one.offset) != (other.factor, other.offset)


def _require_one_known_unit(
    table: Table, index: int, role: str, said: list[Statement], options: Options
) -> None:
    kind, heading, name = KINDS[role], table.headings[index], table.label(index)
    advice = options.advice.unit.format(variable=role, unit="UNIT")
    is_strange = re.search(r"\w", heading.unit) and not find_unit(heading.unit, kind)
    unknown = heading.unit if is_strange else headings.strange_unit(heading.text, kind)
    if unknown and kind != "share":
        raise unsettled(f"The unit '{unknown}' of column {name} is not known. {advice}", role, [])
    if any(_differ(each.unit, said[0].unit) for each in said):
        claims = listed([f"{unit_text(each.unit)} in {each.origin}" for each in said])
        message = f"Column {name} has different units: {claims}. {advice}"
        raise unsettled(message, role, [s.unit for s in said])


def _disagreement(name: str, role: str, used: Statement, other: Statement) -> Finding:
    message = (
        f"Column {name} is read in {unit_text(used.unit)}, which is the unit in {used.origin}. "
        f"But the unit in {other.origin} is {unit_text(other.unit)}, and the values fit that too. "
        "Check which is right."
    )
    untried = (SetUnit.of(role, used.unit), SetUnit.of(role, other.unit))
    flag = unit_flag(role)
    return Finding("units_disagree", message, variable=role, untried=untried, flag=flag)


class UnsettledUnitError(SolarXLError):
    """A column whose unit is not clear from the file or from its values."""


def unsettled(message: str, role: str, units: Sequence[Unit]) -> UnsettledUnitError:
    return UnsettledUnitError(message, untried=[SetUnit.of(role, u) for u in units], variable=role)


def unit_flag(role: str) -> str:
    """The few words that go beside each estimate."""
    return f"unit of {label_of(role)} is uncertain"


# Where the file gives no unit, the values decide.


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
