"""Long-term figures for a short record: the satellite's years, adjusted to the station.

This is the ratio method. Each month of the year is multiplied by the station's radiation over the
satellite's, on the days that both have.
"""

import math
from dataclasses import dataclass

import numpy as np

from solarxl.analysis.resource.monthly_means import History
from solarxl.science.arrays import Floats, Ints
from solarxl.science.calendar import MONTH_LENGTHS, days_in_month, from_parts, month_of, year_of
from solarxl.station.checks.against_reference import satellite_values
from solarxl.station.reference import CHANGE_OF_SOURCE, Reference

LONG_RECORD = 10  # whole years, which need no extension
_FEWEST_YEARS = 3  # of the satellite
# Standard deviations of the ratio: between years, and between one season and the others.
RATIO_BETWEEN_YEARS, _RATIO_BETWEEN_SEASONS = 0.025, 0.06
# Below this the ratio of a month is mostly chance [MJ m⁻² day⁻¹].
_DARK_MONTH = 0.5


@dataclass(frozen=True, eq=False)
class Extension:
    years: Ints  # the satellite's whole years that are used
    by_year: Floats  # their adjusted monthly means, with a row for each [MJ m⁻² day⁻¹]
    ratio: float  # of the station's radiation to the satellite's, over the shared months
    shared: Ints  # for each month of the year, how many times both have it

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
        of_years = RATIO_BETWEEN_YEARS * math.sqrt(1 + 1 / max(self.shared.sum() / 12, 1))
        unshared = np.average(self.shared == 0, weights=self.radiation * MONTH_LENGTHS)
        return math.hypot(of_years, _RATIO_BETWEEN_SEASONS * unshared)

    @property
    def period(self) -> str:
        return f"{self.years[0]} to {self.years[-1]}"


def extension(history: History) -> Extension | None:
    """None if the record is long enough, or if the reference has no more years to offer."""
    station, series = history.station, history.station.reference
    if not (series and series.dated and station.dated) or series.stands_alone:
        return None
    own_years = int(np.sum(~np.isnan(history.totals(history.filled))))
    seen = satellite_values(station, series)
    is_shared = ~np.isnan(history.filled + seen) & np.isin(station.month_starts, series.monthly[0])
    if own_years >= LONG_RECORD or not is_shared.any():
        return None
    # The satellite's level changes with its source, so only the years of one source are used.
    is_later = station.dates >= CHANGE_OF_SOURCE
    uses_later = bool(is_later[is_shared].mean() >= 0.5)
    is_shared &= is_later == uses_later
    own, seen = (history.monthly(np.where(is_shared, x, np.nan)) for x in (history.filled, seen))
    years, by_year = _whole_years(series, uses_later)
    if len(years) < max(_FEWEST_YEARS, own_years + 1) or not np.nansum(seen) > _DARK_MONTH:
        return None
    shared, own, seen = np.sum(~np.isnan(own), axis=0), np.nansum(own, 0), np.nansum(seen, 0)
    overall = float(own @ MONTH_LENGTHS / (seen @ MONTH_LENGTHS))
    has_ratio = seen > _DARK_MONTH * np.maximum(shared, 1)
    ratios = np.where(has_ratio, own / np.where(has_ratio, seen, 1), overall)
    return Extension(years, by_year * ratios, overall, shared)


def _whole_years(series: Reference, uses_later: bool) -> tuple[Ints, Floats]:
    months, means = series.monthly
    years, year = np.unique(year_of(months), return_inverse=True)
    by_year = np.full((len(years), 12), np.nan)
    by_year[year, month_of(months) - 1] = np.where(
        (months >= CHANGE_OF_SOURCE) == uses_later, means, np.nan
    )
    is_whole = ~np.isnan(by_year).any(axis=1)
    return years[is_whole], by_year[is_whole]
