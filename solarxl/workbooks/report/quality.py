"""The sheet of how the data were read, and of what was found in them."""

import textwrap

from solarxl.analysis.comparison import Comparison
from solarxl.analysis.study import Study
from solarxl.science.variables import VARIABLES
from solarxl.station.checks import column_summary
from solarxl.station.findings import Finding, row_ranges
from solarxl.workbooks.report.sheets import ReportPage, Sheets
from solarxl.workbooks.report.wording import capitalised
from solarxl.workbooks.sheets.page import Column, Page

_PRINTED_FINDINGS = 40
_ROW_LIST_LINES, _ROW_LIST_WIDTH = 40, 600


def quality(sheets: Sheets, study: Study) -> Page:
    page = sheets.new(
        "Quality", "How the data were read, and what was found", [10, 12, 22, 14, 20, 9, 9, 16]
    )
    notes = study.comparison.warnings if isinstance(study.comparison, Comparison) else ()
    about_rows = [note for note in notes if note.rows]
    findings = list(dict.fromkeys([*study.warnings, *study.findings, *about_rows]))
    if has_more := findings[_PRINTED_FINDINGS:] or any(finding.rows for finding in findings):
        unprinted = f"The rows of each finding, and any findings beyond {_PRINTED_FINDINGS},"
        page.note(f"{unprinted} are at the end of this sheet, and are not printed.")
    columns = [Column("Variable", span=2), Column("Heading in the file"), Column("Unit there")]
    columns += [Column("Unit known from"), Column("Count", "#,##0"), Column("Mean", 2)]
    read = [
        [VARIABLES[name].label, *facts.values(), VARIABLES[name].unit]
        for name, facts in column_summary(study.station).items()
    ]
    note = "The count and the mean are of all values, before any screen."
    page.table(
        f"The variables recorded {sheets.at_site}",
        [*columns, Column("Unit of the mean")],
        read,
        note=note,
    )

    _findings(page, "What the checks found", findings[:_PRINTED_FINDINGS])
    _left_out(page, sheets)
    if has_more:
        page.end_print()
        if findings[_PRINTED_FINDINGS:]:
            _findings(page, "Further findings", findings[_PRINTED_FINDINGS:], _PRINTED_FINDINGS + 1)
        _rows(page, findings)
    return page


def _findings(page: ReportPage, caption: str, findings: list[Finding], first: int = 1) -> None:
    if not findings:
        page.heading(caption)
        page.text("Nothing: every row passes every check.")
        return
    rows = [[f"{n}. {f.severity.capitalize()}", f.in_words] for n, f in enumerate(findings, first)]
    page.table(caption, [Column("Finding"), Column("", span=7)], rows, long=True)


def _left_out(page: ReportPage, sheets: Sheets) -> None:
    if sheets.left_out:
        page.heading("What these data do not allow")
        page.pairs(((title, capitalised(why)) for title, why in sheets.left_out.items()), span=3)


def _rows(page: ReportPage, findings: list[Finding]) -> None:
    rows = []
    for number, finding in enumerate(findings, 1):
        lines = textwrap.wrap(", ".join(row_ranges(finding.rows)), _ROW_LIST_WIDTH)
        rows += [[number, text] for text in lines[:_ROW_LIST_LINES]]
        if lines[_ROW_LIST_LINES:]:
            rows.append([number, "The remaining rows are too many to list here."])
    if rows:
        columns = [Column("Finding"), Column("Rows of the source", span=7)]
        page.table("The rows that each finding concerns", columns, rows)
