"""Words that several sections use: the site, the years behind a result, and sentences about it."""

import numpy as np

from solarxl.analysis.calibration import Calibration
from solarxl.analysis.estimate import Estimates
from solarxl.analysis.pooled import pool
from solarxl.analysis.provenance import Provenance, with_values
from solarxl.analysis.resource.exceedance import YEARS_FOR_P90, Exceedance
from solarxl.analysis.sample import Sample
from solarxl.analysis.several.result import years_of
from solarxl.analysis.study import NO_INPUTS, Study
from solarxl.errors import counted, listed
from solarxl.science.arrays import Dates
from solarxl.science.averaging import MISSING_DAYS, MISSING_RUN
from solarxl.science.calendar import STEPS, year_of
from solarxl.science.models import SEASON_ONLY
from solarxl.science.scores import ACCEPTABLE_MPE, mbe, rmse
from solarxl.science.variables import MEASURED, MJ, value_noun
from solarxl.station import Station
from solarxl.station.reference import LEVEL_ERROR


def position(station: Station | Provenance) -> str:
    parts = [f"latitude {abs(station.latitude):g}° {'NS'[station.latitude < 0]}"]
    if (longitude := station.longitude) is not None:
        parts.append(f"longitude {round(abs(longitude), 2):g}° {'EW'[longitude < 0]}")
    if station.elevation is not None:
        parts.append(f"elevation {station.elevation:,.0f} m")
    return ", ".join(parts)


def subtitle(station: Station) -> str:
    station = with_values(station)
    return (
        f"{station.name}, {position(station)}; {len(station):,} {STEPS[station.step]}, "
        f"{station.period}"
    )


def at_site(station: Station, variable: str | None = None) -> str:
    """For a caption that can stand alone: 'at Bida, 2000 to 2012', in the variable's years."""
    source = with_values(station if station.dated else station.origin or station, variable)
    return at_dates(source, source.dates)


def in_the_long_term(study: Study) -> str:
    """The same for the site's long-term means and totals, which may be for more years."""
    if not study.extension:
        return at_site(study.station)
    return f"at {study.station.name}, extended to the years {study.extension.period}"


def period_of(sample: Sample) -> str:
    """For long-term means, the years behind them."""
    return sample.period if sample.station.dated else years_of(sample.station)


def in_place_of_the_best(study: Study, used: Calibration) -> str:
    is_partial = used.is_a_blend and study.choice == "automatic"
    subject = "Where there is a satellite value, the" if is_partial else "The"
    return (
        f"{subject} estimates are from the {study.model_title} model instead. "
        f"{accuracy(study, used)}"
    )


def at_sample(sample: Sample) -> str:
    """The same for the rows on which models are fitted or scored."""
    if not (station := sample.station).dated:
        return at_site(station, "radiation")
    return at_dates(station, station.dates[sample.rows])


def at_dates(station: Station, dates: Dates) -> str:
    years = dict.fromkeys(str(year) for year in year_of(np.array([dates.min(), dates.max()])))
    kind = f" (with {station.radiation_kind} radiation)" * (station.radiation_kind != MEASURED)
    return f"at {station.name}" + f", {' to '.join(years)}" * station.dated + kind


INCOMPLETE = f"{MISSING_DAYS} days, or {MISSING_RUN} in a row,"
MIXED_LEVELS = (
    "The level of the radiation changes during the record. P50 and P90 are based on all the "
    "years, so they mix the different levels."
)
_SPANS = {30: "a month", 90: "a season", 365: "a year"}


def percent(part: float, decimals: int = 0) -> str:
    """With a space that does not break."""
    return f"{100 * part:.{decimals}f}\N{NO-BREAK SPACE}%"


def radiation_source(study: Study, uncalibrated: str = "uncalibrated") -> str:
    """What `study.radiation` is based on."""
    text = record_source(study, uncalibrated)
    if study.extension:
        text += (
            f" They are extended to the years {study.extension.period} with the satellite series."
        )
        if lacking := int(np.sum(study.extension.shared == 0)):
            text += f" For {lacking} of the twelve months, there are only the satellite's values."
    return text


def record_source(study: Study, uncalibrated: str = "uncalibrated") -> str:
    """How much of the record was measured: with a borrowed radiometer, very little."""
    history, recorded = study.history, study.station.radiation_kind
    measured, estimated = int(history.is_measured.sum()), int(history.is_estimated.sum())
    is_calibrated = study.calibration and study.calibration.calibrated
    kind = "estimate" if is_calibrated else f"{uncalibrated} estimate"
    source = f"{kind}s" if estimated else f"{recorded} radiation"
    if _seems_computed(study):
        source = "the radiation in the file, some or all of which seems to be calculated"
    elif measured and estimated:
        source = f"{counted(measured, value_noun(recorded))} and {counted(estimated, kind)}"
    return f"These values are based on {source}."


def _seems_computed(study: Study) -> bool:
    return any(finding.code == "radiation_from_sunshine" for finding in study.findings)


def rows_of_other_models(estimates: Estimates) -> int:
    """Those with some observation, but not all that the recommended model needs."""
    return sum(count for entry, count in estimates.used[1:] if entry.model != SEASON_ONLY.name)


def no_model(study: Study) -> str:
    series = study.station.reference
    if not (series and series.stands_alone):
        return f"No model can be used. {NO_INPUTS}"
    return (
        "There is no station, so no model is used. The satellite's values are for a wide area. The "
        f"long-term mean on the ground typically differs from them by {percent(LEVEL_ERROR)}, and "
        "by more near a coast or in mountains."
    )


def origin(study: Study, calibration: Calibration) -> str:
    """Where the model's coefficients come from."""
    name, basis = f"The {calibration.title} model", calibration.basis_at(study.fitted_at)
    if calibration.calibrated:
        where = f" at {study.fitted_at}" * (study.choice == "given")
        rows = f"{calibration.n:,} {STEPS[calibration.step]}{where}, {calibration.period}"
        has_more = bool(calibration.pooling) or calibration.radiation_kind != MEASURED
        return f"{name} was fitted to {rows}." + f" {basis}" * has_more
    if calibration.is_published:
        name, basis = f"The published coefficients of {calibration.title} were used. The model", ""
    return " ".join(filter(None, [f"{name} is UNCALIBRATED.", study.why_not_compared, basis]))


def accuracy(study: Study, calibration: Calibration) -> str:
    is_fitted_here = calibration.calibrated and study.choice != "given"
    text = _expected_error(study, calibration)
    measured, estimated = study.history.measured, study.history.estimated
    both = study.station.distinct & ~np.isnan(measured + estimated)
    if study.choice != "automatic" and not is_fitted_here and both.any():
        pair, noun = (measured[both], estimated[both]), value_noun(study.station.radiation_kind)
        text = (
            f"Compared with the {counted(int(both.sum()), noun)} at this station, the "
            f"estimates have an RMSE of {rmse(*pair):.2f} and a mean bias of {mbe(*pair):+.2f} "
            f"{MJ}."
        )
    if isinstance(year := study.exceedance, Exceedance):
        text += (
            f" An estimated yearly total has a standard error of about {percent(year.model_error)}."
        )
        if study.choice == "given":
            text += " This assumes that the calibration is from another station."
    if calibration.radiation_kind != MEASURED:
        text += (
            f" These errors are differences from {calibration.radiation_kind} values, which have "
            "errors of their own."
        )
    if _seems_computed(study):
        text += (
            " These errors are too small, because the radiation was calculated and not measured."
        )
    if is_fitted_here and (held := calibration.holdout):
        text += (
            f" In the validation years the RMSE is {held.rmse:.2f} and the bias {held.mbe:+.2f}."
        )
    return text


def _expected_error(study: Study, calibration: Calibration) -> str:
    unseen, sample = calibration.cross_validation, study.comparison and study.comparison.sample
    one = "a daily value" if calibration.step == "daily" else "a monthly mean"
    if not calibration.calibrated and not calibration.pooling:
        text = "The error was not measured at this station."
        if not calibration.intervals:
            return text
        half_width = calibration.intervals[0][1] * float(study.station.h0.mean())
        return (
            f"{text} From the results at other stations, {one} here should be within about "
            f"{half_width:.1f} {MJ} of its estimate nine times in ten."
        )
    if study.choice == "given":
        text, error = "The error was not measured on these data.", calibration.expected_rmse
        if np.isfinite(error) and calibration.step == study.station.step:
            text += (
                f" At the station where it was fitted, the expected RMSE of {one} is about "
                f"{error:.2f} {MJ}. At another station it is usually larger."
            )
        return text
    if calibration.pooling and not (unseen and sample and sample.covers_the_year):
        # The error on the measured days says little of the other seasons.
        here = " and on the days with radiation here" if calibration.calibrated else ""
        return (
            f"The expected error (RMSE) is about {calibration.pooling.expected_rmse:.1f} {MJ} in "
            f"{one}. This is based on the results at other stations{here}."
        )
    if unseen and sample:
        share = percent(unseen.rmse / float(sample.measured.mean()))
        return (
            f"The expected error (RMSE) is about {unseen.rmse:.2f} {MJ} in {one}, which is "
            f"{share} of the mean. This was found on data that were left out of the fit."
        )
    return f"The RMSE is {calibration.statistics.rmse:.2f} {MJ} on the fitted data."


def failed_validation(calibration: Calibration) -> str:
    """The tests that the model fails in the validation years; nothing if it passes them all."""
    if not (held := calibration.holdout):
        return ""
    reasons = []
    if not held.t_acceptable:
        reasons.append(
            f"its bias of {held.mbe:+.2f} {MJ} is too large to be due to chance (t is "
            f"{held.t:.2f}, and should be below {held.t_critical:.2f})"
        )
    if not held.mpe_acceptable:
        reasons.append(
            f"its mean percentage error of {held.mpe:+.1f} % is beyond ±{ACCEPTABLE_MPE} %"
        )
    if any(finding.code == "worse_in_validation" for finding in calibration.warnings):
        reasons.append("its RMSE is far larger than in the years that it was fitted on")
    if held.nse <= 0:
        reasons.append(
            f"it is no better than the mean of the {value_noun(calibration.radiation_kind)}s"
        )
    is_strict = calibration.step == "daily" and len(reasons) == 1 and not held.t_acceptable
    remark = " With many days, even a small bias fails this test." * is_strict
    return f"The model fails validation, because {listed(reasons)}.{remark}" if reasons else ""


def gains(calibration: Calibration) -> str:
    """What measuring radiation for a while gained at the pool's stations."""
    if calibration.is_a_blend:
        return (
            "Measuring radiation for a month or more would show how far the satellite's level is "
            "from the station's, and would improve the estimates."
        )
    anchor = "sunshine" if "sunshine" in calibration.form.needs else "trange"
    none, *some = pool.load().gains[anchor]
    spans = listed([_SPANS[gain.days] for gain in some])
    cuts = listed([percent(1 - gain.daily) for gain in some])
    means = listed([percent(gain.mean, 1) for gain in some])
    records = "sunshine" if anchor == "sunshine" else "temperatures"
    return (
        "Measuring radiation for a short time would improve the estimates. At other stations, "
        f"measuring it together with the {records} for {spans} typically reduced the daily error "
        f"by {cuts}. The error in the long-term mean fell from {percent(none.mean, 1)} to {means}."
    )


def short_record(study: Study, year: Exceedance) -> str:
    has = f"only {counted(year.years, 'whole year')}" if year.years else "no whole calendar year"
    which = "the extended record" if study.extension else "this record"
    if not study.station.dated:
        has = "been averaged over its years" if study.station.origin else "only long-term means"
    return (
        f"P50 and P90 need at least {YEARS_FOR_P90} years, and {which} has {has}. "
        "So they are only rough estimates."
    )
