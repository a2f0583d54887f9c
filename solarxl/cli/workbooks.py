"""The commands that write estimates, batches and templates."""

from collections import Counter
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeAlias

from typer import Argument, Exit, Option

import solarxl
from solarxl.cli.console import say, show_findings, show_progress
from solarxl.cli.options import (
    Example,
    Files,
    Fitting,
    Force,
    Jobs,
    Output,
    Reading,
    Satellite,
    files_given,
    with_groups,
)
from solarxl.errors import SolarXLError, counted
from solarxl.names import inputs
from solarxl.output import check_target

if TYPE_CHECKING:
    from solarxl.analysis.calibration import Calibration

SOME_FAILED = 1
_STATIONS = (
    "A list of stations with the columns file and latitude, or one data file with many stations."
)
_OWN = "An equation of your own for K = H/H0, as for the command fit."
_TEMPLATE = (
    "The template, such as angstrom_calibration. If the name is not known, all the names are "
    "listed."
)
Model: TypeAlias = Annotated[
    str | None,
    Option(
        metavar="NAME", help="A model or an expression to use in place of the recommended model."
    ),
]
Saved: TypeAlias = Annotated[
    Path | None,
    Option(metavar="CAL.json", help="A calibration from 'fit --save', such as a neighbour's."),
]


def saved_calibration(calibration: Path | None, model: str | None) -> "Calibration | None":
    if calibration and model:
        raise SolarXLError("Give either --calibration or --model, but not both.")
    return solarxl.load_calibration(calibration) if calibration else None


@with_groups
def estimate(
    reading: Reading,
    output: Output,
    file: Files = None,
    example: Example = None,
    reference: Satellite = None,
    calibration: Saved = None,
    model: Model = None,
    equation: Annotated[list[str] | None, Option(metavar='"NAME: EXPRESSION"', help=_OWN)] = None,
    force: Force = False,
) -> None:
    """Estimate radiation for every row, and fill gaps. The output is a CSV or xlsx file."""
    from solarxl.analysis.estimate import make_estimates
    from solarxl.science.published import defined_among
    from solarxl.workbooks.estimates import SUFFIXES, write_estimates

    check_target(output, force, files_given(file, reference, calibration), *SUFFIXES)
    if equation and not model:
        if equation[1:]:
            raise SolarXLError("You gave several equations. Choose one of them with --model.")
        model = equation[0]
    model = model and defined_among(model, equation)
    stored = saved_calibration(calibration, model)
    station = reading.read(
        file, example, stored.definition if stored else model, reference=reference
    )
    result = make_estimates(station, stored or model)
    write_estimates(result, output)
    show_findings(result.warnings, station, has_written=True)
    rows_by_model = Counter[str]()
    for used, rows in result.used:
        rows_by_model[used.title] += rows
    for name, rows in rows_by_model.items():
        say(f"The {name} model was used for {counted(rows, 'row')}.")
    say(f"Wrote {output}")


@with_groups
def batch(
    reading: Reading,
    fitting: Fitting,
    stations: Annotated[Path, Argument(help=_STATIONS)],
    output: Annotated[Path, Option("--output", "-o", help="The folder to write in.")],
    reference: Satellite = None,
    jobs: Jobs = None,
    force: Force = False,
) -> None:
    """Write a report for each of many stations, and a summary.

    The exit status is 1 if any station failed.
    """
    from solarxl.reading.listing import stations_in
    from solarxl.reference import require_one_each
    from solarxl.workbooks.batch.jobs import Workers, plan
    from solarxl.workbooks.batch.summary import SUMMARY, side_by_side, write_summary

    entries = stations_in(stations, reading.options(*fitting.own_models))
    require_one_each(reference, len(entries))
    planned = plan(entries, stations, output, force, reference=reference, **fitting.options)
    outcomes = {}
    with closing(Workers(jobs, len(planned))) as workers:
        for index, outcome in workers.run(planned):
            outcomes[index] = outcome
            show_progress(outcome, len(outcomes), len(planned))
    in_order, summary = [outcomes[i] for i in sorted(outcomes)], output / f"{SUMMARY}.xlsx"
    write_summary(in_order, side_by_side(in_order, fitting.options), summary)
    failed = sum(bool(outcome.cause) for outcome in outcomes.values())
    say(
        f"Wrote {counted(len(planned) - failed, 'report')} and {summary}. "
        f"{counted(failed, 'station')} failed."
    )
    if failed:
        raise Exit(SOME_FAILED)


@with_groups
def template(
    reading: Reading,
    name: Annotated[str, Argument(help=_TEMPLATE)],
    output: Output,
    file: Files = None,
    example: Example = None,
    portable: Annotated[
        bool, Option("--portable", help="Use ordinary formulas, which need no add-in.")
    ] = False,
    validate_from: Annotated[
        int | None, Option(metavar="YEAR", help="For model_ranking: the first validation year.")
    ] = None,
    force: Force = False,
) -> None:
    """Write a template workbook, filled from FILE or with its example."""
    if not (file or example) and reading != Reading():
        raise SolarXLError("Options such as --lat describe a station's file. Give the file too.")
    check_target(output, force, inputs(file), ".xlsx")
    station = reading.read(file, example) if file or example else None
    solarxl.fill_template(
        name, station, output, portable=portable, validate_from=validate_from, force=force
    )
    if station:
        findings = solarxl.check(station.averaged("climatology"))
        show_findings((f for f in findings if f.severity != "note"), station, has_written=True)
    say(f"Wrote {output}")
