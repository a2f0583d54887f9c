"""Fit and score one model on chosen rows of a station."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from solarxl.analysis.calibration import Calibration, Numbers, climate_of
from solarxl.analysis.prediction import from_coefficients, predict
from solarxl.analysis.sample import Sample
from solarxl.errors import FitError, InapplicableError, choose, counted
from solarxl.science import equations, scores, validation
from solarxl.science.arrays import Floats
from solarxl.science.bayesian import Pooled
from solarxl.science.forms import FIT_ON, Model, radiation_from
from solarxl.science.published import Published, form_of
from solarxl.science.scores import Conventions, Statistics
from solarxl.science.terms import GEOMETRY, Conditions, parse_term
from solarxl.station.findings import Finding

_WORSE_IN_VALIDATION = 1.5  # times the cross-validated RMSE


def prepare(
    entry: Model | Published, conditions: Conditions, step: str, fit_on: str | None
) -> Model:
    """The model's form for these columns. Raises FitError with the reason if it has none."""
    form = form_of(entry).adapted(conditions)
    if form.daily_only and step != "daily":
        raise InapplicableError("it needs daily values.")
    lost_terms = len(form.terms) < len(form_of(entry).terms)
    if lost_terms and form.terms == form.keeping(()).terms:
        raise InapplicableError("it needs temperatures, humidity, rain or cloud.")
    if fit_on is not None and not isinstance(entry, Published):
        form = replace(form, fit_on=choose(fit_on, FIT_ON, "fit_on"))
    return form


def require_support(form: Model, sample: Sample) -> None:
    """Refuse a long equation on a short record, and a seasonal one on part of a year."""
    if isinstance(form, Pooled):
        return  # its prior supports it
    needed = form.rows_per_coefficient * len(form.coefficients)
    if len(sample) < needed:
        raise InapplicableError(f"it needs at least {needed} rows, and there are {len(sample)}.")
    if form.is_seasonal and not sample.covers_the_year:
        months = counted(len(sample.months), "month")
        raise InapplicableError(f"it needs rows from all through the year, and there are {months}.")


def calibrate(
    entry: Model | Published, form: Model, sample: Sample, conventions: Conventions, design: Floats
) -> Calibration:
    """Fit `form`, or take the published coefficients, and score the estimates."""
    station, h0 = sample.station, sample.h0
    k = sample.measured / h0
    errors: Iterable[float] = ()
    if isinstance(entry, Published):
        if len(sample) < 2:
            raise FitError("too few rows: scoring needs at least 2 complete rows.")
        values = np.array(entry.values)
    else:
        require_support(form, sample)
        weights = _weights(form, sample)
        values = form.solve(design, k, weights)
        errors = form.standard_errors(values, design, k, weights).tolist()
    fitted = form.clearness(values, design)
    calibration = replace(
        from_coefficients(form, values.tolist(), station, entry.name),
        standard_errors=Numbers(zip(form.coefficients, errors, strict=False)),
        calibrated=not isinstance(entry, Published),
        station=station.name,
        period=sample.period,
        months=sample.months,
        statistics=_scored(sample, fitted, conventions),
        conventions=conventions,
        digits=equations.digits_needed(values, lambda trial: form.clearness(trial, design) * h0),
        ranges={} if isinstance(entry, Published) else ranges_of(form, sample.conditions),
        climate=None if isinstance(entry, Published) else climate_of(station, form.needs),
    )
    return replace(calibration, warnings=tuple(_doubts(calibration, fitted)))


def _weights(form: Model, sample: Sample) -> Floats:
    return sample.h0 if form.fit_on == "radiation" else np.ones(len(sample))


def ranges_of(form: Model, conditions: Conditions) -> dict[str, tuple[float, float]]:
    """The least and greatest value of each input that depends on the weather."""
    ranges = {}
    for term in form.terms:
        for factor in term.factors:
            if set(factor.quantity.columns) - {*GEOMETRY, "elevation"}:
                values = parse_term(factor.name).values(conditions)
                ranges[factor.name] = float(values.min()), float(values.max())
    return ranges


def _doubts(calibration: Calibration, fitted: Floats) -> Iterator[Finding]:
    """Physical checks on the result."""
    if calibration.model == "angstrom":
        a, b = calibration.values
        if a < 0:
            message = (
                f"Ångström's a is {a:.3f}, below 0: an overcast sky would give negative radiation."
            )
            yield Finding("a_below_zero", message)
        if a + b > 1:
            message = f"Ångström's a + b is {a + b:.3f}, above 1: a clear sky would give over H0."
            yield Finding("a_plus_b_above_one", message)
        if b <= 0:
            message = f"Ångström's b is {b:.3f}: more sunshine would give no more radiation."
            yield Finding("b_not_positive", message)
    elif not calibration.form.bounded and (fitted.min() < 0 or fitted.max() > 1):
        message = (
            f"The {calibration.title} model gives K from {fitted.min():.2f} to {fitted.max():.2f} "
            "on these data. Its estimates are held between 0 and H0."
        )
        yield Finding("clearness_out_of_range", message)
    if calibration.statistics.nse <= 0:
        message = (
            f"The {calibration.title} model is no better than the mean of the measurements "
            f"(NSE {calibration.statistics.nse:.3f})."
        )
        yield Finding("no_better_than_mean", message)


def cross_validate(
    calibration: Calibration, sample: Sample, design: Floats
) -> tuple[Calibration, Floats]:
    """Add the scores and intervals for rows left out in turn. Also returns those rows' errors."""
    form, folds = calibration.form, sample.folds.rows
    if form.degrees_of_freedom(len(sample) - max(map(len, folds))) <= 0:
        raise FitError("there are too few rows to fit it once part of the record is left out.")
    k = sample.measured / sample.h0
    refits = form.solve_without(calibration.values, design, k, _weights(form, sample), folds)
    unseen = np.empty(len(sample))
    for fold, values in zip(folds, refits, strict=True):
        unseen[fold] = form.clearness(values, design[fold])
    errors = radiation_from(unseen, sample.h0) - sample.measured
    residuals = -errors / sample.h0  # measured less estimated K
    intervals = validation.clearness_intervals(sample.station.months[sample.rows], residuals)
    scored = _scored(sample, unseen, calibration.conventions)
    return replace(calibration, cross_validation=scored, intervals=tuple(intervals)), errors


def validate(calibration: Calibration, sample: Sample) -> Calibration:
    """Add the scores on the validation years, and a warning if they are much worse."""
    if len(sample) < 2:
        raise FitError("the validation years have fewer than 2 complete rows.")
    k = predict(calibration, sample.station).clearness[sample.rows]
    held, expected = _scored(sample, k, calibration.conventions), calibration.cross_validation
    warnings = calibration.warnings
    if expected and held.rmse > _WORSE_IN_VALIDATION * expected.rmse:
        message = (
            f"The {calibration.title} model does much worse in the validation years: RMSE "
            f"{held.rmse:.2f} against {expected.rmse:.2f}, with a bias of {held.mbe:+.2f}. "
            "Check whether an instrument changed."
        )
        warnings += (Finding("worse_in_validation", message),)
    return replace(calibration, holdout=held, warnings=warnings)


def _scored(sample: Sample, clearness: Floats, conventions: Conventions) -> Statistics:
    """The scores of an estimated K on these rows: R² on K, and the others on H."""
    r2 = scores.nse(sample.measured / sample.h0, clearness)
    return scores.score(sample.measured, radiation_from(clearness, sample.h0), conventions, r2)


def undefined_reason(form: Model) -> str:
    """Why a model has no value on a row whose inputs are all there."""
    if any(term.text == "ln(s)" for term in form.terms):
        return "ln s is undefined on sunless days"
    return "one of its terms is undefined"
