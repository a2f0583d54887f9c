"""A value that is repeated for many rows."""

from collections.abc import Iterator

import numpy as np

from solarxl.science.arrays import runs
from solarxl.science.variables import label_of
from solarxl.station import STILL_USED, Finding, Station

STUCK_RUN = 7
_CAUSES = "The sensor may have been stuck, or a gap may have been filled with one value."


def stuck_values(station: Station) -> Iterator[Finding]:
    order = np.argsort(station.dates, kind="stable")
    for name in station.variables:
        if name in ("rain", "cloud", "wind"):  # these do stay the same for many days
            continue
        values = station.values[name][order]
        stuck = np.zeros(len(station), dtype=bool)
        may_be_zero = name in ("radiation", "sunshine")
        as_before = (values[1:] == values[:-1]) & ~(may_be_zero & (values[1:] == 0))
        for start, stop in runs(as_before):
            stuck[order[start : stop + 1]] |= stop + 1 - start >= STUCK_RUN
        if stuck.any():
            message = (
                f"The {label_of(name)} stays exactly the same for {STUCK_RUN} rows or more, in "
                f"{station.located(stuck, name)}."
            )
            finding = Finding("stuck_value", message, variable=name, rows=station.rows(stuck, name))
            yield finding.explained(f"{_CAUSES} {STILL_USED}")
