"""Show how the first rows were read. This goes with an error that has no fix."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

from solarxl.errors import SolarXLError
from solarxl.reading.layout.heading_row import is_empty
from solarxl.reading.options import Options
from solarxl.reading.parsing.numbers import text_of
from solarxl.reading.sources.grid import Grid
from solarxl.reading.stages import Reader

_SHOWN_ROWS, _SHOWN_CELLS = 3, 10


def first_rows(reader: Reader, options: Options, bad_file: str) -> list[str]:
    """Lines that show the top of the table as it was parsed, or else the top of the file."""
    with suppress(SolarXLError):
        files = reader.grids(options)
        for file, grids in sorted(files.items(), key=lambda entry: entry[0] != bad_file):
            named = [grid for grid in grids if grid.name == options.sheet]
            for grid in named or grids[:1]:
                place = " in ".join(filter(None, [grid.name and f"the sheet '{grid.name}'", file]))
                title = f"The first rows{f' of {place}' if place else ''} were read as:"
                return [title, *(_shown(*entry) for entry in _top(reader, grid, options))]
    return []


def _top(reader: Reader, grid: Grid, options: Options) -> list[tuple[str, Sequence[object]]]:
    with suppress(SolarXLError):
        if found := reader.table(grid, options):
            table = found[0].take(range(min(_SHOWN_ROWS, len(found[0].rows))))
            rows = zip(table.rows, zip(*table.columns, strict=True), strict=True)
            return [("headings", table.headings), *((f"row {n}", row) for n, row in rows)]
    filled = (each for each in zip(grid.numbers, grid.rows, strict=True) if not is_empty(each[1]))
    return [(f"row {number}", row) for number, row in islice(filled, _SHOWN_ROWS + 1)]


def _shown(label: str, row: Sequence[object]) -> str:
    cells = " | ".join(text_of(cell)[:40] for cell in row[:_SHOWN_CELLS])
    return f"  {label}: {cells}" + " | ..." * (len(row) > _SHOWN_CELLS)
