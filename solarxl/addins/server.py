"""The process that Excel hands its calls to: xlwings' COM server, started by xlwings' DLL."""

import os
import sys
import threading
from importlib import import_module
from pathlib import Path

from solarxl.addins.workarounds import keep_other_excels_open

CONNECT_SECONDS = 10  # the DLL asks for the server several times a second
_USER_FOLDERS = ("USERPROFILE", "APPDATA", "LOCALAPPDATA", "TEMP", "TMP")


def serve(class_id: str) -> None:
    os.chdir(Path(sys.executable).parent)  # a process holds its folder against renaming
    _restore_user_folders()
    keep_other_excels_open()
    com_server = import_module("xlwings.com_server")
    # Where Excel cannot see the server, the DLL waits two minutes, or until this process ends.
    giving_up = threading.Timer(CONNECT_SECONDS, os._exit, [1])
    new_connection = com_server.XLPython

    def connect() -> object:
        giving_up.cancel()
        return new_connection()

    vars(com_server)["XLPython"] = connect
    giving_up.start()
    com_server.serve(class_id)


def _restore_user_folders() -> None:
    """The DLL passes the environment on in the system's code page, so that Ọlá arrives as ?lá."""
    garbled = [name for name in _USER_FOLDERS if not Path(os.environ.get(name, "?")).is_dir()]
    if not garbled:
        return
    api, profile, security = map(import_module, ("win32api", "win32profile", "win32security"))
    user = security.OpenProcessToken(api.GetCurrentProcess(), security.TOKEN_READ)
    true_values = profile.CreateEnvironmentBlock(user, False)
    os.environ.update({name: true_values[name] for name in garbled if name in true_values})
