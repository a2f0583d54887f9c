"""Detect a logger's column that holds a total since midnight, or since another hour.

Such a total never falls, until it starts again at the same time each day. The amounts of single
intervals fall about as often as they rise, and at any time.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solarxl.reading.meaning.timestamps import Schedule
from solarxl.science.arrays import Floats, Ints, Mask, runs

_SUMMER_TIME = 1.01  # hours, by which the time of the restart may move
_SHORTEST_DAY = 20  # hours between two restarts
_MOST = 0.9
_DRIFT = 0.05  # of the rises
# Rain that never falls for so many steps and hours is no longer a steady drizzle.
_SURE_STEPS, _SURE_HOURS = 8, 6


@dataclass(frozen=True, eq=False)
class RunningTotal:
    """Unless it `is_sure`, the user must be told how the column was read."""

    amounts: Floats | None  # of each row; None if the values are likelier to be amounts already
    is_sure: bool


@dataclass(frozen=True, eq=False)
class _Steps:
    """The rows that have a value, in order of time, each compared with the one before."""

    times: Floats  # hours since 1970
    values: Floats
    before: Floats
    interval: Floats  # hours
    follows_a_gap: Mask

    @cached_property
    def falls(self) -> Mask:
        """A radiometer's offset takes a little from its total each night, and that is no fall."""
        change = self.values - self.before
        is_slight = (change < 0) & (self.values > _MOST * self.before)
        is_drift = -change[is_slight].sum() < _DRIFT * change[change > 0].sum()
        return np.asarray((change < 0) & ~(is_slight & is_drift))

    @property
    def goes_on(self) -> Mask:
        """Where a total that is under way holds or rises."""
        return (self.before > 0) & ~self.falls

    @property
    def seen_falls(self) -> Ints:
        """The falls whose time is known, since no row is missing before them."""
        return np.flatnonzero(self.falls & ~self.follows_a_gap)


def running_total(values: Floats, role: str, schedule: Schedule) -> RunningTotal | None:
    """None if nothing suggests that the column is a running total."""
    rows = schedule.with_values(np.where(values >= _lowest(values, role), values, np.nan))
    known = np.maximum(values[rows], 0)
    if not np.diff(known).any():
        return None
    before = np.concatenate([[0], known[:-1]])
    times, usual = schedule.times[rows], schedule.usual[rows]
    steps = _Steps(times, known, before, usual, schedule.follows_a_gap(rows))
    found = _of_the_whole_column(values, rows, steps, role)
    if found is None and role == "rain" and _has_plateaus(steps):
        return RunningTotal(None, is_sure=False)  # light that is summed twice becomes impossible
    return found


def _lowest(values: Floats, role: str) -> float:
    """Below this a value is a code. A total of radiation drifts below 0 before sunrise."""
    lit = values[values > 0]
    return -_DRIFT * float(np.median(lit)) if role == "radiation" and len(lit) else 0


def _has_plateaus(steps: _Steps) -> bool:
    """Whether the column holds each of several values for hours, as only a total does. Drizzle
    holds the same value each time."""
    spells = runs((steps.values == steps.before) & (steps.values > 0))
    held = [(a, b) for a, b in spells if min(b - a, steps.interval[a:b].sum()) >= _SURE_HOURS]
    return len({steps.values[start] for start, _ in held}) > 3


def _of_the_whole_column(
    values: Floats, rows: Ints, steps: _Steps, role: str
) -> RunningTotal | None:
    known, before = steps.values, steps.before
    falls = max(int(steps.falls.sum()), 1)
    # Sunshine that fills interval after interval holds its value too, so light must keep rising.
    evidence = steps.goes_on if role == "rain" else steps.goes_on & (known > before)
    count, hours = int(evidence.sum()), float(steps.interval[evidence].sum())
    restarts = _daily_restarts(steps)
    is_never_dry = known.min() > 0 and not steps.follows_a_gap[1:].any()
    if not count or (role == "rain" and steps.falls.any() and is_never_dry):
        return None
    if restarts is None:
        if count < _SURE_STEPS * falls or hours < _SURE_HOURS * falls:
            return None
        # A counter that runs on for weeks. A small fall is only its noise.
        restarts = known < before / 2
        return RunningTotal(_amounts(values, rows, steps, restarts, role), is_sure=False)
    is_sure = count > falls
    if role == "rain":
        is_sure = count >= max(_SURE_STEPS, 2 * falls) and hours >= _SURE_HOURS
    at_midnight = _hours_apart(steps.times[steps.seen_falls], 0) <= _SUMMER_TIME
    is_likely = is_sure or (steps.falls.any() and at_midnight.all())
    amounts = _amounts(values, rows, steps, restarts, role) if is_likely else None
    return RunningTotal(amounts, is_sure)


def _hours_apart(times: Floats, hour: float) -> Floats:
    """By the clock, on which 23:00 is an hour from midnight."""
    return np.abs((times - hour + 12) % 24 - 12)


def _daily_restarts(steps: _Steps) -> Mask | None:
    """The rows at which the total starts again, if it does so at one time of each day."""
    seen = steps.seen_falls
    times, clock = steps.times[seen], (steps.times[seen] % 24).round(3)
    hour: float | Floats = 0
    agree: bool | Mask = True
    if len(seen):
        hours, counts = np.unique(clock, return_counts=True)
        allowed = _SUMMER_TIME + steps.interval[seen]
        is_on_time = _hours_apart(times, hours[counts.argmax()]) <= allowed
        is_alone = np.diff(times, prepend=-np.inf) >= _SHORTEST_DAY
        if np.mean(is_on_time & is_alone) < _MOST:
            return None
        # Early rain can hide a restart. Its time is known where the falls on both sides agree.
        later = np.searchsorted(times, steps.times)
        hour = clock[np.minimum(later, len(seen) - 1)]
        agree = hour == clock[np.maximum(later - 1, 0)]
    earlier = np.concatenate([[-np.inf], steps.times[:-1]])
    is_due = np.floor((steps.times - hour + 0.001) / 24) > np.floor((earlier - hour + 0.001) / 24)
    hidden = is_due & agree & steps.goes_on & ~steps.follows_a_gap
    if hidden.sum() > steps.falls.sum():
        return None
    return np.asarray(steps.falls | (is_due & agree))


def _amounts(values: Floats, rows: Ints, steps: _Steps, restarts: Mask, role: str) -> Floats:
    own = np.where(restarts, steps.values, np.maximum(steps.values - steps.before, 0))
    # After a gap, a row also holds what came during the gap. A day's missing light is made up for
    # later, and rain from a long gap may be another day's.
    is_long = np.diff(steps.times, prepend=-np.inf) > 24 * (1 - _MOST) + steps.interval
    is_unknown = steps.follows_a_gap if role != "rain" else is_long & ~restarts
    amounts = np.where(values < 0, values, np.nan)
    amounts[rows] = np.where(is_unknown & (own > 0), np.nan, own)
    return amounts
