"""Split lines whose columns have a fixed width, even where two values have no space between."""

import re
from collections import Counter
from collections.abc import Sequence

# -3.4-11.6 and 12-99, but not 2020-01-31 or 2013-001.
_TOUCHING = re.compile(r"(?=.*(\.|-99+$))-?\d*\.?\d+\.?[A-Za-z]?(-\d*\.?\d+\.?[A-Za-z]?)+")
_EXPONENT_OR_DATE = re.compile(r"-?[\d.]+[eE]-\d+|\d\d?-\d\d?-99")

Span = tuple[int, int]


def spans(line: str) -> list[Span]:
    """Where the values are. A minus sign after a number starts another."""
    found = []
    for word in re.finditer(r"\S+", line):
        may_touch = "-" in word[0] and _TOUCHING.fullmatch(word[0])
        if may_touch and not _EXPONENT_OR_DATE.fullmatch(word[0]):
            found += [part.span() for part in re.compile("-?[^-]+").finditer(line, *word.span())]
        else:
            found.append(word.span())
    return found


def column_ends(lines: Sequence[str]) -> list[int]:
    """Where each column ends, if some values of these lines touch; and otherwise nothing."""
    layouts = Counter(tuple(end for _, end in spans(line)) for line in lines)
    common = [list(ends) for ends, count in layouts.items() if count >= 0.1 * len(lines)]
    ends = max(common, key=len, default=[])
    touch = (len(_cut(line, ends)) == len(ends) > len(line.split()) for line in lines)
    return ends if any(touch) else []


def _cut(line: str, ends: Sequence[int]) -> list[Span]:
    """In a line that is short of values, cut any that run through the end of a column."""
    found = spans(line)
    if len(found) >= len(ends):
        return found
    pieces: list[Span] = []
    for start, stop in found:
        inner = [end for end in ends if start < end < stop - 1] if stop in ends else []
        pieces += zip([start, *inner], [*inner, stop], strict=True)
    return pieces


def cells_at(line: str, ends: Sequence[int]) -> list[str]:
    """The line's cells. If it lacks some, each goes to the column that ends nearest to it."""
    found = _cut(line, ends)
    if len(found) >= len(ends):
        return [line[start:stop] for start, stop in found]
    row = [""] * len(ends)
    for start, stop in found:
        column = min(range(len(ends)), key=lambda index: abs(ends[index] - stop))
        row[column] = f"{row[column]} {line[start:stop]}".lstrip()
    return row
