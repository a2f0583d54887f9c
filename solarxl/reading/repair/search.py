"""Find the fixes for an error or a finding. If an error has none, show the first rows as read.

Each suggestion needs some evidence in the file, and is tested by reading the file again. If that
shows another problem, the search goes on with the suggestions for that one, so that a fix holds all
the changes that are needed.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from solarxl.errors import SolarXLError
from solarxl.fixes import Fix, LeaveOut, SetLatitude, SetStep, SetUnit, Several, UseColumn, together
from solarxl.reading.layout.heading_row import is_empty
from solarxl.reading.meaning.location import NoLatitudeError
from solarxl.reading.options import Options
from solarxl.reading.parsing.numbers import text_of
from solarxl.reading.repair.rules import Trial, Trials, at_its_step, offered
from solarxl.reading.sources.grid import Grid
from solarxl.reading.stages import Reader
from solarxl.science.units import find_unit
from solarxl.science.variables import ESSENTIAL, KINDS
from solarxl.station import Finding, Station
from solarxl.station.checks import doubts_of
from solarxl.station.units.inference import plausible_units
from solarxl.station.units.resemblance import look_swapped

MOST_FIXES = 4
_MOST_TRIALS = 12  # for one refusal or finding


def read_with_fixes(
    reader: Reader, options: Options, first: Callable[[], Station] | None = None
) -> Station:
    """Read the station, and add fixes to its findings or to the error. `first`, if given, makes
    the first reading in place of the reader."""
    try:
        at_its_step(station := first() if first else reader.station(options), options)
    except NoLatitudeError:
        raise
    except SolarXLError as error:
        search = _Search(Trials(reader, options))
        error.fixes = error.fixes or search.run(for_refusal(error, reader, options))
        if not error.fixes and search.no_latitude:
            cause = f"{error.message} {search.no_latitude.message}"
            raise NoLatitudeError(cause, error) from None
        error.first_rows = first_rows(reader, options, error.file)
        raise
    fixes, trials = {}, Trials(reader, options, station)
    for doubt in doubts_of(station):
        if doubt.subject not in fixes:
            untried = for_finding(doubt, station, reader, options)
            fixes[doubt.subject] = _Search(trials, doubt).run(untried)
    top = () if first else tuple(first_rows(reader, options, ""))
    return at_its_step(replace(station, fixes=fixes, first_rows=top), options)


class _Search:
    def __init__(self, trials: Trials, target: Finding | None = None) -> None:
        self._trials, self._target = trials, target
        self._limit = len(trials.done) + _MOST_TRIALS
        self._found: dict[object, Trial] = {}
        self.no_latitude: NoLatitudeError | None = None

    def run(self, untried: Sequence[Fix]) -> tuple[Fix, ...]:
        fixes = list(islice(self._completed(Several(()), untried), MOST_FIXES))
        # A choice of columns that gives both radiation and sunshine beats one that gives either.
        counts = [len({*ESSENTIAL} & {*each.station.variables}) for each in self._found.values()]
        pairs = zip(fixes, counts, strict=True)
        return tuple(fix for fix, n in pairs if n == max(counts) or not _names_a_column(fix))

    def _completed(self, start: Fix, untried: Sequence[Fix]) -> Iterator[Fix]:
        """The fixes that begin with `start` and one of the `untried`, and pass the rules."""
        for addition in untried:
            fix = together([start, addition])
            if len(self._trials.done) >= self._limit or fix == start or _contradicts_itself(fix):
                continue
            if any(set(fix.steps) <= set(each.fix.steps) for each in self._found.values()):
                continue
            outcome = self._trials.run(fix)
            if isinstance(outcome, NoLatitudeError):
                self.no_latitude = outcome
                return
            if isinstance(outcome, SolarXLError):
                options = self._trials.options.with_fix(fix)
                further = for_refusal(outcome, self._trials.reader, options)
                yield from self._completed(fix, further)
            elif doubt := next(filter(self._stops_the_reading, outcome.doubts), None):
                yield from self._completed(fix, self._beyond(doubt, outcome))
            elif offer := offered(outcome, self._trials):
                yield from self._fullest(offer, outcome)

    def _stops_the_reading(self, doubt: Finding) -> bool:
        if self._target and doubt.subject == self._target.subject:
            return True
        return doubt.severity == "error" and doubt.variable in (None, *ESSENTIAL)

    def _beyond(self, doubt: Finding, trial: Trial) -> Sequence[Fix]:
        if doubt.code == "unit_change":
            # A column that needs a second repair was probably not repaired by the first.
            is_second = doubt.variable in trial.fix.variables or _names_a_column(trial.fix)
            return [fix for fix in doubt.untried if not (is_second or fix.discards)]
        # After a fix, a wrong sign usually means that the fix is wrong.
        if doubt.code == "latitude_sign" or doubt.variable in trial.fix.variables:
            return doubt.untried  # as when the same problem is in another of the files
        return for_finding(doubt, trial.station, self._trials.reader, trial.options)

    def _fullest(self, offer: Fix, trial: Trial) -> Iterator[Fix]:
        """With the column of radiation or of sunshine, if that is still unused."""
        unused = [d for d in trial.doubts if d.code == "unused_column" and d.variable in ESSENTIAL]
        count = len(self._found)
        is_about_columns = self._target is None or self._target.code == "unused_column"
        # Monthly means give too little evidence to add a column that the user did not ask for.
        may_add = trial.station.has_single_days or _names_a_column(offer)
        if unused and is_about_columns and may_add:
            yield from self._completed(trial.fix, unused[0].untried)
        outcome = offer.result, trial.station.name, trial.station.dates.tobytes()
        if len(self._found) == count and outcome not in self._found:
            self._found[outcome] = trial
            yield offer


def _names_a_column(fix: Fix) -> bool:
    return any(isinstance(step, UseColumn) and step.variable in ESSENTIAL for step in fix.steps)


def _contradicts_itself(fix: Fix) -> bool:
    settings = [(step.option, step.key, getattr(step, "period", None)) for step in fix.steps]
    return len(set(settings)) < len(settings)


def for_refusal(error: SolarXLError, reader: Reader, options: Options) -> list[Fix]:
    if error.variable is None or error.variable not in ESSENTIAL:
        return list(error.untried)
    # The values choose among the columns that claim the variable, if they can.
    columns = [fix for fix in error.untried if fix.steps[0].option == "columns"]
    others = [fix for fix in error.untried if fix not in columns]
    return others + (_by_values({error.variable}, reader, options) or columns)


def for_finding(finding: Finding, station: Station, reader: Reader, options: Options) -> list[Fix]:
    variable = finding.variable
    if finding.code == "latitude_sign":
        return [SetLatitude(-station.latitude)]
    # Only an error shows that a column or its unit is wrong. A dull record may be real.
    if finding.untried or finding.severity != "error" or variable is None:
        return list(finding.untried)
    if variable in ESSENTIAL and look_swapped(station):
        return []
    if variable not in ESSENTIAL:
        unit = find_unit(station.columns[variable].unit, KINDS[variable])
        raw = station.values[variable] / unit.factor - unit.offset if unit else None
        units = [] if raw is None else plausible_units(raw, variable, station)
        # A file's temperatures share their unit.
        kin = [name for name in station.variables if KINDS[name] == KINDS[variable]]
        return [together(SetUnit.of(name, each) for name in kin) for each in units]
    if finding.code == "sunshine_is_daylength":
        return [*_by_values({variable}, reader, options, in_any_column=True), LeaveOut(variable)]
    by_month = [SetStep("monthly")] * station.has_one_day_a_month
    return [*by_month, *_by_values({variable}, reader, options)]


def _by_values(
    variables: Collection[str], reader: Reader, options: Options, in_any_column: bool = False
) -> list[Fix]:
    """The columns and units in which the values behave like these variables. Where a heading
    spells a variable's name, no other column is suggested for it."""
    try:
        station = reader.station(replace(options, set_aside=variables))
    except SolarXLError as error:
        is_another = error.variable in ESSENTIAL and error.variable not in variables
        if not is_another:
            return list(error.untried)
        return _by_values(ESSENTIAL, reader, options)
    notes = [note for note in station.notes if note.code == "unused_column"]
    found = [fix for note in notes for fix in note.untried if fix.variables <= set(variables)]
    in_use, spelt = _columns_in_use(reader, options)
    fixes = [together(step for step in fix.steps if step not in in_use) for fix in found]
    fixes = [fix for fix in fixes if fix.steps]
    closed = set() if in_any_column else {("columns", key) for key in spelt}
    return [fix for fix in fixes if (fix.steps[0].option, fix.steps[0].key) not in closed]


def _columns_in_use(reader: Reader, options: Options) -> tuple[list[Fix], set[str]]:
    """These need not be named again. Also gives the variables that their headings spell out."""
    in_use, spelt = list[Fix](), set[str]()
    with suppress(SolarXLError):
        for source in reader.sources(options)[0]:
            for role, index in source.values.items():
                in_use.append(source.table.use_column(index, role))
                if role not in source.chosen and not source.table.headings[index].is_a_letter:
                    spelt.add(in_use[-1].key)
    return in_use, spelt


_SHOWN_ROWS, _SHOWN_CELLS = 3, 10


def first_rows(reader: Reader, options: Options, bad_file: str) -> list[str]:
    """Lines that show the top of the table as it was parsed, or else the top of the file."""
    with suppress(SolarXLError):
        files = reader.grids(options)
        for file, grids in sorted(files.items(), key=lambda entry: entry[0] != bad_file):
            named = [grid for grid in grids if grid.name == options.sheet]
            for grid in named or grids[:1]:
                place = " in ".join(filter(None, [grid.name and f"the sheet '{grid.name}'", file]))
                title = f"The first rows{f' of {place}' if place else ''} were read as:"
                return [title, *(_shown(*entry) for entry in _top(reader, grid, options))]
    return []


def _top(reader: Reader, grid: Grid, options: Options) -> list[tuple[str, Sequence[object]]]:
    with suppress(SolarXLError):
        if found := reader.table(grid, options):
            table = found[0].take(range(min(_SHOWN_ROWS, len(found[0].rows))))
            rows = zip(table.rows, zip(*table.columns, strict=True), strict=True)
            return [("headings", table.headings), *((f"row {n}", row) for n, row in rows)]
    filled = (each for each in zip(grid.numbers, grid.rows, strict=True) if not is_empty(each[1]))
    return [(f"row {number}", row) for number, row in islice(filled, _SHOWN_ROWS + 1)]


def _shown(label: str, row: Sequence[object]) -> str:
    cells = " | ".join(text_of(cell)[:40] for cell in row[:_SHOWN_CELLS])
    return f"  {label}: {cells}" + " | ..." * (len(row) > _SHOWN_CELLS)
