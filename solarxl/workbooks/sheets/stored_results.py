"""Put a result beside each formula of a workbook, which openpyxl cannot do.

Without one, a cell is empty in Protected View, in a preview and in pandas.
"""

import re
import zipfile
from collections.abc import Callable
from io import BytesIO

_SHEET = re.compile(r"xl/worksheets/sheet(\d+)\.xml")
_FORMULA_CELL = re.compile(r'<c r="([A-Z]+\d+)"([^>]*)>(<f[^>]*>[^<]*</f>)(?:<v ?/>|<v></v>)')


def number_stored(value: float) -> tuple[str, str]:
    return "", f"<v>{value!r}</v>"


def with_results(workbook: bytes, result: Callable[[int, str], tuple[str, str]]) -> bytes:
    """`result` gives the type attribute and the value element for a sheet's number and a cell."""

    def edited(xml: str, sheet: int) -> str:
        def cell(match: re.Match[str]) -> str:
            kind, value = result(sheet, match[1])
            return f'<c r="{match[1]}"{match[2]}{kind}>{match[3]}{value}'

        # Some readers take an empty cell that is typed as a number for 0.
        return re.sub(r' t="n"(?= ?/>|></c>)', "", _FORMULA_CELL.sub(cell, xml))

    buffer = BytesIO()
    with (
        zipfile.ZipFile(BytesIO(workbook)) as source,
        zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        for name in source.namelist():
            part, sheet = source.read(name), _SHEET.fullmatch(name)
            target.writestr(name, edited(part.decode(), int(sheet[1])) if sheet else part)
    return buffer.getvalue()
