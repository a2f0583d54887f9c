"""Years whose radiation was computed from the sunshine, and not measured."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from solarxl.fixes import Exclude, LeaveOut
from solarxl.science.arrays import Floats, Mask
from solarxl.science.calendar import year_of
from solarxl.science.equations import number, sum_of
from solarxl.science.models import MODELS
from solarxl.science.period import Period
from solarxl.science.published import PUBLISHED
from solarxl.station import Finding, Station
from solarxl.station.checks.fix_results import offering


@dataclass(frozen=True)
class Test:
    """Measured K scatters more than this about a curve in s, and leaves more of its spread."""

    fewest_rows: int
    scatter: float
    share_of_spread: float
    curve_terms: int  # of 1, s, √s and s²


_DAYS = Test(30, scatter=0.0175, share_of_spread=0.13, curve_terms=4)
# A few weeks of steady weather can be measured, and yet come near to that.
_WEEKS, _DAYS_IN_A_SEASON = replace(_DAYS, scatter=0.011), 120
_MONTHS = Test(10, scatter=0.003, share_of_spread=0.12, curve_terms=2)
# A few measured or mistyped days do not hide a computed year. Without the worst tenth, a normal
# scatter shrinks to this part of itself.
_KEPT, _SHRUNK = 0.9, 0.789
_USUAL_CLEARNESS = 0.45
_SAME = 0.008  # a difference in K too small to tell two equations apart
_SYMBOLS = ("", "s", "√s", "s²")


def computed_radiation(station: Station) -> Iterator[Finding]:
    if not {"radiation", "sunshine"} <= station.screened.keys():
        return
    k, s = station.clearness, station.relative_sunshine
    usable = station.distinct & ~np.isnan(k + s)
    test = _DAYS if station.has_single_days else _MONTHS
    years, spells = year_of(station.dates), list[Mask]()
    continues = False
    for year in np.unique(years[usable]):
        rows = usable & (years == year)
        if rows.sum() < test.fewest_rows:
            continue
        is_brief = test is _DAYS and rows.sum() < _DAYS_IN_A_SEASON
        is_computed = _follows_a_curve(k[rows], s[rows], _WEEKS if is_brief else test)
        if is_computed and continues and _has_same_curve(k, s, rows, spells[-1], test):
            spells[-1] |= rows
        elif is_computed:
            spells.append(rows)
        continues = is_computed
    for rows in spells:
        yield _finding(station, rows, _equation(k[rows], s[rows], test))


def _design(s: Floats, terms: int) -> Floats:
    return np.column_stack([np.ones(len(s)), s, np.sqrt(s), s**2][:terms])


def _fit(k: Floats, s: Floats, terms: int) -> tuple[Floats, float]:
    """The coefficients and the scatter of a curve through all but the worst tenth of the rows."""
    design = _design(s, terms)
    kept = np.ones(len(k), dtype=bool)
    for _ in range(3 if len(k) >= _DAYS.fewest_rows else 1):
        values = np.linalg.lstsq(design[kept], k[kept], rcond=None)[0].astype(np.float64)
        misses = np.abs(k - design @ values)
        kept = misses <= np.quantile(misses, _KEPT)
    if len(k) < _DAYS.fewest_rows:
        return values, float(np.sqrt(misses @ misses / (len(k) - terms)))
    return values, float(np.sqrt(misses[kept] @ misses[kept] / (kept.sum() - terms)) / _SHRUNK)


def _follows_a_curve(k: Floats, s: Floats, test: Test) -> bool:
    """Under a desert's sky K hardly varies at all, so a small scatter alone proves nothing."""
    scatter = _fit(k, s, test.curve_terms)[1]
    dimming = min(float(k.mean()) / _USUAL_CLEARNESS, 1)  # too small a unit shrinks the scatter too
    return scatter < min(test.scatter * dimming, test.share_of_spread * float(k.std()))


def _has_same_curve(k: Floats, s: Floats, rows: Mask, earlier: Mask, test: Test) -> bool:
    one, other = (_fit(k[each], s[each], test.curve_terms)[0] for each in (rows, earlier))
    apart = _design(s[rows], test.curve_terms) @ (one - other)
    return bool(np.sqrt(np.mean(apart**2)) < _SAME)


def _equation(k: Floats, s: Floats, test: Test) -> str:
    """The straight line, unless a curve is far closer."""

    def written(values: Floats) -> str:
        texts = [number(value, 3) for value in values.round(2) + 0.0]
        return "K = " + sum_of(texts, _SYMBOLS[: len(values)])

    line, scatter = _fit(k, s, 2)
    fits = (_fit(k, s, terms) for terms in range(3, test.curve_terms + 1))
    for curve, closer in fits:
        if scatter > max(2 * closer, _SAME):
            straight = f"(as a straight line, {written(line)})"
            return f"{written(curve)} to within {_rounded_up(closer)} {straight}"
    lines = [entry for entry in PUBLISHED.values() if entry.model is MODELS["angstrom"]]
    known = [entry.title for entry in lines if np.abs(line - entry.values).max() < _SAME]
    named = f" (the published {known[0]} coefficients)" if known else ""
    return f"{written(line)}{named} to within {_rounded_up(scatter)}"


def _rounded_up(scatter: float) -> str:
    return f"{max(scatter, 0.001):.3f}"


def _finding(station: Station, rows: Mask, equation: str) -> Finding:
    years = station.dates[rows].astype("M8[Y]")
    last_day = (years.max() + np.timedelta64(1, "Y")).astype("M8[D]") - np.timedelta64(1, "D")
    period = Period(years.min().astype("M8[D]"), last_day)
    message = (
        f"The radiation {f'{period} ' * station.dated}seems to be calculated from the sunshine, "
        f"and not measured. It follows {equation}."
    )
    more = (
        "Real measurements never agree so closely. A model fitted to these values only gives back "
        "the same coefficients, and its errors look much too small."
    )
    if np.isnan(station.screened["radiation"][~period.rows(station)]).all():
        more += " The record has no other radiation, but estimates and reports work without it."
    ends = (str(period.first), str(period.last)) if station.dated else (None, None)
    numbers = station.rows(rows, "radiation")
    finding = Finding("radiation_from_sunshine", message, "warning", "radiation", numbers, *ends)
    finding = replace(finding, flag="the record's radiation looks calculated")
    fix = Exclude(period) if station.dated else LeaveOut("radiation")
    return offering(finding, station, more, [fix], "Do not fit a model to these values.")
