"""The unused columns that behave like radiation or sunshine, whatever their headings."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from solarxl.errors import SolarXLError
from solarxl.fixes import Fix, together
from solarxl.reading.layout.tables import Table
from solarxl.reading.meaning.column_fixes import for_its_file, set_unit, use_column
from solarxl.reading.meaning.column_numbers import read_numbers
from solarxl.reading.meaning.columns import is_a_letter
from solarxl.reading.meaning.gunn_bellani import NoFactorError
from solarxl.reading.meaning.logger import find_noon
from solarxl.reading.meaning.records import Record
from solarxl.reading.meaning.stated_units import stated_unit
from solarxl.reading.options import Options
from solarxl.reading.parsing import headings
from solarxl.reading.parsing.vocabulary import HINTS
from solarxl.science.arrays import Floats
from solarxl.science.units import MILLILITRES, UNITS, Unit, find_unit, says_the_same
from solarxl.science.variables import ESSENTIAL, KINDS
from solarxl.station import unit_inference
from solarxl.station.clear_days import are_single_days
from solarxl.station.resemblance import CONFIRMED, LIKELY, UNTESTED, resemblance
from solarxl.station.station import Station

_MOST_COLUMNS = 80  # of a table, that are tested
# What a heading that names the variable, or hints at it, adds to the evidence of the values.
_NAMED, _HINTED = 0.5, 0.2
# What is taken from a candidate's merit for a rare unit or a share, for any unit but the standard
# one, and for each step of oddness.
_RARE, _CONVERTED, _ODD = 0.15, 0.1, 0.08
_FAR_BEHIND = 0.45
_PLAINEST = ("MJ/m2", "kWh/m2", "h")
# Ra and So are the usual symbols for these, but some files use them for the measurements.
_CEILINGS = {"radiation": "given_h0", "sunshine": "given_daylength"}
_PRESSURE = re.compile(r"\b([hk]pa|mb|mbar|mmhg)\b", re.I)


@dataclass(frozen=True, eq=False)
class Candidate:
    role: str
    table: Table
    index: int
    unit: Unit
    evidence: float
    merit: float
    credit: float  # the part of the evidence that its heading gives

    @property
    def fix(self) -> Fix:
        column = use_column(self.role, self.table, self.index)
        if self.unit.is_millilitres:
            return column
        return together([column, for_its_file(set_unit(self.role, self.unit), self.table)])


def candidates(
    records: Sequence[Record], station: Station, role: str, options: Options, is_needed: bool
) -> list[Candidate]:
    """The unused columns that behave like radiation or sunshine, in each unit, the best first."""
    found: list[Candidate] = []
    is_needed = is_needed or role in options.doubted
    for record in records:
        record = replace(record, site=_on_dates(station, record.site))
        ceiling = [index for name, index in record.source.values.items() if name == _CEILINGS[role]]
        unused, own = (
            record.source.unused_numbers[:_MOST_COLUMNS],
            options.for_file(record.table.file),
        )
        for index in (*ceiling, *unused):
            with suppress(SolarXLError):
                found += _readings(record, index, role, own, is_needed)
    found.sort(key=lambda candidate: -candidate.merit)
    found = [candidate for candidate in found if candidate.merit > found[0].merit - _FAR_BEHIND]
    # If many columns without a name look right, their looks say nothing.
    unnamed = {(each.table, each.index) for each in found if not each.credit}
    return found if len(unnamed) <= 2 else [each for each in found if each.credit]


def _on_dates(station: Station, site: Station) -> Station:
    """The site, with the station's values on its own dates."""
    if not len(station) or station.step != site.step:
        return site
    order = np.argsort(station.dates, kind="stable")
    places = order[np.minimum(np.searchsorted(station.dates[order], site.dates), len(order) - 1)]
    matches = station.dates[places] == site.dates
    values = {
        name: np.where(matches, station.values[name][places], np.nan) for name in station.variables
    }
    return replace(site, values=values)


def _credit(table: Table, index: int, role: str, is_alone: bool) -> float | None:
    """What the heading adds to the evidence; None if it says that the column is something else."""
    heading, meaning = table.headings[index], table.meanings[index]
    text = f"{heading.group} {heading.text}".strip()
    if meaning and meaning.role == role:
        return 0 if is_a_letter(heading) else _NAMED
    if meaning and meaning.role == _CEILINGS[role]:
        return 0
    if meaning or table.has_only_codes or headings.names_something_else(text):
        return None
    units = [heading.unit, *re.findall(r"[(\[]([^()\[\]]{2,})[)\]]", text)]
    own = [
        found for unit in units if unit.lower() != "mm" and (found := find_unit(unit, KINDS[role]))
    ]
    if not own and any(headings.is_unit(unit) or _PRESSURE.search(unit) for unit in units):
        return None
    if (mentioned := headings.mentioned_in(text)) in ESSENTIAL:
        if mentioned == role:
            return _NAMED
        return None if headings.unit_in(text, KINDS[mentioned]) else 0  # 'Sunshine Bida (h)'
    around = " ".join([text, *[table.file_name] * is_alone, *[table.sheet] * table.is_unfolded])
    hinted = [name for name in ESSENTIAL if re.search(HINTS[name], headings.plain(text), re.I)]
    if hinted and role not in hinted:
        return None
    is_own = any(not unit.is_share for unit in own)  # per cent could be of anything
    return _HINTED * bool(is_own or re.search(HINTS[role], headings.plain(around), re.I))


def _readings(
    record: Record, index: int, role: str, options: Options, is_needed: bool
) -> Iterator[Candidate]:
    """The column as this variable, in each unit in which it looks right."""
    table, source = record.table, record.source
    choices = len(source.unused_numbers) + len(source.values.keys() & source.chosen)
    if (credit := _credit(table, index, role, is_alone=choices == 1)) is None:
        return
    numbers, raw, _ = read_numbers(record, index, role)
    if (raw > 0).sum() < 2 or numbers.unreadable.mean() > 0.5:
        return
    if record.stamps and record.days and not record.days.is_once_a_day(raw):
        if credit < _NAMED and not _follows_the_sun(
            raw, may_vary=role == "radiation" or credit > 0
        ):
            return
        if not record.has_light:
            lit = record.with_noon(find_noon(record.stamps, raw, None))
            record = replace(lit, site=_on_dates(record.site, replace(lit.site, values={})))
    site, daily, rows_a_day = record.site, record.by_day(raw, role), record.rows_a_day(raw, role)
    if np.isnan(daily).all():
        return
    fits = partial(unit_inference.fits, daily, role=role, site=site, rows_a_day=rows_a_day)
    try:
        stated = stated_unit(table, index, role, numbers, options, fits).unit
    except NoFactorError as question:
        # The column is offered without a unit, which leads to that question.
        evidence = resemblance(question.units[0].to_standard(daily), role, site)
        if fits(question.units[0]) and (evidence or credit == _NAMED):
            yield Candidate(
                role, table, index, MILLILITRES, evidence + credit, evidence + credit, credit
            )
        return
    except SolarXLError:
        stated = None
    usual, rare = _units_that_fit(daily, role, site, rows_a_day, stated, credit == _NAMED)
    for unit in (*usual, *rare):
        summed = unit_inference.summed_over_a_day(unit, rows_a_day)
        evidence = resemblance(unit_inference.convert(daily, summed, role, site), role, site)
        if evidence or credit == _NAMED:
            evidence += credit
        least = UNTESTED if is_needed or not are_single_days(site) else LIKELY
        if not credit:
            least = max(least, _needed_without_a_name(role, unit, unit in rare, site, choices))
        if evidence >= (max(least, LIKELY) if unit in rare else least):
            oddness = unit_inference.oddness(daily, unit, role, site, rows_a_day)
            merit = evidence - _ODD * oddness - _RARE * (unit in rare or unit.is_share)
            yield Candidate(
                role,
                table,
                index,
                unit,
                evidence,
                merit - _CONVERTED * unit.needs_converting,
                credit,
            )


def _needed_without_a_name(
    role: str, unit: Unit, is_rare: bool, site: Station, choices: int
) -> float:
    """Some unit fits almost any numbers, and among many columns some look like light by chance.
    Monthly means show little more than that they are possible."""
    is_plain = unit_inference.label(unit) in _PLAINEST and choices <= 2
    if is_plain or not are_single_days(site):
        return 0 if is_plain else np.inf
    has_a_witness = not set(ESSENTIAL).isdisjoint(site.variables)
    if unit.name == "mm" or unit.is_share or (is_rare and not has_a_witness):
        return np.inf
    # Days without sun mark sunshine out, but wind and temperature can have radiation's shape.
    return LIKELY if role == "sunshine" or choices <= 2 else CONFIRMED


def _units_that_fit(
    values: Floats, role: str, site: Station, rows_a_day: float, stated: Unit | None, is_named: bool
) -> tuple[list[Unit], list[Unit]]:
    """The usual units, and the rare ones that are worth offering beside them. Only a column that
    is named as the variable may be in another unit than it states."""
    standard = UNITS[KINDS[role]][0]
    usual = unit_inference.plausible_units(values, role, site, stated, rows_a_day)
    dull = unit_inference.dull_units(values, role, site) if rows_a_day == 1 else []
    if stated and (usual or not is_named):
        return usual or [unit for unit in dull if says_the_same(stated, unit)], []
    if stated:
        usual = unit_inference.plausible_units(values, role, site, rows_a_day=rows_a_day)
    if standard in usual and unit_inference.oddness(values, standard, role, site, rows_a_day) < 1:
        return usual, []
    if not (is_named or are_single_days(site)):
        return usual, []
    rare = unit_inference.rare_units(values, role, site, rows_a_day)
    if usual:
        rare = [unit for unit in rare if unit.name in unit_inference.RIVALS]
    return usual or dull * is_named, rare


def _follows_the_sun(raw: Floats, may_vary: bool) -> bool:
    """Whether a logger's column is often dark and, unlike rain, often well lit. Unless it
    `may_vary` as radiation does, it must often fill its interval, as sunshine does."""
    known = raw[~np.isnan(raw)]
    top = np.quantile(known[:: 1 + len(known) // 20_001], 0.99)
    lit = known[known > 0.01 * top]
    if top <= 0 or (known < 0.1 * top).mean() < 0.1:
        return False
    return bool(np.median(lit) > 0.1 * top if may_vary else np.mean(lit > 0.97 * top) > 0.15)
