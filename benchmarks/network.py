"""A folder of real daily records, listed in its stations.csv.

The list has the columns file, latitude, elevation, country, use, bad_years and publisher. The files
are their publishers', and are not part of this project.
"""

import csv
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import solarxl
from solarxl.science.calendar import year_of
from solarxl.station.station import Station

FEWEST_DAYS = 300


@dataclass(frozen=True, eq=False)
class Site:
    station: Station
    country: str
    publisher: str


def listing(folder, use):
    """The rows of stations.csv whose `use` is "yes" (it may be fitted on), "no" or "test"."""
    with Path(folder, "stations.csv").open(encoding="utf-8", newline="") as file:
        return [row for row in csv.DictReader(file) if row["use"] == use]


def read_listed(folder, row):
    path, elevation = Path(folder, row["file"]), float(row["elevation"])
    return solarxl.read_station(path, row["latitude"], elevation=elevation)


def read_sites(folder):
    """The stations that may be fitted on, without their bad years."""
    sites = []
    for row in listing(folder, "yes"):
        station = read_listed(folder, row)
        is_bad = np.isin(year_of(station.dates), [int(year) for year in row["bad_years"].split()])
        if (~is_bad & ~np.isnan(station.values["radiation"])).sum() >= FEWEST_DAYS:
            sites.append(Site(station.take(~is_bad), row["country"], row["publisher"]))
    return sites


def weights_of(sites):
    """Weights that sum to 1. A country's weight is the square root of its number of stations."""
    sizes = Counter(site.country for site in sites)
    weights = np.array([sizes[site.country] ** -0.5 for site in sites])
    return weights / weights.sum()


def mean_by_country(sites, values):
    """The mean over the countries of each country's mean."""
    countries, values = np.array([site.country for site in sites]), np.array(values)
    return np.mean([values[countries == name].mean(axis=0) for name in set(countries)], axis=0)
