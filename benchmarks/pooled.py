"""Score the pooled model with each station's country left out.

    python benchmarks/pooled.py FOLDER [--rewrite-prior]

network.py says what the folder holds. --rewrite-prior also rebuilds the package's pool.json, which
changes the numbers that the pooled model gives.
"""

import argparse
import json
import re
from dataclasses import replace
from functools import cache
from unittest.mock import patch

import numpy as np
from network import FEWEST_DAYS, mean_by_country, read_sites
from pool_learning import WITH_INTERVALS, learn, published_errors, rounded
from results import percent, save

from solarxl.analysis.estimate import make_estimates
from solarxl.analysis.pooled import pool
from solarxl.analysis.pooled.prior import record_rows

DAYS = (0, 30, 90, 365)
FIRST_ROWS, SCORED_ROWS, FEWEST_ROWS = 365, 1095, 730
WEATHER = ("trange", "humidity", "rain")


def without(station, *variables):
    return replace(station, values={n: v for n, v in station.values.items() if n not in variables})


def trial_record(station, anchor):
    """The first 1,460 rows that have radiation, the anchor and whatever weather the station has."""
    columns = ["radiation", anchor, *(name for name in WEATHER if name in station.screened)]
    rows = np.flatnonzero(record_rows(station, columns))
    return station.take(rows[: FIRST_ROWS + SCORED_ROWS]) if len(rows) >= FEWEST_ROWS else None


def trial(record, days, peer):
    """Estimate as `solarxl estimate` does, with radiation on only the last `days` of the first
    365 rows. Gives, for the later rows: RMSE over the peer's, coverage, and the mean's error."""
    measured, row = record.values["radiation"], np.arange(len(record))
    shown = np.where((row >= FIRST_ROWS - days) & (row < FIRST_ROWS), measured, np.nan)
    station = replace(record, values={**record.values, "radiation": shown})
    result, later = make_estimates(station), row >= FIRST_ROWS
    errors = (result.estimate - measured)[later]
    peer_errors = (make_estimates(station, peer).estimate - measured)[later]
    is_inside = ((result.lower <= measured) & (measured <= result.upper))[later]
    share = np.sqrt(np.mean(errors**2) / np.mean(peer_errors**2))
    return share, is_inside.mean(), abs(errors.mean()) / measured[later].mean()


class Trials:
    def __init__(self, sites):
        self.sites = sites
        self.pool_without = cache(self._pool_without)

    def _pool_without(self, country):
        return pool.Pool.from_dict(learn([s for s in self.sites if s.country != country]))

    def run(self, anchor, peer, change=lambda station: station, country=None):
        """The number of stations, and a row of `trial`'s results for each number of days."""
        sites, results = [], []
        for site in self.sites:
            record = trial_record(change(site.station), anchor)
            if record is not None and country in (None, site.country):
                with patch.object(pool, "load", return_value=self.pool_without(site.country)):
                    results.append([trial(record, days, peer) for days in DAYS])
                sites.append(site)
        return len(sites), mean_by_country(sites, results)

    def published_coverage(self, name, step):
        sites = [site for site in self.sites if published_errors(site, name, step) is not None]
        shares = []
        for site in sites:
            half_width = self.pool_without(site.country).half_widths[name][step]
            shares.append(np.mean(np.abs(published_errors(site, name, step)) <= half_width))
        return mean_by_country(sites, shares)


def gains(results):
    rows = zip(DAYS, results, strict=True)
    return [
        {"days": days, "daily": rounded(share / results[0][0]), "mean": rounded(bias)}
        for days, (share, _, bias) in rows
    ]


def write(stored):
    text = json.dumps(stored, indent=1, ensure_ascii=False)
    # Put each list of numbers on one line.
    text = re.sub(r"\[([^][{}]*)\]", lambda found: f"[{' '.join(found[1].split())}]", text)
    pool.FILE.write_text(text + "\n", encoding="utf-8", newline="\n")


def main(folder, rewrite_prior):
    sites = read_sites(folder)
    trials = Trials(sites)
    sunless = ("trange", "hargreaves_inland", lambda station: without(station, "sunshine"))
    only_range = ("sunshine", "humidity", "rain", "cloud")
    cases = {
        "Sunshine and weather": trials.run("sunshine", "fao56"),
        "Sunshine and weather, with no elevation": trials.run(
            "sunshine", "fao56", lambda station: replace(station, elevation=None)
        ),
        "Sunshine only": trials.run(
            "sunshine",
            "fao56",
            lambda station: without(station, "tmax", "humidity", "rain", "cloud"),
        ),
        "Weather without sunshine": trials.run(*sunless),
        "Weather without sunshine, in Brazil": trials.run(*sunless, country="BR"),
        "Tmax and Tmin only, in Brazil": trials.run(
            "trange", "hargreaves_inland", lambda station: without(station, *only_range), "BR"
        ),
    }
    headings = ["Inputs", "Stations", *(f"{days} days" for days in DAYS)]
    for table, column, form in (("rmse_ratio", 0, "{:.3f}".format), ("coverage", 1, percent)):
        rows = [(name, n, *map(form, found[:, column])) for name, (n, found) in cases.items()]
        save(table, headings, rows)

    needs = ["radiation", "sunshine"]
    sunny = [s.country for s in sites if record_rows(s.station, needs).sum() >= FEWEST_DAYS]
    rows = [
        (name, len(each), len(set(each)), each.count("TW"))
        for name, each in {"All": [s.country for s in sites], "With sunshine": sunny}.items()
    ]
    save("pool", ["Records", "Stations", "Countries", "Stations in Taiwan"], rows)

    stored = {"about": "Written by benchmarks/pooled.py. It holds no station's data."}
    stored |= learn(sites)
    rows = []
    for name in WITH_INTERVALS:
        cells = [
            f"K ± {half_width:.3f} ({percent(trials.published_coverage(name, step))})"
            for step, half_width in stored["half_widths"][name].items()
        ]
        rows.append((f"`{name}`", *cells))
    save("published_intervals", ["Published coefficients", "Days", "Monthly means"], rows)

    if rewrite_prior:
        stored["gains"]["sunshine"] = gains(cases["Sunshine and weather"][1])
        stored["gains"]["trange"] = gains(cases["Weather without sunshine"][1])
        write(stored)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("folder")
    parser.add_argument("--rewrite-prior", action="store_true")
    main(**vars(parser.parse_args()))
