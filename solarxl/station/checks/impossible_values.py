"""Single values that are physically impossible."""

from collections.abc import Iterator

from solarxl.station import Finding, Station
from solarxl.station.checks.plausibility import CEILINGS, describe, has_wrong_unit


def impossible_values(station: Station) -> Iterator[Finding]:
    for rule, which in station.impossible.items():
        variable, count = rule.rejects[0], int(which.sum())
        message = f"A value was left out in {describe(station, rule, int(which.argmax()))}"
        if count > 1:
            where = station.located(which, variable)
            message += f" In total, {count:,} values were left out for this reason, in {where}."
        if count > 2 and rule.code in CEILINGS and not has_wrong_unit(station, variable):
            message += " Check the latitude and its sign."
        yield Finding(rule.code, message, variable=variable, rows=station.rows(which, variable))
