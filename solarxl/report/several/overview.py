"""The stations, their best models, and their monthly radiation."""

from collections.abc import Iterator, Sequence

import numpy as np

from solarxl.analysis.calibration import Calibration, symbols
from solarxl.analysis.resource.exceedance import YEARS_FOR_P90
from solarxl.analysis.several.comparison import StationComparison
from solarxl.analysis.several.result import StationResult, years_of
from solarxl.errors import counted, listed
from solarxl.report.figures import (
    MOST_LINES,
    RADIATION_AXIS,
    Axis,
    MonthlyLines,
    continued,
    in_even_groups,
)
from solarxl.report.parts import Digits, Paragraph, Part, ResultTable
from solarxl.science.arrays import Floats
from solarxl.science.calendar import MONTH_LABELS, MONTH_LENGTHS, STEPS
from solarxl.science.variables import MJ, value_noun

_MOST_STATIONS = 10  # that each have a line
_P50 = "P50 is the mean yearly total of global radiation over the station's whole record."
_TITLE, _MEAN = "Radiation through the year", "Monthly mean of daily global radiation"


def overview(several: StationComparison) -> Iterator[Part]:
    if several.failed:
        names = listed(list(several.failed))
        text = f"{counted(len(several.failed), 'station')} failed, and gave no results: {names}."
        yield Paragraph(text, "warning", see=("Stations", "the causes"))
    if several.doubts:
        yield Paragraph(several.doubts, "warning")
    yield Paragraph(several.overall)
    if several.results[1:]:
        yield Paragraph(several.verdict)
    yield _stations(several.results)
    if several.compared:
        yield _best_at_each(several.compared)
        yield _equations(several.compared)
        yield _overall(several)


def _stations(results: Sequence[StationResult]) -> ResultTable:
    columns: dict[str, Digits] = {"Station": None, "Latitude (°)": 2, "Calibration years": None}
    columns |= {"Validation years": None, "n": 0, "a": 4, "b": 4, "R²": 3, "P50 (kWh m⁻²)": 0}
    rows = []
    for result in results:
        fitted = years_of(result.training) or "not stated" if result.training else "none"
        periods = fitted, years_of(result.later) if result.later else "none"
        line = result.line
        of_line = [line.n, *line.values, line.statistics.r2_fit] if line else [None] * 4
        rows.append([result.name, result.latitude, *periods, *of_line, result.p50])
    caption = "The stations, with their periods and Ångström's a and b"
    return ResultTable(
        "stations", caption, columns, rows, note=f"{about_the_lines(results)} {_P50}"
    )


def about_the_lines(results: Sequence[StationResult]) -> str:
    steps = listed([STEPS[step] for step in dict.fromkeys(result.step for result in results)])
    return f"H/H0 = a + b S/S0 was fitted to n rows of the calibration years. The rows are {steps}."


def sites(results: Sequence[StationResult]) -> ResultTable:
    columns: dict[str, Digits] = {"Station": None, "Latitude (°)": 2, "Longitude (°)": 2}
    columns |= {"Elevation (m)": 0, "Period": None, "Rows": 0, "Kind of row": None}
    rows = []
    for name, record in ((result.name, result.provenance) for result in results):
        place = record.latitude, record.longitude, record.elevation
        rows.append([name, *place, record.period, record.rows, STEPS[record.step]])
    note = "North and east are positive."
    return ResultTable("sites", "The stations and their records", columns, rows, note=note)


def yearly_totals(results: Sequence[StationResult]) -> ResultTable:
    columns: dict[str, Digits] = {"Station": None, "P50 (kWh m⁻²)": 0, "P90 (kWh m⁻²)": 0}
    rows = [[result.name, result.p50, result.p90] for result in results]
    note = (
        f"{_P50} Nine years in ten are expected to exceed P90. With fewer than {YEARS_FOR_P90} "
        f"whole years, both are rough.{_estimated(results)}"
    )
    caption = "Yearly totals of global radiation on a horizontal surface"
    return ResultTable("yearly_totals", caption, columns, rows, note=note)


def _estimated(results: Sequence[StationResult]) -> str:
    names = [result.name for result in results if not result.models]
    text = f" The values for {listed(names)} are mostly or wholly estimates." * bool(names)
    names = [result.name for result in results if result.is_extended]
    return text + f" Those for {listed(names)} are extended to the satellite's years." * bool(names)


def _best_at_each(results: Sequence[StationResult]) -> ResultTable:
    is_validated = any(result.later for result in results)
    columns: dict[str, Digits] = {"Station": None, "Recommended model": None}
    columns |= {f"Cross-validated RMSE ({MJ})": 3, f"Validation RMSE ({MJ})": 3}
    columns |= {"Lowest rank sum": None, "Highest GPI": None}
    rows = []
    for result in results:
        best, ranked = result.best, [entry for entry in result.fitted if entry.ranks]
        errors = best.cross_validated_rmse, best.holdout and best.holdout.rmse
        by_ranks = _first({e.title: float(e.rank_sum or 0) for e in ranked})
        by_gpi = _first({e.title: -(e.gpi or 0) for e in ranked})
        rows.append([result.name, best.title, *errors, by_ranks, by_gpi])
    note = (
        "The recommended model is the simplest one that does about as well as any in "
        "cross-validation. The rank sum and the global performance indicator (GPI) use the "
        + "validation years if a station has them, and otherwise the " * is_validated
        + "fitted rows, which favour models with more coefficients."
    )
    return ResultTable("best_models", "The best model at each station", columns, rows, note=note)


def _equations(results: Sequence[StationResult]) -> ResultTable:
    rows, shown = [], []
    for result in results:
        names = result.best.model, result.featured
        own = [e for e in result.models if e.model in names or (e.is_the_users and e.calibrated)]
        own.sort(key=lambda entry: entry is not result.best)
        rows += [[result.name * (entry is own[0]), entry.title, entry.equation] for entry in own]
        shown += own
    caption = "Equations fitted to each station's calibration years"
    note = f"Each station's recommended model comes first. {symbols(shown)}."
    columns = dict.fromkeys(["Station", "Model", "Equation"])
    return ResultTable("station_equations", caption, columns, rows, note=note)


def _first(badness: dict[str, float]) -> str:
    least = min(badness.values())
    first, *equal = (title for title, value in badness.items() if value - least < 1e-8)
    return first + f", and {len(equal)} equal" * bool(equal)


def _overall(several: StationComparison) -> ResultTable:
    def mean(values: Sequence[float]) -> float | None:
        return float(np.mean(values)) if values else None

    def row(title: str, entries: Sequence[Calibration]) -> list[object]:
        fitted = mean([entry.statistics.rmse for entry in entries])
        unseen = mean([e.cross_validation.rmse for e in entries if e.cross_validation])
        held = mean([entry.holdout.rmse for entry in entries if entry.holdout])
        wins = sum(result.best.title == title for result in several.compared)
        return [title, len(entries), fitted, unseen, held, wins if entries[0].calibrated else None]

    columns: dict[str, Digits] = {"Model": None, "Stations": 0}
    columns |= {
        f"{rows} RMSE ({MJ})": 3 for rows in ("Calibration", "Cross-validated", "Validation")
    }
    columns["Stations where it is recommended"] = 0
    rows = [row(title, list(entries.values())) for title, entries in several.by_model.items()]
    note = (
        "Each RMSE is the mean over the stations that have it. Two models can be compared only if "
        "they have the same stations. "
        "The best model overall is in bold. Published coefficients come last, and are "
        "not cross-validated because they were not fitted here."
    )
    return ResultTable("overall", "The models over all the stations", columns, rows, 0, note)


def monthly(several: StationComparison) -> Iterator[Part]:
    radiation = {r.name: r.radiation for r in several.results if not np.isnan(r.radiation).all()}
    if not radiation:
        return
    yield from _figures(radiation)
    rows = [[name, *x, np.average(x, weights=MONTH_LENGTHS)] for name, x in radiation.items()]
    columns = {"Station": None, **dict.fromkeys([*MONTH_LABELS, "Year"], 2)}
    values = value_noun(several.radiation_kind)
    note = f"These are the {values}s over each station's whole record. Estimates fill their gaps."
    note += _estimated(several.results)
    caption = f"Monthly mean of daily global radiation at each station ({MJ})"
    yield ResultTable("stations_by_month", caption, columns, rows, note=note)


def _figures(radiation: dict[str, Floats]) -> Iterator[MonthlyLines]:
    whole = {name: values for name, values in radiation.items() if not np.isnan(values).any()}
    if len(radiation) > _MOST_STATIONS and whole:
        yield _range_of(whole)
        return
    # Starting the axis near the values keeps the lines apart.
    low, high = (float(edge([*radiation.values()])) // 2 * 2 for edge in (np.nanmin, np.nanmax))
    for index, group in enumerate(in_even_groups(list(radiation)[:_MOST_STATIONS], MOST_LINES)):
        title, name = continued(_TITLE, "radiation", index)
        caption, lines = f"{_MEAN} at {listed(group)}.", {each: radiation[each] for each in group}
        axis = Axis(RADIATION_AXIS, low, high + 2)
        yield MonthlyLines(title, caption, axis, lines, name=name, is_wide=True)


def _range_of(whole: dict[str, Floats]) -> MonthlyLines:
    low, median, high = np.quantile([*whole.values()], [0.1, 0.5, 0.9], axis=0)
    lowest, *_, highest = sorted([*whole] * 2, key=lambda name: whole[name] @ MONTH_LENGTHS)
    lines = {"Median": median, f"Highest: {highest}": whole[highest]}
    lines[f"Lowest: {lowest}"] = whole[lowest]
    caption = (
        f"{_MEAN} at {len(whole)} stations: their median, the band that holds 80 % of them, and "
        "the stations with the highest and the lowest yearly total."
    )
    band, axis = ("80 % of the stations", low, high), Axis(RADIATION_AXIS, 0)
    return MonthlyLines(_TITLE, caption, axis, lines, band, name="radiation", is_wide=True)
