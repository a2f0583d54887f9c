"""Where the menu saves what it makes, and how it opens it."""

from collections.abc import Callable, Sequence
from itertools import count
from pathlib import Path

from solarxl.addins.menu.host import Host
from solarxl.errors import SolarXLError
from solarxl.opening import open_file
from solarxl.workbooks.report.destination import DOCUMENT, WORKBOOK


def free_path(host: Host, folder: Path | None, stem: str, endings: Sequence[str]) -> Path:
    """It has the first of the endings, and is free with each. With no folder, it is among the
    documents."""
    names = (f"{stem}{f'_{n}' * (n > 1)}{endings[0]}" for n in count(1))
    paths = ((folder or host.documents()) / name for name in names)
    free = (path for path in paths if not any(path.with_suffix(x).exists() for x in endings))
    return next(path for path in free if host.can_open(path.name))


def saved(
    host: Host,
    folder: Path | None,
    stem: str,
    write: Callable[[Path], object],
    endings: Sequence[str] = (WORKBOOK,),
) -> Path:
    try:
        write(path := free_path(host, folder, stem, endings))
    except SolarXLError:  # the workbook may be in an attachment's folder, or on a locked drive
        write(path := free_path(host, None, stem, endings))
    return path


def open_saved(host: Host, path: Path, what: str) -> None:
    host.progress(f"Opening {path.name}", 0.9)
    try:
        if path.suffix == DOCUMENT:
            open_file(path)
        else:
            host.open(path, as_copy=False)
    except Exception as error:  # whatever the cause, the user needs to know where the file is
        text = f"It is saved as {path}. Open it from that folder.\n\n{error}"
        host.choose(f"The {what} was written, but it could not be opened", text, ())
