"""How often the checks of periods raise a false alarm, and how often they find a real problem.

    python benchmarks/faults.py

All the records are synthetic.
"""

from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
from results import save
from scipy.signal import lfilter
from scipy.special import ndtr

import solarxl
from solarxl.science.calendar import day_of_year, year_of
from solarxl.station.checks import faults_of_periods
from solarxl.station.station import Station

SOUND_RECORDS, FAULTY_RECORDS = 500, 100
LENGTHS = (2, 5, 10, 40)  # years
# Together these make a year's level vary by 2 %, as it does in sound records of real stations.
YEAR_TO_YEAR_SD, ODD_YEAR, YEARS_PER_ODD_ONE = 0.017, 0.05, 20
DATE_TOLERANCE = np.timedelta64(183, "D")


def persistent(rng, count, memory):
    """Standard normal values, each correlated with the one before."""
    return lfilter([np.sqrt(1 - memory**2)], [1, -memory], rng.normal(size=count))


def sound_record(seed, years, years_vary=True):
    """The latitude, dates and values of a station with a wet season, haze and missing days."""
    rng = np.random.default_rng([seed, years])
    latitude = rng.uniform(-35, 55)
    dates = np.arange("1981", str(1981 + years), dtype="M8[D]")
    count, angle = len(dates), 2 * np.pi * day_of_year(dates) / 365

    def season(size):
        return size * rng.random() * np.cos(angle - rng.uniform(0, 2 * np.pi))

    sky = persistent(rng, count, 0.4) + season(0.9) + rng.uniform(-0.4, 0.5)
    s = np.clip(1.1 * ndtr(sky) - 0.1, 0, 0.95)
    scatter = 0.04 * persistent(rng, count, 0.2) + 0.015 * persistent(rng, count, 0.9)
    is_odd = rng.random(years) < 1 / YEARS_PER_ODD_ONE
    levels = np.where(
        is_odd, ODD_YEAR * rng.choice([-1, 1], years), rng.normal(0, YEAR_TO_YEAR_SD, years)
    )
    k = np.clip(0.17 + 0.22 * s + 0.32 * np.sqrt(s) + scatter, 0.03, 0.85)
    k *= 1 + season(0.06) + years_vary * levels[year_of(dates) - 1981]
    tmin = 15 + season(8) + 2 * persistent(rng, count, 0.7)
    values = {
        "radiation": k * solarxl.extraterrestrial_h0(latitude, dates),
        "sunshine": s * solarxl.daylength(latitude, dates),
        "tmin": tmin,
        "tmax": tmin + np.maximum(5 + 7 * s + season(2) + 2 * persistent(rng, count, 0.4), 1),
        "humidity": np.clip(85 - 25 * s + 8 * persistent(rng, count, 0.6), 10, 100),
        "rain": rng.exponential(8, count) * (rng.random(count) > 0.4 + 0.6 * s),
    }
    for column in values.values():
        column[rng.random(count) < 0.03] = np.nan
    return latitude, dates, values


def findings(latitude, dates, values):
    return faults_of_periods(Station("Synthetic", latitude, "daily", dates, values))


def false_alarm(years, seed, without=None):
    latitude, dates, values = sound_record(seed, years)
    values.pop(without, None)
    return bool(findings(latitude, dates, values))


def finds_step(size, years, seed, years_vary=True):
    """A step up or down, somewhere in the middle two fifths of the record."""
    latitude, dates, values = sound_record(seed, years, years_vary)
    day = int(np.random.default_rng(seed).uniform(0.3, 0.7) * len(dates))
    values["radiation"][day:] *= 1 + size * (-1) ** seed
    steps = [f for f in findings(latitude, dates, values) if f.code == "level_shift"]
    return any(abs(np.datetime64(f.start) - dates[day]) <= DATE_TOLERANCE for f in steps)


def finds_late_sunshine(years, seed):
    """For 90 days."""
    latitude, dates, values = sound_record(seed, years)
    values["sunshine"][400:490] = values["sunshine"][399:489].copy()
    return any(f.code == "date_offset" for f in findings(latitude, dates, values))


def finds_computed_year(years, seed):
    latitude, dates, values = sound_record(seed, years)
    s = values["sunshine"] / solarxl.daylength(latitude, dates, "fao56")
    computed = (0.25 + 0.5 * s) * solarxl.extraterrestrial_h0(latitude, dates, "fao56")
    values["radiation"][:365] = computed[:365].round(1)
    return any(f.code == "radiation_from_sunshine" for f in findings(latitude, dates, values))


CASES = {
    "False alarm in a correct record": (false_alarm, SOUND_RECORDS),
    "False alarm, with no sunshine": (partial(false_alarm, without="sunshine"), SOUND_RECORDS),
    "Level shift of 6 %": (partial(finds_step, 0.06), FAULTY_RECORDS),
    "Level shift of 6 %, with no variation between years": (
        partial(finds_step, 0.06, years_vary=False),
        FAULTY_RECORDS,
    ),
    "Level shift of 8 %": (partial(finds_step, 0.08), FAULTY_RECORDS),
    "Level shift of 12 %": (partial(finds_step, 0.12), FAULTY_RECORDS),
    "Sunshine a day late for 90 days": (finds_late_sunshine, FAULTY_RECORDS),
    "One year of computed radiation": (finds_computed_year, FAULTY_RECORDS),
}

if __name__ == "__main__":
    rows = []
    with ProcessPoolExecutor() as workers:
        for name, (trial, count) in CASES.items():
            results = (workers.map(partial(trial, n), range(count), chunksize=25) for n in LENGTHS)
            rows.append([name, *(f"{100 * np.mean(list(each)):.3g} %" for each in results)])
    save("synthetic_periods", ["Case", *(f"{years} years" for years in LENGTHS)], rows)
