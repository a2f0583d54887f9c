"""Read values and ranges from cells, and write the text of a failed cell."""

from collections import deque
from collections.abc import Iterable
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

from solarxl.errors import FitError, ImpossibleDataError, SolarXLError, choose
from solarxl.reading.parsing.error_values import ERROR_CODES, CellError, not_a_number, refuse_error
from solarxl.reading.parsing.numbers import LARGEST, AmbiguousNumberError, is_blank, read_number

# A value, or a range as a list of rows.
Cells: TypeAlias = Any
LONGEST_TEXT = 255  # Excel may refuse longer text from a function

RECENT_FAILURES: deque[tuple[str, str]] = deque(maxlen=50)


class _Omitted:
    def __repr__(self) -> str:
        return "omitted"


# The default of every optional argument. None would not do: that is a blank cell.
OMITTED: Any = _Omitted()


def error_name(error: Exception) -> str:
    """The error value that a cell shows for this failure."""
    if isinstance(error, CellError):
        return error.name
    return "#NUM!" if isinstance(error, ImpossibleDataError | FitError) else "#VALUE!"


def failure(error: Exception) -> str:
    """The text of a failed cell: the error value's name, then the cause."""
    cause = error.message if isinstance(error, SolarXLError) else f"{type(error).__name__}: {error}"
    return shortened(f"{error_name(error)} {cause}")


def is_failure(cell: object) -> bool:
    return isinstance(cell, str) and cell.split(" ", 1)[0] in ERROR_CODES


def shortened(text: str) -> str:
    return text if len(text) <= LONGEST_TEXT else text[: LONGEST_TEXT - 1] + "…"


def is_range(cells: Cells) -> bool:
    return isinstance(cells, list | tuple) or getattr(cells, "ndim", 0) > 0


def flatten(cells: Cells, name: str) -> tuple[list[Any], tuple[int, int]]:
    """An argument's cells row by row, and its height and width. A flat list is one row."""
    if cells is OMITTED:
        raise SolarXLError(f"The {name} argument is missing.")
    if not is_range(cells):
        return [cells], (1, 1)
    rows = cells if isinstance(cells, list | tuple) else np.asarray(cells, dtype=object).tolist()
    if rows and not is_range(rows[0]):
        rows = [rows]
    widths = set(map(len, rows))
    if len(widths) != 1 or widths == {0}:
        raise SolarXLError(f"The {name} argument must be a value or a rectangular range.")
    flat = list(chain.from_iterable(rows))
    if bool in set(map(type, flat)):  # or TRUE would pass for 1 as a key
        flat = [str(cell).upper() if isinstance(cell, bool) else cell for cell in flat]
    return flat, (len(rows), widths.pop())


def number(cell: object, name: str) -> float:
    """A cell's number; NaN for a blank."""
    if type(cell) is float and -LARGEST < cell < LARGEST:
        return cell
    refuse_error(cell, name)
    try:
        value = read_number(cell)
    except AmbiguousNumberError as error:
        raise SolarXLError(f"The {name} value is unclear. {error} Enter it as a number.") from None
    if value is None:
        raise not_a_number(cell, name)
    return value


def single(cells: Cells, name: str) -> Any:
    """The one value of an argument that is neither a range nor blank."""
    flat, _ = flatten(cells, name)
    if len(flat) != 1:
        raise SolarXLError(f"The {name} argument must be a single value, not a range.")
    refuse_error(flat[0], name)
    if is_blank(flat[0]):
        raise SolarXLError(f"The cell for {name} is blank. Fill it in, or leave the argument out.")
    return flat[0]


def option(cells: Cells, options: Iterable[str], name: str, default: str) -> str:
    return default if cells is OMITTED else choose(single(cells, name), options, name)


def switch(cells: Cells, name: str) -> bool:
    """TRUE or FALSE, which Calc passes as 1 or 0. Omitted is FALSE."""
    text = "0" if cells is OMITTED else str(single(cells, name)).removesuffix(".0")
    return choose(text, ("TRUE", "FALSE", "1", "0"), f"{name} value") in ("TRUE", "1")


def table(rows: Iterable[Iterable[object]]) -> list[list[object]]:
    """Rows as a rectangle that a spreadsheet accepts; an undefined number becomes a blank."""

    def tidy(cell: object) -> object:
        if isinstance(cell, str):
            return shortened(cell)
        return (
            float(cell) if isinstance(cell, int | float | np.number) and np.isfinite(cell) else ""
        )

    tidied = [[tidy(cell) for cell in row] for row in rows]
    width = max(map(len, tidied))
    return [row + [""] * (width - len(row)) for row in tidied]
