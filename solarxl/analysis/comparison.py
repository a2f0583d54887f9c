"""The result of comparing models."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from solarxl.analysis.calibration import Calibration
from solarxl.analysis.sample import Sample
from solarxl.errors import choose, listed
from solarxl.science.published import code_name
from solarxl.science.variables import MJ
from solarxl.station.findings import Finding

if TYPE_CHECKING:
    import pandas as pd


# On daily data, a model with more than two coefficients needs so many rows for each to be chosen.
DAYS_PER_COEFFICIENT = 10
_ABOUT_A_YEAR = 300  # days
_LEADING = 4


@dataclass(frozen=True)
class Skipped:
    model: str
    reason: str
    # The record simply is not of the kind that the model takes.
    is_inapplicable: bool


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """Calibrated `models`, lowest cross-validated error first, and the `published` sets.

    `recommended` names the local model with the fewest coefficients whose error is within one
    standard error of the lowest; on daily data it is `pooled`, unless that model is clearly better.
    `comparison["cubic"]` is one model's calibration.
    """

    recommended: str
    # The purely local model with the lowest error among those that could be recommended.
    rival: str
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
        return found[choose(code_name(name), found, "model")]

    def __iter__(self) -> Iterator[Calibration]:
        return iter(self.models)

    @property
    def best(self) -> Calibration:
        return self[self.recommended]

    @property
    def scored(self) -> Sample:
        """The rows on which the models are ranked."""
        return self.validation or self.sample

    @property
    def leading(self) -> list[Calibration]:
        """The recommended model, then those with the lowest errors, and Ångström's line."""
        first = list(dict.fromkeys([self.best, *self.models]))[:_LEADING]
        return [*first, *(e for e in self.models if e.model == "angstrom" and e not in first)]

    @property
    def explanation(self) -> str:
        """Why that model is recommended, and why the rank sum may differ."""
        best = self.best
        least = min(entry.rank_sum for entry in self.models if entry.rank_sum)
        winners = [entry for entry in self.models if entry.rank_sum == least]
        text = f"The {best.title} model is recommended: {self._reason}"
        text += " The sum of ranks over seven statistics"
        if best in winners:
            return f"{text} agrees."
        cause = (
            "it scores the rows that were fitted, which favours extra coefficients and a small bias"
            if self.validation is None
            else "it scores the validation years, which take no part in the choice"
        )
        return (
            f"{text} disagrees and prefers {listed([entry.title for entry in winners])}, whose "
            f"RMSE on unseen rows is {unseen_rmse(winners[0]):.2f}: {cause}."
        )

    @property
    def _reason(self) -> str:
        """The rule that decided."""
        best, rival = self.best, self[self.rival]
        error = f"(RMSE {unseen_rmse(best):.2f} {MJ}, leaving out one {self.fold} at a time)"
        if best.pooling:
            return self._reason_to_pool(error)
        lowest = next(entry for entry in self.models if not entry.pooling)
        near = f"within one standard error of the {rival.title} model's ({unseen_rmse(rival):.2f})"
        too_long = unseen_rmse(lowest) < unseen_rmse(rival) - 1e-9
        if best is rival:
            among = ", of the models that this record can support" * too_long
            reason = f"it predicts unseen rows best {error}{among}."
        elif len(best.coefficients) < len(rival.coefficients):
            reason = f"it is the simplest model whose error on unseen rows {error} is {near}."
        else:
            reason = (
                f"its error on unseen rows {error} is {near}, and among equally short equations "
                "the usual one is preferred."
            )
        if too_long:
            size = len(lowest.coefficients)
            reason += (
                f" The {lowest.title} model scores lower ({unseen_rmse(lowest):.2f}), but its "
                f"{size} coefficients need {size * DAYS_PER_COEFFICIENT} days, and there are "
                f"{best.n}."
            )
        for entry in self.models:
            if entry.pooling:
                reason += f" The pooled model ({unseen_rmse(entry):.2f}) is clearly outdone here."
        return reason

    def _reason_to_pool(self, error: str) -> str:
        best, rival = self.best, self[self.rival]
        if rival is best:
            return f"no purely local model can be fitted to so few days. {best.basis}"
        reason = (
            f"no purely local model is clearly better on unseen rows {error}; the best that this "
            f"record can support is the {rival.title} model ({unseen_rmse(rival):.2f})."
        )
        if not self.sample.covers_the_year:
            reason += " A local model would not carry over to the months that were not measured."
        return f"{reason} {best.basis}"

    def to_frame(self) -> "pd.DataFrame":
        """A row for each calibrated model."""
        import pandas as pd

        rows: dict[str, dict[str, object]] = {}
        for entry in self.models:
            rows[entry.model] = {"equation": entry.equation, **entry.statistics.to_dict()}
            row = rows[entry.model]
            row["cross_validation_rmse"] = unseen_rmse(entry)
            if entry.holdout:
                row["holdout_rmse"] = entry.holdout.rmse
            row |= {"rank_sum": entry.rank_sum, "recommended": entry.model == self.recommended}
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
            "skipped": [{"model": s.model, "reason": s.reason} for s in self.skipped],
            "warnings": [finding.brief() for finding in self.warnings],
        }

    def __repr__(self) -> str:
        lines = [f"{'model':<28}{'RMSE':>7}{'unseen':>8}{'rank sum':>10}"]
        lines += [
            f"{c.model:<28}{c.statistics.rmse:>7.3f}{unseen_rmse(c):>8.3f}{c.rank_sum or '':>10}"
            for c in self.models
        ]
        return "\n".join([*lines, self.explanation, *(f"{f.severity}: {f}" for f in self.warnings)])


def expected_rmse(calibration: Calibration) -> float:
    """The error on unseen rows. Under a year of them says little of the other seasons, so a pooled
    model then gives what it expects over the year."""
    if calibration.pooling and calibration.n < _ABOUT_A_YEAR:
        return calibration.pooling.expected_rmse
    return unseen_rmse(calibration)


def unseen_rmse(calibration: Calibration) -> float:
    return calibration.cross_validation.rmse if calibration.cross_validation else np.inf
