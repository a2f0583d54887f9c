"""Build, install and remove solarxl.xlam."""

import os
import re
import sys
import zipfile
from contextlib import suppress
from pathlib import Path

import xlwings
from pyopenvba import ExcelFile
from pyopenvba.cfb import CFB
from pyopenvba.exceptions import PyOpenVBAError

from solarxl.addins import workarounds
from solarxl.addins.excel import ribbon, vba
from solarxl.errors import SolarXLError
from solarxl.output import replacing

SUFFIX = ".xlam"
TEMPLATE = Path(xlwings.__file__).parent / "quickstart_addin.xlam"
ELSEWHERE = (
    "The Excel add-in works only on Windows. To use LibreOffice instead, run 'solarxl addin "
    "install --host libreoffice'. The portable templates and solarxl's reports need no add-in."
)
_PROJECT = "xl/vbaProject.bin"
# VBA reads the settings in the system's code page.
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
            code = vba.workbook_code(addin.get_module("xlwings"), interpreter())
            addin.set_module("ThisWorkbook", attributes + code.replace("\n", "\r\n"))
            for name in ("xlwings", "Dictionary", "Module1"):
                project.delete_module(name)
            project.add_module("Functions", vba.wrappers().replace("\n", "\r\n"))
            project.add_module("Ribbon", ribbon.MODULE.replace("\n", "\r\n"))
            with replacing(path) as scratch:
                addin.save(scratch)
                _finish(scratch)
    except (PyOpenVBAError, KeyError, OSError) as error:
        raise vba.unexpected(f"its template cannot be edited: {error}") from None


def _finish(addin: Path) -> None:
    with zipfile.ZipFile(addin) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    parts[_PROJECT] = _with_unbroken_workspace(parts[_PROJECT])
    with zipfile.ZipFile(addin, "w", zipfile.ZIP_DEFLATED) as package:
        for name, content in ribbon.added_to(parts).items():
            package.writestr(name, content)


def _with_unbroken_workspace(project: bytes) -> bytes:
    """pyOpenVBA lists the new modules' windows after the blank line that ends the template's list.
    The format (MS-OVBA) allows no blank line between them."""
    storage = CFB.from_bytes(project)
    head, title, windows = storage.get_stream("PROJECT").partition(b"[Workspace]")
    storage.write_stream("PROJECT", head + title + re.sub(rb"(\r\n)+", b"\r\n", windows))
    return bytes(storage.to_bytes())


def _code_of(addin: Path) -> str:
    with suppress(Exception), ExcelFile(addin) as file:  # any failure means it is not ours
        return str(file.get_module("ThisWorkbook"))
    return ""


def build_of(addin: Path) -> str | None:
    """The versions that an add-in was built from."""
    match = re.search('SOLARXL_BUILD As String = "(.*)"', _code_of(addin))
    return match[1] if match else None


def interpreter() -> str:
    """This Python, as the add-in starts it. pythonw opens no console window."""
    windowless = Path(sys.executable).with_name("pythonw.exe")
    return str(windowless if windowless.exists() else sys.executable)


def python_of(addin: Path, settings: Path) -> str:
    """The Python that an add-in starts: that of the settings, if VBA can read one there."""
    with suppress(OSError):
        text = settings.read_text(encoding=_CODE_PAGE, errors="replace")
        match = re.search('"INTERPRETER_WIN","(.+)"', text, re.I)
        if match and _is_in_code_page(str(settings)):
            return match[1]
    return vba.building_python_in(_code_of(addin))


def _is_in_code_page(text: str) -> bool:
    return text.encode(_CODE_PAGE, "replace").decode(_CODE_PAGE) == text


def install() -> str:
    addin, settings = locations()
    try:
        for path in (addin, settings):
            path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        message = f"The folder {error.filename} cannot be created ({error.strerror})."
        raise SolarXLError(message) from None
    _require_closed(addin)
    build(addin)
    _write_settings(settings)
    if sys.prefix != sys.base_prefix:  # a Python that others share is left as it is
        workarounds.use_own_com_cache(Path(sys.prefix))
    return f"The Excel add-in was installed as {addin}."


def _require_closed(addin: Path) -> None:
    try:
        with suppress(FileNotFoundError):
            addin.open("r+b").close()
    except PermissionError:
        raise SolarXLError(
            f"The file {addin} cannot be written. Close Excel and try again."
        ) from None


def _write_settings(settings: Path) -> None:
    """A path that the code page cannot hold is left blank. The add-in then uses its own record."""
    python = interpreter()
    line = f'"INTERPRETER_WIN","{python if _is_in_code_page(python) else ""}"\r\n'
    with replacing(settings) as scratch:
        scratch.write_bytes(line.encode(_CODE_PAGE))


def remove() -> str:
    addin, settings = locations()
    was_there = addin.exists() or settings.exists()
    try:
        addin.unlink(missing_ok=True)
        settings.unlink(missing_ok=True)
    except OSError as error:
        message = f"The file {error.filename} cannot be removed. Close Excel and try again."
        raise SolarXLError(message) from None
    with suppress(OSError):  # the folder stays if the user keeps something in it
        settings.parent.rmdir()
    if was_there:
        return f"The Excel add-in {addin} was removed."
    return "There is nothing to remove, because the Excel add-in was not installed."
