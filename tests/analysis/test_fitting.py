"""Fitting one model on synthetic records, against statsmodels."""

import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx
from record import FRAME, RANGE, STATION, K, S
from support import codes, column, station_of

import solarxl
from solarxl import SolarXLError, udfs

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize(
    ("model", "columns", "on_h"),
    [
        (
            "sunshine_temp_humidity_rain",
            [1, S, (FRAME.tmax + FRAME.tmin) / 2, FRAME.humidity, FRAME.rain],
            False,
        ),
        ("hargreaves", [RANGE**0.5], False),
        ("chen", [RANGE**0.5, 1], False),
        ("supit", [RANGE**0.5, (1 - FRAME.cloud / 8) ** 0.5, 1 / STATION.h0], True),
        ("sqrt_sunshine", [1, S, S**0.5], True),
        ("linear: s, SQRT(trange) + s*humidity", [1, S, RANGE**0.5, S * FRAME.humidity], False),
    ],
)
def test_fits_and_cross_validation_against_statsmodels(model, columns, on_h):
    x, weights = (
        np.column_stack(np.broadcast_arrays(*columns)),
        STATION.h0**2 if on_h else np.ones(len(K)),
    )
    result, peer = solarxl.fit(STATION, model), sm.WLS(K, x, weights).fit()
    assert result.values == approx(peer.params.to_numpy())
    assert list(result.standard_errors.values()) == approx(peer.bse.to_numpy())
    unseen = np.empty(len(K))
    for year in range(2001, 2005):
        out = (FRAME.date.dt.year == year).to_numpy()
        unseen[out] = x[out] @ sm.WLS(K[~out], x[~out], weights[~out]).fit().params
    errors = np.clip(unseen, 0, 1) * STATION.h0 - FRAME.radiation
    assert result.cross_validation.rmse == approx(np.sqrt(np.mean(errors**2)))


def test_curves_recover_the_coefficients_behind_their_data():
    night = FRAME.tmax - (FRAME.tmin + FRAME.tmin.shift(-1).fillna(FRAME.tmin)) / 2
    f = 0.017 * np.exp(np.exp(-0.053 * (FRAME.tmax + FRAME.tmin) / 2))
    d = night.clip(lower=0)
    for model, values, k in (
        ("bristow_campbell", [0.72, 0.04, 1.6], 0.72 * (1 - np.exp(-0.04 * d**1.6))),
        (
            "donatelli_campbell",
            [0.75, 0.3, 40],
            0.75 * (1 - np.exp(-0.3 * f * d**2 * np.exp(FRAME.tmin / 40))),
        ),
        ("exp_power", [0.25, 1.1], 0.25 * np.exp(1.1 * S)),
    ):
        result = solarxl.fit(
            station_of(FRAME.assign(radiation=k * STATION.h0)), model, fit_on="radiation"
        )
        assert result.values == approx(values, rel=1e-5) and result.cross_validation.rmse < 1e-4


def test_one_fit_leaves_out_sunless_days_and_says_so():
    result = solarxl.fit(STATION, "logarithmic")
    assert result.n == (FRAME.sunshine > 0).sum() and "undefined_rows" in codes(result.warnings)


def test_physical_warnings(bida):
    frame = bida.to_frame()
    steep = frame.assign(radiation=frame.h0 * (-0.1 + 1.15 * frame.sunshine / frame.daylength))
    assert codes(solarxl.fit(station_of(steep, 9.1)).warnings) >= {
        "a_below_zero",
        "a_plus_b_above_one",
    }
    assert "clearness_out_of_range" in codes(solarxl.fit(STATION, "ikeja_quadratic_lat2").warnings)


@pytest.mark.parametrize("text", ["__import__('os').system('x')", "s;1", "radiation", "s^9", ""])
def test_predictors_are_never_run_as_code(text):
    with pytest.raises(SolarXLError):
        solarxl.fit(STATION, f"linear: {text}")


def test_a_column_of_ones_own_as_a_predictor():
    frame = FRAME.assign(**{"Dust (ppm)": FRAME.humidity})
    own = solarxl.fit(station_of(frame, extra=["dust"]), predictors=["s", "dust"])
    assert own.values == approx(solarxl.fit(STATION, "sunshine_humidity").values)
    with pytest.raises(SolarXLError, match="Did you mean 'humidity'"):
        solarxl.fit(STATION, predictors="s, humdity")


def test_every_option_reaches_the_best_model_and_its_fallbacks():
    wind = np.random.default_rng(5).uniform(0, 8, len(S))  # which no named model uses
    frame = FRAME[["date", "sunshine"]].assign(radiation=(K + 0.02 * wind) * STATION.h0, wind=wind)
    options = {"predictors": "s, wind", "fit_on": "radiation", "method": "spencer"}
    options |= {"validate_from": 2004, "mpe_sign": "M-E", "tails": 1}
    for best in (
        solarxl.fit(station_of(frame), "best", **options),
        solarxl.compare(station_of(frame), **options).best,
    ):
        h0 = solarxl.extraterrestrial_h0(45, FRAME.date, "spencer")
        s = FRAME.sunshine / solarxl.daylength(45, FRAME.date, "spencer")
        x = np.column_stack([np.ones(len(s)), s, wind])
        peer = sm.WLS((frame.radiation / h0)[:1095], x[:1095], h0[:1095] ** 2).fit()
        assert best.values == approx(peer.params.to_numpy()) and best.holdout.n == 366
        assert (best.conventions.mpe_sign, best.conventions.tails) == ("measured-estimated", 1)
        assert all(fallback.n == 1095 for fallback in best.fallbacks)
        # The calibration's own geometry holds, whichever the station has.
        found = solarxl.estimate(station_of(frame), best).estimate
        assert found.to_numpy() == approx(peer.predict(x) * h0)
    on_k = solarxl.compare(STATION, fit_on="clearness")["sqrt_sunshine"]
    assert on_k.values == approx(
        sm.OLS(K, np.column_stack([S**0, S, S**0.5])).fit().params.to_numpy()
    )
    line = solarxl.fit(STATION, method="spencer")
    assert line.values == approx(np.polyfit(s, FRAME.radiation / h0, 1)[::-1])


def test_a_curve_stays_within_its_bounds():
    night = RANGE / RANGE.max()
    linear = station_of(FRAME.assign(radiation=(0.3 + 0.6 * night) * STATION.h0))
    assert solarxl.fit(linear, "bristow_campbell").coefficients["a"] == approx(1, abs=1e-3)


@pytest.mark.parametrize(("sunless", "is_fitted"), [(10, True), (11, False)])
def test_a_fit_in_cells_leaves_out_at_most_a_tenth_for_being_sunless(sunless, is_fitted):
    frame = FRAME[FRAME.sunshine > 0][:100].reset_index(drop=True)
    frame.loc[: sunless - 1, "sunshine"] = 0
    ranges = [column(frame[name]) for name in ("radiation", "sunshine", "date")]
    found = udfs.MODEL_FIT("logarithmic", *ranges[:2], 45, ranges[2])
    result = solarxl.fit(station_of(frame), "logarithmic")
    assert found == [approx(result.values)] if is_fitted else "days with no sunshine" in found
    (finding,) = [f for f in result.warnings if f.code == "undefined_rows"]
    assert finding.rows == tuple(range(1, sunless + 1))


def test_a_fit_stands_where_too_few_rows_are_left_to_validate_it():
    rows = FRAME.index[S > 0][150:153]  # any two of them would give a line, but not its errors
    result = solarxl.fit(station_of(FRAME.loc[rows]))
    assert result.values == approx(np.polyfit(S[rows], K[rows], 1)[::-1])
    assert result.cross_validation is None


def test_a_formula_is_its_equation():
    result = solarxl.fit(STATION, "sunshine_humidity")
    cells = {"sunshine": "4", "daylength": "8", "humidity": "60", "h0": "30"}
    text = result.form.formula([f"{value}" for value in result.values], cells)
    assert eval(text) == approx(
        result.values @ [1, 0.5, 60]
    )  # plain arithmetic, in either language


def test_published_coefficients_are_scored_but_never_refitted():
    result = solarxl.fit(STATION, "fao56")
    assert result.statistics.mbe == approx(np.mean((0.25 + 0.5 * S - K) * STATION.h0))
    assert result.cross_validation is None and not result.intervals


def test_the_best_model_keeps_its_warnings_and_fallbacks(best):
    assert "unit_inferred" in codes(best.warnings)
    assert {"weather_only", "season_only"} <= {entry.model for entry in best.fallbacks}
    assert solarxl.fit(STATION, best.model).values == approx(best.values)


def test_weather_that_never_varies_is_left_out_of_an_equation():
    """Alone it would repeat the constant, and times √s it would repeat √s."""
    frame = FRAME[["date", "sunshine", "radiation", "humidity"]]
    expected = solarxl.fit(station_of(frame), "sunshine_weather")
    found = solarxl.fit(station_of(frame.assign(rain=0, cloud=4)), "sunshine_weather")
    assert found.coefficients == approx(expected.coefficients) and len(found.coefficients) == 9


def test_the_fewest_rows_that_each_step_takes():
    assert solarxl.fit(station_of(FRAME[150:210]), "sqrt_sunshine").n == 60
    with pytest.raises(SolarXLError, match="at least 60 rows"):
        solarxl.fit(station_of(FRAME[150:209]), "sqrt_sunshine")
    assert solarxl.fit(station_of(FRAME[150:154])).cross_validation.n == 4
    scored = solarxl.fit(station_of(FRAME[150:152], name="Two"), "fao56")
    assert (scored.model, scored.n, scored.station) == ("fao56", 2, "Two")
    assert scored.period == "2001-05-31 to 2001-06-01"
