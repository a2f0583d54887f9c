"""Each station beside its satellite series."""

from collections.abc import Iterator

from solarxl.analysis.several.comparison import StationComparison
from solarxl.errors import listed
from solarxl.report import satellite_wording
from solarxl.report.parts import Paragraph, Part, ResultTable
from solarxl.report.sections.satellite import DIFFERENCE_COLUMNS, difference_row, names_of
from solarxl.science.variables import MEASURED


def sources(several: StationComparison) -> str:
    """Empty if no satellite values were used."""
    records = {result.name: result.provenance for result in several.results}
    sentences = []
    if names := [name for name, record in records.items() if record.radiation_kind != MEASURED]:
        sentences.append(
            f"At {listed(names, 20)}, the radiation is from a satellite or a model, and not from "
            "an instrument on the ground. The models there are fitted to those values."
        )
    if names := [name for name, record in records.items() if record.has_a_reference]:
        sentences.append(f"A satellite series was used as a reference at {listed(names, 20)}.")
    if names := [result.name for result in several.results if result.is_extended]:
        sentences.append(
            f"At {listed(names, 20)} the record is short, so the monthly means, P50 and P90 are "
            "for the satellite's years, adjusted to the station."
        )
    credits = (satellite_wording.credit(s) for record in records.values() for s in record.sources)
    return " ".join([*sentences, *dict.fromkeys(credits)])


def satellite(several: StationComparison) -> Iterator[Part]:
    if text := sources(several):
        yield Paragraph(text)
    rows = [
        [result.name, *difference_row(found, names_of(result.provenance.radiation_kind))]
        for result in several.results
        if (found := result.against_satellite)
    ]
    if rows:
        caption, columns = "Differences from the satellite", {"Station": None} | DIFFERENCE_COLUMNS
        note = "Each station's own report has the monthly means."
        yield ResultTable("satellite_stations", caption, columns, rows, note=note)
