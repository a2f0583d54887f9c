"""The commands that write files."""

from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

import solarxl
from solarxl.cli.console import say, show_findings, warn
from solarxl.cli.opening import open_in_its_program
from solarxl.cli.options import Example, Files, Fitting, Force, Output, Reading, with_groups
from solarxl.errors import SolarXLError, counted
from solarxl.names import inputs, report_name
from solarxl.output import check_target

SOME_FAILED = 1


@with_groups
def report(
    reading: Reading,
    fitting: Fitting,
    output: Annotated[
        Path | None,
        Option(
            "--output", "-o", help="The file to write; NAME_report.xlsx beside FILE by default."
        ),
    ] = None,
    file: Files = None,
    example: Example = None,
    name: Annotated[
        str | None, Option(metavar="TEXT", help="The station's name, for titles and captions.")
    ] = None,
    open_it: Annotated[bool, Option("--open", help="Open the report once it is written.")] = False,
    force: Force = False,
) -> None:
    """Write the whole study as a workbook."""
    from solarxl.analysis.study import make_study
    from solarxl.workbooks.report import save_study

    files = inputs(file)
    if output:
        check_target(output, force, files, ".xlsx")
    station = reading.read(file, example, fitting.own_model)
    if output is None:  # only a file that could be read is sure to have a name and a folder
        output = (
            files[0].with_name(report_name(files[0].stem))
            if files
            else Path(report_name(str(example).lower()))
        )
        check_target(output, force, files)
    study = make_study(replace(station, name=name) if name else station, **fitting.options)
    save_study(study, output)
    show_findings(study.warnings, has_written=True)
    if study.calibration:
        say(f"{study.calibration.model}: {study.calibration.equation}")
        if study.calibration.pooling and study.calibration.calibrated:
            say(study.calibration.basis)
    say(f"Wrote {output}")
    if open_it:
        open_in_its_program(output)


@with_groups
def estimate(
    reading: Reading,
    output: Output,
    file: Files = None,
    example: Example = None,
    calibration: Annotated[
        Path | None, Option(metavar="CAL.json", help="From 'fit --save'.")
    ] = None,
    model: Annotated[
        str | None, Option(metavar="NAME", help="A model, in place of the best.")
    ] = None,
    force: Force = False,
) -> None:
    """Estimate radiation for every row, and fill gaps. Writes CSV or xlsx."""
    from solarxl.analysis.estimate import make_estimates
    from solarxl.workbooks.estimates import SUFFIXES, write_estimates

    if calibration and model:
        raise SolarXLError("give either --calibration or --model, not both.")
    check_target(output, force, [*inputs(file), calibration], *SUFFIXES)
    stored = solarxl.load_calibration(calibration) if calibration else None
    station = reading.read(file, example, stored.model if stored else model)
    result = make_estimates(station, stored or model)
    write_estimates(result, output)
    show_findings(result.warnings, has_written=True)
    rows_by_model = Counter[str]()
    for used, rows in result.used:
        rows_by_model[used.model] += rows
    for name, rows in rows_by_model.items():
        say(f"{counted(rows, 'row')} by {name}")
    say(f"Wrote {output}")


@with_groups
def batch(
    reading: Reading,
    fitting: Fitting,
    stations: Annotated[
        Path,
        Argument(help="A list with the columns file and latitude, or one file of many stations."),
    ],
    output: Annotated[Path, Option("--output", "-o", help="The folder to write in.")],
    jobs: Annotated[
        int | None, Option(min=1, help="Processes to use; all cores by default.")
    ] = None,
    force: Force = False,
) -> None:
    """Write a report for each of many stations, and a summary.

    The exit status is 1 if any station failed.
    """
    from solarxl.reading.listing import stations_in
    from solarxl.workbooks.batch.jobs import plan, run
    from solarxl.workbooks.batch.summary import write_summary

    entries = stations_in(stations, reading.options(fitting.own_model))
    planned = plan(entries, stations, output, force, **fitting.options)
    outcomes = {}
    for index, outcome in run(planned, jobs):
        outcomes[index] = outcome
        state = f"FAILED: {outcome.cause}" if outcome.cause else "done"
        warn(f"[{len(outcomes)}/{len(planned)}] {outcome.name}: {state}")
        for fault in outcome.faults:
            warn(f"  warning: {fault}")
    summary = write_summary([outcomes[index] for index in sorted(outcomes)], output)
    failed = sum(bool(outcome.cause) for outcome in outcomes.values())
    say(f"Wrote {counted(len(planned) - failed, 'report')} and {summary}; {failed} failed.")
    if failed:
        raise Exit(SOME_FAILED)


@with_groups
def template(
    reading: Reading,
    name: Annotated[
        str, Argument(help="Such as angstrom_calibration. A wrong name lists them all.")
    ],
    output: Output,
    file: Files = None,
    example: Example = None,
    portable: Annotated[
        bool, Option("--portable", help="Plain formulas that need no add-in.")
    ] = False,
    validate_from: Annotated[
        int | None, Option(metavar="YEAR", help="For model_ranking: the first validation year.")
    ] = None,
    force: Force = False,
) -> None:
    """Write a template workbook, filled from FILE or with its example."""
    if not (file or example) and reading != Reading():
        raise SolarXLError("options such as --lat describe a station's file. Give that FILE too.")
    check_target(output, force, inputs(file), ".xlsx")
    station = reading.read(file, example) if file or example else None
    solarxl.fill_template(
        name, station, output, portable=portable, validate_from=validate_from, force=force
    )
    if station:
        findings = solarxl.check(station.averaged("climatology"))
        show_findings((f for f in findings if f.severity != "note"), has_written=True)
    say(f"Wrote {output}")
