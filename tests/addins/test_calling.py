"""How the add-in's VBA starts and calls Python, in pyOpenVBA's interpreter on a mock Windows."""

import sys
from types import SimpleNamespace

import pytest
from pyopenvba.interpreter import NOTHING, VBAErrorValue
from vba_host import Excel

from solarxl.addins.excel import xlam as addin
from solarxl.addins.menu.items import ITEMS

PYTHON, DOCUMENTS = r"C:\Zo e\Scripts\pythonw.exe", r"C:\Users\Ọlá\Documents"
VALUE = VBAErrorValue(2015)
SERVE = """-P -E -c "from solarxl.addins.server import serve; serve('$(CLSID)')\""""


class Server:
    def __init__(self, system):
        self.system, self.is_alive = system, True

    def Module(self, name):
        if not self.is_alive:
            raise OSError(-2147023170, "The remote procedure call failed.")
        if self.system.import_error:
            raise OSError(-2147467259, self.system.import_error)

    def CallUDF(self, module, name, arguments):
        self.system.calls.append((module, name, arguments))
        self.is_alive &= arguments != ["crash"]
        self.Module(module)
        if arguments == ["raise"]:
            raise OSError(-2147467259, "Unexpected Python Error")
        return self.system.result


class System:
    def __init__(self, python=PYTHON):
        self.python, self.folder, self.result = python, DOCUMENTS, 17.0
        self.has_python = self.has_dll = True
        self.start_error = self.import_error = self.answer = None
        self.calls, self.starts, self.while_starting = [], [], lambda: None

    def environ(self, name):
        return r"C:\Users\?lá"

    def setting(self, file, key):
        return self.python

    def attributes(self, file):
        return 32 if self.has_python else -1

    def load(self, file):
        return int(self.has_dll and "Scripts" not in file)

    def enter(self, folder):
        self.folder = folder
        return 1

    def activate(self, command, mode):
        if mode < 0:
            self.answer = None
            return 0
        self.starts.append((command, self.folder))
        self.while_starting()
        self.answer = self.answer or self.start_error or Server(self)  # the DLL keeps a server
        return -1 if self.start_error else 0


@pytest.fixture
def system():
    return System()


@pytest.fixture
def excel(built, system):
    return Excel(built, system)


def test_python_starts_once_and_outside_the_users_folder(excel, system):
    assert [excel.call("MEAN_DAY", 1.0) for _ in range(3)] == [17.0] * 3
    assert system.starts == [(f'"{PYTHON}" {SERVE} 1', r"C:\Zo e\Scripts")]
    assert system.folder == DOCUMENTS and excel.messages == []


@pytest.mark.parametrize("folder", [r"C:\Users\Ọlá\Scripts", r"C:\a$(b)\Scripts"])
def test_a_path_that_the_dll_would_garble_never_reaches_it(tmp_path, monkeypatch, folder):
    monkeypatch.setattr(sys, "executable", rf"{folder}\pythonw.exe")
    monkeypatch.setattr(addin, "interpreter", lambda: sys.executable)
    addin.build(tmp_path / "solarxl.xlam")
    system = System(python="")  # VBA cannot open the settings
    assert Excel(tmp_path / "solarxl.xlam", system).call("MEAN_DAY", 1.0) == 17
    assert system.starts == [(rf'".\pythonw.exe" {SERVE} 1', folder)]


@pytest.mark.parametrize(
    ("result", "shown"),
    [
        ("#NUM! latitude 95", VBAErrorValue(2036)),
        ("#1 rank", "#1 rank"),
        ("", ""),
        ([1.5, "#N/A x"], [1.5, VBAErrorValue(2042)]),
        ([[1.0, 2.0], ["#DIV/0! x", ""]], [[1, 2], [VBAErrorValue(2007), ""]]),
    ],
)
def test_failures_become_error_values(excel, system, result, shown):
    system.result = result
    assert excel.call("MEAN_DAY", 1.0) == shown


@pytest.mark.parametrize(
    ("fault", "value", "cause", "starts"),
    [
        ("has_python", False, f"{PYTHON} was not found", 0),
        ("has_dll", False, r".dll is not in C:\Zo e\Scripts", 0),
        ("start_error", "Access is denied.", "Access is denied.", 1),
        ("import_error", "Traceback" * 300 + "No module named 'numpy'", "named 'numpy'", 1),
    ],
    ids=["no Python", "no DLL", "blocked", "broken"],
)
def test_a_failed_start_is_told_once_and_remembered(excel, system, fault, value, cause, starts):
    setattr(system, fault, value)
    assert [excel.call("MEAN_DAY", 1.0) for _ in range(5)] == [VALUE] * 5
    told = excel.call("SOLARXL_ERRORS")
    assert cause in told and "install.cmd" in told and len(told) < 1024  # a dialog's limit
    assert excel.messages == [told] and len(system.starts) == starts and system.folder == DOCUMENTS
    setattr(system, fault, getattr(System(), fault))
    excel.wait(11)
    assert excel.call("MEAN_DAY", 1.0) == 17


def test_a_start_that_took_two_minutes_is_not_tried_again_for_twenty(excel, system):
    system.start_error, system.while_starting = "hr = -2147221164", lambda: excel.wait(120)
    for seconds, starts in ((0, 1), (1200, 1), (11, 2)):
        excel.wait(seconds)
        assert excel.call("MEAN_DAY", 1.0) == VALUE and len(system.starts) == starts
    assert len(excel.messages) == 1


def test_no_dialog_holds_up_an_excel_that_a_program_drives(excel, system):
    excel.application.UserControl = system.has_python = False
    assert excel.call("MEAN_DAY", 1.0) == VALUE and excel.messages == []


def test_a_python_that_ended_is_started_again(excel, system):
    excel.call("MEAN_DAY", 1.0)
    system.answer.is_alive = False
    assert excel.call("MEAN_DAY", 1.0) == 17 and len(system.starts) == 2 and excel.messages == []


def test_one_failed_call_costs_no_restart(excel, system):
    assert [excel.call("MEAN_DAY", month) for month in ("raise", 1.0)] == [VALUE, 17]
    assert len(system.starts) == 1


def test_a_call_that_ends_python_does_not_start_one_for_every_cell(excel, system):
    assert [excel.call("MEAN_DAY", "crash") for _ in range(5)] == [VALUE] * 5
    assert len(system.starts) == 2 and "while it was calculating MEAN_DAY" in excel.call(
        "SOLARXL_ERRORS"
    )


def click(excel, item):
    excel.application.Hwnd = 4242
    excel.call("SolarxlButton", SimpleNamespace(Tag=item))
    return excel.app.application.vba_get("StatusBar")


def test_a_button_hands_its_item_and_this_excel_to_python(excel, system):
    system.result = ""
    assert click(excel, "check") == "solarxl: starting..."
    assert system.calls == [("solarxl.addins.buttons", "start", ["check", 4242])]
    assert excel.messages == []
    system.result = "still busy"
    assert click(excel, "check") is False and excel.messages == ["still busy"]


def test_each_click_tries_python_again_and_says_once_why_it_fails(excel, system):
    system.has_python, system.result = False, ""
    for count in (1, 2):
        assert click(excel, "check") is False
        assert len(excel.messages) == count and "was not found" in excel.messages[-1]
    system.has_python = True
    assert click(excel, "check") and len(system.calls) == 1


def test_in_protected_view_every_button_says_so_and_does_nothing(excel, system):
    excel.application.ActiveProtectedViewWindow = SimpleNamespace()
    excel.application.ActiveWindow = NOTHING
    assert not any(click(excel, item) for item in ITEMS)
    assert len(excel.messages) == len(ITEMS) and "Enable Editing" in excel.messages[0]
    assert system.starts == [] and excel.app.evaluate("Workbooks.Count") == 1


def test_the_date_system_is_that_of_the_calling_cells_workbook(excel, system):
    excel.call("MEAN_DAY", 1.0)
    excel.move_to_a_workbook_of_1904()
    excel.call("MEAN_DAY", 1.0)
    excel.application.Caller = VBAErrorValue(2023)  # as for a macro
    excel.call("MEAN_DAY", 1.0)
    modules = [module for module, *_ in system.calls]
    assert modules == ["solarxl.udfs", "solarxl.addins.udfs_1904", "solarxl.udfs"]
