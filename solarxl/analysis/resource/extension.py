"""Long-term figures for a short record: the satellite's years, adjusted to the station.

This is the ratio method. Each month of the year is multiplied by the station's radiation over the
satellite's, on the days that both have.
"""

import math
from dataclasses import dataclass

import numpy as np

from solarxl.analysis.resource.monthly_means import History
from solarxl.science.arrays import Floats, Ints, Mask
from solarxl.science.calendar import MONTH_LENGTHS, days_in_month, from_parts, month_of, year_of
from solarxl.station.checks.against_reference import satellite_values
from solarxl.station.reference import CHANGE_OF_SOURCE, LEVEL_ERROR, MONTHLY_ERROR, Reference

LONG_RECORD = 10  # whole years, which need no extension
_FEWEST_YEARS = 3  # of the satellite
# Standard deviations of the ratio: between years, in one month between years, and between one
# season and the others.
_RATIO_BETWEEN_YEARS, _RATIO_IN_A_MONTH, _RATIO_BETWEEN_SEASONS = 0.025, 0.04, 0.06


@dataclass(frozen=True, eq=False)
class Extension:
    years: Ints  # the satellite's whole years, and any that only the station has
    is_the_stations: Mask  # for each of them
    by_year: Floats  # their adjusted monthly means, with a row for each [MJ m⁻² day⁻¹]
    ratio: float  # of the station's radiation to the satellite's, over the shared months
    shared: Ints  # for each month of the year, how many times both have it
    unshared_error: float  # the standard deviation of the ratio for the months that are not shared

    @property
    def radiation(self) -> Floats:
        """Twelve long-term means."""
        return np.asarray(self.by_year.mean(axis=0))

    @property
    def totals(self) -> Floats:
        """Of each year [MJ m⁻²]."""
        months = from_parts(self.years[:, None], np.arange(1, 13), np.array(1))
        return np.asarray((self.by_year * days_in_month(months)).sum(axis=1))

    @property
    def error(self) -> float:
        """The standard deviation that the adjustment adds to a coming year's total, as a part of
        it. The ratio will differ in that year, and it differed in the years that gave it."""
        of_years = _RATIO_BETWEEN_YEARS * math.sqrt(1 + 1 / max(self.shared.sum() / 12, 1))
        unshared = np.average(self.shared == 0, weights=self.radiation * MONTH_LENGTHS)
        return math.hypot(of_years, self.unshared_error * unshared)

    @property
    def monthly_error(self) -> Floats:
        """The same for each month's mean [MJ m⁻² day⁻¹]."""
        spread = _RATIO_IN_A_MONTH * np.sqrt(1 + 1 / np.maximum(self.shared, 1))
        return np.asarray(
            self.radiation * np.hypot(spread, self.unshared_error * (self.shared == 0))
        )

    @property
    def period(self) -> str:
        return f"{self.years[0]} to {self.years[-1]}"


def extension(history: History) -> Extension | None:
    """None if the record is long enough, or if the reference has no more years to offer."""
    station, series = history.station, history.station.reference
    if not (series and series.dated and station.dated) or series.stands_alone:
        return None
    is_whole = ~np.isnan(history.totals(history.filled))
    seen = satellite_values(station, series)
    is_shared = ~np.isnan(history.filled + seen) & np.isin(station.month_starts, series.monthly[0])
    if is_whole.sum() >= LONG_RECORD or not is_shared.any():
        return None
    # The satellite's level changes with its source, so only the years of one source are used.
    is_later = station.dates >= CHANGE_OF_SOURCE
    uses_later = bool(is_later[is_shared].mean() >= 0.5)
    is_shared &= is_later == uses_later
    own, seen = (history.monthly(np.where(is_shared, x, np.nan)) for x in (history.filled, seen))
    years, by_year = _whole_years(series, uses_later)
    if len(years) < max(_FEWEST_YEARS, is_whole.sum() + 1) or not np.nansum(seen) > MONTHLY_ERROR:
        return None
    shared, own, seen = np.sum(~np.isnan(own), axis=0), np.nansum(own, 0), np.nansum(seen, 0)
    overall = float(own @ MONTH_LENGTHS / (seen @ MONTH_LENGTHS))
    elsewhere, error = _for_other_months(overall, seen[shared > 0] / shared[shared > 0])
    has_ratio = seen > MONTHLY_ERROR * np.maximum(shared, 1)
    ratios = np.where(has_ratio, own / np.where(has_ratio, seen, 1), elsewhere)

    only_here = is_whole & ~np.isin(history.years, years)
    by_year = np.vstack([by_year * ratios, history.monthly(history.filled)[only_here]])
    every_year = np.concatenate([years, history.years[only_here]])
    order = np.argsort(every_year)
    return Extension(every_year[order], order >= len(years), by_year[order], overall, shared, error)


def _for_other_months(ratio: float, seen: Floats) -> tuple[float, float]:
    """The ratio for the rest of the year, and its standard deviation. `seen` has the satellite's
    mean for each shared month. A few months, or dark ones, say little, so it stays near 1."""
    variance = (_RATIO_BETWEEN_SEASONS**2 + (MONTHLY_ERROR / seen.mean()) ** 2) / len(seen)
    trust = LEVEL_ERROR**2 / (LEVEL_ERROR**2 + variance)
    return 1 + trust * (ratio - 1), math.sqrt(trust * variance + _RATIO_BETWEEN_SEASONS**2 / 4)


def _whole_years(series: Reference, uses_later: bool) -> tuple[Ints, Floats]:
    months, means = series.monthly
    years, year = np.unique(year_of(months), return_inverse=True)
    by_year = np.full((len(years), 12), np.nan)
    by_year[year, month_of(months) - 1] = np.where(
        (months >= CHANGE_OF_SOURCE) == uses_later, means, np.nan
    )
    is_whole = ~np.isnan(by_year).any(axis=1)
    return years[is_whole], by_year[is_whole]
