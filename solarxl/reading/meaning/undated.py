"""Deal with rows that have no date or repeat one: footers, second tables and typing errors."""

from collections.abc import Sequence

import numpy as np

from solarxl.errors import SolarXLError, counted
from solarxl.fixes import SetDateOrder
from solarxl.reading.layout import preamble
from solarxl.reading.meaning.columns import TableColumns
from solarxl.reading.meaning.key_columns import date_columns, rows_to_keep
from solarxl.reading.parsing import headings
from solarxl.reading.parsing.compact_dates import DATE_ORDERS
from solarxl.reading.parsing.numbers import is_a_sentence, looks_numeric, text_of
from solarxl.reading.parsing.vocabulary import SUMMARY_WORDS
from solarxl.science.arrays import Dates, Floats
from solarxl.science.units import find_unit
from solarxl.science.variables import KINDS, VARIABLES, label_of
from solarxl.station.findings import Finding, rows_text
from solarxl.station.station import Station
from solarxl.station.units.inference import unit_text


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
        is_a_footnote = is_a_sentence(texts[0]) and len(texts) > 2 and not any(texts[2:])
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
        untried=[*date_columns(source), *rows_to_keep(source, site.latitude)],
    )
