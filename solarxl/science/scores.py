"""Statistics of estimated (E) against measured (M) values, and the ranking of models by them.

An error is E − M. The functions take complete pairs, and return NaN where a statistic is undefined.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass

import numpy as np

from solarxl.errors import SolarXLError, choose
from solarxl.science.arrays import Floats
from solarxl.science.variables import MJ

MPE_SIGNS = {"estimated-measured": 1, "measured-estimated": -1}
ACCEPTABLE_MPE = 10  # per cent, either way


@dataclass(frozen=True)
class Conventions:
    """The choices on which the studies disagree."""

    mpe_sign: str = "estimated-measured"
    confidence: float = 0.95
    tails: int = 2

    @classmethod
    def parse(
        cls, mpe_sign: object = mpe_sign, confidence: float = confidence, tails: float = tails
    ) -> "Conventions":
        """Accept 'E-M' and 'M-E' or 1 and −1 for the sign, and 95 for 0.95."""
        sign = str(mpe_sign).lower().replace("−", "-").replace(" ", "").removesuffix(".0")
        first, second = MPE_SIGNS
        sign = {"e-m": first, "1": first, "m-e": second, "-1": second}.get(sign, sign)
        level = confidence / 100 if confidence > 1 else confidence
        if not 0.5 <= level < 1:
            raise SolarXLError(
                f"The confidence level {confidence:g} cannot be used. Give one such as 0.95."
            )
        if tails not in (1, 2):
            raise SolarXLError(f"The number of tails must be 1 or 2, not {tails:g}.")
        return cls(choose(sign, MPE_SIGNS, "MPE sign"), level, int(tails))

    def mpe_in_words(self, recorded: str, minus: str = "−") -> str:
        """`recorded` is what the values are called that are not estimates, such as "measured"."""
        order = 1 if self.mpe_sign == Conventions.mpe_sign else -1
        return f" {minus} ".join(["estimated", recorded][::order])

    @property
    def t_test(self) -> str:
        return f"{'one' if self.tails == 1 else 'two'}-tailed, {100 * self.confidence:g} %"


def _divide(numerator: float, denominator: float) -> float:
    return float(numerator / denominator) if denominator else math.nan


def _deviations(values: Floats) -> Floats:
    """Values minus their mean: exactly zero for equal values, whose mean may be a bit off."""
    return values - float(values.mean() if np.ptp(values) else values[0])


def mbe(measured: Floats, estimated: Floats) -> float:
    """Mean bias error, in the unit of the values."""
    return float(np.mean(estimated - measured))


def mae(measured: Floats, estimated: Floats) -> float:
    """Mean absolute error, in the unit of the values."""
    return float(np.mean(np.abs(estimated - measured)))


def rmse(measured: Floats, estimated: Floats) -> float:
    """Root mean square error, in the unit of the values."""
    return float(np.sqrt(np.mean((estimated - measured) ** 2)))


def mpe(measured: Floats, estimated: Floats) -> float:
    """Mean percentage error [%]."""
    if not measured.all():
        return math.nan
    return float(100 * np.mean((estimated - measured) / measured))


def mape(measured: Floats, estimated: Floats) -> float:
    """Mean absolute percentage error [%]."""
    if not measured.all():
        return math.nan
    return float(100 * np.mean(np.abs(estimated - measured) / measured))


def relative_rmse(measured: Floats, estimated: Floats) -> float:
    """RMSE as a percentage of the mean of the measurements [%]."""
    return _divide(100 * rmse(measured, estimated), float(measured.mean()))


def t_statistic(measured: Floats, estimated: Floats) -> float:
    """t = √((n − 1) MBE² / (RMSE² − MBE²)), Stone (1993). Infinite for a constant error."""
    bias, spread = abs(mbe(measured, estimated)), float(np.std(estimated - measured))
    noise = 1e-12 * float(np.abs(measured).max())
    if len(measured) < 2:
        return math.nan
    if spread <= noise:
        return 0.0 if bias <= noise else math.inf
    return math.sqrt(len(measured) - 1) * bias / spread


def nse(measured: Floats, estimated: Floats) -> float:
    """Nash-Sutcliffe efficiency [-]: 1 is perfect, and 0 is no better than the mean."""
    return 1 - _divide(np.sum((estimated - measured) ** 2), np.sum(_deviations(measured) ** 2))


def index_of_agreement(measured: Floats, estimated: Floats) -> float:
    """Index of agreement [-], Willmott (1981)."""
    potential = np.abs(estimated - measured.mean()) + np.abs(_deviations(measured))
    return 1 - _divide(np.sum((estimated - measured) ** 2), np.sum(potential**2))


def correlation(measured: Floats, estimated: Floats) -> float:
    """Pearson's r [-]."""
    m, e = _deviations(measured), _deviations(estimated)
    return _divide(np.sum(m * e), np.sqrt(np.sum(m**2) * np.sum(e**2)))


def t_quantile(probability: float, degrees_of_freedom: float) -> float:
    """The value that Student's t stays below with this probability."""
    from scipy.special import stdtrit  # slow to import, and most cells never need it

    return float(stdtrit(degrees_of_freedom, probability))


@dataclass(frozen=True)
class Score:
    label: str
    equation: str
    compute: Callable[[Floats, Floats], float]
    higher_is_better: bool = False
    has_unit: bool = False


SCORES = {
    "mbe": Score("MBE", "mean(E − M)", mbe, has_unit=True),
    "mae": Score("MAE", "mean(|E − M|)", mae, has_unit=True),
    "rmse": Score("RMSE", "√mean((E − M)²)", rmse, has_unit=True),
    "mpe": Score("MPE (%)", "100 mean((E − M) / M)", mpe),
    "mape": Score("MAPE (%)", "100 mean(|E − M| / M)", mape),
    "rrmse": Score("rRMSE (%)", "100 RMSE / M̄", relative_rmse),
    "t": Score("t", "√((n − 1) MBE² / (RMSE² − MBE²))", t_statistic),
    "nse": Score("NSE", "1 − Σ(E − M)² / Σ(M − M̄)²", nse, True),
    "ia": Score("IA", "1 − Σ(E − M)² / Σ(|E − M̄| + |M − M̄|)²", index_of_agreement, True),
    "r": Score("r", "the correlation of E with M", correlation, True),
}


@dataclass(frozen=True)
class Statistics:
    """Every score of a set of estimates. `r2_fit` is the R² on K, for the same rows."""

    n: int
    mbe: float
    mae: float
    rmse: float
    mpe: float
    t: float
    nse: float
    ia: float
    r: float
    t_critical: float
    r2_fit: float = math.nan
    mape: float = math.nan
    rrmse: float = math.nan

    @property
    def t_acceptable(self) -> bool:
        return self.t < self.t_critical

    @property
    def mpe_acceptable(self) -> bool:
        return abs(self.mpe) <= ACCEPTABLE_MPE

    def __getitem__(self, name: str) -> float:
        return float(getattr(self, name))

    def to_dict(self) -> dict[str, float | bool]:
        verdicts = {"t_acceptable": self.t_acceptable, "mpe_acceptable": self.mpe_acceptable}
        return asdict(self) | verdicts


def score(
    measured: Floats, estimated: Floats, conventions: Conventions, r2_fit: float = math.nan
) -> Statistics:
    """All the statistics at once."""
    values = {name: entry.compute(measured, estimated) for name, entry in SCORES.items()}
    values["mpe"] *= MPE_SIGNS[conventions.mpe_sign]
    critical = t_quantile(1 - (1 - conventions.confidence) / conventions.tails, len(measured) - 1)
    return Statistics(n=len(measured), t_critical=critical, r2_fit=r2_fit, **values)


def verdict(acceptable: bool) -> str:
    return "acceptable" if acceptable else "not acceptable"


# The rank sum of Akpootu et al. (2022): a dense rank for each statistic, lowest total best.

RANKED = ("r2_fit", "mbe", "rmse", "mpe", "t", "nse", "ia")
LABELS = {"r2_fit": "R²"} | {name: entry.label for name, entry in SCORES.items()}
# Equal models, such as the three quadratics at one site, differ only by rounding in the solver.
TIE_DECIMALS = 8


def dense_ranks(values: Sequence[float], higher_is_better: bool) -> list[int]:
    """Ranks such as 1, 2, 2, 3: highest first, or smallest magnitude first. NaN comes last."""
    badness = [math.inf if math.isnan(v) else -v if higher_is_better else abs(v) for v in values]
    ranks, rank, previous = [0] * len(values), 0, -math.inf
    for index in sorted(range(len(values)), key=badness.__getitem__):
        if not math.isclose(badness[index], previous, rel_tol=0, abs_tol=10**-TIE_DECIMALS):
            rank += 1
        ranks[index], previous = rank, badness[index]
    return ranks


def higher_is_better(statistic: str) -> bool:
    return statistic == "r2_fit" or SCORES[statistic].higher_is_better


def rank_table(statistics: Mapping[str, Sequence[float]]) -> list[dict[str, int]]:
    """Each model's rank by each statistic, from a column of values for each statistic."""
    ranks = [dense_ranks(column, higher_is_better(name)) for name, column in statistics.items()]
    return [dict(zip(statistics, row, strict=True)) for row in zip(*ranks, strict=True)]


# Relative RMSE is left out: among models on the same rows, it would only count RMSE twice.
IN_GPI = ("r2_fit", "mbe", "rmse", "mape")


def global_performance(statistics: Mapping[str, Sequence[float]]) -> list[float]:
    """Each model's global performance indicator [-]. The highest is best (Karale et al. 2026).

    GPI = Σ α (median of y − y), where y is a statistic scaled from 0 to 1 over the models, and α is
    −1 for R² and +1 for an error. An error counts by its size. An undefined statistic adds nothing.
    """
    parts = []
    for name, column in statistics.items():
        sign, values = (-1, np.array(column)) if higher_is_better(name) else (1, np.abs(column))
        spread = np.ptp(values)
        scaled = (values - values.min()) / spread if spread > 10**-TIE_DECIMALS else values * 0
        parts.append(sign * np.nan_to_num(np.median(scaled) - scaled))
    return list(np.sum(parts, axis=0).tolist())


def heading_of(statistic: str, unit: str = MJ) -> str:
    has_unit = statistic in SCORES and SCORES[statistic].has_unit
    return LABELS.get(statistic, statistic) + f" ({unit})" * has_unit
