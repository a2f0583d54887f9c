"""Fixes that point at a column or name a unit, in words that can be typed anywhere."""

from dataclasses import replace

from solarxl.fixes import NO_COLUMN, Fix, OfVariable, SetUnit, UseColumn, together
from solarxl.reading.layout.tables import Table
from solarxl.reading.layout.wide import UNNAMED
from solarxl.science.period import Period
from solarxl.science.units import Unit, parse_unit
from solarxl.science.variables import KINDS
from solarxl.shell import survives_any_shell
from solarxl.station.unit_inference import label


def heading_or_number(table: Table, index: int) -> str:
    texts = [str(heading).casefold() for heading in table.headings]
    text = str(table.headings[index])
    is_own = texts.count(texts[index]) == 1 and texts[index] != NO_COLUMN and not text.isdigit()
    is_fit = text and is_own and survives_any_shell(text) and "=" not in text and len(text) <= 60
    has_no_number = table.is_unfolded and index in table.value_columns
    return text if is_fit or has_no_number else str(index + 1)


def use_column(role: str, table: Table, index: int) -> Fix:
    name, shown = heading_or_number(table, index), table.names([index])
    if table.is_one_of_several and name == UNNAMED:
        name, shown = table.sheet, f"the sheet '{table.sheet}'"
    return for_its_file(UseColumn(role, name, shown), table)


def set_unit(role: str, unit: Unit, period: Period | None = None) -> SetUnit:
    name = label(unit)
    if unit.period == "day" and not parse_unit(name, KINDS[role]).period:
        name += "/day"  # which matters for a logger's rows
    return SetUnit(role, name.replace("°", "").replace("%", "percent"), period)


def for_its_file(fix: Fix, table: Table) -> Fix:
    """Among several files, keep columns and units to this table's, unless it is of a series."""
    file = "" if table.is_in_a_series else table.file
    return together(
        replace(step, file=step.file or file) if isinstance(step, OfVariable) else step
        for step in fix.steps
    )
