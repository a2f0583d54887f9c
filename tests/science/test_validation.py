"""Folds, the one-standard-error rule and prediction intervals."""

import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from solarxl.science import validation


@pytest.mark.parametrize(
    ("first", "last", "unit", "name", "count"),
    [
        ("2001-03-01", "2004-02-01", "D", "year", 3),
        ("2001-03-01", "2004-08-01", "D", "year", 4),
        ("2000-12-31", "2002-01-02", "D", "block of days", 10),
        ("2000-12", "2002-02", "M", "month", 14),
        ("2001-03-01", "2002-06-01", "D", "block of days", 10),
        ("2001-01", "2002-01", "M", "month", 12),
    ],
)
def test_folds_partition_the_rows(first, last, unit, name, count):
    dates = np.random.default_rng(0).permutation(
        np.arange(first, last, dtype=f"M8[{unit}]").astype("M8[D]")
    )
    folds = validation.make_folds(dates, unit == "D", True)
    assert (folds.unit, len(folds.rows)) == (name, count)
    assert (dates[np.concatenate(folds.rows)] == np.sort(dates)).all()


def test_one_standard_error_by_hand():
    folds = validation.Folds("month", tuple(np.arange(4).reshape(4, 1)))
    # Squared errors less the best's: (3, −1, −1, 0), mean 0.25 ± 0.95; (1, 2, 1, 2), 1.5 ± 0.29.
    squares = {"steady": [2, 3, 2, 3], "best": [1, 1, 1, 1], "noisy": [4, 0, 0, 1]}
    errors = {name: np.sqrt(values) for name, values in squares.items()}
    assert validation.within_one_standard_error(errors, folds) == ["best", "noisy"]


def dates_with(rows_in_year):
    starts = np.datetime64("2001") + np.arange(len(rows_in_year))
    return np.concatenate(
        [
            start.astype("M8[D]") + np.arange(n)
            for start, n in zip(starts, rows_in_year, strict=True)
        ]
    )


@given(st.lists(st.integers(1, 365), min_size=1, max_size=12))
def test_folds_are_of_comparable_size(rows_in_year):
    sizes = [len(rows) for rows in validation.make_folds(dates_with(rows_in_year), True, True).rows]
    assert sum(sizes) == sum(rows_in_year) and max(sizes) <= 3 * min(sizes)


@pytest.mark.parametrize(
    ("rows_in_year", "sizes"),
    [
        ([300, 150, 300], [300, 150, 300]),
        ([300, 149, 200, 300], [300, 349, 300]),
        ([300, 200, 149, 300], [300, 349, 300]),
        ([10, 300, 300, 300, 10], [310, 300, 310]),
        # Both ends of the first three join the 200, and 155 is under a third of those 485.
        ([145, 200, 140, 300, 300, 155], [485, 300, 455]),
        ([140, 300, 140, 300, 300, 150], [440, 440, 300, 150]),
    ],
)
def test_a_short_year_joins_its_smaller_neighbour(rows_in_year, sizes):
    folds = validation.make_folds(dates_with(rows_in_year), True, True)
    assert [len(rows) for rows in folds.rows] == sizes


@pytest.mark.parametrize("sizes", [[1] * 6, [1, 2, 3, 1, 2, 3]])
@pytest.mark.parametrize(("errors_apart", "is_close"), [(0.98, True), (1.02, False)])
def test_the_rule_ends_at_exactly_one_standard_error(sizes, errors_apart, is_close):
    """That of a mean over clustered rows, as statsmodels gives it, with the folds as clusters."""
    fold = np.repeat(np.arange(6), sizes)
    noise = np.random.default_rng(0).normal(0, 0.1, len(fold))
    noise -= noise.mean()
    peer = sm.OLS(noise, np.ones(len(fold))).fit(cov_type="cluster", cov_kwds={"groups": fold})
    gaps = noise + errors_apart * peer.bse[0]
    errors = {"other": np.sqrt(2 + gaps), "best": np.full(len(fold), np.sqrt(2))}
    folds = validation.Folds("year", tuple(np.flatnonzero(fold == i) for i in range(6)))
    assert validation.within_one_standard_error(errors, folds) == ["best", "other"][: 1 + is_close]


@pytest.mark.parametrize(
    ("per_month", "apart"), [(120, 0), (119, 1), (40, 1), (39, 2), (11, 5), (10, 6), (5, 6)]
)
def test_a_months_interval_is_the_weibull_quantiles_of_the_nearest_120(per_month, apart):
    months = np.repeat(np.arange(1, 13), per_month)
    residuals = np.random.default_rng(per_month).normal(0, months / 100)
    for month, found in zip(
        range(1, 13), validation.clearness_intervals(months, residuals), strict=True
    ):
        distance = np.minimum((months - month) % 12, (month - months) % 12)
        expected = np.quantile(residuals[distance <= apart], [0.05, 0.95], method="weibull")
        assert found == approx(expected)


def test_under_60_errors_give_a_t_interval_and_every_interval_holds_its_estimate():
    months, residuals = np.arange(60) % 12 + 1, np.linspace(0.01, 0.2, 60)
    half_width = stats.t.ppf(0.95, 58) * np.sqrt(np.mean(residuals[1:] ** 2))
    assert (
        validation.clearness_intervals(months[1:], residuals[1:])
        == [approx((-half_width, half_width))] * 12
    )
    assert validation.clearness_intervals(months, residuals)[0][0] == 0
    assert validation.clearness_intervals(months, -residuals)[0][1] == 0
