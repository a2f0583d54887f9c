"""A study's satellite series. It keeps its downloads beside itself, so it can be run offline."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from solarxl.errors import SolarXLError
from solarxl.output import make_folder, save_files
from solarxl.reading.files import read_bytes
from solarxl.reference import is_power, require_one_each, with_reference
from solarxl.reference.store import DownloadError
from solarxl.station import Station
from solarxl.workbooks.study.entries import BadEntries, Entries, StationEntry

COPIES = "satellite"  # the name of the folder


def with_references(
    stations: Mapping[StationEntry, Station], entries: Entries
) -> dict[StationEntry, Station]:
    """A failed download stops the study. Its results would otherwise depend on the connection."""
    if (given := entries.options["reference"]) is None:
        return {}
    bad, row, found = BadEntries(), entries.option_rows["reference"], {}
    with row.blamed("Value"):
        require_one_each(given, len(entries.needed))
    for entry, station in stations.items():
        if is_power(given) and station.longitude is None:
            cause = f"To download from NASA POWER, type the longitude of {entry.name}, such as 6.0."
            bad.add(entry.row.error("Longitude", f"{cause} West is negative."))
    bad.refuse()
    for entry, station in stations.items():
        try:
            found[entry] = with_reference(station, given, entries.folder / COPIES)
        except DownloadError:
            raise
        except SolarXLError as error:
            bad.add(row.error("Value", error.message))
    bad.refuse()
    return found


def copy_downloads(used: Iterable[Path], study: Path, results: Path) -> None:
    """For the copy of the study that is kept with its results."""
    if kept := {path for path in used if path.parent == (study / COPIES).absolute()}:
        make_folder(results / COPIES)
        save_files({results / COPIES / path.name: read_bytes(path) for path in kept}, False, [])
