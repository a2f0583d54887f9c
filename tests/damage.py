"""Sound synthetic records, and files of them that are damaged at random.

The true values are those that the file was made from.
"""

import random
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from support import weathered

import solarxl

HEADINGS = {
    "radiation": "Radiation (MJ/m2)",
    "sunshine": "Sunshine (h)",
    "tmax": "Tmax (C)",
    "tmin": "Tmin (C)",
    "humidity": "RH (%)",
    "rain": "Rain (mm)",
    "wind": "Wind (m/s)",
}
# What one of each unit is, in MJ/m² a day or in hours.
UNITS = {
    "radiation": {
        "kWh/m2": 3.6,
        "W/m2": 0.0864,
        "J/cm2": 0.01,
        "cal/cm2": 0.041868,
        "kJ/m2": 1e-3,
        "0.1 MJ/m2": 0.1,
        "100 W/m2": 8.64,
    },
    "sunshine": {"min": 1 / 60, "0.1 h": 0.1, "s": 1 / 3600},
}
FOREIGN = {"radiation": ["Strahlung", "辐射", "v2"], "sunshine": ["Penyinaran", "日照", "v1"]}


@dataclass
class Case:
    latitude: float
    truth: pd.DataFrame  # by date
    cells: pd.DataFrame  # as written, under each variable's own name
    headings: dict
    is_daily: bool
    top: list = field(default_factory=list)
    below: list = field(default_factory=list)
    is_packed: bool = False
    faults: list = field(default_factory=list)

    @property
    def text(self):
        if self.is_packed:
            return _packed(self)
        table = self.cells.rename(columns=self.headings).to_csv(index=False, lineterminator="\n")
        return "\n".join([*self.top, table, *self.below])


def _sound(rng):
    latitude, is_daily = rng.choice([9.1, 12.6, -23.0, 48.0]), rng.random() < 0.75
    days = weathered(latitude, rng.choice([1, 2]) if is_daily else 5, rng.randrange(1000))
    warmth = 14 * (abs(latitude) < 30)  # so that temperatures are as large as radiation is
    wind = np.random.default_rng(rng.randrange(1000)).gamma(5, 0.6, len(days)).round(1)
    days = days.assign(tmax=days.tmax + warmth, tmin=days.tmin + warmth, wind=wind).set_index(
        "date"
    )
    if not is_daily:
        days = days.resample("MS").mean().assign(rain=days.rain.resample("MS").sum())
    light = rng.choice([["radiation", "sunshine"]] * 4 + [["radiation"], ["sunshine"]])
    weather = rng.choice([[], ["tmax", "tmin"], ["tmax", "tmin", "humidity", "rain", "wind"]])
    truth = days[light + weather].round(2)
    cells = truth.reset_index(drop=True)
    cells.insert(0, "date", truth.index.strftime("%Y-%m-%d" if is_daily else "%Y-%m"))
    return Case(latitude, truth, cells, dict(HEADINGS, date="Date"), is_daily)


def _light(case, rng):
    return rng.choice([name for name in UNITS if name in case.truth])


def other_unit(case, rng):
    """The heading gives the new unit, or none, or still the old one; in any language."""
    name = _light(case, rng)
    unit, factor = rng.choice(list(UNITS[name].items()))
    case.cells[name] = (case.truth[name].to_numpy() / factor).round(6)
    word = rng.choice([name, *FOREIGN[name]])
    case.headings[name] = rng.choice([word, f"{word} ({unit})", HEADINGS[name]])
    # Under a heading of MJ/m2, these would make a file of sound monthly totals.
    if unit == "cal/cm2" and not case.is_daily:
        case.headings[name] = f"{word} ({unit})"


def foreign_headings(case, rng):
    for name in [name for name in UNITS if rng.random() < 0.7]:
        case.headings[name] = rng.choice(FOREIGN[name])


def foreign_weather(case, rng):
    case.headings |= {name: f"w{n}" for n, name in enumerate(HEADINGS) if name not in UNITS}


def unit_changes_partway(case, rng):
    """From the first day of a month on."""
    firsts = np.flatnonzero(case.truth.index.day == 1)
    name, start = _light(case, rng), firsts[int(len(firsts) * rng.uniform(0.6, 0.8))]
    # One year cannot show a change between W/m2 and 0.1 MJ/m2, which are 14 % apart.
    before = case.truth[name].sum() / case.cells[name].sum()
    factor = rng.choice([each for each in UNITS[name].values() if not 0.8 < each / before < 1.2])
    case.cells.loc[start:, name] = (case.truth[name].to_numpy()[start:] / factor).round(6)


def low_radiometer(case, rng):
    """What it measured is the true content of the file, however dull. Beside a unit that is
    not stated, nothing could tell the one factor from the other."""
    is_stated = case.headings["radiation"] == HEADINGS["radiation"]
    if "radiation" in case.truth and is_stated and not any("unit" in each for each in case.faults):
        factor = rng.choice([0.41, 0.5, 0.62])
        case.truth["radiation"] *= factor
        case.cells["radiation"] *= factor


def running_total_partway(case, rng):
    name, start = _light(case, rng), len(case.truth) // 2
    months = case.truth.index[start:].to_period("M" if case.is_daily else "Y")
    case.cells.loc[start:, name] = case.cells[name][start:].groupby(months).cumsum()


def swapped_headings(case, rng):
    one, other = rng.choice([("radiation", "sunshine"), ("tmax", "tmin")])
    # Nothing gives the swap away if radiation is as small as sunshine is. Nor does anything tell
    # monthly sunshine under radiation's heading from kWh/m2, unless the other column is sound.
    hiding = {"other_unit", "low_radiometer"}
    if not case.is_daily:
        hiding |= {"foreign_headings", "unit_changes_partway", "running_total_partway"}
    if {one, other} <= set(case.truth) and hiding.isdisjoint(case.faults):
        case.headings |= {one: case.headings[other], other: case.headings[one]}


def share_beside(case, rng):
    """Sunshine in per cent of the eight hours around noon, as Indonesia's service gives it."""
    if "sunshine" in case.truth:
        share = np.minimum(case.truth.sunshine.to_numpy() / 8, 1)
        case.cells["Siang 08-16 (%)"] = (100 * share).round()


def other_dates(case, rng):
    dates = case.truth.index
    if not case.is_daily or rng.random() < 0.3:
        parts = {"Rok": dates.year, "Mc": dates.month} | (
            {"Dz": dates.day} if case.is_daily else {}
        )
        case.cells = pd.DataFrame(parts).join(case.cells.drop(columns="date"))
    else:
        case.cells["date"] = dates.strftime(rng.choice(["%y%j", "%d%m%Y", "%Y%m%d"]))
        case.headings["date"] = rng.choice(["Date", "Siku"])


def legend_beside(case, rng):
    legend = ["Notes:", "8888: not measured", "Tx: highest (C)", "RR: rain (mm)", "Scale", 0, 1]
    case.cells[""] = [*legend, *[""] * (len(case.cells) - len(legend))]


def second_table(case, rng):
    """A copy below, whose values are scaled to run from 0 to 1, or are a tenth lower."""
    copy = case.cells.copy()
    for name in case.truth:
        low, high = copy[name].min(), copy[name].max()
        copy[name] = rng.choice([(copy[name] - low) / (high - low), 0.9 * copy[name]]).round(4)
    table = copy.rename(columns=case.headings).to_csv(index=False, lineterminator="\n")
    case.below = [rng.choice(["", "scaled", "Table 2"]), table]


def second_station(case, rng):
    """The first station is the true one."""
    heading, names = rng.choice([("Station", "AB"), ("Plot", "AB"), ("Kode", (96001, 96017))])
    other = case.cells.assign(**{name: 0.9 * case.cells[name] for name in case.truth})
    parts = zip((case.cells, other), names, strict=True)
    case.cells = pd.concat([part.assign(**{heading: name}) for part, name in parts])


def long_preamble(case, rng):
    case.top = [f"Remark {number}" for number in range(rng.choice([3, 420]))]


def touching_fields(case, rng):
    case.is_packed = True


def _packed(case):
    """Fixed columns without headings, in which a station's code runs into the year."""
    dates = case.truth.index
    days = [f"{day:2}" for day in dates.day] if case.is_daily else [""] * len(dates)
    rows = zip(dates, days, case.truth.to_numpy(), strict=True)
    return "\n".join(
        f"5 777{date.year}{date.month:2}{day}" + "".join(f"{value:6.2f}" for value in values)
        for date, day, values in rows
    )


# In the order in which they are done, each with its chance.
FAULTS = {
    other_unit: 0.35,
    foreign_headings: 0.25,
    foreign_weather: 0.2,
    unit_changes_partway: 0.1,
    low_radiometer: 0.08,
    running_total_partway: 0.05,
    swapped_headings: 0.12,
    share_beside: 0.1,
    other_dates: 0.3,
    legend_beside: 0.15,
    second_table: 0.12,
    second_station: 0.15,
    long_preamble: 0.1,
    touching_fields: 0.06,
}


def damaged(seed):
    case = _sound(rng := random.Random(seed))
    for fault, chance in FAULTS.items():
        if rng.random() < chance:
            fault(case, rng)
            case.faults.append(fault.__name__)
    return case


def follow_first_fixes(path, options, followed=()):
    """The station at the end, or None for a refusal; and each step's options and fixes."""
    assert len(followed) < 8, "the fixes have no end"
    try:
        station = solarxl.read_station(path, **options)
        fixes = next((finding.fixes for finding in solarxl.check(station) if finding.fixes), ())
    except solarxl.SolarXLError as error:
        assert not followed, "a fix led to a refusal"
        station, fixes = None, error.fixes
    if not fixes:
        return station, followed
    return follow_first_fixes(path, fixes[0].apply(options), (*followed, (options, fixes)))


def outcome(case, path):
    """How it ends for a user who always takes the first fix. Only 'false' is a fault."""
    path.write_text(case.text, "utf-8")
    station, steps = follow_first_fixes(path, {"latitude": case.latitude})
    if station is None or _stopped(station) & {None, "radiation", "sunshine"}:
        return "refused"
    if not (wrong := wrong_variables(station, case)):
        return "true after fixes" if steps else "true as read"
    touched = {name for _, fixes in steps for name in fixes[0].variables}
    warned = {f.variable for f in solarxl.check(station) if f.severity == "warning"}
    if not wrong_variables(station, case, _dark_rows(station)):
        return "wrong as read, with a warning"
    if wrong.isdisjoint(touched):
        return "wrong as read, with a warning" if wrong <= warned else "false"
    for options, fixes in steps if _cannot_be_told(station, case, wrong) else ():
        for fix in fixes[1:]:
            other, _ = follow_first_fixes(path, fix.apply(options))
            if not wrong_variables(other, case):
                return "true after another of the choices"
    return "false"


def _cannot_be_told(station, case, wrong):
    """Units under 20 % apart, as W/m2 and 0.1 MJ/m2 are; or monthly means with no unit stated."""
    if wrong == {"sunshine"} and not case.is_daily and station.columns["sunshine"].unit == "%":
        return True  # 55 is 5.5 hours in tenths, and 6.6 hours in per cent
    if not case.is_daily and any("(" not in case.headings[n] for n in UNITS if n in case.truth):
        return True
    return all(
        name in case.truth
        and 0.8 < np.nanmean(station.values[name]) / case.truth[name].mean() < 1.2
        for name in wrong
    )


def _stopped(station):
    return {finding.variable for finding in solarxl.check(station) if finding.severity == "error"}


def _dark_rows(station):
    return [row for f in solarxl.check(station) if f.code == "dark_month" for row in f.rows]


def wrong_variables(station, case, but_for=()):
    """Those that have values which are not the true ones, but for these rows of the file, and that
    no error stops."""
    if not station.dated:  # the rows of a single year, then
        return set() if len(station) == len(case.truth) else set(station.variables)
    true = case.truth.reindex(index=pd.DatetimeIndex(station.dates), columns=station.variables)
    read = pd.DataFrame({name: station.values[name] for name in true}, index=true.index)
    counts = ~np.isin(station.source_rows["date"], but_for)
    wrong = (read.notna() & ~((read - true).abs() < 1e-3))[counts].sum()
    # The values cannot show the very day of a change: 3 may be 3 hours, or 3 tenths of one.
    days_in_doubt = 5 * (case.is_daily and any("partway" in fault for fault in case.faults))
    return set(wrong.index[wrong > days_in_doubt]) - _stopped(station)
