"""Compare the clearest days of a record with a clear sky, to detect a wrong unit.

The bounds come from 80 stations, mostly tropical. The 98th percentile of daily K lies between 0.54
and 0.91 at all of them, and between 0.60 and 0.78 at nine in ten; that of monthly K, between 0.40
and 0.76. In one spell of 30 days in 200, it is under 0.45.
"""

from dataclasses import dataclass

import numpy as np

from solarxl.science.arrays import Floats
from solarxl.science.sun import clear_sky, ratio
from solarxl.station import Station

_SEASON = 120  # days, of which some are clear anywhere on Earth
_MONTH, _HALF_YEAR = 30, 6
_LOW_SUN = 3  # MJ m⁻² day⁻¹ of H0, below which K is erratic
_ABOVE_CLEAR_SKY = 0.12  # no station's clearest days are further above FAO-56's clear sky


@dataclass(frozen=True)
class ClearDays:
    """`top` is the 98th percentile of K, which in a real record lies from `least` to `most`."""

    top: float
    least: float
    most: float
    typical: float
    is_few: bool  # so that the rows may all be of one unusual spell

    @property
    def oddness(self) -> float:
        """0 for the typical station; under 1 for nine in ten."""
        return abs(self.top - self.typical) / 0.1

    @property
    def is_real(self) -> bool:
        return self.least <= self.top <= self.most


def is_few(count: int, site: Station) -> bool:
    """Whether so many rows may all be of one unusual spell."""
    return count < (_MONTH if site.has_single_days else _HALF_YEAR)


def spans_a_season(count: int, site: Station) -> bool:
    return site.has_single_days and count >= _SEASON


def clear_days(radiation: Floats, site: Station) -> ClearDays:
    """Judge radiation [MJ m⁻² day⁻¹] by those of its values that are possible."""
    clearness = ratio(radiation, site.h0)
    possible = (clearness >= 0) & (clearness <= 1)
    if (possible & (site.h0 > _LOW_SUN)).any():
        possible &= site.h0 > _LOW_SUN
    count = int(possible.sum())
    top = float(np.quantile(clearness[possible], 0.98)) if count else np.nan
    few = is_few(count, site)
    if not site.has_single_days:
        return ClearDays(top, 0.3 if few else 0.35, 0.85, 0.6, few)
    least = 0.5 if spans_a_season(count, site) else 0.3 if few else 0.4
    most = 0.92 if site.elevation is None else clear_sky(1, site.elevation) + _ABOVE_CLEAR_SKY
    return ClearDays(top, least, most, 0.7, few)
