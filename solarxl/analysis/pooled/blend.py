"""The prior of the satellite blend: a weighted mean of the pooled model and a satellite's K.

Local radiation then moves the weight and the other coefficients, as it does in the pooled model.
"""

import math
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from solarxl.analysis.pooled import prior
from solarxl.analysis.pooled.prior import FROM_TEMPERATURE, WITH_SUNSHINE, Expectation
from solarxl.errors import InapplicableError
from solarxl.science.bayesian import MultivariateNormal, Pooled
from solarxl.science.models import BLEND
from solarxl.science.terms import REFERENCE, REFERENCE_GAP
from solarxl.station import Station
from solarxl.station.reference import LEVEL_ERROR

# The standard deviation of a satellite's error in a day's K, and its correlation with the pooled
# model's error. benchmarks/satellite.py measures both.
SATELLITE_NOISE, CORRELATION = 0.060, 0.38
_WEIGHT_SPREAD = 0.15  # between stations
_CONSTANT_SPREAD = 0.025  # of K, which the satellite's error on dull days adds
_MONTHLY_NOISE = 0.03  # of K
# A month's mean says nothing of the single day, and a long-term mean nothing of the single year.
_GAP_WEIGHT = 0.7
# A satellite's bias changes with the season, which the measured months cannot show.
_UNSEEN_SEASON_PER_NOISE = 0.6
_USUAL_CLEARNESS = 0.5


def reference_column(station: Station, columns: Collection[str]) -> str | None:
    """The reference's column that the blend could use beside these. Means of months add nothing to
    sunshine, so beside that it needs the satellite's own days."""
    has_days = station.step == "daily" and REFERENCE in station.screened
    if "sunshine" in columns and not has_days:
        return None
    if REFERENCE in station.screened:
        return REFERENCE
    return REFERENCE_GAP if REFERENCE_GAP in station.screened and "trange" in columns else None


def blended_form(station: Station, columns: Collection[str]) -> Pooled:
    """The form, with its prior, that uses as many of these columns as it can."""
    column = reference_column(station, columns)
    if column is None or column not in columns:
        raise InapplicableError(_why_not(station, columns))
    beside = [name for name in columns if prior.record_rows(station, [name, column]).any()]
    term_set = prior.term_set_for(beside)
    if term_set is None:
        expected = _satellite_alone()
    else:
        pooled = prior.expected(station, term_set, columns if station.step == "daily" else ())
        expected = _at_its_level(pooled) if column == REFERENCE_GAP else _weighted_mean(pooled)
    if station.step != "daily":
        expected = replace(expected, noise=_MONTHLY_NOISE)
    season = (WITH_SUNSHINE if term_set is WITH_SUNSHINE else FROM_TEMPERATURE).season
    return prior.with_seasons(BLEND, station, expected, season, _UNSEEN_SEASON_PER_NOISE)


def _why_not(station: Station, columns: Collection[str]) -> str:
    if station.reference is None or station.reference.stands_alone:
        return "It needs a station's record, and a satellite series as its reference."
    if "sunshine" in columns and reference_column(station, columns) is None:
        return "Beside sunshine, it needs the station's and the satellite's daily values."
    return "The reference has too few values for the station's dates."


def _weighted_mean(pooled: Expectation) -> Expectation:
    """K = (1 − w) × the pooled model's K + w × the satellite's K.

    w is the weight that gives the least variance for two estimates with correlated errors.
    """
    own, other = pooled.noise**2, SATELLITE_NOISE**2
    shared = CORRELATION * pooled.noise * SATELLITE_NOISE
    weight = (own - shared) / (own + other - 2 * shared)
    noise = math.sqrt(own - weight * (own - shared))

    mean, covariance = pooled.distribution.mean, pooled.distribution.covariance
    blended = np.pad(((1 - weight) ** 2 + _WEIGHT_SPREAD**2) * covariance, (0, 1))
    blended[0, 0] += (weight * _CONSTANT_SPREAD) ** 2
    blended[-1, -1] = (weight * LEVEL_ERROR) ** 2
    # A station's own best weight differs. What that gives the satellite, it takes from the rest.
    higher_weight = np.append(-mean, 1)
    blended += _WEIGHT_SPREAD**2 * np.outer(higher_weight, higher_weight)
    distribution = MultivariateNormal(np.append((1 - weight) * mean, weight), blended)
    return Expectation([*pooled.terms, "reference_k"], distribution, noise, pooled.stations)


def _satellite_alone() -> Expectation:
    covariance = np.diag([_CONSTANT_SPREAD, LEVEL_ERROR]) ** 2
    distribution = MultivariateNormal(np.array([0.0, 1.0]), covariance)
    return Expectation(["1", "reference_k"], distribution, SATELLITE_NOISE, 0)


def _at_its_level(pooled: Expectation) -> Expectation:
    """The pooled model, moved in each month most of the way to the satellite's mean."""
    level = pooled.distribution.narrowed(pooled.usual_day, LEVEL_ERROR * _USUAL_CLEARNESS)
    widened = level.widened(1, _WEIGHT_SPREAD)
    distribution = replace(widened, mean=np.append(level.mean, _GAP_WEIGHT))
    return replace(pooled, terms=[*pooled.terms, REFERENCE_GAP], distribution=distribution)
