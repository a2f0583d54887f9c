"""A spreadsheet's error values, such as #N/A."""

import re

from solarxl.errors import SolarXLError

# Excel's error values, by the number that VBA's CVErr takes.
ERROR_CODES = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
}
# COM passes an error value as this plus its code. xlwings turns only the ones above into text.
_COM_ERRORS = -2146828288
_ERROR_TEXT = re.compile(r"#(N/A|[A-Z][A-Z/0_]+[!?])")


class CellError(SolarXLError):
    """An error that the cell shows as this error value, such as #N/A."""

    def __init__(self, name: str, cause: str) -> None:
        super().__init__(cause)
        self.name = name


def error_in(cell: object) -> str | None:
    """The name of the error value that a cell holds, if it holds one."""
    if isinstance(cell, str):
        name = match[0] if (match := _ERROR_TEXT.match(cell)) else None
        return name if name is None or name in ERROR_CODES else "#VALUE!"
    if isinstance(cell, int) and 2000 <= cell - _COM_ERRORS < 2100:
        return next((n for n, code in ERROR_CODES.items() if code == cell - _COM_ERRORS), "#VALUE!")
    return None


def refuse_error(cell: object, name: str) -> None:
    if error_in(cell):
        raise not_a_number(cell, name)


def not_a_number(cell: object, name: str) -> SolarXLError:
    """The failure for a cell that should hold a number. An error value is passed on."""
    if error := error_in(cell):
        return CellError(error, f"A cell given for {name} contains an error value.")
    return SolarXLError(f"The value '{cell}' given for {name} is not a number.")
