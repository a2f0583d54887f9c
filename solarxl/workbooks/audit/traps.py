"""The ways in which a call gives a plausible but wrong number, and how each is mended."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from solarxl.science.evapotranspiration import wind_to_two_metres
from solarxl.science.tilt import DIFFUSE_MODELS
from solarxl.science.units import Unit
from solarxl.udfs.declaration import FUNCTIONS
from solarxl.workbooks.audit.formulas import Node, parse


@dataclass(frozen=True)
class Trap:
    cause: str
    # Rewrites the call, given the name of the argument at fault. None if no formula can.
    mend: Callable[[Node, str], None] | None = field(default=None, compare=False)
    # The mended formula must test the argument's cells, or it would take a blank for 0.
    needs_guard: bool = False
    # Other traps that the same argument seems to be in, only because it is in this one.
    explains: tuple["Trap", ...] = field(default=(), compare=False)


Caught = tuple[Trap, str]  # with the name of the argument


def _as_factor(node: Node) -> str:
    return f"({node})" if node.kind == "operator" else str(node)


def _rewrite(pattern: str) -> Callable[[Node, str], None]:
    def mend(call: Node, name: str) -> None:
        call.arguments[name].become(pattern.format(_as_factor(call.arguments[name])))

    return mend


def _to_mean_day(call: Node, name: str) -> None:
    call.arguments[name].become(f"MEAN_DAY({call.arguments[name]})")
    names = [argument.name for argument in FUNCTIONS[call.text].arguments]
    if names[-1] == "diffuse_model" and "diffuse_model" not in call.arguments:
        # MEAN_DAY gives a bare number, which does not say that it stands for a month.
        padded = [*call.children, *(Node("omitted") for _ in names)][: len(names) - 1]
        call.children = [*padded, parse(f'"{next(iter(DIFFUSE_MODELS))}"')]


def _to_hours(call: Node, name: str) -> None:
    given = call.arguments
    sky = ", ".join(str(given[key]) for key in ("latitude", "day", "method") if key in given)
    given[name].become(f"{_as_factor(given[name])}*DAYLENGTH({sky})")


def _unwrap(call: Node, name: str) -> None:
    call.arguments[name].become(str(call.arguments[name].children[0]))


def _to_degrees(call: Node, name: str) -> None:
    mend = _unwrap if call.arguments[name].text == "RADIANS" else _rewrite("DEGREES({})")
    mend(call, name)


def _respell_cell(pattern: str) -> Callable[[Node, str], None]:
    """In the pattern, \\1 is the column and \\2 the row."""

    def mend(call: Node, name: str) -> None:
        node = call.arguments[name]
        node.become(re.sub(r"\$?([A-Z]+)\$?(\d+)$", pattern, node.text))

    return mend


MONTH_NUMBERS = Trap("day is a month's number, which is read as a day of January.", _to_mean_day)
MONTHS_AS_DAYS = Trap(
    "Every date is the first or the last of its month, so the rows look like monthly means. "
    "One cell at a time, each is taken for that very day, and not for the middle of its month.",
    _to_mean_day,
)
_NO_MONTH = "day is the day of the month, which is read as a day of January."
DAY_OF_A_DATE = Trap(_NO_MONTH, _unwrap)
MONTH_OF_A_DATE = Trap(
    "day is the number of each date's month, which is read as a day of January.",
    _unwrap,
    explains=(MONTH_NUMBERS,),
)
DAYS_OF_MONTHS = Trap(f"{_NO_MONTH} Give the whole date, as in DATE(year, month, day).")
DAYS_BY_MONTH = Trap(
    "If the rows are days, MEAN_DAY is only close. Give each row's date instead, as in "
    "DATE(year, month, day)."
)
WEEKS = Trap("day is the number of a week or dekad, and is read as a day of the year. Give a date.")
YEARS = Trap("day is a year, which is read as a date in 1905. Give a date or a month.")
RATIOS = Trap(
    "The sunshine never goes beyond about 1, so it looks like the ratio S/S0, and is taken for "
    "hours. (If it is a time that is shown as a number, multiply it by 24 instead.)",
    _to_hours,
    needs_guard=True,
)
CLOCK_TIMES = Trap(
    "The sunshine is a time such as 6:30, which a spreadsheet holds as a fraction of a day.",
    _rewrite("{}*24"),
    needs_guard=True,
)
HOURS_AND_MINUTES = Trap(
    "The sunshine's decimals never pass .59, so 7.45 seems to mean 7 h 45 min.",
    _rewrite("INT({0})+MOD({0}, 1)*100/60"),
    needs_guard=True,
)
KILOWATT_HOURS = Trap(
    "The radiation is too low for MJ/m2. The formula below is for values in kWh/m2.",
    _rewrite('RADIATION_CONVERT({}, "kWh/m2", "MJ/m2")'),
    needs_guard=True,
)
WRONG_HEMISPHERE = Trap(
    "The seasons in the values are those of the other hemisphere. Check the latitude's sign: "
    "south is negative."
)
BLANK = Trap(
    "It refers to a blank cell, which Calc passes as 0, and so does arithmetic in any program.",
    needs_guard=True,
)
SLIDING = Trap(
    "A reference has no $ signs, so that it slid off its cell when the formula was filled.",
    _respell_cell(r"$\1$\2"),
    explains=(BLANK,),
)
FIXED_DAY = Trap("day has a $ sign, so every row gets the first row's.", _respell_cell(r"\1\2"))
IN_RADIANS = Trap("The latitude is in radians, and solarxl takes degrees.", _to_degrees)
_OF_THE_VALUES = (RATIOS, HOURS_AND_MINUTES, KILOWATT_HOURS)
OTHER_VARIABLE = Trap(
    "An argument refers to cells whose heading names another variable. Check the order of the "
    "arguments.",
    explains=_OF_THE_VALUES,
)
OTHER_UNIT = Trap(
    "An argument refers to cells whose heading gives another unit than the function takes.",
    needs_guard=True,
    explains=_OF_THE_VALUES,
)
OTHER_HEIGHT = Trap("The heading says that the wind was not measured at 2 m.", needs_guard=True)
# In the order in which they are mended: a ratio's mend copies the day.
TRAPS = (
    SLIDING, FIXED_DAY, IN_RADIANS, MONTH_NUMBERS, MONTH_OF_A_DATE, MONTHS_AS_DAYS, DAY_OF_A_DATE,
    DAYS_BY_MONTH, DAYS_OF_MONTHS, WEEKS, YEARS, OTHER_VARIABLE, OTHER_UNIT, OTHER_HEIGHT, RATIOS,
    CLOCK_TIMES, HOURS_AND_MINUTES, KILOWATT_HOURS, WRONG_HEMISPHERE, BLANK,
)  # fmt: skip


def in_unit(unit: Unit) -> Trap:
    """OTHER_UNIT, with this one's conversion."""
    shifted = f"({{}}{unit.offset:+g})" if unit.offset else "{}"
    scaled = shifted if unit.factor == 1 else f"{shifted}*{unit.factor:.9g}"
    return replace(OTHER_UNIT, mend=_rewrite(scaled))


def at_height(metres: float) -> Trap:
    """OTHER_HEIGHT, with the factor for an anemometer at this one."""
    return replace(OTHER_HEIGHT, mend=_rewrite(f"{{}}*{wind_to_two_metres(metres):.3f}"))
