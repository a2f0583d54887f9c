"""How much a column of numbers behaves like radiation or like sunshine, whatever it is called.

Each test gives 0 for values that cannot be the variable, about 0.3 where nothing speaks for or
against, and up to 1 where they rise and fall with the season or with the station's other records.
"""

from dataclasses import replace

import numpy as np

from solarxl.science import sun
from solarxl.science.arrays import Floats
from solarxl.science.scores import correlation
from solarxl.station import Station

UNTESTED, POSSIBLE, LIKELY = 0.25, 0.3, 0.5
CLOSE = 0.7  # to Ångström's line, nearer than evaporation or the range of temperature come
CONFIRMED = 0.52  # which takes the season or another record, and not just the right shape
_FEWEST = 6  # rows, for a correlation
# Ångström's line at a middling station, how far K may lie from it, and its least daily slope.
_USUAL_A, _USUAL_B, _FURTHEST_OFF, _LEAST_SLOPE = 0.22, 0.52, 0.16, 0.2
_SUNNIEST_MONTH = 0.97  # as a part of the day length
_LAG = 40  # days; air and soil follow the sun by more than half of this


def resemblance(values: Floats, variable: str, site: Station) -> float:
    """`values` are in the standard unit, and `site` has whatever else was read on their dates."""
    test = _like_radiation if variable == "radiation" else _like_sunshine
    return test(values, site)


def _like_radiation(values: Floats, site: Station) -> float:
    clearness = sun.ratio(values, site.h0)
    known = clearness[(clearness >= 0) & (clearness <= 1)]
    if len(known) < _FEWEST:
        return UNTESTED
    is_often_dark = (known < 0.01).mean() > 0.08
    is_h0_itself = np.median(known) > 0.9
    fills_a_scale = np.sum(values == np.nanmax(values)) > max(2, 0.02 * len(known))  # as cloud does
    has_frost = len(np.unique(values[values < 0])) > max(3, 0.01 * len(known))  # and not just codes
    if is_often_dark or is_h0_itself or fills_a_scale or has_frost or _only_counts(values):
        return 0
    if (by_line := _by_angstrom(clearness, site.relative_sunshine, site)) is not None:
        return by_line
    is_daily = site.has_single_days
    least, most = (0.06, 0.9) if is_daily else (0.02, 0.45)
    if not least < known.std() / known.mean() < most:
        return 0
    # A cloudy day takes a third of the light or more, where temperature and humidity move far less.
    dullest, middling = np.quantile(known, [0.02, 0.5])
    has_the_shape = is_daily and dullest < 0.67 * middling
    if _has_seasons(site):
        season = _correlation(values, site.h0)
        earlier = sun.extraterrestrial(site.latitude, site.when[1] - _LAG)
        if not season > max(0.4, _correlation(values, earlier)):
            return 0
        return 0.75 * season if has_the_shape else POSSIBLE
    if is_daily and dullest > 0.8 * middling and middling < 0.62:
        return 0
    return _by_weather(clearness, site, has_the_shape)


def _like_sunshine(values: Floats, site: Station) -> float:
    share = sun.ratio(values, site.daylength)
    share_known = share[~np.isnan(share)]
    known = share_known[(share_known >= 0) & (share_known <= 1.1)]
    if len(known) < _FEWEST:
        return UNTESTED
    lowest, middling, common, top = np.quantile(known, [0.02, 0.5, 0.8, 0.98])
    is_steady = lowest > 0.9 * top  # as the day length is
    if len(known) < 0.97 * len(share_known) or is_steady or _only_counts(values):
        return 0
    is_daily, touches_zero = site.has_single_days, lowest < 0.08
    if not is_daily and share_known.max() > _SUNNIEST_MONTH:
        return 0
    # Unless most days are clear, some are overcast. In 249 such years, `lowest` is under 0.09.
    overcast = 0.1 if len(known) > 200 else 0.2
    if is_daily and len(known) >= 30 and lowest > overcast and middling < 0.7:
        return 0
    if (by_line := _by_angstrom(site.clearness, share, site)) is not None:
        return by_line
    # Sunshine piles up towards its ceiling, where rain has a long tail.
    if common < 0.4 * top:
        return 0
    # Cloud has the same shape, but often reaches the very top of its scale.
    if (most := np.nanmax(values)) in (8, 10) and np.mean(values == most) > 0.01:
        return 0
    return _by_weather(share, site, has_the_shape=is_daily and touches_zero)


def _by_angstrom(clearness: Floats, sunshine: Floats, site: Station) -> float | None:
    """Whether K rises with s along a line like any station's. None without enough of both."""
    both = ~np.isnan(clearness + sunshine)
    if both.sum() < _FEWEST or not sunshine[both].std():
        return None
    k, s = clearness[both], sunshine[both]
    r = float(np.nan_to_num(correlation(k, s)))
    slope, offset = r * k.std() / s.std(), abs(np.mean(k - _USUAL_A - _USUAL_B * s))
    if offset > _FURTHEST_OFF or r <= 0:
        return 0
    if site.has_single_days:
        return r - offset if r >= LIKELY and _LEAST_SLOPE < slope < 1.1 else 0
    # Monthly means may correlate by chance, or fail to.
    return r - offset if r >= 0.75 else max(POSSIBLE + r / 10 - offset / 2, 0)


def _by_weather(share: Floats, site: Station, has_the_shape: bool) -> float:
    """Clear days have a wide range of temperature, and dry air."""
    for name, sign in (("trange", 1), ("humidity", -1)):
        r = sign * _correlation(share, site.usable(name))
        if r < 0:
            return 0
        if r >= 0.3:
            return (LIKELY if site.has_single_days else POSSIBLE) + r / 10
    return LIKELY if has_the_shape else POSSIBLE


def _has_seasons(site: Station) -> bool:
    return bool(site.h0.std() > 0.2 * site.h0.mean())


def _only_counts(values: Floats) -> bool:
    """Whether the values number the rows, or are a few codes such as oktas."""
    known = values[~np.isnan(values)]
    steps = np.diff(known)
    climbs_evenly = np.median(steps) > 0 and np.isclose(steps, np.median(steps)).mean() > 0.8
    has_few_values = len(np.unique(known)) <= min(len(known) // 3, 11)
    return bool(climbs_evenly) or has_few_values or adds_up(known)


def adds_up(values: Floats) -> bool:
    """Whether the values are running totals. The weather falls about as often as it rises."""
    steps = np.diff(values[~np.isnan(values)])
    rises, falls = (steps > 0).sum(), (steps < 0).sum()
    return bool(rises >= 10 and rises > 4 * falls)


def follows_the_sun(raw: Floats, may_vary: bool) -> bool:
    """Whether a logger's column is often dark and, unlike rain, often well lit. Unless it
    `may_vary` as radiation does, it must often fill its interval, as sunshine does."""
    known = raw[~np.isnan(raw)]
    top = np.quantile(known[:: 1 + len(known) // 20_001], 0.99)
    lit = known[known > 0.01 * top]
    if top <= 0 or (known < 0.1 * top).mean() < 0.1:
        return False
    return bool(np.median(lit) > 0.1 * top if may_vary else np.mean(lit > 0.97 * top) > 0.15)


def look_swapped(station: Station) -> bool:
    """Whether radiation and sunshine would each look right under the other's heading."""
    if not {"radiation", "sunshine"} <= set(station.variables):
        return False
    values = {"radiation": station.values["sunshine"], "sunshine": station.values["radiation"]}
    swapped = replace(station, values=values)
    return all(
        np.isnan(swapped.screened.get(name, np.nan)).mean() < np.isnan(column).mean() + 0.1
        and resemblance(column, name, swapped) > 0
        for name, column in values.items()
    )


def _correlation(one: Floats, other: Floats) -> float:
    both = ~np.isnan(one + other)
    return correlation(one[both], other[both]) if both.sum() >= _FEWEST else np.nan
