"""Units, their spellings, and their conversion to each variable's standard unit."""

import html
import math
import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from solarxl.errors import SolarXLError, choose
from solarxl.science.arrays import Values

# MJ m⁻² day⁻¹ for each millilitre of a Gunn-Bellani integrator's distillate, by study.
GUNN_BELLANI_FACTORS = {"Bida": 1.216, "Minna": 1.35}
GUNN_BELLANI_SOURCES = {
    "Bida": "“Relationship between Global Solar Radiation” n.d.",
    "Minna": "Awode et al. 2018",
}


@dataclass(frozen=True)
class Unit:
    """standard value = (value + offset) × factor"""

    name: str
    spelling: str  # a pattern for the text as `_squeeze` leaves it
    factor: float = 1.0
    offset: float = 0.0
    is_share: bool = False  # of the day length or of H0
    period: str | None = None  # "hour", "day" or "month" when the text says which
    over_daylight: bool = False  # a mean of the daylight hours, so `factor` is for each of them
    is_millilitres: bool = False  # of a Gunn-Bellani integrator, whose factor only the user knows

    @property
    def needs_converting(self) -> bool:
        return (self.factor, self.offset) != (1, 0)

    def to_standard(self, value: Values) -> Values:
        return (value + self.offset) * self.factor


_M2 = "(per)?(m2|mm|sqm|msq|squaremet(er|re))"
_CM2 = "(per)?(cm2|sqcm|cmsq)"
_OVER_DAYLIGHT = f"w(atts?)?{_M2}(over|in|of)?(the)?day(light|time)(hours|mean|average)?"
_DEGREES = "(o|0|deg|degrees?|degres?|grados?|graus?)?"
_CELSIUS = f"{_DEGREES}(c|celsius|centigrade)|deg|degrees"
_FAHRENHEIT = f"{_DEGREES}(f|fahrenheit)"
_PERCENT = "%|percents?|pct|porcentaje|pourcent"
_FRACTION = "fraction|ratio"
_SHARES = (Unit("fraction", _FRACTION, is_share=True), Unit("%", _PERCENT, 0.01, is_share=True))

HOURS_AND_MINUTES = Unit(
    "h.mm", "hh?mm|h(ours|rs)?min(ute)?s?"
)  # 7.45 for 7 h 45 min; the reader converts it
DECIMAL_HOURS = Unit("decimal h", "decimal(h|hours?)")  # never taken for those
TIME_OF_DAY = Unit("time of day", "timeofday", 24)  # as a spreadsheet stores 7:45
# A file may state it, but nothing can be converted from it.
MILLILITRES = Unit("ml", "mls?|mill?ilit(re|er|ro)s?|cc|cm3", is_millilitres=True)

# The first unit of each kind is the standard one.
UNITS: dict[str, tuple[Unit, ...]] = {
    "radiation": (
        Unit("MJ/m2", f"(mj|megajoules?)({_M2})?"),
        Unit("kWh/m2", f"kwhr?({_M2})?", 3.6),
        Unit("Wh/m2", f"whr?({_M2})?", 0.0036),
        Unit("W/m2", f"w(atts?)?{_M2}", 0.0864, period="day"),  # a 24-hour mean
        Unit("W/m2 daylight", _OVER_DAYLIGHT, 0.0036, period="day", over_daylight=True),
        Unit("kW/m2", f"kw{_M2}", 86.4, period="day"),
        Unit("J/cm2", f"j(oules?)?{_CM2}", 0.01),
        Unit("kJ/m2", f"kj({_M2})?", 1e-3),
        Unit("J/m2", f"j(oules?)?{_M2}", 1e-6),
        Unit("cal/cm2", f"g?[ck]al{_CM2}|langleys?|ly", 0.041868),
        Unit("kcal/cm2", f"kcal{_CM2}", 41.868),
        Unit("kcal/m2", f"kcal{_M2}", 0.0041868),
        Unit("Btu/ft2", "btu(per)?(ft2|sqft|ftsq)", 0.011356527),
        Unit("mm", "mm", 2.45),  # of water evaporated, FAO-56 eq. 20
    ),
    "duration": (
        Unit("h", "h|hs|hrs?|hours?|heures?|horas?|jam"),
        HOURS_AND_MINUTES,
        DECIMAL_HOURS,
        TIME_OF_DAY,
        Unit("min", "mins?|minutes?|minutos?", 1 / 60),
        Unit("s", "s|secs?|seconds?|secondes?|segundos?", 1 / 3600),
        *_SHARES,
    ),
    "share": _SHARES,
    "temperature": (
        Unit("°C", _CELSIUS),
        Unit("°F", _FAHRENHEIT, 5 / 9, -32),
        Unit("K", f"{_DEGREES}(k|kelvin)", 1, -273.15),
    ),
    "temperature range": (Unit("°C", f"{_CELSIUS}|k|kelvin"), Unit("°F", _FAHRENHEIT, 5 / 9)),
    "humidity": (Unit("%", _PERCENT), Unit("fraction", _FRACTION, 100)),
    "rain": (Unit("mm", "mm|kgm2|lm2"), Unit("cm", "cm", 10), Unit("in", "in|inch(es)?", 25.4)),
    "speed": (
        Unit("m/s", "m(per)?s(ec)?1?|mps"),
        Unit("km/h", "km(per)?hr?1?|kph", 1 / 3.6),
        Unit("km/day", "km", 1 / 86.4),
        Unit("knots", "kts?|kn|knots?|noeuds?|nudos?", 1852 / 3600),
        Unit("mph", "mph", 0.44704),
    ),
    "cloud": (
        Unit("oktas", "o[kc]tas?|octants?|octavos?|eighths?"),
        Unit("tenths", "tenths?|dixiemes?|decimos?", 0.8),
        Unit("%", _PERCENT, 0.08),
        Unit("fraction", _FRACTION, 8),
    ),
}

_SCALE = re.compile(r"\s*(\d+[.,]\d+|1/10+|10+(?=\s*[a-zA-Z])|tenths?(?: of)?(?: an?)? )\s*(.+)")
_PERIODS = "(?P<day>d|day|j|jour|dia)|(?P<month>mo|month|mois|mes)"
_HOUR = "(?P<hour>h|hr|hour)"


def without_markup(text: str) -> str:
    """'m&sup2;', 'm<sup>2</sup>' and 'mÂ²' from a web page become 'm²' or 'm2'."""
    return re.sub("</?su[bp]>|Â(?=[²°])", "", html.unescape(text))


def _squeeze(text: str) -> str:
    """'MJ m⁻² day⁻¹' and 'MJ/m^2/day' become 'mjm2day1' and 'mjm2day'."""
    return re.sub("[^a-z0-9%]", "", unicodedata.normalize("NFKD", without_markup(text)).lower())


@lru_cache(maxsize=4096)
def find_unit(text: str, kind: str) -> Unit | None:
    """The unit of this kind that the text spells, if any. A scale may lead: '0.1 h'."""
    if scaled := _SCALE.fullmatch(text):
        number, rest = scaled.groups()
        if number.startswith("tenth"):
            scale = 0.1
        else:
            scale = 1 / float(number[2:]) if "/" in number else float(number.replace(",", "."))
        unit = find_unit(rest, kind)
        if unit is None or not 1e-9 < scale < 1e9:
            return None
        name = f"{scale:g} {unit.name}"
        return replace(unit, name=name, factor=unit.factor * scale, offset=unit.offset / scale)
    periods = f"{_PERIODS}|{_HOUR}" if kind in ("radiation", "rain") else _PERIODS
    for unit in UNITS[kind] + (MILLILITRES,) * (kind == "radiation"):
        pattern = f"(?:{unit.spelling})(?:(?:per|par|por)?(?:{periods})1?)?"
        if match := re.fullmatch(pattern, _squeeze(text)):
            period = next((name for name, found in match.groupdict().items() if found), None)
            if period == "hour" and unit.period:
                continue  # W/m² h is an amount, not a mean
            return replace(unit, period=unit.period or period)
    return None


def parse_unit(text: object, kind: str) -> Unit:
    """Like `find_unit`, but an unknown unit raises."""
    unit = find_unit(str(text), kind)
    if unit is None:
        names = {unit.name: unit for unit in UNITS[kind]}
        return names[choose(text, names, f"{kind} unit")]
    if unit.is_millilitres:
        raise SolarXLError(
            "Readings in millilitres need the factor of the Gunn-Bellani instrument. Write the "
            "unit as the radiation for 1 ml, for example 1.216 MJ/m2."
        )
    return unit


def radiation_factor(text: object) -> float:
    """MJ m⁻² day⁻¹ in one of the named unit."""
    unit = parse_unit(text, "radiation")
    if unit.period == "month":
        raise SolarXLError(f"'{text}' is a monthly total. First divide by the days in the month.")
    if unit.period == "hour":
        raise SolarXLError(f"'{text}' is for one hour. First add up the values for each day.")
    if unit.over_daylight:
        raise SolarXLError(
            f"'{text}' depends on the day length. First multiply by the day length in hours, "
            "and then use the unit Wh/m2."
        )
    return unit.factor


def says_the_same(stated: Unit, other: Unit) -> bool:
    """Whether `other` agrees with a stated unit. It may add a period that was not stated."""
    meanings = {(u.factor, u.offset, u.is_share, u.over_daylight) for u in (stated, other)}
    is_other_clock = stated.name == HOURS_AND_MINUTES.name != other.name
    is_other_period = stated.period is not None and stated.period != (other.period or "day")
    return len(meanings) == 1 and not is_other_clock and not is_other_period


def is_a_factor(unit: Unit) -> bool:
    """Whether it is a unit such as 1.216 MJ/m2, and not just tenths or hundreds of that."""
    return bool(re.fullmatch(r"[\d.]+ MJ/m2", unit.name) and math.log10(unit.factor) % 1)


def published_use(factor: float) -> str:
    """', as used at Bida (...)', or nothing for a factor that none of the studies gives."""
    sites = (site for site, value in GUNN_BELLANI_FACTORS.items() if abs(value - factor) < 1e-9)
    return "".join(f", as used at {site} ({GUNN_BELLANI_SOURCES[site]})" for site in sites)
