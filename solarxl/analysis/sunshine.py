"""The Warri study's chain: sunshine from the weather, then radiation from that sunshine."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from solarxl.analysis.prediction import from_coefficients, predict
from solarxl.analysis.sample import Sample, require_columns
from solarxl.errors import choose
from solarxl.science.arrays import Floats
from solarxl.science.published import DEFAULTS
from solarxl.science.regression import Regression, regress_subsets
from solarxl.science.variables import VARIABLES
from solarxl.station import Station, require_station
from solarxl.station.checks.plausibility import require_plausible

if TYPE_CHECKING:
    import pandas as pd

PREDICTORS = ("humidity", "trange", "rain", "wind")
_A, _B = DEFAULTS["angstrom"].values


@dataclass(frozen=True, eq=False, repr=False)
class SunshineRegression:
    """Sunshine [h] regressed on every subset of the predictors, all on the same rows."""

    sample: Sample
    fits: tuple[Regression, ...]
    skipped: Mapping[tuple[str, ...], str]

    @property
    def measured(self) -> Floats:
        return self.sample.conditions["sunshine"]

    @property
    def best(self) -> Regression:
        """The equation that best predicts a row left out of it. R always favours the longest."""
        return min(self.fits, key=lambda fit: np.nan_to_num(fit.leave_one_out_rmse, nan=np.inf))

    def radiation(self, a: float = _A, b: float = _B) -> Floats:
        """H = H0 (a + b S/S0) [MJ m⁻² day⁻¹] for each row, with S from the best equation."""
        station = self.sample.station.take(self.sample.rows)
        estimated = replace(
            station, values={"sunshine": self.best.fitted.clip(0, station.daylength)}
        )
        line = from_coefficients(DEFAULTS["angstrom"].model, (a, b), station)
        return predict(line, estimated).estimate

    def to_frame(self) -> "pd.DataFrame":
        """A row for each subset."""
        import pandas as pd

        names = ("r", "r2", "adjusted_r2", "standard_error", "leave_one_out_rmse")
        return pd.DataFrame(
            {"predictors": ", ".join(fit.predictors), "equation": f"S = {fit.equation}"}
            | {name: getattr(fit, name) for name in names}
            for fit in self.fits
        )

    def __repr__(self) -> str:
        marks = {self.best: "   (best in cross-validation)"}
        return "\n".join(f"S = {f.equation}   R {f.r:.4f}{marks.get(f, '')}" for f in self.fits)


def regress_sunshine(
    station: Station, predictors: Sequence[str] | None = None
) -> SunshineRegression:
    """Regress sunshine [h] on every subset of some weather variables, as the Warri study does.

    Parameters
    ----------
    station : a record of sunshine and weather.
    predictors : the variables to use. The default is "humidity", "trange", "rain" and "wind", as
        far as the station has them.

    Returns
    -------
    A result with all the `fits`, the `best` of them, and the `radiation(a, b)` that follows.

    Example
    -------
    >>> solarxl.regress_sunshine(solarxl.example("warri")).best.equation
    '3.436 + 0.3153 ΔT − 0.7493 W'
    """
    require_station(station)
    if predictors is None:
        names = [name for name in PREDICTORS if name in station.screened] or list(PREDICTORS)
    else:
        weather = [name for name in VARIABLES if name != "sunshine"]
        names = [choose(name, weather, "predictor") for name in predictors]
    require_columns(station, ["sunshine", *names], "a regression of sunshine")
    require_plausible(station, ["sunshine", *names])
    sample = Sample(station, station.distinct & station.complete_rows(["sunshine", *names]))
    columns = {VARIABLES[name].symbol: sample.conditions[name] for name in names}
    fits, skipped = regress_subsets(sample.conditions["sunshine"], columns)
    return SunshineRegression(sample, tuple(fits), skipped)
