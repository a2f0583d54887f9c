"""New workbooks, and saving them whole or not at all."""

from collections.abc import Callable
from contextlib import suppress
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
