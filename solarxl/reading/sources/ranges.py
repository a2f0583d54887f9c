"""A worksheet function's ranges, lined up row by row below whatever headings each has."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from solarxl.errors import SolarXLError, listed
from solarxl.reading.parsing.dates import parts_of
from solarxl.reading.parsing.error_values import error_in
from solarxl.reading.parsing.headings import is_unit, meaning_of, mentioned_in
from solarxl.reading.parsing.numbers import is_blank, looks_numeric, read_number
from solarxl.reading.sources.grid import Grid

# A range as the cells of each of its variables, headings included.
Columns: TypeAlias = list[list[Any]]


@dataclass(frozen=True, eq=False)
class RangeColumn:
    """One column of an argument. `first` is the row of the range at which `cells` start, and
    `length` counts the blanks at the end, which `cells` may lack."""

    name: str
    heading: str
    cells: list[Any]
    first: int
    length: int = 0


def _is_heading(cell: object) -> bool:
    if not isinstance(cell, str) or looks_numeric(cell) or error_in(cell):
        return False
    return cell.strip() in ("M", "m") or (read_number(cell) is None and not parts_of(cell))


def runs_along_rows(columns: Columns) -> bool:
    """Whether a block has its headings down the side, and so a row for each variable."""

    def labels(line: list[Any]) -> int:
        return sum(_is_heading(cell) and meaning_of(cell) is not None for cell in line[:20])

    top_row = [column[0] for column in columns[:20]]
    return len(columns[0]) < len(columns) and labels(columns[0]) > labels(top_row)


def _heading_rows(column: list[Any], bare: bool) -> int:
    """How many cells at the top are titles and headings, counting the blanks among them.

    Below a known heading, and in a `bare` column, only a known heading or a unit counts.
    """
    count = 0
    for index, cell in enumerate(column[:20]):
        if _is_heading(cell):
            is_known = bool(meaning_of(cell) or mentioned_in(cell) or is_unit(cell))
            if bare and not is_known:
                break
            count, bare = index + 1, bare or meaning_of(cell) is not None
        elif not is_blank(cell):
            break
    return count


def used_length(column: list[Any]) -> int:
    """The length without the blanks at the end, of which a whole column has a million."""
    end = len(column)
    while end > 1000 and set(column[end - 1000 : end]) <= {None, ""}:
        end -= 1000
    while end and is_blank(column[end - 1]):
        end -= 1
    return end


def _tops(arguments: Mapping[str, Columns], bare: Collection[str]) -> dict[str, int]:
    """How many rows of each argument are above its values."""
    tops = {}
    for name, block in arguments.items():
        tops[name] = max(_heading_rows(column, name in bare) for column in block)
        for row in zip(*(column[: tops[name]] for column in block), strict=True):
            if any(map(looks_numeric, row)) and (text := next(filter(_is_heading, row), None)):
                raise SolarXLError(
                    f"A row at the top of the {name} range has both numbers and the text '{text}'."
                )
    return tops


def line_up(
    arguments: Mapping[str, Columns], bare: Collection[str] = (), known_tops: Mapping[str, int] = {}
) -> dict[str, list[RangeColumn]]:
    """Take the headings off each argument's columns, and require equally many rows of them all."""
    unknown = {name: block for name, block in arguments.items() if name not in known_tops}
    tops = _tops(unknown, bare) | dict(known_tops)
    if len({len(block[0]) for block in arguments.values()}) == 1:
        # Ranges side by side share their top rows, though a heading may be blank.
        top = max(tops.values())
        for name, block in arguments.items():
            if all(is_blank(cell) for column in block for cell in column[tops[name] : top]):
                tops[name] = top
    lengths = {name: len(block[0]) - tops[name] for name, block in arguments.items()}
    if len(set(lengths.values())) > 1:
        sizes = []
        for name, block in arguments.items():
            below = f" below '{block[0][tops[name] - 1]}'" if tops[name] else ""
            sizes.append(f"{name} has {lengths[name]}{below}")
        raise SolarXLError(f"The ranges must have the same length, but {listed(sizes)}.")
    used = length = max(lengths.values())
    if length > 12:
        ends = (used_length(c) - tops[name] for name, block in arguments.items() for c in block)
        used = max(*ends, 0)

    def series(name: str, column: list[Any]) -> RangeColumn:
        top = tops[name]
        return RangeColumn(name, _heading(column[:top]), column[top : top + used], top + 1, length)

    return {name: [series(name, column) for column in block] for name, block in arguments.items()}


def _heading(top: list[Any]) -> str:
    """The last text above the values, or the last two if that one is a unit."""
    texts = ["", "", *(str(cell).strip() for cell in top if not is_blank(cell))]
    above, last = texts[-2:]
    return f"{above} ({last.strip('()[]')})" if above and is_unit(last) else last


def grid_of(columns: Columns, first_row: int = 1) -> Grid:
    """Columns side by side, with each error value under its name."""
    named = ([(type(c) is int and error_in(c)) or c for c in cells] for cells in columns)
    rows = list(zip(*named, strict=True))
    return Grid("", rows, range(first_row, first_row + len(rows)))
