"""Writing a file whole or not at all, and keeping a user's text harmless in it."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from solarxl.errors import SolarXLError

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)


def check_target(
    path: Path, force: bool, inputs: Iterable[Path | None] = (), *suffixes: str
) -> None:
    """Refuse to write over an input, or over any other file without `force`."""
    if not path.parent.is_dir():
        raise SolarXLError(f"the folder {path.parent} does not exist. Create it or choose another.")
    if path.is_dir():
        raise SolarXLError(f"{path} is a folder. Give the name of a file to write.")
    if path.exists() and any(s and s.exists() and path.samefile(s) for s in inputs):
        raise SolarXLError(f"{path} is the input, which is never replaced. Choose another name.")
    if suffixes and path.suffix.lower() not in suffixes:
        raise SolarXLError(f"the name {path.name} must end in {' or '.join(suffixes)}.")
    if path.exists() and not force:
        raise SolarXLError(f"{path} exists. Choose another name, or replace it with --force.")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch file that becomes `path` only once the block has written it whole."""
    scratch = path.with_name(f".solarxl-{os.urandom(6).hex()}.part")
    try:
        yield scratch
        with scratch.open("r+b") as written:
            os.fsync(written.fileno())
        scratch.replace(path)
    except PermissionError:
        raise SolarXLError(
            f"cannot write {path}. If it is open in Excel, close it and try again; "
            "otherwise choose a folder that you may write in."
        ) from None
    except OSError as error:
        raise SolarXLError(
            f"cannot write {path}: {error.strerror or error}. Nothing was changed."
        ) from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def printable(text: str) -> str:
    """Replace the control characters that a terminal would obey or a workbook refuse."""
    return _CONTROLS.sub(" ", text)


def csv_text(text: str) -> str:
    """Keep a spreadsheet from running a CSV field as a formula."""
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def file_stem(text: str) -> str:
    """Turn a station's name into a file name that is safe on every system."""
    stem = re.sub(r"\W+", "_", text).strip("_")[:60] or "station"
    return f"{stem}_" if _DEVICES.fullmatch(stem) else stem
