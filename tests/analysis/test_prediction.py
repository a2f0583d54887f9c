"""Estimates, their fallbacks, flags and intervals, on synthetic records."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from record import FRAME, RANGE, STATION, S
from support import codes, station_of, synthetic

import solarxl
from solarxl import SolarXLError
from solarxl.analysis.calibration import Numbers

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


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


def test_a_thin_calibration_says_so():
    winter = station_of(FRAME.assign(radiation=FRAME.radiation.where(FRAME.date.dt.month == 1)))
    assert "part_of_the_year" in codes(solarxl.fit(winter).warnings)
    flags = solarxl.estimate(winter, "angstrom").flag
    assert "month outside" in flags[180] and "month outside" not in flags[40]
    few = solarxl.compare(station_of(FRAME[:8]))
    assert few.recommended == "pooled" and "few_rows" in codes(few.warnings)


def test_contradicting_rows_are_not_valid_measurements():
    result = solarxl.estimate(
        station_of(pd.concat([FRAME, FRAME[5:6].assign(radiation=3)], ignore_index=True))
    )
    both = result.iloc[[5, -1]]
    assert both.filled.equals(both.estimate) and both.flag.str.contains("date repeated").all()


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
    assert result.model[100] == "pooled" and "sunshine" in result.model[101]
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
    with pytest.warns(
        UserWarning, match="the rain is outside the range that the model was fitted on, .*: row 8"
    ):
        result = solarxl.estimate(station_of(frame), best)
    assert result.flag[7] == "rain outside the calibrated range"


def test_without_radiation_a_named_published_set_falls_back_to_another():
    frame = FRAME.drop(columns="radiation").assign(sunshine=FRAME.sunshine.mask(FRAME.index == 3))
    result = solarxl.estimate(station_of(frame), "fao56")
    expected = ((0.25 + 0.5 * S).mask(FRAME.index == 3, 0.16 * RANGE**0.5)) * STATION.h0
    assert result.estimate.to_numpy() == approx(expected.to_numpy())
    assert (result.lower < result.upper).all() and set(result.flag) == {"uncalibrated"}
    assert result.model[2:4].tolist() == ["fao56", "hargreaves_inland"]


def test_the_polar_year():
    frame = synthetic(78.0)
    station = station_of(frame, 78)
    result = solarxl.estimate(station)
    assert (result.estimate[station.h0 == 0] == 0).all() and result.estimate.notna().all()
    assert solarxl.fit(station).n < (station.h0 > 0).sum() + 1 < len(frame)


def test_a_calibration_keeps_to_its_step_and_hemisphere(best, bida):
    with pytest.raises(SolarXLError, match="calibration again, with the step 'monthly'"):
        solarxl.estimate(STATION.averaged("monthly"), best)
    with pytest.warns(UserWarning, match="made on daily values"):
        assert (
            solarxl.estimate(STATION.averaged("monthly"), solarxl.fit(STATION)).lower.isna().all()
        )
    with pytest.raises(SolarXLError, match="seasons are reversed"):
        solarxl.estimate(station_of(synthetic(-45.0), -45), best)


def test_each_month_has_its_own_interval_around_the_estimate_as_held():
    months = np.arange(1, 13)
    wild = replace(
        solarxl.fit(STATION),
        coefficients=Numbers(a=-0.3, b=1.8),
        intervals=tuple(zip(-0.01 * months, 0.02 * months, strict=True)),
    )
    found, k, month = (
        solarxl.estimate(STATION, wild),
        (1.8 * S - 0.3).clip(0, 1),
        FRAME.date.dt.month,
    )
    for name, expected in (
        ("estimate", k),
        ("lower", k - 0.01 * month),
        ("upper", k + 0.02 * month),
    ):
        assert found[name].to_numpy() == approx(expected.clip(0, 1).to_numpy() * STATION.h0)
