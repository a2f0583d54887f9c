"""The audit: each filled formula that falls into a trap, with its correction."""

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
Slip = tuple[Trap, str, int]


@dataclass(frozen=True)
class Mistake:
    sheet: str
    filled: Area  # the cells that share the formula
    causes: tuple[str, ...]
    formula: str | None  # for the first of those cells; None if no formula can mend it

    @property
    def advice(self) -> str:
        """What to do with `formula`."""
        first = address((self.filled.top, self.filled.left))
        if self.filled.is_one_cell:
            return f"Type this in {first}"
        return f"Type this in {first}, and fill it over {self.filled}"


@dataclass(frozen=True)
class Audit:
    formulas: int  # that call solarxl
    unjudged: int  # of those, with a day or a measurement that could not be worked out
    mistakes: list[Mistake]

    @property
    def verdict(self) -> str:
        text = f"The workbook has {counted(self.formulas, 'formula')} with solarxl functions."
        if self.formulas and not self.mistakes:
            text += " No faults found."
        if self.unjudged:
            text += (
                f" In {self.unjudged:,}, an argument could not be worked out, and was not checked. "
                "To have it checked, put it in a cell of its own, and save the workbook."
            )
        return text


def audit(book: Book) -> Audit:
    evaluator, count, unjudged = Evaluator(book), 0, 0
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
        unjudged += sum(any(map(detection.is_unjudged, own)) for own in calls.values())
        mistakes += _mistakes(sheet, calls)
        cause = "This formula could not be read, so it was not checked."
        mistakes += [Mistake(sheet.name, _area(f), (cause,), None) for f in _fills(sheet, unread)]
    return Audit(count, unjudged, mistakes)


def _slips(sheet: Sheet, calls: Sequence[Call]) -> dict[Place, set[Slip]]:
    slips = defaultdict(set)
    for call in calls:
        for trap, name in detection.in_one_call(call):
            slips[call.place].add((trap, name, call.number))
    alike = [(c.place, (outline(sheet.contents.formulas[c.place]), c.number), c) for c in calls]
    for direction in (DOWN, ACROSS):
        for run in runs(alike, direction, _LONGEST_GAP):
            is_a_run = len(run) > 1 or (direction == DOWN and ":" in str(run[0].node))
            for trap, name in detection.in_a_run(run, direction) if is_a_run else ():
                for call in run:
                    slips[call.place].add((trap, name, call.number))
    return slips


def _fills(sheet: Sheet, places: Sequence[Place]) -> list[list[Place]]:
    """The cells of each formula that was filled down or, failing that, across."""
    keyed = {p: (p, relative(sheet.contents.formulas[p], p), p) for p in places}
    down = list(runs(keyed.values(), DOWN))
    across = runs((keyed[run[0]] for run in down if len(run) == 1), ACROSS)
    return sorted([*(run for run in down if len(run) > 1), *across])


def _area(fill: Sequence[Place]) -> Area:
    return Area.spanning(fill[0], fill[-1])


def _mistakes(sheet: Sheet, calls: dict[Place, list[Call]]) -> Iterator[Mistake]:
    reached = [call for own in calls.values() for call in own if call.doubts is not None]
    slips = _slips(sheet, reached)
    for fill in _fills(sheet, list(calls)) if slips else ():
        found = {slip for place in fill for slip in slips.get(place, ())}
        found -= {(other, name, n) for trap, name, n in found for other in trap.explains}
        in_order = sorted(found, key=lambda slip: (TRAPS.index(slip[0]), slip[2], slip[1]))
        causes = []
        for trap in dict.fromkeys(trap for trap, *_ in in_order):
            where = [p for p in fill if any(slip[0] == trap for slip in slips.get(p, ()))]
            is_some = trap is traps.BLANK and len(where) < len(fill)
            in_cells = f" That is so in {listed(list(map(address, where)), 5)}." * is_some
            causes.append(trap.cause + in_cells)
        if causes:
            formula = _corrected(calls[fill[0]], in_order)
            yield Mistake(sheet.name, _area(fill), tuple(causes), formula)


def _corrected(calls: Sequence[Call], slips: Sequence[Slip]) -> str | None:
    """One cell's formula, with every slip of its fill mended."""
    if not any(trap.mend or trap.needs_guard for trap, *_ in slips):
        return None
    first = calls[0]
    tree = parse(first.sheet.contents.formulas[first.place])
    own = calls_in(tree, first.sheet, first.place, first.evaluator)
    guards: dict[Node, list[str]] = defaultdict(list)
    for trap, name, number in slips:
        if trap.needs_guard:
            cells = detection.operands(own[number].node.arguments[name])
            guards[own[number].branch] += map(str, cells)
    # A mend rebuilds an argument from its text, so the calls inside it go first.
    for trap, name, number in sorted(slips, key=lambda slip: slip[2]):
        if trap.mend:
            trap.mend(own[number].node, name)
    for branch in [node for node in tree.walk() if guards.get(node)]:
        tests = [f'{cell}=""' for cell in dict.fromkeys(guards[branch])]
        is_blank = tests[0] if len(tests) == 1 else f"OR({', '.join(tests)})"
        branch.become(f'IF({is_blank}, "", {branch})')
    return f"={tree}"
