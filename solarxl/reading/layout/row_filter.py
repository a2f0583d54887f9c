"""Keep only the rows that have given values."""

from collections.abc import Collection, Mapping, Sequence

from solarxl.errors import SolarXLError, listed
from solarxl.reading.layout.tables import Table
from solarxl.reading.parsing.cells import distinct
from solarxl.reading.parsing.headings import plain
from solarxl.reading.parsing.numbers import fill_down, is_blank, read_number, same_text, text_of

Conditions = Mapping[str, Collection[str]]
# Columns in which a value is often written only where it changes.
_MERGED = ("station", "year", "month", "latitude", "longitude")


def column_headed(table: Table, heading: str) -> int | None:
    """By its heading, or else by its number."""
    names = [same_text(plain(str(each))) for each in table.headings]
    names += [str(number) for number in range(1, len(names) + 1)]
    wanted = same_text(plain(heading))
    return names.index(wanted) % len(table.headings) if wanted in names else None


def rows_where(table: Table, conditions: Conditions) -> Table:
    """A row must have one of the values given for each heading that the table has."""
    for heading, wanted in conditions.items():
        if (index := column_headed(table, heading)) is None:
            continue
        cells = table.columns[index]
        if table.roles[index] in _MERGED:
            cells = fill_down(cells)
        keys = set(map(_key, wanted))
        matching = {cell for cell in distinct(cells) if _key(cell) in keys}
        if not matching:
            raise _no_such_rows(heading, wanted, cells)
        table = table.take([row for row, cell in enumerate(cells) if cell in matching])
    return table


def _key(cell: object) -> object:
    """9.5 is 9.50 and 9,5; and a name is itself in any case, with or without its accents."""
    number = read_number(cell, ".")
    return same_text(plain(text_of(cell))) if number is None or number != number else number


def _no_such_rows(heading: str, wanted: Collection[str], cells: Sequence[object]) -> SolarXLError:
    present = [text_of(cell) for cell in distinct(cells) if not is_blank(cell)]
    return SolarXLError(
        f"No row has {' or '.join(wanted)} in column '{heading}'. "
        f"That column contains {listed(present, 12)}."
    )
