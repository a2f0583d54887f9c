"""The calls to solarxl in a workbook, and the runs in which they were filled."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from openpyxl.utils import column_index_from_string

from solarxl.udfs.cells import Cells
from solarxl.workbooks.audit.book import Place, Sheet
from solarxl.workbooks.audit.evaluation import TIMES, Evaluator, Target, UnknownError
from solarxl.workbooks.audit.formulas import Node

DOWN, ACROSS = 0, 1  # the part of a Place that changes along a run
_CELL = re.compile(r'"[^"]*"|(?<![\w.])(\$?)([A-Z]{1,3})(\$?)(\d+)(?![\w(!])')
Item = TypeVar("Item")


@dataclass(frozen=True, eq=False)
class Call:
    """One call to solarxl, in one cell's formula."""

    sheet: Sheet
    place: Place
    number: int  # among the formula's calls to solarxl
    node: Node
    branch: Node  # the innermost branch of an IF that it is in, or else the whole formula
    # The conditions around it that could not be worked out. None if one of them skips the call.
    unknown_conditions: tuple[Node, ...] | None
    evaluator: Evaluator

    def value(self, node: Node | None) -> Cells:
        """The value of a part of the formula, or UnknownError if it cannot be worked out."""
        return self.evaluator.value(node, self.sheet, self.place) if node else UnknownError

    def argument(self, name: str) -> Cells:
        return self.value(self.node.arguments.get(name))

    def target(self, node: Node) -> Target | None:
        return self.evaluator.target(node, self.sheet, self.place)

    def is_a_time(self, name: str) -> bool:
        if (target := self.target(node := self.node.arguments[name])) is None:
            return node.kind == "call" and node.text == "TIME"
        return isinstance(target.sheet.contents.values.get(target.corner), TIMES)


def calls_in(tree: Node, sheet: Sheet, place: Place, evaluator: Evaluator) -> list[Call]:
    calls: list[Call] = []

    def visit(node: Node, branch: Node, unknown_conditions: tuple[Node, ...] | None) -> None:
        if node.kind == "call" and node.text == "IF" and node.children:
            condition, *branches = node.children
            visit(condition, branch, unknown_conditions)
            holds, inside = _truth(evaluator.value(condition, sheet, place)), unknown_conditions
            if holds is None and inside is not None:
                inside = (*inside, condition)
            for child, needs in zip(branches, (True, False), strict=False):
                visit(child, child, inside if holds in (needs, None) else None)
            return
        for child in node.children:
            visit(child, branch, unknown_conditions)
        if node.calls_solarxl:
            call = Call(sheet, place, len(calls), node, branch, unknown_conditions, evaluator)
            calls.append(call)

    visit(tree, tree, ())
    return calls


def _truth(value: Cells) -> bool | None:
    return None if value is UnknownError or isinstance(value, list | str) else bool(value)


def runs(
    items: Iterable[tuple[Place, Hashable, Item]], direction: int, gap: int = 0
) -> Iterator[list[Item]]:
    """Items with the same key that follow one another, skipping up to `gap` cells."""
    lines = defaultdict(list)
    for place, key, item in items:
        lines[place[1 - direction], key].append((place[direction], item))
    for line in lines.values():
        run: list[Item] = []
        last = None
        for position, item in sorted(line, key=lambda entry: entry[0]):
            if last is not None and position - last > gap + 1:
                yield run
                run = []
            run.append(item)
            last = position
        yield run


def _with_cells(formula: str, spell: Callable[[re.Match[str]], str]) -> str:
    return _CELL.sub(lambda match: spell(match) if match[2] else match[0], formula)


def relative(formula: str, place: Place) -> str:
    """Text that is the same in every cell into which the formula was filled."""

    def offsets(cell: re.Match[str]) -> str:
        column, row = column_index_from_string(cell[2]), int(cell[4])
        column, row = column - place[1] * (not cell[1]), row - place[0] * (not cell[3])
        return f"[{cell[3]}{row},{cell[1]}{column}]"

    return _with_cells(formula, offsets)


def outline(formula: str) -> str:
    """Text that is the same in formulas that differ only in their cells and numbers."""
    return re.sub(r"[\d.]+", "#", _with_cells(formula, lambda _: "#"))
