"""Many rows, written straight as XML. openpyxl's cell objects would take ten times as long."""

import math
from collections.abc import Iterator, Sequence
from datetime import date
from functools import lru_cache
from itertools import zip_longest
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from openpyxl.utils import get_column_letter

from solarxl.output import printable
from solarxl.science.calendar import SERIAL_EPOCH

_ROWS_AT_A_TIME = 5000
_DAY_ZERO = date.fromisoformat(str(SERIAL_EPOCH)).toordinal()


def close_with_rows(
    sheet: Any, top: int, columns: Sequence[Sequence[object]], style_ids: Sequence[int]
) -> None:
    """Close a write-only sheet, and put the columns into its scratch file from row `top` on."""
    sheet.close()
    scratch = Path(sheet._writer.out)
    above, end, below = scratch.read_bytes().rpartition(b"</sheetData>")
    with scratch.open("wb") as file:
        file.write(above)
        for start in range(0, max(map(len, columns)), _ROWS_AT_A_TIME):
            part = [cells[start : start + _ROWS_AT_A_TIME] for cells in columns]
            file.write("".join(_rows(top + start, part, style_ids)).encode())
        file.write(end + below)


def _rows(top: int, columns: Sequence[Sequence[object]], style_ids: Sequence[int]) -> Iterator[str]:
    numbers = [str(row) for row in range(top, top + max(map(len, columns)))]
    written = []
    for place, (cells, style) in enumerate(zip(columns, style_ids, strict=True), 1):
        start, styled = f'<c r="{get_column_letter(place)}', f'" s="{style}"'
        contents = zip(numbers, map(_content, cells), strict=False)
        written.append([text and start + row + styled + text for row, text in contents])
    for row, cells in zip(numbers, zip_longest(*written, fillvalue=""), strict=True):
        yield f'<row r="{row}">{"".join(cells)}</row>'


# Weather has few distinct values, and turning a number into text is most of the work.
@lru_cache(maxsize=2**14)
def _content(value: Any) -> str:
    """What follows a cell's style: its type, its value and its end. Nothing for a blank."""
    if isinstance(value, float | int):
        return f"><v>{value}</v></c>" if math.isfinite(value) else ""
    if isinstance(value, date):
        return f"><v>{value.toordinal() - _DAY_ZERO}</v></c>"
    if not value:
        return ""
    return f' t="inlineStr"><is><t xml:space="preserve">{escape(printable(value))}</t></is></c>'
