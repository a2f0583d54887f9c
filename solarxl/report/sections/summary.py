"""The summary: the main results, on one page."""

from collections.abc import Iterator, Sequence

import numpy as np

from solarxl.analysis.calibration import Calibration, symbols
from solarxl.analysis.estimate import Estimates
from solarxl.analysis.provenance import with_values
from solarxl.analysis.resource.exceedance import Exceedance
from solarxl.analysis.resource.solar_design import MJ_PER_KWH
from solarxl.analysis.study import Missing, Study
from solarxl.errors import counted, listed
from solarxl.report import parts, wording
from solarxl.report.figures import RADIATION_AXIS, Axis, MonthlyLines
from solarxl.report.parts import KeyFigure, Paragraph, Part, Subheading
from solarxl.report.time_series import day_by_day
from solarxl.report.wording import at_site, percent
from solarxl.science.arrays import Floats
from solarxl.science.calendar import MONTH_LABELS, MONTH_LENGTHS, MONTH_NAMES, STEPS
from solarxl.science.forms import FITTED_TO
from solarxl.science.variables import KWH, MJ, labels_of
from solarxl.station import Finding

# Ångström's a, b and a + b at most stations.
_USUAL = {"a": (0.1, 0.4), "b": (0.3, 0.7), "a + b": (0.6, 0.9)}
_SHORT_EQUATION = 60  # characters
_NONE = "–"
_BAND_OF_YEARS = (
    " In nine years out of ten, a month's mean lies within the band, which allows for the error of "
    "any estimates."
)
_BAND_OF_MODEL = " The band is the 90 % interval of the model's estimate for a month."


def summary(study: Study) -> Iterator[Part]:
    yield parts.KeyFigures([*_of_the_year(study.exceedance), _of_angstrom(study)])
    yield Paragraph(_the_year(study))
    months = int(np.sum(~np.isnan(study.radiation)))
    if months > 1:
        yield _figure(study)
    elif days := day_by_day(study.history, at_site(study.station), study.validated_from):
        yield days
    if months:
        yield _months(study)
    yield Subheading("Ångström-Prescott coefficients")
    yield Paragraph(_angstrom(study))
    which = "recommended model" if study.choice == "automatic" else "model that you chose"
    yield Subheading(f"The {which}, and its accuracy")
    yield from _model(study)
    yield Subheading("The data, and any problems in them")
    yield Paragraph(_what_was_read(study) + completeness(study))
    yield _warnings(study.warnings)


def _of_the_year(year: Exceedance | Missing) -> list[KeyFigure]:
    total, mean, low = "Yearly total, P50", "Mean per day", "Nine years in ten exceed, P90"
    if isinstance(year, Missing):
        return [KeyFigure(label, _NONE, "needs all twelve months") for label in (total, mean, low)]
    day = year.p50 / float(MONTH_LENGTHS.sum())
    return [
        KeyFigure(total, year.p50 / MJ_PER_KWH, f"kWh m⁻² ({year.p50:,.0f} MJ m⁻²)"),
        KeyFigure(mean, day, f"{MJ} ({day / MJ_PER_KWH:.2f} kWh)", 1),
        KeyFigure(low, year.p90 / MJ_PER_KWH, "kWh m⁻²" + ", rough" * year.is_short),
    ]


def _of_angstrom(study: Study) -> KeyFigure:
    label, used = "Ångström's a, b", study.calibration
    if study.line is None and used and used.form.name == "angstrom":
        digits, origin = 2, f"{used.title}; not fitted here"
        if used.calibrated:
            digits, origin = 3, f"fitted at {study.fitted_at}"
        return KeyFigure(label, ", ".join(f"{x:.{digits}f}" for x in used.values), origin)
    if study.line is None and used and used.pooling:
        how = "partly calibrated here" if used.calibrated else "not calibrated here"
        how = "from a saved calibration" if study.choice == "given" else how
        return KeyFigure("Model used", "Blend" if used.is_a_blend else used.title, how)
    if study.line is None:
        lacking = "radiation" if "sunshine" in study.station.screened else "sunshine"
        return KeyFigure(label, _NONE, f"needs {lacking}")
    a, b = study.line.values
    remark = "fitted at this station" if study.has_year_round_fit else "from only part of a year"
    remark = remark if _is_physical(study.line) else "not physically possible"
    return KeyFigure(label, f"{a:.3f}, {b:.3f}", remark)


def _is_physical(line: Calibration) -> bool:
    a, b = line.values
    return bool(a >= 0 and b > 0 and a + b <= 1)


def _the_year(study: Study) -> str:
    text = (
        "This page shows global radiation on a horizontal surface. "
        f"{wording.radiation_source(study, 'UNCALIBRATED')}"
    )
    if isinstance(design := study.design, Missing):
        return f"{text} {design.reason}"
    year = design.horizontal
    text += (
        f" The best month is {MONTH_NAMES[year.argmax()]} ({year.max():.1f} {MJ}) and the worst is "
        f"{MONTH_NAMES[year.argmin()]} ({year.min():.1f}). A fixed panel that faces the equator "
        f"collects the most at a tilt of {design.best_tilt}°."
    )
    if isinstance(study.exceedance, Exceedance) and study.exceedance.is_short:
        text += f" {wording.short_record(study, study.exceedance)}"
    return text


def _lines(study: Study) -> dict[str, Floats]:
    """The site's radiation; and the model's estimate, where the band is about that."""
    band, is_estimated = study.band, not study.history.is_measured.any()
    lines = {"Estimated radiation" if is_estimated else "Radiation": study.radiation}
    if band and not np.allclose(band.centre, study.radiation, rtol=0, atol=0.005, equal_nan=True):
        lines["Model's estimate"] = band.centre
    return lines


def _figure(study: Study) -> MonthlyLines:
    band, drawn = study.band, None
    caption = f"Monthly mean of daily global radiation {wording.in_the_long_term(study)}."
    if band:
        name = "90 % of years" if band.spans_years else "90 % interval of the estimate"
        drawn = name, band.lower, band.upper
        caption += _BAND_OF_YEARS if band.spans_years else _BAND_OF_MODEL
    title, axis = "Radiation through the year", Axis(RADIATION_AXIS, 0)
    return MonthlyLines(title, caption, axis, _lines(study), drawn, name="radiation", is_wide=True)


def _months(study: Study) -> parts.ResultTable:
    def with_mean(label: str, values: Floats) -> list[object]:
        return [label, *values, np.average(values, weights=MONTH_LENGTHS)]

    rows = [with_mean(f"Radiation ({MJ})", study.radiation)]
    rows.append(with_mean(f"Radiation ({KWH})", study.radiation / MJ_PER_KWH))
    rows += [with_mean(f"Estimate ({MJ})", values) for values in [*_lines(study).values()][1:]]
    if band := study.band:
        rows.append([f"Band, lower ({MJ})", *band.lower, None])
        rows.append([f"Band, upper ({MJ})", *band.upper, None])
    columns = {"": None, **dict.fromkeys([*MONTH_LABELS, "Year"], 2)}
    caption = f"Monthly mean of daily global radiation {wording.in_the_long_term(study)}"
    return parts.ResultTable("summary", caption, columns, rows, bold=0)


def _angstrom(study: Study) -> str:
    if not (line := study.line):
        if "sunshine" not in study.station.screened:
            return "These coefficients need sunshine hours, and this record has none."
        cause = (
            "These coefficients cannot be fitted here, because that needs enough rows with both "
            "sunshine and radiation."
        )
        return f"{cause} The results on this page come from the equation below."
    (a, b), scores = line.values, line.statistics
    return (
        f"H/H0 = a + b S/S0, with a = {a:.4f}, b = {b:.4f}. They were fitted to "
        f"{FITTED_TO[line.fit_on]}, using {line.n:,} {STEPS[line.step]} (R² {scores.r2_fit:.3f}, "
        f"RMSE {scores.rmse:.2f} {MJ}). {meaning_of(line, study)}"
    )


def meaning_of(line: Calibration, study: Study) -> str:
    """What Ångström's a and b say about the sky, or why they say nothing."""
    a, b = line.values
    values = zip((a, b, a + b), _USUAL.values(), strict=True)
    reading = (
        f"An overcast sky lets through {percent(a)} of the radiation above the atmosphere, and a "
        f"clear sky lets through {percent(a + b)}."
    )
    if not _is_physical(line):
        reading = (
            "These values are not physically possible, because a must be at least 0, b must be "
            "above 0, and a + b must be at most 1."
        )
    elif not study.has_year_round_fit:
        reading = "They are from only part of the year, and may not hold in other months."
    elif not all(low <= value <= high for value, (low, high) in values):
        usual = listed([f"{name} of {low} to {high}" for name, (low, high) in _USUAL.items()])
        reading += f" These values are possible but unusual. Most stations have {usual}."
    return reading


def _model(study: Study) -> Iterator[Paragraph]:
    if not (study.rows and (calibration := study.calibration)):
        yield Paragraph(wording.no_model(study))
        return
    text = wording.origin(study, calibration) + _others(study.rows)
    if len(calibration.equation) <= _SHORT_EQUATION:
        yield Paragraph(
            f"{text} Its equation is {calibration.equation} ({symbols([calibration])})."
        )
    elif study.line is None or study.choice != "automatic":
        text += f" Its equation is {calibration.equation}."
        yield Paragraph(text, see=("Model", "the meaning of the symbols"))
    else:
        yield Paragraph(text, see=("Model", "its equation"))
    yield Paragraph(wording.accuracy(study, calibration))
    if study.choice != "given" and (failure := wording.failed_validation(calibration)):
        yield Paragraph(failure, "warning")
    if not calibration.calibrated and not study.comparison:
        yield Paragraph(wording.gains(calibration))


def _others(estimates: Estimates) -> str:
    own, rest = estimates.used[0][1], wording.rows_of_other_models(estimates)
    if rest < 0.1 * own:
        return ""
    return (
        f" It is used for {counted(own, 'row')}. Another {rest:,} have a missing input, so they "
        "are estimated with simpler models, which have different errors."
    )


def _what_was_read(study: Study) -> str:
    """So that a reader can tell if their data were left out, or read as something else."""
    text = f"The report uses the {labels_of(study.station.variables)}."
    if (series := study.station.reference) and not series.stands_alone:
        text += f" It also uses a satellite series, from {series.name}."
    text += "".join(f" {f.short}" for f in study.findings if f.code == "monthly_totals")
    unused = dict.fromkeys(place for finding in study.findings for place in finding.unused)
    return text + f" It does not use {listed(list(unused))}." * bool(unused)


def completeness(study: Study) -> str:
    """The checks only make a note of gaps, but a reader should know of many."""
    station = with_values(study.station)
    if not station.dated or station.has_one_day_a_month:
        return ""
    noun, unit = ("day", "M8[D]") if station.step == "daily" else ("month", "M8[M]")
    present = np.unique(station.dates.astype(unit))
    lacking = 1 - len(present) / (int((present[-1] - present[0]).astype(int)) + 1)
    return f" The record has no value for {percent(lacking)} of its {noun}s." * (lacking > 0.05)


def _warnings(findings: Sequence[Finding]) -> Part:
    # That a model is uncalibrated is said above, and is not a problem in the data.
    problems = [finding for finding in findings if finding.code != "uncalibrated"]
    if not problems:
        return Paragraph("The checks found no problems in the values.")
    problems.sort(key=lambda finding: (finding.severity != "error", not finding.flag))
    subjects = [finding.subject for finding in problems]
    # One of each kind is shown before a second of any kind.
    priority = sorted(range(len(problems)), key=lambda index: subjects[index] in subjects[:index])
    return parts.Warnings([finding.short or finding.message for finding in problems], priority)
