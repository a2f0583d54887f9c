"""The models in the table of docs/models-reference.md, fitted with statsmodels and scipy."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
import statsmodels.api as sm
from numpy import cos, exp, log, sin, sqrt
from scipy import stats
from scipy.optimize import curve_fit

from textbook import sun
from textbook.record import covers_the_year

FACTORS = {
    "1": lambda d: 1,
    "s": lambda d: d.s,
    "s²": lambda d: d.s**2,
    "s³": lambda d: d.s**3,
    "√s": lambda d: sqrt(d.s),
    "ln s": lambda d: log(d.s.where(d.s > 0)),
    "exp(s)": lambda d: exp(d.s),
    "S/Snh": lambda d: d.sunshine * (0.8706 / d.daylength + 0.0003),
    "cos φ": lambda d: cos(np.radians(d.latitude)),
    "/ cos φ": lambda d: 1 / cos(np.radians(d.latitude)),
    "cos(φ − δ)": lambda d: sun.noon_height(d.latitude, d.day),
    "cos θ": lambda d: cos(2 * np.pi * d.day / 365),
    "sin θ": lambda d: sin(2 * np.pi * d.day / 365),
    "/ H0": lambda d: 1 / d.h0,
    "(1 + 2.7e-5 z)": lambda d: 1 + 2.7e-5 * d.elevation,
    "Tmean": lambda d: d.tmean,
    "Tmin/Tmax": lambda d: d.tmin / d.tmax.where(d.tmax > 0),
    "ΔT": lambda d: d.trange,
    "√ΔT": lambda d: sqrt(d.trange),
    "RH": lambda d: d.humidity,
    "RH²": lambda d: d.humidity**2,
    "P": lambda d: d.rain,
    "ln(1 + P)": lambda d: log(1 + d.rain),
    "wet": lambda d: d.rain >= 0.1,
    "C": lambda d: d.cloud,
    "C²": lambda d: d.cloud**2,
    "√(1 − C/8)": lambda d: sqrt(1 - d.cloud / 8),
}


def design(terms, days):
    """A column for each of the terms, which are written as in '1, s, √ΔT×√s'."""

    def values(term):
        product = np.ones(len(days))
        for factor in term.split("×"):
            product = product * np.asarray(FACTORS[factor](days))
        return product

    return pd.DataFrame({term: values(term) for term in terms.split(", ")}, days.index)


def allows(days, terms):
    """Whether the days have the columns behind these terms, and every term a value on each."""
    try:
        return bool(design(terms, days).notna().all(axis=None))
    except AttributeError:  # no such column
        return False


@dataclass(frozen=True)
class Fit:
    clearness: Callable  # K, from days
    values: pd.Series  # the coefficients, by their terms or their names
    errors: pd.Series | None = None
    freedom: float = np.inf

    def radiation(self, days):
        """H, held between 0 and H0."""
        return self.clearness(days).clip(0, 1) * days.h0

    def inference(self):
        t, half_width = self.values / self.errors, stats.t.ppf(0.975, self.freedom) * self.errors
        p = pd.Series(2 * stats.t.sf(abs(t), self.freedom), t.index)
        columns = {"value": self.values, "error": self.errors, "t": t, "p": p}
        return pd.DataFrame(
            columns | {"lower": self.values - half_width, "upper": self.values + half_width}
        )


@dataclass(frozen=True)
class Linear:
    terms: str
    on_radiation: bool = False
    optional: str = ""  # terms that are used as the columns allow

    def as_allowed_by(self, days):
        more = [term for term in self.optional.split(", ") if term and allows(days, term)]
        terms = ", ".join([self.terms, *more])
        lacks_seasons = "θ" in terms and not covers_the_year(days)
        return (
            None if lacks_seasons or not allows(days, terms) else Linear(terms, self.on_radiation)
        )

    def fit(self, days):
        x = design(self.terms, days)
        ols = (
            sm.OLS(days.radiation, x.mul(days.h0, axis=0))
            if self.on_radiation
            else sm.OLS(days.k, x)
        )
        line = ols.fit(method="qr")
        return Fit(
            lambda d: design(self.terms, d) @ line.params, line.params, line.bse, line.df_resid
        )


@dataclass(frozen=True)
class Trendline:
    """K = a exp(b x), as the straight line through ln K."""

    x: str

    def as_allowed_by(self, days):
        return self if allows(days, self.x) else None

    def fit(self, days):
        terms = f"1, {self.x}"
        line = sm.OLS(log(days.k), design(terms, days)).fit()
        (log_a, b), (error_of_log_a, error_of_b) = line.params, line.bse
        values = pd.Series({"a": exp(log_a), "b": b})
        errors = pd.Series({"a": exp(log_a) * error_of_log_a, "b": error_of_b})  # the delta method
        return Fit(lambda d: exp(design(terms, d) @ line.params), values, errors, line.df_resid)


@dataclass(frozen=True)
class Curve:
    """Fitted on K to the last digit. The `highest` values are solarxl's choice, not in the docs."""

    function: Callable
    start: dict[str, float]
    highest: tuple[float, ...]

    def as_allowed_by(self, days):
        return self if "tmax" in days else None

    def fit(self, days):
        columns = days.to_records()  # quicker than a DataFrame

        def curve(_, *values):
            return self.function(columns, *values)

        start, names = list(self.start.values()), list(self.start)
        exactly = {"ftol": 1e-15, "xtol": 1e-15, "gtol": 1e-15, "jac": "cs", "x_scale": "jac"}
        bounds = 0, self.highest
        values, covariance = curve_fit(curve, None, days.k, start, bounds=bounds, **exactly)
        errors, freedom = pd.Series(sqrt(np.diag(covariance)), names), len(days) - len(names)
        return Fit(lambda d: self.function(d, *values), pd.Series(values, names), errors, freedom)


def bristow_campbell(d, a, b, c):
    return a * (1 - exp(-b * d.night_range**c))


def donatelli_campbell(d, tau, b, tnc):
    f = 0.017 * exp(exp(-0.053 * d.tmean))
    return tau * (1 - exp(-b * f * d.night_range**2 * exp(d.tmin / tnc)))


ANGSTROM = "Ångström-Prescott"
_SEASONAL_SUNSHINE = "1, s, √s, cos θ, sin θ, s×cos θ, s×sin θ"
LOCAL = {
    ANGSTROM: Linear("1, s"),
    "Quadratic": Linear("1, s, s²"),
    "Cubic": Linear("1, s, s², s³"),
    "Linear-logarithmic": Linear("1, s, ln s"),
    "Logarithmic": Linear("1, ln s"),
    "Linear-exponential": Linear("1, s, exp(s)"),
    "Exponential": Linear("1, exp(s)"),
    "Louche": Linear("1, S/Snh"),
    "Power": Trendline("ln s"),
    "Exponential power": Trendline("s"),
    "Quadratic times cos latitude": Linear("1, s×cos φ, s²×cos φ"),
    "Quadratic over cos latitude": Linear("1, s×/ cos φ, s²×/ cos φ"),
    "Sunshine and temperature": Linear("1, s, Tmean"),
    "Sunshine, temperature and humidity": Linear("1, s, Tmean, RH"),
    "Sunshine and humidity": Linear("1, s, RH"),
    "Sunshine and rain": Linear("1, s, P"),
    "Sunshine, temperature, humidity and rain": Linear("1, s, Tmean, RH, P"),
    "Mean temperature": Linear("1, Tmean"),
    "Temperature ratio": Linear("1, Tmin/Tmax"),
    "Relative humidity": Linear("1, RH"),
    "Hargreaves-Samani": Linear("√ΔT"),
    "Annandale": Linear("(1 + 2.7e-5 z)×√ΔT"),
    "Chen": Linear("√ΔT, 1"),
    "Bristow-Campbell": Curve(bristow_campbell, {"a": 0.7, "b": 0.1, "c": 1}, (1, 10, 5)),
    "Donatelli-Campbell": Curve(
        donatelli_campbell, {"tau": 0.6, "b": 0.5, "tnc": 40}, (1, 100, 1000)
    ),
    "Supit and van Kappel": Linear("√ΔT, √(1 − C/8), / H0", on_radiation=True),
    "Square root of sunshine": Linear("1, s, √s", on_radiation=True),
    "Sunshine and season": Linear(_SEASONAL_SUNSHINE, on_radiation=True),
    "Sunshine and weather": Linear(
        _SEASONAL_SUNSHINE,
        on_radiation=True,
        optional="√ΔT, √ΔT×√s, RH, RH×√s, ln(1 + P), ln(1 + P)×√s, C, C×√s",
    ),
    "Weather only": Linear(
        "1, cos θ, sin θ",
        on_radiation=True,
        optional="√ΔT, ΔT, √ΔT×cos θ, √ΔT×sin θ, RH, RH², ln(1 + P), wet, C, C²",
    ),
}


def _sum_of(terms, *values):
    return Fit(lambda d: design(terms, d) @ np.array(values), pd.Series(values))


def _default_bristow_campbell(d):
    return bristow_campbell(d, 0.7, 0.036 * exp(-0.154 * d.months_night_range), 2.4)


PUBLISHED = {
    "Rietveld": _sum_of("1, s", 0.18, 0.62),
    "Turton": _sum_of("1, s", 0.3, 0.4),
    "Fagbenle": _sum_of("1, s", 0.31, 0.42),
    "Arinze and Obi": _sum_of("1, s", 0.2, 0.77),
    "Glover and McCulloch": _sum_of("cos φ, s", 0.29, 0.52),
    "Akinbode": _sum_of("1, s", 0.246, 0.4276),
    "FAO-56": _sum_of("1, s", 0.25, 0.5),
    "Ogolo, linear": _sum_of("1, s", 0.441, 0.292),
    "Ogolo, quadratic": _sum_of("1, s, s²", 1.111, -1.828, 1.66),
    "Bida Ångström-Prescott": _sum_of("1, s", 0.11, 0.79),
    "Port Harcourt Ångström-Prescott": _sum_of("1, s", 0.155, 0.545),
    "Kano Ångström-Prescott": _sum_of("1, s", 0.059, 0.945),
    "Kano exponential power": Fit(lambda d: 0.257 * exp(1.479 * d.s), pd.Series([0.257, 1.479])),
    "Ikeja Ångström-Prescott": _sum_of("1, s", 0.166, 0.602),
    "Ikeja quadratic over cos latitude": _sum_of("1, s×/ cos φ, s²×/ cos φ", -0.19, 2.51, -2.43),
    "Hargreaves-Samani, inland": _sum_of("√ΔT", 0.16),
    "Hargreaves-Samani, coastal": _sum_of("√ΔT", 0.19),
    "Annandale, inland": _sum_of("(1 + 2.7e-5 z)×√ΔT", 0.16),
    "Bristow-Campbell, default": Fit(_default_bristow_campbell, pd.Series([0.7, 0.036, 2.4])),
}
PAIRS_OF_THE_BIDA_STUDY = list(PUBLISHED)[:6]
