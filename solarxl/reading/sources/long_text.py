"""Read a very long text file, such as a logger's, quickly with pandas."""

import re
from collections.abc import Collection, Sequence
from functools import cached_property
from io import BytesIO
from typing import Any

import numpy as np

from solarxl.reading.parsing.cells import NumberCells
from solarxl.reading.parsing.numbers import LARGEST, decimal_mark
from solarxl.science.arrays import Ints

_CHUNK = 20_000  # rows
_MISSING = ["", "NA", "NAN", "NaN", "nan", "null", "NULL", "-", "---"]
# With a leading zero, digits are a code or a date, and must stay as they are.
_NUMBER = re.compile(r"-?(0|[1-9]\d*)?([.,]\d*)?([eE][-+]?\d+)?")


class LongText:
    """Lines are counted from 0, and end in a line feed."""

    def __init__(self, text: str, separator: str, decimal: str | None) -> None:
        self._data, self.separator = text.encode(errors="replace"), separator
        self._decimal = decimal

    @cached_property
    def _starts(self) -> Ints:
        """Where each line starts, and then where one more would."""
        ends = np.flatnonzero(np.frombuffer(self._data, np.uint8) == ord("\n"))
        return np.concatenate([[0], ends + 1])

    @cached_property
    def widths(self) -> Ints:
        """How many cells each line has, if none has the separator within quotes."""
        data, counts = np.frombuffer(self._data, np.uint8), []
        for first in range(0, len(self._starts) - 1, _CHUNK):
            starts = self._starts[first : first + _CHUNK + 1]
            marks = np.flatnonzero(data[starts[0] : starts[-1]] == ord(self.separator))
            counts.append(np.diff(np.searchsorted(marks, starts - starts[0])))
        return np.asarray(np.concatenate(counts) + 1)

    @property
    def longest_line(self) -> int:
        return int(np.diff(self._starts).max())

    def line(self, index: int) -> str:
        return self._data[self._starts[index] : self._starts[index + 1] - 1].decode()

    def lines(self) -> list[str]:
        return self._data.decode().split("\n")

    def odd_lines(self, first: int) -> list[int]:
        """The lines from `first` on that have another number of cells than most."""
        widths = self.widths[first:]
        return [first + i for i in np.flatnonzero(widths != np.bincount(widths).argmax()).tolist()]

    def columns(
        self, first: int, skipped: Collection[int], sample: Sequence[Sequence[object]]
    ) -> list[Sequence[object]] | None:
        """The columns of the lines from `first` on, whose first cells are `sample`; or None if
        pandas does not make one row of each line, as when a quote is never closed. Once it has
        given them, the text is let go."""
        import pandas as pd

        numeric = [i for i, cells in enumerate(sample) if all(map(_is_plain, cells))]
        decimal = self._decimal or decimal_mark(cell for i in numeric for cell in sample[i])
        source = BytesIO(self._data)
        source.seek(int(self._starts[first]))
        settings: dict[str, Any] = {
            "names": range(len(sample)),
            "usecols": range(len(sample)),
            "skiprows": {line - first for line in skipped} or None,
            "dtype": {i: object for i in range(len(sample)) if i not in numeric},
            "na_values": dict.fromkeys(numeric, _MISSING),
            "decimal": "," if decimal == "," != self.separator else ".",
            "keep_default_na": False,
            "skip_blank_lines": False,
            "skipinitialspace": True,
            "low_memory": False,
        }
        length, start = len(self.widths) - first - len(skipped), 0
        columns: list[Any] = [np.empty(length) if i in numeric else [] for i in range(len(sample))]
        try:
            for chunk in pd.read_csv(source, sep=self.separator, chunksize=_CHUNK, **settings):
                for index, column in enumerate(columns):
                    columns[index] = _extended(column, start, chunk[index].to_numpy())
                start += len(chunk)
        except ValueError:
            return None
        if start != length:
            return None
        self._data = b""  # which is as large as the columns, and is needed no more
        return [column if isinstance(column, list) else NumberCells(column) for column in columns]


def _is_plain(cell: object) -> bool:
    text = str(cell).strip()
    return text in _MISSING or bool(_NUMBER.fullmatch(text))


def _extended(column: Any, start: int, cells: Any) -> Any:
    """The column with more cells: an array for as long as they are all numbers, and then a list."""
    if not isinstance(column, list):
        if cells.dtype.kind in "if" and not (np.abs(cells) >= LARGEST).any():
            column[start : start + len(cells)] = cells
            return column
        column = list(NumberCells(column[:start]))
    cells = cells.astype(object)
    cells[cells != cells] = None
    column += cells.tolist()
    return column
