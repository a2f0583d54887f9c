"""How the models did at one station on data that took no part in their fit."""

from collections.abc import Iterator

import numpy as np

from solarxl.analysis.comparison import Comparison
from solarxl.report import wording
from solarxl.report.chapter import comparing, phrases
from solarxl.report.chapter.material import Material
from solarxl.report.figures import Bars, Scatter
from solarxl.report.parts import Paragraph, Part, Subheading
from solarxl.report.sections.compared_models import HELD, UNSEEN
from solarxl.science.variables import MJ


def validation(material: Material) -> Iterator[Part]:
    study = material.study
    comparison, used = study.comparison, study.calibration
    if comparison:
        yield from _cross_validation(material, comparison)
        yield from _later_years(material, comparison)
    elif used:
        amount = "too little" if "radiation" in study.station.as_recorded.variables else "no"
        yield Paragraph(
            f"The record has {amount} measured radiation with which to compare models. "
            f"{wording.accuracy(study, used)}"
        )


def _cross_validation(material: Material, comparison: Comparison) -> Iterator[Part]:
    study = material.study
    yield from [Subheading("Cross-validation")] if comparison.validation else []
    opening = f"gives the errors when one {comparison.fold} at a time was left out of the fit."
    yield from comparing.leading_errors(material, UNSEEN, opening)
    yield Paragraph(comparison.explanation)
    if (used := study.calibration) and used is not comparison.best:
        yield Paragraph(wording.in_place_of_the_best(study, used))


def _later_years(material: Material, comparison: Comparison) -> Iterator[Part]:
    if not (later := comparison.validation):
        return
    study = material.study
    yield Subheading("The validation years")
    period = wording.period_of(later)
    opening = f"gives the errors on data that took no part in fitting or choosing ({period})."
    yield from comparing.leading_errors(material, HELD, opening)
    if study.choice != "given" and (judged := study.calibration) and judged.holdout:
        verdict = wording.failed_validation(judged) or "It passes both the t test and the MPE test."
        yield Paragraph(
            f"In these years the {judged.title} model had a mean absolute error of "
            f"{judged.holdout.mae:.3f} {MJ}. {verdict}"
        )
    if isinstance(scatter := material.figures.get("scatter_validation"), Scatter):
        yield from phrases.agreement(
            scatter, "the estimates in the validation years", study.station.radiation_kind
        )
    yield from comparing.on_the_scored_rows(material, comparison)


def residuals_by_year(material: Material) -> Iterator[Part]:
    if isinstance(figure := material.figures.get("residuals_by_year"), Bars):
        bias = np.fmax.reduce([part for part in figure.stacked.values() if part is not None])
        years = [f"in {year}" for year in figure.labels]
        text = f"The mean error {phrases.span(years, bias, 2, f' {MJ}')}."
        yield from phrases.introduced(figure, "shows the errors year by year.", text)
