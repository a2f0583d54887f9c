"""Every applicable model on the same rows: scored, ranked, and one of them recommended."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from solarxl.analysis import calibrate as steps
from solarxl.analysis.calibrate import Sample
from solarxl.analysis.calibration import Calibration, Numbers
from solarxl.errors import FitError, ImpossibleDataError, choose, counted, listed
from solarxl.science.arrays import Floats, Mask
from solarxl.science.forms import Model
from solarxl.science.models import MODELS, own_model_name
from solarxl.science.published import PUBLISHED, Published, find_model, form_of
from solarxl.science.ranking import RANKED, rank_table
from solarxl.science.scores import Conventions
from solarxl.science.terms import GEOMETRY, recorded_as, variables_behind
from solarxl.science.validation import within_one_standard_error
from solarxl.science.variables import MJ
from solarxl.stations.findings import Finding
from solarxl.stations.plausibility import require_plausible
from solarxl.stations.quality import findings_about, located
from solarxl.stations.station import Station, require_station

if TYPE_CHECKING:
    import pandas as pd

# A weather column joins the comparison if the rows that all models share stay above this part.
_LEAST_SHARED = 0.9
_SHORT_RECORD = 24


@dataclass(frozen=True)
class Skipped:
    model: str
    reason: str

    @property
    def is_inapplicable(self) -> bool:
        """Whether the record simply is not of the kind that the model takes."""
        return self.reason.startswith("it needs")


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """Calibrated `models`, lowest cross-validated error first, and the `published` sets.

    `recommended` names the model with the fewest coefficients whose error is within one standard
    error of the lowest. `comparison["cubic"]` is one model's calibration.
    """

    recommended: str
    models: tuple[Calibration, ...]
    published: tuple[Calibration, ...]
    skipped: tuple[Skipped, ...]
    warnings: tuple[Finding, ...]
    # What cross-validation leaves out at a time: "year", "block of days" or "month".
    fold: str
    sample: Sample
    validation: Sample | None = None

    def __getitem__(self, name: str) -> Calibration:
        found = {entry.model: entry for entry in (*self.models, *self.published)}
        return found[choose(name, found, "model")]

    def __iter__(self) -> Iterator[Calibration]:
        return iter(self.models)

    @property
    def best(self) -> Calibration:
        return self[self.recommended]

    @property
    def explanation(self) -> str:
        """Why that model is recommended, and why the studies' rank sum may differ."""
        best, lowest = self.best, self.models[0]
        why = (
            f"it predicts unseen rows best (RMSE {unseen_rmse(best):.2f} {MJ}, leaving out one "
            f"{self.fold} at a time)"
        )
        if best is not lowest:
            why = (
                "it is the simplest model whose error on unseen rows (RMSE "
                f"{unseen_rmse(best):.2f} "
                f"{MJ}, leaving out one {self.fold} at a time) is within one standard error of "
                f"the lowest ({unseen_rmse(lowest):.2f}, {lowest.model})"
            )
        least = min(entry.rank_sum or 0 for entry in self.models)
        winners = [entry for entry in self.models if entry.rank_sum == least]
        text = f"The {best.model} model is recommended: {why}. The studies' rank sum"
        if best in winners:
            return f"{text} agrees."
        cause = (
            "it scores the rows that were fitted, which favours extra coefficients and a small bias"
            if self.validation is None
            else "it scores the validation years, which take no part in the choice"
        )
        return (
            f"{text} disagrees and prefers {listed([entry.model for entry in winners])}, whose "
            f"RMSE on unseen rows is {unseen_rmse(winners[0]):.2f}: {cause}."
        )

    def to_frame(self) -> "pd.DataFrame":
        """A row for each calibrated model."""
        import pandas as pd

        rows = {
            entry.model: {
                "equation": entry.equation,
                **entry.statistics.to_dict(),
                "cross_validation_rmse": unseen_rmse(entry),
                **({"holdout_rmse": entry.holdout.rmse} if entry.holdout else {}),
                "rank_sum": entry.rank_sum,
                "recommended": entry.model == self.recommended,
            }
            for entry in self.models
        }
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("model")

    def to_dict(self) -> dict[str, Any]:
        """What `solarxl compare --json` prints."""
        return {
            "recommended": self.recommended,
            "explanation": self.explanation,
            "fold": self.fold,
            "models": [
                entry.to_dict() | {"ranks": dict(entry.ranks), "rank_sum": entry.rank_sum}
                for entry in self.models
            ],
            "published": [entry.to_dict() for entry in self.published],
            "skipped": [vars(entry) for entry in self.skipped],
            "warnings": [{"code": f.code, "message": f.message} for f in self.warnings],
        }

    def __repr__(self) -> str:
        lines = [f"{'model':<28}{'RMSE':>7}{'unseen':>8}{'rank sum':>10}"]
        lines += [
            f"{c.model:<28}{c.statistics.rmse:>7.3f}{unseen_rmse(c):>8.3f}{c.rank_sum:>10}"
            for c in self.models
        ]
        return "\n".join([*lines, self.explanation, *(f"{f.severity}: {f}" for f in self.warnings)])


def unseen_rmse(calibration: Calibration) -> float:
    return calibration.cross_validation.rmse if calibration.cross_validation else np.inf


def compare(
    station: Station,
    *,
    validate_from: int | None = None,
    predictors: str | Sequence[str] | None = None,
    fit_on: str | None = None,
    method: str | None = None,
    mpe_sign: str = Conventions.mpe_sign,
    confidence: float = Conventions.confidence,
    tails: int = Conventions.tails,
) -> Comparison:
    """Fit every model that the station's columns allow, and recommend one.

    The years from `validate_from` on take no part in fitting or choosing; they are scored as each
    model's `holdout`, and ranked. `predictors` add a linear model of your own.
    """
    require_station(station)
    station = station.using(method)
    own = [find_model(own_model_name(predictors))] if predictors else []
    for entry in own:
        if absent := [name for name in form_of(entry).needs if name not in station.conditions]:
            raise steps.missing_column(station, absent, "the linear model")
    entries = [*MODELS.values(), *own, *PUBLISHED.values()]
    conventions = Conventions.parse(mpe_sign, confidence, tails)
    comparison = compare_models(station, entries, conventions, fit_on, validate_from)
    used = variables_behind(["radiation", *(n for c in comparison for n in c.form.needs)])
    # Ångström's line is the one most often quoted, so its faults are told even if it is not chosen.
    doubts = [
        f for c in comparison if c.model in (comparison.recommended, "angstrom") for f in c.warnings
    ]
    found = (*findings_about(station, used), *comparison.warnings, *doubts)
    return replace(comparison, warnings=found)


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
    parts = (station,) if validate_from is None else station.split(validate_from)
    wanted = dict.fromkeys(name for entry in entries for name in form_of(entry).needs)
    present = [n for n in wanted if n in station.conditions and (only is None or n in only)]
    shared, refused = _shared_rows(parts, present)
    sample, *held = (Sample(part, rows) for part, rows in zip(parts, shared, strict=True))
    usable = {n: sample.conditions[n] for n in (*GEOMETRY, *present) if n not in refused}
    scored, errors, skipped = [], {}, []
    for entry in entries:
        try:
            form = steps.prepare(entry, usable, station.step, fit_on)
            if absent := [name for name in form.needs if name not in usable]:
                raise FitError(refused.get(absent[0], f"it needs {listed(recorded_as(absent))}."))
            design, *_ = (_full_design(form, part) for part in (sample, *held))
            calibration = steps.calibrate(entry, form, sample, conventions, design)
            if calibration.calibrated:
                calibration, errors[entry.name] = steps.cross_validate(calibration, sample, design)
        except FitError as error:
            skipped.append(Skipped(entry.name, str(error)))
            continue
        holdout = steps.holdout_statistics(calibration, held[0]) if held else None
        scored.append(replace(calibration, holdout=holdout))
    if not errors:
        reasons = {entry.reason: entry.model for entry in reversed(skipped)}
        why = " ".join(f"{model}: {reason}" for reason, model in list(reasons.items())[::-1][:3])
        raise FitError(f"no model can be fitted to these data. {why}")
    models = _ranked([entry for entry in scored if entry.calibrated])
    close = within_one_standard_error(errors, sample.folds)
    sizes = {entry.model: len(entry.coefficients) for entry in models}
    return Comparison(
        min(close, key=lambda name: (sizes[name], name != "angstrom")),
        tuple(sorted(models, key=lambda entry: round(unseen_rmse(entry), 9))),
        tuple(entry for entry in scored if not entry.calibrated),
        tuple(entry for entry in skipped if entry.model not in PUBLISHED),
        tuple(_rows_given_up(sample)),
        sample.folds.unit,
        sample,
        held[0] if held else None,
    )


def _shared_rows(
    parts: Sequence[Station], columns: Iterable[str]
) -> tuple[list[Mask], dict[str, str]]:
    """The rows on which all models are scored, and why any column had to be left out for that."""
    shared = [steps.measured_rows(part) for part in parts]
    floors = None
    refused = {}

    def with_column(name: str) -> list[Mask]:
        return [r & steps.complete_rows(p, [name]) for p, r in zip(parts, shared, strict=True)]

    for name in sorted(columns, key=lambda name: (name != "sunshine", -with_column(name)[0].sum())):
        counts, before = [int(rows.sum()) for rows in with_column(name)], int(shared[0].sum())
        # The first column sets the rows. It need only cover a fair part of the record.
        least = floors or [max(1, min(0.25 * rows.sum(), 365)) for rows in shared]
        try:
            require_plausible(parts[0], variables_behind([name]))
            if any(count < floor for count, floor in zip(counts, least, strict=True)):
                raise FitError(
                    f"{listed(recorded_as([name]))} is missing from too many of the {before:,} "
                    "rows on "
                    "which the other models are scored."
                )
        except (ImpossibleDataError, FitError) as error:
            refused[name] = str(error)
            continue
        shared = with_column(name)
        if floors is None and name != "elevation":
            floors = [n if n <= _SHORT_RECORD else _LEAST_SHARED * n for n in counts]
    return shared, refused


def _full_design(form: Model, sample: Sample) -> Floats:
    design = form.design(sample.conditions)
    if count := int(np.isnan(design).any(axis=1).sum()):
        raise FitError(f"{steps.undefined_reason(form)} ({counted(count, 'row')}).")
    return design


def _ranked(models: Sequence[Calibration]) -> list[Calibration]:
    scores = [entry.holdout or entry.statistics for entry in models]
    table = rank_table({name: [statistics[name] for statistics in scores] for name in RANKED})
    return [
        replace(entry, ranks=Numbers(ranks)) for entry, ranks in zip(models, table, strict=True)
    ]


def _rows_given_up(sample: Sample) -> Iterator[Finding]:
    station = sample.station
    anchor = ["sunshine"] if "sunshine" in station.conditions else []
    lost = steps.measured_rows(station) & steps.complete_rows(station, anchor) & ~sample.rows
    if lost.any():
        message = (
            f"To score all models on the same rows, the comparison leaves out "
            f"{counted(int(lost.sum()), 'row')} with incomplete weather: {located(station, lost)}."
        )
        yield Finding("incomplete_rows", message, "note", rows=station.rows(lost))
