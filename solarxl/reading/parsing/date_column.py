"""Read a whole column of dates. The column can show whether 01/02 is January or February, and
whether 98152 is a date or a serial number."""

import datetime as dt
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from solarxl.errors import SolarXLError
from solarxl.fixes import SetDateOrder
from solarxl.reading.parsing.dates import EITHER, Parts, full_year, parts_of
from solarxl.reading.parsing.numbers import text_of
from solarxl.science import calendar
from solarxl.science.arrays import Dates, Ints, Mask

_DECIMAL_MONTH = re.compile(r"\d{4}\.(0[1-9]|1[012]?)")
_NAMED = re.compile(r"(\d\d?)[-/ .]+([^\W\d]{3,})[-/ .]*(\d\d)?")
DATE_ORDERS = ("day-first", "month-first", "year-first")
# Where two of one order fit, the later is taken.
_SHORT_PATTERNS = (
    ("year-first", "%y%m%d"),
    ("year-first", "%y%j"),
    ("day-first", "%d%m%y"),
    ("month-first", "%m%d%y"),
)
_LETTERS = str.maketrans({"%": "", "y": "YY", "m": "MM", "d": "DD", "j": "DDD"})


@dataclass(frozen=True, eq=False)
class Times:
    """A column's dates, with NaT for other cells. Unless `dated`, the years are placeholders."""

    dates: Dates
    step: str
    dated: bool
    note: str = ""


def to_dates(year: Ints, month: Ints, day: Ints) -> Dates:
    """Dates from parts, in which year 0 and day 0 stand for none."""
    placeholder = np.where(day > 0, 2000, 2001)
    return calendar.from_parts(np.where(year == 0, placeholder, year), month, np.maximum(day, 1))


def _spelt_out(cells: Sequence[object], order: str | None) -> Sequence[object]:
    """Rewrite the forms that a single cell would be misread in, such as 19001 and 18-Jan."""
    if not any(isinstance(cell, str | int | float) for cell in cells[:20]):
        return cells
    texts = [text_of(cell) for cell in cells]
    sample = [text for text in texts[:2000] if text]
    if sum(text.isdigit() and 4 <= len(text) <= 8 for text in sample) > 0.9 * len(sample):
        pattern = _compact_pattern([text for text in sample if text.isdigit()], order)
        return [_from_pattern(text, pattern) for text in texts] if pattern else cells
    if all(map(_DECIMAL_MONTH.fullmatch, sample)) and any(text[5] == "0" for text in sample):
        return [text.ljust(7, "0") for text in texts]  # as a number, 2001.10 loses its 0
    named = [match for text in sample if (match := _NAMED.fullmatch(text))]
    if len(named) <= 0.9 * len(sample):
        return cells
    if order == "year-first" or (not order and _year_leads(named)):
        return [_NAMED.sub(_year_last, text) for text in texts]
    return cells


def _year_last(date: re.Match[str]) -> str:
    return f"{date[3] or ''} {date[2]} {full_year(int(date[1]))}"


def _year_leads(named: Sequence[re.Match[str]]) -> bool:
    """Whether the first number of dates such as 18-Jan or 18-Jan-01 changes as slowly as a year."""
    first, month, last = (sum(a[part] != b[part] for a, b in pairwise(named)) for part in (1, 2, 3))
    return (first > 0 or last > month) and 6 * first < max(month, last)


def read_times(cells: Sequence[object], order: str | None = None) -> Times:
    """Read a column of dates or months, using the whole column to find their order."""
    cells = _spelt_out(cells, order)
    known = {cell: parts_of(cell) or Parts(0, 0, 0) for cell in dict.fromkeys(cells)}
    year, month, day, unordered = np.array([known[c] for c in cells], np.int64).reshape(-1, 4).T
    note = ""
    if (either := year == EITHER).any():
        # 'Jan-05' is a month of 2005 if the month changes from row to row, and otherwise a day.
        are_years = np.mean(np.diff(month[either], prepend=0) != 0) > 0.5
        year[either] = [full_year(n) if are_years else 0 for n in day[either]]
        day[either] *= not are_years
    if (written := unordered == 1).any():
        # 01/01 would be a poor example, because it is the same date in both orders.
        example = cells[int(np.argmax(written * (1 + (year != month))))]
        triples = np.column_stack([year, month, day])[written]
        (year[written], month[written], day[written]), note = _put_in_order(triples, order, example)
        _refuse_swapped(year, month, day, written)
    dates = to_dates(year, month, day)
    read = ~np.isnat(dates)
    has_day = 2 * np.count_nonzero(day[read]) > read.sum()
    has_year = 2 * np.count_nonzero(year[read]) > read.sum()
    dates[((day > 0) != has_day) | ((year > 0) != has_year)] = calendar.NO_DATE
    step = "daily" if has_day else "monthly" if has_year else "climatology"
    times = Times(dates, step, bool(has_year), note)
    are_months = has_day and calendar.stand_for_months(dates[~np.isnat(dates)])
    return as_months(times) if are_months else times


def as_months(times: Times) -> Times:
    if times.dated:
        return Times(calendar.month_start(times.dates), "monthly", True, times.note)
    months = calendar.UNDATED_MONTHS[calendar.month_of(times.dates) - 1]
    return Times(np.where(np.isnat(times.dates), calendar.NO_DATE, months), "climatology", False)


def _put_in_order(triples: Ints, order: str | None, example: object) -> tuple[Ints, str]:
    """Year, month and day from three numbers as written, and a note if that was a choice."""
    readings = {}
    for name, columns in zip(DATE_ORDERS, ([2, 1, 0], [2, 0, 1], [0, 1, 2]), strict=True):
        year, month, day = triples[:, columns].T
        parts = np.array([[full_year(n) for n in year.tolist()], np.where(day, month, 0), day])
        readings[name] = parts, to_dates(*parts)
    if order:
        return readings[order][0], ""
    valid = {name: ~np.isnat(dates) for name, (_, dates) in readings.items()}
    best = max(valid, key=lambda name: valid[name].sum())
    possible = [name for name in valid if valid[name].sum() == valid[best].sum()]
    # A few dates that only another order explains are typos; many are a column in two orders.
    mixed = any((valid[name] & ~valid[best]).mean() > 0.02 for name in DATE_ORDERS[:2])
    if not mixed and all(np.array_equal(readings[n][0], readings[best][0]) for n in possible):
        return readings[best][0], ""
    regular = [name for name in possible if _is_regular(readings[name][1][valid[name]])]
    if not mixed and len(regular) == 1:
        note = f"The dates are read {regular[0]}, because that puts them in regular order."
        return readings[regular[0]][0], note
    if mixed:
        raise SolarXLError(
            "Some dates have the day first and others have the month first. "
            "Write them all in the same way."
        )
    raise DateOrderError(f"Dates such as '{example}' could be {' or '.join(possible)}.", possible)


def _is_regular(dates: Dates) -> bool:
    """Whether the dates follow each other day by day or month by month, with few breaks."""
    steps = np.abs(np.diff(dates).astype(np.int64))
    shares = ((steps == 1).sum(), ((steps >= 28) & (steps <= 31)).sum())
    return len(steps) > 0 and bool(max(shares) >= 0.97 * len(steps))


def _refuse_swapped(year: Ints, month: Ints, day: Ints, written: Mask) -> None:
    """Catch a spreadsheet that took 01/02 the wrong way round and left 13/02 as text."""
    converted = ~written & (day > 0)
    if not converted.any() or (day[converted] > 12).any():
        return
    swapped = to_dates(year, np.where(converted, day, month), np.where(converted, month, day))
    as_is = to_dates(year, month, day)
    if (np.diff(swapped).astype(int) == 1).sum() > (np.diff(as_is).astype(int) == 1).sum():
        raise SolarXLError(
            "Some of the dates are text, and the others have the day and the month swapped. This "
            "happens when a spreadsheet opens a file from another country. Use the original file, "
            "or type the dates again like 2020-01-31."
        )


def days_of_year(days: Ints, years: Ints | None) -> Times:
    """Dates from days of the year; NaT for a day that the year does not have."""
    ones = np.ones_like(days)
    new_year = calendar.from_parts(2000 * ones if years is None else years, ones, ones)
    dates = new_year + (days - 1) * calendar.ONE_DAY
    inside = (days >= 1) & (dates.astype("M8[Y]") == new_year.astype("M8[Y]"))
    return Times(np.where(inside, dates, calendar.NO_DATE), "daily", years is not None)


class DateOrderError(SolarXLError):
    """Dates that can be read in several ways."""

    def __init__(self, message: str, orders: Iterable[str] = ()) -> None:
        super().__init__(message, untried=map(SetDateOrder, orders))


# Dates written as digits alone, such as 98152 and 010220, which look like serial numbers.


def _compact_pattern(digits: Sequence[str], order: str | None) -> str | None:
    """The strptime pattern of these dates; None for serial numbers, YYYYMM and YYYYMMDD."""
    width, example = max(map(len, digits)), f"Dates such as '{digits[0]}'"
    if width == 8 and _are_often_not_dates(digits):
        if order is None:
            raise DateOrderError(f"{example} could be day-first or month-first.", DATE_ORDERS[:2])
        return "%m%d%Y" if order == "month-first" else "%d%m%Y"
    if all(1700 <= int(text) <= 2200 for text in digits) and len(digits) < 200:
        return None  # years
    fitting = {name: pattern for name, pattern in _SHORT_PATTERNS if _fits(digits, pattern)}
    if order == "year-first":
        return fitting.get(order)
    if not fitting or not _is_not_serial(digits, may_be_ordinal="%y%j" in fitting.values()):
        return None
    if order in fitting:
        return fitting[order]
    in_turn = {name: each for name, each in fitting.items() if _are_in_sequence(digits, each)}
    fitting = in_turn or fitting
    ways = " or ".join(pattern.translate(_LETTERS) for pattern in fitting.values())
    raise DateOrderError(f"{example} could be spreadsheet date numbers, or {ways}.", fitting)


def _is_not_serial(digits: Sequence[str], may_be_ordinal: bool) -> bool:
    """Whether there is evidence against serial numbers or YYYYMM, which are the default."""
    numbers, today = [int(text) for text in digits], dt.date.today()
    if any(text[0] == "0" for text in digits):
        return True
    if max(numbers) > 99_999:
        return _are_often_not_dates(digits)
    if min(numbers) > (today - dt.date(1899, 12, 30)).days:
        return True
    if not may_be_ordinal or not all(1 <= number % 1000 <= 366 for number in numbers):
        return False
    starts_or_crosses_a_year = numbers[0] % 1000 == 1 or len({n // 1000 for n in numbers}) > 1
    # As serial numbers, the days of this century would lie before 1975.
    is_of_this_century = max(numbers) // 1000 <= today.year % 100
    return starts_or_crosses_a_year or is_of_this_century


def _are_often_not_dates(digits: Sequence[str]) -> bool:
    """Whether many are neither YYYYMM nor YYYYMMDD."""
    dates = [parts for parts in map(parts_of, digits) if parts]
    return sum(parts.month <= 12 and parts.day <= 31 for parts in dates) < 0.8 * len(digits)


def _fits(digits: Sequence[str], pattern: str) -> bool:
    """Whether all are dates in this pattern, but for a few typos."""
    tried = digits[:: 1 + len(digits) // 200]
    typos = sum(_from_pattern(text, pattern) is None for text in tried)
    return typos <= max(0.03 * len(tried), len(tried) > 8)


def _are_in_sequence(digits: Sequence[str], pattern: str) -> bool:
    """Whether most dates are within a month of the one before."""
    dates = filter(None, (_from_pattern(text, pattern) for text in digits[:100]))
    near = [abs((later - earlier).days) <= 31 for earlier, later in pairwise(dates)]
    return 2 * sum(near) > len(near)


def _from_pattern(text: str, pattern: str) -> dt.date | None:
    text = text.zfill(len(dt.date(2001, 1, 1).strftime(pattern)))
    try:
        date = dt.datetime.strptime(text, pattern).date()
    except ValueError:
        return None
    if date.strftime(pattern) != text:  # as for day 366 of a common year
        return None
    return date.replace(year=full_year(date.year % 100)) if "%y" in pattern else date
