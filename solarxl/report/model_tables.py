"""Statistics, coefficients and monthly estimates, for the leading models and for the appendix."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from solarxl.analysis.calibration import Calibration
from solarxl.analysis.comparison import Comparison
from solarxl.analysis.study import Study, by_month
from solarxl.report.parts import Digits, ResultTable
from solarxl.report.site import at_sample
from solarxl.science.arrays import Floats
from solarxl.science.calendar import MONTH_LABELS
from solarxl.science.ranking import heading_of
from solarxl.science.regression import Coefficient
from solarxl.science.scores import ACCEPTABLE_MPE, SCORES, Statistics
from solarxl.science.variables import MJ

INFERENCE = dict[str, Digits](zip(Coefficient.HEADINGS, (5, 5, 2, "p", 5, 5), strict=True))
_ON_MISSING_DAYS = (
    "Where a day has a missing input, the model's mean error for that month is assumed."
)


def leading(study: Study, comparison: Comparison) -> list[Calibration]:
    """The models that lead the comparison, and the one that the user named."""
    named = study.calibration.model if study.calibration and study.choice == "named" else None
    entries = (*comparison, *comparison.published)
    return list(dict.fromkeys([*comparison.leading, *(e for e in entries if e.model == named)]))


def best_row(comparison: Comparison, shown: Sequence[Calibration]) -> int | None:
    return shown.index(comparison.best) if comparison.best in shown else None


def models_by_month(comparison: Comparison, entries: Iterable[Calibration]) -> dict[str, Floats]:
    """The measurements and each model's estimates, by display name, in the months that are scored.
    Empty for a few weeks that hold no whole month."""
    sample = comparison.scored
    if np.isnan(measured := by_month(sample)).all():
        return {}
    scored = [entry for entry in entries if entry.holdout or not comparison.validation]
    return {"Measured": measured} | {entry.title: by_month(sample, entry) for entry in scored}


def statistics_tables(
    comparison: Comparison, which: str, entries: Sequence[Calibration]
) -> Iterator[ResultTable]:
    """A table for each set of rows on which these models were scored."""
    fitted, held = at_sample(comparison.sample), at_sample(comparison.scored)
    left_out = f"leaving out one {comparison.fold} at a time"
    sets: dict[str, Sequence[Statistics | None]] = {
        f"{fitted}, on the fitted data": [entry.statistics for entry in entries],
        f"{fitted}, in cross-validation, {left_out}": [entry.cross_validation for entry in entries],
        f"{held}, in the validation years": [entry.holdout for entry in entries],
    }
    names = ["r2_fit", *SCORES]
    columns: dict[str, Digits] = {"Model": None, "n": 0}
    columns |= {heading_of(name): 2 if name in ("mpe", "t") else 3 for name in names}
    columns |= {"t test": None, "MPE test": None}
    conventions = comparison.best.conventions
    for rows_scored, of_each in sets.items():
        known = {entry: scores for entry, scores in zip(entries, of_each, strict=True) if scores}
        if not known:
            continue
        rows = []
        for entry, scores in known.items():
            tests = ("pass" if x else "fail" for x in (scores.t_acceptable, scores.mpe_acceptable))
            rows.append([entry.title, scores.n, *(scores[name] for name in names), *tests])
        note = (
            "R² is for the clearness index K, and the other statistics are for the radiation H. "
            f"MPE is {conventions.mpe_sign.replace('-', ' − ')}, and it "
            f"passes within ±{ACCEPTABLE_MPE} %. The t test passes when t is "
            f"below {next(iter(known.values())).t_critical:.3f} ({conventions.t_test})."
        )
        caption = f"Errors of {which} {rows_scored}"
        yield ResultTable("errors", caption, columns, rows, best_row(comparison, [*known]), note)


def coefficient_table(
    comparison: Comparison, which: str, entries: Sequence[Calibration]
) -> ResultTable:
    rows = []
    for entry in entries:
        for index, coefficient in enumerate(entry.inference):
            name, term = "" if index else entry.title, entry.form.symbols[index]
            rows.append(
                [name, ": ".join(filter(None, [coefficient.name, term])), *coefficient.row()]
            )
    columns = {"Model": None, "Coefficient: its term": None, **INFERENCE}
    caption = (
        f"Coefficients of {which} {at_sample(comparison.sample)}, with standard errors and 95 % "
        "confidence intervals"
    )
    note = "Neighbouring days are not independent, so these intervals are somewhat too narrow."
    return ResultTable(
        "coefficients", caption, columns, rows, note=note * (entries[0].step == "daily")
    )


def monthly_table(
    comparison: Comparison, which: str, entries: Sequence[Calibration]
) -> Iterator[ResultTable]:
    if series := models_by_month(comparison, entries):
        years = ", in the validation years" if comparison.validation else ""
        yield ResultTable(
            "models_by_month",
            f"Monthly mean radiation ({MJ}) {at_sample(comparison.scored)}, measured and by "
            f"{which}{years}",
            {"Model": None, **dict.fromkeys(MONTH_LABELS, 2)},
            [[name, *values] for name, values in series.items()],
            bold=0,
            note=_ON_MISSING_DAYS * (comparison.sample.station.step == "daily"),
        )
