"""The rows of a station on which models are fitted or scored."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solarxl.errors import SolarXLError, counted, listed, unknown
from solarxl.science import validation
from solarxl.science.arrays import Floats, Mask
from solarxl.science.calendar import MONTH_LABELS
from solarxl.science.terms import OF_THE_REFERENCE, REFERENCE, Conditions, recorded_as, take
from solarxl.science.variables import GIVEN, VARIABLES, labels_of
from solarxl.station import Finding, Station
from solarxl.station.checks import LEFT_OUT, check
from solarxl.station.checks.plausibility import require_plausible

MONTHS_FOR_SEASON = 10
_DAYS_FOR_MONTH = 5
_FEW_ROWS = {"daily": 30, "monthly": 8, "climatology": 8}


@dataclass(frozen=True, eq=False)
class Sample:
    station: Station
    rows: Mask

    def __len__(self) -> int:
        return int(self.rows.sum())

    @cached_property
    def conditions(self) -> Conditions:
        return take(self.station.screened, self.rows)

    @property
    def measured(self) -> Floats:
        return self.conditions["radiation"]

    @property
    def h0(self) -> Floats:
        return self.conditions["h0"]

    @cached_property
    def folds(self) -> validation.Folds:
        dates, daily = self.station.dates[self.rows], self.station.step == "daily"
        return validation.make_folds(dates, daily, self.station.dated)

    @cached_property
    def months(self) -> tuple[int, ...]:
        """The months of the year that the rows cover. A few stray days do not cover one."""
        months, counts = np.unique(self.station.months[self.rows], return_counts=True)
        if self.station.step == "daily":
            least = min(_DAYS_FOR_MONTH, counts.max(initial=0) / _DAYS_FOR_MONTH)
            months = months[counts >= least]
        return tuple(months.tolist())

    @cached_property
    def covers_the_year(self) -> bool:
        dark = self.station.months[self.station.h0 == 0].tolist()
        return len({*self.months, *dark}) >= MONTHS_FOR_SEASON

    @property
    def years_averaged(self) -> float:
        """How many years are behind each row. It is 1 except in long-term means."""
        months = self.station.origin
        if self.station.step != "climatology" or months is None:
            return 1
        return max(float(months.complete_rows(["radiation"]).sum()) / 12, 1)

    @cached_property
    def period(self) -> str:
        return self.station.take(self.rows).period

    def warnings(self, has_pooled: bool = False) -> Iterator[Finding]:
        """The limits of a purely local calibration on these rows. If a comparison `has_pooled` as
        its recommended model, they concern only the other models."""
        station = self.station
        may_pool = station.step == "daily" and {"sunshine", "trange"} & station.screened.keys()
        instead = (
            " Try the model named 'pooled', which is made for such records." if may_pool else ""
        )
        if station.origin is not None and station.origin.step == "daily":
            instead = (
                " You would get a better result from the daily values, without averaging them, and "
                "with the pooled model."
            )
        if len(self) < _FEW_ROWS[station.step]:
            rows = f"Only {counted(len(self), 'row')} could be fitted."
            instead_of_few = instead or " Published coefficients, such as FAO-56's, may do better."
            message = f"{rows} So the coefficients and their errors are uncertain.{instead_of_few}"
            if has_pooled:
                message = (
                    f"{rows} The pooled model allows for that, but the other models are uncertain."
                )
            yield Finding("few_rows", message)
        if not self.covers_the_year:
            months = listed([MONTH_LABELS[month - 1] for month in self.months], 12)
            far_larger = "In other months the errors may be far larger."
            message = f"The fit covers only {months}. {far_larger}{instead}"
            if has_pooled:
                message = (
                    f"There is radiation only in {months}. In the other months, the estimates "
                    "can be too high or too low by 5 % or more, so the yearly total is less "
                    "certain. To improve it, record radiation and the weather in the other months "
                    "too."
                )
            yield Finding("part_of_the_year", message)


def measured_rows(station: Station) -> Mask:
    """The rows that can teach a model anything: valid radiation with the sun up."""
    require_columns(station, ["radiation"], "a fit")
    return station.distinct & ~np.isnan(station.screened["radiation"]) & (station.h0 > 0)


def require_columns(station: Station, columns: Iterable[str], user: str) -> None:
    if absent := [name for name in columns if name not in station.screened]:
        raise missing_column(station, absent, user)


def missing_column(station: Station, columns: Iterable[str], user: str) -> SolarXLError:
    """The error for a `user`, such as 'the Chen model', that needs columns the station lacks."""
    names = recorded_as(columns)
    if names[0] == "elevation":
        cause = (
            f"The station's elevation is not known, and {user} needs it. {station.advice.elevation}"
        )
        return SolarXLError(cause, needs="elevation")
    if OF_THE_REFERENCE & {*names}:
        which = "for the same dates" if REFERENCE in names else "of monthly means"
        cause = f"The station has no satellite series {which}, and {user} needs one as a reference."
        return SolarXLError(cause, needs="reference")
    if names[0] not in VARIABLES:
        known = ["s", *(name for name in station.screened if name not in GIVEN)]
        return unknown(names[0], known, "predictor")
    have = labels_of([name for name in station.variables if name in station.screened])
    cause = f"The data have {have or 'no usable values'}, but {user} needs {labels_of(names)}."
    error = _with_unused(station, [names], cause)
    if "radiation" in names and any(note.code == "excluded" for note in station.notes):
        error = SolarXLError(f"All of the radiation has been left out, but {user} needs it.")
    if "radiation" in names and {"sunshine", "trange"} & station.screened.keys():
        without = "You can still make estimates and reports without measured radiation."
        return error if error.fixes else error.reworded(f"{error.message} {without}")
    return error


def lacking_inputs(station: Station) -> SolarXLError:
    """The error for a station from which nothing can be estimated."""
    cause = (
        f"The data have only {labels_of(station.variables)}. To estimate radiation, solarxl needs "
        "sunshine, or both the maximum and the minimum temperature."
    )
    return _with_unused(station, [["sunshine"], ["tmax", "tmin"]], cause)


def _with_unused(station: Station, choices: Sequence[Sequence[str]], cause: str) -> SolarXLError:
    """Add what the reader said of columns that it left out, and the fixes that bring in all the
    variables of one of the `choices`. If one is there but impossible, raise that error instead."""
    require_plausible(station, [name for names in choices for name in names])
    findings = [finding for finding in check(station) if finding.code in LEFT_OUT]
    rows = station.first_rows
    for names in choices:
        wanted = set(names) - set(station.variables)
        for finding in findings:
            whole = [fix for fix in finding.fixes if wanted <= fix.variables]
            if whole or (finding.variable in wanted and not finding.fixes):
                return SolarXLError(f"{cause} {finding.message}", fixes=whole, first_rows=rows)
    advice = station.advice.column.format(variable=choices[0][0])
    advice = (
        f"If you did record {labels_of(choices[0][:1])}, its heading was not recognised. {advice}"
    )
    return SolarXLError(
        " ".join([cause, *([f.message for f in findings] or [advice])]), first_rows=rows
    )


def split_for_validation(station: Station, year: int | None) -> tuple[Station, Station | None]:
    """The record to fit, and the one from `year` on to validate with, if any."""
    if year is None:
        return station.paired, None
    before, after = station.split(year)
    for part, side in ((before, f"before {year}"), (after, f"from {year} on")):
        if "radiation" in station.screened and "radiation" not in part.screened:
            raise SolarXLError(f"There is no valid radiation {side}. Validate from another year.")
    return before.paired, after.paired
