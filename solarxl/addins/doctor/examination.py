"""Runs the doctor's checks, from Python through to each spreadsheet program."""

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
_XLWINGS = f"xlwings=={xlwings.__version__}"
_NOT_FOUND, _NOT_INSTALLED = "It was not found on this computer.", "It is not installed."


def examine() -> Iterator[Check]:
    yield Check(OK, "Python", f"Version {platform.python_version()} is at {sys.executable}.")
    if app_control.is_on():
        yield Check(NOTE, app_control.NAME, f"It is on. {app_control.ADVICE}")
    wanted = next(line for line in requires("solarxl") or [] if line.startswith("xlwings"))
    found, is_right = f"Version {xlwings.__version__} is installed.", wanted == _XLWINGS
    advice = f"Run this command: {_PIP} {wanted}"
    yield check("xlwings", is_right, found, f"{found} solarxl needs {wanted}.", advice)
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
    return f"Close {program}. Then {double_click}run 'solarxl addin install{options}'."


def _excel() -> Iterator[Check]:
    if not xlam.has_profile():
        found = "It was found. " if MAC_EXCEL.exists() else ""
        yield Check(NOTE, "Excel", found + xlam.ELSEWHERE)
        return
    addin, settings = xlam.locations()
    if not office_settings.has_excel():
        yield Check(NOTE, "Excel", _NOT_FOUND)
        if not addin.exists():
            return
    if not addin.exists():
        yield Check(FAILED, "Excel add-in", _NOT_INSTALLED, _reinstall("Excel"), is_absent=True)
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
    no_dll = f"{dll} is not in Python's folder or in the folder above it."
    get_dll = (
        "Install solarxl in a virtual environment, or run this command: "
        f"{_PIP} --force-reinstall {_XLWINGS}"
    )
    built, python = xlam.build_of(addin), xlam.python_of(addin, settings)
    this_build = f"It was built from {built or 'an unknown version'}."
    other_build = f"{this_build} It should be built from {vba.BUILD}."
    this_python = f"The add-in starts {python or 'no Python'}."
    other_python = f"{this_python} It should start {xlam.interpreter()}."
    is_this, install = python == xlam.interpreter(), _reinstall("Excel")
    return [
        check("xlwings DLL", has_dll, f"{dll} was found.", no_dll, get_dll),
        check("Excel add-in", built == vba.BUILD, this_build, other_build, install),
        check("Excel settings", is_this, this_python, other_python, install),
    ]


def _excel_at_work(addin: Path) -> Iterator[Check]:
    trial, name = excel_trial.try_in_excel(str(addin)), "Excel functions"
    if trial.startup_folder is not None:
        folder = trial.startup_folder
        is_there = Path(folder).resolve() == addin.parent.resolve()
        elsewhere = f"Excel loads add-ins from {folder}, but solarxl is in {addin.parent}."
        advice = (
            f"Copy {addin.name} to the folder that Excel uses, and copy it again after each "
            "update. Uninstalling solarxl does not delete the copy."
        )
        copied = xlam.python_of(Path(folder, addin.name), xlam.locations()[1])
        is_copied = Path(folder, addin.name).exists() and copied == xlam.interpreter()
        loads = f"Excel loads add-ins from {folder}."
        yield check("XLSTART", is_there or is_copied, loads, elsewhere, advice)
    by_hand = "Start Excel yourself and answer any questions. Then close it and try again."
    cause = trial.error or "no cause was given"
    if trial.results is not None:
        advice = "Fix any problems listed above. If there are none, install the add-in again."
        yield check_examples(name, trial.results, trial.cause or f"{advice} {_reinstall('Excel')}")
    elif trial.timed_out:
        yield Check(FAILED, name, f"Excel did not finish in {excel_trial.SECONDS} s.", by_hand)
    elif trial.excel_process is None:
        repair = "If it does not start, repair Office under Settings, Apps."
        yield Check(FAILED, name, f"Excel could not be started ({cause}).", f"{by_hand} {repair}")
    else:
        yield Check(FAILED, name, f"Excel stopped ({cause}).", by_hand)


def _libreoffice() -> Iterator[Check]:
    if extension.find_program("soffice") is None:
        yield Check(NOTE, "LibreOffice", extension.why_confined() or _NOT_FOUND)
        return
    program = extension.run("soffice", "--version").stdout.strip()
    yield Check(OK, "LibreOffice", f"{program or 'It'} was found.")
    name, install = "LibreOffice extension", _reinstall("LibreOffice", " --host libreoffice")
    if (found := extension.installed()) is None:
        yield Check(FAILED, name, _NOT_INSTALLED, install, is_absent=True)
        return
    version, python = found
    has = f"Version {version} is installed."
    yield check(name, version == __version__, has, f"{has} It should be {__version__}.", install)
    is_this = Path(python).parent == Path(sys.executable).parent
    starts = f"The extension starts {python}."
    other_python = f"{starts} It should start {sys.executable}."
    yield check("LibreOffice settings", is_this, starts, other_python, install)
    name = "LibreOffice functions"
    advice = f"To see the cause, type =INDEX(SOLARXL_ERRORS(),2,2) in Calc. {install}"
    try:
        yield check_examples(name, _evaluate_in_calc(), advice)
    except Exception as error:  # whatever stops the program is the finding
        yield Check(FAILED, name, f"They could not be tested. {error}", advice)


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
