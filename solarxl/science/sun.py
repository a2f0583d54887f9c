"""Solar geometry, and radiation above the atmosphere.

Latitude is in degrees, north positive, and `day` is the day of the year. Every function takes
numbers or arrays, and NaN gives NaN.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solarxl.science.arrays import Values
from solarxl.science.calendar import MEAN_DAYS, MONTH_LENGTHS

DEGREE = np.pi / 180
SECONDS_PER_DAY = 86400
# Beyond this latitude a month's mean day misleads, since the sun may stay down for part of it.
POLAR_LATITUDE = 66


def declination_cooper(day: Values) -> Values:
    """Declination [rad], Cooper (1969)."""
    return 23.45 * DEGREE * np.sin(2 * np.pi * (284 + day) / 365)


def declination_fao56(day: Values) -> Values:
    """Declination [rad], FAO-56 eq. 24."""
    return 0.409 * np.sin(2 * np.pi * day / 365 - 1.39)


def declination_spencer(day: Values) -> Values:
    """Declination [rad], Spencer (1971)."""
    angle = 2 * np.pi * (day - 1) / 365
    first = -0.399912 * np.cos(angle) + 0.070257 * np.sin(angle)
    second = -0.006758 * np.cos(2 * angle) + 0.000907 * np.sin(2 * angle)
    third = -0.002697 * np.cos(3 * angle) + 0.00148 * np.sin(3 * angle)
    return 0.006918 + first + second + third


def eccentricity_fao56(day: Values) -> Values:
    """Eccentricity factor E0 [-], FAO-56 eq. 23. The Cooper method shares it."""
    return 1 + 0.033 * np.cos(2 * np.pi * day / 365)


def eccentricity_spencer(day: Values) -> Values:
    """Eccentricity factor E0 [-], Spencer (1971)."""
    angle = 2 * np.pi * (day - 1) / 365
    first = 0.034221 * np.cos(angle) + 0.00128 * np.sin(angle)
    second = 0.000719 * np.cos(2 * angle) + 0.000077 * np.sin(2 * angle)
    return 1.00011 + first + second


@dataclass(frozen=True)
class Method:
    """One author's description of the Earth's orbit."""

    declination: Callable[[Values], Values]
    eccentricity: Callable[[Values], Values]
    solar_constant: float  # W m⁻²
    source: str
    equations: tuple[str, ...]  # of δ, of E0, and of any angle that they use


_SIMPLE_E0 = "E0 = 1 + 0.033 cos(360° n / 365)"
METHODS = {
    "cooper": Method(
        declination_cooper,
        eccentricity_fao56,
        1367,
        "Cooper 1969",
        ("δ = 23.45° sin(360° (284 + n) / 365)", _SIMPLE_E0),
    ),
    "fao56": Method(
        declination_fao56,
        eccentricity_fao56,
        0.0820e6 / 60,
        "Allen et al. 1998",
        ("δ = 0.409 sin(2π n / 365 − 1.39) rad", _SIMPLE_E0),
    ),
    "spencer": Method(
        declination_spencer,
        eccentricity_spencer,
        1367,
        "Spencer 1971",
        (
            "δ = 0.006918 − 0.399912 cos Γ + 0.070257 sin Γ − 0.006758 cos 2Γ + 0.000907 sin 2Γ"
            " − 0.002697 cos 3Γ + 0.00148 sin 3Γ rad",
            "E0 = 1.00011 + 0.034221 cos Γ + 0.00128 sin Γ + 0.000719 cos 2Γ + 0.000077 sin 2Γ",
            "Γ = 2π (n − 1) / 365",
        ),
    ),
}
DEFAULT_METHOD = "cooper"


def declination(day: Values, method: str = DEFAULT_METHOD) -> Values:
    """Solar declination δ [degrees]."""
    return METHODS[method].declination(day) / DEGREE


def eccentricity(day: Values, method: str = DEFAULT_METHOD) -> Values:
    """Eccentricity factor E0 [-]: the square of the mean over the actual distance to the sun."""
    return METHODS[method].eccentricity(day)


def noon_sun(latitude: Values, day: Values) -> Values:
    """The cosine of the zenith angle at noon [-], cos(φ − δ), with Cooper's declination."""
    return np.cos((latitude - declination(day, "cooper")) * DEGREE)


def sunset_radians(phi: Values, delta: Values) -> Values:
    """ωs = acos(−tan φ tan δ) [rad]: 0 in polar night and π in polar day."""
    return np.arccos(np.minimum(np.maximum(-np.tan(phi) * np.tan(delta), -1.0), 1.0))


def sunset_hour_angle(latitude: Values, day: Values, method: str = DEFAULT_METHOD) -> Values:
    """Sunset hour angle ωs [degrees]."""
    return sunset_radians(latitude * DEGREE, METHODS[method].declination(day)) / DEGREE


def daylength(latitude: Values, day: Values, method: str = DEFAULT_METHOD) -> Values:
    """Day length S0 = 2 ωs / 15° [hours], FAO-56 eq. 34."""
    return 2 * sunset_hour_angle(latitude, day, method) / 15


def radiation_on_plane(
    phi: Values, delta: Values, omega: Values, day: Values, method: str
) -> Values:
    """A day's radiation [MJ m⁻²] above the atmosphere, between the hour angles ±ω, on a plane
    parallel to the ground at latitude φ. Angles in radians. Duffie and Beckman eq. 1.10.3."""
    orbit = METHODS[method]
    exposure = np.cos(phi) * np.cos(delta) * np.sin(omega) + omega * np.sin(phi) * np.sin(delta)
    return (
        SECONDS_PER_DAY / np.pi * orbit.solar_constant * 1e-6 * orbit.eccentricity(day) * exposure
    )


def extraterrestrial(latitude: Values, day: Values, method: str = DEFAULT_METHOD) -> Values:
    """Extraterrestrial radiation H0 on a horizontal surface [MJ m⁻² day⁻¹]."""
    phi, delta = latitude * DEGREE, METHODS[method].declination(day)
    # abs turns the −0.0 of a southern polar night into 0.
    return abs(radiation_on_plane(phi, delta, sunset_radians(phi, delta), day, method))


def clear_sky(h0: Values, elevation: Values) -> Values:
    """Radiation under a cloudless sky, in the unit of H0; elevation in metres. FAO-56 eq. 37."""
    return (0.75 + 2e-5 * elevation) * h0


def ratio(part: Values, whole: Values) -> Values:
    """K = H / H0 or s = S / S0 [-]. NaN in polar night, where there is no whole."""
    return part / np.where(whole > 0, whole, np.nan)


def for_period(
    daily: Callable[..., Values], latitude: Values, day: Values, is_month: Values, *more: Values
) -> Values:
    """Evaluate `daily(latitude, day, *more)` for days and for months.

    Where `is_month` holds, `day` is a month's mean day. That day stands for the month, except
    beyond the polar circles, where the result is the mean over all of the month's days.
    """
    if isinstance(latitude, float) and abs(latitude) <= POLAR_LATITUDE:
        return _each_day_once(daily, latitude, day, more)
    polar = is_month & (abs(latitude) > POLAR_LATITUDE)
    if not np.any(polar):
        return daily(latitude, day, *more)
    month = np.minimum(np.searchsorted(MEAN_DAYS, day), 11)
    length = MONTH_LENGTHS[month]
    first = np.cumsum(MONTH_LENGTHS)[month] - length + 1
    total = sum(daily(latitude, first + i, *more) * (i < length) for i in range(31))
    return np.where(polar, total / length, daily(latitude, day, *more))


def _each_day_once(
    daily: Callable[..., Values], latitude: float, day: Values, more: tuple[Values, ...]
) -> Values:
    """A long record repeats the same 366 days, so compute those and look the rest up."""
    repeats = isinstance(day, np.ndarray) and day.size > 366 and day.dtype.kind == "i"
    if repeats and not any(isinstance(argument, np.ndarray) for argument in more):
        return daily(latitude, np.arange(367), *more)[day]
    return daily(latitude, day, *more)
