"""Detect a column whose unit changes during the record, and find the unit of each part."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from solarxl.fixes import Exclude, Fix, SetUnit, together
from solarxl.reading.meaning.records import Record
from solarxl.science.arrays import Floats
from solarxl.science.calendar import ONE_DAY
from solarxl.science.units import Unit
from solarxl.science.variables import KINDS, VARIABLES
from solarxl.station import Finding, Station
from solarxl.station.units.inference import convert, fits, unit_text, usual_units
from solarxl.station.units.spells import Spell, size_of, spells_in, top_of, yearly_margin

# Physics cannot say which part of these is in the right unit.
_WITHOUT_A_CEILING = ("rain", "speed", "temperature range")
_BRIGHTEST = {"radiation": 0.95, "sunshine": 1.1}  # as parts of H0 and of the day
_UNCOMMON = ("0.1 MJ/m2", "%", "cm")
# The upper quartile of the wet days, or of the months, is within these nearly everywhere [mm].
_RAIN_OF_DAYS, _RAIN_OF_MONTHS = (2.5, 60), (30, 900)
# The monthly means of one very cloudy season can look like these.
_LIKE_CLOUD, _ONE_SEASON = ("fraction", "time of day", "kWh/m2"), 3
_MOST_OF_A_YEAR = 300 * ONE_DAY  # a shorter spell that is 2.45 times too low may be cloud too
_AS_NEAR = np.log(1.3)  # as the best unit, so that the values cannot tell the two apart


@dataclass(frozen=True, eq=False)
class Sizes:
    """A column's values as written, with their periods grouped by the size of the values."""

    record: Record
    raw: Floats
    role: str
    groups: list[list[Spell]]  # first the one that is in the column's own unit

    @classmethod
    def of(cls, record: Record, raw: Floats, role: str, stated: Unit | None) -> "Sizes":
        """The column's unit is that of most of its rows, unless only others fit a stated one."""
        groups: list[list[Spell]] = []
        spells = spells_in(record.by_day(raw, role), role, record.site) if role in VARIABLES else []
        for spell in sorted(spells, key=lambda spell: -spell.rows):
            like = (g for g in groups if abs(g[0].size - spell.size) < yearly_margin(role))
            if group := next(like, None):
                group.append(spell)
            else:
                groups.append([spell])
        sizes = cls(record, raw, role, groups)

        def is_unfit(group: list[Spell]) -> bool:
            daily = record.by_day(sizes.within(group), role)
            rows_a_day = record.rows_a_day(raw, role)
            if role == "rain":
                least, most = _RAIN_OF_DAYS if record.site.step == "daily" else _RAIN_OF_MONTHS
                in_mm = convert(daily, stated, role, record.site) if stated else daily
                return not least < np.exp(size_of(in_mm, role, record.site)) < most
            return bool(stated and not fits(daily, stated, role, record.site, rows_a_day))

        groups.sort(key=lambda group: (is_unfit(group), -sum(spell.rows for spell in group)))
        return sizes

    @property
    def main(self) -> Floats:
        """The values from which the column's unit is to be judged."""
        return self.within(self.groups[0]) if self.groups else self.raw

    def within(self, spells: Sequence[Spell]) -> Floats:
        inside = np.any([self.record.rows_in(spell.period) for spell in spells], axis=0)
        return np.where(inside, self.raw, np.nan)

    def changes(self, unit: Unit, name: str) -> list[Finding]:
        """An error for each spell that another unit than the column's would explain."""
        others = self._other_units(unit, self.groups[0]) if self.groups else {}
        untried = [self._fix(others, rank) for rank in range(2)]
        if self.role == "radiation":
            untried.append(together(Exclude(spell.period) for spell in others))
        if others and KINDS[self.role] in _WITHOUT_A_CEILING:
            untried.append(self._fix(self._other_units(unit, self.groups[1]), 0))
            untried.append(self._fix({spell: [unit] for spell in others}, 0))
        distinct = tuple(fix for fix in dict.fromkeys(untried) if fix.steps)
        return [self._finding(spell, others[spell], unit, name, distinct) for spell in others]

    def _days(self, spells: Sequence[Spell], unit: Unit) -> Floats:
        return self.record.in_unit(self.within(spells), unit, self.role)

    def _other_units(self, unit: Unit, right: list[Spell]) -> dict[Spell, list[Unit]]:
        """For each other spell, the units in which it is like the `right` ones, the best first."""
        role, site, margin = self.role, self.record.site, yearly_margin(self.role)
        wanted = size_of(self._days(right, unit), role, site)
        units = usual_units(role, site, self.record.rows_a_day(self.raw, role))
        found: dict[Spell, list[Unit]] = {}
        for group in (group for group in self.groups if group is not right):
            days = {each: self._days(group, each) for each in (unit, *units)}
            apart = {each: abs(size_of(days[each], role, site) - wanted) for each in days}
            # A dull spell has a few bright days, which a larger unit would make impossible.
            possible = [each for each in units if not _is_too_bright(days[each], role, site)]
            if role == "radiation" and np.ptp(site.dates[~np.isnan(days[unit])]) < _MOST_OF_A_YEAR:
                possible = [each for each in possible if each.name != "mm"]
            if sum(spell.rows for spell in group) <= _ONE_SEASON:
                possible = [each for each in possible if each.name not in _LIKE_CLOUD]
            possible.sort(key=lambda each: apart[each] + _AS_NEAR * (each.name in _UNCOMMON))
            # A failed sensor is far from the rest too, but seldom by the factor of a unit.
            near = [each for each in possible if apart[each] < min(margin, apart[unit] / 3)]
            if near and apart[unit] > margin:
                rivals = [each for each in near if apart[each] < apart[near[0]] + _AS_NEAR]
                found |= dict.fromkeys(group, rivals)
        return dict(sorted(found.items(), key=lambda entry: entry[0].period.first))

    def _fix(self, units: dict[Spell, list[Unit]], rank: int) -> Fix:
        chosen = {spell: each[min(rank, len(each) - 1)] for spell, each in units.items()}
        return together(SetUnit.of(self.role, u, spell.period) for spell, u in chosen.items())

    def _finding(
        self, spell: Spell, units: list[Unit], unit: Unit, name: str, untried: tuple[Fix, ...]
    ) -> Finding:
        side = "larger" if spell.size > self.groups[0][0].size else "smaller"
        short = (
            f"The unit of column {name} seems to change. The values {spell.period} are much {side} "
            f"than the others, which are read in {unit_text(unit)}."
        )
        message = (
            f"{short} Unless the instrument failed, the unusual values seem to be in "
            f"{' or '.join(map(_with_period, units[:2]))}. Check those rows against the original "
            "record, especially the first and the last. If their unit is different, convert them "
            f"to {unit_text(unit)} in your file."
        )
        site, period = self.record.site, spell.period
        rows = tuple(np.unique(self.record.rows[period.rows(site)]).tolist())
        ends = str(period.first), str(period.last)
        finding = Finding("unit_change", message, "error", self.role, rows, *ends, untried=untried)
        return replace(finding, short=short, needs="units", unused=(f"column {name}",))


def _is_too_bright(days: Floats, role: str, site: Station) -> bool:
    return role in _BRIGHTEST and top_of(days, role, site) > np.log(_BRIGHTEST[role])


def _with_period(unit: Unit) -> str:
    return f"{unit.name} a day" if unit.name == "mm" and unit.period == "day" else unit_text(unit)
