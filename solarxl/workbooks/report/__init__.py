"""A station's report as a workbook. What it says comes from `solarxl.report`."""

import os
import warnings
from collections.abc import Iterable
from functools import partial
from io import BytesIO, TextIOBase
from itertools import count
from pathlib import Path
from typing import IO, Any

from openpyxl import Workbook

from solarxl.analysis.study import Study, make_study
from solarxl.errors import SolarXLError, choose
from solarxl.output import check_target
from solarxl.report.outline import SECTIONS, report_sections
from solarxl.report.wording import subtitle
from solarxl.station import Station, require_station
from solarxl.workbooks.report.data import DataSheet
from solarxl.workbooks.report.layout import Layout
from solarxl.workbooks.sheets.chart_data import ChartData
from solarxl.workbooks.sheets.xlsx_file import save_workbook, write_workbook

SHEETS = (*SECTIONS, "Data")


def write_report(
    station: Station | Study,
    path: str | os.PathLike[str] | IO[bytes],
    *,
    force: bool = False,
    sheets: str | Iterable[str] | None = None,
    **options: Any,
) -> Any:
    """Write a station's report as a new workbook.

    Parameters
    ----------
    station : the record, or a study of it from `make_study`.
    path : the xlsx file to write, or a binary stream such as `io.BytesIO`, which is left open.
    force : whether to replace a file that exists. The station's own file is never replaced.
    sheets : the names of the sheets to write, such as ["Summary", "Monthly"]. The default is all.
    options : the options of `make_study`, such as `model`, `calibration` or `validate_from`.

    Returns
    -------
    The file's path, or the stream.

    Example
    -------
    >>> solarxl.write_report(solarxl.example("bida"), "bida.xlsx").name
    'bida.xlsx'
    """
    record = station.station if isinstance(station, Study) else station
    require_station(record)
    names, title = sheet_names(sheets), f"Solar radiation at {record.name}"
    if isinstance(path, str | os.PathLike):
        check_target(Path(path), force, record.paths, ".xlsx")
        fill = partial(_add_sheets, study=_study(station, options), chosen=names)
        save_workbook(Path(path), title, fill)
        return Path(path)
    is_open = hasattr(path, "write") and not getattr(path, "closed", False)
    if isinstance(path, TextIOBase) or not (is_open and getattr(path, "writable", lambda: True)()):
        raise SolarXLError("Give a file name, or a stream that is open for writing bytes.")
    if isinstance(file := getattr(path, "name", None), str) and Path(file).is_file():
        check_target(Path(file), True, record.paths)
    # It is made in memory first, so that a failure leaves nothing in the stream.
    fill = partial(_add_sheets, study=_study(station, options), chosen=names)
    write_workbook(made := BytesIO(), title, fill)
    path.write(made.getvalue())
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
    return _add_sheets(workbook, _study(station, options), sheet_names(sheets))


def sheet_names(sheets: str | Iterable[str] | None) -> list[str]:
    """The chosen sheets, from names or from text with commas between them."""
    texts = [sheets] if isinstance(sheets, str) else sheets or []
    return [choose(name, SHEETS, "report sheet") for text in texts for name in str(text).split(",")]


def _study(station: Station | Study, options: dict[str, Any]) -> Study:
    """Problems in the data are in the report. A script must also hear about its own options."""
    if isinstance(station, Study):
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


def _add_sheets(workbook: Workbook, study: Study, chosen: list[str]) -> list[str]:
    taken = {name.casefold() for name in workbook.sheetnames}

    def free_name(name: str) -> str:
        tries = (name if i == 1 else f"{name} {i}" for i in count(1))
        return next(free for free in tries if free.casefold() not in taken)

    names = {name: free_name(name) for name in chosen or SHEETS}
    data = ChartData(free_name("Chart data"))
    layout, pages = Layout(names, subtitle(study.station), data), {}
    for section in report_sections(study, names):
        pages[section.name] = layout.page_of(section)
        # An empty sheet is kept for programs that look for it, and shown only if it was asked for.
        pages[section.name].is_hidden = bool(section.missing) and not chosen
    if "Data" in names:
        record = DataSheet(layout, study)
        pages["Data"] = record.page
        if "Model" in pages and study.calibration:
            record.add_formula(pages["Model"], study.calibration)
    return data.write(workbook, pages.values())
