"""The one screen for impossible values, and the words for each way of failing it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from solarxl.science.arrays import Values
from solarxl.science.variables import VARIABLES

DEAD_SENSOR_CLEARNESS = 0.01
# Refraction makes real days outlast the geometric one.
SUNSHINE_ALLOWANCE = 0.5  # hours
# Twilight reaches the ground in polar night, when H0 is 0.
TWILIGHT = 0.5  # MJ m⁻² day⁻¹


@dataclass(frozen=True)
class Rule:
    """`fails` takes the columns in `needs`, and `reason` is formatted with them by name."""

    code: str
    rejects: tuple[str, ...]
    needs: tuple[str, ...]
    fails: Callable[..., Values]
    reason: str

    def test(self, columns: Mapping[str, Values]) -> Values:
        return self.fails(*(columns[name] for name in self.needs))


def _outside_limits(name: str) -> Rule:
    variable = VARIABLES[name]
    limits = f"outside {variable.lowest:g} to {variable.highest:g} {variable.unit}"
    return Rule(
        "impossible_value",
        (name,),
        (name,),
        lambda value: (value < variable.lowest) | (value > variable.highest),
        f"{name} {{{name}:g}} is {limits}",
    )


# A value that fails several rules is blamed on the first.
RULES = (
    Rule(
        "radiation_above_h0",
        ("radiation",),
        ("radiation", "h0"),
        lambda radiation, h0: radiation > h0 + TWILIGHT * (h0 == 0),
        "radiation {radiation:g} is above the {h0:.2f} at the top of the atmosphere",
    ),
    Rule(
        "dead_sensor",
        ("radiation",),
        ("radiation", "h0"),
        lambda radiation, h0: (radiation >= 0) & (radiation < DEAD_SENSOR_CLEARNESS * h0),
        "radiation {radiation:g} is next to zero with the sun up",
    ),
    Rule(
        "sunshine_above_daylength",
        ("sunshine",),
        ("sunshine", "daylength"),
        lambda sunshine, daylength: sunshine > daylength + SUNSHINE_ALLOWANCE,
        "sunshine {sunshine:g} h outlasts the day of {daylength:.1f} h",
    ),
    *(_outside_limits(name) for name in VARIABLES),
    Rule(
        "tmin_above_tmax",
        ("tmin", "tmax"),
        ("tmin", "tmax"),
        lambda tmin, tmax: tmin > tmax,
        "tmin {tmin:g} is above tmax {tmax:g}",
    ),
)


def rules_for(columns: Mapping[str, Values]) -> list[Rule]:
    """The rules that these columns can be tested against."""
    return [rule for rule in RULES if all(name in columns for name in rule.needs)]
