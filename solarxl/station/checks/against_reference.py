"""A station against its reference series: whether the two belong together, and whether the
measured radiation has a believable level."""

import math
from collections.abc import Iterator

import numpy as np

from solarxl.errors import counted
from solarxl.science import lags, sun
from solarxl.science.arrays import Floats, Mask
from solarxl.science.calendar import ONE_DAY
from solarxl.science.published import DEFAULTS
from solarxl.science.terms import REFERENCE
from solarxl.science.variables import MEASURED, MJ, label_of
from solarxl.station import Finding, Station
from solarxl.station.reference import MONTHLY_ERROR, Reference, h0_of_months

_SAME_PLACE = 100  # km, which is about the width of a cell of POWER's grid
_KM_PER_DEGREE = 111.2
# How far measured radiation may be from the satellite's, if the sunshine says the same, and if
# there is no sunshine to ask.
_FAR_FROM_BOTH, _FAR_FROM_SATELLITE = 0.12, 0.13
# The standard deviation of one month's ratio: to the same month, and to its long-term mean.
_IN_THE_SAME_MONTH, _IN_A_USUAL_MONTH = 0.05, 0.09
_FEWEST_DAYS = 20
# By variable: the least correlation of its daily anomalies with a satellite's at the same place.
_LEAST_CORRELATION = {"radiation": 0.4, "sunshine": 0.4, "trange": 0.1}
_DAYS_TO_CORRELATE = 180


def against_reference(station: Station) -> Iterator[Finding]:
    if (series := station.reference) is None:
        return
    yield from series.notes
    if series.stands_alone:
        yield from _elsewhere(station, series)
    else:
        yield _as_read(station, series)
        yield from mismatches(station, series) or _far_from_reference(station, series)


def mismatches(station: Station, series: Reference) -> list[Finding]:
    """Signs that the series is another place's. It can then say nothing of the radiometer."""
    return [*_elsewhere(station, series), *_other_weather(station)]


def _as_read(station: Station, series: Reference) -> Finding:
    message = (
        f"The reference is {series.name}, with {series.extent}, in {series.unit}. Its mean is "
        f"{series.radiation.mean():.2f} {MJ}."
    )
    if REFERENCE in station.screened:
        if lacking := int((~station.complete_rows([REFERENCE])).sum()):
            message += f" It has no value for {counted(lacking, 'row')} of the station's record."
        return Finding("reference", message, "note")
    if (
        series.dated
        and station.dated
        and not np.isin(station.month_starts, series.monthly[0]).any()
    ):
        short = "The satellite series has none of the station's dates."
        more = (
            f"{message} So only its mean for each month of the year can be used. If it has few "
            "years, those may be unusual. Get the series for the station's own years if you can."
        )
        return Finding("reference_of_other_years", f"{short} {more}", short=short)
    use = "Its monthly means can correct only the estimates that are made without sunshine."
    return Finding("reference", f"{message} {use}", "note")


def _elsewhere(station: Station, series: Reference) -> Iterator[Finding]:
    if series.latitude is None:
        return
    apart, where = 0.0, f"latitude {series.latitude:g}"
    if series.longitude is not None and station.longitude is not None:
        apart, where = (
            series.longitude - station.longitude,
            f"{where}, longitude {series.longitude:g}",
        )
    one, other, apart = map(math.radians, (station.latitude, series.latitude, apart))
    cosine = math.sin(one) * math.sin(other) + math.cos(one) * math.cos(other) * math.cos(apart)
    distance = _KM_PER_DEGREE * math.degrees(math.acos(max(-1, min(cosine, 1))))
    if distance > _SAME_PLACE:
        about = "about" if apart else "at least"
        short = f"The satellite series is for {where}, {about} {distance:,.0f} km away."
        advice = "Check the position that you gave, or get the series for that position."
        flag = "the reference is for another place"
        yield Finding("reference_elsewhere", f"{short} {advice}", short=short, flag=flag)


def _other_weather(station: Station) -> Iterator[Finding]:
    """A wrong sign of the longitude, or a file with no header, shows only in the values."""
    if station.step != "daily" or REFERENCE not in station.screened:
        return
    rows = station.distinct & station.complete_rows([REFERENCE]) & (station.h0 > 0)
    counts = {name: (rows & station.complete_rows([name])).sum() for name in _LEAST_CORRELATION}
    name = next((name for name, count in counts.items() if count >= _DAYS_TO_CORRELATE), None)
    if name is None:
        return
    places = ((station.dates[rows] - station.dates[rows].min()) / ONE_DAY).astype(int)

    def anomalies(values: Floats) -> Floats:
        by_day = np.full(places.max() + 1, np.nan)
        by_day[places] = values[rows]
        return lags.anomalies(by_day)

    own = {"radiation": station.clearness, "sunshine": station.relative_sunshine}
    brightness = anomalies(own.get(name, station.usable(name)))
    seen = anomalies(station.screened[REFERENCE] / np.maximum(station.h0, 1))
    # Dates that are out by one day have a check of their own.
    products = (brightness * lags.later(seen, late) for late in (-1, 0, 1))
    r = max(np.nansum(each) / max(np.sum(~np.isnan(each)), 1) for each in products)
    if r < _LEAST_CORRELATION[name]:
        short = (
            f"The satellite series does not follow the station's {label_of(name)} from day to day "
            f"(r = {r:z.2f})."
        )
        advice = (
            "It may be for another place or for other dates. Check the position, and remember "
            "that south and west are negative. Until you are sure, work without the reference."
        )
        flag = "the reference does not follow the station's weather"
        yield Finding("reference_disagrees", f"{short} {advice}", short=short, flag=flag)


def satellite_values(station: Station, series: Reference) -> Floats:
    """For each row, the satellite's radiation, or else what its mean K of the month gives."""
    if REFERENCE in station.screened:
        return station.screened[REFERENCE]
    return np.asarray(station.h0 * sun.ratio(series.same_months(station)[0], h0_of_months(station)))


def level_of(station: Station, expected: Floats, rows: Mask) -> tuple[float, Mask]:
    """Measured over `expected` radiation, and the rows behind it. NaN if they are too few."""
    measured = station.usable("radiation")
    rows = rows & station.distinct & (expected > 0) & ~np.isnan(measured)
    if rows.sum() < (_FEWEST_DAYS if station.step == "daily" else 1):
        return math.nan, rows
    return float(measured[rows].sum() / expected[rows].sum()), rows


def higher_or_lower(level: float) -> str:
    return f"{100 * abs(level - 1):.0f} % {'higher' if level > 1 else 'lower'}"


def _far_from_reference(station: Station, series: Reference) -> Iterator[Finding]:
    """The satellite's cell may have a coast or a mountain that the station has not. So if there is
    sunshine, FAO-56's estimate from it must lie on the same side."""
    everywhere = np.ones(len(station), dtype=bool)
    level, rows = level_of(station, satellite_values(station, series), everywhere)
    if station.radiation_kind != MEASURED or math.isnan(level):
        return
    a, b = DEFAULTS["angstrom"].values
    by_sunshine, _ = level_of(station, (a + b * station.relative_sunshine) * station.h0, rows)
    has_sunshine = not math.isnan(by_sunshine)
    levels = np.array([level, by_sunshine] if has_sunshine else [level])
    months = min(rows.sum() / (30 if station.step == "daily" else 1), len({*station.months[rows]}))
    is_matched = series.dated and np.isin(station.month_starts[rows], series.monthly[0]).any()
    scatter = _IN_THE_SAME_MONTH if is_matched else _IN_A_USUAL_MONTH
    scatter = math.hypot(
        scatter, MONTHLY_ERROR * level / station.screened["radiation"][rows].mean()
    )
    by_chance = 2 * scatter * math.sqrt(max(1 / months - 1 / 12, 0))  # in less than a year
    limit = math.hypot(_FAR_FROM_BOTH if has_sunshine else _FAR_FROM_SATELLITE, by_chance)
    if not (all(levels > 1 + limit) or all(levels < 1 - limit)):
        return
    short = f"The measured radiation is {higher_or_lower(level)} than the satellite's"
    short += (
        f", and {higher_or_lower(by_sunshine)} than the sunshine implies." if has_sunshine else "."
    )
    advice = (
        "Such a large difference is rare. Check the unit, any conversion factor, and the "
        "radiometer's calibration. If the measurements are wrong, the results will be wrong too."
    )
    advice += " Near a coast or in mountains, the satellite may be wrong instead." * (
        not has_sunshine
    )
    flag = f"measured radiation is far {'above' if level > 1 else 'below'} the satellite's"
    message = f"{short} {advice}"
    yield Finding("far_from_reference", message, variable="radiation", flag=flag, short=short)
