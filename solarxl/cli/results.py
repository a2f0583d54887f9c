"""The commands that print their results."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

import solarxl
from solarxl.cli.console import say, show_findings, show_json, show_table
from solarxl.cli.flags import flag_of
from solarxl.cli.options import (
    AsJson,
    Example,
    Files,
    Fitting,
    Force,
    Reading,
    Satellite,
    files_given,
    with_groups,
)
from solarxl.output import check_target


@with_groups
def check(
    reading: Reading,
    file: Files = None,
    example: Example = None,
    reference: Satellite = None,
    json: AsJson = False,
) -> None:
    """Show how a file is read, and any problems in its data."""
    from solarxl.station.checks import column_summary, summary_rows
    from solarxl.station.station import BY_THE_USER

    station = reading.read(file, example, reference=reference)
    columns, findings = column_summary(station), solarxl.check(station)
    for facts in columns.values():
        if facts["unit_from"] == BY_THE_USER:
            facts["unit_from"] = flag_of("units")
    if json:
        about = {"station": station.name, "rows": len(station), "step": station.step}
        site = {"latitude": station.latitude, "elevation": station.elevation}
        ends = (
            (str(station.dates.min()), str(station.dates.max())) if station.dated else (None, None)
        )
        about |= {"start": ends[0], "end": ends[1]}
        show_json(about | site | {"columns": columns, "findings": [f.to_dict() for f in findings]})
        return
    say(str(station))
    read = ["Variable", "Heading", "Unit", "Unit known from"]
    show_table([*read, "Count", "Mean", "Unit of the mean"], summary_rows(columns))
    show_findings(findings, station, out=say)
    if not findings:
        say("The checks found no problems.")


@with_groups
def fit(
    reading: Reading,
    fitting: Fitting,
    file: Files = None,
    example: Example = None,
    reference: Satellite = None,
    model: Annotated[
        str,
        Option(
            metavar="NAME",
            help="A name from 'solarxl models', best for the recommended model, or an expression "
            'such as "a*s^b + c".',
        ),
    ] = "angstrom",
    save: Annotated[
        Path | None, Option(metavar="CAL.json", help="Save the calibration in this file.")
    ] = None,
    force: Force = False,
    json: AsJson = False,
) -> None:
    """Calibrate one model, and show its coefficients and statistics."""
    from solarxl.analysis.calibration import symbols
    from solarxl.science.forms import FITTED_TO
    from solarxl.science.variables import MJ

    if save:
        check_target(save, force, files_given(file, reference))
    station = reading.read(file, example, model, *fitting.own_models, reference=reference)
    result = solarxl.fit(station, model, **fitting.options)
    if save:
        solarxl.save_calibration(result, save, force=force)
    show_findings(result.warnings, station, has_written=save is not None, needs_radiation=True)
    if json:
        show_json(result.to_dict())
        return
    say(str(station))
    how = "uncalibrated" if result.pooling else "published coefficients"
    how = f"fitted to {FITTED_TO[result.fit_on]}" if result.calibrated else how
    if result.coefficients:
        show_table(*result.coefficient_table())
    if (scores := result.statistics_table())[1]:
        show_table(*scores)
        sign = result.conventions.mpe_in_words(result.radiation_kind, "minus")
        say(f"Errors are in {MJ}. MPE is {sign}. The t test is {result.conventions.t_test}.")
    if result.pooling:
        say(result.basis)
    say(f"The symbols are {symbols([result])}.")
    say(f"{result.title} ({how}): {result.equation}")
    if save:
        say(f"Wrote {save}")


@with_groups
def compare(
    reading: Reading,
    fitting: Fitting,
    file: Files = None,
    example: Example = None,
    reference: Satellite = None,
    json: AsJson = False,
) -> None:
    """Fit and rank every model that the data allow."""
    from solarxl.analysis.calibration import symbols
    from solarxl.science.variables import MJ

    station = reading.read(file, example, *fitting.own_models, reference=reference)
    result = solarxl.compare(station, **fitting.options)
    show_findings(result.warnings, station, needs_radiation=True)
    if json:
        show_json(result.to_dict())
        return
    say(str(station))
    for sentence in result.not_compared:
        say(sentence)
    show_table(*result.overview())
    say(f"Errors are in {MJ}. All models were scored on the same {result.best.n:,} rows.")
    say(f"* {result.explanation}")
    shown = [*(entry for entry in result.own if entry is not result.best), result.best]
    say(f"The symbols are {symbols(shown)}.")
    for entry in shown:
        say(f"{entry.title}: {entry.equation}")


def audit(
    book: Annotated[Path, Argument(help="A workbook with solarxl formulas: xlsx, xlsm or ods.")],
) -> None:
    """List the formulas that give a wrong number that looks right, and how to correct them.

    The exit status is 1 if there are any.
    """
    from solarxl.workbooks.audit import files, findings

    result = findings.audit(files.read_book(book))
    for mistake in result.mistakes:
        for cause in mistake.causes:
            say(f"{mistake.sheet}!{mistake.filled}: {cause}")
        if mistake.formula:
            say(f"  {mistake.advice}: {mistake.formula}")
    say(result.verdict)
    if result.mistakes:
        raise Exit(1)


def models() -> None:
    """List the models and the published coefficients."""
    from solarxl.science.published import CATALOGUE_HEADINGS, catalogue

    show_table(CATALOGUE_HEADINGS, catalogue())
