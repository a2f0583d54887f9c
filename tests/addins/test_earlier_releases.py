"""An installed add-in keeps running after `pip install` updates the package under it.

The names here are written into the add-ins and the installer of versions 1.0.0 and 1.1.0.
"""

import inspect
import re
from importlib import import_module

import pytest

from solarxl.addins.doctor import examination
from solarxl.addins.doctor.results import Check
from solarxl.addins.menu.items import ITEMS
from solarxl.cli import addins

MENU_ITEMS = "sheet_report file_report estimate site check why template manual".split()


@pytest.mark.parametrize(
    ("module", "function", "arguments"),
    [
        ("solarxl.addins.server", "serve", ["{class id}"]),
        ("solarxl.addins.buttons", "start", ["check", 1234]),
        ("solarxl.udfs", "EXTRATERRESTRIAL_H0", [9.1, "Jan", None, None]),
    ],
)
def test_what_excels_macros_call(module, function, arguments):
    inspect.signature(getattr(import_module(module), function)).bind(*arguments)


@pytest.mark.parametrize("module", ["solarxl.addins.worker", "solarxl.addins.menu.__main__"])
def test_what_calcs_extension_starts(module):
    assert import_module(module)


def test_the_items_that_an_installed_menu_asks_for():
    assert set(MENU_ITEMS) <= set(ITEMS)


def test_an_installer_finds_the_failed_checks_in_the_doctors_output(monkeypatch, capsys):
    checks = [Check(state, "Excel add-in", "Cause: text.", "Advice.") for state in ("ok", "FAILED")]
    monkeypatch.setattr(examination, "examine", lambda: checks)
    with pytest.raises(addins.Exit):
        addins.doctor()
    assert re.findall("^FAILED ([^:]+)", capsys.readouterr().out, re.M) == ["Excel add-in"]
