"""Check each check between Python and the spreadsheet programs on this machine."""

import platform
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from importlib.metadata import requires
from pathlib import Path

import xlwings
from openpyxl import Workbook, load_workbook

from solarxl import __version__
from solarxl.addins import FAILED, NOTE, OK
from solarxl.addins.calc import extension
from solarxl.addins.doctor import app_control, excel_trial, office_settings
from solarxl.addins.doctor.results import Check, check, check_examples
from solarxl.addins.excel import vba, xlam
from solarxl.udfs.declaration import FUNCTIONS
from solarxl.udfs.examples import FORMULA_COLUMN, example_formula, result_of, sample_sheet

MAC_EXCEL = Path("/Applications/Microsoft Excel.app")
_PIP = f'"{sys.executable}" -m pip install'


def examine() -> Iterator[Check]:
    yield Check(OK, "Python", f"{platform.python_version()} at {sys.executable}")
    if app_control.is_on():
        yield Check(NOTE, app_control.NAME, f"it is on. {app_control.ADVICE}")
    wanted = next(line for line in requires("solarxl") or [] if line.startswith("xlwings"))
    found = f"xlwings=={xlwings.__version__}"
    advice = f"{_PIP} {wanted}"
    yield check("xlwings", found == wanted, xlwings.__version__, f"{found}, not {wanted}", advice)
    results = [result_of(function) for function in FUNCTIONS.values()]
    yield check_examples(f"solarxl {__version__}", results, "Install solarxl again.")
    checks = [*_excel(), *_libreoffice()]
    one_works = any(each.has_run and each.state == OK for each in checks)
    for each in checks:
        # One working program is enough; the other may not be wanted.
        yield replace(each, state=NOTE) if each.is_absent and one_works else each


def hosts_present() -> list[str]:
    present = {
        "excel": office_settings.has_excel(),
        "libreoffice": extension.find_program("soffice"),
    }
    return [host for host, is_there in present.items() if is_there]


def _reinstall(program: str, options: str = "") -> str:
    double_click = "double-click install.cmd, or " * (sys.platform == "win32")
    return f"Close {program}, then {double_click}run: solarxl addin install{options}"


def _excel() -> Iterator[Check]:
    if not xlam.has_profile():
        found = "found. " if MAC_EXCEL.exists() else ""
        yield Check(NOTE, "Excel", found + xlam.ELSEWHERE)
        return
    addin, settings = xlam.locations()
    if not office_settings.has_excel():
        yield Check(NOTE, "Excel", "not found on this computer")
        if not addin.exists():
            return
    if not addin.exists():
        yield Check(FAILED, "Excel add-in", "not installed", _reinstall("Excel"), is_absent=True)
        return
    files = _excel_files(addin, settings)
    yield from files
    yield from office_settings.check_loading(addin)
    can_try = office_settings.has_excel() and all(each.state == OK for each in files)
    tried = list(_excel_at_work(addin)) if can_try else []
    has_worked = any(each.has_run and each.state == OK for each in tried)
    for setting in office_settings.check_starting_python():
        yield replace(setting, state=NOTE, advice="") if has_worked else setting
    yield from tried


def _excel_files(addin: Path, settings: Path) -> list[Check]:
    dll, folder = f"xlwings64-{xlwings.__version__}.dll", Path(sys.executable).parent
    has_dll = any((place / dll).exists() for place in (folder, folder.parent))
    no_dll = f"{dll} is neither beside Python nor one folder up"
    get_dll = (
        "Install solarxl in a virtual environment, or run: "
        f"{_PIP} --force-reinstall xlwings=={xlwings.__version__}"
    )
    built, python = xlam.build_of(addin), xlam.python_of(addin, settings)
    other_build = f"built from {built or 'something else'}, but this is {vba.BUILD}"
    other_python = f"the add-in starts {python or 'no Python'}, not this Python"
    is_this, install = python == xlam.interpreter(), _reinstall("Excel")
    return [
        check("xlwings DLL", has_dll, dll, no_dll, get_dll),
        check("Excel add-in", built == vba.BUILD, vba.BUILD, other_build, install),
        check("Excel settings", is_this, f"the add-in starts {python}", other_python, install),
    ]


def _excel_at_work(addin: Path) -> Iterator[Check]:
    trial, name = excel_trial.try_in_excel(str(addin)), "Excel functions"
    if trial.startup_folder is not None:
        folder = trial.startup_folder
        is_there = Path(folder).resolve() == addin.parent.resolve()
        elsewhere = f"Excel loads add-ins from {folder}, but solarxl is in {addin.parent}"
        advice = f"Copy {addin.name} there, again after each update. Uninstalling leaves the copy."
        copied = xlam.python_of(Path(folder, addin.name), xlam.locations()[1])
        is_copied = Path(folder, addin.name).exists() and copied == xlam.interpreter()
        yield check("XLSTART", is_there or is_copied, f"Excel loads {folder}", elsewhere, advice)
    by_hand = "Start Excel yourself, answer whatever it asks, close it, and try again."
    if trial.results is not None:
        advice = trial.cause or f"Mend what is listed above. If nothing is: {_reinstall('Excel')}"
        yield check_examples(name, trial.results, advice)
    elif trial.timed_out:
        yield Check(FAILED, name, f"Excel did not finish in {excel_trial.SECONDS} s", by_hand)
    elif trial.excel_process is None:
        repair = "If it does not start, repair Office under Settings, Apps."
        finding = f"Excel could not be started ({trial.error or 'no cause was given'})"
        yield Check(FAILED, name, finding, f"{by_hand} {repair}")
    else:
        yield Check(FAILED, name, f"Excel stopped ({trial.error or 'no cause was given'})", by_hand)


def _libreoffice() -> Iterator[Check]:
    if extension.find_program("soffice") is None:
        yield Check(NOTE, "LibreOffice", extension.why_confined() or "not found on this computer")
        return
    yield Check(OK, "LibreOffice", extension.run("soffice", "--version").stdout.strip())
    name, install = "LibreOffice extension", _reinstall("LibreOffice", " --host libreoffice")
    if (found := extension.installed()) is None:
        yield Check(FAILED, name, "not installed", install, is_absent=True)
        return
    version, python = found
    other_version = f"version {version}, not {__version__}"
    yield check(name, version == __version__, version, other_version, install)
    is_this = Path(python).parent == Path(sys.executable).parent
    other_python = f"it uses {python}, not this Python"
    yield check("LibreOffice settings", is_this, python, other_python, install)
    name = "LibreOffice functions"
    advice = f"Type =INDEX(SOLARXL_ERRORS(),2,2) in Calc for the cause. {install}"
    try:
        yield check_examples(name, _evaluate_in_calc(), advice)
    except Exception as error:  # whatever stops the program is the finding
        yield Check(FAILED, name, f"could not be tried: {error}", advice)


def _evaluate_in_calc() -> list[object]:
    workbook = Workbook()
    sheet = workbook.worksheets[0]
    for row in sample_sheet():
        sheet.append(row)
    for number, function in enumerate(FUNCTIONS.values(), 1):
        sheet.cell(number, FORMULA_COLUMN, example_formula(function))
    with tempfile.TemporaryDirectory() as folder:
        workbook.save(source := Path(folder, "examples.xlsx"))
        calculated = Path(folder, "calculated")
        convert = ["--headless", "--convert-to", "xlsx", "--outdir", str(calculated), str(source)]
        extension.run("soffice", *convert)
        results = load_workbook(calculated / source.name, data_only=True).worksheets[0]
    return [results.cell(row, FORMULA_COLUMN).value for row in range(1, len(FUNCTIONS) + 1)]
