"""Find a station's position, in the options, the lines above its table, or a column."""

import re
from collections.abc import Sequence
from contextlib import suppress

from solarxl.errors import SolarXLError, listed
from solarxl.fixes import KeepRows
from solarxl.reading.layout import preamble
from solarxl.reading.meaning.columns import TableColumns
from solarxl.reading.options import Options
from solarxl.reading.parsing import site
from solarxl.reading.parsing.cells import distinct
from solarxl.reading.parsing.numbers import looks_numeric, read_number, text_of
from solarxl.station import Finding

_SAME_PLACE = 0.1  # degrees
_GIVE_IT = "Give the station's latitude in degrees, with a minus sign if it is south."


class NoLatitudeError(SolarXLError):
    """The latitude is missing. Only the user knows it, so there is no fix to try."""

    def __init__(self, message: str, after: SolarXLError | None = None) -> None:
        super().__init__(message, needs="latitude")
        self.after = after  # an earlier error, whose fixes cannot be tested without it


def _key_cells(sources: Sequence[TableColumns], role: str) -> list[tuple[str, object]]:
    """The distinct numbers in the columns with this role, each with its heading."""
    return [
        (str(source.table.headings[index]), cell)
        for source in sources
        for index in source.keys.get(role, [])
        for cell in distinct(source.table.columns[index])
        if looks_numeric(cell)
    ]


def _in_columns(sources: Sequence[TableColumns]) -> set[float]:
    """The latitudes in columns. The hemisphere may have a column of its own."""
    return {
        preamble.latitude_under(label, cell)
        for source in sources
        for heading, cell in _key_cells([source], "latitude")
        for label in _hemispheres(source) or [heading]
    }


def _hemispheres(source: TableColumns) -> list[str]:
    table, latitudes = source.table, source.keys.get("latitude", [])
    return [
        text_of(cell)
        for index, heading in enumerate(table.headings)
        if index - 1 in latitudes or re.match(site.HEMISPHERE_LABEL, str(heading), re.I)
        for cell in distinct(table.columns[index])
        if site.is_hemisphere(cell)
    ]


def latitude_of(
    sources: Sequence[TableColumns], lines: Sequence[str], options: Options, notes: list[Finding]
) -> float:
    try:
        stated = preamble.latitudes(lines) | _in_columns(sources)
    except SolarXLError as error:
        if options.latitude is None:
            cause = f"The file's latitude cannot be used. {error.message} {_GIVE_IT}"
            raise NoLatitudeError(cause) from None
        stated = set()
    in_file = listed([f"{value:g}" for value in sorted(stated)])
    if options.latitude is not None:
        latitude = float(options.latitude)
        if any(abs(value - latitude) > _SAME_PLACE for value in stated):
            message = f"The latitude that you gave, {latitude:g}, is used. The file says {in_file}."
            notes.append(Finding("latitude_disagrees", message))
        return latitude
    if not stated:
        raise NoLatitudeError(f"The latitude is not in the file. {_GIVE_IT}")
    if max(stated) - min(stated) > _SAME_PLACE:
        cells = dict.fromkeys(_key_cells(sources, "latitude"))
        untried = [KeepRows(heading, text_of(cell)) for heading, cell in cells]
        subject = "The files give" if sources[0].table.file else "The file gives"
        cause = f"{subject} the latitudes {in_file}, so there is more than one station."
        raise SolarXLError(f"{cause} Work on each station separately.", untried=untried)
    return min(stated)


def longitude_of(
    sources: Sequence[TableColumns], lines: Sequence[str], options: Options, notes: list[Finding]
) -> float | None:
    in_columns = (preamble.longitude_line(*key) for key in _key_cells(sources, "longitude")[:1])
    stated = preamble.longitude([*lines, *in_columns])
    if options.longitude is None:
        return stated
    given = float(options.longitude)
    if stated is not None and abs(stated - given) > _SAME_PLACE:
        message = f"The longitude that you gave, {given:g}, is used. The file says {stated:g}."
        notes.append(Finding("longitude_disagrees", message))
    return given


def elevation_of(
    sources: Sequence[TableColumns], lines: Sequence[str], options: Options
) -> float | None:
    for stated in (options.elevation, preamble.elevation(lines)):
        with suppress(SolarXLError):  # only Annandale's model needs it, and that one asks
            return site.read_elevation(stated)
    for heading, cell in _key_cells(sources, "elevation")[:1]:
        if (number := read_number(cell, ".")) is not None:
            with suppress(SolarXLError):
                return site.read_elevation(site.metres_per_unit(heading) * number)
    return None
