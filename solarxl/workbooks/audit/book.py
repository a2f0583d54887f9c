"""The cells of a workbook, whichever file or program they came from."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from openpyxl.utils import get_column_letter

Place: TypeAlias = tuple[int, int]  # row and column, from 1


def address(place: Place) -> str:
    return f"{get_column_letter(place[1])}{place[0]}"


def as_time(span: dt.timedelta) -> dt.time | dt.timedelta:
    """A cell such as 6:30, as the reader gets it from a file."""
    span = dt.timedelta(seconds=round(span.total_seconds()))
    return span if span.days else (dt.datetime.min + span).time()


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    @property
    def corner(self) -> Place:
        return self.top, self.left

    @property
    def is_one_cell(self) -> bool:
        return self.corner == (self.bottom, self.right)

    def holds(self, place: Place) -> bool:
        return self.top <= place[0] <= self.bottom and self.left <= place[1] <= self.right

    def __str__(self) -> str:
        first = address(self.corner)
        return first if self.is_one_cell else f"{first}:{address((self.bottom, self.right))}"


@dataclass
class Contents:
    """A blank cell has no value, and an error value is its name. Formulas are as English Excel
    writes them; one that fills an array is in its first cell."""

    values: dict[Place, object] = field(default_factory=dict)
    formulas: dict[Place, str] = field(default_factory=dict)
    arrays: list[Area] = field(default_factory=list)


@dataclass(eq=False)
class Sheet:
    name: str
    load: Callable[[], Contents]  # called only if the sheet is looked at

    @cached_property
    def contents(self) -> Contents:
        return self.load()

    @cached_property
    def used(self) -> Area:
        places = [*self.contents.values, *self.contents.formulas] or [(1, 1)]
        rows, columns = zip(*places, strict=True)
        return Area(1, 1, max(rows), max(columns))

    @cached_property
    def texts(self) -> Mapping[str, list[Place]]:
        """Where each text is, in small letters."""
        places = defaultdict(list)
        for place, value in self.contents.values.items():
            if isinstance(value, str):
                places[value.casefold()].append(place)
        return places

    def formula_of(self, place: Place) -> Place | None:
        """Where the formula is that fills this cell, if one does."""
        for area in self.contents.arrays:
            if area.holds(place):
                return area.corner
        return place if place in self.contents.formulas else None


@dataclass(frozen=True)
class Book:
    sheets: list[Sheet]
    # What each defined name stands for, by its sheet ("" for the whole book) and the name in
    # capitals.
    names: Mapping[tuple[str, str], str]

    def sheet(self, name: str) -> Sheet | None:
        return next((s for s in self.sheets if s.name.casefold() == name.casefold()), None)
