"""Read a station from a DataFrame."""

from dataclasses import replace
from typing import Any

import pandas as pd

from solarxl.errors import SolarXLError
from solarxl.reading.options import Options
from solarxl.reading.repair.search import read_with_fixes
from solarxl.reading.sources.grid import Grid
from solarxl.reading.stages import Reader
from solarxl.station import Station


def read_frame(frame: pd.DataFrame, latitude: float | str | None, **settings: Any) -> Station:
    options, grid = Options(latitude, **settings), _grid_of(frame)
    station = read_with_fixes(Reader(lambda _: {"": [grid]}), options)
    return replace(station, frame_index=frame.index)


def _grid_of(frame: pd.DataFrame) -> Grid:
    """Rows count from 1, below the headings. The index becomes a column if it has data."""
    if not isinstance(frame, pd.DataFrame):
        raise SolarXLError(f"from_frame needs a DataFrame, not a {type(frame).__name__}.")
    if frame.index.name is not None or frame.index.dtype.kind not in "iu":
        frame = frame.reset_index(allow_duplicates=True)
    rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    rows = [[str(cell) if isinstance(cell, pd.Period) else cell for cell in row] for row in rows]
    headings = [str(name) for name in frame.columns]
    return Grid("", [headings, *rows], range(len(rows) + 1))
