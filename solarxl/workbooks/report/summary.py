"""The first sheet: the answer, on one page."""

from collections.abc import Sequence

import numpy as np

from solarxl.analysis.estimate import Estimates
from solarxl.analysis.resource.exceedance import Exceedance
from solarxl.analysis.resource.solar_design import MJ_PER_KWH
from solarxl.analysis.study import Missing, Study
from solarxl.errors import counted, listed
from solarxl.report.figures import RADIATION_AXIS, Axis
from solarxl.science.arrays import Floats
from solarxl.science.calendar import MONTH_LABELS, MONTH_LENGTHS, MONTH_NAMES, STEPS
from solarxl.science.variables import KWH, MJ, VARIABLES
from solarxl.station.findings import Finding
from solarxl.workbooks.charts import kinds
from solarxl.workbooks.charts.chart import Chart
from solarxl.workbooks.report import wording
from solarxl.workbooks.report.headline import headline, is_physical, uses_fao56
from solarxl.workbooks.report.sheets import ReportPage, Sheets
from solarxl.workbooks.report.site import with_values
from solarxl.workbooks.report.wording import percent
from solarxl.workbooks.sheets import styles
from solarxl.workbooks.sheets.page import ROW_HEIGHT, Column, Line, Page
from solarxl.workbooks.time_series import daily_chart, year_chart

# Ångström's a, b and a + b at most stations.
_USUAL = {"a": (0.1, 0.4), "b": (0.3, 0.7), "a + b": (0.6, 0.9)}
_SHORT_EQUATION = 60  # characters
_FEWEST_WARNINGS, _CHART_ROWS = 3, 17


def summary(sheets: Sheets, study: Study) -> Page:
    page = sheets.new("Summary", f"Solar radiation at {study.station.name}", [27, *[6.3] * 12, 8])
    page.is_one_page = True
    page.gap()
    headline(page, study)
    page.gap()
    page.text(_the_year(study))
    months = int(np.sum(~np.isnan(study.radiation)))
    if months > 1:
        page.figures([_chart(sheets, study)], _CHART_ROWS, halves=False)
    elif days := daily_chart(sheets.data, study.history, sheets.at_site):
        page.figures([days], _CHART_ROWS, halves=False)
    if months:
        _months(page, sheets, study)
    page.heading("Ångström-Prescott coefficients")
    page.text(_angstrom(study))
    page.heading("The recommended model, and how far to trust it")
    _model(page, sheets, study)
    page.heading("The data, and what is wrong with them")
    page.text(_what_was_read(study))
    if gaps := _completeness(study):
        page.text(gaps)
    _warnings(page, sheets, study.warnings)
    return page


def _the_year(study: Study) -> str:
    text = f"Global radiation on the horizontal. {wording.radiation_source(study)}"
    if isinstance(design := study.design, Missing):
        return f"{text} There is no yearly total: {design.reason}"
    year = design.horizontal
    text += (
        f" The best month is {MONTH_NAMES[year.argmax()]} ({year.max():.1f} {MJ}) and the worst "
        f"{MONTH_NAMES[year.argmin()]} ({year.min():.1f}). A fixed panel collects most at a tilt "
        f"of {design.best_tilt}°, facing the equator."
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


def _chart(sheets: Sheets, study: Study) -> Chart:
    data, band, drawn = sheets.data, study.band, None
    caption = f"Monthly mean of daily global radiation {sheets.at_site}."
    if band:
        name = "90 % of years" if band.spans_years else "90 % interval of the estimate"
        lower = data.numbers("Lower edge of the band", band.lower)
        width = data.numbers("Width of the band", band.upper - band.lower)
        drawn = kinds.Band(name, lower, width, with_gaps=bool(np.isnan(band.lower).any()))
        if band.spans_years:
            caption += (
                " In nine years of ten, a month's mean lies within the band, which allows for the "
                "error of any estimates."
            )
        else:
            caption += " The band is the 90 % interval of the model's estimate for a month."
    title, axis = "Radiation through the year", Axis(RADIATION_AXIS, 0)
    return year_chart(data, title, axis, _lines(study), sheets.at_site, drawn).described(caption)


def _months(page: ReportPage, sheets: Sheets, study: Study) -> None:
    def with_mean(label: str, values: Floats) -> list[object]:
        return [label, *values, np.average(values, weights=MONTH_LENGTHS)]

    rows = [with_mean(f"Radiation ({MJ})", study.radiation)]
    rows.append(with_mean(f"Radiation ({KWH})", study.radiation / MJ_PER_KWH))
    rows += [with_mean(f"Estimate ({MJ})", values) for values in [*_lines(study).values()][1:]]
    if band := study.band:
        rows.append([f"Band, lower ({MJ})", *band.lower, None])
        rows.append([f"Band, upper ({MJ})", *band.upper, None])
    columns = [Column(""), *(Column(month, 2) for month in (*MONTH_LABELS, "Year"))]
    page.table(f"Monthly mean of daily global radiation {sheets.at_site}", columns, rows, bold=0)


def _angstrom(study: Study) -> str:
    if not (line := study.line):
        if "sunshine" not in study.station.screened:
            return "They need hours of sunshine, which this record lacks."
        cause = "They cannot be fitted without enough radiation measured beside the sunshine."
        if not uses_fao56(study):
            return f"{cause} The results on this page come from the equation below instead."
        return f"{cause} The results on this page use those that FAO-56 advises."
    (a, b), scores = line.values, line.statistics
    values = zip((a, b, a + b), _USUAL.values(), strict=True)
    reading = (
        f"An overcast sky lets through {percent(a)} of the radiation above the atmosphere, and a "
        f"clear one {percent(a + b)}."
    )
    if not is_physical(line):
        reading = "These values have no physical reading; see below."
    elif not study.has_year_round_fit:
        reading = "They are from only part of the year, and may not hold in other months."
    elif not all(low <= value <= high for value, (low, high) in values):
        usual = listed([f"{name} of {low} to {high}" for name, (low, high) in _USUAL.items()])
        reading += f" That is possible, though unusual: most stations have {usual}."
    return (
        f"H/H0 = a + b S/S0, with a = {a:.4f}, b = {b:.4f}, fitted on {line.fit_on} from "
        f"{line.n:,} {STEPS[line.step]} (R² {scores.r2_fit:.3f}, RMSE {scores.rmse:.2f} {MJ}). "
        f"{reading}"
    )


def _model(page: Page, sheets: Sheets, study: Study) -> None:
    if isinstance(study.estimates, Missing):
        page.text(f"There is none, since {study.estimates.reason}")
        return
    calibration = study.estimates.used[0][0]
    sheet = sheets.free_name("Model")
    where = f"Its equation is on the sheet {sheet}."
    if len(calibration.equation) <= _SHORT_EQUATION:
        where = f"It is {calibration.equation} ({wording.symbols([calibration])})."
    elif study.line is None:  # it is then the page's only equation
        where = f"It is {calibration.equation}. The sheet {sheet} explains the symbols."
    page.text(f"{wording.origin(study, calibration)} {where}{_others(study.estimates)}")
    page.text(wording.accuracy(study, calibration))
    if failure := wording.failed_validation(calibration):
        page.text(failure, styles.WARNING)
    if not calibration.calibrated:
        page.text(wording.gains(calibration))


def _others(estimates: Estimates) -> str:
    own, rest = estimates.used[0][1], wording.rows_of_other_models(estimates)
    if rest < 0.1 * own:
        return ""
    return (
        f" It covers {counted(own, 'row')}; another {rest:,} lack one of its inputs, and get "
        "simpler models with errors of their own."
    )


def _what_was_read(study: Study) -> str:
    """So that a reader can tell if the data that they meant to give were left out."""
    names = study.station.variables
    text = f"Variables used: {listed([VARIABLES[name].label.lower() for name in names], 12)}."
    unused = dict.fromkeys(place for finding in study.findings for place in finding.unused)
    return text + f" Not used: {listed(list(unused))}." * bool(unused)


def _completeness(study: Study) -> str:
    """The checks only make a note of gaps, but a reader should know of many."""
    station = with_values(study.station)
    if not station.dated or station.has_one_day_a_month:
        return ""
    noun, unit = ("day", "M8[D]") if station.step == "daily" else ("month", "M8[M]")
    present = np.unique(station.dates.astype(unit))
    lacking = 1 - len(present) / (int((present[-1] - present[0]).astype(int)) + 1)
    return (
        f"The record has no value for {percent(lacking)} of its {noun}s." if lacking > 0.05 else ""
    )


def _warnings(page: Page, sheets: Sheets, findings: Sequence[Finding]) -> None:
    """As many as the page has room for: the gravest first, and one of each kind before a second."""
    # That a model is uncalibrated is said above, and is no fault of the data.
    faults = [finding for finding in findings if finding.code != "uncalibrated"]
    if not faults:
        page.text("The checks found no fault in the values.")
        return

    def gravity(index: int) -> tuple[bool, bool, int]:
        return faults[index].severity != "error", not faults[index].flag, index

    def is_repeat(index: int) -> bool:
        return any(earlier.subject == faults[index].subject for earlier in faults[:index])

    shown: dict[int, Line] = {}
    for index in sorted(range(len(faults)), key=lambda i: (is_repeat(i), gravity(i))):
        line = page.across(faults[index].short or faults[index].message, styles.WARNING)
        needed = sum(map(page.height_of, [*shown.values(), line])) + ROW_HEIGHT
        if needed > page.room and len(shown) >= _FEWEST_WARNINGS:
            break
        shown[index] = line
    for index in sorted(shown, key=gravity):
        page.line(shown[index])
    more = f"these and {len(faults) - len(shown)} more" if len(shown) < len(faults) else "each"
    page.note(
        f"The sheet {sheets.free_name('Quality')} gives {more} in full, and any way to settle it."
    )
