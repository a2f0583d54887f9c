"""Cross-validation: its folds, the choice of a model, and prediction intervals."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from solarxl.science.arrays import Dates, Floats, Ints
from solarxl.science.calendar import year_of
from solarxl.science.scores import t_quantile

COVERAGE = 0.90
_BLOCKS = 10
_FEWEST_YEARS = 3
# A 5 % quantile means little with fewer errors than this.
_ROWS_FOR_QUANTILES = 60
_ROWS_FOR_SEASON = 120


@dataclass(frozen=True, eq=False)
class Folds:
    """Groups of row numbers, each left out in turn. `unit` says what a group is."""

    unit: str
    rows: tuple[Ints, ...]


def make_folds(dates: Dates, daily: bool, dated: bool) -> Folds:
    """Years, if three or more are of similar size; else ten blocks of days, or single months.

    Neighbouring days share their weather, so leaving out single days would understate the error.
    """
    order = np.argsort(dates, kind="stable")
    _, rows_in_year = np.unique(year_of(dates), return_counts=True)
    sizes = _evened(rows_in_year.tolist())
    if dated and len(sizes) >= _FEWEST_YEARS:
        return Folds("year", tuple(np.split(order, np.cumsum(sizes)[:-1])))
    if daily:
        return Folds("block of days", tuple(np.array_split(order, min(_BLOCKS, len(order)))))
    return Folds("month", tuple(np.array_split(order, len(order))))


def _evened(sizes: list[int]) -> list[int]:
    """Join a short year to its smaller neighbour, until each fold has at least half the rows of
    the fullest year and a third of those of the largest fold.

    Otherwise a few stray days would be a fold, and all that is left to fit on for another.
    """
    fullest = max(sizes)
    while min(sizes) < max(fullest / 2, max(sizes) / 3):
        short = sizes.index(min(sizes))
        neighbours = [index for index in (short - 1, short + 1) if 0 <= index < len(sizes)]
        first = min(short, min(neighbours, key=sizes.__getitem__))
        sizes[first : first + 2] = [sizes[first] + sizes[first + 1]]
    return sizes


def within_one_standard_error(errors: Mapping[str, Floats], folds: Folds) -> list[str]:
    """The models whose mean square error is within one standard error of the lowest, best first.

    The standard error is that of the fold-by-fold differences from the best model, each fold
    weighing as its rows do.
    """
    # Rounding lets equal models keep their declared order.
    order = sorted(errors, key=lambda name: round(float(np.mean(errors[name] ** 2)), 12))

    def is_close(name: str) -> bool:
        excess, standard_error = _excess(errors[name], errors[order[0]], folds)
        return excess <= standard_error + 1e-12

    return [name for name in order if is_close(name)]


def is_clearly_better(errors: Floats, rival: Floats, folds: Folds) -> bool:
    """Whether the mean square error is lower than the rival's, by a one-sided t test at 97.5 %."""
    gain, standard_error = _excess(rival, errors, folds)
    return gain > t_quantile(0.975, len(folds.rows) - 1) * standard_error


def _excess(errors: Floats, others: Floats, folds: Folds) -> tuple[float, float]:
    """By how much the mean square error exceeds the others', and the standard error of that."""
    sizes = np.array([len(fold) for fold in folds.rows])
    weights, count = sizes / sizes.sum(), len(sizes)
    by_row = errors**2 - others**2
    differences = np.array([by_row[fold].mean() for fold in folds.rows])
    mean = float(weights @ differences)
    variance = np.sum((weights * (differences - mean)) ** 2) * count / (count - 1)
    return mean, math.sqrt(variance)


def clearness_intervals(months: Ints, residuals: Floats) -> Sequence[tuple[float, float]]:
    """For each month, what to add to an estimated K for its 90 % prediction interval.

    `residuals` are measured minus estimated K on rows left out of the fit. A month takes the
    quantiles of its own, joined by its neighbours' until there are enough. A short record gets
    one t interval for the whole year.
    """
    tail = (1 - COVERAGE) / 2
    if len(residuals) < _ROWS_FOR_QUANTILES:
        half_width = t_quantile(1 - tail, len(residuals) - 1) * math.sqrt(np.mean(residuals**2))
        return [(-half_width, half_width)] * 12
    by_month = [residuals[months == month] for month in range(1, 13)]
    intervals = []
    for month in range(12):
        for apart in range(7):
            near = {other % 12 for other in range(month - apart, month + apart + 1)}
            pool = np.concatenate([by_month[other] for other in near])
            if len(pool) >= _ROWS_FOR_SEASON:
                break
        # The next of n + 1 values falls below the i-th smallest with probability i / (n + 1).
        ranks = np.array([tail, 1 - tail]) * (len(pool) + 1) - 1
        low, high = np.interp(ranks, np.arange(len(pool)), np.sort(pool))
        intervals.append((min(float(low), 0.0), max(float(high), 0.0)))
    return intervals
