"""Dates that occur more than once."""

from collections.abc import Iterator

from solarxl.errors import counted
from solarxl.station.findings import Finding
from solarxl.station.station import Station


def duplicate_dates(station: Station) -> Iterator[Finding]:
    copies, conflicts = station.repeats
    for which, what in (
        (copies, "repeating an earlier row"),
        (conflicts, "giving different values for one date"),
    ):
        if which.any():
            message = (
                f"Left out {counted(int(which.sum()), 'row')} {what}: {station.located(which)}."
            )
            yield Finding("duplicate_date", message, rows=station.rows(which))
