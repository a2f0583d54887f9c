"""solarxl's entry under Installed apps, and the two files that stand beside its environments."""

import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

from solarxl import __version__
from solarxl.addins.installer.environment import Environment, home

KEY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\solarxl"


def register(environment: Environment) -> None:
    # The command holds the path of its Python, so a copy works from a place that never changes.
    with suppress(PermissionError):  # it is running
        shutil.copyfile(environment.python.with_name("solarxl.exe"), home() / "solarxl.exe")
    remover = shutil.copyfile(Path(__file__).with_name("uninstall.cmd"), home() / "uninstall.cmd")
    # The folder may remain after the script that runs in it, so it is removed again if it is empty.
    last_step = f'if not exist "{remover}" rd "{home()}" 2>nul'
    size = sum(file.stat().st_size for file in environment.folder.rglob("*"))
    _write(
        DisplayName="solarxl",
        DisplayVersion=__version__,
        Publisher="solarxl",
        InstallLocation=str(home()),
        UninstallString=f'"{os.environ["COMSPEC"]}" /d /c "call "{remover}" & {last_step}"',
        EstimatedSize=size // 1024,
        NoModify=1,
        NoRepair=1,
    )


def _write(**values: str | int) -> None:
    if sys.platform == "win32":
        import winreg

        with winreg.CreateKey(winreg.HKEY_CURRENT_USER, KEY) as key:
            for name, value in values.items():
                kind = winreg.REG_DWORD if isinstance(value, int) else winreg.REG_SZ
                winreg.SetValueEx(key, name, 0, kind, value)
