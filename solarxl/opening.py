"""Open a file in the program that the system has for it."""

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

_SECONDS_TO_FAIL = 2


def open_file(path: Path) -> None:
    """Raises OSError if there is no such program."""
    if sys.platform == "win32":
        os.startfile(path)
    else:
        opener, nothing = "open" if sys.platform == "darwin" else "xdg-open", subprocess.DEVNULL
        process = subprocess.Popen(
            [opener, path], stdin=nothing, stdout=nothing, stderr=nothing, start_new_session=True
        )
        # On some desktops the opener lasts as long as the program does.
        with suppress(subprocess.TimeoutExpired):
            if process.wait(_SECONDS_TO_FAIL):
                raise OSError("no program is set to open it")
