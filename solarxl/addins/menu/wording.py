"""Findings and fixes as the menu shows them: cell addresses, and buttons."""

from collections.abc import Iterator, Sequence

from solarxl.errors import listed
from solarxl.fixes import Fix
from solarxl.station.findings import Finding, row_ranges
from solarxl.station.station import Station


def button(fix: Fix) -> str:
    """Windows shows the second line as a note under the first."""
    return f"{fix.words}\n{fix.result}" if fix.result else fix.words


def cells_of(finding: Finding, station: Station) -> str:
    """Where a finding is: 'C5:C9 and C20', 'Row 5-9', or 'Column C'."""
    column = station.columns.get(finding.variable or "")
    letter = column.letter if column else ""
    if not finding.rows:
        return f"Column {letter}" if letter else ""
    return listed(list(_addresses(finding.rows, letter)), 12)


def _addresses(rows: Sequence[int], letter: str) -> Iterator[str]:
    for span in row_ranges(rows):
        yield ":".join(f"{letter}{row}" for row in span.split("-")) if letter else f"Row {span}"
