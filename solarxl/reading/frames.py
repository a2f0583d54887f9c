"""Read a station from a DataFrame."""

from dataclasses import replace
from typing import Any

import pandas as pd

from solarxl.reading.options import Options
from solarxl.reading.repair.search import read_with_fixes
from solarxl.reading.sources.dataframe import frame_grid
from solarxl.reading.stages import Reader
from solarxl.station.station import Station


def read_frame(frame: pd.DataFrame, latitude: float | str | None, **settings: Any) -> Station:
    options, grid = Options(latitude, **settings), frame_grid(frame)
    station = read_with_fixes(Reader(lambda _: {"": [grid]}), options)
    return replace(station, frame_index=frame.index)
