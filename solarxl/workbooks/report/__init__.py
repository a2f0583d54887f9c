"""The whole study of a station as report sheets."""

import os
import warnings
from pathlib import Path
from typing import Any

from openpyxl import Workbook

from solarxl.analysis.study import Study, make_study
from solarxl.output import check_target
from solarxl.station.station import Station, require_station
from solarxl.workbooks.report.appendix import appendix, ranks
from solarxl.workbooks.report.data import DataSheet
from solarxl.workbooks.report.design import design
from solarxl.workbooks.report.equation import equation
from solarxl.workbooks.report.figures import figures
from solarxl.workbooks.report.method import add_references, method
from solarxl.workbooks.report.models import coefficients, statistics
from solarxl.workbooks.report.monthly import monthly
from solarxl.workbooks.report.quality import quality
from solarxl.workbooks.report.sheets import Sheets
from solarxl.workbooks.report.summary import summary
from solarxl.workbooks.report.sunshine import sunshine
from solarxl.workbooks.report.yearly import yearly
from solarxl.workbooks.sheets.xlsx_file import save_workbook


def write_report(
    station: Station, path: str | os.PathLike[str], *, force: bool = False, **options: Any
) -> Path:
    """Write the whole study of a station as a new workbook.

    Parameters
    ----------
    station : the record.
    path, force : the xlsx file, and whether to replace one; never the station's own.
    options : those of `compare`, such as `validate_from`.

    Returns
    -------
    The file's path.

    Example
    -------
    >>> solarxl.write_report(solarxl.example("bida"), "bida.xlsx").name
    'bida.xlsx'
    """
    require_station(station)
    target = Path(path)
    check_target(target, force, station.paths, ".xlsx")
    save_study(_study(station, options), target)
    return target


def add_report_sheets(workbook: Workbook, station: Station, **options: Any) -> list[str]:
    """Add the report's sheets to a workbook, whose own sheets stay as they are.

    Parameters
    ----------
    workbook : an openpyxl workbook.
    station, options : as for `write_report`.

    Returns
    -------
    The names of the new sheets.

    Example
    -------
    >>> solarxl.add_report_sheets(openpyxl.Workbook(), solarxl.example("bida"))[:2]
    ['Summary', 'Monthly']
    """
    return _add_sheets(workbook, _study(station, options))


def _study(station: Station, options: dict[str, Any]) -> Study:
    """Doubts about the data are in the report. A script must also hear of its own options."""
    study = make_study(station, **options)
    for finding in study.warnings:
        if finding.code == "option_not_used":
            warnings.warn(finding.message, stacklevel=3)
    return study


def save_study(study: Study, path: Path) -> None:
    title = f"Solar radiation at {study.station.name}"
    save_workbook(path, title, lambda workbook: _add_sheets(workbook, study))


def _add_sheets(workbook: Workbook, study: Study) -> list[str]:
    sheets = Sheets(workbook.sheetnames, study.station)
    record = DataSheet(sheets, study)
    pages = [
        summary(sheets, study),
        monthly(sheets, study),
        yearly(sheets, study),
        figures(sheets, study),
        equation(sheets, study, record),
        statistics(sheets, study),
        coefficients(sheets, study),
        sunshine(sheets, study),
        design(sheets, study),
        quality(sheets, study),
        methods := method(sheets, study),
        ranks(sheets, study),
        appendix(sheets, study),
    ]
    add_references(methods, study, pages)
    return sheets.data.write(workbook, [*pages, record.page])
