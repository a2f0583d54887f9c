"""The hidden sheet that a workbook's charts read."""

from collections.abc import Iterable, Sequence

import numpy as np
from openpyxl import Workbook

from solarxl.science.arrays import Floats
from solarxl.workbooks.charts.kinds import Points
from solarxl.workbooks.sheets.page import Column, Page, TableArea
from solarxl.workbooks.sheets.to_openpyxl import write_page

_DECIMALS = 4


class ChartData:
    """A column for each series, below its name."""

    def __init__(self, name: str = "Chart data") -> None:
        self._name = name
        self._columns: list[tuple[Column, Sequence[object]]] = []
        self._values: dict[str, Sequence[object]] = {}

    def _add(self, column: Column, cells: Sequence[object]) -> str:
        self._columns.append((column, cells))
        reference = TableArea(self._name, 2, 1 + len(cells), [len(self._columns)]).column(0)
        self._values[reference] = cells
        return reference

    def numbers(self, name: str, values: Floats | Sequence[float]) -> str:
        """Add a series, in which NaN is a gap. Gives its range."""
        rounded = np.array(values, dtype=float).round(_DECIMALS)
        return self._add(Column(name, "General"), rounded.tolist())

    def labels(self, name: str, labels: Iterable[object]) -> str:
        return self._add(Column(name), [str(label) for label in labels])

    def points(
        self, name: str, xs: Floats | Sequence[float], ys: Floats | Sequence[float]
    ) -> Points:
        return Points(name, self.numbers(f"{name}: x", xs), self.numbers(f"{name}: y", ys))

    def write(self, workbook: Workbook, pages: Iterable[Page]) -> list[str]:
        """Add the pages, and this sheet after them. Gives the sheets' names."""
        written = list(pages)
        if self._columns:
            written.append(own := Page(self._name, [16] * len(self._columns)))
            own.is_hidden = True
            own.long_table(self._columns)
        for page in written:
            write_page(page, workbook, self._values.__getitem__)
        return [page.name for page in written]
