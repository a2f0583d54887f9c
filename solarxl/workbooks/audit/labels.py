"""Finds mistakes by comparing a call's arguments with the headings of their cells."""

import re
from collections.abc import Iterator, Sequence

from solarxl.reading.parsing.headings import meaning_of, mentioned_in, unit_stated
from solarxl.reading.parsing.vocabulary import TIME_ROLES
from solarxl.science.variables import VARIABLES
from solarxl.workbooks.audit import traps
from solarxl.workbooks.audit.calls import DOWN, Call
from solarxl.workbooks.audit.formulas import Node
from solarxl.workbooks.audit.traps import Caught

_SEARCHED_CELLS = 400  # above a cell, for its heading
_HEIGHT_IN_WORDS = re.compile(r"(\d+(?:\.\d+)?) ?m\b(?! ?[/s])", re.I)  # not 10 m/s, or 10 min
_HEIGHT_IN_SYMBOL = re.compile(r"(?:u|ws)_?(\d+)m?\b", re.I)  # U10 or WS10M


def heading(call: Call, node: Node, way: int, cells: int = _SEARCHED_CELLS) -> str:
    """The nearest text, above the cells that run down or left of those that run across."""
    if (target := call.target(node)) is None:
        return ""
    (row, column), values = target.corner, target.sheet.contents.values
    steps = range(0 if target.is_range else 1, cells + 1)
    before = ((row - step, column) if way == DOWN else (row, column - step) for step in steps)
    place = next((place for place in before if isinstance(values.get(place), str)), None)
    if place is None or (place == target.corner and _is_a_fit(call)):
        return ""  # a fit reads the heading that its range starts with
    text = str(values[place]).strip()
    return text if len(text) > 2 else ""  # h may be hours, or radiation


def role(call: Call, node: Node, way: int, cells: int = _SEARCHED_CELLS) -> str:
    meaning = meaning_of(heading(call, node, way, cells))
    return meaning.role if meaning else ""


def _is_a_fit(call: Call) -> bool:
    given = call.node.arguments.keys()
    return "radiation" in given and not given.isdisjoint(("sunshine", "weather"))


def against_headings(calls: Sequence[Call], way: int) -> Iterator[Caught]:
    first, last = calls[0], calls[-1]
    for name, node in first.node.arguments.items():
        if name in VARIABLES:
            yield from _of_a_variable(first, name, way)
        elif name == "latitude":
            moves = first.target(node) != last.target(last.node.arguments.get(name, node))
            if moves and role(first, node, way) in TIME_ROLES:
                yield traps.OTHER_VARIABLE, name


def _of_a_variable(call: Call, name: str, way: int) -> Iterator[Caught]:
    node = call.node.arguments[name]
    if role(call, node, way) in VARIABLES.keys() - {name}:
        yield traps.OTHER_VARIABLE, name
        return
    text = heading(call, node, way)
    if (unit := unit_stated(text, name)) and unit.needs_converting:
        has_one_factor = not (unit.is_share or unit.over_daylight or unit.period == "month")
        if has_one_factor and not call.is_a_time(name):
            yield traps.in_unit(unit), name
    if name == "wind" and (metres := _height_in(text)) != 2:
        yield traps.at_height(metres), name


def _height_in(text: str) -> float:
    """Of the anemometer, in metres. It is 2 unless the heading says otherwise."""
    in_words = _HEIGHT_IN_WORDS.search(text) if mentioned_in(text) == "wind" else None
    match = in_words or _HEIGHT_IN_SYMBOL.match(text)
    metres = float(match[1]) if match else 2
    return metres if 0.5 <= metres <= 100 else 2
