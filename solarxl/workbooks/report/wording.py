"""Sentences about the results that several sheets use."""

from collections.abc import Iterable

from solarxl.analysis.calibration import Calibration
from solarxl.analysis.comparison import Comparison
from solarxl.analysis.estimate import Estimates
from solarxl.analysis.pooled import pool
from solarxl.analysis.resource.exceedance import YEARS_FOR_P90, Exceedance
from solarxl.analysis.study import Missing, Study
from solarxl.errors import counted, listed
from solarxl.science.averaging import MISSING_DAYS, MISSING_RUN
from solarxl.science.calendar import STEPS
from solarxl.science.models import SEASON_ONLY
from solarxl.science.published import PUBLISHED
from solarxl.science.scores import ACCEPTABLE_MPE
from solarxl.science.variables import MJ

INCOMPLETE = f"{MISSING_DAYS} days, or {MISSING_RUN} in a row,"
_SPANS = {30: "a month", 90: "a season", 365: "a year"}


def percent(part: float, decimals: int = 0) -> str:
    """With a space that does not break."""
    return f"{100 * part:.{decimals}f}\N{NO-BREAK SPACE}%"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def symbols(calibrations: Iterable[Calibration]) -> str:
    meanings = {
        "K": "clearness index H/H0",
        "H": "global radiation",
        "H0": "that above the atmosphere",
    }
    for calibration in calibrations:
        meanings |= {
            q.symbol: q.meaning for term in calibration.form.terms for q in term.quantities
        }
    return "; ".join(f"{symbol}: {meaning}" for symbol, meaning in meanings.items())


def radiation_source(study: Study) -> str:
    """How much of `study.radiation` was measured: with a borrowed radiometer, very little."""
    measured, estimated = (
        int(study.history.is_measured.sum()),
        int(study.history.is_estimated.sum()),
    )
    kind = (
        "estimate"
        if study.calibration and study.calibration.calibrated
        else "UNCALIBRATED estimate"
    )
    if _seems_computed(study):
        return "This rests on the file's radiation, some or all of which seems to be computed."
    if measured and estimated:
        return f"This rests on {counted(measured, 'measurement')} and {counted(estimated, kind)}."
    return f"This rests on {kind}s." if estimated else "This rests on measured radiation."


def _seems_computed(study: Study) -> bool:
    return any(finding.code == "radiation_from_sunshine" for finding in study.findings)


def rows_of_other_models(estimates: Estimates) -> int:
    """Those with some observation, but not all that the recommended model needs."""
    return sum(count for entry, count in estimates.used[1:] if entry.model != SEASON_ONLY.name)


def origin(study: Study, calibration: Calibration) -> str:
    """Where the model's coefficients come from."""
    name, step = f"The {calibration.title} model", STEPS[calibration.step]
    if calibration.calibrated:
        fitted = f"{name}, fitted to {calibration.n:,} {step}, {calibration.period}."
        return f"{fitted} {calibration.basis}" if calibration.pooling else fitted
    since = f", since {study.comparison.reason}" if isinstance(study.comparison, Missing) else "."
    if calibration.model in PUBLISHED:
        return f"The published coefficients of {calibration.title}: UNCALIBRATED{since}"
    return f"{name}: UNCALIBRATED{since} {calibration.basis}"


def accuracy(study: Study, calibration: Calibration) -> str:
    comparison, unseen = study.comparison, calibration.cross_validation
    sample = comparison.sample if isinstance(comparison, Comparison) else None
    one = "a day's value" if calibration.step == "daily" else "a monthly mean"
    text = f"The RMSE is {calibration.statistics.rmse:.2f} {MJ} on the fitted data."
    if not calibration.calibrated and not calibration.pooling:
        half_width = calibration.intervals[0][1] * float(study.station.h0.mean())
        text = (
            f"The error was not measured at this station. Judging by others, {one} here is within "
            f"about {half_width:.1f} {MJ} of its estimate nine times in ten."
        )
    elif calibration.pooling and not (unseen and sample and sample.covers_the_year):
        # The error on the measured days says little of the other seasons.
        here = " and the days measured here" if calibration.calibrated else ""
        text = (
            f"Expect an error (RMSE) of about {calibration.pooling.expected_rmse:.1f} {MJ} in "
            f"{one}, judging by other stations{here}."
        )
    elif unseen and sample:
        share = percent(unseen.rmse / float(sample.measured.mean()))
        text = (
            f"Expect an error (RMSE) of about {unseen.rmse:.2f} {MJ} in {one}, which is {share} "
            "of the mean, judging by data that were left out of the fit."
        )
    if isinstance(year := study.exceedance, Exceedance):
        text += (
            f" An estimated yearly total has a standard error of about {percent(year.model_error)}."
        )
    if _seems_computed(study):
        text += " Against radiation that was itself computed, these errors are too small."
    if held := calibration.holdout:
        text += (
            f" In the validation years the RMSE is {held.rmse:.2f} and the bias {held.mbe:+.2f}."
        )
    return text


def failed_validation(calibration: Calibration) -> str:
    """The tests that the model fails in the validation years; nothing if it passes them all."""
    if not (held := calibration.holdout):
        return ""
    reasons = []
    if not held.t_acceptable:
        reasons.append(
            f"its bias of {held.mbe:+.2f} {MJ} is too large to be chance (t is {held.t:.2f}, and "
            f"passes below {held.t_critical:.2f})"
        )
    if not held.mpe_acceptable:
        reasons.append(
            f"its mean percentage error of {held.mpe:+.1f} % is beyond ±{ACCEPTABLE_MPE} %"
        )
    if any(finding.code == "worse_in_validation" for finding in calibration.warnings):
        reasons.append("its RMSE is far larger than in the years that it was fitted on")
    if held.nse <= 0:
        reasons.append("it is no better than the mean of the measurements")
    is_strict = calibration.step == "daily" and len(reasons) == 1 and not held.t_acceptable
    remark = " With many days, even a small bias fails this test." * is_strict
    return f"The model fails validation: {listed(reasons)}.{remark}" if reasons else ""


def gains(calibration: Calibration) -> str:
    """What measuring radiation for a while gained at the pool's stations."""
    anchor = "sunshine" if "sunshine" in calibration.form.needs else "trange"
    none, *some = pool.load().gains[anchor]
    spans = listed([_SPANS[gain.days] for gain in some])
    cuts = listed([percent(1 - gain.daily) for gain in some])
    means = listed([percent(gain.mean, 1) for gain in some])
    records = "sunshine" if anchor == "sunshine" else "temperatures"
    return (
        f"At other stations, daily radiation measured beside the {records} for {spans} typically "
        f"cut the error in a day's estimate by {cuts}. The mean error in the long-term mean fell "
        f"from {percent(none.mean, 1)} to {means}."
    )


def short_record(study: Study, year: Exceedance) -> str:
    has = f"only {counted(year.years, 'whole year')}" if year.years else "no whole calendar year"
    if not study.station.dated:
        has = "been averaged over its years" if study.station.origin else "only long-term means"
    return (
        f"P50 and P90 need at least {YEARS_FOR_P90} years, and this record has {has}. "
        "Take them as rough."
    )
