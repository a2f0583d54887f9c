"""A station's measured and estimated radiation beside its reference series."""

from dataclasses import dataclass

import numpy as np

from solarxl.analysis.study import Study
from solarxl.science.arrays import Dates, Floats, Ints, group_means
from solarxl.science.calendar import year_of
from solarxl.science.scores import mbe, rmse
from solarxl.science.terms import REFERENCE

_DAYS_FOR_A_MONTH = 10
RECORDED, ESTIMATED, SEEN = "recorded", "estimated", "seen"


@dataclass(frozen=True)
class Difference:
    """One series minus another [MJ m⁻² day⁻¹]."""

    series: str
    against: str
    step: str
    n: int
    bias: float
    rmse: float


@dataclass(frozen=True, eq=False)
class SecondOpinion:
    means: dict[str, Floats]  # twelve for each series that has any, over the same rows
    differences: list[Difference]  # the satellite's comes first
    dates: Dates  # of the rows that are compared


def second_opinion(study: Study) -> SecondOpinion | None:
    """With validation years, it is for those alone. None if there is nothing to compare."""
    station, history, series = study.station, study.history, study.station.reference
    if series is None or series.stands_alone:
        return None
    has_rows = REFERENCE in station.screened
    seen = station.screened[REFERENCE] if has_rows else series.same_months(station)[0]
    rows = station.distinct & ~np.isnan(seen)
    if study.validated_from and station.dated:
        rows &= year_of(station.dates) >= study.validated_from
    columns = {RECORDED: history.measured, ESTIMATED: history.estimated, SEEN: seen}
    columns = {name: np.where(rows, values, np.nan) for name, values in columns.items()}
    means = _means(station.months - 1, columns, _DAYS_FOR_A_MONTH if station.step == "daily" else 1)
    pairs = [(SEEN, RECORDED), (ESTIMATED, RECORDED)] if RECORDED in means else [(SEEN, ESTIMATED)]
    by_step = {station.step: columns} if has_rows else {}
    found = [
        _difference(name, against, step, values)
        for step, values in (by_step | {"climatology": means}).items()
        for name, against in pairs
        if {name, against} <= means.keys()
    ]
    return SecondOpinion(means, found, station.dates[rows]) if found else None


def _means(month: Ints, columns: dict[str, Floats], fewest: int) -> dict[str, Floats]:
    """A month's means are over the rows that have a recorded value, if there are enough. Otherwise
    they are over those that have an estimate."""
    is_recorded = ~np.isnan(columns[RECORDED])
    has_enough = (np.bincount(month[is_recorded], minlength=12) >= fewest)[month]
    rows = np.where(has_enough, is_recorded, ~np.isnan(columns[ESTIMATED]))
    kept = {name: rows & (has_enough | (name != RECORDED)) for name in columns}
    means = {n: group_means(month, np.where(kept[n], x, np.nan), 12) for n, x in columns.items()}
    return {name: values for name, values in means.items() if not np.isnan(values).all()}


def _difference(series: str, against: str, step: str, values: dict[str, Floats]) -> Difference:
    both = ~np.isnan(values[series] + values[against])
    if not both.any():
        return Difference(series, against, step, 0, np.nan, np.nan)
    pair = values[against][both], values[series][both]
    return Difference(series, against, step, int(both.sum()), mbe(*pair), rmse(*pair))
