"""The pooled model: a Bayesian linear regression that starts from what many stations share.

A station's coefficients are taken to be drawn from one normal distribution, the prior. Local
measurements then move them by Bayes' rule for a linear model with known noise.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

import numpy as np

from solarxl.errors import FitError
from solarxl.science import sun
from solarxl.science.arrays import Floats, Ints
from solarxl.science.forms import Linear
from solarxl.science.terms import Conditions, Term, parse_term

# Neighbouring days share their weather, so about this many tell as much as one independent day.
DAYS_PER_SPELL = 3
HIGHEST_STATION = 4000  # m; the effect of height is not extrapolated beyond the pool's stations
_NOON_SUN = parse_term("noon_sun")


@dataclass(frozen=True)
class Recipe:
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


WITH_SUNSHINE = Recipe(
    "sunshine",
    "1 s sqrt(s) s^2 noon_sun",
    {
        "trange": "sqrt(trange) sqrt(trange)*sqrt(s)",
        "humidity": "humidity humidity*sqrt(s)",
        "rain": "ln1p(rain) ln1p(rain)*sqrt(s) wet",
    },
    "season_cos season_sin s*season_cos s*season_sin",
)
FROM_TEMPERATURE = Recipe(
    "trange",
    "1 sqrt(trange)",
    {"trange": "trange", "humidity": "humidity", "rain": "ln1p(rain) wet", "cloud": "cloud"},
    "season_cos season_sin",
)
RECIPES = (WITH_SUNSHINE, FROM_TEMPERATURE)
# The terms of both recipes, in an order that keeps that of each.
ALL_TERMS = (
    "1 s sqrt(s) s^2 noon_sun sqrt(trange) sqrt(trange)*sqrt(s) trange "
    "humidity humidity*sqrt(s) ln1p(rain) ln1p(rain)*sqrt(s) wet cloud "
    "season_cos season_sin s*season_cos s*season_sin"
)


@dataclass(frozen=True, eq=False)
class Belief:
    """A normal distribution of the coefficients."""

    mean: Floats
    covariance: Floats

    def transformed(self, matrix: Floats) -> "Belief":
        return Belief(matrix @ self.mean, matrix @ self.covariance @ matrix.T)

    def widened(self, count: int, spread: float) -> "Belief":
        """With so many more coefficients, each about 0 and independent of the rest."""
        covariance = np.pad(self.covariance, (0, count))
        covariance[len(self.mean) :, len(self.mean) :] = spread**2 * np.eye(count)
        return Belief(np.pad(self.mean, (0, count)), covariance)

    def variances(self, design: Floats) -> Floats:
        """The variance of each row's K that comes from not knowing the coefficients."""
        return np.asarray(((design @ self.covariance) * design).sum(axis=1))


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


@dataclass(frozen=True, eq=False)
class Prior:
    """What is expected of one station before any radiation is measured there."""

    belief: Belief
    noise: float  # the standard deviation of a day's K about the station's own equation
    typical_h0: float  # at which that holds [MJ m⁻² day⁻¹]
    stations: int

    def precisions(self, h0: Floats) -> Floats:
        """What each measured day weighs: one over the variance of its K."""
        return (h0 / self.typical_h0) ** 2 / (DAYS_PER_SPELL * self.noise**2)

    def surprise(self, design: Floats, k: Floats, h0: Floats) -> float:
        """How far the measured days' mean K is above that expected, in standard deviations."""
        precisions = self.precisions(h0)
        usual_day = np.average(design, axis=0, weights=precisions)
        excess = np.average(k, weights=precisions) - usual_day @ self.belief.mean
        variance = usual_day @ self.belief.covariance @ usual_day + 1 / precisions.sum()
        return float(excess / np.sqrt(variance))

    def posterior(self, design: Floats, k: Floats, h0: Floats) -> Belief:
        weighted = design.T * self.precisions(h0)
        return self.given(weighted @ design, weighted @ k)

    def given(self, information: Floats, evidence: Floats) -> Belief:
        """The posterior from XᵀWX and XᵀWk, in a form that needs no inverse of the covariance."""
        mean, covariance = self.belief.mean, self.belief.covariance
        sharpening = np.eye(len(mean)) + covariance @ information
        narrowed = np.asarray(np.linalg.solve(sharpening, covariance), dtype=np.float64)
        return Belief(mean + narrowed @ (evidence - information @ mean), narrowed)


@dataclass(frozen=True, kw_only=True)
class Pooled(Linear):
    """A plain linear equation, whose coefficients are the posterior mean. `weights` are H0."""

    # Only a form that was made for a station has one.
    prior: Prior | None = field(default=None, compare=False)

    @property
    def station_prior(self) -> Prior:
        if self.prior is None:
            raise FitError("it has not been set up for a station.")
        return self.prior

    def degrees_of_freedom(self, rows: int) -> float:
        return np.inf  # the posterior is normal

    def solve(self, design: Floats, k: Floats, weights: Floats) -> Floats:
        return self.station_prior.posterior(design, k, weights).mean

    def standard_errors(self, values: Floats, design: Floats, k: Floats, weights: Floats) -> Floats:
        return np.sqrt(np.diag(self.station_prior.posterior(design, k, weights).covariance))

    def solve_without(
        self, values: Floats, design: Floats, k: Floats, weights: Floats, folds: Sequence[Ints]
    ) -> Floats:
        prior = self.station_prior
        weighted = design.T * prior.precisions(weights)
        information, evidence = weighted @ design, weighted @ k
        refits = []
        for fold in folds:
            part = weighted[:, fold]
            refits.append(prior.given(information - part @ design[fold], evidence - part @ k[fold]))
        return np.array([belief.mean for belief in refits])
