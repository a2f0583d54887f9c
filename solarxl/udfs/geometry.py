"""Worksheet functions for the sun's geometry."""

import numpy as np

from solarxl.errors import ImpossibleDataError
from solarxl.reading.parsing.days import Kind, read_day
from solarxl.reading.parsing.numbers import read_number
from solarxl.science import sun
from solarxl.science.calendar import MEAN_DAYS
from solarxl.science.units import UNITS, radiation_factor
from solarxl.udfs.by_cell import Cellwise
from solarxl.udfs.cells import OMITTED, Cells, number
from solarxl.udfs.declaration import Example, worksheet_function

RADIATION_UNITS = ", ".join(unit.name for unit in UNITS["radiation"])


@worksheet_function(
    Example((9.1, "Jan"), "32.40"),
    units=f"The unit of the daily result: {RADIATION_UNITS}. The first is the default.",
)
def EXTRATERRESTRIAL_H0(
    latitude: Cells, day: Cells, units: Cells = OMITTED, method: Cells = OMITTED
) -> Cells:
    """Returns the extraterrestrial radiation H0 on a horizontal surface. The unit is MJ m⁻² day⁻¹
    unless you choose another."""
    call = Cellwise()
    h0 = call.sky(latitude, day, method).of(sun.extraterrestrial)
    if units is not OMITTED:
        h0 = h0 / radiation_factor(call.text(units, "units", "MJ"))
    return call.result(h0)


@worksheet_function(Example((-20, 246, "fao56"), "11.7"))
def DAYLENGTH(latitude: Cells, day: Cells, method: Cells = OMITTED) -> Cells:
    """Returns the day length S0 in hours, which is the maximum possible sunshine."""
    call = Cellwise()
    return call.result(call.sky(latitude, day, method).of(sun.daylength))


@worksheet_function(Example(("Jan",), "-20.9"))
def SOLAR_DECLINATION(day: Cells, method: Cells = OMITTED) -> Cells:
    """Returns the sun's declination, in degrees."""
    call = Cellwise()
    return call.result(sun.declination(call.days(day)[0], call.method(method)))


@worksheet_function(Example((-20, 246, "fao56"), "87.5"))
def SUNSET_HOUR_ANGLE(latitude: Cells, day: Cells, method: Cells = OMITTED) -> Cells:
    """Returns the sunset hour angle, in degrees. It is 0 in polar night and 180 in polar day."""
    call = Cellwise()
    return call.result(call.sky(latitude, day, method).of(sun.sunset_hour_angle))


@worksheet_function(Example((246,), "0.985"))
def ECCENTRICITY_FACTOR(day: Cells, method: Cells = OMITTED) -> Cells:
    """Returns the eccentricity factor E0, which corrects for the changing distance to the sun."""
    call = Cellwise()
    return call.result(sun.eccentricity(call.days(day)[0], call.method(method)))


def _mean_day(cell: object, name: str) -> float:
    if (value := read_number(cell, ".")) is None or value > 366:
        kind, date = read_day(cell)
        month = float(date.month) if kind != Kind.BLANK else np.nan
    else:
        month = number(cell, name)
    if month == month and month not in range(1, 13):
        raise ImpossibleDataError(f"The month must be a whole number from 1 to 12, not {month:g}.")
    return float(MEAN_DAYS[int(month) - 1]) if month == month else month


@worksheet_function(
    Example((2,), "47"), month="The number (1-12) or name of a month, or any date in that month."
)
def MEAN_DAY(month: Cells) -> Cells:
    """Returns the day of the year that represents a month (Klein 1977)."""
    call = Cellwise()
    return call.result(call.numbers(month, "month", read=_mean_day))


@worksheet_function(
    Example((50.8, 187, 100, "fao56"), "30.90"),
    elevation="The height above sea level, in metres. The default is 0.",
)
def CLEAR_SKY_H(
    latitude: Cells, day: Cells, elevation: Cells = OMITTED, method: Cells = OMITTED
) -> Cells:
    """Returns the radiation under a cloudless sky, in MJ m⁻² day⁻¹ (FAO-56 eq. 37)."""
    call = Cellwise()
    h0 = call.sky(latitude, day, method).of(sun.extraterrestrial)
    return call.result(sun.clear_sky(h0, call.elevation(elevation)))
