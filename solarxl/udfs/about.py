"""Worksheet functions that describe solarxl itself."""

from solarxl import __version__
from solarxl.science.published import CATALOGUE_HEADINGS, catalogue
from solarxl.udfs import cells
from solarxl.udfs.cells import RECENT_FAILURES, Cells
from solarxl.udfs.declaration import Example, worksheet_function


@worksheet_function(Example((), "angstrom", at=(2, 1)))
def MODEL_LIST() -> Cells:
    """Lists every model and every published set of coefficients, with its name, equation, inputs,
    source and display name."""
    return cells.table([CATALOGUE_HEADINGS, *catalogue()])


@worksheet_function(Example((), "Function"), volatile=True)
def SOLARXL_ERRORS() -> Cells:
    """Explains the recent errors in solarxl formulas, with the newest first. Recalculate the sheet
    to refresh the list."""
    # Without the error's name in front, or the add-ins would show an error value here too.
    rows = [(function, text.split(" ", 1)[-1]) for function, text in reversed(RECENT_FAILURES)]
    return cells.table([("Function", "Cause"), *(rows or [("", "No formula has failed.")])])


@worksheet_function(Example((), __version__))
def SOLARXL_VERSION() -> Cells:
    """Returns the version of solarxl."""
    return __version__
