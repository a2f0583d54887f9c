"""A real LibreOffice in a throwaway profile."""

import json
import os
import shutil
import signal
import subprocess
import uuid
from contextlib import contextmanager, suppress
from pathlib import Path
from unittest.mock import patch

from solarxl.addins.calc import extension

SYSTEM_PYTHON = "/usr/bin/python3"


def why_unavailable():
    if extension.find_program("soffice") is None:
        return "LibreOffice is not installed"
    command = [SYSTEM_PYTHON, "-c", "import uno"]
    if not Path(SYSTEM_PYTHON).exists() or subprocess.run(command, capture_output=True).returncode:
        return "driving LibreOffice needs Linux with the package python3-uno"
    return None


def profile(folder):
    """Point LibreOffice at this folder, for the user's extensions and for root's shared ones."""
    places = {"UserInstallation": folder / "user", "UNO_SHARED_PACKAGES_CACHE": folder / "shared"}
    return patch.dict(os.environ, {name: place.as_uri() for name, place in places.items()})


class Calc:
    """Its methods are those of calc_driver.Driver."""

    def __init__(self, office, driver, folder):
        self.office, self._driver, self._folder = office, driver, folder

    def __getattr__(self, name):
        def call(*arguments):
            print(json.dumps([name, *arguments], default=str), file=self._driver.stdin, flush=True)
            answer = json.loads(self._driver.stdout.readline())
            if "error" in answer:
                raise RuntimeError(answer["error"])
            return answer["result"]

        return call

    def open_copy(self, path):
        """LibreOffice locks what it opens, and leaves the lock file beside it."""
        self.open(shutil.copy(path, self._folder / f"{uuid.uuid4().hex}{path.suffix}"))

    def value(self, formula, address="Z99"):
        self.type(address, formula)
        return self.read(address)[0][0]

    def workers(self, module="solarxl.addins.worker"):
        """The ids of the solarxl processes that this LibreOffice has started."""
        found = []
        for status in Path("/proc").glob("[0-9]*/stat"):
            with suppress(OSError):
                if module.encode() in status.with_name("cmdline").read_bytes():
                    parent = int(status.read_text().rpartition(")")[2].split()[1])
                    if os.getsid(parent) == self.office.pid:
                        found.append(int(status.parent.name))
        return found


@contextmanager
def running(folder, cwd=None, display=None):
    """With a `display`, it has windows, and `folder` is the user's home."""
    pipe = f"solarxl{uuid.uuid4().hex}"
    screen = (
        {"DISPLAY": display, "SAL_USE_VCLPLUGIN": "gen", "HOME": str(folder)} if display else {}
    )
    with profile(folder):
        office = subprocess.Popen(
            [
                "soffice",
                *(["--nologo", "--nodefault"] if display else ["--headless"]),
                "--norestore",
                f"--accept=pipe,name={pipe};urp;",
            ],
            env={**os.environ, "PATH": os.defpath, "LANG": "en_US.UTF-8", **screen},
            executable=extension.find_program("soffice"),
            cwd=cwd,
            start_new_session=True,
        )
    script = Path(__file__).with_name("calc_driver.py")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([SYSTEM_PYTHON, script, pipe], **pipes) as driver:
        calc = Calc(office, driver, folder)
        try:
            yield calc
        finally:
            with suppress(RuntimeError, OSError, ValueError, subprocess.TimeoutExpired):
                calc.quit()
                office.wait(20)
            with suppress(ProcessLookupError):
                os.killpg(office.pid, signal.SIGKILL)
            office.wait()
