"""Reference evapotranspiration of grass. Equations are numbered as in FAO-56 (Allen et al. 1998).

Temperatures are in °C, and radiation in MJ m⁻² day⁻¹.
"""

import numpy as np

from solarxl.science import sun
from solarxl.science.arrays import Values

GRASS_ALBEDO = 0.23
STEFAN_BOLTZMANN = 4.903e-9  # MJ K⁻⁴ m⁻² day⁻¹
# Without a floor, eq. 39 would have the ground gain long waves on very dull days. pyet has it too.
DULLEST_SKY = 0.3


def saturation_pressure(temperature: Values) -> Values:
    """Saturation vapour pressure [kPa], eq. 11."""
    return 0.6108 * np.exp(17.27 * temperature / (temperature + 237.3))


def psychrometric_constant(elevation: Values) -> Values:
    """γ [kPa/°C] at an elevation [m], eqs. 7 and 8."""
    air_pressure = 101.3 * ((293 - 0.0065 * elevation) / 293) ** 5.26
    return 0.665e-3 * air_pressure


def wind_to_two_metres(height: float) -> float:
    """The factor for a wind speed that was measured at this height [m], eq. 47."""
    return float(4.87 / np.log(67.8 * height - 5.42))


def net_radiation(
    radiation: Values, clear_sky: Values, tmax: Values, tmin: Values, vapour_pressure: Values
) -> Values:
    """Short waves absorbed less long waves lost, eqs. 38 to 40. The pressure is in kPa."""
    absorbed = (1 - GRASS_ALBEDO) * radiation
    emitted = STEFAN_BOLTZMANN * ((tmax + 273.16) ** 4 + (tmin + 273.16) ** 4) / 2
    for_humidity = 0.34 - 0.14 * np.sqrt(vapour_pressure)
    for_cloud = 1.35 * np.clip(sun.ratio(radiation, clear_sky), DULLEST_SKY, 1) - 0.35
    return absorbed - emitted * for_humidity * for_cloud


def reference_et0(
    *,
    radiation: Values,
    h0: Values,
    tmax: Values,
    tmin: Values,
    humidity: Values,
    wind: Values,
    elevation: Values,
) -> Values:
    """ET0 [mm/day] by Penman-Monteith, eq. 6, with no heat into the soil and never below 0.

    `humidity` is the mean [%], `wind` is at 2 m [m/s], and `elevation` is in metres.
    """
    tmean = (tmax + tmin) / 2
    saturation = (saturation_pressure(tmax) + saturation_pressure(tmin)) / 2  # eq. 12
    actual = humidity / 100 * saturation  # eq. 19
    slope = 4098 * saturation_pressure(tmean) / (tmean + 237.3) ** 2  # eq. 13
    gamma = psychrometric_constant(elevation)
    net = net_radiation(radiation, sun.clear_sky(h0, elevation), tmax, tmin, actual)

    by_radiation = 0.408 * slope * net
    by_dry_air = gamma * 900 / (tmean + 273) * wind * (saturation - actual)
    return np.maximum((by_radiation + by_dry_air) / (slope + gamma * (1 + 0.34 * wind)), 0)
