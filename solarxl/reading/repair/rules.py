"""The rules that a fix must pass. That the file loads with it proves nothing."""

from contextlib import suppress
from dataclasses import replace

from solarxl.errors import SolarXLError
from solarxl.fixes import Fix, SetLatitude, SetUnit, together, unit_in_words
from solarxl.reading.meaning.column_units import UnsettledUnitError
from solarxl.reading.parsing.headings import foreign_words, mentioned_in
from solarxl.reading.repair.trial import Trial, Trials, at_its_step
from solarxl.reading.repair.unit_proof import (
    is_impossible_throughout,
    is_ordinary,
    is_possible_throughout,
)
from solarxl.science.units import parse_unit, says_the_same
from solarxl.science.variables import ESSENTIAL, KINDS, VARIABLES
from solarxl.station.checks.fix_results import result_of

_MOST_ROWS_LOST = 0.1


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
    faults = (d for d in trial.doubts if d.severity == "error" or d.code == "unit_unsettled")
    return trial.fix.variables.isdisjoint(fault.variable for fault in faults) and all(
        is_possible_throughout(station.within(step.period), step.variable)
        for step in trial.fix.steps
        if isinstance(step, SetUnit) and step.variable in station.variables
    )


def _keeps_the_rows(trial: Trial, _: Trials) -> bool:
    station = trial.station
    undated = sum(len(note.rows) for note in station.notes if note.code == "unreadable_date")
    if any(column.from_logger for column in station.columns.values()):
        undated = 0  # those rows are parts of days, and a day that lacks many is warned of
    return undated + int(station.repeats[1].sum()) <= max(1, _MOST_ROWS_LOST * len(station))


def _keeps_the_columns(trial: Trial, trials: Trials) -> bool:
    """Every variable that the fix names is there, and every other still has its column."""
    wanted = trial.fix.variables | set(trials.before.variables if trials.before else ())
    wanted -= {name for step in trial.fix.steps if step.discards for name in step.variables}
    lost = wanted - set(trial.station.variables)
    with suppress(SolarXLError):  # which may be the refusal itself
        had = {
            role for source in trials.reader.sources(trials.options)[0] for role in source.values
        }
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
    """The step, with what it overrules in the file. None if the values do not prove that wrong."""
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
    if name in ESSENTIAL and (is_doubtful or not is_ordinary(trial.station, name)):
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
        is_proven = any(is_impossible_throughout(part, each.variable) for each in kin)
    overrules = f"{said[0].origin}, because the values cannot be in {unit_in_words(stated)}"
    return replace(step, overrules=overrules) if is_proven else None
