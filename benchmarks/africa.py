"""Score the estimates for African stations that are given no radiation.

    python benchmarks/africa.py NETWORK_FOLDER GHANA_FOLDER NORMALS_FOLDER

network.py says what the first folder holds. Its station for testing is Bauchi, in Nigeria.
The second has pairs.csv, with the columns name, ground (a daily file), latitude and elevation.
The third has normals.csv, with twelve long-term means for each station, and the columns Station,
Country, Latitude, Elevation, Month, Sunshine (h) and Radiation (MJ/m2).
The files are their publishers', and are not part of this project.
"""

import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from network import listing, read_listed
from pooled import without
from results import percent, save

import solarxl

WEST_AFRICA = ("BF", "GH", "NE", "NG", "SN")


def rmse(errors):
    return float(np.sqrt(np.mean(np.square(errors))))


def scored(station, model=None):
    """Each row's error when the radiation is hidden, and whether it is inside its interval."""
    measured = station.screened["radiation"]
    found = solarxl.estimate(without(station, "radiation"), model)
    errors, is_inside = (
        found.estimate - measured,
        found.lower.le(measured) & found.upper.ge(measured),
    )
    rows = ~np.isnan(measured + station.screened["sunshine"])
    return pd.DataFrame({"error": errors, "is_inside": is_inside})[rows]


def daily(network, ghana):
    pairs = pd.read_csv(Path(ghana, "pairs.csv"), index_col="name")
    stations = {}
    for name in ("Navrongo", "Sunyani"):
        site = pairs.loc[f"gh_{name.lower()}"]
        stations[f"{name}, Ghana: sunshine only"] = solarxl.read_station(
            Path(ghana, site.ground), site.latitude, elevation=site.elevation
        )
    (bauchi,) = (read_listed(network, row) for row in listing(network, "test"))
    weather = set(bauchi.values) - {"radiation", "sunshine"}
    stations["Bauchi, Nigeria: sunshine only"] = without(bauchi, *weather)
    stations["Bauchi, Nigeria: sunshine and weather"] = bauchi
    for name, station in stations.items():
        pooled, fao56 = scored(station, "pooled"), scored(station, "fao56")
        ours, theirs = rmse(pooled.error), rmse(fao56.error)
        figures = (f"{value:.2f}" for value in (ours, theirs, ours / theirs))
        yield name, len(pooled), *figures, percent(pooled.is_inside.mean())


def regional_errors(stations):
    """Each station's errors with the a and b that least squares on K gives at all the others."""
    s = np.array([each.screened["sunshine"] / each.daylength for each in stations])
    k = np.array([each.screened["radiation"] / each.h0 for each in stations])
    for index, station in enumerate(stations):
        line = np.polyfit(np.delete(s, index, 0).ravel(), np.delete(k, index, 0).ravel(), 1)
        yield (np.polyval(line, s[index]) - k[index]) * station.h0


def monthly(folder):
    # Namibia's code is NA.
    normals = pd.read_csv(Path(folder, "normals.csv"), keep_default_na=False)
    columns = ["Month", "Sunshine (h)", "Radiation (MJ/m2)"]
    west = normals[normals.Country.isin(WEST_AFRICA)]
    for name, rows in {"Africa": normals, "West Africa": west}.items():
        stations = [
            solarxl.Station.from_frame(months[columns], months.Latitude.iloc[0])
            for _, months in rows.groupby("Station")
        ]
        fao56 = pd.concat(scored(station, "fao56") for station in stations)
        errors = (f"{rmse(each):.2f}" for each in (fao56.error, [*regional_errors(stations)]))
        yield name, len(stations), rows.Country.nunique(), *errors, percent(fao56.is_inside.mean())


if __name__ == "__main__":
    warnings.simplefilter("ignore", UserWarning)  # Each station is warned that it is uncalibrated.
    network, ghana, normals = sys.argv[1:]
    inside = "inside the 90 % interval"
    headings = ["Station and inputs", "Days", "Pooled RMSE", "FAO-56 RMSE", "RMSE ratio"]
    save("africa_daily", [*headings, f"Days {inside}"], daily(network, ghana))
    headings = ["Region", "Stations", "Countries", "FAO-56 RMSE", "Regional RMSE"]
    save("africa_monthly", [*headings, f"Months {inside}"], monthly(normals))
