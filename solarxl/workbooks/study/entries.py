"""A study workbook's cells, checked and turned into stations, equations and options."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from solarxl.errors import SolarXLError, choose, unknown
from solarxl.fixes import Fix
from solarxl.reading.layout import preamble
from solarxl.reading.parsing.site import read_elevation, read_latitude
from solarxl.reference import is_power
from solarxl.science.published import defined_among, definition_of, find_model, own_equation
from solarxl.science.variables import VARIABLES
from solarxl.workbooks.study.corrections import fix_in, read_unit, read_variable
from solarxl.workbooks.study.options import OPTIONS
from solarxl.workbooks.study.plan import FORMAT_OPTION, NO, YES, BadEntryError, Plan, PlanRow

_MOST_TOLD = 8
_SWITCHES = dict.fromkeys([YES, "y", "true", "1", "x", "on"], True)
_SWITCHES |= dict.fromkeys([NO, "n", "false", "0", "off"], False)


@dataclass(frozen=True)
class Place:
    """A file, and the sheet or sheets of it that the user named."""

    path: Path
    sheet: str
    # Which of a variable's columns there is meant, if it has one for each period.
    repeat: int = 0

    def __str__(self) -> str:
        return self.path.name + f" (sheet {self.sheet})" * bool(self.sheet)


@dataclass(frozen=True, eq=False)
class ColumnEntry:
    """What is left blank, solarxl finds for itself."""

    row: PlanRow
    place: Place
    variable: str
    column: str = ""
    unit: str = ""


@dataclass(eq=False)
class StationEntry:
    row: PlanRow
    name: str
    is_used: bool = False
    latitude: float | None = None
    longitude: float | None = None
    elevation: float | None = None
    validate_from: int | None = None
    neighbour: "StationEntry | None" = None
    columns: list[ColumnEntry] = field(default_factory=list)
    corrections: dict[Fix, PlanRow] = field(default_factory=dict)  # those that are switched on

    @property
    def places(self) -> dict[Place, list[ColumnEntry]]:
        places = dict.fromkeys(entry.place for entry in self.columns)
        return {place: [each for each in self.columns if each.place == place] for place in places}


@dataclass(eq=False)
class Entries:
    stations: list[StationEntry]
    equations: dict[str, PlanRow]  # by definition
    options: dict[str, Any]  # by their names in Python
    option_rows: dict[str, PlanRow]
    folder: Path  # that the workbook is in

    @property
    def used(self) -> list[StationEntry]:
        return [station for station in self.stations if station.is_used]

    @property
    def needed(self) -> list[StationEntry]:
        """The stations in use, and those that they are calibrated with."""
        neighbours = (each.neighbour for each in self.used if each.neighbour)
        return list(dict.fromkeys([*self.used, *neighbours]))


class BadEntries:
    """Gathers the errors of many cells, so that the user can correct them all at once."""

    def __init__(self) -> None:
        self._messages: dict[str, None] = {}

    def add(self, error: BadEntryError) -> None:
        self._messages[error.message] = None

    @contextmanager
    def gathering(self) -> Iterator[None]:
        try:
            yield
        except BadEntryError as error:
            self.add(error)

    def refuse(self) -> None:
        if told := list(self._messages):
            if more := len(told[_MOST_TOLD:]):
                told[_MOST_TOLD:] = [
                    f"There are {more} more, which are listed after you fix these."
                ]
            raise BadEntryError.of_several(told)


def read_entries(plan: Plan, bad: BadEntries) -> Entries:
    """Whatever can be checked without the data files. The rows of a station that is not needed
    are not checked, so that setting it aside is always a way forward."""
    stations = _stations(plan.rows["Stations"], bad)
    entries = Entries(
        list(stations.values()), _equations(plan.rows["Models"], bad), {}, {}, plan.folder
    )
    for station in entries.needed:
        _read_site(station, bad)
    needed = entries.needed
    for row in plan.rows["Columns"]:
        with bad.gathering():
            if (station := _station_in(row, "Station", stations)) in needed:
                station.columns.append(_column(row, plan, station.columns))
    for row in plan.rows["Corrections"]:
        with bad.gathering():
            is_on = row.read("Use", _switch)
            if is_on and (station := _station_in(row, "Station", stations)) in needed:
                station.corrections[fix_in(row)] = row
    _read_options(plan.rows["Options"], entries, bad)
    if (given := entries.options["reference"]) and not is_power(given):
        entries.options["reference"] = plan.path_in(entries.option_rows["reference"], "Value")
    return entries


def _switch(text: str) -> bool:
    if text.lower() not in _SWITCHES:
        raise SolarXLError(f"Choose {YES} to use this row, or {NO} to leave it out.")
    return _SWITCHES[text.lower()]


def _stations(rows: Sequence[PlanRow], bad: BadEntries) -> dict[str, StationEntry]:
    stations: dict[str, StationEntry] = {}
    for row in rows:
        with bad.gathering():
            if not (name := row["Station"]):
                raise row.error("Station", "Type the station's name, or clear the whole row.")
            if earlier := stations.get(name.casefold()):
                cause = f"The name '{name}' is also in {earlier.row.at('Station')}. Change one."
                raise row.error("Station", cause)
            stations[name.casefold()] = station = StationEntry(row, name)
            station.is_used = row.read("Use", _switch)
    for station in stations.values():
        with bad.gathering():
            if station.is_used and station.row["Calibrate with"]:
                station.neighbour = _station_in(station.row, "Calibrate with", stations)
            if station.neighbour is station:
                cause = "Name another station, or leave this blank to use the station's own data."
                raise station.row.error("Calibrate with", cause)
    return stations


def _station_in(row: PlanRow, label: str, stations: dict[str, StationEntry]) -> StationEntry:
    if found := stations.get(row[label].casefold()):
        return found
    cause = unknown(row[label], [each.name for each in stations.values()], "station").message
    raise row.error(label, f"{cause} A station must have the same name on every sheet.")


def _read_site(station: StationEntry, bad: BadEntries) -> None:
    row = station.row
    with bad.gathering():
        station.latitude = row.optional("Latitude", read_latitude)
    with bad.gathering():
        station.longitude = row.optional("Longitude", preamble.typed_longitude)
    with bad.gathering():
        is_text = isinstance(row.cells.get("Elevation"), str)
        read = preamble.typed_elevation if is_text else read_elevation
        station.elevation = row.optional("Elevation", read)
    with bad.gathering():
        station.validate_from = row.optional("Validate from", _year)


def _year(text: str) -> int:
    if not re.fullmatch("[0-9]{4}", text):
        raise SolarXLError(f"'{text}' is not a year. Type the first validation year, such as 2005.")
    return int(text)


def _column(row: PlanRow, plan: Plan, earlier: Sequence[ColumnEntry]) -> ColumnEntry:
    if not row["File"]:
        raise row.error("File", "Type the name of the data file, such as kano.xlsx.")
    place = Place(plan.path_in(row), row["Sheet"])
    variable = row.optional("Variable", lambda text: read_variable(text, with_keys=True)) or ""
    if not variable and (row["Column"] or row["Unit"]):
        raise row.error("Variable", "Choose the variable that this column holds.")
    for other in earlier:
        if (other.place, other.variable) == (place, variable):
            if other.column.casefold() == row["Column"].casefold():
                cause = f"This repeats {other.row.at('Variable')}. Clear one of the two rows."
                raise row.error("Variable", cause)
            place = replace(place, repeat=place.repeat + 1)
    has_unit = variable in VARIABLES and row["Unit"]
    unit = row.read("Unit", lambda text: read_unit(variable, text)) if has_unit else ""
    return ColumnEntry(row, place, variable, row["Column"], unit)


def _equations(rows: Sequence[PlanRow], bad: BadEntries) -> dict[str, PlanRow]:
    found: dict[str, PlanRow] = {}
    names: dict[str, PlanRow] = {}
    for row in rows:
        with bad.gathering():
            if not row["Equation"]:
                raise row.error(
                    "Equation", "Type the equation, such as a*s^b + c, or clear the row."
                )
            row.read("Equation", lambda text: own_equation("", text))
            entry = row.read("Name", partial(own_equation, text=row["Equation"]))
            if (earlier := names.setdefault(entry.name.casefold(), row)) is not row:
                raise row.error("Name", f"This name is also in {earlier.at('Name')}. Change one.")
            found[definition_of(entry)] = row
    return found


def _read_options(rows: Sequence[PlanRow], entries: Entries, bad: BadEntries) -> None:
    entries.options = {each.name: each.parse(str(each.choices[0])) for each in OPTIONS.values()}
    for row in rows:
        with bad.gathering():
            label = row.read("Option", lambda x: choose(x, [*OPTIONS, FORMAT_OPTION], "option"))
            if option := OPTIONS.get(label):
                if (earlier := entries.option_rows.setdefault(option.name, row)) is not row:
                    raise row.error("Option", f"This repeats {earlier.at('Option')}. Clear one.")
                if row["Value"]:
                    entries.options[option.name] = row.read("Value", option.parse)
    with bad.gathering():
        if entries.options["model"]:
            entries.options["model"] = entries.option_rows["model"].read(
                "Value", partial(_model_among, entries)
            )


def _model_among(entries: Entries, text: str) -> str:
    try:
        return definition_of(find_model(defined_among(text, list(entries.equations))))
    except SolarXLError:
        cause = f"'{text}' is not one of solarxl's models, and is not on the Models sheet."
        raise SolarXLError(f"{cause} Choose a model from the cell's list.") from None
