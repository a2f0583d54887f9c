"""P50 and P90, the monthly band, and the seasons."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats
from support import MONTHS, station_of, weathered

import solarxl
from solarxl.analysis.pooled import pool
from solarxl.analysis.resource.seasons import seasons_of, spelt
from solarxl.analysis.study import make_study
from solarxl.science.calendar import MONTH_NAMES


def years_of(levels):
    """Monthly means of radiation alone, each year at its own level throughout."""
    dates = pd.date_range("2001-01-01", periods=12 * len(levels), freq="MS")
    ripple = np.tile([0.01, -0.01], 6 * len(levels))  # or the sensor would look stuck
    frame = pd.DataFrame({"date": dates, "Radiation (MJ/m2/day)": np.repeat(levels, 12) + ripple})
    return make_study(station_of(frame, 9.1))


def test_p90_of_a_long_measured_record():
    levels = np.array([19, 21, 20, 18.5, 21.5, 20, 19.5, 20.5, 22, 18, 20, 20])
    study = years_of(levels)
    year, spread = study.exceedance, levels.std(ddof=1) * np.sqrt(1 + 1 / 12)
    assert (year.p50, year.years, year.is_short) == (approx(7300, abs=0.1), 12, False)
    # Leap years add a little to the variation.
    assert year.p90 == approx(365 * stats.norm.ppf(0.1, 20, spread), rel=1e-3)
    lower, upper = stats.t.interval(0.9, 11, 20, spread)
    assert (study.band.lower, study.band.upper) == (
        approx([lower] * 12, abs=0.011),
        approx([upper] * 12, abs=0.011),
    )


@pytest.mark.parametrize("count", [1, 9, 10])
def test_a_few_like_years_vary_as_is_usual_elsewhere(count):
    year = years_of(levels := np.resize([19.9, 20.1], count)).exceedance
    totals = levels * np.resize([365, 365, 365, 366], count)
    variation = 0.037 if count < 10 else stats.variation(totals, ddof=1)
    assert year.is_short == (count < 10) and year.variation == approx(variation, abs=1e-5)


def test_the_models_error_counts_as_far_as_the_total_is_estimated():
    frame = weathered(12, 12)[["date", "sunshine", "radiation"]]
    none, month, _, whole_year = (gain.mean * 1.2533 for gain in pool.load().gains["sunshine"])
    for days, error in ((0, none), (30, month), (730, whole_year), (len(frame), whole_year)):
        measured = frame.radiation.where(frame.index < days)
        year = make_study(station_of(frame.assign(radiation=measured), 12)).exceedance
        share = 1 - measured.sum() / frame.radiation.sum()
        assert (year.estimated_share, year.model_error) == approx((share, error), abs=0.002)
        variance = year.own_variation**2 * (1 + 1 / 12) + (share * error) ** 2
        assert year.p90 / year.p50 == approx(stats.norm.ppf(0.1, 1, np.sqrt(variance)), abs=2e-4)


def test_a_stations_own_yearly_errors_count_if_they_are_greater():
    frame = weathered(12, 8)[["date", "sunshine", "radiation"]]
    frame["radiation"] *= np.where(frame.date.dt.year % 2, 1.08, 0.92)
    assert make_study(station_of(frame, 12)).exceedance.model_error == approx(0.08, abs=0.005)


def test_years_without_any_observation_do_not_pass_for_steady_ones():
    frame = weathered(12, 12)[["date", "sunshine", "radiation"]]
    frame.loc[frame.date.dt.year > 2004, ["sunshine", "radiation"]] = np.nan
    assert make_study(station_of(frame, 12)).exceedance.years == 4


def test_without_years_the_band_is_the_estimates_interval(bida):
    band, estimates = make_study(bida).band, solarxl.estimate(bida)
    assert not band.spans_years
    assert band.lower == approx(estimates.lower.to_numpy()) and band.upper == approx(
        estimates.upper.to_numpy()
    )


def test_an_uncalibrated_band_is_wider_than_the_years_alone():
    frame = weathered(12, 10)[["date", "sunshine"]]
    study = make_study(station := station_of(frame, 12, step="monthly"))
    estimates = pd.Series(study.rows.estimate).groupby(station.months)
    of_years = stats.t.ppf(0.95, 9) * estimates.std() * np.sqrt(1.1)
    of_model = pool.load().half_widths["fao56"]["monthly"] * station.h0[:12]
    assert study.band.upper - study.radiation == approx(np.hypot(of_years.to_numpy(), of_model))


def test_a_months_band_is_two_thirds_of_a_days_interval():
    frame = weathered(12, 1)[["date", "sunshine"]]
    study = make_study(station_of(frame, 12))
    daily = pd.Series(study.rows.upper - study.rows.lower).groupby(frame.date.dt.month)
    # FAO-56's intervals in K at the pool's stations are ± 0.089 for a month and ± 0.134 for a day.
    assert study.band.upper - study.band.lower == approx(daily.mean().to_numpy() * 2 / 3, rel=0.01)


def test_a_local_fit_on_part_of_the_year_is_no_surer_than_none():
    frame = weathered(12, 4)[["date", "sunshine", "radiation"]]
    in_summer = frame.assign(radiation=frame.radiation.where(frame.date.dt.month.between(5, 8)))
    found = [
        make_study(station_of(f, 12, step="monthly"))
        for f in (in_summer, frame[["date", "sunshine"]])
    ]
    assert found[0].calibration.calibrated
    assert found[0].exceedance.model_error == found[1].exceedance.model_error


RAINS = [5, 5, 80, 50, 90, 10, 5, 5, 20, 70, 100, 30]


@pytest.mark.parametrize(
    ("latitude", "longitude", "rain", "expected"),
    [
        (9, 6, None, "Dry season: November to April; Rainy season: May to October"),
        (9, 38, None, "Clearer half: February to July; Cloudier half: August to January"),
        (9, None, None, "Clearer half: February to July; Cloudier half: August to January"),
        (-9, 6, None, "Clearer half: February to July; Cloudier half: August to January"),
        (9, 6, RAINS, "Rainy season: March to May and October to November"),
        (9, 38, [200] * 12, "Clearer half: February to July"),
        (52, 5, RAINS, "Winter: December to February; Spring: March to May"),
        (-35, 5, None, "Summer: December to February; Autumn: March to May"),
    ],
)
def test_the_seasons_fit_the_site(latitude, longitude, rain, expected):
    columns = {"Month": MONTHS, "Sunshine (h)": 5.0, "Rain (mm)": rain, "Longitude": longitude}
    station = station_of(pd.DataFrame(columns).dropna(axis=1), latitude)
    clearness = np.array([0.4, *[0.6] * 6, *[0.4] * 5])
    found = seasons_of(station, clearness * station.h0)
    assert expected in "; ".join(
        f"{name}: {spelt(months)}" for name, months in found.months.items()
    )
    assert ("West Africa" in found.basis) == expected.startswith("Dry season: November")


@given(st.sets(st.integers(1, 12), min_size=1, max_size=11))
def test_a_seasons_words_give_back_its_months(months):
    read = set()
    for stretch in spelt(tuple(months)).split(" and "):
        ends = [MONTH_NAMES.index(name) for name in stretch.split(" to ")]
        read |= {(ends[0] + step) % 12 + 1 for step in range((ends[-1] - ends[0]) % 12 + 1)}
    assert read == months
