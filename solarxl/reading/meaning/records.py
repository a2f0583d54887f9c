"""Give a table's rows their dates, so that any column can then be read as a variable."""

from dataclasses import dataclass, replace

import numpy as np

from solarxl.errors import SolarXLError
from solarxl.reading.layout.tables import Table
from solarxl.reading.meaning import undated
from solarxl.reading.meaning.columns import TableColumns
from solarxl.reading.meaning.logger import LoggerDays, find_noon, local_days, once_a_day
from solarxl.reading.meaning.row_dates import NoDatesError, times_of
from solarxl.reading.meaning.running_total import running_total
from solarxl.reading.meaning.timestamps import Stamps, stamps_of
from solarxl.reading.options import Options
from solarxl.reading.parsing.cells import take
from solarxl.reading.parsing.clock import HOUR, split_stamps
from solarxl.reading.parsing.date_column import DateOrderError, Times, as_months
from solarxl.reading.parsing.dates import LAST_CLOCK_TIME, LAST_SERIAL
from solarxl.reading.parsing.numbers import DECIMAL_MARKS, decimal_mark, read_column
from solarxl.science import calendar
from solarxl.science.arrays import Floats, Ints, Mask
from solarxl.science.period import Period
from solarxl.science.units import Unit
from solarxl.science.variables import ESSENTIAL, LOGGER_CODES, MISSING_CODES
from solarxl.station import Finding, Severity, Station, rows_text
from solarxl.station.units.inference import convert

_TWELVE_HOURS = (
    "The times are all from 1:00 to 12:59, with no AM or PM, so morning and evening look the same. "
    "Write them with the 24-hour clock, like 13:30."
)
_NEAR_THE_DATE_LINE = (
    "The sun is highest near midnight by the file's clock, so each date may be wrong by one day. "
    "To fix this, add a line such as 'Longitude: -170' above the table."
)


@dataclass(frozen=True, eq=False)
class Record:
    """`source` has only the rows with a date. `site` has those dates, or a logger's days."""

    source: TableColumns
    site: Station
    mark: str | None  # the decimal mark that the user or the cells give
    is_mark_stated: bool = False
    stamps: Stamps | None = None
    days: LoggerDays | None = None

    @property
    def table(self) -> Table:
        return self.source.table

    @property
    def rows(self) -> Ints:
        """The source's number for each of the site's rows; for a logger's day, the first."""
        rows = np.array(self.table.rows, dtype=np.int64)
        if self.days is None:
            return rows
        firsts = np.zeros(len(self.site), dtype=np.int64)
        firsts[self.days.written_day[::-1]] = rows[::-1]
        firsts[self.days.day[::-1]] = rows[::-1]
        return firsts

    def by_day(self, values: Floats, role: str) -> Floats:
        return self.days.by_day(values, role) if self.days else values

    def rows_a_day(self, values: Floats, role: str) -> float:
        return self.days.rows_a_day(values, role) if self.days else 1

    def rows_in(self, period: Period) -> Mask:
        """Which of the table's rows are in a period."""
        inside = period.rows(self.site)
        return inside[self.days.day] if self.days else inside

    def in_unit(self, raw: Floats, unit: Unit, role: str) -> Floats:
        """The value of each day or month in the standard unit, whether it is possible or not."""
        if self.days:
            return self.by_day(self.days.converted(raw, unit, role), role)
        return convert(raw, unit, role, self.site)

    def with_noon(self, noon: float) -> "Record":
        """A logger's record, with its days centred on this hour of its clock."""
        if self.stamps is None:
            return self
        days = local_days(self.stamps, noon, self.site.latitude)
        return replace(self, site=replace(self.site, dates=days.dates), days=days)

    @property
    def has_light(self) -> bool:
        return not self.source.values.keys().isdisjoint(ESSENTIAL)


def dated_record(
    source: TableColumns, site: Station, options: Options
) -> tuple[Record, list[Finding]]:
    source = _with_usual_serials(source)
    stamps, times, notes = _times(source, options)
    dated = ~np.isnat(times.dates)
    dateless = np.flatnonzero(~dated).tolist()
    notes += undated.undated_rows(source, dateless, site)
    if not options.in_cells:  # where each row stands alone, and so may lack or repeat a date
        undated.refuse_unread(source, notes, len(dateless), len(dated))
        if not stamps and 3 * len(np.unique(times.dates[dated])) <= 2 * dated.sum():
            raise undated.repeats_error(source, site, times.dates)
    if dateless:
        source = replace(source, table=source.table.take(np.flatnonzero(dated).tolist()))
    if times.note:
        notes.append(Finding("dates_inferred", times.note))
    site = replace(site, step=times.step, dates=times.dates[dated], dated=times.dated)
    site = replace(site, may_repeat=options.in_cells and not times.dated)
    indexes = source.values.values() or source.unused
    sample = (cell for index in indexes for cell in source.table.columns[index][:2000])
    mark = DECIMAL_MARKS[options.decimal] if options.decimal else decimal_mark(sample)
    record = Record(source, site, mark, options.decimal is not None)
    if stamps:
        times = replace(times, dates=site.dates)
        stamps = replace(stamps, times=times, seconds=stamps.seconds[dated])
        noon = find_noon(stamps, _light(record, stamps), site.longitude)
        record = replace(record, stamps=stamps).with_noon(noon)
        notes += _repeated_times(record, stamps)
        if abs(noon - 12) > 10.5 and site.longitude is None:
            notes.append(Finding("dates_inferred", _NEAR_THE_DATE_LINE))
    return record, notes


def _with_usual_serials(source: TableColumns) -> TableColumns:
    """A date that is a plain number counts from its own workbook's day 0."""
    table = source.table
    if not table.days_late:
        return source

    def moved(cell: object) -> object:
        if isinstance(cell, float | int) and LAST_CLOCK_TIME < cell <= LAST_SERIAL:
            return cell + table.days_late
        return cell

    dating = {index for role in ("date", "day", "month") for index in source.keys.get(role, [])}
    columns = [[*map(moved, c)] if i in dating else c for i, c in enumerate(table.columns)]
    return replace(source, table=replace(table, columns=columns, days_late=0))


def _times(source: TableColumns, options: Options) -> tuple[Stamps | None, Times, list[Finding]]:
    if options.times is not None:
        return None, replace(options.times, dates=options.times.dates[list(source.table.rows)]), []
    try:
        if not options.in_cells and (stamps := stamps_of(source, options)):
            return stamps, stamps.times, []
        times, notes = times_of(source, options)
    except DateOrderError as error:
        raise error.reworded(f"{error.message} {options.advice.dates}") from None
    except NoDatesError as error:
        undated.refuse_weeks(source)
        raise NoDatesError(error.message, untried=undated.date_columns(source)) from None
    if _closes_its_day(source, times):
        times = replace(times, dates=times.dates - calendar.ONE_DAY)
        message = (
            "This logger writes each row at midnight, at the end of the day that it measured. "
            "So each row was given the date of the day before."
        )
        notes.append(Finding("dates_inferred", message, "note"))
    known = times.dates[~np.isnat(times.dates)]
    if options.step not in (None, "daily") and calendar.one_day_a_month(known):
        times = as_months(times)  # before the values are read, since they may be monthly totals
    return None, times, notes


def _closes_its_day(source: TableColumns, times: Times) -> bool:
    publisher, columns = source.table.publisher, source.keys.get("date")
    if not (publisher and publisher.stamps_the_end and columns and times.step == "daily"):
        return False
    seconds = split_stamps(source.table.columns[columns[0]])[1]
    return not seconds[~np.isnat(times.dates)].any()


def _light(record: Record, stamps: Stamps) -> Floats | None:
    """A logger's radiation, or else its sunshine, in any unit."""
    for role in (role for role in ESSENTIAL if role in record.source.values):
        cells = record.table.columns[record.source.values[role]]
        values = read_column(cells, None, record.mark or ".").values
        values = np.where(np.isin(values, MISSING_CODES + LOGGER_CODES), np.nan, values)
        # One value a day says nothing of when the sun is up.
        is_frequent = (values >= 0).sum() > 2 * len(np.unique(record.site.dates[values >= 0]))
        if is_frequent and once_a_day(values, stamps) is None:
            total = running_total(values, role, stamps.schedule)
            return total.amounts if total and total.amounts is not None else values
    return None


def _repeated_times(record: Record, stamps: Stamps) -> list[Finding]:
    """If rows have the same time, the first is used. Many such rows mean several stations."""
    moments = stamps.moments
    if (np.diff(moments) > 0).all():
        return []
    _, firsts, moment = np.unique(moments, return_index=True, return_inverse=True)
    later = np.flatnonzero(firsts[moment] != np.arange(len(moments))).tolist()
    originals, differs = firsts[moment][later].tolist(), np.zeros(len(later), dtype=bool)
    for index in record.source.values.values() or record.source.unused:
        cells = record.table.columns[index]
        pairs = zip(take(cells, later), take(cells, originals), strict=True)
        differs |= np.array([one != other for one, other in pairs], dtype=bool)
    if len(later) > 0.1 * len(moments) and differs.mean() > 0.2:
        if ((stamps.seconds >= HOUR) & (stamps.seconds < 13 * HOUR)).all():
            raise SolarXLError(_TWELVE_HOURS)
        raise undated.repeats_error(record.source, record.site, moments)
    rows = tuple(record.table.rows[index] for index in later)
    message = (
        f"{undated.left_out(len(rows))} because an earlier row has the same date and time. "
        f"See {rows_text(rows)}."
    )
    # An hour comes twice when summer time ends.
    severity: Severity = "warning" if len(rows) > 0.001 * len(moments) else "note"
    return [Finding("duplicate_date", message, severity, rows=rows)] if rows else []
