"""The pooled model, by Theil and Goldberger's mixed estimation: the prior is so many more rows.

The prior is read as data. The constants marked 'chosen' are solarxl's own choices, which are in no
publication and not in the docs: they are repeated here, so only a change to them can be noticed.
"""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import statsmodels.api as sm
from scipy.linalg import block_diag

from textbook import sun
from textbook.models import Fit, allows, design
from textbook.record import covers_the_year

POOL = json.loads(
    (Path(__file__).parents[2] / "solarxl/analysis/pooled/pool.json").read_text("utf-8")
)
DAYS_AS_ONE, DAYS_OF_THE_POOLS_SCATTER, DEVIATIONS_FOR_90 = 3, 30, 1.58
USUAL_ELEVATION = 300  # m
POSSIBLE_ELEVATION, SPREAD_PER_KM, SEASON_PER_SCATTER = 600, 0.025, 0.25  # chosen
UNSEEN_SEASON_PER_SCATTER = 0.4
HIGH_SUN, LOW_SUN_POWER = 30, 0.15  # chosen

# The level terms, the weather terms and the season terms.
WITH_SUNSHINE = (
    "1, s, √s, s², cos(φ − δ)",
    "√ΔT, √ΔT×√s, RH, RH×√s, ln(1 + P), ln(1 + P)×√s, wet",
    "cos θ, sin θ, s×cos θ, s×sin θ",
)
WITHOUT_SUNSHINE = ("1, √ΔT", "ΔT, RH, ln(1 + P), wet, C", "cos θ, sin θ")
_IN_THE_FILE = {
    "√s": "sqrt(s)", "s²": "s^2", "cos(φ − δ)": "noon_sun", "√ΔT": "sqrt(trange)", "ΔT": "trange",
    "RH": "humidity", "ln(1 + P)": "ln1p(rain)", "C": "cloud",
}  # fmt: skip


def _stored_prior(terms):
    spelt = ("*".join(_IN_THE_FILE.get(f, f) for f in term.split("×")) for term in terms)
    return POOL["priors"][" ".join(spelt)]


def _low_sun(h0):
    """By how much K scatters more than under a high sun."""
    return np.maximum(HIGH_SUN / h0, 1) ** LOW_SUN_POWER


class Pooled:
    """Any weather in the `record` spans the year. Its radiation need not, and may be absent.
    Radiation that does not span the year has under 150 days."""

    def __init__(self, record):
        self.record = record
        term_set = WITH_SUNSHINE if "sunshine" in record else WITHOUT_SUNSHINE
        level, weather, season = (terms.split(", ") for terms in term_set)
        weather = [term for term in weather if allows(record, term)]
        season = season if covers_the_year(record) else []
        self.terms = ", ".join(level + weather + season)

        stored = _stored_prior(level + weather)
        self.scatter = stored["noise"]
        mean, covariance = self._at_the_stations_height(stored)
        of_seasons = (SEASON_PER_SCATTER * self.scatter) ** 2 * np.eye(len(season))
        self.prior_mean = np.append(mean, np.zeros(len(season)))
        self.prior_covariance = block_diag(covariance, of_seasons)
        self.centring = self._centring(level, weather)

    def _at_the_stations_height(self, stored):
        mean, root = np.array(stored["mean"]), pd.DataFrame(stored["root"]).fillna(0).to_numpy()
        covariance = root @ root.T
        usual, possible = USUAL_ELEVATION, POSSIBLE_ELEVATION
        if "elevation" in self.record:
            usual = possible = self.record.elevation.iloc[0]
        mean[0] += stored["per_height"] * (usual / 1000) ** 2
        covariance[0, 0] += (SPREAD_PER_KM * possible / 1000) ** 2
        return mean, covariance

    def _centring(self, level, weather):
        """Each centred term, as a column of multiples of the plain terms."""
        x, record = design(self.terms, self.record), self.record
        multiples = pd.DataFrame(np.eye(x.shape[1]), x.columns, x.columns)
        for term in weather:
            multiples.loc[level, term] = -sm.WLS(x[term], x[level], record.h0**2).fit().params
        if "cos(φ − δ)" in level:
            latitude, year = record.latitude.iloc[0], np.arange(1, 366)
            weights = sun.extraterrestrial(latitude, year) ** 2
            usual_height = np.average(sun.noon_height(latitude, year), weights=weights)
            multiples.loc["1", "cos(φ − δ)"] = -usual_height
        return multiples

    def _posterior(self, measured):
        """The mean and the covariance of the plain terms' coefficients."""
        mean, covariance = self.prior_mean, self.prior_covariance
        if len(measured):
            # Every row is divided by its error, which is the same in H on each measured day.
            error = np.sqrt(DAYS_AS_ONE) * self.scatter * self.record.h0.mean()
            x = (design(self.terms, measured) @ self.centring).mul(measured.h0, axis=0)
            whitening = np.linalg.inv(np.linalg.cholesky(covariance))
            rows = np.vstack([x / error, whitening])
            mixed = sm.OLS(np.append(measured.radiation / error, whitening @ mean), rows).fit()
            mean, covariance = mixed.params, mixed.normalized_cov_params
        return self.centring @ mean, self.centring.to_numpy() @ covariance @ self.centring.T.values

    def fit(self, measured):
        mean, covariance = self._posterior(measured)
        errors = pd.Series(np.sqrt(np.diag(covariance)), mean.index)
        return Fit(lambda days: design(self.terms, days) @ mean, mean, errors)

    def half_width(self, measured):
        """Half the 90 % interval of a day's K in each month, with under 700 measured days."""
        mean, covariance = self._posterior(measured)
        squares = DAYS_OF_THE_POOLS_SCATTER * self.scatter**2
        if len(measured):
            residuals = measured.k - design(self.terms, measured) @ mean
            squares += ((residuals / _low_sun(measured.h0)) ** 2).sum()
        scatter = np.sqrt(squares / (DAYS_OF_THE_POOLS_SCATTER + len(measured)))

        def deviation(mean_day):
            """Of the record's days, each set under this month's sun."""
            x = design(self.terms, self.record.assign(day=mean_day)).to_numpy()
            of_coefficients = np.einsum("ij,jk,ik->i", x, covariance, x).mean()
            h0 = sun.extraterrestrial(self.record.latitude.iloc[0], mean_day)
            of_seasons = self._of_unmeasured_seasons(measured, mean_day)
            return np.sqrt(of_coefficients + (scatter * _low_sun(h0)) ** 2 + of_seasons)

        return DEVIATIONS_FOR_90 * sun.MEAN_DAYS.map(deviation)

    def _of_unmeasured_seasons(self, measured, day):
        """The variance of u cos θ + v sin θ less the part of it that the fit takes over, beyond
        the variance that this term has anyway."""
        if not len(measured) or covers_the_year(self.record):
            return 0
        mean = self._posterior(measured)[0]
        raised = measured.assign(radiation=measured.radiation + measured.h0)  # K is 1 higher
        rise = design(self.terms, self.record) @ (self._posterior(raised)[0] - mean)
        share = np.average(rise, weights=self.record.h0)
        angle, angles = 2 * np.pi * day / 365, 2 * np.pi * measured.day / 365
        left = [wave(angle) - share * wave(angles).mean() for wave in (np.cos, np.sin)]
        return (UNSEEN_SEASON_PER_SCATTER * self.scatter) ** 2 * max(np.dot(left, left) - 1, 0)
