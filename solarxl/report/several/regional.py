"""The regional equation, and each station's own equation at the others."""

from collections.abc import Iterator

import numpy as np

from solarxl.analysis.calibration import symbols
from solarxl.analysis.several.comparison import StationComparison
from solarxl.analysis.several.regional import Joined, Regional, root_mean_square
from solarxl.analysis.study import Missing
from solarxl.errors import listed
from solarxl.report.parts import Digits, Equation, Paragraph, Part, ResultTable, Supplement
from solarxl.report.sections.compared_models import INFERENCE
from solarxl.report.several.models import BY_STATION, MOST_ACROSS, across
from solarxl.science.arrays import Floats
from solarxl.science.calendar import STEPS
from solarxl.science.forms import FITTED_TO
from solarxl.science.variables import MJ


def regional(several: StationComparison) -> Iterator[Part]:
    if isinstance(region := several.region, Missing):
        yield from [region] if several.results[1:] else []
        return
    fit = region.calibration
    yield Equation(f"H = K × H0, with {fit.equation}")
    yield Paragraph(several.verdict)
    yield Paragraph(regional_method(region))
    yield from (Paragraph(finding.message, "warning") for finding in fit.warnings)
    rows = [[each.name, *each.row()] for each in fit.inference]
    note = "The rows of one station are not independent, so these intervals are too narrow."
    caption = "Coefficients of the regional equation"
    yield ResultTable("regional", caption, {"Coefficient": None, **INFERENCE}, rows, note=note)
    caption = "in the calibration years, with each station left out of the fit in turn"
    yield _errors("regional_errors", region, region.sample, region.unseen_errors, caption)
    if held := region.validation:
        errors = held.errors_of(fit.form, fit.values)
        note = (
            "Here the equation was fitted to the calibration years of all the stations. So these "
            "errors are for other years at the same stations, and not for a new station."
        )
        yield _errors("regional_validation", region, held, errors, "in the validation years", note)


def regional_method(region: Regional) -> str:
    fit = region.calibration
    text = (
        f"The {fit.title} model was fitted to {FITTED_TO[fit.fit_on]} in the calibration years of "
        f"{len(fit.stations)} stations, with each of the {fit.n:,} {STEPS[fit.step]} weighted "
        f"alike ({symbols([fit])})."
    )
    if region.was_averaged:
        text += (
            f" The stations have different time steps, so all were turned into {STEPS[fit.step]}."
        )
    if region.left_out:
        text += f" These stations lack the data for it: {listed(region.left_out, 20)}."
    return text


def _errors(
    kind: str, region: Regional, sample: Joined, errors: Floats, where: str, note: str = ""
) -> ResultTable:
    compared = {"Regional": errors}
    if region.standard:
        compared["FAO-56"] = region.errors_of_standard(sample)
    columns: dict[str, Digits] = {"Station": None, "n": 0}
    columns |= {f"{name} {score} ({MJ})": 3 for name in compared for score in ("MBE", "RMSE")}
    parts = [
        ("All the stations", np.arange(len(sample))),
        *zip(sample.parts, sample.folds.rows, strict=True),
    ]
    rows = []
    for name, own in parts:
        scores = (f(each[own]) for each in compared.values() for f in (np.mean, root_mean_square))
        rows.append([name, len(own), *scores])
    caption = f"Errors of the regional equation {where}"
    return ResultTable(kind, caption, columns, rows, 0, note=note)


def transfer(several: StationComparison) -> Iterator[Part]:
    if isinstance(region := several.region, Missing) or not region.local_values:
        return
    summary = _elsewhere(region)
    yield Paragraph(about_transfer(region, summary))
    yield summary
    samples = {"calibration": region.sample, "validation": region.validation}
    tables = [_matrix(region, sample, years) for years, sample in samples.items() if sample]
    if len(region.sample.parts) <= MOST_ACROSS:
        yield from tables
    else:
        yield Supplement(BY_STATION, tables)


def about_transfer(region: Regional, summary: ResultTable) -> str:
    text = (
        f"The {region.calibration.title} model was fitted to each station's calibration years "
        "alone, and then used at the other stations."
    )
    if region.standard:
        better = sum(
            own < standard for *_, own, standard in np.array([r[2:] for r in summary.rows])
        )
        text += (
            f" At the other stations, {better or 'none'} of these {len(summary.rows)} "
            "equations did better than FAO-56's coefficients."
        )
    return text


def _elsewhere(region: Regional) -> ResultTable:
    sample, form = region.sample, region.calibration.form
    own_rows = dict(zip(sample.parts, sample.folds.rows, strict=True))
    standard, rows = region.errors_of_standard(sample), []
    for name, values in region.local_values.items():
        errors, own = sample.errors_of(form, values), own_rows[name]
        parts = [errors[own], np.delete(errors, own), np.delete(standard, own)]
        rows.append([name, len(own), *map(root_mean_square, parts[: 2 + bool(region.standard)])])
    columns: dict[str, Digits] = {"Equation of": None, "n": 0, f"RMSE at its own station ({MJ})": 3}
    columns[f"RMSE at the others ({MJ})"] = 3
    columns |= {f"RMSE of FAO-56 at the others ({MJ})": 3} if region.standard else {}
    caption = "Each station's equation at home and at the other stations, in the calibration years"
    return ResultTable("elsewhere", caption, columns, rows)


def _matrix(region: Regional, sample: Joined, years: str) -> ResultTable:
    rows = []
    for name, values in region.local_values.items():
        errors = sample.by_station(sample.errors_of(region.calibration.form, values))
        rows.append([name, *map(root_mean_square, errors.values())])
    caption = f"RMSE ({MJ}) of each station's equation at each station, in the {years} years"
    return ResultTable("transfer", caption, across("Equation of", list(sample.parts), 3), rows)
