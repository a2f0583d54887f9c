"""The doctor's checks on Excel, with a mock registry and a mock Excel."""

import subprocess
import sys
from contextlib import contextmanager
from types import SimpleNamespace

import pytest
import xlwings
from office_settings import CASES, EXCEL, HARMLESS, app_control

from solarxl.addins import FAILED, registry
from solarxl.addins.calc import extension
from solarxl.addins.doctor import examination, excel_trial
from solarxl.addins.excel import vba, xlam
from solarxl.errors import SolarXLError
from solarxl.udfs.declaration import FUNCTIONS
from solarxl.udfs.examples import example_formula, result_of


def failed():
    checks = examination.examine()
    return {each.name: f"{each.finding} {each.advice}" for each in checks if each.state == FAILED}


@pytest.fixture
def keys(monkeypatch):
    """The registry: values by root and path."""

    def contents(root, path):
        below = [p.removeprefix(path + "\\") for r, p in keys if r == root and path + "\\" in p]
        return keys.get((root, path), {}), sorted({name.split("\\")[0] for name in below})

    keys = {}
    monkeypatch.setattr(registry, "_contents", contents)
    return keys


@pytest.fixture
def installed(profile, keys):
    xlam.install()
    (profile / "my venv").mkdir()
    (profile / "my venv" / f"xlwings64-{xlwings.__version__}.dll").touch()


@pytest.fixture
def mock_excel(installed, keys, monkeypatch):
    """The trial's own steps run here. Gives what each formula shows, and the application."""
    shown = {example_formula(function): result_of(function) for function in FUNCTIONS.values()}
    folder = str(xlam.locations()[0].parent)
    api = SimpleNamespace(Workbooks=SimpleNamespace(Open=str), StartupPath=folder)

    class Cell:
        def options(self, **_):
            return SimpleNamespace(value=shown.get(self.formula, shown.get("cause")))

    @contextmanager
    def app(**_):
        sheet = SimpleNamespace(range=lambda _: Cell(), cells=lambda *_: Cell())
        books = SimpleNamespace(add=lambda: SimpleNamespace(sheets=[sheet]))
        yield SimpleNamespace(books=books, api=api, calculate=list, pid=1)

    def try_here(addin):
        steps = excel_trial.steps(addin)
        return excel_trial.ExcelTrial(**{name: value for s in steps for name, value in s.items()})

    keys.update(EXCEL)
    monkeypatch.setattr(xlwings, "App", app)
    monkeypatch.setattr(excel_trial, "try_in_excel", try_here)
    return shown, api


def test_the_files_are_checked_in_turn(profile, keys, monkeypatch):
    keys.update(EXCEL)
    assert "addin install" in failed()["Excel add-in"]
    xlam.install()
    assert list(failed()) == ["xlwings DLL"]
    monkeypatch.setattr(vba, "BUILD", "solarxl 9, xlwings 9")
    monkeypatch.setattr(sys, "executable", str(profile / "another" / "python.exe"))
    assert list(failed()) == ["xlwings DLL", "Excel add-in", "Excel settings"]


def test_excels_results_are_checked_under_the_users_own_security(mock_excel):
    shown, api = mock_excel
    assert failed() == {} and api.AutomationSecurity == 2
    shown |= {
        "=MEAN_DAY(2)": "#VALUE!",
        "cause": "solarxl cannot connect to Python.\nAccess denied",
    }
    assert failed() == {
        "Excel functions": "These results are wrong: MEAN_DAY gives '#VALUE!'. "
        "solarxl cannot connect to Python. Access denied"
    }


def test_an_excel_that_loads_another_folder(mock_excel, tmp_path):
    mock_excel[1].StartupPath = str(tmp_path)
    assert str(tmp_path) in failed()["XLSTART"]
    (tmp_path / "solarxl.xlam").write_bytes(xlam.locations()[0].read_bytes())
    assert failed() == {}


@pytest.mark.parametrize(
    ("details", "words"),
    [(None, "Server execution failed"), ((0, "Excel", "No licence.", "", 0, -1), "No licence")],
)
def test_an_excel_that_cannot_start_is_told_in_words(mock_excel, monkeypatch, details, words):
    def app(**_):
        raise Exception(-2146959355, "Server execution failed", details, None)

    monkeypatch.setattr(xlwings, "App", app)
    assert failed()["Excel functions"].startswith(f"Excel could not be started ({words}). ")


def test_an_excel_that_hangs_is_given_up_and_ended(installed, keys, monkeypatch):
    python = excel_trial.COMMAND[0]
    with subprocess.Popen([python, "-c", "input()"], stdin=subprocess.PIPE) as hung:
        script = f"import time; print('{{\"excel_process\": {hung.pid}}}'); time.sleep(600)"
        monkeypatch.setattr(excel_trial, "COMMAND", [python, "-u", "-c", script])
        monkeypatch.setattr(excel_trial, "SECONDS", 5)
        keys.update(EXCEL)
        assert "did not finish in 5 s" in failed()["Excel functions"]
        assert hung.wait(60) != 0


@pytest.mark.parametrize(("settings", "name", "words"), CASES)
def test_each_blocking_setting_is_named(installed, keys, monkeypatch, settings, name, words):
    monkeypatch.setattr(examination, "_excel_at_work", lambda _: [])
    keys.update(settings)
    assert list(failed()) == [name] and words in failed()[name]


@pytest.mark.parametrize("settings", HARMLESS)
def test_harmless_settings_are_no_failure(installed, keys, monkeypatch, settings):
    monkeypatch.setattr(examination, "_excel_at_work", lambda _: [])
    keys.update(settings)
    assert failed() == {}


def test_a_store_python_fails_unless_excel_did_reach_it(mock_excel, monkeypatch):
    store = r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.12_qbz5n2kfra8p0"
    monkeypatch.setattr(sys, "base_prefix", store)
    assert failed() == {}
    mock_excel[0]["=MEAN_DAY(2)"] = "#VALUE!"
    assert list(failed()) == ["Store Python", "Excel functions"]


@pytest.mark.parametrize(("state", "shown"), [(0, []), (1, ["note"]), (2, [])])
def test_smart_app_control_is_noted_only_when_it_blocks(profile, keys, state, shown):
    keys.update(app_control(state))
    assert [
        check.state for check in examination.examine() if check.name == "Smart App Control"
    ] == shown


def test_on_a_mac(tmp_path, monkeypatch):
    monkeypatch.delenv("APPDATA", raising=False)
    monkeypatch.setattr(examination, "MAC_EXCEL", tmp_path)
    monkeypatch.setattr(examination, "_libreoffice", list)
    *_, check = examination.examine()
    assert check.finding.startswith("It was found.") and "portable templates" in check.finding


@pytest.mark.parametrize("edition", extension.CONFINED)
def test_a_libreoffice_in_a_sandbox_is_named(tmp_path, monkeypatch, edition):
    monkeypatch.setattr(extension, "find_program", lambda _: None)
    monkeypatch.setattr(extension, "CONFINED", {edition: [str(tmp_path)]})
    assert f"the {edition} edition" in next(examination._libreoffice()).finding
    with pytest.raises(SolarXLError, match=f"the {edition} edition"):
        extension.install()


@pytest.mark.parametrize("on_linux", [True, False])
def test_only_linux_users_hear_of_apt(monkeypatch, on_linux):
    monkeypatch.setattr(extension, "find_program", lambda _: None)
    monkeypatch.setattr(extension, "ON_LINUX", on_linux)
    with pytest.raises(SolarXLError) as refusal:
        extension.install()
    assert ("apt " in str(refusal.value)) == on_linux != ("libreoffice.org" in str(refusal.value))
