"""What the menu shows as sheets: estimates, the result of a check, the reference and the doctor."""

import textwrap
from collections.abc import Iterable, Sequence

from solarxl import __version__
from solarxl.addins import NOTE, OK
from solarxl.analysis.estimate import Estimates
from solarxl.errors import counted, listed
from solarxl.science.calendar import STEPS
from solarxl.science.published import CATALOGUE_HEADINGS, catalogue
from solarxl.science.variables import VARIABLES
from solarxl.station import Station
from solarxl.station.checks import column_summary
from solarxl.station.checks.against_reference import against_reference
from solarxl.station.findings import Finding, row_ranges
from solarxl.udfs.declaration import FUNCTIONS
from solarxl.udfs.examples import example_formula, sample_sheet
from solarxl.workbooks.audit.findings import Audit
from solarxl.workbooks.estimates import LEGEND, estimate_columns
from solarxl.workbooks.sheets import styles
from solarxl.workbooks.sheets.page import Column, Page

_LINE = 125  # characters, which a screen shows without scrolling
_SEPARATORS = (
    "If your computer uses a decimal comma, type a semicolon (;) between arguments, and type 9,1 "
    "for 9.1."
)


def site_of(station: Station) -> str:
    if station.elevation is None:
        return f"The latitude is {station.latitude:g}°, and no elevation was given."
    return (
        f"The latitude is {station.latitude:g}°, and the elevation is {station.elevation:,.0f} m."
    )


def estimate_notes(result: Estimates, label: str) -> list[str]:
    """The lines above the estimates."""
    station = result.station
    notes = [f"These estimates are for {station.name}, from {label}. {site_of(station)}", LEGEND]
    for calibration, count in result.used:
        model = f"{calibration.title}, {calibration.equation}"
        notes.append(f"The model for {counted(count, 'row')} is: {model}")
    return notes + [f"{f.severity.capitalize()}: {f.message}" for f in result.warnings]


def estimate_rows(result: Estimates, notes: Sequence[str]) -> tuple[list[list[object]], int]:
    """The rows of a new sheet in the user's workbook, and the number of its header."""
    # The indent keeps a line that starts with a sign from being taken for a formula.
    lines = [line for note in notes for line in textwrap.wrap(note, _LINE, subsequent_indent="… ")]

    columns = {column.heading: cells for column, cells in estimate_columns(result, 3)}
    body = ([str(when), *rest] for when, *rest in zip(*columns.values(), strict=True))
    rows: list[Sequence[object]] = [*([line] for line in lines), [], list(columns), *body]
    padded = [[*row, *[""] * (len(columns) - len(row))] for row in rows]
    return [["" if cell is None else cell for cell in row] for row in padded], len(lines) + 2


def how_it_was_read(station: Station) -> list[str]:
    rows = f"{len(station):,} {STEPS[station.step]} ({station.period})"
    lines = [f"solarxl read {rows}. {site_of(station)}"]
    for name, facts in column_summary(station).items():
        variable, letter = VARIABLES[name], station.columns[name].letter
        source = f"'{facts['source']}'" + f" (column {letter})" * bool(letter)
        mean = f"Its mean is {facts['mean']:.4g} {variable.unit}."
        lines.append(f"{variable.label} was read from {source}, in {facts['unit']}. {mean}")
    return lines + [finding.message for finding in against_reference(station.as_recorded)]


def _cells_of(finding: Finding, station: Station) -> str:
    """Where a finding is: 'C5:C9 and C20', 'Row 5-9', or 'Column C'."""
    column = station.columns.get(finding.variable or "")
    letter = column.letter if column else ""
    if not finding.rows:
        return f"Column {letter}" if letter else ""

    def address(span: str) -> str:
        return ":".join(f"{letter}{row}" for row in span.split("-")) if letter else f"Row {span}"

    return listed([address(span) for span in row_ranges(finding.rows)], 12)


def finding_rows(findings: Iterable[Finding], station: Station) -> list[list[str]]:
    rows = []
    for finding in findings:
        text = finding.message
        if offers := [f"{fix.words} {fix.result}" for fix in finding.fixes]:
            intro = "When you make a report or an estimate, you can choose a fix from this list."
            text = "\n• ".join([f"{text} {intro}", *offers])
        rows.append([_cells_of(finding, station), finding.severity.capitalize(), text])
    return rows


def check_page(
    label: str, read: Sequence[str], rows: Sequence[Sequence[str]], audit: Audit
) -> Page:
    page = Page("Check", [26, 10, 88])
    page.text(f"Check of {label}", styles.TITLE)
    page.heading("Formulas")
    page.text(audit.verdict)
    for mistake in audit.mistakes:
        page.gap()
        cells, causes = f"{mistake.sheet}!{mistake.filled}", " ".join(mistake.causes)
        page.line([(cells, styles.CAPTION, 1), (causes, styles.WARNING, 2)])
        if mistake.formula:
            page.line([(mistake.advice, styles.TEXT, 1), (mistake.formula, styles.FORMULA, 2)])
    if any(mistake.formula for mistake in audit.mistakes):
        page.note(
            "To copy a corrected formula, click its cell and copy the text in the formula bar. "
            f"Leave out any ' at the start. {_SEPARATORS}"
        )
    page.heading("Data")
    for line in read:
        page.text(line)
    if rows:
        page.gap()
        page.table("", [Column("Cells"), Column("Kind"), Column("Finding")], rows, long=True)
    return page


def reference_pages(menu: Iterable[tuple[str, str]]) -> list[Page]:
    functions = Page("Functions", [18, 102])
    functions.text(f"solarxl {__version__}: worksheet functions", styles.TITLE)
    functions.text(
        "Radiation is in MJ m⁻² day⁻¹, sunshine in hours a day, and angles in degrees. Arguments "
        "in square brackets may be left out. It is better to give one formula the whole range "
        "than to copy a formula down the rows. If a result fills several cells, enter the formula "
        "with Ctrl+Shift+Enter in Calc and in Excel before 2021. To try an example, type it on "
        f"the Sample sheet. {_SEPARATORS}"
    )
    for function in FUNCTIONS.values():
        functions.heading(function.signature)
        functions.text(function.help)
        functions.pairs((argument.name, argument.help) for argument in function.arguments)
        example = f"{example_formula(function)}   gives   {function.example.shows}"
        functions.line([("Example", styles.CAPTION, 1), (example, styles.FORMULA, 1)])

    models = Page("Models", [26, 46, 18, 22, 26])
    models.table("", list(map(Column, CATALOGUE_HEADINGS)), catalogue(), long=True)
    items = Page("Menu", [26, 94])
    items.pairs(menu)
    sample = Page("Sample", [12] * 7)
    for row in sample_sheet():
        sample.line((cell, styles.TEXT.but(align="right"), 1) for cell in row)
    sample.gap()
    sample.note(
        "The first sunshine column and the radiation are from Bida. The second sunshine column, "
        "the temperature range and the wind speed are from Warri."
    )
    return [functions, models, items, sample]


def doctor_page(printed: str, has_passed: bool) -> Page:
    page = Page("Doctor", [120])
    verdict = "passed every check" if has_passed else "has a problem that you need to fix"
    page.text(f"The installation {verdict}", styles.TITLE)
    for line in printed.splitlines():
        page.text(line, styles.TEXT if line.startswith((OK, NOTE)) else styles.WARNING)
    return page
