"""Tests each function's example in a hidden Excel, from a process that has a time limit."""

import json
import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import xlwings

from solarxl.addins.workarounds import keep_other_excels_open
from solarxl.udfs.declaration import FUNCTIONS
from solarxl.udfs.examples import FORMULA_COLUMN, example_formula, sample_sheet

SECONDS = 90
COMMAND = [sys.executable, "-P", "-m", "solarxl.addins.doctor.excel_trial"]
_AS_THE_USER_HAS_IT = 2  # msoAutomationSecurityByUI: by default, a program's Excel runs any macro
# The first cell of SOLARXL_ERRORS is a heading, or the cause if Python cannot be reached.
_CAUSE = '=IFERROR(IF(LEFT(SOLARXL_ERRORS(), 7)="solarxl", SOLARXL_ERRORS(), ""), "")'


@dataclass
class ExcelTrial:
    """As much as was learnt before the trial ended."""

    excel_process: int | None = None
    startup_folder: str | None = None
    results: list[object] | None = None
    cause: str = ""  # what SOLARXL_ERRORS says when Python cannot be reached
    error: str = ""
    timed_out: bool = False


def try_in_excel(addin: str) -> ExcelTrial:
    command = [*COMMAND, addin]
    trial = ExcelTrial()
    try:
        said = subprocess.run(command, capture_output=True, timeout=SECONDS).stdout
    except subprocess.TimeoutExpired as expired:
        said, trial.timed_out = expired.stdout or b"", True
    for line in said.splitlines():
        if line.startswith(b"{"):
            vars(trial).update(json.loads(line))
    if trial.timed_out and trial.excel_process:
        with suppress(OSError):
            os.kill(trial.excel_process, signal.SIGTERM)
    return trial


def steps(addin: str) -> Iterator[dict[str, Any]]:
    """Fields of an ExcelTrial, each as soon as it is known."""
    try:
        with xlwings.App(visible=False) as app:
            yield {"excel_process": app.pid}
            yield {"startup_folder": app.api.StartupPath}
            app.api.DisplayAlerts = False
            app.api.AutomationSecurity = _AS_THE_USER_HAS_IT
            sheet = app.books.add().sheets[0]
            app.api.Workbooks.Open(addin)  # an Excel that a program starts does not load XLSTART
            sheet.range("A1").value = sample_sheet()
            formulas = [*map(example_formula, FUNCTIONS.values()), _CAUSE]
            cells = [sheet.cells(row, FORMULA_COLUMN) for row in range(1, len(formulas) + 1)]
            for cell, formula in zip(cells, formulas, strict=True):
                cell.formula = formula
            app.calculate()
            *results, cause = [cell.options(err_to_str=True).value for cell in cells]
            yield {"results": results, "cause": " ".join(str(cause or "").split())}
    except Exception as error:  # whatever stops Excel is the finding
        yield {"error": _in_words(error)}


def _in_words(error: Exception) -> str:
    """A COM error holds a number, Windows' words for it, and perhaps the program's own."""
    match error.args:
        case (int(), str(), (_, _, str(words), *_), _) | (int(), str(words), _, _):
            return words.strip().rstrip(".")
    return str(error)


if __name__ == "__main__":
    keep_other_excels_open()
    for step in steps(sys.argv[1]):
        print(json.dumps(step, default=str), flush=True)
