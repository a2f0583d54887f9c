"""Find unused columns whose values look like radiation or sunshine, whatever their headings."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from solarxl.errors import SolarXLError
from solarxl.fixes import Fix, SetUnit, together
from solarxl.reading.layout.tables import Table
from solarxl.reading.meaning.column_numbers import read_numbers
from solarxl.reading.meaning.gunn_bellani import NoFactorError
from solarxl.reading.meaning.logger import find_noon
from solarxl.reading.meaning.records import Record
from solarxl.reading.meaning.stated_units import stated_unit
from solarxl.reading.options import Options
from solarxl.reading.parsing import headings
from solarxl.reading.parsing.vocabulary import HINTS
from solarxl.science.units import MILLILITRES, find_unit
from solarxl.science.variables import ESSENTIAL, KINDS
from solarxl.station.station import Station
from solarxl.station.units.resemblance import follows_the_sun
from solarxl.station.units.unused_columns import HINTED, NAMED, Likeness, UnusedColumn

_MOST_COLUMNS = 80  # of a table, that are tested
_FAR_BEHIND = 0.45
# Ra and So are the usual symbols for these, but some files use them for the measurements.
_UPPER_LIMITS = {"radiation": "given_h0", "sunshine": "given_daylength"}
_PRESSURE = re.compile(r"\b([hk]pa|mb|mbar|mmhg)\b", re.I)


@dataclass(frozen=True, eq=False)
class Candidate:
    role: str
    table: Table
    index: int
    likeness: Likeness
    is_named: bool  # or at least hinted at, by its heading

    @property
    def fix(self) -> Fix:
        column, unit = self.table.use_column(self.index, self.role), self.likeness.unit
        steps = [column] if unit.is_millilitres else [column, SetUnit.of(self.role, unit)]
        return together(steps).for_file(self.table.own_file)


def candidates(
    records: Sequence[Record], station: Station, role: str, options: Options, is_needed: bool
) -> list[Candidate]:
    """The unused columns that behave like radiation or sunshine, in each unit, the best first."""
    found: list[Candidate] = []
    is_needed = is_needed or role in options.set_aside
    choices = Counter[str]()
    for source in (record.source for record in records):
        named_by_the_user = source.values.keys() & source.chosen
        choices[source.table.file] += len(source.unused_numbers) + len(named_by_the_user)
    for record in records:
        # A later table with the same name for its values is probably another station's.
        if any(each.is_named and each.table.file == record.table.file for each in found):
            continue
        record = replace(record, site=record.site.with_values_of(station))
        ceiling = [i for name, i in record.source.values.items() if name == _UPPER_LIMITS[role]]
        own = options.for_file(record.table.file)
        for index in (*ceiling, *record.source.unused_numbers[:_MOST_COLUMNS]):
            with suppress(SolarXLError):
                found += _readings(record, index, role, own, is_needed, choices[record.table.file])
    found.sort(key=lambda each: -each.likeness.merit)
    found = [each for each in found if each.likeness.merit > found[0].likeness.merit - _FAR_BEHIND]
    # A named column is preferred. Without a name, the values count only if few columns fit.
    columns = {(each.table, each.index) for each in found}
    return [each for each in found if each.is_named] or (found if len(columns) <= 2 else [])


def _credit(table: Table, index: int, role: str, is_alone: bool) -> float | None:
    """What the heading adds to the evidence; None if it says that the column is something else."""
    heading, named, kind = table.headings[index], table.roles[index], KINDS[role]
    text = heading.title or f"{heading.group} {heading.text}".strip()
    if named == role:
        return 0 if heading.is_a_letter else NAMED
    if named == _UPPER_LIMITS[role]:
        return 0
    if named or table.has_only_codes or headings.names_something_else(text):
        return None
    units = [heading.unit, *re.findall(r"[(\[]([^()\[\]]{2,})[)\]]", text)]
    own = [found for each in units if each.lower() != "mm" and (found := find_unit(each, kind))]
    if not own and any(headings.is_unit(unit) or _PRESSURE.search(unit) for unit in units):
        return None
    if (mentioned := headings.mentioned_in(text)) in ESSENTIAL:
        if mentioned == role:
            return NAMED
        return None if headings.unit_in(text, KINDS[mentioned]) else 0  # 'Sunshine Bida (h)'
    around = " ".join([text, *[table.file_name] * is_alone, *[table.sheet] * table.is_unfolded])
    hinted = [name for name in ESSENTIAL if re.search(HINTS[name], headings.plain(text), re.I)]
    if hinted and role not in hinted:
        return None
    is_own = any(not unit.is_share for unit in own)  # per cent could be of anything
    return HINTED * bool(is_own or re.search(HINTS[role], headings.plain(around), re.I))


def _readings(
    record: Record, index: int, role: str, options: Options, is_needed: bool, choices: int
) -> Iterator[Candidate]:
    """The column as this variable, in each unit in which it looks right."""
    table = record.table
    if (credit := _credit(table, index, role, is_alone=choices == 1)) is None:
        return
    numbers, raw, _ = read_numbers(record, index, role)
    if (raw > 0).sum() < 2 or numbers.unreadable.mean() > 0.5:
        return
    if record.stamps and record.days and not record.days.is_once_a_day(raw):
        if credit < NAMED and not follows_the_sun(raw, may_vary=role == "radiation" or credit > 0):
            return
        if not record.has_light:
            lit = record.with_noon(find_noon(record.stamps, raw, None))
            record = replace(lit, site=replace(lit.site, values={}).with_values_of(record.site))
    daily, rows_a_day = record.by_day(raw, role), record.rows_a_day(raw, role)
    if np.isnan(daily).all():
        return
    column = UnusedColumn(daily, role, record.site, rows_a_day, credit, choices)
    try:
        stated = stated_unit(table, index, role, numbers, options, column.fits).unit
    except NoFactorError as question:
        # The column is offered without a unit, which leads to that question.
        if column.fits(question.units[0]) and (evidence := column.evidence(question.units[0])):
            likeness = Likeness(MILLILITRES, evidence, evidence)
            yield Candidate(role, table, index, likeness, credit > 0)
        return
    except SolarXLError:
        stated = None
    for likeness in column.likenesses(stated, is_needed):
        yield Candidate(role, table, index, likeness, credit > 0)
