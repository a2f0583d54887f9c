"""Read the arguments and build the result of a function that works cell by cell.

Single values stay Python numbers and ranges become 2-D arrays, so that numpy pairs them up as a
spreadsheet would. A blank gives a blank, and a bad cell fails only its own result.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from solarxl.errors import ImpossibleDataError, SolarXLError
from solarxl.reading.parsing.days import Kind, day_number, read_day, read_days
from solarxl.reading.parsing.error_values import refuse_error
from solarxl.reading.parsing.headings import names_gunn_bellani, unit_stated
from solarxl.reading.parsing.numbers import decimal_hours, is_blank, is_hours_and_minutes, read_each
from solarxl.reading.parsing.site import read_latitude
from solarxl.science import calendar, screen, sun
from solarxl.science.arrays import Values
from solarxl.science.variables import HIGHEST_ELEVATION, LOWEST_ELEVATION, VARIABLES, label_of
from solarxl.station import Station
from solarxl.station.advice import CELLS
from solarxl.station.checks.plausibility import refuse_findings, wrong_as_a_whole
from solarxl.udfs import cells
from solarxl.udfs.cells import OMITTED, Cells
from solarxl.udfs.declaration import Failing

_MOST_RESULTS = 2**21
_CAUSES_KEPT = 5
_CONVERT = replace(CELLS, unit="Convert them, because this function needs hours or MJ/m² a day.")
_NO_RESULT = "No result can be calculated from these values."
_CEILINGS = {"radiation": ("h0", sun.extraterrestrial), "sunshine": ("daylength", sun.daylength)}


def _latitude(cell: object, name: str) -> float:
    if type(cell) is float and -90 <= cell <= 90:
        return cell
    refuse_error(cell, name)
    return math.nan if is_blank(cell) else read_latitude(cell)


def _refuse_another_unit(first: object, name: str) -> None:
    """A range may start with its heading. Sunshine is judged by its values, which may be times."""
    if isinstance(first, str) and name in VARIABLES and name != "sunshine":
        unit = unit_stated(first, name)
        is_a_reading = unit.is_millilitres if unit else names_gunn_bellani(first)
        if is_a_reading or (unit and unit.needs_converting):
            wanted = VARIABLES[name].unit
            raise SolarXLError(
                f"The {label_of(name)} has the heading '{first}', but it must be in {wanted}. "
                "Convert the values first."
            )


class Cellwise:
    """One call: read each argument through it, compute, and pass the values to `result`."""

    def __init__(self) -> None:
        self._shape = (1, 1)
        self._blank: Values = False
        self._faults: list[tuple[Values, Values]] = []

    @classmethod
    def of(cls, values: Values, faults: dict[int, Exception]) -> Cells:
        """A 2-D array of finished values as a result, with a blank for each NaN."""
        call = cls()
        call._shape, call._blank = values.shape, np.isnan(values)
        call._fail(faults, values.shape)
        return call.result(values.item() if values.size == 1 else values)

    def _flatten(self, argument: Cells, name: str) -> tuple[list[Any], tuple[int, int]]:
        flat, shape = cells.flatten(argument, name)
        if shape != (1, 1):
            if any(a != b and 1 not in (a, b) for a, b in zip(shape, self._shape, strict=True)):
                raise SolarXLError(
                    f"The {name} range is {shape[0]} by {shape[1]} cells, but the other ranges are "
                    f"{self._shape[0]} by {self._shape[1]}. Make them the same size."
                )
            self._shape = (max(shape[0], self._shape[0]), max(shape[1], self._shape[1]))
            if math.prod(self._shape) > max(_MOST_RESULTS, len(flat)):
                raise SolarXLError(
                    "One range is a row and another is a column, and together they give too many "
                    "results. Select fewer cells."
                )
        return flat, shape

    def _fail(self, faults: dict[int, Exception], shape: tuple[int, int]) -> None:
        """Note the cells, by position in a range of this shape, that could not be read."""
        if faults:
            texts = np.full(math.prod(shape), "", dtype=object)
            texts[list(faults)] = [cells.failure(error) for error in faults.values()]
            self._faults.append(((texts != "").reshape(shape), texts.reshape(shape)))

    def numbers(
        self,
        argument: Cells,
        name: str,
        default: float | None = None,
        read: Callable[[object, str], float] = cells.number,
    ) -> Values:
        if argument is OMITTED and default is not None:
            return default
        flat, shape = self._flatten(argument, name)
        if shape == (1, 1):
            values: Values = read(flat[0], name)
        else:
            _refuse_another_unit(flat[0], name)
            found, faults = read_each(flat, lambda cell: read(cell, name), math.nan)
            values = np.array(found).reshape(shape)
            self._fail(faults, shape)
        self._blank = self._blank | (values != values)
        return values

    def within(
        self, argument: Cells, name: str, low: float, high: float, default: float | None = None
    ) -> Values:
        """Numbers, failing those outside the limits."""
        values = self.numbers(argument, name, default)
        limits = f"from {low:g} to {high:g}" if high < math.inf else f"{low:g} or more"
        outside = (values < low) | (values > high)
        reason = f"The {name} argument must be {limits}, not {{value:g}}."
        self.reject(outside, reason, value=values)
        return np.where(outside, np.nan, values)[()]

    def latitude(self, argument: Cells) -> Values:
        return self.numbers(argument, "latitude", read=_latitude)

    def elevation(self, argument: Cells) -> Values:
        return self.within(argument, "elevation", LOWEST_ELEVATION, HIGHEST_ELEVATION, 0)

    def days(self, argument: Cells) -> tuple[Values, Values]:
        """The day of the year (for a month, its mean day), and the Kind of each cell."""
        flat, shape = self._flatten(argument, "day")
        if shape == (1, 1):
            kind, date = read_day(flat[0])
            self._blank = self._blank | (kind == Kind.BLANK)
            return day_number(kind, date), kind
        days = read_days(flat)
        self._fail(days.faults, shape)
        self._blank = self._blank | (days.kinds == Kind.BLANK).reshape(shape)
        return days.numbers.reshape(shape), days.kinds.reshape(shape)

    def text(self, argument: Cells, name: str, default: str) -> Any:
        """A single option. A blank cell gives a blank result, and not the default."""
        if argument is OMITTED:
            return default
        if all(map(is_blank, cells.flatten(argument, name)[0])):
            self._blank = True
            return default
        return cells.single(argument, name)

    def option(self, argument: Cells, options: Iterable[str], name: str, default: str) -> str:
        if argument is OMITTED:
            return default
        return cells.option(self.text(argument, name, default), options, name, default)

    def sky(self, latitude: Cells, day: Cells, method: Cells) -> "Sky":
        return Sky(self.latitude(latitude), *self.days(day), self.method(method))

    def method(self, argument: Cells) -> str:
        return self.option(argument, sun.METHODS, "method", sun.DEFAULT_METHOD)

    def reject(self, failing: Values, reason: str, error: str = "#NUM!", **values: Values) -> None:
        """Fail the cells where `failing` holds. `reason` is formatted with each cell's values."""
        failing = failing & np.logical_not(self._blank)
        if not np.any(failing):
            return
        failing, *columns = np.broadcast_arrays(np.atleast_2d(failing), *values.values())
        texts = np.full(failing.shape, "", dtype=object)
        texts[failing] = [
            f"{error} " + reason.format_map(dict(zip(values, row, strict=True)))
            for _, *row in zip(*(array[failing] for array in (failing, *columns)), strict=True)
        ]
        self._faults.append((failing, texts))

    def screen(self, **columns: Values) -> None:
        """Fail the cells whose values are impossible."""
        for rule in screen.rules_for(columns):
            self.reject(rule.test(columns), rule.reason, **{n: columns[n] for n in rule.needs})

    def measured(self, argument: Cells, name: str, sky: "Sky") -> tuple[Values, Values]:
        """Sunshine or radiation, checked as a file's column is; and the most that it can be."""
        values = self.numbers(argument, name)
        if name == "sunshine" and np.ndim(values) and is_hours_and_minutes(values):
            values = decimal_hours(values)
        top, daily = _CEILINGS[name]
        ceiling = sky.of(daily)
        self.screen(**{name: values, top: ceiling})
        if np.shape(values) == self._shape and (station := sky.record(name, values)):
            refuse_findings(wrong_as_a_whole(station), station, [name])
        return values, ceiling

    def result(self, values: Values) -> Cells:
        if self._shape == (1, 1):
            if self._faults:
                return self._faults[0][1].item()
            if self._blank:
                return ""
            if not math.isfinite(values):
                raise ImpossibleDataError(_NO_RESULT)
            return float(values)
        values = np.broadcast_to(values, self._shape)
        undefined = ~np.isfinite(values)
        if not (self._faults or np.any(self._blank) or undefined.any()):
            return values.astype(float).tolist()
        self.reject(undefined, _NO_RESULT)
        shown = np.where(self._blank, "", values.astype(float).astype(object))
        for failing, texts in reversed(self._faults):
            shown = np.where(failing, texts, shown)
        result = Failing(shown.tolist())
        failed = np.any([np.broadcast_to(f, self._shape) for f, _ in self._faults], axis=0)
        result.causes = shown[failed][:_CAUSES_KEPT].tolist() if self._faults else []
        return result


class Sky:
    """The latitude and the day of each of a call's cells."""

    def __init__(self, latitude: Values, day: Values, kind: Values, method: str) -> None:
        self.kind, self.method = kind, method
        self.when = latitude, day, kind >= Kind.MONTH

    def of(self, daily: Callable[..., Values]) -> Values:
        """A function of sun.py, for these days and months."""
        return sun.for_period(daily, *self.when, self.method)

    def record(self, name: str, values: Values) -> Station | None:
        """The values as one site's record, if they are enough to be judged as a whole."""
        latitude, day, _ = self.when
        known = (values > 0) & (self.kind != Kind.BLANK)
        days = np.broadcast_to(day, known.shape)[known]
        dates, latitudes = calendar.UNDATED_NEW_YEAR + days - 1, np.unique(latitude)
        are_months = np.isin(days, calendar.MEAN_DAYS).all() or calendar.one_day_a_month(dates)
        # A range of radiation for one day is a table of cases, and may well be all dull.
        count = len(days if name == "sunshine" else np.unique(days))
        if len(latitudes) > 1 or count < (6 if are_months else 60):
            return None
        step = "climatology" if are_months else "daily"
        site = Station("", latitudes.item(), step, dates, {name: values[known]}, advice=_CONVERT)
        return replace(site, method=self.method, dated=False, may_repeat=True)
