"""Read a file again with a fix, to test that fix."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from solarxl.errors import SolarXLError
from solarxl.fixes import Fix
from solarxl.reading.meaning.columns import TableColumns
from solarxl.reading.options import Options
from solarxl.reading.stages import Reader
from solarxl.station.checks import doubts_of
from solarxl.station.findings import Finding
from solarxl.station.station import Station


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
