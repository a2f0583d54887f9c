"""What the lines above a table say about the site and the units."""

import re
from collections.abc import Sequence

from solarxl.errors import SolarXLError
from solarxl.reading.parsing import headings, site
from solarxl.reading.parsing.numbers import looks_numeric, read_number
from solarxl.reading.parsing.site import HEMISPHERE, HEMISPHERE_LABEL, LATITUDE
from solarxl.science.units import Unit, find_unit, without_markup
from solarxl.science.variables import KINDS

TEMPLATE_FORMAT = 1
_TEMPLATE_STAMP = re.compile(r"solarxl template (\w+), format (\d+)")
_GAP = r"[\s:=,;\"']*"
_LATITUDE_LABEL = re.compile(
    r"(?P<label>(?:\b(?:north|south) "
    rf")?\blat(?:itude|itud)?\b\.?\s*(?:[(\[][^)\]\d]*(?:ISO \d+)?[)\]]"
    rf"|{HEMISPHERE}(?=\s*[:=]))?){_GAP}"
    # The value runs to the end of its cell, or to the next label.
    r"(?P<value>(?:(?!\b(?:lon|alt|ele|and)|;|,(?!\d)|(?<![nsh])\)).)*)",
    re.I,
)
# 'Latitude (minus for south)' names a hemisphere, and does not say that the site is in it.
_SIGN_RULE = re.compile(r"n[eé]gati|minus|[-−–] ?(?:ve\b|for\b|if\b|[=)\]])", re.I)
_NEXT_CELL, _CELL_ENDS = r'"? *[\t,;]+ *"?', r'(?="? *(?:$|[\t,;]))'
_DEGREES, _SIXTIETHS = r"(?:°|deg(?:rees?)?\b\.?)", r"[0-5]?\d(?:\.\d+)?"
# The parts of a latitude that stand in cells of their own, and how each is joined to the last.
_JOINS = (
    (rf"(?<=\d){_NEXT_CELL}({_DEGREES}|['′]|min\b)(?: *({HEMISPHERE}))?{_CELL_ENDS}", r" \1 \2"),
    (rf"(?<=\d) *{_DEGREES}{_NEXT_CELL}(?={_SIXTIETHS} *(?:['′]|min\b))", "°"),
    (rf"(?<=['′]){_NEXT_CELL}(?={_SIXTIETHS} *(?:[\"″]|''))", ""),
    (
        # A comma between two bare numbers parts them only if one also stands before them.
        rf"(?<![\d.])(?<!\d,)(\d\d?)°?(?:[\t;]+|(?<=,\d),|(?<=,\d\d),)({_SIXTIETHS})"
        rf"(?:{_NEXT_CELL}({_SIXTIETHS}))?(?={_NEXT_CELL}{HEMISPHERE}{_CELL_ENDS})",
        r"\1°\2'\3",
    ),
    (rf"([\d°'′\"″]|deg|degrees|min){_NEXT_CELL}(?=\(?{HEMISPHERE}\)?{_CELL_ENDS})", r"\1 "),
)
_SOUTHERN = re.compile(
    rf"(?:^|[\t,;])[#\s\"]*{HEMISPHERE_LABEL}{_GAP}(?:s|south(?:ern)?|su[drl]){_CELL_ENDS}",
    re.I | re.M,
)
_BARE_LATITUDE = re.compile(r"(?<![\w.,])[-−]?\d{1,2}(?:[.,]\d+)?\s*[°º][\d\s.'′\"″]*[NS]\b")
_LONGITUDE = re.compile(r"[-\d\s.,°'′\"″]+(?:[EW]|[Ee]ast|[Ww]est)\b")
_HEIGHT = r"elevation|altitude?|elevaci[oó]n|station height"
_ELEVATION = re.compile(
    # Words may come before an equals sign, as NASA POWER's do, but not another label's.
    rf"\b(?:{_HEIGHT})\b\s*(?:\((?:m|ft|feet)\))?(?: from [^=]*region =)?{_GAP}"
    r"(-?\d+(?:[ ,.]\d{3})?(?:[.,]\d\d?|[.,]\d{4,})?)(?![\d.,]*\d)(?!\s*(?:[°º]|[EW]\b))"
    r"(?:[ \t,;]*f(?:ee)?t\b)?|(-?\d+) metres amsl",
    re.I,
)
_COORDINATE = (
    rf"\b(?:lat(?:itude?)?|lon(?:g|gitude?)?|lng|alt|elev|{_HEIGHT})\b\.?(?: ?\([^()\d]*\))?"
)
_BETWEEN = r"\s*(?:[-,;/&\t]|\b(?:and|et|y|e)\b)\s*|\s+"
_LISTED = re.compile(rf"({_COORDINATE}(?:(?:{_BETWEEN}){_COORDINATE})+)\)?\s*[:=]\s*\(?(.*)", re.I)
_WEST = r"(?:w|west|o|oeste|ouest)\b"
_LONGITUDE_LABEL = re.compile(
    rf"\blon(?:g|gitude?)?\b\.?(?P<unit> ?\([^()\d]*\))?{_GAP}(?P<before>[we] ?)?"
    r"(?P<degrees>[-−]?\d+(?:[.,]\d+)?)"
    # Without a sign for degrees, only a hemisphere after them shows that minutes follow.
    rf"(?:(?:\s*[°º]\s*|[\s;]+(?=[\d\s;'′.]+(?:{_WEST}|e\b)))(?P<minutes>[0-5]?\d)(?!\d))?"
    rf"[\d\s°º'′\"″.,;]*(?P<after>{_WEST})?",
    re.I,
)
_ANY_UNIT = re.compile(r"unit\w*\s*[:=,\t]\s*(.*)", re.I)
_UNIT_ALONE = re.compile(
    r"(?:[(\[]|(?:.*\b(?:values|readings|data|figures)(?: are)? )?in )(.*)", re.I
)
_NAME = re.compile(
    r"[#*\s\"]*(?:station|site|estaci[oó]n|esta[cç][aã]o)(?: name)?\"?"
    r"\s*[:=,;\t][\s\"',;]*([^\t,;\"]+)",
    re.I,
)


def template_stamp(name: str) -> str:
    """The text by which a filled template is known when it is read back."""
    return f"solarxl template {name}, format {TEMPLATE_FORMAT}"


def is_template(lines: Sequence[str]) -> bool:
    stamp = _TEMPLATE_STAMP.search("\n".join(lines))
    if stamp and int(stamp[2]) > TEMPLATE_FORMAT:
        raise SolarXLError(f"This template has format {stamp[2]}, which needs a newer solarxl.")
    return stamp is not None


def latitude_under(label: str, value: object) -> float:
    """A latitude whose label may give its hemisphere, as 'Latitude (°S)' does."""
    degrees = site.read_latitude(value)
    is_one_number = len(re.findall(r"[\d.,]+", str(value))) == 1
    if is_one_number and re.search(r"\bmin(?:utes?|s)?\b|\bdd?\.mm", label, re.I):
        raise SolarXLError(
            f"The label '{label}' mentions minutes, so {value} may not be in decimal degrees."
        )
    sides = {side[0] for side in re.findall(rf"\b{HEMISPHERE}", label.lower())}
    return -abs(degrees) if sides == {"s"} and not _SIGN_RULE.search(label) else degrees


def _labelled_singly(line: str) -> str:
    """'Lon, Lat: -68.15, -16.5' as 'Lon: -68.15; Lat: -16.5', so that no label takes another's."""
    if not (match := _LISTED.search(line)):
        return line
    labels = re.findall(_COORDINATE, match[1], re.I)
    for between in (r"\s*[;/\t]\s*|,\s+", ",", r"\s+"):
        values = re.split(between, match[2].strip(' \t,;)"'))
        if len(values) == len(labels):
            pairs = (f"{label}: {value}" for label, value in zip(labels, values, strict=True))
            return line[: match.start()] + "; ".join(pairs)
    return line[: match.start()]


def with_labels_beside(lines: Sequence[str]) -> list[str]:
    """A row of labels such as Latitude and Elevation, and the row of their values below it,
    become one line for each: 'Latitude: 9.1'."""
    found, remaining = [], list(lines)
    while remaining:
        line = remaining.pop(0)
        pairs = _paired(line, remaining[0]) if remaining else []
        found += pairs or [line]
        del remaining[: bool(pairs)]
    return found


def _paired(upper: str, lower: str) -> list[str]:
    for between in (r"\t", ";", ",", r"\s+"):
        rows = (re.split(between, line.strip("@# \t,;")) for line in (upper, lower))
        labels, values = ([cell.strip(' "') for cell in row] for row in rows)
        roles = [meaning and meaning.role for meaning in map(headings.meaning_of, labels)]
        is_table = len(labels) == len(values) > 1 and not any(map(looks_numeric, labels))
        if is_table and "latitude" in roles and looks_numeric(values[roles.index("latitude")]):
            return [f"{label}: {value}" for label, value in zip(labels, values, strict=True)]
    return []


def site_lines(lines: Sequence[str], pattern: str) -> list[str]:
    """What a format's header says of the site, in lines that the general rules read."""
    match = re.search(pattern, "\n".join(lines))
    facts = {key: text for key, text in (match.groupdict() if match else {}).items() if text}
    if facts.pop("hemisphere", "") == "S":
        facts["latitude"] = "-" + facts["latitude"].lstrip("-")
    if name := facts.pop("name", None) or station_name(lines):
        facts["station"] = name
    known = {key: text for key, text in facts.items() if not re.fullmatch(r"-99\.?0*", text)}
    return [f"{key}: {text.rstrip('.')}" for key, text in known.items()]


def longitude(lines: Sequence[str]) -> float | None:
    """Degrees east, to the minute. It serves to find the local day, and the site on a map."""
    match = next(filter(None, map(_LONGITUDE_LABEL.search, map(_labelled_singly, lines))), None)
    if match is None:
        return None
    written = match["degrees"].replace(",", ".").replace("−", "-")
    degrees = abs(float(written)) + int(match["minutes"] or 0) / 60
    unit = "" if _SIGN_RULE.search(match["unit"] or "") else match["unit"]
    sides = " ".join(filter(None, (unit, match["before"], match["after"])))
    if written.startswith("-") or re.search(rf"\b{_WEST}", sides, re.I):
        degrees = -degrees
    if not -180 <= degrees <= 360:
        return None
    return degrees - 360 if degrees > 180 else degrees


def typed_longitude(cell: object) -> float:
    """Degrees east from 8.5, '-17,4' or "17°26'W"."""
    text = f"{cell:.8f}" if isinstance(cell, float) else str(cell).strip().removeprefix("+")
    is_one = re.fullmatch(r"[-−\d.,\s°º'′\"″]+([EW]|east|west)?", text, re.I)
    if not is_one or (degrees := longitude([f"Longitude: {text}"])) is None:
        raise SolarXLError(f"The longitude '{cell}' cannot be read. Write it like 8.5 or 17.4W.")
    return degrees


def longitude_line(heading: str, cell: object) -> str:
    """A cell of a column of longitudes, as a line above a table would give it."""
    unit = re.search(r"\([^()\d]*\)", heading)
    return f"Longitude {unit[0] if unit else ''}: {cell}"


def latitudes(lines: Sequence[str]) -> set[float]:
    """Every latitude that the lines state."""
    text = "\n".join(map(_labelled_singly, lines)).replace("º", "°")
    for pattern, joined in _JOINS:
        text = re.sub(pattern, joined, text, flags=re.I | re.M)
    text = text.replace("\t", ";")
    labelled = {
        latitude_under(match["label"], _leading_latitude(match["value"]))
        for match in _LATITUDE_LABEL.finditer(text)
        if re.match(LATITUDE, match["value"], re.I) and not _LONGITUDE.match(match["value"])
    }
    if _SOUTHERN.search(text):
        return {-abs(degrees) for degrees in labelled}
    return labelled or {site.read_latitude(found) for found in _BARE_LATITUDE.findall(text)}


def _leading_latitude(text: str) -> str:
    """The latitude at the start of a text; or the whole, to be refused, if more of it follows."""
    text = site.tidy_latitude(text)
    match = re.match(LATITUDE, text, re.I)
    if match is None:
        return text
    is_complete = match["after"] or not re.search(rf"\d|\b{HEMISPHERE}", text[match.end() :], re.I)
    return match[0] if is_complete else text


def elevation(lines: Sequence[str]) -> float | None:
    match = next(filter(None, map(_ELEVATION.search, map(_labelled_singly, lines))), None)
    if match is None:
        return None
    # No station is surveyed to the millimetre, so three digits after a mark are thousands.
    height = read_number(re.sub(r"[ ,.](?=\d{3}(?!\d))", "", match[1] or match[2]))
    return height and height * site.metres_per_unit(match[0])


def typed_elevation(text: str) -> float:
    """Read as a sheet's is, so that 1.160 and 1,160 are over a thousand."""
    metres = text.removesuffix("m").strip()
    stated = elevation([f"elevation: {metres}"]) if re.fullmatch(r"[-\d., ]+", metres) else None
    return site.read_elevation(metres if stated is None else stated)


def station_name(lines: Sequence[str]) -> str | None:
    match = next(filter(None, map(_NAME.match, lines)), None)
    if match is None:
        return None
    return re.split(rf"{_COORDINATE}\s*[:=]", match[1], flags=re.I)[0].strip(" '") or None


def phrases(lines: Sequence[str]) -> list[str]:
    """The parts of some lines that may each be about one variable. 'Max.' ends no sentence."""
    ends = r"[;\n]|, |\band\b|(?<!\b[A-Z][a-z]{2})(?<!\b[A-Z]{3})\. (?=[A-Z])"
    return [part.strip(' \t,."#') for part in re.split(ends, "\n".join(lines))]


def units_for(lines: Sequence[str], heading: str, role: str) -> list[Unit]:
    """The units in a legend's line for this heading, and in phrases that name the variable."""
    kind, lines = KINDS[role], list(map(without_markup, lines))
    legend = re.compile(rf"[#\s]*{re.escape(heading)}[\s:=]", re.I)
    units = [headings.unit_in(line.strip(" \t,;"), kind) for line in lines if legend.match(line)]
    for phrase in phrases(lines):
        general = _ANY_UNIT.fullmatch(phrase) if kind in ("radiation", "duration") else None
        if kind == "radiation":  # whose units no other variable has
            general = general or _UNIT_ALONE.fullmatch(phrase)
        # 'Sunshine hours' in a title names the variable; only a unit set apart states one.
        has_one_apart = re.search(r"[(\[]|\b(in|en|em) |[:=]", phrase)
        if general:
            # A bare 'Units: mm' is about rain, not about radiation as evaporated water.
            units.append(None if "mm" in general[1] else find_unit(general[1], kind))
        elif has_one_apart and headings.mentioned_in(phrase) == role:
            # 'In inches (1 inch = 25.4 mm)' has its unit before the brackets.
            before = re.search(r"\bin (\S+) \(", phrase)
            first = find_unit(before[1], kind) if before else None
            units.append(first or headings.unit_in(phrase, kind))
    return list(filter(None, units))
