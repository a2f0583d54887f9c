"""Find the stations of a batch, in a list of files or in one file with a station column."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from solarxl.arguments import assignments, gathered, joined
from solarxl.errors import SolarXLError
from solarxl.reading.files import naming, read_files, read_grids, split_file
from solarxl.reading.layout import preamble
from solarxl.reading.options import Options
from solarxl.reading.parsing.headings import meaning_of, slug
from solarxl.reading.parsing.numbers import text_of
from solarxl.station import Station

_FILE_HEADINGS = {"file", "files", "path", "filename", "file_name"}
_SETTINGS = {
    "name", "station", "sheet", "step", "dates", "decimal", "encoding", "column", "unit",
    "where", "header_row", "exclude", "shift",
}  # fmt: skip

# A station's name, its files, and a call that reads it.
Entry = tuple[str, list[Path], Callable[[], Station]]


def stations_in(path: Path, options: Options) -> list[Entry]:
    """Each station is read only when its call is made, so one bad file stops no other."""
    with naming(path):
        if _is_several(path):
            raise SolarXLError(
                "Give only one file. It can be a list of stations, with the columns file and "
                "latitude and one row for each station. It can also be a data file with a "
                "station column."
            )
        grids = read_grids([path], replace(options, header_row=None, columns={"date": "file"}))[""]
    for grid in grids:
        rows = [[text_of(cell) for cell in row] for row in grid.rows[:20]]
        top = next((i for i, row in enumerate(rows) if _FILE_HEADINGS & set(map(slug, row))), None)
        if top is not None:
            body = [[text_of(cell) for cell in row] for row in grid.rows[top + 1 :]]
            entries = [_listed(path, rows[top], row, options) for row in body if any(row)]
            if not entries:
                raise SolarXLError(f"{path.name} lists no stations. Add a row for each file.")
            return entries
    return [(name, [path], read) for name, read in split_file(path, options).items()]


def _is_several(path: Path) -> bool:
    """Whether it is a folder, or a pattern such as *.csv."""
    with suppress(OSError):
        return path.is_dir() or ("*" in str(path) and not path.exists())
    return False


def _setting(heading: str) -> str:
    name, meaning = slug(heading).removesuffix("s"), meaning_of(heading)
    if slug(heading) in _FILE_HEADINGS:
        return "file"
    if meaning and meaning.role in ("latitude", "longitude", "elevation", "station"):
        return meaning.role
    return next((key for key in _SETTINGS if key.removesuffix("s") == name), "")


def _listed(listing: Path, headings: list[str], row: list[str], options: Options) -> Entry:
    keys = [_setting(heading) for heading in headings]
    settings = {key: text for key, text in zip(keys, row, strict=False) if key and text}
    files = _files(listing.parent, settings.get("file", ""))
    if any(row[len(keys) :]):
        settings["misshapen"] = ""
    name = settings.get("name") or settings.get("station") or files[0].stem
    longitude = None
    if written := settings.pop("longitude", ""):
        heading = headings[keys.index("longitude")]
        longitude = preamble.longitude([preamble.longitude_line(heading, written)])
    read = partial(_read, files, settings | {"name": name}, options)
    return name, files, read if longitude is None else partial(_placed, read, longitude)


def _placed(read: Callable[[], Station], longitude: float) -> Station:
    return replace(read(), longitude=longitude)


def _files(folder: Path, cell: str) -> list[Path]:
    """One file, or several between semicolons."""

    def path(written: str) -> Path:
        return folder / written.strip().strip('"').replace("\\", "/")  # Explorer adds quotes

    with suppress(OSError):
        if ";" not in cell or path(cell).exists():
            return [path(cell)]
    return [path(written) for written in cell.split(";") if written.strip()] or [path(cell)]


def _read(files: list[Path], settings: dict[str, Any], options: Options) -> Station:
    if "misshapen" in settings:
        raise SolarXLError(
            "This station's row has more cells than the list has headings. "
            "Check the row for an extra comma. In a CSV file, a value that contains a comma needs "
            "double quotes around it."
        )
    if not settings.pop("file", None):
        raise SolarXLError("This station's row in the list has no file name. Add one.")

    def entries(key: str) -> list[str]:
        return list(filter(str.strip, settings.pop(key, "").split(";")))

    settings["columns"] = {**options.columns, **assignments(entries("column"))}
    settings["units"] = joined(options.units, gathered(entries("unit"), "unit"))
    settings["where"] = {**options.where, **gathered(entries("where"), "where")}
    settings["exclude"] = [*options.exclude, *entries("exclude")]
    settings["shift"] = [*options.shift, *entries("shift")]
    options = replace(options, **settings)
    if "station" in settings:
        # The list's station column picks from a file of several, and otherwise just names it.
        alone = replace(options, station=None)
        several = [split_file(file, alone) for file in files]
        if all(len(stations) == 1 for stations in several):
            return read_files(files, alone) if files[1:] else next(iter(several[0].values()))()
    return read_files(files, options)
