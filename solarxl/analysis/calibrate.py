"""Fit and score one model on chosen rows of a station."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solarxl.analysis.calibration import Calibration, Numbers
from solarxl.errors import FitError, SolarXLError, choose, listed, unknown
from solarxl.science import equations, scores, validation
from solarxl.science.arrays import Floats, Mask
from solarxl.science.forms import FIT_ON, Model, radiation_from
from solarxl.science.published import Published, form_of
from solarxl.science.scores import Conventions, Statistics
from solarxl.science.terms import GEOMETRY, Conditions, parse_term, recorded_as, take
from solarxl.science.variables import VARIABLES
from solarxl.stations.findings import Finding
from solarxl.stations.station import Station
from solarxl.stations.vocabulary import GIVEN

_MONTHS_FOR_SEASON = 10


@dataclass(frozen=True, eq=False)
class Sample:
    """The rows of a station on which models are fitted or scored."""

    station: Station
    rows: Mask

    def __len__(self) -> int:
        return int(self.rows.sum())

    @cached_property
    def conditions(self) -> Conditions:
        return take(self.station.conditions, self.rows)

    @property
    def measured(self) -> Floats:
        return self.conditions["radiation"]

    @property
    def h0(self) -> Floats:
        return self.conditions["h0"]

    @cached_property
    def folds(self) -> validation.Folds:
        station = self.station
        return validation.make_folds(
            station.dates[self.rows], station.step == "daily", station.dated
        )

    @cached_property
    def period(self) -> str:
        return self.station.take(self.rows).period


def measured_rows(station: Station) -> Mask:
    """The rows that can teach a model anything: valid radiation with the sun up."""
    if "radiation" not in station.conditions:
        raise missing_column(station, ["radiation"], "a fit")
    return station.distinct & ~np.isnan(station.conditions["radiation"]) & (station.h0 > 0)


def complete_rows(station: Station, columns: Iterable[str]) -> Mask:
    rows = np.ones(len(station), dtype=bool)
    for name in columns:
        rows &= ~np.isnan(station.conditions.get(name, np.nan))
    return rows


def missing_column(station: Station, columns: Iterable[str], user: str) -> SolarXLError:
    names = recorded_as(columns)
    if names[0] == "elevation":
        mend = "Give it with --elevation." if station.columns else "Add a column headed elevation."
        return SolarXLError(f"{user} needs the station's elevation. {mend}")
    if names[0] not in VARIABLES:
        known = ["s", *(name for name in station.conditions if name not in GIVEN)]
        return unknown(names[0], known, "predictor")
    hints = " ".join(note.message for note in station.notes if note.severity == "warning")
    mend = hints or f"If a column holds it, name it with --column {names[0]}=HEADING."
    have = listed(station.variables) or "no values"
    return SolarXLError(
        f"{user} needs {listed(names)}, but the data have {have}. "
        + (mend if station.columns else "Check the ranges and their headings.")
    )


def prepare(
    entry: Model | Published, conditions: Conditions, step: str, fit_on: str | None
) -> Model:
    """The model's form for these columns. Raises FitError with the reason if it has none."""
    form = form_of(entry).adapted(conditions)
    if form.daily_only and step != "daily":
        raise FitError("it needs daily values.")
    if len(form.terms) < len(form_of(entry).terms) and form.terms == form.keeping(()).terms:
        raise FitError("it needs temperatures, humidity, rain or cloud.")
    if fit_on is not None and not isinstance(entry, Published):
        form = replace(form, fit_on=choose(fit_on, FIT_ON, "fit_on"))
    return form


def require_support(form: Model, sample: Sample) -> None:
    """Refuse a long equation on a short record, and a seasonal one on part of a year."""
    needed = form.rows_per_coefficient * len(form.coefficients)
    if len(sample) < needed:
        raise FitError(f"it needs at least {needed} rows, and there are {len(sample)}.")
    months = len(np.unique(sample.station.months[sample.rows]))
    dark = len(np.unique(sample.station.months[sample.station.h0 == 0]))
    if form.is_seasonal and months < _MONTHS_FOR_SEASON - dark:
        raise FitError(f"it needs rows from all through the year, and there are {months} months.")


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
        values = form.solve(design, k, _weights(form, sample))
        errors = form.standard_errors(values, design, k, _weights(form, sample)).tolist()
    fitted = form.clearness(values, design)
    statistics = scores.score(
        sample.measured, radiation_from(fitted, h0), conventions, scores.nse(k, fitted)
    )
    calibration = Calibration(
        model=entry.name,
        form=form,
        coefficients=Numbers(zip(form.coefficients, values.tolist(), strict=True)),
        standard_errors=Numbers(zip(form.coefficients, errors, strict=False)),
        latitude=station.latitude,
        step=station.step,
        method=station.method,
        calibrated=not isinstance(entry, Published),
        station=station.name,
        period=sample.period,
        statistics=statistics,
        conventions=conventions,
        digits=equations.digits_needed(values, lambda trial: form.clearness(trial, design) * h0),
        ranges={} if isinstance(entry, Published) else _ranges(form, sample.conditions),
    )
    return replace(calibration, warnings=tuple(_doubts(calibration, fitted)))


def _weights(form: Model, sample: Sample) -> Floats:
    return sample.h0 if form.fit_on == "radiation" else np.ones(len(sample))


def _ranges(form: Model, conditions: Conditions) -> dict[str, tuple[float, float]]:
    inputs = {
        factor.name: parse_term(factor.name)
        for term in form.terms
        for factor in term.factors
        if set(factor.quantity.columns) - {*GEOMETRY, "elevation"}
    }
    columns = {name: term.values(conditions) for name, term in inputs.items()}
    return {name: (float(x.min()), float(x.max())) for name, x in columns.items()}


def _doubts(calibration: Calibration, fitted: Floats) -> Iterator[Finding]:
    """Physical checks on the result."""
    if calibration.model == "angstrom":
        a, b = calibration.values
        if a < 0:
            message = f"a is {a:.3f}, below 0: an overcast sky would give negative radiation."
            yield Finding("a_below_zero", message)
        if a + b > 1:
            message = f"a + b is {a + b:.3f}, above 1: a clear sky would give more than H0."
            yield Finding("a_plus_b_above_one", message)
        if b <= 0:
            message = f"b is {b:.3f}: more sunshine would give no more radiation."
            yield Finding("b_not_positive", message)
    elif not calibration.form.bounded and (fitted.min() < 0 or fitted.max() > 1):
        message = (
            f"The {calibration.model} model gives K from {fitted.min():.2f} to {fitted.max():.2f} "
            "on these data. Its estimates are held between 0 and H0."
        )
        yield Finding("clearness_out_of_range", message)
    if calibration.statistics.nse <= 0:
        message = (
            f"The {calibration.model} model is no better than the mean of the measurements "
            f"(NSE {calibration.statistics.nse:.3f})."
        )
        yield Finding("no_better_than_mean", message)


def cross_validate(
    calibration: Calibration, sample: Sample, design: Floats
) -> tuple[Calibration, Floats]:
    """Add the scores and intervals for rows left out in turn. Also returns those rows' errors."""
    form, folds = calibration.form, sample.folds.rows
    if len(sample) - max(map(len, folds)) <= len(form.coefficients):
        raise FitError("there are too few rows to fit it once part of the record is left out.")
    k = sample.measured / sample.h0
    refits = form.solve_without(calibration.values, design, k, _weights(form, sample), folds)
    unseen = np.empty(len(sample))
    for fold, values in zip(folds, refits, strict=True):
        unseen[fold] = form.clearness(values, design[fold])
    estimated = radiation_from(unseen, sample.h0)
    errors = estimated - sample.measured
    months = sample.station.months[sample.rows]
    return replace(
        calibration,
        cross_validation=_scored(calibration, sample, estimated),
        intervals=tuple(validation.clearness_intervals(months, -errors / sample.h0)),
    ), errors


def holdout_statistics(calibration: Calibration, sample: Sample) -> Statistics:
    """The scores on the validation years."""
    if len(sample) < 2:
        raise FitError(
            "the validation years have fewer than 2 complete rows. Validate from earlier."
        )
    estimated = radiation_from(calibration.clearness(sample.conditions), sample.h0)
    return _scored(calibration, sample, estimated)


def _scored(calibration: Calibration, sample: Sample, estimated: Floats) -> Statistics:
    """Scores on rows that were not fitted. As in the studies, R² stays that of the fit."""
    r2_fit = calibration.statistics.r2_fit
    return scores.score(sample.measured, estimated, calibration.conventions, r2_fit)


def undefined_reason(form: Model) -> str:
    """Why a model has no value on a row whose inputs are all there."""
    if any(term.text == "ln(s)" for term in form.terms):
        return "ln s is undefined on sunless days"
    return "one of its terms is undefined"
