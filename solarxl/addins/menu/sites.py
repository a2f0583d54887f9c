"""The latitudes and elevations that the user has typed, kept in their profile.

They are not kept in the workbook: a CSV file would lose them, and a copied sheet would take them
along to another station.
"""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from solarxl.addins.menu.sources import Source
from solarxl.errors import SolarXLError
from solarxl.output import replacing

FORMAT = 1
_MOST_KEPT = 1000


@dataclass(frozen=True)
class Site:
    place: str
    checksum: str
    latitude: float
    elevation: float | None


def _file() -> Path:
    return Path.home() / ".solarxl" / "sites.json"


def _stored() -> list[Site]:
    """The latest first. What cannot be read is asked for again."""
    with suppress(OSError, ValueError, TypeError, KeyError):
        stored = json.loads(_file().read_text("utf-8"))
        if stored["format"] == FORMAT:
            return [Site(**entry) for entry in stored["sites"]]
    return []


def of_these_cells(source: Source) -> Site | None:
    return next((site for site in _stored() if site.checksum == source.checksum), None)


def of_this_place(source: Source) -> Site | None:
    """Only a suggestion, since another station may have been pasted there."""
    return next((site for site in _stored() if site.place == source.place), None)


def remember(source: Source, latitude: float, elevation: float | None) -> None:
    """What was known of the source, and of each station in it, is forgotten."""
    site = Site(source.place, source.checksum, latitude, elevation)
    others = (s for s in _stored() if not f"{s.checksum}|".startswith(f"{site.checksum}|"))
    sites = [site, *others]
    text = json.dumps({"format": FORMAT, "sites": list(map(asdict, sites[:_MOST_KEPT]))}, indent=1)
    with suppress(OSError, SolarXLError):  # the work can go on without it
        _file().parent.mkdir(exist_ok=True)
        with replacing(_file()) as scratch:
            scratch.write_text(text, "utf-8")
