"""The sheets of the models' coefficients, statistics and ranks."""

from collections.abc import Sequence

from solarxl.analysis.comparison import Comparison, unseen_rmse
from solarxl.analysis.results import Calibration
from solarxl.analysis.study import Missing, Study
from solarxl.errors import listed
from solarxl.science.ranking import LABELS, RANKED, heading_of
from solarxl.science.regression import Coefficient
from solarxl.science.scores import ACCEPTABLE_MPE, SCORES, Statistics, verdict
from solarxl.science.variables import MJ
from solarxl.workbooks.page import Column, Page
from solarxl.workbooks.report.sheets import Sheets, unavailable

_P_VALUE = '[<0.0001]"<0.0001";0.0000'
_SMALL = "0.00000"


def inference_columns() -> list[Column]:
    formats = (_SMALL, _SMALL, "0.00", _P_VALUE, _SMALL, _SMALL)
    return [Column(*pair) for pair in zip(Coefficient.HEADINGS, formats, strict=True)]


def _best_row(comparison: Comparison, shown: Sequence[Calibration]) -> int | None:
    return shown.index(comparison.best) if comparison.best in shown else None


def coefficients(sheets: Sheets, study: Study) -> Page:
    page = sheets.new("Coefficients", "Equations and coefficients", [28, 12, 16, *[13] * 6])
    comparison = study.comparison
    if isinstance(comparison, Missing):
        return unavailable(page, comparison)
    page.table(
        "Fitted equations for the clearness index K = H/H0; the recommended one is in bold",
        [Column("Model"), Column("Equation", span=7), Column("Fitted on")],
        [[entry.model, entry.equation, entry.fit_on] for entry in comparison],
        bold=_best_row(comparison, comparison.models),
    )
    page.note("Each has digits enough to give its estimates to 0.01 MJ m⁻² day⁻¹.")
    rows = []
    for entry in comparison:
        for index, coefficient in enumerate(entry.inference):
            name, term = "" if index else entry.model, entry.form.symbols[index]
            rows.append([name, coefficient.name, term, *coefficient.row()])
    columns = [Column("Model"), Column("Coefficient"), Column("Term"), *inference_columns()]
    caption = "Coefficients with their standard errors and 95 % confidence intervals"
    page.table(caption, columns, rows, long=True)
    if study.station.step == "daily":
        page.note(
            "Neighbouring days are not independent, so these intervals are somewhat too narrow."
        )
    if comparison.skipped:
        reasons: dict[str, list[str]] = {}
        for skipped in comparison.skipped:
            reasons.setdefault(skipped.reason, []).append(skipped.model)
        aside = [[listed(names, 40), why[:1].upper() + why[1:]] for why, names in reasons.items()]
        page.table("Models set aside", [Column("Models", span=4), Column("Reason", span=5)], aside)
    return page


def statistics(sheets: Sheets, study: Study) -> Page:
    page = sheets.new("Statistics", "Error statistics", [28, 9, *[13] * 3, *[9] * 5, 15, 15])
    comparison = study.comparison
    if isinstance(comparison, Missing):
        return unavailable(page, comparison)

    def add(
        caption: str, entries: Sequence[Calibration], scores: Sequence[Statistics | None]
    ) -> None:
        known = [(entry, score) for entry, score in zip(entries, scores, strict=True) if score]
        if not known:
            return
        names = ["r2_fit", *SCORES]
        rows = []
        for entry, score in known:
            verdicts = verdict(score.t_acceptable), verdict(score.mpe_acceptable)
            rows.append([entry.model, *(score[name] for name in names), *verdicts])
        columns = [Column("Model"), *(Column(heading_of(name), 4) for name in names)]
        columns += [Column("t verdict"), Column("MPE verdict")]
        bold = _best_row(comparison, [entry for entry, _ in known])
        page.table(f"{caption} (n = {known[0][1].n:,})", columns, rows, bold)
        conventions = comparison.best.conventions
        page.note(
            f"R² is on K, for these rows. MPE is {conventions.mpe_sign.replace('-', ' − ')}, "
            f"acceptable within ±{ACCEPTABLE_MPE} %. t is acceptable below "
            f"{known[0][1].t_critical:.3f} ({conventions.t_test})."
        )

    models, published = comparison.models, comparison.published
    add("Calibrated models on the fitted rows", models, [m.statistics for m in models])
    if comparison.best.pooling:
        page.note(
            "The pooled model leans on other stations, so on a short record it can fail the t test "
            "of bias. A local fit has almost no bias on its own days, whatever it does on others."
        )
    unseen = f"Calibrated models on unseen rows, leaving out one {comparison.fold} at a time"
    add(unseen, models, [m.cross_validation for m in models])
    add("Calibrated models in the validation years", models, [m.holdout for m in models])
    as_printed = "Published coefficients, uncalibrated, on the fitted rows"
    add(as_printed, published, [m.statistics for m in published])
    add("Published coefficients in the validation years", published, [m.holdout for m in published])
    return page


def ranks(sheets: Sheets, study: Study) -> Page:
    page = sheets.new("Ranks", "Ranking of the models", [28, *[9] * 8, 13, 21])
    comparison = study.comparison
    if isinstance(comparison, Missing):
        return unavailable(page, comparison)
    page.gap()
    page.text(comparison.explanation)
    ordered = sorted((e for e in comparison if e.ranks), key=lambda entry: entry.rank_sum or 0)
    rows = (
        "validation years (by R², on the fitted rows)" if comparison.validation else "fitted rows"
    )
    columns = [Column("Model"), *(Column(LABELS[name].split()[0], 0) for name in RANKED)]
    columns += [Column("Rank sum", 0), Column("Coefficients", 0)]
    columns.append(Column(f"RMSE on unseen rows ({MJ})", 4))
    table = []
    for entry in ordered:
        size, error = len(entry.coefficients), unseen_rmse(entry)
        table.append([entry.model, *entry.ranks.values(), entry.rank_sum, size, error])
    key = "the lowest sum is best, and the recommended model is in bold"
    page.table(f"Dense ranks on the {rows}; {key}", columns, table, _best_row(comparison, ordered))
    return page
