"""A calibration that is used on another record than the one it was fitted on."""

import math
from collections.abc import Iterator

import numpy as np

from solarxl.analysis.calibration import Calibration, climate_of
from solarxl.analysis.pooled.prior import elevation_of
from solarxl.analysis.prediction import can_use
from solarxl.analysis.sample import missing_column
from solarxl.errors import SolarXLError
from solarxl.science.calendar import STEPS
from solarxl.science.variables import VARIABLES
from solarxl.station import Finding, Station

# Further apart than this, in degrees of latitude, a station is no neighbour.
_NEIGHBOUR = 3
_SAME_PLACE = 0.05  # degrees
_SAME_HEIGHT = 700  # m
# The most by which one station's long-term mean moves [°C, %], and what one month adds by chance.
_USUAL_CHANGE = {"trange": (1.25, 1.5), "humidity": (9, 10)}
# Where the latitude shows that it is another station, less difference will do as evidence.
_AT_ANOTHER_PLACE = 0.4
_OTHER_CLIMATE = "calibrated in another climate"


def _is_moved(calibration: Calibration, station: Station) -> bool:
    return abs(calibration.latitude - station.latitude) > _SAME_PLACE


def is_from_elsewhere(calibration: Calibration, station: Station) -> bool:
    return _is_moved(calibration, station) or other_station(calibration, station) is not None


def other_station(calibration: Calibration, station: Station) -> Finding | None:
    """Without sunshine, a model takes the level of radiation from the weather. That holds only in
    its own climate: by the sea, a clear day has the temperature range of a dull one inland."""
    if "sunshine" in calibration.form.needs or calibration.is_published:
        return None
    advice = "Calibrate at this station, or estimate without the calibration."
    if calibration.climate is None:
        if not _is_moved(calibration, station):
            return None
        message = (
            "The calibration was made at another station, and does not use sunshine. An earlier "
            "version of solarxl saved it, so the two stations' climates cannot be compared. If "
            f"they differ, the errors are much larger than the intervals show. {advice}"
        )
        return Finding("other_station", message, flag="calibrated at another station")
    for name, here in climate_of(station, calibration.form.needs).items():
        there = np.array(calibration.climate.get(name, np.full(12, np.nan)))
        if not (shared := ~np.isnan(there + here)).any():
            continue
        months = len(np.unique(station.month_starts[~np.isnan(station.screened[name])]))
        lasting, by_chance = _USUAL_CHANGE[name]
        lasting *= _AT_ANOTHER_PLACE if _is_moved(calibration, station) else 1
        own, theirs = float(np.mean(np.array(here)[shared])), float(there[shared].mean())
        if abs(own - theirs) > lasting + by_chance / math.sqrt(min(months, shared.sum())):
            variable = VARIABLES[name]
            message = (
                f"The calibration was made in another climate. The {variable.label.lower()} is "
                f"{own:.1f} {variable.unit} here, and was {theirs:.1f} {variable.unit} there. "
                "Because the model does not use sunshine, its estimates can then be wrong by a "
                f"third or more, so they have no interval. {advice}"
            )
            return Finding("other_station", message, flag=_OTHER_CLIMATE)
    return None


def earlier_doubts(calibration: Calibration) -> Iterator[Finding]:
    """What put the calibration's own record in doubt puts all of its estimates in doubt."""
    for doubt in calibration.warnings:
        if doubt.flag and doubt.severity != "note" and doubt.code != "unlike_the_pool":
            message = f"The data behind this calibration had a warning: {doubt.flag}."
            yield Finding(
                doubt.code, message, short=message, flag=f"in the calibration, {doubt.flag}"
            )


def transfer_warnings(station: Station, calibration: Calibration) -> Iterator[Finding]:
    """Refuse or doubt a calibration that was made for other data."""
    absent = [name for name in calibration.form.needs if name not in station.screened]
    if absent and not any(can_use(station, c) and c.form.needs for c in calibration.fallbacks):
        raise missing_column(station, absent, f"the {calibration.title} model")
    if calibration.is_published:
        return
    if calibration.step != station.step:
        mismatch = (
            f"The calibration was made on {STEPS[calibration.step]}, but these data are "
            f"{STEPS[station.step]}"
        )
        if calibration.model != "angstrom":
            advice = f"Make the calibration again, with the step '{station.step}'."
            if list(STEPS).index(calibration.step) > list(STEPS).index(station.step):
                advice = f"Use the step '{calibration.step}' for these data."
            raise SolarXLError(f"{mismatch}. {advice}", needs="step")
        yield Finding("other_step", f"{mismatch}. So the estimates have no intervals.")
    if abs(calibration.latitude - station.latitude) > _NEIGHBOUR:
        apart = (
            f"made at latitude {calibration.latitude:g}, and this station is at "
            f"{station.latitude:g}"
        )
        if calibration.form.is_seasonal and calibration.latitude * station.latitude < 0:
            raise SolarXLError(
                f"The calibration was {apart}, where the seasons are reversed. Check the sign of "
                "the latitude, or calibrate a model that has no term for the season."
            )
        message = f"The calibration was {apart}. The errors may be larger than its intervals show."
        yield Finding("far_from_calibration", message, flag="calibrated far from here")
    elif _is_moved(calibration, station) and "sunshine" not in calibration.form.needs:
        message = (
            "The calibration was made at another station, and does not use sunshine. Even in a "
            "similar climate, its estimates are often 10 % too high or too low, and its intervals "
            "do not allow for that."
        )
        if other_station(calibration, station) is None:
            yield Finding("far_from_calibration", message)
    there, here = calibration.pooling and calibration.pooling.elevation, elevation_of(station)
    if calibration.pooling and here is not None and abs(here - (there or 0)) > _SAME_HEIGHT:
        made = "a lowland site" if there is None else f"{there:,.0f} m"
        message = (
            f"The calibration was made for {made}, but this station is at {here:,.0f} m. Estimate "
            "without the calibration, or calibrate at this station."
        )
        yield Finding("far_from_calibration", message, flag="calibrated far from here")
