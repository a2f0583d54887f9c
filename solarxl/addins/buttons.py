"""Handles a click on Excel's ribbon. It runs in the COM server."""

import subprocess
import sys

from solarxl.xlwings_import import xlwings as xw

COMMAND = [sys.executable, "-P", "-E", "-m", "solarxl.addins.menu"]
_started: list[subprocess.Popen[bytes]] = []


@xw.func
def start(item, window):  # type: ignore[no-untyped-def] # xlwings takes a hint for a converter
    """Start the item in a process of its own, so that Excel and its functions stay free.

    Gives what to tell the user, or "".
    """
    if _started and _started[0].poll() is None:
        return "solarxl is still busy. Answer its question, or wait for it to finish."
    hidden = subprocess.DEVNULL
    command = [*COMMAND, item, str(int(window))]
    _started[:] = [subprocess.Popen(command, stdin=hidden, stdout=hidden, stderr=hidden)]
    return ""
