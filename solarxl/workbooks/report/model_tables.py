"""Statistics, coefficients and monthly estimates, for the leading models and for the appendix."""

from collections.abc import Iterable, Sequence

import numpy as np

from solarxl.analysis.calibration import Calibration
from solarxl.analysis.comparison import Comparison
from solarxl.analysis.study import by_month
from solarxl.science.arrays import Floats
from solarxl.science.calendar import MONTH_LABELS
from solarxl.science.ranking import heading_of
from solarxl.science.regression import Coefficient
from solarxl.science.scores import ACCEPTABLE_MPE, SCORES, Statistics
from solarxl.science.variables import MJ
from solarxl.workbooks.report.sheets import ReportPage
from solarxl.workbooks.report.site import at_sample
from solarxl.workbooks.sheets.page import Column

# A name and twelve figures, which are statistics in one table and months in another.
WIDTHS = [30, *[8.6] * 3, *[7.6] * 9]
_P_VALUE = '[<0.0001]"<0.0001";0.0000'
_SMALL = "0.00000"
_ON_MISSING_DAYS = (
    "On a day that lacks an input, a model is taken to make its mean error of that month."
)


def inference_columns(spans: Sequence[int] = (1,) * 6) -> list[Column]:
    formats = (_SMALL, _SMALL, "0.00", _P_VALUE, _SMALL, _SMALL)
    return [Column(*each) for each in zip(Coefficient.HEADINGS, formats, spans, strict=True)]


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
    page: ReportPage, comparison: Comparison, which: str, entries: Sequence[Calibration]
) -> None:
    """A table for each set of rows on which these models were scored."""
    fitted, held = at_sample(comparison.sample), at_sample(comparison.scored)
    left_out = f"leaving out one {comparison.fold} at a time"
    sets: dict[str, Sequence[Statistics | None]] = {
        f"{fitted}, on the fitted data": [entry.statistics for entry in entries],
        f"{fitted}, in cross-validation, {left_out}": [entry.cross_validation for entry in entries],
        f"{held}, in the validation years": [entry.holdout for entry in entries],
    }
    names = ["r2_fit", *SCORES]
    columns = [Column("Model"), Column("n", "#,##0")]
    columns += [Column(heading_of(name), 2 if name in ("mpe", "t") else 3) for name in names]
    columns += [Column("t test"), Column("MPE test")]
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
            f"R² is on K, and the rest on H. MPE is {conventions.mpe_sign.replace('-', ' − ')}, "
            f"and passes within ±{ACCEPTABLE_MPE} %. t passes below "
            f"{next(iter(known.values())).t_critical:.3f} ({conventions.t_test})."
        )
        caption = f"Errors of {which} {rows_scored}"
        page.table(caption, columns, rows, best_row(comparison, [*known]), note=note)


def coefficient_table(
    page: ReportPage, comparison: Comparison, which: str, entries: Sequence[Calibration]
) -> None:
    rows = []
    for entry in entries:
        for index, coefficient in enumerate(entry.inference):
            name, term = "" if index else entry.title, entry.form.symbols[index]
            rows.append(
                [name, ": ".join(filter(None, [coefficient.name, term])), *coefficient.row()]
            )
    columns = [Column("Model"), Column("Coefficient: its term", span=2)]
    columns += inference_columns((2, 2, 1, 1, 2, 2))
    caption = (
        f"Coefficients of {which} {at_sample(comparison.sample)}, with standard errors and 95 % "
        "confidence intervals"
    )
    note = "Neighbouring days are not independent, so these intervals are somewhat too narrow."
    page.table(caption, columns, rows, long=True, note=note * (entries[0].step == "daily"))


def monthly_table(
    page: ReportPage, comparison: Comparison, which: str, entries: Sequence[Calibration]
) -> None:
    if series := models_by_month(comparison, entries):
        years = ", in the validation years" if comparison.validation else ""
        page.table(
            f"Monthly mean radiation ({MJ}) {at_sample(comparison.scored)}, measured and by "
            f"{which}{years}",
            [Column("Model"), *(Column(month, 2) for month in MONTH_LABELS)],
            [[name, *values] for name, values in series.items()],
            bold=0,
            note=_ON_MISSING_DAYS * (comparison.sample.station.step == "daily"),
        )
