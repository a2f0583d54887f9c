"""Months without one bright day."""

from collections.abc import Iterator

import numpy as np

from solarxl.science.sun import ratio
from solarxl.station.checks.dead_recorder import FULL_DAY, dead_recorder
from solarxl.station.checks.plausibility import wrong_as_a_whole
from solarxl.station.findings import STILL_USED, Finding
from solarxl.station.station import Station

_MOST_OF_A_MONTH = 20  # days
# At 80 stations, every month has a day with K above 0.34, and one with S/S0 above 0.30.
_DARK = 0.2


def dark_months(station: Station) -> Iterator[Finding]:
    """If a record has only radiation or only sunshine, no other check finds a short failure."""
    explained = {f.variable for f in (*wrong_as_a_whole(station), *dead_recorder(station))}
    _, month = np.unique(station.dates.astype("M8[M]"), return_inverse=True)
    for name, ceiling, words in (
        ("radiation", station.h0, "H0"),
        ("sunshine", station.daylength, "the day length"),
    ):
        share = ratio(station.screened.get(name, np.nan), ceiling)
        known = ~np.isnan(share) & (station.daylength > FULL_DAY)
        days, bright_days = np.bincount(month, known), np.bincount(month, share >= _DARK)
        dark = known & ((days >= _MOST_OF_A_MONTH) & (bright_days == 0))[month]
        if dark.any() and name not in explained:
            message = (
                f"For a month or more, the {name} never reaches {100 * _DARK:.0f} % of {words}, in "
                f"{station.located(dark, name)}. Clouds rarely cause this. The instrument or the "
                f"unit may be wrong there. {STILL_USED} Correct or delete the values, unless the "
                "sky really was so dark."
            )
            rows, flag = station.rows(dark, name), f"the record's {name} is too low in places"
            yield Finding("dark_month", message, variable=name, rows=rows, flag=flag)
