"""Read ranges as columns, as plain numbers for the statistics, and as a station for a fit."""

import math
from collections.abc import Collection, Mapping

import numpy as np

from solarxl.errors import ImpossibleDataError, SolarXLError, counted
from solarxl.reading.blocks import StationInCells, read_block
from solarxl.reading.options import Options
from solarxl.reading.parsing.error_values import CellError, error_in
from solarxl.reading.parsing.numbers import read_each
from solarxl.reading.sources.ranges import Columns, RangeColumn, runs_along_rows
from solarxl.science import sun
from solarxl.science.arrays import Floats
from solarxl.science.terms import QUANTITIES
from solarxl.science.variables import MISSING_CODES
from solarxl.station import Station
from solarxl.station.checks.plausibility import MOST_IMPOSSIBLE
from solarxl.udfs import cells
from solarxl.udfs.cells import OMITTED, Cells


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


def block_of(
    latitude: Cells, day: Cells, method: Cells, needs: Collection[str], **arguments: Cells
) -> StationInCells:
    """`arguments` are `weather` or `sunshine`, and then any `radiation`. `needs` are the columns
    that the function cannot do without."""
    ranges = {name: columns_of(given, name, name == "weather") for name, given in arguments.items()}
    one_day = None
    if day is not OMITTED:
        ranges["day"] = columns_of(day, "day")
        if len(ranges["day"][0]) == 1 and "radiation" not in ranges:
            one_day = ranges.pop("day")[0]
    options = Options(
        cells.single(latitude, "latitude"),
        method=cells.option(method, sun.METHODS, "method", sun.DEFAULT_METHOD),
        extra=["elevation", *(name for name in needs if name not in QUANTITIES)],
        essential=needs,
    )
    return read_block(ranges, options, one_day)


def refuse_unreadable(block: StationInCells, used: Collection[str]) -> None:
    """A result in cells shows no warning, so it leaves out only a small part of a long record."""
    rows = len(block.station)
    allowed = MOST_IMPOSSIBLE * rows if rows > 12 and block.station.step != "climatology" else 0
    for name, faults in block.faults.items():
        if name == "day" or name in used:
            error_values = {i: error for i, error in faults.items() if isinstance(error, CellError)}
            refuse(faults if len(faults) > allowed else error_values, block.first)


def station_to_fit(block: StationInCells, used: Collection[str]) -> Station:
    refuse_unreadable(block, used)
    station = block.station
    sunshine = station.values.get("sunshine", np.array([]))
    if "sunshine" in used and len(sunshine) > 2 and np.ptp(sunshine) == 0:
        raise ImpossibleDataError(
            f"The sunshine is {sunshine[0]:g} in every row. Check that you chose the right cells."
        )
    repeated = int((~station.distinct).sum())
    if repeated > MOST_IMPOSSIBLE * len(station) or (repeated and len(station) <= 12):
        first = station.where(int(station.distinct.argmin()))
        raise ImpossibleDataError(
            f"A date is repeated in {counted(repeated, 'row')}, for example in {first}. "
            "Keep one row for each date."
        )
    return station
