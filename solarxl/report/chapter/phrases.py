"""Words for the result in a table or a figure. Their numbers are read from that table or figure."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from numbers import Real
from typing import Any

import numpy as np

from solarxl.report.figures import Figure, MonthlyLines, Scatter
from solarxl.report.parts import Digits, Mention, Part, ResultTable
from solarxl.science.arrays import Floats
from solarxl.science.calendar import MONTH_LABELS, MONTH_NAMES
from solarxl.science.variables import MJ, value_noun

IN_MONTHS = [f"in {name}" for name in MONTH_NAMES]
FOR_MODEL, AT_STATION = "for the {} model", "at {}"
_MONTHS = dict(zip(MONTH_LABELS, MONTH_NAMES, strict=True))


def is_blank(value: object) -> bool:
    return value is None or value == "" or value != value


def shown(value: Any, digits: Digits) -> str:
    """A table's cell as it is printed."""
    if is_blank(value):
        return ""
    if digits is None or not isinstance(value, Real):
        return str(value)
    if digits == "p":
        return "<0.0001" if value < 0.0001 else f"{value:.4f}"
    if digits > 4 and value:  # coefficients come in every size
        digits += 3 * (abs(float(value)) < 0.0001) - 3 * (abs(float(value)) >= 100)
    return "∞" if math.isinf(value) else f"{float(value):z,.{digits}f}".replace("-", "−")


def introduced(item: ResultTable | Figure, *sentences: str) -> Iterator[Part]:
    """The first sentence goes on from 'Table 1' or 'Figure 1'."""
    yield Mention(item, " ".join(filter(None, sentences)))
    yield item


def unit_of(heading: str) -> str:
    """With a space before it; empty if the heading has none."""
    found = re.search(r"\(([^()–]+)\)$", heading)
    return f" {found[1]}" if found else ""


def span(places: Iterable[str], values: Iterable[Any], digits: Digits, unit: str = "") -> str:
    """Such as 'ranged from 3.5 h in August to 8.1 h in November'."""
    known = [(x, place) for place, x in zip(places, values, strict=True) if not is_blank(x)]
    if not known:
        return "could not be found"
    (low, first), (high, last) = (edge(known, key=lambda pair: pair[0]) for edge in (min, max))
    if shown(low, digits) == shown(high, digits):
        return f"was {shown(low, digits)}{unit} {'in every case' if known[1:] else first}"
    again = unit * (len(unit) < 4)
    ends = f"{shown(low, digits)}{unit} {first}", f"{shown(high, digits)}{again} {last}"
    return "ranged from " + " to ".join(end.strip() for end in ends)


def column_span(table: ResultTable, start: str, place: str = "in {}", skip: int = 0) -> str:
    """The `span` of a column. `place` has braces for a row's label."""
    heading, digits = list(table.columns.items())[table.place_of(start)]
    labels = (row[0] for row in table.rows[skip:])
    places = [place.format(_MONTHS.get(str(x), x) if place == "in {}" else x) for x in labels]
    return span(places, table.cells(start)[skip:], digits, unit_of(heading))


def cell(table: ResultTable, row: int, start: str) -> str:
    """A value with its unit."""
    heading, digits = list(table.columns.items())[table.place_of(start)]
    return shown(table.cells(start)[row], digits) + unit_of(heading)


def line_span(figure: MonthlyLines, name: str, digits: int = 2) -> str:
    return span(IN_MONTHS, figure.series[name], digits, unit_of(figure.y.title))


def largest_error(errors: Floats, unit: str = f" {MJ}") -> str:
    """Of twelve months: 'an underestimate of 1.20 h in May'."""
    month = int(np.nanargmax(np.abs(errors)))
    kind = "an overestimate" if errors[month] > 0 else "an underestimate"
    return f"{kind} of {abs(errors[month]):.2f}{unit} {IN_MONTHS[month]}"


def measured_and_estimated(figure: MonthlyLines, what: str) -> Iterator[Part]:
    series, unit = figure.series, unit_of(figure.y.title)
    errors = series["Estimated"] - next(iter(series.values()))
    if not np.isnan(errors).all():
        largest = f"The largest monthly error was {largest_error(errors, unit)}."
        yield from introduced(figure, f"compares {what}.", largest)


def agreement(figure: Scatter, what: str, kind: str) -> Iterator[Part]:
    scores = f"{', '.join(figure.scores[:-1])} and {figure.scores[-1]} {MJ}"
    yield from introduced(figure, f"sets {what} against the {value_noun(kind)}s, with {scores}.")


def filled(table: ResultTable) -> ResultTable:
    """Without its empty columns."""
    headings: Sequence[str] = list(table.columns)[1:]
    return table.only(*(h for h in headings if not all(map(is_blank, table.cells(h)))))
