"""The recommended model's own sheet: its equation, the reasons for it, and a formula to paste."""

from solarxl.analysis.comparison import Comparison
from solarxl.analysis.study import Missing, Study
from solarxl.science.calendar import STEPS
from solarxl.science.published import DEFAULTS
from solarxl.science.variables import MJ
from solarxl.workbooks.report import wording
from solarxl.workbooks.report.data import DataSheet
from solarxl.workbooks.report.sheets import Sheets
from solarxl.workbooks.row_cells import models_used
from solarxl.workbooks.sheets import styles
from solarxl.workbooks.sheets.page import Page


def equation(sheets: Sheets, study: Study, record: DataSheet) -> Page:
    page = sheets.new("Model", "The recommended model", [20, 22, 8, 60])
    if isinstance(study.estimates, Missing):
        return page.unavailable(study.estimates)
    used, comparison = study.estimates.used, study.comparison
    calibration = used[0][0]
    page.gap()
    page.text(f"H = K × H0, with {calibration.equation}", styles.ANSWER)
    page.gap()
    about = {
        "Symbols": f"{wording.symbols([calibration])}. Radiation is in {MJ}.",
        "Model": f"{wording.origin(study, calibration)} Use it for {STEPS[calibration.step]} only.",
        "Accuracy": f"{wording.accuracy(study, calibration)} The sheet {record.page.name} has a "
        "90 % interval for each row.",
    }
    if isinstance(comparison, Comparison) and calibration is comparison.best:
        about["Why this model"] = comparison.explanation.replace(f" {calibration.basis}", "")
    if not calibration.calibrated:
        about["With a radiometer"] = wording.gains(calibration)
    if calibration.pooling and "sunshine" in calibration.form.needs and study.line is None:
        a, b = DEFAULTS["angstrom"].values
        about["Ångström's a and b"] = (
            f"This report does not use them. Where another program asks for them, FAO-56 advises "
            f"a = {a:.2f} and b = {b:.2f} in H/H0 = a + b S/S0."
        )
    page.pairs(about.items())

    cell, formula = record.formula(calibration)
    page.heading("As a formula")
    page.text(f"Paste this into {cell} of the sheet {record.page.name}, and fill down:")
    page.text(formula, styles.FORMULA)

    others = [entry for entry, _ in used[1:]]
    note = (
        f"A row that lacks an input gets the best model that it allows. {wording.symbols(others)}."
    )
    caption = f"The models behind the estimates {sheets.at_site}"
    page.table(caption, *models_used(study.estimates), long=True, note=note if others else "")
    return page
