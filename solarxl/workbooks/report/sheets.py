"""What the report's sheets share: free names, a title, and numbered tables and figures."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from typing import Any

from solarxl.analysis.study import Missing
from solarxl.report.figures import Axis
from solarxl.science.arrays import Floats
from solarxl.science.calendar import STEPS
from solarxl.station.station import Station
from solarxl.workbooks.charts.chart import Chart
from solarxl.workbooks.report.site import at_site, position, with_values
from solarxl.workbooks.sheets import styles
from solarxl.workbooks.sheets.chart_data import ChartData
from solarxl.workbooks.sheets.page import CHART_ROWS, Page, TableArea
from solarxl.workbooks.time_series import year_chart


class Sheets:
    """Tables and figures are numbered as they are made, so sheets are made in their order."""

    def __init__(self, taken: Iterable[str], station: Station) -> None:
        self._taken = {name.casefold() for name in taken}
        self._station, self.at_site = with_values(station), at_site(station)
        self.data = ChartData(self.free_name("Chart data"))
        self.tables, self.figures = count(1), count(1)
        # Why each hidden sheet is empty, by its title.
        self.left_out: dict[str, str] = {}

    def free_name(self, name: str) -> str:
        names = (name if i == 1 else f"{name} {i}" for i in count(1))
        return next(free for free in names if free.casefold() not in self._taken)

    def by_month(self, title: str, axis: Axis, series: Mapping[str, Floats]) -> Chart:
        return year_chart(self.data, title, axis, series, self.at_site)

    def new(self, name: str, title: str, widths: Sequence[float]) -> "ReportPage":
        page, station = ReportPage(self, self.free_name(name), title, widths), self._station
        page.text(title, styles.TITLE)
        page.note(
            f"{station.name}, {position(station)}; "
            f"{len(station):,} {STEPS[station.step]}, {station.period}"
        )
        return page


class ReportPage(Page):
    def __init__(self, sheets: Sheets, name: str, title: str, widths: Sequence[float]) -> None:
        super().__init__(name, widths, is_portrait=True)
        self._sheets, self._title = sheets, title

    def table(self, caption: str, *arguments: Any, **options: Any) -> TableArea:
        return super().table(f"Table {next(self._sheets.tables)}. {caption}", *arguments, **options)

    def figures(self, charts: Sequence[Chart], rows: int = CHART_ROWS, halves: bool = True) -> None:
        """Each above its description, two across or one."""
        across = 1 + halves
        for start in range(0, len(charts), across):
            row = charts[start : start + across]
            captions = [f"Figure {next(self._sheets.figures)}. {c.description}" for c in row]
            self.chart_row(row, captions, rows, halves)

    def unavailable(self, missing: Missing) -> "ReportPage":
        """The sheet is kept for programs that look for it, and hidden from readers and print."""
        self.gap()
        self.text(f"Not available: {missing.reason}")
        self.is_hidden = True
        self._sheets.left_out[self._title] = missing.reason
        return self
