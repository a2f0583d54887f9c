"""Latitude and elevation, as numbers or as people write them."""

import re
import unicodedata

from solarxl.errors import ImpossibleDataError, SolarXLError
from solarxl.reading.parsing.numbers import read_number
from solarxl.science.variables import HIGHEST_ELEVATION, LOWEST_ELEVATION

_PART = r"\d+(?:[.,]\d+)?"
HEMISPHERE = r"(?:n|s|north|south|nord|sud|norte|sur|sul)\b"
HEMISPHERE_LABEL = r"(?:h[eé]misph?[eèé]r\w+|n(?:orth)? ?(?:/|or) ?s(?:outh)?\b)"
LATITUDE = (
    rf"(?P<before>{HEMISPHERE}|[ns](?=\d))?\s*(?P<sign>[-+−–])?\s*(?P<degrees>{_PART})"
    rf"(?:(?:\s*[°:]\s*|\s+(?=\d\d?(?:[\s'′’][\s\d.'′’\"″]*)?[ns]\b))"
    rf"(?:(?P<minutes>{_PART})\s*['′’:]?\s*(?:(?P<seconds>{_PART})\s*(?:[\"″”]|['′’]{{2}})?)?)?)?"
    rf"\s*(?P<after>{HEMISPHERE})?"
)


def tidy_latitude(text: str) -> str:
    """Write degrees, minutes and the hemisphere one way: '33 deg. 54 min (S)' is 33°54' S."""
    text = text.strip()[:80].replace("º", "°").replace("˚", "°").replace("″", '"')
    text = unicodedata.normalize("NFKC", text)
    degrees = r"(?i)(?<=\d)\s*(?:deg(?:rees?)?\b\.?|[do](?=\s*\d|\s*[ns]\b)|-(?=\d\d\b))"
    text = re.sub(degrees, "°", text)
    text = re.sub(r"(?i)(?<=°\d\d)\s*m\b|(?<=\d)\s*min(?:utes?)?\b\.?", "'", text)
    return re.sub(rf"(?i)\(({HEMISPHERE})\)", r"\1", text)


def is_hemisphere(cell: object) -> bool:
    """Whether the cell holds nothing but S, North, (south) or the like."""
    return isinstance(cell, str) and bool(re.fullmatch(HEMISPHERE, cell.strip(" ()°"), re.I))


def read_latitude(cell: object) -> float:
    """Degrees north from 9.1, '9.1N', '22°54′S' or '-31,67'."""
    if not isinstance(cell, str):
        degrees = read_number(cell)
    else:
        match = re.fullmatch(LATITUDE, tidy_latitude(cell), re.I)
        degrees = match and _degrees(match)
    if degrees is None or degrees != degrees:
        raise SolarXLError(
            f"The latitude '{cell}' cannot be read. Write it like 9.1, 9.1N or 22°54'S."
        )
    if abs(degrees) > 90:
        raise ImpossibleDataError(f"The latitude must be from -90 to 90, not {degrees:g}.")
    return degrees


def _degrees(match: re.Match[str]) -> float | None:
    degrees, minutes, seconds = (
        float((match[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    sides = {side[0].lower() for side in (match["before"], match["after"]) if side}
    if match["sign"]:
        sides.add("n" if match["sign"] == "+" else "s")
    if len(sides) > 1 or minutes >= 60 or seconds >= 60 or (minutes and degrees % 1):
        return None
    return (degrees + minutes / 60 + seconds / 3600) * (-1 if "s" in sides else 1)


def read_elevation(cell: object) -> float:
    """Metres above sea level."""
    metres = read_number(cell, ".")
    if metres is None or metres != metres:
        raise SolarXLError(f"The elevation '{cell}' cannot be read. Give it as a number of metres.")
    if not LOWEST_ELEVATION <= metres <= HIGHEST_ELEVATION:
        raise ImpossibleDataError(
            f"The elevation must be from {LOWEST_ELEVATION} to {HIGHEST_ELEVATION} m, "
            f"not {metres:g}."
        )
    return metres


def metres_per_unit(label: str) -> float:
    """For the label of an elevation: 0.3048 if it says feet, and otherwise 1."""
    return 0.3048 if re.search(r"(?<![a-z])(ft|feet|pies|pieds)\b", label, re.I) else 1
