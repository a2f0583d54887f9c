"""Dates written as digits alone, such as 98152 and 010220, which look like serial numbers."""

import datetime as dt
from collections.abc import Sequence
from itertools import pairwise

from solarxl.errors import SolarXLError
from solarxl.fixes import SetDateOrder
from solarxl.reading.parsing.dates import full_year, parts_of

DATE_ORDERS = ("day-first", "month-first", "year-first")
# Where two of one order fit, the later is taken.
_SHORT_PATTERNS = (
    ("year-first", "%y%m%d"),
    ("year-first", "%y%j"),
    ("day-first", "%d%m%y"),
    ("month-first", "%m%d%y"),
)
_LETTERS = str.maketrans({"%": "", "y": "YY", "m": "MM", "d": "DD", "j": "DDD"})


class DateOrderError(SolarXLError):
    """Dates that can be read in several ways."""


def date_order_error(orders: Sequence[str], cause: str) -> DateOrderError:
    return DateOrderError(cause, untried=map(SetDateOrder, orders))


def compact_pattern(digits: Sequence[str], order: str | None) -> str | None:
    """The strptime pattern of these dates; None for serial numbers, YYYYMM and YYYYMMDD."""
    width, example = max(map(len, digits)), f"Dates such as '{digits[0]}'"
    if width == 8 and _are_often_not_dates(digits):
        if order is None:
            raise date_order_error(DATE_ORDERS[:2], f"{example} could be day-first or month-first.")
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
    in_turn = {
        name: pattern for name, pattern in fitting.items() if _are_in_sequence(digits, pattern)
    }
    fitting = in_turn or fitting
    ways = " or ".join(pattern.translate(_LETTERS) for pattern in fitting.values())
    raise date_order_error(
        list(fitting), f"{example} could be spreadsheet date numbers, or {ways}."
    )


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
    typos = sum(from_pattern(text, pattern) is None for text in tried)
    return typos <= max(0.03 * len(tried), len(tried) > 8)


def _are_in_sequence(digits: Sequence[str], pattern: str) -> bool:
    """Whether most dates are within a month of the one before."""
    dates = filter(None, (from_pattern(text, pattern) for text in digits[:100]))
    near = [abs((later - earlier).days) <= 31 for earlier, later in pairwise(dates)]
    return 2 * sum(near) > len(near)


def from_pattern(text: str, pattern: str) -> dt.date | None:
    text = text.zfill(len(dt.date(2001, 1, 1).strftime(pattern)))
    try:
        date = dt.datetime.strptime(text, pattern).date()
    except ValueError:
        return None
    if date.strftime(pattern) != text:  # as for day 366 of a common year
        return None
    return date.replace(year=full_year(date.year % 100)) if "%y" in pattern else date
