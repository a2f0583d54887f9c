"""Rows that are read as single days, but may stand for a month or a week."""

from collections.abc import Iterator

import numpy as np

from solarxl.fixes import SetStep
from solarxl.station import Finding, Station

_ONE_DAY = "taken as a single day"


def single_days_for_months(station: Station) -> Iterator[Finding]:
    if station.has_one_day_a_month:
        message = "There is one row for each month, and each row is taken as a single day."
        message, untried = f"{message} {station.advice.months}", (SetStep("monthly"),)
        yield Finding("one_day_a_month", message, flag=_ONE_DAY, untried=untried)


def single_days_for_weeks(station: Station) -> Iterator[Finding]:
    steps = np.diff(np.unique(station.dates)).astype(int)
    if station.step == "daily" and len(steps) > 5 and np.mean((steps >= 5) & (steps <= 16)) > 0.9:
        message = (
            f"The rows are about {np.median(steps):.0f} days apart, and each row is taken as a "
            "single day. If the values are totals for several days, the results are wrong."
        )
        yield Finding("one_day_a_week", message, flag=_ONE_DAY)
