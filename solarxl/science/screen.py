"""The rules that find impossible values, each with a sentence that explains it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from solarxl.science.arrays import Values
from solarxl.science.variables import HIGHEST_ELEVATION, LOWEST_ELEVATION, VARIABLES, label_of

DEAD_SENSOR_CLEARNESS = 0.01
# Refraction makes the real day longer than the geometric one.
SUNSHINE_ALLOWANCE = 0.5  # hours
# Twilight reaches the ground in polar night, when H0 is 0.
TWILIGHT = 0.5  # MJ m⁻² day⁻¹
# No day on record has had this much rain, or air this dry all day.
WETTEST_DAY = 2000  # mm
DRIEST_AIR = 1  # %
# The code of the rules that find a placeholder, which is a gap and not a sign of a wrong unit.
FILLER = "filler_value"
_NOT_MEASURED = "taken to be a code for a missing value"


@dataclass(frozen=True)
class Rule:
    """`fails` takes the columns in `needs`, and `reason` is formatted with them by name."""

    code: str
    rejects: tuple[str, ...]
    needs: tuple[str, ...]
    fails: Callable[..., Values]
    reason: str
    daily_only: bool = False

    def test(self, columns: Mapping[str, Values]) -> Values:
        return self.fails(*(columns[name] for name in self.needs))


def _alone(
    name: str,
    fails: Callable[[Values], Values],
    reason: str,
    code: str = "impossible_value",
    daily_only: bool = False,
) -> Rule:
    """A rule for one variable. `reason` follows the value, so it starts with the unit."""
    sentence = f"The {label_of(name)} of {{{name}:g}} {reason}."
    return Rule(code, (name,), (name,), fails, sentence, daily_only)


def _outside_limits(name: str) -> Rule:
    low, high = VARIABLES[name].lowest, VARIABLES[name].highest
    reason = f"{VARIABLES[name].unit} is outside the possible range of {low:g} to {high:g}"
    return _alone(name, lambda value: (value < low) | (value > high), reason)


# A value that fails several rules is reported under the first.
RULES = (
    Rule(
        "radiation_above_h0",
        ("radiation",),
        ("radiation", "h0"),
        lambda radiation, h0: radiation > h0 + TWILIGHT * (h0 == 0),
        "The radiation of {radiation:g} MJ/m² is more than H0, which is {h0:.2f} MJ/m².",
    ),
    Rule(
        "dead_sensor",
        ("radiation",),
        ("radiation", "h0"),
        lambda radiation, h0: (radiation >= 0) & (radiation < DEAD_SENSOR_CLEARNESS * h0),
        "The radiation of {radiation:g} MJ/m² is too close to zero for a day when the sun rises.",
    ),
    Rule(
        "sunshine_above_daylength",
        ("sunshine",),
        ("sunshine", "daylength"),
        lambda sunshine, daylength: sunshine > daylength + SUNSHINE_ALLOWANCE,
        "The sunshine of {sunshine:g} h is more than the day length of {daylength:.1f} h.",
    ),
    *(_outside_limits(name) for name in VARIABLES),
    _alone(
        "rain",
        lambda rain: rain > WETTEST_DAY,
        "mm is more than has ever been measured in one day",
        daily_only=True,
    ),
    _alone("humidity", lambda humidity: humidity == 0, f"% is {_NOT_MEASURED}", FILLER),
    _alone("humidity", lambda humidity: humidity <= DRIEST_AIR, "% is too low to be real"),
    _alone("trange", lambda trange: trange == 0, f"°C is {_NOT_MEASURED}", FILLER),
    _alone(
        "elevation",
        lambda metres: (metres < LOWEST_ELEVATION) | (metres > HIGHEST_ELEVATION),
        f"m is outside the possible range of {LOWEST_ELEVATION} to {HIGHEST_ELEVATION}",
    ),
    Rule(
        FILLER,
        ("tmean",),
        ("tmean", "tmax", "tmin"),
        lambda tmean, tmax, tmin: (tmean == tmax) & (tmax == tmin),
        "The mean, maximum and minimum temperatures are all {tmean:g} °C, which is "
        f"{_NOT_MEASURED}.",
    ),
    Rule(
        FILLER,
        ("tmax", "tmin"),
        ("tmax", "tmin"),
        lambda tmax, tmin: tmax == tmin,
        f"The maximum and minimum temperatures are both {{tmax:g}} °C, which is {_NOT_MEASURED}.",
    ),
    Rule(
        "tmin_above_tmax",
        ("tmin", "tmax"),
        ("tmin", "tmax"),
        lambda tmin, tmax: tmin > tmax,
        "The minimum temperature of {tmin:g} °C is above the maximum of {tmax:g} °C.",
    ),
)


def rules_for(columns: Mapping[str, Values], daily: bool = False) -> list[Rule]:
    """The rules that these columns can be tested against."""
    rules = [rule for rule in RULES if daily or not rule.daily_only]
    return [rule for rule in rules if all(name in columns for name in rule.needs)]
