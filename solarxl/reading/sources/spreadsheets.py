"""The sheets of an xlsx, xls or ods file."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from io import BytesIO
from typing import IO
from xml.parsers import expat

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

from solarxl.errors import SolarXLError
from solarxl.reading.parsing.dates import DAYS_TO_1904
from solarxl.reading.sources.grid import MOST_UNPACKED_BYTES, Grid, check_extent

ZIP_MARK, OLE_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_CHUNK = 2**22
_CELL = re.compile(rb"<(?:\w+:)?c\s[^<>]*?\br\s*=\s*[\"']([A-Za-z]+)(\d+)[\"'][^<>]*(?<!/)>")
_XML_1904 = re.compile(rb"date1904=[\"'](1|true)|null-date[^>]*1904-01-01")
# The record Date1904 with the value 1, and the start of CalcPrecision, which follows it (MS-XLS).
_XLS_1904 = b"\x22\x00\x02\x00\x01\x00\x0e\x00\x02\x00"
_ENCRYPTED = "The workbook is protected by a password. Save a copy without the password."
DAMAGED = "The workbook is damaged or incomplete. Open it in Excel or Calc and save it again."


def read_sheets(data: bytes) -> Iterator[Grid]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise SolarXLError(_ENCRYPTED)
    try:
        if data.startswith(ZIP_MARK):
            check_package(data)
        workbook = CalamineWorkbook.from_filelike(BytesIO(data))
        cells, late = 0, DAYS_TO_1904 * _counts_from_1904(data)
        for entry in workbook.sheets_metadata:
            if entry.typ == SheetTypeEnum.WorkSheet:
                sheet = workbook.get_sheet_by_name(entry.name, load_merged_cells=False)
                cells += sheet.height * sheet.width
                check_extent(sheet.height, sheet.width, cells)
                if sheet.start is not None:
                    top, left = (index + 1 for index in sheet.start)
                    rows, numbers = sheet.to_python(), range(top, top + sheet.height)
                    yield Grid(entry.name, rows, numbers, first_column=left, days_late=late)
    except (SolarXLError, MemoryError, KeyboardInterrupt, GeneratorExit):
        raise
    except PasswordError:
        raise SolarXLError(_ENCRYPTED) from None
    except BaseException:  # calamine reports some damage as a panic, not an Exception
        raise SolarXLError(DAMAGED) from None


def _counts_from_1904(data: bytes) -> bool:
    """Whether the workbook's dates count from 1904. calamine corrects only formatted dates."""
    if not data.startswith(ZIP_MARK):
        return _XLS_1904 in data[:_CHUNK]
    with zipfile.ZipFile(BytesIO(data)) as package:
        name = "content.xml" if "content.xml" in package.namelist() else "xl/workbook.xml"
        with package.open(name) as part:
            return bool(_XML_1904.search(part.read(_CHUNK)))


def unpacked_size(data: bytes) -> int:
    """The bytes that a workbook unpacks to; 0 for any other file."""
    try:
        with zipfile.ZipFile(BytesIO(data)) as package:
            return sum(part.file_size for part in package.infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return 0


def check_unpacked(size: int, subject: str = "The workbook unpacks") -> None:
    if size > MOST_UNPACKED_BYTES:
        raise SolarXLError(
            f"{subject} to more than the {MOST_UNPACKED_BYTES // 2**20} MB "
            "that solarxl reads. Save the station's sheet in its own workbook, or as a CSV file."
        )


def check_package(data: bytes) -> None:
    """Measure the sheets before calamine, which makes room for every cell within their extent."""
    check_unpacked(unpacked_size(data))
    try:
        with zipfile.ZipFile(BytesIO(data)) as package:
            names = package.namelist()
            if "xl/workbook.xml" not in names and "content.xml" not in names:
                raise SolarXLError(
                    "The file is a zip archive or a document, not an xlsx or ods workbook."
                )
            for name in names:
                with package.open(name) as part:
                    check = _check_ods if name == "content.xml" else _check_xlsx_part
                    check(part)
    except (zipfile.BadZipFile, zlib.error, expat.ExpatError):
        raise SolarXLError(DAMAGED) from None


def _check_xlsx_part(part: IO[bytes]) -> None:
    rows = columns = cells = 0
    tail = b""
    while chunk := part.read(_CHUNK):
        # Only cells with content count: formatting often runs to the sheet's last row.
        found = _CELL.findall(tail + chunk)
        tail = chunk[-1000:]
        cells += chunk.count(b"</c>")
        for letters in {letters.upper() for letters, _ in found}:
            columns = max(columns, sum((c - 64) * 26**i for i, c in enumerate(letters[::-1][:5])))
        rows = max([rows, *(int(digits[:12]) for digits in {digits for _, digits in found})])
        check_extent(rows, columns, max(rows * columns, cells))


def _check_ods(part: IO[bytes]) -> None:
    """An ods file can repeat one cell any number of times, so add the repeats up."""
    row = column = rows = columns = earlier = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, rows, columns, earlier
        if tag == "table:table":
            earlier += rows * columns
            row = rows = columns = 0
        elif tag == "table:table-row":
            row, column = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            column += int(attributes.get("table:number-columns-repeated", 1))
            if any(name.startswith("office:") for name in attributes):
                rows, columns = row, max(columns, column)
                check_extent(rows, columns, earlier + rows * columns)

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.ParseFile(part)
