"""Solar geometry for scripts, with its arguments checked."""

import datetime as dt
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from solarxl.errors import SolarXLError, choose
from solarxl.reading.parsing.days import Kind, read_days
from solarxl.reading.parsing.numbers import read_number
from solarxl.reading.parsing.site import read_latitude
from solarxl.science import calendar, sun
from solarxl.science.arrays import Values


def extraterrestrial_h0(
    latitude: float | str, day: Any, method: str = sun.DEFAULT_METHOD
) -> Values:
    """Compute the daily radiation on a horizontal surface above the atmosphere (FAO-56 eq. 21).

    Parameters
    ----------
    latitude : in degrees north, or text such as "22°54'S".
    day : a date, a day of the year, or a month such as "2020-03"; or an array of them.
    method : the solar geometry: "cooper", "fao56" or "spencer".

    Returns
    -------
    H0 [MJ m⁻² day⁻¹], in the shape of `day`; NaN where it is missing.

    Example
    -------
    >>> print(solarxl.extraterrestrial_h0(-20, 246, "fao56").round(1))
    32.2
    """
    return _for_days(sun.extraterrestrial, latitude, day, method)


def daylength(latitude: float | str, day: Any, method: str = sun.DEFAULT_METHOD) -> Values:
    """Compute the time from sunrise to sunset (FAO-56 eq. 34).

    Parameters
    ----------
    latitude, day, method : as for `extraterrestrial_h0`.

    Returns
    -------
    S0 [hours], in the shape of `day`; NaN where it is missing.

    Example
    -------
    >>> print(solarxl.daylength(-20, "2021-09-03", "fao56").round(1))
    11.7
    """
    return _for_days(sun.daylength, latitude, day, method)


def _for_days(daily: Callable[..., Values], latitude: float | str, day: Any, method: str) -> Values:
    degrees, method = read_latitude(latitude), choose(method, sun.METHODS, "method")
    # A zone's own calendar day counts, not that of UTC.
    local = getattr(day, "dt", day)
    days = np.asarray(local.tz_localize(None) if getattr(local, "tz", None) else day)
    if days.dtype.kind in "iuf" and not ((days < 1) | (days > 366)).any():
        return sun.for_period(daily, degrees, days, False, method)
    read = _dates if days.dtype.kind == "M" else _cells
    numbers, is_month, missing = read(days)
    return np.where(missing, np.nan, sun.for_period(daily, degrees, numbers, is_month, method))[()]


def _dates(days: Values) -> Sequence[Values]:
    """The day of the year, whether it stands for a month, and whether it is missing."""
    if np.datetime_data(days.dtype)[0] in ("Y", "M"):
        return _cells(days.astype(str))
    dates, missing = days.astype("M8[D]"), np.isnat(days)
    if calendar.stand_for_months(dates[~missing]):
        return calendar.MEAN_DAYS[calendar.month_of(dates) - 1], True, missing
    return calendar.day_of_year(dates), False, missing


def _cells(days: Values) -> Sequence[Values]:
    """The same for anything else, which is read as the cells of a worksheet function are."""
    cells = [c if isinstance(c, dt.date) and c == c else str(c) for c in days.ravel().tolist()]
    for cell in cells:
        # A spreadsheet's dates up to 1906 are such numbers; in a script they are years or slips.
        if 367 <= (read_number(cell, ".") or 0) < 2200:
            raise SolarXLError(
                f"The day {cell} is not a date, a month, or a day of the year from 1 to 366."
            )
    read = read_days(cells)
    for error in read.faults.values():
        raise error
    return [x.reshape(days.shape) for x in (read.numbers, read.is_month, read.kinds == Kind.BLANK)]
