"""The terms that models are built from, such as `s`, `ln(s)` or `sqrt(trange)*sqrt(s)`.

One small grammar declares the built-in models and reads a user's own predictors. From a term's
text follow its values, its printed symbol and its spreadsheet formula. Nothing is evaluated as
code.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from solarxl.errors import SolarXLError
from solarxl.science.arrays import Floats, Ints, Mask
from solarxl.science.sun import DEGREE, noon_sun, ratio
from solarxl.science.variables import VARIABLES

# Columns of equal length: the station's variables and those of `GEOMETRY`.
Conditions: TypeAlias = Mapping[str, Floats]
GEOMETRY = ("latitude", "day", "h0", "daylength")
# The columns that a station derives from tmax and tmin.
FROM_TEMPERATURES = frozenset({"tmean", "trange", "night_range", "month_night_range"})
# The columns that a station derives from its reference series.
REFERENCE, REFERENCE_GAP = "reference_h", "reference_gap"
OF_THE_REFERENCE = frozenset({REFERENCE, REFERENCE_GAP})
WET_DAY = 0.1  # mm


def take(conditions: Conditions, rows: Mask | Ints) -> dict[str, Floats]:
    return {name: column[rows] for name, column in conditions.items()}


def variables_behind(columns: Iterable[str]) -> set[str]:
    names = set(columns)
    return names | {"tmax", "tmin"} if names & FROM_TEMPERATURES else names


def recorded_as(columns: Iterable[str]) -> list[str]:
    """The variables that a user would have to add to get these columns."""
    derived = FROM_TEMPERATURES - {"tmean"}
    variables = (("tmax", "tmin") if name in derived else (name,) for name in columns)
    return list(dict.fromkeys(name for names in variables for name in names))


def annandale_factor(elevation: Floats) -> Floats:
    """How much more radiation thin air lets through; elevation in metres. Annandale (2002)."""
    return 1 + 2.7e-5 * elevation


@dataclass(frozen=True)
class Quantity:
    """`compute` takes the columns that `formula` names in braces, in order of appearance."""

    symbol: str
    meaning: str
    formula: str
    compute: Callable[..., Floats]

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(re.findall(r"\{(\w+)\}", self.formula)))


def _column(name: str, symbol: str, meaning: str) -> Quantity:
    return Quantity(symbol, meaning, f"{{{name}}}", lambda column: column)


QUANTITIES = {
    "s": Quantity("s", "relative sunshine S/S0", "({sunshine}/{daylength})", ratio),
    "s_louche": Quantity(
        "S/Snh",
        "sunshine over Louche's day length, 1/Snh = 0.8706/S0 + 0.0003",
        "({sunshine}*(0.8706/{daylength}+0.0003))",
        lambda sunshine, daylength: 0.8706 * ratio(sunshine, daylength) + 0.0003 * sunshine,
    ),
    "cos_latitude": Quantity(
        "cos φ", "cosine of the latitude", "COS(RADIANS({latitude}))", lambda x: np.cos(x * DEGREE)
    ),
    "season_cos": Quantity(
        "cos θ",
        "season, with θ = 360° n / 365 on day n of the year",
        "COS(2*PI()*{day}/365)",
        lambda day: np.cos(2 * np.pi * day / 365),
    ),
    "season_sin": Quantity(
        "sin θ", "season", "SIN(2*PI()*{day}/365)", lambda day: np.sin(2 * np.pi * day / 365)
    ),
    "noon_sun": Quantity(
        "cos(φ − δ)",
        "height of the noon sun, at latitude φ, with δ = 23.45° sin(360° (284 + n) / 365) on day n",
        "COS(RADIANS({latitude}-23.45*SIN(2*PI()*(284+{day})/365)))",
        noon_sun,
    ),
    "tratio": Quantity(
        "Tmin/Tmax", "temperature ratio, in °C; needs Tmax above 0", "({tmin}/{tmax})", ratio
    ),
    "wet": Quantity(
        "wet",
        f"1 with at least {WET_DAY} mm of rain, else 0",
        f"IF({{rain}}>={WET_DAY},1,0)",
        lambda rain: np.heaviside(rain.round(9) - WET_DAY, 1),  # inches leave 0.1 a hair short
    ),
    "clear": Quantity(
        "(1 − C/8)", "cloudless share of the sky", "(1-{cloud}/8)", lambda cloud: 1 - cloud / 8
    ),
    "thin_air": Quantity(
        "(1 + 2.7e-5 z)",
        "Annandale's correction for the elevation z (m)",
        "(1+0.000027*{elevation})",
        annandale_factor,
    ),
    "h0": _column("h0", "H0", "extraterrestrial radiation (MJ m⁻² day⁻¹)"),
    "daylength": _column("daylength", "S0", "day length (h)"),
    "snh": Quantity(
        "Snh",
        "Louche's day length (h), with 1/Snh = 0.8706/S0 + 0.0003",
        "(1/(0.8706/{daylength}+0.0003))",
        lambda daylength: daylength / (0.8706 + 0.0003 * daylength),
    ),
    "latitude": _column("latitude", "φ", "latitude (°)"),
    "elevation": _column("elevation", "z", "elevation (m)"),
    "day": _column("day", "day", "day of the year"),
    "θ": Quantity("θ", "season, 360° n / 365 on day n", "(360*{day}/365)", lambda n: 360 * n / 365),
    "δ": Quantity(
        "δ",
        "declination, 23.45° sin(360° (284 + n) / 365) on day n",
        "(23.45*SIN(2*PI()*(284+{day})/365))",
        lambda day: 23.45 * np.sin(2 * np.pi * (284 + day) / 365),
    ),
    "night_range": _column(
        "night_range", "D", "Tmax minus the mean of today's and tomorrow's Tmin (°C)"
    ),
    "month_night_range": _column("month_night_range", "Dm", "the month's mean of D (°C)"),
    REFERENCE: _column(REFERENCE, "Href", "the satellite's radiation (MJ m⁻² day⁻¹)"),
    "reference_k": Quantity(
        "Kref", "the satellite's clearness index", f"({{{REFERENCE}}}/{{h0}})", ratio
    ),
    REFERENCE_GAP: _column(
        REFERENCE_GAP, "Dref", "the satellite's K for the month minus the month's mean 0.16 √ΔT"
    ),
    **{
        name: _column(name, variable.symbol, f"{variable.label.lower()} ({variable.unit})")
        for name, variable in VARIABLES.items()
        if name != "radiation"
    },
}


@dataclass(frozen=True)
class _Transform:
    text: str
    symbol: str
    formula: str
    compute: Callable[[Floats], Floats]


_TRANSFORMS = (
    _Transform("{}", "{}", "{}", lambda x: x),
    _Transform("{}^2", "{}²", "{}^2", lambda x: x**2),
    _Transform("{}^3", "{}³", "{}^3", lambda x: x**3),
    _Transform("sqrt({})", "√{}", "SQRT({})", np.sqrt),
    _Transform("ln({})", "ln {}", "LN({})", np.log),
    _Transform("ln1p({})", "ln(1 + {})", "LN(1+{})", np.log1p),
    _Transform("exp({})", "exp({})", "EXP({})", np.exp),
)


@dataclass(frozen=True)
class _Factor:
    name: str
    transform: _Transform
    divides: bool

    @property
    def quantity(self) -> Quantity:
        """A name that is not built in is a column of the user's own."""
        return QUANTITIES.get(self.name) or _column(self.name, self.name, "the file's own column")


@dataclass(frozen=True)
class Term:
    """A product of factors; the constant term has none."""

    text: str
    factors: tuple[_Factor, ...]

    @property
    def quantities(self) -> list[Quantity]:
        return [factor.quantity for factor in self.factors]

    @property
    def symbol(self) -> str:
        shown = (
            "/ " * f.divides + f.transform.symbol.format(f.quantity.symbol) for f in self.factors
        )
        return " ".join(shown)

    def formula(self, cells: Mapping[str, str]) -> str:
        """The term in spreadsheet syntax, given the cell that holds each column."""
        text = "1"
        for factor in self.factors:
            inner = factor.quantity.formula.format_map(cells)
            text += ("/" if factor.divides else "*") + factor.transform.formula.format(inner)
        return text.removeprefix("1*")

    def values(self, conditions: Conditions) -> Floats:
        """NaN where an input is missing or the term is undefined, as ln s is without sun."""
        product = np.ones(len(conditions["h0"]))
        with np.errstate(all="ignore"):
            for factor in self.factors:
                quantity = factor.quantity
                value = quantity.compute(*(conditions[name] for name in quantity.columns))
                value = factor.transform.compute(value)
                product = product / value if factor.divides else product * value
        return np.where(np.isfinite(product), product, np.nan)


def parse_term(text: str) -> Term:
    """Read a term: names, each bare or transformed, joined by * or /."""
    text = "".join(text.lower().split())
    pieces = re.split("([*/])", text)
    parts = zip(pieces[::2], ["*", *pieces[1::2]], strict=True)
    factors = [_parse_factor(piece, sign == "/", text) for piece, sign in parts if piece != "1"]
    return Term(text, tuple(factors))


def _parse_factor(piece: str, divides: bool, term: str) -> _Factor:
    for transform in _TRANSFORMS:
        before, after = map(re.escape, transform.text.split("{}"))
        if match := re.fullmatch(rf"{before}([^\W\d]\w*){after}", piece):
            if match[1] == "radiation":
                raise SolarXLError(
                    "Radiation cannot be a predictor, because the model estimates it."
                )
            return _Factor(match[1], transform, divides)
    forms = ", ".join(transform.text.format("x") for transform in _TRANSFORMS)
    raise SolarXLError(
        f"The predictor '{term}' cannot be read. Write {forms}, or a product such as "
        "s*humidity. Here x is s, a weather variable or the heading of a column."
    )
