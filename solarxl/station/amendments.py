"""Changes that a user can ask for: leave out a period of radiation, or move values by days."""

from dataclasses import replace

import numpy as np

from solarxl.errors import SolarXLError, counted
from solarxl.fixes import Shift
from solarxl.science.calendar import ONE_DAY
from solarxl.science.period import Period
from solarxl.science.variables import label_of, labels_of
from solarxl.station import Finding, Station


def last_day(station: Station, date: np.datetime64) -> np.datetime64:
    """The last of the days that a row of this date stands for."""
    if station.step == "daily":
        return date
    return np.datetime64((date.astype("M8[M]") + np.timedelta64(1, "M")).astype("M8[D]") - ONE_DAY)


def _unchanged(station: Station, cause: str) -> Station:
    message = f"{cause} The record runs from {station.period}."
    return replace(station, notes=(*station.notes, Finding("nothing_to_amend", message)))


def excluded(station: Station, period: Period) -> Station:
    """The record without that period's radiation."""
    if not station.dated:
        raise SolarXLError("The record has no years, so a period cannot be left out.")
    radiation = station.values.get("radiation", np.full(len(station), np.nan))
    rows = period.rows(station) & ~np.isnan(radiation)
    if not rows.any():
        return _unchanged(station, f"There is no radiation to leave out {period}.")
    which = f"{counted(int(rows.sum()), 'value')} of radiation {period}"
    message, numbers = f"You asked to leave out {which}.", station.rows(rows, "radiation")
    note = Finding("excluded", message, "note", "radiation", numbers, short=f"We left out {which}.")
    values = {**station.values, "radiation": np.where(rows, np.nan, radiation)}
    return replace(station, values=values, notes=(*station.notes, note))


def shifted(station: Station, shift: Shift) -> Station:
    """A moved value replaces the one on its new date, and leaves a blank unless another comes."""
    name, label = shift.variable, label_of(shift.variable)
    if station.step != "daily" or not station.dated:
        raise SolarXLError("A shift moves values by days, so it needs daily rows with their dates.")
    if name not in station.values:
        present = labels_of(station.variables)
        raise SolarXLError(f"There is no {label} to shift. The data have {present}.")
    leaving = shift.period.rows(station)
    if not leaving.any():
        return _unchanged(station, f"There is no {label} to shift {shift.period}.")
    # Rows that give different values for one date stay out of use after the move too.
    old = np.where(leaving & station.repeats[1], np.nan, station.values[name])
    dates, first = np.unique(station.dates[leaving], return_index=True)
    origins = np.flatnonzero(leaving)[first]
    wanted = station.dates - shift.days * ONE_DAY
    place = np.minimum(np.searchsorted(dates, wanted), len(dates) - 1)
    arrives = (dates[place] == wanted) & ~np.isnan(old[origins[place]])
    new = np.where(arrives, old[origins[place]], np.where(leaving, np.nan, old))

    moved = len(np.unique(place[arrives]))
    which = f"{counted(moved, 'value')} of {label} {shift.way}, for the dates {shift.period}"
    lost = int((~np.isnan(old[origins])).sum()) - moved
    loss = f" This leaves out {counted(lost, 'value')} whose new date has no row." if lost else ""
    message, short = f"You asked to move {which}.{loss}", f"We moved {which}.{loss}"
    note = Finding("shifted", message, "note", name, short=short)
    source_rows = dict(station.source_rows)
    if (numbers := source_rows.get(name, source_rows.get("date"))) is not None:
        source_rows[name] = np.where(arrives, numbers[origins[place]], numbers)
    values = {**station.values, name: new}
    return replace(station, values=values, source_rows=source_rows, notes=(*station.notes, note))
