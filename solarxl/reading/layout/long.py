"""Split a table that has a row for each date and variable."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from solarxl.reading.layout.tables import Heading, Table
from solarxl.reading.layout.titles import says_value
from solarxl.reading.parsing.headings import bare, meaning_of
from solarxl.reading.parsing.numbers import text_of
from solarxl.reading.parsing.vocabulary import PARAMETER_WORDS, UNIT_WORDS
from solarxl.science.variables import KINDS

_MOST_VARIABLES = 100


def split_by_parameter(table: Table) -> list[Table]:
    """One table for each variable; nothing unless a column names them and another has values."""
    names = [bare(heading.text) for heading in table.headings]
    values = [index for index, heading in enumerate(table.headings) if says_value(heading)]
    parameters = [index for index, name in enumerate(names) if name in PARAMETER_WORDS]
    if len(values) != 1:
        return []
    if not parameters:
        parameters = [i for i, cells in enumerate(table.columns) if _names_variables(cells)]
    units = next((table.columns[i] for i, name in enumerate(names) if name in UNIT_WORDS), None)
    readings = (_split(table, parameter, values[0], units) for parameter in parameters)
    return max(readings, key=lambda tables: sum(bool(t.roles[-1]) for t in tables), default=[])


def _names_variables(cells: Sequence[object]) -> bool:
    """Whether a column under some other heading holds names such as Sunshine and Radiation."""
    texts = {cell for cell in cells[:: 1 + len(cells) // 999] if isinstance(cell, str)}
    meanings = (meaning_of(text) for text in texts if len(text) > 2) if len(texts) < 50 else ()
    return len({meaning.role for meaning in meanings if meaning and meaning.role in KINDS}) > 1


def _split(table: Table, parameter: int, value: int, units: Sequence[object] | None) -> list[Table]:
    groups: dict[Heading, list[int]] = defaultdict(list)
    for row, name in enumerate(table.columns[parameter]):
        unit = text_of(units[row]) if units else table.headings[value].unit
        groups[Heading(text_of(name), unit=unit)].append(row)
    if len(groups) > _MOST_VARIABLES:
        return []
    keys = (index for index, role in enumerate(table.roles) if role not in KINDS)
    others = [index for index in keys if index not in (parameter, value)]
    narrow = replace(table, columns=[table.columns[i] for i in (*others, value)], is_unfolded=True)
    return [
        replace(narrow.take(rows), headings=[*(table.headings[i] for i in others), heading])
        for heading, rows in groups.items()
    ]
