"""The date and time of each row, where a table has several a day, and the time it stands for."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solarxl.reading.meaning.columns import TableColumns
from solarxl.reading.meaning.row_dates import has_words, times_of
from solarxl.reading.options import Options
from solarxl.reading.parsing import clock, headings
from solarxl.reading.parsing.cells import run_starts
from solarxl.reading.parsing.date_column import DateOrderError, Times
from solarxl.reading.parsing.numbers import fill_down, is_blank, read_column, text_of
from solarxl.reading.parsing.vocabulary import TIME_ROLES
from solarxl.science.arrays import Floats, Ints, Mask
from solarxl.science.calendar import NO_DATE, ONE_DAY
from solarxl.science.sun import SECONDS_PER_DAY

LONGEST_STEP = 3  # hours
_STEADY_RUN = 6  # equal gaps in a row, which show the interval that the logger is set to
_LATE = 1.5  # times that interval; a longer gap means that rows are missing
_EARLY = 0.75  # times that interval; a shorter gap means that a row is off the schedule
_SAMPLE = 200  # rows
_MINUTE_HEADINGS = ("min", "mins", "minutes", "mn", "mm")


@dataclass(frozen=True, eq=False)
class Schedule:
    """The times of a logger's rows, in the order of the file."""

    times: Floats  # hours since 1970
    ends_intervals: bool  # so that a row stands for the time before its stamp

    @cached_property
    def order(self) -> Ints:
        """The rows from the earliest to the latest. Of rows with one time, the first counts."""
        return np.unique(self.times, return_index=True)[1]

    def with_values(self, values: Floats) -> Ints:
        """Those of them that have a value in this column."""
        return self.order[~np.isnan(values[self.order])]

    @cached_property
    def usual(self) -> Floats:
        """For each row, the interval [hours] that the logger was set to at the time."""
        gaps = self._gaps(self.order)
        gaps[np.isinf(gaps)] = gaps[1 if self.ends_intervals else -2]
        run = np.cumsum(~np.isclose(gaps, np.roll(gaps, 1), rtol=0.1))
        lengths = np.bincount(run)[run]
        means = np.bincount(run, gaps)[run] / lengths
        typical = np.median(gaps)
        is_steady = (lengths >= _STEADY_RUN) & (means < 1.1 * max(typical, LONGEST_STEP))
        usual = np.zeros(len(self.times))
        usual[self.order] = typical
        if len(steady := np.flatnonzero(is_steady)):
            # Between two steady runs, the longer interval holds until the shorter one begins.
            rows = np.arange(len(gaps))
            before = steady[np.maximum(np.searchsorted(steady, rows, "right") - 1, 0)]
            after = steady[np.minimum(np.searchsorted(steady, rows), len(steady) - 1)]
            usual[self.order] = np.maximum(means[before], means[after])
        return usual

    def hours(self, rows: Ints) -> Floats:
        """The time that each row stands for, if only these `rows` count: the gap to its
        neighbour, or one interval where rows are missing. The other rows get 0."""
        hours = np.zeros(len(self.times))
        gaps = self._gaps(rows)
        hours[rows] = np.where(gaps < _LATE * self.usual[rows], gaps, self.usual[rows])
        return hours

    def follows_a_gap(self, rows: Ints) -> Mask:
        """For each of these `rows`, whether rows are missing between it and the one before."""
        usual = self.usual[rows]
        gaps = np.diff(self.times[rows], prepend=-np.inf)
        return np.asarray(gaps >= _LATE * np.maximum(usual, np.roll(usual, 1)))

    def is_cut_short(self, hours: Floats) -> Mask:
        """The rows that share one interval of the schedule with another row."""
        return (hours > 0) & (hours < _EARLY * self.usual)

    def _gaps(self, rows: Ints) -> Floats:
        """The hours to the neighbour on the side that a row stands for."""
        if self.ends_intervals:
            return np.diff(self.times[rows], prepend=-np.inf)
        return np.diff(self.times[rows], append=np.inf)


@dataclass(frozen=True, eq=False)
class Stamps:
    times: Times  # NaT where the date or the time cannot be read
    seconds: Floats  # since midnight
    is_utc: bool
    end_their_intervals: bool  # so that midnight closes a day

    @cached_property
    def moments(self) -> Floats:
        """Seconds since 1970."""
        return self.times.dates.astype(np.int64) * SECONDS_PER_DAY + self.seconds

    @cached_property
    def schedule(self) -> Schedule:
        return Schedule(self.moments / clock.HOUR, self.end_their_intervals)


def stamps_of(source: TableColumns, options: Options) -> Stamps | None:
    """None unless the rows have times of day, and these tell the rows of a date apart."""
    if not (found := _find_clock(source)):
        return None
    key = "stamps", found, source.dating(options)
    return source.table.once(key, lambda: _stamps(source, *found, options))


def _stamps(source: TableColumns, index: int, has_date: bool, options: Options) -> Stamps | None:
    table, minute = source.table, _minute_column(source, index)
    keys = {role: [i for i in found if i != minute] for role, found in source.keys.items()}
    columns = list(table.columns)
    if has_date:
        columns[index], seconds = clock.split_stamps(columns[index])
        keys = keys | {"date": [index]}
    else:
        seconds = clock.read_clock(columns[index], may_be_numbers=True)
        keys = {role: [i for i in found if i != index] for role, found in keys.items()}
    if minute is not None and not (seconds[seconds > 0] % clock.HOUR).any():
        seconds = seconds + 60 * read_column(columns[minute], None, ".").values
    # A date is read once for each run of rows that share it.
    dating = [i for role in TIME_ROLES for i in keys.get(role, [])] or range(index)
    for key in dating:
        if any(map(is_blank, columns[key][:_SAMPLE])):  # written only on each day's first row
            columns[key] = fill_down(columns[key])
    firsts = run_starts([columns[i] for i in dating]) if dating else np.arange(len(seconds))
    once = replace(table, columns=columns).take(firsts.tolist())
    keys = {role: found for role, found in keys.items() if found}
    times = _dates_of(replace(source, table=once, keys=keys), options)
    dates = np.repeat(times.dates, np.diff(firsts, append=len(seconds)))
    known = ~np.isnat(dates) & (seconds >= 0)
    days = dates[known].astype(np.int64)
    moments = np.unique(days * 1e5 + seconds[known])
    if times.step != "daily" or len(moments) < 1.5 * max(len(np.unique(days)), 1):
        return None
    said = (str(table.headings[index]), text_of(table.columns[index][-1]), *table.preamble)
    has_hour_24 = np.max(seconds[known]) == SECONDS_PER_DAY
    ends = bool(has_hour_24 or (table.publisher and table.publisher.stamps_the_end))
    times = replace(times, dates=np.where(known, dates, NO_DATE))
    return Stamps(times, seconds, any(map(clock.says_utc, said)), ends)


def _dates_of(source: TableColumns, options: Options) -> Times:
    """A logger's days follow one another, which settles the order of day and month."""
    try:
        return times_of(source, options)[0]
    except DateOrderError as error:
        if len(source.table.rows) < 2:
            raise
        readings = [times_of(source, options.with_fix(fix))[0] for fix in error.untried]
        daily = [t for t in readings if np.mean(np.abs(np.diff(t.dates)) == ONE_DAY) > 0.7]
        if len(daily) != 1:
            raise
        return daily[0]


def _find_clock(source: TableColumns) -> tuple[int, bool] | None:
    """The column in which the time of day changes, and whether it holds the date as well."""
    table, keys = source.table, source.keys
    hours, dates = keys.get("hour", []), keys.get("date", []) + keys.get("day", [])
    spelt = [i for i in source.unused if has_words(table.columns[i][:20])]
    order = [*hours, *dates] if "hour" in source.chosen else [*dates, *hours]
    for index in (*order, *spelt):
        sample = table.columns[index][:_SAMPLE]
        is_time = index in hours or headings.bare(table.headings[index].text) == "time"
        for has_date in (False, True):
            seconds = (
                clock.split_stamps(sample)[1] if has_date else clock.read_clock(sample, is_time)
            )
            known = seconds[seconds >= 0]
            if 2 * len(known) > len(sample) and len(np.unique(known)) > 1:
                return index, has_date
    return None


def _minute_column(source: TableColumns, hour: int) -> int | None:
    """Headed minute; or, just after the hour, by a word that is elsewhere a minimum or a month."""
    following = source.table.headings[hour + 1 : hour + 2]
    is_next = any(headings.bare(heading.text) in _MINUTE_HEADINGS for heading in following)
    return next(iter(source.keys.get("minute", [])), hour + 1 if is_next else None)
