"""The pooled model's terms and prior for one station, before any of its radiation is seen."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from solarxl.analysis.pooled import pool
from solarxl.analysis.sample import Sample
from solarxl.errors import InapplicableError
from solarxl.science import sun
from solarxl.science.arrays import Floats, Mask
from solarxl.science.bayesian import MultivariateNormal, Pooled, Prior
from solarxl.science.models import POOLED
from solarxl.science.terms import Conditions, Term, parse_term, variables_behind
from solarxl.station import Station
from solarxl.station.checks.plausibility import implausible

HIGHEST_STATION = 4000  # m; the effect of height is not extrapolated beyond the pool's stations
_NOON_SUN = parse_term("noon_sun")


@dataclass(frozen=True)
class TermSet:
    """The terms for a station that has the `anchor` column.

    The `level` terms carry the climate's level. The `weather` terms, by the column that each needs,
    say only how a day differs from the station's usual day at that level. Dust, smoke and snow have
    their `season`, which differs from place to place; so the pool says nothing of those terms.
    """

    anchor: str
    level: str
    weather: dict[str, str]
    season: str

    def terms(self, columns: Collection[str]) -> list[str]:
        chosen = [text for column, text in self.weather.items() if column in columns]
        return " ".join([self.level, *chosen]).split()

    @property
    def level_size(self) -> int:
        return len(self.level.split())


WITH_SUNSHINE = TermSet(
    "sunshine",
    "1 s sqrt(s) s^2 noon_sun",
    {
        "trange": "sqrt(trange) sqrt(trange)*sqrt(s)",
        "humidity": "humidity humidity*sqrt(s)",
        "rain": "ln1p(rain) ln1p(rain)*sqrt(s) wet",
    },
    "season_cos season_sin s*season_cos s*season_sin",
)
FROM_TEMPERATURE = TermSet(
    "trange",
    "1 sqrt(trange)",
    {"trange": "trange", "humidity": "humidity", "rain": "ln1p(rain) wet", "cloud": "cloud"},
    "season_cos season_sin",
)
TERM_SETS = (WITH_SUNSHINE, FROM_TEMPERATURE)


@dataclass(frozen=True, eq=False)
class Expectation:
    """The coefficients of some terms that other stations lead one to expect here."""

    terms: list[str]
    distribution: MultivariateNormal
    noise: float
    stations: int
    usual_day: Floats = field(default_factory=lambda: np.empty(0))  # the mean of each term


def height_term(elevation: float) -> float:
    """The square of the height in km: K rises little over the first 1,000 m, and then faster."""
    return (min(max(elevation, 0), HIGHEST_STATION) / 1000) ** 2


def centring(terms: Sequence[Term], level_size: int, record: Conditions) -> Floats:
    """The matrix T for which design @ T has the terms centred on this record.

    A weather term loses its regression on the level terms. Otherwise it would carry one climate's
    level into another. The noon sun loses its mean over the year, which needs no record.
    """
    design = np.array([term.values(record) for term in terms]).T * record["h0"][:, None]
    level, weather = design[:, :level_size], design[:, level_size:]
    matrix = np.eye(len(terms))
    matrix[:level_size, level_size:] = -np.linalg.lstsq(level, weather, rcond=None)[0]
    if _NOON_SUN in terms:
        matrix[0, terms.index(_NOON_SUN)] = -_mean_noon_sun(float(record["latitude"][0]))
    return matrix


def _mean_noon_sun(latitude: float) -> float:
    days = np.arange(1, 366)
    squares = sun.extraterrestrial(latitude, days) ** 2  # as a fit on radiation weighs its rows
    return float(np.average(sun.noon_sun(latitude, days), weights=squares))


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
    return station.distinct & (station.h0 > 0) & station.complete_rows(columns)


def pooled_form(station: Station, columns: Collection[str]) -> Pooled:
    """The form, with its prior, that uses as many of these columns as it can."""
    if station.step != "daily":
        raise InapplicableError("It needs daily values.")
    term_set = term_set_for([name for name in columns if record_rows(station, [name]).any()])
    if term_set is None:
        raise InapplicableError("It needs sunshine, or maximum and minimum temperatures.")
    prior = expected(station, term_set, columns)
    return with_seasons(POOLED, station, prior, term_set.season, UNSEEN_SEASON_PER_NOISE)


def expected(station: Station, term_set: TermSet, columns: Collection[str]) -> Expectation:
    texts = term_set.terms(_weather_to_centre(station, term_set, columns))
    form = _with_terms(POOLED, texts)
    record = Sample(station, record_rows(station, form.needs))
    prior = pool.load().priors[" ".join(texts)]
    matrix = centring(form.terms, term_set.level_size, record.conditions)
    distribution = _at_height(prior, elevation_of(station)).transformed(matrix)
    usual_day = form.design(record.conditions).mean(axis=0)
    return Expectation(texts, distribution, prior.noise, prior.stations, usual_day)


def with_seasons(
    model: Pooled, station: Station, prior: Expectation, season: str, unseen: float
) -> Pooled:
    """The model's form for this station, with the `season` terms if it has enough radiation.
    `unseen` is their size over the noise, if some months have no radiation."""
    form, distribution = _with_terms(model, prior.terms), prior.distribution
    record = Sample(station, record_rows(station, form.needs))
    if not len(record):
        raise InapplicableError("No row has all of its inputs.")
    measured = Sample(station, record.rows & station.complete_rows(["radiation"]))
    # On fewer days, the season's terms would take one spell of weather for the climate.
    if len(measured) >= DAYS_FOR_SEASONS:
        size = _SEASON_PER_NOISE if measured.covers_the_year else unseen
        form = _with_terms(model, [*prior.terms, *season.split()])
        distribution = distribution.widened(len(season.split()), size * prior.noise)
    typical_h0 = float(record.h0.mean())
    return replace(form, prior=Prior(distribution, prior.noise, typical_h0, prior.stations))


def _with_terms(model: Pooled, texts: Collection[str]) -> Pooled:
    named = zip(model.coefficients, model.terms, strict=True)
    return model.keeping([name for name, term in named if term.text in texts])


def _weather_to_centre(station: Station, term_set: TermSet, columns: Collection[str]) -> list[str]:
    """Centred on less than a year, a weather term would take one season for the climate."""
    refused = {finding.variable for finding in implausible(station) if finding.severity == "error"}
    offered = [n for n in term_set.weather if n in columns and not variables_behind([n]) & refused]
    anchored = record_rows(station, [term_set.anchor])
    measured = anchored & station.complete_rows(["radiation"])
    chosen: list[str] = []
    for name in sorted(offered, key=lambda name: -station.complete_rows([name]).sum()):
        rows = anchored & station.complete_rows([*chosen, name])
        keeps_most = all((rows & of).sum() >= _LEAST_KEPT * of.sum() for of in (anchored, measured))
        if keeps_most and rows.sum() >= DAYS_FOR_SEASONS and Sample(station, rows).covers_the_year:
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
