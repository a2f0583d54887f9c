"""Turn a logger's rows, up to three hours apart, into daily values, and tell the user how."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solarxl.errors import SolarXLError, counted, listed
from solarxl.reading.meaning.timestamps import LONGEST_STEP, Schedule, Stamps
from solarxl.reading.parsing.clock import HOUR
from solarxl.science import calendar
from solarxl.science.arrays import Dates, Floats, Ints, Mask, Values
from solarxl.science.hours import own_noon, share_of_daylight, share_of_sunlight
from solarxl.science.sun import SECONDS_PER_DAY, daylength
from solarxl.science.units import Unit
from solarxl.science.variables import ESSENTIAL, VARIABLES, label_of, labels_of
from solarxl.station import Finding, Severity, Station
from solarxl.station.units.inference import summed_over_a_day

SUMMED = ("radiation", "sunshine", "rain")
_HIGHEST, _LOWEST = ("tmax", "humidity_max"), ("tmin", "humidity_min")
OF_A_WHOLE_DAY = (*SUMMED, *_HIGHEST, *_LOWEST)
# In MJ m⁻² an hour: 2,000 W m⁻², beyond the brightest cloud edge; and a cold pyranometer's −50.
_MOST_RADIATION, _NIGHT_OFFSET = 7.2, -0.18
_NIGHT_LIGHT = 0.36  # MJ m⁻² an hour, or 100 W m⁻²
_DUSK = 2  # hours from sunrise or sunset, within which the clock may be out


def _coverage_needed(role: str) -> float:
    """The part of a day, by `LoggerDays.weights`, that must have readings."""
    return 0.95 if role in ESSENTIAL else 0.9 if role in SUMMED else 0.8


def is_a_rate(unit: Unit) -> bool:
    """Whether a row's value must be multiplied by its time, as W/m² must and kJ/m² must not."""
    return bool(unit.period or unit.is_share)


@dataclass(frozen=True, eq=False)
class LoggerDays:
    """The days of a logger's record. The other arrays have an item for each of its rows."""

    schedule: Schedule
    dates: Dates
    day: Ints  # the place among `dates` of the row's local day
    written_day: Ints  # and of the date that it is stamped with
    hours: Floats  # that it stands for; 0 if it repeats another's time
    from_noon: Floats  # hours
    latitude: float
    noon: float  # by the file's clock
    step: float  # the usual hours between rows
    start: int  # the hour of the file's clock at which a day starts

    @cached_property
    def _sunlight(self) -> Floats:
        return share_of_sunlight(*self._intervals)

    @cached_property
    def _daylight(self) -> Floats:
        return share_of_daylight(*self._intervals)

    @property
    def _intervals(self) -> tuple[float, Ints, Ints, Floats, Floats]:
        # Noon was found from the stamps, so a usual row's interval is centred on its stamp.
        start = self.from_noon - self.step / 2
        if self.schedule.ends_intervals:
            start = start + self.step - self.hours
        return self.latitude, calendar.day_of_year(self.dates), self.day, start, start + self.hours

    def of_column(self, values: Floats) -> "LoggerDays":
        """An extra row that is blank in this column takes no time from its neighbour."""
        if not self.schedule.is_cut_short(self.hours).any() or not np.isnan(values).any():
            return self
        return replace(self, hours=self.schedule.hours(self.schedule.with_values(values)))

    def weights(self, role: str) -> Floats:
        """Each row's part of its day, for this variable."""
        if role in ESSENTIAL:
            return self._sunlight if role == "radiation" else self._daylight
        return self.hours / 24

    def rows_a_day(self, values: Floats, role: str) -> float:
        """How many of these values make up a day's total."""
        return 24 / self.step if role in SUMMED and not self.is_once_a_day(values) else 1

    def is_once_a_day(self, values: Floats) -> bool:
        """Whether the column holds whole days' values, each on one of the day's rows."""
        present = self._present(values)
        if np.count_nonzero(present) > 2 * len(self.dates):
            return False
        counts = np.bincount(self.written_day[present], minlength=1)
        return bool((counts > 1).sum() <= 0.02 * (counts > 0).sum())

    def _present(self, values: Floats) -> Mask:
        return ~np.isnan(values) & (self.hours > 0)

    def converted(self, raw: Floats, unit: Unit, role: str) -> Floats:
        """Each row's value in the standard unit, or its part of the day's total."""
        rows_a_day = self.rows_a_day(raw, role)
        values: Floats = summed_over_a_day(unit, rows_a_day).to_standard(raw)
        if rows_a_day > 1 and is_a_rate(unit):
            return values * self.of_column(raw).hours / self.step
        return values

    def in_standard_unit(self, raw: Floats, unit: Unit, role: str) -> tuple[Floats, Mask]:
        """The converted values without the impossible ones; and which rows those are."""
        values = self.converted(raw, unit, role)
        if role not in VARIABLES or self.is_once_a_day(raw):
            return values, np.zeros(len(raw), dtype=bool)
        # An amount may have been gathered on either side of its stamp.
        hours = self.of_column(raw).hours if is_a_rate(unit) else self.schedule.usual
        lowest, highest = VARIABLES[role].lowest, VARIABLES[role].highest
        limits: dict[str, tuple[Values, Values]] = {
            "radiation": (_NIGHT_OFFSET * hours, _MOST_RADIATION * hours),
            "sunshine": (0, 1.1 * hours),
            "humidity": (0, 105),
        }
        least, most = limits.get(role, (lowest, highest))
        too_high = (values > most) & (self.hours > 0)
        # So many show a wrong unit, which the checks on the days will name.
        too_high &= too_high.sum() <= 0.1 * (values > 0).sum()
        impossible = too_high | ((values < least) & (self.hours > 0))
        if role == "radiation":
            impossible |= self._against_the_sun(raw, values, hours)
        values = np.where(values <= most, np.clip(values, lowest, highest), values)
        return np.where(impossible, np.nan, values), impossible

    def _against_the_sun(self, raw: Floats, radiation: Floats, hours: Floats) -> Mask:
        """Negative values by day, and strong light at night, are codes for a missing value."""
        half_day = daylength(self.latitude, calendar.day_of_year(self.dates))[self.day] / 2
        is_night = np.abs(self.from_noon) > half_day + _DUSK
        lit_night = is_night & (radiation > _NIGHT_LIGHT * hours) & (self.hours > 0)
        # A number that often stands for light at night is a code by day as well.
        numbers, counts = np.unique(raw[lit_night], return_counts=True)
        codes = numbers[(counts > 2) & (counts > 0.3 * counts.sum())]
        is_day = np.abs(self.from_noon) < half_day - _DUSK
        return np.asarray((is_day & (raw < 0)) | lit_night | np.isin(raw, codes))

    def by_day(self, values: Floats, role: str) -> Floats:
        """Each day's total, extreme or mean; NaN unless the day is nearly complete."""
        size, present = len(self.dates), self._present(values)
        day, known = self.day[present], values[present]
        result = np.full(size, np.nan)
        if self.is_once_a_day(values):
            if role in OF_A_WHOLE_DAY:  # one reading is no mean
                result[self.written_day[present]] = known
            return result
        if self.step > LONGEST_STEP:
            return result
        weights = self.of_column(values).weights(role)[present]
        covered = np.bincount(day, weights, size)
        if role in SUMMED:
            # The missing light is taken to be like the rest, unless it is only that of twilight.
            scale = np.where((covered < 0.98) & (role in ESSENTIAL), covered, 1)
            result = np.bincount(day, np.maximum(known, 0), size) / np.maximum(scale, 1e-9)
        elif role in (*_HIGHEST, *_LOWEST):
            (np.fmax if role in _HIGHEST else np.fmin).at(result, day, known)
        else:
            result = np.bincount(day, known * weights, size) / np.maximum(covered, 1e-9)
            result = result.round(9)  # or a day at 100 % might come out above it
        return np.where(covered >= _coverage_needed(role), result, np.nan)


def find_noon(stamps: Stamps, light: Floats | None, longitude: float | None) -> float:
    """Solar noon by the file's clock [hours], from the `light` that it recorded if there is any."""
    expected = 12 - longitude / 15 if stamps.is_utc and longitude is not None else 12
    if light is None or not (lit := light > 0).any():
        return expected
    # Codes and spikes must not outweigh the sun.
    weights = np.minimum(light[lit], np.quantile(light[lit][:: 1 + len(light) // 50_000], 0.95))
    noon = own_noon(stamps.seconds[lit] / HOUR, weights)
    # Far more stations lie just west of the date line than just east of it.
    return (noon - expected + 12.5) % 24 + expected - 12.5


def local_days(stamps: Stamps, noon: float, latitude: float) -> LoggerDays:
    written, moments = stamps.times.dates.astype(np.int64), stamps.moments
    schedule = stamps.schedule
    hours, step = schedule.hours(schedule.order), float(np.median(schedule.usual[schedule.order]))
    # A local clock's noon is a little off too, and its own midnight is what users expect.
    start = math.floor(noon - 12 + 0.55) if abs(noon - 12) > 1.5 and step <= LONGEST_STEP else 0
    local = (moments - start * HOUR - stamps.end_their_intervals) // SECONDS_PER_DAY
    numbers = np.union1d(np.unique(local).astype(np.int64), np.unique(written))
    dates, day = numbers.astype("M8[D]"), np.searchsorted(numbers, local)
    from_noon = (moments - local * SECONDS_PER_DAY) / HOUR - noon
    written_day = np.searchsorted(numbers, written)
    rows = day, written_day, hours, from_noon
    return LoggerDays(schedule, dates, *rows, latitude, noon, step, start)


def once_a_day(values: Floats, stamps: Stamps) -> Floats | None:
    """Each date's first value alone, if a day's value is repeated on all of its rows."""
    rows = stamps.schedule.with_values(values)
    dates, before, after = stamps.times.dates[rows], values[rows[:-1]], values[rows[1:]]
    pairs = (dates[1:] == dates[:-1]) & ((before != 0) | (after != 0))
    varying = np.unique(dates[1:][pairs & (before != after)])
    if len(varying) >= 0.05 * len(np.unique(dates[1:][pairs])) or len(np.unique(after[pairs])) < 3:
        return None
    firsts = rows[np.unique(dates, return_index=True)[1]]
    kept = np.full(len(values), np.nan)
    kept[firsts] = values[firsts]
    return kept


# The notes on how the rows became daily values.


def logger_notes(station: Station, days: LoggerDays, rows: Mapping[str, Floats]) -> list[Finding]:
    """`station` has the days, and `rows` each variable's values before they were combined."""
    recorded = [name for name in VARIABLES if name in rows and not np.isnan(rows[name]).all()]
    if days.step > LONGEST_STEP:
        return [_too_far_apart(station, days, recorded)]
    combined = [name for name in recorded if not days.is_once_a_day(rows[name])]
    gaps = _incomplete_days(station, days, {name: rows[name] for name in combined})
    return [_what_was_done(station, days, combined), *gaps]


def _interval(days: LoggerDays) -> str:
    return f"{days.step:.3g} h" if days.step >= 1 else f"{60 * days.step:.3g} min"


def _too_far_apart(station: Station, days: LoggerDays, recorded: list[str]) -> Finding:
    lost = [name for name in recorded if name not in station.variables]
    cause = (
        f"The rows are {_interval(days)} apart, but a daily value needs a reading at least every "
        f"{LONGEST_STEP} h."
    )
    if set(lost) & set(ESSENTIAL) or not station.variables:
        raise SolarXLError(f"{cause} Give a table of daily values, with one row for each day.")
    message = "A value that is recorded once a day is used as the value for that date."
    if lost:
        message += f" The {labels_of(lost)} could not be used. {cause}"
    return Finding("logger", message)


def _what_was_done(station: Station, days: LoggerDays, combined: list[str]) -> Finding:
    ways = {
        "The daily total": [name for name in combined if name in SUMMED],
        "The highest reading": [name for name in combined if name == "tmax"],
        "The lowest reading": [name for name in combined if name == "tmin"],
        "The daily mean": [name for name in combined if name not in (*SUMMED, "tmax", "tmin")],
        "The single value of the day": [name for name in station.variables if name not in combined],
    }
    done = "".join(
        f" {way} is used for {labels_of(names)}." for way, names in ways.items() if names
    )
    message = (
        f"{len(days.day):,} rows, {_interval(days)} apart, were turned into daily values.{done} "
        f"Each day starts at {days.start % 24:02}:00 by the file's clock."
    )
    if "radiation" in combined:
        message += " Small negative values of radiation, which are common at night, count as 0."
    return Finding("logger", message, "note")


def _incomplete_days(
    station: Station, days: LoggerDays, rows: Mapping[str, Floats]
) -> Iterator[Finding]:
    for name, values in rows.items():
        # A night alone, as before the first sunrise, does not count as a lost day.
        begun = np.bincount(days.day, days.weights(name) * ~np.isnan(values), len(station)) > 0
        short = begun & np.isnan(station.values[name])
        if short.any():
            labels = [station.label(index) for index in np.flatnonzero(short).tolist()]
            message = (
                f"The {label_of(name)} was left out on {counted(len(labels), 'day')} "
                f"({listed(labels, 5)}), because the readings cover less than "
                f"{100 * _coverage_needed(name):.0f} % of the "
                f"{'daylight' if name in ESSENTIAL else 'day'}."
            )
            are_many = short.sum() > max(2, 0.1 * begun.sum()) or short.sum() == begun.sum()
            severity: Severity = "warning" if are_many else "note"
            yield Finding("incomplete_day", message, severity, name, station.rows(short))
