"""Score the report's P90 and monthly band against measured years.

    python benchmarks/exceedance.py FOLDER

network.py says what the folder holds. Each station's own country is left out of the pool.
"""

import sys
from dataclasses import replace
from unittest.mock import patch

import numpy as np
from network import mean_by_country, read_sites
from pooled import Trials
from results import percent, save

from solarxl.analysis.pooled import pool
from solarxl.analysis.resource.exceedance import YEARS_FOR_P90
from solarxl.analysis.resource.monthly_means import History
from solarxl.analysis.study import Missing, make_study
from solarxl.science.calendar import year_of

FEWEST_YEARS = 4


def measured_years(station):
    """The whole years of radiation: their numbers, totals and monthly means."""
    history = History.of(station, None)
    totals = history.totals(history.measured)
    whole = ~np.isnan(totals)
    return history.years[whole], totals[whole], history.monthly(history.measured)[whole]


def with_radiation(station, rows):
    radiation = np.where(rows, station.values["radiation"], np.nan)
    return replace(station, values={**station.values, "radiation": radiation})


# What the report is given, from a station and its first whole year. The later years are scored.
CASES = {
    "All years of weather, and no radiation": lambda station, _: with_radiation(station, False),
    "All years of weather, and the first year's radiation": with_radiation,
    "Only the first year, with its radiation": lambda station, is_first: station.take(is_first),
}


def trial(station, given):
    """The share of the later years above P90, and of their months within a band of years."""
    years, totals, months = measured_years(station)
    study = make_study(given(station, year_of(station.dates) == years[0]))
    if isinstance(study.exceedance, Missing):
        return None
    is_inside = (study.band.lower <= months[1:]) & (months[1:] <= study.band.upper)
    coverage = is_inside.mean() if study.band.spans_years else np.nan
    return np.mean(totals[1:] >= study.exceedance.p90), coverage


def main(folder):
    everywhere = read_sites(folder)
    trials = Trials(everywhere)
    sites = [s for s in everywhere if len(measured_years(s.station)[0]) >= FEWEST_YEARS]
    totals = [measured_years(site.station)[1] for site in sites]
    variations = [each.std(ddof=1) / each.mean() for each in totals if len(each) >= YEARS_FOR_P90]
    print(f"Variation between years: {np.median(variations):.3f}, the median of {len(variations)}")
    rows = []
    for name, given in CASES.items():
        found = {}
        for site in sites:
            if {"sunshine", "trange"} & site.station.screened.keys():
                # The gains were themselves measured with each country left out.
                others = replace(trials.pool_without(site.country), gains=pool.load().gains)
                with patch.object(pool, "load", return_value=others):
                    found[site] = trial(site.station, given)
        found = {site: result for site, result in found.items() if result}
        above = mean_by_country(found, [result[0] for result in found.values()])
        banded = {site: result[1] for site, result in found.items() if not np.isnan(result[1])}
        inside = percent(mean_by_country(banded, list(banded.values()))) if banded else ""
        rows.append((name, len(found), percent(above), inside))
    headings = ["The report is given", "Stations", "Years above P90", "Months inside the band"]
    save("exceedance", headings, rows)


if __name__ == "__main__":
    main(sys.argv[1])
