"""Why a cell shows an error, in a workbook that Calc has calculated."""

import pytest

from solarxl.workbooks.audit.causes import Tracer
from solarxl.workbooks.audit.files import read_book

LATITUDE = "The latitude must be from -90 to 90, not"
CASES = {
    "=DAYLENGTH(A1, 17)": f"DAYLENGTH gives the error. {LATITUDE} 95.",
    "=2*ROUND(ANGSTROM_H(6, 9.1, MEAN_DAY(13)), 1)": (
        "MEAN_DAY gives the error. The month must be a whole number from 1 to 12, not 13."
    ),
    "=DAYLENGTH(9.1, A9)": "A9 is blank, and Calc treats a blank cell as 0.",
    "=SUM(E1:E2)": f"The error comes from E1. DAYLENGTH gives the error. {LATITUDE} 95.",
    "=MODEL_MBE(A1:A3, B1:B3)": "comes from B2. The error is not caused by a solarxl function.",
    "=DAYLENGTH(9.1)": "Write it as DAYLENGTH(latitude, day, [method])",
    "=DAYLENGHT(9.1, 17)": "Did you mean DAYLENGTH?",
    "=DAYLENGTH(9.1, Jan)": 'in quotes, as in "',
    "=DAYLENGTH(SUM(A1:A2), 17)": "in this cell or another: A recent cause.",
    "=DAYLENGTH(9.1, 17)/A9": "The error is not caused by a solarxl function.",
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
    tracer = Tracer(book, lambda: {"DAYLENGTH": "A recent cause."}, blank_is_zero=True)
    return lambda row, column: tracer.explain(book.sheets[0], (row, column))


@pytest.mark.parametrize(("row", "formula"), list(enumerate(CASES, 1)))
def test_the_cause(explain, row, formula):
    assert CASES[formula] in explain(row, 5)[1]


def test_each_cell_of_an_array_has_its_own_cause(explain):
    assert f"{LATITUDE} 95." in explain(1, 3)[1] and f"{LATITUDE} -91." in explain(3, 3)[1]
    assert explain(2, 3)[0] == "C2 shows no error"
    assert "only 3 rows and 1 column, and this cell is outside it" in explain(4, 3)[1]
