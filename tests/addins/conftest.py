import sys

import pytest

from solarxl.addins.doctor import examination
from solarxl.addins.excel import xlam

collect_ignore = [] if sys.platform == "win32" else ["windows"]


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    xlam.build(path := tmp_path_factory.mktemp("addin") / "solarxl.xlam")
    return path


@pytest.fixture
def profile(tmp_path, monkeypatch):
    home = tmp_path / "Users" / "José María"
    (home / "AppData/Roaming/Microsoft/Excel/XLSTART").mkdir(parents=True)
    (home / "AppData/Roaming/Microsoft/Excel/XLSTART/PERSONAL.XLSB").touch()
    monkeypatch.setenv("USERPROFILE", str(home))
    monkeypatch.setenv("APPDATA", str(home / "AppData" / "Roaming"))
    monkeypatch.setattr(sys, "executable", str(home / "my venv" / "Scripts" / "python.exe"))
    monkeypatch.setattr(examination, "_libreoffice", list)
    return home
