"""The appendices: every model's ranks, and the tables of the models that do not lead."""

from solarxl.analysis.comparison import Comparison, unseen_rmse
from solarxl.analysis.study import Missing, Study
from solarxl.report.references import credit
from solarxl.science.published import BIDA_PAIRS, display_name, find_model
from solarxl.science.ranking import LABELS, RANKED
from solarxl.science.variables import MJ
from solarxl.workbooks.report import model_tables
from solarxl.workbooks.report.sheets import ReportPage, Sheets
from solarxl.workbooks.report.site import at_sample
from solarxl.workbooks.report.wording import symbols
from solarxl.workbooks.sheets.page import Column, Page


def ranks(sheets: Sheets, study: Study) -> Page:
    page = sheets.new("Ranks", "Appendix A. Ranking of the models", [36, *[6.5] * 8, 11, 14])
    if isinstance(comparison := study.comparison, Missing):
        return page.unavailable(comparison)
    ordered = sorted((e for e in comparison if e.ranks), key=lambda entry: entry.rank_sum or 0)
    scored = (
        "validation years (by R², on the fitted data)" if comparison.validation else "fitted data"
    )
    columns = [Column("Model"), *(Column(LABELS[name].split()[0], 0) for name in RANKED)]
    columns += [Column("Rank sum", 0), Column("Coefficients", 0)]
    columns.append(Column(f"Cross-validated RMSE ({MJ})", 3))
    rows = []
    for entry in ordered:
        size, error = len(entry.coefficients), unseen_rmse(entry)
        rows.append([entry.title, *entry.ranks.values(), entry.rank_sum, size, error])
    note = (
        "Equal values share a rank, and the lowest sum is best (Akpootu et al. 2022). The "
        f"recommended model is in bold. {comparison.explanation}"
    )
    caption = f"Ranks of the models {at_sample(comparison.scored)}, on the {scored}"
    page.table(caption, columns, rows, model_tables.best_row(comparison, ordered), note=note)
    return page


def appendix(sheets: Sheets, study: Study) -> Page:
    page = sheets.new("Appendix", "Appendix B. All the models", model_tables.WIDTHS)
    if isinstance(comparison := study.comparison, Missing):
        return page.unavailable(comparison)
    page.note("The monthly estimates and coefficients at the end of this sheet are not printed.")
    others = [entry for entry in comparison if entry not in comparison.leading]
    _catalogue(page, comparison)
    _set_aside(page, comparison)
    published = "published coefficients, uncalibrated,"
    model_tables.statistics_tables(page, comparison, "the other models", others)
    model_tables.statistics_tables(page, comparison, published, comparison.published)
    page.end_print()
    pairs = [entry for entry in comparison.published if entry.model in BIDA_PAIRS]
    model_tables.monthly_table(page, comparison, "the other models", [*others, *pairs])
    if others:
        model_tables.coefficient_table(page, comparison, "the other models", others)
    return page


def _catalogue(page: ReportPage, comparison: Comparison) -> None:
    entries = list(dict.fromkeys([*comparison.leading, *comparison, *comparison.published]))
    columns = [Column("Model"), Column("Code name", span=3), Column("Equation", span=6)]
    columns.append(Column("Source", span=3))
    rows = [[e.title, e.model, e.equation, credit(find_model(e.model).source)] for e in entries]
    note = (
        f"From {comparison.published[0].title} on, the coefficients are as published. "
        if comparison.published
        else ""
    )
    note += f"Commands and formulas take either name. {symbols(entries)}."
    page.table(
        f"The models and their equations {at_sample(comparison.sample)}",
        columns,
        rows,
        0,
        True,
        note,
    )


def _set_aside(page: ReportPage, comparison: Comparison) -> None:
    reasons: dict[str, list[str]] = {}
    for skipped in comparison.skipped:
        reasons.setdefault(skipped.reason, []).append(display_name(skipped.model))
    if reasons:
        # Some names have commas of their own.
        rows = [["; ".join(names), reason] for reason, names in reasons.items()]
        columns = [Column("Models", span=7), Column("Reason", span=6)]
        page.table("Models that these data do not allow", columns, rows)
