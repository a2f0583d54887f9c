"""`write_report` and `add_report_sheets`. What a report says comes from `solarxl.report`."""

import os
import warnings
from collections.abc import Iterable
from io import TextIOBase
from pathlib import Path
from typing import IO, Any, TypeVar

from openpyxl import Workbook

from solarxl.analysis.several.comparison import StationComparison
from solarxl.analysis.study import Study, make_study
from solarxl.errors import SolarXLError
from solarxl.output import check_target
from solarxl.station import Station, require_station
from solarxl.workbooks.report.destination import Destination, files_read
from solarxl.workbooks.report.sheets import add_sheets, sheet_names

Results = TypeVar("Results", bound=Study | StationComparison)


def write_report(
    station: Station | Study | StationComparison,
    path: str | os.PathLike[str] | IO[bytes],
    *,
    force: bool = False,
    sheets: str | Iterable[str] | None = None,
    chapter: int | None = None,
    figures: str | os.PathLike[str] | None = None,
    **options: Any,
) -> Any:
    """Write a report as a new workbook, or as a Word document.

    Parameters
    ----------
    station : the record, a study of it from `make_study`, or what `compare_stations` returns.
    path : the xlsx or docx file to write. A document has its references beside it, in a RIS file.
        It can also be a binary stream such as `io.BytesIO`, which gets a workbook and is left open.
    force : whether to replace files that exist. The station's own file is never replaced.
    sheets : the names of the sheets to write, such as ["Summary", "Monthly"]. The default is all.
    chapter : for a document, its number in a thesis. With 4, the first table is Table 4.1.
    figures : a folder in which to save each figure as PNG and SVG too.
    options : the options of `make_study`, such as `model`, `calibration` or `validate_from`.

    Returns
    -------
    The file's path, or the stream.

    Example
    -------
    >>> solarxl.write_report(solarxl.example("bida"), "bida.xlsx").name
    'bida.xlsx'
    """
    if not isinstance(station, Study | StationComparison):
        require_station(station)
    inputs, folder = files_read(station), None if figures is None else Path(figures)
    if isinstance(path, str | os.PathLike):
        target = Destination.of(Path(path), force, inputs, sheets, chapter, folder)
        target.write(_results(station, options))
        return target.path
    is_open = hasattr(path, "write") and not getattr(path, "closed", False)
    if isinstance(path, TextIOBase) or not (is_open and getattr(path, "writable", lambda: True)()):
        raise SolarXLError("Give a file name, or a stream that is open for writing bytes.")
    if isinstance(file := getattr(path, "name", None), str) and Path(file).is_file():
        check_target(Path(file), True, inputs)
    if chapter or folder or str(file).lower().endswith(".docx"):
        raise SolarXLError("For a Word document or for figures, give a file name and not a stream.")
    # It is made in memory first, so that a failure leaves nothing in the stream.
    path.write(Destination(Path(), sheets=sheet_names(sheets)).workbook(_results(station, options)))
    return path


def add_report_sheets(
    workbook: Workbook,
    station: Station | Study,
    *,
    sheets: str | Iterable[str] | None = None,
    **options: Any,
) -> list[str]:
    """Add the report's sheets to a workbook. The workbook's own sheets are not changed.

    Parameters
    ----------
    workbook : an openpyxl workbook.
    station, sheets, options : as for `write_report`.

    Returns
    -------
    The names of the new sheets.

    Example
    -------
    >>> solarxl.add_report_sheets(openpyxl.Workbook(), solarxl.example("bida"))[:2]
    ['Summary', 'Monthly']
    """
    return add_sheets(workbook, _results(station, options), sheet_names(sheets))


def _results(station: Station | Results, options: dict[str, Any]) -> Study | Results:
    """Problems in the data are in the report. A script must also hear about its own options."""
    if isinstance(station, Study | StationComparison):
        if options:
            raise SolarXLError(
                f"Pass {min(options)}= to make_study. It cannot be changed in a study that is "
                "already made."
            )
        return station
    study = make_study(station, **options)
    for finding in study.warnings:
        if finding.code == "option_not_used":
            warnings.warn(finding.message, stacklevel=3)
    return study
