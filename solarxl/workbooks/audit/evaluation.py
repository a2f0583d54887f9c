"""Works out the value of a formula's argument from the results that the workbook stores.

Only the arithmetic and the functions that people put into an argument or around a call are known.
Dates and times become serial numbers, as Calc passes them.
"""

import datetime as dt
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from openpyxl.utils import range_boundaries
from openpyxl.utils.datetime import from_excel, to_excel

from solarxl.reading.parsing.error_values import error_in
from solarxl.udfs.cells import OMITTED, Cells
from solarxl.udfs.declaration import FUNCTIONS
from solarxl.workbooks.audit.book import Area, Book, Place, Sheet
from solarxl.workbooks.audit.formulas import Node, UnreadableFormulaError, parse

_CELLS = re.compile(r"[A-Z]{1,3}\d+(:[A-Z]{1,3}\d+)?|[A-Z]{1,3}:[A-Z]{1,3}|\d+:\d+", re.IGNORECASE)
# A column of an Excel table, as a file stores it and as Excel shows it.
_THIS_ROW = re.compile(r"[\w.]*\[(?:\[#This Row\],\[(.+)\]|@\[?(.+?)\]?)\]")
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_COMPARISONS = {
    "=": operator.eq, "<>": operator.ne, "<": operator.lt,
    ">": operator.gt, "<=": operator.le, ">=": operator.ge,
}  # fmt: skip
_FAULTS = (ArithmeticError, TypeError, ValueError, RecursionError, UnreadableFormulaError)
TIMES = (dt.time, dt.timedelta)


class UnknownError(Exception):
    """The value cannot be worked out here."""


@dataclass(frozen=True)
class Target:
    sheet: Sheet
    area: Area
    is_range: bool  # as A1:A1 is, and A1 is not

    @property
    def corner(self) -> Place:
        return self.area.corner


def flat(value: Cells) -> list[Any]:
    return [cell for row in value for cell in row] if isinstance(value, list) else [value]


def serial_of(moment: object) -> float:
    return float(to_excel(moment))  # type: ignore[no-untyped-call]


def _number(value: Cells) -> float:
    if isinstance(value, list | str):
        raise UnknownError
    return float(value or 0)


def _date(serial: Cells) -> Any:
    return from_excel(max(_number(serial), 1))


def _serial(year: Cells, month: Cells, day: Cells) -> float:
    years, month_index = divmod(int(_number(month)) - 1, 12)
    first = dt.datetime(int(_number(year)) + years, month_index + 1, 1)
    return serial_of(first) + int(_number(day)) - 1


def _months_later(serial: Cells, months: float, day: int) -> float:
    year, month = _date(serial).year, _date(serial).month + months
    return min(_serial(year, month, day), _serial(year, month + 1, 0))


_BUILT_IN: dict[str, Callable[..., Cells]] = {
    "DATE": _serial,
    "YEAR": lambda serial: float(_date(serial).year),
    "MONTH": lambda serial: float(_date(serial).month),
    "DAY": lambda serial: float(_date(serial).day),
    "EDATE": lambda serial, months: _months_later(serial, months, _date(serial).day),
    "EOMONTH": lambda serial, months: _months_later(serial, months + 1, 0),
    "TIME": lambda *parts: sum(_number(part) / 60**i for i, part in enumerate(parts)) / 24,
    "VALUE": float,
    "ABS": lambda value: abs(_number(value)),
    "ROUND": lambda value, digits: round(_number(value), int(digits)),
    "MIN": lambda *values: min(map(_number, values)),
    "MAX": lambda *values: max(map(_number, values)),
    "COUNT": lambda *values: float(sum(type(c) is float for value in values for c in flat(value))),
    "ISNUMBER": lambda value: type(value) is float,
    "ISBLANK": lambda value: value is None,
    "AND": lambda *values: all(map(_number, values)),
    "OR": lambda *values: any(map(_number, values)),
    "NOT": lambda value: not _number(value),
}


def _literal(text: str) -> Cells:
    if text.startswith("{"):
        return [list(map(_literal, row.split(","))) for row in text[1:-1].split(";")]
    if text.startswith(('"', "#")):
        return text.removeprefix('"').removesuffix('"').replace('""', '"')
    return text.upper() == "TRUE" if text.isalpha() else float(text)


def _operate(sign: str, left: Cells, right: Cells) -> Cells:
    if sign in _ARITHMETIC:
        return _ARITHMETIC[sign](_number(left), _number(right))
    if sign not in _COMPARISONS or isinstance(left, list) or isinstance(right, list):
        raise UnknownError
    blank = "" if str in (type(left), type(right)) else 0.0
    return _COMPARISONS[sign](*(blank if side is None else side for side in (left, right)))


def _under_heading(heading: str, sheet: Sheet, place: Place) -> Target | None:
    """The cell of this row in a table's column, whose heading is the nearest one above."""
    row, column = place
    unescaped = re.sub("'(.)", r"\1", heading).casefold()
    if not (above := [cell for cell in sheet.texts.get(unescaped, ()) if cell[0] < row]):
        return None
    _, found = min(above, key=lambda cell: (row - cell[0], abs(column - cell[1])))
    return Target(sheet, Area(row, found, row, found), is_range=False)


class Evaluator:
    def __init__(self, book: Book) -> None:
        self._book = book
        self._worked_out: dict[tuple[Sheet, Place], Cells] = {}

    def target(self, node: Node, sheet: Sheet, place: Place) -> Target | None:
        """The cells that a reference or a name means, in the formula of this place."""
        if node.kind != "reference":
            return None
        if in_table := _THIS_ROW.fullmatch(node.text):
            return _under_heading(in_table[1] or in_table[2], sheet, place)
        text = self._meaning(node, sheet) or node.text
        owner, _, cells = text.replace("$", "").rpartition("!")
        home = self._book.sheet(owner.strip("'").replace("''", "'")) if owner else sheet
        if home is None or not _CELLS.fullmatch(cells):
            return None
        left, top, right, bottom = range_boundaries(cells.upper())
        area = Area(top or 1, left or 1, bottom or home.used.bottom, right or home.used.right)
        return Target(home, area, ":" in cells)

    def _meaning(self, node: Node, sheet: Sheet) -> str | None:
        names, name = self._book.names, node.text.upper()
        return names.get((sheet.name, name), names.get(("", name)))

    def cell(self, sheet: Sheet, place: Place) -> Cells:
        value = sheet.contents.values.get(place)
        if isinstance(value, (dt.date, *TIMES)):
            return serial_of(value)
        if value is not None or (anchor := sheet.formula_of(place)) is None:
            return float(value) if type(value) is int else value
        # A script wrote this formula, and stored no result.
        if (sheet, place) not in self._worked_out:
            self._worked_out[sheet, place] = UnknownError  # and so it stays, in a circle
            if anchor == place:
                result = self.value(parse(sheet.contents.formulas[place]), sheet, place)
                self._worked_out[sheet, place] = flat(result)[0]
        if self._worked_out[sheet, place] is UnknownError:
            raise UnknownError
        return self._worked_out[sheet, place]

    def value(self, node: Node, sheet: Sheet, place: Place) -> Cells:
        """Of a part of the formula in this place, or UnknownError if it cannot be worked out."""
        try:
            return self._value(node, sheet, place)
        except (UnknownError, *_FAULTS):
            return UnknownError

    def _value(self, node: Node, sheet: Sheet, place: Place) -> Cells:
        if node.kind == "reference":
            return self._referred(node, sheet, place)
        if node.kind in ("literal", "omitted"):
            return _literal(node.text) if node.text else OMITTED
        if node.text == "IF":
            condition, *branches = node.children
            chosen = branches[0 if _number(self._value(condition, sheet, place)) else 1 :]
            return self._value(chosen[0], sheet, place) if chosen else False
        if node.text in ("ROW", "COLUMN") and not node.children:
            return float(place[node.text == "COLUMN"])
        values = [self._value(child, sheet, place) for child in node.children]
        if node.calls_solarxl:
            return FUNCTIONS[node.text].call(*values)
        if node.kind == "operator":
            return next(filter(error_in, values), None) or _operate(node.text, *values)
        if node.kind == "sign":
            return _operate(node.text, 0.0, *values)
        if node.kind == "brackets" and len(values) == 1:
            return values[0]
        if node.text not in _BUILT_IN:
            raise UnknownError
        return _BUILT_IN[node.text](*values)

    def _referred(self, node: Node, sheet: Sheet, place: Place) -> Cells:
        if (target := self.target(node, sheet, place)) is None:
            if meaning := self._meaning(node, sheet):
                return self._value(parse(meaning), sheet, place)
            raise UnknownError
        if not target.is_range:
            return self.cell(target.sheet, target.corner)
        top, left, bottom, right = target.area
        # A range may run far beyond the last row in use.
        bottom = min(bottom, max(top, target.sheet.used.bottom) + 1000)
        return [
            [self.cell(target.sheet, (row, column)) for column in range(left, right + 1)]
            for row in range(top, bottom + 1)
        ]
