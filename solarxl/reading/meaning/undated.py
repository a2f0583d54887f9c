"""Deal with rows that have no date or repeat one: footers, second tables and typing errors.
Columns of dates or station codes whose headings are not known are suggested as fixes."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import chain

import numpy as np

from solarxl.errors import SolarXLError, counted
from solarxl.fixes import Fix, KeepRows, SetDateOrder, together
from solarxl.reading.layout import preamble
from solarxl.reading.layout.tables import Table
from solarxl.reading.meaning.columns import TableColumns
from solarxl.reading.meaning.row_dates import full_dates, whole_numbers
from solarxl.reading.parsing import headings, numbers
from solarxl.reading.parsing.cells import distinct, run_starts, take
from solarxl.reading.parsing.date_column import DATE_ORDERS
from solarxl.reading.parsing.headings import words
from solarxl.reading.parsing.numbers import looks_numeric, text_of
from solarxl.reading.parsing.vocabulary import CODE_WORDS, SUMMARY_WORDS
from solarxl.science.arrays import Dates, Floats
from solarxl.science.units import find_unit
from solarxl.science.variables import KINDS, VARIABLES, label_of
from solarxl.station import Finding, Station, rows_text
from solarxl.station.units.inference import unit_text

_SAMPLE, _SAMPLE_OF_DATES, _MOST_COLUMNS = 20_000, 60, 80
# The least and the most that each part of a date or time can be, in the order of writing.
_RANGES = {
    "year": (1800, 2100),
    "month": (1, 12),
    "day": (1, 31),
    "day_of_year": (1, 366),
    "hour": (0, 2400),
    "minute": (0, 59),
}

_SHORTEST = {"day": 20, "day_of_year": 60}


def left_out(count: int, noun: str = "row") -> str:
    return f"{counted(count, noun)} {'was' if count == 1 else 'were'} left out"


def undated_rows(source: TableColumns, indexes: list[int], site: Station) -> list[Finding]:
    """Tell footers and repeated headings from data whose date cannot be read."""
    table = source.table
    skipped, data = [], []
    for index in indexes:
        texts = [text_of(column[index]) for column in table.columns]
        if not all(looks_numeric(texts[i]) for i in source.values.values() or source.unused):
            _refuse_another_table(source, index, texts, site)
        words = {word for text in texts if text[:1].isalpha() for word in headings.words(text)}
        # A row that could not be split is all in its first cell.
        values = [*(texts[i] for i in source.values.values()), *texts[0].split()[2:3]]
        is_a_footnote = numbers.is_a_sentence(texts[0]) and len(texts) > 2 and not any(texts[2:])
        if any(map(looks_numeric, values)) and not words & SUMMARY_WORDS and not is_a_footnote:
            data.append(table.rows[index])
        elif not table.is_unfolded or words & SUMMARY_WORDS:  # else a blank for 30 February
            skipped.append(table.rows[index])
    notes = []
    if data:
        lost = left_out(len(data), "value" if table.is_unfolded else "row")
        message = f"{lost} because the date cannot be read. See {rows_text(data)}."
        notes.append(Finding("unreadable_date", message, rows=tuple(data)))
    if skipped:
        message = f"Headings, totals or notes were skipped in {rows_text(skipped)}."
        notes.append(Finding("not_data", message, "note", rows=tuple(skipped)))
    return notes


def refuse_unread(source: TableColumns, notes: Sequence[Finding], undated: int, total: int) -> None:
    """Refuse a table that has no dates, or in which most rows of values have none."""
    unread = [row for note in notes if note.code == "unreadable_date" for row in note.rows]
    if undated == total or 2 * len(unread) > total:
        where = f" in {rows_text(unread)}" if unread else ""
        raise SolarXLError(
            f"The dates{where} cannot be read. Write them like 2020-01-31 or Jan.",
            untried=[*date_columns(source), *map(SetDateOrder, DATE_ORDERS)],
        )


def _refuse_another_table(
    source: TableColumns, index: int, texts: Sequence[str], site: Station
) -> None:
    """A repeated heading is harmless only if it changes nothing."""
    table, change = source.table, ""
    for role, column in source.values.items():
        meaning = headings.meaning_of(texts[column]) if len(texts[column]) > 2 else None
        if table.publisher or role not in KINDS or table.is_unfolded:
            continue
        first, heading = table.meanings[column], table.headings[column]
        unit = meaning.unit if meaning else find_unit(texts[column], KINDS[role])
        before = find_unit(heading.unit, KINDS[role]) or (first and first.unit)
        is_new_text = texts[column] != heading.text and not looks_numeric(texts[column])
        if meaning and meaning.role in VARIABLES.keys() - {role}:
            change = "its columns in another order"
        elif unit and unit != before and is_new_text:
            change = f"{label_of(role)} in {unit_text(unit)}"
    line = ["\t".join(texts)]
    name, first_name = preamble.station_name(line), preamble.station_name(table.preamble)
    if first_name and name not in (None, first_name):
        change = f"the station {name}"
    if preamble.latitudes(line) - preamble.latitudes(table.preamble) - {site.latitude}:
        change = "another latitude"
    if change:
        raise SolarXLError(
            f"Row {table.rows[index]} starts another table, with {change}. "
            "Give each table its own sheet or file."
        )


def refuse_weeks(source: TableColumns) -> None:
    for index in source.keys.get("week", []):
        raise SolarXLError(
            f"Column {source.table.label(index)} shows that each row is a week or a third of a "
            "month, but solarxl needs days or months. Give monthly means, with one row for each "
            "month."
        )


def repeats_error(source: TableColumns, site: Station, times: Dates | Floats) -> SolarXLError:
    refuse_weeks(source)
    _, firsts, time = np.unique(times, return_index=True, return_inverse=True)
    again = int(np.argmax((firsts[time] != np.arange(len(times))) & ~np.isnan(times)))
    first, later = (source.table.rows[index] for index in (firsts[time[again]], again))
    return SolarXLError(
        f"Many dates are repeated. For example, row {later} has the same date as row {first}. If a "
        "second table starts there, move it to its own file. If a column shows how such rows "
        'differ, give it the heading "station", "year" or "hour", and write times like 13:30. '
        "Each station needs its own latitude and its own report.",
        untried=[*date_columns(source), *_rows_to_keep(source, site.latitude)],
    )


# Columns that hold dates or station codes, when their headings are not known.


def date_columns(source: TableColumns) -> list[Fix]:
    """Name a column of dates, or the parts of a date that have no known heading."""
    table = source.table
    others = set(range(len(table.columns) - 1)) - set(chain(*source.keys.values()))
    free = sorted(others) if table.is_unfolded else source.unused
    samples = {index: table.columns[index][:_SAMPLE] for index in free[:_MOST_COLUMNS]}
    dates = [table.use_column(i, "date") for i, cells in samples.items() if _holds_dates(cells)]
    counters = {index: _counting(cells) for index, cells in samples.items()}
    parts = _parts({i: counts for i, counts in counters.items() if len(counts)}, set(source.keys))
    by_parts = together(table.use_column(index, role) for role, index in parts.items())
    return [*dates, by_parts] if parts else [*dates]


def _holds_dates(cells: Sequence[object]) -> bool:
    """Whether the cells run on by days or by months, in some order of their parts."""
    if len(distinct(cells)) < min(len(cells) / 2, 7):
        return False
    cells = take(cells, run_starts([cells])[:_SAMPLE_OF_DATES].tolist())  # a logger repeats them
    for order in (None, *DATE_ORDERS):
        with suppress(SolarXLError):
            if times := full_dates(cells, order):
                steps = np.abs(np.diff(times.dates[~np.isnat(times.dates)]).astype(np.int64))
                if steps.any() and np.isin(steps, (0, 1, 28, 29, 30, 31)).mean() > 0.8:
                    return True
    return False


def _counting(cells: Sequence[object]) -> Floats:
    """The column's numbers if they are whole, and stay or move by one steady step; else none."""
    values = numbers.read_column(cells, None, ".").values
    if np.nansum(values[values >= 0] % 1):
        return values[:0]
    values = np.where(np.isnan(values), whole_numbers(cells), values)
    known = values[values >= 0]
    if len(known) <= max(0.8 * len(cells), 2):
        return known[:0]
    steps = np.diff(known)[np.diff(known) != 0]
    sizes, times = np.unique(steps, return_counts=True)
    if not steps.size:
        return known
    is_steady = times.max() >= 0.6 * len(steps)
    is_no_chance = abs(sizes[times.argmax()]) == 1 or times.max() > 3
    return known if is_steady and is_no_chance else known[:0]


def _parts(counts: dict[int, Floats], known: set[str]) -> dict[str, int]:
    """Which column is which part of the date. Of two that could be, the coarser changes less."""
    found: dict[str, int] = {}
    for role, (least, most) in _RANGES.items():
        have = known | found.keys()
        is_needed = {
            "month": not have & {"date", "day_of_year"},
            "day": "month" in have and "date" not in have,
            "day_of_year": not have & {"date", "month"},
            "hour": bool(have & {"date", "day", "day_of_year"}),
            "minute": "hour" in have,
        }.get(role, "date" not in have)
        fitting = [
            index
            for index, values in counts.items()
            if index not in found.values() and np.mean((values < least) | (values > most)) < 0.01
            if role == "year" or np.ptp(values) > 0
            if not _starts_again_early(values, _SHORTEST.get(role, 0))
        ]
        if role not in have and is_needed and fitting:
            found[role] = min(fitting, key=lambda index: np.count_nonzero(np.diff(counts[index])))
    return found


def _starts_again_early(values: Floats, shortest: int) -> bool:
    """Whether a count never gets as far as a month's or a year's days do, as with weeks."""
    return bool(values.max() < shortest and (np.diff(values) < 0).any())


def _rows_to_keep(source: TableColumns, latitude: float) -> list[Fix]:
    """Keep the rows of one value of a column that identifies a station or an element."""
    table = source.table
    places = [index for role in ("latitude", "longitude") for index in source.keys.get(role, [])]
    others = range(len(table.columns) - 1) if table.is_unfolded else source.unused
    times = {i for role in (*_RANGES, "date") for i in source.keys.get(role, [])}
    for index in (i for i in (*places, *others) if i not in times):
        cells = [cell for cell in distinct(table.columns[index]) if not numbers.is_blank(cell)]
        if not 1 < len(cells) <= len(table.rows) / 3:
            continue
        if index not in places and not _identifies(table, index, cells):
            continue
        if index in source.keys.get("latitude", []):
            cells.sort(key=lambda cell: abs((numbers.read_number(cell, ".") or 0) - latitude))
        if index in places or _tells_apart(source, index, cells[0]):
            heading, shown = table.heading_or_number(index), table.names([index])
            return [KeepRows(heading, text_of(cell), shown) for cell in cells]
    return []


def _identifies(table: Table, index: int, cells: Sequence[object]) -> bool:
    """Names do. Numbers could be the weather or the time, unless the heading calls them codes."""
    if table.meanings[index]:
        return False
    is_code = not CODE_WORDS.isdisjoint(words(str(table.headings[index])))
    return is_code or all(text_of(cell)[:1].isalpha() for cell in cells)


def _tells_apart(source: TableColumns, index: int, value: object) -> bool:
    """Whether the rows with this value are one block, or come at a steady interval."""
    rows = np.flatnonzero([cell == value for cell in source.table.columns[index]])
    _, times = np.unique(np.diff(rows), return_counts=True)
    return len(rows) > 1 and bool(times.max() >= 0.8 * times.sum())
