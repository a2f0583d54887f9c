"""Build one Station from tables whose columns have been identified."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from solarxl.errors import SolarXLError, listed
from solarxl.fixes import Fix
from solarxl.reading.layout import preamble
from solarxl.reading.layout.tables import UNNAMED, stacked
from solarxl.reading.meaning.columns import TableColumns, by_file, headings_text, in_use
from solarxl.reading.meaning.location import elevation_of, latitude_of, longitude_of
from solarxl.reading.meaning.merging import merge
from solarxl.reading.meaning.records import Record, dated_record
from solarxl.reading.meaning.stations import differing_stations, one_station
from solarxl.reading.meaning.table_variables import read_part, without_uncertain_rain
from solarxl.reading.meaning.timestamps import stamps_of
from solarxl.reading.meaning.unused import not_used, refuse_misleading_letters, unused_columns
from solarxl.reading.options import Options
from solarxl.science.variables import ESSENTIAL, VARIABLES, label_of
from solarxl.station import Finding, Station


def assemble(sources: Sequence[TableColumns], options: Options, fallback_name: str) -> Station:
    names: list[str] = []
    if not options.in_cells:
        sources, names = one_station(sources, options.station and str(options.station))
    used = in_use(sources)
    lines = [line for source in used for line in source.table.site_lines]
    notes = differing_stations(used)
    name = options.name or preamble.station_name(lines) or _name(names, fallback_name)
    latitude, no_dates = latitude_of(used, lines, options, notes), np.array([], dtype="M8[D]")
    site = Station(name, latitude, "daily", no_dates, {}, elevation_of(used, lines, options))
    longitude = longitude_of(used, lines, options, notes)
    site = replace(site, method=options.method, advice=options.advice, longitude=longitude)

    records, parts, untried = _read_each(sources, site, options)
    joined = merge(parts, options.step) if len(parts) > 1 else next(iter(parts.values()), site)
    station = _with_derived_variables(without_uncertain_rain(joined))

    unread = [group for group in by_file(sources) if not _holds_a_variable(group, options)]
    doubts = list(unused_columns(records, station, options, is_needed=bool(unread)))
    if not options.set_aside:
        untried = [fix for doubt in doubts for fix in doubt.untried] + untried
        if unread:
            raise _nothing_found(unread[0], untried, doubts)
        _require_values(station, untried, options)
        refuse_misleading_letters(records, station, options)
    elif not records and untried:
        raise SolarXLError("The problem with the dates must be fixed first.", untried=untried)
    return replace(station, notes=(*doubts, *not_used(sources), *notes, *station.notes))


def _read_each(
    sources: Sequence[TableColumns], site: Station, options: Options
) -> tuple[list[Record], dict[TableColumns, Station], list[Fix]]:
    """Each table's dated rows, the variables of those that have any, and fixes that might date
    the tables that have neither."""
    remarks: dict[Record, list[Finding]] = {}
    untried: list[Fix] = []
    for source in _loggers_stacked(sources, options):
        try:
            record, notes = dated_record(source, site, options)
            remarks[record] = notes
        except SolarXLError as error:
            if source.values:
                raise error.in_file(source.table.file) from None
            untried += list(error.untried)
    noons = [record.days.noon for record in remarks if record.days and record.has_light]
    records, parts = [], {}
    for record, notes in remarks.items():
        # A logger's weather may come in another file than its light, by the same clock.
        records.append(record.with_noon(noons[0]) if noons and not record.has_light else record)
        if record.source.values:
            parts[record.source] = _read_in_its_file(records[-1], notes, options)
    return records, parts, untried


def _read_in_its_file(record: Record, remarks: Sequence[Finding], options: Options) -> Station:
    """With several files, each message and each fix must name the file that it is for."""
    table = record.table
    try:
        part = read_part(record, options.for_file(table.file))
    except SolarXLError as error:
        error.untried = tuple(fix.for_file(table.own_file) for fix in error.untried)
        raise error.in_file(table.file) from None
    notes = []
    for note in (*remarks, *part.notes):
        untried = tuple(fix.for_file(table.own_file) for fix in note.untried)
        if table.file and (note.rows or untried):
            note = replace(note, message=f"This is about {table.file}. {note.message}", short="")
        notes.append(replace(note, untried=untried))
    return replace(part, notes=tuple(notes))


def _require_values(station: Station, untried: Sequence[Fix], options: Options) -> None:
    may_wait = not options.essential and any(n.code == "unit_unsettled" for n in station.notes)
    if not (station.variables or options.in_cells or may_wait):
        causes = [note for note in station.notes if note.severity != "note"]
        why = ["The table has no numbers that can be used.", *(c.message for c in causes[:2])]
        own = [fix for cause in causes for fix in cause.untried]
        raise SolarXLError(" ".join(why), untried=[*own, *untried])


def _holds_a_variable(sources: Sequence[TableColumns], options: Options) -> bool:
    have = {role for source in sources for role in source.values}
    return bool(have if options.in_cells else have & {*VARIABLES, "given_relative_sunshine"})


def _nothing_found(
    sources: Sequence[TableColumns], untried: list[Fix], doubts: Sequence[Finding]
) -> SolarXLError:
    tables = [source.table for source in sources]
    roles = {name for doubt in doubts[:1] for fix in doubt.untried for name in fix.variables}
    if roles >= {*ESSENTIAL} and sum(len(source.unused_numbers) for source in sources) == 1:
        cause = (
            f"The file does not say whether {doubts[0].unused[0]} is sunshine or radiation. Name "
            "the variable and its unit in a heading or a title."
        )
    elif any(str(table.headings[-1]) == UNNAMED for table in tables):
        cause = (
            "The variable in the table was not recognised. Put the variable and its unit "
            'in a title, such as "Sunshine (h)".'
        )
    else:
        cause = (
            f"No column of radiation, sunshine or weather was found among {headings_text(tables)}. "
            'Change the heading of your column to "sunshine" or "radiation".'
        )
    return SolarXLError(cause, untried=untried, needs="columns").in_file(tables[0].file)


def _loggers_stacked(sources: Sequence[TableColumns], options: Options) -> Iterator[TableColumns]:
    """A logger's files are made one table first, since a day may run on into the next file."""
    alike: dict[object, list[TableColumns]] = defaultdict(list)
    for source in sources:
        table = source.table
        alike[(*table.headings, *source.values.items()) if table.file else source].append(source)
    for first, *others in alike.values():
        is_logger = False
        with suppress(SolarXLError):  # which is raised again when the dates are read
            is_logger = bool(others and stamps_of(first, options))
        if is_logger:
            yield replace(first, table=stacked([source.table for source in (first, *others)]))
        else:
            yield from (first, *others)


def _name(in_file: Sequence[str], fallback: str) -> str:
    """A bare code says little, so it goes with the file's name."""
    name = next(iter(in_file), fallback)
    return f"{fallback} ({name})" if in_file and name.isdigit() else name


def _with_derived_variables(station: Station) -> Station:
    """Calculate a missing variable from related columns, such as sunshine from S/S0."""
    values, columns, notes = dict(station.values), dict(station.columns), list(station.notes)
    for variable, parts, weight, how in (
        ("sunshine", ["given_relative_sunshine"], station.daylength, "{} times the day length"),
        ("radiation", ["given_clearness"], station.h0, "{} times H0"),
        ("humidity", ["humidity_max", "humidity_min"], 0.5, "the mean of {}"),
    ):
        if variable not in values and all(part in values for part in parts):
            values[variable] = weight * np.sum([values[part] for part in parts], axis=0)
            source = how.format(listed([f"'{columns[part].source}'" for part in parts]))
            conversions = (f"from other columns, as {source}",)
            columns[variable] = replace(columns[parts[0]], source=source, conversions=conversions)
            message = f"The {label_of(variable)} was calculated as {source}."
            notes.append(Finding("derived", message, "note", variable))
    return replace(station, values=values, columns=columns, notes=tuple(notes))
