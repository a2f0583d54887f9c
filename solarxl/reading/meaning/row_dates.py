"""Find the date of each row, from a date column or from year, month and day columns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from solarxl.errors import SolarXLError
from solarxl.fixes import together
from solarxl.reading.layout.tables import Table
from solarxl.reading.meaning.columns import TableColumns
from solarxl.reading.options import Options
from solarxl.reading.parsing import date_column, dates
from solarxl.reading.parsing.date_column import DateOrderError, Times
from solarxl.reading.parsing.headings import bare
from solarxl.reading.parsing.numbers import fill_down, is_blank, read_number, text_of
from solarxl.reading.parsing.vocabulary import ROMAN_MONTHS, TIME_ROLES, VAGUE_DATES
from solarxl.science import calendar
from solarxl.science.arrays import Ints, Mask
from solarxl.station import Finding, rows_text

_UNREADABLE = -1
_PARTS = ("year", "month", "day", "day_of_year")


class NoDatesError(SolarXLError):
    """A table in which no column was found to say when each row is."""


def times_of(source: TableColumns, options: Options) -> tuple[Times, list[Finding]]:
    key = "times", source.dating(options)
    times, notes = source.table.once(key, lambda: _chosen_times(source, options))
    if notes or TIME_ROLES & {*source.chosen}:
        return times, list(notes)
    return times, list(_parts_that_disagree(source, times))


def _parts_that_disagree(source: TableColumns, times: Times) -> Iterator[Finding]:
    """A column of months or of days of the year, beside the ones that the dates came from."""
    table, known = source.table, ~np.isnat(times.dates)
    if times.step != "daily" or len(TIME_ROLES & source.keys.keys()) < 2:
        return
    # Some count the days as if no year were a leap year.
    parts = ("month", calendar.month_of, 0), ("day_of_year", calendar.day_of_year, 1)
    for role, part_of, margin in parts:
        for index in source.keys.get(role, [])[:1]:
            given = whole_numbers(table.columns[index])
            differs = known & (given > 0) & (np.abs(given - part_of(times.dates)) > margin)
            if rows := tuple(table.rows[row] for row in np.flatnonzero(differs).tolist()):
                message = (
                    f"Column {table.label(index)} does not agree with the date in "
                    f"{rows_text(rows)}. That column is not used."
                )
                yield Finding("dates_disagree", message, rows=rows)


def _chosen_times(source: TableColumns, options: Options) -> tuple[Times, list[Finding]]:
    """Use a date column; or year, month and day columns; or any column that holds dates."""
    table, roles, order = source.table, source.keys, options.dates
    parts = _from_parts(table, roles, order) if "year" in roles and "date" in roles else None
    if "date" not in source.chosen and parts and not set(_PARTS).isdisjoint(source.chosen):
        return parts, []
    try:
        column, times = _from_date_column(source, options)
    except DateOrderError:
        if parts is None or not _has_each_date_once(parts):
            raise
        return parts, []
    if times and times.dated and parts and "date" not in source.chosen:
        return _reconciled(source, column, times, parts)
    if times is None or not times.dated:
        times = parts or _from_parts(table, roles, order) or times
    return times or _from_any_column(source, options), []


def _from_date_column(source: TableColumns, options: Options) -> tuple[int, Times | None]:
    table = source.table
    named = {i: full_dates(table.columns[i], options.dates) for i in source.keys.get("date", [])}
    found = {i: times for i, times in named.items() if times}
    if len({times.dates.astype("M8[D]").tobytes() for times in found.values()}) > 1:
        raise SolarXLError(
            f"The columns {table.names(list(found))} have different dates. "
            + options.advice.column.format(variable="date"),
            untried=[table.use_column(index, "date") for index in found],
        )
    return next(iter(found.items()), (0, None))


def _has_each_date_once(times: Times) -> bool:
    known = times.dates[~np.isnat(times.dates)]
    return len(np.unique(known)) > 0.9 * len(known)


def _reconciled(
    source: TableColumns, column: int, times: Times, parts: Times
) -> tuple[Times, list[Finding]]:
    """Choose between a date column and year, month and day columns. Warn if they disagree."""
    table = source.table
    are_days = times.step == parts.step == "daily"
    one, other = (t.dates if are_days else calendar.month_start(t.dates) for t in (times, parts))
    differs: Mask = (one != other) & ~np.isnat(one) & ~np.isnat(other)
    is_vague = bare(table.headings[column].text) in VAGUE_DATES
    is_coarser = parts.step == "daily" and times.step != "daily"
    takes_parts = (is_coarser or (is_vague and bool(differs.any()))) and _has_each_date_once(parts)
    if not differs.any():
        return parts if takes_parts else times, []
    indexes = {role: source.keys[role][0] for role in _PARTS if role in source.keys}
    names = [table.names([column]), table.names(list(indexes.values()))]
    rows = tuple(table.rows[index] for index in np.flatnonzero(differs).tolist())
    message = (
        f"The date in {names[0]} does not agree with {names[1]} in {rows_text(rows)}. "
        f"The dates are taken from {names[takes_parts]}."
    )
    by_parts = together(table.use_column(i, role) for role, i in indexes.items())
    untried = (table.use_column(column, "date"), by_parts)[:: -1 if takes_parts else 1]
    finding = Finding("dates_disagree", message, rows=rows, untried=untried)
    return parts if takes_parts else times, [finding]


def _from_any_column(source: TableColumns, options: Options) -> Times:
    table, roles = source.table, source.keys
    taken = {index for indexes in roles.values() for index in indexes}
    for index, column in enumerate(table.columns):
        spelt = has_words(column[:50])
        if index not in taken and spelt and (times := full_dates(column, options.dates)):
            are_months = times.step == "climatology" and "year" in roles
            with_years = are_months and _from_parts(table, {**roles, "month": [index]}, None)
            return with_years or times
    if len(table.rows) == 12 and not roles.keys() & TIME_ROLES:
        note = "The twelve rows have no dates, so they are taken as January to December."
        return Times(calendar.UNDATED_MONTHS, "climatology", False, note)
    advice = options.advice.column.format(variable="date")
    for index in [i for role in ("date", "month", "day") for i in roles.get(role, [])][:1]:
        example = next((text_of(c) for c in table.columns[index] if not is_blank(c)), "")
        raise NoDatesError(
            f"Column {table.label(index)} contains '{example[:30]}', which is not a complete date "
            "or a month. Write it like 2020-01-31 or Jan. The dates may also be in another "
            f"column. {advice}"
        )
    raise NoDatesError(
        f"No column gives the day or month of each row. The headings are {table.names()}. {advice}"
    )


def has_words(cells: Sequence[object]) -> bool:
    """Whether any cell holds something other than a number."""
    return any(not is_blank(cell) and read_number(cell, ".") is None for cell in cells)


def full_dates(cells: Sequence[object], order: str | None) -> Times | None:
    """The column as dates or months, unless most of it is something else."""
    times = date_column.read_times(cells, order)
    read = ~np.isnat(times.dates)
    if 2 * read.sum() <= sum(not is_blank(cell) for cell in cells):
        return None
    # The serial numbers 1900 to 2100 are days of 1905, but a column of them is years.
    return None if (calendar.year_of(times.dates[read]) == 1905).all() else times


def whole_numbers(cells: Sequence[object]) -> Ints:
    """Numbers, with month names as 1 to 12."""

    def read(cell: object) -> int:
        number = dates.month_number(cell) or read_number(cell, ".")
        return int(number) if number and 0 < number < 10_000 and number % 1 == 0 else _UNREADABLE

    known = {cell: read(cell) for cell in set(cells)}
    return np.array([known[cell] for cell in cells], dtype=np.int64)


def _month_numbers(cells: Sequence[object]) -> Ints:
    """In a column of months, initials and Roman numerals are months too."""
    texts = [text_of(cell).upper() for cell in cells]
    if "".join(texts) == "JFMAMJJASOND" * (len(texts) // 12):
        return np.arange(len(texts), dtype=np.int64) % 12 + 1
    roman = {numeral: number for number, numeral in enumerate(ROMAN_MONTHS, 1)}
    return whole_numbers([roman.get(text, cell) for cell, text in zip(cells, texts, strict=True)])


def _from_parts(table: Table, roles: Mapping[str, list[int]], order: str | None) -> Times | None:
    cells = {role: table.columns[indexes[0]] for role, indexes in roles.items()}
    for role in ("day", "month"):
        # A column headed Month or Day may hold whole dates.
        if role in cells and (times := full_dates(cells[role], order)) and times.dated:
            return times

    def filled(role: str) -> list[object]:
        return fill_down(cells[role], table.headings[roles[role][0]].text)

    years = whole_numbers(filled("year")) if "year" in cells else None
    if years is not None:
        years = np.array([dates.full_year(y) if y > 0 else y for y in years.tolist()], np.int64)
        years[(years < 1700) | (years > 2200)] = _UNREADABLE
    # Beside a Date that holds the day of the month, Day may be that of the week.
    numbered = {r: whole_numbers(cells[r]) for r in ("day", "day_of_year", "date") if r in cells}
    readable = ((r, days) for r, days in numbered.items() if 2 * (days > 0).sum() > len(days))
    day_role, days = next(readable, (None, None))
    if "month" in cells:
        months = _month_numbers(cells["month"] if days is None else filled("month"))
    elif day_role == "date" and days is not None and days.max() <= 12:
        months, days = days, None
    elif days is not None and (day_role == "day_of_year" or 31 < np.quantile(days, 0.9) <= 366):
        note = "Day 1 is taken to be 1 January. If that is wrong, give dates instead of numbers."
        return replace(
            date_column.days_of_year(days, years), note=note * (day_role != "day_of_year")
        )
    else:
        return None
    if not (months > 0).any():
        return None
    dated = years is not None
    year = np.zeros_like(months) if years is None else years
    monthly = date_column.to_dates(year, months, np.zeros_like(months))
    read = monthly[~np.isnat(monthly)]
    # Beside one row a month, a day is only the month's mean day.
    if days is None or len(np.unique(read)) == len(read) > 1:
        return Times(monthly, "monthly" if dated else "climatology", dated)
    if day_role == "day_of_year" or np.median(days) > 31:
        return date_column.days_of_year(days, years)
    return Times(date_column.to_dates(year, np.where(days > 0, months, 0), days), "daily", dated)
