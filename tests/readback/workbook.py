"""Whatever tables, tiles, loose numbers and chart series an xlsx file has.

A table is known by its rules: above and below its headings, and below its last row.
"""

import re
from contextlib import closing
from dataclasses import dataclass, field
from itertools import zip_longest

from openpyxl import load_workbook
from openpyxl.utils.cell import range_to_tuple
from reported import cached, charts_in

_CAPTION = re.compile(r"Table S?\d+\. ")
_TILE_POINTS = 18


def is_number(cell):
    return isinstance(cell, int | float)


@dataclass
class FoundTable:
    caption: str
    headings: list
    rows: list = field(default_factory=list)

    def columns(self):
        """Each heading with its cells. Merged cells leave empty columns, which are none."""
        columns = zip_longest(self.headings, *self.rows)
        filled = (column for column in columns if any(cell is not None for cell in column))
        return [(" ".join(str(heading or "").split()), cells) for heading, *cells in filled]


@dataclass
class FoundSeries:
    name: str
    xs: list  # or the categories
    ys: list


class Workbook:
    """`faults` has what is amiss in the file itself, whatever is expected of it."""

    def __init__(self, path):
        self.tables, self.faults, self._values, self._drawn = [], [], {}, set()
        with closing(load_workbook(path, read_only=True)) as book:
            sheets = {sheet.title: list(sheet.rows) for sheet in book}
            hidden = {sheet.title for sheet in book if sheet.sheet_state != "visible"}
            for name, rows in sheets.items():
                self._values[name] = [[cell.value for cell in row] for row in rows]
            self.charts = [
                (chart.title, [self._series(series) for series in chart.tree.iter("ser")])
                for chart in charts_in(path)
            ]
            for name, rows in sheets.items():
                if name not in hidden or not self._is_all_drawn(name):
                    self._read_sheet(name, rows)

    def _series(self, series):
        parts = [part[0] for part in series if part.tag in ("cat", "val", "xVal", "yVal")]
        name, stored = series.findtext("tx//v"), [cached(part) for part in parts]
        for part, values in zip(parts, stored, strict=True):
            if values != self._cells_drawn(reference := part.findtext("f")):
                self.faults.append(f"The series {name} stores other values than {reference} has.")
        return FoundSeries(name, *stored)

    def _cells_drawn(self, reference):
        sheet, (left, top, right, bottom) = range_to_tuple(reference)
        places = [(y, x) for y in range(top - 1, bottom) for x in range(left - 1, right)]
        self._drawn |= {(sheet, y, x) for y, x in places}
        rows = self._values[sheet]
        return [rows[y][x] if y < len(rows) and x < len(rows[y]) else None for y, x in places]

    def _is_all_drawn(self, sheet):
        """Whether each of its numbers is in a series, and so is checked with that."""
        rows = enumerate(self._values[sheet])
        numbers = {(sheet, y, x) for y, row in rows for x, v in enumerate(row) if is_number(v)}
        return bool(numbers) and numbers <= self._drawn

    def _read_sheet(self, name, rows):
        values, table = self._values[name], None
        for y, (cells, row) in enumerate(zip(rows, values, strict=True)):
            above = str(values[y - 1][0]) if y and values[y - 1] else ""
            rules = _rules(cells)
            if rules == {"top", "bottom"}:
                if table is None:  # or else they are its headings again, on a new page
                    caption = above if _CAPTION.match(above) else f"The sheet {name}"
                    self.tables.append(table := FoundTable(caption, row))
            elif table is not None:
                table.rows.append(row)
                table = None if "bottom" in rules else table
            elif _CAPTION.match(above):
                self.faults.append(f"No headings follow '{above}'.")
            elif cells and cells[0].font and cells[0].font.size == _TILE_POINTS:
                self.tables.append(_tiles(name, *values[y - 1 : y + 2]))
            elif any(map(is_number, row)):
                self.faults.append(f"Row {y + 1} of {name} has a number outside any table.")


def _rules(cells):
    border = cells[0].border if cells else None
    return {s for s in ("top", "bottom") if getattr(getattr(border, s, None), "style", None)}


def _tiles(sheet, labels, figures, remarks):
    """Large figures between their labels and their remarks, as a table with a row for each."""
    tiles = [tile for tile in zip_longest(labels, figures, remarks) if tile != (None,) * 3]
    return FoundTable(f"The tiles of {sheet}", ["Label", "Figure", "Remark"], tiles)
