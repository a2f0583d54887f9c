"""The methods of one station's study, as a paragraph for a paper."""

from collections.abc import Iterator

from solarxl.analysis.calibration import Calibration
from solarxl.analysis.provenance import Provenance
from solarxl.analysis.resource.exceedance import YEARS_FOR_P90, Exceedance
from solarxl.analysis.study import Study
from solarxl.errors import counted, listed
from solarxl.report import satellite_wording
from solarxl.report.references import credit
from solarxl.report.wording import INCOMPLETE, percent, period_of, position, rows_of_other_models
from solarxl.report.works import SOFTWARE
from solarxl.science.calendar import STEPS
from solarxl.science.sun import METHODS
from solarxl.science.variables import MJ, label_of

COMPUTED_WITH = f"The computations were made with {SOFTWARE}."
TILTED_PLANES = (
    "The diffuse share follows Erbs et al. (1982), and radiation on tilted planes follows Liu and "
    "Jordan (1963) and Klein (1977), as given by Duffie and Beckman (2013)."
)
_FAULTS = {
    "level_shift": "a lasting shift in the level of radiation",
    "far_from_reference": "radiation whose level is far from the satellite's",
    "date_offset": "dates that appear to be wrong by one day",
    "radiation_from_sunshine": "radiation that appears to be calculated from sunshine",
}
_AMENDED = ("excluded", "shifted")
_LABELS = {"radiation": "global radiation", "sunshine": "sunshine duration"}


def paragraph(study: Study) -> str:
    record = Provenance.of(study)
    sentences = [the_data(study.station.name, record), *satellite_wording.sources(record)]
    sentences += [*conversions(record), *screening(record)]
    parts = (_geometry, _angstrom, _comparison, _model, estimates, resource)
    sentences += [sentence for part in parts for sentence in part(study)]
    sentences += [TILTED_PLANES] * isinstance(study.exceedance, Exceedance)
    return " ".join([*sentences, COMPUTED_WITH])


def the_data(name: str, record: Provenance) -> str:
    labels, period = list(map(_label, record.variables)), f", from {record.period}"
    return (
        f"The data were {record.rows:,} {STEPS[record.step]} of {listed(labels, 12)} at "
        f"{name} ({position(record)}){period * bool(record.period)}."
    )


def conversions(record: Provenance) -> Iterator[str]:
    if record.is_from_a_logger:
        yield "The daily values were computed from readings at shorter intervals."
    for conversion, names in record.conversions.items():
        labels = listed(list(map(_label, names)))
        yield f"The {labels} {'were' if names[1:] else 'was'} converted {conversion}."
    if record.averaged_to:
        yield f"The data were averaged to {STEPS[record.averaged_to]}."


def _label(name: str) -> str:
    return _LABELS.get(name, label_of(name))


def screening(record: Provenance) -> Iterator[str]:
    codes = {finding.code for finding in record.findings}
    if record.rejected:
        yield f"Screening removed {counted(record.rejected, 'physically impossible value')}."
    for finding in record.findings:
        if finding.code in _AMENDED:
            yield finding.short
    if record.step == "daily":
        yield f"A monthly mean was not taken if {INCOMPLETE} were missing (WMO 2017)."
    if record.has_folded_months:
        yield "Where a month was mostly incomplete, its long-term mean was taken over all its days."
    if faults := [words for code, words in _FAULTS.items() if code in codes]:
        checks = "After that, checks still" if codes & {*_AMENDED} else "Checks of the record"
        yield f"{checks} found {listed(faults)}. The data were not adjusted for this."


def _geometry(study: Study) -> Iterator[str]:
    station = study.station
    months = "" if station.step == "daily" else ", on the mean day of each month (Klein 1977)"
    yield (
        "Extraterrestrial radiation H0 and day length S0 were computed from the latitude "
        f"({METHODS[station.method].source}){months}."
    )


def _angstrom(study: Study) -> Iterator[str]:
    if line := study.line:
        (a, b), scale = line.values, "H" if line.fit_on == "radiation" else "H/H0"
        yield (
            "The Ångström-Prescott equation, H/H0 = a + b S/S0 (Ångström 1924, Prescott 1940), "
            "with H the global radiation and S the sunshine duration, was fitted by least squares "
            f"on {scale}, and gave a = {a:.3f} and b = {b:.3f} (n = {line.n:,}, R² = "
            f"{line.statistics.r2_fit:.3f})."
        )


def _comparison(study: Study) -> Iterator[str]:
    if not (comparison := study.comparison):
        return
    best, count = comparison.best, len(comparison.models)
    yield (
        f"In all, {counted(count, 'model')} of the clearness index K = H/H0 "
        f"{'were' if count > 1 else 'was'} fitted to the same {best.n:,} {STEPS[best.step]}, and "
        f"cross-validated by leaving out one {comparison.fold} at a time."
    )
    verb = "chosen" if study.choice == "automatic" else "ranked first"
    rule = (
        "it was the simplest model whose mean square error was within one standard error of the "
        "lowest"
    )
    if best.pooling:
        rule = "no model fitted on local data alone was better by a one-sided t test at 97.5 %"
        if not comparison.sample.covers_the_year:
            rule = "a model fitted on only part of a year may not hold in other months"
    yield (
        f"The {named(best)} was {verb}, because {rule}. Its cross-validated root mean square "
        f"error (RMSE) was {best.cross_validated_rmse:.2f} {MJ}."
    )
    if best.holdout and comparison.validation:
        later = period_of(comparison.validation)
        yield (
            f"On data that took no part in fitting or choosing ({later}), "
            f"its RMSE was {best.holdout.rmse:.2f} and its mean bias {best.holdout.mbe:+.2f} {MJ}."
        )


def estimated_with(study: Study, calibration: Calibration) -> str:
    """The start of a sentence."""
    local = f"calibrated at {study.fitted_at}"
    local = local if calibration.calibrated else "without local calibration"
    return f"Radiation was estimated with the {named(calibration)}, {local}"


def _model(study: Study) -> Iterator[str]:
    used = study.calibration
    if used and not (study.comparison and used is study.comparison.best):
        equation = "" if used.pooling else f": {used.equation}, where K = H/H0"
        yield f"{estimated_with(study, used)}{equation}."


def estimates(study: Study) -> Iterator[str]:
    if not (rows := study.rows):
        return
    calibration = rows.used[0][0]
    if calibration.pooling:
        prior = "the mean and covariance of other stations' coefficients"
        if calibration.is_a_blend:
            prior = "made from the satellite's values" + " and other stations' equations" * bool(
                calibration.pooling.stations
            )
        yield (
            f"The {calibration.title} model is a Bayesian linear regression whose prior is "
            f"{prior}. {calibration.basis_at(study.fitted_at)}"
        )
    if others := rows_of_other_models(rows):
        yield f"Simpler models were used for the {counted(others, 'row')} that had a missing input."
    gaps = study.history.is_estimated
    if gaps.any() and study.history.is_measured.any():
        yield f"Estimates filled {counted(int(gaps.sum()), 'missing value')} of radiation."


def named(calibration: Calibration) -> str:
    source = "added in this study" if calibration.is_the_users else credit(calibration.source)
    return f"{calibration.title} model" + f" ({source})" * (source != SOFTWARE)


def resource(study: Study) -> Iterator[str]:
    if not isinstance(year := study.exceedance, Exceedance):
        return
    if study.extension:
        yield satellite_wording.extension(study.extension)
    satellite = ", the uncertainty of the satellite's level" * bool(year.of_the_satellite)
    yield (
        "The yearly totals exceeded with 50 % and 90 % probability (P50 and P90) were found from "
        f"a normal distribution whose standard deviation, {percent(year.deviation, 1)}, combines "
        f"the variation between years, the length of the record{satellite} and the error of any "
        "estimates."
    )
    if year.is_variation_borrowed:
        usual = percent(year.variation, 1)
        yield (
            f"Because the record has fewer than {YEARS_FOR_P90} whole years, the variation between "
            f"years was taken as {usual}, which is typical of other stations."
        )
