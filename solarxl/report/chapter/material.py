"""The tables and figures of a station's report, for the chapter to choose from."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from solarxl.analysis.study import Study
from solarxl.report.figures import Figure, MonthlyLines
from solarxl.report.outline import figures_of, report_sections
from solarxl.report.parts import ResultTable, Section, Supplement


def tables_in(sections: Iterable[Section]) -> dict[str, ResultTable]:
    """The first table of each name."""
    found: dict[str, ResultTable] = {}
    for part in (part for section in sections for part in section.parts):
        for table in part.tables if isinstance(part, Supplement) else [part]:
            if isinstance(table, ResultTable):
                found.setdefault(table.name, table)
    return found


@dataclass(frozen=True)
class Material:
    study: Study
    tables: Mapping[str, ResultTable]
    figures: Mapping[str, Figure]

    @classmethod
    def of(cls, study: Study) -> "Material":
        sections = report_sections(study)
        return cls(study, tables_in(sections), figures_of(study, sections))

    def lines(self, name: str) -> MonthlyLines | None:
        figure = self.figures.get(name)
        return figure if isinstance(figure, MonthlyLines) else None
