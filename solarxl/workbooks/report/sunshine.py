"""The sheet of sunshine regressed on the weather, and of radiation from that."""

import numpy as np

from solarxl.analysis.study import Missing, Study
from solarxl.analysis.sunshine import SunshineRegression
from solarxl.report.figures import RADIATION_AXIS, SUNSHINE_AXIS, Axis
from solarxl.science import scores
from solarxl.science.calendar import MONTH_LABELS
from solarxl.science.published import DEFAULTS
from solarxl.science.variables import MJ, VARIABLES
from solarxl.workbooks.report.model_tables import inference_columns
from solarxl.workbooks.report.sheets import ReportPage, Sheets
from solarxl.workbooks.sheets.page import Column, Page


def sunshine(sheets: Sheets, study: Study) -> Page:
    page = sheets.new("Sunshine", "Sunshine from the weather", [12, *[8.8] * 12])
    result = study.sunshine
    if isinstance(result, Missing):
        return page.unavailable(result)
    measured, best = result.measured, result.best
    conventions = study.calibration.conventions if study.calibration else scores.Conventions()
    rows = []
    for fit in result.fits:
        rivals = [other.r for other in result.fits if len(other.predictors) == len(fit.predictors)]
        place = "best" if fit.r == max(rivals) else "worst" if fit.r == min(rivals) else ""
        errors = scores.score(measured, fit.fitted, conventions)
        of_fit = [fit.r, fit.r2, fit.adjusted_r2, fit.standard_error]
        figures = [*of_fit, errors.rmse, errors.mpe, fit.leave_one_out_rmse]
        rows.append([", ".join(fit.predictors), f"S = {fit.equation}", *figures, place])
    numbers = ["R", "R²", "Adjusted R²", "Standard error (h)", "RMSE (h)", "MPE (%)"]
    numbers.append("Leave-one-out RMSE (h)")
    columns = [Column("Predictors"), Column("Equation", span=4), *(Column(n, 3) for n in numbers)]
    columns.append(Column("R for its size"))
    used = {symbol for fit in result.fits for symbol in fit.predictors}
    symbols = "; ".join(
        f"{v.symbol}: {v.label.lower()} ({v.unit})" for v in VARIABLES.values() if v.symbol in used
    )
    notes = [
        f"{symbols}. Each is fitted to {best.n} long-term monthly means, as in a study of Warri, "
        "Nigeria (Warri study 1997-2007), and every MBE is 0. The equation in bold best predicts a "
        "month left out of it.",
        *(f"{', '.join(names)}: {reason}" for names, reason in result.skipped.items()),
    ]
    caption = f"Sunshine S (h) regressed on every subset of the weather {sheets.at_site}"
    page.table(caption, columns, rows, result.fits.index(best), note=" ".join(notes))
    terms = [[coefficient.name, *coefficient.row()] for coefficient in best.coefficients]
    caption = f"Coefficients of the best equation for sunshine {sheets.at_site}"
    page.table(caption, [Column("Term"), *inference_columns((2,) * 6)], terms)
    _chain(page, sheets, study, result)
    return page


def _chain(page: ReportPage, sheets: Sheets, study: Study, result: SunshineRegression) -> None:
    own = study.line if study.has_year_round_fit else None
    a, b = own.values if own else DEFAULTS["angstrom"].values
    measured, estimated, radiation = by_month = np.full((3, 12), np.nan)
    months = result.sample.station.months[result.sample.rows] - 1
    by_month[:, months] = result.measured, result.best.fitted, result.radiation(a, b)
    headings = ("Measured S (h)", "Estimated S (h)", f"H ({MJ})")
    source = "this station's own" if own else "FAO-56's, uncalibrated"
    page.table(
        f"Sunshine by the best equation, and radiation from it, {sheets.at_site}",
        [Column("Month"), *(Column(heading, 2, 2) for heading in headings)],
        list(zip(MONTH_LABELS, *by_month, strict=True)),
        note=f"H = H0 (a + b S/S0), with a = {a:.4f} and b = {b:.4f} ({source}).",
    )
    hours, chained = {"Measured": measured, "Estimated": estimated}, {"Estimated": radiation}
    page.figures(
        [
            sheets.by_month("Measured and estimated sunshine", Axis(SUNSHINE_AXIS, 0), hours),
            sheets.by_month("Radiation from estimated sunshine", Axis(RADIATION_AXIS, 0), chained),
        ]
    )
