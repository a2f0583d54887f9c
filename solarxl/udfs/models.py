"""Worksheet functions that calibrate, apply and compare models."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solarxl.analysis.fit_and_score import undefined_reason
from solarxl.analysis.named_model import fit_model
from solarxl.analysis.prediction import from_coefficients, predict
from solarxl.analysis.sample import missing_column
from solarxl.analysis.selection import compare
from solarxl.errors import ImpossibleDataError, SolarXLError, counted, listed
from solarxl.reading.blocks import StationInCells
from solarxl.science.arrays import Floats
from solarxl.science.forms import FIT_ON, Model
from solarxl.science.models import BLEND, MODELS, POOLED
from solarxl.science.published import DEFAULTS, Published, find_model, form_of
from solarxl.science.regression import Coefficient
from solarxl.science.scores import LABELS, RANKED
from solarxl.science.terms import FROM_TEMPERATURES, variables_behind
from solarxl.science.variables import ESSENTIAL, VARIABLES
from solarxl.station import Finding, Station
from solarxl.station.checks import plausibility
from solarxl.udfs import cells
from solarxl.udfs.by_cell import Cellwise
from solarxl.udfs.cells import OMITTED, Cells
from solarxl.udfs.declaration import Example, Ref, worksheet_function
from solarxl.udfs.ranges import block_of, station_to_fit

_SUNSHINE, _RADIATION = Ref("B2:B13"), Ref("C2:C13")
# An equation that is held within 0 to 1 may overshoot a little. More means wrong coefficients.
_BOUNDED_SLACK = 0.25
# On fewer days or months than this, impossible values fail alone, however many they are.
_LONG_RECORD = 30


def _model_in(cell: Cells) -> Model | Published:
    if (entry := find_model(cells.single(cell, "model"))) is BLEND:
        raise SolarXLError(
            "A formula cannot use a satellite series. Choose Use satellite data in the solarxl "
            "menu."
        )
    return entry


def _warning_rows(findings: Sequence[Finding]) -> list[list[object]]:
    return [[finding.severity.capitalize(), finding.message] for finding in findings]


def _fit(
    entry: Model | Published,
    where: tuple[Cells, Cells, Cells],
    details: Cells,
    fit_on: Cells,
    **ranges: Cells,
) -> Cells:
    """`where` is the latitude, the day and the method."""
    form = form_of(entry)
    used = variables_behind(["radiation", *form.needs])
    station = station_to_fit(block_of(*where, used, **ranges), used)
    scale = cells.option(fit_on, FIT_ON, "fit_on", form.fit_on)
    result = fit_model(station, entry, scale, strict=True)
    if not cells.switch(details, "details"):
        if not form.coefficients:
            raise SolarXLError("This equation has no coefficient to fit. Use it in MODEL_ESTIMATE.")
        # An unused optional term keeps its place as 0, so MODEL_ESTIMATE knows which is which.
        return [[result.coefficients.get(name, 0.0) for name in form.coefficients]]
    rows: list[Sequence[object]] = [["Coefficient", *Coefficient.HEADINGS]]
    rows += [[coefficient.name, *coefficient.row()] for coefficient in result.inference]
    rows += [[LABELS[name], result.statistics[name]] for name in ("r2_fit", "rmse", "mbe", "nse")]
    rows += [["n", result.n], ["Equation", result.equation], ["Fitted on", result.fit_on]]
    if result.pooling:
        rows.append(["Basis", result.basis])
    return cells.table([*rows, *_warning_rows(result.warnings)])


@worksheet_function(Example((_RADIATION, _SUNSHINE, 9.1), "0.7782", at=(1, 2)))
def ANGSTROM_FIT(
    radiation: Cells,
    sunshine: Cells,
    latitude: Cells,
    day: Cells = OMITTED,
    details: Cells = OMITTED,
    fit_on: Cells = OMITTED,
    method: Cells = OMITTED,
) -> Cells:
    """Fits the Ångström-Prescott model, H/H0 = a + b S/S0. Returns a and b in one row."""
    model, where = MODELS["angstrom"], (latitude, day, method)
    return _fit(model, where, details, fit_on, sunshine=sunshine, radiation=radiation)


@worksheet_function(Example(("quadratic", _RADIATION, _SUNSHINE, 9.1), "-0.4239", at=(1, 3)))
def MODEL_FIT(
    model: Cells,
    radiation: Cells,
    weather: Cells,
    latitude: Cells,
    day: Cells = OMITTED,
    details: Cells = OMITTED,
    fit_on: Cells = OMITTED,
    method: Cells = OMITTED,
) -> Cells:
    """Fits any model, or an equation of your own such as a*s^b + c. Returns the coefficients in
    one row, in the order of the model's equation. Those of your own equation run from a to g."""
    entry, where = _model_in(model), (latitude, day, method)
    return _fit(entry, where, details, fit_on, weather=weather, radiation=radiation)


def _coefficients(entry: Model | Published, argument: Cells) -> tuple[Model, Floats]:
    if argument is OMITTED:
        published = entry if isinstance(entry, Published) else DEFAULTS.get(entry.name)
        if published is None:
            raise SolarXLError(
                f"The {entry.title} model needs coefficients. Get them from MODEL_FIT."
            )
        return published.model, np.array(published.values)
    form = form_of(entry)
    given, _ = cells.flatten(argument, "coefficients")
    values = [cells.number(cell, "coefficients") for cell in given]
    if len(values) != len(form.coefficients) or np.isnan(values).any():
        wanted = listed(form.coefficients, 20)
        raise SolarXLError(
            f"The {entry.title} model needs {counted(len(form.coefficients), 'coefficient')} "
            f"({wanted}). Give a number for each, with no blank cells."
        )
    named = dict(zip(form.coefficients, values, strict=True))
    form = form.keeping([name for name, value in named.items() if value])
    return form, np.array([named[name] for name in form.coefficients])


@worksheet_function(
    Example(("fao56", 9.25, 50.8, 187), "22.1"),
    coefficients="The row of coefficients from MODEL_FIT. Leave it out to use published "
    "coefficients or the pooled model.",
)
def MODEL_ESTIMATE(
    model: Cells,
    weather: Cells,
    latitude: Cells,
    day: Cells = OMITTED,
    coefficients: Cells = OMITTED,
    method: Cells = OMITTED,
) -> Cells:
    """Estimates radiation with any model, in MJ m⁻² day⁻¹. Returns a value for each row."""
    entry = _model_in(model)
    if entry is POOLED and coefficients is OMITTED:
        block = block_of(latitude, day, method, ["sunshine"], weather=weather)
        calibration = fit_model(_without_radiation(block.station), entry)
        form, values = calibration.form, calibration.values
    else:
        form, values = _coefficients(entry, coefficients)
        block = block_of(latitude, day, method, variables_behind(form.needs), weather=weather)
    estimates, faults = _estimates(form, values, block)
    height, width = cells.flatten(weather, "weather")[1]
    is_row = height == 1 or (block.length == width - 1 and block.length != height - 1)
    return Cellwise.of(estimates.reshape((1, -1) if is_row else (-1, 1)), faults)


def _without_radiation(station: Station) -> Station:
    return replace(station, values={n: v for n, v in station.values.items() if n != "radiation"})


def _estimates(
    form: Model, values: Floats, block: StationInCells
) -> tuple[Floats, dict[int, Exception]]:
    """A value for each row of the ranges, and the errors of the rows that fail."""
    station, places, used = block.station, block.places, variables_behind(form.needs)
    if not block.length:
        raise SolarXLError("The weather range has no rows below its headings.")
    if len(np.unique(places)) < len(places):
        raise SolarXLError("The weather range must have one row for each day or month.")
    _require_usable(form, station)
    found = predict(from_coefficients(form, values.tolist(), station), station)
    complete, k = station.complete_rows(form.needs), found.clearness
    slack = _BOUNDED_SLACK * form.bounded
    # A cell has no flag to say that an estimate was held between 0 and H0, so it fails instead.
    held = complete & (station.h0 > 0) & ~((k > -slack) & (k <= 1 + slack))
    causes = {}
    for index in np.flatnonzero(held).tolist():
        causes[index] = f"The model gives H/H0 = {k[index]:.2f}, which is outside 0 to 1."
        if np.isnan(k[index]):
            causes[index] = f"The model gives no estimate, because {undefined_reason(form)}."
    for rule, failing in station.impossible.items():
        if used & set(rule.rejects):
            for index in np.flatnonzero(failing).tolist():
                causes[index] = plausibility.reason_at(station, rule, index)
    faults: dict[int, Exception] = {int(places[i]): ImpossibleDataError(causes[i]) for i in causes}
    for name in block.faults.keys() & {"day", *used}:
        faults.update(block.faults[name])
    estimates = np.full(block.length, np.nan)
    estimates[places] = np.where(complete, found.estimate, np.nan)
    return estimates, faults


def _require_usable(form: Model, station: Station) -> None:
    if form.daily_only and station.step != "daily":
        raise SolarXLError(f"The {form.title} model needs daily values.")
    form.require_known(station.values)
    # A column that is there but blank gives blanks, not an error.
    offered = {*station.values, *station.screened}
    if {"tmax", "tmin"} <= offered:
        offered |= FROM_TEMPERATURES
    if absent := [name for name in form.needs if name not in offered]:
        raise missing_column(station, absent, f"the {form.title} model")
    is_long = len(np.unique(station.dates)) >= _LONG_RECORD
    checks = plausibility.implausible if is_long else plausibility.wrong_as_a_whole
    plausibility.refuse_findings(checks(station), station, variables_behind(form.needs))


@worksheet_function(Example((_RADIATION, _SUNSHINE, 9.1), "power", at=(2, 1)))
def MODEL_COMPARE(
    radiation: Cells, weather: Cells, latitude: Cells, day: Cells = OMITTED, method: Cells = OMITTED
) -> Cells:
    """Fits every model that your columns allow. Returns a table of their statistics and rank sums.
    The model with the lowest cross-validated error (under Unseen error) comes first."""
    block = block_of(latitude, day, method, ESSENTIAL, weather=weather, radiation=radiation)
    station = station_to_fit(block, VARIABLES)
    plausibility.require_plausible(station, ESSENTIAL, strict=True)
    result = compare(station)
    headings = ["Model", "Equation", "n", *(LABELS[name] for name in RANKED)]
    headings += ["Rank sum", "Unseen error", "Note"]
    rows = []
    for entry in result:
        scores = [entry.statistics[name] for name in RANKED]
        totals = entry.rank_sum, entry.cross_validated_rmse
        note = "recommended" if entry is result.best else ""
        rows.append([entry.model, entry.equation, entry.n, *scores, *totals, note])
    notes = [["Set aside", sentence] for sentence in result.not_compared]
    return cells.table([headings, *rows, *notes, *_warning_rows(result.warnings)])
