"""Equations of the user's own, fitted and used as any other model is."""

import json
import pickle

import ironcalc
import numpy as np
import pytest
import statsmodels.api as sm
from openpyxl import load_workbook
from pytest import approx
from record import FRAME, RANGE, STATION, K, S
from scipy.optimize import curve_fit
from support import RADIATION, ROOT, SUNSHINE, cli, codes, column, station_of, texts

import solarxl
from solarxl import SolarXLError, udfs

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
POWER, PAIR = "Shifted power: a*s^b + c", "My pair: 0.23 + 0.38*s"


@pytest.mark.parametrize(
    ("expression", "coefficients", "rmse"),
    [  # By scipy's curve_fit on K of the Bida study's table.
        ("a*s^b + c", [1.1790, 0.4704, -0.3392], 0.6701),
        ("a + b*ln(s+1)", [0.0263, 1.1940], 0.6707),
        ("a*(1 - exp(-b*s))", [1.3727, 0.9321], 0.6686),
        ("0.23 + 0.38*s", [], 3.9014),
    ],
)
def test_bida(bida, expression, coefficients, rmse):
    fitted = solarxl.fit(bida, expression)
    assert fitted.values.tolist() == approx(coefficients, abs=5e-5)
    assert fitted.statistics.rmse == approx(rmse, abs=5e-5)
    assert fitted.calibrated == bool(coefficients)


@pytest.mark.parametrize("fit_on", ["clearness", "radiation"])
def test_a_linear_one_is_statsmodels_to_rounding(fit_on):
    fitted = solarxl.fit(STATION, "0.1 + c*RH/100 - a*cos(lat) + s*b*(tmax-tmin)", fit_on=fit_on)
    x = np.column_stack([np.full(len(S), -np.cos(np.radians(45))), S * RANGE, FRAME.humidity / 100])
    weights, years = STATION.h0**2 if fit_on == "radiation" else np.ones(len(S)), FRAME.date.dt.year
    line = sm.WLS(K - 0.1, x, weights).fit()
    assert fitted.values == approx(line.params.to_numpy(), rel=1e-10)
    assert list(fitted.standard_errors.values()) == approx(line.bse.to_numpy(), rel=1e-8)
    unseen = np.empty(len(K))
    for out in (years == year for year in years.unique()):
        unseen[out] = sm.WLS(K[~out] - 0.1, x[~out], weights[~out]).fit().predict(x[out]) + 0.1
    errors = (unseen.clip(0, 1) - K) * STATION.h0
    assert fitted.cross_validation.rmse == approx(np.sqrt(np.mean(errors**2)), rel=1e-10)


@pytest.mark.parametrize(
    ("expression", "curve", "start"),
    [  # curve_fit is started near the answer. The days with no sunshine count too.
        ("a*s^b + c", lambda d, a, b, c: a * d[0] ** b + c, [0.6, 0.7, 0.1]),
        ("a*exp(b*RH)", lambda d, a, b: a * np.exp(b * d[1]), [2, -0.02]),
        ("a + b*s/(c + s)", lambda d, a, b, c: a + b * d[0] / (c + d[0]), [0.1, 1.2, 1]),
        ("a/(1 + exp(b - c*s))", lambda d, a, b, c: a / (1 + np.exp(b - c * d[0])), [0.8, 1, 3]),
        ("a*(1 - exp(-b*ΔT^c))", lambda d, a, b, c: a * (1 - np.exp(-b * d[2] ** c)), [1, 0.05, 1]),
    ],
)
def test_a_curve_is_scipys_with_no_starting_point(expression, curve, start):
    days, years = np.array([S, FRAME.humidity, RANGE]), FRAME.date.dt.year

    def by_scipy(rows):
        return curve_fit(curve, days[:, rows], K[rows], start, ftol=1e-14, xtol=1e-14)

    fitted, (values, covariance) = solarxl.fit(STATION, expression), by_scipy(years > 0)
    assert fitted.values == approx(values, rel=1e-5)
    assert list(fitted.standard_errors.values()) == approx(np.sqrt(np.diag(covariance)), rel=1e-4)
    unseen = np.empty(len(K))
    for out in (years == year for year in years.unique()):
        unseen[out] = curve(days[:, out], *by_scipy(~out)[0])
    errors = (unseen.clip(0, 1) - K) * STATION.h0
    assert fitted.cross_validation.rmse == approx(np.sqrt(np.mean(errors**2)), rel=1e-6)


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        ("a*b*s", "coefficient b cannot be determined.*from that of a"),
        ("a + b*cos(lat) + c*s", "coefficient b cannot be determined"),
        ("a + b*s + 0*c", "coefficient c cannot be determined.*no effect"),
        ("a*exp(b*s + c)", "coefficient c cannot be determined"),
        ("a + ln(-b^2 - s)", "does not converge"),
        ("a + b*s + c*RH", "needs relative humidity"),
        ("a + >>bs", r"'a \+ >>bs'.*Did you mean b\*s"),
        ("a + b*>>s2", r"Did you mean s\^2"),
        ("a + b*>>tmaxx", "Did you mean tmax"),
    ],
)
def test_what_cannot_be_fitted_says_why(bida, expression, cause):
    with pytest.raises(SolarXLError, match=cause):
        solarxl.fit(bida, expression.replace(">>", ""))


def test_a_curve_whose_best_fit_is_at_infinity_is_refused():
    """K is convex in s here, and this curve comes nearest as a grows without end."""
    frame = FRAME[["date", "sunshine"]].assign(radiation=(0.1 + 0.6 * S**2) * STATION.h0)[S > 0.5]
    with pytest.raises(SolarXLError, match=r"does not converge|cannot be determined"):
        solarxl.fit(station_of(frame), "a*sin(b*s)")


def test_days_on_which_it_has_no_value_are_left_out_with_a_warning():
    fitted = solarxl.fit(STATION, "a + b*ln(s)")
    assert fitted.n == (S > 0).sum() and "undefined_rows" in codes(fitted.warnings)
    assert fitted.values == approx(np.polyfit(np.log(S[S > 0]), K[S > 0], 1)[::-1])


def test_many_are_compared_under_their_names(bida):
    comparison = solarxl.compare(bida, equation=[POWER, PAIR, "Same: a + b*s", "Bad: a*b*s"])
    same, line = comparison["Same"], comparison["angstrom"]
    assert (same.rank_sum, same.gpi) == (line.rank_sum, approx(line.gpi))
    assert comparison["Shifted power"].rank_sum and comparison["My pair"] in comparison.published
    (warning,) = (w for w in comparison.warnings if w.code == "equation_not_compared")
    assert "'Bad'" in warning.message and "cannot be determined" in warning.message


def test_a_slip_that_gives_impossible_values_is_a_warning(bida):
    comparison = solarxl.compare(bida, equation="Hours: 0.23 + 0.38*S")
    assert "clearness_out_of_range" in codes(comparison.warnings)


@pytest.mark.parametrize(
    ("equation", "cause"),
    [(["A: a*s", "a: a*s^2"], "Two equations"), ("Power: a*s^b", "already uses the name")],
)
def test_names_are_distinct(bida, equation, cause):
    with pytest.raises(SolarXLError, match=cause):
        solarxl.compare(bida, equation=equation)


def test_the_commands_with_a_column_of_ones_own(tmp_path):
    dust = np.random.default_rng(1).uniform(0, 2, len(S)).round(2)
    truth = (0.2 + 0.5 * S) * np.exp(-0.1 * dust) * STATION.h0
    days = FRAME[["date", "sunshine"]].assign(**{"Dust (AOD)": dust})
    days.assign(**{"Radiation (MJ/m2)": truth}).to_csv(tmp_path / "here.csv", index=False)
    days.to_csv(tmp_path / "there.csv", index=False)

    def run(*arguments):
        done = cli(*arguments, "--lat", 45, cwd=tmp_path)
        assert done.returncode == 0, done.stderr
        return done.stdout

    own = "--equation", "Dusty: (a + b*s)*exp(c*dust)"
    fitted = json.loads(run("fit", "here.csv", *own, "--json", "--save", "dusty.json"))
    assert fitted["model"] == "Dusty"
    assert fitted["coefficients"] == approx({"a": 0.2, "b": 0.5, "c": -0.1})
    assert json.loads(run("compare", "here.csv", *own, "--json"))["recommended"] == "Dusty"
    run("estimate", "there.csv", "--calibration", "dusty.json", "-o", "out.csv")
    assert np.loadtxt(tmp_path / "out.csv", delimiter=",", skiprows=1, usecols=2) == approx(
        truth.to_numpy(), abs=1e-5
    )


def test_it_is_stored_and_pickled(bida):
    kept = solarxl.load_calibration(ROOT / "tests" / "kept" / "calibration_3_own_equation.json")
    s = np.array(SUNSHINE) / bida.daylength
    expected = (1.1790 * s**0.4704 - 0.3392) * bida.h0
    for calibration in (kept, pickle.loads(pickle.dumps(solarxl.fit(bida, equation=POWER)))):
        estimates = solarxl.estimate(bida, calibration)
        assert estimates.estimate.tolist() == approx(expected, abs=0.005)
        assert set(estimates.model) == {"Shifted power"}


def test_in_cells(bida):
    (row,) = udfs.MODEL_FIT("a*s^b + c", column(RADIATION), column(SUNSHINE), 9.1)
    assert row == approx([1.1790, 0.4704, -0.3392], abs=5e-5)
    s = np.array(SUNSHINE) / bida.daylength
    found = udfs.MODEL_ESTIMATE("a*s^b + c", column(SUNSHINE), 9.1, coefficients=[[1.2, 0.5, -0.3]])
    assert np.ravel(found) == approx((1.2 * s**0.5 - 0.3) * bida.h0)
    found = udfs.MODEL_ESTIMATE("0.23 + 0.38*s", column(SUNSHINE), 9.1)
    assert np.ravel(found) == approx((0.23 + 0.38 * s) * bida.h0)
    assert "no coefficient to fit" in udfs.MODEL_FIT(
        "0.2 + s/2", column(RADIATION), column(SUNSHINE), 9.1
    )
    assert "Did you mean b*s" in udfs.MODEL_FIT("a + bs", column(RADIATION), column(SUNSHINE), 9.1)


def test_a_report_shows_it_draws_it_and_gives_a_formula_that_works(bida, tmp_path):
    options = {"equation": [POWER, PAIR], "model": "shifted power"}
    workbook = load_workbook(path := solarxl.write_report(bida, tmp_path / "r.xlsx", **options))
    assert "K = 1.179 s^0.4704 − 0.3392" in texts(workbook["Summary"])
    assert "K = 0.23 + 0.38 s" in texts(workbook["Coefficients"])
    drawn = {name: values for name, *values in workbook["Chart data"].iter_cols(values_only=True)}
    s = np.array(SUNSHINE) / bida.daylength
    assert drawn["My pair"][:12] == approx((0.23 + 0.38 * s) * bida.h0 - RADIATION, abs=1e-4)
    expected = (1.1790 * s**0.4704 - 0.3392) * bida.h0
    assert drawn["Shifted power"][:12] == approx(expected - RADIATION, abs=0.005)
    formula = next(row[0] for row in workbook["Model"].values if str(row[0]).startswith("=IF"))
    engine = ironcalc.load_from_xlsx(str(path), "en", "UTC", "en")
    engine.set_user_input(data := workbook.sheetnames.index("Data"), 1, 30, formula)
    engine.evaluate()
    assert engine.get_cell_value(data, 1, 30) == approx(expected[0], abs=0.005)
