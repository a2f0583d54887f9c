"""A `day` argument, in cells or in Python: days of the year, dates, and months."""

import datetime as dt
from contextlib import suppress
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np

from solarxl.errors import ImpossibleDataError, SolarXLError
from solarxl.reading.parsing import dates
from solarxl.reading.parsing.date_column import Times, as_months, read_times
from solarxl.reading.parsing.error_values import refuse_error
from solarxl.reading.parsing.numbers import read_each, read_number
from solarxl.science import calendar
from solarxl.science.arrays import Dates, Ints, Mask

_UNIX_ORDINAL = dt.date(1970, 1, 1).toordinal()
_SERIAL_OFFSET = int(calendar.SERIAL_EPOCH.astype(np.int64))
_NEW_YEAR = int(calendar.UNDATED_NEW_YEAR.astype(np.int64))
_MEAN_DAYS = calendar.MEAN_DAYS.tolist()


class Kind(IntEnum):
    BLANK = 0
    NUMBER = 1  # a day of no particular year, given as a bare number
    DAY = 2  # the same, by name: 17 Jan
    DATE = 3
    MONTH = 4  # of a year
    MONTH_NAME = 5


def read_day(cell: object) -> tuple[Kind, dt.date]:
    """One cell's kind and date. A day or month of no year is dated as calendar.py says."""
    if isinstance(cell, dt.date) and cell == cell:
        return Kind.DATE, cell
    if type(cell) is float and 367 <= cell <= dates.LAST_SERIAL:  # as Calc passes every date
        return Kind.DATE, dt.date.fromordinal(_UNIX_ORDINAL + _SERIAL_OFFSET + int(cell))
    refuse_error(cell, "day")
    value = read_number(cell, ".")
    if value != value:
        return Kind.BLANK, dt.date(2000, 1, 1)
    if value is not None and 1 <= value < 367:
        return Kind.NUMBER, dt.date.fromordinal(_UNIX_ORDINAL + _NEW_YEAR + int(value) - 1)
    parts = dates.parts_of(cell if value is None else value)
    if parts is None and value is not None:
        raise ImpossibleDataError(f"The day {value:g} is not a day of the year (1-366) or a date.")
    if parts and parts.unordered:
        with suppress(SolarXLError):
            if date := read_times([cell]).dates[0].item():
                return Kind.DATE, date
        raise SolarXLError(f"The day '{cell}' is unclear. Enter it as a date, such as 2020-01-31.")
    if parts is None or parts.year < 0:
        raise SolarXLError(f"The day '{cell}' is not a date, a month or a day of the year.")
    as_day, as_month = (Kind.DATE, Kind.MONTH) if parts.year else (Kind.DAY, Kind.MONTH_NAME)
    year = parts.year or (2000 if parts.day else 2001)
    try:
        return as_day if parts.day else as_month, dt.date(year, parts.month, parts.day or 1)
    except ValueError:
        raise SolarXLError(f"The day '{cell}' is not in the calendar.") from None


def day_number(kind: Kind, date: dt.date) -> int:
    """The day of the year, or a month's mean day."""
    if kind >= Kind.MONTH:
        return int(_MEAN_DAYS[date.month - 1])
    return date.toordinal() - dt.date(date.year, 1, 1).toordinal() + 1


@dataclass(frozen=True, eq=False)
class Days:
    """A range of days. A cell that failed is BLANK, with its error in `faults`."""

    kinds: Ints
    dates: Dates
    faults: dict[int, Exception]

    @property
    def is_month(self) -> Mask:
        return self.kinds >= Kind.MONTH

    @property
    def numbers(self) -> Ints:
        days = calendar.day_of_year(self.dates)
        months = self.is_month
        days[months] = calendar.MEAN_DAYS[calendar.month_of(self.dates[months]) - 1]
        return days

    def times(self) -> Times:
        """The days as the dates of a record, NaT for a blank."""
        given = self.kinds != Kind.BLANK
        kinds, numbers = set(self.kinds[given].tolist()), set(self.numbers[given].tolist())
        are_months = bool(self.is_month.any())
        if are_months and min(kinds) < Kind.MONTH:
            raise SolarXLError("The day argument has both days and months. Use only one kind.")
        if kinds == {Kind.NUMBER} and len(numbers) >= 3 and numbers <= set(_MEAN_DAYS):
            are_months = True  # as MEAN_DAY gives them
        dates = np.where(given, self.dates, calendar.NO_DATE)
        times = Times(dates, "daily", dated=kinds <= {Kind.DATE, Kind.MONTH})
        return as_months(times) if are_months else times


def read_days(cells: list[Any]) -> Days:
    """Read a range, in which the cells together may mean months, or be plainly a mistake."""
    faults: dict[int, Exception] = {}
    types, kinds = set(map(type, cells)), np.full(len(cells), Kind.DATE.value)
    if types <= {dt.datetime, dt.date}:
        days = np.fromiter(map(dt.date.toordinal, cells), np.int64, len(cells)) - _UNIX_ORDINAL
    elif types == {float} and np.min(cells) >= 367 and np.max(cells) <= dates.LAST_SERIAL:
        days = np.array(cells, np.int64) + _SERIAL_OFFSET
    else:
        column = _as_a_column(cells) if str in types else cells
        read, faults = read_each(column, _packed, _packed(None))
        ordinals, kinds = np.divmod(np.array(read, dtype=np.int64), 8)
        days = ordinals - _UNIX_ORDINAL
    found = days.astype("M8[D]")
    _refuse_months_and_years(kinds, days)
    is_date = kinds == Kind.DATE
    if calendar.stand_for_months(found[is_date]):
        kinds[is_date], found[is_date] = Kind.MONTH, calendar.month_start(found[is_date])
    return Days(kinds, found, faults)


def _packed(cell: object) -> int:
    """A cell's date and kind as one number, since numpy takes a list of those quickly."""
    kind, date = read_day(cell)
    return date.toordinal() * 8 + kind


def _as_a_column(cells: list[Any]) -> list[Any]:
    """Rewrite text such as 01/02/2020 as ISO dates, using the whole column to find the order."""
    try:
        times = read_times(cells)
    except SolarXLError:
        return cells  # each cell is then read alone, and fails alone
    if not times.dated:
        return cells
    spelt = times.dates.astype("M8[D]" if times.step == "daily" else "M8[M]").astype(str)
    settled = zip(cells, spelt.tolist(), np.isnat(times.dates), strict=True)
    return [cell if unread or not isinstance(cell, str) else text for cell, text, unread in settled]


def _refuse_months_and_years(kinds: Ints, days: Ints) -> None:
    given = kinds != Kind.BLANK
    are_numbers = given.sum() >= 3 and (kinds[given] == Kind.NUMBER).all()
    if are_numbers and days[given].max() < _NEW_YEAR + 12:
        raise SolarXLError(
            "The day argument has month numbers, which would be read as days of January. "
            "Use MEAN_DAY(month) or the names of the months."
        )
    serials = days[given] - _SERIAL_OFFSET
    if len(serials) >= 2 and serials.min() >= 1900 and serials.max() <= 2100:
        raise SolarXLError(
            "The day argument has only years. Give dates, or months such as 2020-01."
        )
