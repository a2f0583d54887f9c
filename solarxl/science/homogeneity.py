"""Lasting steps in a monthly series, by the standard normal homogeneity test (SNHT).

Alexandersson (1986), Journal of Climatology 6, 661-675. Its statistic T is the number of values
times the share of their variance that one step explains. Here the seasons and any other steps are
fitted beside that step, so that a short record's season is not taken for one.
"""

from dataclasses import dataclass

import numpy as np

from solarxl.science.arrays import Floats, Ints

SHORTEST_LEVEL = 6  # months
# Independent normal values give a larger T in about 1 series of 100, at 50 values.
CRITICAL_T = 11
# A step of 6 % is often measured as a little less.
SMALLEST_STEP = 0.048
# A sound record has an odd year now and then, so a level that lasts no longer must differ more.
_BEYOND_AN_ODD_YEAR = 0.08
# A step must also exceed what chance variation of years would give, by so many standard deviations
# if it halves a record of so many years. A shorter level has more places to come by chance.
_LEAST_STEP_IN_SD, _MORE_PER_LOG_PLACES = {2: 3.05, 3: 3.6}, 0.5
_YEARLY_SD_PER_SCATTER = 0.5  # where months scatter widely, as on a mountain, years do too
_YEARS_OF_USUAL_SD = 8  # what the usual variation weighs, beside the record's own years
_LASTING = 0.7  # the part of a step that must show between the medians too
_MOST_STEPS = 24


@dataclass(frozen=True, eq=False)
class MonthlySeries:
    """The logarithm of measured over estimated radiation, for each month that has one."""

    months: Ints  # counted from January of any year, in order
    values: Floats
    weights: Floats  # one over each value's standard deviation, in any unit
    year_to_year_sd: float  # the standard deviation of a sound record's yearly mean


@dataclass(frozen=True, eq=False)
class Levels:
    """A series fitted as its seasons, and a level that changes at each of the `steps`."""

    series: MonthlySeries
    steps: list[int]  # positions in the series
    levels: Floats
    season: Floats
    residuals: Floats  # weighted
    basis: Floats  # orthonormal, of all that was fitted
    rises: Floats  # in the sum of squares, if each step were taken out

    @property
    def edges(self) -> list[int]:
        return [0, *self.steps, len(self.season)]


def find_steps(series: MonthlySeries) -> Levels:
    """Cut the series too often, and then remove the weakest cut until all are significant.

    Testing one step at a time would miss a few bad years in the middle of a long record.
    """
    fit = _fitted(series, [])
    while len(fit.steps) < _MOST_STEPS and (step := _best_step(fit)) is not None:
        more = _fitted(series, [*fit.steps, step])
        if fit.steps and _statistics(more)[more.steps.index(step)] < CRITICAL_T / 2:
            break
        fit = more
    fit = _refined(fit)
    while fit.steps and min(strengths := _strengths(fit)) < 1:
        weakest = int(np.argmin(strengths))
        fit = _refined(_without(fit, weakest), slice(max(weakest - 1, 0), weakest + 1))
    return fit


def _fitted(series: MonthlySeries, steps: list[int]) -> Levels:
    steps, count = sorted(steps), len(series.values)
    angle = 2 * np.pi * series.months / 12
    harmonics = range(1, 2 if count < 36 else 4)
    waves = np.column_stack([wave(n * angle) for n in harmonics for wave in (np.cos, np.sin)])
    level_of_month = np.searchsorted(steps, np.arange(count), side="right")
    design = np.column_stack([np.eye(len(steps) + 1)[level_of_month], waves])
    # A record of one season a year cannot tell all the waves apart, hence the SVD.
    u, sizes, vt = np.linalg.svd(design * series.weights[:, None], full_matrices=False)
    rank = int((sizes > 1e-8 * sizes[0]).sum())
    basis, response = u[:, :rank], series.values * series.weights
    solver = vt[:rank].T / sizes[:rank]
    values = solver @ (basis.T @ response)
    levels, season = values[: len(steps) + 1], waves @ values[len(steps) + 1 :]
    step_variances = (np.diff(solver[: len(levels)], axis=0) ** 2).sum(axis=1)
    residuals = response - basis @ (basis.T @ response)
    rises = np.diff(levels) ** 2 / step_variances
    return Levels(series, steps, levels, season, residuals, basis, rises)


def _without(fit: Levels, index: int) -> Levels:
    return _fitted(fit.series, fit.steps[:index] + fit.steps[index + 1 :])


def _best_step(fit: Levels, after: int = 0, before: float = np.inf) -> int | None:
    """Where one more step would explain most, leaving every level long enough."""
    weights, places = fit.series.weights, np.arange(1, len(fit.season) + 1)
    along = np.cumsum(weights * fit.residuals)
    fitted_already = (np.cumsum(weights[:, None] * fit.basis, axis=0) ** 2).sum(axis=1)
    is_new = np.cumsum(weights**2) - fitted_already
    has_room = np.abs(places[:, None] - np.array(fit.edges)).min(axis=1) >= SHORTEST_LEVEL
    allowed = has_room & (places > after) & (places < before)
    allowed &= is_new > 1e-6 * np.mean(weights**2)
    if not allowed.any():
        return None
    return int(places[allowed][np.argmax(along[allowed] ** 2 / is_new[allowed])])


def _refined(fit: Levels, which: slice = slice(None)) -> Levels:
    """Each step moved to its best place between its neighbours, now that they are known."""
    for index in range(len(fit.steps))[which]:
        others = _without(fit, index)
        best = _best_step(others, *others.edges[index : index + 2])
        if best is not None and best != fit.steps[index]:
            fit = _fitted(fit.series, [*others.steps, best])
    return fit


def _statistics(fit: Levels) -> Floats:
    """Each step's T, with the number of values reduced by the other fitted parameters."""
    freedom = len(fit.residuals) - fit.basis.shape[1] + 2
    return np.asarray(freedom * fit.rises / (fit.residuals @ fit.residuals + fit.rises + 1e-12))


def _strengths(fit: Levels) -> Floats:
    """For each step, the least of its measures, each as a multiple of what it must reach."""
    sizes = np.abs(np.diff(fit.levels))
    # A single wild month moves a mean, but not a median.
    medians = [np.median(part) for part in np.split(fit.series.values - fit.season, fit.steps)]
    lasting = np.abs(np.diff(medians)) / np.maximum(sizes, SMALLEST_STEP)
    months = np.diff(fit.edges)
    years = np.maximum(months / 12, 1)
    by_chance = _year_to_year_sd(fit) * np.sqrt(1 / years[:-1] + 1 / years[1:])
    places = len(fit.season) / (2 * np.minimum(months[:-1], months[1:]))
    if_halved = np.interp(months.sum() / 12, [*_LEAST_STEP_IN_SD], [*_LEAST_STEP_IN_SD.values()])
    beyond = if_halved + _MORE_PER_LOG_PLACES * np.log(places)
    shorter = np.minimum(years[:-1], years[1:])
    smallest = np.interp(shorter, [1, 2], [_BEYOND_AN_ODD_YEAR, SMALLEST_STEP])
    needed = np.maximum(smallest, beyond * by_chance)
    measures = np.sqrt(_statistics(fit) / CRITICAL_T), sizes / needed, lasting / _LASTING
    return np.asarray(np.min(measures, axis=0))


def _year_to_year_sd(fit: Levels) -> float:
    """The standard deviation of a year's mean about its level: as usual, and as seen here."""
    series = fit.series
    year = (series.months - series.months[0]) // 12
    totals = np.bincount(year, series.weights * fit.residuals)
    weights = np.bincount(year, series.weights**2)
    is_full = np.bincount(year) >= SHORTEST_LEVEL
    means = totals[is_full] / weights[is_full]
    freedom = max(len(means) - len(fit.levels), 0)
    scatter = np.sqrt(fit.residuals @ fit.residuals / weights.sum())
    usual = max(series.year_to_year_sd, _YEARLY_SD_PER_SCATTER * scatter)
    squares = _YEARS_OF_USUAL_SD * usual**2 + np.sum(means**2)
    return float(np.sqrt(squares / (_YEARS_OF_USUAL_SD + freedom)))
