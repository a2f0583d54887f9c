"""The results at one station: its monthly means, and the models that were fitted there."""

from collections.abc import Iterator

import numpy as np

from solarxl.analysis.calibration import Calibration
from solarxl.analysis.comparison import Comparison
from solarxl.analysis.study import Study
from solarxl.report import methods_paragraph
from solarxl.report.chapter import comparing, phrases, satellite
from solarxl.report.chapter.material import Material
from solarxl.report.chapter.phrases import column_span, introduced, line_span
from solarxl.report.figures import Scatter
from solarxl.report.parts import Equation, Paragraph, Part, Subheading
from solarxl.report.sections.compared_models import FITTED, leading
from solarxl.report.sections.summary import meaning_of
from solarxl.science.calendar import STEPS
from solarxl.science.forms import FITTED_TO
from solarxl.science.variables import MJ

_SUBJECTS = {  # by the start of a heading, or by the name of a line
    "Measured H": "The measured radiation",
    "Satellite H": "The satellite radiation",
    "Modelled H": "The modelled radiation",
    "Estimated H": "The estimated radiation",
    "H, gaps filled": "With its gaps filled, the radiation",
    "H, long term": "In the long term, the radiation",
    "Sunshine S": "The sunshine",
    "Clearness index K": "The clearness index",
    "K, with estimates": "With estimates where there was no radiation, the clearness index",
    "Relative sunshine s": "The relative sunshine",
}


def results(material: Material) -> Iterator[Part]:
    study = material.study
    yield from _monthly(material)
    if study.line:
        yield from _angstrom(material, study.line)
    if study.comparison:
        yield from _fitted(material, study.comparison)
    if study.calibration:
        yield from _estimates(material, study.calibration)
    yield from satellite.compared(material)


def _monthly(material: Material) -> Iterator[Part]:
    if not (table := material.tables.get("monthly")):
        return
    yield Subheading("Monthly means")
    table = phrases.filled(table)
    present = [start for start in _SUBJECTS if any(h.startswith(start) for h in table.columns)]
    starts = dict.fromkeys([*present[:1], *(start for start in present if start == "Sunshine S")])
    spans = [f"{_SUBJECTS[start]} {column_span(table, start)}." for start in starts]
    yield from introduced(table, "gives the long-term monthly means.", *spans)
    if figure := material.lines("clearness"):
        spans = [f"{_SUBJECTS[name]} {line_span(figure, name, 3)}." for name in figure.series]
        yield from introduced(figure, "shows how clear the sky was through the year.", *spans)


def _angstrom(material: Material, line: Calibration) -> Iterator[Part]:
    (a, b), scores = line.inference, line.statistics
    yield Subheading("The Ångström-Prescott equation")
    yield Paragraph(
        f"The Ångström-Prescott equation was fitted to {FITTED_TO[line.fit_on]}, using "
        f"{line.n:,} {STEPS[line.step]}. The result was"
    )
    yield Equation(line.equation)
    yield Paragraph(
        f"The standard errors of a and b were {a.standard_error:.4f} and {b.standard_error:.4f}. "
        f"{meaning_of(line, material.study)}"
    )
    yield from introduced(
        material.figures["angstrom"],
        f"shows this line with the data. Its R² was {phrases.shown(scores.r2_fit, 3)}, and the "
        f"RMSE of the radiation was {scores.rmse:.2f} {MJ}.",
    )


def _fitted(material: Material, comparison: Comparison) -> Iterator[Part]:
    study, best = material.study, comparison.best
    yield Subheading("The fitted models")
    yield Paragraph(
        f"So that they could be compared, all the models were fitted to the same {best.n:,} "
        f"{STEPS[best.step]}."
    )
    for entry in leading(study, comparison):
        if entry.calibrated and not (study.line and entry.equation == study.line.equation):
            yield Paragraph(f"The fit of the {entry.title} model was")
            yield Equation(entry.equation)
    yield from comparing.leading_errors(material, FITTED, "gives the errors on the fitted data.")
    if not comparison.validation:
        yield from comparing.on_the_scored_rows(material, comparison)


def _estimates(material: Material, used: Calibration) -> Iterator[Part]:
    study = material.study
    yield Subheading("The estimates")
    text = methods_paragraph.estimated_with(study, used)
    if _is_shown_above(study, used):
        yield Paragraph(" ".join([f"{text}.", *methods_paragraph.estimates(study)]))
    else:
        yield Paragraph(f"{text}:")
        yield Equation(used.equation)
        yield from map(Paragraph, filter(None, [" ".join(methods_paragraph.estimates(study))]))
    kind = study.station.radiation_kind
    years = " in the calibration years" * bool(study.validated_from)
    lines = material.lines("monthly_calibration") or material.lines("monthly")
    if lines and {kind.capitalize(), "Estimated"} <= lines.series.keys():
        yield from phrases.measured_and_estimated(
            lines, f"the {kind} and estimated monthly means{years}"
        )
    if isinstance(scatter := material.figures.get("scatter"), Scatter):
        yield from phrases.agreement(scatter, f"the estimates{years}", kind)


def _is_shown_above(study: Study, used: Calibration) -> bool:
    fits = leading(study, study.comparison) if study.comparison else []
    shown = [entry for entry in (*fits, study.line) if entry and entry.calibrated]
    return any(e.model == used.model and np.array_equal(e.values, used.values) for e in shown)
