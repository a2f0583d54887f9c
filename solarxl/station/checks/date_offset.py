"""Periods in which a variable is entered a day late, or a day early.

A cloudy day shows in radiation, sunshine and weather at once. So each of them should agree best
with the others on its own date.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from solarxl.errors import listed
from solarxl.fixes import Shift, together
from solarxl.science import lags
from solarxl.science.arrays import Dates, Floats
from solarxl.science.calendar import ONE_DAY
from solarxl.science.period import Period
from solarxl.science.sun import ratio
from solarxl.science.terms import REFERENCE
from solarxl.science.variables import label_of, labels_of
from solarxl.station import Finding, Station
from solarxl.station.checks.fix_results import offering

Days = Mapping[str, Floats]  # each variable, with a place for every day
_AS_GOOD = 4  # the gain that may be given up for a rounder first or last day
_ALSO_OUT = 0.15  # of the offset's gain, at which another variable is out with it
_LONGEST_RECORD = 300 * 365  # days; only a mistyped year makes a longer one


@dataclass(frozen=True)
class Sign:
    """A sign of a bright day, which would change if the `moved` variables were a day out."""

    moved: tuple[str, ...]
    brightness: Callable[[Days], Floats]
    also_needs: tuple[str, ...] = ()

    def anomalies(self, days: Days, late: int = 0) -> Floats:
        moved = {name: lags.later(days[name], late) for name in self.moved}
        return lags.anomalies(self.brightness({**days, **moved}))


def _temperature_range(days: Days) -> Floats:
    return days["tmax"] - days["tmin"]


# The surest first. Tmin alone is not tested: a clear day is often followed by a cold night.
_SIGNS = (
    Sign(("radiation",), lambda days: ratio(days["radiation"], days["h0"])),
    Sign(("sunshine",), lambda days: ratio(days["sunshine"], days["daylength"])),
    Sign(("cloud",), lambda days: -days["cloud"]),
    Sign(("tmax", "tmin"), _temperature_range),
    Sign(("tmax",), _temperature_range, ("tmin",)),
    Sign(("humidity",), lambda days: -days["humidity"]),
    Sign(("rain",), lambda days: -np.log1p(days["rain"])),
)
# Its dates are taken to be right.
_SATELLITE = Sign((REFERENCE,), lambda days: ratio(days[REFERENCE], days["h0"]))


@dataclass(frozen=True)
class Offset:
    """In the `spell`, the `moved` variables are `late` by 1 or -1 day against the `others`."""

    moved: tuple[str, ...]
    others: tuple[str, ...]
    late: int
    spell: range  # of days since the record's first
    gain: float
    # It may as well be the others that have the wrong dates.
    is_ambiguous: bool = False
    is_seen_by_satellite: bool = False

    def reversed(self) -> "Offset":
        return replace(self, moved=self.others, others=self.moved, late=-self.late)


def date_offsets(station: Station) -> Iterator[Finding]:
    if station.step != "daily" or not station.dated or not station.distinct.any():
        return
    if np.ptp(station.dates).astype(int) > _LONGEST_RECORD:
        return
    calendar, days = _by_day(station)
    signs = [sign for sign in _SIGNS if {*sign.moved, *sign.also_needs} <= days.keys()]
    found: list[Offset] = []
    for reference in (sign for sign in signs if sign in _SIGNS[:2]):
        others = signs[signs.index(reference) + 1 :]
        # Each is fixed before the next is looked for, so that one problem is reported once.
        while offset := _clearest(days, reference, others, calendar, found):
            found.append(_blamed(offset, days, reference, signs))
            days = _fixed(days, found[-1])
    # Only the satellite can show that all the station's variables are out together.
    while REFERENCE in days and (offset := _clearest(days, _SATELLITE, signs, calendar, found)):
        found.append(_with_companions(offset, days, _SATELLITE, signs)[0])
        days = _fixed(days, found[-1])
    for offset in sorted(found, key=lambda offset: offset.spell.start):
        yield _finding(station, offset, calendar)


def _by_day(station: Station) -> tuple[Dates, Days]:
    calendar = np.arange(station.dates.min(), station.dates.max() + ONE_DAY)
    places = (station.dates - calendar[0]).astype(int)[station.distinct]
    days = {}
    for name in {*station.variables, "h0", "daylength", REFERENCE} & station.screened.keys():
        days[name] = np.full(len(calendar), np.nan)
        days[name][places] = station.screened[name][station.distinct]
    return calendar, days


def _clearest(
    days: Days, reference: Sign, signs: Sequence[Sign], calendar: Dates, found: Sequence[Offset]
) -> Offset | None:
    """The offset against the reference that gains most, of those not yet found."""
    truth, offsets = reference.anomalies(days), []
    for sign in signs:
        as_entered = sign.anomalies(days)
        for late in (1, -1):
            as_moved = sign.anomalies(days, late)
            gain = lags.fenced(lags.gains(truth, as_entered, as_moved))
            for start, stop in lags.spells(truth, as_entered, as_moved):
                spell = range(_rounded(start, gain, calendar), _rounded(stop, gain, calendar))
                offsets.append(Offset(sign.moved, reference.moved, late, spell, gain[spell].sum()))
    new = [offset for offset in offsets if not any(_overlap(offset, old) for old in found)]
    return max(new, key=lambda offset: offset.gain, default=None)


def _overlap(one: Offset, other: Offset) -> bool:
    shared = min(one.spell.stop, other.spell.stop) - max(one.spell.start, other.spell.start)
    return bool({*one.moved} & {*other.moved}) and shared > len(one.spell) / 2


def _rounded(day: int, gain: Floats, calendar: Dates) -> int:
    """Dull weather hides the exact day. So a spell's end goes to the end of the record, of a year
    or of a month nearby, if that does about as well."""
    sums = np.concatenate([[0], np.cumsum(gain)])
    dates = np.append(calendar, calendar[-1] + ONE_DAY)
    firsts = (np.flatnonzero(dates.astype(unit) == dates) for unit in ("M8[Y]", "M8[M]"))
    for choices in filter(len, (np.array([0, len(calendar)]), *firsts)):
        nearest = int(choices[np.argmin(np.abs(choices - day))])
        if np.ptp(sums[min(day, nearest) : max(day, nearest) + 1]) <= _AS_GOOD:
            return nearest
    return day


def _with_companions(
    offset: Offset, days: Days, reference: Sign, signs: Sequence[Sign]
) -> tuple[Offset, float]:
    """With the other variables that are out too, and what all the others would gain by the move."""
    truth, in_dispute = reference.anomalies(days), {*offset.moved, *offset.others}
    gains = {}
    for sign in signs:
        if not in_dispute & {*sign.moved, *sign.also_needs}:
            by_day = lags.gains(truth, sign.anomalies(days), sign.anomalies(days, offset.late))
            gains[sign] = by_day[offset.spell].sum()
    moved, support = offset.moved, 0.0
    for sign in sorted(gains, key=gains.__getitem__, reverse=True):
        if not in_dispute & {*sign.moved}:  # only the better of the two signs in temperature
            in_dispute |= {*sign.moved, *sign.also_needs}
            support += gains[sign]
            moved += sign.moved if gains[sign] > max(_AS_GOOD, _ALSO_OUT * offset.gain) else ()
    return replace(offset, moved=moved), support


def _blamed(offset: Offset, days: Days, reference: Sign, signs: Sequence[Sign]) -> Offset:
    """Use the satellite, or else the remaining variables, to decide which side has the wrong dates.

    Values are more often entered late than early: an observer reads yesterday's card and
    thermometers in the morning. So the reference is blamed only if it would be the late one.
    """
    together, support = _with_companions(offset, days, reference, signs)
    if REFERENCE in days:
        moved = reference.anomalies(days, -offset.late)
        by_day = lags.gains(_SATELLITE.anomalies(days), reference.anomalies(days), moved)
        if abs(gain := by_day[offset.spell].sum()) > _AS_GOOD:
            return replace(together.reversed() if gain > 0 else together, is_seen_by_satellite=True)
    together = replace(together, is_ambiguous=support >= -_AS_GOOD)
    if offset.late < 0 and support > _AS_GOOD:
        return replace(together.reversed(), is_ambiguous=False)
    is_sunshine_late = offset.late < 0 and together.is_ambiguous and "sunshine" in offset.others
    return together.reversed() if is_sunshine_late else together


def _fixed(days: Days, offset: Offset) -> Days:
    inside = np.zeros(len(days["h0"]), dtype=bool)
    inside[offset.spell] = True
    moved = {name: lags.later(days[name], offset.late) for name in offset.moved}
    return {**days, **{name: np.where(inside, moved[name], days[name]) for name in moved}}


def _finding(station: Station, offset: Offset, calendar: Dates) -> Finding:
    period = Period(calendar[offset.spell[0]], calendar[offset.spell[-1]])
    variable, others = offset.moved[0], labels_of(offset.others)
    label, *companions = map(label_of, offset.moved)
    when, row = ("late", "previous") if offset.late > 0 else ("early", "next")
    along = f", together with the {listed(companions)}" if companions else ""
    message = (
        f"The {label} seems to be entered one day {when} {period}{along}. It agrees with the "
        f"{others} of the {row} day, and not of the same day."
    )
    more = "This makes any fit or estimate that uses both of them less accurate."
    if offset.is_seen_by_satellite:
        message += f" The satellite supports the dates of the {others}."
    elif REFERENCE in offset.others:
        more += " Check the dates in the reference too, in case those are wrong instead."
    readings = [offset]
    if offset.is_ambiguous:
        more += f" It is also possible that the dates of the {others} are wrong instead."
        readings.append(offset.reversed())
    fixes = [together(Shift(name, -each.late, period) for name in each.moved) for each in readings]
    rows = station.rows(period.rows(station), variable)
    ends = str(period.first), str(period.last)
    flag = "the record's dates look shifted"
    finding = Finding("date_offset", message, "warning", variable, rows, *ends, flag=flag)
    by_hand = f"Move each of these values to the row of the {row} day."
    return offering(finding, station, more, fixes, by_hand)
