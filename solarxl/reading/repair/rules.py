"""The rules that a fix must pass. That the file loads with it proves nothing."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from solarxl.errors import SolarXLError
from solarxl.fixes import Exclude, Fix, LeaveOut, SetLatitude, SetUnit, together
from solarxl.reading.meaning.column_fixes import set_unit
from solarxl.reading.meaning.column_units import UnsettledUnitError
from solarxl.reading.options import Options
from solarxl.reading.parsing.headings import foreign_words, mentioned_in
from solarxl.reading.repair.trial import Trial, Trials, at_its_step
from solarxl.science.sun import ratio
from solarxl.science.units import parse_unit, says_the_same
from solarxl.science.variables import ESSENTIAL, KINDS, VARIABLES
from solarxl.station.clear_days import clear_days
from solarxl.station.offers import result_of
from solarxl.station.plausibility import impossible_parts, parts_of
from solarxl.station.resemblance import adds_up, resemblance
from solarxl.station.station import Station

_MOST_ROWS_LOST, _MOSTLY_POSSIBLE = 0.1, 0.95
_BEYOND_SEASONS = 1.8  # times, between the clearness on the clear days of two parts of a record
_ODDEST = 1.7  # where nine stations in ten are within 1


def offered(trial: Trial, trials: Trials, before: Station | None) -> Fix | None:
    """The fix with its result, if it passes every rule. `before` is the record without it, unless
    the file was refused."""
    is_sound = _leaves_no_error(trial) and _keeps_the_rows(trial.station)
    if not (
        is_sound and _keeps_the_columns(trial, trials, before) and _is_one_station(trial, trials)
    ):
        return None
    steps = [_against_the_file(step, trial, trials) for step in trial.fix.steps]
    if None in steps:
        return None
    result = result_of(at_its_step(trial.station, trial.options))
    return replace(together(filter(None, steps)), result=result)


def _leaves_no_error(trial: Trial) -> bool:
    """In any variable that it touches. A unit must fit every part of the rows that it is for."""
    faults = (d for d in trial.doubts if d.severity == "error" or d.code == "unit_unsettled")
    if trial.fix.variables & {fault.variable for fault in faults}:
        return False
    for step in trial.fix.steps:
        if isinstance(step, SetUnit) and step.variable in trial.station.variables:
            part = _rows_of(step, trial.station)
            if any(impossible_parts(part, step.variable)) or adds_up(part.values[step.variable]):
                return False
    return True


def _rows_of(step: SetUnit, station: Station) -> Station:
    return station.take(step.period.rows(station)) if step.period else station


def _keeps_the_rows(station: Station) -> bool:
    undated = sum(len(note.rows) for note in station.notes if note.code == "unreadable_date")
    if any(column.from_logger for column in station.columns.values()):
        undated = 0  # those rows are parts of days, and a day that lacks many is warned of
    return undated + int(station.repeats[1].sum()) <= max(1, _MOST_ROWS_LOST * len(station))


def _keeps_the_columns(trial: Trial, trials: Trials, before: Station | None) -> bool:
    """Every variable that the fix names is there, and every other still has its column."""
    steps, station = trial.fix.steps, trial.station
    wanted = trial.fix.variables | set(before.variables if before else ())
    wanted -= {step.variable for step in steps if isinstance(step, LeaveOut)}
    wanted -= {"radiation" for step in steps if isinstance(step, Exclude)}
    with suppress(SolarXLError):  # which may be the refusal itself
        lost = (
            _headed(trials, trials.options) - _headed(trials, trial.options) - trial.fix.variables
        )
        if lost & VARIABLES.keys():
            return False
    return wanted & VARIABLES.keys() <= set(station.variables)


def _headed(trials: Trials, options: Options) -> set[str]:
    return {role for source in trials.reader.sources(options)[0] for role in source.values}


def _is_one_station(trial: Trial, trials: Trials) -> bool:
    """Another station needs its own latitude; and where each station has its own columns, as in
    'Sunshine Bida' and 'Radiation Minna', the sunshine and the radiation must be of the same."""
    options = {step.option for step in trial.fix.steps}
    codes = {doubt.code for doubt in trial.doubts}
    if options & {"station", "where", "sheet"} and "latitude_disagrees" in codes:
        return False
    columns = trial.station.columns
    if "columns" not in options or not set(ESSENTIAL) <= columns.keys():
        return True
    tables = [source.table for source in trials.reader.sources(trial.options)[0]]
    names = {role: foreign_words(columns[role].source) for role in ESSENTIAL}
    return names["radiation"] == names["sunshine"] or not any(
        names[other] and foreign_words(text) == names[other] and mentioned_in(text) == role
        for role, other in (ESSENTIAL, ESSENTIAL[::-1])
        for table in tables
        for text in map(str, table.headings)
    )


def _against_the_file(step: Fix, trial: Trial, trials: Trials) -> Fix | None:
    """The step, with what it overrules in the file. None if the values do not prove that wrong."""
    if isinstance(step, SetLatitude) and any(d.code == "latitude_disagrees" for d in trial.doubts):
        return replace(step, overrules="the latitude in the file")
    if not isinstance(step, SetUnit):
        return step
    unit, column = parse_unit(step.unit, KINDS[step.variable]), trial.station.columns[step.variable]
    said = [each for each in column.stated if step.file in ("", each.file)]
    if not said or any(says_the_same(each.unit, unit) for each in said):
        return step
    if step.variable in ESSENTIAL and not _is_beyond_doubt(step, trial):
        return None
    as_said = replace(step, unit=set_unit(step.variable, said[0].unit).unit)
    other = trials.run(together(as_said if each == step else each for each in trial.fix.steps))
    if isinstance(other, SolarXLError):
        is_proven = isinstance(other, UnsettledUnitError)
    elif step.period and step.variable not in ESSENTIAL:
        is_proven = True  # physics sets these no near limit, but the rest of the record does
    else:
        is_proven = all(impossible_parts(_where_it_differs(other, trial, step), step.variable))
    overrules = f"{said[0].origin}, because the values cannot be in {as_said.unit}"
    return replace(step, overrules=overrules) if is_proven else None


def _is_beyond_doubt(step: SetUnit, trial: Trial) -> bool:
    """Whether the values behave like the variable in this unit, and the record's light is sound."""
    if any(doubt.code.endswith("clear_sky") for doubt in trial.doubts):
        return False
    station, name = trial.station, step.variable
    count, possible = (np.sum(~np.isnan(each[name])) for each in (station.values, station.screened))
    if possible < _MOSTLY_POSSIBLE * count:
        return False
    if name == "radiation":
        clearness = ratio(station.screened[name], station.h0)
        parts = (clearness[rows] for rows in parts_of(station, name))
        tops = [np.nanquantile(part, 0.9) for part in parts if not np.isnan(part).all()]
        if max(tops) > _BEYOND_SEASONS * min(tops):
            return False  # so the unit is that of only a part
        # A failing radiometer reads too low as well, and may come near some unit by chance.
        if step.unit == "mm" or clear_days(station.screened[name], station).oddness > _ODDEST:
            return False
    return resemblance(station.screened[name], name, station) > 0


def _where_it_differs(one: Trial, other: Trial, step: SetUnit) -> Station:
    """The rows of one reading that the unit changes, which are not all with several files."""
    if len(one.station) != len(other.station) or not (step.period or step.file):
        return one.station
    values, others = (trial.station.values[step.variable] for trial in (one, other))
    changed = np.flatnonzero(np.abs(values - others) > 0)
    return one.station.take(changed)
