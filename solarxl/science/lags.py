"""Find periods in which one daily series is shifted by a day against another.

Every series here has a place for each day, with NaN where there is no value.
"""

from collections.abc import Iterator

import numpy as np

from solarxl.science.arrays import Floats, runs

_WINDOW = 15  # days
_LONGEST_GAP = 62  # days
_SHORTEST_SPELL = 25  # days with values
# What a spell's gains must add up to. A day that is truly out gains about a half.
_LEAST_GAIN = 15
# The correlation once the spell is moved, and how far it must be above that before.
_LEAST_AGREEMENT, _LEAST_RISE = 0.55, 0.3
# In standard errors of the mean gain. It is high since the best of very many spells is taken.
_CERTAINTY = 4.5
_MOST_IN_A_DAY = 4  # so that no few wild days make a spell


def later(values: Floats, days: int) -> Floats:
    """For each day, the value that is entered so many days later."""
    padding = np.full(abs(days), np.nan)
    padded = np.concatenate([padding, values, padding])
    return padded[abs(days) + days :][: len(values)]


def anomalies(values: Floats) -> Floats:
    """Each value minus the mean of the fortnight around it, in standard deviations of that."""
    known = ~np.isnan(values)

    def around(series: Floats) -> Floats:
        return np.convolve(series, np.ones(_WINDOW))[_WINDOW // 2 :][: len(series)]

    departures = values - around(np.where(known, values, 0)) / np.maximum(around(known * 1.0), 1)
    spread = np.sqrt(np.sum(departures[known] ** 2) / max(known.sum(), 1))
    return departures / spread if spread > 1e-9 else np.full(len(values), np.nan)


def gains(reference: Floats, as_entered: Floats, as_moved: Floats) -> Floats:
    """How much nearer to the reference each day's anomaly comes by the move; 0 if unknown."""
    nearer = ((reference - as_entered) ** 2 - (reference - as_moved) ** 2) / 2
    return np.asarray(np.clip(np.nan_to_num(nearer), -_MOST_IN_A_DAY, _MOST_IN_A_DAY))


def fenced(gain: Floats) -> Floats:
    """With a loss in each long stretch of days that could not be compared. Nothing is known of
    them, so no spell may run on into them."""
    gain = gain.copy()
    for start, stop in runs(gain == 0):
        if stop - start > _LONGEST_GAP:
            gain[start:stop] = -_MOST_IN_A_DAY
    return gain


def spells(reference: Floats, as_entered: Floats, as_moved: Floats) -> list[tuple[int, int]]:
    """The start and stop of each spell in which the moved anomalies are plainly the right ones."""
    gain = gains(reference, as_entered, as_moved)
    known = ~np.isnan(reference + as_entered + as_moved)

    def stands(start: int, stop: int) -> bool:
        days = start + np.flatnonzero(known[start:stop])
        if len(days) < _SHORTEST_SPELL:
            return False
        before, after = (_agreement(reference[days], each[days]) for each in (as_entered, as_moved))
        is_certain = gain[days].sum() >= _CERTAINTY * gain[days].std() * np.sqrt(len(days))
        return bool(is_certain and after >= max(_LEAST_AGREEMENT, before + _LEAST_RISE))

    return [spell for spell in _rises(fenced(gain), 0, len(gain)) if stands(*spell)]


def _agreement(one: Floats, other: Floats) -> float:
    """The correlation of two sets of anomalies."""
    scale = np.sqrt((one @ one) * (other @ other))
    return float(one @ other / scale) if scale else 0.0


def _rises(gain: Floats, start: int, stop: int) -> Iterator[tuple[int, int]]:
    """The stretches that gain enough, in order, with no stretch inside that loses as much."""
    first, last, total = _best_stretch(gain[start:stop])
    if total < _LEAST_GAIN:
        return
    first, last = start + first, start + last
    yield from _rises(gain, start, first)
    dip_start, dip_stop, loss = _best_stretch(-gain[first:last])
    if loss < _LEAST_GAIN:
        yield first, last
    else:
        yield from _rises(gain, first, first + dip_start)
        yield from _rises(gain, first + dip_stop, last)
    yield from _rises(gain, last, stop)


def _best_stretch(values: Floats) -> tuple[int, int, float]:
    """The start, stop and sum of the stretch with the largest sum."""
    sums = np.concatenate([[0], np.cumsum(values)])
    stop = int(np.argmax(sums - np.minimum.accumulate(sums)))
    start = int(np.argmin(sums[: stop + 1]))
    return start, stop, float(sums[stop] - sums[start])
