"""Sunshine regressed on the weather, and radiation from that sunshine."""

from collections.abc import Iterator

import numpy as np

from solarxl.analysis.study import Missing, Study
from solarxl.analysis.sunshine import SunshineRegression
from solarxl.errors import listed
from solarxl.report.figures import RADIATION_AXIS, SUNSHINE_AXIS, Axis, monthly_lines
from solarxl.report.parts import Part, ResultTable
from solarxl.report.sections.compared_models import INFERENCE
from solarxl.report.sections.monthly import by_months
from solarxl.report.wording import at_site
from solarxl.report.works import WARRI
from solarxl.science import scores
from solarxl.science.calendar import MONTH_LABELS
from solarxl.science.published import DEFAULTS
from solarxl.science.variables import MJ, VARIABLES


def sunshine(study: Study) -> Iterator[Part]:
    result, site = study.sunshine, at_site(study.station)
    if isinstance(result, Missing):
        yield result
        return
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
    columns = {"Predictors": None, "Equation": None, **dict.fromkeys(numbers, 3)}
    columns["R for its size"] = None
    used = {symbol for fit in result.fits for symbol in fit.predictors}
    named = (variable for variable in VARIABLES.values() if variable.symbol in used)
    symbols = "; ".join(f"{v.symbol}: {v.label.lower()} ({v.unit})" for v in named)
    symbols += ". Here P is the total for the month" * ("P" in used)
    notes = [
        f"{symbols}. Each equation is fitted to {best.n} long-term monthly means, as in an earlier "
        f"study ({WARRI}). Every MBE is 0. The last column compares R among "
        "equations with the same number of predictors. The equation in bold is the best at "
        "estimating a month that is left out of the fit.",
        *(f"{', '.join(names)}: {reason}" for names, reason in result.skipped.items()),
    ]
    caption = f"Sunshine S (h) regressed on every subset of the weather {site}"
    bold = result.fits.index(best)
    yield ResultTable("sunshine_equations", caption, columns, rows, bold, " ".join(notes))
    terms = [[coefficient.name, *coefficient.row()] for coefficient in best.coefficients]
    caption = f"Coefficients of the best equation for sunshine {site}"
    yield ResultTable("sunshine_coefficients", caption, {"Term": None, **INFERENCE}, terms)
    yield from _radiation(study, result, site)


def _radiation(study: Study, result: SunshineRegression, site: str) -> Iterator[Part]:
    own = study.line if study.has_year_round_fit else None
    a, b = own.values if own else DEFAULTS["angstrom"].values
    measured, estimated, radiation = by_month = np.full((3, 12), np.nan)
    months = result.sample.station.months[result.sample.rows] - 1
    by_month[:, months] = result.measured, result.best.fitted, result.radiation(a, b)
    headings = ("Measured S (h)", "Estimated S (h)", f"H ({MJ})")
    source = "fitted at this station" if own else "from FAO-56, uncalibrated"
    caption = f"Sunshine by the best equation, and radiation from it, {site}"
    columns = {(heading, 2): values for heading, values in zip(headings, by_month, strict=True)}
    note = f"H = H0 (a + b S/S0), with a = {a:.4f} and b = {b:.4f} ({source})."
    is_impossible = (estimated < 0) | (estimated > study.year.daylength)
    if months_outside := [m for m, x in zip(MONTH_LABELS, is_impossible, strict=True) if x]:
        note += (
            f" In {listed(months_outside, 12)} the estimated sunshine is impossible, because it is "
            "negative or longer than the day. H is then from the nearest possible value."
        )
    yield by_months("estimated_sunshine", caption, columns, note)
    hours, chained = {"Measured": measured, "Estimated": estimated}, {"Estimated": radiation}
    title, axis = "Measured and estimated sunshine", Axis(SUNSHINE_AXIS, 0)
    yield monthly_lines("estimated_sunshine", title, axis, hours, site)
    title, axis = "Radiation from estimated sunshine", Axis(RADIATION_AXIS, 0)
    yield monthly_lines("radiation_from_sunshine", title, axis, chained, site)
