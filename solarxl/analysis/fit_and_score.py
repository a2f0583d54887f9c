"""Fit and score one model on chosen rows of a station."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from solarxl.analysis.calibration import Calibration, Numbers, climate_of
from solarxl.analysis.prediction import from_coefficients
from solarxl.analysis.sample import Sample
from solarxl.errors import FitError, InapplicableError, choose, counted
from solarxl.science import equations, scores, validation
from solarxl.science.arrays import Floats
from solarxl.science.bayesian import Pooled
from solarxl.science.forms import FIT_ON, Model, radiation_from
from solarxl.science.published import Published, form_of
from solarxl.science.scores import Conventions, Statistics
from solarxl.science.terms import GEOMETRY, Conditions, parse_term
from solarxl.science.variables import MJ, value_noun
from solarxl.station import Finding

_WORSE_IN_VALIDATION = 1.5  # times the cross-validated RMSE


def prepare(
    entry: Model | Published, conditions: Conditions, step: str, fit_on: str | None
) -> Model:
    """The model's form for these columns. Raises FitError with the reason if it has none."""
    form = form_of(entry).adapted(conditions)
    if form.daily_only and step != "daily":
        raise InapplicableError("It needs daily values.")
    lost_terms = len(form.terms) < len(form_of(entry).terms)
    if lost_terms and form.terms == form.keeping(()).terms:
        raise InapplicableError("It needs temperatures, humidity, rain or cloud.")
    if fit_on is not None and not isinstance(entry, Published):
        form = replace(form, fit_on=choose(fit_on, FIT_ON, "fit_on"))
    return form


def require_support(form: Model, sample: Sample) -> None:
    """Refuse a long equation on a short record, and a seasonal one on part of a year."""
    if isinstance(form, Pooled):
        return  # its prior supports it
    needed = form.rows_per_coefficient * len(form.coefficients)
    if len(sample) < needed:
        raise InapplicableError(f"It needs at least {needed} rows, and there are {len(sample)}.")
    if form.is_seasonal and not sample.covers_the_year:
        months = counted(len(sample.months), "month")
        raise InapplicableError(
            f"It needs data from all seasons, and these data cover only {months}."
        )


def calibrate(
    entry: Model | Published, form: Model, sample: Sample, conventions: Conventions, design: Floats
) -> Calibration:
    """Fit `form`, or take the published coefficients, and score the estimates."""
    station, h0 = sample.station, sample.h0
    k = sample.measured / h0
    errors: Iterable[float] = ()
    if isinstance(entry, Published):
        if len(sample) < 2:
            raise FitError("There are too few rows. The statistics need at least 2 complete rows.")
        values = np.array(entry.values)
    else:
        require_support(form, sample)
        weights = weights_for(form, sample)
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
        years_averaged=sample.years_averaged,
        statistics=_scored(sample, fitted, conventions),
        conventions=conventions,
        digits=equations.digits_needed(values, lambda trial: form.clearness(trial, design) * h0),
        ranges={} if isinstance(entry, Published) else ranges_of(form, sample.conditions),
        climate=None if isinstance(entry, Published) else climate_of(station, form.needs),
    )
    return replace(calibration, warnings=tuple(_doubts(calibration, fitted)))


def weights_for(form: Model, sample: Sample) -> Floats:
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
        impossible = "That is not physically possible, because"
        if a < 0:
            yield Finding("a_below_zero", f"Ångström's a is {a:.3f}, which is below 0.").explained(
                f"{impossible} a fully cloudy sky would give negative radiation. Do not use the "
                "equation for cloudier weather than in your data."
            )
        if a + b > 1:
            message = f"Ångström's a + b is {a + b:.3f}, which is above 1."
            yield Finding("a_plus_b_above_one", message).explained(
                f"{impossible} a clear sky would give more radiation than there is above the "
                "atmosphere (H0). Do not use the equation for sunnier weather than in your data."
            )
        if b <= 0:
            message = f"Ångström's b is {b:.3f}, so more sunshine would not give more radiation."
            yield Finding("b_not_positive", message).explained("Check both of those columns.")
    elif not calibration.form.bounded and (fitted.min() < 0 or fitted.max() > 1):
        message = (
            f"The {calibration.title} model gives a clearness index from {fitted.min():.2f} to "
            f"{fitted.max():.2f} on these data, but only 0 to 1 is possible. Its estimates are "
            "limited to the range from 0 to H0."
        )
        yield Finding("clearness_out_of_range", message, short=message)
    if calibration.statistics.nse <= 0:
        message = (
            f"The {calibration.title} model is no better than the mean of the "
            f"{value_noun(calibration.radiation_kind)}s (NSE {calibration.statistics.nse:.3f})."
        )
        yield Finding("no_better_than_mean", message, short=message)


def cross_validate(
    calibration: Calibration, sample: Sample, design: Floats
) -> tuple[Calibration, Floats]:
    """Add the scores and intervals for rows left out in turn. Also returns those rows' errors."""
    form, folds = calibration.form, sample.folds.rows
    if form.degrees_of_freedom(len(sample) - max(map(len, folds))) <= 0:
        raise FitError(
            "There are too few rows for cross-validation, which leaves some of them out."
        )
    k = sample.measured / sample.h0
    refits = form.solve_without(calibration.values, design, k, weights_for(form, sample), folds)
    unseen = np.empty(len(sample))
    for fold, values in zip(folds, refits, strict=True):
        unseen[fold] = form.clearness(values, design[fold])
    errors = radiation_from(unseen, sample.h0) - sample.measured
    residuals = -errors / sample.h0  # measured minus estimated K
    intervals = validation.clearness_intervals(sample.station.months[sample.rows], residuals)
    scored = _scored(sample, unseen, calibration.conventions)
    return replace(calibration, cross_validation=scored, intervals=tuple(intervals)), errors


def validate(calibration: Calibration, sample: Sample) -> Calibration:
    """Add the scores on the validation years, and a warning if they are much worse."""
    if len(sample) < 2:
        raise FitError("The validation years have fewer than 2 complete rows.")
    k = calibration.clearness(sample.conditions)
    held, expected = _scored(sample, k, calibration.conventions), calibration.cross_validation
    warnings = calibration.warnings
    # A long-term mean of fewer years has more scatter, with no change in any instrument.
    scatter = max(calibration.years_averaged / sample.years_averaged, 1) ** 0.5
    if expected and held.rmse > _WORSE_IN_VALIDATION * scatter * expected.rmse:
        message = (
            f"The {calibration.title} model does much worse in the validation years. Its RMSE is "
            f"{held.rmse:.2f} there, and {expected.rmse:.2f} {MJ} in the earlier years. Its bias "
            f"is {held.mbe:+.2f}."
        )
        advice = "Check whether an instrument changed."
        warnings += (Finding("worse_in_validation", f"{message} {advice}", short=message),)
    return replace(calibration, holdout=held, warnings=warnings)


def _scored(sample: Sample, clearness: Floats, conventions: Conventions) -> Statistics:
    """The scores of an estimated K on these rows: R² on K, and the others on H."""
    if undefined := int(np.isnan(clearness).sum()):
        raise FitError(
            f"With its fitted coefficients, it has no value in {counted(undefined, 'row')}."
        )
    r2 = scores.nse(sample.measured / sample.h0, clearness)
    return scores.score(sample.measured, radiation_from(clearness, sample.h0), conventions, r2)


def undefined_reason(form: Model) -> str:
    """Why a model has no value on a row whose inputs are all there."""
    if any(term.text == "ln(s)" for term in form.terms):
        return "ln s is undefined on days with no sunshine"
    return "one of its terms is undefined"
