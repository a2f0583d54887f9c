"""Which sections a report has, and the works that they cite."""

from collections.abc import Callable, Collection, Iterable

from solarxl.analysis.comparison import Comparison
from solarxl.analysis.study import Missing, Study
from solarxl.report.figures import Figure
from solarxl.report.parts import Definitions, Paragraph, Part, References, Section, Subheading
from solarxl.report.references import cited_in, credit, in_full
from solarxl.report.sections.compared_models import appendix, coefficients, ranks, statistics
from solarxl.report.sections.figures import all_figures
from solarxl.report.sections.method import method
from solarxl.report.sections.model import model
from solarxl.report.sections.model_figures import error_grid, taylor
from solarxl.report.sections.monthly import monthly
from solarxl.report.sections.quality import quality
from solarxl.report.sections.satellite import satellite
from solarxl.report.sections.solar_design import solar_design
from solarxl.report.sections.summary import summary
from solarxl.report.sections.sunshine import sunshine
from solarxl.report.sections.yearly import yearly

Parts = Callable[[Study], Iterable[Part]]


def _if_compared(parts: Callable[[Study, Comparison], Iterable[Part]]) -> Parts:
    return lambda s: parts(s, s.comparison) if s.comparison else [Missing(s.why_not_compared)]


# By name: the title, and the function that gives the parts.
SECTIONS: dict[str, tuple[str, Parts]] = {
    "Summary": ("Solar radiation at {station}", summary),
    "Monthly": ("Monthly means", monthly),
    "Yearly": ("Radiation year by year", yearly),
    "Figures": ("Figures", all_figures),
    "Model": ("The model behind the estimates", model),
    "Satellite": ("Comparison with the satellite", satellite),
    "Statistics": ("How the models compare", _if_compared(statistics)),
    "Coefficients": ("Equations and coefficients", _if_compared(coefficients)),
    "Sunshine": ("Sunshine from the weather", sunshine),
    "Solar design": ("Radiation for solar design", solar_design),
    "Quality": ("How the data were read, and what was found", quality),
    "Method": ("Method and references", method),
    "Ranks": ("Appendix A. Ranking of the models", _if_compared(ranks)),
    "Appendix": ("Appendix B. All the models", _if_compared(appendix)),
}
_ABOUT_REFERENCES = (
    "Some works may have a DOI that is not listed here. A work whose authors are not known is "
    "cited by its title. If that is not known either, it is described in square brackets."
)


def usual_sections(study: Study) -> list[str]:
    """Only a station that has a reference gets a section about it."""
    series = study.station.reference
    return [
        name for name in SECTIONS if name != "Satellite" or (series and not series.stands_alone)
    ]


def report_sections(study: Study, names: Collection[str] | None = None) -> list[Section]:
    """The named sections, in the report's order."""
    names = usual_sections(study) if names is None else names
    sections = {
        name: Section(name, title.format(station=study.station.name), [*parts(study)])
        for name, (title, parts) in SECTIONS.items()
        if name in names
    }
    left_out = {section.title: section.missing for section in sections.values() if section.missing}
    if left_out and "Quality" in sections:
        heading = Subheading("Parts of the report that these data do not allow")
        sections["Quality"].parts.extend([heading, Definitions(left_out)])
    if "Method" in sections:
        sections["Method"].parts.extend(_references(study, [*sections.values()]))
    return list(sections.values())


def figures_of(study: Study, sections: Iterable[Section] | None = None) -> dict[str, Figure]:
    """By name: those of the report, and those that a spreadsheet cannot draw."""
    parts = [part for section in sections or report_sections(study) for part in section.parts]
    if comparison := study.comparison:
        parts += [*taylor(study, comparison), *error_grid(study, comparison)]
    return {part.name: part for part in parts if isinstance(part, Figure)}


def _references(study: Study, sections: list[Section]) -> list[Part]:
    """Whatever the sections cite, and the source of the model behind the estimates."""
    works = cited_in(sections, study.calibration and credit(study.calibration.source))
    entries = References(list(map(in_full, works)))
    return [Subheading("References"), entries, Paragraph(_ABOUT_REFERENCES, "note")]
