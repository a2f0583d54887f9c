"""A virtual screen with a mouse and a keyboard: Xvfb, a window manager and xdotool."""

import os
import shutil
import subprocess
import time
from contextlib import contextmanager

PROGRAMS = ("Xvfb", "openbox", "xdotool")
# The tips and notices of a first start would take the focus.
_QUIET = {
    "Office.Common/Misc": {"ShowTipOfTheDay": "false", "FirstRun": "false"},
    "Setup/Product": {"ooSetupLastVersion": "99.9"},
}


def why_unavailable():
    absent = [name for name in PROGRAMS if not shutil.which(name)]
    return f"{' and '.join(absent)} not installed" if absent else None


def quieten(folder):
    """Before LibreOffice first starts in this profile."""
    items = "".join(
        f'<item oor:path="/org.openoffice.{path}"><prop oor:name="{name}" oor:op="fuse">'
        f"<value>{value}</value></prop></item>"
        for path, settings in _QUIET.items()
        for name, value in settings.items()
    )
    (settings := folder / "user" / "user").mkdir(parents=True, exist_ok=True)
    (settings / "registrymodifications.xcu").write_text(
        f'<oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>'
    )


def until(find, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := find()):
        assert time.monotonic() < deadline, "nothing came"
        time.sleep(0.1)
    return found


class Screen:
    def __init__(self, display):
        self.display = display

    def xdotool(self, *arguments):
        environment = os.environ | {"DISPLAY": self.display}
        command = ["xdotool", *map(str, arguments)]
        return subprocess.run(command, env=environment, capture_output=True, text=True).stdout

    def has_in_front(self, title):
        return self.xdotool("getactivewindow", "getwindowname").strip() == title

    def click(self, x, y):
        self.xdotool("mousemove", x, y, "click", 1)

    def photograph(self, name):
        """Into the folder that SOLARXL_SCREENSHOTS names, if it is set. It needs ImageMagick."""
        if folder := os.environ.get("SOLARXL_SCREENSHOTS"):
            time.sleep(1)
            command = ["import", "-display", self.display, "-window", "root"]
            subprocess.run([*command, f"{folder}/{time.time():.1f} {name}.png"], check=True)


@contextmanager
def virtual_screen(home):
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x800x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        display = f":{int(server.stdout.readline())}"
        environment = {"DISPLAY": display, "HOME": str(home), "PATH": os.defpath}
        with subprocess.Popen("openbox", env=environment, stdout=subprocess.DEVNULL) as manager:
            try:
                yield Screen(display)
            finally:
                manager.terminate()
                server.terminate()
