"""Fitting, comparing and estimating on synthetic records, against pandas and statsmodels."""

import json
import pickle
import re

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from pytest import approx
from support import MONTHS, RADIATION, codes, column, station_of, synthetic

import solarxl
from solarxl import SolarXLError, udfs
from solarxl.analysis.year import solar_design
from solarxl.science.models import MODELS

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
FRAME = synthetic()
STATION = station_of(FRAME)
K, S = FRAME.radiation / STATION.h0, FRAME.sunshine / STATION.daylength
RANGE = FRAME.tmax - FRAME.tmin


@pytest.fixture(scope="module")
def comparison():
    return solarxl.compare(STATION)


@pytest.fixture(scope="module")
def best():
    return solarxl.fit(STATION, "best")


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


def test_bristow_campbell_uncalibrated_and_after_a_gap():
    frame = pd.DataFrame(
        {
            "date": ["2020-06-10", "2020-06-11", "2020-06-20"],
            "tmax": [25, 27, 30],
            "tmin": [10, 14, 20],
        }
    )
    d = np.array([25 - 12, 27 - 14, 30 - 20])  # 20 June is not tomorrow
    station = station_of(frame)
    expected = 0.7 * (1 - np.exp(-0.036 * np.exp(-0.154 * d.mean()) * d**2.4)) * station.h0
    assert solarxl.estimate(station, "bristow_campbell").estimate.to_numpy() == approx(expected)


def test_the_comparison_finds_the_model_behind_the_data(comparison):
    assert comparison.recommended == "sunshine_weather" and comparison.fold == "year"
    assert {entry.n for entry in (*comparison, *comparison.published)} == {len(FRAME)}
    aside = {entry.model: entry.reason for entry in comparison.skipped}
    assert all("sunless days" in aside[name] for name in ("logarithmic", "linear_log", "power"))
    assert {entry.model for entry in comparison} | set(aside) == set(MODELS)
    assert comparison.to_frame().recommended.sum() == 1


def test_angstrom_is_recommended_when_it_is_true():
    noise = np.random.default_rng(3).normal(0, 0.03, len(S))
    station = station_of(FRAME.assign(radiation=(0.25 + 0.5 * S + noise) * STATION.h0))
    assert solarxl.compare(station).recommended == "angstrom"


def test_printed_equations_reproduce_their_estimates(comparison):
    for entry in comparison:
        rounded = np.array([float(f"{value:.{entry.digits}g}") for value in entry.values])
        shown = {abs(float(n)) for n in re.findall(r"\d+\.?\d*", entry.equation)}
        assert set(abs(rounded)) <= shown
        design = entry.form.design(STATION.conditions)
        gap = entry.form.clearness(rounded, design) - entry.form.clearness(entry.values, design)
        assert np.abs(gap * STATION.h0).max() < 0.01


def test_one_fit_leaves_out_sunless_days_and_says_so():
    result = solarxl.fit(STATION, "logarithmic")
    assert result.n == (FRAME.sunshine > 0).sum() and "undefined_rows" in codes(result.warnings)


def test_a_patchy_column_does_not_shrink_the_comparison():
    frame = FRAME.assign(
        humidity=FRAME.humidity.where(FRAME.index < 300), rain=FRAME.rain.where(FRAME.index > 4)
    )
    result = solarxl.compare(station_of(frame))
    assert {entry.n for entry in result} == {len(FRAME) - 5}
    assert "incomplete_rows" in codes(result.warnings) and "RH" not in result.best.equation
    assert "humidity is missing" in next(
        s.reason for s in result.skipped if s.model == "sunshine_humidity"
    )


def test_long_equations_need_a_long_record():
    aside = {s.model: s.reason for s in solarxl.compare(station_of(FRAME[:200])).skipped}
    assert (
        "300 rows" in aside["sunshine_weather"]
        and "all through the year" in aside["sunshine_season"]
    )


@pytest.mark.parametrize("step", ["daily", "climatology"])
def test_validation_years_take_no_part(step):
    later = FRAME.date.dt.year >= 2004
    spoilt = FRAME.assign(radiation=FRAME.radiation.mask(later, 0.8 * FRAME.radiation))
    result = solarxl.compare(station_of(spoilt, step=step), validate_from=2004)
    alone = solarxl.compare(station_of(FRAME[~later], step=step))
    assert result.recommended == alone.recommended
    assert all(entry.coefficients == alone[entry.model].coefficients for entry in result)
    held = station_of(spoilt[later], step=step)
    errors = solarxl.estimate(held, result["angstrom"]).estimate - held.values["radiation"]
    assert result["angstrom"].holdout.rmse == approx(np.sqrt(np.mean(errors**2)))
    with pytest.raises(SolarXLError, match="Choose a year inside"):
        solarxl.compare(STATION, validate_from=2030)


def test_what_the_validation_years_lack_does_not_change_the_choice(tmp_path):
    later = FRAME.date.dt.year >= 2004
    station = station_of(FRAME.assign(sunshine=FRAME.sunshine.mask(later)))
    result = solarxl.compare(station, validate_from=2004)
    assert result.recommended == "sunshine_weather" and "not_validated" in codes(result.warnings)
    assert result.best.holdout is None and result["chen"].holdout.n == 366
    assert solarxl.write_report(station, tmp_path / "r.xlsx", validate_from=2004).exists()
    with pytest.raises(SolarXLError, match="no valid radiation from 2004 on"):
        solarxl.fit(
            station_of(FRAME.assign(radiation=FRAME.radiation.mask(later))), validate_from=2004
        )
    drifted = station_of(
        FRAME.assign(radiation=FRAME.radiation.mask(later, 0.75 * FRAME.radiation))
    )
    assert "worse_in_validation" in codes(solarxl.fit(drifted, validate_from=2004).warnings)


def test_a_thin_calibration_says_so():
    winter = station_of(FRAME.assign(radiation=FRAME.radiation.where(FRAME.date.dt.month == 1)))
    assert "part_of_the_year" in codes(solarxl.fit(winter).warnings)
    flags = solarxl.estimate(winter).flag
    assert "month outside" in flags[180] and "month outside" not in flags[40]
    few = solarxl.compare(station_of(FRAME[:8]))
    assert len(few.best.coefficients) <= 2 and "few_rows" in codes(few.warnings)
    two = station_of(FRAME.assign(radiation=FRAME.radiation.where(FRAME.index < 2)))
    assert set(solarxl.estimate(two).model) == {"fao56"}


def test_contradicting_rows_are_not_valid_measurements():
    result = solarxl.estimate(
        station_of(pd.concat([FRAME, FRAME[5:6].assign(radiation=3)], ignore_index=True))
    )
    both = result.iloc[[5, -1]]
    assert both.filled.equals(both.estimate) and both.flag.str.contains("date repeated").all()


def test_averaging_against_pandas():
    months = FRAME.set_index("date").resample("MS").agg({"radiation": "mean", "rain": "sum"})
    for step, expected in (
        ("monthly", months),
        ("climatology", months.groupby(months.index.month).mean()),
    ):
        found = STATION.averaged(step).to_frame()
        assert found[["radiation", "rain"]].to_numpy() == approx(expected.to_numpy())


@pytest.mark.parametrize(
    ("days", "kept"),
    [(range(0, 20, 2), True), (range(0, 22, 2), False), (range(4), True), (range(5), False)],
)
def test_the_wmo_rule(days, kept):
    for frame in (
        FRAME.drop(index=list(days)),
        FRAME.assign(radiation=FRAME.radiation.mask(FRAME.index.isin(days), -999)),
    ):
        monthly = station_of(frame, step="monthly")
        assert np.isnan(monthly.values["radiation"][0]) != kept
        assert ("incomplete_month" in codes(solarxl.check(monthly))) != kept


def test_long_term_means_pair_radiation_with_the_same_years_sunshine():
    frame = FRAME.assign(radiation=FRAME.radiation.where(FRAME.date.dt.year == 2003))
    paired = station_of(frame[frame.date.dt.year == 2003], step="climatology")
    assert station_of(frame, step="climatology").values["sunshine"] == approx(
        paired.values["sunshine"]
    )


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


def test_intervals_cover_nine_unseen_days_in_ten(best):
    frame = solarxl.estimate(station_of(synthetic(seed=9, start=2010)), best)
    inside = frame.measured.between(frame.lower, frame.upper)
    for months in ([12, 1, 2], [6, 7, 8]):
        assert 0.85 < inside[frame.date.dt.month.isin(months)].mean() < 0.95


@pytest.mark.parametrize("stored", [False, True])
def test_each_row_falls_back_to_what_it_has(best, stored):
    frame = FRAME.copy()
    frame.loc[100:103, "radiation"] = [np.nan, 99, np.nan, np.nan]
    frame.loc[101, "humidity"] = frame.loc[102, "sunshine"] = np.nan
    frame.loc[103, frame.columns[1:]] = np.nan
    station = station_of(frame.drop(columns="radiation") if stored else frame)
    result = solarxl.estimate(station, best if stored else None)
    assert result.model[100] == "sunshine_weather" and "sunshine" in result.model[101]
    assert result.model[102:104].tolist() == ["weather_only", "season_only"]
    assert result.filled[100:104].tolist() == result.estimate[100:104].tolist()
    assert stored or result.filled[:100].tolist() == FRAME.radiation[:100].tolist()
    widths = (result.upper - result.lower)[[100, 102, 103]]
    assert widths.is_monotonic_increasing and "no sunshine or weather" in result.flag[103]
    assert (
        (result.lower >= 0)
        & (result.lower <= result.estimate)
        & (result.estimate <= result.upper)
        & (result.upper <= station.h0)
    ).all()


def test_inputs_outside_the_calibrated_range_are_flagged(best):
    frame = FRAME[:40].assign(rain=FRAME.rain[:40].mask(FRAME.index[:40] == 7, 900))
    with pytest.warns(UserWarning, match="outside the calibrated range: row 8"):
        result = solarxl.estimate(station_of(frame), best)
    assert result.flag[7] == "rain outside the calibrated range"


def test_without_radiation_estimates_are_uncalibrated_and_have_no_interval():
    frame = FRAME.drop(columns="radiation").assign(sunshine=FRAME.sunshine.mask(FRAME.index == 3))
    result = solarxl.estimate(station_of(frame))
    expected = ((0.25 + 0.5 * S).mask(FRAME.index == 3, 0.16 * RANGE**0.5)) * STATION.h0
    assert result.estimate.to_numpy() == approx(expected.to_numpy())
    assert result.lower.isna().all() and set(result.flag) == {"uncalibrated"}
    assert result.model[2:4].tolist() == ["fao56", "hargreaves_inland"]


def test_the_polar_year():
    frame = synthetic(78.0)
    station = station_of(frame, 78)
    result = solarxl.estimate(station)
    assert (result.estimate[station.h0 == 0] == 0).all() and result.estimate.notna().all()
    assert solarxl.fit(station).n < (station.h0 > 0).sum() + 1 < len(frame)


def test_a_calibration_keeps_to_its_step_and_hemisphere(best, bida):
    with pytest.raises(SolarXLError, match="same --step"):
        solarxl.estimate(STATION.averaged("monthly"), best)
    with pytest.warns(UserWarning, match="made on daily values"):
        assert (
            solarxl.estimate(STATION.averaged("monthly"), solarxl.fit(STATION)).lower.isna().all()
        )
    with pytest.raises(SolarXLError, match="seasons are reversed"):
        solarxl.estimate(station_of(synthetic(-45.0), -45), best)


def test_a_stored_calibration_gives_the_same_estimates(best, tmp_path):
    solarxl.save_calibration(best, path := tmp_path / "c.json")
    gappy = station_of(
        FRAME.drop(columns="radiation").mask(
            np.random.default_rng(0).random((len(FRAME), 7)) < [0, *[0.2] * 6]
        )
    )
    pd.testing.assert_frame_equal(
        solarxl.estimate(gappy, solarxl.load_calibration(path)), solarxl.estimate(gappy, best)
    )
    stored = json.loads(path.read_text(encoding="utf-8"))
    for change, message in (
        ({"format_version": 2}, "newer solarxl"),
        ({"coefficients": {"a": 1}}, "coefficients are not"),
        ({"coefficients": stored["coefficients"] | {"b0": "1"}}, "not a number"),
        ({"step": "hourly"}, "unknown step"),
    ):
        path.write_text(json.dumps(stored | change))
        with pytest.raises(SolarXLError, match=message):
            solarxl.load_calibration(path)


def test_slips_in_a_script_get_clear_errors(comparison):
    for slip in (
        lambda: solarxl.fit("station.csv"),
        lambda: solarxl.compare(FRAME),
        lambda: solarxl.fit(STATION, validate_from="soon"),
        lambda: solarxl.estimate(STATION, comparison),
        lambda: solarxl.Station.from_frame({"sunshine": [1]}, 9.1),
        lambda: solarxl.read_station("station.csv", columns=["a"]),
    ):
        with pytest.raises(SolarXLError):
            slip()


def test_results_are_immutable_and_print_well(bida):
    result = solarxl.fit(bida)
    with pytest.raises(TypeError):
        result.coefficients["a"] = 0
    with pytest.raises(ValueError, match="read-only"):
        bida.values["radiation"][0] = 0
    assert "K = 0.1192 + 0.7782 s" in repr(result) and list(result.to_frame().index) == ["a", "b"]
    assert pickle.loads(pickle.dumps(bida)).values["radiation"].tolist() == RADIATION
    assert pickle.loads(pickle.dumps(result)).coefficients == result.coefficients


@pytest.mark.parametrize("latitude", [-50, -25, 3, 25, 50])
def test_the_best_tilt_beats_every_other(latitude):
    h = 0.6 * np.ravel(udfs.EXTRATERRESTRIAL_H0(latitude, [MONTHS]))
    design = solar_design(h, float(latitude), "cooper")
    grid = np.array(udfs.TILTED_H([h], latitude, [MONTHS], column(range(91))))
    days = pd.date_range("2001-01-01", periods=12, freq="MS").days_in_month
    assert design.best_tilt == (grid @ days).argmax()
    assert design.worst_month_tilt == grid.min(axis=1).argmax()
    assert 0.5 * abs(latitude) <= design.best_tilt <= abs(latitude)  # diffuse light favours flat
