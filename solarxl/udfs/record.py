"""Ranges of radiation, weather and days as a Station."""

from dataclasses import dataclass, replace

import numpy as np

from solarxl.errors import ImpossibleDataError, SolarXLError, listed
from solarxl.science import calendar, sun
from solarxl.science.arrays import Floats, Ints
from solarxl.science.units import Unit
from solarxl.science.variables import VARIABLES
from solarxl.stations import headings
from solarxl.stations.findings import Finding, rows_text
from solarxl.stations.numbers import is_blank
from solarxl.stations.plausibility import MOST_IMPOSSIBLE
from solarxl.stations.site import read_elevation, read_latitude
from solarxl.stations.station import Station
from solarxl.stations.unit_inference import convert
from solarxl.stations.vocabulary import KINDS
from solarxl.udfs import cells
from solarxl.udfs.cells import OMITTED, Cells
from solarxl.udfs.days import Days, Kind, read_days
from solarxl.udfs.ranges import Series, columns_of, line_up

_TIME_ROLES = ("date", "day_of_year", "day", "month")


@dataclass(frozen=True, eq=False)
class Record:
    """A Station of the rows that have a day, and the columns and bad cells behind it."""

    station: Station
    positions: Ints  # of the station's rows among the `length` rows of the ranges
    length: int
    series: dict[str, Series]
    faults: dict[str, dict[int, Exception]]

    def for_fit(self, used: set[str] | None = None) -> Station:
        """The station, unless a cell that the fit would use cannot be read."""
        for role, faults in self.faults.items():
            if role == "day" or role in (VARIABLES if used is None else used):
                self.series[role].refuse(faults)
        repeated = int((~self.station.distinct).sum())
        if repeated > MOST_IMPOSSIBLE * len(self.station) or (repeated and self.length <= 12):
            first = self.station.where(int(self.station.distinct.argmin()))
            raise ImpossibleDataError(f"{repeated} rows repeat a date, as {first} does")
        return self.station


def read_record(
    latitude: Cells, day: Cells, method: Cells, radiation: Cells = OMITTED, **weather: Cells
) -> Record:
    """`weather` is one argument under its own name: a block, or `sunshine` alone."""
    ((name, block),) = weather.items()
    arguments = {name: columns_of(block, name, block=name == "weather")}
    if radiation is not OMITTED:
        arguments = {"radiation": columns_of(radiation, "radiation"), **arguments}
    one_day = day is not OMITTED and cells.flatten(day, "day")[1] == (1, 1) and radiation is OMITTED
    if day is not OMITTED and not one_day:
        arguments["day"] = columns_of(day, "day")
    lined = line_up(arguments)
    series = _by_role(lined[name], name) | {
        r: lined[r][0] for r in ("radiation", "day") if r in lined
    }
    length = len(lined[name][0].cells)
    if one_day:
        series["day"] = Series("day", "", cells.flatten(day, "day")[0] * length, 1)
    days = _days(series, length, one_day)
    positions = np.flatnonzero(days.kinds != Kind.BLANK)
    if not len(positions) and days.faults:
        series["day"].refuse(days.faults)
    elevation = series.pop("elevation", None)
    site = replace(
        _site(days, positions, read_latitude(cells.single(latitude, "latitude")), one_day),
        method=cells.option(method, sun.METHODS, "method", sun.DEFAULT_METHOD),
        elevation=read_elevation(elevation.cells[0]) if elevation and length else None,
        source_rows={role: positions + column.first for role, column in series.items()}
        | {"date": positions + lined[name][0].first},
    )
    values: dict[str, Floats] = {}
    faults = {"day": {i: e for i, e in days.faults.items() if getattr(e, "name", "") != "#N/A"}}
    for role, column in series.items():
        if role != "day":
            numbers, faults[role] = replace(column, name=role).numbers()
            unit = _unit(column, role)
            kept = numbers[positions]
            values[role] = convert(kept, unit, role, site) if unit else kept
    faults = {role: found for role, found in faults.items() if found}
    return Record(
        replace(site, values=values, notes=_dayless(days, lined[name][0])),
        positions,
        length,
        series,
        faults,
    )


def _unit(column: Series, role: str) -> Unit | None:
    if role not in VARIABLES:
        return None
    if strange := headings.strange_unit(column.heading, KINDS[role]):
        raise SolarXLError(f"{role} is headed in {strange}; convert it to {VARIABLES[role].unit}")
    return headings.unit_in(column.heading, KINDS[role])


def _dayless(days: Days, column: Series) -> tuple[Finding, ...]:
    blank = np.flatnonzero(days.kinds == Kind.BLANK).tolist()
    rows = tuple(column.first + index for index in blank if not is_blank(column.cells[index]))
    return (
        (Finding("no_day", f"No day for {rows_text(rows)}, so left out.", rows=rows),)
        if rows
        else ()
    )


def _by_role(block: list[Series], name: str) -> dict[str, Series]:
    meanings = [headings.meaning_of(column.heading) for column in block]
    if len(block) == 1 and (name == "sunshine" or not meanings[0]):
        return {"sunshine": block[0]}
    if not any(column.heading for column in block):
        raise SolarXLError("weather needs a header row that names its columns, such as tmax")
    roles: dict[str, Series] = {}
    for column, meaning in zip(block, meanings, strict=True):
        role = meaning.role if meaning else headings.slug(column.heading)
        if role in roles and role in VARIABLES:
            both = listed([f"'{c.heading}'" for c in (roles[role], column)])
            raise SolarXLError(f"{both} could each be {role}; leave one out of weather")
        roles[role] = column
    times = [roles.pop(role) for role in _TIME_ROLES if role in roles]
    for role in ("", "station", "latitude", "hour"):
        roles.pop(role, None)
    # Year, month and day in separate columns would each be misread alone.
    return roles | ({"day": times[0]} if len(times) == 1 and "year" not in roles else {})


def _days(series: dict[str, Series], length: int, one_day: bool) -> Days:
    if "day" not in series:
        if length != 12:
            raise SolarXLError(f"day can be left out only for twelve rows, and there are {length}")
        return Days(np.full(12, Kind.MONTH_NAME.value), calendar.UNDATED_MONTHS, {})
    if one_day:
        day = read_days(series["day"].cells[:1])
        faults = dict.fromkeys(range(length), day.faults[0]) if day.faults else {}
        return Days(day.kinds.repeat(length), day.dates.repeat(length), faults)
    return (
        read_days(series["day"].cells)
        if length
        else Days(np.array([]), calendar.UNDATED_MONTHS[:0], {})
    )


def _site(days: Days, positions: Ints, latitude: float, one_day: bool) -> Station:
    kinds, dates = set(days.kinds[positions].tolist()), days.dates[positions]
    if min(kinds, default=0) < Kind.MONTH <= max(kinds, default=0):
        raise SolarXLError("day mixes days with months; use one or the other")
    dated = kinds <= {Kind.DATE, Kind.MONTH} and not one_day
    step = "daily" if max(kinds, default=0) < Kind.MONTH else "monthly" if dated else "climatology"
    # MEAN_DAY's numbers stand for their months.
    by_mean_day = kinds == {Kind.NUMBER} and not one_day and len(np.unique(dates)) >= 3
    if by_mean_day and np.isin(calendar.day_of_year(dates), calendar.MEAN_DAYS).all():
        step = "climatology"
    if step == "climatology":
        dates = calendar.UNDATED_MONTHS[calendar.month_of(dates) - 1]
    return Station("", latitude, step, dates, {}, dated=dated)
