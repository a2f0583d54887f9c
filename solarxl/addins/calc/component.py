"""The LibreOffice extension's code. It runs in LibreOffice's own Python, which has no numpy and
may be as old as 3.8, so it only passes calls on to worker.py. solarxl.json beside it has the rest.
"""

from __future__ import annotations

import json
import os
import re
import signal
import struct
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, Callable

import unohelper
from com.sun.star.lang import Locale, XServiceInfo, XServiceName
from com.sun.star.sheet import LocalizedName, XAddIn, XCompatibilityNames
from com.sun.star.task import XJob, XJobExecutor
from solarxl_calc_menu import Calc, Click, date_offset

HERE = Path(__file__).parent
SETTINGS = json.loads((HERE / "solarxl.json").read_text(encoding="utf-8"))
FUNCTIONS = SETTINGS["functions"]
SERVICE = SETTINGS["service"]
CALC_ERRORS = {
    "#NULL!": 521,
    "#DIV/0!": 532,
    "#VALUE!": 519,
    "#REF!": 524,
    "#NAME?": 525,
    "#NUM!": 503,
    "#N/A": 32767,
}
LONG_RESULT = 100  # rows
FORMULA_CELLS = 16  # com.sun.star.sheet.CellFlags.FORMULA


class WorkerError(Exception):
    pass


def launch(log: Any, *arguments: str) -> Any:
    """Run a module in the user's Python."""
    # LibreOffice's own library path would mislead another Python, and so would its PYTHON
    # variables, which -E ignores. -P keeps the current folder off the import path.
    environment = {k: v for k, v in os.environ.items() if k != "LD_LIBRARY_PATH"}
    return subprocess.Popen(
        [SETTINGS["python"], "-P", "-E", "-m", *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=log,
        cwd=Path(SETTINGS["python"]).parent,
        env=environment,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def explain(log: Any, error: Exception | None = None) -> str:
    printed = []
    if log:
        log.seek(0)
        printed = log.read().decode("utf-8", "replace").strip().splitlines()
    why = getattr(error, "strerror", None) or "it stopped, or did not answer in time"
    double_click = "double-click install.cmd again, or " * (sys.platform == "win32")
    return (
        f"solarxl cannot use the Python at {SETTINGS['python']} ({printed[-1] if printed else why}"
        f"). To fix this, {double_click}run 'solarxl addin install --host libreoffice'."
    )


class Worker:
    """One process of the user's Python, started on first use and again if it dies."""

    def __init__(self) -> None:
        self.process: Any = None
        self.log: Any = None
        self.lock = threading.Lock()
        self.cause = ""
        self.retry_at = 0.0

    def call(self, name: str, arguments: tuple[Any, ...], offset: int) -> Any:
        request = json.dumps([name, arguments, offset]).encode("ascii") + b"\n"
        with self.lock:
            # Otherwise every cell of a sheet would wait for the same failure.
            if time.monotonic() < self.retry_at:
                raise WorkerError
            began = time.monotonic()
            try:
                return self.ask(request)
            except (OSError, ValueError) as error:
                self.cause = explain(self.log, error)
                self.retry_at = time.monotonic() + max(5, 2 * (time.monotonic() - began))
                self.stop()
                self.process = None
                raise WorkerError from None

    def ask(self, request: bytes) -> Any:
        seconds, began = SETTINGS["call_seconds"], time.monotonic()
        if self.process is not None and self.process.poll() is None:
            # A dying process can still look alive, so a failed call gets one try on a new one.
            try:
                return self.exchange(request, seconds)
            except (OSError, ValueError):
                if time.monotonic() - began >= seconds:
                    raise
                self.stop()
        self.start()
        return self.exchange(request, seconds)

    def start(self) -> None:
        self.log = tempfile.TemporaryFile()  # noqa: SIM115 (it lives as long as the process)
        self.process = launch(self.log, "solarxl.addins.worker")
        self.exchange(b"", SETTINGS["start_seconds"])

    def exchange(self, request: bytes, seconds: float) -> Any:
        watchdog = threading.Timer(seconds, self.stop)
        watchdog.daemon = True
        watchdog.start()
        try:
            self.process.stdin.write(request)
            self.process.stdin.flush()
            return json.loads(self.process.stdout.readline())
        finally:
            watchdog.cancel()

    def stop(self) -> None:
        if self.process is not None and self.process.poll() is None:
            with suppress(OSError):
                if sys.platform == "win32":
                    self.process.kill()
                else:
                    os.killpg(self.process.pid, signal.SIGKILL)


WORKER = Worker()


def as_cell(value: Any) -> Any:
    """Calc holds an error value as a NaN with the error's number in its low bits."""
    if isinstance(value, str) and value.split(" ", 1)[0] in CALC_ERRORS:
        bits = 0x7FF8 << 48 | CALC_ERRORS[value.split(" ", 1)[0]]
        return struct.unpack("d", struct.pack("Q", bits))[0]
    return value


def result_of(name: str, arguments: tuple[Any, ...], offset: int = 0) -> Any:
    try:
        return WORKER.call(name, arguments, offset)
    except WorkerError:
        is_asking_why = name == "SOLARXL_ERRORS"
        return [["Function", "Cause"], ["all", WORKER.cause]] if is_asking_why else "#VALUE!"


def method_for(name: str) -> Callable[..., Any]:
    # A long result is kept, since INDEX filled down beside it would ask for it in every row.
    kept: list[Any] = [None, None]

    def method(self: Any, document: Any, *arguments: Any) -> Any:
        request = arguments, date_offset(document) if document else 0
        if request == kept[0]:
            return kept[1]
        result = result_of(name, *request)
        rows = result if isinstance(result, list) else [[result]]
        cells = tuple(tuple(map(as_cell, row)) for row in rows)
        if len(cells) > LONG_RESULT:
            kept[:] = request, cells
        return cells

    return method


def argument_of(name: str, index: int) -> Any:
    """The first is the document, which Calc passes without showing it."""
    return FUNCTIONS[name]["arguments"][index - 1] if name in FUNCTIONS and index else {}


class Functions(unohelper.Base, XAddIn, XCompatibilityNames, XServiceName, XServiceInfo):
    """The add-in. UNO fixes the names of these methods."""

    def __init__(self, context: Any) -> None:
        self.locale = Locale("en", "US", "")

    def getServiceName(self) -> Any:
        return SERVICE

    getImplementationName = getServiceName

    def getSupportedServiceNames(self) -> Any:
        return "com.sun.star.sheet.AddIn", SERVICE

    def supportsService(self, name: str) -> bool:
        return name in self.getSupportedServiceNames()

    def setLocale(self, locale: Any) -> None:
        self.locale = locale

    def getLocale(self) -> Any:
        return self.locale

    def getDisplayFunctionName(self, name: str) -> str:
        return name if name in FUNCTIONS else ""

    getProgrammaticFuntionName = getDisplayFunctionName  # UNO's spelling

    def getFunctionDescription(self, name: str) -> Any:
        return FUNCTIONS[name]["help"] if name in FUNCTIONS else ""

    def getDisplayArgumentName(self, name: str, index: int) -> Any:
        return argument_of(name, index).get("name", "")

    def getArgumentDescription(self, name: str, index: int) -> Any:
        return argument_of(name, index).get("help", "")

    def getProgrammaticCategoryName(self, name: str) -> str:
        return "Add-In"  # Calc allows no category of one's own

    getDisplayCategoryName = getProgrammaticCategoryName

    def getCompatibilityNames(self, name: str) -> Any:
        return (LocalizedName(Locale("en", "US", ""), name),)


def new_functions(context: Any) -> Any:
    # Not imported at the top: this module is first loaded before its type library is known.
    from org.solarxl import XFunctions

    methods = {name: method_for(name) for name in FUNCTIONS}
    return type("SolarxlFunctions", (Functions, XFunctions), methods)(context)


# A text in quotes, or a call to solarxl as Calc or Excel may have stored it.
CALL = re.compile(
    rf'"[^"]*"|(?<![\w.])(?:\[\d+\]!|{re.escape(SERVICE)}\.)?({"|".join(FUNCTIONS)})\(',
    re.IGNORECASE,
)


class Rebinder(unohelper.Base, XJob):
    """Runs when a document has loaded. Calc may not know an add-in's names in an xlsx until the
    formula is entered again."""

    def __init__(self, context: Any) -> None:
        pass

    def execute(self, arguments: Any) -> None:
        environment = next(item.Value for item in arguments if item.Name == "Environment")
        document: Any = next((item.Value for item in environment if item.Name == "Model"), None)
        if not hasattr(document, "Sheets"):
            return
        was_modified, found = document.isModified(), []
        for sheet in document.Sheets:
            for area in sheet.queryContentCells(FORMULA_CELLS):
                for row, formulas in enumerate(area.getFormulaArray()):
                    for column, formula in enumerate(formulas):
                        if any(match[1] for match in CALL.finditer(formula)):
                            found.append((sheet, area.getCellByPosition(column, row)))
        if found:
            rebind(document, found)
            with suppress(Exception):  # a read-only document refuses this
                document.setModified(was_modified)


def rebind(document: Any, found: list[tuple[Any, Any]]) -> None:
    def renamed(match: Any) -> Any:
        return f"{SERVICE}.{match[1].upper()}(" if match[1] else match[0]

    automatic = document.isAutomaticCalculationEnabled()
    document.enableAutomaticCalculation(False)
    document.getUndoManager().lock()
    try:
        for sheet, cell in found:
            formula = cell.getFormula()
            bound = CALL.sub(renamed, formula)
            if bound == formula:
                continue
            if formula.startswith("{"):
                block = sheet.createCursorByRange(cell)
                block.collapseToCurrentArray()
                block.setArrayFormula(bound[1:-1])
            else:
                cell.setFormula(bound)
    finally:
        document.getUndoManager().unlock()
        document.enableAutomaticCalculation(automatic)
    document.calculate()


class Menu(unohelper.Base, XJobExecutor):
    """Runs when an item of the menu is clicked."""

    latest: Any = None

    def __init__(self, context: Any) -> None:
        self.context = context

    def trigger(self, item: str) -> None:
        calc = Calc(self.context, result_of)
        if Menu.latest and Menu.latest.process.poll() is None:
            calc.choose(
                "solarxl is still busy", "Answer its question, or wait for it to finish.", []
            )
            return
        log = tempfile.TemporaryFile()  # noqa: SIM115 (it lives as long as the process)
        try:
            process = launch(log, "solarxl.addins.menu", item)
            Menu.latest = Click(calc, process, lambda: explain(log))
        except OSError as error:
            calc.choose("solarxl stopped", explain(log, error), [])


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(
    new_functions, SERVICE, ("com.sun.star.sheet.AddIn", SERVICE)
)
g_ImplementationHelper.addImplementation(Rebinder, SETTINGS["job"], ("com.sun.star.task.Job",))
g_ImplementationHelper.addImplementation(Menu, SETTINGS["menu"], (SETTINGS["menu"],))
