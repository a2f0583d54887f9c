"""Read a station from its rows on the Columns sheet, and nothing else in the files."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from openpyxl.utils import get_column_letter

from solarxl.errors import SolarXLError, unknown
from solarxl.fixes import NO_COLUMN, together
from solarxl.names import numbered
from solarxl.reading.files import naming, read_grids
from solarxl.reading.layout.search import find_table
from solarxl.reading.meaning.column_units import UnsettledUnitError
from solarxl.reading.meaning.columns import in_use
from solarxl.reading.meaning.gunn_bellani import NoFactorError
from solarxl.reading.meaning.location import elevation_of, latitude_of, longitude_of
from solarxl.reading.meaning.stations import one_station, stations_named
from solarxl.reading.options import Options
from solarxl.reading.parsing.numbers import text_of
from solarxl.reading.repair.search import read_with_fixes
from solarxl.reading.sources.grid import Grid
from solarxl.reading.stages import Reader
from solarxl.science.variables import VARIABLES
from solarxl.station import Station
from solarxl.station.advice import STUDY
from solarxl.station.checks.fix_results import amended
from solarxl.workbooks.study.entries import ColumnEntry, Place, StationEntry
from solarxl.workbooks.study.plan import BadEntryError

Places = Mapping[Place, Sequence[ColumnEntry]]


@dataclass(frozen=True, eq=False)
class Request:
    """A reader and its options. Each place is given to it as a file of its own, so that a row's
    column and unit hold for that place alone."""

    reader: Reader
    options: Options
    places: Mapping[str, Sequence[ColumnEntry]]  # by the reader's name for each

    def read(self) -> Station:
        station = read_with_fixes(self.reader, self.options)
        listed = {each.variable for rows in self.places.values() for each in rows if _is_used(each)}
        # A variable that is calculated from other columns has no heading by which to leave it out.
        unwanted = [name for name in station.variables if name not in listed and "" not in listed]
        return station.without(unwanted) if unwanted else station

    def site(self) -> tuple[float | None, float | None, float | None]:
        """The latitude, the longitude and the elevation, as far as the files state them."""
        sources, _ = self.reader.sources(self.options)
        used = in_use(one_station(sources, self.options.station)[0])
        lines, latitude = [line for source in used for line in source.table.site_lines], None
        with suppress(SolarXLError):
            latitude = latitude_of(used, lines, self.options, [])
        return (
            latitude,
            longitude_of(used, lines, self.options, []),
            elevation_of(used, lines, self.options),
        )

    def entry_for(self, variable: str | None, file: str) -> ColumnEntry | None:
        rows = self.places.get(file) or [each for rows in self.places.values() for each in rows]
        return next((entry for entry in rows if entry.variable == variable), None)


def _is_used(entry: ColumnEntry) -> bool:
    return entry.column.casefold() != NO_COLUMN


class DataFiles:
    """Opens each file once, however many stations it holds."""

    def __init__(self, method: str, step: str | None, own_columns: Collection[str]) -> None:
        self._shared = Options(method=method, step=step, extra=[*own_columns], advice=STUDY)
        self._grids: dict[object, Sequence[Grid]] = {}
        self._has_table: dict[Grid, bool] = {}
        self._readers: dict[object, Reader] = {}

    def request(self, station: StationEntry, places: Places | None = None) -> Request:
        """For the whole station, or for some of its places."""
        places = places or station.places
        names = _names(list(places))
        by_name = {names[place]: rows for place, rows in places.items()}
        options = replace(self._shared, latitude=station.latitude, elevation=station.elevation)
        options = replace(
            options, name=station.name, columns=_columns(by_name), units=_units(by_name)
        )
        options = options.with_fix(together(station.corrections))
        grids = {names[place]: self._on_sheets(rows[0], options) for place, rows in places.items()}
        key = (*map(tuple, grids.values()), frozenset(options.headings))
        if key not in self._readers:
            paths = list(dict.fromkeys(place.path for place in places))

            def load(given: Options) -> dict[str, list[Grid]]:
                return {names[p]: self._on_sheets(rows[0], given) for p, rows in places.items()}

            self._readers[key] = Reader(load, paths, letter_of=get_column_letter)
        reader = self._readers[key]
        if not options.station and _has_several_stations(reader, options):
            options = replace(options, station=station.name)
        return Request(reader, options, by_name)

    def _on_sheets(self, entry: ColumnEntry, options: Options) -> list[Grid]:
        """The sheets that the row names, and those of notes, which may give a unit."""
        grids = self._grids_of(entry.place.path, options)
        by_name = {text_of(grid.name).casefold(): grid for grid in grids if grid.name}
        if not (wanted := entry.place.sheet.casefold()) or not by_name:
            return list(grids)
        names = [wanted] if wanted in by_name else [name.strip() for name in wanted.split(";")]
        if not by_name.keys() >= set(names):
            error = unknown(entry.place.sheet, [grid.name for grid in grids], "sheet")
            raise entry.row.error("Sheet", error.message)
        chosen = [by_name[name] for name in names]
        return chosen + [grid for grid in grids if grid not in chosen and self._is_notes(grid)]

    def _is_notes(self, grid: Grid) -> bool:
        if grid not in self._has_table:
            self._has_table[grid] = find_table(grid, (), None) is not None
        return not self._has_table[grid]

    def _grids_of(self, path: Path, options: Options) -> Sequence[Grid]:
        key = path, options.encoding, options.header_row, options.decimal
        if key not in self._grids:
            with naming(path):
                self._grids[key] = read_grids([path], options)[""]
        return self._grids[key]

    def sheets_in(self, path: Path) -> list[str]:
        return [grid.name for grid in self._grids_of(path, self._shared) if grid.name]


def _names(places: Sequence[Place]) -> dict[Place, str]:
    """What messages call each place. A single one needs no name."""
    if len(places) == 1:
        return {places[0]: ""}
    return dict(zip(places, numbered(map(str, places)), strict=True))


def _columns(places: Mapping[str, Sequence[ColumnEntry]]) -> dict[str, str]:
    """A variable with no row is left out, unless a row with no variable asks for them all."""
    columns: dict[str, str] = {}
    for name, rows in places.items():
        listed = {entry.variable: entry.column for entry in rows}
        others = {} if "" in listed else dict.fromkeys(VARIABLES, NO_COLUMN)
        columns |= {_key(name, v): column for v, column in (others | listed).items() if column}
    return columns


def _units(places: Mapping[str, Sequence[ColumnEntry]]) -> dict[str, str]:
    """A logger's files are read as one table, so a unit that they share must not name a file."""
    units: dict[str, str] = {}
    for variable in VARIABLES:
        own = {
            name: e.unit for name, rows in places.items() for e in rows if e.variable == variable
        }
        own = {"": next(iter(own.values()))} if len(set(own.values())) == 1 else own
        units |= {_key(name, variable): unit for name, unit in own.items() if unit}
    return units


def _key(name: str, variable: str) -> str:
    return f"{name}:{variable}" if name else variable


def _has_several_stations(reader: Reader, options: Options) -> bool:
    try:
        if reader.blocks(options).chosen(None):
            return True
        return len(stations_named(reader.sources(replace(options, essential=()))[0])) > 1
    except SolarXLError:  # which the reading itself reports
        return False


def cell_to_blame(
    error: SolarXLError, station: StationEntry, request: Request
) -> BadEntryError | None:
    """The error as that of one cell, if a change to that cell is all that it needs."""
    if error.needs == "station":
        how = "To use another name here, add the correction 'Name in file' for this station."
        return station.row.error("Station", f"{error.message} {how}")
    is_of_a_unit = isinstance(error, UnsettledUnitError | NoFactorError)
    variable = "radiation" if isinstance(error, NoFactorError) else error.variable
    if entry := request.entry_for(variable, error.file):
        return entry.row.error("Unit" if is_of_a_unit else "Column", error.message)
    return None


def correction_to_blame(entry: StationEntry, files: DataFiles) -> BadEntryError | None:
    """For a shift or a period to exclude that this kind of record cannot take."""
    others = {fix: row for fix, row in entry.corrections.items() if not fix.discards}
    try:
        request = files.request(replace(entry, corrections=others))
        station = request.reader.station(request.options)
    except SolarXLError:
        return None
    for fix, row in entry.corrections.items():
        try:
            station = station if fix in others else amended(station, fix)
        except SolarXLError as error:
            return row.error("Correction", error.message)
    return None
