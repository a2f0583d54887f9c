"""Build, install and remove solarxl.xlam."""

import ctypes
import os
import re
import sys
from contextlib import suppress
from pathlib import Path

import xlwings
from pyopenvba import ExcelFile
from pyopenvba.exceptions import PyOpenVBAError

from solarxl.addins import vba
from solarxl.errors import SolarXLError
from solarxl.output import replacing

SUFFIX = ".xlam"
TEMPLATE = Path(xlwings.__file__).parent / "quickstart_addin.xlam"
ELSEWHERE = (
    "Excel runs Python worksheet functions on Windows only. Here, use LibreOffice (solarxl addin "
    "install --host libreoffice); or in Excel, the portable templates and solarxl's reports."
)
# VBA reads the settings, and xlwings' DLL starts Python, in the system's code page.
_CODE_PAGE = "mbcs" if sys.platform == "win32" else "cp1252"


def has_profile() -> bool:
    return bool(os.environ.get("APPDATA") and os.environ.get("USERPROFILE"))


def locations() -> tuple[Path, Path]:
    """Where the add-in and its settings go."""
    if not has_profile():
        raise SolarXLError(ELSEWHERE)
    return (
        Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", "solarxl.xlam"),
        Path(os.environ["USERPROFILE"], ".solarxl", "solarxl.conf"),
    )


def build(path: Path) -> None:
    try:
        with ExcelFile(TEMPLATE) as addin:
            project = addin.vba_project()
            attributes = addin.get_module("ThisWorkbook")
            code = vba.workbook_code(addin.get_module("xlwings"))
            addin.set_module("ThisWorkbook", attributes + code.replace("\n", "\r\n"))
            for name in ("xlwings", "Dictionary", "Module1"):
                project.delete_module(name)
            project.add_module("Functions", vba.wrappers().replace("\n", "\r\n"))
            with replacing(path) as scratch:
                addin.save(scratch)
    except (PyOpenVBAError, KeyError, OSError) as error:
        raise vba.unexpected(f"its template cannot be edited: {error}") from None


def build_of(addin: Path) -> str | None:
    """The versions that an add-in was built from."""
    with suppress(Exception), ExcelFile(addin) as file:  # any failure means it is not ours
        match = re.search('SOLARXL_BUILD As String = "(.*)"', file.get_module("ThisWorkbook"))
        return match[1] if match else None
    return None


def interpreter() -> str:
    """This Python, as a path that VBA can read. pythonw opens no console window."""
    windowless = Path(sys.executable).with_name("pythonw.exe")
    path = str(windowless if windowless.exists() else sys.executable)
    if sys.platform == "win32" and not _is_writable(path):
        short = ctypes.create_unicode_buffer(1024)
        ctypes.windll.kernel32.GetShortPathNameW(path, short, len(short))
        path = short.value or path
    if not _is_writable(path):
        raise SolarXLError(
            f"Excel cannot start Python from {path}, which has characters outside the system's "
            r"code page. Install solarxl in a folder with a plain name, such as C:\solarxl."
        )
    return path


def _is_writable(path: str) -> bool:
    return "$(" not in path and path.encode(_CODE_PAGE, "replace").decode(_CODE_PAGE) == path


def configured_interpreter(settings: Path) -> str | None:
    with suppress(OSError):
        text = settings.read_text(encoding=_CODE_PAGE, errors="replace")
        match = re.search('"INTERPRETER_WIN","(.*)"', text, re.I)
        return match[1] if match else None
    return None


def install() -> str:
    addin, settings = locations()
    python = interpreter()
    try:
        for path in (addin, settings):
            path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise SolarXLError(f"cannot make the folder {error.filename}: {error.strerror}.") from None
    build(addin)
    with replacing(settings) as scratch:
        scratch.write_bytes(f'"INTERPRETER_WIN","{python}"\r\n'.encode(_CODE_PAGE))
    return f"Installed {addin} for Excel."


def remove() -> str:
    addin, settings = locations()
    was_there = addin.exists() or settings.exists()
    try:
        addin.unlink(missing_ok=True)
        settings.unlink(missing_ok=True)
    except OSError as error:
        raise SolarXLError(f"cannot remove {error.filename}. Close Excel and try again.") from None
    with suppress(OSError):  # the folder stays if the user keeps something in it
        settings.parent.rmdir()
    return f"Removed {addin}." if was_there else "The Excel add-in was not installed."
