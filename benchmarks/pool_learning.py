"""What a set of stations share: the priors of the pooled model, and the published sets' errors."""

from functools import cache
from itertools import combinations, compress

import numpy as np
from network import FEWEST_DAYS, mean_by_country, weights_of

from solarxl.analysis.pooled.doubts import HIGH
from solarxl.analysis.pooled.prior import (
    FROM_TEMPERATURE,
    TERM_SETS,
    centring,
    height_term,
    record_rows,
)
from solarxl.analysis.prediction import from_coefficients
from solarxl.analysis.sample import Sample
from solarxl.errors import listed
from solarxl.science.models import terms
from solarxl.science.published import HARGREAVES_INLAND, PUBLISHED
from solarxl.science.validation import COVERAGE

FEWEST_MONTHS = 10
# A station's own coefficients are drawn this far toward the pool's. Otherwise a term that hardly
# varies there could get an extreme one.
SHRINKAGE = 0.05
# A dozen stations cannot show every way in which another may differ, so each independent direction
# gets at least this variance of K.
LEAST_VARIANCE = 2e-5
# Without sunshine, the weather's effect differs so much between climates that half of it is safer.
TEMPERATURE_DAMPING = 0.5
# Those whose name in the list would not do as a credit.
PUBLISHERS = {
    "Central Weather Administration": "Taiwan's Central Weather Administration",
    "DWD": "Deutscher Wetterdienst",
    "ECA&D": "the European Climate Assessment & Dataset",
    "Met Eireann": "Met Éireann",
    "a researcher": "a researcher's public file of Pilar (Argentina)",
}
WITH_INTERVALS = ("fao56", "hargreaves_inland")


@cache
def moments(site, text, level_size):
    """XᵀX, XᵀK and KᵀK for a mean row, with centred terms and weighted by H0; None if too short."""
    chosen = terms(text)
    needs = {name for term in chosen for quantity in term.quantities for name in quantity.columns}
    sample = Sample(site.station, record_rows(site.station, [*needs, "radiation"]))
    if len(sample) < FEWEST_DAYS:
        return None
    plain = np.array([term.values(sample.conditions) for term in chosen]).T
    weights = sample.h0 / sample.h0.mean()
    design = plain @ centring(chosen, level_size, sample.conditions) * weights[:, None]
    k = sample.measured / sample.h0 * weights
    return design.T @ design / len(k), design.T @ k / len(k), k @ k / len(k)


def prior(sites, term_set, text):
    """One entry of the pool's file."""
    sites = [site for site in sites if moments(site, text, term_set.level_size)]
    found = zip(*(moments(site, text, term_set.level_size) for site in sites), strict=True)
    xx, xk, kk = map(np.array, found)
    weights, size = weights_of(sites), xx.shape[1]
    heights = np.array([height_term(site.station.elevation) for site in sites])
    if term_set is FROM_TEMPERATURE:
        # No level fitted on the pool did better than Hargreaves's in a country left out.
        mean, per_height = pooled_fit(xx, xk, weights, heights)[0] * TEMPERATURE_DAMPING, 0.0
        mean[: term_set.level_size] = 0, HARGREAVES_INLAND
    else:
        mean, per_height = pooled_fit(xx, xk, weights, heights)
    expected = mean + np.outer(heights * per_height, np.eye(size)[0])
    usual = np.tensordot(weights, xx, 1)
    unexplained = xk - np.einsum("nij,nj->ni", xx, expected)
    departures = np.linalg.solve(xx + SHRINKAGE * usual, unexplained[..., None])[..., 0]
    # A mountain station departs far more. The model adds that for its height, and only there.
    is_low = np.array([site.station.elevation < HIGH for site in sites])
    low = list(compress(sites, is_low))
    between = departures[is_low].T * weights_of(low) @ departures[is_low]
    covariance = between + LEAST_VARIANCE * np.linalg.inv(usual)
    own = expected + departures
    scatter = kk - 2 * (own * xk).sum(axis=1) + np.einsum("ni,nij,nj->n", own, xx, own)
    root = np.linalg.cholesky(covariance)
    return {
        "stations": len(sites),
        "noise": rounded(mean_by_country(low, np.sqrt(scatter[is_low]))),
        "per_height": rounded(per_height),
        "mean": [rounded(value) for value in mean],
        "root": [[rounded(value) for value in row[: i + 1]] for i, row in enumerate(root)],
    }


def pooled_fit(xx, xk, weights, heights):
    """Least squares over all the stations, with one more term for their heights."""
    size = xx.shape[1]
    normal, right = np.zeros((size + 1, size + 1)), np.zeros(size + 1)
    for own_xx, own_xk, weight, height in zip(xx, xk, weights, heights, strict=True):
        # The height's column is the constant's, times the station's height.
        widen = np.column_stack([np.eye(size), height * np.eye(size)[0]])
        normal += weight * widen.T @ own_xx @ widen
        right += weight * widen.T @ own_xk
    *mean, per_height = np.linalg.solve(normal, right)
    return np.array(mean), per_height


@cache
def published_errors(site, name, step):
    """Measured minus estimated K, on each day or complete month; None if there are too few."""
    station, entry = site.station.averaged(step), PUBLISHED[name]
    sample = Sample(station, record_rows(station, [*entry.model.needs, "radiation"]))
    if len(sample) < (FEWEST_DAYS if step == "daily" else FEWEST_MONTHS):
        return None
    estimated = from_coefficients(entry.model, entry.values, station).clearness(sample.conditions)
    return sample.measured / sample.h0 - estimated


def half_width(sites, name, step):
    """The size of error in K that 90 % of the rows stay within, with the stations weighted."""
    sites = [site for site in sites if published_errors(site, name, step) is not None]
    errors = [np.abs(published_errors(site, name, step)) for site in sites]
    counts = np.array([len(each) for each in errors])
    sizes, weights = np.concatenate(errors), np.repeat(weights_of(sites) / counts, counts)
    order = np.argsort(sizes)
    return rounded(sizes[order][np.searchsorted(np.cumsum(weights[order]), COVERAGE)])


def learn(sites):
    """The priors for every set of columns, and the published sets' intervals."""
    priors = {}
    for term_set in TERM_SETS:
        for count in range(len(term_set.weather) + 1):
            for columns in combinations(term_set.weather, count):
                text = " ".join(term_set.terms(columns))
                priors[text] = prior(sites, term_set, text)
    steps = ("daily", "monthly")
    half_widths = {
        name: {step: half_width(sites, name, step) for step in steps} for name in WITH_INTERVALS
    }
    publishers = listed(sorted({PUBLISHERS.get(s.publisher, s.publisher) for s in sites}), 20)
    countries = len({site.country for site in sites})
    credit = (
        "The pooled model's prior, and the intervals of the uncalibrated FAO-56 coefficients, "
        f"were fitted on daily records of {len(sites)} stations in {countries} countries, from "
        f"{publishers}."
    )
    return {"credit": credit, "priors": priors, "half_widths": half_widths, "gains": {}}


def rounded(value):
    return float(f"{value:.4g}")
