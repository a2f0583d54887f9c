"""The one function that turns a calibration and a station into estimates."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from solarxl.analysis.calibration import Calibration, Numbers
from solarxl.science.arrays import Floats
from solarxl.science.forms import Model, radiation_from
from solarxl.science.scores import Conventions, Statistics
from solarxl.station import Station

_NO_SCORES = Statistics(0, *[np.nan] * 9)


@dataclass(frozen=True, eq=False)
class Prediction:
    """For each row: K as the equation gives it, and H [MJ m⁻² day⁻¹] with its 90 % interval."""

    clearness: Floats
    estimate: Floats
    lower: Floats
    upper: Floats


def predict(calibration: Calibration, station: Station) -> Prediction:
    """H = K H0, held between 0 and H0. NaN where a row lacks an input, or there is no interval."""
    station = station.using(calibration.method)
    unknown = np.full(len(station), np.nan)
    conditions = dict.fromkeys(calibration.form.needs, unknown) | dict(station.screened)
    k = calibration.clearness(conditions)
    lower = upper = unknown
    if calibration.intervals:
        below, above = np.array(calibration.intervals)[station.months - 1].T
        lower = radiation_from(np.clip(k, 0, 1) + below, station.h0)
        upper = radiation_from(np.clip(k, 0, 1) + above, station.h0)
    return Prediction(k, radiation_from(k, station.h0), lower, upper)


def can_use(station: Station, calibration: Calibration) -> bool:
    return all(name in station.screened for name in calibration.form.needs)


def from_coefficients(
    form: Model, values: Iterable[float], station: Station, name: str | None = None
) -> Calibration:
    """Coefficients that were not fitted here, as a calibration without scores."""
    return Calibration(
        model=name or form.name,
        form=form,
        coefficients=Numbers(zip(form.coefficients, values, strict=True)),
        latitude=station.latitude,
        step=station.step,
        method=station.method,
        calibrated=False,
        radiation_kind=station.radiation_kind,
        statistics=_NO_SCORES,
        conventions=Conventions(),
    )
