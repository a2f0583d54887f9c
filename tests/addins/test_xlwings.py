"""Every worksheet function through xlwings' Windows call path.

On Windows that is the real DLL and COM server. Elsewhere COM is mocked. Excel is never run.
"""

import datetime as dt
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from decimal import Decimal
from multiprocessing import get_context

import mocked_com
import numpy as np
import pytest
from cases import REPLAYED, H, S, as_rows, cases_of
from openpyxl.utils import FORMULAE
from pytest import approx
from support import column

from solarxl.udfs.cells import OMITTED, is_failure
from solarxl.udfs.declaration import FUNCTIONS

NOT_AVAILABLE, DIVISION, SPILL = -2146826246, -2146826281, -2146826243
# The reserved identifiers of [MS-VBAL] 3.3.5.2, and xlwings' own.
RESERVED = set(
    """
    abs addressof and any array as attribute boolean byref byte byval call case cbool cbyte ccur
    cdate cdbl cdec cdecl cint circle clng clnglng clngptr close const csng cstr currency cvar
    cverr date debug decimal declare defbool defbyte defcur defdate defdbl defdec defint deflng
    deflnglng deflngptr defobj defsng defstr defvar dim do doevents double each else elseif empty
    end endif enum eqv erase event exit false fix for friend function get global gosub goto if imp
    implements in input inputb int integer is lbound len lenb let like line lineinput lock long
    longlong longptr loop lset me mod new next not nothing null on open option optional or
    paramarray preserve print private pset public put raiseevent redim rem resume return rset
    scale seek select set sgn shared single spc static stop string sub tab then to true type
    typeof ubound unlock until variant wend while with withevents write xor caller failed err
    application range xlpy thisworkbook
    """.split()
)


@pytest.fixture(scope="module")
def excel(built):
    if sys.platform == "win32":
        from real_system import direct_calls

        with direct_calls(built) as call:
            yield call
        return
    with ProcessPoolExecutor(1, get_context("spawn")) as process:

        def call(name, *arguments, as_ranges=True):
            passed = mocked_com.as_passed(name, arguments, as_ranges, mocked_com.Cells)
            return process.submit(mocked_com.call, name, passed).result()

        yield call


@pytest.mark.parametrize("as_ranges", [False, True])
@pytest.mark.parametrize("name", REPLAYED)
def test_every_function_gives_the_librarys_results(excel, name, as_ranges):
    for arguments in cases_of(name):
        expected = as_rows(FUNCTIONS[name].call(*arguments))
        # xlwings hands back one cell bare, and one row flat.
        expected = (
            expected
            if len(expected) > 1
            else expected[0]
            if len(expected[0]) > 1
            else expected[0][0]
        )
        assert excel(name, *arguments, as_ranges=as_ranges) == expected


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if FUNCTIONS[name].arguments])
def test_a_blank_text_or_error_in_any_argument_never_gives_a_number(excel, name):
    example = cases_of(name)[0]
    example += (OMITTED,) * (len(FUNCTIONS[name].arguments) - len(example))
    for index in range(len(example)):
        for bad in (None, "wrong", DIVISION, SPILL):
            result = excel(name, *example[:index], bad, *example[index + 1 :])
            cells = np.ravel(np.array(result, dtype=object))
            assert all(cell == "" or is_failure(cell) for cell in cells), (index, bad, result)
            assert not re.search(r"[a-z]Error:", str(result))


def test_excels_own_kinds_of_cell(excel):
    assert excel("EXTRATERRESTRIAL_H0", Decimal("9.1"), dt.datetime(2021, 1, 17, 13)) == approx(
        32.40, abs=0.005
    )
    found = excel("DAYLENGTH", column([0.0, NOT_AVAILABLE, DIVISION, SPILL, True]), 80.0)
    assert [str(row[0]).split()[0] for row in found] == [
        "12.0",
        "#N/A",
        "#DIV/0!",
        "#VALUE!",
        "#VALUE!",
    ]
    assert excel("MODEL_MBE", [[1.0, 2.0, 9.0]], column([2.0, 3.0, NOT_AVAILABLE])) == 1
    assert excel("DAYLENGTH", 0.0, (80.0, 81.0), as_ranges=False) == approx([12, 12])  # {80,81}
    excel("ANGSTROM_FIT", H, S, 95.0)
    assert excel("SOLARXL_ERRORS")[1] == [
        "ANGSTROM_FIT",
        "The latitude must be from -90 to 90, not 95.",
    ]


def name_faults(function, arguments):
    names = [name.lower() for name in arguments]
    faults = [
        n
        for n in (function.lower(), *names)
        if n in RESERVED or not re.fullmatch("[a-z][a-z0-9_]*", n)
    ]
    faults += [name for name in names if names.count(name) > 1 or name == function.lower()]
    is_address = re.fullmatch(r"[A-Z]{1,3}\d+|R\d*C?\d*|C\d*", function.upper())
    return faults + [function] * bool(
        is_address or function.upper() in FORMULAE or len(",".join(names)) >= 255
    )


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_vba_and_excel_accept_the_names_and_help(function):
    assert name_faults(function.name, [argument.name for argument in function.arguments]) == []
    assert all(0 < len(item.help) <= 255 for item in (function, *function.arguments))


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        ("H0", []),
        ("RC1", []),
        ("SLOPE", []),
        ("FINE_NAME", ["date"]),
        ("FINE_NAME", ["H", "h"]),
        ("FINE_NAME", ["_x"]),
    ],
)
def test_the_name_check_can_fail(function, arguments):
    assert name_faults(function, arguments)
