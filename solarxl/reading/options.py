"""The options for reading a station."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from solarxl.arguments import joined, read_periods, read_shifts, unit_and_period
from solarxl.errors import SolarXLError, choose
from solarxl.fixes import Fix
from solarxl.reading.layout.preamble import typed_longitude
from solarxl.reading.parsing.date_column import DATE_ORDERS, Times
from solarxl.reading.parsing.numbers import DECIMAL_MARKS, text_of
from solarxl.reading.parsing.site import read_elevation, read_latitude
from solarxl.reading.parsing.vocabulary import KEYS
from solarxl.science.calendar import STEPS
from solarxl.science.period import Period
from solarxl.science.sun import DEFAULT_METHOD, METHODS
from solarxl.science.units import Unit, parse_unit
from solarxl.science.variables import ESSENTIAL, VARIABLES
from solarxl.station.advice import FILES, Advice


@dataclass
class Options:
    """The arguments of `read_station`, checked and in their standard spelling."""

    latitude: float | str | None = None
    elevation: float | None = None
    method: str = DEFAULT_METHOD
    sheet: str | int | None = None
    station: str | None = None
    columns: Mapping[str, str | int] = field(default_factory=dict)
    units: Mapping[str, Any] = field(default_factory=dict)  # a unit, or several with periods
    step: str | None = None
    dates: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    extra: Sequence[str] = ()
    name: str | None = None
    where: Mapping[str, Any] = field(default_factory=dict)  # a heading's value, or several
    header_row: int | None = None  # as the grid numbers it; 0 for none
    exclude: Sequence[Any] = ()  # periods
    shift: Sequence[Any] = ()
    longitude: float | str | None = None
    # The reading stops if one of these is uncertain. Any other is left out, with a warning.
    essential: Collection[str] = ESSENTIAL
    # Variables whose headings and options are set aside, to see which columns behave like them.
    set_aside: Collection[str] = ()
    advice: Advice = FILES
    # The rest is for a worksheet function's ranges, of which each row may need a result.
    in_cells: bool = False
    times: Times | None = None  # a date for each row number, in place of the table's own

    def __post_init__(self) -> None:
        self.latitude = None if self.latitude is None else read_latitude(self.latitude)
        self.longitude = None if self.longitude is None else typed_longitude(self.longitude)
        self.elevation = None if self.elevation is None else read_elevation(self.elevation)
        self.method = choose(self.method, METHODS, "method")
        mappings = self.columns, self.units, self.where
        if not all(isinstance(given or {}, Mapping) for given in mappings):
            raise SolarXLError(
                "The arguments columns, units and where must be dictionaries, "
                'such as columns={"sunshine": "SD"}.'
            )
        self.where = {str(heading): _texts(cells) for heading, cells in (self.where or {}).items()}
        if self.header_row is not None:
            if not text_of(self.header_row).isdecimal():
                raise SolarXLError(f"The header row must be a row number, not '{self.header_row}'.")
            self.header_row = int(self.header_row)
        self.columns = _by_variable(self.columns, [*VARIABLES, *KEYS])
        units = (self.units or {}).items()
        self.units = joined(*(_by_variable({key: _texts(unit)}, VARIABLES) for key, unit in units))
        for key in self.units:
            self._parsed_units(key)
        self.exclude, self.shift = read_periods(self.exclude), read_shifts(self.shift)
        self.step = self.step and choose(self.step, STEPS, "step")
        self.dates = self.dates and choose(self.dates, DATE_ORDERS, "date order")
        self.decimal = self.decimal and choose(self.decimal, DECIMAL_MARKS, "decimal mark")

    @property
    def headings(self) -> set[str]:
        """The headings that the user has named."""
        named = {" ".join(str(heading).split()).casefold() for heading in self.columns.values()}
        return {text for text in named if not (text.isdecimal() and len(text) < 3)}  # its number

    def _parsed_units(self, key: str) -> list[tuple[Unit, Period | None]]:
        given = map(unit_and_period, () if key in self.set_aside else self.units.get(key, ()))
        return [(parse_unit(text, VARIABLES[key.rpartition(":")[2]].kind), p) for text, p in given]

    def unit_of(self, role: str) -> Unit | None:
        """The one that the user has given for the whole column."""
        return next((unit for unit, period in self._parsed_units(role)[::-1] if not period), None)

    def units_by_period(self, role: str) -> dict[Period, Unit]:
        """Those given for parts of it. Where two overlap, the later counts."""
        return {period: unit for unit, period in self._parsed_units(role) if period}

    def for_file(self, file: str) -> "Options":
        """With the columns and units that are given for this file alone, as FILE:VARIABLE."""
        if not any(":" in key for key in (*self.columns, *self.units)):
            return self
        shared, own = _in_file(self.columns, file)
        units = joined(*_in_file(self.units, file))
        return replace(self, columns=shared | own, units=units)

    def with_fix(self, fix: Fix) -> "Options":
        return Options(**fix.apply(vars(self)))


def _by_variable(settings: Mapping[str, Any] | None, variables: Collection[str]) -> dict[str, Any]:
    spelt = {}
    for key, value in (settings or {}).items():
        file, colon, variable = str(key).rpartition(":")
        spelt[file + colon + choose(variable, variables, "variable")] = value
    return spelt


def _in_file(settings: Mapping[str, Any], file: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """The settings for all files, and those for this one alone."""
    shared = {key: value for key, value in settings.items() if ":" not in key}
    parts = {key: key.rpartition(":") for key in settings}
    return shared, {name: settings[key] for key, (own, _, name) in parts.items() if own == file}


def _texts(cells: object) -> list[str]:
    several = cells if isinstance(cells, list | tuple | set | range) else [cells]
    return [text_of(cell) for cell in several]
