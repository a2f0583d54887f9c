"""Make the plan of a study from data files, or bring an earlier plan up to date."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from solarxl.errors import SolarXLError, counted
from solarxl.reading.discovery import find_stations
from solarxl.reading.files import naming, read_grids
from solarxl.reading.options import Options
from solarxl.reference import is_power
from solarxl.science.published import own_columns
from solarxl.workbooks.audit.files import read_book
from solarxl.workbooks.study.entries import BadEntries, Entries, read_entries
from solarxl.workbooks.study.options import OPTIONS, option_rows
from solarxl.workbooks.study.plan import LABELS, YES, Plan, read_plan
from solarxl.workbooks.study.records import DataFiles
from solarxl.workbooks.study.survey import survey


def plan_for(paths: Sequence[Path], folder: Path, **site: object) -> Plan:
    """From data files, or from one earlier study workbook. `site` has cells of the Stations sheet,
    by their labels."""
    with naming(paths[0]):
        sheets = {grid.name for grid in read_grids(paths[:1], Options())[""]}
    if paths[1:] or not sheets >= LABELS.keys():
        return new_plan(paths, folder, **site)
    if site:
        raise SolarXLError("This is a study workbook. Type the position on its Stations sheet.")
    return moved_to(updated(read_plan(read_book(paths[0]), paths[0].parent)), folder)


def new_plan(paths: Sequence[Path], folder: Path, **site: object) -> Plan:
    """For a workbook in `folder`. What cannot be settled becomes a question in it."""
    stations, unused = find_stations(paths)
    if len(stations) > 1 and site:
        raise SolarXLError(
            f"The data have {len(stations)} stations, and each needs its own position. Set up the "
            "study without one, and type them on its Stations sheet."
        )
    plan = Plan(folder, unused=unused)
    for name, holdings in stations.items():
        plan.add("Stations", Station=name, Use=YES, **site)
        for holding in holdings:
            file = file_name(holding.path, folder)
            plan.add("Columns", Station=name, File=file, Sheet=sheet_names(holding.sheets))
    return updated(plan)


def updated(plan: Plan) -> Plan:
    """The plan with the data read again: new grey cells, questions and suggested corrections."""
    bad = BadEntries()
    entries = read_entries(plan, bad)
    bad.refuse()
    return surveyed(plan, entries, files_for(entries))


def surveyed(plan: Plan, entries: Entries, files: DataFiles) -> Plan:
    survey(plan, entries, files)
    rows = ((label, entries.option_rows.get(each.name)) for label, each in OPTIONS.items())
    plan.rows["Options"] = option_rows({label: row.cells["Value"] for label, row in rows if row})
    return plan


def files_for(entries: Entries) -> DataFiles:
    options = entries.options
    own = own_columns(*entries.equations, options["model"])
    return DataFiles(options["method"], options["step"], own)


def file_name(path: Path, folder: Path) -> str:
    """Relative to the workbook, so that the whole folder can be moved."""
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # it is on another drive
        return str(path.resolve())


def moved_to(plan: Plan, folder: Path) -> Plan:
    """The plan for a workbook in another folder."""
    named = [(row, "File") for row in plan.rows["Columns"] if row["File"]]
    for row in (row for row in plan.rows["Options"] if row["Option"] == "Reference"):
        given = OPTIONS["Reference"].parse(row["Value"])
        named += [(row, "Value")] if given and not is_power(str(given)) else []
    for row, label in named if folder.resolve() != plan.folder.resolve() else ():
        row.cells[label] = file_name(plan.path_in(row, label), folder)
    plan.folder = folder
    return plan


def sheet_names(sheets: Iterable[str]) -> str:
    return "; ".join(filter(None, sheets))


def in_brief(plan: Plan) -> str:
    stations = counted(len(plan.rows["Stations"]), "station")
    if not (count := sum(len(row.questions) for rows in plan.rows.values() for row in rows)):
        return f"The study has {stations}. Check what was read, and then run it."
    return f"The study has {stations}. Answer the {counted(count, 'red cell')}, and then run it."
