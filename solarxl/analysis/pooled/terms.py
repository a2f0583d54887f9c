"""The terms of the pooled model, with sunshine and without, and how they are centred."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from solarxl.science import sun
from solarxl.science.arrays import Floats
from solarxl.science.terms import Conditions, Term, parse_term

HIGHEST_STATION = 4000  # m; the effect of height is not extrapolated beyond the pool's stations
_NOON_SUN = parse_term("noon_sun")


@dataclass(frozen=True)
class TermSet:
    """The terms for a station that has the `anchor` column.

    The `level` terms carry the climate's level. The `weather` terms, by the column that each needs,
    say only how a day differs from the station's usual day at that level. Dust, smoke and snow have
    their `season`, which differs from place to place; so the pool says nothing of those terms.
    """

    anchor: str
    level: str
    weather: dict[str, str]
    season: str

    def terms(self, columns: Collection[str]) -> list[str]:
        chosen = [text for column, text in self.weather.items() if column in columns]
        return " ".join([self.level, *chosen]).split()

    @property
    def level_size(self) -> int:
        return len(self.level.split())


WITH_SUNSHINE = TermSet(
    "sunshine",
    "1 s sqrt(s) s^2 noon_sun",
    {
        "trange": "sqrt(trange) sqrt(trange)*sqrt(s)",
        "humidity": "humidity humidity*sqrt(s)",
        "rain": "ln1p(rain) ln1p(rain)*sqrt(s) wet",
    },
    "season_cos season_sin s*season_cos s*season_sin",
)
FROM_TEMPERATURE = TermSet(
    "trange",
    "1 sqrt(trange)",
    {"trange": "trange", "humidity": "humidity", "rain": "ln1p(rain) wet", "cloud": "cloud"},
    "season_cos season_sin",
)
TERM_SETS = (WITH_SUNSHINE, FROM_TEMPERATURE)


def height_term(elevation: float) -> float:
    """The square of the height in km: K rises little over the first 1,000 m, and then faster."""
    return (min(max(elevation, 0), HIGHEST_STATION) / 1000) ** 2


def centring(terms: Sequence[Term], level_size: int, record: Conditions) -> Floats:
    """The matrix T for which design @ T has the terms centred on this record.

    A weather term loses its regression on the level terms. Otherwise it would carry one climate's
    level into another. The noon sun loses its mean over the year, which needs no record.
    """
    design = np.array([term.values(record) for term in terms]).T * record["h0"][:, None]
    level, weather = design[:, :level_size], design[:, level_size:]
    matrix = np.eye(len(terms))
    matrix[:level_size, level_size:] = -np.linalg.lstsq(level, weather, rcond=None)[0]
    if _NOON_SUN in terms:
        matrix[0, terms.index(_NOON_SUN)] = -_mean_noon_sun(float(record["latitude"][0]))
    return matrix


def _mean_noon_sun(latitude: float) -> float:
    days = np.arange(1, 366)
    squares = sun.extraterrestrial(latitude, days) ** 2  # as a fit on radiation weighs its rows
    return float(np.average(sun.noon_sun(latitude, days), weights=squares))
