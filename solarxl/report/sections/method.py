"""How every number in the report was calculated."""

from collections.abc import Iterator

from solarxl.analysis.comparison import DAYS_PER_COEFFICIENT
from solarxl.analysis.pooled import pool
from solarxl.analysis.study import Study
from solarxl.report import satellite_wording
from solarxl.report.methods_paragraph import paragraph
from solarxl.report.parts import Definitions, Paragraph, Part, Subheading
from solarxl.science.calendar import MEAN_DAYS
from solarxl.science.scores import LABELS, SCORES, Conventions
from solarxl.science.screen import DEAD_SENSOR_CLEARNESS, SUNSHINE_ALLOWANCE
from solarxl.science.sun import METHODS, POLAR_LATITUDE
from solarxl.science.variables import MEASURED, MJ, value_noun

SUNSET, DAY_LENGTH = "ωs = acos(−tan φ tan δ)", "S0 = 2 ωs / 15°"
H0 = "H0 = (86400/π) Gsc E0 (cos φ cos δ sin ωs + ωs sin φ sin δ) × 10⁻⁶"
MEAN_DAY = (
    f"A month is represented by its mean day ({', '.join(map(str, MEAN_DAYS))}; Klein 1977). "
    f"Beyond {POLAR_LATITUDE}° of latitude, the mean over all its days is used."
)
SCREEN = (
    "Values were left out if they were impossible. For radiation, these are values above H0, the "
    f"radiation above the atmosphere, or below {100 * DEAD_SENSOR_CLEARNESS:g} % of it. For "
    f"sunshine, they are negative values, and those more than {SUNSHINE_ALLOWANCE} h longer than "
    "the day. Other weather was also left out if it only filled a gap, as when Tmax equals Tmin."
)
PERIODS = (
    "Three further tests were made where the record's length and variables allowed. Lasting "
    "changes in the level of the radiation were sought with the standard normal homogeneity test "
    "(Alexandersson 1986), on monthly values and allowing for the seasons. Dates that are wrong by "
    "one day were sought by correlation with the neighbouring day. Radiation that follows the "
    "sunshine too closely was taken to be calculated from it."
)
RECOMMENDATION = (
    "Of the models fitted only to a station's own data, those whose cross-validated mean square "
    "error is within one standard error of the lowest count as equally good. The one with the "
    "fewest coefficients is preferred, and Ångström-Prescott wins a tie."
)
ENOUGH_DAYS = (
    f"On daily data, a model with more than two coefficients needs {DAYS_PER_COEFFICIENT} days for "
    "each."
)
FITTING = {
    "Least squares": "A fit on clearness minimises the squared errors in K (in ln K for the Power "
    "and Exponential power models). A fit on radiation minimises the squared errors in H. All "
    "models are scored on the same rows, with unrounded coefficients.",
    "Cross-validation": "Each year is left out of the fit in turn, and then estimated. A short "
    "year is joined to its neighbour. With fewer than three years, ten blocks of days are used "
    "instead, or single months.",
    "Recommendation": f"{RECOMMENDATION} {ENOUGH_DAYS}",
    "Rank sum": "The highest value ranks first for R², NSE and IA. The value nearest to zero ranks "
    "first for MBE, RMSE, MPE and t (Akpootu et al. 2022). Equal values share a rank, and no rank "
    "is skipped.",
    "GPI": "For the global performance indicator (Karale et al. 2026), R², the size of MBE, RMSE "
    "and MAPE are each scaled from 0 to 1 over the fitted models. GPI = Σ α (median of the scaled "
    "values − the model's scaled value), where α is −1 for R² and +1 for the errors. The highest "
    "value is best.",
    "90 % intervals": "These are the 5 % and 95 % quantiles of the cross-validated errors in K at "
    "that time of year. For a short record, a t interval is used.",
}
POOLED = (
    "This is a Bayesian linear regression on H. Its prior is the mean and covariance of the "
    "coefficients at other stations, with a level that rises with elevation. Without sunshine, its "
    "level comes from Hargreaves and Samani (1982). The weather terms are centred on this "
    "station's own record. It is recommended unless a model fitted only at this station is better "
    "in cross-validation, by a one-sided t test at 97.5 %. Its standard errors and 90 % intervals "
    "come from the posterior, or from the cross-validated errors if the record is long."
)
_BAND_OF_YEARS = (
    "For each month, the band is a 90 % t interval for one more year, based on that month's means "
    "in the record. Where values are estimated, the model's 90 % interval is added as a root sum "
    "of squares."
)
_BAND_OF_MODEL = (
    "The record has too few years to show how a month varies, so the band is the model's 90 % "
    "interval."
)
_FOR_A_MONTH = (
    " The interval for a monthly mean is one third narrower than for a single day, as was found at "
    "other stations."
)
NAMES = {
    "r2_fit": "Coefficient of determination",
    "mbe": "Mean bias error",
    "mae": "Mean absolute error",
    "rmse": "Root mean square error",
    "mpe": "Mean percentage error",
    "mape": "Mean absolute percentage error",
    "rrmse": "Relative root mean square error",
    "t": "The t statistic of the bias",
    "nse": "Efficiency (Nash and Sutcliffe 1970)",
    "ia": "Index of agreement (Willmott 1981)",
    "r": "Pearson's coefficient",
}


def method(study: Study) -> Iterator[Part]:
    yield Subheading("A methods paragraph that you can adapt")
    yield Paragraph(paragraph(study))
    yield Subheading("Solar geometry")
    yield Definitions(_geometry(study))
    yield Subheading("Checking, fitting and choosing")
    yield Definitions(_steps(study))
    if study.comparison:
        kind = study.station.radiation_kind
        recorded = kind if kind == MEASURED else f"the {value_noun(kind)}"
        yield Subheading(f"Statistics, where E is estimated and M is {recorded}")
        yield Definitions(_statistics(study.comparison.best.conventions))


def _geometry(study: Study) -> dict[str, str]:
    orbit = METHODS[study.station.method]
    declination, eccentricity, *angles = orbit.equations
    return {
        "Declination": f"{', with '.join([declination, *angles])}, on day n of the year "
        f"({orbit.source})",
        "Eccentricity factor": eccentricity,
        "Sunset hour angle": f"{SUNSET}, at latitude φ",
        "Day length": f"{DAY_LENGTH} hours",
        "Extraterrestrial radiation": f"{H0} {MJ}, with ωs in rad and Gsc = "
        f"{orbit.solar_constant:.5g} W m⁻²",
        "Months": MEAN_DAY,
    }


def _steps(study: Study) -> dict[str, str]:
    """Only those that were taken for this station."""
    station, steps = study.station, {"Impossible values": SCREEN}
    if station.dated and "radiation" in station.screened:
        steps["Checks of periods"] = PERIODS
    if study.comparison:
        steps |= FITTING
    if study.calibration and station.step == "daily":
        steps["Pooled model"] = POOLED
    if study.rows and any(entry.is_a_blend for entry, _ in study.rows.used):
        steps["Satellite blend model"] = satellite_wording.BLEND
    if study.band:
        band = _BAND_OF_YEARS if study.band.spans_years else _BAND_OF_MODEL
        band += " So is the error of adjusting the satellite's months." * bool(
            study.extension and study.band.spans_years
        )
        steps["The band in the summary"] = band + _FOR_A_MONTH * (station.step == "daily")
    return steps | {"Other stations": pool.load().credit}


def statistic_equations(conventions: Conventions) -> dict[str, str]:
    """The right-hand side for each statistic. That of r is in words."""
    equations = {name: entry.equation for name, entry in SCORES.items()}
    if conventions.mpe_sign != Conventions.mpe_sign:
        equations["mpe"] = equations["mpe"].replace("E − M", "M − E")
    return {"r2_fit": "1 − Σ(K̂ − K)² / Σ(K − K̄)²"} | equations


def _statistics(conventions: Conventions) -> dict[str, str]:
    equations = statistic_equations(conventions)
    equations["t"] += f"; the test is {conventions.t_test}, at n − 1 degrees of freedom"
    equations["r2_fit"] += ", on the rows scored"
    return {LABELS[name]: f"{NAMES[name]}: {text}" for name, text in equations.items()}
