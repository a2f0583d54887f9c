"""The studies' figures, as far as the data allow."""

from collections.abc import Iterator

import numpy as np
from openpyxl.chart._chart import ChartBase

from solarxl.analysis.comparison import Comparison
from solarxl.analysis.study import Study
from solarxl.science.models import EXISTING_FORMS, PORT_HARCOURT_MODELS, PROPOSED_FORMS
from solarxl.science.published import BIDA_PAIRS
from solarxl.science.variables import MJ, VARIABLES
from solarxl.workbooks import charts
from solarxl.workbooks.charts import CLEARNESS_AXIS, RADIATION_AXIS, RELATIVE_SUNSHINE_AXIS
from solarxl.workbooks.page import Column, Page
from solarxl.workbooks.report.data import DataSheet
from solarxl.workbooks.report.monthly import MonthlySheet
from solarxl.workbooks.report.sheets import Sheets

_CROWDED = 100


def figures(sheets: Sheets, study: Study, months: MonthlySheet, record: DataSheet) -> Page:
    page = sheets.new("Figures", "Figures", [12] * 12)
    diagonal = ""
    if isinstance(study.comparison, Comparison):
        measured = study.comparison.sample.measured
        columns = [Column("", span=2), Column(f"H ({MJ})", 2, 2)]
        ends = [["Least measured", measured.min()], ["Greatest measured", measured.max()]]
        diagonal = months.page.table("Ends of the figure's 1:1 line", columns, ends).column(1)
    page.charts(
        [*_seasonal(study, months), *_scatters(study, months, record, diagonal), *_models(months)]
    )
    return page


def _seasonal(study: Study, months: MonthlySheet) -> Iterator[ChartBase]:
    radiation = {"Measured": "radiation", "Estimated": "estimate"}
    if np.isnan(study.year.screened.get("radiation", 0)).any():
        radiation["Gaps filled"] = "filled"
    for title, axis, lines in (
        ("Global radiation by month", RADIATION_AXIS, radiation),
        ("Sunshine by month", charts.SUNSHINE_AXIS, {"Sunshine S": "sunshine"}),
        ("Clearness and relative sunshine", "Ratio (–)", {"K = H/H0": "k", "s = S/S0": "s"}),
    ):
        if series := {
            name: months.ranges[key] for name, key in lines.items() if key in months.ranges
        }:
            yield charts.by_month(title, axis, months.ranges["month"], series)


def _scatters(
    study: Study, months: MonthlySheet, record: DataSheet, diagonal: str
) -> Iterator[ChartBase]:
    if not isinstance(study.comparison, Comparison):
        return
    rows, crowded = record.ranges, len(study.station) > _CROWDED
    name = "Days" if study.station.step == "daily" else "Months"
    if "s" in rows and study.angstrom:
        x, y = (RELATIVE_SUNSHINE_AXIS, rows["s"]), (CLEARNESS_AXIS, rows["k"])
        yield charts.scatter("Clearness against relative sunshine", x, y, name, crowded=crowded)
    if study.station.paired is not study.station:  # only there are both of the same years
        rows = months.ranges
    x, y = (f"Measured ({MJ})", rows["radiation"]), (f"Estimated ({MJ})", rows["estimate"])
    title = f"Estimated against measured: {study.comparison.recommended}"
    yield charts.scatter(title, x, y, name, diagonal, crowded)
    for key in ("tmean", "humidity"):
        if {key, "k"} <= months.ranges.keys():
            variable, y = VARIABLES[key], (CLEARNESS_AXIS, months.ranges["k"])
            title = f"Clearness against {variable.label.lower()}"
            yield charts.scatter(title, (variable.heading, months.ranges[key]), y, "Months")


def _models(months: MonthlySheet) -> Iterator[ChartBase]:
    for title, names in (
        ("Own fit and published pairs", ("angstrom", *BIDA_PAIRS)),
        ("Existing sunshine forms", EXISTING_FORMS),
        ("Forms proposed for Kano and Ikeja", PROPOSED_FORMS),
        ("Sunshine with weather", PORT_HARCOURT_MODELS),
    ):
        series = {
            name: months.models[name] for name in ("Measured", *names) if name in months.models
        }
        if len(series) > 2:
            # Starting the axis near the values keeps the lines apart.
            floor = min(months.lowest[name] for name in series) // 2 * 2
            yield charts.by_month(title, RADIATION_AXIS, months.ranges["month"], series, floor)
