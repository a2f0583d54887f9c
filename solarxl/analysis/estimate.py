"""An estimate for every row of a station, from the best model that the row allows."""

import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from solarxl.analysis import transfer
from solarxl.analysis.best_model import UNCALIBRATED, best_calibration
from solarxl.analysis.calibration import Calibration
from solarxl.analysis.fallbacks import fallbacks_for_rows
from solarxl.analysis.named_model import BEST, fit
from solarxl.analysis.pooled.doubts import MOSTLY_LOCAL, radiation_against_the_pool, unlike_the_pool
from solarxl.analysis.pooled.pool import as_published
from solarxl.analysis.prediction import can_use, predict
from solarxl.errors import SolarXLError, choose, counted
from solarxl.science.arrays import Floats, Mask, group_means
from solarxl.science.models import SEASON_ONLY
from solarxl.science.published import DEFAULTS, Published, definition_of, find_model, form_of
from solarxl.science.terms import QUANTITIES, REFERENCE_GAP, parse_term, variables_behind
from solarxl.science.variables import VARIABLES, label_of
from solarxl.station import Finding, Station, require_station
from solarxl.station.checks import check, findings_about
from solarxl.station.checks.plausibility import require_plausible
from solarxl.station.findings import once_each

if TYPE_CHECKING:
    import pandas as pd

_ABOUT_ROWS = {
    "outside_range": "the {inputs} is outside the range that the model was fitted on, so the "
    "estimate is less certain",
    "season_only": "there is no sunshine or weather, so the estimate is only the usual value for "
    "the season",
    "few_measured_years": "radiation was measured in fewer than half of the years, so the filled "
    "value is the estimate",
    "no_estimate": "there is no value that a model can use, so there is no estimate",
}
_IN_WORDS = {"s": "relative sunshine"}
_IN_WORDS |= dict.fromkeys(["reference_k", REFERENCE_GAP], "satellite's clearness index")
_FROM_OTHER_STATIONS = "The 90 % interval is based on the errors at other stations."


class Estimates:
    """For each row: H [MJ m⁻² day⁻¹], its 90 % interval, the model's name, and any doubt."""

    def __init__(self, station: Station) -> None:
        self.station = station
        self.estimate, self.lower, self.upper = np.full((3, len(station)), np.nan)
        self.model, self.flag = np.full((2, len(station)), "", dtype=object)
        self.outside = np.zeros(len(station), dtype=bool)  # the calibrated range
        self.inputs_outside: list[str] = []
        # Each calibration that was used, with its number of rows.
        self.used: list[tuple[Calibration, int]] = []
        self.borrowed: set[Calibration] = set()  # those that were made at another station
        self.warnings: tuple[Finding, ...] = ()

    @property
    def pending(self) -> Mask:
        return np.asarray(np.isnan(self.estimate))

    @property
    def measured(self) -> Floats:
        """The measurements that pass the screen, and that no row of the same date contradicts."""
        return np.where(self.station.repeats[1], np.nan, self.station.usable("radiation"))

    @property
    def filled(self) -> Floats:
        """The measurement where it stands for its row, and otherwise the estimate."""
        too_short = _measured_in_few_years(self.station) & ~self.pending
        return np.where(np.isnan(self.measured) | too_short, self.estimate, self.measured)

    def columns(self) -> dict[str, Any]:
        names = ("measured", "estimate", "lower", "upper", "filled", "model", "flag")
        return self.station.times | {name: getattr(self, name) for name in names}

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        frame = pd.DataFrame(self.columns())
        frame.attrs["warnings"] = [finding.brief() for finding in self.warnings]
        return frame

    def apply(self, calibration: Calibration) -> Mask:
        """Estimate those of the pending rows that have this calibration's inputs. Returns them."""
        station = self.station.using(calibration.method)
        if not (self.pending.any() and can_use(station, calibration)):
            return np.zeros(len(station), dtype=bool)
        found = predict(calibration, station)
        rows = self.pending & ~np.isnan(found.estimate)
        if not rows.any():
            return rows
        require_plausible(station, variables_behind(calibration.form.needs))
        self.used.append((calibration, int(rows.sum())))
        self.estimate[rows], self.model[rows] = found.estimate[rows], calibration.model
        self.lower[rows], self.upper[rows] = found.lower[rows], found.upper[rows]
        if not calibration.calibrated:
            self.add_flag(rows, "uncalibrated")
        if calibration.pooling and "sunshine" not in calibration.form.needs:
            source = "the satellite" if calibration.is_a_blend else "temperature"
            self.add_flag(rows & ("sunshine" in station.screened), f"no sunshine; from {source}")
        if calibration.model == SEASON_ONLY.name:
            self.add_flag(rows & (station.h0 > 0), "no sunshine or weather; usual for the season")
        self.add_flag(rows & station.repeats[1], "date repeated with other values")
        for name, outside in _outside_calibration(calibration, station):
            self.add_flag(rows & outside, f"{_input_label(name)} outside the calibrated range")
            self.outside |= rows & outside
            if (rows & outside).any() and _input_label(name) not in self.inputs_outside:
                self.inputs_outside.append(_input_label(name))
        is_held = (found.clearness < 0) | (found.clearness > 1)
        self.add_flag(rows & is_held, "held between 0 and H0")
        return rows

    def warn(self, findings: Iterable[Finding]) -> None:
        self.warnings = once_each(findings)
        for finding in self.warnings:
            if finding.flag and finding.severity != "note":
                self.add_flag(~self.pending, finding.flag)

    def add_flag(self, rows: Mask, flag: str) -> None:
        added = (old if flag in old else f"{old}; {flag}" for old in self.flag[rows])
        self.flag[rows] = [text.removeprefix("; ") for text in added]


def _input_label(name: str) -> str:
    if name in QUANTITIES and name not in VARIABLES:
        return _IN_WORDS.get(name, QUANTITIES[name].symbol)
    return label_of(name)


def _outside_calibration(calibration: Calibration, station: Station) -> Iterator[tuple[str, Mask]]:
    """Each input, and the rows in which it lies beyond what was fitted."""
    near = [(month + step - 1) % 12 + 1 for month in calibration.months for step in (-1, 0, 1)]
    yield "month", ~np.isin(station.months, near) & (station.h0 > 0)
    for name, (low, high) in calibration.ranges.items():
        values = parse_term(name).values(station.screened)
        yield name, (values < low - 1e-9) | (values > high + 1e-9)


def _measured_in_few_years(station: Station) -> Mask:
    """The long-term means of radiation that lack most of the years that the record has."""
    months = station.origin
    if station.step != "climatology" or months is None or "radiation" not in months.screened:
        return np.zeros(len(station), dtype=bool)
    recorded = ~np.isnan([months.values[name] for name in months.variables]).all(axis=0)
    measured = np.where(recorded, ~np.isnan(months.screened["radiation"]), np.nan)
    share = group_means(months.months - 1, measured, 12)
    return (share > 0) & (share < 0.5)


def calibration_named(station: Station, name: str, **options: Any) -> Calibration:
    """The calibration that a model's name stands for at this station. `options` are for `fit`."""
    if name.strip().lower() == BEST:
        return best_calibration(station)
    found = find_model(name)
    form_of(found).require_known(station.values)
    if "radiation" not in station.screened:
        found = DEFAULTS.get(found.name, found)
    if isinstance(found, Published):
        return as_published(found, station)
    return fit(station, definition_of(found), **options)


def make_estimates(
    station: Station, calibration: Calibration | str | None = None, is_own: bool = False
) -> Estimates:
    """A calibration `is_own` if it is known to have been fitted on this very record."""
    require_station(station)
    if station.reference and station.reference.stands_alone:
        raise SolarXLError(
            "There is no station, so there is nothing to estimate from. Make a report instead. Its "
            "sheet Data has the satellite's value for each day."
        )
    require_plausible(station, ("radiation", "sunshine"))
    if not isinstance(calibration, Calibration | str | None):
        raise SolarXLError("Give one calibration, such as a comparison's .best, or a model's name.")
    if not isinstance(calibration, Calibration):
        calibration, is_own = calibration_named(station, calibration or BEST), True
    found = [doubt for doubt in calibration.warnings if is_own and doubt.code != "uncalibrated"]
    found += transfer.transfer_warnings(station, calibration)
    if calibration.step != station.step:
        calibration = replace(calibration, intervals=(), fallbacks=())
    result = Estimates(station)
    found += _apply_with_fallbacks(result, calibration, is_own)
    # Who asks for a published set, and has no radiation, gets published sets throughout.
    wants_published = calibration.is_published and "radiation" not in station.screened
    if result.pending.any() and not wants_published:
        for candidate in fallbacks_for_rows(station, result.pending):
            result.apply(candidate)
    for entry in UNCALIBRATED:
        result.apply(as_published(entry, station))
    used = variables_behind(["radiation", *(n for c, _ in result.used for n in c.form.needs)])
    found += [f for f in findings_about(station, used) if f.code != "missing_value"]
    # An error in the weather keeps that column from the models, so it is told though unused.
    found += [f for f in check(station) if f.code == "gap" or f.severity == "error"]
    if "radiation" in station.screened and "far_from_the_pool" not in (f.code for f in found):
        found += radiation_against_the_pool(station)
    told = {finding.code for finding in found}
    found += [doubt for doubt in transfer.earlier_doubts(calibration) if doubt.code not in told]
    result.warn([*found, *_summary(result)])
    return result


def _apply_with_fallbacks(
    result: Estimates, calibration: Calibration, is_own: bool
) -> list[Finding]:
    """Returns a warning if any of them was made in another climate."""
    station, doubts = result.station, list[Finding]()
    same_seasons = calibration.latitude * station.latitude >= 0
    for candidate in (calibration, *calibration.fallbacks):
        if candidate is not calibration and candidate.form.is_seasonal and not same_seasons:
            continue
        doubt = None if is_own else transfer.other_station(candidate, station)
        # What an earlier release stored has no climate, and keeps its numbers.
        has_no_interval = doubt is not None and candidate.climate is not None
        applied = replace(candidate, intervals=()) if has_no_interval else candidate
        rows = result.apply(applied)
        if not is_own and transfer.is_from_elsewhere(candidate, station):
            result.borrowed.add(applied)
        if doubt and rows.any():
            result.add_flag(rows, doubt.flag)
            doubts.append(doubt if candidate is calibration else replace(doubt, flag=""))
    return doubts[:1]


def _bases(result: Estimates) -> Iterator[Finding]:
    """What the estimates are based on, where that is not the station's own radiation alone."""
    pooled: dict[tuple[bool, bool], list[tuple[Calibration, int]]] = defaultdict(list)
    for calibration, count in result.used:
        if calibration.pooling:
            pooled[calibration.calibrated, calibration.is_a_blend].append((calibration, count))
        elif not calibration.calibrated:
            error = "Their error at this station is unknown, so no interval is given."
            if calibration.intervals:
                error = _FROM_OTHER_STATIONS
            message = (
                f"The estimates for {counted(count, 'row')} are uncalibrated. They use the "
                f"published coefficients of {calibration.title} ({calibration.equation}). {error}"
            )
            yield Finding("uncalibrated", message)
    for _, used in sorted(pooled.items(), reverse=True):
        chief, _ = max(used, key=lambda entry: entry[1])
        rows, model = counted(sum(count for _, count in used), "row"), chief.title.lower()
        elsewhere = "the station where it was fitted"
        basis = chief.basis_at(elsewhere) if chief in result.borrowed else chief.basis
        if chief.calibrated:
            yield Finding("pooled", f"The {model} model was used for {rows}. {basis}", "note")
        else:
            what = f"The estimates for {rows} are uncalibrated. They use the {model} model."
            interval = f" {_FROM_OTHER_STATIONS}" * bool(chief.intervals)
            yield Finding("uncalibrated", f"{what} {basis}{interval}")
    if any(c.local_share < MOSTLY_LOCAL and c.intervals for c, _ in result.used[:1]):
        yield from unlike_the_pool(result.station)


def _summary(result: Estimates) -> Iterator[Finding]:
    station = result.station
    yield from _bases(result)
    concerned = {
        "outside_range": result.outside,
        "season_only": (result.model == SEASON_ONLY.name) & np.isnan(result.measured),
        "few_measured_years": _measured_in_few_years(station),
        "no_estimate": result.pending,
    }
    for code, rows in concerned.items():
        if rows.any():
            what = _ABOUT_ROWS[code].format(inputs=" or ".join(result.inputs_outside))
            message = f"In {counted(int(rows.sum()), 'row')} {what}: {station.located(rows)}."
            yield Finding(code, message, rows=station.rows(rows))


def estimate(
    station: Station, calibration: Calibration | str | None = None, *, index: str | None = None
) -> "pd.DataFrame":
    """Estimate radiation for each row, from the best model that the row's inputs allow.

    Parameters
    ----------
    station : a record of sunshine or weather, with or without radiation.
    calibration : a calibration from `fit`, or a model's name. The default is the recommended model.
        With no measured radiation, that is "pooled" for daily values, and published coefficients
        for monthly means. At a station with a reference, it is usually "satellite_blend".
    index : "source" gives each row the index that it had in the DataFrame of `Station.from_frame`,
        so that a column can be assigned to that frame. By default the rows count from 0.

    Returns
    -------
    A DataFrame, in MJ m⁻² day⁻¹. It has `measured`, `estimate`, the 90 % interval from `lower` to
    `upper`, `filled` (the measurement, or else the estimate), the `model` used and any `flag`.
    Warnings are issued as Python warnings, and kept in `attrs["warnings"]`.

    Example
    -------
    >>> solarxl.estimate(solarxl.example("bida"), "angstrom").estimate.round(1).tolist()[0]
    18.9
    """
    result = make_estimates(station, calibration)
    frame = result.to_frame()
    rows, labels = station.own_rows, station.frame_index
    source = None if rows is None or labels is None else labels[rows - 1]
    if index is not None:
        choose(index, ["source"], "index")
        if source is None:
            raise SolarXLError(
                'index="source" needs a station from Station.from_frame, with a row for each row '
                "of the DataFrame. Leave it out, and join the estimates by their date."
            )
        frame.index = source
    elif source is not None and not source.equals(frame.index):
        warnings.warn(
            "The estimates are numbered from 0, but your DataFrame has another index. If "
            'you assign them to it as a column, they go in the wrong rows. Use index="source".',
            stacklevel=2,
        )
    for finding in result.warnings:
        if finding.severity != "note":
            warnings.warn(str(finding), stacklevel=2)
    return frame
