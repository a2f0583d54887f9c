"""Keeps xlwings and pywin32 apart from other programs. The installer uses it in a bare Python."""

import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path


def keep_other_excels_open() -> None:
    """On leaving Excel or Python, xlwings would kill each Excel that shows it no workbook."""
    if sys.platform == "win32":
        import_module("solarxl.xlwings_import")  # the quick way, if this is the first import
        import_module("xlwings._xlwindows").Apps.cleanup = staticmethod(lambda: None)


def use_own_com_cache(environment: Path) -> None:
    """Give a virtual environment its own folder for the classes that pywin32 generates.

    Otherwise it shares one in %TEMP% with every other program, and once that is damaged no range
    can be read.
    """
    with suppress(OSError):  # the shared one usually works
        (environment / "Lib" / "site-packages" / "win32com" / "gen_py").mkdir(exist_ok=True)
