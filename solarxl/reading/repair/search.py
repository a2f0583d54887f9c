"""Find the fixes for an error or a finding.

Each suggestion is tested by reading the file again. If that shows another problem, the search
goes on with the suggestions for that one, so that a fix holds all the changes that are needed.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from solarxl.errors import SolarXLError
from solarxl.fixes import Fix, Several, UseColumn, together
from solarxl.reading.meaning.location import NoLatitudeError
from solarxl.reading.options import Options
from solarxl.reading.repair import suggestions
from solarxl.reading.repair.first_rows import first_rows
from solarxl.reading.repair.rules import Trial, Trials, at_its_step, offered
from solarxl.reading.stages import Reader
from solarxl.science.variables import ESSENTIAL
from solarxl.station import Finding, Station
from solarxl.station.checks import doubts_of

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
        error.fixes = error.fixes or search.run(suggestions.for_refusal(error, reader, options))
        if not error.fixes and search.no_latitude:
            cause = f"{error.message} {search.no_latitude.message}"
            raise NoLatitudeError(cause, error) from None
        error.first_rows = first_rows(reader, options, error.file)
        raise
    fixes, trials = {}, Trials(reader, options, station)
    for doubt in doubts_of(station):
        if doubt.subject not in fixes:
            untried = suggestions.for_finding(doubt, station, reader, options)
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
                further = suggestions.for_refusal(outcome, self._trials.reader, options)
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
        return suggestions.for_finding(doubt, trial.station, self._trials.reader, trial.options)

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
