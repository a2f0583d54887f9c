"""Lasting changes in the level of measured radiation, as when an instrument is replaced."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from solarxl.fixes import Exclude
from solarxl.science.arrays import Dates, Floats, Mask
from solarxl.science.calendar import ONE_DAY, month_start
from solarxl.science.homogeneity import SHORTEST_LEVEL, MonthlySeries, find_steps
from solarxl.science.period import Period
from solarxl.science.terms import parse_term, take
from solarxl.science.variables import MEASURED, SATELLITE
from solarxl.station import Finding, Station
from solarxl.station.amendments import last_day
from solarxl.station.checks.dead_recorder import sunless_spells
from solarxl.station.checks.fix_results import offering
from solarxl.station.checks.supported_level import Verdict, verdict_on
from solarxl.station.reference import CHANGE_OF_SOURCE

_DAYS_FOR_A_MONTH = 10
_HALF_A_YEAR = 183 * ONE_DAY
_WITHIN = 45 * ONE_DAY  # of the month that the test finds, the day is looked for
# The first of a month is preferred to a day that fits better by less than this many variances.
_AS_GOOD = 6


@dataclass(frozen=True)
class Estimator:
    """What radiation is estimated from, to be compared with the measurements."""

    words: str  # follows "for the same"
    terms: str
    year_to_year_sd: float  # between years, of a sound record against this predictor
    suspects: str


_ONLY_HISTORY = "Only the station's history can show which level is right."
_KEEP_IT = (
    "Keep all the radiation for the monthly and yearly totals. But a model that is fitted to the "
    "whole record is unreliable, so fit it to the years whose other instruments you trust."
)
_RADIOMETER = "the radiometer or its unit"
# The best predictor comes first.
_ESTIMATORS = (
    Estimator("sunshine", "1 s sqrt(s)", 0.018, "the radiometer or sunshine recorder"),
    Estimator("weather", "1 sqrt(trange) trange ln1p(rain)", 0.03, _RADIOMETER),
    Estimator("temperatures", "1 sqrt(trange) trange", 0.033, _RADIOMETER),
    Estimator("time of year", "1", 0.045, _RADIOMETER),
)


@dataclass(frozen=True)
class Step:
    before: Period
    after: Period
    ratio: float  # of the level after to that before
    estimator: Estimator


def level_shifts(station: Station, ignoring: Sequence[Period] = ()) -> Iterator[Finding]:
    for step in steps_in(station, ignoring):
        date, way = step.after.first, "higher" if step.ratio > 1 else "lower"
        kind = station.radiation_kind
        message = (
            f"From about {date} until {step.after.last}, the {kind} radiation is "
            f"{100 * abs(step.ratio - 1):.0f} % {way} than before for the same "
            f"{step.estimator.words}."
        )
        verdict = verdict_on(station, step.before, step.after, step.ratio)
        message += f" {verdict.words}" if verdict else ""
        more = _explanation(step, kind, verdict)
        rows = station.rows(step.after.rows(station), "radiation")
        ends = str(date), str(step.after.last)
        flag = "the record's radiation changes level"
        finding = Finding("level_shift", message, "warning", "radiation", rows, *ends, flag=flag)
        if verdict and verdict.clears_the_radiation:  # so leaving it out would do harm
            yield finding.explained(_KEEP_IT)
            continue
        fixes = map(Exclude, _sides(station, step, ignoring, verdict.doubted if verdict else None))
        by_hand = "An instrument may have changed. Fit only the period that you trust."
        yield offering(finding, station, more, fixes, by_hand)


def _explanation(step: Step, kind: str, verdict: Verdict | None) -> str:
    mixes = "A fit to the whole record mixes the two levels."
    if kind == MEASURED:
        settles = (
            "The station's history can confirm this."
            if verdict and verdict.doubted
            else _ONLY_HISTORY
        )
        return f"A change of {step.estimator.suspects} can cause this. {mixes} {settles}"
    if abs(step.after.first - CHANGE_OF_SOURCE) < _HALF_A_YEAR and kind == SATELLITE:
        return f"NASA POWER's radiation comes from another source from 2001 on. {mixes}"
    return f"A change in how the publisher calculates its values can cause this. {mixes}"


def _sides(
    station: Station, step: Step, ignoring: Sequence[Period], doubted: Period | None
) -> list[Period]:
    """What to leave out on either side: the level next to the step, or if a step would still be
    there without it, the whole of that side. The `doubted` side, or else the shorter, is first."""
    all_before = Period(station.dates.min(), step.before.last)
    all_after = Period(step.after.first, last_day(station, station.dates.max()))
    sides = []
    for level, whole in ((step.before, all_before), (step.after, all_after)):
        near = level.first - _HALF_A_YEAR, level.last + _HALF_A_YEAR
        left = [] if level == whole else steps_in(station, [*ignoring, level])
        remains = any(near[0] <= other.after.first <= near[1] for other in left)
        sides.append(whole if remains else level)
    if doubted:
        return sides if doubted == step.before else sides[::-1]
    return sorted(sides, key=lambda period: period.rows(station).sum())


def steps_in(station: Station, ignoring: Sequence[Period]) -> list[Step]:
    """Find the steps. A weaker predictor is used only for years without a better one."""
    if not station.dated or "radiation" not in station.screened:
        return []
    measured = station.distinct & (station.h0 > 0) & station.complete_rows(["radiation"])
    measured &= ~sunless_spells(station)  # the radiation is not what is wrong there
    for period in ignoring:
        measured &= ~period.rows(station)
    steps: list[Step] = []
    judged = np.zeros(len(station), dtype=bool)
    for estimator in _ESTIMATORS:
        terms = [parse_term(text) for text in estimator.terms.split()]
        columns = {name for term in terms for q in term.quantities for name in q.columns}
        if (measured & ~judged).sum() < _rows_in_half_a_year(station):
            break
        if not columns <= station.screened.keys():
            continue
        design = np.array([term.values(station.screened) for term in terms]).T
        rows = measured & ~np.isnan(design).any(axis=1)
        found = _steps_against(station, rows, design[rows], estimator)
        steps += [step for step in found if not _is_covered(station, judged, step)]
        judged |= rows
    return sorted(steps, key=lambda step: step.after.first)


def _rows_in_half_a_year(station: Station) -> int:
    return SHORTEST_LEVEL * (_DAYS_FOR_A_MONTH if station.step == "daily" else 1)


def _is_covered(station: Station, judged: Mask, step: Step) -> bool:
    sides = (step.before, step.after)
    least = _rows_in_half_a_year(station)
    return all((judged & side.rows(station)).sum() >= least for side in sides)


def _steps_against(
    station: Station, rows: Mask, design: Floats, estimator: Estimator
) -> list[Step]:
    columns, dates = take(station.screened, rows), station.dates[rows]
    measured, h0 = columns["radiation"], columns["h0"]
    months, month, days = np.unique(month_start(dates), return_inverse=True, return_counts=True)
    is_full = days >= (_DAYS_FOR_A_MONTH if station.step == "daily" else 1)
    if is_full.sum() < 2 * SHORTEST_LEVEL + 2:
        return []
    design = design * h0[:, None]
    estimated = np.maximum(design @ np.linalg.lstsq(design, measured, rcond=None)[0], 0.01 * h0)
    sums = (np.bincount(month, values)[is_full] for values in (measured, estimated, h0))
    measured_sum, estimated_sum, h0_sum = sums
    # A ratio is surer with more days, and with a higher sun.
    weights = np.sqrt(h0_sum)
    numbers = months[is_full].astype("M8[M]").astype(np.int64)
    ratios = np.log(measured_sum / estimated_sum)
    fit = find_steps(MonthlySeries(numbers, ratios, weights, estimator.year_to_year_sd))

    season = np.interp(month, np.flatnonzero(is_full), fit.season)
    starts = [dates.min()]
    for index, place in enumerate(fit.steps):
        old, new = (measured - estimated * np.exp(season + fit.levels[index:][:2, None])) / h0
        last_old, first_new = months[is_full][place - 1 : place + 1]
        around = Period(last_old - _WITHIN, first_new + 2 * _WITHIN)
        starts.append(_day_of_step(dates, old, new, around))
    ends = [start - ONE_DAY for start in starts[1:]]
    levels = list(map(Period, starts, [*ends, last_day(station, dates.max())]))
    sizes = np.exp(np.diff(fit.levels)).tolist()
    return [Step(levels[i], levels[i + 1], size, estimator) for i, size in enumerate(sizes)]


def _day_of_step(dates: Dates, old: Floats, new: Floats, around: Period) -> np.datetime64:
    """The first date of the new level, from each day's error in K under either level."""
    near = np.flatnonzero((dates >= around.first) & (dates <= around.last))
    near = near[np.argsort(dates[near])]
    old_squares, new_squares = old[near] ** 2, new[near] ** 2
    # The sum of squares, minus a constant, if the new level began on each day after the first.
    costs, days = np.cumsum(old_squares - new_squares)[:-1], dates[near][1:]
    variance = np.minimum(old_squares, new_squares).mean()
    begins_a_month = np.diff(month_start(dates[near])).astype(int) > 0
    return np.datetime64(days[np.argmin(costs - _AS_GOOD * variance * begins_a_month)])
