"""Score the estimates for the months in which radiation was never measured.

    python benchmarks/seasons.py FOLDER

network.py says what the folder holds.
"""

import csv
import sys
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np

import solarxl
from solarxl.analysis.estimate import make_estimates
from solarxl.science.calendar import year_of

STATIONS = (
    "de_dresden ch_basel ie_dublin in_patancheru ne_sadore br_brasilia at_sonnblick tw_taichung "
    "br_a801 br_a002"
).split()
SEASONS, INPUTS = ((6, 7, 8), (12, 1, 2)), (("sunshine",), ("tmax", "tmin"))
YEARS, FEWEST_DAYS = 6, 600


def six_years(folder, name):
    """Those before the last. At Dresden they end in 2006, before its odd year."""
    with Path(folder, "stations.csv").open(encoding="utf-8", newline="") as file:
        site = next(row for row in csv.DictReader(file) if row["file"] == f"{name}.csv")
    path = Path(folder, site["file"])
    station = solarxl.read_station(path, site["latitude"], elevation=site["elevation"])
    years = year_of(station.dates)
    last = 2007 if name == "de_dresden" else years.max()
    return station.take((years >= last - YEARS) & (years < last))


def one_season(station, months, inputs, days=None):
    """With these inputs alone, and radiation only in these months, on at most so many days.
    None if the record is too short."""
    given = {name: station.values.get(name, np.nan) for name in ("radiation", *inputs)}
    if np.sum(~np.isnan(sum(given.values()))) < FEWEST_DAYS:
        return None
    given["radiation"] = np.where(np.isin(station.months, months), given["radiation"], np.nan)
    if days:
        given["radiation"][np.flatnonzero(~np.isnan(given["radiation"]))[days:]] = np.nan
    return replace(station, values=given)


def scores(folder, days):
    """For each case, the share of the other months' days within the interval, and their bias."""
    for name in STATIONS:
        station = six_years(folder, name)
        measured = station.screened["radiation"]
        for months, inputs in product(SEASONS, INPUTS):
            if given := one_season(station, months, inputs, days):
                found = make_estimates(given)
                rows = ~np.isin(station.months, months)
                rows &= ~np.isnan(measured + sum(given.values[each] for each in inputs))
                rows &= found.model == found.used[0][0].model
                is_inside = (found.lower <= measured) & (measured <= found.upper)
                bias = found.estimate[rows].sum() / measured[rows].sum() - 1
                yield is_inside[rows].mean(), bias


if __name__ == "__main__":
    from results import percent, save  # The tests load this file without its folder on the path.

    rows = []
    for label, days in {"That season in all six years": None, "Its first 90 days": 90}.items():
        coverage, bias = np.array(list(scores(sys.argv[1], days))).T
        size = f"{100 * np.abs(bias).mean():.1f} %"
        rows.append((label, len(coverage), percent(coverage.mean()), np.sum(coverage < 0.8), size))
    headings = ["Radiation from", "Cases", "Mean coverage", "Cases under 80 %"]
    save("seasons", [*headings, "Mean size of the bias"], rows)
