"""Regression and error statistics, against NIST, statsmodels and HydroErr."""

import HydroErr
import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx

from solarxl.errors import FitError
from solarxl.science import regression, scores


def test_nist_longley_to_nine_digits():
    data = sm.datasets.longley.load_pandas()
    fit = regression.regress(data.endog.to_numpy(), {c: data.exog[c].to_numpy() for c in data.exog})
    found = [fit.coefficients[0].value, fit.coefficients[1].value, fit.r2, fit.standard_error]
    certified = [-3482258.63459582, 15.0618722713733, 0.995479004577296, 304.854073561965]
    assert found == approx(certified, rel=1e-9)


def test_nist_wampler1():
    powers = {f"x{n}": np.arange(21.0) ** n for n in range(1, 6)}
    fit = regression.regress(1 + sum(powers.values()), powers)
    assert [c.value for c in fit.coefficients] == approx([1] * 6, rel=1e-9)


@pytest.mark.parametrize("seed", range(5))
def test_statsmodels_agrees(seed):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=(rng.integers(8, 60), 3)) * [1, 1000, 0.001]
    y = x @ [1, 0.002, 300] + rng.normal(size=len(x))
    fit, peer = (
        regression.regress(y, dict(zip("abc", x.T, strict=True))),
        sm.OLS(y, sm.add_constant(x)).fit(),
    )
    expected = np.column_stack([peer.params, peer.bse, peer.tvalues, peer.pvalues, peer.conf_int()])
    assert np.array([c.row() for c in fit.coefficients]) == approx(expected, rel=1e-7)
    press = peer.get_influence().resid_press
    assert [fit.r2, fit.adjusted_r2, fit.standard_error, fit.leave_one_out_rmse] == approx(
        [peer.rsquared, peer.rsquared_adj, peer.mse_resid**0.5, np.sqrt(np.mean(press**2))]
    )


@pytest.mark.parametrize(
    ("predictors", "message"),
    [
        (
            {"a": [1, 2, 3, 5], "b": [3, 5, 7, 11]},
            "collinear, because b can be calculated exactly from Intercept and a",
        ),
        ({"a": [0.1] * 4}, "a is the same in every row"),
        ({"a": [0] * 4}, "a is the same in every row"),
        ({"a": [1, 2, 3, 5], "b": [1, 0, 0, 1], "c": [4, 4, 1, 0]}, "too few rows.*at least 5"),
    ],
)
def test_clear_errors(predictors, message):
    with pytest.raises(FitError, match=message):
        regression.regress(
            np.array([1.0, 3, 2, 5]), {k: np.array(v, float) for k, v in predictors.items()}
        )


@pytest.mark.parametrize("seed", range(5))
def test_hydroerr_agrees(seed):
    rng = np.random.default_rng(seed)
    m = rng.uniform(5, 25, 40)
    e = m + rng.normal(0.3, 2, 40)
    s = scores.score(m, e, scores.Conventions())
    peers = (HydroErr.me, HydroErr.mae, HydroErr.rmse, HydroErr.nse, HydroErr.d, HydroErr.pearson_r)
    assert [s.mbe, s.mae, s.rmse, s.nse, s.ia, s.r] == approx([peer(e, m) for peer in peers])
    assert s.t == approx(abs(sm.stats.DescrStatsW(e - m).ttest_mean()[0]))


@pytest.mark.parametrize(
    ("confidence", "tails", "critical"), [(0.95, 1, 1.796), (95, 2, 2.201), (0.99, 2, 3.106)]
)
def test_critical_t_and_verdicts(confidence, tails, critical):
    m = np.arange(10.0, 22)
    s = scores.score(m, 1.2 * m, scores.Conventions.parse("M-E", confidence, tails))
    assert s.t_critical == approx(critical, abs=5e-4)
    assert s.mpe == approx(-20) and not s.mpe_acceptable and not s.t_acceptable


def test_undefined_statistics():
    m = np.array([0.1, 0.2, 0.7])
    assert scores.t_statistic(m, m) == 0 and scores.t_statistic(m, m + 0.1) == np.inf
    assert np.isnan([scores.nse(np.full(3, 0.1), m), scores.mpe(m - 0.1, m)]).all()


def test_dense_ranks():
    assert scores.dense_ranks([0.3, -0.1, 0.1 + 1e-13, np.nan, 0.5], False) == [2, 1, 1, 4, 3]
    assert scores.dense_ranks([0.3, -0.5, 0.9], True) == [2, 3, 1]
