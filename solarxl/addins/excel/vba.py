"""The Excel add-in's VBA: xlwings' own wrappers and DLL code, and the files in macros/."""

import io
import re
import sys
from importlib import import_module
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import Any

import xlwings

from solarxl import __version__, udfs
from solarxl.errors import SolarXLError
from solarxl.reading.parsing.error_values import ERROR_CODES
from solarxl.udfs.declaration import CATEGORY, FUNCTIONS

BUILD = f"solarxl {__version__}, xlwings {xlwings.__version__}"
_PYWIN32 = ("pythoncom", "pywintypes", "win32com", "win32com.client")
# All that is kept of xlwings' module. The rest, such as RunPython, would let a formula run code.
_KEPT = "GetConfigFilePath GetConfigFromFile ParentFolder FileExists FileExistsOnWindows".split()
_PATH_PIECE = 25
_MACROS = ("events", "calling", "starting", "error_values", "rebinding", "buttons")


def unexpected(what: str) -> SolarXLError:
    return SolarXLError(
        f"The add-in was not built, because xlwings {xlwings.__version__} is different from what "
        f"solarxl expects ({what}). Install solarxl again to get the right version of xlwings. "
        "You can also use xlwings' own add-in. To do that, set UDF Modules to solarxl.udfs in an "
        ".xlsm workbook and click Import Functions."
    )


def _swap(text: str, pattern: str, replacement: str, times: int) -> str:
    changed, count = re.subn(pattern, replacement, text)
    if count != times:
        raise unexpected(f"'{pattern}' appears {count} times, not {times}")
    return changed


def _generator() -> Any:
    """xlwings.udfs. It imports pywin32, which only Windows has and writing wrappers never uses."""
    if sys.platform == "win32" or "xlwings.udfs" in sys.modules:
        return import_module("xlwings.udfs")
    absent = {name: ModuleType(name) for name in _PYWIN32 if name not in sys.modules}
    for module in absent.values():
        vars(module).update(Dispatch=None, CoInitialize=None)  # all that the import looks up
    sys.modules.update(absent)
    try:
        return import_module("xlwings.udfs")
    finally:
        for name in absent:
            del sys.modules[name]


def wrappers() -> str:
    """The standard module: xlwings' wrapper for each function, giving real error values."""
    generator, text = _generator(), io.StringIO()
    for function in FUNCTIONS.values():
        function.expose(generator.xlfunc, generator.xlarg)
    # With a name that ends in .xlam, xlwings would look for code in the active workbook.
    generator.generate_vba_wrapper(udfs.__name__, udfs, text, SimpleNamespace(Name="solarxl"))
    call = r"= XLPy\.(CallUDF\(.*?Array\(.*?\)).*\)\n"
    code = _swap(text.getvalue(), call, r"= ThisWorkbook.\1)\n", 2 * len(FUNCTIONS))
    code = _swap(code, r" = Err\.Description", " = CVErr(xlErrValue)", len(FUNCTIONS))
    if "ActiveWorkbook" in code:
        raise unexpected("its wrappers use the active workbook")
    return f'#Const App = "Microsoft Excel"\n\n{code}'


def _procedure(module: str, name: str) -> str:
    match = re.search(rf"^(?:Private )?((Sub|Function) {name}\(.*?^End \2)$", module, re.M | re.S)
    if match is None:
        raise unexpected(f"its template has no {name}")
    windows_only = re.sub(r"(?ms)^ *#If Mac Then\n.*?^ *#Else\n(.*?)^ *#End If\n", r"\1", match[1])
    return f"Private {windows_only}\n"


def _xlwings_declarations(module: str) -> str:
    head = re.search(r"^'Version: .*?^Public Const PROJECT_NAME[^\n]*", module, re.M | re.S)
    if head is None or f"xlwings64-{xlwings.__version__}.dll" not in head[0]:
        raise unexpected("its template does not declare this version's DLL")
    if "XLPyDLLActivateAuto(XLPy, XLPyCommand, 1)" not in _procedure(module, "XLPy"):
        raise unexpected("it starts Python in another way")
    # A class may not have public constants or declarations.
    declarations = re.sub(r"(?m)^( *)(?:Public )?(Declare|Const) ", r"\1Private \2 ", head[0])
    return _swap(declarations, '"myaddin"', '"solarxl"', 1)


def _constants() -> str:
    names = list(FUNCTIONS)
    lines = [f'Private Const SOLARXL_BUILD As String = "{BUILD}"']
    lines.append("Private Const FUNCTION_NAMES As String = _")
    lines += [f'    "|{"|".join(names[i : i + 8])}" & _' for i in range(0, len(names), 8)]
    return "\n".join([*lines, '    "|"\n'])


def workbook_code(xlwings_module: str, python: str) -> str:
    """The code of ThisWorkbook, given that of the template's xlwings module.

    All but the wrappers lives there, because a formula can call any function of a standard module
    but none of a class.
    """
    module = xlwings_module.replace("\r\n", "\n")
    declarations = [_xlwings_declarations(module), _constants()]
    procedures = [_procedure(module, name) for name in _KEPT]
    if any("Workbook" in procedure for procedure in procedures):
        raise unexpected("it takes settings from a workbook")
    for name in _MACROS:
        text = (Path(__file__).parent / "macros" / f"{name}.vba").read_text(encoding="ascii")
        top, rest = text.split("'--- procedures\n")
        declarations.append(top)
        procedures.append(rest)
    code = "\n".join([*declarations, *procedures, _building_python(python), _descriptions()])
    cases = [f'        Case "{name}": AsCell = CVErr({n})' for name, n in ERROR_CODES.items()]
    return code.replace("'--- error cases", "\n".join(cases))


def _building_python(python: str) -> str:
    """A function that gives this path, in lines well within VBA's limit."""
    lines = ["Private Function BuildingPython() As String"]
    for start in range(0, len(python), _PATH_PIECE):
        piece = _literal(python[start : start + _PATH_PIECE])
        lines.append(f"    BuildingPython = BuildingPython & {piece}")
    return "\n".join([*lines, "End Function", ""])


def building_python_in(code: str) -> str:
    """The path that `_building_python` wrote into this code, or ''."""
    lines = "".join(re.findall(r"BuildingPython = BuildingPython & (.*)", code))
    pieces = re.findall(r'"([^"]*)"|ChrW\((\d+)\)', lines)
    units = "".join(chr(int(number)) if number else text for text, number in pieces)
    return units.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")


def _literal(text: str) -> str:
    """A VBA string in plain ASCII, since a module's text is in the system's code page."""
    quoted = '"' + text.replace('"', '""') + '"'
    return re.sub(r"[^ -~]", lambda match: f'" & {_by_number(match[0])} & "', quoted)


def _by_number(character: str) -> str:
    units = memoryview(character.encode("utf-16-le", "surrogatepass")).cast("H")
    return " & ".join(f"ChrW({unit})" for unit in units)


def _descriptions() -> str:
    """A procedure that puts each function's help in the function wizard."""
    lines = ["Private Sub DescribeFunctions()", "    Dim helps() As String"]
    for function in FUNCTIONS.values():
        call = (
            f'    Application.MacroOptions Macro:="\'" & ThisWorkbook.Name & "\'!{function.name}", '
            f'Category:="{CATEGORY}", Description:={_literal(function.help)}'
        )
        if function.arguments:
            lines.append(f"    ReDim helps(1 To {len(function.arguments)})")
            helps = (_literal(argument.help) for argument in function.arguments)
            lines += [f"    helps({i}) = {text}" for i, text in enumerate(helps, 1)]
            call += ", ArgumentDescriptions:=helps"
        lines.append(call)
    return "\n".join([*lines, "End Sub", ""])
