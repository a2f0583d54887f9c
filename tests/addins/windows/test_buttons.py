"""A click on the ribbon, through xlwings' real DLL and COM server, up to Windows' own dialog."""

import ctypes
import threading
from types import SimpleNamespace

import pytest
from real_system import excel_with
from screen import until

from solarxl.addins.excel import xlam as addin
from solarxl.addins.menu import task_dialog

user32 = ctypes.WinDLL("user32")
user32.FindWindowW.restype = ctypes.c_void_p
CLICK_BUTTON, OK, CANCEL = 0x400 + 102, 1, 2  # TDM_CLICK_BUTTON, and the standard ids


def dialog():
    window = user32.FindWindowW("#32770", "solarxl")
    return window if window and user32.IsWindowVisible(ctypes.c_void_p(window)) else None


def texts(window):
    found, buffer = [], ctypes.create_unicode_buffer(500)

    @ctypes.WINFUNCTYPE(ctypes.c_bool, ctypes.c_void_p, ctypes.c_void_p)
    def collect(child, _):
        user32.SendMessageW(ctypes.c_void_p(child), 0x0D, 500, buffer)  # WM_GETTEXT
        found.append(buffer.value)
        return True

    user32.EnumChildWindows(ctypes.c_void_p(window), collect, None)
    return found


def press(button):
    """Gives the texts that the dialog had."""
    seen = texts(window := until(dialog))
    user32.PostMessageW(ctypes.c_void_p(window), CLICK_BUTTON, button, None)
    until(lambda: not dialog())
    return seen


@pytest.mark.parametrize(("button", "chosen"), [(task_dialog.FIRST_CHOICE + 1, 1), (CANCEL, None)])
def test_the_choices_are_buttons(button, chosen):
    seen = []
    (user := threading.Thread(target=lambda: seen.extend(press(button)))).start()
    assert task_dialog.show(0, "Which?", "MJ m⁻² 太陽", ["Column C", "Column D"]) == chosen
    user.join()
    assert {"Column C", "Column D"} <= set(seen)


def test_a_click_starts_a_process_that_looks_for_its_excel(tmp_path):
    addin.build(path := tmp_path / "solarxl.xlam")
    with excel_with(path) as excel:
        excel.system.setting = lambda file, key: ""  # so the Python that built it is started
        excel.application.Hwnd = 0  # there is no Excel whose window it could be
        for _ in range(2):
            excel.call("SolarxlButton", SimpleNamespace(Tag="check"))
        assert len(excel.messages) == 1 and "still busy" in excel.messages[0]
        assert excel.call("MEAN_DAY", 2.0) == 47  # the functions answer meanwhile
        press(OK)
