"""Bayesian linear regression, which is the mathematics of the pooled model.

A station's coefficients are taken to be drawn from one normal distribution, the prior. Local
measurements then move them by Bayes' rule for a linear model with known noise.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from solarxl.errors import FitError
from solarxl.science.arrays import Floats, Ints
from solarxl.science.forms import Linear

# Neighbouring days share their weather, so about this many tell as much as one independent day.
DAYS_PER_SPELL = 3


@dataclass(frozen=True, eq=False)
class MultivariateNormal:
    """A normal distribution of the coefficients."""

    mean: Floats
    covariance: Floats

    def transformed(self, matrix: Floats) -> "MultivariateNormal":
        return MultivariateNormal(matrix @ self.mean, matrix @ self.covariance @ matrix.T)

    def widened(self, count: int, spread: float) -> "MultivariateNormal":
        """With so many more coefficients, each about 0 and independent of the rest."""
        covariance = np.pad(self.covariance, (0, count))
        covariance[len(self.mean) :, len(self.mean) :] = spread**2 * np.eye(count)
        return MultivariateNormal(np.pad(self.mean, (0, count)), covariance)

    def narrowed(self, row: Floats, spread: float) -> "MultivariateNormal":
        """With the same mean, once another source knows this row's K to within `spread`."""
        shared = self.covariance @ row
        known = np.outer(shared, shared) / (row @ shared + spread**2)
        return MultivariateNormal(self.mean, self.covariance - known)

    def variances(self, design: Floats) -> Floats:
        """The variance of each row's K that comes from not knowing the coefficients."""
        return np.asarray(((design @ self.covariance) * design).sum(axis=1))


@dataclass(frozen=True, eq=False)
class Prior:
    """What is expected of one station before any radiation is measured there."""

    distribution: MultivariateNormal
    noise: float  # the standard deviation of a day's K about the station's own equation
    typical_h0: float  # at which that holds [MJ m⁻² day⁻¹]
    stations: int

    def precisions(self, h0: Floats) -> Floats:
        """The weight of each measured day: one over the variance of its K."""
        return (h0 / self.typical_h0) ** 2 / (DAYS_PER_SPELL * self.noise**2)

    def surprise(self, design: Floats, k: Floats, h0: Floats) -> float:
        """How far the measured days' mean K is above that expected, in standard deviations."""
        precisions = self.precisions(h0)
        usual_day = np.average(design, axis=0, weights=precisions)
        excess = np.average(k, weights=precisions) - usual_day @ self.distribution.mean
        variance = usual_day @ self.distribution.covariance @ usual_day + 1 / precisions.sum()
        return float(excess / np.sqrt(variance))

    def posterior(self, design: Floats, k: Floats, h0: Floats) -> MultivariateNormal:
        weighted = design.T * self.precisions(h0)
        return self.given(weighted @ design, weighted @ k)

    def given(self, information: Floats, evidence: Floats) -> MultivariateNormal:
        """The posterior from XᵀWX and XᵀWk, in a form that needs no inverse of the covariance."""
        mean, covariance = self.distribution.mean, self.distribution.covariance
        sharpening = np.eye(len(mean)) + covariance @ information
        narrowed = np.asarray(np.linalg.solve(sharpening, covariance), dtype=np.float64)
        return MultivariateNormal(mean + narrowed @ (evidence - information @ mean), narrowed)


@dataclass(frozen=True, kw_only=True)
class Pooled(Linear):
    """A plain linear equation, whose coefficients are the posterior mean. `weights` are H0."""

    # Only a form that was made for a station has one.
    prior: Prior | None = field(default=None, compare=False)

    @property
    def station_prior(self) -> Prior:
        if self.prior is None:
            raise FitError(f"The {self.title} model has not been set up for a station.")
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
        return np.array([distribution.mean for distribution in refits])
