"""Single values that physics rules out."""

from collections.abc import Iterator

from solarxl.station.checks.plausibility import describe
from solarxl.station.findings import Finding
from solarxl.station.station import Station


def impossible_values(station: Station) -> Iterator[Finding]:
    for rule, which in station.impossible.items():
        variable, count = rule.rejects[0], int(which.sum())
        message = f"Left out {describe(station, rule, int(which.argmax()))}."
        if count > 1:
            message += (
                f" In all, {count:,} are left out for that: {station.located(which, variable)}."
            )
        yield Finding(rule.code, message, variable=variable, rows=station.rows(which, variable))
