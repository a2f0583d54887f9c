"""The calibration that a station gets when no model is named."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from solarxl.analysis.comparison import Comparison
from solarxl.analysis.pooled import fit_pooled
from solarxl.analysis.prediction import as_published, can_use
from solarxl.analysis.results import Calibration
from solarxl.analysis.sample import lacking_inputs
from solarxl.analysis.selection import compare
from solarxl.errors import FitError
from solarxl.science.published import DEFAULTS
from solarxl.science.scores import Conventions
from solarxl.station.findings import Finding
from solarxl.station.station import Station

UNCALIBRATED = (DEFAULTS["angstrom"], DEFAULTS["hargreaves"])


def best_calibration(station: Station, **options: Any) -> Calibration:
    """The recommended model, or else what can be had without a comparison. `options` are those of
    `compare`."""
    if "radiation" not in station.screened and not options.get("validate_from"):
        if found := without_comparison(station):
            return found
        raise lacking_inputs(station)
    try:
        comparison = compare(station, **options)
    except FitError as error:
        found = None if options.get("validate_from") else without_comparison(station)
        if found is None:
            raise
        if found.calibrated:
            return found
        doubt = Finding("too_few_to_calibrate", f"Not calibrated: {error}")
        return replace(found, warnings=(doubt, *found.warnings))
    best = from_comparison(comparison)
    return replace(best, warnings=tuple(dict.fromkeys([*comparison.warnings, *best.warnings])))


def without_comparison(station: Station) -> Calibration | None:
    """The pooled model for days, and published coefficients for months, if the columns allow."""
    with suppress(FitError):
        return fit_pooled(station, Conventions())
    published = (as_published(entry, station) for entry in UNCALIBRATED)
    return next((entry for entry in published if can_use(station, entry)), None)


def from_comparison(comparison: Comparison) -> Calibration:
    """The recommended model; or the pooled one, if sunshine was left out of the comparison because
    it was recorded in other years than radiation. No model of the weather does as well as that."""
    best, station = comparison.best, comparison.sample.station
    was_compared = any("sunshine" in entry.form.needs for entry in comparison)
    if was_compared or station.step != "daily" or "sunshine" not in station.screened:
        return best
    message = (
        "Too few days have both sunshine and radiation to compare the models of sunshine. Days "
        "with sunshine get the pooled model of sunshine, and the others one of the weather."
    )
    pooled = fit_pooled(station, best.conventions)
    doubts = (Finding("sunshine_not_compared", message), *pooled.warnings)
    return replace(pooled, warnings=doubts, fallbacks=(best,))
