"""Report the columns that were not read, and any that may hold a missing variable."""

from collections.abc import Iterator, Sequence

import numpy as np

from solarxl.errors import SolarXLError, listed
from solarxl.fixes import NO_COLUMN
from solarxl.reading.layout.tables import Table
from solarxl.reading.meaning.candidates import Candidate, candidates
from solarxl.reading.meaning.columns import TableColumns
from solarxl.reading.meaning.records import Record
from solarxl.reading.options import Options
from solarxl.reading.parsing import headings
from solarxl.reading.parsing.numbers import read_column
from solarxl.reading.parsing.vocabulary import OTHER_WORDS
from solarxl.science.variables import ESSENTIAL, KINDS, VARIABLES, label_of
from solarxl.station.findings import Finding
from solarxl.station.station import Station
from solarxl.station.units.inference import unit_text
from solarxl.station.units.resemblance import LIKELY, resemblance

_DECISIVE = 0.4  # a lead in merit, by which a column is one variable and not the other


def not_used(sources: Sequence[TableColumns]) -> list[Finding]:
    """Name what else the sheets in use hold, in case the user meant it to be read."""
    sheets = {(source.table.file, source.table.sheet) for source in sources if source.values}
    names = [
        source.table.names([index])
        for source in sources
        if (source.table.file, source.table.sheet) in sheets and not source.table.has_only_codes
        for index in source.unused_numbers
    ]
    names = list(dict.fromkeys(names))
    message = f"{'These columns were' if names[1:] else 'This column was'} not used: "
    return [Finding("not_used", f"{message}{listed(names, 20)}.", "note")] if names else []


def unused_columns(
    records: Sequence[Record], station: Station, options: Options, is_needed: bool
) -> Iterator[Finding]:
    """A finding for each absent variable that an unused column may hold. When one `is_needed`,
    since nothing can go on without it, less evidence will do."""
    found = {}
    for role in ESSENTIAL[::-1]:
        lacking = _lacking(records, station, role, options)
        found[role] = candidates(lacking, station, role, options, is_needed)
    # The surer comes first, since the other is then judged beside it.
    surer, other = sorted(
        found, key=lambda role: -max((c.likeness.merit for c in found[role]), default=0)
    )
    best = found[surer][:1]
    same = [c for c in found[other] for b in best if (c.table, c.index) == (b.table, b.index)]
    rivals = [c for c in same if c.likeness.merit > best[0].likeness.merit - _DECISIVE]
    yield from _by_values(sorted(found[surer] + rivals, key=lambda c: -c.likeness.merit), options)
    yield from _by_values([c for c in found[other] if c not in same], options)
    for role in (role for role in VARIABLES if not found.get(role)):
        yield from _by_headings(role, _lacking(records, station, role, options), options)


def _lacking(
    records: Sequence[Record], station: Station, role: str, options: Options
) -> list[Record]:
    """The tables that might add this variable: all if it is absent, or else those of other files
    whose dates mostly lack it."""
    if role in options.set_aside:
        return list(records)
    files = {record.table.file for record in records if role in record.source.values}
    values = station.values.get(role, np.full(len(station), np.nan))
    have = station.dates[~np.isnan(values)]
    return [
        record
        for record in records
        if record.table.file not in files
        and 2 * np.isin(record.site.dates, have).sum() <= len(record.site)
        if str(options.for_file(record.table.file).columns.get(role, "")).casefold() != NO_COLUMN
    ]


def _by_values(found: Sequence[Candidate], options: Options) -> Iterator[Finding]:
    for best in found[:1]:
        name, role = _name(best.table, best.index), best.role
        message = (
            f"Column {name} is not used, but its values look like {label_of(role)} in "
            f"{unit_text(best.likeness.unit)}. Check whether it is the measured {label_of(role)}."
        )
        if any(each.role != role for each in found):
            message = f"Column {name} is not used. It could be either sunshine or radiation."
        message += f" {options.advice.column.format(variable=role)}"
        untried = tuple(candidate.fix for candidate in found)
        yield Finding(
            "unused_column", message, variable=role, untried=untried, unused=(f"column {name}",)
        )


def _by_headings(role: str, records: Sequence[Record], options: Options) -> Iterator[Finding]:
    if places := [place for record in records for place in _mentions(record.source, role)]:
        names = listed([_name(*place) for place in places], 4)
        advice = options.advice.column.format(variable=role)
        message = (
            f"Columns {names} are not used. Check whether one of them"
            if places[1:]
            else f"Column {names} is not used. Check whether it"
        ) + f" is the measured {label_of(role)}. {advice}"
        untried = tuple(table.use_column(i, role) for table, i in places)
        unused = tuple(f"column {_name(*place)}" for place in places)
        yield Finding("unused_column", message, variable=role, untried=untried, unused=unused)


def _name(table: Table, index: int) -> str:
    return table.label(index) + f" in {table.file}" * bool(table.file)


def _mentions(source: TableColumns, role: str) -> list[tuple[Table, int]]:
    """The columns whose headings mention the variable among words that are not known."""
    table = source.table
    texts = {i: str(table.headings[i]) for i in source.unused if not table.meanings[i]}
    return [
        (table, index)
        for index, text in texts.items()
        if headings.mentioned_in(text) == role and not table.has_only_codes
        if OTHER_WORDS.isdisjoint(headings.words(text.partition("(")[0]))
        if np.isfinite(read_column(table.columns[index][:2000], KINDS[role], ".").values).any()
    ]


def refuse_misleading_letters(
    records: Sequence[Record], station: Station, options: Options
) -> None:
    """Refuse a column with a one-letter heading if another looks more like the variable."""
    for record in records:
        for role in (role for role in ESSENTIAL if role in record.source.values):
            index = record.source.values[role]
            if role in record.source.chosen or not record.table.headings[index].is_a_letter:
                continue
            if not record.source.unused or resemblance(station.values[role], role, station) > 0:
                continue
            found = candidates(records, station, role, options, is_needed=False)
            if found and found[0].likeness.evidence >= LIKELY:
                raise SolarXLError(
                    f"Column {record.table.label(index)} does not look like {label_of(role)}, but "
                    f"column {found[0].table.label(found[0].index)} does. "
                    + options.advice.column.format(variable=role),
                    untried=[found[0].fix, record.table.use_column(index, role)],
                )
