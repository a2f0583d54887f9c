"""Known mistakes ("traps") that make a formula give a believable but wrong number, with fixes."""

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
    # Rewrites the call, given the name of the wrong argument. None if no formula can.
    fix: Callable[[Node, str], None] | None = field(default=None, compare=False)
    # The fixed formula must test the argument's cells, or it would take a blank for 0.
    needs_guard: bool = False
    # Other traps that the same argument seems to be in, only because it is in this one.
    explains: tuple["Trap", ...] = field(default=(), compare=False)


Caught = tuple[Trap, str]  # with the name of the argument


def _as_factor(node: Node) -> str:
    return f"({node})" if node.kind == "operator" else str(node)


def _rewrite(pattern: str) -> Callable[[Node, str], None]:
    def fix(call: Node, name: str) -> None:
        call.arguments[name].become(pattern.format(_as_factor(call.arguments[name])))

    return fix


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
    fix = _unwrap if call.arguments[name].text == "RADIANS" else _rewrite("DEGREES({})")
    fix(call, name)


def _respell_cell(pattern: str) -> Callable[[Node, str], None]:
    """In the pattern, \\1 is the column and \\2 the row."""

    def fix(call: Node, name: str) -> None:
        node = call.arguments[name]
        node.become(re.sub(r"\$?([A-Z]+)\$?(\d+)$", pattern, node.text))

    return fix


_JANUARY = "solarxl reads it as a day in January."
MONTH_NUMBERS = Trap(f"The day argument is a month number, but {_JANUARY}", _to_mean_day)
MONTHS_AS_DAYS = Trap(
    "Every date is the first or the last day of its month, so the rows look like monthly means. "
    "But each formula sees only one date, so it uses that day instead of the middle of the month.",
    _to_mean_day,
)
_NO_MONTH = f"The day argument is only the day of the month, so {_JANUARY}"
DAY_OF_A_DATE = Trap(_NO_MONTH, _unwrap)
MONTH_OF_A_DATE = Trap(
    f"The day argument is the month number of each date, but {_JANUARY}",
    _unwrap,
    explains=(MONTH_NUMBERS,),
)
DAYS_OF_MONTHS = Trap(f"{_NO_MONTH} Give the whole date, as in DATE(year, month, day).")
DAYS_BY_MONTH = Trap(
    "If each row is one day, MEAN_DAY gives only an approximate result. Give each row's date "
    "instead, as in DATE(year, month, day)."
)
WEEKS = Trap(
    "The day argument is the number of a week or a 10-day period, but solarxl reads it as a day "
    "of the year. Give a date instead."
)
YEARS = Trap(
    "The day argument is a year, but solarxl reads it as a date in 1905. Give a date or a month "
    "instead."
)
RATIOS = Trap(
    "The sunshine is never much above 1, so it looks like the ratio S/S0. The function needs "
    "hours. If the values are times that are shown as numbers, multiply them by 24 instead of "
    "using the corrected formula.",
    _to_hours,
    needs_guard=True,
)
CLOCK_TIMES = Trap(
    "The sunshine is a time such as 6:30, which a spreadsheet stores as a fraction of a day. The "
    "function needs hours.",
    _rewrite("{}*24"),
    needs_guard=True,
)
HOURS_AND_MINUTES = Trap(
    "The decimals of the sunshine are never above .59, so 7.45 seems to mean 7 h 45 min. The "
    "function needs decimal hours.",
    _rewrite("INT({0})+MOD({0}, 1)*100/60"),
    needs_guard=True,
)
KILOWATT_HOURS = Trap(
    "The radiation is too low to be in MJ/m². If it is in kWh/m², use the corrected formula.",
    _rewrite('RADIATION_CONVERT({}, "kWh/m2", "MJ/m2")'),
    needs_guard=True,
)
WRONG_HEMISPHERE = Trap(
    "The seasons in the values match the other hemisphere. Check the sign of the latitude. South "
    "is negative."
)
BLANK = Trap(
    "The formula refers to a blank cell. Calc treats it as 0, and so does any spreadsheet program "
    "when the cell is used in arithmetic.",
    needs_guard=True,
)
SLIDING = Trap(
    "A cell reference has no $ signs, so it moved to other cells when the formula was copied.",
    _respell_cell(r"$\1$\2"),
    explains=(BLANK,),
)
FIXED_DAY = Trap(
    "The day argument has a $ sign, so every row uses the day of the first row.",
    _respell_cell(r"\1\2"),
)
IN_RADIANS = Trap("The latitude is in radians, but solarxl needs degrees.", _to_degrees)
_OF_THE_VALUES = (RATIOS, HOURS_AND_MINUTES, KILOWATT_HOURS)
OTHER_VARIABLE = Trap(
    "An argument refers to cells whose heading names a different variable. Check the order of the "
    "arguments.",
    explains=_OF_THE_VALUES,
)
OTHER_UNIT = Trap(
    "An argument refers to cells whose heading has a different unit from the one that the "
    "function needs.",
    needs_guard=True,
    explains=_OF_THE_VALUES,
)
OTHER_HEIGHT = Trap(
    "The function needs the wind speed at 2 m, but the heading gives a different height.",
    needs_guard=True,
)
# In the order in which they are fixed: a ratio's fix copies the day.
TRAPS = (
    SLIDING, FIXED_DAY, IN_RADIANS, MONTH_NUMBERS, MONTH_OF_A_DATE, MONTHS_AS_DAYS, DAY_OF_A_DATE,
    DAYS_BY_MONTH, DAYS_OF_MONTHS, WEEKS, YEARS, OTHER_VARIABLE, OTHER_UNIT, OTHER_HEIGHT, RATIOS,
    CLOCK_TIMES, HOURS_AND_MINUTES, KILOWATT_HOURS, WRONG_HEMISPHERE, BLANK,
)  # fmt: skip


def in_unit(unit: Unit) -> Trap:
    """OTHER_UNIT, with this one's conversion."""
    shifted = f"({{}}{unit.offset:+g})" if unit.offset else "{}"
    scaled = shifted if unit.factor == 1 else f"{shifted}*{unit.factor:.9g}"
    return replace(OTHER_UNIT, fix=_rewrite(scaled))


def at_height(metres: float) -> Trap:
    """OTHER_HEIGHT, with the factor for an anemometer at this one."""
    return replace(OTHER_HEIGHT, fix=_rewrite(f"{{}}*{wind_to_two_metres(metres):.3f}"))
