"""Find the periods in which the numbers of a column change size, as when the unit changes.

Each year is compared with the usual one. So is each quarter, by a wider margin, since a unit may
change late in a record's last year. The day of a change is then found from the rows themselves.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from solarxl.science.arrays import Dates, Floats, Ints, Mask
from solarxl.science.calendar import ONE_DAY, month_of
from solarxl.science.period import Period
from solarxl.science.variables import KINDS
from solarxl.station import Station
from solarxl.station.amendments import last_day

# The factors by which weather alone never moves a year's size, and a quarter's, from the usual.
# The nearest units are further apart than the first: W/m² is 2.1 cal/cm², and 1 m/s is 1.9 knots.
_BEYOND_WEATHER = {
    "radiation": (1.8, 2.8),
    "duration": (3, 7),
    "temperature": (1.5, 1.6),
    "temperature range": (1.6, np.inf),
    "humidity": (3, 10),
    "rain": (4.5, np.inf),
    "speed": (1.7, 3),
    "cloud": (3, 7),
}
_SAME_IN_C_AND_F = -40  # so that, counted from here, °F are 1.8 times °C
_MILD_SEASONS = 30  # degrees of latitude, within which a quarter's temperature can be judged
_WEAK_SEASONS = 20  # and within which it differs from the usual no more than a year does
_LOW_SUN, _SHORT_DAY = 3, 4  # MJ m⁻² day⁻¹ of H0, and hours
_FEWEST_DAYS, _FEWEST_MONTHS = 15, 2
_A_YEAR = 366 * ONE_DAY
# In usual deviations of a row, how much worse the first of a month or year may fit and be chosen.
_FOR_A_MONTH, _FOR_A_YEAR = 2, 10


@dataclass(frozen=True)
class Spell:
    period: Period
    size: float  # see `size_of`
    rows: int


def yearly_margin(role: str) -> float:
    """The most by which weather moves a year's size."""
    return float(np.log(_BEYOND_WEATHER[KINDS[role]][0]))


def _log_sizes(values: Floats, role: str, site: Station) -> Floats:
    """The logarithm of each value, without the sun's own season. NaN for 0, which has any unit."""
    if role == "radiation":
        values = values / np.where(site.h0 > _LOW_SUN, site.h0, np.nan)
    elif role == "sunshine":
        values = values / np.where(site.daylength > _SHORT_DAY, site.daylength, np.nan)
    elif KINDS[role] == "temperature":
        values = values - _SAME_IN_C_AND_F
    return np.log(np.where(values > 0, values, np.nan))


def _upper_quartile(logs: Floats) -> float:
    """Dull days and drizzle say little of a unit, and the largest values may be mistakes."""
    return float(np.sort(logs)[3 * (len(logs) - 1) // 4]) if len(logs) else np.nan


def size_of(values: Floats, role: str, site: Station) -> float:
    """How large the values are, as a logarithm, so that a change of unit adds a constant."""
    logs = _log_sizes(values, role, site)
    return _upper_quartile(logs[~np.isnan(logs)])


def top_of(values: Floats, role: str, site: Station) -> float:
    """The same for the largest values, apart from a few mistakes."""
    return float(np.nanquantile(_log_sizes(values, role, site), 0.98))


def spells_in(raw: Floats, role: str, site: Station) -> list[Spell]:
    """The record from start to end as spells of one size each; none if it has only one size."""
    logs = _log_sizes(raw, role, site)
    rows = np.flatnonzero(~np.isnan(logs))
    rows = rows[np.argsort(site.dates[rows], kind="stable")]
    if not site.dated or len(rows) < 2 * _FEWEST_MONTHS:
        return []
    dates, logs = site.dates[rows], logs[rows]
    sizes, usual = _sizes(raw, logs, rows, role, site)
    if (sizes == usual).all():
        return []
    cuts = _cuts(dates, logs, sizes, usual, role)
    starts = [site.dates.min(), *(_start_of(dates, cut) for cut in cuts[1:-1])]
    ends = [*(start - ONE_DAY for start in starts[1:]), last_day(site, site.dates.max())]
    spans = zip(map(Period, starts, ends), pairwise(cuts), strict=True)
    return [Spell(period, _upper_quartile(logs[a:b]), b - a) for period, (a, b) in spans]


def _blocks(numbers: Ints) -> Iterator[slice]:
    """The rows of each year or quarter, from its number beside each row."""
    edges = [0, *(np.flatnonzero(np.diff(numbers)) + 1).tolist(), len(numbers)]
    return (slice(start, stop) for start, stop in pairwise(edges))


def _sizes(raw: Floats, logs: Floats, rows: Ints, role: str, site: Station) -> tuple[Floats, float]:
    """For each of these rows, its year's or quarter's size if that is odd, or else the usual size;
    and the usual size."""
    every_month = site.dates.astype("M8[M]").astype(np.int64)
    months, recorded = every_month[rows], np.unique(every_month[~np.isnan(raw)])
    fewest = _FEWEST_DAYS if site.has_single_days else _FEWEST_MONTHS
    of_year, of_quarter = np.full((2, len(rows)), np.nan)
    # Half a year's totals of rain may all be of the dry season.
    months_a_year = 10 if role == "rain" and site.step != "daily" else 6
    for sizes, length, needed in ((of_year, 12, months_a_year), (of_quarter, 3, 2)):
        for block in _blocks(months // length):
            spans_it = np.sum(recorded // length == months[block.start] // length) >= needed
            is_stuck = len(np.unique(raw[rows[block]])) < min(fewest, 3)
            if spans_it and block.stop - block.start >= fewest and not is_stuck:
                sizes[block] = _upper_quartile(logs[block])
    yearly, quarterly = np.log(_BEYOND_WEATHER[KINDS[role]])
    if KINDS[role] == "temperature" and abs(site.latitude) > _MILD_SEASONS:
        quarterly = np.inf
    elif KINDS[role] == "temperature" and abs(site.latitude) <= _WEAK_SEASONS:
        quarterly = yearly
    has_years = len(np.unique(months[~np.isnan(of_year)] // 12)) > 2 or np.isinf(quarterly)
    known = of_year if has_years else of_quarter
    if np.isnan(known).all():
        return np.zeros(len(rows)), 0
    # The middle one would not do, since it may be the one in which the unit changes.
    sizes, rows_of_each = np.unique(known[~np.isnan(known)], return_counts=True)
    are_alike = np.abs(sizes[:, None] - sizes) < yearly / 2
    commonest = sizes[are_alike[(are_alike @ rows_of_each).argmax()]]
    usual = float(np.median(known[np.isin(known, commonest)]))
    is_odd_year, is_odd = np.abs(of_year - usual) > yearly, np.abs(of_quarter - usual) > quarterly
    # A dull season comes back each year, so an odd quarter must be unlike its fellows too.
    for block in _blocks(months // 3):
        if is_odd[block.start]:
            fellows = (months // 3 % 4 == months[block.start] // 3 % 4) & ~is_odd_year
            fellows[block] = False
            if len(sizes := of_quarter[fellows & ~np.isnan(of_quarter)]):
                is_odd[block] = abs(of_quarter[block.start] - np.median(sizes)) > quarterly
    return np.where(is_odd_year, of_year, np.where(is_odd, of_quarter, usual)), usual


def _cuts(dates: Dates, logs: Floats, sizes: Floats, usual: float, role: str) -> list[int]:
    """The rows at which spells start, and the end of the last."""
    is_apart = (np.abs(np.diff(sizes)) > yearly_margin(role)) | np.diff(sizes == usual)
    # A year that is odd at either end of the record may still begin or end as usual.
    is_open = sizes[[0, -1]] != usual
    edges = (np.flatnonzero(is_apart) + 1).tolist()
    cuts = [0, *[0] * int(is_open[0]), *edges, *[len(logs)] * int(is_open[1]), len(logs)]
    # The second time, the levels are those of the spells themselves, and not of mixed years.
    for values in (sizes, logs):
        levels = [_upper_quartile(values[a:b]) if b > a else usual for a, b in pairwise(cuts)]
        departures = logs - np.repeat(levels, np.diff(cuts))
        season = _season(dates, departures)
        deviation = float(np.median(_misfit(departures - season)))
        for place in range(1, len(cuts) - 1):
            date = dates[min(cuts[place], len(dates) - 1)]
            first, last = np.searchsorted(dates, [date - _A_YEAR, date + _A_YEAR]).tolist()
            first, last = max(first, cuts[place - 1]), min(last, cuts[place + 1])
            near = (logs - season)[first:last]
            gains = _misfit(near - levels[place - 1]) - _misfit(near - levels[place])
            costs = np.cumsum([0, *gains]) - deviation * _roundness(dates)[first : last + 1]
            cuts[place] = first + int(costs.argmin())
    return sorted(set(cuts))


def _misfit(departures: Floats) -> Floats:
    """The loss that an upper quartile minimises. Dull days are common, unlike large values."""
    return np.where(departures > 0, 0.75 * departures, -0.25 * departures)


def _season(dates: Dates, departures: Floats) -> Floats:
    """What is usual for each row's month, if there are years enough to tell."""
    season, months = np.zeros(len(dates)), month_of(dates)
    for month in np.unique(months) if np.ptp(dates) > 3 * _A_YEAR else ():
        rows = months == month
        season[rows] = np.median(departures[rows]) - np.median(departures)
    return season


def _begins(dates: Dates, unit: str) -> Mask:
    """For each row, and for the end, whether a new year or month has begun since the last row."""
    return np.concatenate([[True], np.diff(dates.astype(unit)).astype(bool), [True]])


def _roundness(dates: Dates) -> Floats:
    beginnings = [_begins(dates, "M8[Y]"), _begins(dates, "M8[M]")]
    return np.select(beginnings, [_FOR_A_YEAR, _FOR_A_MONTH])


def _start_of(dates: Dates, row: int) -> np.datetime64:
    unit = next((unit for unit in ("M8[Y]", "M8[M]") if _begins(dates, unit)[row]), "M8[D]")
    return np.datetime64(dates[row].astype(unit).astype("M8[D]"))
