"""Windows' own dialog with a button for each choice: TaskDialogIndirect, in commctrl.h."""

import ctypes
import sys
from collections.abc import Sequence
from ctypes import c_int, c_uint, c_void_p, c_wchar_p

_ALLOW_CANCELLING, _COMMAND_LINKS, _NEAR_THE_OWNER = 0x8, 0x10, 0x1000
_OK_BUTTON, _CANCEL_BUTTON = 0x1, 0x8
FIRST_CHOICE = 100  # above the ids of the standard buttons
_WIDTH = 340  # dialog units


class _Button(ctypes.Structure):
    _pack_, _layout_ = 1, "ms"
    _fields_ = (("id", c_int), ("text", c_wchar_p))


class _Config(ctypes.Structure):
    _pack_, _layout_ = 1, "ms"
    _fields_ = (
        ("size", c_uint),
        ("owner", c_void_p),
        ("instance", c_void_p),
        ("flags", c_int),
        ("common_buttons", c_int),
        ("title", c_wchar_p),
        ("icon", c_void_p),
        ("heading", c_wchar_p),
        ("text", c_wchar_p),
        ("button_count", c_uint),
        ("buttons", ctypes.POINTER(_Button)),
        ("default_button", c_int),
        ("radio_count", c_uint),
        ("radios", c_void_p),
        ("default_radio", c_int),
        # The tick box, the expanding text, the footer and the callback.
        ("unused", c_void_p * 8),
        ("width", c_uint),
    )


def show(owner: int, heading: str, text: str, choices: Sequence[str]) -> int | None:
    """The place of the choice that was clicked, or None."""
    if sys.platform != "win32":
        raise OSError("only Windows has task dialogs")
    labels = (choice.replace("&", "&&") for choice in choices)
    buttons = (_Button * len(choices))(*enumerate(labels, FIRST_CHOICE))
    config = _Config(ctypes.sizeof(_Config), owner, title="solarxl", heading=heading, text=text)
    config.flags = _ALLOW_CANCELLING | _NEAR_THE_OWNER | (_COMMAND_LINKS if choices else 0)
    config.common_buttons = _CANCEL_BUTTON if choices else _OK_BUTTON
    config.button_count, config.buttons, config.width = len(choices), buttons, _WIDTH
    clicked = c_int()
    controls = ctypes.OleDLL("comctl32")  # version 6, which Python's own manifest asks for
    controls.TaskDialogIndirect(ctypes.byref(config), ctypes.byref(clicked), None, None)
    return clicked.value - FIRST_CHOICE if clicked.value >= FIRST_CHOICE else None
