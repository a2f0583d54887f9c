"""Write files safely, and make a user's text safe to print or to put in a CSV file."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from solarxl.errors import SolarXLError
from solarxl.names import check_name

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def check_target(
    path: Path, force: bool, inputs: Iterable[Path | None] = (), *suffixes: str
) -> None:
    """Refuse to write over an input, or over any other file without `force`."""
    check_name(path)
    if not path.parent.is_dir():
        raise SolarXLError(f"The folder {path.parent} does not exist. Create it or choose another.")
    if path.is_dir():
        raise SolarXLError(f"{path.resolve()} is a folder. Give the name of a file to write.")
    if any(source and _is_same(path, source) for source in inputs):
        raise SolarXLError(f"{path} is an input file, so it cannot be replaced. Use another name.")
    if suffixes and path.suffix.lower() not in suffixes:
        raise SolarXLError(f"The name {path.name} must end in {' or '.join(suffixes)}.")
    if path.exists() and not force:
        raise SolarXLError(
            f"{path} already exists. Choose another name, or replace the file.", needs="force"
        )


def make_folder(folder: Path) -> None:
    check_name(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise SolarXLError(f"The folder {folder} cannot be made ({error.strerror}).") from None


def _is_same(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except OSError:  # one of them is not there
        return False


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
            f"{path} cannot be written. If it is open in Excel or Word, close it and try again. "
            "Otherwise, choose a folder where you have permission to save files."
        ) from None
    except OSError as error:
        raise SolarXLError(
            f"{path} cannot be written ({error.strerror or error}). Nothing was changed."
        ) from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def save_files(files: Mapping[Path, bytes], force: bool, inputs: Sequence[Path]) -> None:
    """Every name is checked before any file is written."""
    for path in files:
        check_target(path, force, inputs)
    for path, content in files.items():
        with replacing(path) as scratch:
            scratch.write_bytes(content)


def printable(text: str) -> str:
    """Replace the control characters that a terminal would obey or a workbook refuse."""
    return _CONTROLS.sub(" ", text)


def csv_text(text: str) -> str:
    """Keep a spreadsheet from running a CSV field as a formula."""
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
