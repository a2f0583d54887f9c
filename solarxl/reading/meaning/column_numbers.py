"""Read a column's cells as numbers, and report missing-value codes and unreadable cells."""

import numpy as np

from solarxl.errors import SolarXLError, counted
from solarxl.fixes import SetDecimalMark
from solarxl.reading.layout.tables import Table
from solarxl.reading.meaning.logger import OF_A_WHOLE_DAY, once_a_day
from solarxl.reading.meaning.records import Record
from solarxl.reading.meaning.running_total import RunningTotal, running_total
from solarxl.reading.parsing import numbers
from solarxl.science.arrays import Floats, Mask
from solarxl.science.variables import KINDS, LOGGER_CODES, MISSING_CODES, label_of
from solarxl.station import Finding, rows_text

# What the cells have, and what is done with them.
_MARKED_CELLS = {
    "unreadable_cell": ("that cannot be read as a number", "Such cells are left out."),
    "missing_code": ("with a code for a missing value", "Such cells are left out."),
    "flagged_value": ("with a flag beside the number", "The number is used without the flag."),
    "trace": ("with a trace of rain", "A trace is read as 0."),
    "impossible_value": ("with an impossible value", "Such cells are left out."),
}
_MISSING_RAIN = 999
# Indonesia's service writes this for any value that was not measured.
_UNMEASURED = 8888


def read_numbers(
    record: Record, index: int, role: str
) -> tuple[numbers.NumberColumn, Floats, list[Finding]]:
    """The cells as read; their values in the column's own unit, with NaN for a code; and notes."""
    table, site = record.table, record.site
    try:
        how = KINDS.get(role), record.mark, record.is_mark_stated
        column = table.once((index, how), lambda: numbers.read_column(table.columns[index], *how))
    except numbers.AmbiguousNumberError as error:
        cause = f"Column {table.label(index)} has an unclear number. {error} {site.advice.decimal}"
        raise SolarXLError(cause, untried=map(SetDecimalMark, numbers.DECIMAL_MARKS)) from None
    publisher = table.publisher
    codes = MISSING_CODES if not publisher or publisher.missing is None else publisher.missing
    if record.days:
        # 999.9 W m⁻² is an ordinary noon, unless it comes as often as a code does.
        is_reading = role == "radiation" and (column.values == 999.9).mean() < 0.002
        codes = (*LOGGER_CODES, *(code for code in codes if code != 999.9 or not is_reading))
    if role == "rain":
        codes += (_MISSING_RAIN, _UNMEASURED)
    coded = np.isin(column.values, codes)
    # Among others of its size, as in kJ/m², that number is a measurement.
    is_unmeasured = column.values == _UNMEASURED
    if not (column.values[~coded & ~is_unmeasured] > _UNMEASURED / 4).any():
        coded |= is_unmeasured
    raw = np.where(coded, np.nan, column.values)
    if publisher and role in publisher.recode:
        written, meant = publisher.recode[role]
        raw[raw == written] = meant
    marked = {"unreadable_cell": column.unreadable, "missing_code": coded}
    marked |= {"flagged_value": column.flagged, "trace": column.traces}
    notes = cell_notes(table, index, role, marked)
    may_be_daily = role in OF_A_WHOLE_DAY
    if record.stamps and may_be_daily and (own := once_a_day(raw, record.stamps)) is not None:
        return column, own, notes
    is_summed = record.rows_a_day(raw, role) > 1
    if record.stamps and is_summed and (total := running_total(raw, role, record.stamps.schedule)):
        notes.append(_running_total_note(total, table.label(index), role))
        return column, raw if total.amounts is None else total.amounts, notes
    return column, raw, notes


def _running_total_note(total: RunningTotal, name: str, role: str) -> Finding:
    if total.is_sure:
        message = f"Column {name} is a running total, so only its increases are added up."
        return Finding("running_total", message, "note", role)
    done = "its values are added up" if total.amounts is None else "only its increases are added up"
    message = (
        f"Column {name} may be a running total, in all or part of the record. This is not "
        f"certain, and for now {done}. Compare the result for one day with the logger's own total. "
        "If they differ, give a table with one row for each day."
    )
    return Finding("running_total", message, variable=role)


def off_schedule_amounts(record: Record, raw: Floats, name: str, role: str) -> list[Finding]:
    """An extra row's amount may be its own, or be counted again in the next row on schedule."""
    if record.days is None:
        return []
    extra = record.days.schedule.is_cut_short(record.days.of_column(raw).hours) & (raw > 0)
    rows = tuple(record.table.rows[place] for place in np.flatnonzero(extra).tolist())
    message = (
        f"Column {name} has values that are closer together in time than the logger's usual "
        f"interval, in {rows_text(rows)}. They are all added to the daily totals. Delete any row "
        f"that repeats the {label_of(role)} of another row."
    )
    return [Finding("off_schedule_rows", message, variable=role, rows=rows)] if rows else []


def cell_notes(table: Table, index: int, role: str, marked: dict[str, Mask]) -> list[Finding]:
    notes = []
    for code, which in marked.items():
        if places := np.flatnonzero(which).tolist():
            rows = tuple(table.rows[place] for place in places)
            example = str(table.columns[index][places[0]]).strip()[:30]
            kind, outcome = _MARKED_CELLS[code]
            message = (
                f"Column {table.label(index)} has {counted(len(rows), 'cell')} {kind}, such as "
                f"'{example}', in {rows_text(rows)}. {outcome}"
            )
            is_serious = code in ("unreadable_cell", "impossible_value")
            notes.append(Finding(code, message, "warning" if is_serious else "note", role, rows))
    return notes
