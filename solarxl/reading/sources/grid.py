"""The cells of a sheet or text file, and the limits on how many there may be."""

from collections.abc import Sequence
from dataclasses import dataclass

from solarxl.errors import SolarXLError
from solarxl.reading.sources.long_text import LongText

MOST_BYTES = 200 * 2**20
MOST_UNPACKED_BYTES = 500 * 2**20
MOST_ROWS = 2_000_000
MOST_COLUMNS = 16_384
MOST_CELLS = 20_000_000


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows of cells, with the number by which the user's program shows each row."""

    name: str
    rows: Sequence[Sequence[object]]
    numbers: Sequence[int]
    # The lines of a text file, before they were split into cells.
    lines: Sequence[str] = ()
    is_text: bool = False
    # The whole of a long text, of which `rows` and `lines` are then only the first.
    whole: LongText | None = None
    first_column: int = 1  # of its sheet
    remarks: Sequence[str] = ()  # sentences on its sheet, outside its own cells
    days_late: int = 0  # from the usual day 0 of serial dates to the workbook's own

    @property
    def extent(self) -> tuple[int, int]:
        """The numbers of rows and of cells."""
        if self.whole:
            return len(self.whole.widths), int(self.whole.widths.sum())
        return len(self.rows), sum(map(len, self.rows))


def check_extent(rows: int, columns: int, cells: int, subject: str = "The file has") -> None:
    limits = {"rows": MOST_ROWS, "columns": MOST_COLUMNS, "cells": MOST_CELLS}
    for count, (what, most) in zip((rows, columns, cells), limits.items(), strict=True):
        if count > most:
            raise SolarXLError(
                f"{subject} more than the {most:,} {what} that solarxl reads. Delete any cells "
                "that are far from the table, or split the file by station or period."
            )
