"""The sheets of the leading models: their errors, and their coefficients."""

from solarxl.analysis.comparison import Comparison, unseen_rmse
from solarxl.analysis.study import Missing, Study
from solarxl.report.figures import Axis
from solarxl.science.variables import MJ
from solarxl.workbooks.charts import kinds
from solarxl.workbooks.charts.chart import Chart
from solarxl.workbooks.report.model_tables import (
    WIDTHS,
    coefficient_table,
    monthly_table,
    statistics_tables,
)
from solarxl.workbooks.report.sheets import Sheets
from solarxl.workbooks.report.site import at_sample
from solarxl.workbooks.report.wording import symbols
from solarxl.workbooks.sheets.page import Column, Page

_LEADING = "the leading models"
_WIDTHS = [38, *WIDTHS[1:]]  # no name takes two lines


def statistics(sheets: Sheets, study: Study) -> Page:
    page = sheets.new("Statistics", "How the models compare", _WIDTHS)
    if isinstance(comparison := study.comparison, Missing):
        return page.unavailable(comparison)
    page.figures([_errors(sheets, comparison)], 7 + 5 * len(comparison.models) // 6, halves=False)
    remarks = [
        f"The recommended model is in bold below, and the sheet {sheets.free_name('Appendix')} has "
        "those "
        "that do not lead."
    ]
    if comparison.best.pooling:
        remarks.append(
            "The pooled model leans on other stations, so on a short record it can fail the t test "
            "of bias. A local fit has almost no bias on its own days, whatever it does on others."
        )
    page.note(" ".join(remarks))
    statistics_tables(page, comparison, _LEADING, comparison.leading)
    monthly_table(page, comparison, _LEADING, comparison.leading)
    return page


def _errors(sheets: Sheets, comparison: Comparison) -> Chart:
    models, axis = comparison.models, Axis(f"Cross-validated RMSE ({MJ})", 0)
    names = sheets.data.labels("Model", [entry.title for entry in models])
    errors = sheets.data.numbers(axis.title, [unseen_rmse(entry) for entry in models])
    best = models.index(comparison.best)
    chart = kinds.ranked("Errors of the models", "Model", axis, names, errors, best, "0.00")
    caption = (
        f"RMSE of each model {at_sample(comparison.sample)}, when one {comparison.fold} at a time "
        f"is left out of its fit. The black bar is the recommended model, {comparison.best.title}."
    )
    return chart.described(caption)


def coefficients(sheets: Sheets, study: Study) -> Page:
    page = sheets.new("Coefficients", "Equations and coefficients", _WIDTHS)
    if isinstance(comparison := study.comparison, Missing):
        return page.unavailable(comparison)
    leading = comparison.leading
    note = f"{symbols(leading)}. Each equation has digits enough to give H to 0.01 {MJ}."
    if study.line and study.line.n != comparison.best.n:
        note += (
            f" All are fitted to the {comparison.best.n:,} rows that they share; the Summary's a "
            f"and b use all {study.line.n:,} with sunshine and radiation."
        )
    page.table(
        f"Equations of {_LEADING} {at_sample(comparison.sample)}",
        [Column("Model"), Column("Equation", span=10), Column("Fitted on", span=2)],
        [[entry.title, entry.equation, entry.fit_on] for entry in leading],
        bold=0,
        note=note,
    )
    coefficient_table(page, comparison, _LEADING, leading)
    return page
