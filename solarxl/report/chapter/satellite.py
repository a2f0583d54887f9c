"""The comparison with a satellite series, at one station or at several."""

from collections.abc import Iterator

import numpy as np

from solarxl.report import satellite_wording
from solarxl.report.chapter.material import Material
from solarxl.report.chapter.phrases import (
    AT_STATION,
    cell,
    column_span,
    introduced,
    line_span,
    span,
)
from solarxl.report.figures import Bars
from solarxl.report.parts import Paragraph, Part, ResultTable, Subheading

_HEADING = Subheading("Comparison with the satellite")


def compared(material: Material) -> Iterator[Part]:
    if not (months := material.tables.get("satellite_months")):
        return
    yield _HEADING
    text = f"The satellite's difference {column_span(months, 'Difference')}."
    yield from introduced(months, "gives the monthly means beside the satellite's.", text)
    if figure := material.lines("satellite"):
        text = f"The satellite's radiation {line_span(figure, 'Satellite')}."
        yield from introduced(figure, "shows them through the year.", text)
    table = material.tables["satellite_differences"]
    what, step = (str(text).lower() for text in table.rows[0][:2])
    yield from introduced(
        table,
        f"gives the differences. For the {step}, {what} radiation had a bias of "
        f"{cell(table, 0, 'Bias')} and an RMSE of {cell(table, 0, 'RMSE')}.",
    )


def adjusted_years(material: Material) -> Iterator[Part]:
    if isinstance(figure := material.figures.get("adjusted"), Bars):
        totals = np.sum([part for part in figure.stacked.values() if part is not None], axis=0)
        text = f"The total {span((f'in {year}' for year in figure.labels), totals, 0, ' kWh m⁻²')}."
        yield from introduced(figure, "shows the satellite's years, adjusted to the station.", text)


def at_each_station(table: ResultTable | None) -> Iterator[Part]:
    if table:
        yield _HEADING
        text = f"The bias {column_span(table, 'Bias', AT_STATION)}."
        yield from introduced(table, "compares each station with its satellite series.", text)


def blend_method() -> Paragraph:
    return Paragraph(
        f"The Satellite blend model also uses the reference. {satellite_wording.BLEND}"
    )
