"""What a record's values prove about the unit that they were read in."""

from dataclasses import replace

import numpy as np

from solarxl.science.arrays import Ints
from solarxl.science.sun import ratio
from solarxl.science.variables import ESSENTIAL, KINDS
from solarxl.station.checks.plausibility import too_often_impossible, too_small
from solarxl.station.station import Station
from solarxl.station.units.clear_days import clear_days
from solarxl.station.units.resemblance import adds_up, resemblance

_MOST_PARTS, _MOSTLY_POSSIBLE = 4, 0.95
_BEYOND_SEASONS = 1.8  # times, between the clearness on the clear days of two parts of a record
_ODDEST = 1.7  # where nine stations in ten are within 1


def is_impossible_throughout(station: Station, variable: str) -> bool:
    return all(_are_errors(station, variable))


def is_possible_throughout(station: Station, variable: str) -> bool:
    """Running totals are not, in any unit. Nor is radiation at two very different levels."""
    if variable == "radiation" and _has_two_levels(station):
        return False
    return not any(_are_errors(station, variable)) and not adds_up(station.values[variable])


def is_ordinary(station: Station, variable: str) -> bool:
    """Whether radiation or sunshine is not just possible, but like that of any other station."""
    values = station.screened[variable]
    count = np.sum(~np.isnan(station.values[variable]))
    if np.sum(~np.isnan(values)) < _MOSTLY_POSSIBLE * count:
        return False
    if variable == "radiation" and clear_days(values, station).oddness > _ODDEST:
        return False
    return resemblance(values, variable, station) > 0


def _has_two_levels(station: Station) -> bool:
    clearness = ratio(station.screened.get("radiation", np.nan), station.h0)
    parts = (clearness[rows] for rows in _parts(station, "radiation"))
    tops = [np.nanquantile(part, 0.9) for part in parts if not np.isnan(part).all()]
    return bool(tops) and bool(max(tops) > _BEYOND_SEASONS * min(tops))


def _parts(station: Station, variable: str) -> list[Ints]:
    """The rows that have this variable, in up to four parts that are long enough to judge."""
    rows = np.flatnonzero(~np.isnan(station.values[variable]) & (station.h0 > 0))
    # Winter's degrees Fahrenheit pass for Celsius, so temperatures are judged by whole years.
    shortest = 12 if station.step != "daily" else 365 if KINDS[variable] == "temperature" else 60
    return np.array_split(rows, np.clip(len(rows) // shortest, 1, _MOST_PARTS))


def _are_errors(station: Station, variable: str) -> list[bool]:
    """For each part. The other weather is set aside, or Tmin above Tmax would prove a unit."""
    values = {name: v for name, v in station.values.items() if name in (variable, *ESSENTIAL)}
    alone = replace(station, values=values, notes=())
    return [
        any(
            finding.severity == "error" and finding.variable == variable
            for finding in (*too_small(part), *too_often_impossible(part, strict=False))
        )
        for part in map(alone.take, _parts(station, variable))
    ]
