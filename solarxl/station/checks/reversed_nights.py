"""Night temperatures that follow the other hemisphere's seasons."""

from collections.abc import Iterator

import numpy as np

from solarxl.fixes import SetLatitude
from solarxl.science.arrays import group_means
from solarxl.station import Finding, Station
from solarxl.station.checks.plausibility import REVERSED

# From this latitude on, and with this range of its monthly means [°C], Tmin follows the day length.
_SEASONAL_NIGHTS_FROM, _SEASON_OF_NIGHTS = 7, 3


def reversed_nights(station: Station) -> Iterator[Finding]:
    """Nights are warmest when days are long. Without radiation, in the tropics, nothing else
    shows a latitude of the wrong sign."""
    if abs(station.latitude) < _SEASONAL_NIGHTS_FROM or "tmin" not in station.screened:
        return
    columns = map(station.usable, ("tmin", "daylength", "radiation"))
    tmin, daylength, radiation = (group_means(station.months - 1, each, 12) for each in columns)
    known = ~np.isnan(tmin)
    if known.sum() < 10 or not np.isnan(radiation).any() or np.ptp(tmin[known]) < _SEASON_OF_NIGHTS:
        return
    if np.corrcoef(tmin[known], daylength[known])[0, 1] < REVERSED:
        message = (
            f"At latitude {station.latitude:g}, the coldest nights in the data come when the days "
            "are longest, so the latitude's sign looks wrong. Latitudes south of the equator are "
            f"negative. Check whether it should be {-station.latitude:g}."
        )
        flag, untried = "latitude's sign looks wrong", (SetLatitude(-station.latitude),)
        yield Finding("nights_reversed", message, flag=flag, untried=untried)
