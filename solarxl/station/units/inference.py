"""Find the units in which a column of numbers is physically possible."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solarxl.fixes import unit_in_words
from solarxl.science.arrays import Floats, Mask, Values
from solarxl.science.calendar import days_in_month
from solarxl.science.scores import correlation
from solarxl.science.screen import SUNSHINE_ALLOWANCE
from solarxl.science.sun import ratio
from solarxl.science.units import TIME_OF_DAY, UNITS, Unit, find_unit, parse_unit
from solarxl.science.variables import KINDS, VARIABLES
from solarxl.station import Station
from solarxl.station.units.clear_days import clear_days, is_few, spans_a_season

_CANDIDATES = {
    "radiation": ("MJ/m2", "kWh/m2", "Wh/m2", "W/m2", "J/cm2", "kJ/m2", "J/m2", "cal/cm2"),
    "duration": ("h", "0.1 h", "min", "s", "fraction", "%"),
    "temperature": ("°C", "°F", "K", "0.1 °C"),
}
# Units that are offered, but never inferred: mostly the usual ones times a power of ten.
_RARE = {
    "radiation": (
        *("0.1 MJ/m2", "10 MJ/m2", "100 MJ/m2", "0.1 kJ/m2", "W/m2 daylight"),
        *("0.1 W/m2", "0.01 W/m2", "10 W/m2", "100 W/m2", "kW/m2"),
        *("0.1 kWh/m2", "0.01 kWh/m2", "10 kWh/m2", "0.1 Wh/m2"),
        *("0.1 cal/cm2", "10 cal/cm2", "100 cal/cm2", "kcal/cm2", "mm"),
    ),
    "duration": ("0.01 h", "10 h", "0.1 min", "10 min", "0.1 %"),
}
RIVALS = ("0.1 MJ/m2", "0.1 W/m2", "W/m2 daylight", "mm")
# Units in which a month's total is ever published.
_TOTALS = ("MJ/m2", "kWh/m2", "h")
_OF_MONTHS = {
    "radiation": ("MJ/m2/month", "kWh/m2/month"),
    "duration": ("h/month", "0.1 h/month", "min/month"),
    "rain": ("mm/day",),
}
_ALSO_KEPT_IN = {
    "radiation": ("0.1 MJ/m2", "mm"),
    "duration": (TIME_OF_DAY.name,),
    "rain": ("0.1 mm",),
    "speed": ("0.1 m/s",),
}
_RARE_TOTALS = ("0.1 MJ/m2", "J/cm2", "kJ/m2", "Wh/m2", "cal/cm2", "kcal/cm2", "0.1 h", "min")
# K on the clearest days of the dullest spell and of the brightest place, and on its middling day.
_DULLEST, _CLEAREST, _BRIGHTEST = 0.3, 0.95, 0.82
# The upper end of the values, in order: the first that holds it gives the unit.
_BY_RANGE = {
    "humidity": ((1.05, "fraction"), (105, "%")),
    "cloud": ((1, "fraction"), (9, "oktas"), (10, "tenths"), (100, "%")),
    "share": ((2, "fraction"), (np.inf, "%")),
}
# These must fit in the middle of a sentence, so they are shorter than the words of a fix.
_IN_WORDS = {
    "h.mm": "hours and minutes",
    "time of day": "spreadsheet times",
    "fraction": "fractions",
    "%": "per cent",
    "K": "kelvin",
    "in": "inches",
    "W/m2 daylight": "W/m² (daylight mean)",
}


def convert(raw: Floats, unit: Unit, role: str, site: Station) -> Floats:
    """Values in the standard unit: daily means, except for rain, which is a total for each row."""
    values: Floats = unit.to_standard(raw)
    if role == "rain":
        by_day = unit.period == "day" and site.step != "daily"
        return values * days_in_month(site.dates) if by_day else values
    if unit.is_share and KINDS[role] == "duration":
        return values * site.daylength
    if unit.over_daylight:  # by the day length that the mean was taken over, if the file has it
        return values * site.values.get("given_daylength", site.daylength)
    return values / days_in_month(site.dates) if unit.period == "month" else values


def label(unit: Unit) -> str:
    return f"{unit.name}/{unit.period}" if unit.period in ("month", "hour") else unit.name


def unit_text(unit: Unit) -> str:
    """The unit as it is written in a sentence."""
    name = _IN_WORDS.get(unit.name) or unit_in_words(unit.name)
    return f"{name} per {unit.period}" if unit.period in ("month", "hour") else name


def summed_over_a_day(unit: Unit, rows_a_day: float) -> Unit:
    """The unit of the sum of a logger's rows, each of which is in `unit`."""
    if rows_a_day == 1:
        return unit
    if unit.is_share:  # of the row's own interval
        return replace(unit, factor=unit.factor * 24 / rows_a_day, is_share=False)
    periods_a_row = {"day": 1 / rows_a_day, "hour": 24 / rows_a_day}.get(unit.period or "", 1)
    return replace(unit, factor=unit.factor * periods_a_row)


def strays(values: Floats, limit: Values) -> Mask:
    """The few values over a limit that stand well apart from the rest, as typos and codes do."""
    over = values > limit
    rest = values[(values > 0) & ~over]
    if 0 < over.sum() <= len(rest) and values[over].min() > 1.5 * rest.max():
        return np.asarray(over)
    return np.zeros(len(values), dtype=bool)


def plausible_units(
    raw: Floats, role: str, site: Station, stated: Unit | None = None, rows_a_day: float = 1
) -> list[Unit]:
    """The usual units in which the values look right. A stated unit leaves only its period open.

    For a logger, radiation and sunshine are the sums of its `rows_a_day`.
    """
    kind = KINDS[role]
    if kind in _BY_RANGE:
        return _by_range(raw, kind, site)
    if kind not in _CANDIDATES:
        return [UNITS[kind][0]]
    if not stated:  # or one bad value among a few would choose the unit of them all
        raw = np.where(strays(raw, _ceiling(role, site)), np.nan, raw)
    units = [stated] if stated else _parsed(_CANDIDATES[kind], kind, rows_a_day)
    if kind == "temperature":
        return _temperature_units(raw, units, site)
    if kind == "duration" and not stated and _are_times_of_day(raw):
        units.append(TIME_OF_DAY)
    if site.step != "daily":
        summed = [u for u in units if (stated and not u.is_share) or u.name in _TOTALS]
        units = [replace(unit, period="month") for unit in summed] + units
    for place in _either_hemisphere(raw, site):
        if possible := [u for u in units if _fits_sky(raw, u, role, place, rows_a_day)]:
            return possible
    return []


def fits(raw: Floats, unit: Unit, role: str, site: Station, rows_a_day: float = 1) -> bool:
    """Whether the values look right in a stated unit, as far as physics can tell."""
    if np.isnan(raw).all() or KINDS[role] not in (*_CANDIDATES, *_BY_RANGE):
        return True
    found = plausible_units(raw, role, site, unit, rows_a_day)
    return any((each.factor, each.offset) == (unit.factor, unit.offset) for each in found)


def usual_units(role: str, site: Station, rows_a_day: float) -> list[Unit]:
    """All in which records of this variable are commonly kept."""
    kind = KINDS[role]
    names = _CANDIDATES.get(kind) or tuple(unit.name for unit in UNITS[kind])
    if site.step != "daily":
        names += _OF_MONTHS.get(kind, ())
    return _parsed(names + _ALSO_KEPT_IN.get(kind, ()), kind, rows_a_day)


def rare_units(raw: Floats, role: str, site: Station, rows_a_day: float = 1) -> list[Unit]:
    """The unusual units in which radiation or sunshine looks right."""
    kind = KINDS[role]
    usual = _parsed(_CANDIDATES[kind], kind, rows_a_day)
    units = _parsed(_CANDIDATES[kind] + _RARE[kind], kind, rows_a_day)[len(usual) :]
    if site.step != "daily":
        units += [u for name in _RARE_TOTALS if (u := find_unit(f"{name}/month", kind))]
    possible = [unit for unit in units if _fits_sky(raw, unit, role, site, rows_a_day)]
    if kind != "radiation":
        return possible
    in_each = {u: convert(raw, summed_over_a_day(u, rows_a_day), role, site) for u in possible}
    return [unit for unit in possible if clear_days(in_each[unit], site).is_real]


def dull_units(raw: Floats, role: str, site: Station) -> list[Unit]:
    """The standard unit, if the values are merely possible in it: duller than any known station."""
    standard = UNITS[KINDS[role]][0]
    share = ratio(raw, _ceiling(role, site))
    known = share[share >= 0]
    is_possible = known.size and (known > 1).mean() <= 0.1 and np.quantile(known, 0.98) >= _DULLEST
    return [standard] if is_possible else []


def oddness(raw: Floats, unit: Unit, role: str, site: Station, rows_a_day: float = 1) -> float:
    """How far radiation or sunshine in this unit is from a typical station's; under 1 for most."""
    values = convert(raw, summed_over_a_day(unit, rows_a_day), role, site)
    if role == "radiation":
        return float(np.nan_to_num(clear_days(values, site).oddness, nan=9))
    share = ratio(values, site.daylength)
    top = np.quantile(share[share >= 0], 0.98) if (share >= 0).any() else 0
    return float(abs(top - 0.9) / 0.1 if site.has_single_days else abs(top - 0.7) / 0.2)


def rivals(raw: Floats, site: Station, rows_a_day: float) -> list[Unit]:
    """The rarer units that publishers do use, in which radiation looks right too."""
    return [unit for unit in rare_units(raw, "radiation", site, rows_a_day) if unit.name in RIVALS]


def _parsed(names: tuple[str, ...], kind: str, rows_a_day: float) -> list[Unit]:
    """Without those that come to the same as an earlier one, as W/m² and Wh/m² do for hours."""
    units: dict[tuple[object, ...], Unit] = {}
    for unit in (parse_unit(name, kind) for name in names):
        summed = summed_over_a_day(unit, rows_a_day)
        if rows_a_day == 1 or not unit.over_daylight:
            size, period = f"{summed.factor:.6g}", unit.period if rows_a_day == 1 else None
            effect = size, summed.offset, summed.is_share, summed.over_daylight, period
            known = units.setdefault(effect, unit)
            units[effect] = unit if unit.name == "W/m2" else known
    return list(units.values())


def _either_hemisphere(raw: Floats, site: Station) -> Iterator[Station]:
    """A wrong sign is reported as such later on, and should not pass for a wrong unit here."""
    yield site
    other, known = replace(site, latitude=-site.latitude), ~np.isnan(raw)
    shows_seasons = len(np.unique(site.months[known])) >= 6
    if not shows_seasons or correlation(raw[known], (other.h0 - site.h0)[known]) > 0:
        yield other


def _ceiling(role: str, site: Station) -> Values:
    """The most that a value can be in the standard unit."""
    if KINDS[role] == "temperature":
        return VARIABLES[role].highest
    return site.h0 if KINDS[role] == "radiation" else site.daylength + SUNSHINE_ALLOWANCE


def _by_range(raw: Floats, kind: str, site: Station) -> list[Unit]:
    known = raw[~np.isnan(raw)]
    for most, name in _BY_RANGE[kind]:
        unit = parse_unit(name, kind)
        if kind == "cloud" and name == "fraction":
            # Up to one okta is a real sky too: in whole numbers, or for a short spell.
            if np.quantile(known, 0.98) <= most and (known % 1).any():
                return [UNITS[kind][0], unit] if is_few(len(known), site) else [unit]
        elif np.quantile(known[~strays(known, 1.2 * most)], 0.98) <= most:
            return [unit]
    return []


def _are_times_of_day(raw: Floats) -> bool:
    """Whether the values are whole minutes as parts of a day, and no mere rounded numbers."""
    known = raw[~np.isnan(raw)]
    minutes, ten_thousandths = np.round(known * 24 * 60, 5), np.round(known * 10_000, 5)
    return not (minutes % 1).any() and bool((ten_thousandths % 1).any())


def _temperature_units(raw: Floats, units: list[Unit], site: Station) -> list[Unit]:
    # A generous ceiling for the season: 12 °C in polar night, and 45 °C under the highest sun.
    warmest = min(45, 12 + 0.9 * float(np.median(site.h0)))

    def is_likely(unit: Unit, most: float, hottest: float = 52) -> bool:
        low, middle, high = np.nanquantile(unit.to_standard(raw), [0.02, 0.5, 0.98])
        return bool(low >= VARIABLES["tmin"].lowest and high <= hottest and -60 < middle < most)

    if is_likely(units[0], warmest):
        return units[:1]
    others = [unit for unit in units[1:] if is_likely(unit, warmest)]
    is_brief = is_few(len(np.unique(site.dates)), site)
    is_heat_wave = is_brief and is_likely(units[0], warmest + 12, 57)
    return [units[0], *others] if is_heat_wave else others


def _fits_sky(raw: Floats, unit: Unit, role: str, site: Station, rows_a_day: float) -> bool:
    """Whether the values stay under the sky's ceiling, yet come as near to it as real ones do."""
    values = convert(raw, summed_over_a_day(unit, rows_a_day), role, site)
    is_radiation = KINDS[role] == "radiation"
    ceiling = site.h0 if is_radiation else site.daylength
    known = (values >= 0) & (ceiling > 0)
    if not known.any():
        return False
    share, count = ratio(values, ceiling)[known], int(known.sum())
    if role not in VARIABLES:  # H0 or the day length itself
        return bool(0.7 < np.median(share) < 1.4)
    above = values[known] > ceiling[known] + (0 if is_radiation else SUNSHINE_ALLOWANCE)
    below = values[values < 0]  # of which a few different ones may be codes
    if above.mean() > 0.1 or (len(below) > 0.1 * count and len(np.unique(below)) > 3):
        return False
    # A few days may all be overcast, so low values cannot rule the standard unit out.
    is_standard = unit == UNITS[KINDS[role]][0]
    may_be_dull = is_standard and is_few(count, site) and (site.step == "daily" or not is_radiation)
    if not is_radiation:
        floor = 0.55 if spans_a_season(count, site) else 0.2
        return may_be_dull or bool(np.quantile(share, 0.95) >= floor)
    clearest = clear_days(values, site)
    floor = _DULLEST if is_standard and not spans_a_season(count, site) else clearest.least
    if clearest.top > _CLEAREST and not is_standard and not clearest.is_few:
        return False
    return bool((may_be_dull or clearest.top >= floor) and np.median(share) <= _BRIGHTEST)
