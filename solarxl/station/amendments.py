"""What a user can ask to have changed in a record: radiation left out, and values moved."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from solarxl.errors import Flags, SolarXLError, counted, listed
from solarxl.science.arrays import Mask
from solarxl.science.calendar import ONE_DAY, month_start
from solarxl.shell import offer
from solarxl.station.findings import Finding
from solarxl.station.station import Station

FIRST_DAY, LAST_DAY = np.datetime64("0001-01-01"), np.datetime64("9999-12-31")


@dataclass(frozen=True)
class Period:
    """From one day to another, both included."""

    first: np.datetime64 = FIRST_DAY
    last: np.datetime64 = LAST_DAY

    @classmethod
    def between(cls, first: str, last: str) -> "Period":
        return cls(np.datetime64(first), np.datetime64(last))

    def rows(self, station: Station) -> Mask:
        """A month counts if any of its days does."""
        first = self.first if station.step == "daily" else month_start(np.array([self.first]))[0]
        return np.asarray((station.dates >= first) & (station.dates <= self.last))

    @property
    def ends(self) -> tuple[str, str]:
        """As years if it is whole years, and otherwise as ISO dates."""
        first, last = str(self.first), str(self.last)
        is_years = first.endswith("-01-01") and last.endswith("-12-31")
        return (first[:4], last[:4]) if is_years else (first, last)

    @property
    def argument(self) -> str:
        return ":".join(self.ends)

    def __str__(self) -> str:
        first, last = self.ends
        if self.first == FIRST_DAY:
            return "throughout" if self.last == LAST_DAY else f"up to {last}"
        if self.last == LAST_DAY:
            return f"from {first} on"
        return f"in {first}" if first == last else f"from {first} to {last}"


@dataclass(frozen=True)
class Shift:
    """Values that are dated within the period move by so many days."""

    variable: str
    days: int
    period: Period = Period()

    @property
    def way(self) -> str:
        return f"{counted(abs(self.days), 'day')} {'later' if self.days > 0 else 'earlier'}"

    @property
    def flags(self) -> Flags:
        within = "" if self.period == Period() else f",{self.period.argument}"
        return "--shift", f"{self.variable}={self.days}{within}"


def exclusion(period: Period) -> Flags:
    return "--exclude", period.argument


def last_day(station: Station, date: np.datetime64) -> np.datetime64:
    """The last of the days that a row of this date stands for."""
    if station.step == "daily":
        return date
    return np.datetime64((date.astype("M8[M]") + np.timedelta64(1, "M")).astype("M8[D]") - ONE_DAY)


def amended(station: Station, shifts: Iterable[Shift], periods: Iterable[Period]) -> Station:
    for shift in shifts:
        station = shifted(station, shift)
    for period in periods:
        station = excluded(station, period)
    return station


def excluded(station: Station, period: Period) -> Station:
    """Without that period's radiation."""
    if not station.dated:
        raise SolarXLError("the record has no years, so no period can be left out with --exclude.")
    radiation = station.values.get("radiation", np.full(len(station), np.nan))
    rows = period.rows(station) & ~np.isnan(radiation)
    if not rows.any():
        message = f"There is no radiation to exclude {period}. The record is {station.period}."
        return replace(station, notes=(*station.notes, Finding("nothing_to_amend", message)))
    message = f"Left out {counted(int(rows.sum()), 'value')} of radiation {period}, as asked."
    note = Finding("excluded", message, "note", "radiation", station.rows(rows, "radiation"))
    values = {**station.values, "radiation": np.where(rows, np.nan, radiation)}
    return replace(station, values=values, notes=(*station.notes, note))


def shifted(station: Station, shift: Shift) -> Station:
    """A moved value replaces the one on its new date, and leaves a blank unless another comes."""
    name = shift.variable
    if station.step != "daily" or not station.dated:
        raise SolarXLError("--shift moves values by days, so it needs daily rows with their dates.")
    if name not in station.values:
        raise SolarXLError(
            f"there is no {name} to shift. The data have {listed(station.variables)}."
        )
    leaving = shift.period.rows(station)
    if not leaving.any():
        message = f"There is no {name} to shift {shift.period}. The record is {station.period}."
        return replace(station, notes=(*station.notes, Finding("nothing_to_amend", message)))
    # Rows that give different values for one date stay out of use after the move too.
    old = np.where(leaving & station.repeats[1], np.nan, station.values[name])
    dates, first = np.unique(station.dates[leaving], return_index=True)
    origins = np.flatnonzero(leaving)[first]
    wanted = station.dates - shift.days * ONE_DAY
    place = np.minimum(np.searchsorted(dates, wanted), len(dates) - 1)
    arrives = (dates[place] == wanted) & ~np.isnan(old[origins[place]])
    new = np.where(arrives, old[origins[place]], np.where(leaving, np.nan, old))

    moved = len(np.unique(place[arrives]))
    message = f"Moved {counted(moved, 'value')} of {name} {shift.way}, {shift.period}, as asked."
    if lost := int((~np.isnan(old[origins])).sum()) - moved:
        message += f" Left out {lost:,} more, for a date that has no row."
    source_rows = dict(station.source_rows)
    if (numbers := source_rows.get(name, source_rows.get("date"))) is not None:
        source_rows[name] = np.where(arrives, numbers[origins[place]], numbers)
    notes = (*station.notes, Finding("shifted", message, "note", name))
    values = {**station.values, name: new}
    return replace(station, values=values, source_rows=source_rows, notes=notes)


def offering(
    finding: Finding, station: Station, more: str, mends: Iterable[Flags], by_hand: str
) -> Finding:
    """The finding with `more` said, and its mends. Cells take no flags and only a short text, so
    there it says what to do by hand."""
    if not station.advice.takes_flags:
        return replace(finding, message=f"{finding.message} {by_hand}")
    lists = [list(mend) for mend in mends]
    return replace(finding, message=f"{finding.message} {more}{offer(lists)}", mends=lists)
