"""The workbook that sets a batch's stations side by side."""

import math
from collections.abc import Sequence
from dataclasses import astuple, dataclass
from pathlib import Path

import numpy as np

from solarxl.analysis.comparison import expected_rmse
from solarxl.analysis.resource.exceedance import YEARS_FOR_P90, Exceedance
from solarxl.analysis.study import Study
from solarxl.errors import counted
from solarxl.report.figures import Axis
from solarxl.science.arrays import Floats
from solarxl.science.variables import MJ
from solarxl.workbooks.charts import kinds
from solarxl.workbooks.sheets import styles
from solarxl.workbooks.sheets.chart_data import ChartData
from solarxl.workbooks.sheets.page import Column, FileLink, Page
from solarxl.workbooks.sheets.xlsx_file import save_workbook

SUMMARY = "summary"
_TITLE = "Solar radiation across the stations"
_TOTAL = "Year's total (kWh m⁻²)"
_BARS_ON_A_PAGE, _MOST_NAMED = 40, 25
_COLUMNS = (
    Column("Station"),
    Column("Latitude (°)", 3),
    Column("Rows", "#,##0"),
    Column("Model to use"),
    Column(f"Expected RMSE ({MJ})", 2),
    Column("Ångström a", 4),
    Column("Ångström b", 4),
    Column(_TOTAL, "#,##0"),
    Column("Best tilt (°)", 0),
    Column("Warnings", 0),
    Column("Report"),
    Column("P90 (kWh m⁻²)", "#,##0"),
    Column("Whole years", 0),
    Column("Longitude (°)", 2),
)


@dataclass(frozen=True)
class Row:
    """A station's results, in the order of the columns."""

    name: str
    latitude: float
    rows: int
    model: str | None
    rmse: float | None
    a: float | None
    b: float | None
    total: float | None
    tilt: int | None
    warnings: int
    report: FileLink
    p90: float | None
    years: int | None
    longitude: float | None

    @classmethod
    def of(cls, name: str, study: Study, report: Path) -> "Row":
        station, best = study.station, study.calibration
        year = study.exceedance if isinstance(study.exceedance, Exceedance) else None
        a, b = study.line.values.tolist() if study.line else (None, None)
        return cls(
            name=name,
            latitude=station.latitude,
            rows=len(station),
            model=best.title + " (uncalibrated)" * (not best.calibrated) if best else None,
            rmse=expected_rmse(best) if best else None,
            a=a,
            b=b,
            total=study.p50,
            tilt=study.best_tilt,
            warnings=len(study.warnings),
            report=FileLink(report.name),
            p90=study.p90,
            years=year.years if year else None,
            longitude=station.longitude,
        )


@dataclass(frozen=True)
class Outcome:
    """A station's row of the summary, or the cause of its failure."""

    name: str
    row: Row | None = None
    cause: str = ""
    faults: Sequence[str] = ()  # the warnings that need a decision


def write_summary(outcomes: Sequence[Outcome], folder: Path) -> Path:
    rows, data = [outcome.row for outcome in outcomes if outcome.row], ChartData()
    charts = Page("Charts", [14] * 7, is_portrait=True)
    charts.text(_TITLE, styles.TITLE)
    totals = {row: row.total for row in rows if row.total is not None}
    if totals:
        _bars(charts, data, totals)
        _positions(charts, data, totals)
    if len(totals) < len(outcomes):
        charts.note(
            f"The charts leave out {counted(len(outcomes) - len(totals), 'station')} with no "
            "yearly total."
        )
    path, pages = folder / f"{SUMMARY}.xlsx", [_tables(outcomes, rows), charts]
    save_workbook(path, _TITLE, lambda workbook: data.write(workbook, pages))
    return path


def _tables(outcomes: Sequence[Outcome], rows: Sequence[Row]) -> Page:
    page = Page("Stations", [24, 9, 8, 24, 14, 10, 10, 11, 7, 9, 26, 10, 7, 10])
    page.text(_TITLE, styles.TITLE)
    rest = len(_COLUMNS) - 1
    if failed := [[outcome.name, outcome.cause] for outcome in outcomes if outcome.cause]:
        columns = [Column("Station"), Column("Cause", span=rest)]
        page.table("Stations that failed", columns, failed, long=True)
    if rows:
        note = (
            "Click the name of a report to open it. Its first sheet gives any warnings. The RMSE "
            "is from cross-validation. With fewer than 300 days of radiation, it is the error that "
            f"the pooled model expects. The year's total is P50. With fewer than {YEARS_FOR_P90} "
            "whole years, P50 and P90 are rough."
        )
        page.table("Stations with a report", _COLUMNS, [*map(astuple, rows)], note=note)
    if faults := [[outcome.name, fault] for outcome in outcomes for fault in outcome.faults]:
        columns = [Column("Station"), Column("Finding", span=rest)]
        note = "The data were not changed. To apply a fix, add its column to your list of stations."
        page.table("Warnings that need your decision", columns, faults, long=True, note=note)
    return page


def _bars(page: Page, data: ChartData, totals: dict[Row, float]) -> None:
    """Many stations take several charts, all on one scale."""
    ordered = sorted(totals, key=lambda row: -totals[row])
    axis = Axis(_TOTAL, 0, 500 * math.ceil(1.08 * totals[ordered[0]] / 500))
    size = math.ceil(len(ordered) / math.ceil(len(ordered) / _BARS_ON_A_PAGE))
    for start in range(0, len(ordered), size):
        part = ordered[start : start + size]
        names = data.labels("Station", [row.name for row in part])
        values = data.numbers(_TOTAL, [totals[row] for row in part])
        title = "Yearly radiation by station" + ", continued" * bool(start)
        chart = kinds.ranked(title, "Station", axis, names, values, None, "#,##0")
        caption = "The mean yearly total of global radiation at each station, over its own record."
        page.chart_row([chart.described(caption)], [caption], rows=7 + len(part))


def _positions(page: Page, data: ChartData, totals: dict[Row, float]) -> None:
    placed = [row for row in totals if row.longitude is not None]
    if not placed:
        page.note(
            "To get a chart of the stations by position, add a longitude column to your list."
        )
        return
    xs, ys, values = np.array([(row.longitude, row.latitude, totals[row]) for row in placed]).T
    third = np.searchsorted(np.quantile(values, [1 / 3, 2 / 3]), values)
    classes = []
    for members in (third == index for index in np.unique(third)):
        ends = dict.fromkeys(f"{x:,.0f}" for x in (values[members].min(), values[members].max()))
        classes.append(data.points(f"{' to '.join(ends)} kWh m⁻²", xs[members], ys[members]))
    named = [
        data.points(row.name, [x], [y])
        for row, x, y in zip(placed, xs, ys, strict=True)
        if len(placed) <= _MOST_NAMED
    ]
    caption = "The stations by position, marked by their mean yearly total of global radiation."
    if lacking := len(totals) - len(placed):
        caption += f" The chart leaves out {counted(lacking, 'station')} with no longitude."
    chart = kinds.positions("Stations by position", *_map_axes(xs, ys), classes, named)
    page.chart_row([kinds.squared(chart).described(caption)], [caption], rows=32)


def _map_axes(longitudes: Floats, latitudes: Floats) -> tuple[Axis, Axis]:
    """Both span as many degrees, as far as the Earth allows, so that places stand as on a map."""
    span = 1.3 * max(np.ptp(longitudes), np.ptp(latitudes), 1)
    step = next(step for step in (0.25, 0.5, 1, 2, 5, 10, 15, 30, 90) if span / step <= 8)
    count = math.ceil(span / step) + 1

    def axis(title: str, degrees: Floats, limit: int) -> Axis:
        middle = (degrees.min() + degrees.max()) / 2
        low = step * round(middle / step - count / 2)
        return Axis(title, max(low, -limit), min(low + count * step, limit), step)

    return axis("Longitude (° east)", longitudes, 180), axis("Latitude (° north)", latitudes, 90)
