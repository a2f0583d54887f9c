"""The result of comparing models."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from solarxl.analysis.calibration import Calibration
from solarxl.analysis.sample import Sample
from solarxl.errors import choose, listed
from solarxl.notebook import Listing, as_html
from solarxl.science.published import code_name
from solarxl.science.terms import REFERENCE
from solarxl.science.variables import MJ
from solarxl.station.findings import Finding, listing_of

if TYPE_CHECKING:
    import pandas as pd


# On daily data, a model with more than two coefficients needs so many rows for each to be chosen.
DAYS_PER_COEFFICIENT = 10
_LEADING = 4


@dataclass(frozen=True)
class Skipped:
    model: str
    title: str
    reason: str
    # The record simply is not of the kind that the model takes.
    is_inapplicable: bool
    is_the_users: bool  # so that it is a warning


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """Every model that a station's data allow, fitted on the same rows. `compare` makes one.

    `models` has the calibrated ones, with the lowest cross-validated error first, and `published`
    has the published coefficients. `comparison["cubic"]` is one model's calibration.

    `recommended` names the model with the fewest coefficients whose error is within one standard
    error of the lowest. On daily data it is "pooled", unless that model is clearly better. With a
    reference, "satellite_blend" takes the place of "pooled".
    """

    recommended: str
    # The purely local model with the lowest error among those that could be recommended.
    rival: str
    models: tuple[Calibration, ...]
    published: tuple[Calibration, ...]
    skipped: tuple[Skipped, ...]
    warnings: tuple[Finding, ...]
    sample: Sample
    validation: Sample | None = None

    def __getitem__(self, name: str) -> Calibration:
        found = {entry.model: entry for entry in (*self.models, *self.published)}
        return found.get(name) or found[choose(code_name(name), found, "model")]

    def __iter__(self) -> Iterator[Calibration]:
        return iter(self.models)

    @property
    def best(self) -> Calibration:
        """The calibration of the recommended model."""
        return self[self.recommended]

    @property
    def fold(self) -> str:
        """What cross-validation leaves out at a time: "year", "block of days" or "month"."""
        return self.sample.folds.unit

    @property
    def scored(self) -> Sample:
        """The rows on which the models are ranked."""
        return self.validation or self.sample

    @property
    def leading(self) -> list[Calibration]:
        """The recommended model, those with the lowest errors, Ångström's line and the user's."""
        first = list(dict.fromkeys([self.best, *self.models]))[:_LEADING]
        line = [entry for entry in self.models if entry.model == "angstrom"]
        return list(dict.fromkeys([*first, *line, *self.own]))

    @property
    def own(self) -> list[Calibration]:
        """The user's own models, and then the published sets that the user typed."""
        return [entry for entry in (*self.models, *self.published) if entry.is_the_users]

    @property
    def not_compared(self) -> list[str]:
        """A sentence for each model that suits this kind of record, but could not be fitted."""
        sentences, previous = [], ""
        for each in (x for x in self.skipped if not (x.is_inapplicable or x.is_the_users)):
            reason = "The reason is the same." if each.reason == previous else each.reason
            sentences.append(f"The {each.title} model was not compared. {reason}")
            previous = each.reason
        return sentences

    @property
    def explanation(self) -> str:
        """Why that model is recommended, and why the rank sum may differ."""
        best = self.best
        least = min(entry.rank_sum for entry in self.models if entry.rank_sum)
        winners = [entry for entry in self.models if entry.rank_sum == least]
        text = f"The {best.title} model is recommended. {self._reason}"
        if not self.models[1:]:
            return text
        if best in winners:
            return (
                f"{text} The {best.title} model also has the lowest sum of ranks over seven "
                "statistics."
            )
        cause = (
            "The ranks use the same rows as the fit, which favours models with more coefficients."
        )
        if self.validation:
            cause = "The ranks use the validation years, which play no part in the choice."
        return (
            f"{text} The sum of ranks over seven statistics prefers "
            f"{listed([entry.title for entry in winners])}, with a cross-validated RMSE of "
            f"{winners[0].cross_validated_rmse:.2f}. {cause}"
        )

    @property
    def _reason(self) -> str:
        """The rule that decided."""
        best, rival = self.best, self[self.rival]
        error = (
            f"Its RMSE is {best.cross_validated_rmse:.2f} {MJ} in cross-validation, which leaves "
            f"out one {self.fold} at a time."
        )
        if best.pooling:
            return self._reason_to_pool(error)
        lowest = next(entry for entry in self.models if not entry.pooling)
        near = (
            f"That is within one standard error of the {rival.title} model's RMSE "
            f"({rival.cross_validated_rmse:.2f})"
        )
        too_long = lowest.cross_validated_rmse < rival.cross_validated_rmse - 1e-9
        if best is rival:
            among = " among the models for which there are enough days" * too_long
            reason = f"{error} That is the lowest error{among}."
        elif len(best.coefficients) < len(rival.coefficients):
            reason = f"{error} {near}, and it is the simplest model that comes so close."
        else:
            reason = f"{error} {near}. The two are equally simple, so the usual one is preferred."
        if too_long:
            size = len(lowest.coefficients)
            reason += (
                f" The {lowest.title} model has a lower RMSE ({lowest.cross_validated_rmse:.2f}), "
                f"but its {size} coefficients need {size * DAYS_PER_COEFFICIENT} days, and there "
                f"are {best.n}."
            )
        if rivals := [entry for entry in self.models if entry.pooling]:
            which = "satellite blend" if any(e.is_a_blend for e in rivals) else "pooled one"
            reason += f" A t test shows that a model fitted only here is better than the {which}."
        return reason

    def _reason_to_pool(self, error: str) -> str:
        best, rival = self.best, self[self.rival]
        if best.form.needs == (REFERENCE,):
            return f"{error} There is no sunshine or temperature for another model."
        if rival is best:
            return "There are too few days to fit a model on this station's data alone."
        reason = (
            f"{error} No model that is fitted on this station's data alone is clearly better. The "
            f"closest is the {rival.title} model ({rival.cross_validated_rmse:.2f})."
        )
        longest = max(len(entry.coefficients) for entry in self if not entry.pooling)
        if longest > max(best.n / DAYS_PER_COEFFICIENT, 2):
            reason += (
                " Models with more than two coefficients count only if there are "
                f"{DAYS_PER_COEFFICIENT} days for each."
            )
        if not self.sample.covers_the_year:
            reason += " A model fitted only here may be wrong in the months with no radiation."
        return reason

    def to_frame(self) -> "pd.DataFrame":
        """A row for each calibrated model."""
        import pandas as pd

        rows = {entry.model: row_of(entry, self.recommended) for entry in self.models}
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("model")

    def to_dict(self) -> dict[str, Any]:
        """What `solarxl compare --json` prints."""
        ranks = ({"ranks": dict(e.ranks), "rank_sum": e.rank_sum, "gpi": e.gpi} for e in self)
        return {
            "recommended": self.recommended,
            "explanation": self.explanation,
            "fold": self.fold,
            "models": [entry.to_dict() | rank for entry, rank in zip(self, ranks, strict=True)],
            "published": [entry.to_dict() for entry in self.published],
            "skipped": [{"model": s.model, "reason": s.reason} for s in self.skipped],
            "warnings": [finding.brief() for finding in self.warnings],
        }

    def overview(self) -> Listing:
        """The main statistics of each model. A star marks the recommended one."""
        rows = []
        for entry in dict.fromkeys([*self.models, *self.own]):
            name, fitted = entry.title + " *" * (entry is self.best), entry.statistics
            held = [entry.holdout and entry.holdout.rmse] if self.validation else []
            unseen = entry.cross_validation and entry.cross_validation.rmse
            errors = [fitted.mbe, fitted.rmse, unseen, *held]
            rows.append([name, fitted.r2_fit, *errors, entry.rank_sum, entry.gpi])
        of_held = ["Validation RMSE"] if self.validation else []
        of_errors = ["MBE", "RMSE", "Cross-validated RMSE", *of_held]
        return ["Model", "R²", *of_errors, "Rank sum", "GPI"], rows

    def __repr__(self) -> str:
        lines = [f"{'Model':<44}{'RMSE':>7}{'Cross-validated':>17}{'Rank sum':>10}"]
        for each in self.models:
            errors = f"{each.statistics.rmse:>7.3f}{each.cross_validated_rmse:>17.3f}"
            lines.append(f"{each.title:<44}{errors}{each.rank_sum or '':>10}")
        return "\n".join([*lines, self.explanation, *(f"{f.severity}: {f}" for f in self.warnings)])

    def _repr_html_(self) -> str:
        about = f"The errors are in {MJ}. {self.explanation}"
        return as_html(self.overview(), about, listing_of(self.warnings))


def row_of(entry: Calibration, recommended: str) -> dict[str, object]:
    """A model's row in a DataFrame."""
    row: dict[str, object] = {"equation": entry.equation, **entry.statistics.to_dict()}
    row["cross_validation_rmse"] = entry.cross_validation and entry.cross_validation.rmse
    if entry.holdout:
        row["holdout_rmse"] = entry.holdout.rmse
    ranks = {"rank_sum": entry.rank_sum, "recommended": entry.model == recommended}
    return row | ranks | {"gpi": entry.gpi}
