"""One click on the menu: ITEM for Calc, or ITEM WINDOW for the Excel that has that window."""

import os
import sys
from contextlib import suppress
from functools import partial
from importlib import import_module

from solarxl.addins.menu import task_dialog
from solarxl.addins.workarounds import keep_other_excels_open
from solarxl.streams import private_output


def in_calc(key: str) -> None:
    requests = private_output()
    from solarxl.addins.menu import calc_host, items

    items.run(calc_host.CalcHost(requests), key)


def in_excel(key: str, window: int) -> None:
    dialog = partial(task_dialog.show, window)
    try:
        from solarxl.addins.menu import excel_host, items

        # As xlwings' own RunPython finds its caller.
        application = import_module("xlwings._xlwindows").get_xl_app_from_hwnd(window)
        host = excel_host.ExcelHost(application, dialog)
    except Exception as error:  # nobody would see a traceback
        fix = "Close any open dialog and finish editing the cell. Then try again."
        dialog("solarxl cannot connect to Excel", f"{fix}\n\n{error}", ())
        return
    try:
        items.run(host, key)
    finally:
        with suppress(Exception):  # Excel may have been closed
            host.finish()


if __name__ == "__main__":
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as for the commands
    keep_other_excels_open()
    if len(sys.argv) > 2:
        in_excel(sys.argv[1], int(sys.argv[2]))
    else:
        in_calc(sys.argv[1])
