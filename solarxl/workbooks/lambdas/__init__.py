"""The workbook that defines the core as named LAMBDA functions, for an Excel with no add-in."""

from io import BytesIO
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from solarxl import __version__
from solarxl.output import replacing
from solarxl.udfs.declaration import FUNCTIONS
from solarxl.udfs.examples import example_formula, result_of, sample_sheet
from solarxl.workbooks.lambdas.source import UNITS, definitions
from solarxl.workbooks.sheets import styles
from solarxl.workbooks.sheets.page import Column, Page
from solarxl.workbooks.sheets.stored_results import number_stored, with_results
from solarxl.workbooks.sheets.to_openpyxl import write_page
from solarxl.workbooks.sheets.xlsx_file import write_workbook

SUFFIX = ".xlsx"
_STEPS = {
    "Use them here": "Add sheets to this workbook, and type the functions as you would any other.",
    "In another workbook": "Open both. Right-click this sheet's tab, choose Move or Copy, pick the "
    "other workbook, and tick Create a copy. The functions come with the sheet. On the web, keep "
    "to a copy of this workbook, and paste your data into it.",
    "Days": "A day of the year, a date, or a month such as Jan or 2020-01. A range of dates that "
    "are all the first or the last of their months means those months. One cell cannot show that, "
    "so give the whole range, or write MEAN_DAY(A2) for a month's number or date.",
    "Units": "Radiation is in MJ m⁻² day⁻¹ and sunshine in hours a day, whatever a heading says. "
    "Latitude is a number of degrees, negative in the south.",
    "Errors": "A blank gives a blank. #NUM! means an impossible value. #VALUE! means text where a "
    "number belongs, ranges of unequal length, month numbers as days, or an option that only the "
    "add-in has: details, a fit on radiation, or units other than "
    f"{', '.join(unit for unit in UNITS if '/' in unit)}. "
    "If every Result below is an error, this program has no LAMBDA; use the portable templates.",
}


def build(path: Path) -> None:
    names = definitions()
    page, results = _page([name for name in names if name in FUNCTIONS])

    def fill(workbook: Workbook) -> None:
        write_page(page, workbook)
        for name, formula in names.items():
            about = FUNCTIONS[name].help if name in FUNCTIONS else "Used by solarxl's functions."
            workbook.defined_names[name] = DefinedName(name, comment=about, attr_text=formula)

    write_workbook(written := BytesIO(), "solarxl functions", fill)
    with replacing(path) as scratch:
        scratch.write_bytes(
            with_results(written.getvalue(), lambda _, at: number_stored(results[at]))
        )


def _page(names: list[str]) -> tuple[Page, dict[str, Any]]:
    """The sheet, and the add-in's result for each of its formulas, by address."""
    page = Page("solarxl", [10, 11, 11, 3, 32, 96, 11, 11])
    # The examples refer to Bida's table in A1:C13.
    heading, *months = (row[:3] for row in sample_sheet())
    beside = [
        (f"solarxl {__version__}: functions that need no add-in", styles.HEADING),
        ("For Excel 365 and 2024, on Windows, a Mac or the web.", styles.TEXT),
        ("On the left are the Bida study's monthly means, at 9.1° N.", styles.TEXT),
    ]
    for index, cells in enumerate([heading, *months]):
        look = styles.figure(1) if index else styles.COLUMN_HEAD.but(align="right")
        page.line((cell, look, 1) for cell in cells)
        if index < len(beside):
            page.put(index + 1, 5, *beside[index], span=4)
    page.heading("How to use them")
    page.pairs(_STEPS.items(), span=2)

    rows = []
    for function in map(FUNCTIONS.__getitem__, names):
        about = f"{function.help}\n{example_formula(function)}"
        rows.append([function.signature, about, None, result_of(function)])
    columns = [
        Column("Function", span=5),
        Column("What it gives, and an example"),
        Column("Result", 4),
        Column("Should give", 4),
    ]
    block = page.table("Each at work", columns, rows)
    results = {}
    for row, name in enumerate(names, block.top):
        # As an array formula, so that Excel does not add an @ to it.
        formula = ArrayFormula(f"G{row}", example_formula(FUNCTIONS[name]))
        page.put(row, 7, formula, page.cells[row][7][1].but(fill=styles.FORMULA.fill))
        results[formula.ref] = result_of(FUNCTIONS[name])
    return page, results
