"""Error and interval coverage on the last fifth of the years of three real stations.

    SOLARXL_STATION_FILES=FOLDER python benchmarks/accuracy.py

The files are the weather services' own, and are not part of this project.
"""

import os
from dataclasses import replace
from pathlib import Path

import numpy as np
from results import save

import solarxl
from solarxl.analysis.estimate import make_estimates

# The file, its latitude, and the first year that is held out.
STATIONS = {
    "De Bilt": ("knmi_etmgeg_260.txt", 52.10, 2012),
    "Mannheim": ("dwd_produkt_st_tag_05906.txt", 49.51, 2009),
    "Dublin": ("meteireann_dly532.csv", None, 2012),
}
SEASONS = ((12, 1, 2), (6, 7, 8))


def held_out(station, model, year):
    """The model's name, its RMSE, and the share of winter and summer days within its intervals."""
    calibration = solarxl.fit(station, model, validate_from=year)
    later = station.split(year)[1]
    unseen = replace(later, values={n: v for n, v in later.values.items() if n != "radiation"})
    result, measured = make_estimates(unseen, calibration), later.screened["radiation"]
    inside = (result.lower <= measured) & (measured <= result.upper)
    known = ~np.isnan(measured + result.lower)
    winter, summer = (inside[known & np.isin(later.months, months)].mean() for months in SEASONS)
    return (
        f"{calibration.holdout.rmse:.2f}",
        f"`{calibration.model}`",
        f"{100 * winter:.1f} %, {100 * summer:.1f} %",
    )


def column(file, latitude, year):
    station = solarxl.read_station(Path(os.environ["SOLARXL_STATION_FILES"], file), latitude)
    sunless = replace(station, values={n: v for n, v in station.values.items() if n != "sunshine"})
    without = held_out(sunless, "best", year) if len(sunless.variables) > 1 else [""] * 3
    return [held_out(station, "angstrom", year)[0], *held_out(station, "best", year), *without]


if __name__ == "__main__":
    about = ("RMSE", "model", "coverage in winter, summer")
    labels = [
        "Ångström-Prescott: RMSE",
        *(f"{case}: {what}" for case in ("Recommended", "Without sunshine") for what in about),
    ]
    columns = (column(*entry) for entry in STATIONS.values())
    save("long_records", ["Result", *STATIONS], zip(labels, *columns, strict=True))
