"""Make a workbook, save it whole or not at all, and store its formulas' results."""

import re
from collections.abc import Callable
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.writer.excel import ExcelWriter

from solarxl import __version__
from solarxl.output import printable, replacing
from solarxl.workbooks.sheets.styles import OrderedFont


def _new_workbook(title: str) -> Workbook:
    """An empty workbook that streams its rows, so that a long record takes little memory."""
    workbook = Workbook(write_only=True)
    fonts: Any = IndexedList([OrderedFont("Calibri", 11)])
    workbook._fonts = fonts  # type: ignore[attr-defined]
    workbook._named_styles["Normal"].font = fonts[0]  # type: ignore[attr-defined]
    workbook.properties.title = printable(title)[:200]
    workbook.properties.creator = f"solarxl {__version__}"
    return workbook


def write_workbook(file: IO[bytes], title: str, fill: Callable[[Workbook], object]) -> None:
    """Filling writes scratch files, so it can meet a full disk just as saving can."""
    workbook = _new_workbook(title)
    try:
        fill(workbook)
        with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
            ExcelWriter(workbook, archive).save()
    except BaseException as error:
        for sheet in workbook.worksheets:
            _abandon(sheet)
        # openpyxl uses lxml if it is installed, and lxml has its own word for a failed write.
        if type(error).__name__ == "SerialisationError":
            raise OSError(f"the disk may be full ({error})") from None
        raise


def save_workbook(path: Path, title: str, fill: Callable[[Workbook], object]) -> None:
    with replacing(path) as scratch, scratch.open("wb") as file:
        write_workbook(file, title, fill)


def _abandon(sheet: Any) -> None:
    """Close a half-written sheet now, or it would print a traceback when it is collected."""
    for stream in (sheet._rows, sheet._writer):
        with suppress(Exception):
            stream.close()


_SHEET = re.compile(r"xl/worksheets/sheet(\d+)\.xml")
_FORMULA_CELL = re.compile(r'<c r="([A-Z]+\d+)"([^>]*)>(<f[^>]*>[^<]*</f>)(?:<v ?/>|<v></v>)')


def number_stored(value: float) -> tuple[str, str]:
    return "", f"<v>{value!r}</v>"


def with_results(workbook: bytes, result: Callable[[int, str], tuple[str, str]]) -> bytes:
    """Put a result beside each formula, which openpyxl cannot do. Without one, a cell is empty in
    Protected View, in a preview and in pandas.

    `result` gives the type attribute and the value element for a sheet's number and a cell.
    """

    def edited(xml: str, sheet: int) -> str:
        def cell(match: re.Match[str]) -> str:
            kind, value = result(sheet, match[1])
            return f'<c r="{match[1]}"{match[2]}{kind}>{match[3]}{value}'

        # Some readers take an empty cell that is typed as a number for 0.
        return re.sub(r' t="n"(?= ?/>|></c>)', "", _FORMULA_CELL.sub(cell, xml))

    buffer = BytesIO()
    with ZipFile(BytesIO(workbook)) as source, ZipFile(buffer, "w", ZIP_DEFLATED) as target:
        for name in source.namelist():
            part, sheet = source.read(name), _SHEET.fullmatch(name)
            target.writestr(name, edited(part.decode(), int(sheet[1])) if sheet else part)
    return buffer.getvalue()
