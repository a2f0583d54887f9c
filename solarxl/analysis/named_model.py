"""`fit`: calibrate the model that the user names, on all the rows that it can use."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from solarxl.analysis import fit_and_score
from solarxl.analysis.best_model import best_calibration
from solarxl.analysis.calibration import Calibration
from solarxl.analysis.fallbacks import general_fallbacks, pooled_fallbacks
from solarxl.analysis.pooled.fit import fit_pooled
from solarxl.analysis.sample import (
    Sample,
    measured_rows,
    require_columns,
    split_for_validation,
)
from solarxl.errors import FitError, SolarXLError, counted, listed
from solarxl.science.bayesian import Pooled
from solarxl.science.forms import Model
from solarxl.science.models import own_model_name
from solarxl.science.published import (
    Equations,
    Published,
    code_name,
    defined_among,
    definition_of,
    find_model,
    form_of,
    own_equations,
)
from solarxl.science.scores import Conventions
from solarxl.science.terms import variables_behind
from solarxl.science.variables import ESSENTIAL
from solarxl.station import Finding, Station, require_station
from solarxl.station.checks import findings_about
from solarxl.station.checks.plausibility import MOST_IMPOSSIBLE, require_plausible

BEST = "best"


def fit(
    station: Station,
    model: str = "angstrom",
    *,
    predictors: str | Sequence[str] | None = None,
    equation: Equations = None,
    fit_on: str | None = None,
    method: str | None = None,
    validate_from: int | None = None,
    mpe_sign: str = Conventions.mpe_sign,
    confidence: float = Conventions.confidence,
    tails: int = Conventions.tails,
) -> Calibration:
    """Calibrate a model, or score a published set of coefficients.

    Parameters
    ----------
    station : a record with measured radiation. The models "pooled", "satellite_blend" and "best"
        also work without it.
    model : a name from `models()`. "best" is the recommended model, together with simpler ones for
        rows that have a missing value. It may also be an expression for K, such as "a*s^b + c".
    predictors : terms such as ["s", "sqrt(trange)"], for a linear model of your own.
    equation : an equation with a name, as for `compare`. If there are several, `model` names one.
    fit_on : whether least squares is applied to the "clearness" index or to the "radiation". Each
        model has its own default.
    method : the equations for the sun's position, if not the station's.
    validate_from : a year. It and the later years are kept out of the fit, and their statistics are
        given as `holdout`.
    mpe_sign : "E-M" (estimated minus measured) or "M-E", for the mean percentage error.
    confidence, tails : the confidence level and the number of tails of the t test.

    Returns
    -------
    A Calibration.

    Example
    -------
    >>> solarxl.fit(solarxl.example("bida")).equation
    'K = 0.1192 + 0.7782 s'
    """
    require_station(station)
    station = station.using(method)
    conventions = Conventions.parse(mpe_sign, confidence, tails)
    name = code_name(model).strip().lower()
    if name == BEST:
        options = {"predictors": predictors, "equation": equation, "fit_on": fit_on}
        options |= vars(conventions)
        require_plausible(station, ESSENTIAL)
        best = best_calibration(station, validate_from=validate_from, **options)
        training, _ = split_for_validation(station, validate_from)
        fallbacks = (*best.fallbacks, *general_fallbacks(training, best))
        return replace(_with_findings(best, station), fallbacks=fallbacks)
    entry = find_model(_chosen(model, predictors, equation))
    result = fit_model(station, entry, fit_on, conventions, validate_from)
    if isinstance(entry, Pooled):
        training, _ = split_for_validation(station, validate_from)
        return replace(result, fallbacks=pooled_fallbacks(training, result))
    return result


def _chosen(model: str, predictors: str | Sequence[str] | None, equation: Equations) -> str:
    """The user's own model takes the place of the default one."""
    name, own = code_name(model).strip().lower(), own_equations(equation)
    if predictors and (own or name not in ("angstrom", "linear")):
        raise SolarXLError("Give either a model or your own predictors, but not both.")
    if predictors:
        return own_model_name(predictors)
    if not own:
        return model
    if name == "angstrom" and len(own) == 1:
        return definition_of(own[0])
    if (chosen := defined_among(model, equation)) not in map(definition_of, own):
        names = listed([f"'{entry.name}'" for entry in own])
        raise SolarXLError(f"One model is fitted at a time. Name one of {names} as the model.")
    return chosen


def fit_model(
    station: Station,
    entry: Model | Published,
    fit_on: str | None = None,
    conventions: Conventions = Conventions(),  # noqa: B008 (it is immutable)
    validate_from: int | None = None,
    strict: bool = False,
) -> Calibration:
    """Fit on every row that the model can take. `strict` is for a result with no warnings."""
    form_of(entry).require_known(station.values)
    try:
        if isinstance(entry, Pooled):
            return _fit_pooled(entry, station, conventions, validate_from, strict)
        form = fit_and_score.prepare(entry, station.screened, station.step, fit_on)
        used = variables_behind(["radiation", *form.needs])
        require_plausible(station, used, strict)
        training, held = split_for_validation(station, validate_from)
        sample, left_out = _sample(training, form, strict)
        design = form.design(sample.conditions)
        calibration = fit_and_score.calibrate(entry, form, sample, conventions, design)
        if calibration.calibrated and not strict:
            with suppress(FitError):  # the fit itself stands, without intervals
                calibration = fit_and_score.cross_validate(calibration, sample, design)[0]
        if held is not None:
            calibration = fit_and_score.validate(calibration, _sample(held, form, strict)[0])
    except FitError as error:
        cause = f"The {entry.title} model cannot be fitted. {error.message}"
        raise FitError(cause, fixes=error.fixes, needs=error.needs) from None
    if calibration.calibrated:
        left_out += sample.warnings()
    warnings = (*findings_about(station, used), *left_out, *calibration.warnings)
    return replace(calibration, warnings=warnings)


def _fit_pooled(
    model: Pooled,
    station: Station,
    conventions: Conventions,
    validate_from: int | None,
    strict: bool,
) -> Calibration:
    training, held = split_for_validation(station, validate_from)
    calibration = fit_pooled(training, conventions, model=model)
    require_plausible(station, calibration.variables, strict)
    if held is not None:
        later, _ = _sample(held, calibration.form, strict)
        calibration = fit_and_score.validate(calibration, later)
    return _with_findings(calibration, station)


def _with_findings(calibration: Calibration, station: Station) -> Calibration:
    found = [*findings_about(station, calibration.variables), *calibration.warnings]
    if not calibration.calibrated:
        found.append(Finding("uncalibrated", f"The model is uncalibrated. {calibration.basis}"))
    return replace(calibration, warnings=tuple(dict.fromkeys(found)))


def _sample(station: Station, form: Model, strict: bool) -> tuple[Sample, list[Finding]]:
    require_columns(station, ["radiation", *form.needs], f"the {form.title} model")
    rows = measured_rows(station) & station.complete_rows(form.needs)
    undefined = rows & np.isnan(form.design(station.screened)).any(axis=1)
    if not undefined.any():
        return Sample(station, rows), []
    reason, where = fit_and_score.undefined_reason(form), station.located(undefined)
    if strict and undefined.sum() > MOST_IMPOSSIBLE * rows.sum():
        raise FitError(f"It cannot use {where}, because {reason}. Use another model.")
    message = (
        f"The fit leaves out {counted(int(undefined.sum()), 'row')}, because {reason}: {where}."
    )
    finding = Finding("undefined_rows", message, rows=station.rows(undefined))
    return Sample(station, rows & ~undefined), [finding]
