"""The units in which a column of numbers looks enough like radiation or sunshine to be offered."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solarxl.science.arrays import Floats
from solarxl.science.units import UNITS, Unit, says_the_same
from solarxl.science.variables import ESSENTIAL, KINDS
from solarxl.station import Station
from solarxl.station.units import inference
from solarxl.station.units.resemblance import CLOSE, CONFIRMED, LIKELY, UNTESTED, resemblance

# What a heading that names the variable, or hints at it, adds to the evidence of the values.
NAMED, HINTED = 0.5, 0.2
# What is taken from the merit for a rare unit, for any unit but the standard one, and
# for each step of oddness.
_RARE, _CONVERTED, _ODD = 0.15, 0.1, 0.08
_PLAINEST = ("MJ/m2", "kWh/m2", "h")
_NEAR_TO_WATTS = "0.1 MJ/m2"


@dataclass(frozen=True)
class Likeness:
    unit: Unit
    evidence: float
    merit: float  # the evidence, minus what makes the unit unlikely


@dataclass(frozen=True, eq=False)
class UnusedColumn:
    """A column that may hold the variable `role`."""

    values: Floats  # as written, for each row of the site; a logger's are summed by day
    role: str
    site: Station  # with whatever else was read on those dates
    rows_a_day: float
    credit: float  # what its heading adds to the evidence
    choices: int  # how many columns of its table have no known heading

    def fits(self, unit: Unit) -> bool:
        return inference.fits(self.values, unit, self.role, self.site, self.rows_a_day)

    def evidence(self, unit: Unit) -> float:
        summed = inference.summed_over_a_day(unit, self.rows_a_day)
        converted = inference.convert(self.values, summed, self.role, self.site)
        shown = resemblance(converted, self.role, self.site)
        return shown + self.credit if shown or self.credit == NAMED else 0

    def likenesses(self, stated: Unit | None, is_needed: bool) -> Iterator[Likeness]:
        """Less evidence will do if the variable `is_needed`, since nothing can go on without it."""
        usual, rare = self._units_that_fit(stated)
        for unit in (*usual, *rare):
            # It is too near to W/m² for the values to tell them apart, so both are offered.
            is_rare = unit in rare and not (usual and unit.name == _NEAR_TO_WATTS)
            is_lenient = (is_needed or not self.site.has_single_days) and not is_rare
            least = UNTESTED if is_lenient else LIKELY
            if not self.credit:
                least = max(least, self._needed_without_a_name(unit, is_rare))
            if (evidence := self.evidence(unit)) >= least:
                cost = _ODD * self._oddness(unit) + _CONVERTED * unit.needs_converting
                cost += _RARE * (unit in rare)
                yield Likeness(unit, evidence, evidence - cost)

    def _oddness(self, unit: Unit) -> float:
        return inference.oddness(self.values, unit, self.role, self.site, self.rows_a_day)

    def _needed_without_a_name(self, unit: Unit, is_rare: bool) -> float:
        """Some unit fits almost any numbers, and among many columns some look like light by
        chance. Monthly means show little more than that they are possible."""
        is_plain = inference.label(unit) in _PLAINEST and self.choices <= 2
        has_the_other = not set(ESSENTIAL).isdisjoint(self.site.variables)
        if unit.name == "mm" or unit.is_share or not (is_plain or self.site.has_single_days):
            return np.inf
        if has_the_other:
            # Evaporation in mm follows the sunshine too, and is as large as radiation in kWh/m².
            return np.inf if unit.name == "kWh/m2" else CLOSE
        if is_plain or is_rare:
            return 0 if is_plain else np.inf
        # Days without sun mark sunshine out, but wind and temperature can have radiation's shape.
        return LIKELY if self.role == "sunshine" or self.choices <= 2 else CONFIRMED

    def _units_that_fit(self, stated: Unit | None) -> tuple[list[Unit], list[Unit]]:
        """The usual units, and the rare ones that are worth offering beside them. Only a column
        that is named as the variable may be in another unit than it states."""
        column, is_named = (self.values, self.role, self.site), self.credit == NAMED
        usual = inference.plausible_units(*column, stated, self.rows_a_day)
        dull = inference.dull_units(*column) if self.rows_a_day == 1 else []
        if stated and (usual or not is_named):
            return usual or [unit for unit in dull if says_the_same(stated, unit)], []
        if stated:
            usual = inference.plausible_units(*column, rows_a_day=self.rows_a_day)
        standard = UNITS[KINDS[self.role]][0]
        is_ordinary = standard in usual and self._oddness(standard) < 1
        if is_ordinary:
            return usual, []
        rare = inference.rare_units(*column, self.rows_a_day)
        if not (is_named or self.site.has_single_days):
            return usual, [unit for unit in rare if usual and unit.name == _NEAR_TO_WATTS]
        if usual:
            rare = [unit for unit in rare if unit.name in inference.RIVALS]
        return usual or dull * is_named, rare
