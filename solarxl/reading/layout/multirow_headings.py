"""Find headings that fill several rows, by looking above the first row of values."""

from collections.abc import Collection, Sequence

from solarxl.reading.layout.heading_row import (
    Header,
    Row,
    is_empty,
    is_units_row,
    is_value,
    named_columns,
)
from solarxl.reading.layout.tables import Heading
from solarxl.reading.parsing.dates import parts_of
from solarxl.reading.parsing.numbers import fill_down, is_blank, text_of
from solarxl.reading.sources.grid import Grid

_SEARCHED_ROWS = 400
_TALLEST = 6  # rows of headings


def _is_datum(cell: object) -> bool:
    return is_value(cell) or parts_of(cell) is not None


def _holds_values(row: Row) -> bool:
    cells = [cell for cell in row[:50] if not is_blank(cell)]
    return len(cells) > 1 and 2 * sum(map(_is_datum, cells)) > len(cells)


def starts_with_a_date(row: Row) -> bool:
    """Whether this is surely a row of values, and not headings that are numbers."""
    return _holds_values(row) and _is_datum(row[0])


def first_values(grid: Grid, searched: int = _SEARCHED_ROWS) -> int | None:
    """The index of the row that starts the first run of three rows of values, or the longest."""
    filled: list[int] = []
    place = length = longest = 0
    for index, row in enumerate(grid.rows[:searched]):
        if is_empty(row):
            continue
        filled.append(index)
        length = length + 1 if _holds_values(row) else 0
        if length > longest:
            place, longest = len(filled) - length, length
        if longest == 3:
            break
    if not longest:
        return None
    width = len(grid.rows[filled[place]])
    # Rows that are mostly missing values belong to it.
    while place and len(above := grid.rows[filled[place - 1]]) == width and _is_datum(above[0]):
        place -= 1
    return filled[place]


def row_above_values(grid: Grid) -> int | None:
    """The number of the row just above the first table's values, however far down that is."""
    above = reversed(range(first_values(grid, len(grid.rows)) or 0))
    return next((grid.numbers[index] for index in above if not is_empty(grid.rows[index])), None)


def unheaded(grid: Grid, body: int) -> Header:
    width = max(map(len, grid.rows[body : body + 20]), default=0)
    return Header((0, 0), body, body, [Heading("")] * width, {})


def stacked_header(grid: Grid, named: Collection[str]) -> Header | None:
    """All the rows of text just above the values, read down each column."""
    if (body := first_values(grid)) is None:
        return None
    width, top = len(grid.rows[body]), body
    for index in range(body - 1, max(body - 1 - _TALLEST, -1), -1):
        cells = [cell for cell in grid.rows[index][1:] if not is_blank(cell)]
        if cells and (
            (any(map(is_value, cells)) and top < body) or len(grid.rows[index]) < width - 1
        ):
            break
        if cells:
            top = index
        elif not is_empty(grid.rows[index]):
            break  # a title
    rows = [_padded(row, width) for row in grid.rows[top:body] if not is_empty(row)]
    if not rows:
        return unheaded(grid, body)
    units = next((row for row in rows[1:] if is_units_row(row)), [""] * width)
    names = [row for row in rows if row is not units]
    found = [_heading(names, index, units[index]) for index in range(width)]
    return Header((named_columns(found, named), 0), top, body, found, {})


def _padded(row: Row, width: int) -> list[str]:
    return [*map(text_of, row), *[""] * width][:width]


def _heading(rows: Sequence[Sequence[str]], index: int, unit: str) -> Heading:
    """A cell that spans several columns, or is the same above them all, names their group."""
    own, group = [], []
    for level, row in enumerate(rows):
        is_upper = level < len(rows) - 1
        is_everywhere = is_upper and len(set(row[1:])) == 1 and len(row) > 2
        if row[index] and not is_everywhere:
            own.append(row[index])
        elif is_upper and any(lower[index] for lower in rows[level + 1 :]):
            group.append(text_of(fill_down(row)[index]))
    return Heading(" ".join(own), " ".join(group).strip(), unit.strip("()[]"))
