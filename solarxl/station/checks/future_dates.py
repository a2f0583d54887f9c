"""Dates that have not come yet."""

from collections.abc import Iterator

import numpy as np

from solarxl.science.calendar import ONE_DAY
from solarxl.station import STILL_USED, Finding, Station


def future_dates(station: Station) -> Iterator[Finding]:
    tomorrow = np.datetime64("today") + ONE_DAY  # in some time zone, it is today
    has_value = ~np.isnan([station.values[name] for name in station.variables]).all(axis=0)
    future = (station.dates > tomorrow) & has_value
    if future.any():
        start, end = str(station.dates[future].min()), str(station.dates[future].max())
        message = (
            f"The date is in the future in {station.located(future)}. The latest date is {end}. "
            f"Unless the values are projections, the dates are wrong. {STILL_USED}"
        )
        yield Finding("future_date", message, rows=station.rows(future), start=start, end=end)
