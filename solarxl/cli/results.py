"""The commands that print their results."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

import solarxl
from solarxl.cli.console import say, show_findings, show_json, show_table, tell
from solarxl.cli.flags import flag_of
from solarxl.cli.options import AsJson, Example, Files, Fitting, Force, Reading, with_groups
from solarxl.names import inputs
from solarxl.output import check_target

if TYPE_CHECKING:
    from solarxl.analysis.calibration import Calibration


@with_groups
def check(
    reading: Reading, file: Files = None, example: Example = None, json: AsJson = False
) -> None:
    """Show how a file is read, and what is wrong in it."""
    from solarxl.science.variables import VARIABLES
    from solarxl.station.checks import column_summary
    from solarxl.station.station import BY_THE_USER

    station = reading.read(file, example)
    columns, findings = column_summary(station), solarxl.check(station)
    for facts in columns.values():
        if facts["unit_from"] == BY_THE_USER:
            facts["unit_from"] = flag_of("units")
    if json:
        about = {"station": station.name, "rows": len(station), "step": station.step}
        site = {"latitude": station.latitude, "elevation": station.elevation}
        ends = (station.dates.min(), station.dates.max()) if station.dated else (None, None)
        about |= {
            key: None if end is None else str(end)
            for key, end in zip(("start", "end"), ends, strict=True)
        }
        show_json(about | site | {"columns": columns, "findings": [f.to_dict() for f in findings]})
        return
    say(str(station))
    show_table(
        ["Variable", "Heading", "Unit", "Unit known from", "Count", "Mean", ""],
        [[name, *facts.values(), VARIABLES[name].unit] for name, facts in columns.items()],
    )
    for finding in findings:
        tell(finding.severity, finding, say)
    if not findings:
        say("No faults found.")


@with_groups
def fit(
    reading: Reading,
    fitting: Fitting,
    file: Files = None,
    example: Example = None,
    model: Annotated[
        str, Option(metavar="NAME", help="A name from 'solarxl models', or best.")
    ] = "angstrom",
    save: Annotated[Path | None, Option(metavar="CAL.json", help="Store the calibration.")] = None,
    force: Force = False,
    json: AsJson = False,
) -> None:
    """Calibrate one model."""
    from solarxl.science.regression import Coefficient

    if save:
        check_target(save, force, inputs(file))
    station = reading.read(file, example, model, fitting.own_model)
    result = solarxl.fit(station, model, **fitting.options)
    if save:
        solarxl.save_calibration(result, save, force=force)
    show_findings(result.warnings, has_written=save is not None)
    if json:
        show_json(result.to_dict())
        return
    say(str(station))
    how = "uncalibrated" if result.pooling else "as published"
    how = f"fitted on {result.fit_on}" if result.calibrated else how
    say(f"{result.model}, {how}: {result.equation}")
    if result.pooling and result.calibrated:
        say(result.basis)
    show_table(["", *Coefficient.HEADINGS], [[c.name, *c.row()] for c in result.inference])
    if result.holdout or math.isfinite(result.statistics.rmse):
        _show_scores(result)
    say("K = H/H0.")
    if save:
        say(f"Wrote {save}")


def _show_scores(result: "Calibration") -> None:
    from solarxl.science.ranking import LABELS
    from solarxl.science.scores import verdict
    from solarxl.science.variables import MJ

    sets = result.statistics, result.cross_validation, result.holdout
    scores = dict(zip(("Fitted rows", "Unseen rows", "Validation"), sets, strict=True))
    known = {name: statistics for name, statistics in scores.items() if statistics}
    rows: list[list[object]] = [
        ["n", *(s.n for s in known.values())],
        *([label, *(s[key] for s in known.values())] for key, label in LABELS.items()),
        ["t verdict", *(verdict(s.t_acceptable) for s in known.values())],
        ["MPE verdict", *(verdict(s.mpe_acceptable) for s in known.values())],
    ]
    show_table(["", *known], rows)
    conventions = result.conventions
    say(f"Errors are in {MJ}; MPE is {conventions.mpe_sign}; t is {conventions.t_test}.")


@with_groups
def compare(
    reading: Reading,
    fitting: Fitting,
    file: Files = None,
    example: Example = None,
    json: AsJson = False,
) -> None:
    """Fit and rank every model that the data allow."""
    from solarxl.analysis.comparison import unseen_rmse
    from solarxl.science.variables import MJ

    station = reading.read(file, example, fitting.own_model)
    result = solarxl.compare(station, **fitting.options)
    show_findings(result.warnings)
    if json:
        show_json(result.to_dict())
        return
    say(str(station))
    rows = []
    for entry in result:
        name, fitted = entry.model + " *" * (entry is result.best), entry.statistics
        held = [entry.holdout and entry.holdout.rmse] if result.validation else []
        errors = [fitted.mbe, fitted.rmse, unseen_rmse(entry), *held]
        rows.append([name, fitted.r2_fit, *errors, entry.rank_sum])
    validation = ["Validation"] if result.validation else []
    show_table(["Model", "R²", "MBE", "RMSE", "Unseen", *validation, "Rank sum"], rows)
    say(f"Errors are in {MJ}, on {result.best.n:,} rows. Unseen is the cross-validated RMSE.")
    say(f"* {result.explanation}")
    say(result.best.equation)
    for skipped in result.skipped:
        if not skipped.is_inapplicable:
            say(f"Set aside {skipped.model}: {skipped.reason}")


def audit(
    book: Annotated[Path, Argument(help="A workbook with solarxl formulas: xlsx, xlsm or ods.")],
) -> None:
    """List the formulas that give a plausible but wrong number, each with its correction.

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
