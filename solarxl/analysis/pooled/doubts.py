"""Warnings for a station, or for measurements, unlike those of the pool."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from solarxl.analysis.pooled.pool import as_published
from solarxl.analysis.pooled.prior import FEWEST_TO_SCORE, elevation_of, pooled_form, record_rows
from solarxl.analysis.prediction import predict
from solarxl.analysis.sample import Sample
from solarxl.errors import FitError, listed
from solarxl.science.arrays import Floats
from solarxl.science.bayesian import Prior
from solarxl.science.published import DEFAULTS
from solarxl.science.variables import MEASURED, value_noun
from solarxl.station import Finding, Station

_FAR = 3.5  # standard deviations
_FAR_MONTHS = 1.25  # times the half-width of FAO-56's interval for a single month
# Beyond these the pool has three stations at most: m, degrees, mean s, mean RH [%], mm a year.
HIGH, _POLAR, _SUNNY, _DRY_AIR, _LITTLE_RAIN = 1500, 55, 0.75, 45, 400
_DAYS_FOR_CLIMATE = 30
# Above this share of local data, it no longer matters whether the pool has such a station.
MOSTLY_LOCAL = 0.9


def radiation_against_the_pool(station: Station) -> list[Finding]:
    """The same warning for any model's estimates, since all of them follow the measurements."""
    if station.step != "daily":
        return [*_months_against_fao56(station.paired)]
    with suppress(FitError):
        form = pooled_form(station, station.screened)
        sample = Sample(station, record_rows(station, [*form.needs, "radiation"]))
        return [*far_from_the_pool(form.station_prior, form.design(sample.conditions), sample)]
    return []


def far_from_the_pool(prior: Prior, design: Floats, sample: Sample) -> Iterator[Finding]:
    """Between a pool and measurements that cannot both be right, a compromise is no answer."""
    if len(sample) and abs(prior.surprise(design, sample.measured / sample.h0, sample.h0)) >= _FAR:
        yield _too_far(
            sample.measured.sum() / (design @ prior.distribution.mean @ sample.h0),
            sample.station.radiation_kind,
        )


def _months_against_fao56(station: Station) -> Iterator[Finding]:
    """Monthly means have no pooled model, but the pool shows how far FAO-56's line can be out."""
    rows = record_rows(station, ["radiation", "sunshine"])
    if rows.sum() >= FEWEST_TO_SCORE:
        line = as_published(DEFAULTS["angstrom"], station)
        measured, expected = (
            station.screened["radiation"][rows],
            predict(line, station).estimate[rows],
        )
        excess = np.mean((measured - expected) / station.h0[rows])
        if abs(excess) > _FAR_MONTHS * line.intervals[0][1]:
            yield _too_far(measured.sum() / expected.sum(), station.radiation_kind)


def _too_far(share: float, kind: str) -> Finding:
    """`share` is the measured radiation over that expected."""
    short = (
        f"The {kind} radiation is {100 * abs(share - 1):.0f} % "
        f"{'higher' if share > 1 else 'lower'} than other stations measure in the same weather. "
        "Such a large difference is rare."
    )
    instrument = ", the radiometer" * (kind == MEASURED)
    message = (
        f"{short} Check its unit{instrument} and the elevation. If the {value_noun(kind)}s are "
        "wrong, the estimates will be wrong too."
    )
    flag = f"{kind} radiation is unusually {'high' if share > 1 else 'low'}"
    return Finding("far_from_the_pool", message, variable="radiation", flag=flag, short=short)


def unlike_the_pool(station: Station) -> Iterator[Finding]:
    """A warning for a site of a kind of which the pool has few stations."""
    kinds = []
    if (elevation := elevation_of(station) or 0) > HIGH:
        kinds.append(f"as high as this one ({elevation:,.0f} m)")
    if abs(station.latitude) > _POLAR:
        kinds.append(f"beyond {_POLAR}° of latitude")
    if sign := _sign_of_desert(station):
        kinds.append(f"in a desert climate like this one ({sign})")
    if kinds:
        message = (
            "The pooled model is based on other stations, and few or none of them are "
            f"{listed(kinds)}. So the error here may be larger than the intervals show. Measured "
            "radiation from this station would make the estimates more certain."
        )
        flag = "the pooled model has few stations like this one"
        yield Finding("unlike_the_pool", message, flag=flag)


def _sign_of_desert(station: Station) -> str | None:
    def over_the_year(name: str) -> float:
        sample = Sample(station, station.distinct & station.complete_rows([name]))
        is_whole = len(sample) and sample.covers_the_year
        return float(sample.conditions[name].mean()) if is_whole else np.nan

    is_daily = station.step == "daily"
    humidity, rain = over_the_year("humidity"), over_the_year("rain") * (365 if is_daily else 12)
    if humidity < _DRY_AIR:
        return f"mean humidity {humidity:.0f} %"
    if rain < _LITTLE_RAIN:
        return f"{rain:.0f} mm of rain a year"
    sunny = Sample(station, record_rows(station, ["sunshine"]))
    if len(sunny) < (_DAYS_FOR_CLIMATE if is_daily else 1):
        return None
    share = sunny.conditions["sunshine"].sum() / sunny.conditions["daylength"].sum()
    is_a_dry_season = not sunny.covers_the_year and rain >= _LITTLE_RAIN
    is_sunny = share > _SUNNY and not is_a_dry_season
    return f"sunshine for {100 * share:.0f} % of the day" if is_sunny else None
