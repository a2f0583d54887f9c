"""New workbooks, and saving them whole or not at all."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from openpyxl import Workbook

from solarxl import __version__
from solarxl.output import printable, replacing


def new_workbook(title: str) -> Workbook:
    """An empty workbook that streams its rows, so that a long record takes little memory."""
    workbook = Workbook(write_only=True)
    workbook.properties.title = printable(title)[:200]
    workbook.properties.creator = f"solarxl {__version__}"
    return workbook


def save_workbook(path: Path, title: str, fill: Callable[[Workbook], object]) -> None:
    workbook = new_workbook(title)
    # Filling writes scratch files, so it can meet a full disk just as saving can.
    with replacing(path) as scratch, scratch.open("wb") as file:
        try:
            fill(workbook)
            workbook.save(file)
        except BaseException:
            for sheet in workbook.worksheets:
                _abandon(sheet)
            raise


def _abandon(sheet: Any) -> None:
    """Close a half-written sheet now, or it would print a traceback when it is collected."""
    for stream in (sheet._rows, sheet._writer):
        with suppress(Exception):
            stream.close()
