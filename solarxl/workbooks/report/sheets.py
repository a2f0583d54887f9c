"""A station's report as the sheets of a workbook."""

from collections.abc import Iterable, Sequence
from itertools import count

from openpyxl import Workbook

from solarxl.analysis.study import Study
from solarxl.errors import choose
from solarxl.report.outline import SECTIONS, report_sections, usual_sections
from solarxl.report.wording import subtitle
from solarxl.workbooks.report.data import DataSheet
from solarxl.workbooks.report.layout import Layout
from solarxl.workbooks.sheets.chart_data import ChartData

SHEETS = (*SECTIONS, "Data")


def sheet_names(sheets: str | Iterable[str] | None) -> list[str]:
    """The chosen sheets, from names or from text with commas between them."""
    texts = [sheets] if isinstance(sheets, str) else sheets or []
    return [choose(name, SHEETS, "report sheet") for text in texts for name in str(text).split(",")]


def add_sheets(workbook: Workbook, study: Study, chosen: Sequence[str]) -> list[str]:
    taken = {name.casefold() for name in workbook.sheetnames}

    def free_name(name: str) -> str:
        tries = (name if i == 1 else f"{name} {i}" for i in count(1))
        return next(free for free in tries if free.casefold() not in taken)

    names = {name: free_name(name) for name in chosen or (*usual_sections(study), "Data")}
    data = ChartData(free_name("Chart data"))
    layout, pages = Layout(names, subtitle(study.station), data), {}
    for section in report_sections(study, names):
        pages[section.name] = layout.page_of(section)
        # An empty sheet is kept for programs that look for it, and shown only if it was asked for.
        pages[section.name].is_hidden = bool(section.missing) and not chosen
    if "Data" in names:
        record = DataSheet(layout, study)
        pages["Data"] = record.page
        if "Model" in pages and study.calibration:
            record.add_formula(pages["Model"], study.calibration)
    return data.write(workbook, pages.values())
