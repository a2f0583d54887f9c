"""A station's record: dated values in standard units, and what follows from its latitude."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np

from solarxl.errors import SolarXLError, choose, listed
from solarxl.science import calendar, screen, sun
from solarxl.science.arrays import Dates, Floats, Ints, Mask, group_means
from solarxl.science.terms import GEOMETRY, Conditions
from solarxl.science.variables import VARIABLES
from solarxl.stations.findings import Finding

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Column:
    """Where a variable came from, and the unit that it had there."""

    source: str
    unit: str
    unit_from: str


@dataclass(frozen=True, eq=False, repr=False)
class Station:
    """Weather records of one site. Get one from `read_station`, `from_frame` or `example`.

    `values` are as read, in standard units, with NaN for a missing value; a month is dated on
    its first day. Unless `dated`, the years of the dates are placeholders.
    """

    name: str
    latitude: float
    step: str
    dates: Dates
    values: Mapping[str, Floats]
    elevation: float | None = None
    method: str = sun.DEFAULT_METHOD
    dated: bool = True
    columns: Mapping[str, Column] = field(default_factory=dict)
    # The source's row numbers, under "date" and under any variable that has its own.
    source_rows: Mapping[str, Ints] = field(default_factory=dict)
    notes: tuple[Finding, ...] = ()
    path: Path | None = None
    # The finer record that this one is the average of.
    origin: "Station | None" = None

    def __post_init__(self) -> None:
        for array in (self.dates, *self.values.values()):
            array.flags.writeable = False
        object.__setattr__(self, "values", MappingProxyType(dict(self.values)))

    def __reduce__(self) -> tuple[Any, ...]:
        # A read-only mapping cannot be pickled as it is.
        fields = {name: getattr(self, name) for name in self.__dataclass_fields__}
        return Station, tuple((fields | {"values": dict(self.values)}).values())

    @classmethod
    def from_frame(
        cls, frame: "pd.DataFrame", latitude: float | str | None = None, **options: Any
    ) -> "Station":
        """Read a DataFrame, whose index may hold the dates. The options are `read_station`'s."""
        from solarxl.stations.reading import read_frame

        return read_frame(frame, latitude, **options)

    def averaged(self, step: str) -> "Station":
        """The record as `monthly` means of each year, or as the twelve of a `climatology`."""
        from solarxl.stations.averaging import average

        return average(self, choose(step, calendar.STEPS, "step"))

    def to_frame(self) -> "pd.DataFrame":
        """The values as read, with H0 and the day length."""
        import pandas as pd

        values = {name: self.values[name] for name in self.variables}
        return pd.DataFrame(self.times | values | {"h0": self.h0, "daylength": self.daylength})

    def __len__(self) -> int:
        return len(self.dates)

    def __repr__(self) -> str:
        return (
            f"{self.name}, latitude {self.latitude:g}°: {len(self):,} "
            f"{calendar.STEPS[self.step]} of {listed(self.variables, 12)}, {self.period}"
        )

    @property
    def variables(self) -> list[str]:
        """The variables that have a value in some row."""
        return [n for n in VARIABLES if n in self.values and not np.isnan(self.values[n]).all()]

    @property
    def period(self) -> str:
        return f"{self.label(int(self.dates.argmin()))} to {self.label(int(self.dates.argmax()))}"

    @cached_property
    def has_one_day_a_month(self) -> bool:
        return self.step == "daily" and calendar.one_day_a_month(self.dates)

    @cached_property
    def months(self) -> Ints:
        return calendar.month_of(self.dates)

    @cached_property
    def h0(self) -> Floats:
        """Extraterrestrial radiation [MJ m⁻² day⁻¹]."""
        return np.asarray(sun.for_period(sun.extraterrestrial, *self.when, self.method))

    @cached_property
    def daylength(self) -> Floats:
        """Day length [hours]."""
        return np.asarray(sun.for_period(sun.daylength, *self.when, self.method))

    @cached_property
    def when(self) -> tuple[float, Ints, bool]:
        """The latitude, the day of the year, and whether that day stands for a month."""
        if self.step == "daily":
            return self.latitude, calendar.day_of_year(self.dates), False
        return self.latitude, calendar.MEAN_DAYS[self.months - 1], True

    @cached_property
    def impossible(self) -> dict[screen.Rule, Mask]:
        """The rows that fail each rule of the screen."""
        return self._screened[0]

    @cached_property
    def _screened(self) -> tuple[dict[screen.Rule, Mask], dict[str, Floats]]:
        columns = {**self.values, "h0": self.h0, "daylength": self.daylength}
        failures = {}
        for rule in screen.rules_for(columns):
            failing = rule.test(columns)
            if failing.any():
                failures[rule] = failing
                columns |= {name: np.where(failing, np.nan, columns[name]) for name in rule.rejects}
        return failures, columns

    @cached_property
    def conditions(self) -> Conditions:
        """What models are computed from: the values that pass the screen, and those derived."""
        columns = {
            n: v for n, v in self._screened[1].items() if n in GEOMETRY or not np.isnan(v).all()
        }
        columns["day"] = self.when[1].astype(float)
        columns["latitude"] = np.full(len(self), self.latitude)
        if self.elevation is not None:
            columns["elevation"] = np.full(len(self), self.elevation)
        if "tmax" in columns and "tmin" in columns:
            # Equal extremes are a filler, such as 0 and 0, and would make the sky black.
            tmin = columns["tmin"]
            tmax = np.where(columns["tmax"] == tmin, np.nan, columns["tmax"])
            for name, derived in (("tmean", (tmax + tmin) / 2), ("trange", tmax - tmin)):
                given = columns.get(name, derived)
                columns[name] = np.where(np.isnan(given), derived, given)
            if self.step == "daily":
                columns |= self._night_ranges(tmax, tmin)
        return columns

    def _night_ranges(self, tmax: Floats, tmin: Floats) -> dict[str, Floats]:
        """Bristow and Campbell's D and its monthly mean. Before a gap, today's Tmin serves
        alone."""
        order = np.argsort(self.dates, kind="stable") if self.dated else np.arange(len(self))
        follows = np.diff(self.dates[order]).astype(int) == 1
        tomorrow = np.full(len(self), np.nan)
        tomorrow[order[:-1][follows]] = tmin[order[1:][follows]]
        night = np.maximum(tmax - (tmin + np.where(np.isnan(tomorrow), tmin, tomorrow)) / 2, 0)
        months, index = np.unique(self.dates.astype("M8[M]"), return_inverse=True)
        means = group_means(index, night, len(months))
        return {"night_range": night, "month_night_range": means[index]}

    @cached_property
    def repeats(self) -> tuple[Mask, Mask]:
        """Rows that copy an earlier one, and rows whose date has differing values."""
        copies = conflicts = np.zeros(len(self), dtype=bool)
        if self.dated or self.columns:
            _, first, index = np.unique(self.dates, return_index=True, return_inverse=True)
            differs = np.zeros(len(self), dtype=bool)
            for column in self.values.values():
                other = column[first][index]
                differs |= (column != other) & ~(np.isnan(column) & np.isnan(other))
            conflicts = np.isin(index, index[differs])
            copies = (first[index] != np.arange(len(self))) & ~conflicts
        return copies, conflicts

    @cached_property
    def distinct(self) -> Mask:
        """The rows that count in fits and means: one for each date."""
        copies, conflicts = self.repeats
        return ~(copies | conflicts)

    @property
    def times(self) -> dict[str, Any]:
        """The column that says when each row is, under its name."""
        if self.dated:
            return {"date": self.dates}
        return {"day": self.when[1]} if self.step == "daily" else {"month": self.months}

    def label(self, index: int) -> str:
        if self.dated:
            return str(self.dates[index])[: 10 if self.step == "daily" else 7]
        if self.step == "daily":
            return f"day {self.when[1][index]}"
        return calendar.MONTH_LABELS[int(self.months[index]) - 1]

    def where(self, index: int, variable: str | None = None) -> str:
        """'row 5 (2001-03-02)', or the date alone for an average."""
        rows = self.rows(np.array([index]), variable)
        return f"row {rows[0]} ({self.label(index)})" if rows else self.label(index)

    def rows(self, which: Mask | Ints, variable: str | None = None) -> tuple[int, ...]:
        """The source's numbers for these rows; none for an average."""
        rows = self.source_rows.get(variable or "date", self.source_rows.get("date"))
        return () if rows is None else tuple(rows[which].tolist())

    def take(self, which: Mask | Ints) -> "Station":
        return replace(
            self,
            dates=self.dates[which],
            values={name: column[which] for name, column in self.values.items()},
            source_rows={name: rows[which] for name, rows in self.source_rows.items()},
        )

    def using(self, method: str | None) -> "Station":
        """The same record under another geometry."""
        method = choose(method or self.method, sun.METHODS, "method")
        if method == self.method:
            return self
        return replace(self, method=method, origin=self.origin and self.origin.using(method))

    def split(self, year: int) -> tuple["Station", "Station"]:
        """The years before `year`, and the rest. Averages are taken afresh on each side."""
        if not str(year).isdigit():
            raise SolarXLError(f"validate_from must be a year, such as 2005, not {year!r}.")
        year = int(year)
        if self.origin is not None:
            before, after = self.origin.split(year)
            return before.averaged(self.step), after.averaged(self.step)
        if not self.dated:
            raise SolarXLError("the record has no years, so none can be held out for validation.")
        later = calendar.year_of(self.dates) >= year
        if later.all() or not later.any():
            raise SolarXLError(
                f"validating from {year} needs rows both before and from that year, but the "
                f"record runs from {self.period}. Choose a year inside it."
            )
        return self.take(~later), self.take(later)


def require_station(station: object) -> None:
    if not isinstance(station, Station):
        raise SolarXLError(
            f"expected a Station, not a {type(station).__name__}. "
            "Make one with read_station, Station.from_frame or example."
        )
