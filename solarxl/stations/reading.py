"""Read a station from a file or a DataFrame."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from solarxl.errors import SolarXLError, choose
from solarxl.science.sun import DEFAULT_METHOD
from solarxl.stations import preamble
from solarxl.stations.assembly import assemble
from solarxl.stations.columns import Source, assign_columns
from solarxl.stations.findings import Finding
from solarxl.stations.grid import MOST_BYTES, Grid
from solarxl.stations.header import find_header
from solarxl.stations.layouts import find_tables
from solarxl.stations.options import Options
from solarxl.stations.selection import split_by_station
from solarxl.stations.station import Station
from solarxl.stations.text_files import read_text
from solarxl.stations.workbook_files import OLE_MARK, ZIP_MARK, read_sheets
from solarxl.stations.years import join_yearly_sheets

if TYPE_CHECKING:
    import pandas as pd


def read_station(
    path: str | os.PathLike[str],
    latitude: float | str | None = None,
    *,
    elevation: float | None = None,
    method: str = DEFAULT_METHOD,
    sheet: str | int | None = None,
    station: str | None = None,
    columns: Mapping[str, str | int] | None = None,
    units: Mapping[str, str] | None = None,
    step: str | None = None,
    dates: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    extra: Sequence[str] = (),
    name: str | None = None,
) -> Station:
    """Read a CSV, text, xlsx, xls or ods file as it was saved. The file is never changed.

    Each argument settles something that the file leaves open, as the command line's flag of the
    same name does: `columns={"sunshine": "SD"}`, `units={"radiation": "J/cm2"}`. `extra` names
    columns of your own to use as predictors, and `name` is the station's name in reports.
    """
    options = Options(
        latitude, elevation, method, sheet, station, columns or {}, units or {},
        step, dates, decimal, encoding, extra, name,
    )  # fmt: skip
    return read_file(Path(path), options)


def read_file(path: Path, options: Options) -> Station:
    with _naming(path):
        return _finish(*_sources_in(read_grids(path, options), options), options, path)


def split_file(path: Path, options: Options) -> dict[str, Callable[[], Station]]:
    """Read a file of several stations once. Gives a call for each that makes it, or raises."""
    with _naming(path):
        sources, notes = _sources_in(read_grids(path, options), options)
    parts = split_by_station(sources) or {options.name or path.stem: sources}
    return {name: partial(_finish, part, notes, options, path) for name, part in parts.items()}


def read_frame(frame: "pd.DataFrame", latitude: float | str | None, **settings: Any) -> Station:
    import pandas as pd

    options = Options(latitude, **settings)
    if not isinstance(frame, pd.DataFrame):
        raise SolarXLError(f"from_frame takes a DataFrame, not a {type(frame).__name__}.")
    if frame.index.name is not None or frame.index.dtype.kind not in "iu":
        frame = frame.reset_index(allow_duplicates=True)
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    cells = [[str(c) if isinstance(c, pd.Period) else c for c in row] for row in cells]
    grid = Grid("", [[str(name) for name in frame.columns], *cells], range(len(cells) + 1))
    return _finish(*_sources_in([grid], options), options, None)


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    """Put the file's name in front of any error."""
    try:
        yield
    except SolarXLError as error:
        raise type(error)(f"{path.name}: {error}") from None
    except MemoryError:
        raise SolarXLError(f"{path.name}: too large for the free memory. Split it up.") from None


def read_grids(path: Path, options: Options) -> list[Grid]:
    """The cells of a text file, or of each sheet of a workbook."""
    data = _read_bytes(path)
    if not data.startswith((ZIP_MARK, OLE_MARK)):

        def merit(grid: Grid) -> int:
            header = find_header(grid, options.headings)
            return header.merit[0] if header else -1

        return [read_text(data, options.encoding, merit)]
    grids = list(read_sheets(data))
    if options.sheet is None:
        return grids
    names = {str(i): grid for i, grid in enumerate(grids, 1)} | {grid.name: grid for grid in grids}
    if str(options.sheet) in names:
        return [names[str(options.sheet)]]
    return [names[choose(options.sheet, [grid.name for grid in grids], "sheet")]]


def _read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise SolarXLError("this is a folder. Give a file in it, or use solarxl batch.")
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            # A pipe has no size, so the read is bounded too.
            data = b"" if size > MOST_BYTES else file.read(size or MOST_BYTES + 1)
    except FileNotFoundError:
        raise SolarXLError(f"no such file in {path.parent.resolve()}. Check the name.") from None
    except OSError as error:
        raise SolarXLError(
            f"the file cannot be opened ({error.strerror}). Close it in other programs."
        ) from None
    if max(size, len(data)) > MOST_BYTES:
        raise SolarXLError(
            f"the file is larger than the {MOST_BYTES // 2**20} MB that solarxl reads. "
            "Split it by station or period."
        )
    if not data.strip():
        raise SolarXLError("the file is empty. Save or export it again.")
    return data


def _sources_in(grids: Sequence[Grid], options: Options) -> tuple[list[Source], list[Finding]]:
    tables = []
    for grid in grids:
        found = find_tables(grid, options.headings)
        if found and preamble.is_template(found[0].preamble):
            tables = found  # a template's other sheets hold results
            break
        tables += found
    if not tables:
        raise SolarXLError(
            "no table was found: there must be a row of headings with rows of numbers below it."
        )
    return assign_columns(join_yearly_sheets(tables), options)


def _finish(
    sources: Sequence[Source], notes: Sequence[Finding], options: Options, path: Path | None
) -> Station:
    station = assemble(sources, options, path.stem if path else "Station")
    station = replace(station, notes=(*notes, *station.notes), path=path and path.absolute())
    return station.averaged(options.step) if options.step else station
