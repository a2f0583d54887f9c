"""What was learnt from the pool of stations. benchmarks/pooled.py rebuilds its file."""

import json
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from solarxl.analysis.calibration import Calibration
from solarxl.analysis.prediction import from_coefficients
from solarxl.science.bayesian import MultivariateNormal
from solarxl.science.published import Published
from solarxl.station import Station

FILE = Path(__file__).with_name("pool.json")


@dataclass(frozen=True, eq=False)
class PoolPrior:
    """What the stations that have one set of terms share, with those terms centred."""

    distribution: MultivariateNormal  # at sea level
    per_height: float  # the rise in K for each unit of `height_term`
    noise: float
    stations: int


@dataclass(frozen=True)
class Gain:
    """The typical error with so many days of radiation: of a day's value, as a share of the error
    with none, and of the long-term mean, as a share of that mean."""

    days: int
    daily: float
    mean: float


@dataclass(frozen=True, eq=False)
class Pool:
    priors: dict[str, PoolPrior]  # by the terms, with spaces between them
    # Half the width of the 90 % interval in K, by published set and by "daily" or "monthly".
    half_widths: dict[str, dict[str, float]]
    gains: dict[str, list[Gain]]  # by the column that anchors a set of terms
    credit: str

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> "Pool":
        priors = {}
        for terms, entry in stored["priors"].items():
            # The covariance is stored as its Cholesky factor, so that rounding cannot spoil it.
            mean = np.array(entry["mean"])
            factor = np.array([row + [0] * (len(mean) - len(row)) for row in entry["root"]])
            others = entry["per_height"], entry["noise"], entry["stations"]
            priors[terms] = PoolPrior(MultivariateNormal(mean, factor @ factor.T), *others)
        gains = {name: [Gain(**gain) for gain in rows] for name, rows in stored["gains"].items()}
        return cls(priors, stored["half_widths"], gains, stored["credit"])


@cache
def load() -> Pool:
    return Pool.from_dict(json.loads(FILE.read_text(encoding="utf-8")))


def as_published(entry: Published, station: Station) -> Calibration:
    """A published set, with the interval that its errors at the pool's stations give, if any."""
    calibration = from_coefficients(entry.model, entry.values, station, entry.name)
    if half_widths := load().half_widths.get(entry.name):
        half_width = half_widths["daily" if station.step == "daily" else "monthly"]
        return replace(calibration, intervals=((-half_width, half_width),) * 12)
    return calibration
