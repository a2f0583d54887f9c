"""The workbook that sets a batch's stations side by side."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from solarxl.analysis.resource.exceedance import YEARS_FOR_P90, Exceedance
from solarxl.analysis.several.comparison import StationComparison
from solarxl.analysis.several.result import StationResult, regional_form
from solarxl.analysis.study import Study
from solarxl.errors import counted
from solarxl.names import numbered
from solarxl.report.figures import Axis, Ranking
from solarxl.science.arrays import Floats
from solarxl.science.variables import MJ
from solarxl.workbooks.charts import kinds
from solarxl.workbooks.report.destination import SEVERAL_TITLE
from solarxl.workbooks.report.several import several_pages
from solarxl.workbooks.sheets import styles
from solarxl.workbooks.sheets.chart_data import ChartData
from solarxl.workbooks.sheets.drawing import draw
from solarxl.workbooks.sheets.page import Column, FileLink, Page
from solarxl.workbooks.sheets.xlsx_file import save_workbook

SUMMARY = "summary"
_TOTAL = "Year's total (kWh m⁻²)"
_BARS_ON_A_PAGE, _MOST_NAMED = 40, 25


@dataclass(frozen=True, eq=False)
class Row:
    """A station's results: those that the charts use, and its cell under each column."""

    name: str
    latitude: float
    longitude: float | None
    total: float | None
    cells: dict[Column, object]

    @classmethod
    def of(cls, name: str, study: Study, report: Path) -> "Row":
        station, best, year = study.station, study.calibration, study.exceedance
        a, b = study.line.values.tolist() if study.line else (None, None)
        # A neighbour's calibration has a known error only at the neighbour.
        is_borrowed = study.choice == "given"
        origin = f" (from {study.fitted_at})" * is_borrowed
        cells = {
            Column("Station"): name,
            Column("Latitude (°)", 3): station.latitude,
            Column("Rows", "#,##0"): len(station),
            Column("Model to use"): best
            and best.title + " (uncalibrated)" * (not best.calibrated) + origin,
            Column(f"Expected RMSE ({MJ})", 2): best.expected_rmse
            if best and not is_borrowed
            else None,
            Column("Ångström a", 4): a,
            Column("Ångström b", 4): b,
            Column(_TOTAL, "#,##0"): study.p50,
            Column("Best tilt (°)", 0): study.best_tilt,
            Column("Warnings", 0): len(study.warnings),
            Column("Report"): FileLink(report.name),
            Column("P90 (kWh m⁻²)", "#,##0"): study.p90,
            Column("Whole years", 0): year.years if isinstance(year, Exceedance) else None,
            Column("Longitude (°)", 2): station.longitude,
        }
        return cls(name, station.latitude, station.longitude, study.p50, cells)


@dataclass(frozen=True)
class Outcome:
    """A station's row of the summary, or the cause of its failure."""

    name: str
    row: Row | None = None
    cause: str = ""
    faults: Sequence[str] = ()  # the warnings that need a decision
    result: StationResult | None = None


def side_by_side(outcomes: Sequence[Outcome], options: Mapping[str, Any]) -> StationComparison:
    named = list(zip(numbered(outcome.name for outcome in outcomes), outcomes, strict=True))
    results = [replace(each.result, name=name) for name, each in named if each.result]
    failed = {name: each.cause for name, each in named if each.cause}
    return StationComparison(results, failed, regional_form(**options))


def write_summary(
    outcomes: Sequence[Outcome],
    several: StationComparison,
    path: Path,
    starts_with_overview: bool = False,
) -> None:
    rows, data = [outcome.row for outcome in outcomes if outcome.row], ChartData()
    charts = Page("Charts", [14] * 7, is_portrait=True)
    charts.text(SEVERAL_TITLE, styles.TITLE)
    totals = {row: row.total for row in rows if row.total is not None}
    if totals:
        _bars(charts, data, totals)
        _positions(charts, data, totals)
    if len(totals) < len(outcomes):
        charts.note(
            f"The charts leave out {counted(len(outcomes) - len(totals), 'station')} with no "
            "yearly total."
        )
    listing, compared = [_tables(outcomes, rows), charts], several_pages(several, data, "Stations")
    pages = [*compared, *listing] if starts_with_overview else [*listing, *compared]
    save_workbook(path, SEVERAL_TITLE, lambda workbook: data.write(workbook, pages))


def _tables(outcomes: Sequence[Outcome], rows: Sequence[Row]) -> Page:
    page = Page("Stations", [24, 9, 8, 24, 14, 10, 10, 11, 7, 9, 26, 10, 7, 10])
    page.text(SEVERAL_TITLE, styles.TITLE)
    rest = len(page.widths) - 1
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
        body = [[*row.cells.values()] for row in rows]
        page.table("Stations with a report", [*rows[0].cells], body, note=note)
    if faults := [[outcome.name, fault] for outcome in outcomes for fault in outcome.faults]:
        columns = [Column("Station"), Column("Finding", span=rest)]
        note = "The data were not changed."
        page.table("Warnings that need your decision", columns, faults, long=True, note=note)
    return page


def _bars(page: Page, data: ChartData, totals: dict[Row, float]) -> None:
    """Many stations take several charts, all on one scale."""
    ordered = sorted(totals, key=lambda row: -totals[row])
    axis = Axis(_TOTAL, 0, 500 * math.ceil(1.08 * totals[ordered[0]] / 500))
    size = math.ceil(len(ordered) / math.ceil(len(ordered) / _BARS_ON_A_PAGE))
    for start in range(0, len(ordered), size):
        part = ordered[start : start + size]
        names, values = [row.name for row in part], [totals[row] for row in part]
        title = "Yearly radiation by station" + ", continued" * bool(start)
        caption = "The mean yearly total of global radiation at each station, over its own record."
        figure = Ranking(title, caption, axis, names, values, None, "Station", "#,##0")
        page.chart_row([draw(figure, data)], 7 + len(part), [caption])


def _positions(page: Page, data: ChartData, totals: dict[Row, float]) -> None:
    placed = [row for row in totals if row.longitude is not None]
    if not placed:
        page.note("To get a chart of the stations by position, give each station's longitude.")
        return
    xs, ys, values = np.array([(row.longitude, row.latitude, totals[row]) for row in placed]).T
    third = np.searchsorted(np.quantile(values, [1 / 3, 2 / 3]), values)
    classes = []
    for members in (third == index for index in np.unique(third)):
        ends = dict.fromkeys(f"{x:,.0f}" for x in (values[members].min(), values[members].max()))
        classes.append(data.points(f"{' to '.join(ends)} kWh m⁻²", xs[members], ys[members]))
    each = zip(placed, xs, ys, strict=True) if len(placed) <= _MOST_NAMED else ()
    named = [data.points(row.name, [x], [y]) for row, x, y in each]
    caption = "The stations by position, marked by their mean yearly total of global radiation."
    if lacking := len(totals) - len(placed):
        caption += f" The chart leaves out {counted(lacking, 'station')} with no longitude."
    chart = kinds.positions("Stations by position", *_map_axes(xs, ys), classes, named)
    page.chart_row([kinds.squared(chart).described(caption)], 32, [caption])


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
