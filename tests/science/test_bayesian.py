"""The pooled model's arithmetic, against hand derivations and statsmodels."""

import numpy as np
import pvlib
import statsmodels.api as sm
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from solarxl.analysis.pooled.prior import centring, height_term
from solarxl.science import sun
from solarxl.science.bayesian import MultivariateNormal, Prior
from solarxl.science.models import terms


def test_a_level_alone_is_the_mean_of_prior_and_data_weighted_by_their_precisions():
    # Twelve days of variance 3 × 0.05² weigh 1,600, and so does a prior of deviation 0.025.
    prior = Prior(MultivariateNormal(np.array([0.5]), np.array([[0.025**2]])), 0.05, 30, stations=1)
    found = prior.posterior(np.ones((12, 1)), np.full(12, 0.6), np.full(12, 30.0))
    assert found.mean == approx([0.55]) and found.covariance.item() == approx(1 / 3200)
    # Under half the sun, a day weighs a quarter: 400 against 1,600.
    assert prior.posterior(np.ones((12, 1)), np.full(12, 0.6), np.full(12, 15.0)).mean == approx(
        [0.52]
    )


@settings(max_examples=20)
@given(st.integers(0, 10**6), st.integers(0, 40))
def test_the_posterior_is_generalised_least_squares_with_the_prior_as_more_rows(seed, days):
    """Theil and Goldberger's mixed estimator."""
    rng = np.random.default_rng(seed)
    root = rng.normal(0, 0.05, (3, 3)) + 0.2 * np.eye(3)
    distribution = MultivariateNormal(rng.normal(size=3), root @ root.T)
    design, k, h0 = rng.random((days, 3)), rng.random(days), rng.uniform(10, 40, days)
    variances = np.diag([*(3 * (0.05 * 25 / h0) ** 2), 0.0, 0.0, 0.0])
    variances[days:, days:] = distribution.covariance
    peer = sm.GLS(np.r_[k, distribution.mean], np.vstack([design, np.eye(3)]), variances).fit()
    found = Prior(distribution, 0.05, 25, stations=1).posterior(design, k, h0)
    assert found.mean == approx(peer.params)
    assert found.covariance == approx(peer.normalized_cov_params)


def test_a_centred_term_is_the_residual_of_its_regression_on_the_level_terms():
    rng = np.random.default_rng(0)
    s, h0 = rng.random(200), rng.uniform(20, 40, 200)
    humidity = 90 - 30 * s + rng.normal(0, 5, 200)
    record = {"sunshine": 12 * s, "daylength": 12 + 0 * s, "humidity": humidity, "h0": h0}
    design = np.column_stack([np.ones(200), s, humidity])
    centred = design @ centring(terms("1 s humidity"), 2, record)
    assert centred[:, :2] == approx(design[:, :2])
    assert centred[:, 2] == approx(sm.WLS(humidity, design[:, :2], h0**2).fit().resid)


def test_the_noon_sun_is_the_cosine_of_pvlibs_zenith_angle():
    days = np.arange(1, 366)
    declination = pvlib.solarposition.declination_cooper69(days)
    zenith = pvlib.solarposition.solar_zenith_analytical(np.radians(-31.7), 0, declination)
    assert sun.noon_sun(-31.7, days) == approx(np.cos(zenith))


def test_height_is_not_extrapolated():
    assert [height_term(z) for z in (-400, 500, 2000, 8000)] == [0, 0.25, 4, 16]
