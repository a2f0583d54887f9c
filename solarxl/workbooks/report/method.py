"""The sheet that says how every number was made."""

from solarxl import __version__
from solarxl.analysis import pool
from solarxl.analysis.comparison import DAYS_PER_COEFFICIENT, Comparison
from solarxl.analysis.study import Study
from solarxl.science.calendar import MEAN_DAYS
from solarxl.science.published import PUBLISHED
from solarxl.science.scores import SCORES, Conventions
from solarxl.science.screen import DEAD_SENSOR_CLEARNESS, SUNSHINE_ALLOWANCE
from solarxl.science.sun import METHODS, POLAR_LATITUDE
from solarxl.workbooks.page import Column, Page
from solarxl.workbooks.papers import STUDIES
from solarxl.workbooks.report.sheets import Sheets

_H0 = "H0 = (86400/π) Gsc E0 (cos φ cos δ sin ωs + ωs sin φ sin δ) × 10⁻⁶ MJ m⁻² day⁻¹, ωs in rad"
_FITTING = {
    "Screen": f"A value is left out when K = H/H0 is above 1, or below {DEAD_SENSOR_CLEARNESS} "
    f"with the sun up; when sunshine is negative or over {SUNSHINE_ALLOWANCE} h longer than the "
    "day; and when weather is impossible or a filler, as a Tmax that equals Tmin is.",
    "Least squares": "On clearness means on K (on ln K for power and exp_power); on radiation "
    "means on H. All models are scored on the same rows, with unrounded coefficients.",
    "Cross-validation": "Each year is left out in turn, a short one together with its neighbour. "
    "With under three such years, each of ten blocks of days is, or each month.",
    "Recommendation": "The local model with the fewest coefficients whose cross-validated mean "
    "square error is within one standard error of the lowest; angstrom wins a tie. On daily data, "
    f"one with more than two coefficients needs {DAYS_PER_COEFFICIENT} days for each.",
    "Rank sum": "Dense ranks, highest first for R², NSE and IA and smallest magnitude first for "
    "MBE, RMSE, MPE and t (Akpootu et al. 2022). Equal models tie.",
    "90 % intervals": "From the cross-validated errors in K: their 5 % and 95 % quantiles at that "
    "time of year, or a t interval for a short record.",
}
_FOR_DAYS = {
    "Pooled model": "A Bayesian linear regression on H. Its prior is the mean and covariance of "
    "other stations' coefficients, with a level that rises with elevation; without sunshine, its "
    "level is Hargreaves's. Weather terms are centred on this station's own record. It is "
    "recommended unless a purely local model is better on unseen rows by a one-sided t test at "
    "97.5 %. Its standard errors and 90 % intervals come from the posterior; on a long record the "
    "intervals are those above.",
}
_PERIODS = (
    "Steps in measured over estimated radiation are found by the standard normal homogeneity test "
    "(Alexandersson 1986) on monthly values, with the seasons fitted beside them. A variable a day "
    "out is found by its correlation with the neighbouring day's, and computed radiation by too "
    "small a scatter about a curve in s."
)
_REFERENCES = (
    "Alexandersson (1986). A homogeneity test applied to precipitation data. Journal of "
    "Climatology 6, 661-675.",
    "Allen, Pereira, Raes and Smith (1998). Crop evapotranspiration. FAO Irrigation and Drainage "
    "Paper 56.",
    "Duffie and Beckman (2013). Solar Engineering of Thermal Processes. For the mean days, the "
    "diffuse share and tilted planes.",
)


def method(sheets: Sheets, study: Study) -> Page:
    page = sheets.new("Method", "Method", [28, 74, 34])
    orbit = METHODS[study.station.method]
    conventions = study.calibration.conventions if study.calibration else Conventions()
    page.heading(f"Solar geometry: {study.station.method} ({orbit.source})")
    page.pairs(
        {
            "Declination": f"{orbit.equations[0]}, on day n of the year",
            "Eccentricity factor": orbit.equations[1],
            "Sunset hour angle": "ωs = acos(−tan φ tan δ), at latitude φ",
            "Day length": "S0 = 2 ωs / 15° hours",
            "Extraterrestrial radiation": f"{_H0}, with Gsc = {orbit.solar_constant:.5g} W m⁻²",
            "Months": f"A month is its mean day ({', '.join(map(str, MEAN_DAYS))}; Klein 1977), or "
            f"beyond {POLAR_LATITUDE}° the mean over all its days.",
        }.items()
    )
    page.heading("Fitting and choosing")
    page.pairs(_FITTING.items())
    if study.station.step == "daily":
        page.pairs(_FOR_DAYS.items())
    page.pairs([("Other stations", pool.load().credit), ("Faults of periods", _PERIODS)])
    page.heading("Statistics, with E estimated and M measured")
    equations = {entry.label: entry.equation for entry in SCORES.values()}
    if conventions.mpe_sign != Conventions.mpe_sign:
        equations[SCORES["mpe"].label] = SCORES["mpe"].equation.replace("E − M", "M − E")
    equations["t"] += f"; the verdict is {conventions.t_test}, at n − 1 degrees of freedom"
    page.pairs({"R²": "1 − Σ(K̂ − K)² / Σ(K − K̄)², on the rows scored", **equations}.items())
    used = [study.calibration] if study.calibration else []
    if isinstance(study.comparison, Comparison):
        used = [*study.comparison, *study.comparison.published]
    if used:
        page.heading("Models")
        fitted = [c for c in used if c.model not in PUBLISHED]
        rows = [[c.model, c.form.equation(), c.form.source] for c in fitted]
        published = [c for c in used if c.model in PUBLISHED]
        rows += [[c.model, c.equation, PUBLISHED[c.model].source] for c in published]
        page.table("", [Column("Name"), Column("Equation"), Column("Source")], rows, long=True)
        page.heading("Symbols")
        page.pairs(
            {q.symbol: q.meaning for c in used for t in c.form.terms for q in t.quantities}.items()
        )
    page.heading("References")
    for reference in (*(entry.citation for entry in STUDIES.values()), *_REFERENCES):
        page.text(reference)
    page.text(f"Computed with solarxl {__version__}.")
    return page
