"""A file read once more, with a fix."""

from dataclasses import dataclass
from functools import cached_property

from solarxl.errors import SolarXLError
from solarxl.fixes import Fix
from solarxl.reading.options import Options
from solarxl.reading.stages import Reader
from solarxl.station.checks import reversed_nights, single_days_for_months
from solarxl.station.findings import Finding
from solarxl.station.plausibility import implausible
from solarxl.station.station import Station


def at_its_step(station: Station, options: Options) -> Station:
    return station.averaged(options.step) if options.step else station


def doubts_of(station: Station) -> list[Finding]:
    """The warnings and errors that another way of reading the file might settle."""
    found = [*implausible(station), *single_days_for_months(station), *reversed_nights(station)]
    return found + [note for note in station.notes if note.severity != "note"]


@dataclass(frozen=True, eq=False)
class Trial:
    fix: Fix
    options: Options
    station: Station  # before any averaging

    @cached_property
    def doubts(self) -> list[Finding]:
        return doubts_of(self.station)


class Trials:
    """Reads the file with each fix just once."""

    def __init__(self, reader: Reader, options: Options) -> None:
        self.reader, self.options = reader, options
        self._done: dict[frozenset[Fix], Trial | SolarXLError] = {}

    def __len__(self) -> int:
        return len(self._done)

    def run(self, fix: Fix) -> Trial | SolarXLError:
        if (key := frozenset(fix.steps)) not in self._done:
            try:
                options = self.options.with_fix(fix)
                at_its_step(station := self.reader.station(options), options)
                self._done[key] = Trial(fix, options, station)
            except SolarXLError as error:
                self._done[key] = error
        return self._done[key]
