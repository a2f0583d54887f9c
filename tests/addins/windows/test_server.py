"""The installed add-in's VBA, interpreted, calling Python through xlwings' real DLL and COM."""

import datetime as dt
import faulthandler
import os
import pickle
import shutil
import signal
import subprocess
import sys
import uuid
from pathlib import Path

import pytest
import win32com
from mocked_com import RANGE_ID
from pyopenvba.interpreter import VBAErrorValue
from pytest import approx
from real_com import Range
from real_system import excel_with, python_in
from support import cli, column

from solarxl.addins.excel.xlam import locations
from solarxl.udfs.declaration import FUNCTIONS
from solarxl.udfs.examples import agrees, arguments_of

JANUARY_H0 = approx(32.40, abs=0.005)
NOT_AVAILABLE, DIVISION = -2146826246, -2146826281
PROCESS_ID = "__import__('os').getpid()"


def install_for(user, folder, patch):
    """A profile with its own Python, and the add-in installed from that."""
    home = folder / user
    python = python_in(home / "my env")
    for name, place in {"USERPROFILE": home, "APPDATA": home / "Roaming"}.items():
        patch.setenv(name, str(place))
    subprocess.run([python, "-m", "solarxl", "addin", "install"], check=True, capture_output=True)
    return python


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        yield install_for("Ọlá 太陽", tmp_path_factory.mktemp("Users"), patch)


@pytest.fixture(scope="class")
def running(python):
    with excel_with(locations()[0]) as excel:
        yield excel


@pytest.fixture
def excel(python):
    with excel_with(locations()[0]) as excel:
        yield excel


class TestCalls:
    @pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
    def test_every_functions_example(self, running, function):
        arguments = arguments_of(function.example)
        passed = [Range(item) if isinstance(item, list) else item for item in arguments]
        result = running.call(function.name, *passed)
        row, column = function.example.at
        if isinstance(result, list):
            result = (result[row - 1] if isinstance(result[0], list) else result)[column - 1]
        assert agrees(function.example, result)

    def test_dates_blanks_and_error_values(self, running):
        days = column([dt.datetime(2021, 1, 17, 13), None, NOT_AVAILABLE, DIVISION, "wrong"])
        errors = map(VBAErrorValue, (2042, 2007, 2015))
        result = running.call("EXTRATERRESTRIAL_H0", Range([[9.1]]), Range(days))
        assert result == column([JANUARY_H0, "", *errors])
        assert running.call("DAYLENGTH", 95.0, 17.0) == VBAErrorValue(2036)
        assert "from -90 to 90, not 95" in running.call("SOLARXL_ERRORS")[1][1]

    def test_a_workbook_that_counts_from_1904(self, running):  # last, since it stays there
        first_of_march = float((dt.date(2021, 3, 1) - dt.date(1904, 1, 1)).days)
        assert running.call("MEAN_DAY", first_of_march) == 47  # as if it were in February
        running.move_to_a_workbook_of_1904()
        days = Range(column([first_of_march, dt.datetime(2021, 3, 1), 3.0]))
        assert running.call("MEAN_DAY", days) == column([75, 75, 75])
        assert running.call("DAYLENGTH", 52.0, first_of_march) == running.call(
            "DAYLENGTH", 52.0, 60.0
        )
        table = Range([["Date", "Sunshine"], [first_of_march, 6.0]])
        assert running.call("DATA_CHECK", table, 9.1) == VBAErrorValue(2015)
        assert "1904" in running.call("SOLARXL_ERRORS")[1][1]


def test_a_profile_within_the_code_page(tmp_path, monkeypatch):
    python = install_for("Jose Maria", tmp_path, monkeypatch)
    with excel_with(locations()[0]) as excel:
        assert excel.call("EXTRATERRESTRIAL_H0", 9.1, "Jan") == JANUARY_H0
        assert Path(excel.system.evaluate("__import__('sys').executable")).parent == python.parent


def test_a_damaged_cache_of_pywin32_is_left_behind_by_installing(tmp_path, monkeypatch):
    python = python_in(tmp_path / "env")
    own_copy = tmp_path / "env/Lib/site-packages/win32com"
    unneeded = shutil.ignore_patterns("gen_py", "HTML", "demos", "test", "include", "libs")
    shutil.copytree(win32com.__path__[0], own_copy, ignore=unneeded)
    # The index still names Excel's classes, but a clean-up has emptied their folder.
    cache, library = tmp_path / "gen_py" / sys.winver, "00020813-0000-0000-C000-000000000046"
    (cache / f"{library}x0x1x9").mkdir(parents=True)
    index = {RANGE_ID: (f"{{{library}}}", 0, 1, 9)}
    (cache / "dicts.dat").write_bytes(pickle.dumps(1) + pickle.dumps(index))
    for name in ("TEMP", "TMP", "USERPROFILE", "APPDATA"):
        monkeypatch.setenv(name, str(tmp_path))

    def mean_day_of_a_range():
        with excel_with(locations()[0]) as excel:
            return excel.call("MEAN_DAY", Range([[2.0]]))

    subprocess.run([python, "-m", "solarxl", "addin", "install"], check=True, capture_output=True)
    assert mean_day_of_a_range() == 47
    shutil.rmtree(own_copy / "gen_py")
    assert mean_day_of_a_range() == VBAErrorValue(2015)


def test_python_holds_none_of_the_users_folders_and_imports_nothing_there(
    excel, tmp_path, monkeypatch
):
    (documents := tmp_path / "Ọlá's data").mkdir()
    (documents / "solarxl.py").write_text("raise SystemExit")
    monkeypatch.chdir(documents)
    assert excel.call("EXTRATERRESTRIAL_H0", 9.1, "Jan") == JANUARY_H0
    assert Path.cwd() == documents
    monkeypatch.chdir(tmp_path)
    documents.rename(tmp_path / "renamed")
    assert Path(excel.system.evaluate("__import__('os').environ['TEMP']")).is_dir()


def test_a_python_that_was_ended_is_started_again(excel, request):
    faulthandler.disable()  # it would print the exceptions that COM raises and handles
    request.addfinalizer(lambda: faulthandler.enable(sys.__stderr__))
    excel.call("SOLARXL_VERSION")
    os.kill(first := excel.system.evaluate(PROCESS_ID), signal.SIGTERM)
    assert excel.call("EXTRATERRESTRIAL_H0", 9.1, "Jan") == JANUARY_H0
    assert excel.system.evaluate(PROCESS_ID) != first and excel.messages == []


def test_a_python_that_cannot_start_is_tried_once(excel, python, request):
    packages = python.parents[1] / "Lib/site-packages/shared.pth"
    request.addfinalizer(lambda: packages.with_suffix(".off").rename(packages))
    packages.rename(packages.with_suffix(".off"))
    assert [excel.call("MEAN_DAY", 1.0) for _ in range(3)] == [VBAErrorValue(2015)] * 3
    assert excel.system.starts == 1 and "Python process exited" in excel.call("SOLARXL_ERRORS")


def test_a_server_that_excel_cannot_see_ends_and_so_ends_the_dlls_wait():
    script = "from solarxl.addins import server as s; s.CONNECT_SECONDS = 1; s.serve('{%s}')"
    ended = subprocess.run([sys.executable, "-c", script % uuid.uuid4()], capture_output=True)
    assert (ended.returncode, ended.stderr) == (1, b"")


@pytest.mark.parametrize(
    ("first", "is_spared"), [("pass", False), ("keep_other_excels_open()", True)]
)
def test_xlwings_hunts_no_other_excel(first, is_spared):
    script = f"""
import subprocess, xlwings
from solarxl.addins.workarounds import keep_other_excels_open
{first}
subprocess.run = lambda command, **_: print(command)
"""
    said = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout
    assert (b"tasklist" not in said) == is_spared


def test_doctor_and_remove(tmp_path, monkeypatch):
    for name in ("USERPROFILE", "APPDATA"):
        monkeypatch.setenv(name, str(tmp_path / "Ọlá"))
    assert cli("addin", "install").returncode == 0
    assert f"ok     Excel settings: The add-in starts {sys.prefix}" in cli("doctor").stdout
    with locations()[0].open("rb"):  # as Excel holds it
        assert "Close Excel" in cli("addin", "remove").stderr
    assert "was removed" in cli("addin", "uninstall").stdout
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]
