"""The tables and figures that compare models, for the results or for the validation."""

from collections.abc import Iterator, Sequence

import numpy as np

from solarxl.analysis.calibration import Calibration
from solarxl.analysis.comparison import Comparison
from solarxl.report.chapter.material import Material
from solarxl.report.chapter.phrases import (
    FOR_MODEL,
    cell,
    column_span,
    introduced,
    largest_error,
    span,
)
from solarxl.report.figures import MonthlyLines, Taylor
from solarxl.report.parts import Part, ResultTable
from solarxl.report.sections.compared_models import FITTED, HELD, leading, statistics_tables
from solarxl.science.published import BIDA_PAIRS
from solarxl.science.variables import value_noun

_MAIN = ("R²", "MBE", "RMSE", "MPE (%)", "t", "NSE", "IA")  # those that are ranked


def errors_of(
    comparison: Comparison, which: str, entries: Sequence[Calibration], kind: str
) -> ResultTable | None:
    return next((t for t in statistics_tables(comparison, which, entries) if t.name == kind), None)


def leading_errors(material: Material, kind: str, opening: str) -> Iterator[Part]:
    study = material.study
    if not (comparison := study.comparison):
        return
    if table := errors_of(comparison, "the leading models", leading(study, comparison), kind):
        text = f"The RMSE {column_span(table, 'RMSE', FOR_MODEL)}."
        if (row := table.bold) is not None:
            text += (
                f" The recommended model, in bold, had an RMSE of {cell(table, row, 'RMSE')}, an "
                f"MPE of {cell(table, row, 'MPE')} and an NSE of {cell(table, row, 'NSE')}."
            )
        yield from introduced(table.only(*_MAIN), opening, text)


def on_the_scored_rows(material: Material, comparison: Comparison) -> Iterator[Part]:
    """These are the validation years if there are any, and otherwise the fitted data."""
    yield from _published(comparison)
    for name, figure in material.figures.items():
        if name.startswith("errors_by_month") and isinstance(figure, MonthlyLines):
            title, errors = next(iter(figure.series.items()))
            yield from introduced(
                figure,
                "shows how the errors change through the year.",
                f"The largest for the {title} model was {largest_error(errors)}.",
            )
    if isinstance(diagram := material.figures.get("taylor"), Taylor):
        yield from taylor(diagram, FOR_MODEL)


def _published(comparison: Comparison) -> Iterator[Part]:
    usual = [e for e in comparison.published if e.model in (*BIDA_PAIRS, "fao56")]
    own = [entry for entry in comparison.published if entry.is_the_users]
    entries = list(dict.fromkeys([*own, *(usual or comparison.published)]))
    kind, best = (HELD if comparison.validation else FITTED), comparison.best
    if table := errors_of(comparison, "published coefficients, uncalibrated,", entries, kind):
        rival = (best.holdout or best.statistics).rmse
        better = sum(rmse < rival for rmse in table.cells("RMSE"))
        yield from introduced(
            table.only(*_MAIN),
            f"tests published coefficients, whose sources are in the appendix. Their RMSE "
            f"{column_span(table, 'RMSE', 'for {}')}.",
            f"The {best.title} model had {rival:.3f}, and {better or 'none'} of the "
            f"{len(table.rows)} did better." * (len(table.rows) > 1),
        )


def taylor(figure: Taylor, place: str) -> Iterator[Part]:
    places = [
        "" if points[1:] else place.format(name)
        for name, points in figure.points.items()
        for _ in points
    ]
    ratios, rs = np.array([(p.ratio, p.r) for each in figure.points.values() for p in each]).T
    yield from introduced(
        figure,
        "is a Taylor diagram (Taylor 2001), in which a better model lies nearer to the point of "
        f"the {value_noun(figure.target.lower())}s. The correlation {span(places, rs, 3)}, and the "
        f"ratio of the standard deviations {span(places, ratios, 2)}.",
    )
