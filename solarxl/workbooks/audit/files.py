"""The values and formulas of an xlsx or ods file."""

import warnings
import zipfile
from collections.abc import Iterator
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils import range_boundaries
from openpyxl.worksheet.formula import ArrayFormula

from solarxl.errors import SolarXLError
from solarxl.reading.files import naming, read_bytes
from solarxl.reading.sources.spreadsheets import DAMAGED, ZIP_MARK, check_package
from solarxl.workbooks.audit.book import Area, Book, Contents, Sheet
from solarxl.workbooks.audit.ods import read_ods


def read_book(path: Path) -> Book:
    with naming(path):
        data = read_bytes(path)
        if not data.startswith(ZIP_MARK):
            raise SolarXLError(
                "solarxl can read formulas only from xlsx, xlsm and ods files that have no "
                "password. Save a copy in one of those formats."
            )
        check_package(data)
        try:
            with zipfile.ZipFile(BytesIO(data)) as package:
                if "content.xml" in package.namelist():
                    with package.open("content.xml") as content:
                        return read_ods(content)
            return _read_xlsx(data)
        except MemoryError:
            raise
        except Exception:  # damage shows in as many ways as there are parts
            raise SolarXLError(DAMAGED) from None


def _read_xlsx(data: bytes) -> Book:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of features that openpyxl would lose on saving
        typed = load_workbook(BytesIO(data), read_only=True)
        stored = load_workbook(BytesIO(data), read_only=True, data_only=True)
        contents = {s.title: _contents(s, stored[s.title]) for s in typed.worksheets}
    owners: dict[str, Any] = {"": typed} | {sheet.title: sheet for sheet in typed.worksheets}
    defined = ((scope, each) for scope in owners for each in owners[scope].defined_names.values())
    names = {(scope, each.name.upper()): each.attr_text for scope, each in defined}
    return Book([Sheet(name, partial(contents.__getitem__, name)) for name in contents], names)


def _filled(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # which other programs state wrongly
    return (cell for row in sheet.iter_rows() for cell in row if cell.value is not None)


def _contents(typed: Any, stored: Any) -> Contents:
    contents = Contents({(cell.row, cell.column): cell.value for cell in _filled(stored)})
    for cell in _filled(typed):
        if isinstance(cell.value, ArrayFormula):
            left, top, right, bottom = (edge or 1 for edge in range_boundaries(cell.value.ref))
            contents.arrays.append(Area(top, left, bottom, right))
            contents.formulas[top, left] = cell.value.text or ""
        elif cell.data_type == "f" and isinstance(cell.value, str):
            contents.formulas[cell.row, cell.column] = cell.value
    return contents
