"""Times of day, alone or after a date."""

import datetime as dt
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from solarxl.reading.parsing.cells import NumberCells
from solarxl.reading.parsing.dates import LAST_SERIAL
from solarxl.reading.parsing.numbers import is_blank, read_column, text_of
from solarxl.science.arrays import Floats
from solarxl.science.sun import SECONDS_PER_DAY

HOUR = 3600  # seconds
_ZONE = r"\s*(?:z|(?:utc|gmt)?\s?[+-]\d\d?(?::?\d\d)?)?(?:\s*[a-z]{3,4})?"
_CLOCK = re.compile(
    r"(\d{1,2})\s?(?:[:h時时]\s?(\d\d)分?(?::(\d\d)(?:[.,]\d+)?)?|[h時时]|(?=[ap]))"
    # Of an interval, the start serves.
    rf"\s*(?:([ap])(?:\.?\s?m\.?)?)?{_ZONE}(?:/.*| ?- ?\d\d?:\d\d)?",
    re.I,
)
_TIME_FIRST = re.compile(r"(\d\d?:\d\d(?::\d\d)?(?: ?[AaPp][Mm])?)[ ,]+(\d.{5,})")
_HOURS_AND_MINUTES = re.compile(rf"(\d\d)(\d\d)(\d\d)?(){_ZONE}", re.I)
# Where a date ends: after eight digits, or else before the first hours and minutes.
_DATE_END = re.compile(r"(?<=^\d{8})[:T_ ](?=\d{4})|[T_ ,]*(?=\d{1,2}(?:[:h]\d\d(?!\d)|[時时]))")
_ALIKE = re.compile(
    r"(?P<date>[\d./-]{8,10})[T ](?P<hour>\d\d):(?P<minute>\d\d)(:(?P<second>\d\d))?[\d.:+Z-]*"
)
_UTC = re.compile(r"\b(utc|gmt)\b(?!\s?[+-]0?[1-9])|\dz$|\+00:?00$", re.I)
# Seconds since 1970 lie below YYYYMMDDHH of 1900.
_FIRST_EPOCH, _FIRST_HOUR = 1e8, 1.9e9
_FIRST_MILLISECONDS = 3e11  # since 1970, which lie above YYYYMMDDHHMM
_FIRST_SERIAL, _EPOCH_SERIAL = 10_000, 25569


def says_utc(text: str) -> bool:
    return bool(_UTC.search(text.replace("_", " ")))


def seconds_of(cell: object) -> float:
    """Seconds since midnight of a time such as 13:30, 1:30 PM or 1330 UTC; NaN for any other."""
    if isinstance(cell, dt.timedelta):
        return cell.total_seconds()
    # A spreadsheet keeps a bare time on a day of 1899 or 1900.
    if isinstance(cell, dt.time) or (isinstance(cell, dt.datetime) and cell.year <= 1900):
        return HOUR * cell.hour + 60 * cell.minute + cell.second + round(cell.microsecond / 1e6)
    text = text_of(cell)
    if not (match := _CLOCK.fullmatch(text) or _HOURS_AND_MINUTES.fullmatch(text)):
        return np.nan
    hour, minute, second = (int(part or 0) for part in match.groups()[:3])
    if match[4]:
        hour = hour % 12 + 12 * (match[4].lower() == "p")
    seconds = HOUR * hour + 60 * minute + second
    return seconds if minute < 60 and seconds <= SECONDS_PER_DAY else np.nan


def read_clock(cells: Sequence[object], may_be_numbers: bool) -> Floats:
    """Seconds since midnight for a column of times, or of numbers that stand for them."""
    if not isinstance(cells, NumberCells):
        known = {cell: seconds_of(cell) for cell in set(cells)}
        spelt = [cell for cell in known if not is_blank(cell) and not text_of(cell).isdigit()]
        if any(not np.isnan(known[cell]) for cell in spelt):
            known |= {zero: 0 for zero in (0, "0") if zero in known}
            return np.array(list(map(known.__getitem__, cells)), dtype=float)
    if not may_be_numbers:
        return np.full(len(cells), np.nan)
    numbers = read_column(cells, None, ".").values
    top = np.quantile(numbers[numbers >= 0], 0.99) if (numbers >= 0).any() else 0
    if top > 24:  # 1330
        hours = np.where(numbers % 100 < 60, numbers // 100 + numbers % 100 / 60, np.nan)
    else:  # hours, or the part of a day that a spreadsheet stores
        hours = numbers if top > 1 else 24 * numbers
    return np.where((hours >= 0) & (hours <= 24), np.round(HOUR * hours), np.nan)


def split_stamps(cells: Sequence[object]) -> tuple[Sequence[object], Floats]:
    """Each cell's date, still to be read, and its seconds since midnight."""
    sample = [cell for cell in cells[:50] if not is_blank(cell)]
    numbers = sum(bool(re.fullmatch(r"\d+(\.\d+)?", text_of(cell))) for cell in sample)
    if 2 * numbers > len(sample):
        return _split_numbers(read_column(cells, None, ".").values)
    if alike := _split_alike(cells):
        return alike
    gap = next((gap for gap in " T" if _always_divides(gap, sample)), None)
    dates, times = [], []
    # Keeping one copy of each date and time saves memory, and each time is then read just once.
    one_date: dict[object, object] = {}
    one_time: dict[object, object] = {}
    for cell in cells:
        date, _, time = cell.partition(gap) if gap and type(cell) is str else _split(cell)
        dates.append(one_date.setdefault(date, date))
        times.append(one_time.setdefault(time, time))
    seconds = {time: seconds_of(time) if time else 0 for time in one_time}
    return dates, np.array(list(map(seconds.__getitem__, times)), dtype=float)


def _split_alike(cells: Sequence[Any]) -> tuple[Sequence[object], Floats] | None:
    """Split a long column in one go, if every stamp has its digits in the same places."""
    first = cells[0] if len(cells) > 1000 else None
    if not (isinstance(first, str) and (layout := _ALIKE.fullmatch(first))):
        return None
    try:
        text = "\n".join(cells).encode("ascii") + b"\n"
        table = np.frombuffer(text, np.uint8).reshape(len(cells), len(first) + 1)
    except (TypeError, ValueError):  # a blank, a foreign letter, or another length
        return None
    is_digit = (table[0] >= ord("0")) & (table[0] <= ord("9"))
    digits = table - np.uint8(ord("0"))
    if (table[:, ~is_digit] != table[0, ~is_digit]).any() or (digits[:, is_digit] > 9).any():
        return None
    seconds = np.zeros(len(cells))
    for part, unit in (("hour", HOUR), ("minute", 60), ("second", 1)):
        if layout[part]:
            tens, ones = digits[:, slice(*layout.span(part))].T
            seconds += unit * (10.0 * tens + ones)
    width = layout.end("date")
    days = np.ascontiguousarray(table[:, :width]).view(f"S{width}").ravel()
    starts = np.flatnonzero(np.append(True, days[1:] != days[:-1]))
    dates = np.array([cells[start][:width] for start in starts.tolist()], dtype=object)
    return np.repeat(dates, np.diff(starts, append=len(cells))).tolist(), seconds


def _split(cell: object) -> tuple[object, str, object]:
    if isinstance(cell, dt.datetime):
        cell += dt.timedelta(seconds=0.5)  # a spreadsheet's midnight may fall just short
        return cell.date(), "", cell.time().replace(microsecond=0)
    if isinstance(cell, str) and (backwards := _TIME_FIRST.fullmatch(cell.strip())):
        return backwards[2], "", backwards[1]
    if isinstance(cell, str) and (end := _DATE_END.search(cell := cell.strip())):
        return cell[: end.start()], end[0], cell[end.end() :]
    return cell, "", ""


def _always_divides(gap: str, sample: Sequence[object]) -> bool:
    """Whether the date ends at the first `gap`, which is far quicker to find."""
    stamps = [cell for cell in sample if isinstance(cell, str) and _split(cell)[2]]
    return bool(stamps) and all(cell.partition(gap) == _split(cell) for cell in stamps)


def _split_numbers(numbers: Floats) -> tuple[Sequence[object], Floats]:
    """Serial numbers, seconds since 1970, or YYYYMMDD with HH, HHMM or HHMMSS after it."""
    middle = float(np.nanmedian(numbers))
    if _FIRST_MILLISECONDS < middle < 1000 * _FIRST_HOUR:
        return _split_numbers(numbers / 1000)
    if middle < _FIRST_SERIAL:  # a year and its month, or no date at all
        return NumberCells(numbers), np.zeros(len(numbers))
    if middle <= LAST_SERIAL or _FIRST_EPOCH < middle < _FIRST_HOUR:
        serials = numbers if middle <= LAST_SERIAL else _EPOCH_SERIAL + numbers / SECONDS_PER_DAY
        days, seconds = np.divmod(np.round(serials * SECONDS_PER_DAY), SECONDS_PER_DAY)
        return NumberCells(days), seconds
    digits = max(len(str(int(middle))) - 8, 0)
    days, time = np.divmod(numbers, 10**digits)
    time *= 10.0 ** (6 - digits)
    return NumberCells(days), HOUR * (time // 10_000) + 60 * (time // 100 % 100) + time % 100
