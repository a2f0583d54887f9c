"""Cells as people type them, read as numbers."""

import datetime as dt
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from solarxl.errors import SolarXLError
from solarxl.reading.parsing.cells import NumberCells
from solarxl.science.arrays import Floats, Mask
from solarxl.science.units import Unit, find_unit

# No measurement comes near this, and squares of larger numbers could overflow.
LARGEST = 1e50
DECIMAL_MARKS = {"point": ".", "comma": ","}

_MISSING = re.compile(r"|[-–—_.*?/]+|n[/.]?[ad]\.?|nan|nat|null|none|missing|m|s/d|#n/a|<na>", re.I)
_TRACE = re.compile(r"t|tr\.?|traces?|traza|ip|<\s*0[.,]\d+", re.I)
# By far the commonest form, and one that can be read in only one way.
_PLAIN = re.compile(r" *-?[0-9]{1,30}(\.([0-9]{1,2}|[0-9]{4,}))? *")
_NUMBER = re.compile(r"([+-]?(?:\d[\d.,]*|[.,]\d+)(?:e[+-]?\d+)?)\s*(.*)", re.I | re.S)
_GROUP_SPACE = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
# 1,234 or 1.234: either a fraction or thousands.
_TWO_WAYS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
_CLOCK = re.compile(r"(\d{1,3})\s*[:h]\s*([0-5]\d)(?::([0-5]\d))?")
# Marks for estimated, accumulated or provisional values. A letter such as O may be a typo for 0.
_FLAG = re.compile(r"[*#†‡?!+]+|\(?[AEP]\)?", re.I)


class AmbiguousNumberError(SolarXLError):
    """A number such as 1,234, where nothing shows which mark is the decimal one."""


def _split(text: str) -> tuple[str, str] | None:
    """The leading number of a text, and whatever is stuck to it."""
    tidy = unicodedata.normalize("NFKC", text[:80]).strip().replace("−", "-")
    match = _NUMBER.fullmatch(_GROUP_SPACE.sub("", tidy))
    return (match[1], match[2]) if match else None


def _own_mark(digits: str) -> str | None:
    """The decimal mark that this number alone proves, if any."""
    marks = re.findall("[.,]", digits)
    if not marks or _TWO_WAYS.fullmatch(digits):
        return None
    if _THOUSANDS.fullmatch(digits):
        return "." if marks[0] == "," else ","
    return str(marks[-1])


def decimal_mark(cells: Iterable[object]) -> str | None:
    """The decimal mark that most of these cells prove, if any does."""

    def mark(text: str) -> str | None:
        if plain := _PLAIN.fullmatch(text):
            return plain[1] and "."
        return _own_mark(parts[0]) if (parts := _split(text)) else None

    marks = Counter(mark(cell) for cell in set(cells) if isinstance(cell, str))
    return None if marks["."] == marks[","] else max(".,", key=marks.__getitem__)


def _to_float(digits: str, mark: str | None) -> float | None:
    mark = _own_mark(digits) or mark
    if mark is None and "," in digits:
        raise AmbiguousNumberError(
            f"'{digits}' could mean {digits.replace(',', '')} or {digits.replace(',', '.')}."
        )
    whole, _, fraction = digits.partition(mark or ".")
    if re.search("[.,]", whole) and not _THOUSANDS.fullmatch(whole):
        return None
    try:
        value = float(re.sub("[.,]", "", whole) + ("." + fraction if fraction else ""))
    except ValueError:
        return None
    return value if abs(value) < LARGEST else None


def read_number(cell: object, mark: str | None = None) -> float | None:
    """One cell as a number: NaN if it is blank or says 'missing', None if it is anything else."""
    if isinstance(cell, str):
        if _PLAIN.fullmatch(cell):
            return float(cell)
        if _MISSING.fullmatch(cell.strip()):
            return math.nan
        parts = _split(cell)
        return _to_float(parts[0], mark) if parts and not parts[1] else None
    if cell is None:
        return math.nan
    if isinstance(cell, bool) or not isinstance(cell, float | int | np.number | Decimal):
        return None
    too_large = (isinstance(cell, int) and abs(cell) >= LARGEST) or abs(float(cell)) >= LARGEST
    return None if too_large else float(cell)


def looks_numeric(cell: object) -> bool:
    """Whether a cell holds a number, perhaps with something stuck to it."""
    if isinstance(cell, str):
        return bool(_PLAIN.fullmatch(cell) or _split(cell))
    return cell is not None and cell == cell


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def is_a_sentence(cell: object) -> bool:
    """Whether a cell starts with three words, as a footnote does and no date or value does."""
    return bool(re.match(r"\W*([^\W\d]+\W+){2}[^\W\d]", text_of(cell)))


def text_of(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else " ".join(str(cell).split())


@dataclass(frozen=True, eq=False)
class NumberColumn:
    values: Floats
    unreadable: Mask
    flagged: Mask
    traces: Mask
    clock_times: Mask
    units: frozenset[Unit]  # typed beside the numbers


def read_column(
    cells: Sequence[object], kind: str | None, mark: str | None, is_stated: bool = False
) -> NumberColumn:
    """Read a variable's cells. `mark` is the decimal mark for numbers such as 1,234. The column's
    own mark is preferred, unless the user has stated this one."""
    if isinstance(cells, NumberCells):
        none = np.zeros(len(cells), dtype=bool)
        return NumberColumn(cells.array, none, none, none, none, frozenset())
    if bool in set(map(type, cells)):  # True equals 1 as a key
        cells = [str(cell) if isinstance(cell, bool) else cell for cell in cells]
    distinct = {cell: index for index, cell in enumerate(dict.fromkeys(cells))}
    mark = mark if is_stated else decimal_mark(distinct) or mark
    units: set[Unit] = set()

    def read(cell: object) -> tuple[float, str]:
        if (value := read_number(cell, mark)) is not None:
            return value, "plain"
        if kind == "duration" and (hours := _clock_hours(cell)) is not None:
            return hours, "clock"
        if kind == "rain" and _TRACE.fullmatch(str(cell).strip()):
            return 0.0, "trace"
        parts = _split(cell) if isinstance(cell, str) else None
        if parts and (value := _to_float(parts[0], mark)) is not None:
            if _FLAG.fullmatch(parts[1]):
                return value, "flagged"
            if kind and (unit := find_unit(parts[1], kind)):
                units.add(unit)
                return value, "plain"
        return math.nan, "unreadable"

    index = np.fromiter(map(distinct.__getitem__, cells), np.int64, len(cells))
    results = [read(cell) for cell in distinct]
    values = np.array([value for value, _ in results], dtype=float)[index]
    how = np.array([how for _, how in results], dtype=str)[index]
    masks = how == "unreadable", how == "flagged", how == "trace", how == "clock"
    return NumberColumn(values, *masks, frozenset(units))


def is_hours_and_minutes(values: Floats, stated: bool = False) -> bool:
    """Whether 7.45 means 7 h 45 min here. Decimal hours would end in .60 to .99 two times in five.

    Unless the heading has `stated` so, it takes many values to show it. Whole and half hours, and
    the few minutes of a dull day, show nothing.
    """
    known = values[values >= 0]
    if known.size and np.median(known) <= 24:
        known = known[known <= 24]  # a code such as 99.9 says nothing of how hours are written
    hundredths = np.round(known % 1 * 100, 6)
    typos = 0.2 if stated else 0.01
    if not known.size or (hundredths % 1).any() or (hundredths > 59).mean() > typos:
        return False
    telling = known[(known > 2) & (hundredths % 50 != 0)]
    return stated or (len(telling) >= 30 and len(np.unique(telling)) >= 10)


def decimal_hours(values: Floats) -> Floats:
    """7.75 from 7.45, which stands for 7 h 45 min. NaN for 7.75; an impossible 99.9 stays."""
    minutes: Floats = np.round(np.fmod(values, 1) * 100)
    typos = np.where(values > 24, values, np.nan)
    return np.where(minutes > 60, typos, np.trunc(values) + minutes / 60)


def _clock_hours(cell: object) -> float | None:
    """Hours from 6:30 or 6h30, typed or stored as a time."""
    if isinstance(cell, dt.timedelta):
        return cell.total_seconds() / 3600
    if match := _CLOCK.fullmatch(str(cell).strip()):
        return int(match[1]) + int(match[2]) / 60 + int(match[3] or 0) / 3600
    return None


def same_text(cell: object) -> str:
    """What is left of a name without its case, its spacing and its Unicode form."""
    text = unicodedata.normalize("NFKC", text_of(cell)).casefold()
    return re.sub(r"[\s\u200b-\u200d\ufeff]", "", text)


def fill_down(cells: Sequence[object], heading: str = "") -> list[object]:
    """Repeat each value over the blanks below it, as a merged cell means; not the heading."""
    filled, last = [], None
    for cell in cells:
        filled.append(last if is_blank(cell) else cell)
        if not is_blank(cell) and cell != heading:
            last = cell
    return filled


def read_each(
    flat: list[Any], read: Callable[[Any], Any], blank: Any
) -> tuple[list[Any], dict[int, Exception]]:
    """Read every distinct cell once. Returns the values, and the errors by position."""
    known, errors = {}, {}
    for cell in set(flat):
        try:
            known[cell] = read(cell)
        except SolarXLError as error:
            known[cell], errors[cell] = blank, error
    faults = {i: errors[cell] for i, cell in enumerate(flat) if cell in errors} if errors else {}
    return list(map(known.__getitem__, flat)), dict(faults)
