"""The doctor's reading of the real registry, in a scratch key."""

import uuid
import winreg

import pytest
import win32api
from office_settings import CASES, EXCEL, app_control

from solarxl.addins import FAILED, registry
from solarxl.addins.doctor import examination, office_settings
from solarxl.addins.doctor.app_control import is_on
from solarxl.addins.excel import xlam

KINDS = {int: winreg.REG_DWORD, str: winreg.REG_SZ, bytes: winreg.REG_BINARY}


@pytest.fixture
def write(monkeypatch):
    scratch, read = rf"Software\solarxl-test-{uuid.uuid4()}", registry._contents
    monkeypatch.setattr(
        registry, "_contents", lambda root, path: read(registry.USER, rf"{scratch}\{root}\{path}")
    )

    def write(keys):
        for (root, path), values in keys.items():
            with winreg.CreateKey(winreg.HKEY_CURRENT_USER, rf"{scratch}\{root}\{path}") as key:
                for name, value in values.items():
                    winreg.SetValueEx(key, name, 0, KINDS[type(value)], value)

    yield write
    win32api.RegDeleteTree(win32api.RegOpenCurrentUser(), scratch)


@pytest.mark.parametrize(("settings", "name", "words"), CASES)
def test_each_blocking_setting_is_named(profile, write, settings, name, words):
    write(settings)
    checks = [
        *office_settings.check_starting_python(),
        *office_settings.check_loading(xlam.locations()[0]),
    ]
    assert [check.name for check in checks if check.state == FAILED] == [name]


@pytest.mark.parametrize("state", [0, 1, 2])
def test_smart_app_control(write, state):
    write(app_control(state))
    assert is_on() == (state == 1)


@pytest.mark.skipif(office_settings.has_excel(), reason="Excel is here, and would start")
def test_an_excel_that_cannot_start_gives_no_code(write, built):
    write(EXCEL)
    (check,) = examination._excel_at_work(built)
    assert check.finding.startswith("Excel could not be started (") and "-214" not in check.finding
