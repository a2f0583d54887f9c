"""Rows in which sunshine and radiation contradict each other."""

from collections.abc import Iterator

from solarxl.errors import counted
from solarxl.station import STILL_USED, Finding, Severity, Station
from solarxl.station.checks.dead_recorder import FULL_DAY


def sunshine_against_radiation(station: Station) -> Iterator[Finding]:
    """A recorder that has stopped, or a radiometer in another unit, shows against the other."""
    k, s = station.clearness, station.relative_sunshine
    for variable, odd, what in (
        ("sunshine", (s == 0) & (k > 0.55), "The sunshine is 0 but the radiation is high"),
        ("radiation", (s > 0.6) & (k < 0.25), "The sunshine is high but radiation is very low"),
    ):
        # With the sun on the horizon, both ratios are erratic.
        odd &= station.daylength > FULL_DAY
        if odd.any():
            message = (
                f"{what} in {counted(int(odd.sum()), 'row')}. See {station.located(odd, variable)}."
            )
            severity: Severity = "warning" if odd.sum() > 0.005 * len(station) else "note"
            rows = station.rows(odd, variable)
            finding = Finding("sunshine_and_radiation_disagree", message, severity, variable, rows)
            causes = "An instrument may have failed, or the unit may have changed."
            yield finding.explained(f"{causes} {STILL_USED}")
