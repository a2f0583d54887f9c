"""The audit: each filled formula that has a known mistake, with its correction."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from solarxl.errors import counted, listed
from solarxl.workbooks.audit import detection, traps
from solarxl.workbooks.audit.book import Area, Book, Place, Sheet, address
from solarxl.workbooks.audit.calls import ACROSS, DOWN, Call, calls_in, outline, relative, runs
from solarxl.workbooks.audit.evaluation import Evaluator
from solarxl.workbooks.audit.formulas import Node, UnreadableFormulaError, mentions_solarxl, parse
from solarxl.workbooks.audit.traps import TRAPS, Trap

_LONGEST_GAP = 3  # cells without the formula, within one run
# A trap, the argument that is in it, and the number of its call in the formula.
Problem = tuple[Trap, str, int]


@dataclass(frozen=True)
class Mistake:
    sheet: str
    filled: Area  # the cells that share the formula
    causes: tuple[str, ...]
    formula: str | None  # for the first of those cells; None if no formula can fix it

    @property
    def advice(self) -> str:
        """What to do with `formula`."""
        first = address(self.filled.corner)
        if self.filled.is_one_cell:
            return f"Type this formula in {first}"
        return f"Type this formula in {first}, and copy it to {self.filled}"


@dataclass(frozen=True)
class Audit:
    formulas: int  # that call solarxl
    unchecked: int  # of those, with a day or a measurement that could not be worked out
    mistakes: list[Mistake]

    @property
    def verdict(self) -> str:
        text = f"The workbook has {counted(self.formulas, 'formula')} with solarxl functions."
        if self.formulas and not self.mistakes:
            text += " No problems were found."
        if self.unchecked:
            text += (
                f" In {counted(self.unchecked, 'formula')}, solarxl could not work out an "
                "argument, so it did not check that argument. To have it checked, put the "
                "argument in a cell of its own and save the workbook."
            )
        return text


def audit(book: Book) -> Audit:
    evaluator, count, unchecked = Evaluator(book), 0, 0
    mistakes: list[Mistake] = []
    for sheet in book.sheets:
        calls: dict[Place, list[Call]] = {}
        unread = []
        for place, formula in sorted(sheet.contents.formulas.items()):
            try:
                if mentions_solarxl(formula):
                    calls[place] = calls_in(parse(formula), sheet, place, evaluator)
            except UnreadableFormulaError:
                unread.append(place)
        count += sum(map(bool, calls.values())) + len(unread)
        unchecked += sum(any(map(detection.is_unchecked, own)) for own in calls.values())
        mistakes += _mistakes(sheet, calls)
        cause = "This formula could not be read, so it was not checked."
        mistakes += [Mistake(sheet.name, _area(f), (cause,), None) for f in _fills(sheet, unread)]
    return Audit(count, unchecked, mistakes)


def _problems(sheet: Sheet, calls: Sequence[Call]) -> dict[Place, set[Problem]]:
    problems = defaultdict(set)
    for call in calls:
        for trap, name in detection.in_one_call(call):
            problems[call.place].add((trap, name, call.number))
    alike = [(c.place, (outline(sheet.contents.formulas[c.place]), c.number), c) for c in calls]
    for direction in (DOWN, ACROSS):
        for run in runs(alike, direction, _LONGEST_GAP):
            is_a_run = len(run) > 1 or (direction == DOWN and ":" in str(run[0].node))
            for trap, name in detection.in_a_run(run, direction) if is_a_run else ():
                for call in run:
                    problems[call.place].add((trap, name, call.number))
    return problems


def _fills(sheet: Sheet, places: Sequence[Place]) -> list[list[Place]]:
    """The cells of each formula that was filled down or, failing that, across."""
    keyed = {p: (p, relative(sheet.contents.formulas[p], p), p) for p in places}
    down = list(runs(keyed.values(), DOWN))
    across = runs((keyed[run[0]] for run in down if len(run) == 1), ACROSS)
    return sorted([*(run for run in down if len(run) > 1), *across])


def _area(fill: Sequence[Place]) -> Area:
    return Area(*fill[0], *fill[-1])


def _mistakes(sheet: Sheet, calls: dict[Place, list[Call]]) -> Iterator[Mistake]:
    reached = [c for own in calls.values() for c in own if c.unknown_conditions is not None]
    problems = _problems(sheet, reached)
    for fill in _fills(sheet, list(calls)) if problems else ():
        found = {problem for place in fill for problem in problems.get(place, ())}
        found -= {(other, name, n) for trap, name, n in found for other in trap.explains}
        in_order = sorted(found, key=lambda each: (TRAPS.index(each[0]), each[2], each[1]))
        causes = []
        for trap in dict.fromkeys(trap for trap, *_ in in_order):
            where = [p for p in fill if any(problem[0] == trap for problem in problems.get(p, ()))]
            is_some = trap is traps.BLANK and len(where) < len(fill)
            in_cells = f" This happens in {listed(list(map(address, where)), 5)}." * is_some
            causes.append(trap.cause + in_cells)
        if causes:
            formula = _corrected(calls[fill[0]], in_order)
            yield Mistake(sheet.name, _area(fill), tuple(causes), formula)


def _corrected(calls: Sequence[Call], problems: Sequence[Problem]) -> str | None:
    """One cell's formula, with every problem of its fill fixed."""
    if not any(trap.fix or trap.needs_guard for trap, *_ in problems):
        return None
    first = calls[0]
    tree = parse(first.sheet.contents.formulas[first.place])
    own = calls_in(tree, first.sheet, first.place, first.evaluator)
    guards: dict[Node, list[str]] = defaultdict(list)
    for trap, name, number in problems:
        if trap.needs_guard:
            cells = detection.operands(own[number].node.arguments[name])
            guards[own[number].branch] += map(str, cells)
    # A fix rebuilds an argument from its text, so the calls inside it go first.
    for trap, name, number in sorted(problems, key=lambda problem: problem[2]):
        if trap.fix:
            trap.fix(own[number].node, name)
    for branch in [node for node in tree.walk() if guards.get(node)]:
        tests = [f'{cell}=""' for cell in dict.fromkeys(guards[branch])]
        is_blank = tests[0] if len(tests) == 1 else f"OR({', '.join(tests)})"
        branch.become(f'IF({is_blank}, "", {branch})')
    return f"={tree}"
