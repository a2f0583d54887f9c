"""The folder under %LOCALAPPDATA%, with a Python environment for each version that is in use.

An environment cannot be moved, so an update makes a new one beside the old. The file in-use/HOST
names the one that a program's add-in starts.
"""

import os
import re
import shutil
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from solarxl.addins import workarounds

_LIST_HOSTS = (
    "from solarxl.addins.doctor import examination; from solarxl.addins import workarounds; "
    "workarounds.keep_other_excels_open(); print(*examination.hosts_present())"
)


def home() -> Path:
    return Path(os.environ["LOCALAPPDATA"], "solarxl")


def _environments() -> Path:
    """The user may keep files in the home folder, so only this one is ever deleted whole."""
    return home() / "environments"


def _variables() -> dict[str, str]:
    """pip's settings pass on. Python's, such as PYTHONPATH, would hide what is missing."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    return kept | {"PYTHONIOENCODING": f"{sys.stdout.encoding}:replace"}


def _succeeds(*command: str | Path, folder: Path | None = None) -> bool:
    sys.stdout.flush()
    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, env=_variables(), cwd=folder)
    except OSError:
        return False
    return done.returncode == 0


@dataclass(frozen=True)
class Environment:
    folder: Path

    @property
    def python(self) -> Path:
        return self.folder / "Scripts" / "python.exe"

    def runs(self, *arguments: str, folder: Path | None = None) -> bool:
        """Whether its Python succeeds. -P keeps it from importing solarxl from the download."""
        return _succeeds(self.python, "-P", *arguments, folder=folder)

    def create(self) -> bool:
        return _succeeds(sys.executable, "-P", "-m", "venv", self.folder)

    def install(self, project: Path, wheels: Path | None) -> bool:
        offline = ["--no-index", "--find-links", wheels.as_uri()] if wheels else []
        options = ["--no-user", "--prefer-binary", "--disable-pip-version-check", *offline]
        # pip would take a semicolon in the project's path for the start of a condition.
        is_installed = self.runs("-m", "pip", "install", *options, ".", folder=project)
        workarounds.use_own_com_cache(self.folder)  # before anything imports pywin32
        return is_installed

    def hosts_present(self) -> list[str] | None:
        """The spreadsheet programs on this computer, or None if solarxl does not start."""
        command = [str(self.python), "-P", "-c", _LIST_HOSTS]
        asked = subprocess.run(command, stdout=subprocess.PIPE, env=_variables())
        return None if asked.returncode else asked.stdout.decode().split()

    def serve(self, host: str) -> bool:
        """Install the host's add-in from this environment."""
        if not self.runs("-m", "solarxl", "addin", "install", "--host", host):
            return False
        _record(host).parent.mkdir(exist_ok=True)
        _record(host).write_text(self.folder.name)
        return True

    def failed_checks(self) -> set[str]:
        """Show the doctor's report. Gives the names of the checks that fail."""
        command = [str(self.python), "-P", "-u", "-m", "solarxl", "doctor"]
        failed = set()
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, encoding=sys.stdout.encoding, env=_variables()
        ) as doctor:
            for line in doctor.stdout or []:
                print(line, end="", flush=True)
                failed.update(re.findall("^FAILED ([^:]+)", line))
        return failed or ({"doctor"} if doctor.returncode else set())

    def discard(self) -> None:
        """Delete it, unless a program still runs it: Windows then refuses the new name."""
        with suppress(OSError):
            shutil.rmtree(self.folder.rename(self.folder.with_suffix(".old")))
            _environments().rmdir()  # if that was the only one


def _record(host: str) -> Path:
    return home() / "in-use" / host


def in_use() -> dict[str, Environment]:
    records = sorted(home().glob("in-use/*"))
    return {record.name: Environment(_environments() / record.read_text()) for record in records}


def forget(host: str) -> None:
    _record(host).unlink()


def unmade() -> Environment:
    folders = (_environments() / f"env{number}" for number in count(1))
    taken = {environment.folder for environment in in_use().values()}
    return Environment(next(f for f in folders if not f.exists() and f not in taken))


def unused() -> list[Environment]:
    found = map(Environment, sorted(_environments().glob("*"), reverse=True))
    return [environment for environment in found if environment not in in_use().values()]
