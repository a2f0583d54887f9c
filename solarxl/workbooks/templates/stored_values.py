"""Calculates the values that a template stores, so that it shows results as soon as it opens.

The estimates are the library's own. The other results come from pyOpenVBA's formula engine, run on
the portable edition; the two editions share their addresses.
"""

import math
import tempfile
import zipfile
from dataclasses import dataclass, field
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from pyopenvba.apps.excel import ExcelApplication

from solarxl.errors import SolarXLError
from solarxl.workbooks.sheets.xlsx_file import number_stored, with_results
from solarxl.workbooks.templates.book import TemplateBook

_NOT_AVAILABLE = 2042
_AGREEMENT = 0.005  # MJ m⁻² day⁻¹, half of the last digit shown


@dataclass(frozen=True)
class _Portable:
    """Equal to another that differs only in when it was made."""

    workbook: bytes = field(compare=False)
    parts: tuple[bytes, ...]


def _calculated_parts(workbook: bytes) -> tuple[bytes, ...]:
    with zipfile.ZipFile(BytesIO(workbook)) as package:
        return tuple(package.read(name) for name in package.namelist() if name.startswith("xl/"))


@lru_cache(maxsize=1)  # calculating takes seconds, and a template's other edition often follows
def _engine(portable: _Portable) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        # The engine calculates only the formulas that have no result, not even an empty one.
        path = Path(folder, "portable.xlsx")
        path.write_bytes(with_results(portable.workbook, lambda sheet, address: ("", "")))
        return ExcelApplication.open(path, with_vba=False)


def calculated(book: TemplateBook, portable: bool) -> bytes:
    """The xlsx file of one edition, with the values of its formulas and charts."""
    plain = book.render(portable=True)
    engine = _engine(_Portable(plain, _calculated_parts(plain)))
    sheets, estimates = book.sheet_names, book.estimates_by_cell()

    def values_in(reference: str) -> list[object]:
        area = CellRange(reference)
        sheet = engine.sheet(sheets.index(str(area.title)) + 1)
        return [sheet.value(f"{get_column_letter(x)}{y}") for y, x in area.cells]

    def result(sheet: int, address: str) -> tuple[str, str]:
        value = engine.sheet(sheet).value(address)
        if isinstance(value, bool):
            return ' t="b"', f"<v>{int(value)}</v>"
        if isinstance(value, str):
            return ' t="str"', f"<v>{escape(value)}</v>"
        if isinstance(value, int | float):
            return number_stored(_agreed(value, estimates.get((sheet, address), math.nan)))
        if getattr(value, "number", None) == _NOT_AVAILABLE:
            return ' t="e"', "<v>#N/A</v>"
        raise RuntimeError(f"{address} of sheet {sheet} gives {value!r}")

    return with_results(book.render(portable, values_in), result)


def _agreed(by_formula: float, estimate: float) -> float:
    """The library's estimate, if the cell has one. A recalculation must not change it."""
    if abs(by_formula - estimate) > _AGREEMENT:
        raise SolarXLError(
            f"With these data, the template's formulas give {by_formula:.2f} where the right value "
            f"is {estimate:.2f}. Make a report for this station instead."
        )
    return by_formula if math.isnan(estimate) else estimate
