"""The figures that the data allow."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from solarxl.analysis.comparison import Comparison
from solarxl.analysis.study import Missing, Study
from solarxl.report import figures, scatters
from solarxl.report.figures import RADIATION_AXIS, Axis, Figure, MonthlyLines
from solarxl.report.parts import Part
from solarxl.report.periods import Years, years_compared
from solarxl.report.sections.model_figures import errors_by_group, errors_of_the_leading
from solarxl.report.sections.monthly import long_term_means
from solarxl.report.time_series import day_by_day
from solarxl.report.wording import at_sample, at_site, rows_of_other_models
from solarxl.science.arrays import Floats
from solarxl.science.calendar import MONTH_LABELS, STEPS, year_of
from solarxl.science.sun import ratio
from solarxl.science.variables import MJ


def all_figures(study: Study) -> list[Part]:
    means, found = long_term_means(study), list[Part]()
    is_on_the_summary = _count(study.radiation) < 2
    daily = day_by_day(study.history, at_site(study.station), study.validated_from)
    if daily and not is_on_the_summary:
        found.append(daily)
    found += [*_through_the_year(study, means), *_against_weather(study)]
    if comparison := study.comparison:
        periods = years_compared(study)
        line, residuals = _line(study, comparison), _residuals(study, periods)
        pairs = [figure for years in periods for figure in _agreement(study, years)]
        if periods[1:]:  # calibration and validation stand side by side
            found += [*_by_period(study, periods), *pairs, *residuals, *line]
        else:
            found += [*residuals, *line, *pairs]
        found += [*errors_of_the_leading(study, comparison), *errors_by_group(study, comparison)]
    return found or [Missing("The record is too short for any figure.")]


def _recorded(study: Study) -> str:
    return study.station.radiation_kind.capitalize()


def _count(values: Floats) -> int:
    return int(np.sum(~np.isnan(values)))


def _through_the_year(study: Study, means: dict[str, Floats]) -> Iterator[Figure]:
    known = {**study.year.screened, **means, "filled_k": ratio(study.radiation, study.year.h0)}
    known = {key: values for key, values in known.items() if _count(values) > 1}

    def chart(name: str, title: str, axis: Axis, keys: dict[str, str]) -> Iterator[Figure]:
        if series := {label: known[key] for label, key in keys.items() if key in known}:
            yield figures.monthly_lines(name, title, axis, series, at_site(study.station))

    radiation = {_recorded(study): "radiation", "Estimated": "estimate"}
    clearness = {"Clearness index K": "k"}
    if _count(study.year.usable("radiation")) < 12:
        radiation["Long term" if study.extension else "Gaps filled"] = "filled"
        clearness = {"K, with estimates": "filled_k"}
    yield from chart("monthly", "Global radiation", Axis(RADIATION_AXIS, 0), radiation)
    if "sunshine" in known:
        hours = {"Sunshine S": "sunshine", "Day length S0": "daylength"}
        yield from chart("sunshine", "Sunshine", Axis(figures.SUNSHINE_AXIS, 0), hours)
        ratios = clearness | {"Relative sunshine s": "s"}
        yield from chart(
            "clearness", "Clearness and relative sunshine", Axis("Ratio (–)", 0), ratios
        )
    else:
        yield from chart("clearness", "Clearness index", Axis(figures.CLEARNESS_AXIS, 0), clearness)
    extremes = {"Maximum": "tmax", "Minimum": "tmin"}
    yield from chart("temperature", "Temperature", Axis("Temperature (°C)"), extremes)


def _against_weather(study: Study) -> Iterator[Figure]:
    for key in ("tmean", "humidity"):
        values, k = study.year.usable(key), study.year.clearness
        if _count(values + k) > 2 and np.ptp(values[~np.isnan(values + k)]):
            yield scatters.against_weather(key, values, k, _where_measured(study))


def _by_period(study: Study, periods: Sequence[Years]) -> Iterator[Figure]:
    for years in periods:
        if _count(years.measured) > 1:
            series = {_recorded(study): years.measured, "Estimated": years.estimated}
            caption = f"Monthly means of radiation {years.where}, {_by_model(study)}."
            title, name = years.titled(f"{_recorded(study)} and estimated"), f"monthly_{years.name}"
            yield MonthlyLines(title, caption, Axis(RADIATION_AXIS, 0), series, name=name)


def _rows_named(study: Study) -> str:
    return "Days" if study.station.step == "daily" else "Months"


def _line(study: Study, comparison: Comparison) -> Iterator[Figure]:
    if line := study.line:
        fitted = comparison.sample.station
        s, k = np.where(fitted.distinct, fitted.relative_sunshine, np.nan), fitted.clearness
        where = f"{at_sample(comparison.sample)}, for {STEPS[fitted.step]}"
        yield scatters.angstrom(_rows_named(study), s, k, line, where)


def _agreement(study: Study, years: Years) -> Iterator[Figure]:
    station, history = study.station, study.history
    measured = np.where(station.distinct & years.rows, history.measured, np.nan)
    estimated = history.estimated
    if station.paired is not station:  # only there are both of the same years
        measured, estimated = years.measured, years.estimated
    if _count(measured + estimated):
        where = f"{years.where}, {_by_model(study)}"
        yield scatters.agreement(
            _rows_named(study), measured, estimated, years.name, where, station.radiation_kind
        )


def _where_measured(study: Study) -> str:
    return at_site(study.station, "radiation")


def _by_model(study: Study) -> str:
    if not (study.calibration and study.rows):
        return ""
    has_others = rows_of_other_models(study.rows) > 0
    others = ", or a simpler one where an input is missing" if has_others else ""
    return f"with the {study.model_title} model{others}"


def _residuals(study: Study, periods: Sequence[Years]) -> Iterator[Figure]:
    station, history = study.station, study.history
    for years in periods:
        if station.paired is station:
            # The rows of the other years go into a thirteenth group.
            errors = history.errors_by(np.where(years.rows, station.months - 1, 12), 13)
            bias, rmse = (values[:12] for values in errors)
        else:  # an error shows only between means of the same years
            bias = years.estimated - years.measured
            rmse = np.abs(bias)
        yield from _bars(study, years.name, "Month", years.where, MONTH_LABELS, {"": bias}, rmse)
    if station.dated:
        in_year = np.searchsorted(history.years, year_of(station.dates))
        bias, rmse = history.errors_by(in_year, len(history.years))
        known = np.flatnonzero(~np.isnan(bias))
        part = slice(known[0], known[-1] + 1) if len(known) else slice(0)
        own = {y.name: np.isin(history.years, year_of(station.dates[y.rows])) for y in periods}
        biases = {name: np.where(rows, bias, np.nan)[part] for name, rows in own.items()}
        labels, where = history.years[part].tolist(), _where_measured(study)
        yield from _bars(study, "", "Year", where, labels, biases, rmse[part])


def _bars(
    study: Study,
    period: str,
    unit: str,
    where: str,
    labels: Sequence[object],
    biases: Mapping[str, Floats],
    rmse: Floats,
) -> Iterator[Figure]:
    """`biases` are by the name of their years."""
    if _count(rmse) < 2:
        return
    # With one value in a group, its RMSE would only repeat the column.
    has_spread = not np.allclose(np.fmax.reduce(np.abs([*biases.values()])), rmse, equal_nan=True)
    dots = {"RMSE": rmse} if has_spread else {}
    kind = study.station.radiation_kind
    caption = f"Estimated minus {kind} radiation by {unit.lower()} {where}, {_by_model(study)}."
    columns = {f"MBE, {name}" if name else "Mean (MBE)": bias for name, bias in biases.items()}
    title, axis = f"Residuals by {unit.lower()}" + f", {period}" * bool(period), f"Residual ({MJ})"
    name = f"residuals_by_{unit.lower()}" + "_validation" * (period == "validation")
    yield figures.Bars(title, caption, unit, Axis(axis), labels, columns, dots=dots, name=name)
