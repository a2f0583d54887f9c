"""Figures of the models at several stations, for the chapter."""

from collections.abc import Iterator

import numpy as np

from solarxl.analysis.agreement import Spread
from solarxl.analysis.several.comparison import StationComparison
from solarxl.analysis.several.regional import Regional
from solarxl.report import scatters
from solarxl.report.figures import ERROR_AXIS, MonthlyGrid, Scatter, Taylor
from solarxl.report.sections.model_figures import about_taylor

_MOST_NAMED, _MOST_ROWS = 12, 40


def _scored_on(several: StationComparison) -> str:
    later = sum(result.later is not None for result in several.compared)
    if 0 < later < len(several.compared):
        return "in the validation years where there are any, and elsewhere on the fitted data"
    return "in the validation years" if later else "on the fitted data"


def taylor(several: StationComparison) -> Iterator[Taylor]:
    """Many points are named only by their model."""
    found = [
        (title, result.name, spread)
        for result in several.compared
        for title, spread in result.spreads.items()
        if not np.isnan(spread.r)
    ]
    points: dict[str, list[Spread]] = {}
    for title, station, spread in found:
        name = title if found[_MOST_NAMED:] else f"{title} at {station}"
        points.setdefault(name, []).append(spread)
    if points:
        caption = f"Taylor diagram of the models at each station, {_scored_on(several)}."
        kind = several.radiation_kind
        yield Taylor(
            "Taylor diagram",
            f"{caption} {about_taylor(kind)}",
            points,
            kind.capitalize(),
            name="taylor",
        )


def error_grid(several: StationComparison) -> Iterator[MonthlyGrid]:
    """Only if it fits on a page."""
    rows = {
        f"{title} at {result.name}": errors
        for result in several.compared
        for title, errors in result.monthly_errors.items()
        if not np.isnan(errors).all()
    }
    if 0 < len(rows) <= _MOST_ROWS:
        caption = (
            f"Estimated minus {several.radiation_kind} radiation by month, {_scored_on(several)}. "
            "Larger errors are darker."
        )
        yield MonthlyGrid("Errors by month", caption, ERROR_AXIS, rows, name="error_grid")


def regional_scatters(region: Regional, kind: str) -> Iterator[Scatter]:
    fit, measured = region.calibration, region.sample.measured
    rows, by = "Days" if fit.step == "daily" else "Months", "by the regional equation"
    where = f"{by} in the calibration years, with each station left out of the fit in turn"
    yield scatters.agreement(
        rows, measured, measured + region.unseen_errors, "calibration", where, kind
    )
    if held := region.validation:
        estimated = held.measured + held.errors_of(fit.form, fit.values)
        where = f"{by} in the validation years"
        yield scatters.agreement(rows, held.measured, estimated, "validation", where, kind)
