"""Read a station from a file, or from several."""

import glob
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

from solarxl.errors import SolarXLError, listed
from solarxl.names import check_name, name_of
from solarxl.reading.layout.search import best_header
from solarxl.reading.meaning.columns import TableColumns
from solarxl.reading.meaning.grouping import split_by_station
from solarxl.reading.options import Options
from solarxl.reading.parsing.numbers import DECIMAL_MARKS
from solarxl.reading.repair.search import read_with_fixes
from solarxl.reading.sources import spreadsheets, text
from solarxl.reading.sources.grid import MOST_BYTES, Grid, check_extent
from solarxl.reading.stages import Grids, Reader, make_station
from solarxl.science.sun import DEFAULT_METHOD
from solarxl.station.findings import Finding
from solarxl.station.station import Station

PathLike: TypeAlias = str | os.PathLike[str]


def read_station(
    path: PathLike | Sequence[PathLike],
    latitude: float | str | None = None,
    *,
    elevation: float | None = None,
    method: str = DEFAULT_METHOD,
    sheet: str | int | None = None,
    station: str | None = None,
    columns: Mapping[str, str | int] | None = None,
    units: Mapping[str, str | Sequence[str]] | None = None,
    step: str | None = None,
    dates: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    extra: Sequence[str] = (),
    name: str | None = None,
    where: Mapping[str, object] | None = None,
    header_row: int | None = None,
    exclude: Any = (),
    shift: Any = (),
) -> Station:
    """Read a CSV, text, xlsx, xls or ods file as it was saved. The file is never changed.

    A logger's rows, up to three hours apart, become days.

    Parameters
    ----------
    path : the file; or a list of files, to be joined by date.
    latitude, elevation : [degrees north, or text such as "22°54'S"] and [m], unless in the file.
    method : the solar geometry: "cooper", "fao56" or "spencer".
    sheet, station : which one to read, where there are several.
    columns, units : by variable, as in {"sunshine": "SD"} and {"radiation": "J/cm2"}. A unit
        may be for a period alone, as in {"sunshine": ["h", "min,2015:2016"]}.
    step : "monthly" or "climatology", to average the record.
    dates, decimal, encoding : such as "day-first", "comma" and "cp932", where in doubt.
    extra : headings of your own columns, to use as predictors.
    name : the station's name in reports.
    where : keeps only the rows with these values, as in {"LAT": 9.5, "Year": [2019, 2020]}.
    header_row : the number of the row that has the headings; 0 if none has.
    exclude : periods whose radiation is left out, as in ["1988:1990", "2020-06-01:2020-12-31"].
    shift : values to move by days, as in ["sunshine=-1,1978:1981"] or {"sunshine": -1}.

    Returns
    -------
    A Station, in standard units.

    Example
    -------
    >>> _ = Path("days.csv").write_text("Date,Sunshine (min)\\n2020-01-02,390\\n2020-01-03,450")
    >>> solarxl.read_station("days.csv", 9.1).values["sunshine"].tolist()
    [6.5, 7.5]
    """
    options = Options(
        latitude, elevation, method, sheet, station, columns or {}, units or {},
        step, dates, decimal, encoding, extra, name, where or {}, header_row, exclude, shift,
    )  # fmt: skip
    paths = [path] if isinstance(path, str | os.PathLike) else list(path)
    return read_files([Path(each) for each in paths], options)


def read_files(paths: Sequence[Path], options: Options) -> Station:
    if not paths:
        raise SolarXLError("the list of files is empty. Give at least one.")
    paths = list(dict.fromkeys(paths))
    with naming(*paths):
        return read_with_fixes(_reader(paths), options)


def _reader(paths: Sequence[Path]) -> Reader:
    return Reader(partial(read_grids, paths), paths)


def split_file(path: Path, options: Options) -> dict[str, Callable[[], Station]]:
    """Read a file of several stations once. Gives a call for each that makes it, or raises."""
    with naming(path):
        reader = _reader([path])
        try:
            sources, notes = reader.sources(options)
        except SolarXLError:
            read_with_fixes(reader, options)  # which raises the same, with its fixes
            raise
    if not (parts := split_by_station(sources)):
        return {options.name or path.stem: partial(_read_part, path, sources, notes, options)}
    return {
        name: partial(
            _read_part, path, part, notes, replace(options, station=options.station or name)
        )
        for name, part in parts.items()
    }


def _read_part(
    path: Path, sources: Sequence[TableColumns], notes: Sequence[Finding], options: Options
) -> Station:
    first = partial(make_station, sources, notes, options, [path])
    return read_with_fixes(_reader([path]), options, first)


@contextmanager
def naming(*paths: Path) -> Iterator[None]:
    """Put the files' names in front of any error."""
    names = listed([name_of(path) for path in paths], 3)
    try:
        yield
    except SolarXLError as error:
        raise error.reworded(f"{names}: {error.message}") from None
    except MemoryError:
        raise SolarXLError(f"{names}: too large for the free memory. Split it up.") from None


def read_grids(paths: Sequence[Path], options: Options) -> Grids:
    """The cells of each text file, and of each sheet of each workbook."""
    if len(paths) == 1:
        return {"": _grids_of(paths[0], options, _Tally())}
    are_distinct = len({path.name for path in paths}) == len(paths)
    files, tally = {}, _Tally()
    for path in paths:
        name = path.name if are_distinct else path.as_posix()
        try:
            files[name] = _grids_of(path, options, tally)
        except SolarXLError as error:
            raise error.in_file(name) from None
    return files


class _Tally:
    """What the files so far add up to, since the limits on size hold for their sum."""

    def __init__(self) -> None:
        self.bytes = self.unpacked = self.rows = self.cells = 0

    def add_data(self, data: bytes) -> None:
        is_later = self.bytes > 0
        self.bytes += len(data)
        self.unpacked += spreadsheets.unpacked_size(data)
        if self.bytes > MOST_BYTES:
            raise SolarXLError(
                f"the files come to more than the {MOST_BYTES // 2**20} MB that solarxl reads. "
                "Give fewer at a time."
            )
        if is_later:
            spreadsheets.check_unpacked(self.unpacked, "the workbooks unpack")

    def add_grids(self, grids: Sequence[Grid]) -> None:
        is_later = self.rows > 0
        self.rows += max((grid.extent[0] for grid in grids), default=0)
        self.cells += sum(grid.extent[1] for grid in grids)
        if is_later:
            check_extent(self.rows, 0, self.cells, "the files together span")


def _grids_of(path: Path, options: Options, tally: _Tally) -> list[Grid]:
    data = read_bytes(path)
    tally.add_data(data)
    if data.startswith((spreadsheets.ZIP_MARK, spreadsheets.OLE_MARK)):
        grids = list(spreadsheets.read_sheets(data))
    else:
        lines = text.decode_lines(data, options.encoding)
        del data  # a logger's file may be a good part of the memory
        grids = [_best_split(lines, options)]
    tally.add_grids(grids)
    return grids


def _best_split(lines: str, options: Options) -> Grid:
    """Split a text in whichever way names the most columns, and then by the rows' shape."""

    def merit(way: text.Splitting) -> tuple[int, bool, int]:
        header = best_header(way.sample, options.headings, options.header_row)
        return header.merit[0] if header else -1, *way.regularity

    text.check_size(lines)
    sample = text.first_lines(lines, text.SAMPLE_LINES + (options.header_row or 0))
    merits = {way: merit(way) for way in text.by_separators(sample)}
    # Spacing need not be tried if a separator is on most lines, and gives known headings.
    if not any(named > 1 and is_regular for named, is_regular, _ in merits.values()):
        merits |= {way: merit(way) for way in text.by_spacing(sample)}
    best = max(merits, key=merits.__getitem__)
    return best.grid(lines, DECIMAL_MARKS.get(options.decimal or ""))


def read_bytes(path: Path) -> bytes:
    check_name(path)
    try:
        if path.is_dir():
            raise SolarXLError("this is a folder. Give the name of a file in it.")
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            # A pipe has no size, so the read is bounded too.
            data = b"" if size > MOST_BYTES else file.read(size or MOST_BYTES + 1)
    except FileNotFoundError:
        # Windows hides the ending of a name.
        longer = sorted(path.parent.glob(f"{glob.escape(path.name)}.*"))
        advice = f"Did you mean {longer[0].name}?" if longer else "Check the name."
        raise SolarXLError(f"no such file in {path.parent.resolve()}. {advice}") from None
    except PermissionError:
        raise SolarXLError(
            "the file cannot be opened. Close it in other programs, or get the right to read it."
        ) from None
    except OSError as error:
        raise SolarXLError(
            f"the file cannot be opened ({error.strerror}). Check its path."
        ) from None
    if max(size, len(data)) > MOST_BYTES:
        raise SolarXLError(
            f"the file is larger than the {MOST_BYTES // 2**20} MB that solarxl reads. "
            "Split it by station or period."
        )
    if not data.strip():
        raise SolarXLError("the file is empty. Save or export it again.")
    return data
