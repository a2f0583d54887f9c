"""What may be expected of a table or a series, and how a workbook differs from that.

Captions, headings and labels are known by a few of their words, in which … stands for any others.
An expected cell is a number, NaN or None for a blank, such words, `Printed` numbers, or `ANY`.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from unittest.mock import ANY

import numpy as np
import pandas as pd

from readback.workbook import is_number

# Two ways to the same least squares differ by rounding, times the condition of the design.
RELATIVE, ABSOLUTE = 1e-8, 1e-10
# The Data sheet and the charts hold four decimals.
FOUR_DECIMALS = 0.5e-4 + 1e-8


@dataclass
class Table:
    """`rows` has words of the first column. A column of text is checked only if `columns` has its
    whole heading."""

    caption: str
    rows: Sequence
    columns: dict
    absolute: float | Sequence[float] = ABSOLUTE  # the tolerances, for all or for each row
    relative: float | Sequence[float] = RELATIVE


@dataclass
class Words:
    """A table of any number of rows, with no numbers but those that label them."""

    caption: str
    among_them: Sequence[str] = ()


@dataclass
class Series:
    name: str
    xs: Sequence
    ys: Sequence
    absolute: float | Sequence[float] = FOUR_DECIMALS  # the tolerance of `ys`


@dataclass
class Chart:
    title: str
    series: list[Series]


@dataclass
class Printed:
    """Text that has these numbers in this order. An equation's have four digits or more."""

    numbers: Sequence[float]
    absolute: float = 0
    relative: float = 5e-4

    def is_in(self, text):
        plain = re.sub(r"− ?", "-", re.sub(r"(?<=\d),(?=\d{3})", "", str(text)))
        left = map(float, re.findall(r"-?\d+(?:\.\d+)?", plain))  # each is used up in turn
        return all(
            any(_is_near(found, number, self.absolute, self.relative) for found in left)
            for number in self.numbers
        )


def _is_near(found, expected, absolute, relative):
    return abs(found - expected) <= getattr(found, "rounding", 0) + absolute + relative * abs(
        expected
    )


def says(text, words):
    pattern = ".*".join(re.escape(part.strip()) for part in words.split("…"))
    return text == words or bool(re.search(rf"(?<!\w){pattern}(?!\w)", str(text)))


def _agrees(found, expected, absolute, relative):
    if expected is ANY:
        return True
    if isinstance(expected, Printed):
        return expected.is_in(found)
    if isinstance(expected, str):
        return says(found, expected)
    if pd.isna(expected):
        return found is None
    if isinstance(expected, pd.Timestamp):
        return found == expected
    return is_number(found) and _is_near(found, expected, absolute, relative)


def _cells(where, found, expected, absolute=ABSOLUTE, relative=RELATIVE):
    expected = list(expected)
    if len(found) != len(expected):
        yield f"{where} has {len(found)} values, and {len(expected)} are expected."
        return
    tolerances = (np.broadcast_to(each, len(found)) for each in (absolute, relative))
    cells = enumerate(zip(found, expected, *tolerances, strict=True), 1)
    if wrong := [(place, *cell[:2]) for place, cell in cells if not _agrees(*cell)]:
        place, has, wanted = wrong[0]
        yield f"{where}: {len(wrong)} wrong. Value {place} is {has!r}, and should be {wanted}."


def _in_pairs(where, found, expected, compare):
    """Both are lists of names and things. Each expected one takes the first that has its words."""
    left = list(found)
    for words, wanted in expected:
        place = next((i for i, (name, _) in enumerate(left) if says(name, words)), None)
        if place is None:
            yield f"{where}: '{words}' is expected, and is not there."
        else:
            name, thing = left.pop(place)
            yield from compare(f"{where} > {name}", thing, wanted)
    for name, _ in left:
        yield f"{where}: '{name}' has no expected values."


def _table(where, found, expected):
    (_, labels), *columns = found.columns()
    if isinstance(expected, Words):
        text = " ".join(str(cell) for row in found.rows for cell in row if cell is not None)
        yield from (f"{where} lacks '{w}'." for w in expected.among_them if not says(text, w))
        expected = Table(expected.caption, [ANY] * len(labels), {})

    def must_be_checked(heading, cells):
        return any(map(is_number, cells)) or heading in expected.columns

    def column(where, cells, wanted):
        return _cells(where, cells, wanted, expected.absolute, expected.relative)

    yield from _cells(f"{where} > the first column", labels, expected.rows)
    columns = [each for each in columns if must_be_checked(*each)]
    yield from _in_pairs(where, columns, expected.columns.items(), column)


def _series(where, found, expected):
    yield from _cells(f"{where} > x", found.xs, expected.xs, FOUR_DECIMALS)
    yield from _cells(f"{where} > y", found.ys, expected.ys, expected.absolute)


def _chart(where, found, expected):
    named = [(series.name, series) for series in found]
    return _in_pairs(where, named, [(series.name, series) for series in expected.series], _series)


def differences(workbook, tables, charts):
    """A sentence for each thing that is wrong, new or gone."""
    captioned = [(table.caption, table) for table in workbook.tables]
    return [
        *workbook.faults,
        *_in_pairs("Tables", captioned, [(table.caption, table) for table in tables], _table),
        *_in_pairs("Charts", workbook.charts, [(chart.title, chart) for chart in charts], _chart),
    ]
