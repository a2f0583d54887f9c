"""Workbooks that count their dates from another day than usual, such as 1 January 1904.

A date may reach solarxl as a bare serial number, which the reader counts from 30 December 1899.
`offset` is the number of days from that day to the workbook's own day 0.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial, wraps
from itertools import pairwise

from solarxl.errors import SolarXLError
from solarxl.reading.parsing.dates import LAST_CLOCK_TIME, LAST_SERIAL
from solarxl.reading.parsing.headings import meaning_of
from solarxl.reading.parsing.numbers import read_number
from solarxl.science.variables import VARIABLES
from solarxl.udfs.cells import OMITTED, Cells, failure, is_range
from solarxl.udfs.declaration import Function, Wrapped, remember
from solarxl.workbooks.audit.book import Place

TABLE_REFUSAL = (
    "This workbook uses a different date system, such as 1904, so the dates in the table would be "
    "read wrongly. Give the column of dates as the day argument too."
)
_DAYS, _TABLES = ("day", "dates", "month"), ("record", "weather")  # names of arguments
_DATE_ROLES = ("date", "day", "month")  # under which the reader looks for whole dates
_DATE_STEPS = (0, 1, 28, 29, 30, 31)


def with_offset(function: Function, offset: int) -> Wrapped:
    """The function for such a workbook. An argument of days is converted. A table is refused if
    it has serial numbers for dates, since converting a wrong column would not be noticed."""
    names = [argument.name for argument in function.arguments]

    @wraps(function.call)
    def call(*cells: Cells) -> Cells:
        given = {name: x for name, x in zip(names, cells, strict=False) if x is not OMITTED}
        tables = [given[name] for name in _TABLES if name in given and "day" not in given]
        if any(_first_serial_date(_by_place(table)) for table in tables):
            remember(function.name, refusal := failure(SolarXLError(TABLE_REFUSAL)))
            return refusal
        given |= {name: _converted(given[name], offset) for name in _DAYS if name in given}
        return function.call(*(given.get(name, OMITTED) for name in names))

    return call


def _first_serial_date(cells: Mapping[Place, object]) -> Place | None:
    """A number that the reader may take for a date, down a column or along a row."""
    for axis in (1, 0):
        lines = defaultdict(list)
        for place in sorted(cells):
            lines[place[axis]].append(place)
        for places in lines.values():
            line = [cells[place] for place in places]
            if found := _under_a_date_heading(line) or _running_on(line):
                return places[found[0]]
    return None


def _number(cell: object) -> float:
    """0 for anything else."""
    number = read_number(cell, ".")
    return number if number and number == number else 0


def _is_serial(number: float) -> bool:
    return LAST_CLOCK_TIME < number <= LAST_SERIAL


def _under_a_date_heading(line: Sequence[object]) -> list[int]:
    found, is_under = [], False
    for index, cell in enumerate(line):
        if isinstance(cell, str) and not cell[:1].isdigit() and (meaning := meaning_of(cell)):
            is_under = meaning.role in _DATE_ROLES or (is_under and meaning.role not in VARIABLES)
        elif is_under and _is_serial(_number(cell)):
            found.append(index)
    return found


def _running_on(line: Sequence[object]) -> list[int]:
    """Under any heading, the reader offers numbers that go on by days or by months as the dates."""
    numbers = {index: number for index, cell in enumerate(line) if (number := _number(cell))}
    days = {index: int(number) for index, number in numbers.items() if _is_serial(number)}
    steps = [abs(later - earlier) for earlier, later in pairwise(days.values())]
    is_steady = sum(step in _DATE_STEPS for step in steps) > 0.8 * len(steps)
    are_most = len(days) > max(0.9 * len(numbers), 2)
    return list(days) if are_most and is_steady and any(steps) else []


def _rows(cells: Cells) -> Cells:
    return cells if is_range(cells) else [[cells]]


def _by_place(table: Cells) -> dict[Place, object]:
    rows = enumerate(_rows(table), 1)
    return {(y, x): cell for y, row in rows for x, cell in enumerate(row, 1) if cell}


def _converted(days: Cells, offset: int) -> Cells:
    numbers = [number for row in _rows(days) for cell in row if (number := _number(cell))]
    if len(numbers) > 1 and min(numbers) >= 1900 and max(numbers) <= 2100:
        return days  # years, which are refused as such
    return [list(map(partial(_moved, offset), row)) for row in _rows(days)]


def _moved(offset: int, cell: object) -> object:
    number = _number(cell)
    return number + offset if 367 <= number <= LAST_SERIAL else cell
