"""The monthly tables, and the seasons."""

import numpy as np

from solarxl.analysis.resource import seasons, solar_design
from solarxl.analysis.study import Missing, Study
from solarxl.science.arrays import Floats
from solarxl.science.calendar import MONTH_LABELS, MONTH_NAMES
from solarxl.science.sun import ratio
from solarxl.science.variables import MJ, VARIABLES
from solarxl.workbooks.report.sheets import ReportPage, Sheets
from solarxl.workbooks.report.wording import INCOMPLETE, radiation_source
from solarxl.workbooks.sheets.page import Column, Page

_COLUMNS = {
    "sunshine": Column("Sunshine S (h)", 2),
    "daylength": Column("Day length S0 (h)", 2),
    "s": Column("s = S/S0", 3),
    "radiation": Column(f"Measured H ({MJ})", 2),
    "h0": Column(f"H0 ({MJ})", 2),
    "k": Column("K = H/H0", 3),
    "estimate": Column(f"Estimated H ({MJ})", 2),
    "error": Column("Error (%)", 1),
    "filled": Column(f"H, gaps filled ({MJ})", 2),
}


def monthly(sheets: Sheets, study: Study) -> Page:
    page = sheets.new("Monthly", "Monthly means", [8, *[12.6] * 9])
    if np.isnan(study.radiation).all():
        return page.unavailable(Missing("no month of the record is complete."))
    _main_table(page, sheets, study)
    _weather_table(page, sheets, study)
    _seasons(page, sheets, study)
    return page


def long_term_means(study: Study) -> dict[str, Floats]:
    """Twelve values for each column of the main table that the data allow."""
    means = study.year
    values = {"daylength": means.daylength, "h0": means.h0}
    if (sunshine := means.screened.get("sunshine")) is not None:
        values |= {"sunshine": sunshine, "s": ratio(sunshine, means.daylength)}
    if study.estimated is not None:
        values["estimate"] = study.estimated
    if (measured := means.screened.get("radiation")) is not None:
        values |= {"radiation": measured, "k": ratio(measured, means.h0)}
        if "estimate" in values:
            values["error"] = 100 * ratio(values["estimate"] - measured, measured)
    shown = values.get("radiation", values.get("estimate", study.radiation))
    if not np.allclose(study.radiation, shown, rtol=0, atol=0.005, equal_nan=True):
        values["filled"] = study.radiation
    return values


def _add(page: ReportPage, caption: str, columns: dict[Column, Floats], note: str = "") -> None:
    rows = list(zip(MONTH_LABELS, *columns.values(), strict=True))
    page.table(caption, [Column("Month"), *columns], rows, note=note)


def _main_table(page: ReportPage, sheets: Sheets, study: Study) -> None:
    values = long_term_means(study)
    notes = ["H is global radiation on the horizontal, and H0 the radiation above the atmosphere."]
    if calibration := study.calibration:
        state = "" if calibration.calibrated else ", uncalibrated"
        notes.append(f"The estimates are those of the {calibration.title} model{state}.")
    if study.station.dated or study.station.origin:
        notes.append("Each variable is averaged over all of its own years.")
    if "error" in values and study.station.dated:
        notes.append("The estimates are averaged over the rows that have a measurement.")
    if "filled" in values:
        notes.append("The last column covers the whole record, and is behind the yearly total.")
    if study.station.step == "daily":
        notes.append(
            f"A month that lacks {INCOMPLETE} is left out; if most years' are, the mean "
            "is of all their days."
        )
        notes.append("S0 and H0 are those of each month's mean day.")
    columns = {column: values[name] for name, column in _COLUMNS.items() if name in values}
    what = "sunshine and radiation" if "sunshine" in values else "radiation"
    _add(page, f"Monthly means of daily {what} {sheets.at_site}", columns, " ".join(notes))


def _weather_table(page: ReportPage, sheets: Sheets, study: Study) -> None:
    columns = {
        Column(f"{variable.label} ({variable.unit})", 1): study.year.screened[name]
        for name, variable in VARIABLES.items()
        if name in study.year.screened and name not in ("radiation", "sunshine")
    }
    if columns:
        note = "Rain is the month's total." * ("rain" in study.year.screened)
        _add(page, f"Monthly means of the weather {sheets.at_site}", columns, note)


def _seasons(page: ReportPage, sheets: Sheets, study: Study) -> None:
    radiation = study.radiation
    if np.sum(~np.isnan(radiation)) < 2:
        return
    shares, found = solar_design.shares(radiation), seasons.seasons_of(study.year, radiation)
    extremes = {"Best": np.nanargmax(radiation), "Worst": np.nanargmin(radiation)}
    rows = [[f"{w} month: {MONTH_NAMES[i]}", radiation[i], shares[i]] for w, i in extremes.items()]
    for name, months in found.months.items():
        share = len(months) * seasons.mean_over(shares, months)
        rows.append(
            [f"{name}: {seasons.spelt(months)}", seasons.mean_over(radiation, months), share]
        )
    columns = [
        Column("Period", span=4),
        Column(f"Mean H ({MJ})", 2),
        Column("Share of the year (%)", 1, 2),
    ]
    lacking = " Some months have no mean, and may be better or worse." * bool(
        np.isnan(radiation).any()
    )
    note = (
        f"{radiation_source(study)}{lacking} {found.basis} "
        "A share is of the sum of the twelve monthly means, and needs all twelve."
    )
    page.table(
        f"Best and worst months, and the seasons, {sheets.at_site}", columns, rows, note=note
    )
