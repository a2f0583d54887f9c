"""Least squares by QR factorisation, with the usual inference."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from solarxl.errors import FitError, counted, listed
from solarxl.science.arrays import Floats, Ints, frozen
from solarxl.science.equations import digits_needed, number, sum_of
from solarxl.science.scores import nse, rmse, t_quantile

# A unit column that comes this near to the span of the others adds nothing but rounding error.
_COLLINEAR = 1e-10
MOST_SUBSET_PREDICTORS = 10


@dataclass(frozen=True)
class Coefficient:
    """A fitted value with its standard error, two-tailed p-value and 95 % interval."""

    name: str
    value: float
    standard_error: float
    degrees_of_freedom: float

    @property
    def t(self) -> float:
        return self.value / self.standard_error if self.standard_error else math.nan

    @property
    def p_value(self) -> float:
        from scipy.special import stdtr  # slow to import

        return float(2 * stdtr(self.degrees_of_freedom, -abs(self.t)))

    @property
    def interval(self) -> tuple[float, float]:
        half_width = t_quantile(0.975, self.degrees_of_freedom) * self.standard_error
        return self.value - half_width, self.value + half_width

    HEADINGS = ("Value", "Standard error", "t", "p-value", "Lower 95 %", "Upper 95 %")

    def row(self) -> list[float]:
        return [self.value, self.standard_error, self.t, self.p_value, *self.interval]


def require_rows(rows: int, coefficients: int) -> None:
    if rows <= coefficients:
        raise FitError(
            f"There are too few rows to fit and test {counted(coefficients, 'coefficient')}. "
            f"The data have {counted(rows, 'complete row')}, and at least {coefficients + 1} "
            "are needed."
        )


def _factorise(design: Floats, names: Sequence[str]) -> tuple[Floats, Floats]:
    """Q and R of the design, refusing columns that the ones before them already explain."""
    require_rows(*design.shape)
    q, r = np.linalg.qr(design)
    redundant = np.abs(np.diag(r)) <= _COLLINEAR * np.linalg.norm(r, axis=0)
    if redundant.any():
        index = int(redundant.argmax())
        if np.ptp(design[:, index]) <= _COLLINEAR * np.abs(design[:, index]).max():
            raise FitError(f"The value of {names[index]} is the same in every row.")
        raise FitError(
            f"The predictors are collinear, because {names[index]} can be calculated exactly from "
            f"{listed(names[:index])}. Leave one of them out."
        )
    return q, r


def least_squares(design: Floats, response: Floats, names: Sequence[str]) -> Floats:
    """The coefficients of the design's columns; `names` label them in errors."""
    q, r = _factorise(design, names)
    first = np.linalg.solve(r, q.T @ response)
    # One round of refinement regains the digits that an ill-conditioned design costs.
    return np.asarray(first + np.linalg.solve(r, q.T @ (response - design @ first)))


def standard_errors(design: Floats, residuals: Floats) -> Floats:
    """√diag(σ² (XᵀX)⁻¹). For a nonlinear fit the design is the Jacobian at the solution."""
    rows, size = design.shape
    r = np.linalg.qr(design, mode="r")
    if not np.diag(r).all():
        return np.full(size, np.nan)
    sigma = np.sqrt(residuals @ residuals / (rows - size))
    return np.asarray(sigma * np.linalg.norm(np.linalg.inv(r), axis=1))


def fits_without(
    design: Floats, response: Floats, folds: Sequence[Ints], names: Sequence[str]
) -> Floats:
    """The coefficients with each fold's rows left out in turn, from one factorisation."""
    q, r = _factorise(design, names)
    parts = [q[fold] for fold in folds]
    normal = np.eye(len(r)) - np.array([part.T @ part for part in parts])
    removed = np.array([part.T @ response[fold] for part, fold in zip(parts, folds, strict=True)])
    if np.linalg.eigvalsh(normal)[:, 0].min() < _COLLINEAR:
        raise FitError(
            "The coefficients cannot be found when part of the record is left out for "
            "cross-validation."
        )
    rotated = np.linalg.solve(normal, (q.T @ response - removed)[..., None])[..., 0]
    return np.asarray(np.linalg.solve(r, rotated.T).T, dtype=np.float64)


@dataclass(frozen=True, eq=False)
class Regression:
    """A multiple regression with an intercept, which is the first coefficient."""

    coefficients: tuple[Coefficient, ...]
    fitted: Floats
    r2: float
    standard_error: float  # of estimate, in the unit of the response
    leave_one_out_rmse: float
    digits: int  # that the printed equation needs

    @property
    def equation(self) -> str:
        """The right-hand side: '3.436 + 0.3153 T − 0.7493 W'."""
        values = [number(coefficient.value, self.digits) for coefficient in self.coefficients]
        return sum_of(values, ["", *self.predictors])

    @property
    def predictors(self) -> tuple[str, ...]:
        return tuple(coefficient.name for coefficient in self.coefficients[1:])

    @property
    def n(self) -> int:
        return len(self.fitted)

    @property
    def r(self) -> float:
        """The multiple correlation R."""
        return math.sqrt(max(self.r2, 0))

    @property
    def adjusted_r2(self) -> float:
        return 1 - (1 - self.r2) * (self.n - 1) / (self.n - len(self.coefficients))


def regress(response: Floats, predictors: Mapping[str, Floats]) -> Regression:
    """Regress the response on the named predictors. Every row must be complete."""
    names = ["Intercept", *predictors]
    design = np.column_stack([np.ones(len(response)), *predictors.values()])
    values = least_squares(design, response, names)
    fitted = design @ values
    residuals = response - fitted
    freedom = len(response) - len(names)
    errors = standard_errors(design, residuals)
    slack = 1 - (np.linalg.qr(design)[0] ** 2).sum(axis=1)
    left_out = response - residuals / np.where(slack > _COLLINEAR, slack, np.nan)
    rows = zip(names, values.tolist(), errors.tolist(), strict=True)
    coefficients = tuple(Coefficient(name, value, error, freedom) for name, value, error in rows)
    r2, sigma = nse(response, fitted), math.sqrt(residuals @ residuals / freedom)
    digits = digits_needed(values, lambda trial: design @ trial)
    return Regression(coefficients, frozen(fitted), r2, sigma, rmse(response, left_out), digits)


def subsets(names: Sequence[str]) -> list[tuple[str, ...]]:
    """Every non-empty subset, smallest first."""
    return [chosen for size in range(len(names)) for chosen in combinations(names, size + 1)]


def regress_subsets(
    response: Floats, predictors: Mapping[str, Floats]
) -> tuple[list[Regression], dict[tuple[str, ...], str]]:
    """A regression on every subset of the predictors, and the reason for any that has none."""
    if len(predictors) > MOST_SUBSET_PREDICTORS:
        raise FitError(
            f"{len(predictors)} predictors have too many subsets to try. "
            f"Give at most {MOST_SUBSET_PREDICTORS}."
        )
    fits, skipped = [], {}
    for chosen in subsets(list(predictors)):
        try:
            fits.append(regress(response, {name: predictors[name] for name in chosen}))
        except FitError as error:
            skipped[chosen] = str(error)
    if not fits:
        raise FitError(next(iter(skipped.values())))
    return fits, skipped
