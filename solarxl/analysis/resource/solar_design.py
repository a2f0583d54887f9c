"""What twelve monthly means of radiation say about the year, and about a solar collector."""

from dataclasses import dataclass

import numpy as np

from solarxl.science import tilt
from solarxl.science.arrays import Floats, Values
from solarxl.science.calendar import MEAN_DAYS, MONTH_LENGTHS
from solarxl.science.units import radiation_factor

MJ_PER_KWH = radiation_factor("kWh")
TILTS = np.arange(91)


def shares(radiation: Floats) -> Floats:
    """Each month's part of the sum of the twelve means [%], as the Bida study reckons it."""
    return np.asarray(100 * radiation / radiation.sum())


def annual_total(daily_means: Floats) -> Values:
    """The year's total from twelve daily means, in their unit less 'day⁻¹'."""
    return daily_means @ MONTH_LENGTHS


@dataclass(frozen=True, eq=False)
class SolarDesign:
    """Twelve monthly means [MJ m⁻² day⁻¹]. `by_tilt` has a row for each whole degree of tilt."""

    horizontal: Floats
    diffuse: Floats
    by_tilt: Floats
    albedo: float

    @property
    def best_tilt(self) -> int:
        """The fixed tilt [degrees] that collects the most in a year."""
        return int(annual_total(self.by_tilt).argmax())

    @property
    def worst_month_tilt(self) -> int:
        """The tilt that gives the most in the worst month, as an off-grid system needs."""
        return int(self.by_tilt.min(axis=1).argmax())


def solar_design(
    radiation: Floats, latitude: float, method: str, albedo: float = tilt.DEFAULT_ALBEDO
) -> SolarDesign:
    diffuse = tilt.diffuse(radiation, latitude, MEAN_DAYS, True, "erbs_monthly", method)
    by_tilt = tilt.tilted(
        radiation, diffuse, latitude, MEAN_DAYS, True, TILTS[:, None], albedo, method
    )
    return SolarDesign(radiation, diffuse, by_tilt, albedo)
