"""Which side of a level shift the satellite supports."""

import math
from dataclasses import dataclass

from solarxl.science.arrays import Mask
from solarxl.science.period import Period
from solarxl.station import Station
from solarxl.station.checks.against_reference import (
    higher_or_lower,
    level_of,
    mismatches,
    satellite_values,
)
from solarxl.station.reference import CHANGE_OF_SOURCE, LEVEL_ERROR

_OWN_STEP = 0.05  # of POWER in 2001, as at De Bilt
_ODDS = 3  # by which one level must be the likelier
_HALF_A_YEAR = {"daily": 150, "monthly": 5}  # rows


@dataclass(frozen=True)
class Verdict:
    words: str
    doubted: Period | None = None  # the level that it speaks against
    clears_the_radiation: bool = False


def verdict_on(station: Station, before: Period, after: Period, step: float) -> Verdict | None:
    """`step` is the later level over the earlier one, for the same weather. None if there is no
    reference for both."""
    if (series := station.reference) is None or series.stands_alone or mismatches(station, series):
        return None
    satellite = satellite_values(station, series)

    def levels(part: Mask) -> list[float]:
        found = [
            level_of(station, satellite, part & side.rows(station)) for side in (before, after)
        ]
        return [level for level, rows in found if rows.sum() >= _HALF_A_YEAR[station.step]]

    # Where it can be done, both sides are compared with the satellite's values from one source.
    is_later = station.dates >= CHANGE_OF_SOURCE
    parts = [is_later, ~is_later] if series.dated else []
    pair = next((found for found in map(levels, parts) if len(found) == 2), None)
    spans_the_change = pair is None and series.dated
    if len(pair := pair or levels(is_later | ~is_later)) < 2:
        return None
    old, new = map(math.log, pair)
    figures = (
        f"The measured radiation is {higher_or_lower(pair[0])} than the satellite's before the "
        f"change, and {higher_or_lower(pair[1])} after it."
    )
    seen, own = (new - old) / math.log(step), spans_the_change * _OWN_STEP / abs(math.log(step))
    if spans_the_change:
        figures += " NASA POWER's own level changes by some 5 % in 2001."
    if seen + own < 1 / 3 and series.dated:
        cause = "So the satellite supports the radiation on both sides, and it is probably the"
        return Verdict(
            f"{figures} {cause} station's other instruments that changed.",
            clears_the_radiation=True,
        )
    # The levels of sound stations are taken to be normally distributed about the satellite's.
    spread = math.hypot(LEVEL_ERROR, _OWN_STEP * spans_the_change)
    for_earlier = (new**2 - old**2) / (2 * spread**2)
    if seen - own < 1 / 3 or abs(for_earlier) < math.log(_ODDS):
        return Verdict(f"{figures} From this, the satellite cannot show which level is right.")
    side, doubted = ("earlier", after) if for_earlier > 0 else ("later", before)
    return Verdict(f"{figures} So the satellite supports the {side} level.", doubted)
