"""Every applicable model on the same rows: scored, ranked, and one of them recommended."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from solarxl.analysis import fit_and_score
from solarxl.analysis.calibration import Calibration, Numbers
from solarxl.analysis.comparison import DAYS_PER_COEFFICIENT, Comparison, Skipped
from solarxl.analysis.pooled.blend import reference_column
from solarxl.analysis.pooled.fit import calibrate_pooled, form_for
from solarxl.analysis.pooled.prior import FEWEST_TO_SCORE
from solarxl.analysis.sample import (
    Sample,
    measured_rows,
    require_columns,
    split_for_validation,
)
from solarxl.errors import FitError, ImpossibleDataError, InapplicableError, counted, listed
from solarxl.science.arrays import Floats, Mask
from solarxl.science.bayesian import Pooled
from solarxl.science.forms import Model
from solarxl.science.models import BLEND, MODELS, POOLED, own_model_name
from solarxl.science.published import (
    PUBLISHED,
    Equations,
    Published,
    find_model,
    form_of,
    own_equations,
)
from solarxl.science.scores import IN_GPI, RANKED, Conventions, global_performance, rank_table
from solarxl.science.terms import GEOMETRY, OF_THE_REFERENCE, recorded_as, variables_behind
from solarxl.science.validation import is_clearly_better, within_one_standard_error
from solarxl.science.variables import labels_of
from solarxl.station import Finding, Station, require_station
from solarxl.station.checks import findings_about
from solarxl.station.checks.plausibility import require_plausible

# A weather column joins the comparison if the rows that all models share stay above this part.
_LEAST_SHARED = 0.9
_SHORT_RECORD = 24
_DAYS_TO_BEAT_POOL = 60
_FAR_BETTER = 0.6  # of the pooled model's RMSE
_WITH_A_PRIOR = (BLEND.name, POOLED.name)  # the first is preferred


def compare(
    station: Station,
    *,
    validate_from: int | None = None,
    predictors: str | Sequence[str] | None = None,
    equation: Equations = None,
    fit_on: str | None = None,
    method: str | None = None,
    mpe_sign: str = Conventions.mpe_sign,
    confidence: float = Conventions.confidence,
    tails: int = Conventions.tails,
) -> Comparison:
    """Fit every model that the station's columns allow, and recommend one.

    Parameters
    ----------
    station : a record with measured radiation.
    validate_from : a year. It and the later years play no part in fitting or choosing the models,
        and the models are ranked on them.
    predictors : terms that add a linear model of your own.
    equation : an equation of your own for K, such as "Shifted power: a*s^b + c", or a list of them.
        The coefficients a to g are fitted. With none of them, it is a published set.
    fit_on, method, mpe_sign, confidence, tails : as for `fit`.

    Returns
    -------
    A Comparison.

    Example
    -------
    >>> round(solarxl.compare(solarxl.example("bida"))["cubic"].cross_validation.rmse, 4)
    1.7403
    """
    require_station(station)
    station = station.using(method)
    own = [find_model(own_model_name(predictors))] if predictors else []
    for entry in own:
        require_columns(station, form_of(entry).needs, "the linear model")
    for entry in own_equations(equation):
        form_of(entry).require_known(station.values)
        own.append(entry)
    models = [model for model in MODELS.values() if model is not BLEND or station.reference]
    entries = [*models, *own, *PUBLISHED.values()]
    conventions = Conventions.parse(mpe_sign, confidence, tails)
    comparison = compare_models(station, entries, conventions, fit_on, validate_from)
    used = {name for entry in (*comparison, *comparison.own) for name in entry.variables}
    # Ångström's line is the one most often quoted, so its faults are told even if it is not chosen.
    told = [entry for entry in comparison if entry.model in (comparison.recommended, "angstrom")]
    doubts = [finding for entry in told for finding in entry.warnings]
    doubts += [f for e in comparison.own for f in e.warnings if f.code == "clearness_out_of_range"]
    # A faulty radiometer also lets a local model win.
    doubts += [f for entry in comparison for f in entry.warnings if f.code == "far_from_the_pool"]
    for each in comparison.skipped:
        if each.is_the_users:
            message = f"Your equation '{each.title}' was not compared. {each.reason}"
            short = f"The equation '{each.title}' could not be compared with the other models."
            doubts.append(Finding("equation_not_compared", message, short=short))
    found = (*findings_about(station, used), *comparison.warnings, *doubts)
    return replace(comparison, warnings=tuple(dict.fromkeys(found)))


def compare_models(
    station: Station,
    entries: Sequence[Model | Published],
    conventions: Conventions,
    fit_on: str | None = None,
    validate_from: int | None = None,
    only: Collection[str] | None = None,
) -> Comparison:
    """Compare these models, using `only` the named columns if given."""
    require_plausible(station, ("radiation", "sunshine"))
    training, later = split_for_validation(station, validate_from)
    wanted = dict.fromkeys(name for entry in entries for name in form_of(entry).needs)
    recorded = {*training.screened, *training.variables}  # even if all impossible, to say so
    present = [n for n in wanted if n in recorded and (only is None or n in only)]
    # A reference that the blend cannot use must not cost the other models any rows.
    unused = OF_THE_REFERENCE - {reference_column(training, present)}
    present = [name for name in present if name not in unused]
    sample, refused = _shared_rows(training, present)
    usable = {n: sample.conditions[n] for n in (*GEOMETRY, *present) if n not in refused}
    scored, errors, skipped = [], {}, []
    for entry in entries:
        try:
            if entry is BLEND and (lacking := OF_THE_REFERENCE & refused.keys()):
                raise FitError(refused[min(lacking)])
            if isinstance(entry, Pooled):
                found, errors[entry.name] = _pooled(entry, sample, usable, conventions)
                scored.append(found)
                continue
            form = fit_and_score.prepare(entry, usable, station.step, fit_on)
            _require_usable(form, usable, refused)
            design = _full_design(form, sample)
            found = fit_and_score.calibrate(entry, form, sample, conventions, design)
            if found.calibrated:
                found, errors[entry.name] = fit_and_score.cross_validate(found, sample, design)
            scored.append(found)
        except FitError as error:
            is_inapplicable = isinstance(error, InapplicableError)
            about = entry.name, entry.title, error.message
            skipped.append(Skipped(*about, is_inapplicable, bool(form_of(entry).definition)))
    if not errors:
        first = min(skipped, key=lambda entry: entry.is_inapplicable)
        cause = (
            f"No model can be fitted to these data. Take the {first.title} model as an "
            f"example. {first.reason}"
        )
        if any(entry.model == POOLED.name and not entry.is_inapplicable for entry in skipped):
            cause += " You can still fit the pooled model, which works with very few days."
        raise FitError(cause)
    recommended, rival = _recommend([entry for entry in scored if entry.calibrated], errors, sample)
    warnings = [*_rows_given_up(sample), *sample.warnings(recommended in _WITH_A_PRIOR)]
    held = None
    if later is not None:
        columns = [name for name in present if name not in refused]
        scored, held = _validated(scored, later, columns, warnings)
    models = _ranked([entry for entry in scored if entry.calibrated], held is not None)
    models.sort(key=lambda entry: round(entry.cross_validated_rmse, 9))
    published = tuple(entry for entry in scored if not entry.calibrated)
    left = tuple(entry for entry in skipped if entry.model not in PUBLISHED)
    return Comparison(recommended, rival, (*models,), published, left, (*warnings,), sample, held)


def _pooled(
    model: Pooled, sample: Sample, columns: Collection[str], conventions: Conventions
) -> tuple[Calibration, Floats]:
    form = form_for(model, sample.station, columns)
    if len(sample) < FEWEST_TO_SCORE:
        raise FitError(
            f"There are too few rows. The statistics need at least {FEWEST_TO_SCORE} complete rows."
        )
    return calibrate_pooled(form, sample, conventions)


def _require_usable(form: Model, usable: Collection[str], refused: Mapping[str, str]) -> None:
    absent = [name for name in form.needs if name not in usable]
    if absent and absent[0] in refused:
        raise FitError(refused[absent[0]])
    if absent:
        raise InapplicableError(f"It needs {labels_of(recorded_as(absent))}.")


def _recommend(
    models: Sequence[Calibration], errors: dict[str, Floats], sample: Sample
) -> tuple[str, str]:
    """The model to use, and the purely local one with the lowest error of those that could be."""
    sizes = {m.model: len(m.coefficients) for m in models if not m.pooling}
    with_prior = next((name for name in _WITH_A_PRIOR if name in errors), "")
    if not sizes:
        return with_prior, with_prior
    most = np.inf
    if sample.station.step == "daily":
        # On a handful of days, some long equation wins the cross-validation by luck.
        most = max(len(sample) / DAYS_PER_COEFFICIENT, 2, min(sizes.values()))
    local = {name: errors[name] for name, size in sizes.items() if size <= most}
    close = within_one_standard_error(local, sample.folds)
    rival = close[0]
    close.sort(key=lambda name: (sizes[name], name != "angstrom"))
    if (pooled := errors.get(with_prior)) is None:
        return close[0], rival
    if not any(_beats_pool(errors[name], pooled, sample) for name in (rival, close[0])):
        return with_prior, rival
    return next(name for name in close if errors[name] @ errors[name] < pooled @ pooled), rival


def _beats_pool(errors: Floats, pooled: Floats, sample: Sample) -> bool:
    """Cross-validation cannot see a season that was not measured. So on part of a year, a local
    model must also be far better: the sign that the pool does not suit the station at all."""
    is_far_better = bool(np.mean(errors**2) < _FAR_BETTER**2 * np.mean(pooled**2))
    has_evidence = len(sample) >= _DAYS_TO_BEAT_POOL and (sample.covers_the_year or is_far_better)
    return has_evidence and is_clearly_better(errors, pooled, sample.folds)


def _validated(
    models: Sequence[Calibration], later: Station, columns: Iterable[str], warnings: list[Finding]
) -> tuple[list[Calibration], Sample]:
    """Score the models on the same validation rows. One that cannot be has no holdout."""
    held, refused = _shared_rows(later, columns)
    results = []
    unscored: dict[str, str] = {}
    for entry in models:
        try:
            if absent := [name for name in entry.form.needs if name in refused]:
                raise FitError(refused[absent[0]])
            _full_design(entry.form, held)
            results.append(fit_and_score.validate(entry, held))
        except FitError as error:
            results.append(entry)
            unscored |= {entry.title: error.message} if entry.calibrated else {}
    if not any(entry.calibrated and entry.holdout for entry in results):
        raise FitError(f"No model can be validated. {next(iter(unscored.values()))}")
    if unscored:
        message = (
            "These models could not be tested or ranked on the validation years: "
            f"{listed(list(unscored))}. {next(iter(unscored.values()))}"
        )
        warnings.append(Finding("not_validated", message))
    return results, held


def _shared_rows(station: Station, columns: Iterable[str]) -> tuple[Sample, dict[str, str]]:
    """The rows on which all models are scored, and why any column had to be left out for that."""
    shared, refused = measured_rows(station), {}
    # The first column sets the rows. It need only cover a fair part of the record.
    least, anchored = max(1, min(0.25 * shared.sum(), 365)), False

    def with_column(name: str) -> Mask:
        return shared & station.complete_rows([name])

    for name in sorted(columns, key=lambda name: (name != "sunshine", -with_column(name).sum())):
        count = int(with_column(name).sum())
        try:
            require_plausible(station, variables_behind([name]))
        except ImpossibleDataError as error:
            refused[name] = error.message
            continue
        if count < least:
            refused[name] = (
                f"It needs {labels_of(recorded_as([name]))}, but {shared.sum() - count:,} of the "
                f"{shared.sum():,} rows on which the other models are scored have no such value."
            )
            continue
        shared = with_column(name)
        if not anchored and name != "elevation":
            least, anchored = count if count <= _SHORT_RECORD else _LEAST_SHARED * count, True
    return Sample(station, shared), refused


def _full_design(form: Model, sample: Sample) -> Floats:
    design = form.design(sample.conditions)
    if count := int(np.isnan(design).any(axis=1).sum()):
        reason = fit_and_score.undefined_reason(form)
        raise FitError(f"It cannot use {counted(count, 'row')}, because {reason}.")
    return design


def _ranked(models: Sequence[Calibration], on_holdout: bool) -> list[Calibration]:
    scores = {}
    for entry in models:
        if statistics := entry.holdout if on_holdout else entry.statistics:
            # As in the Kano and Ikeja study, the rank by R² is always that of the fit.
            scores[entry.model] = replace(statistics, r2_fit=entry.statistics.r2_fit)
    table = rank_table({name: [each[name] for each in scores.values()] for name in RANKED})
    ranks = dict(zip(scores, table, strict=True))
    merits = global_performance({name: [each[name] for each in scores.values()] for name in IN_GPI})
    gpi = dict(zip(scores, merits, strict=True))
    return [replace(e, ranks=Numbers(ranks.get(e.model, {})), gpi=gpi.get(e.model)) for e in models]


def _rows_given_up(sample: Sample) -> Iterator[Finding]:
    station = sample.station
    anchor = ["sunshine"] if "sunshine" in station.screened else []
    lost = measured_rows(station) & station.complete_rows(anchor) & ~sample.rows
    if lost.any():
        message = (
            f"So that all models are scored on the same rows, the comparison leaves out "
            f"{counted(int(lost.sum()), 'row')} with incomplete weather: {station.located(lost)}."
        )
        yield Finding("incomplete_rows", message, "note", rows=station.rows(lost))
