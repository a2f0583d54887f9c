"""install.cmd, run for real. It changes the user's profile, so it needs a throwaway Windows."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx
from real_system import excel_with
from support import ROOT

from solarxl import __version__
from solarxl.addins import registry
from solarxl.addins.excel.xlam import locations
from solarxl.addins.installer import entry, environment

pytestmark = pytest.mark.skipif(
    not os.environ.get("SOLARXL_THROWAWAY_WINDOWS"),
    reason="it would replace your own solarxl; set SOLARXL_THROWAWAY_WINDOWS=1 to allow that",
)


def unzipped(folder):
    download = folder / "Téléchargements; & co" / "solarxl-main (1)"
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "solarxl", download / "solarxl", ignore=ignored)
    for name in ("install.cmd", "pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, download)
    return download


def run(command, typed="\r\n", **variables):
    """Gives the exit status, and what the window shows as one line."""
    done = subprocess.run(
        command,
        input=typed.encode(),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env=os.environ | variables,
        cwd=os.environ["SYSTEMROOT"],
    )
    return done.returncode, " ".join(done.stdout.decode("ascii", "replace").split())


def double_click(download, typed="\r\n", **variables):
    return run(f'"{os.environ["COMSPEC"]}" /c ""{download / "install.cmd"}" "', typed, **variables)


def assert_works_in_a_cell():
    with excel_with(locations()[0]) as excel:
        result = excel.call("EXTRATERRESTRIAL_H0", 9.1, "Jan")
        assert result == approx(32.40, abs=0.005), excel.call("SOLARXL_ERRORS")


def environments():
    return [folder.name for folder in environment.home().glob("environments/*")]


def test_install_fail_to_update_update_and_uninstall(tmp_path):
    download = unzipped(tmp_path)
    files = set(download.rglob("*"))
    (damaged := tmp_path / "gen_py" / sys.winver).mkdir(parents=True)
    (damaged / "dicts.dat").touch()  # another program's, with which pywin32 cannot be imported
    status, shown = double_click(download, TEMP=str(tmp_path), TMP=str(tmp_path))
    assert status == 0 and "NOT " not in shown, shown
    assert "Excel add-in: It was built from solarxl" in shown, shown
    assert set(download.rglob("*")) == files
    assert registry.values(registry.USER, entry.KEY)["displayversion"] == __version__

    (download / "wheels").mkdir()  # and none in it
    status, shown = double_click(download, PIP_FIND_LINKS=str(download / "wheels"))
    assert status == 1 and "NOT UPDATED" in shown and environments() == ["env1"], shown
    assert "delete it to use the internet" in shown
    assert_works_in_a_cell()

    (download / "wheels").rmdir()
    (mine := environment.home() / "thesis.xlsx").touch()
    version = download / "solarxl" / "__init__.py"
    version.write_bytes(version.read_bytes().replace(__version__.encode(), b"99.0"))
    status, shown = double_click(download)
    assert status == 0 and environments() == ["env2"], shown
    shutil.rmtree(download)
    assert_works_in_a_cell()
    assert run([environment.home() / "solarxl.exe", "--version"]) == (0, "solarxl 99.0")

    uninstall = registry.values(registry.USER, entry.KEY)["uninstallstring"]
    with locations()[0].open("rb"):  # as Excel holds it
        status, shown = run(uninstall)
    assert status == 1 and "NOT REMOVED" in shown and environments() == ["env2"], shown
    assert_works_in_a_cell()
    _, shown = run(uninstall)
    assert "has been removed" in shown and registry.values(registry.USER, entry.KEY) == {}, shown
    assert list(environment.home().iterdir()) == [mine]
    assert not locations()[0].exists() and not locations()[1].parent.exists()


def test_uninstalling_leaves_no_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    installed = environment.unmade()
    installed.python.parent.mkdir(parents=True)
    installed.python.with_name("solarxl.exe").touch()
    (environment.home() / "in-use").mkdir()
    entry.register(installed)
    status, shown = run(registry.values(registry.USER, entry.KEY)["uninstallstring"])
    assert status == 0 and list(tmp_path.iterdir()) == [], shown


@pytest.fixture
def no_python(tmp_path):
    """Variables under which no Python is found. Programs put in tmp_path are."""
    return dict.fromkeys(("PATH", "LOCALAPPDATA", "PROGRAMFILES"), str(tmp_path))


@pytest.mark.parametrize(("has_winget", "typed"), [(False, "y"), (True, "n"), (True, "")])
def test_without_python_it_says_where_to_get_one(tmp_path, no_python, has_winget, typed):
    if has_winget:
        (tmp_path / "winget.cmd").write_text("@echo winget ran %*\n")
    status, shown = double_click(unzipped(tmp_path), f"{typed}\r\n", **no_python)
    assert status == 1 and "https://www.python.org/downloads/windows/" in shown, shown
    assert ("with winget?" in shown) == has_winget and "winget ran" not in shown


def test_the_python_from_winget_is_used(tmp_path, no_python):
    # This winget "installs" the launcher of the Python that is really here.
    shutil.copy(shutil.which("py"), tmp_path / "launcher")
    winget = '@if "%1"=="install" copy "%~dp0launcher" "%~dp0py.exe"\n@echo winget ran %*\n'
    (tmp_path / "winget.cmd").write_text(f"{winget}@exit /b 0\n")
    download = unzipped(tmp_path)
    (download / "solarxl/addins/installer/__main__.py").write_text("print('installer ran')")
    status, shown = double_click(download, "Yes\r\n", **no_python)
    assert status == 0 and "--scope user" in shown and "installer ran" in shown, shown


def test_from_inside_the_zip_file(tmp_path):
    status, shown = double_click(Path(shutil.copy(ROOT / "install.cmd", tmp_path)).parent)
    assert status == 1 and "Extract All" in shown


def test_a_second_window_waits_its_turn(tmp_path):
    (tmp_path / "solarxl").mkdir()
    with (tmp_path / "solarxl" / "installing").open("w"):
        status, shown = double_click(unzipped(tmp_path), LOCALAPPDATA=str(tmp_path))
    assert status == 1 and "Another window" in shown, shown
