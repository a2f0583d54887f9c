"""The first sheet: the answer, in plain words."""

from collections.abc import Iterator

from solarxl.analysis import pool
from solarxl.analysis.comparison import Comparison
from solarxl.analysis.results import Calibration
from solarxl.analysis.study import Missing, Study
from solarxl.analysis.year import MJ_PER_KWH, annual_total
from solarxl.errors import listed
from solarxl.science.calendar import MONTH_NAMES, STEPS
from solarxl.science.published import PUBLISHED
from solarxl.science.variables import MJ
from solarxl.workbooks import styles
from solarxl.workbooks.page import Page
from solarxl.workbooks.report.data import DataSheet
from solarxl.workbooks.report.sheets import Sheets, unavailable

_SPANS = {30: "a month", 90: "a season", 365: "a year"}
# Ångström's a, b and a + b at most stations.
_USUAL = {"a": (0.1, 0.4), "b": (0.3, 0.7), "a + b": (0.6, 0.9)}


def summary(sheets: Sheets, study: Study, record: DataSheet) -> Page:
    page = sheets.new("Summary", f"Solar radiation at {study.station.name}", [24, 112])
    page.heading("The equation to use")
    if calibration := study.calibration:
        page.text(f"H = K × H0, with {calibration.equation}", styles.ANSWER)
        page.pairs(_about(study, calibration, record))
    elif isinstance(study.estimates, Missing):
        unavailable(page, study.estimates)
    page.heading("Warnings")
    for finding in study.warnings:
        page.text(finding.message, styles.WARNING)
    if not study.warnings:
        page.text("None: the data and the results pass every check.")
    if rows := list(_also(study)):
        page.heading("Also")
        page.pairs(rows)
    return page


def _about(study: Study, calibration: Calibration, record: DataSheet) -> Iterator[tuple[str, str]]:
    quantities = {q.symbol: q.meaning for term in calibration.form.terms for q in term.quantities}
    symbols = {"H": f"global radiation ({MJ})", "H0": "extraterrestrial radiation"} | quantities
    yield "Symbols", "; ".join(f"{symbol}: {meaning}" for symbol, meaning in symbols.items()) + "."
    name, step = calibration.model, STEPS[calibration.step]
    comparison = study.comparison
    if calibration.calibrated:
        fitted = f"fitted to {calibration.n:,} {step}, {calibration.period}"
        yield "Model", f"{name} ({calibration.form.source}), {fitted}. Use it for {step} only."
    else:
        since = f", since {comparison.reason}" if isinstance(comparison, Missing) else "."
        what = f"an equation for {step}"
        if name in PUBLISHED:
            what = f"published coefficients ({PUBLISHED[name].source})"
        yield "Model", f"{name}: {what}, UNCALIBRATED{since}"
    if calibration.pooling:
        yield "What it rests on", calibration.basis
    yield "Accuracy", _accuracy(study, calibration)
    if isinstance(comparison, Comparison) and calibration is comparison.best:
        yield "Why this model", comparison.explanation.replace(f" {calibration.basis}", "")
    if not calibration.calibrated:
        yield "With a radiometer", _gains(calibration)
    cell, formula = record.formula(calibration)
    yield "As a formula", f"Paste this into {cell} of the sheet {record.page.name}, and fill down:"
    yield "", formula


def _accuracy(study: Study, calibration: Calibration) -> str:
    comparison, unseen = study.comparison, calibration.cross_validation
    sample = comparison.sample if isinstance(comparison, Comparison) else None
    text = f"RMSE {calibration.statistics.rmse:.2f} {MJ} on the fitted rows."
    if not calibration.calibrated and not calibration.pooling:
        reach = calibration.intervals[0][1] * float(study.station.h0.mean())
        text = (
            f"Not measured at this station. At others, 90 % of the {STEPS[calibration.step]} are "
            f"within about {reach:.1f} {MJ} of such an estimate; the Data sheet has each interval."
        )
    elif calibration.pooling and not (unseen and sample and sample.covers_the_year):
        # The error on the measured days says little of the other seasons.
        text = (
            f"Expect an error (RMSE) of about {calibration.pooling.expected_rmse:.1f} {MJ} in a "
            "day's value over the year, judging by other stations"
            f"{' and the days measured here' * calibration.calibrated}. The Data sheet has a 90 % "
            "interval for each day."
        )
    elif unseen and sample:
        mean = float(sample.measured.mean())
        text = (
            f"Expect an error (RMSE) of about {unseen.rmse:.2f} {MJ}, {unseen.rmse / mean:.0%} of "
            f"the mean, on rows that the fit has not seen; it is {calibration.statistics.rmse:.2f} "
            "on the fitted rows."
        )
    if held := calibration.holdout:
        text += (
            f" In the validation years the RMSE is {held.rmse:.2f} and the bias {held.mbe:+.2f}."
        )
    return text


def _gains(calibration: Calibration) -> str:
    """What measuring radiation for a while gained at the pool's stations."""
    anchor = "sunshine" if "sunshine" in calibration.form.needs else "trange"
    none, *some = pool.load().gains[anchor]
    spans = listed([_SPANS[gain.days] for gain in some])
    cuts = listed([f"{100 * (1 - gain.daily):.0f} %" for gain in some])
    means = listed([f"{100 * gain.mean:.1f} %" for gain in some])
    records = "sunshine" if anchor == "sunshine" else "temperatures"
    return (
        f"At other stations, daily radiation measured beside the {records} for {spans} typically "
        f"cut the error in a day's estimate by {cuts}. The error in the long-term mean fell from "
        f"{100 * none.mean:.1f} % to {means}."
    )


def _also(study: Study) -> Iterator[tuple[str, str]]:
    if study.line and study.angstrom:
        yield "Ångström-Prescott", _angstrom_line(study.line, study.angstrom.n)
    if not isinstance(design := study.design, Missing):
        year, total = design.horizontal, annual_total(design.horizontal)
        text = (
            f"{total:,.0f} MJ m⁻² ({total / MJ_PER_KWH:,.0f} kWh m⁻²) on the horizontal. "
            f"The best month is {MONTH_NAMES[year.argmax()]} ({year.max():.1f} {MJ}) and "
            f"the worst {MONTH_NAMES[year.argmin()]} ({year.min():.1f})."
        )
        yield "The year", text
        yield "Best fixed tilt", f"{design.best_tilt}°, facing the equator."


def _angstrom_line(line: Calibration, shared_rows: int) -> str:
    (a, b), scores = line.values, line.statistics
    rows = f"n = {line.n:,}"
    if line.n != shared_rows:
        rows += f" (the other sheets use the {shared_rows:,} rows that all models share)"
    values = zip((a, b, a + b), _USUAL.values(), strict=True)
    reading = (
        f"An overcast sky lets through {a:.0%} of H0 (a), and a clear one {a + b:.0%} (a + b)."
    )
    if a < 0 or a + b > 1:
        reading = "These values have no physical reading; see the warnings."
    elif not all(low <= value <= high for value, (low, high) in values):
        usual = listed([f"{name} {low}-{high}" for name, (low, high) in _USUAL.items()])
        reading += f" That is possible, though unusual: most stations have {usual}."
    return (
        f"a = {a:.4f}, b = {b:.4f}, fitted on {line.fit_on}; {rows}; R² {scores.r2_fit:.3f}, "
        f"RMSE {scores.rmse:.2f} {MJ}. {reading}"
    )
