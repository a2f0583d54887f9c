"""A Page becomes a sheet. Rows are only appended, which suits a write-only workbook too.

The rows of a long table are written straight as XML, since openpyxl's cell objects would take ten
times as long.
"""

import math
from collections.abc import Iterator, Sequence
from copy import copy
from datetime import date
from functools import lru_cache
from itertools import zip_longest
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import numpy as np
from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from solarxl.output import printable
from solarxl.science.calendar import SERIAL_EPOCH
from solarxl.workbooks.charts.embedding import Embedded, ValuesIn, anchor_for
from solarxl.workbooks.sheets.page import POINTS_PER_CHARACTER, FileLink, Formula, Page
from solarxl.workbooks.sheets.styles import BLUE, Style

_LONGEST_CELL = 32767
_A4 = 9


def write_page(page: Page, workbook: Workbook, values_in: ValuesIn | None = None) -> None:
    """Add the sheet. `values_in` gives the values of a range, for its charts to store."""
    sheet: Any = workbook.create_sheet(page.name)
    _set_up(page, sheet)
    _set_up_print(page, sheet)
    for chart, area in page.drawings:
        widths = [POINTS_PER_CHARACTER * x for x in page.widths[area.min_col - 1 : area.max_col]]
        height = sum(page.heights[row] for row in range(area.min_row, area.max_row + 1))
        sheet.add_chart(Embedded(chart, anchor_for(chart, area, widths, height), values_in))
    maker = _CellMaker(sheet)
    for row in _laid_out_rows(page, maker):
        sheet.append(row)
    if not page.long_columns:
        return
    columns, looks = zip(*page.long_columns, strict=True)
    if workbook.write_only:
        close_with_rows(sheet, page.row, columns, [maker.cell(None, x).style_id for x in looks])
        return
    for values in zip_longest(*columns):
        sheet.append(list(map(maker.cell, values, looks)))


class _CellMaker:
    def __init__(self, sheet: Any) -> None:
        self._sheet = sheet
        self._looks: dict[Style, Any] = {}

    def cell(self, value: Any, style: Style) -> Any:
        cell: Any = Cell(self._sheet, row=1, column=1)
        if isinstance(value, Formula):
            cell.value = str(value)
        elif isinstance(value, str):
            cell.value = "\n".join(map(printable, value.split("\n")))[:_LONGEST_CELL] or None
            cell.data_type = "s" if value else "n"
        elif isinstance(value, float | np.number):
            cell.value = float(value) if np.isfinite(value) else None
        else:
            cell.value = value
        if isinstance(value, FileLink):
            cell.hyperlink, style = str(value), style.but(colour=BLUE, underline=True)
        # Looking a style up in the workbook is slow, so it is done once for each.
        if style not in self._looks:
            style.apply(cell)
            self._looks[style] = copy(cell._style)
        cell._style = copy(self._looks[style])
        if cell.data_type == "s" and str(cell.value).startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True  # or editing the cell would turn it into a formula
        return cell


def _laid_out_rows(page: Page, maker: _CellMaker) -> Iterator[list[Cell | None]]:
    for row in range(1, page.row):
        entries = page.cells.get(row, {})
        columns = range(1, max(entries, default=0) + 1)
        yield [maker.cell(*entries[column]) if column in entries else None for column in columns]


def _set_up(page: Page, sheet: Any) -> None:
    for index, width in enumerate(page.widths, 1):
        sheet.column_dimensions[get_column_letter(index)].width = width
    for row, height in page.heights.items():
        sheet.row_dimensions[row].height = height
    sheet.merged_cells.ranges.update(page.merged)
    sheet.sheet_view.showGridLines = page.repeated_row is not None
    sheet.freeze_panes = page.frozen
    if page.is_hidden:
        sheet.sheet_state = "hidden"
    for finish in page.finishers:
        finish(sheet)


def _set_up_print(page: Page, sheet: Any) -> None:
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.orientation = "portrait" if page.is_portrait else "landscape"
    sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = _A4, int(page.is_one_page)
    margins = sheet.page_margins
    margins.left = margins.right = margins.top = 0.5
    margins.bottom, margins.footer = 0.6, 0.3
    if page.repeated_row:
        sheet.print_title_rows = f"{page.repeated_row}:{page.repeated_row}"
    if page.printed_rows == 0:
        # The format cannot leave a visible sheet out of print, but can print one empty cell of it.
        sheet.print_area = f"{get_column_letter(len(page.widths) + 3)}1"
        return
    if page.printed_rows:
        sheet.print_area = f"A1:{get_column_letter(len(page.widths))}{page.printed_rows}"
    for row in page.breaks:
        sheet.row_breaks.append(Break(id=row))
    sheet.oddFooter.center.text, sheet.oddFooter.center.size = "&A, page &P", 8


_ROWS_AT_A_TIME = 5000
_DAY_ZERO = date.fromisoformat(str(SERIAL_EPOCH)).toordinal()


def close_with_rows(
    sheet: Any, top: int, columns: Sequence[Sequence[object]], style_ids: Sequence[int]
) -> None:
    """Close a write-only sheet, and put the columns into its scratch file from row `top` on."""
    sheet.close()
    scratch = Path(sheet._writer.out)
    above, end, below = scratch.read_bytes().rpartition(b"</sheetData>")
    with scratch.open("wb") as file:
        file.write(above)
        for start in range(0, max(map(len, columns)), _ROWS_AT_A_TIME):
            part = [cells[start : start + _ROWS_AT_A_TIME] for cells in columns]
            file.write("".join(_rows(top + start, part, style_ids)).encode())
        file.write(end + below)


def _rows(top: int, columns: Sequence[Sequence[object]], style_ids: Sequence[int]) -> Iterator[str]:
    numbers = [str(row) for row in range(top, top + max(map(len, columns)))]
    written = []
    for place, (cells, style) in enumerate(zip(columns, style_ids, strict=True), 1):
        start, styled = f'<c r="{get_column_letter(place)}', f'" s="{style}"'
        contents = zip(numbers, map(_content, cells), strict=False)
        written.append([text and start + row + styled + text for row, text in contents])
    for row, cells in zip(numbers, zip_longest(*written, fillvalue=""), strict=True):
        yield f'<row r="{row}">{"".join(cells)}</row>'


# Weather has few distinct values, and turning a number into text is most of the work.
@lru_cache(maxsize=2**14)
def _content(value: Any) -> str:
    """What follows a cell's style: its type, its value and its end. Nothing for a blank."""
    if isinstance(value, float | int):
        return f"><v>{value}</v></c>" if math.isfinite(value) else ""
    if isinstance(value, date):
        return f"><v>{value.toordinal() - _DAY_ZERO}</v></c>"
    if not value:
        return ""
    return f' t="inlineStr"><is><t xml:space="preserve">{escape(printable(value))}</t></is></c>'
