"""Prepare a record for the models: drop impossible values, find repeats, derive temperatures."""

from collections.abc import Iterable, Mapping

import numpy as np

from solarxl.science import screen
from solarxl.science.arrays import Dates, Floats, Mask, group_means


def apply_screen(
    columns: Mapping[str, Floats], daily: bool
) -> tuple[dict[str, Floats], dict[screen.Rule, Mask]]:
    """The columns with NaN for each impossible value, and the rows that fail each rule."""
    possible, failures = dict(columns), {}
    for rule in screen.rules_for(columns, daily):
        failing = rule.test(possible)
        if failing.any():
            failures[rule] = failing
            for name in rule.rejects:
                possible[name] = np.where(failing, np.nan, possible[name])
    return possible, failures


def mean_and_range(columns: Mapping[str, Floats]) -> dict[str, Floats]:
    """Tmean and ΔT [°C]: as recorded, or else from Tmax and Tmin."""
    tmax, tmin = columns["tmax"], columns["tmin"]
    found = {"tmean": (tmax + tmin) / 2, "trange": tmax - tmin}
    for name in found.keys() & columns.keys():
        found[name] = np.where(np.isnan(columns[name]), found[name], columns[name])
    return found


def night_ranges(columns: Mapping[str, Floats], dates: Dates, dated: bool) -> dict[str, Floats]:
    """Bristow and Campbell's D [°C] and its monthly mean. Before a gap, one Tmin serves alone."""
    tmax, tmin = columns["tmax"], columns["tmin"]
    order = np.argsort(dates, kind="stable") if dated else np.arange(len(dates))
    today, next_row = order[:-1], order[1:]
    follows = (dates[next_row] - dates[today]).astype(int) == 1
    tomorrow = np.full(len(dates), np.nan)
    tomorrow[today[follows]] = tmin[next_row[follows]]
    tomorrow = np.where(np.isnan(tomorrow), tmin, tomorrow)
    night = np.maximum(tmax - (tmin + tomorrow) / 2, 0)
    months, month = np.unique(dates.astype("M8[M]"), return_inverse=True)
    means = group_means(month, night, len(months))
    return {"night_range": night, "month_night_range": means[month]}


def repeated_rows(dates: Dates, columns: Iterable[Floats]) -> tuple[Mask, Mask]:
    """Rows that copy an earlier one, and rows whose date has differing values."""
    _, firsts, date = np.unique(dates, return_index=True, return_inverse=True)
    first = firsts[date]
    differs = np.zeros(len(dates), dtype=bool)
    for column in columns:
        both_missing = np.isnan(column) & np.isnan(column[first])
        differs |= (column != column[first]) & ~both_missing
    conflicts = np.isin(date, date[differs])
    return (first != np.arange(len(dates))) & ~conflicts, conflicts
