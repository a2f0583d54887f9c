"""Read a function's ranges as a station, with the stricter checks that a fit in cells needs."""

from collections.abc import Collection

import numpy as np

from solarxl.errors import ImpossibleDataError, counted
from solarxl.reading.blocks import StationInCells, read_block
from solarxl.reading.options import Options
from solarxl.reading.parsing.error_values import CellError
from solarxl.science import sun
from solarxl.science.terms import QUANTITIES
from solarxl.station.checks.plausibility import MOST_IMPOSSIBLE
from solarxl.station.station import Station
from solarxl.udfs import cells
from solarxl.udfs.cells import OMITTED, Cells
from solarxl.udfs.ranges import columns_of, refuse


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
