"""Dates in their usual spellings, one cell at a time and as a whole column."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solarxl.errors import SolarXLError
from solarxl.science import calendar
from solarxl.science.arrays import Dates, Ints, Mask
from solarxl.stations.headings import plain
from solarxl.stations.numbers import read_number
from solarxl.stations.vocabulary import MONTHS

DATE_ORDERS = ("day-first", "month-first", "year-first")
LAST_SERIAL = 110_000  # the year 2201

_DIGITS = re.compile(r"[0-9]{5,}(\.[0-9]+)?")
_ISO = re.compile("(1[7-9][0-9]{2}|2[01][0-9]{2})-([0-9]{2})-([0-9]{2})")
# What pasting leaves around a word: colour codes, HTML, Markdown, padding; and a full stop.
_DRESSING = re.compile(r"\x1b\[[\d;]*m|<[^>]*>|&\w+;|[*_.\x00]")
_TIME = re.compile(r"[t ,]+\d{1,2}:\d\d.*")
_SKIPPED = re.compile(r"de|of|st|nd|rd|th|er|m|[年月日년월일]|(mon|tue|wed|thu|fri|sat|sun)[a-z]*")
_NO_DATE = np.datetime64("NaT", "D")


class Parts(NamedTuple):
    """A date's parts, 0 where it has none. With `unordered`, they are simply as written."""

    year: int
    month: int
    day: int
    unordered: bool = False


@dataclass(frozen=True, eq=False)
class Times:
    """A column's dates, NaT where a cell is none. Unless `dated`, their years are placeholders."""

    dates: Dates
    step: str
    dated: bool
    note: str = ""


def month_number(cell: object) -> int | None:
    """1 to 12 for a month's name in any of the four languages."""
    return (
        MONTHS.get(_DRESSING.sub("", plain(cell[:60])).strip().lower())
        if isinstance(cell, str)
        else None
    )


def full_year(year: int) -> int:
    """A two-digit year is the latest such year that is not in the future."""
    if year >= 100:
        return year
    return 2000 + year if 2000 + year <= dt.date.today().year else 1900 + year


def _parts_of_number(number: float) -> Parts | None:
    """A serial number, YYYYMM, YYYYDDD, YYYYMMDD, or the last with an hour after it."""
    if not 366 < number < 1e14:
        return None
    whole = int(number)
    digits = str(whole)
    if whole <= LAST_SERIAL:
        return parts_of(dt.date(1899, 12, 30) + dt.timedelta(whole))
    if not 1700 <= int(digits[:4]) <= 2200:
        return None
    if len(digits) == 7:
        date = dt.date(int(digits[:4]), 1, 1) + dt.timedelta(int(digits[4:]) - 1)
        return parts_of(date) if date.year == int(digits[:4]) else None
    year, month, day = int(digits[:4]), int(digits[4:6]), int(digits[6:8] or 0)
    return Parts(year, month, day) if month and (day or len(digits) == 6) else None


def parts_of(cell: object) -> Parts | None:
    """Read one cell as a date, a month of a year, or a month's name."""
    if isinstance(cell, dt.date):
        return Parts(cell.year, cell.month, cell.day) if cell == cell else None
    if isinstance(cell, np.datetime64):
        return parts_of(str(cell))
    if not isinstance(cell, str):
        return _parts_of_number(read_number(cell) or 0)
    text = cell.strip()[:60]
    if _DIGITS.fullmatch(text):
        return _parts_of_number(float(text))
    if iso := _ISO.fullmatch(text):  # the usual, quickly
        return _day(*map(int, iso.groups()))
    tokens = re.findall(r"[0-9]+|[^\W\d_]+", _TIME.sub("", plain(text).lower()))
    tokens = [token for token in tokens if not _SKIPPED.fullmatch(token)]
    numbers = [token for token in tokens if token.isascii() and token.isdigit()]
    names = [MONTHS.get(token) for token in tokens if token not in numbers]
    if any(len(number) not in (1, 2, 4) for number in numbers):
        return None
    years = [int(number) for number in numbers if len(number) == 4]
    small = [int(number) for number in numbers if len(number) < 4]
    if years and not 1700 <= years[0] <= 2200:
        return None
    match names, years, small:
        case [int(month)], [], []:
            return Parts(0, month, 0)
        case [int(month)], [year], []:
            return Parts(year, month, 0)
        case [int(month)], [year], [day]:
            return _day(year, month, day)
        case [int(month)], [], [day, year]:
            return _day(full_year(year), month, day)
        case [int(month)], [], [day] if tokens[0] in numbers:
            return _day(0, month, day)
        case [int(month)], [], [day_or_year]:
            return Parts(-1, month, day_or_year)
        case [], [year], [month] if month:
            return Parts(year, month, 0)
        case [], [year], [month, day] if len(numbers[0]) == 4:
            return _day(year, month, day)
        case [], _, [_, _, *_] if len(numbers) == 3 and len(numbers[1]) < 4:
            return Parts(int(numbers[0]), int(numbers[1]), int(numbers[2]), unordered=True)
    return None


def _day(year: int, month: int, day: int) -> Parts | None:
    return Parts(year, month, day) if month and day else None


def to_dates(year: Ints, month: Ints, day: Ints) -> Dates:
    """Dates from parts, in which year 0 and day 0 stand for none."""
    placeholder = np.where(day > 0, 2000, 2001)
    return calendar.from_parts(np.where(year == 0, placeholder, year), month, np.maximum(day, 1))


def read_times(cells: Sequence[object], order: str | None = None) -> Times:
    """Read a column of dates or months, settling their order from the column as a whole."""
    known = {cell: parts_of(cell) or Parts(0, 0, 0) for cell in dict.fromkeys(cells)}
    year, month, day, unordered = np.array([known[c] for c in cells], np.int64).reshape(-1, 4).T
    note = ""
    if (either := year == -1).any():
        # 'Jan-05' is a month of 2005 if the month changes from row to row, and otherwise a day.
        are_years = np.mean(np.diff(month[either], prepend=0) != 0) > 0.5
        year[either] = [full_year(n) if are_years else 0 for n in day[either]]
        day[either] *= not are_years
    if (written := unordered == 1).any():
        example = cells[int(written.argmax())]
        triples = np.column_stack([year, month, day])[written]
        (year[written], month[written], day[written]), note = _put_in_order(triples, order, example)
        _refuse_swapped(year, month, day, written)
    dates = to_dates(year, month, day)
    read = ~np.isnat(dates)
    has_day, has_year = (part[read].astype(bool).sum() * 2 > read.sum() for part in (day, year))
    dates[((day > 0) != has_day) | ((year > 0) != has_year)] = _NO_DATE
    step = "daily" if has_day else "monthly" if has_year else "climatology"
    return as_months_if_so(Times(dates, step, bool(has_year), note))


def as_months_if_so(times: Times) -> Times:
    """Dates that are all the first, or all the last, of their months mean those months."""
    if times.step != "daily" or not calendar.stand_for_months(times.dates[~np.isnat(times.dates)]):
        return times
    if times.dated:
        return Times(calendar.month_start(times.dates), "monthly", True, times.note)
    months = calendar.UNDATED_MONTHS[calendar.month_of(times.dates) - 1]
    return Times(np.where(np.isnat(times.dates), _NO_DATE, months), "climatology", False)


def _put_in_order(triples: Ints, order: str | None, example: object) -> tuple[Ints, str]:
    """Rows of year, month and day, from three numbers as written; and a note if that was a
    choice."""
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
        return readings[regular[0]][0], f"Dates are read {regular[0]}: only so do they run on."
    if mixed:
        raise SolarXLError("some dates are day-first and others month-first. Write them one way.")
    raise SolarXLError(
        f"dates such as '{example}' may be {' or '.join(possible)}. "
        f"Say which, as in --dates {possible[0]}."
    )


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
            "the dates are partly text and partly dates with day and month swapped, as a "
            "spreadsheet leaves them when it opens another country's file. Use the original file."
        )


def days_of_year(days: Ints, years: Ints | None = None) -> Times:
    """Dates from days of the year; NaT for a day that the year does not have."""
    ones = np.ones_like(days)
    new_year = calendar.from_parts(2000 * ones if years is None else years, ones, ones)
    dates = new_year + (days - 1)
    inside = (days >= 1) & (dates.astype("M8[Y]") == new_year.astype("M8[Y]"))
    return Times(np.where(inside, dates, _NO_DATE), "daily", years is not None)
