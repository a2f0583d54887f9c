"""The workbook that defines the main functions as named LAMBDAs, for an Excel with no add-in."""

from io import BytesIO
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from solarxl import __version__
from solarxl.errors import listed
from solarxl.output import replacing
from solarxl.udfs.declaration import FUNCTIONS
from solarxl.udfs.examples import example_formula, result_of, sample_sheet
from solarxl.workbooks.lambdas.source import UNITS, definitions
from solarxl.workbooks.sheets import styles
from solarxl.workbooks.sheets.page import Column, Page
from solarxl.workbooks.sheets.to_openpyxl import write_page
from solarxl.workbooks.sheets.xlsx_file import number_stored, with_results, write_workbook

SUFFIX = ".xlsx"
_STEPS = {
    "In this workbook": "Add a sheet for your data. Type these functions like any other function.",
    "In another workbook": "Open both workbooks. Right-click this sheet's tab and choose Move or "
    "Copy. Choose the other workbook, and tick Create a copy. The functions are copied with the "
    "sheet. In Excel on the web, paste your data into a copy of this workbook instead.",
    "Days": "Give a day of the year, a date, or a month such as Jan or 2020-01. If all the dates "
    "in a range are the first day of a month, or all are the last, they are read as months. A "
    "single date is always read as a day. So for monthly means, give the whole range, or write "
    "MEAN_DAY(A2), where A2 has the month's number or date.",
    "Units": "Give radiation in MJ m⁻² day⁻¹ and sunshine in hours a day. A unit in a heading is "
    "not converted. Give latitude in degrees, with a negative number south of the equator.",
    "Errors": "A blank cell gives a blank result. #NUM! means that a value is impossible. #VALUE! "
    "means that there is text where a number is needed, that ranges have different lengths, or "
    "that month numbers were given as days. It also appears if you use an option that only the "
    "add-in has. Those options are details, a fit on radiation, and units other than "
    f"{listed([unit for unit in UNITS if '/' in unit])}. If every Result below is an error, your "
    "program does not have LAMBDA. Use the portable templates instead.",
}


def build(path: Path) -> None:
    names = definitions()
    page, results = _page([name for name in names if name in FUNCTIONS])

    def fill(workbook: Workbook) -> None:
        write_page(page, workbook)
        for name, formula in names.items():
            about = (
                FUNCTIONS[name].help if name in FUNCTIONS else "solarxl's functions use this name."
            )
            workbook.defined_names[name] = DefinedName(name, comment=about, attr_text=formula)

    write_workbook(written := BytesIO(), "solarxl functions", fill)
    whole = with_results(written.getvalue(), lambda _, address: number_stored(results[address]))
    with replacing(path) as scratch:
        scratch.write_bytes(whole)


def _page(names: list[str]) -> tuple[Page, dict[str, Any]]:
    """The sheet, and the add-in's result for each of its formulas, by address."""
    page = Page("solarxl", [10, 11, 11, 3, 32, 96, 11, 11])
    # The examples refer to Bida's table in A1:C13.
    heading, *months = (row[:3] for row in sample_sheet())
    beside = [
        (f"solarxl {__version__}: functions that need no add-in", styles.HEADING),
        ("They are made for Excel 365 and 2024, on Windows, a Mac or the web.", styles.TEXT),
        ("The examples use the table on the left, from Bida at 9.1° N.", styles.TEXT),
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
    columns = [Column("Function", span=5), Column("What it gives, and an example")]
    columns += [Column("Result", 4), Column("Should give", 4)]
    block = page.table("The functions, each with an example", columns, rows)
    results = {}
    for row, name in enumerate(names, block.top):
        # As an array formula, so that Excel does not add an @ to it.
        formula = ArrayFormula(f"G{row}", example_formula(FUNCTIONS[name]))
        page.put(row, 7, formula, page.cells[row][7][1].but(fill=styles.FORMULA.fill))
        results[formula.ref] = result_of(FUNCTIONS[name])
    return page, results
