"""Read a station from one or more files, given by name or already open."""

import glob
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from pathlib import Path
from typing import IO, Any, TypeAlias, cast

from solarxl.errors import SolarXLError, listed
from solarxl.names import check_name, name_of
from solarxl.reading.layout.search import best_header
from solarxl.reading.meaning.columns import TableColumns
from solarxl.reading.meaning.stations import split_by_station
from solarxl.reading.options import Options
from solarxl.reading.parsing.numbers import DECIMAL_MARKS
from solarxl.reading.repair.search import read_with_fixes
from solarxl.reading.sources import spreadsheets, text
from solarxl.reading.sources.grid import MOST_BYTES, Grid, check_extent
from solarxl.reading.stages import Grids, Reader
from solarxl.science.sun import DEFAULT_METHOD
from solarxl.station import Finding, Station

Input: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]


@dataclass(frozen=True, eq=False)
class Stream:
    """The contents of an open file. They are kept, because testing a fix reads them again."""

    path: Path  # its file name, or else what messages call it
    has_name: bool
    data: bytes
    encoding: str | None  # of `data`, if the stream gave text


def read_station(
    path: Input | Sequence[Input] | None,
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
    longitude: float | str | None = None,
    reference: str | os.PathLike[str] | None = None,
) -> Station:
    """Read a station's weather record from a CSV, text, xlsx, xls or ods file.

    The format is recognised from the contents, and the file is never changed. Readings from a
    logger, up to three hours apart, are turned into daily values.

    Parameters
    ----------
    path : a file's path, an open file, or a stream such as BytesIO or StringIO. A stream is read
        from its current position and is left open. A workbook must be opened in binary mode.
        A list of any of these is joined by date. Give None for a place with no station, whose
        record is then the `reference` itself.
    latitude, elevation : [degrees north, or text such as "22°54'S"] and [m], unless in the file.
    method : the solar geometry: "cooper", "fao56" or "spencer".
    sheet, station : which one to read, where there are several.
    columns, units : by variable, as in {"sunshine": "SD"} and {"radiation": "J/cm2"}. A unit
        may be for a period alone, as in {"sunshine": ["h", "min,2015:2016"]}.
    step : "monthly" or "climatology", to average the record.
    dates, decimal, encoding : such as "day-first", "comma" and "cp932", if the file is unclear.
    extra : headings of your own columns, to use as predictors.
    name : the station's name in reports.
    where : keeps only the rows with these values, as in {"LAT": 9.5, "Year": [2019, 2020]}.
    header_row : the number of the row that has the headings; 0 if none has.
    exclude : periods whose radiation is left out, as in ["1988:1990", "2020-06-01:2020-12-31"].
    shift : values to move by days, as in ["sunshine=-1,1978:1981"] or {"sunshine": -1}.
    longitude : [degrees east, or text such as "17.4W"], unless in the file.
    reference : a satellite series to keep beside the station. It is a file, or the word "power".
        That word sends the position to NASA POWER, and downloads its radiation.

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
        longitude,
    )  # fmt: skip
    # Imported from a higher layer, because this public function reads a reference too.
    from solarxl.reference import place, with_reference

    if path is None:
        if reference is None:
            raise SolarXLError(
                "Give the station's file, or a reference for a place with no station."
            )
        return place(reference, options)
    is_one = isinstance(path, str | os.PathLike) or hasattr(path, "read")
    given = list(dict.fromkeys([path] if is_one else cast(Sequence[Input], path)))
    labels = (f"stream {number}" if given[1:] else "the stream" for number in count(1))
    return with_reference(read_files(list(map(_path_or_stream, given, labels)), options), reference)


def _path_or_stream(given: Any, label: str) -> Path | Stream:
    if isinstance(given, os.PathLike) or not hasattr(given, "read"):
        return Path(given)
    name = getattr(given, "name", None)  # which may also be a descriptor, or '<stdin>'
    name = os.fsdecode(name) if isinstance(name, str | bytes | os.PathLike) else ""
    has_name = name[:1] not in ("", "<")
    path, data, encoding = Path(name if has_name else label), bytearray(), None
    with naming(path):
        try:
            # A pipe may give less than was asked for, so read until nothing comes.
            while len(data) <= MOST_BYTES and len(part := given.read(2**20)):
                encoding = "utf-8" if isinstance(part, str) else None
                data += part.encode(errors="replace") if encoding else part
        except UnicodeError:
            raise SolarXLError(
                'The file cannot be read as text. Open it in binary mode, with "rb".'
            ) from None
        except (OSError, ValueError, TypeError, EOFError) as error:
            state = "is closed" if getattr(given, "closed", False) else f"cannot be read ({error})"
            raise SolarXLError(f"The stream {state}. Give one that is open for reading.") from None
        if not data:
            raise SolarXLError(
                "The stream is empty, or it is already at its end. "
                "Open it again, or go back to its start with seek(0)."
            )
        return Stream(path, has_name, _checked(bytes(data)), encoding)


def read_files(files: Sequence[Path | Stream], options: Options) -> Station:
    if not files:
        raise SolarXLError("The list of files is empty. Give at least one file.")
    files = list(dict.fromkeys(files))
    with naming(*map(_path_of, files)):
        return read_with_fixes(_reader(files), options)


def _path_of(file: Path | Stream) -> Path:
    return file if isinstance(file, Path) else file.path


def _reader(files: Sequence[Path | Stream]) -> Reader:
    named = [_path_of(file) for file in files if isinstance(file, Path) or file.has_name]
    # Unlike Path.is_file, this never raises, whatever name a stream has.
    on_disk = [path for path in named if path in files or os.path.isfile(path)]  # noqa: PTH113
    return Reader(partial(read_grids, files), on_disk, name=named[0].stem if named else "")


def split_file(path: Path, options: Options) -> dict[str, Callable[[], Station]]:
    """Read a file of several stations once, and return a function that makes each Station."""
    with naming(path):
        reader = _reader([path])
        try:
            sources, notes = reader.sources(options)
        except SolarXLError:
            read_with_fixes(reader, options)  # which raises the same, with its fixes
            raise
    if not (parts := split_by_station(sources)):
        return {options.name or path.stem: partial(_read_part, path, sources, notes, options)}
    own = {name: replace(options, station=options.station or name) for name in parts}
    return {name: partial(_read_part, path, part, notes, own[name]) for name, part in parts.items()}


def _read_part(
    path: Path, sources: Sequence[TableColumns], notes: Sequence[Finding], options: Options
) -> Station:
    reader = _reader([path])
    return read_with_fixes(reader, options, partial(reader.make_station, sources, notes, options))


@contextmanager
def naming(*paths: Path) -> Iterator[None]:
    """Name the files in any error, unless it already names one of them."""
    names = listed([name_of(path) for path in paths], 3)
    try:
        yield
    except SolarXLError as error:
        raise error if error.file else error.in_file(names) from None
    except MemoryError:
        cause = f"There is not enough free memory to read {names}. Split it into smaller files."
        raise SolarXLError(cause) from None


def read_grids(files: Sequence[Path | Stream], options: Options) -> Grids:
    """The cells of each text file, and of each sheet of each workbook."""
    if len(files) == 1:
        return {"": _grids_of(files[0], options, _Tally())}
    are_distinct = len({_path_of(file).name for file in files}) == len(files)
    grids, tally = dict[str, list[Grid]](), _Tally()
    for number, file in enumerate(files, 1):
        name = _path_of(file).name if are_distinct else _path_of(file).as_posix()
        name += f" ({number})" * (name in grids)  # streams may share a name
        try:
            grids[name] = _grids_of(file, options, tally)
        except SolarXLError as error:
            raise error.in_file(name) from None
    return grids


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
                f"The files together are larger than the {MOST_BYTES // 2**20} MB that solarxl "
                "reads. Give fewer files at a time."
            )
        if is_later:
            spreadsheets.check_unpacked(self.unpacked, "The workbooks together unpack")

    def add_grids(self, grids: Sequence[Grid]) -> None:
        is_later = self.rows > 0
        self.rows += max((grid.extent[0] for grid in grids), default=0)
        self.cells += sum(grid.extent[1] for grid in grids)
        if is_later:
            check_extent(self.rows, 0, self.cells, "The files together have")


def _grids_of(file: Path | Stream, options: Options, tally: _Tally) -> list[Grid]:
    data = read_bytes(file) if isinstance(file, Path) else file.data
    encoding = None if isinstance(file, Path) else file.encoding
    tally.add_data(data)
    if data[:64].lstrip().startswith(b"{") and b'"ALLSKY_SFC_SW_DWN"' in data:
        cause = "This is NASA POWER's JSON, which can be read only as a reference."
        raise SolarXLError(cause, needs="reference")
    if data.startswith((spreadsheets.ZIP_MARK, spreadsheets.OLE_MARK)):
        grids = list(spreadsheets.read_sheets(data))
    else:
        lines = text.decode_lines(data, encoding or options.encoding)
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
            raise SolarXLError("This is a folder. Give the name of a file in it.")
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            # A pipe has no size, so the read is bounded too.
            data = b"" if size > MOST_BYTES else file.read(size or MOST_BYTES + 1)
    except FileNotFoundError:
        # Windows hides the ending of a name.
        longer = sorted(path.parent.glob(f"{glob.escape(path.name)}.*"))
        advice = f"Did you mean {longer[0].name}?" if longer else "Check the name."
        raise SolarXLError(f"The file was not found in {path.parent.resolve()}. {advice}") from None
    except PermissionError:
        raise SolarXLError(
            "The file cannot be opened. Close it in other programs, and check that you have "
            "permission to read it."
        ) from None
    except OSError as error:
        raise SolarXLError(
            f"The file cannot be opened ({error.strerror}). Check its path."
        ) from None
    return _checked(data, size)


def _checked(data: bytes, size: int = 0) -> bytes:
    if max(size, len(data)) > MOST_BYTES:
        raise SolarXLError(
            f"The file is larger than the {MOST_BYTES // 2**20} MB that solarxl reads. "
            "Split it by station or period."
        )
    if not data.strip():
        raise SolarXLError("The file is empty. Save or export it again.")
    return data
