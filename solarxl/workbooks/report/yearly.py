"""The sheet of the years: P50 and P90, and the record from its first month to its last."""

import numpy as np

from solarxl.analysis.resource.exceedance import USUAL_VARIATION, YEARS_FOR_P90, Z_90, Exceedance
from solarxl.analysis.resource.solar_design import MJ_PER_KWH
from solarxl.analysis.study import Missing, Study
from solarxl.errors import counted
from solarxl.report.figures import Axis
from solarxl.science.calendar import MONTH_LABELS
from solarxl.science.sun import ratio
from solarxl.science.variables import MJ
from solarxl.workbooks.charts import kinds
from solarxl.workbooks.charts.chart import Chart
from solarxl.workbooks.report import wording
from solarxl.workbooks.report.sheets import ReportPage, Sheets
from solarxl.workbooks.report.wording import percent
from solarxl.workbooks.sheets import styles
from solarxl.workbooks.sheets.page import Column, Page
from solarxl.workbooks.time_series import monthly_chart

_YEARS_IN_PRINT = 110  # two pages


def yearly(sheets: Sheets, study: Study) -> Page:
    page = sheets.new("Yearly", "Radiation year by year", [7, *[6.6] * 12, 10, 10, 10])
    series = monthly_chart(sheets.data, study.history, study.findings, sheets.at_site)
    if isinstance(study.exceedance, Missing) and series is None:
        return page.unavailable(study.exceedance)
    page.figures([chart for chart in (series, _totals(sheets, study)) if chart], 17, halves=False)
    if isinstance(study.exceedance, Exceedance):
        _exceedance(page, sheets, study, study.exceedance)
    if series:
        _table(page, sheets, study)
    return page


def _totals(sheets: Sheets, study: Study) -> Chart | None:
    history, data, year = study.history, sheets.data, study.exceedance
    if not isinstance(year, Exceedance) or year.years < 2:
        return None
    estimated = history.totals(history.estimated_part) / MJ_PER_KWH
    parts = {
        "Measured": history.totals(history.filled) / MJ_PER_KWH - estimated,
        "Estimated": estimated,
    }
    stacked = {
        name: data.numbers(name, x) if np.nanmax(x) > 0 else None for name, x in parts.items()
    }
    levels = {
        name: data.numbers(name, np.full(len(history.years), total / MJ_PER_KWH))
        for name, total in (("P50", year.p50), ("P90", year.p90))
    }
    axis, years = Axis("Yearly total (kWh m⁻²)", 0), data.labels("Year", history.years)
    chart = kinds.columns("Yearly totals of radiation", "Year", axis, years, stacked, levels)
    caption = (
        f"Yearly totals of global radiation {sheets.at_site}, with P50 and P90. A year with an "
        "incomplete month has no column."
    )
    return chart.described(caption)


def _exceedance(page: ReportPage, sheets: Sheets, study: Study, year: Exceedance) -> None:
    page.heading("P50 and P90")
    if year.is_short:
        page.text(wording.short_record(study, year), styles.WARNING)
    if any(finding.code == "level_shift" for finding in study.findings):
        text = (
            "The measured radiation changes level within the record, and both figures mix the "
            "levels."
        )
        page.text(text, styles.WARNING)
    totals = {
        "P50: exceeded in five years of ten": year.p50,
        "P90: exceeded in nine years of ten": year.p90,
    }
    columns = [
        Column("Yearly total", span=10),
        Column("kWh m⁻²", "#,##0", 3),
        Column("MJ m⁻²", "#,##0", 3),
    ]
    rows: list[list[object]] = [[name, x / MJ_PER_KWH, x] for name, x in totals.items()]
    page.table(f"P50 and P90 of global radiation on the horizontal {sheets.at_site}", columns, rows)

    between = f"Variation between years: that of the {counted(year.years, 'whole year')} here"
    if year.is_variation_borrowed:
        between = "Variation between years: what is usual at other stations"
    years = counted(year.years, "whole year") if year.years else "counted as one year"
    parts = {
        between: year.variation,
        f"Uncertainty of the long-term mean ({years})": year.of_the_mean,
        f"Uncertainty of the model: {percent(year.model_error, 1)} on the "
        f"{percent(year.estimated_share)} of the total that is estimated": year.of_the_model,
        "Combined, σ": year.deviation,
    }
    columns = [Column("Source", span=13), Column("Standard deviation (% of P50)", 1, 3)]
    method = (
        "Method: P50 is the total of the long-term monthly means. Yearly totals are taken "
        f"as normally distributed, so P90 = P50 (1 − {Z_90:.3f} σ), where σ is the root of the sum "
        f"of the squares above. With under {YEARS_FOR_P90} years, the variation is taken as at "
        f"least {percent(USUAL_VARIATION, 1)}. The model's uncertainty is the error of the "
        "long-term mean at other stations with as much measured radiation, or this station's own "
        "if that is greater. The radiometer's own error and any trend in the climate are not "
        "included."
    )
    rows = [[name, 100 * part] for name, part in parts.items()]
    page.table("The uncertainty behind P90", columns, rows, bold=len(rows) - 1, note=method)


def _table(page: ReportPage, sheets: Sheets, study: Study) -> None:
    history = study.history
    means, totals = history.monthly(history.filled), history.totals(history.filled)
    estimated = 100 * ratio(history.totals(history.estimated_part), totals)
    rows = [
        [int(year), *months, total, total / MJ_PER_KWH, share]
        for year, months, total, share in zip(history.years, means, totals, estimated, strict=True)
        if not np.isnan(months).all()
    ]
    if len(rows) > _YEARS_IN_PRINT:
        page.note("The table of every month follows on the sheet, and is too long to print.")
        page.end_print()
    columns = [Column("Year"), *(Column(month, 1) for month in MONTH_LABELS)]
    columns += [Column("Year's total (MJ m⁻²)", "#,##0"), Column("Year's total (kWh m⁻²)", "#,##0")]
    columns.append(Column("Estimated part (%)", 0))
    caption = f"Monthly means of daily global radiation ({MJ}) and yearly totals {sheets.at_site}"
    note = f"{wording.radiation_source(study)} A blank is a month with too few observations."

    page.table(caption, columns, rows, long=True, note=note)
