"""Errors on unseen rows, the choice that follows from them, and the intervals.

Expected values come from scipy and statsmodels, or from a simulation whose truth is known.
"""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from pytest import approx
from record import FRAME, STATION, K, S
from scipy import optimize, stats
from support import codes, station_of, synthetic

import solarxl
from solarxl.science.models import MODELS

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
YEAR, MONTH = FRAME.date.dt.year.to_numpy(), FRAME.date.dt.month.to_numpy()
H0 = STATION.h0
# Each year has a level of its own, so a fit that has seen a year predicts it clearly better.
DRIFT = np.array([0.85, 1.1, 0.95, 1.05])[YEAR - 2001]


def with_clearness(k, rows=slice(None), columns=("sunshine",)):
    return station_of(FRAME[["date", *columns]].assign(radiation=k * H0)[rows])


def rmse(errors):
    return np.sqrt(np.mean(np.square(errors)))


def night_range():
    tomorrow = FRAME.tmin.shift(-1).fillna(FRAME.tmin)
    return (FRAME.tmax - (FRAME.tmin + tomorrow) / 2).clip(lower=0).to_numpy()


@pytest.mark.parametrize("fit_on", ["clearness", "radiation"])
@pytest.mark.parametrize("model", ["bristow_campbell", "exp_power"])
def test_a_curve_never_sees_the_year_that_it_is_scored_on(model, fit_on):
    x, curve, start = {
        "bristow_campbell": (
            night_range(),
            lambda d, a, b, c: a * (1 - np.exp(-b * d**c)),
            [0.7, 0.08, 1.3],
        ),
        "exp_power": (S.to_numpy(), lambda s, a, b: a * np.exp(b * s), [0.25, 1]),
    }[model]
    k = (curve(x, *start) + 0.03) * DRIFT + np.random.default_rng(1).normal(0, 0.004, len(x))
    sigma = 1 / H0 if fit_on == "radiation" else np.ones(len(x))

    def peer(rows):
        if (model, fit_on) != ("exp_power", "clearness"):
            values, covariance = optimize.curve_fit(curve, x[rows], k[rows], start, sigma[rows])
            return values, np.sqrt(np.diag(covariance))
        line = sm.OLS(np.log(k[rows]), sm.add_constant(x[rows])).fit()
        a = np.exp(line.params[0])
        return [a, line.params[1]], line.bse * [a, 1]

    unseen = np.empty(len(k))
    for year in np.unique(YEAR):
        unseen[YEAR == year] = curve(x[YEAR == year], *peer(YEAR != year)[0])
    station = with_clearness(k, columns=("sunshine", "tmax", "tmin"))
    result, (values, errors) = solarxl.fit(station, model, fit_on=fit_on), peer(YEAR > 0)
    # Both sides stop iterating near the optimum; seeing the year would be 20 % out.
    assert result.cross_validation.rmse == approx(rmse((unseen - k) * H0), rel=1e-3)
    assert result.values == approx(values, rel=1e-3)
    assert list(result.standard_errors.values()) == approx(errors, rel=1e-3)


def test_every_set_of_rows_has_its_own_scores():
    k, x = (K * DRIFT).to_numpy(), sm.add_constant(S.to_numpy())
    result = solarxl.fit(with_clearness(k), validate_from=2004)
    fitted = sm.OLS(k[YEAR < 2004], x[YEAR < 2004]).fit()
    unseen = fitted.predict(x)
    for year in (2001, 2002, 2003):
        kept = (YEAR != year) & (YEAR < 2004)
        unseen[YEAR == year] = sm.OLS(k[kept], x[kept]).fit().predict(x[YEAR == year])
    assert result.statistics.r2_fit == approx(fitted.rsquared)
    for scores, rows in ((result.cross_validation, YEAR < 2004), (result.holdout, YEAR == 2004)):
        errors = (unseen - k)[rows]
        assert scores.r2_fit == approx(1 - np.mean(errors**2) / k[rows].var())
        assert (scores.n, scores.mbe) == (rows.sum(), approx(np.mean(errors * H0[rows])))


def test_a_short_record_gets_a_t_interval_from_its_unseen_errors():
    days = slice(150, 190)
    k, x = K[days].to_numpy(), sm.add_constant(S[days].to_numpy())
    unseen = np.empty(40)
    for block in np.arange(40).reshape(10, 4):
        line = sm.OLS(np.delete(k, block), np.delete(x, block, axis=0)).fit()
        unseen[block] = line.predict(x[block])
    half_width = stats.t.ppf(0.95, 39) * rmse(k - unseen) * H0[days]
    found = solarxl.estimate(with_clearness(K, days), "angstrom")
    assert (found.upper - found.estimate).to_numpy() == approx(half_width)
    assert (found.estimate - found.lower).to_numpy() == approx(half_width)


def interval_in_k(noise):
    """How far each day's interval reaches below and above, when K is a line plus this noise."""
    found = solarxl.estimate(with_clearness(0.3 + 0.4 * S + noise), "angstrom")
    return (found.lower - found.estimate) / H0, (found.upper - found.estimate) / H0


def test_skewed_errors_give_an_interval_skewed_the_same_way():
    truth = stats.expon(-0.025, 0.025)  # its mean is 0, and its long tail is on the bright side
    below, above = interval_in_k(truth.rvs(len(S), random_state=2))
    # Twelve quantiles of 120 values each average out to within about 5 %.
    assert [below.mean(), above.mean()] == approx(truth.ppf([0.05, 0.95]), rel=0.1)


def test_intervals_follow_the_season():
    spread = np.where(np.isin(MONTH, [5, 6, 7, 8, 9]), 0.04, 0.01)
    below, above = interval_in_k(np.random.default_rng(3).normal(0, spread))
    for months, sigma in (([6, 7, 8], 0.04), ([12, 1, 3], 0.01)):
        width = (above - below)[np.isin(MONTH, months)].mean()
        assert width == approx(2 * stats.norm.ppf(0.95) * sigma, rel=0.12)


@pytest.mark.parametrize("seed", range(0, 36, 2))
def test_the_recommendation_is_the_one_standard_error_rule(bida, seed):
    """On twelve months a fold is one row, so statsmodels' PRESS residuals give every error."""
    s, rng = bida.values["sunshine"] / bida.daylength, np.random.default_rng(seed)
    humidity = rng.uniform(40, 90, 12)
    k = 0.25 + 0.55 * s - 0.00004 * seed * (humidity - 65) + rng.normal(0, 0.008, 12)
    frame = bida.to_frame().assign(radiation=k * bida.h0, humidity=humidity)
    comparison = solarxl.compare(station_of(frame, 9.1))
    squares = {}
    for entry in comparison:
        x = entry.form.design(comparison.sample.conditions)
        if entry.model in ("power", "exp_power"):
            press = sm.OLS(np.log(k), sm.add_constant(x)).fit().get_influence().resid_press
            unseen = k / np.exp(press)
        else:
            weights = bida.h0 if entry.fit_on == "radiation" else np.ones(12)
            line = sm.OLS(k * weights, x * weights[:, None]).fit()
            unseen = k - line.get_influence().resid_press / weights
        squares[entry.model] = ((unseen - k) * bida.h0) ** 2
    lowest = min(squares.values(), key=np.mean)
    gaps = {name: square - lowest for name, square in squares.items()}
    close = [name for name, gap in gaps.items() if gap.mean() <= stats.sem(gap) + 1e-12]

    def preference(name):
        return len(comparison[name].coefficients), name != "angstrom", squares[name].mean()

    assert comparison.recommended == min(close, key=preference)


def test_a_few_stray_days_change_little():
    def within(first, last):
        return solarxl.compare(station_of(FRAME[FRAME.date.between(first, last)]))

    year, more = within("2002-01-01", "2002-12-31"), within("2001-12-31", "2003-01-01")
    assert (more.recommended, more.fold) == (year.recommended, "block of days")
    assert more.best.cross_validation.rmse == approx(year.best.cross_validation.rmse, rel=0.02)
    years, more = within("2002-01-01", "2004-12-31"), within("2001-12-30", "2004-12-31")
    assert (more.recommended, more.fold) == (years.recommended, "year")
    assert more.best.cross_validation.rmse == approx(years.best.cross_validation.rmse, rel=0.02)


def test_stray_days_do_not_make_half_a_year_pass_for_a_whole_one():
    rows = (FRAME.date < "2001-07-01") | ((YEAR == 2001) & (FRAME.date.dt.day == 20))
    result = solarxl.compare(station_of(FRAME[rows]))
    assert "part_of_the_year" in codes(result.warnings)
    assert "sunshine_season" in [entry.model for entry in result.skipped]
    weekly = solarxl.compare(station_of(synthetic(years=1)[::7]))
    assert "part_of_the_year" not in codes(weekly.warnings)


def test_de_bilts_2011_with_a_day_on_each_side(stations):
    frame = solarxl.read_station(stations / "knmi_etmgeg_260.txt", 52.10).to_frame()
    for first, last in (("2011-01-01", "2011-12-31"), ("2010-12-31", "2012-01-01")):
        rows = frame.date.between(pd.Timestamp(first), pd.Timestamp(last))
        result = solarxl.compare(station_of(frame[rows], 52.10))
        assert result.rival == "sunshine_weather"
        assert result[result.rival].cross_validation.rmse == approx(1.08, abs=0.02)


@pytest.mark.parametrize("name", ["bristow_campbell", "donatelli_campbell"])
def test_with_very_many_folds_one_step_gives_the_errors_of_full_refits(name):
    station, form = station_of(synthetic(years=6)), MODELS[name]
    design, k = form.design(station.screened), station.values["radiation"] / station.h0
    values = form.solve(design, k, ones := np.ones(len(k)))
    folds = np.array_split(np.arange(len(k)), 101)
    stepped = form.solve_without(values, design, k, ones, folds)
    squares = np.zeros(3)
    for fold, step in zip(folds, stepped, strict=True):
        x, y, limits = np.delete(design, fold, 0).T, np.delete(k, fold), np.array(form.bounds).T
        refit, _ = optimize.curve_fit(
            lambda x, *b: form.function(*b, *x), x, y, values, bounds=limits, x_scale="jac"
        )
        squares += [
            np.sum((form.clearness(b, design[fold]) - k[fold]) ** 2) for b in (values, step, refit)
        ]
    fitted, by_step, by_refit = squares
    # The step leaves out the curvature, so the RMSE agrees to the four digits that a report shows.
    assert np.sqrt(by_step) == approx(np.sqrt(by_refit), rel=1e-4) != np.sqrt(fitted)
