"""Figures that compare models. Their estimates would overlap, so their errors are drawn."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from solarxl.analysis.agreement import featured, monthly_errors, spread
from solarxl.analysis.calibration import Calibration
from solarxl.analysis.comparison import Comparison
from solarxl.analysis.study import Study
from solarxl.report import figures
from solarxl.report.figures import ERROR_AXIS, MOST_LINES, Axis, MonthlyLines
from solarxl.report.wording import at_sample
from solarxl.science.arrays import Floats
from solarxl.science.models import EXISTING_FORMS, PORT_HARCOURT_MODELS, PROPOSED_FORMS
from solarxl.science.published import BIDA_PAIRS
from solarxl.science.variables import value_noun

# As the published studies group them. Ångström's line is among the leading models.
_GROUPS = {
    "published": ("Published coefficients", BIDA_PAIRS),
    "sunshine": ("Forms of the sunshine equation", EXISTING_FORMS[1:]),
    "akpootu": ("Forms of Akpootu et al. (2022)", PROPOSED_FORMS),
    "weather": ("Sunshine with weather", PORT_HARCOURT_MODELS[1:]),
}


def about_taylor(kind: str) -> str:
    return (
        f"Standard deviations are divided by that of the {value_noun(kind)}s. The dashed arcs show "
        "the centred RMSE on the same scale. Panel (b) enlarges the points that lie close together."
    )


def _where(comparison: Comparison) -> str:
    return "in the validation years " * bool(comparison.validation) + at_sample(comparison.scored)


def _scored(comparison: Comparison) -> dict[str, Calibration]:
    entries = (*comparison, *comparison.published)
    return {entry.title: entry for entry in entries if entry.holdout or not comparison.validation}


def _errors(comparison: Comparison, entries: Mapping[str, Calibration]) -> dict[str, Floats]:
    """Only of the models that have a value in more than two months."""
    errors = {title: monthly_errors(comparison.scored, entry) for title, entry in entries.items()}
    return {title: x for title, x in errors.items() if np.sum(~np.isnan(x)) > 2}


def _foremost(study: Study, comparison: Comparison) -> dict[str, Calibration]:
    """The featured model and the user's own, and then the other leading ones."""
    always = featured(study)
    rest = sorted(
        comparison.leading, key=lambda e: e is not comparison.best and e.model != "angstrom"
    )
    return always | {entry.title: entry for entry in rest if entry.title not in always}


def _lines(
    comparison: Comparison, title: str, name: str, index: int, series: Mapping[str, Floats]
) -> MonthlyLines:
    title, name = figures.continued(title, name, index)
    kind = comparison.best.radiation_kind
    caption = f"{title}: estimated minus {kind} radiation {_where(comparison)}, by month."
    return MonthlyLines(title, caption, Axis(ERROR_AXIS), series, name=name)


def errors_of_the_leading(study: Study, comparison: Comparison) -> Iterator[MonthlyLines]:
    """Beside the featured model and the user's own, only as many as fill their figures."""
    room = MOST_LINES * max(math.ceil(len(featured(study)) / MOST_LINES), 1)
    errors = _errors(comparison, dict(list(_foremost(study, comparison).items())[:room]))
    for index, group in enumerate(figures.in_even_groups(list(errors), MOST_LINES)):
        series = {title: errors[title] for title in group}
        yield _lines(comparison, "The leading models", "errors_by_month", index, series)


def errors_by_group(study: Study, comparison: Comparison) -> Iterator[MonthlyLines]:
    """The featured model is the first line of each figure."""
    first = _errors(comparison, dict(list(featured(study).items())[:1]))
    by_name = {entry.model: entry for entry in _scored(comparison).values()}
    for key, (title, names) in _GROUPS.items():
        members = (by_name[name] for name in names if name in by_name)
        errors = _errors(comparison, {e.title: e for e in members if e.title not in first})
        for index, group in enumerate(figures.in_even_groups(list(errors), MOST_LINES - 1)):
            series = first | {each: errors[each] for each in group}
            yield _lines(comparison, title, f"errors_of_{key}", index, series)


def error_grid(study: Study, comparison: Comparison) -> Iterator[figures.MonthlyGrid]:
    fitted = {title: entry for title, entry in _scored(comparison).items() if entry.calibrated}
    if errors := _errors(comparison, featured(study) | fitted):
        caption = (
            f"Estimated minus {study.station.radiation_kind} radiation {_where(comparison)}, for "
            "each model and month. Larger errors are darker."
        )
        title = "Errors of all the models by month"
        yield figures.MonthlyGrid(title, caption, ERROR_AXIS, errors, name="error_grid")


def taylor(study: Study, comparison: Comparison) -> Iterator[figures.Taylor]:
    entries = _foremost(study, comparison)
    spreads = {title: spread(comparison.scored, entry) for title, entry in entries.items()}
    if points := {title: [each] for title, each in spreads.items() if not np.isnan(each.r)}:
        kind = study.station.radiation_kind
        caption = f"Taylor diagram of the leading models {_where(comparison)}. {about_taylor(kind)}"
        yield figures.Taylor("Taylor diagram", caption, points, kind.capitalize(), name="taylor")
