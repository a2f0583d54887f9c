"""How the data were read, and what the checks found."""

import textwrap
from collections.abc import Iterator, Sequence

from solarxl.analysis.study import Study
from solarxl.report.parts import Digits, Paragraph, Part, ResultTable, Subheading, Supplement
from solarxl.report.wording import at_site
from solarxl.station.checks import column_summary, summary_rows
from solarxl.station.findings import Finding, row_ranges

_PRINTED_FINDINGS = 40
_ROW_LIST_LINES, _ROW_LIST_WIDTH = 40, 600


def quality(study: Study) -> Iterator[Part]:
    texts = ["Variable", "Heading in the file", "Unit in the file", "Unit known from"]
    columns = dict[str, Digits].fromkeys(texts) | {"Count": 0, "Mean": 2, "Unit of the mean": None}
    note = "The count and the mean include any impossible values, which the results leave out."
    read = summary_rows(column_summary(study.station))
    caption = f"The variables recorded {at_site(study.station)}"
    yield ResultTable("variables", caption, columns, read, note=note)

    columns = dict.fromkeys(["Finding", ""])
    numbered = enumerate(study.findings, 1)
    if rows := [[f"{n}. {f.severity.capitalize()}", f.in_words] for n, f in numbered]:
        yield ResultTable("findings", "What the checks found", columns, rows[:_PRINTED_FINDINGS])
    else:
        yield Subheading("What the checks found")
        yield Paragraph("The checks found no problems.")
    further = rows[_PRINTED_FINDINGS:]
    tables = [ResultTable("findings", "Further findings", columns, further)] * bool(further)
    about = "further findings and the " * bool(further) + "row numbers for each finding"
    yield Supplement(about, [*tables, *_row_numbers(study.findings)])


def _row_numbers(findings: Sequence[Finding]) -> Iterator[ResultTable]:
    rows = []
    for number, finding in enumerate(findings, 1):
        lines = textwrap.wrap(", ".join(row_ranges(finding.rows)), _ROW_LIST_WIDTH)
        rows += [[number, text] for text in lines[:_ROW_LIST_LINES]]
        if lines[_ROW_LIST_LINES:]:
            rows.append([number, "The remaining rows are too many to list here."])
    if rows:
        columns = dict.fromkeys(["Finding", "Rows in your file"])
        yield ResultTable("findings", "The rows that each finding concerns", columns, rows)
