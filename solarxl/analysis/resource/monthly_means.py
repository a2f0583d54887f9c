"""A record's radiation month by month and year by year, measured and estimated."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solarxl.analysis.estimate import Estimates
from solarxl.science import averaging
from solarxl.science.arrays import Dates, Floats, Ints, Mask, group_means
from solarxl.science.calendar import MONTH_LENGTHS, days_in_month, from_parts, month_of, year_of
from solarxl.science.models import SEASON_ONLY
from solarxl.station import Station

_LONGEST_GAP = 100  # years; a mistyped date must not add thousands of empty ones
_DAYS_FOR_ERROR = 10


def by_months(station: Station, values: Floats) -> tuple[Dates, Floats]:
    """The first day of each month, and the mean of a value for each row; NaN if incomplete."""
    values = np.where(station.distinct, values, np.nan)
    if station.has_single_days:
        return averaging.monthly_means(station.dates, values)
    months, month = np.unique(station.month_starts, return_inverse=True)
    return months, group_means(month, values, len(months))


def long_term(station: Station, values: Floats) -> Floats:
    """Twelve long-term means of a value for each row, over the months that are complete in it."""
    of_complete, folded = _two_ways(station, values)
    return np.where(np.isnan(folded), of_complete, folded)


def _two_ways(station: Station, values: Floats) -> tuple[Floats, Floats]:
    """Twelve means over the complete months, and twelve folded ones, over all days.

    A folded mean is NaN unless most of the month's days are in years that have it incomplete. There
    one year would otherwise stand for the record, or none.
    """
    values = np.where(station.distinct, values, np.nan)
    months, means = by_months(station, values)
    folded = np.full(12, np.nan)
    if station.has_single_days:
        is_counted = np.isin(station.month_starts, months[~np.isnan(means)])
        share = group_means(station.months - 1, np.where(np.isnan(values), np.nan, is_counted), 12)
        if (is_patchy := share < 0.5).any():
            folded[is_patchy] = averaging.folded_means(station.dates, values)[is_patchy]
    return averaging.long_term_means(months, means), folded


def folded_variables(station: Station) -> dict[str, Floats]:
    """Each variable's folded means, if it has any."""
    names = [name for name in station.variables if name in station.screened]
    found = {name: _two_ways(station, station.screened[name])[1] for name in names}
    return {name: means for name, means in found.items() if not np.isnan(means).all()}


def usual_year(station: Station) -> Station:
    """The twelve long-term means of each variable, as `long_term` takes them."""
    year = station.twelve_months()
    values = dict(year.values)
    for name, means in folded_variables(station).items():
        days = MONTH_LENGTHS if name == "rain" else 1  # rain is the month's total
        values[name] = np.where(np.isnan(means), values.get(name, np.nan), days * means)
    return replace(year, values=values)


@dataclass(frozen=True, eq=False)
class History:
    """For each row [MJ m⁻² day⁻¹]. A row with no observation at all has no estimate here: what is
    usual for the season would hide a gap, and make the years look alike."""

    station: Station
    measured: Floats
    estimated: Floats
    filled: Floats
    # Behind the site's long-term means: `filled`, and the season's usual value where a month of the
    # year would otherwise have no mean.
    counted: Floats

    @classmethod
    def of(cls, station: Station, estimates: Estimates | None) -> "History":
        if estimates is None:
            measured = station.screened["radiation"]
            return cls(station, measured, np.full(len(station), np.nan), measured, measured)
        is_guess = (estimates.model == SEASON_ONLY.name) & (station.h0 > 0)
        estimated = np.where(is_guess, np.nan, estimates.estimate)
        filled = np.where(is_guess, estimates.measured, estimates.filled)
        lacks_a_mean = np.isnan(long_term(station, filled))[station.months - 1]
        counted = np.where(lacks_a_mean, estimates.filled, filled)
        return cls(station, estimates.measured, estimated, filled, counted)

    @cached_property
    def years(self) -> Ints:
        """From the first to the last; none for a record without years."""
        present = np.unique(year_of(self.station.dates))
        following = np.unique(present[:, None] + np.arange(_LONGEST_GAP))
        return np.asarray(following[(following <= present[-1]) & self.station.dated])

    @cached_property
    def months(self) -> Dates:
        """The first day of each month, with a row for each year."""
        return from_parts(self.years[:, None], np.arange(1, 13), np.array(1))

    def monthly(self, values: Floats) -> Floats:
        """The means of a value for each row, laid out as `months`."""
        table = np.full(self.months.shape, np.nan)
        if self.station.dated:
            months, means = by_months(self.station, values)
            table[np.searchsorted(self.years, year_of(months)), month_of(months) - 1] = means
        return table

    def totals(self, values: Floats) -> Floats:
        """Each calendar year's total [MJ m⁻²]; NaN unless all of its months are complete."""
        return np.asarray((self.monthly(values) * days_in_month(self.months)).sum(axis=1))

    @property
    def is_measured(self) -> Mask:
        return np.asarray(self.counted == self.measured)

    @property
    def is_estimated(self) -> Mask:
        return ~self.is_measured & ~np.isnan(self.counted)

    @property
    def estimated_part(self) -> Floats:
        """`filled` where it is an estimate, and 0 where it is a measurement."""
        return np.where(self.is_measured, 0, self.filled)

    def errors_by(self, groups: Ints, size: int) -> tuple[Floats, Floats]:
        """The MBE and the RMSE in each of the groups 0 to size − 1; NaN for a few stray days."""
        errors = np.where(self.station.distinct, self.estimated - self.measured, np.nan)
        counts = np.bincount(groups[~np.isnan(errors)], minlength=size)
        least = _DAYS_FOR_ERROR if self.station.step == "daily" else 1
        errors = np.where(counts[groups] >= least, errors, np.nan)
        return group_means(groups, errors, size), np.sqrt(group_means(groups, errors**2, size))
