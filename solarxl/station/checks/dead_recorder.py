"""Long periods with no sunshine."""

from collections.abc import Iterator

import numpy as np

from solarxl.science.arrays import Mask, group_means, runs
from solarxl.science.calendar import year_of
from solarxl.station import STILL_USED, Finding, Station
from solarxl.station.checks.plausibility import has_wrong_unit

FULL_DAY = 6  # hours; with a shorter day, K and S/S0 are erratic
_SUNLESS_DAYS = 45
_DULLEST_YEAR = 0.1  # mean S/S0; the cloudiest stations have about twice this


def sunless_spells(station: Station) -> Mask:
    """The rows in which sunshine is 0 for longer than clouds can explain."""
    order = np.argsort(station.dates, kind="stable")
    known = order[station.complete_rows(["sunshine"])[order]]
    is_sunless = (station.usable("sunshine")[known] == 0) & (station.daylength[known] > FULL_DAY)
    dead = np.zeros(len(station), dtype=bool)
    for start, stop in runs(is_sunless):
        dead[known[start:stop]] = station.step != "daily" or stop - start >= _SUNLESS_DAYS
    return dead


def dead_recorder(station: Station) -> Iterator[Finding]:
    """Without radiation, nothing else shows a recorder that stopped, or 0 typed for 'no card'."""
    if has_wrong_unit(station, "sunshine"):
        return  # the sunny days are then left out as impossible
    dead = sunless_spells(station)
    dim = _dim_years(station) & ~dead
    for rows, cause in (
        (dead, "The sunshine is 0 for a month or more, in {}. The recorder may be broken"),
        (dim, "A whole year has almost no sunshine, in {}. The recorder or the unit may be wrong"),
    ):
        if rows.any():
            message = (
                f"{cause.format(station.located(rows, 'sunshine'))}, which makes the estimates "
                f"much too low. {STILL_USED} Delete the values, unless the sun really did not "
                "shine."
            )
            numbers = station.rows(rows, "sunshine")
            flag = "the record's sunshine is too low in places"
            yield Finding("no_sunshine", message, variable="sunshine", rows=numbers, flag=flag)


def _dim_years(station: Station) -> Mask:
    """The rows of the years that are duller than any place on Earth, if half a year is recorded."""
    known = station.complete_rows(["sunshine"]) & (station.daylength > FULL_DAY)
    years, year = np.unique(year_of(station.dates), return_inverse=True)
    shares = group_means(year, np.where(known, station.relative_sunshine, np.nan), len(years))
    recorded = np.unique(12 * year[known] + station.months[known] - 1)
    months = np.bincount(recorded // 12, minlength=len(years))
    return known & ((shares < _DULLEST_YEAR) & (months >= 6))[year]
