"""Why a cell shows an error, in a workbook that Calc has calculated."""

import pytest

from solarxl.workbooks.audit.causes import Tracer
from solarxl.workbooks.audit.files import read_book

CASES = {
    "=DAYLENGTH(A1, 17)": "DAYLENGTH: latitude 95 is outside -90 to 90.",
    "=2*ROUND(ANGSTROM_H(6, 9.1, MEAN_DAY(13)), 1)": "MEAN_DAY: month 13 is not",
    "=DAYLENGTH(9.1, A9)": "A9 is blank, which Calc passes as 0",
    "=SUM(E1:E2)": "The error comes from E1. DAYLENGTH: latitude 95",
    "=MODEL_MBE(A1:A3, B1:B3)": "comes from B2. It is not a solarxl function",
    "=DAYLENGTH(9.1)": "write it as DAYLENGTH(latitude, day, [method])",
    "=DAYLENGHT(9.1, 17)": "Did you mean DAYLENGTH?",
    "=DAYLENGTH(9.1, Jan)": 'in quotes: "',
    "=DAYLENGTH(SUM(A1:A2), 17)": "in this cell or another, was: a recent cause",
    "=DAYLENGTH(9.1, 17)/A9": "It is not a solarxl function that fails here",
}


@pytest.fixture(scope="module")
def explain(calc, tmp_path_factory):
    calc.open()
    calc.put("A1:B3", [[95, 1], [9.1, None], [-91, 3]])
    calc.type("B2", "=1/0")
    calc.type_array("C1:C4", "=DAYLENGTH(A1:A3; 17)")
    for row, formula in enumerate(CASES, 1):
        calc.type(f"E{row}", formula)
    calc.save(path := tmp_path_factory.mktemp("errors") / "book.ods")
    book = read_book(path)
    tracer = Tracer(book, lambda: {"DAYLENGTH": "a recent cause"}, blank_is_zero=True)
    return lambda row, column: tracer.explain(book.sheets[0], (row, column))


@pytest.mark.parametrize(("row", "formula"), list(enumerate(CASES, 1)))
def test_the_cause(explain, row, formula):
    assert CASES[formula] in explain(row, 5)[1]


def test_each_cell_of_an_array_has_its_own_cause(explain):
    assert "latitude 95" in explain(1, 3)[1] and "latitude -91" in explain(3, 3)[1]
    assert explain(2, 3)[0] == "C2 shows no error"
    assert "3 by 1 cells, and this is beyond it" in explain(4, 3)[1]
