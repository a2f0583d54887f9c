"""Estimates as a CSV file or a workbook."""

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from openpyxl import Workbook

from solarxl.analysis.estimate import Estimates
from solarxl.output import csv_text, replacing
from solarxl.science.variables import MJ
from solarxl.workbooks import styles
from solarxl.workbooks.page import Column, Page
from solarxl.workbooks.report.data import numbers, time_cells
from solarxl.workbooks.saving import save_workbook

SUFFIXES = (".csv", ".xlsx")
LEGEND = (
    f"All radiation is in {MJ}. lower and upper bound the 90 % prediction interval. filled is "
    "the measurement where there is a valid one, and otherwise the estimate."
)
_TEXTS = ("model", "flag")


def write_estimates(result: Estimates, path: Path) -> None:
    columns: dict[str, list[Any]] = {
        name: numbers(values, 6) if values.dtype == float else values.tolist()
        for name, values in result.columns().items()
    }
    for name in _TEXTS:
        columns[name] = [csv_text(text) or None for text in columns[name]]
    if path.suffix.lower() == ".csv":
        with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([list(columns), *zip(*columns.values(), strict=True)])
        return
    if "date" in columns:
        columns["date"] = time_cells(result.station)[1]

    def fill(workbook: Workbook) -> None:
        write_table(workbook, columns)
        _notes(result).write(workbook)

    save_workbook(path, f"Estimated radiation at {result.station.name}", fill)


def write_table(
    workbook: Workbook, columns: Mapping[str, Sequence[object]], notes: Sequence[str] = ()
) -> None:
    """The sheet of estimates, below any notes."""
    page = Page("Estimates", [*[12] * 6, 22, 48])
    for note in notes:
        page.text(note)
    page.repeated_row = page.line(
        (name, styles.COLUMN_HEAD.but(align="left" if name in _TEXTS else "right"), 1)
        for name in columns
    )
    page.frozen = None if notes else "A2"
    page.write(workbook, zip(*columns.values(), strict=True))


def _notes(result: Estimates) -> Page:
    page = Page("Notes", [28, 10, 96])
    page.text(f"Estimated radiation at {result.station.name}", styles.TITLE)
    page.text(LEGEND)
    rows = [[calibration.model, count, calibration.equation] for calibration, count in result.used]
    page.table(
        "Models used, with K = H/H0", [Column("Model"), Column("Rows", 0), Column("Equation")], rows
    )
    page.gap()
    for finding in result.warnings:
        page.text(finding.message, styles.TEXT if finding.severity == "note" else styles.WARNING)
    return page
