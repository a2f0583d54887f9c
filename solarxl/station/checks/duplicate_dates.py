"""Dates that occur more than once."""

from collections.abc import Iterator

from solarxl.errors import counted
from solarxl.station import Finding, Station


def duplicate_dates(station: Station) -> Iterator[Finding]:
    copies, conflicts = station.repeats
    for which, what in (
        (copies, "the same date and values are in an earlier row"),
        (conflicts, "the same date appears with different values"),
    ):
        if which.any():
            rows = f"{counted(int(which.sum()), 'row')} {'were' if which.sum() > 1 else 'was'}"
            message = f"{rows} left out because {what}: {station.located(which)}."
            yield Finding("duplicate_date", message, rows=station.rows(which))
