"""Read ranges as columns, and as plain numbers for the statistics."""

import math
from collections.abc import Mapping

import numpy as np

from solarxl.errors import ImpossibleDataError, SolarXLError
from solarxl.reading.parsing.error_values import CellError, error_in
from solarxl.reading.parsing.numbers import read_each
from solarxl.reading.sources.ranges import Columns, RangeColumn, runs_along_rows
from solarxl.science.arrays import Floats
from solarxl.science.variables import MISSING_CODES
from solarxl.udfs import cells
from solarxl.udfs.cells import Cells


def columns_of(argument: Cells, name: str, block: bool = False) -> Columns:
    """A row or a column as one list; a block as a list for each of its variables."""
    flat, (height, width) = cells.flatten(argument, name)
    if 1 in (height, width):
        return [flat]
    if not block:
        raise SolarXLError(
            f"The {name} range must be one row or one column, not {height} by {width} cells."
        )
    down = [flat[start::width] for start in range(width)]
    if runs_along_rows(down):
        return [flat[start : start + width] for start in range(0, len(flat), width)]
    return down


def refuse(faults: Mapping[int, Exception], first_row: int) -> None:
    """Fail with the first of these errors, which are keyed by their place below `first_row`."""
    if faults:
        error = faults[min(faults)]
        cause = f"There is a problem in row {first_row + min(faults)} of the range. {error}"
        raise CellError(cells.error_name(error), cause)


def measurements(column: RangeColumn) -> Floats:
    """The values of a quantity that has no known limits; NaN for a blank or #N/A."""

    def read(cell: object) -> float:
        value = math.nan if error_in(cell) == "#N/A" else cells.number(cell, column.name)
        if value in MISSING_CODES:
            raise ImpossibleDataError(
                f"The {value:g} in {column.name} is a code for a missing value. Clear the cell."
            )
        return value

    values, faults = read_each(column.cells, read, math.nan)
    refuse(faults, column.first)
    return np.array(values, dtype=float)


def complete(*series: RangeColumn) -> list[Floats]:
    """The values of the rows in which every column has one."""
    columns = [measurements(column) for column in series]
    keep = ~np.isnan(columns).any(axis=0)
    return [column[keep] for column in columns]
