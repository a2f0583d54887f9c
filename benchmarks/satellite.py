"""Score what solarxl does with a satellite series.

    python benchmarks/satellite.py PAIRS_FOLDER NETWORK_FOLDER NORMALS_FOLDER

The first folder has pairs.csv, with the columns name, ground and satellite (daily files), latitude
and elevation. A name starts with its country's code. network.py says what the second folder holds.
The third has normals.csv, as africa.py describes it, and satellite.csv with the columns Station,
Month and Radiation (MJ/m2). The files are their publishers', and are not part of this project.

Each station is left out when the blend's two constants are fitted for it, and its whole country
is left out of the pooled model.
"""

import sys
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd
from network import read_sites
from pooled import Trials
from results import percent, save

import solarxl
from solarxl.analysis.estimate import make_estimates
from solarxl.analysis.pooled import blend, pool
from solarxl.analysis.resource.monthly_means import History
from solarxl.science.calendar import UNDATED_MONTHS, year_of
from solarxl.science.terms import REFERENCE
from solarxl.station import Station
from solarxl.station.reference import CHANGE_OF_SOURCE, Reference

ROWS, DAYS = 1461, (0, 10, 30, 90, 180)
PEERS = {"trange": "hargreaves_inland", "sunshine": "fao56"}
INPUTS = {"trange": "Weather without sunshine", "sunshine": "Sunshine"}
GUNN_BELLANI = 1.216
RADIATION = "Radiation (MJ/m2)"


@dataclass(frozen=True, eq=False)
class Pair:
    name: str
    record: Station  # the first complete days from 2001 on

    @property
    def measured(self):
        return self.record.values["radiation"]


def read_pairs(folder):
    return {
        row.name: solarxl.read_station(
            Path(folder, row.ground),
            row.latitude,
            elevation=row.elevation,
            reference=Path(folder, row.satellite),
        )
        for row in pd.read_csv(Path(folder, "pairs.csv")).itertuples()
    }


def pairs_with(stations, anchor):
    pairs = []
    for name, station in stations.items():
        record = station if anchor == "sunshine" else station.without(["sunshine"])
        weather = [each for each in ("trange", "humidity", "rain") if each in record.screened]
        rows = record.complete_rows(["radiation", REFERENCE, anchor, *weather])
        if (rows := np.flatnonzero(rows & (record.dates >= CHANGE_OF_SOURCE))).size:
            pairs.append(Pair(name, record.take(rows[:ROWS])))
    return pairs


def rms(values):
    return float(np.sqrt(np.mean(np.square(values))))


def shown(record, rows):
    radiation = np.where(rows, record.values["radiation"], np.nan)
    return replace(record, values={**record.values, "radiation": radiation})


def errors_of(pair):
    """The standard deviation of the satellite's error in K, and its correlation with the pooled
    model's error."""
    pooled = make_estimates(shown(pair.record, False), "pooled").estimate - pair.measured
    satellite = pair.record.screened[REFERENCE] - pair.measured
    return satellite.std() / pair.record.h0.mean(), np.corrcoef(pooled, satellite)[0, 1]


def fitted(pairs):
    """The blend's two constants. A station with two sets of inputs counts once."""
    errors = pd.DataFrame([errors_of(pair) for pair in pairs], [pair.name for pair in pairs])
    noise, correlation = errors.groupby(level=0).mean().mean().tolist()
    return {"SATELLITE_NOISE": round(noise, 3), "CORRELATION": round(correlation, 2)}


@contextmanager
def unseen(pair, pairs, trials):
    without_country = trials.pool_without(pair.name[:2].upper())
    with patch.object(pool, "load", return_value=replace(without_country, gains=pool.load().gains)):
        others = [other for other in pairs if other.name != pair.name]
        with patch.multiple(blend, **fitted(others)):
            yield


def trial(pair, anchor, days, reference):
    """RMSE over the peer's, and coverage, on the days whose radiation was hidden. The mean of four
    spells of `days`, which start in different seasons."""
    record, results = pair.record.beside(reference), []
    peer = make_estimates(shown(record, False).beside(None), PEERS[anchor]).estimate
    row = np.arange(len(record))
    for start in np.linspace(0, min(len(record), 365) - days, 4 if days else 1).astype(int):
        is_shown = (row >= start) & (row < start + days)
        found, measured = make_estimates(shown(record, is_shown)), pair.measured
        is_inside = (found.lower <= measured) & (measured <= found.upper)
        share = rms((found.estimate - measured)[~is_shown]) / rms((peer - measured)[~is_shown])
        results.append((share, is_inside[~is_shown].mean()))
    return np.mean(results, axis=0)


def coarser(series, step):
    if step == "monthly":
        months, means = series.monthly
        return Reference("", step, months[~np.isnan(means)], means[~np.isnan(means)])
    return Reference("", step, UNDATED_MONTHS, series.long_term)


def estimates(stations, trials):
    everywhere = [pair for anchor in INPUTS for pair in pairs_with(stations, anchor)]
    print(f"Fitted on all the stations: {fitted(everywhere)}")
    ratios, coverages = [], []
    for anchor, inputs in INPUTS.items():
        pairs = pairs_with(stations, anchor)
        cases = {"none": lambda _: None, "daily": lambda series: series}
        if anchor == "trange":
            cases["monthly means"] = lambda series: coarser(series, "monthly")
            cases["long-term means"] = lambda series: coarser(series, "climatology")
        results = {name: [] for name in cases}
        for pair in pairs:
            with unseen(pair, everywhere, trials):
                for name, made in cases.items():
                    series = made(pair.record.reference)
                    results[name].append([trial(pair, anchor, days, series) for days in DAYS])
            print(pair.name, inputs, np.round(results["daily"][-1], 2).T.tolist())
        for name, found in results.items():
            shares, inside = np.mean(found, axis=0).T
            ratios.append((inputs, name, len(pairs), *map("{:.3f}".format, shares)))
            coverages.append((inputs, name, len(pairs), *map(percent, inside)))
    headings = ["Station's inputs", "Reference", "Stations", *(f"{days} days" for days in DAYS)]
    save("satellite_rmse_ratio", headings, ratios)
    save("satellite_coverage", headings, [row for row in coverages if row[1] != "none"])


def read_normals(folder):
    # Namibia's code is NA.
    normals = pd.read_csv(Path(folder, "normals.csv"), keep_default_na=False, na_values=[""])
    means = pd.read_csv(Path(folder, "satellite.csv")).groupby("Station")[RADIATION]
    for name, months in normals.groupby("Station"):
        table = months[["Month", "Sunshine (h)", RADIATION, "Tmax (C)", "Tmin (C)"]].dropna(axis=1)
        series = Reference("", "climatology", UNDATED_MONTHS, means.get_group(name).to_numpy())
        yield Station.from_frame(table, months.Latitude.iloc[0]).beside(series)


def africa(stations):
    def flagged(factor, hidden):
        def is_flagged(station):
            values = {**station.values, "radiation": station.values["radiation"] * factor}
            found = solarxl.check(replace(station, values=values).without(hidden))
            return any(finding.code == "far_from_reference" for finding in found)

        return percent(np.mean([is_flagged(station) for station in stations]))

    factors = {"As published": 1, "Divided by 1.216": 1 / GUNN_BELLANI, "15 % low": 0.85}
    rows = [(name, flagged(x, []), flagged(x, ["sunshine"])) for name, x in factors.items()]
    save("satellite_check", ["Measured radiation", "With sunshine", "Without sunshine"], rows)
    levels = [s.values["radiation"].sum() / s.reference.radiation.sum() for s in stations]
    print(f"Measured over satellite, {len(levels)} stations: SD {np.std(levels, ddof=1):.3f}")

    warm, rows = [s for s in stations if "trange" in s.screened], []
    for name, keeps in {"Hargreaves-Samani, inland": False, "Satellite blend": True}.items():
        errors, inside = [], []
        for station in warm:
            bare = station.without(["radiation", "sunshine"])
            found, measured = (
                make_estimates(bare if keeps else bare.beside(None)),
                station.values["radiation"],
            )
            errors += [*(found.estimate - measured)]
            inside += [*((found.lower <= measured) & (measured <= found.upper))]
        rows.append((name, len(warm), f"{rms(errors):.2f}", percent(np.mean(inside))))
    save("satellite_africa", ["Model", "Stations", "RMSE", "Months inside the 90 % interval"], rows)


def long_term(station):
    """Each whole year alone, against the measured years of the same source of the satellite."""
    history = History.of(station, None)
    totals, rows = history.totals(history.measured) / 3.6, []
    eras = {"2001 to 2019": history.years >= 2001}
    eras["1984 to 2000"] = (history.years >= 1984) & (history.years < 2001)
    for period, era in eras.items():
        for name, series in {"none": None, "daily": station.reference}.items():
            errors, above = [], []
            for year in history.years[era]:
                study = solarxl.make_study(
                    station.take(year_of(station.dates) == year).beside(series)
                )
                errors.append(study.p50 / totals[era].mean() - 1)
                above.append(np.mean(totals[era & (history.years != year)] > study.p90))
            rows.append((period, name, f"{100 * rms(errors):.1f} %", percent(np.mean(above))))
    save(
        "satellite_long_term",
        ["Years", "Reference", "RMS error of P50", "Other years above P90"],
        rows,
    )


if __name__ == "__main__":
    pairs_folder, network, normals = sys.argv[1:]
    paired = read_pairs(pairs_folder)
    africa(list(read_normals(normals)))
    long_term(paired["nl_de_bilt"])
    estimates(paired, Trials(read_sites(network)))
