"""The appendices: every model's ranks, and the tables of the models that do not lead."""

from collections.abc import Iterator

from solarxl.analysis.calibration import symbols
from solarxl.analysis.comparison import Comparison, cross_validated_rmse
from solarxl.analysis.study import Missing, Study
from solarxl.report import model_tables
from solarxl.report.parts import Part, ResultTable, Supplement
from solarxl.report.references import credit
from solarxl.report.site import at_sample
from solarxl.science.published import BIDA_PAIRS, display_name, find_model
from solarxl.science.ranking import LABELS, RANKED
from solarxl.science.variables import MJ


def ranks(study: Study) -> Iterator[Part]:
    if not (comparison := study.comparison):
        yield Missing(study.why_not_compared)
        return
    ordered = sorted((e for e in comparison if e.ranks), key=lambda entry: entry.rank_sum or 0)
    scored = (
        "validation years (R² is for the fitted data)" if comparison.validation else "fitted data"
    )
    columns = {"Model": None, **{LABELS[name].split()[0]: 0 for name in RANKED}}
    columns |= {"Rank sum": 0, "Coefficients": 0, f"Cross-validated RMSE ({MJ})": 3}
    rows = []
    for entry in ordered:
        size, error = len(entry.coefficients), cross_validated_rmse(entry)
        rows.append([entry.title, *entry.ranks.values(), entry.rank_sum, size, error])
    note = (
        "Equal values share a rank, and the lowest sum is best (Akpootu et al. 2022). The "
        f"recommended model is in bold. {comparison.explanation}"
    )
    caption = f"Ranks of the models {at_sample(comparison.scored)}, on the {scored}"
    yield ResultTable(
        "ranks", caption, columns, rows, model_tables.best_row(comparison, ordered), note
    )


def appendix(study: Study) -> Iterator[Part]:
    if not (comparison := study.comparison):
        yield Missing(study.why_not_compared)
        return
    leading, which = model_tables.leading(study, comparison), "the other models"
    others = [entry for entry in comparison if entry not in leading]
    yield _catalogue(comparison)
    yield from _not_fitted(comparison)
    yield from model_tables.statistics_tables(comparison, which, others)
    published = "published coefficients, uncalibrated,"
    yield from model_tables.statistics_tables(comparison, published, comparison.published)
    pairs = [entry for entry in comparison.published if entry.model in BIDA_PAIRS]
    tables = [*model_tables.monthly_table(comparison, which, [*others, *pairs])]
    if others:
        tables.append(model_tables.coefficient_table(comparison, which, others))
    yield Supplement("monthly estimates and coefficients", tables)


def _catalogue(comparison: Comparison) -> ResultTable:
    entries = list(dict.fromkeys([*comparison.leading, *comparison, *comparison.published]))
    columns = dict.fromkeys(["Model", "Code name", "Equation", "Source"])
    rows = [[e.title, e.model, e.equation, credit(find_model(e.model).source)] for e in entries]
    note = f"You can use either name in commands and formulas. {symbols(entries)}."
    if published := comparison.published:
        note = f"{published[0].title} and the rows below it have published coefficients. {note}"
    caption = f"The models and their equations {at_sample(comparison.sample)}"
    return ResultTable("catalogue", caption, columns, rows, 0, note)


def _not_fitted(comparison: Comparison) -> Iterator[ResultTable]:
    reasons: dict[str, list[str]] = {}
    for skipped in comparison.skipped:
        reasons.setdefault(skipped.reason, []).append(display_name(skipped.model))
    if reasons:
        # Some names have commas of their own.
        rows = [["; ".join(names), reason] for reason, names in reasons.items()]
        columns = dict.fromkeys(["Models", "Reason"])
        yield ResultTable(
            "not_fitted", "Models that could not be fitted to these data", columns, rows
        )
