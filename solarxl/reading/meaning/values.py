"""Convert a column's cells to values of a variable, in its standard unit."""

from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from solarxl.fixes import SetStep, SetUnit, unit_in_words
from solarxl.reading.meaning import column_units
from solarxl.reading.meaning.column_numbers import cell_notes, off_schedule_amounts, read_numbers
from solarxl.reading.meaning.column_units import Stated, inferred_unit, stated_unit
from solarxl.reading.meaning.logger import is_a_rate
from solarxl.reading.meaning.records import Record
from solarxl.reading.meaning.unit_change import Sizes
from solarxl.reading.options import Options
from solarxl.reading.parsing.numbers import NumberColumn, decimal_hours, is_hours_and_minutes
from solarxl.reading.parsing.site import metres_per_unit
from solarxl.science import units
from solarxl.science.arrays import Floats
from solarxl.science.period import Period
from solarxl.science.units import DECIMAL_HOURS, HOURS_AND_MINUTES, TIME_OF_DAY, Unit
from solarxl.science.variables import KINDS, VARIABLES, label_of
from solarxl.station import Finding
from solarxl.station.station import BY_THE_USER, ColumnOrigin, Station
from solarxl.station.units.inference import convert, fits, label, plausible_units, unit_text

# A mean and a wettest month under these [mm] are a desert's totals, or a wet place's daily means.
_DESERT_MEAN, _DESERT_WETTEST, _MONTHS_FOR_A_WET_ONE = 20, 60, 10


@dataclass(frozen=True, eq=False)
class Values:
    values: Floats  # for each of the table's rows, which in a logger's are not yet days
    column: ColumnOrigin
    notes: list[Finding]


def read_values(record: Record, index: int, role: str, options: Options) -> Values:
    site, noon = record.site, record.days and record.days.noon
    rows = record.source.dating(options), noon, site.latitude, tuple(site.values), record.mark
    key = "values", index, role, rows, repr(options.units.get(role)), tuple(options.exclude)
    return record.table.once(key, lambda: _read_values(record, index, role, options))


def _read_values(record: Record, index: int, role: str, options: Options) -> Values:
    table = record.table
    name = str(table.headings[index]) or table.names([index])
    numbers, raw, notes = read_numbers(record, index, role)
    if role not in KINDS or np.isnan(record.by_day(raw, role)).all():
        scale = metres_per_unit(name) if role == "elevation" else 1
        return Values(scale * raw, ColumnOrigin(name, "", "not needed"), notes)
    written = _Written(record, index, role, table.label(index), numbers, notes)
    parts: list[Values] = []
    # From the last to the first, so that a later unit takes the rows that two periods share.
    for period, unit in reversed(options.units_by_period(role).items()):
        inside = record.rows_in(period) & record.site.dated
        own, raw = np.where(inside, raw, np.nan), np.where(inside, np.nan, raw)
        if np.isnan(own).all():
            message = (
                f"There is no {label_of(role)} {period} to read in {unit_text(unit)}. "
                f"The record is from {record.site.period}."
            )
            notes.append(Finding("nothing_to_amend", message))
        else:
            parts.append(written.in_period(own, unit, period, options))
    if not np.isnan(record.by_day(raw, role)).all() or not parts:
        parts.append(written.in_its_unit(raw, options))
    main, *others = parts[::-1]
    values = reduce(np.fmax, (part.values for part in parts))
    conversions = tuple(text for part in (main, *others) for text in part.column.conversions)
    notes = [*notes, *(note for part in (main, *others) for note in part.notes)]
    return Values(values, replace(main.column, conversions=conversions), list(dict.fromkeys(notes)))


@dataclass(frozen=True, eq=False)
class _Written:
    """A column whose cells have been read as numbers, but not yet converted."""

    record: Record
    index: int
    role: str
    name: str  # as messages give it, after the word 'column'
    numbers: NumberColumn
    notes: list[Finding]  # on its cells

    def in_period(self, raw: Floats, unit: Unit, period: Period, options: Options) -> Values:
        """The values of a period for which the user has given a unit."""
        stated = self._stated(raw, replace(options, units={self.role: label(unit)}))
        part, used = self._converted(raw, raw, replace(stated, unit=unit), options)
        message = f"Column {self.name} is read in {unit_text(used)} {period}, as you asked."
        conversions = tuple(f"{text}, {period}" for text in part.column.conversions)
        notes = [Finding("unit_of_period", message, "note", self.role), *part.notes]
        return Values(part.values, replace(part.column, conversions=conversions), notes)

    def in_its_unit(self, raw: Floats, options: Options) -> Values:
        """In the unit that is stated or that the values show, with an error if it changes."""
        judged = raw
        for period in options.exclude if self.role == "radiation" else ():
            judged = np.where(self.record.rows_in(period), np.nan, judged)
        stated = self._stated(raw, options)
        sizes = Sizes.of(self.record, judged, self.role, stated.unit)
        has_one_size = len(sizes.groups) < 2 and not options.exclude
        main = raw if has_one_size or np.isnan(sizes.main).all() else sizes.main
        part, unit = self._converted(raw, main, stated, options)
        return replace(part, notes=[*part.notes, *sizes.changes(unit, self.name)])

    def _stated(self, raw: Floats, options: Options) -> Stated:
        record, role = self.record, self.role

        def is_possible(unit: Unit) -> bool:
            rows_a_day = record.rows_a_day(raw, role)
            return fits(record.by_day(raw, role), unit, role, record.site, rows_a_day)

        return stated_unit(record.table, self.index, role, self.numbers, options, is_possible)

    def _converted(
        self, raw: Floats, main: Floats, stated: Stated, options: Options
    ) -> tuple[Values, Unit]:
        """All of `raw`, in the unit that its `main` part has."""
        record, role, name, site = self.record, self.role, self.name, self.record.site
        daily, rows_a_day = record.by_day(main, role), record.rows_a_day(raw, role)
        unit, origin, notes = stated.unit, stated.origin, list(stated.doubts)
        is_fixed = bool(unit) and unit == column_units.fixed_unit(record.table, self.index, role)
        if unit is None:
            unit, origin, note = inferred_unit(daily, role, site, name, rows_a_day, options)
            notes.append(note)
        elif _holds_totals(daily, role, site, unit):
            unit = replace(unit, period="month")
            notes.append(_totals_note(daily, unit, name, role, site))
        elif rows_a_day == 1 and _are_stored_times(main, self.numbers, unit):
            unit = TIME_OF_DAY
        _require_period(unit, name, role, record, rows_a_day)
        if role == "rain" and not is_fixed and origin != BY_THE_USER:
            notes += _rain_as_daily_means(main, unit, name, site)
        if rows_a_day == 1 and counts_minutes(main, self.numbers, unit):
            unit = replace(HOURS_AND_MINUTES, period=unit.period)
            raw, remarks = self._from_hours_and_minutes(raw)
            notes += remarks
        elif unit.name == HOURS_AND_MINUTES.name:
            unit = replace(unit, name="h")
        is_inferred, conversions = stated.unit is None, _conversion(unit, role, stated, site)
        heading = record.table.headings[self.index]
        column = ColumnOrigin(
            str(heading) or record.table.names([self.index]), label(unit), origin, is_inferred,
            is_fixed, bool(record.days), conversions, heading.letter, stated.in_file,
        )  # fmt: skip
        if not record.days:
            return Values(convert(raw, unit, role, site), column, notes), unit
        values, impossible = record.days.in_standard_unit(raw, unit, role)
        notes += cell_notes(record.table, self.index, role, {"impossible_value": impossible})
        is_total = any(n.code == "running_total" and n.severity == "note" for n in self.notes)
        if rows_a_day > 1 and not is_a_rate(unit) and not is_total:
            notes += off_schedule_amounts(record, raw, name, role)
        return Values(values, column, notes), unit

    def _from_hours_and_minutes(self, raw: Floats) -> tuple[Floats, list[Finding]]:
        hours, role = decimal_hours(raw), self.role
        typos = {"unreadable_cell": np.isnan(hours) & ~np.isnan(raw)}
        advice = self.record.site.advice.unit.format(variable=role, unit=DECIMAL_HOURS.name)
        message = (
            f"Column {self.name} is read as hours and minutes, so 7.45 means 7 h 45 min (7.75 h). "
            f"If the values are decimal hours, change the unit. {advice}"
        )
        untried = (SetUnit.of(role, DECIMAL_HOURS),)
        doubt = Finding("hours_and_minutes", message, variable=role, untried=untried)
        return hours, [*cell_notes(self.record.table, self.index, role, typos), doubt]


def _conversion(unit: Unit, role: str, stated: Stated, site: Station) -> tuple[str, ...]:
    """How the values came to be in the standard unit, in words for a methods paragraph."""
    if role not in VARIABLES:
        return ()
    if stated.is_gunn_bellani and units.is_a_factor(unit):
        factor = f"1 ml = {unit.factor:g} MJ m⁻²{units.published_use(unit.factor)}"
        return (f"from Gunn-Bellani readings, with {factor}",)
    if role == "rain" and unit.period == "day" and site.step != "daily":
        return (f"from daily means in {unit.name} to monthly totals in mm",)
    written = unit_text(replace(unit, period=None))
    standard = unit_in_words(VARIABLES[role].unit)
    if unit.period == "month" and role != "rain":
        return (f"from monthly totals in {written} to daily means in {standard}",)
    is_converted = unit.needs_converting or unit.is_share or unit.name == HOURS_AND_MINUTES.name
    return (f"from {written} to {standard}",) * is_converted


def _totals_note(raw: Floats, unit: Unit, name: str, role: str, site: Station) -> Finding:
    """A sunny month's total in hours looks like a cloudy month's daily mean in minutes."""
    mean = f"{np.nanmean(convert(raw, unit, role, site)):.1f} {unit_in_words(VARIABLES[role].unit)}"
    short = (
        f"Column {name} is read as monthly totals, because its values are too large for one day. "
        f"This gives a mean of {mean} a day."
    )
    other, example = ("minutes", "min") if unit.name == "h" else ("another unit", "UNIT")
    advice = site.advice.unit.format(variable=role, unit=example)
    message = f"{short} If the values are really daily means in {other}, change the unit. {advice}"
    return Finding("monthly_totals", message, "note", role, short=short)


def _rain_as_daily_means(raw: Floats, unit: Unit, name: str, site: Station) -> list[Finding]:
    """A month's rain is its total, but some tables give its daily mean. Only a desert is as dry."""
    known = unit.to_standard(raw[raw >= 0])
    if site.step == "daily" or unit.period or len(known) < _MONTHS_FOR_A_WET_ONE:
        return []
    if not (0 < known.mean() < _DESERT_MEAN and np.quantile(known, 0.95) < _DESERT_WETTEST):
        return []
    message = (
        f"Column {name} is read as monthly totals, which gives only {12 * known.mean():.0f} mm of "
        "rain a year. Unless the station is in a desert, the values are probably daily means. "
        + site.advice.unit.format(variable="rain", unit=f"{unit.name}/day")
    )
    untried = tuple(SetUnit.of("rain", replace(unit, period=each)) for each in ("day", "month"))
    flag = column_units.unit_flag("rain")
    return [Finding("rain_per_day", message, variable="rain", untried=untried, flag=flag)]


def _require_period(unit: Unit, name: str, role: str, record: Record, rows_a_day: float) -> None:
    """Refuse a unit that belongs to another kind of row."""
    site = record.site
    advice = (
        f"If the unit is wrong, change it. {site.advice.unit.format(variable=role, unit=unit.name)}"
    )
    if unit.period == "month" and site.step == "daily":
        cause = "the rows are days. If each row is a month, use the first day as its date"
    elif unit.period == "hour" and rows_a_day == 1:
        cause = "the rows are not parts of a day"
    elif record.days and (unit.over_daylight or (unit.is_share and rows_a_day == 1)):
        cause = "the rows are parts of a day"
    else:
        return
    error = column_units.unsettled(
        f"Column {name} is in {unit_text(unit)}, but {cause}. {advice}", role, []
    )
    steps = [SetStep("monthly")] * site.has_one_day_a_month
    error.untried = (*steps, SetUnit.of(role, replace(unit, period=None)))
    raise error


def counts_minutes(raw: Floats, numbers: NumberColumn, unit: Unit) -> bool:
    """Whether a column of hours has minutes after its point."""
    if unit.name not in ("h", HOURS_AND_MINUTES.name) or numbers.clock_times.any():
        return False
    return is_hours_and_minutes(raw, stated=unit.name == HOURS_AND_MINUTES.name)


def _are_stored_times(raw: Floats, numbers: NumberColumn, unit: Unit) -> bool:
    """Under the heading h:mm, a spreadsheet passes 6:30 to a function as 0.270833."""
    if unit.name != HOURS_AND_MINUTES.name or numbers.clock_times.any():
        return False
    sunny = raw[raw > 0]
    return bool(sunny.size and np.median(sunny) < 1 and (np.round(sunny, 2) != sunny).any())


def _holds_totals(raw: Floats, role: str, site: Station, unit: Unit) -> bool:
    """Whether a unit such as 'hours', which names no period, can only mean a month's total."""
    if KINDS[role] not in ("radiation", "duration") or unit.period or site.step == "daily":
        return False
    return [each.period for each in plausible_units(raw, role, site, unit)] == ["month"]
