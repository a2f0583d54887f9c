"""The seasons of a site, from its rain if that shows them, and otherwise from where it is."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from solarxl.science.arrays import Floats, Mask, runs
from solarxl.science.calendar import MONTH_NAMES
from solarxl.science.sun import ratio
from solarxl.station import Station

# West Africa's dry and rainy season, as the Bida study has them.
HALVES = {"November to April": (11, 12, 1, 2, 3, 4), "May to October": (5, 6, 7, 8, 9, 10)}
_WEST_AFRICA = (4, 20), (-18, 16)  # latitudes and longitudes
_TROPIC = 23.45
_DRY_MONTH = 60  # mm, as in Köppen's tropical climates
_QUARTERS = ((12, 1, 2), (3, 4, 5), (6, 7, 8), (9, 10, 11))


@dataclass(frozen=True)
class Seasons:
    months: Mapping[str, tuple[int, ...]]  # by the season's name; 1 to 12
    basis: str


def seasons_of(year: Station, radiation: Floats) -> Seasons:
    """From the twelve long-term means, and those of the radiation with its gaps filled."""
    if abs(year.latitude) > _TROPIC:
        names = ["Winter", "Spring", "Summer", "Autumn"]
        names = names if year.latitude > 0 else names[2:] + names[:2]
        side = "northern" if year.latitude > 0 else "southern"
        quarters = dict(zip(names, _QUARTERS, strict=True))
        return Seasons(quarters, f"These are the seasons of the {side} hemisphere.")
    rain = year.screened.get("rain", np.full(12, np.nan))
    is_rainy = rain >= _DRY_MONTH
    is_rainy |= np.roll(is_rainy, 1) & np.roll(is_rainy, -1)  # one dry month makes no season
    dry, rainy = _months(~is_rainy), _months(is_rainy)
    if not np.isnan(rain).any() and min(len(dry), len(rainy)) >= 2:
        basis = f"A dry season is two or more months with less than {_DRY_MONTH} mm of rain each."
        return Seasons({"Dry season": dry, "Rainy season": rainy}, basis)
    if _is_in_west_africa(year):
        named = dict(zip(("Dry season", "Rainy season"), HALVES.values(), strict=True))
        return Seasons(named, "These are the usual seasons of West Africa.")
    return _by_clearness(ratio(radiation, year.h0))


def _months(chosen: Mask) -> tuple[int, ...]:
    return tuple((np.flatnonzero(chosen) + 1).tolist())


def _is_in_west_africa(station: Station) -> bool:
    (south, north), (west, east) = _WEST_AFRICA
    is_level = south <= station.latitude <= north
    return is_level and station.longitude is not None and west <= station.longitude <= east


def _by_clearness(clearness: Floats) -> Seasons:
    if np.isnan(clearness).any():
        return Seasons({}, "")
    first = max(range(12), key=lambda start: np.roll(clearness, -start)[:6].sum())
    is_clear = np.roll(np.arange(12) < 6, first)
    halves = {"Clearer half": _months(is_clear), "Cloudier half": _months(~is_clear)}
    return Seasons(halves, "The clearer half is the six months in a row with the highest K = H/H0.")


def spelt(months: tuple[int, ...]) -> str:
    """'November to April', or 'March to May and October'."""
    chosen = np.isin(np.arange(1, 13), months)
    # Counted from a month outside the season, no stretch of it is cut in two.
    outside = int(np.argmin(chosen))
    stretches = []
    for start, stop in runs(np.roll(chosen, -outside)):
        ends = (MONTH_NAMES[(outside + place) % 12] for place in (start, stop - 1))
        stretches.append(" to ".join(dict.fromkeys(ends)))
    return " and ".join(stretches)


def mean_over(values: Floats, months: tuple[int, ...]) -> float:
    """The mean of those of these months that have a value."""
    chosen = values[np.array(months) - 1]
    present = chosen[~np.isnan(chosen)]
    return float(present.mean()) if len(present) else np.nan
