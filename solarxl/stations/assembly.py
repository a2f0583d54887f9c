"""Tables with known columns become one Station."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solarxl.errors import SolarXLError, counted, listed
from solarxl.science.arrays import Floats, Ints
from solarxl.science.calendar import STEPS
from solarxl.science.variables import VARIABLES
from solarxl.stations import headings, preamble
from solarxl.stations.columns import ESSENTIAL, Source
from solarxl.stations.dates import Times
from solarxl.stations.findings import Finding, rows_text
from solarxl.stations.layouts import text_of
from solarxl.stations.numbers import DECIMAL_MARKS, decimal_mark, looks_numeric
from solarxl.stations.options import Options
from solarxl.stations.selection import select_station, station_names
from solarxl.stations.site import read_elevation
from solarxl.stations.station import Column, Station
from solarxl.stations.timing import times_of
from solarxl.stations.values import UnsettledUnitError, read_values
from solarxl.stations.vocabulary import GIVEN, SUMMARY_WORDS

_SAME_LATITUDE = 0.1  # degrees


def assemble(sources: Sequence[Source], options: Options, fallback_name: str) -> Station:
    if options.station is not None:
        sources = select_station(sources, str(options.station))
    names = station_names(sources)
    if len(names) > 1:
        raise SolarXLError(
            f"the file holds {len(names)} stations: {listed(names, 12)}. "
            "Choose one with --station, or run them all with solarxl batch."
        )
    lines = [line for source in sources for line in source.table.preamble]
    notes: list[Finding] = []
    site = Station(
        options.name or preamble.station_name(lines) or next(iter(names), fallback_name),
        _latitude(sources, lines, options, notes),
        "daily",
        np.array([], dtype="M8[D]"),
        {},
        _elevation(sources, lines, options),
        options.method,
    )
    parts = [_read_source(source, site, options) for source in sources]
    station = _with_stand_ins(parts[0] if len(parts) == 1 else _merge(parts))
    if not station.variables:
        reasons = " ".join(note.message for note in station.notes if note.severity != "note")
        raise SolarXLError(f"the table has no numbers that can be used. {reasons}".strip())
    return replace(station, notes=(*notes, *station.notes))


def _key_cells(sources: Sequence[Source], role: str) -> list[tuple[str, object]]:
    """The distinct numbers in the columns with this role, each with its heading."""
    return [
        (str(source.table.headings[index]), cell)
        for source in sources
        for index in source.keys.get(role, [])
        for cell in dict.fromkeys(source.table.columns[index])
        if looks_numeric(cell)
    ]


def _latitude(
    sources: Sequence[Source], lines: Sequence[str], options: Options, notes: list[Finding]
) -> float:
    try:
        stated = preamble.latitudes(lines)
        stated |= {preamble.latitude_under(*cell) for cell in _key_cells(sources, "latitude")}
    except SolarXLError as error:
        if options.latitude is None:
            raise SolarXLError(f"in the file, {str(error).rstrip('.')}. Or give --lat.") from None
        stated = set()
    in_file = listed([f"{value:g}" for value in sorted(stated)])
    if options.latitude is not None:
        latitude = float(options.latitude)
        if any(abs(value - latitude) > _SAME_LATITUDE for value in stated):
            message = f"Latitude {latitude:g} is used as given, but the file says {in_file}."
            notes.append(Finding("latitude_disagrees", message))
        return latitude
    if not stated:
        raise SolarXLError(
            "the latitude is not in the file. Give it, as in --lat 9.1 or --lat 31.67S."
        )
    if max(stated) - min(stated) > _SAME_LATITUDE:
        raise SolarXLError(f"the file gives the latitudes {in_file}. Choose one with --lat.")
    return min(stated)


def _elevation(sources: Sequence[Source], lines: Sequence[str], options: Options) -> float | None:
    in_columns = [
        cell for name, cell in _key_cells(sources, "elevation") if "f" not in name.lower()
    ]
    for stated in (options.elevation, preamble.elevation(lines), *in_columns[:1]):
        try:
            return read_elevation(stated)
        except SolarXLError:
            continue  # only Annandale's model needs it, and that one asks
    return None


def _read_source(source: Source, site: Station, options: Options) -> Station:
    times = times_of(source.table, source.keys, options.dates)
    dated = ~np.isnat(times.dates)
    notes = [*source.table.notes, *_undated_rows(source, np.flatnonzero(~dated).tolist())]
    table = source.table if dated.all() else source.table.take(np.flatnonzero(dated).tolist())
    _refuse_repeats(replace(times, dates=times.dates[dated]), source)
    if times.note:
        notes.append(Finding("dates_inferred", times.note))
    if table.publisher:
        message = f"Read as a file from {table.publisher.name}. {table.publisher.note}".strip()
        notes.append(Finding("publisher", message, "note"))
    site = replace(site, step=times.step, dates=times.dates[dated], dated=times.dated)
    sample = (cell for index in source.values.values() for cell in table.columns[index][:2000])
    mark = DECIMAL_MARKS[options.decimal] if options.decimal else decimal_mark(sample)
    values, columns = {}, {}
    for role, index in source.values.items():
        try:
            read = read_values(table, index, role, site, options, mark)
        except UnsettledUnitError as error:
            if role in ESSENTIAL:
                raise
            notes.append(Finding("unit_unsettled", f"{error} Until then it is left out."))
            continue
        values[role], columns[role] = read.values, read.column
        notes += [note for note in read.notes if role not in GIVEN]
    rows = {"date": np.array(table.rows)}
    return replace(site, values=values, columns=columns, source_rows=rows, notes=tuple(notes))


def _undated_rows(source: Source, indexes: list[int]) -> list[Finding]:
    """Tell footers and repeated headings from data whose date cannot be read."""
    table = source.table
    headers, data = [], []
    for index in indexes:
        cells = {role: table.columns[i][index] for role, i in source.values.items()}
        for role, cell in cells.items():
            meaning = headings.meaning_of(cell) if isinstance(cell, str) and len(cell) > 2 else None
            if meaning and meaning.role in VARIABLES.keys() - {role} and not table.publisher:
                raise SolarXLError(
                    f"row {table.rows[index]} starts another table, with its columns in another "
                    "order. Give each table its own sheet or file."
                )
        texts = (text_of(column[index]) for column in table.columns)
        is_summary = any(
            SUMMARY_WORDS & set(headings.words(text)) for text in texts if text[:1].isalpha()
        )
        whole = text_of(table.columns[0][index]).split()
        has_values = any(map(looks_numeric, [*cells.values(), *whole[1:2]]))
        if has_values and not is_summary:
            data.append(table.rows[index])
        else:
            headers.append(table.rows[index])
    if len(indexes) == len(table.rows) or 2 * len(data) > len(table.rows):
        where = f" in {rows_text(data)}" if data else ""
        raise SolarXLError(f"the dates{where} cannot be read. Write them like 2020-01-31 or Jan.")
    notes = []
    if data:
        message = (
            f"Left out {counted(len(data), 'row')} whose date cannot be read: {rows_text(data)}."
        )
        notes.append(Finding("unreadable_date", message, rows=tuple(data)))
    if headers:
        message = f"Skipped {rows_text(headers)}: headings, totals or notes."
        notes.append(Finding("not_data", message, "note", rows=tuple(headers)))
    return notes


def _refuse_repeats(times: Times, source: Source) -> None:
    if 3 * len(np.unique(times.dates)) > 2 * len(times.dates):
        return
    cells = [cell for i in source.keys.get("date", []) for cell in source.table.columns[i][:3]]
    if "hour" in source.keys or any(
        ":" in str(c) or (len(text_of(c)) > 9 and looks_numeric(c) and text_of(c).isdigit())
        for c in cells
    ):
        raise SolarXLError(
            "the rows are hourly, and solarxl needs one row for each day or month. "
            "Add the hours up to daily values first."
        )
    raise SolarXLError(
        "the same dates come again and again. If the rows are hourly, add them up to days. If they "
        "are several stations or years, name that column: --column station=HEADING or year=HEADING."
    )


def _merge(parts: Sequence[Station]) -> Station:
    """Join tables of different variables by date."""
    if len(steps := {(part.step, part.dated) for part in parts}) > 1:
        kinds = listed([STEPS[step] for step, _ in sorted(steps)])
        raise SolarXLError(f"the sheets hold {kinds}, which cannot be joined. Choose with --sheet.")

    def keys_of(part: Station) -> Ints:
        """A number for each row: its date, and how often that date has come before."""
        order = np.argsort(part.dates, kind="stable")
        repeat = np.empty(len(part), dtype=np.int64)
        repeat[order] = np.arange(len(part)) - np.searchsorted(part.dates[order], part.dates[order])
        return part.dates.astype(np.int64) * 2**21 + repeat

    keys = np.unique(np.concatenate([keys_of(part) for part in parts]))
    values: dict[str, Floats] = {}
    rows = {"date": np.zeros(len(keys), dtype=np.int64)}
    for part in reversed(parts):
        rows["date"][np.searchsorted(keys, keys_of(part))] = part.source_rows["date"]
    for part in parts:
        places = np.searchsorted(keys, keys_of(part))
        for role, column in part.values.items():
            values[role], rows[role] = np.full(len(keys), np.nan), rows["date"].copy()
            values[role][places], rows[role][places] = column, part.source_rows["date"]
    return replace(
        parts[0],
        dates=(keys // 2**21).astype("M8[D]"),
        values=values,
        columns={role: column for part in parts for role, column in part.columns.items()},
        source_rows=rows,
        notes=tuple(dict.fromkeys(note for part in parts for note in part.notes)),
    )


def _with_stand_ins(station: Station) -> Station:
    """Derive an absent variable from the columns that stand for it."""
    values, columns, notes = dict(station.values), dict(station.columns), list(station.notes)
    for variable, parts, weight, how in (
        ("sunshine", ["given_relative_sunshine"], station.daylength, "{} times the day length"),
        ("radiation", ["given_clearness"], station.h0, "{} times H0"),
        ("humidity", ["humidity_max", "humidity_min"], 0.5, "the mean of {}"),
    ):
        if variable not in values and all(part in values for part in parts):
            values[variable] = weight * np.sum([values[part] for part in parts], axis=0)
            source = how.format(listed([f"'{columns[part].source}'" for part in parts]))
            columns[variable] = Column(source, columns[parts[0]].unit, columns[parts[0]].unit_from)
            notes.append(Finding("derived", f"The {variable} is {source}.", "note", variable))
    return replace(station, values=values, columns=columns, notes=tuple(notes))
