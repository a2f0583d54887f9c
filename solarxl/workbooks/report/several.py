"""The sheets on which several stations' models are compared."""

from solarxl.analysis.several.comparison import StationComparison
from solarxl.errors import counted, listed
from solarxl.report.parts import ResultTable, Section
from solarxl.report.several import several_sections
from solarxl.workbooks.report.layout import Layout
from solarxl.workbooks.sheets.chart_data import ChartData
from solarxl.workbooks.sheets.page import Page

_WIDTHS: dict[str, list[float]] = {
    "Overview": [22, 11, 14, 15, 15, *[11] * 4],
    "Monthly": [24, *[6.6] * 13],
    "Satellite": [22, 28, 24, 9, 14, 14],
    "Regional": [24, *[13] * 6],
}


def several_pages(several: StationComparison, data: ChartData, *other_sheets: str) -> list[Page]:
    if not several.results:
        return []
    sections = several_sections(several)
    names = {name: name for name in (*other_sheets, *(section.name for section in sections))}
    stations = [result.name for result in several.results]
    layout = Layout(names, f"{counted(len(stations), 'station')}: {listed(stations)}", data)
    return [_page(layout, section) for section in sections]


def _page(layout: Layout, section: Section) -> Page:
    page = layout.page_of(section, _WIDTHS.get(section.name) or _by_station(section))
    columns = max(max(cells) for cells in page.cells.values())
    if columns > len(page.widths):  # in tables that are too wide to print
        page.frozen, page.further_widths = "B1", [13] * (columns - len(page.widths))
    return page


def _by_station(section: Section) -> list[float]:
    """Widths for a sheet of tables that have a column for each station or statistic."""
    across = max(len(part.columns) for part in section.parts if isinstance(part, ResultTable)) - 1
    across = max(across, 6)
    return [37, *[max(8.5, 92 / across)] * across]
