"""The ways in which a call that sees one cell at a time gives a plausible but wrong number."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from solarxl.errors import SolarXLError
from solarxl.reading.parsing.days import Kind, read_days
from solarxl.reading.parsing.headings import meaning_of
from solarxl.reading.parsing.numbers import is_hours_and_minutes
from solarxl.science import calendar
from solarxl.science.tilt import DIFFUSE_MODELS
from solarxl.station.plausibility import RATIO_AT_MOST, wrong_as_a_whole
from solarxl.udfs.by_cell import Cellwise
from solarxl.udfs.cells import OMITTED
from solarxl.udfs.declaration import FUNCTIONS
from solarxl.workbooks.audit.calls import Call
from solarxl.workbooks.audit.evaluation import TIMES, UnknownError, flat
from solarxl.workbooks.audit.formulas import Node, parse

_FEWEST = 3  # different values, before a run is judged
_SEARCHED_CELLS = 400  # above a cell, for its heading


@dataclass(frozen=True)
class Trap:
    cause: str
    # Rewrites the call, given the name of the argument at fault. None if no formula can.
    mend: Callable[[Node, str], None] | None = None
    # The mended formula must test the argument's cells, or it would take a blank for 0.
    needs_guard: bool = False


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


def _to_date(call: Node, name: str) -> None:
    call.arguments[name].become(str(call.arguments[name].children[0]))


MONTH_NUMBERS = Trap("day is a month's number, which is read as a day of January.", _to_mean_day)
MONTHS_AS_DAYS = Trap(
    "Every date is the first or the last of its month, so the rows look like monthly means. "
    "One cell at a time, each is taken for that very day, and not for the middle of its month.",
    _to_mean_day,
)
_NO_MONTH = "day is the day of the month, which is read as a day of January."
DAY_OF_A_DATE = Trap(_NO_MONTH, _to_date)
DAYS_OF_MONTHS = Trap(f"{_NO_MONTH} Give the whole date, as in DATE(year, month, day).")
YEARS = Trap("day is a year, which is read as a date in 1905. Give a date or a month.")
RATIOS = Trap(
    "The sunshine never goes beyond about 1, so it looks like the ratio S/S0, and is taken for "
    "hours.",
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
# In the order in which they are mended: a ratio's mend copies the day.
TRAPS = (
    MONTH_NUMBERS, MONTHS_AS_DAYS, DAY_OF_A_DATE, DAYS_OF_MONTHS, YEARS, RATIOS, CLOCK_TIMES,
    HOURS_AND_MINUTES, KILOWATT_HOURS, WRONG_HEMISPHERE, BLANK,
)  # fmt: skip
Caught = tuple[Trap, str]  # with the name of the argument


def operands(node: Node) -> Iterator[Node]:
    """The references whose blank would reach the function as 0."""
    if node.kind == "reference":
        yield node
    elif node.kind != "call" or node.text in ("DATE", "MONTH", "VALUE", "ABS", "ROUND", "INT"):
        for child in node.children:
            yield from operands(child)


def is_unjudged(call: Call) -> bool:
    given = call.node.arguments.items() if call.doubts is not None else ()
    judged = (node for name, node in given if name in ("day", "sunshine", "radiation"))
    return any(call.value(node) is UnknownError for node in judged)


def in_one_call(call: Call) -> Iterator[Caught]:
    for name, node in call.node.arguments.items():
        if any(_is_an_unguarded_blank(call, operand) for operand in operands(node)):
            yield BLANK, name
    day = call.node.arguments.get("day")
    if day is not None and day.kind == "call" and day.text in ("MONTH", "DAY") and day.children:
        yield MONTH_NUMBERS if day.text == "MONTH" else DAY_OF_A_DATE, "day"
    elif day is not None and call.value(day) in range(1, 13) and _is_headed_month(call, day):
        yield MONTH_NUMBERS, "day"
    if (sunshine := _sunshine_argument(call)) and _is_a_time(call, sunshine):
        yield CLOCK_TIMES, sunshine


def _is_a_time(call: Call, name: str) -> bool:
    target = call.target(call.node.arguments[name])
    return bool(target and isinstance(target.sheet.contents.values.get(target.corner), TIMES))


def _is_an_unguarded_blank(call: Call, operand: Node) -> bool:
    target = call.target(operand)
    if target is None or target.is_range or call.value(operand) is not None:
        return False
    tested = (call.target(node) for condition in call.doubts or () for node in condition.walk())
    is_tested = any(t and t.sheet is target.sheet and t.area.holds(target.corner) for t in tested)
    shows_nothing = bool(call.doubts) and call.sheet.contents.values.get(call.place) == ""
    return not (is_tested or shows_nothing)


def _is_headed_month(call: Call, day: Node) -> bool:
    """By the label to its left, or by the nearest text above it."""
    if (target := call.target(day)) is None:
        return False
    (row, column), values = target.corner, target.sheet.contents.values
    above = (values.get((row - step, column)) for step in range(1, min(row, _SEARCHED_CELLS)))
    labels = values.get((row, column - 1)), next((v for v in above if isinstance(v, str)), None)
    meanings = (meaning_of(label) for label in labels if isinstance(label, str))
    return any(meaning and meaning.role == "month" for meaning in meanings)


def _sunshine_argument(call: Call) -> str | None:
    """Fits are left out, since they judge their own ranges."""
    given = call.node.arguments
    if "radiation" in given or not {"latitude", "day"} <= given.keys():
        return None
    if call.node.text == "MODEL_ESTIMATE" and not isinstance(call.argument("weather"), list):
        return "weather" if "weather" in given else None
    return "sunshine" if "sunshine" in given else None


def in_a_run(calls: Sequence[Call]) -> Iterator[Caught]:
    """What shows only when the cells are taken together."""
    days = [day for call in calls if type(day := call.argument("day")) in (float, str)]
    if trap := _of_days(days):
        is_spelt_out = calls[0].node.arguments["day"].text == "DAY"
        yield DAY_OF_A_DATE if is_spelt_out else trap, "day"
    if name := _sunshine_argument(calls[0]):
        hours = np.array(
            [c for call in calls for c in flat(call.argument(name)) if type(c) is float]
        )
        hours = hours[(hours >= 0) & (hours <= 24)]
        if len(np.unique(hours)) >= _FEWEST and hours.max() <= RATIO_AT_MOST:
            is_clock = any(_is_a_time(call, name) for call in calls)
            yield CLOCK_TIMES if is_clock else RATIOS, name
        elif len(calls) > 1 and is_hours_and_minutes(hours):
            yield HOURS_AND_MINUTES, name
    if trap in (None, MONTHS_AS_DAYS):
        yield from _as_a_record(calls, name or "radiation")


def _of_days(days: list[object]) -> Trap | None:
    numbers = [day for day in days if isinstance(day, float)]
    if len(set(numbers)) >= _FEWEST and len(numbers) == len(days):
        if set(numbers) <= set(range(1, 13)):
            return MONTH_NUMBERS
        starts_again = any(later == 1 and earlier >= 28 for earlier, later in pairwise(numbers))
        if set(numbers) <= set(range(1, 32)) and starts_again:
            return DAYS_OF_MONTHS
        if set(numbers) <= set(range(1900, 2101)):
            return YEARS
    alone = [_alone(day) for day in dict.fromkeys(days)]
    dates = np.array([date for date in alone if date is not None], dtype="M8[D]")
    return MONTHS_AS_DAYS if calendar.stand_for_months(dates) else None


def _alone(day: object) -> np.datetime64 | None:
    """The date that a function sees in this one cell."""
    read = read_days([day])
    return np.datetime64(read.dates[0]) if read.kinds[0] == Kind.DATE else None


def _as_a_record(calls: Sequence[Call], name: str) -> Iterator[Caught]:
    """The checks that the function would have made on the same cells as one range."""
    rows = [[call.argument(key) for key in (name, "latitude", "day")] for call in calls]
    rows = [row for row in rows if all(type(cell) in (float, str) for cell in row)]
    if len(rows) < _FEWEST:
        return
    values, latitudes, days = ([[cell] for cell in column] for column in zip(*rows, strict=True))
    variable = "radiation" if name == "radiation" else "sunshine"
    together = Cellwise()
    try:
        sky = together.sky(latitudes, days, OMITTED)
        station = sky.record(variable, together.numbers(values, variable))
    except SolarXLError:
        return
    for finding in wrong_as_a_whole(station) if station else ():
        if finding.code == "latitude_sign":
            yield WRONG_HEMISPHERE, "latitude"
        elif finding.code == "radiation_too_low":
            yield KILOWATT_HOURS, name
