"""Each statistic as a table of models by stations."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from solarxl.analysis.calibration import Calibration, symbols
from solarxl.analysis.several.comparison import StationComparison
from solarxl.analysis.several.result import StationResult
from solarxl.report.parts import Digits, Paragraph, Part, ResultTable, Supplement
from solarxl.report.references import credit
from solarxl.report.sections.compared_models import DECIMALS
from solarxl.science.scores import Statistics, heading_of
from solarxl.science.variables import MJ

MOST_ACROSS = 10  # stations, as columns on a printed page
BY_STATION = "tables with a column for each station"

Value = Callable[[Calibration], float | None]
Column = tuple[str, int, Value]  # with its heading and its decimals
_UNSEEN: Column = (
    f"Cross-validated RMSE ({MJ})",
    3,
    lambda entry: entry.cross_validation.rmse if entry.cross_validation else None,
)
_RANKS: list[Column] = [
    ("Rank sum", 0, lambda entry: entry.rank_sum),
    ("Global performance indicator", 3, lambda entry: entry.gpi),
]


def calibration(several: StationComparison) -> Iterator[Part]:
    stations = [result.name for result in several.compared]
    scores = [*_scores(lambda entry: entry.statistics), _UNSEEN]
    unvalidated = [result.name for result in several.compared if not result.later]
    yield from _section(several, stations, "calibration", scores)
    yield from _with_ranks(several, unvalidated, "calibration")


def validation(several: StationComparison) -> Iterator[Part]:
    stations = [result.name for result in several.compared if result.later]
    yield from _section(several, stations, "validation", _scores(lambda entry: entry.holdout))
    yield from _with_ranks(several, stations, "validation")


def _scores(of: Callable[[Calibration], Statistics | None]) -> list[Column]:
    def value(name: str, entry: Calibration) -> float | None:
        return scores[name] if (scores := of(entry)) else None

    return [(heading_of(name), digits, partial(value, name)) for name, digits in DECIMALS.items()]


def _with_ranks(several: StationComparison, stations: Sequence[str], years: str) -> Iterator[Part]:
    tables = [_table(several, stations, years, *each) for each in _RANKS] if stations else []
    yield from [Supplement(BY_STATION, tables)] if len(stations) > MOST_ACROSS else tables


def _section(
    several: StationComparison,
    stations: Sequence[str],
    years: str,
    scores: Sequence[Column],
) -> Iterator[Part]:
    if not stations:
        return
    conventions = several.compared[0].best.conventions
    yield Paragraph(
        "R² is for the clearness index K, and the other statistics are for the radiation H. MPE is "
        f"{conventions.mpe_in_words(several.radiation_kind)}. A blank cell is a model that could "
        "not be used at that station. Each station's own report defines the statistics.",
        "note",
    )
    tables = [_table(several, stations, years, *each) for each in scores]
    if len(stations) <= MOST_ACROSS:
        yield from tables
        return
    yield _medians(tables, [label for label, *_ in scores], len(stations), years)
    yield Supplement(BY_STATION, tables)


def _table(
    several: StationComparison,
    stations: Sequence[str],
    years: str,
    label: str,
    digits: int,
    value: Value,
) -> ResultTable:
    rows = [
        [title, *(value(entries[name]) if name in entries else None for name in stations)]
        for title, entries in several.by_model.items()
    ]
    shown = [row for row in rows if any(cell is not None for cell in row[1:])]
    caption = f"{label} of each model at each station, in the {years} years"
    return ResultTable("models_by_stations", caption, across("Model", stations, digits), shown)


def at_one_station(result: StationResult) -> Iterator[ResultTable]:
    """The same numbers with a column for each statistic, for each of its periods."""
    periods = {"calibration": [*_scores(lambda entry: entry.statistics), _UNSEEN]}
    periods |= {"validation": _scores(lambda entry: entry.holdout)} if result.later else {}
    periods["validation" if result.later else "calibration"] += _RANKS
    for years, scores in periods.items():
        columns = {"Model": None, **{heading: digits for heading, digits, _ in scores}}
        rows = [[e.title, *(value(e) for *_, value in scores)] for e in result.models]
        caption = f"Errors of the models at {result.name}, in the {years} years"
        yield ResultTable(
            "station_errors", caption, columns, rows, result.models.index(result.best)
        )


def forms(several: StationComparison) -> ResultTable:
    """Where a model's terms differ between the stations, its longest form is given."""
    entries = [
        max(each.values(), key=lambda e: len(e.values)) for each in several.by_model.values()
    ]
    rows = [
        [e.title, e.form.equation() if e.calibrated else e.equation, credit(e.source)]
        for e in entries
    ]
    columns = dict.fromkeys(["Model", "Equation", "Source"])
    return ResultTable(
        "forms", "The models and their sources", columns, rows, note=f"{symbols(entries)}."
    )


def across(first: str, stations: Sequence[str], digits: int) -> dict[str, Digits]:
    """The columns of a table with a column for each station, even one that is named `first`."""
    return {first + " " * (first in stations): None, **dict.fromkeys(stations, digits)}


def _medians(
    tables: Sequence[ResultTable], labels: Sequence[str], count: int, years: str
) -> ResultTable:
    def median(cells: Sequence[object]) -> float:
        known = [cell for cell in cells if isinstance(cell, float) and cell == cell]
        return float(np.median(known)) if known else np.nan

    by_title = [{row[0]: median(row[1:]) for row in table.rows} for table in tables]
    rows = [[title, *(medians.get(title) for medians in by_title)] for title in by_title[0]]
    digits = ([*table.columns.values()][1] for table in tables)
    columns = {"Model": None, **dict(zip(labels, digits, strict=True))}
    caption = f"The median of each statistic over {count} stations, in the {years} years"
    return ResultTable("medians", caption, columns, rows)
