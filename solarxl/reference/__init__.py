"""A satellite series beside a station: from a file, or downloaded from NASA POWER."""

import os
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

from solarxl.errors import SolarXLError
from solarxl.names import check_name, file_stem
from solarxl.reading.options import Options
from solarxl.reference import files, store
from solarxl.reference.power import Query
from solarxl.science.variables import SATELLITE
from solarxl.station import Station
from solarxl.station.reference import POWER, Reference
from solarxl.station.station import ColumnOrigin

Given: TypeAlias = str | os.PathLike[str]
_DOWNLOAD = ("power", "nasa power")


def is_power(given: Given | None) -> bool:
    """Only the word asks for a download. A Path is always a file."""
    return isinstance(given, str) and " ".join(given.lower().split()) in _DOWNLOAD


def with_reference(station: Station, given: Given | None, copies: Path | None = None) -> Station:
    """`given` is a file, a folder with a file for each station, or the word "power". A download is
    also kept in the folder `copies`."""
    if given is None:
        return station
    if is_power(given):
        return station.beside(store.series_for(Query.for_station(station), copies))
    path = _path(given)
    if path.is_dir():
        path = _named_after(station.name, path)
    if any(path.resolve() == own.resolve() for own in station.paths):
        raise SolarXLError("The reference is the station's own file. Give the satellite's file.")
    return station.beside(files.read_reference(path, station.latitude, station.name))


def require_one_each(given: Given | None, stations: int) -> None:
    if stations > 1 and given is not None and not (is_power(given) or _path(given).is_dir()):
        raise SolarXLError(
            "Each station needs a satellite series of its own. Put them in a folder, name each "
            'file after its station, and give that folder as the reference. Or give "power".'
        )


def _named_after(station: str, folder: Path) -> Path:
    wanted = file_stem(station).casefold()
    found = [path for path in folder.iterdir() if file_stem(path.stem).casefold() == wanted]
    if len(found) != 1:
        raise SolarXLError(
            f"The folder {folder} must have exactly one file that is named after the station, such "
            f"as {file_stem(station)}.csv. It has {len(found)}."
        )
    return found[0]


def place(given: Given, options: Options) -> Station:
    """A record for a place with no station, which is the satellite series itself."""
    latitude = None if options.latitude is None else float(options.latitude)
    longitude = None if options.longitude is None else float(options.longitude)
    if is_power(given):
        series = store.series_for(Query.for_place(latitude, longitude))
    else:
        series = files.read_reference(_path(given), latitude, options.station).of_one_source
    latitude = series.latitude if latitude is None else latitude
    longitude = series.longitude if longitude is None else longitude
    if latitude is None:
        raise SolarXLError("The latitude of the place is not known.", needs="latitude")
    station = Station(
        options.name or _coordinates(latitude, longitude),
        latitude,
        series.step,
        series.dates,
        {"radiation": series.radiation},
        options.elevation,
        options.method,
        series.dated,
        {"radiation": _origin(series)},
        longitude=longitude,
        reference=replace(series, stands_alone=True),
    )
    return station.averaged(options.step or station.step)


def _path(given: Given) -> Path:
    if not isinstance(given, str | os.PathLike):
        raise SolarXLError('The reference must be the name of a file, or the word "power".')
    check_name(Path(given))
    return Path(given)


def _origin(series: Reference) -> ColumnOrigin:
    heading = "ALLSKY_SFC_SW_DWN" if series.publisher == POWER else "Radiation"
    return ColumnOrigin(
        heading, series.unit, series.name, kind=SATELLITE, publisher=series.publisher
    )


def _coordinates(latitude: float, longitude: float | None) -> str:
    name = f"{round(abs(latitude), 2):g}° {'NS'[latitude < 0]}"
    if longitude is None:
        return name
    return f"{name}, {round(abs(longitude), 2):g}° {'EW'[longitude < 0]}"
