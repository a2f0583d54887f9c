"""Two uncertainties: P90's on a few scattered months, and a day's with no radiation at all."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from pytest import approx
from readback.records import as_a_table, synthetic_days
from support import station_of
from textbook import sun
from textbook.models import design
from textbook.pooled import Pooled
from textbook.record import Record, with_derived

import solarxl
from solarxl.analysis.study import make_study


def test_p90_allows_for_the_standard_error_of_a_local_fit_on_twelve_scattered_months():
    # Four years of synthetic months. The first has radiation, 0.06 in K to either side of a line.
    months = pd.date_range("2001-01-01", periods=48, freq="MS")
    mean_days = np.tile(sun.MEAN_DAYS, 4)
    h0, s = sun.extraterrestrial(9, mean_days), np.random.default_rng(0).uniform(0.3, 0.8, 48)
    k = (0.25 + 0.5 * s[:12]) + np.tile([0.06, -0.06], 6)
    observed = pd.DataFrame({"sunshine": s * sun.daylength(9, mean_days)}, months)
    observed["radiation"] = pd.Series(k * h0[:12], months[:12])
    study = make_study(station_of(as_a_table(observed), 9))
    assert study.calibration.model == "angstrom"

    line = sm.OLS(k, sm.add_constant(s[:12])).fit()
    cross_validated_rmse = np.sqrt(np.mean((line.get_influence().resid_press * h0[:12]) ** 2))
    standard_error = cross_validated_rmse / np.sqrt(12) / observed.radiation.mean()
    assert study.exceedance.model_error == approx(standard_error)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_with_no_radiation_the_interval_holds_nearly_nine_days_in_ten_at_the_pools_stations():
    observed = synthetic_days(5, "2001-01-01", "2001-12-31", least_sunshine=0, seed=0)[["sunshine"]]
    found = solarxl.estimate(station_of(as_a_table(observed), 5, elevation=200))

    # Synthetic stations: each has coefficients from the prior, and days that scatter about them.
    days, rng = with_derived(Record(observed, 5, elevation=200)), np.random.default_rng(0)
    pool = Pooled(days)
    coefficients = rng.multivariate_normal(pool.prior_mean, pool.prior_covariance, 4000)
    k = coefficients @ (design(pool.terms, days) @ pool.centring).to_numpy().T
    radiation = (k + rng.normal(0, pool.scatter, k.shape)) * days.h0.to_numpy()

    is_within = (found.lower.to_numpy() <= radiation) & (radiation <= found.upper.to_numpy())
    # Real errors have longer tails than these normal ones, of which 88.6 % lie within 1.58
    # deviations. The simulation's own standard error is about 0.2 %.
    assert is_within.mean() == approx(0.886, abs=0.01)
