"""Find the headings in a grid: one row with any units or groups beside it, or several rows."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest

from solarxl.reading.layout.services import publisher_of
from solarxl.reading.layout.tables import Heading
from solarxl.reading.parsing import headings
from solarxl.reading.parsing.dates import month_number, parts_of
from solarxl.reading.parsing.numbers import fill_down, is_blank, looks_numeric, text_of
from solarxl.reading.parsing.vocabulary import ROMAN_MONTHS, TIME_ROLES
from solarxl.reading.sources.grid import Grid

_SEARCHED_ROWS = 300
_SEVERAL_VALUES = re.compile(r"\d\"?([,;|\t])[^,;|\t]*\1[^,;|\t]*\1")
_WIDE_MERIT = 7  # months or days across the top count as so many named columns
_ROWS_TO_VALUES = 400  # within which the first row of values is looked for
_TALLEST = 6  # rows of headings

Row = Sequence[object]


@dataclass(frozen=True)
class Header:
    """Where the headings are. In a wide layout, `across` has each column's period."""

    # How many columns it names, and then how much it looks like a row of headings.
    merit: tuple[int, int]
    row: int
    body: int
    headings: list[Heading]
    across: dict[int, int]
    across_role: str = ""
    years: dict[int, int] = field(default_factory=dict)  # of the columns, where each has its own


def is_empty(row: Row) -> bool:
    return all(map(is_blank, row))


def is_value(cell: object) -> bool:
    return looks_numeric(cell) and not headings.is_unit(str(cell))


def _is_spelt_unit(cell: object) -> bool:
    """A single letter, such as h or s, is as likely to be a heading."""
    return len(text_of(cell)) > 1 and headings.is_unit(text_of(cell))


def _mostly(test: Callable[[object], bool], cells: Row) -> bool:
    return 2 * sum(map(test, cells[:50])) > len(cells[:50])


def _is_units_row(row: Row) -> bool:
    texts = [text_of(cell) for cell in row if not is_blank(cell)]
    units = [text for text in texts if headings.is_unit(text) and text.lower() not in ("min", "s")]
    units += [text for text in texts if text == "min" and not {"max", "Max"} & set(texts)]
    has_values = any(is_value(text) or month_number(text) for text in texts)
    has_names = any(headings.ideas_in(text) for text in texts if not headings.is_unit(text))
    return bool(units) and not has_values and not (has_names and 2 * len(units) < len(texts))


def _place_of(wanted: Sequence[object], cells: Sequence[object]) -> int | None:
    """Where a run of cells starts."""
    start = cells.index(wanted[0]) if wanted[0] in cells else 0
    return start if cells[start : start + len(wanted)] == wanted else None


def _hours_across(row: Row) -> dict[int, int]:
    """The columns headed 0 to 23 or 1 to 24, which are no days since they stop there."""
    if not 24 < len(row) < 40:
        return {}
    matches = (re.fullmatch(r"[Hh]?(\d\d?)(:00(:00)?|h)?", text_of(cell)) for cell in row)
    numbers = [int(match[1]) if match else None for match in matches]
    for first in (0, 1):
        start = _place_of(list(range(first, first + 24)), numbers)
        if start is not None and 25 not in numbers:
            return {start + i: first + i for i in range(24)}
    return {}


def periods_across(row: Row) -> tuple[dict[int, int], str]:
    """The columns headed by months, days of the month, hours or years, if this row has them."""
    if len(row) < 3:
        return {}, ""
    names = {i: month for i, cell in enumerate(row) if (month := month_number(cell))}
    if len(names) >= 3:
        return names, "month"
    texts = [text_of(cell).lower().removeprefix("day").lstrip("dx_ 0") for cell in row]
    if hours := _hours_across(row):
        return hours, "hour"
    if (start := _place_of(ROMAN_MONTHS, list(map(text_of, row)))) is not None:
        return {start + i: i + 1 for i in range(12)}, "month"
    for count, role in ((31, "day"), (12, "month")):
        wanted = [str(number) for number in range(1, count + 1)]
        start = next((i for i in range(len(texts)) if texts[i : i + 2] == wanted[:2]), 0)
        if texts[start : start + count] == wanted:
            return {start + i: i + 1 for i in range(count)}, role
    initials = "".join(text.upper() if len(text) == 1 else "." for text in map(text_of, row))
    if (start := initials.find("JFMAMJJASOND")) >= 0:
        return {start + i: i + 1 for i in range(12)}, "month"
    years = {i: int(t) for i, t in enumerate(texts) if re.fullmatch("(18|19|20)[0-9]{2}", t)}
    corner = headings.meaning_of(text_of(row[min(years) - 1])) if len(years) >= 2 else None
    if corner and corner.role == "month":
        return years, "year"
    return {}, ""


def find_header(grid: Grid, named: Collection[str], row_number: int | None = None) -> Header | None:
    """The row that names the most columns and has values below it, unless its number is known.

    `named` are the headings that the user has given.
    """
    if row_number is not None and row_number not in grid.numbers:
        return None
    first = 0 if row_number is None else grid.numbers.index(row_number)
    filled = (index for index in range(first, len(grid.rows)) if not is_empty(grid.rows[index]))
    searched = list(islice(filled, _SEARCHED_ROWS))
    if row_number is not None:
        return _header_at(grid, searched, 0, named) if first in searched else None
    places = (place for place in range(len(searched)) if _may_be_header(grid, searched, place))
    headers = (_header_at(grid, searched, place, named) for place in places)
    return max(headers, key=lambda header: header.merit, default=None)


def _is_unsplit(cells: Row) -> bool:
    """Whether a cell is a whole row of values, as when a text is split in the wrong way."""
    return any(isinstance(cell, str) and _SEVERAL_VALUES.search(cell) for cell in cells[:3])


def _may_be_header(grid: Grid, filled: list[int], place: int) -> bool:
    row = grid.rows[filled[place]]
    cells = [cell for cell in row if not is_blank(cell)]
    is_data = _is_unsplit(cells) or _mostly(is_value, cells) or _mostly(_is_spelt_unit, cells)
    if is_data and not periods_across(row)[0]:
        return False
    below = (cell for index in filled[place + 1 : place + 5] for cell in grid.rows[index])
    return any(is_value(cell) or month_number(cell) for cell in below)


def _header_at(grid: Grid, filled: list[int], place: int, named: Collection[str]) -> Header:
    index = filled[place]
    texts = [text_of(cell) for cell in grid.rows[index]]
    body = index + 1
    above = grid.rows[index - 1] if index else []
    below = grid.rows[filled[place + 1]] if filled[place + 1 :] else []
    units: Row = []
    groups: Row = []
    if _is_units_row(below):
        units, body = below, filled[place + 1] + 1
    elif _is_units_row(above) and not _has_a_known_heading(above):
        units = above
    if units is not above and _is_group_row(above, texts, grid.is_text):
        groups = fill_down([*above, *[""] * len(texts)])
    found = []
    for i, (text, group, unit) in enumerate(islice(zip_longest(texts, groups, units), len(texts))):
        heading = Heading(text, text_of(group), text_of(unit).strip("()[]"))
        # A blank heading takes a group's name only from the cell straight above it.
        found.append(heading if text or not is_empty(above[i : i + 1]) else Heading(""))
    known = _named_columns(found, named)
    across, role = periods_across(grid.rows[index])
    spans_them = role == "year" and _has_a_known_heading(below) and not any(map(is_value, below))
    if across and not spans_them:
        return Header((known + _WIDE_MERIT, 0), index, body, found, across, role)
    # Among rows that name equally many, prefer one that says when, and then the one whose shape
    # the values below share.
    says_when = not TIME_ROLES.isdisjoint(roles_of(found))
    first = next((grid.rows[i] for i in filled[place + 1 :] if i >= body), [])
    fits = len(first) == len(texts) and 2 * sum(map(is_value, first)) >= sum(map(bool, texts))
    merit = known, 4 * says_when + 2 * fits + (not any(map(is_value, texts)))
    return Header(merit, index, body, found, {})


def roles_of(found: Sequence[Heading]) -> list[str | None]:
    publisher = publisher_of([heading.text for heading in found])
    meanings = (heading.meaning(publisher) for heading in found)
    return [meaning.role if meaning else None for meaning in meanings]


def _named_columns(found: Sequence[Heading], named: Collection[str]) -> int:
    roles = zip(roles_of(found), found, strict=True)
    return sum(bool(role) or heading.text.casefold() in named for role, heading in roles)


def _has_a_known_heading(row: Row) -> bool:
    return any(headings.meaning_of(text) for text in map(text_of, row) if len(text) > 2)


def _is_group_row(row: Row, below: Sequence[str], is_text: bool) -> bool:
    """Whether a row names groups of the columns below it, as opposed to being a title."""
    cells = [(i, cell) for i, cell in enumerate(row) if not is_blank(cell)]
    if not cells or any(is_value(cell) or len(text_of(cell)) > 50 for _, cell in cells):
        return False
    return cells[-1][0] > 0 and (not is_text or len(row) >= len(below) - 1)


# Headings that fill several rows are found by looking above the first row of values.


def _is_datum(cell: object) -> bool:
    return is_value(cell) or parts_of(cell) is not None


def _holds_values(row: Row) -> bool:
    cells = [cell for cell in row[:50] if not is_blank(cell)]
    return len(cells) > 1 and 2 * sum(map(_is_datum, cells)) > len(cells)


def starts_with_a_date(row: Row) -> bool:
    """Whether this is surely a row of values, and not headings that are numbers."""
    return _holds_values(row) and _is_datum(row[0])


def first_values(grid: Grid, searched: int = _ROWS_TO_VALUES) -> int | None:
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
        is_narrow = len(grid.rows[index]) < width - 1
        if cells and (is_narrow or (any(map(is_value, cells)) and top < body)):
            break
        if cells:
            top = index
        elif not is_empty(grid.rows[index]):
            break  # a title
    rows = [_padded(row, width) for row in grid.rows[top:body] if not is_empty(row)]
    if not rows:
        return unheaded(grid, body)
    units = next((row for row in rows[1:] if _is_units_row(row)), [""] * width)
    names = [row for row in rows if row is not units]
    found = [_heading(names, index, units[index]) for index in range(width)]
    return Header((_named_columns(found, named), 0), top, body, found, {})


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
