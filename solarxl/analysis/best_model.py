"""The calibration that a station gets when no model is named."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from solarxl.analysis.calibration import Calibration
from solarxl.analysis.comparison import Comparison
from solarxl.analysis.pooled.fit import fit_pooled
from solarxl.analysis.pooled.pool import as_published
from solarxl.analysis.prediction import can_use
from solarxl.analysis.sample import lacking_inputs
from solarxl.analysis.selection import compare
from solarxl.errors import FitError, choose, listed
from solarxl.science.forms import FIT_ON
from solarxl.science.models import BLEND, own_model_name
from solarxl.science.published import DEFAULTS, Equations, find_model, own_equations
from solarxl.science.scores import Conventions
from solarxl.station import Finding
from solarxl.station.station import Station, read_year

UNCALIBRATED = (DEFAULTS["angstrom"], DEFAULTS["hargreaves"])


def best_calibration(station: Station, **options: Any) -> Calibration:
    """The recommended model, or the best choice without a comparison. See `compare` for options."""
    if "radiation" not in station.screened and not options.get("validate_from"):
        if found := without_comparison(station, **options):
            return found
        raise lacking_inputs(station)
    try:
        comparison = compare(station, **options)
    except FitError as error:
        found = None if options.get("validate_from") else without_comparison(station, **options)
        if found is None:
            raise
        message = f"No model could be calibrated here. {error.message}"
        doubts = (Finding("too_few_to_calibrate", message), *found.warnings)
        return found if found.calibrated else replace(found, warnings=doubts)
    best = from_comparison(comparison)
    return replace(best, warnings=tuple(dict.fromkeys([*comparison.warnings, *best.warnings])))


def without_comparison(
    station: Station,
    *,
    validate_from: int | None = None,
    predictors: str | Sequence[str] | None = None,
    equation: Equations = None,
    fit_on: str | None = None,
    **of_statistics: Any,
) -> Calibration | None:
    """The satellite blend, or else the pooled model for days and published coefficients for
    months, if the columns allow.

    The options are those of `compare`. They are checked, and a warning names those of no effect.
    """
    conventions = Conventions.parse(**of_statistics)
    unused = {
        "the year to validate from": validate_from and read_year(validate_from),
        "your own predictors": predictors and find_model(own_model_name(predictors)),
        "your own equations": own_equations(equation),
        "the choice of what to fit on": fit_on and choose(fit_on, FIT_ON, "fit_on"),
    }
    try:
        found: Calibration | None = _blend(station, conventions) or fit_pooled(station, conventions)
    except FitError:
        published = (as_published(entry, station) for entry in UNCALIBRATED)
        found = next((entry for entry in published if can_use(station, entry)), None)
    if found is None:
        return None
    doubts = found.warnings
    if names := [name for name, given in unused.items() if given]:
        message = (
            f"There is not enough measured radiation to compare models, so {listed(names)} "
            "could not be used."
        )
        doubts = (Finding("option_not_used", message), *doubts)
    return replace(found, conventions=conventions, warnings=doubts)


def _blend(station: Station, conventions: Conventions) -> Calibration | None:
    if station.reference:
        with suppress(FitError):
            return fit_pooled(station, conventions, model=BLEND)
    return None


def from_comparison(comparison: Comparison) -> Calibration:
    """The recommended model; or the satellite blend, if that should do better and could not be
    compared, because the reference lacks many of the rows."""
    best = _with_sunshine(comparison)
    if best is comparison.best and any(entry.is_a_blend for entry in comparison):
        return best
    blend = _blend(comparison.sample.station, best.conventions)
    if blend is None or blend.interval_width >= best.interval_width:
        return best
    message = (
        "The satellite blend could not be scored on the same rows as the other models. It is used "
        f"for the rows that have a satellite value, and the {best.title} model for the others."
    )
    notes = (Finding("blend_not_compared", message, "note"), *best.warnings, *blend.warnings)
    return replace(blend, warnings=notes, fallbacks=(best, *best.fallbacks))


def _with_sunshine(comparison: Comparison) -> Calibration:
    """The recommended model; or the pooled one, if sunshine was left out of the comparison because
    it was recorded in other years than radiation. No model of the weather does as well as that."""
    best, station = comparison.best, comparison.sample.station
    was_compared = any("sunshine" in entry.form.needs for entry in comparison)
    if was_compared or station.step != "daily" or "sunshine" not in station.screened:
        return best
    message = (
        "Too few days have both sunshine and radiation, so the sunshine models could not be "
        "compared. Days with sunshine are estimated with the pooled model. The other days are "
        "estimated with a model that uses the rest of the weather."
    )
    pooled = fit_pooled(station, best.conventions)
    doubts = (Finding("sunshine_not_compared", message), *pooled.warnings)
    return replace(pooled, warnings=doubts, fallbacks=(best,))
