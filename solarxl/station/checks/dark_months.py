"""Months without one bright day."""

from collections.abc import Iterator

import numpy as np

from solarxl.station import STILL_USED, Finding, Station
from solarxl.station.checks.dead_recorder import FULL_DAY, dead_recorder
from solarxl.station.checks.plausibility import wrong_as_a_whole

_MOST_OF_A_MONTH = 20  # days
# At 80 stations, every month has a day with K above 0.34, and one with S/S0 above 0.30.
_DARK = 0.2
_CEILINGS = {"radiation": "H0", "sunshine": "the day length"}


def dark_months(station: Station) -> Iterator[Finding]:
    """If a record has only radiation or only sunshine, no other check finds a short failure."""
    explained = {f.variable for f in (*wrong_as_a_whole(station), *dead_recorder(station))}
    _, month = np.unique(station.dates.astype("M8[M]"), return_inverse=True)
    for name, share in (("radiation", station.clearness), ("sunshine", station.relative_sunshine)):
        known = ~np.isnan(share) & (station.daylength > FULL_DAY)
        days, bright_days = np.bincount(month, known), np.bincount(month, share >= _DARK)
        dark = known & ((days >= _MOST_OF_A_MONTH) & (bright_days == 0))[month]
        if dark.any() and name not in explained:
            message = (
                f"For a month or more, the {name} never reaches {100 * _DARK:.0f} % of "
                f"{_CEILINGS[name]}, in {station.located(dark, name)}. Clouds rarely cause this. "
                f"The instrument or the unit may be wrong there. {STILL_USED} Correct or delete "
                "the values, unless the sky really was so dark."
            )
            rows, flag = station.rows(dark, name), f"the record's {name} is too low in places"
            yield Finding("dark_month", message, variable=name, rows=rows, flag=flag)
