"""A report for each of many stations, made on all cores, and one summary workbook."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from itertools import count
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from solarxl.analysis.comparison import expected_rmse
from solarxl.analysis.study import Missing, Study, make_study
from solarxl.analysis.year import MJ_PER_KWH, annual_total
from solarxl.errors import SolarXLError
from solarxl.names import check_name, file_stem
from solarxl.output import check_target
from solarxl.reading.listing import Entry
from solarxl.science.variables import MJ
from solarxl.station.checks import OF_PERIODS
from solarxl.station.station import Station
from solarxl.workbooks import styles
from solarxl.workbooks.page import Column, Page
from solarxl.workbooks.report import save_study
from solarxl.workbooks.saving import save_workbook

SUMMARY = "summary"
_COLUMNS = (
    Column("Station"),
    Column("Latitude (°)", 3),
    Column("Rows", 0),
    Column("Model to use"),
    Column(f"RMSE, unseen rows ({MJ})", 3),
    Column("Ångström a", 4),
    Column("Ångström b", 4),
    Column("Year's total (kWh m⁻²)", 0),
    Column("Best tilt (°)", 0),
    Column("Warnings", 0),
    Column("Report"),
)


@dataclass(frozen=True)
class Job:
    name: str
    read: Callable[[], Station]
    report: Path
    options: dict[str, Any]


@dataclass(frozen=True)
class Outcome:
    """A station's row of the summary, or the cause of its failure."""

    name: str
    row: Sequence[object] = ()
    cause: str = ""
    faults: Sequence[str] = ()  # that no single value shows


def plan(
    entries: Sequence[Entry], listing: Path, folder: Path, force: bool, **options: Any
) -> list[Job]:
    """Give each station a file of its own, and check them all before any work is done."""
    check_name(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise SolarXLError(f"cannot make the folder {folder}: {error.strerror}.") from None
    inputs = {listing, *(file for _, files, _ in entries for file in files)}
    taken, jobs = {SUMMARY}, []
    for name, _, read in entries:
        stems = (file_stem(name) + (f"_{i}" if i > 1 else "") for i in count(1))
        stem = next(stem for stem in stems if stem.casefold() not in taken)
        taken.add(stem.casefold())
        jobs.append(Job(name, read, folder / f"{stem}.xlsx", options))
    for target in (folder / f"{SUMMARY}.xlsx", *(job.report for job in jobs)):
        check_target(target, force, inputs)
    return jobs


def _run(job: Job) -> Outcome:
    try:
        study = make_study(job.read(), **job.options)
        save_study(study, job.report)
    except SolarXLError as error:
        # Added to the batch's own command, a mend would hold for every station.
        alone = " That is for this station alone: in its row of a list, or in a run of its own."
        return Outcome(job.name, cause=str(error).partition("\n")[0] + alone * bool(error.mends))
    except Exception as error:  # whatever it is, the other stations go on
        return Outcome(job.name, cause=f"{type(error).__name__}: {error}")
    faults = [finding.message for finding in study.findings if finding.code in OF_PERIODS]
    return Outcome(job.name, [job.name, *_results(study), job.report.name], faults=faults)


def _results(study: Study) -> list[object]:
    best, design = study.calibration, study.design
    year: list[object] = [None, None]
    if not isinstance(design, Missing):
        year = [float(annual_total(design.horizontal)) / MJ_PER_KWH, design.best_tilt]
    model = best and best.model + ("" if best.calibrated else " (uncalibrated)")
    line = study.line.values.tolist() if study.line else [None, None]
    results = [model, best and expected_rmse(best), *line, *year]
    return [study.station.latitude, len(study.station), *results, len(study.warnings)]


def run(jobs: Sequence[Job], workers: int | None = None) -> Iterator[tuple[int, Outcome]]:
    """Each job's position and outcome, as it finishes."""
    workers = min(workers or os.cpu_count() or 1, len(jobs), 61)  # Windows allows no more
    waiting = list(enumerate(jobs))[::-1]
    while waiting:
        running: dict[Future[Outcome], int] = {}
        # Spawning is all that Windows has, so it is used, and tested, everywhere.
        with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
            try:
                while waiting or running:
                    # Only a few jobs are handed over at a time, which keeps memory flat.
                    while waiting and len(running) < workers:
                        running[pool.submit(_run, waiting[-1][1])] = waiting[-1][0]
                        waiting.pop()
                    for done in wait(running, return_when=FIRST_COMPLETED).done:
                        outcome = done.result()
                        yield running.pop(done), outcome
            except BrokenProcessPool:
                for index in running.values():
                    cause = "its process stopped, perhaps for lack of memory. Try --jobs 1."
                    yield index, Outcome(jobs[index].name, cause=cause)


def write_summary(outcomes: Sequence[Outcome], folder: Path) -> Path:
    page = Page("Stations", [26, 10, 8, 27, 18, 11, 11, 12, 9, 10, 30])
    page.text("Solar radiation across the stations", styles.TITLE)
    if failed := [[outcome.name, outcome.cause] for outcome in outcomes if outcome.cause]:
        page.table("Stations that failed", [Column("Station"), Column("Cause", span=10)], failed)
    if rows := [outcome.row for outcome in outcomes if not outcome.cause]:
        page.table("Stations with a report, whose first sheet gives any warnings", _COLUMNS, rows)
        page.note(
            "With under 300 radiation days, the pooled model's RMSE is what it expects in a year."
        )
    if faults := [[outcome.name, fault] for outcome in outcomes for fault in outcome.faults]:
        columns = [Column("Station"), Column("Finding", span=10)]
        page.table("Faults that no single value shows", columns, faults, long=True)
        page.note(
            "Nothing was changed. To settle one, put what follows --exclude or --shift into a "
            "column of that name in the station's row of the list."
        )
    path = folder / f"{SUMMARY}.xlsx"
    save_workbook(path, "Solar radiation across the stations", page.write)
    return path
