"""Long periods with no sunshine."""

from collections.abc import Iterator

import numpy as np

from solarxl.science.arrays import Floats, Mask, group_means, runs
from solarxl.science.calendar import year_of
from solarxl.science.sun import ratio
from solarxl.station.findings import STILL_USED, Finding
from solarxl.station.station import Station

FULL_DAY = 6  # hours; with a shorter day, K and S/S0 are erratic
_SUNLESS_RUN = {"daily": 45, "monthly": 2, "climatology": 2}  # rows
_DULLEST_YEAR = 0.1  # mean S/S0; the cloudiest stations have about twice this


def dead_recorder(station: Station) -> Iterator[Finding]:
    """Without radiation, nothing else shows a recorder that stopped, or 0 typed for 'no card'."""
    order = np.argsort(station.dates, kind="stable")
    sunshine = station.screened.get("sunshine", np.full(len(station), np.nan))
    known = order[~np.isnan(sunshine[order])]
    is_sunless = (sunshine[known] == 0) & (station.daylength[known] > FULL_DAY)
    dead = np.zeros(len(station), dtype=bool)
    for start, stop in runs(is_sunless):
        dead[known[start:stop]] = stop - start >= _SUNLESS_RUN[station.step]
    has_two_units = ("unit_change", "sunshine") in (note.subject for note in station.notes)
    if has_two_units:  # the sunny days of one part are then left out as impossible
        return
    dim = _dim_years(station, sunshine) & ~dead
    for rows, cause in (
        (dead, "The sunshine is 0 for more than a month, in {}. The recorder may be broken"),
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


def _dim_years(station: Station, sunshine: Floats) -> Mask:
    """The rows of the years that are duller than any place on Earth, if half a year is recorded."""
    known = ~np.isnan(sunshine) & (station.daylength > FULL_DAY)
    years, year = np.unique(year_of(station.dates), return_inverse=True)
    shares = group_means(
        year, np.where(known, ratio(sunshine, station.daylength), np.nan), len(years)
    )
    months = np.bincount(
        np.unique(12 * year[known] + station.months[known] - 1) // 12, None, len(years)
    )
    return known & ((shares < _DULLEST_YEAR) & (months >= 6))[year]
