"""Build, install and remove the LibreOffice extension."""

import json
import locale
import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from dataclasses import asdict
from itertools import groupby
from pathlib import Path
from urllib.parse import quote, unquote
from xml.sax.saxutils import escape

from solarxl import __version__
from solarxl.addins import registry
from solarxl.addins.menu.items import ITEMS
from solarxl.errors import SolarXLError
from solarxl.output import replacing
from solarxl.udfs.declaration import FUNCTIONS

SUFFIX = ".oxt"
IDENTIFIER = "org.solarxl.addin"
SERVICE, _JOB, _MENU = "org.solarxl.Functions", "org.solarxl.Rebinder", "org.solarxl.Menu"
PACKAGES = "libreoffice-calc python3-uno libreoffice-script-provider-python"
PYTHON = sys.executable
ON_LINUX = sys.platform == "linux"
# These editions run in a sandbox, from which they cannot start our Python.
CONFINED = {
    "Snap": ["/snap/libreoffice", "/var/lib/snapd/snap/libreoffice"],
    "Flatpak": [
        "/var/lib/flatpak/app/org.libreoffice.LibreOffice",
        "~/.local/share/flatpak/app/org.libreoffice.LibreOffice",
    ],
}
START_SECONDS, CALL_SECONDS = 30, 120

_CONFIGURATION = "application/vnd.sun.star.configuration-data"
_MEDIA_TYPES = {
    # LibreOffice reads a plain IDL file as a type library, so no SDK is needed.
    "functions.idl": "application/vnd.sun.star.uno-typelibrary;type=RDB",
    "solarxl_calc.py": "application/vnd.sun.star.uno-component;type=Python",
    "Jobs.xcu": _CONFIGURATION,
    "Addons.xcu": _CONFIGURATION,
}
_DESCRIPTION = f"""<?xml version="1.0" encoding="UTF-8"?>
<description xmlns="http://openoffice.org/extensions/description/2006"
    xmlns:xlink="http://www.w3.org/1999/xlink">
  <identifier value="{IDENTIFIER}"/>
  <version value="{__version__}"/>
  <display-name><name lang="en">solarxl</name></display-name>
  <extension-description><src lang="en" xlink:href="description.txt"/></extension-description>
</description>
"""
_VENV = "pyvenv.cfg"
_UNOPKG_TRIES = 3  # it crashes now and then
_JOBS = f"""<?xml version="1.0" encoding="UTF-8"?>
<oor:component-data xmlns:oor="http://openoffice.org/2001/registry"
    oor:name="Jobs" oor:package="org.openoffice.Office">
  <node oor:name="Jobs">
    <node oor:name="{_JOB}" oor:op="replace">
      <prop oor:name="Service"><value>{_JOB}</value></prop>
      <prop oor:name="Context"><value>com.sun.star.sheet.SpreadsheetDocument</value></prop>
    </node>
  </node>
  <node oor:name="Events">
    <node oor:name="OnLoadFinished" oor:op="fuse">
      <node oor:name="JobList"><node oor:name="{_JOB}" oor:op="replace"/></node>
    </node>
  </node>
</oor:component-data>
"""


def _interface() -> str:
    # Calc itself fills in an argument of this type, and the user does not see it.
    document = "[in] com::sun::star::beans::XPropertySet document"
    methods = "".join(
        f"  sequence< sequence< any > > {function.name}"
        f"({document}{''.join(f', [in] any p{i}' for i in range(len(function.arguments)))});\n"
        for function in FUNCTIONS.values()
    )
    return f"module org {{ module solarxl {{\ninterface XFunctions {{\n{methods}}};\n}}; }};\n"


def _menu() -> str:
    def node(name: str, inside: str = "", **values: str) -> str:
        texts = ((key, escape(value)) for key, value in values.items())
        props = (f'<prop oor:name="{key}"><value>{text}</value></prop>' for key, text in texts)
        return f'<node oor:name="{name}" oor:op="replace">{"".join(props)}{inside}</node>'

    entries = []
    for _, group in groupby(ITEMS.items(), lambda entry: entry[1].group):
        entries.append({"URL": "private:separator"})
        entries += [{"URL": f"service:{_MENU}?{key}", "Title": item.label} for key, item in group]
    # The nodes' names set their order.
    items = "".join(node(f"m{index:02}", **entry) for index, entry in enumerate(entries[1:]))
    calc = "com.sun.star.sheet.SpreadsheetDocument"
    menu = node(_MENU, f'<node oor:name="Submenu">{items}</node>', Title="solarxl", Context=calc)
    return (
        '<?xml version="1.0" encoding="UTF-8"?><oor:component-data oor:name="Addons" '
        'xmlns:oor="http://openoffice.org/2001/registry" oor:package="org.openoffice.Office">'
        f'<node oor:name="AddonUI"><node oor:name="OfficeMenuBar">{menu}</node></node>'
        "</oor:component-data>"
    )


def build(path: Path) -> None:
    settings = {
        "python": PYTHON,
        "service": SERVICE,
        "job": _JOB,
        "menu": _MENU,
        "start_seconds": START_SECONDS,
        "call_seconds": CALL_SECONDS,
        "functions": {
            name: {"help": function.help, "arguments": list(map(asdict, function.arguments))}
            for name, function in FUNCTIONS.items()
        },
    }
    entries = "".join(
        f'<manifest:file-entry manifest:full-path="{name}" manifest:media-type="{kind}"/>'
        for name, kind in _MEDIA_TYPES.items()
    )
    # unopkg prints the description in the system's code page, which may lack the path's letters.
    python_in_ascii = quote(os.fsencode(PYTHON), safe=" :/\\")
    files = {
        "META-INF/manifest.xml": '<?xml version="1.0" encoding="UTF-8"?><manifest:manifest '
        f'xmlns:manifest="http://openoffice.org/2001/manifest">{entries}</manifest:manifest>',
        "description.xml": _DESCRIPTION,
        "description.txt": f"Solar radiation functions for Calc. Python: {python_in_ascii}",
        "functions.idl": _interface(),
        "Jobs.xcu": _JOBS,
        "Addons.xcu": _menu(),
        "solarxl.json": json.dumps(settings),
        "solarxl_calc.py": (Path(__file__).parent / "component.py").read_text("utf-8"),
        "pythonpath/solarxl_calc_menu.py": (Path(__file__).parent / "menu.py").read_text("utf-8"),
    }
    with replacing(path) as scratch, zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED) as package:
        for name, text in files.items():
            package.writestr(name, text)


def find_program(name: str) -> Path | None:
    """One of LibreOffice's programs: on the path, or where its installer puts them."""
    on_windows = [os.environ.get(key, "C:/") for key in ("PROGRAMFILES", "PROGRAMFILES(X86)")]
    folders = [Path(folder, "LibreOffice", "program") for folder in on_windows]
    for root in (registry.USER, registry.MACHINE):
        if chosen := registry.values(root, r"SOFTWARE\LibreOffice\UNO\InstallPath").get(""):
            folders.append(Path(str(chosen)))
    folders.append(Path("/Applications/LibreOffice.app/Contents/MacOS"))
    folders += sorted(Path("/opt").glob("libreoffice*/program"), reverse=True)
    # On Windows, the .com programs are the ones that print and wait.
    program = name + ".com" * (sys.platform == "win32")
    found = shutil.which(program) or shutil.which(program, path=os.pathsep.join(map(str, folders)))
    return Path(found) if found else None


def why_confined() -> str | None:
    """Why the LibreOffice here cannot be used, if it is a Snap or a Flatpak."""
    for edition, places in CONFINED.items():
        if any(Path(place).expanduser().exists() for place in places):
            return (
                f"This computer has the {edition} edition of LibreOffice. It runs in a sandbox, "
                f"where the solarxl extension does not work. {_how_to_get()}"
            )
    return None


def _how_to_get() -> str:
    if ON_LINUX:
        return f"Install your system's packages. On Debian or Ubuntu, run 'apt install {PACKAGES}'."
    return "Go to https://www.libreoffice.org/download/ to get it."


def run(name: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    program = find_program(name)
    if program is None:
        raise SolarXLError(why_confined() or f"LibreOffice was not found. {_how_to_get()}")
    # With any venv first on the path, LibreOffice would take it for its own Python's home.
    folders = [f for f in os.get_exec_path() if not os.access(Path(f).parent / _VENV, os.F_OK)]
    try:
        return subprocess.run(
            [str(program), *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding=locale.getencoding(),  # on Windows, the system's code page
            errors="replace",
            timeout=180,
            env={**os.environ, "PATH": os.pathsep.join(folders)},
        )
    except subprocess.TimeoutExpired:
        message = f"LibreOffice's program {name} did not finish. Close LibreOffice and try again."
        raise SolarXLError(message) from None


def _unopkg(command: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    is_root = sys.platform != "win32" and os.geteuid() == 0  # root may only install for everyone
    for _ in range(_UNOPKG_TRIES):
        result = run("unopkg", command, *["--shared"] * is_root, *arguments)
        if 0 <= result.returncode <= 128:  # anything else is death by a signal
            break
    return result


def _require_success(result: subprocess.CompletedProcess[str]) -> None:
    if result.returncode:
        said = " ".join((result.stderr or result.stdout).split())[:400]
        needs = f" The extension needs the packages {PACKAGES}." if ON_LINUX else ""
        raise SolarXLError(
            f"LibreOffice's extension manager (unopkg) failed with the message '{said}'. Close "
            f"LibreOffice and try again.{needs}"
        )


def installed() -> tuple[str, str] | None:
    """The installed extension's version and Python."""
    listing = _unopkg("list", IDENTIFIER).stdout
    version, python = re.search(r"Version: (\S+)", listing), re.search(r"Python: (.*)", listing)
    return (version[1], unquote(python[1].strip()) if python else "") if version else None


def install() -> str:
    with tempfile.TemporaryDirectory() as folder:
        build(package := Path(folder, "solarxl.oxt"))
        _require_success(_unopkg("add", "--force", str(package)))
    advice = (
        " Start Calc from the desktop's menu. If you start it from a terminal in which a Python "
        "environment is active, it may not load the extension."
    )
    return "The solarxl extension was installed in LibreOffice Calc." + advice * ON_LINUX


def remove() -> str:
    if installed() is None:
        return "There is nothing to remove, because the LibreOffice extension was not installed."
    _require_success(_unopkg("remove", IDENTIFIER))
    return "The solarxl extension was removed from LibreOffice."
