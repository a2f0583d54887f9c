"""Read a file again with a fix, and apply the rules that the fix must pass before it is offered.
Loading the file is not enough."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solarxl.errors import SolarXLError
from solarxl.fixes import Fix, SetLatitude, SetUnit, together, unit_in_words
from solarxl.reading.meaning.column_units import UnsettledUnitError
from solarxl.reading.meaning.columns import TableColumns
from solarxl.reading.options import Options
from solarxl.reading.parsing.headings import foreign_words, mentioned_in
from solarxl.reading.stages import Reader
from solarxl.science.arrays import Ints
from solarxl.science.units import parse_unit, says_the_same
from solarxl.science.variables import ESSENTIAL, KINDS, VARIABLES
from solarxl.station import Finding, Station
from solarxl.station.checks import doubts_of
from solarxl.station.checks.fix_results import result_of
from solarxl.station.checks.plausibility import too_often_impossible, too_small
from solarxl.station.units.clear_days import clear_days
from solarxl.station.units.resemblance import adds_up, resemblance

_MOST_ROWS_LOST = 0.1
_MOST_PARTS, _MOSTLY_POSSIBLE = 4, 0.95
_BEYOND_SEASONS = 1.8  # times, between the clearness on the clear days of two parts of a record
_ODDEST = 1.7  # where nine stations in ten are within 1


def at_its_step(station: Station, options: Options) -> Station:
    return station.averaged(options.step) if options.step else station


@dataclass(frozen=True, eq=False)
class Trial:
    fix: Fix
    options: Options
    sources: Sequence[TableColumns]
    station: Station  # before any averaging

    @cached_property
    def doubts(self) -> list[Finding]:
        return doubts_of(self.station)

    def has(self, *codes: str) -> bool:
        return any(doubt.code in codes for doubt in self.doubts)


class Trials:
    """Reads the file with each fix just once. `before` is the record without any fix, unless the
    file was refused."""

    def __init__(self, reader: Reader, options: Options, before: Station | None = None) -> None:
        self.reader, self.options, self.before = reader, options, before
        self.done: dict[frozenset[Fix], Trial | SolarXLError] = {}

    def run(self, fix: Fix) -> Trial | SolarXLError:
        if (key := frozenset(fix.steps)) not in self.done:
            try:
                options = self.options.with_fix(fix)
                sources, notes = self.reader.sources(options)
                station = self.reader.make_station(sources, notes, options)
                at_its_step(station, options)
                self.done[key] = Trial(fix, options, sources, station)
            except SolarXLError as error:
                self.done[key] = error
        return self.done[key]


def offered(trial: Trial, trials: Trials) -> Fix | None:
    """The fix with its result, if it passes every rule."""
    rules = _leaves_no_error, _keeps_the_rows, _keeps_the_columns, _is_of_one_station
    if not all(rule(trial, trials) for rule in rules):
        return None
    steps = [_against_the_file(step, trial, trials) for step in trial.fix.steps]
    result = result_of(at_its_step(trial.station, trial.options))
    return replace(together(filter(None, steps)), result=result) if all(steps) else None


def _leaves_no_error(trial: Trial, _: Trials) -> bool:
    """In any variable that it touches. A unit must fit every part of the rows that it is for."""
    station = trial.station
    errors = (d for d in trial.doubts if d.severity == "error" or d.code == "unit_unsettled")
    steps = trial.fix.steps
    units = (s for s in steps if isinstance(s, SetUnit) and s.variable in station.variables)
    each_fits = (_is_possible_throughout(station.within(s.period), s.variable) for s in units)
    return trial.fix.variables.isdisjoint(error.variable for error in errors) and all(each_fits)


def _keeps_the_rows(trial: Trial, _: Trials) -> bool:
    station = trial.station
    undated = sum(len(note.rows) for note in station.notes if note.code == "unreadable_date")
    if station.is_from_a_logger:
        undated = 0  # those rows are parts of days, and a day that lacks many is warned of
    return undated + int(station.repeats[1].sum()) <= max(1, _MOST_ROWS_LOST * len(station))


def _keeps_the_columns(trial: Trial, trials: Trials) -> bool:
    """Every variable that the fix names is there, and every other still has its column."""
    wanted = trial.fix.variables | set(trials.before.variables if trials.before else ())
    wanted -= {name for step in trial.fix.steps if step.discards for name in step.variables}
    lost = wanted - set(trial.station.variables)
    with suppress(SolarXLError):  # which may be the refusal itself
        sources, _ = trials.reader.sources(trials.options)
        had = {role for source in sources for role in source.values}
        lost |= had - {role for s in trial.sources for role in s.values} - trial.fix.variables
    return lost.isdisjoint(VARIABLES)


def _is_of_one_station(trial: Trial, _: Trials) -> bool:
    """Another station needs its own latitude. Nor do 'Sunshine Bida' and 'Radiation Minna' pair."""
    options, sources = {step.option for step in trial.fix.steps}, trial.sources
    if options & {"station", "where", "sheet"} and trial.has("latitude_disagrees"):
        return False
    if "columns" not in options:
        return True
    found = [s.table.headings[s.values[n]] for s in sources for n in ESSENTIAL & s.values.keys()]
    titles = [f"{heading.group} {heading.text}" for heading in found]
    names = [words for text in titles if mentioned_in(text) and (words := foreign_words(text))]
    return not trial.has("stations_differ") and (len(names) < 2 or bool(set.intersection(*names)))


def _against_the_file(step: Fix, trial: Trial, trials: Trials) -> Fix | None:
    """Add what the step contradicts in the file. None unless the values prove the file wrong."""
    if isinstance(step, SetLatitude) and trial.has("latitude_disagrees"):
        return replace(step, overrules="the latitude in the file")
    if not isinstance(step, SetUnit):
        return step
    name, unit = step.variable, parse_unit(step.unit, KINDS[step.variable])
    said = [each for each in trial.station.columns[name].stated if step.file in ("", each.file)]
    if not said or any(says_the_same(each.unit, unit) for each in said):
        return step
    # A failing radiometer, or a mix of units, can come near to these by chance.
    is_rare = step.unit == "mm" or (unit.over_daylight and said[0].unit.name != "W/m2")
    is_doubtful = is_rare or trial.has("below_clear_sky", "above_clear_sky")
    if name in ESSENTIAL and (is_doubtful or not _is_ordinary(trial.station, name)):
        return None
    # Temperatures share their unit, so one that proves it wrong does so for them all.
    kin = [s for s in trial.fix.steps if isinstance(s, SetUnit) and s.period == step.period]
    kin = [each for each in kin if KINDS[each.variable] == KINDS[name]]
    stated = SetUnit.of(name, said[0].unit).unit
    as_said: dict[Fix, Fix] = {each: replace(each, unit=stated) for each in kin}
    other = trials.run(together(as_said.get(each, each) for each in trial.fix.steps))
    if isinstance(other, SolarXLError):
        is_proven = isinstance(other, UnsettledUnitError)
    elif step.period and name not in ESSENTIAL:
        is_proven = True  # physics sets these no near limit, but the rest of the record does
    else:
        part = other.station.within(step.period)
        if step.file and len(part) == len(trial.station):  # only that file's rows are changed
            part = part.take(part.values[name] != trial.station.values[name])
        is_proven = any(all(_are_errors(part, each.variable)) for each in kin)
    overrules = f"{said[0].origin}, because the values cannot be in {unit_in_words(stated)}"
    return replace(step, overrules=overrules) if is_proven else None


# Whether the values are possible in the unit in which they were read.


def _is_possible_throughout(station: Station, variable: str) -> bool:
    """Running totals are not, in any unit. Nor is radiation at two very different levels."""
    if variable == "radiation" and _has_two_levels(station):
        return False
    return not any(_are_errors(station, variable)) and not adds_up(station.values[variable])


def _is_ordinary(station: Station, variable: str) -> bool:
    """Whether radiation or sunshine is not just possible, but like that of any other station."""
    values = station.screened[variable]
    count = np.sum(~np.isnan(station.values[variable]))
    if np.sum(~np.isnan(values)) < _MOSTLY_POSSIBLE * count:
        return False
    if variable == "radiation" and clear_days(values, station).oddness > _ODDEST:
        return False
    return resemblance(values, variable, station) > 0


def _has_two_levels(station: Station) -> bool:
    parts = (station.clearness[rows] for rows in _parts(station, "radiation"))
    tops = [np.nanquantile(part, 0.9) for part in parts if not np.isnan(part).all()]
    return bool(tops) and bool(max(tops) > _BEYOND_SEASONS * min(tops))


def _parts(station: Station, variable: str) -> list[Ints]:
    """The rows that have this variable, in up to four parts that are long enough to judge."""
    rows = np.flatnonzero(~np.isnan(station.values[variable]) & (station.h0 > 0))
    # Winter's degrees Fahrenheit pass for Celsius, so temperatures are judged by whole years.
    shortest = 12 if station.step != "daily" else 365 if KINDS[variable] == "temperature" else 60
    return np.array_split(rows, np.clip(len(rows) // shortest, 1, _MOST_PARTS))


def _are_errors(station: Station, variable: str) -> list[bool]:
    """For each part. The other weather is set aside, or Tmin above Tmax would prove a unit."""
    values = {name: v for name, v in station.values.items() if name in (variable, *ESSENTIAL)}
    alone = replace(station, values=values, notes=())
    parts = map(alone.take, _parts(station, variable))
    found = ([*too_small(part), *too_often_impossible(part, strict=False)] for part in parts)
    return [any(f.severity == "error" and f.variable == variable for f in each) for each in found]
