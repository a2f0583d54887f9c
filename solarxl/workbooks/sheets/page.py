"""A sheet laid out from the top down, to print on one page width."""

import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any, TypeAlias

import numpy as np
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.cell_range import CellRange

from solarxl.report.parts import with_unit_below
from solarxl.workbooks.charts.kinds import Chart
from solarxl.workbooks.sheets import styles
from solarxl.workbooks.sheets.styles import Style

ROW_HEIGHT = 15  # points
CHART_ROWS = 15
# Of a column's width in Calibri 11: on the screen, and in print, where columns come out wider.
POINTS_PER_CHARACTER, _PRINTED_CHARACTER = 5.25, 5.45
# A4 within the margins [points], as width and height.
_LANDSCAPE, _PORTRAIT = (770, 505), (523, 750)
_ROWS_TO_START = 4  # of a table that runs over pages

Line: TypeAlias = Sequence[tuple[object, Style, int]]  # each cell's value, style and span


class Formula(str):
    """Text to be written as a formula. All other text stays text, even after an equals sign."""


class FileLink(str):
    """The name of a file beside the workbook, which a click opens."""


@dataclass(frozen=True)
class Column:
    """A table's column: its heading, its decimals or number format (None for text), its span."""

    heading: str
    decimals: int | str | None = None
    span: int = 1

    @property
    def style(self) -> Style:
        return styles.TEXT if self.decimals is None else styles.figure(self.decimals)


@dataclass(frozen=True)
class TableArea:
    """Where a table's body is: `lefts` has the sheet's column for each of its own."""

    sheet: str
    top: int
    bottom: int
    lefts: Sequence[int]

    def _range(self, left: int, top: int, right: int, bottom: int) -> str:
        corners = [f"${get_column_letter(x)}${y}" for x, y in ((left, top), (right, bottom))]
        return f"{quote_sheetname(self.sheet)}!{':'.join(dict.fromkeys(corners))}"

    def column(self, index: int) -> str:
        return self._range(self.lefts[index], self.top, self.lefts[index], self.bottom)

    def row(self, index: int, first: int) -> str:
        """A row from its `first` column to the last. Row −1 is the headings."""
        return self._range(self.lefts[first], self.top + index, self.lefts[-1], self.top + index)


class Page:
    def __init__(self, name: str, widths: Sequence[float], is_portrait: bool = False) -> None:
        self.name, self.widths, self.is_portrait = name, widths, is_portrait
        self.further_widths: Sequence[float] = ()  # of columns beyond the printed page
        self.row = 1  # the next free one
        self.cells: dict[int, dict[int, tuple[object, Style]]] = {}
        self.heights: dict[int, float] = {}
        self.merged: list[CellRange] = []
        self.drawings: list[tuple[Chart, CellRange]] = []
        # Columns of any length below all that, each with one style.
        self.long_columns: list[tuple[Sequence[object], Style]] = []
        self.breaks: list[int] = []
        self.frozen: str | None = None
        self.repeated_row: int | None = None
        self.printed_rows: int | None = None  # all, unless told
        self.is_hidden = self.is_one_page = False
        self.finishers: list[Callable[[Any], None]] = []
        self._used = 0.0
        self._last_heading: tuple[int, float] | None = None

    def put(self, row: int, column: int, value: object, style: Style, span: int = 1) -> None:
        cells = self.cells.setdefault(row, {})
        for offset in range(span):
            cells[column + offset] = (None if offset else value, style)
        if span > 1:
            self.merged.append(CellRange(None, column, row, column + span - 1, row))

    def height_of(self, line: Line) -> float:
        """Spreadsheets do not fit a merged row to its text, so the lines are counted here."""
        left, height = 0, float(ROW_HEIGHT)
        for value, style, span in line:
            count = 1
            if style.wrap and value is not None:
                room = sum(self.widths[left : left + span]) - style.indent
                letters = max(4, int(room * (10.6 if style.bold else 11.3) / style.size))
                letters = max(4, int(0.8 * letters)) if str(value).isupper() else letters
                count = sum(len(textwrap.wrap(x, letters)) or 1 for x in str(value).split("\n"))
            height = max(height, count * style.size * 1.3 + 2)
            left += span
        return min(409, height)

    @property
    def _page_height(self) -> float:
        """In points of the sheet, which is scaled down to the paper's width."""
        width, height = _PORTRAIT if self.is_portrait else _LANDSCAPE
        return height * max(1, sum(self.widths) * _PRINTED_CHARACTER / width)

    @property
    def room(self) -> float:
        """What is left of the printed page [points]."""
        return self._page_height - self._used

    def _keep_together(self, height: float) -> bool:
        """Start a new printed page, from any heading just above, unless this height still fits."""
        row, used = self._last_heading or (self.row, self._used)
        self._last_heading = None
        is_past_print = self.printed_rows is not None
        if used <= 4 * ROW_HEIGHT or height <= self.room or self.is_one_page or is_past_print:
            return False
        self.breaks.append(row - 1)
        self._used -= used
        return True

    def end_print(self) -> None:
        """What follows is for the screen alone."""
        self.printed_rows = self.row - 1

    def line(self, cells: Iterable[tuple[object, Style, int]]) -> int:
        """Add a row of (value, style, span), and return its number."""
        line = list(cells)
        self._keep_together(self.height_of(line))
        return self._place(line)

    def _place(self, line: Line) -> int:
        column = 1
        for value, style, span in line:
            self.put(self.row, column, value, style, span)
            column += span
        self._advance(self.height_of(line))
        return self.row - 1

    def _advance(self, height: float) -> None:
        self.heights[self.row] = height
        self._used += height
        self.row += 1

    def gap(self) -> None:
        self._advance(ROW_HEIGHT / 2)

    def across(self, text: str, style: Style) -> Line:
        return [(text, style, len(self.widths))]

    def text(self, text: str, style: Style = styles.TEXT) -> int:
        return self.line(self.across(text, style))

    def note(self, text: str) -> None:
        self.text(text, styles.NOTE)

    def heading(self, text: str, style: Style = styles.HEADING) -> None:
        """Text that stays on the same printed page as what follows it."""
        self.gap()
        self._last_heading = self._last_heading or (self.row, self._used)
        self._place(self.across(text, style))

    def pairs(self, rows: Iterable[tuple[str, object]], span: int = 1) -> None:
        """Labels, each with a sentence beside it."""
        for label, value in rows:
            rest = len(self.widths) - span
            self.line([(label, styles.CAPTION, span), (value, styles.TEXT, rest)])

    def table(
        self,
        caption: str,
        columns: Sequence[Column],
        rows: Sequence[Sequence[object]],
        bold: int | None = None,
        long: bool = False,
        note: str = "",
    ) -> TableArea:
        """A captioned table on one printed page, in which the row numbered `bold` stands out.

        A `long` one may run over pages and repeat its headings, so nothing may refer to its rows.
        """
        if caption:
            self.heading(caption, styles.CAPTION)
        headings, *body = _table_lines(columns, rows, bold)
        foot = [self.across(note, styles.NOTE)] if note else []
        start = body[:_ROWS_TO_START] if long and body[4 * _ROWS_TO_START :] else [*body, *foot]
        self._keep_together(sum(map(self.height_of, [headings, *start])))
        top = self._place(headings) + 1
        for index, line in enumerate(body):
            # The last row is never alone on its page, nor parted from the note.
            kept = [*body[index:], *foot] if index == len(body) - 2 else [line]
            if long and self._keep_together(sum(map(self.height_of, kept))):
                self._place(headings)
            self._place(line)
        lefts = np.cumsum([1, *(c.span for c in columns[:-1])]).tolist()
        block = TableArea(self.name, top, self.row - 1, lefts)
        for line in foot:
            self._place(line)
        return block

    def charts(self, charts: Sequence[Chart]) -> None:
        """Charts, two across."""
        for start in range(0, len(charts), 2):
            self.chart_row(charts[start : start + 2], CHART_ROWS, halves=True)

    def chart_row(
        self, charts: Sequence[Chart], rows: int, captions: Sequence[str] = (), halves: bool = False
    ) -> None:
        """One chart across the page, or up to two in its `halves`, each above its caption."""
        edges = np.cumsum([0, *self.widths])
        middle, end = int(np.abs(edges - edges[-1] / 2).argmin()), len(self.widths)
        places = [(0, middle), (middle, end)] if halves else [(0, end)]
        spans = (right - left for left, right in places)
        below = list(zip(captions, repeat(styles.FIGURE_CAPTION), spans))
        self.gap()
        self._keep_together(rows * ROW_HEIGHT + self.height_of(below) * bool(below))
        for chart, (left, right) in zip(charts, places, strict=False):
            area = CellRange(None, left + 1, self.row, right, self.row + rows - 1)
            self.drawings.append((chart, area))
        for _ in range(rows):
            self._advance(ROW_HEIGHT)
        if below:
            self._place(below)

    def long_table(self, columns: Sequence[tuple[Column, Sequence[object]]]) -> TableArea:
        """The sheet's last table, of any length: each column with its cells."""
        (headings,) = _table_lines([column for column, _ in columns], [], None)
        self.repeated_row = self._place(headings)
        for (column, cells), (_, heading, _) in zip(columns, headings, strict=True):
            self.long_columns.append((cells, column.style.but(wrap=False, indent=heading.indent)))
        bottom = self.row - 1 + max(len(cells) for _, cells in columns)
        return TableArea(self.name, self.row, bottom, range(1, len(columns) + 1))


def _table_lines(
    columns: Sequence[Column], rows: Sequence[Sequence[object]], bold: int | None
) -> list[Line]:
    """The headings, and then the rows."""
    spans = [column.span for column in columns]
    looks = [c.style.but(indent=int(i > 0 and c.decimals is None)) for i, c in enumerate(columns)]
    headings = [with_unit_below(column.heading) for column in columns]
    heads = [styles.COLUMN_HEAD.but(align=look.align, indent=look.indent) for look in looks]
    lines: list[Line] = [list(zip(headings, heads, spans, strict=True))]
    for index, row in enumerate(rows):
        changes = {"bold": index == bold, "rules": "b" * (index == len(rows) - 1)}
        shown = [look.but(**changes) for look in looks] if any(changes.values()) else looks
        lines.append(list(zip(row, shown, spans, strict=True)))
    return lines
