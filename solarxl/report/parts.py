"""The parts that a report is made of, as plain data. Figures are in `figures.py`."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

from solarxl.analysis.study import Missing
from solarxl.report.figures import Figure

# How a column is shown: with so many decimals, as p-values, or as text (None).
Digits: TypeAlias = int | Literal["p"] | None


def with_unit_below(heading: str) -> str:
    """Give the unit its own line, rather than let it break in the middle."""
    return re.sub(r" (?=\([^()]+\)$)", "\n", heading) if len(heading) > 10 else heading


@dataclass(frozen=True)
class Subheading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    role: Literal["text", "note", "warning"] = "text"
    # Another section's name, and what that gives. Each file format words the reference itself.
    see: tuple[str, str] | None = None


@dataclass(frozen=True)
class Equation:
    text: str


@dataclass(frozen=True)
class Definitions:
    """Labels, each with a few sentences beside it."""

    entries: Mapping[str, str]


@dataclass(frozen=True)
class ResultTable:
    name: str  # says what kind of table it is, whatever the station
    caption: str
    columns: Mapping[str, Digits]  # by heading
    rows: Sequence[Sequence[object]]
    bold: int | None = None  # the row that stands out
    note: str = ""

    def place_of(self, start: str) -> int:
        """The column with this heading, or else the first whose heading starts so."""
        headings = list(self.columns)
        starting = (i for i, heading in enumerate(headings) if heading.startswith(start))
        return headings.index(start) if start in headings else next(starting)

    def cells(self, start: str) -> list[Any]:
        place = self.place_of(start)
        return [row[place] for row in self.rows]

    def only(self, *starts: str) -> "ResultTable":
        """Its first column, and those of these headings."""
        places, columns = [0, *map(self.place_of, starts)], list(self.columns.items())
        rows = [[row[place] for place in places] for row in self.rows]
        return replace(self, columns=dict(columns[place] for place in places), rows=rows)


@dataclass(frozen=True)
class KeyFigure:
    label: str
    value: float | str
    remark: str
    decimals: int = 0


@dataclass(frozen=True)
class KeyFigures:
    items: Sequence[KeyFigure]


@dataclass(frozen=True)
class Warnings:
    """The most serious first. Where there is no room for all, keep those first in `priority`."""

    texts: Sequence[str]
    priority: Sequence[int]


@dataclass(frozen=True)
class References:
    entries: Sequence[str]


@dataclass(frozen=True)
class Supplement:
    """Tables that are too long to print. `about` names them, for use in a sentence."""

    about: str
    tables: Sequence[ResultTable]


@dataclass(frozen=True)
class Mention:
    """A paragraph that starts with the number of a table or a figure: 'Table 3' and then `text`."""

    item: ResultTable | Figure
    text: str


Text: TypeAlias = Subheading | Paragraph | Equation | Definitions | Warnings | References | Missing
Part: TypeAlias = Text | ResultTable | Supplement | Figure | KeyFigures | Mention


@dataclass(frozen=True)
class Section:
    name: str
    title: str
    parts: list[Part]

    @property
    def missing(self) -> str:
        """Why the data do not allow this section; empty if they do."""
        return next((part.reason for part in self.parts if isinstance(part, Missing)), "")
