"""Checks on a station's record. Each is a small function, listed once in `_CHECKS`."""

from collections.abc import Collection, Iterator
from weakref import WeakKeyDictionary

import numpy as np

from solarxl.errors import counted, listed
from solarxl.fixes import SetLatitude, SetStep
from solarxl.science.arrays import Floats, Mask, group_means, runs
from solarxl.science.calendar import ONE_DAY, year_of
from solarxl.science.period import Period
from solarxl.science.sun import ratio
from solarxl.science.variables import ESSENTIAL, VARIABLES
from solarxl.station.computed_radiation import computed_radiation
from solarxl.station.date_offset import date_offsets
from solarxl.station.findings import Finding, Severity, rows_text
from solarxl.station.level_shift import level_shifts
from solarxl.station.plausibility import REVERSED, describe, implausible, wrong_as_a_whole
from solarxl.station.station import Station, require_station

STUCK_RUN = 7
_SUNLESS_RUN = {"daily": 45, "monthly": 2, "climatology": 2}  # rows
_HOURS_OF_A_FULL_DAY = 6
_MOST_OF_A_MONTH = 20  # days
# At 80 stations, every month has a day with K above 0.34, and one with S/S0 above 0.30.
_DARK = 0.2
_DULLEST_YEAR = 0.1  # mean S/S0; the cloudiest stations have about twice this
# The findings that say why a column is not read.
LEFT_OUT = ("unused_column", "two_columns", "unit_unsettled")
OF_PERIODS = ("level_shift", "date_offset", "radiation_from_sunshine")
_FOUND: WeakKeyDictionary[Station, tuple[Finding, ...]] = WeakKeyDictionary()
# From this latitude on, and with this range of its monthly means [°C], Tmin follows the day length.
_SEASONAL_NIGHTS_FROM, _SEASON_OF_NIGHTS = 7, 3
_ONE_DAY = "taken as a single day"
_STILL_USED = "These rows are still used."
# More than the geometry methods, refraction or the choice of a month's day can explain.
_TOLERANCES = {"h0": 1.5, "daylength": 0.4}


def located(station: Station, which: Mask, variable: str | None = None) -> str:
    """Where these rows are: by the source's numbers, or by date in an average."""
    if rows := station.rows(which, variable):
        return rows_text(rows)
    return listed([station.label(index) for index in np.flatnonzero(which).tolist()], 5)


def impossible_values(station: Station) -> Iterator[Finding]:
    for rule, which in station.impossible.items():
        variable, count = rule.rejects[0], int(which.sum())
        message = f"Left out {describe(station, rule, int(which.argmax()))}."
        if count > 1:
            message += (
                f" In all, {count:,} are left out for that: {located(station, which, variable)}."
            )
        yield Finding(rule.code, message, variable=variable, rows=station.rows(which, variable))


def duplicate_dates(station: Station) -> Iterator[Finding]:
    copies, conflicts = station.repeats
    for which, what in (
        (copies, "repeating an earlier row"),
        (conflicts, "giving different values for one date"),
    ):
        if which.any():
            message = (
                f"Left out {counted(int(which.sum()), 'row')} {what}: {located(station, which)}."
            )
            yield Finding("duplicate_date", message, rows=station.rows(which))


def stuck_values(station: Station) -> Iterator[Finding]:
    order = np.argsort(station.dates, kind="stable")
    for name in station.variables:
        if name in ("rain", "cloud", "wind"):  # these do stay the same for days on end
            continue
        values = station.values[name][order]
        stuck = np.zeros(len(station), dtype=bool)
        may_be_zero = name in ("radiation", "sunshine")
        as_before = (values[1:] == values[:-1]) & ~(may_be_zero & (values[1:] == 0))
        for start, stop in runs(as_before):
            stuck[order[start : stop + 1]] |= stop + 1 - start >= STUCK_RUN
        if stuck.any():
            message = (
                f"The {name} stays exactly the same for {STUCK_RUN} rows or more, as a stuck "
                f"sensor or a filled gap would: {located(station, stuck, name)}. {_STILL_USED}"
            )
            yield Finding("stuck_value", message, variable=name, rows=station.rows(stuck, name))


def dead_recorder(station: Station) -> Iterator[Finding]:
    """Without radiation, nothing else shows a recorder that stopped, or 0 typed for 'no card'."""
    order = np.argsort(station.dates, kind="stable")
    sunshine = station.screened.get("sunshine", np.full(len(station), np.nan))
    known = order[~np.isnan(sunshine[order])]
    is_sunless = (sunshine[known] == 0) & (station.daylength[known] > _HOURS_OF_A_FULL_DAY)
    dead = np.zeros(len(station), dtype=bool)
    for start, stop in runs(is_sunless):
        dead[known[start:stop]] = stop - start >= _SUNLESS_RUN[station.step]
    has_two_units = ("unit_change", "sunshine") in (note.subject for note in station.notes)
    if has_two_units:  # the sunny days of one part are then left out as impossible
        return
    dim = _dim_years(station, sunshine) & ~dead
    for rows, cause in (
        (dead, "The sunshine is 0 for over a month on end, as a dead recorder would give"),
        (dim, "A whole year has almost no sunshine, as a dead recorder or a wrong unit would give"),
    ):
        if rows.any():
            message = (
                f"{cause}, and that makes the estimates far too low: "
                f"{located(station, rows, 'sunshine')}. {_STILL_USED} Blank them, unless the sun "
                "really did not shine."
            )
            numbers, flag = station.rows(rows, "sunshine"), "the record's sunshine fails for a time"
            yield Finding("no_sunshine", message, variable="sunshine", rows=numbers, flag=flag)


def _dim_years(station: Station, sunshine: Floats) -> Mask:
    """The rows of the years that are duller than any place on Earth, if half a year is recorded."""
    known = ~np.isnan(sunshine) & (station.daylength > _HOURS_OF_A_FULL_DAY)
    years, year = np.unique(year_of(station.dates), return_inverse=True)
    shares = group_means(
        year, np.where(known, ratio(sunshine, station.daylength), np.nan), len(years)
    )
    months = np.bincount(
        np.unique(12 * year[known] + station.months[known] - 1) // 12, None, len(years)
    )
    return known & ((shares < _DULLEST_YEAR) & (months >= 6))[year]


def dark_months(station: Station) -> Iterator[Finding]:
    """Without the other of radiation and sunshine, nothing else shows a short spell of this."""
    explained = {f.variable for f in (*wrong_as_a_whole(station), *dead_recorder(station))}
    _, month = np.unique(station.dates.astype("M8[M]"), return_inverse=True)
    for name, ceiling, words in (
        ("radiation", station.h0, "H0"),
        ("sunshine", station.daylength, "the day length"),
    ):
        share = ratio(station.screened.get(name, np.nan), ceiling)
        known = ~np.isnan(share) & (station.daylength > _HOURS_OF_A_FULL_DAY)
        days, bright_days = np.bincount(month, known), np.bincount(month, share >= _DARK)
        dark = known & ((days >= _MOST_OF_A_MONTH) & (bright_days == 0))[month]
        if dark.any() and name not in explained:
            message = (
                f"For a month or more, the {name} never reaches {_DARK:.0%} of {words}: "
                f"{located(station, dark, name)}. Clouds seldom do that, so the instrument may "
                f"have failed, or the unit may differ there. {_STILL_USED} Correct them or blank "
                "them, unless the sky really was so dark."
            )
            rows, flag = station.rows(dark, name), f"the record's {name} fails for a time"
            yield Finding("dark_month", message, variable=name, rows=rows, flag=flag)


def sunshine_against_radiation(station: Station) -> Iterator[Finding]:
    """A recorder that has stopped, or a radiometer in another unit, shows against the other."""
    k = ratio(station.screened.get("radiation", np.nan), station.h0)
    s = ratio(station.screened.get("sunshine", np.nan), station.daylength)
    for variable, odd, what in (
        ("sunshine", (s == 0) & (k > 0.55), "No sunshine is recorded under a bright sky"),
        ("radiation", (s > 0.6) & (k < 0.25), "Radiation is very low despite long sunshine"),
    ):
        # With the sun on the horizon, both ratios are erratic.
        odd &= station.daylength > _HOURS_OF_A_FULL_DAY
        if odd.any():
            message = (
                f"{what} in {counted(int(odd.sum()), 'row')}, as a failed instrument or a change "
                f"of unit would cause: {located(station, odd, variable)}. {_STILL_USED}"
            )
            severity: Severity = "warning" if odd.sum() > 0.005 * len(station) else "note"
            rows = station.rows(odd, variable)
            yield Finding("sunshine_and_radiation_disagree", message, severity, variable, rows)


def faults_of_periods(station: Station) -> tuple[Finding, ...]:
    """What no single value shows. These take a while, and a report asks for them many times."""
    if station not in _FOUND:
        computed = list(computed_radiation(station))
        # Computed years have a level of their own, which says nothing of any instrument.
        years = [Period.between(f.start, f.end) for f in computed if f.start and f.end]
        _FOUND[station] = (*computed, *date_offsets(station), *level_shifts(station, years))
    return _FOUND[station]


def reversed_nights(station: Station) -> Iterator[Finding]:
    """Nights are warmest when days are long. Without radiation, in the tropics, nothing else
    shows a latitude of the wrong sign."""
    if abs(station.latitude) < _SEASONAL_NIGHTS_FROM or "tmin" not in station.screened:
        return
    tmin, daylength, radiation = (
        group_means(station.months - 1, station.screened.get(name, station.h0 * np.nan), 12)
        for name in ("tmin", "daylength", "radiation")
    )
    known = ~np.isnan(tmin)
    if known.sum() < 10 or not np.isnan(radiation).any() or np.ptp(tmin[known]) < _SEASON_OF_NIGHTS:
        return
    if np.corrcoef(tmin[known], daylength[known])[0, 1] < REVERSED:
        message = (
            f"The nights are coldest when the days are longest at latitude {station.latitude:g}, "
            f"so its sign looks wrong. South is negative: should it be {-station.latitude:g}?"
        )
        flag, untried = "latitude's sign looks wrong", (SetLatitude(-station.latitude),)
        yield Finding("nights_reversed", message, flag=flag, untried=untried)


def gaps(station: Station) -> Iterator[Finding]:
    noun, unit = ("day", "M8[D]") if station.step == "daily" else ("month", "M8[M]")
    dates, first = np.unique(station.dates.astype(unit), return_index=True)
    absent = np.diff(dates).astype(int) - 1
    if absent.any() and not station.has_one_day_a_month:
        after = first[1:][absent > 0]
        message = (
            f"No row for {counted(int(absent.sum()), noun)}, in {counted(len(after), 'gap')}; the "
            f"longest ends before {station.where(int(first[1:][absent.argmax()]))}."
        )
        yield Finding("gap", message, "note", rows=station.rows(after))


def future_dates(station: Station) -> Iterator[Finding]:
    tomorrow = np.datetime64("today") + ONE_DAY  # in some time zone, it is today
    has_value = ~np.isnan([station.values[name] for name in station.variables]).all(axis=0)
    future = (station.dates > tomorrow) & has_value
    if future.any():
        start, end = str(station.dates[future].min()), str(station.dates[future].max())
        message = (
            f"The date is in the future, up to {end}, in {located(station, future)}. Unless the "
            f"values are projections, the dates are wrong. {_STILL_USED}"
        )
        yield Finding("future_date", message, rows=station.rows(future), start=start, end=end)


def missing_values(station: Station) -> Iterator[Finding]:
    for name in station.variables:
        if (blank := np.isnan(station.values[name])).any():
            message = (
                f"{counted(int(blank.sum()), 'missing value')} of {name}: "
                f"{located(station, blank, name)}."
            )
            yield Finding("missing_value", message, "note", name, station.rows(blank, name))


def single_days_for_months(station: Station) -> Iterator[Finding]:
    if station.has_one_day_a_month:
        message = "There is one row a month, and each is taken as the single day of its date."
        yield Finding(
            "one_day_a_month",
            f"{message} {station.advice.months}",
            flag=_ONE_DAY,
            untried=(SetStep("monthly"),),
        )


def single_days_for_weeks(station: Station) -> Iterator[Finding]:
    steps = np.diff(np.unique(station.dates)).astype(int)
    if station.step == "daily" and len(steps) > 5 and np.mean((steps >= 5) & (steps <= 16)) > 0.9:
        message = (
            f"The rows are about {np.median(steps):.0f} days apart, and each is taken as the "
            "single day of its date. If they are totals of those days, the results are wrong."
        )
        yield Finding("one_day_a_week", message, flag=_ONE_DAY)


def supplied_geometry(station: Station) -> Iterator[Finding]:
    for name, label, unit in (
        ("h0", "H0", VARIABLES["radiation"].unit),
        ("daylength", "day length", "h"),
    ):
        given, true = station.values.get(f"given_{name}"), getattr(station, name)
        if given is not None and (off := np.abs(given - true) > _TOLERANCES[name]).any():
            worst = int(np.nanargmax(np.abs(given - true)))
            short = (
                f"The file's {label} disagrees with latitude {station.latitude:g} in "
                f"{counted(int(off.sum()), 'row')}: {station.where(worst)} has {given[worst]:.2f} "
                f"where it should be {true[worst]:.2f} {unit}."
            )
            message = f"{short} The computed {label} is used."
            yield Finding(f"{name}_disagrees", message, rows=station.rows(off), short=short)


def supplied_clearness(station: Station) -> Iterator[Finding]:
    values = station.values
    clearness = values.get("given_clearness")
    if clearness is None and {"given_h0", "radiation"} <= values.keys():
        clearness = values["radiation"] / np.where(
            values["given_h0"] > 0, values["given_h0"], np.nan
        )
    if clearness is not None and (above := clearness > 1).any():
        message = (
            f"The file's own clearness index is above 1, up to {np.nanmax(clearness):.2f}, in "
            f"{located(station, above)}: more radiation on the ground than above the atmosphere."
        )
        yield Finding("clearness_above_one", message, rows=station.rows(above))


def supplied_temperature_ratio(station: Station) -> Iterator[Finding]:
    values = station.values
    if {"given_tratio", "tmax", "tmin"} <= values.keys():
        inverted = np.isclose(values["given_tratio"] * values["tmin"], values["tmax"], rtol=0.01)
        if inverted.mean() > 0.5:
            heading = station.columns["given_tratio"].source
            message = f"The column '{heading}' holds Tmax/Tmin. The models use Tmin/Tmax."
            yield Finding("ratio_inverted", message)


_CHECKS = (
    implausible,
    impossible_values,
    duplicate_dates,
    future_dates,
    stuck_values,
    dead_recorder,
    dark_months,
    sunshine_against_radiation,
    faults_of_periods,
    reversed_nights,
    supplied_geometry,
    supplied_clearness,
    supplied_temperature_ratio,
    single_days_for_months,
    single_days_for_weeks,
    gaps,
    missing_values,
)


def check(station: Station) -> tuple[Finding, ...]:
    """Find what is wrong or doubtful in a record.

    Parameters
    ----------
    station : the record.

    Returns
    -------
    Findings, the gravest first, each with a `code`, `message`, `severity` and source `rows`.

    Example
    -------
    >>> solarxl.check(solarxl.example("minna"))[0].code
    'h0_disagrees'
    """
    require_station(station)
    if station.origin is None:
        found = (finding for test in _CHECKS for finding in test(station))
        findings = list(map(station.with_fixes, dict.fromkeys([*station.notes, *found])))
    else:
        findings = [*check(station.origin), *station.notes, *impossible_values(station)]
    return tuple(sorted(findings, key=lambda f: ("error", "warning", "note").index(f.severity)))


def doubts_of(station: Station) -> list[Finding]:
    """The warnings and errors that another way of reading the file might settle."""
    found = [*implausible(station), *single_days_for_months(station), *reversed_nights(station)]
    return found + [note for note in station.notes if note.severity != "note"]


def findings_about(station: Station, variables: Collection[str]) -> list[Finding]:
    """The findings that bear on a result made from these variables, or say why it is poorer."""
    return [
        finding
        for finding in check(station)
        if finding.variable in variables
        or (finding.severity != "note" and finding.variable is None)
        or finding.code == "unit_change"
        or (finding.code in LEFT_OUT and _would_help(finding, station))
    ]


def _would_help(finding: Finding, station: Station) -> bool:
    """Beside sunshine, a heading that merely mentions the weather is not worth a warning."""
    is_minor = finding.code == "unused_column" and finding.variable not in ESSENTIAL
    return not (is_minor and "sunshine" in station.variables)


def column_summary(station: Station) -> dict[str, dict[str, object]]:
    """How each variable was read, with the count and mean of its values before any screen."""
    if station.origin is not None:
        return column_summary(station.origin)
    summary: dict[str, dict[str, object]] = {}
    for name in station.variables:
        column, values = station.columns[name], station.values[name]
        count, mean = int((~np.isnan(values)).sum()), float(np.nanmean(values))
        origin = {"source": column.source, "unit": column.unit, "unit_from": column.unit_from}
        summary[name] = {**origin, "count": count, "mean": mean}
    return summary
