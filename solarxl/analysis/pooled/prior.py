"""The pooled model as one station's columns and site allow it, before any radiation is seen."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from solarxl.analysis.pooled import pool
from solarxl.analysis.pooled.terms import TERM_SETS, TermSet, centring, height_term
from solarxl.analysis.sample import Sample, complete_rows
from solarxl.errors import InapplicableError
from solarxl.science.arrays import Mask
from solarxl.science.bayesian import MultivariateNormal, Pooled, Prior
from solarxl.science.models import POOLED
from solarxl.science.terms import variables_behind
from solarxl.station.checks.plausibility import implausible
from solarxl.station.station import Station

FEWEST_TO_SCORE = 3  # rows
# A weather column is used if it leaves this part of the rows, and they span the seasons.
_LEAST_KEPT, DAYS_FOR_SEASONS = 0.8, 150
# The usual size of a season's term, as a part of a day's scatter.
_SEASON_PER_NOISE = 0.25
# Where some months were never measured, no data correct that guess, so it allows for more.
UNSEEN_SEASON_PER_NOISE = 0.4
# The standard deviation of the level in K beyond that between low stations, for each km of height.
_SPREAD_PER_KM = 0.025
# A station of unknown elevation is taken for a low one, with the spread of a higher one [m].
_USUAL_ELEVATION, _POSSIBLE_ELEVATION = 300, 600


def term_set_for(columns: Collection[str]) -> TermSet | None:
    return next((term_set for term_set in TERM_SETS if term_set.anchor in columns), None)


def record_rows(station: Station, columns: Collection[str]) -> Mask:
    """The rows with these columns and the sun up, whether or not they have radiation."""
    return station.distinct & (station.h0 > 0) & complete_rows(station, columns)


def pooled_form(station: Station, columns: Collection[str]) -> Pooled:
    """The form, with its prior, that uses as many of these columns as it can."""
    if station.step != "daily":
        raise InapplicableError("It needs daily values.")
    term_set = term_set_for([name for name in columns if record_rows(station, [name]).any()])
    if term_set is None:
        raise InapplicableError("It needs sunshine, or maximum and minimum temperatures.")
    weather = _weather_to_centre(station, term_set, columns)
    texts = term_set.terms(weather)
    form = _with_terms(texts)
    record = Sample(station, record_rows(station, form.needs))
    prior = pool.load().priors[" ".join(texts)]
    matrix = centring(form.terms, term_set.level_size, record.conditions)
    distribution = _at_height(prior, elevation_of(station)).transformed(matrix)
    measured = Sample(station, record.rows & complete_rows(station, ["radiation"]))
    # On fewer days, the season's terms would take one spell of weather for the climate.
    if len(measured) >= DAYS_FOR_SEASONS:
        season = term_set.season.split()
        size = _SEASON_PER_NOISE if measured.covers_the_year else UNSEEN_SEASON_PER_NOISE
        form = _with_terms([*texts, *season])
        distribution = distribution.widened(len(season), size * prior.noise)
    return replace(
        form, prior=Prior(distribution, prior.noise, float(record.h0.mean()), prior.stations)
    )


def _with_terms(texts: Collection[str]) -> Pooled:
    named = zip(POOLED.coefficients, POOLED.terms, strict=True)
    return POOLED.keeping([name for name, term in named if term.text in texts])


def _spans_the_seasons(sample: Sample) -> bool:
    return len(sample) >= DAYS_FOR_SEASONS and sample.covers_the_year


def _weather_to_centre(station: Station, term_set: TermSet, columns: Collection[str]) -> list[str]:
    """Centred on less than a year, a weather term would take one season for the climate."""
    refused = {finding.variable for finding in implausible(station) if finding.severity == "error"}
    offered = [n for n in term_set.weather if n in columns and not variables_behind([n]) & refused]
    anchored = record_rows(station, [term_set.anchor])
    measured = anchored & complete_rows(station, ["radiation"])
    chosen: list[str] = []
    for name in sorted(offered, key=lambda name: -complete_rows(station, [name]).sum()):
        rows = anchored & complete_rows(station, [*chosen, name])
        keeps_most = all((rows & of).sum() >= _LEAST_KEPT * of.sum() for of in (anchored, measured))
        if keeps_most and _spans_the_seasons(Sample(station, rows)):
            chosen.append(name)
    return chosen


def elevation_of(station: Station) -> float | None:
    """[m], as it was given, or as a column of a range has it."""
    column = station.screened.get("elevation")
    return None if column is None else float(np.nanmedian(column))


def _at_height(prior: pool.PoolPrior, elevation: float | None) -> MultivariateNormal:
    usual, possible = (_USUAL_ELEVATION, _POSSIBLE_ELEVATION)
    if elevation is not None:
        usual = possible = max(round(elevation), 0)
    mean, covariance = prior.distribution.mean.copy(), prior.distribution.covariance.copy()
    mean[0] += prior.per_height * height_term(usual)
    covariance[0, 0] += (_SPREAD_PER_KM * possible / 1000) ** 2
    return MultivariateNormal(mean, covariance)
