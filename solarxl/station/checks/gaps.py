"""Missing dates and blank values."""

from collections.abc import Iterator

import numpy as np

from solarxl.errors import counted
from solarxl.science.variables import label_of
from solarxl.station import Finding, Station


def gaps(station: Station) -> Iterator[Finding]:
    noun, unit = ("day", "M8[D]") if station.step == "daily" else ("month", "M8[M]")
    dates, first = np.unique(station.dates.astype(unit), return_index=True)
    absent = np.diff(dates).astype(int) - 1
    if absent.any() and not station.has_one_day_a_month:
        after = first[1:][absent > 0]
        message = (
            f"The record has no row for {counted(int(absent.sum()), noun)}, in "
            f"{counted(len(after), 'gap')}. The longest gap ends just before "
            f"{station.where(int(first[1:][absent.argmax()]))}."
        )
        yield Finding("gap", message, "note", rows=station.rows(after))


def missing_values(station: Station) -> Iterator[Finding]:
    for name in station.variables:
        if (blank := np.isnan(station.values[name])).any():
            message = (
                f"The {label_of(name)} has {counted(int(blank.sum()), 'missing value')}, in "
                f"{station.located(blank, name)}."
            )
            yield Finding("missing_value", message, "note", name, station.rows(blank, name))
