"""The leading models: their errors, and their coefficients."""

from collections.abc import Iterator

from solarxl.analysis.calibration import symbols
from solarxl.analysis.comparison import Comparison, cross_validated_rmse
from solarxl.analysis.study import Missing, Study
from solarxl.report.figures import Axis, Ranking
from solarxl.report.model_tables import coefficient_table, leading, monthly_table, statistics_tables
from solarxl.report.parts import Paragraph, Part, ResultTable
from solarxl.report.site import at_sample
from solarxl.science.variables import MJ

_LEADING = "the leading models"


def statistics(study: Study) -> Iterator[Part]:
    if not (comparison := study.comparison):
        yield Missing(study.why_not_compared)
        return
    yield _errors(comparison)
    text = "The recommended model is in bold."
    if comparison.best.pooling:
        text += (
            " The pooled model also uses data from other stations, so on a short record it can "
            "fail the t test for bias. A model fitted only here has almost no bias on its own "
            "days, even if it does badly on other days."
        )
    yield Paragraph(text, "note", see=("Appendix", "the errors of the other models"))
    yield from statistics_tables(comparison, _LEADING, leading(study, comparison))
    yield from monthly_table(comparison, _LEADING, leading(study, comparison))


def _errors(comparison: Comparison) -> Ranking:
    models, axis = comparison.models, Axis(f"Cross-validated RMSE ({MJ})", 0)
    names, errors = (
        [entry.title for entry in models],
        [cross_validated_rmse(entry) for entry in models],
    )
    caption = (
        f"RMSE of each model {at_sample(comparison.sample)}, when one {comparison.fold} at a time "
        f"is left out of its fit. The black bar is the recommended model, {comparison.best.title}."
    )
    best = models.index(comparison.best)
    return Ranking("Errors of the models", caption, axis, names, errors, best, is_wide=True)


def coefficients(study: Study) -> Iterator[Part]:
    if not (comparison := study.comparison):
        yield Missing(study.why_not_compared)
        return
    entries = [entry for entry in leading(study, comparison) if entry.calibrated]
    note = f"{symbols(entries)}. Each equation has enough digits to give H to 0.01 {MJ}."
    on_summary = [study.line, study.calibration if study.choice == "named" else None]
    if any(fit and fit.calibrated and fit.n != comparison.best.n for fit in on_summary):
        note += (
            f" These models are all fitted to the same {comparison.best.n:,} rows. An equation in "
            "the summary is fitted to all the rows that it can use, so it can differ slightly."
        )
    yield ResultTable(
        "equations",
        f"Equations of {_LEADING} {at_sample(comparison.sample)}",
        dict.fromkeys(["Model", "Equation", "Fitted on"]),
        [[entry.title, entry.equation, entry.fit_on] for entry in entries],
        0,
        note,
    )
    yield coefficient_table(comparison, _LEADING, entries)
