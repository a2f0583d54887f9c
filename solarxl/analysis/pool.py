"""What was learnt from the pool of stations. benchmarks/pooled.py rebuilds its file."""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from solarxl.science.pooling import Belief

FILE = Path(__file__).with_name("pool.json")


@dataclass(frozen=True, eq=False)
class Shared:
    """What the stations that have one set of terms share, with those terms centred."""

    belief: Belief  # at sea level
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
    shared: dict[str, Shared]  # by the terms, with spaces between them
    # Half the width of the 90 % interval in K, by published set and by "daily" or "monthly".
    reaches: dict[str, dict[str, float]]
    gains: dict[str, list[Gain]]  # by a recipe's anchor
    credit: str

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> "Pool":
        shared = {}
        for terms, entry in stored["priors"].items():
            # The covariance is stored as its Cholesky factor, so that rounding cannot spoil it.
            factor = np.array(
                [row + [0] * (len(entry["mean"]) - len(row)) for row in entry["root"]]
            )
            belief = Belief(np.array(entry["mean"]), factor @ factor.T)
            shared[terms] = Shared(belief, entry["per_height"], entry["noise"], entry["stations"])
        gains = {name: [Gain(**gain) for gain in rows] for name, rows in stored["gains"].items()}
        return cls(shared, stored["reaches"], gains, stored["credit"])


@cache
def load() -> Pool:
    return Pool.from_dict(json.loads(FILE.read_text(encoding="utf-8")))
