"""The sheet that says how every number was made, and what to cite."""

from collections.abc import Iterable

from solarxl import __version__
from solarxl.analysis.comparison import DAYS_PER_COEFFICIENT, Comparison
from solarxl.analysis.pooled import pool
from solarxl.analysis.study import Study
from solarxl.report.references import credit, references
from solarxl.science.calendar import MEAN_DAYS
from solarxl.science.published import find_model
from solarxl.science.scores import SCORES, Conventions
from solarxl.science.screen import DEAD_SENSOR_CLEARNESS, SUNSHINE_ALLOWANCE
from solarxl.science.sun import METHODS, POLAR_LATITUDE
from solarxl.workbooks.report.paragraph import paragraph
from solarxl.workbooks.report.sheets import Sheets
from solarxl.workbooks.sheets import styles
from solarxl.workbooks.sheets.page import Page

_H0 = "H0 = (86400/π) Gsc E0 (cos φ cos δ sin ωs + ωs sin φ sin δ) × 10⁻⁶ MJ m⁻² day⁻¹, ωs in rad"
_SCREEN = (
    f"A value is left out when K = H/H0 is above 1, or below {DEAD_SENSOR_CLEARNESS} with the sun "
    f"up; when sunshine is negative or over {SUNSHINE_ALLOWANCE} h longer than the day; and when "
    "weather is impossible or a filler, as a Tmax that equals Tmin is."
)
_PERIODS = (
    "Steps in measured over estimated radiation are found by the standard normal homogeneity test "
    "(Alexandersson 1986) on monthly values, with the seasons fitted beside them. A variable a day "
    "out is found by its correlation with the neighbouring day's, and computed radiation by too "
    "small a scatter about a curve in s."
)
_FITTING = {
    "Least squares": "On clearness means on K (on ln K for the Power and Exponential power "
    "models); on radiation means on H. All models are scored on the same rows, with unrounded "
    "coefficients.",
    "Cross-validation": "Each year is left out in turn, a short one together with its neighbour. "
    "With under three such years, each of ten blocks of days is, or each month.",
    "Recommendation": "The local model with the fewest coefficients whose cross-validated mean "
    "square error is within one standard error of the lowest; Ångström-Prescott wins a tie. On "
    f"daily data, one with more than two coefficients needs {DAYS_PER_COEFFICIENT} days for each.",
    "Rank sum": "Dense ranks, highest first for R², NSE and IA and smallest magnitude first for "
    "MBE, RMSE, MPE and t (Akpootu et al. 2022). Equal models tie.",
    "90 % intervals": "From the cross-validated errors in K: their 5 % and 95 % quantiles at that "
    "time of year, or a t interval for a short record.",
}
_POOLED = (
    "A Bayesian linear regression on H. Its prior is the mean and covariance of other stations' "
    "coefficients, with a level that rises with elevation; without sunshine, its level is that of "
    "Hargreaves and Samani (1982). Weather terms are centred on this station's own record. It is "
    "recommended unless a purely local model is better in cross-validation by a one-sided t test "
    "at 97.5 %. Its standard errors and 90 % intervals come from the posterior, or on a long "
    "record from the cross-validated errors."
)
_BAND_OF_YEARS = (
    "For each month, a 90 % t interval for one more year, from that month's means in the record. "
    "Where values are estimated, the model's 90 % interval is added as a root sum of squares."
)
_BAND_OF_MODEL = (
    "The record has too few years to show how a month varies, so the band is the model's 90 % "
    "interval."
)
_FOR_A_MONTH = (
    " For a month's mean, a day's interval is narrowed by a third, as the errors at other stations "
    "are."
)
_SMALL = styles.TEXT.but(size=9)
_NAMES = {
    "mbe": "Mean bias error",
    "mae": "Mean absolute error",
    "rmse": "Root mean square error",
    "mpe": "Mean percentage error",
    "t": "The t statistic of the bias",
    "nse": "Efficiency (Nash and Sutcliffe 1970)",
    "ia": "Index of agreement (Willmott 1981)",
    "r": "Pearson's coefficient",
}


def method(sheets: Sheets, study: Study) -> Page:
    """The references follow once the other sheets are made: see `add_references`."""
    page = sheets.new("Method", "Method and references", [24, 88])
    page.heading("A methods paragraph to adapt")
    page.text(paragraph(study), styles.TEXT.but(vertical="top"))
    page.heading("Solar geometry")
    page.pairs(_geometry(study).items())
    page.heading("Checking, fitting and choosing")
    page.pairs(_steps(study).items())
    if isinstance(study.comparison, Comparison):
        page.heading("Statistics, with E estimated and M measured")
        page.pairs(_statistics(study.comparison.best.conventions).items())
    return page


def _geometry(study: Study) -> dict[str, str]:
    orbit = METHODS[study.station.method]
    return {
        "Declination": f"{orbit.equations[0]}, on day n of the year ({orbit.source})",
        "Eccentricity factor": orbit.equations[1],
        "Sunset hour angle": "ωs = acos(−tan φ tan δ), at latitude φ",
        "Day length": "S0 = 2 ωs / 15° hours",
        "Extraterrestrial radiation": f"{_H0}, with Gsc = {orbit.solar_constant:.5g} W m⁻²",
        "Months": f"A month is its mean day ({', '.join(map(str, MEAN_DAYS))}; Klein 1977), or "
        f"beyond {POLAR_LATITUDE}° the mean over all its days.",
    }


def _steps(study: Study) -> dict[str, str]:
    """Only those that were taken for this station."""
    station, steps = study.station, {"Screen": _SCREEN}
    if station.dated and "radiation" in station.screened:
        steps["Faults of periods"] = _PERIODS
    if isinstance(study.comparison, Comparison):
        steps |= _FITTING
    if study.calibration and station.step == "daily":
        steps["Pooled model"] = _POOLED
    if study.band:
        band = _BAND_OF_YEARS if study.band.spans_years else _BAND_OF_MODEL
        steps["The Summary's band"] = band + _FOR_A_MONTH * (station.step == "daily")
    return steps | {"Other stations": pool.load().credit}


def _statistics(conventions: Conventions) -> dict[str, str]:
    equations = {name: entry.equation for name, entry in SCORES.items()}
    if conventions.mpe_sign != Conventions.mpe_sign:
        equations["mpe"] = equations["mpe"].replace("E − M", "M − E")
    equations["t"] += f"; the test is {conventions.t_test}, at n − 1 degrees of freedom"
    described = {SCORES[name].label: f"{_NAMES[name]}: {text}" for name, text in equations.items()}
    return {
        "R²": "Coefficient of determination: 1 − Σ(K̂ − K)² / Σ(K − K̄)², on the rows scored"
    } | described


def add_references(page: Page, study: Study, pages: Iterable[Page]) -> None:
    """Whatever the report's sheets cite, and the sources of the models behind its estimates."""
    cells = (cell for each in pages for row in each.cells.values() for cell in row.values())
    texts = [value for value, _ in cells if isinstance(value, str)]
    if study.calibration:
        texts.append(credit(find_model(study.calibration.model).source))
    page.heading("References")
    page.heading(
        "A work without a DOI may have one. A study whose authors are unknown is cited by its "
        "place and period.",
        styles.NOTE,
    )
    for reference in references(texts):
        page.text(reference, _SMALL)
    page.text(
        f"The solarxl maintainers. solarxl, version {__version__}. Computer software.", _SMALL
    )
