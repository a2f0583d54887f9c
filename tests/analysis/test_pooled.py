"""Estimates from few radiation days or none. Records are synthetic, unless a station is named."""

import json
from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import ROOT, codes, column, station_of, weathered

import solarxl
from solarxl import SolarXLError
from solarxl.analysis.estimate import make_estimates
from solarxl.udfs import MODEL_ESTIMATE

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
DAYS = weathered(years=2, a=0.2, b=0.5)
SUNSHINE = DAYS[["date", "sunshine"]]


def measured_on(days, frame=DAYS, **options):
    kept = frame.radiation.where(frame.index < days)
    return station_of(frame.assign(radiation=kept), 12, **options)


def pooled(frame, latitude=12, **options):
    return solarxl.fit(station_of(frame, latitude, **options), "pooled")


def test_with_no_radiation_the_curve_is_near_the_prototypes_and_rises_with_sunshine():
    """0.172 + 0.221 s + 0.322 √s was fitted on much the same stations by other code."""
    station = station_of(SUNSHINE, 12)
    found = solarxl.estimate(station)
    s, k = SUNSHINE.sunshine / station.daylength, found.estimate / station.h0
    assert k.to_numpy() == approx((0.172 + 0.221 * s + 0.322 * s**0.5).to_numpy(), abs=0.015)
    assert set(found.model) == {"pooled"} and set(found.flag) == {"uncalibrated"}
    # Errors between stations were found to need about K ± 0.08 to 0.115.
    assert ((found.upper - found.estimate) / station.h0).between(0.08, 0.115).all()
    assert "uses no radiation measured at this station" in found.attrs["warnings"][-1]["message"]


def test_the_local_share_is_how_far_the_estimates_follow_the_measurements():
    shares = []
    for days in (1, 2, 10, 30, 365):
        station = measured_on(days)
        higher = {**station.values, "radiation": station.values["radiation"] + 0.02 * station.h0}
        one, other = (solarxl.fit(s, "pooled") for s in (station, replace(station, values=higher)))
        rise = solarxl.estimate(station, other).estimate - solarxl.estimate(station, one).estimate
        assert one.local_share == approx(rise.sum() / (0.02 * station.h0.sum()))
        assert one.n == days and f"about {min(round(100 * one.local_share), 99)} %" in one.basis
        shares.append(one.local_share)
    assert shares == sorted(shares) and shares[0] < 0.2 and shares[-1] > 0.9


@pytest.mark.parametrize("days", [1, 3, 4, 30])
def test_a_few_days_get_the_pooled_model_by_every_route(days):
    station = measured_on(days)
    best, found = solarxl.fit(station, "best"), solarxl.estimate(station)
    assert (best.model, best.n, best.calibrated) == ("pooled", days, True)
    assert found.estimate.tolist() == approx(solarxl.estimate(station, "pooled").estimate.tolist())
    assert set(found.flag) == {""} and found.lower.notna().all()


@pytest.mark.parametrize(
    ("days", "scatter", "recommended"),
    [(120, 0.008, "angstrom"), (59, 0.008, "pooled"), (120, 0.04, "pooled")],
)
def test_on_part_of_a_year_a_local_model_wins_only_if_far_better(days, scatter, recommended):
    frame = SUNSHINE[:days]
    s = frame.sunshine / solarxl.daylength(12, frame.date)
    k = 0.45 + 0.2 * s + np.random.default_rng(0).normal(0, scatter, days)
    frame = frame.assign(radiation=k * solarxl.extraterrestrial_h0(12, frame.date))
    assert solarxl.compare(station_of(frame, 12)).recommended == recommended


def test_the_interval_in_k_is_wider_under_a_low_sun():
    """At 52° N, December's H0 is about 6.5, and (30 / 6.5) ** 0.15 is 1.26. June's is over 30."""
    intervals = solarxl.fit(station_of(weathered(52, 1), 52), "pooled").intervals
    assert intervals[11][1] / intervals[5][1] == approx(1.26, abs=0.04)


def test_every_set_of_columns_has_a_prior_and_uses_them_all():
    groups = {"sunshine": ["sunshine"], "trange": ["tmax", "tmin"]}
    groups |= {name: [name] for name in ("humidity", "rain", "cloud")}
    for chosen in (c for size in range(1, 6) for c in combinations(groups, size)):
        frame = DAYS[["date", *(name for group in chosen for name in groups[group])]][:365]
        if "sunshine" in chosen:
            assert set(pooled(frame).form.needs) == set(chosen) - {"cloud"}
        elif "trange" in chosen:
            assert set(pooled(frame).form.needs) == set(chosen)
        else:
            with pytest.raises(
                SolarXLError, match="needs sunshine, or maximum and minimum temperatures"
            ):
                pooled(frame)


def test_the_weather_moves_single_days_and_not_the_level():
    frame = DAYS.drop(columns="radiation")
    alone, moist, dry = (
        solarxl.estimate(station_of(each, 12)).estimate
        for each in (SUNSHINE, frame, frame.assign(humidity=frame.humidity - 20))
    )
    assert dry.tolist() == approx(moist.tolist())
    # Each set of columns has its own prior, from slightly different stations.
    assert moist.mean() == approx(alone.mean(), rel=0.01) and (moist - alone).std() > 0.1


def test_under_ten_months_are_too_few_to_centre_the_weather():
    assert pooled(DAYS[:270]).form.needs == ("sunshine",)
    assert "humidity" in pooled(DAYS[:300]).form.needs
    temperatures = DAYS[["date", "tmax", "tmin"]][:60]
    assert pooled(temperatures).values.tolist() == [0, 0.16]  # FAO-56 eq. 50


def test_a_year_of_radiation_brings_in_the_local_season():
    haze = 0.04 * np.sin(2 * np.pi * DAYS.date.dt.day_of_year / 365)
    hazy = DAYS.assign(radiation=DAYS.radiation + haze * solarxl.extraterrestrial_h0(12, DAYS.date))
    *_, sine, _, sine_times_s = solarxl.fit(measured_on(730, hazy), "pooled").values
    assert sine + 0.45 * sine_times_s == approx(0.04, abs=0.008)  # at the mean s
    assert "sin θ" not in solarxl.fit(measured_on(140, hazy), "pooled").equation


def test_a_patchy_or_impossible_column_is_left_out():
    frame = DAYS.assign(rain=DAYS.rain.where(DAYS.index < 400), humidity=DAYS.humidity + 100)
    assert pooled(frame, units={"humidity": "%"}).form.needs == ("sunshine", "trange")


def test_a_row_without_sunshine_keeps_the_local_level_and_says_so():
    frame = DAYS.assign(sunshine=DAYS.sunshine.mask(DAYS.index.isin([500, 600])))
    found = solarxl.estimate(measured_on(30, frame.assign(tmax=DAYS.tmax.mask(DAYS.index == 600))))
    assert found.model[[500, 600]].tolist() == ["pooled", "humidity"]
    assert found.flag[500] == "no sunshine; from temperature"
    assert (found.upper - found.lower)[500] > 1.3 * (found.upper - found.lower)[501]


def test_sunshine_from_other_years_than_the_radiation_is_still_used():
    frame = DAYS.assign(sunshine=DAYS.sunshine.mask(DAYS.index < 400))
    found = make_estimates(measured_on(400, frame))
    assert ["sunshine" in used.form.needs for used, _ in found.used] == [True, False]
    assert [rows for _, rows in found.used] == [330, 400]
    assert "sunshine_not_compared" in codes(found.warnings)


@pytest.mark.parametrize("days", [0, 2, 30])
def test_saved_it_is_a_plain_equation_for_later_rows(tmp_path, days):
    calibration = solarxl.fit(measured_on(days, DAYS.drop(columns="cloud")), "pooled")
    solarxl.save_calibration(calibration, path := tmp_path / "c.json")
    loaded, b = solarxl.load_calibration(path), json.loads(path.read_bytes())["coefficients"]
    assert (loaded.basis, loaded.calibrated) == (calibration.basis, days > 0)
    later = pd.DataFrame(
        {"date": ["2030-03-22", "2030-03-23"], "sunshine (h)": 0, "tmax (C)": 29, "tmin (C)": 20}
    ).assign(**{"humidity (%)": [80, None], "rain (mm)": 0})
    station = station_of(later, 12)
    found = solarxl.estimate(station, loaded)
    # By hand for day 81, when the declination is 0: without sun or rain, only these terms are left.
    k = b["b0"] + b["b4"] * np.cos(np.radians(12)) + b["b5"] * 3 + b["b8"] * 80
    assert found.estimate[0] == approx(k * station.h0[0]) and found.lower.notna().all()
    assert found.model.tolist() == ["pooled", "pooled"]
    with pytest.raises(SolarXLError, match="calibration again, with the step 'monthly'"):
        solarxl.estimate(station_of(SUNSHINE, 12, step="monthly"), loaded)


def test_a_calibration_of_format_2_still_gives_its_estimates():
    path = ROOT / "tests" / "kept" / "calibration_2.json"
    stored = json.loads(path.read_bytes())
    frame = pd.DataFrame({"date": ["2030-03-22", "2030-03-23"], "sunshine (h)": [3, 8]})
    station, b = station_of(frame, 12), stored["coefficients"]
    k = b["b0"] + b["b1"] / 4 + b["b2"] / 2 + b["b3"] / 16 + b["b4"] * np.cos(np.radians(12))
    found = solarxl.estimate(station, solarxl.load_calibration(path))
    expected = (k + np.array([0, *stored["clearness_intervals"][2]])) * station.h0[0]
    assert found.loc[0, ["estimate", "lower", "upper"]].tolist() == approx(expected)


def test_in_cells_it_needs_no_coefficients():
    found = MODEL_ESTIMATE("pooled", column(SUNSHINE.sunshine), 12, column(SUNSHINE.date))
    expected = solarxl.estimate(station_of(SUNSHINE, 12)).estimate
    assert [cell for (cell,) in found] == approx(expected.tolist())


def test_a_mountain_is_brighter_and_less_sure():
    low, high = (pooled(SUNSHINE, elevation=metres) for metres in (0, 3000))
    # FAO-56's clear sky gains 0.06 in 3,000 m, and snow adds to that.
    assert 0.06 < high.values[0] - low.values[0] < 0.13
    assert high.intervals[0][1] > 1.4 * low.intervals[0][1]
    assert "No elevation" in pooled(SUNSHINE).basis and "No elevation" not in low.basis


@pytest.mark.parametrize(
    ("frame", "site", "words"),
    [
        (SUNSHINE, {"elevation": 2400}, "as high as this one (2,400 m)"),
        (weathered(60, 1)[["date", "sunshine"]], {"latitude": 60}, "beyond 55°"),
        (SUNSHINE.assign(sunshine=9 + SUNSHINE.sunshine / 6), {}, "desert"),
        (SUNSHINE.assign(humidity=DAYS.humidity / 2), {}, "mean humidity"),
        (SUNSHINE.assign(rain=DAYS.rain / 4), {"units": {"rain": "mm"}}, "mm of rain a year"),
    ],
)
def test_a_site_unlike_the_pool_is_warned_of(frame, site, words):
    site = {"latitude": 12} | site
    for step in ("daily", "monthly"):
        warnings = make_estimates(station_of(frame, step=step, **site)).warnings
        assert [words in f.message for f in warnings if f.code == "unlike_the_pool"] == [True]


def test_a_saved_calibration_is_doubted_at_another_height():
    high = pooled(SUNSHINE, elevation=2400)
    for metres, is_doubted in ((30, True), (2000, False)):
        warnings = make_estimates(station_of(SUNSHINE, 12, elevation=metres), high).warnings
        assert ("far_from_calibration" in codes(warnings)) == is_doubted


def test_without_radiation_the_nights_show_a_latitude_of_the_wrong_sign():
    frame = DAYS.drop(columns="radiation").assign(sunshine=0.8 * DAYS.sunshine)
    for latitude in (12, -12):
        result = make_estimates(station_of(frame, latitude))
        mends = [f.mends for f in result.warnings if f.code == "nights_reversed"]
        assert mends == [[["--lat", "12"]]] * (latitude < 0)
        assert {"latitude's sign looks wrong" in flag for flag in result.flag} == {latitude < 0}


def test_an_ordinary_site_or_a_well_measured_one_is_not():
    assert "unlike_the_pool" not in codes(pooled(DAYS.drop(columns="radiation")).warnings)
    assert "unlike_the_pool" not in codes(pooled(DAYS, elevation=2400).warnings)


def test_measurements_far_from_the_pool_are_warned_of():
    dim = measured_on(20, DAYS.assign(radiation=0.65 * DAYS.radiation), units={"radiation": "MJ"})
    (doubt,) = (f for f in make_estimates(dim).warnings if f.code == "far_from_the_pool")
    assert "% lower than other stations" in doubt.message
    # With 120 days a local model wins, and the warning stays.
    dim = measured_on(120, DAYS.assign(radiation=0.5 * DAYS.radiation), units={"radiation": "MJ"})
    comparison = solarxl.compare(dim)
    assert comparison.recommended != "pooled" and "far_from_the_pool" in codes(comparison.warnings)
    assert "far_from_the_pool" not in codes(make_estimates(measured_on(20)).warnings)


def test_monthly_means_keep_fao56_and_gain_an_interval(bida):
    station = replace(bida, values={"sunshine": bida.values["sunshine"]})
    found = solarxl.estimate(station)
    expected = (0.25 + 0.5 * bida.values["sunshine"] / bida.daylength) * bida.h0
    assert found.estimate.tolist() == approx(expected) and set(found.model) == {"fao56"}
    # Other code found about K ± 0.08 on much the same stations.
    assert ((found.upper - found.estimate) / bida.h0).tolist() == approx([0.08] * 12, abs=0.01)
    assert "pooled" not in [entry.model for entry in solarxl.compare(bida)]


@pytest.mark.parametrize(("days", "most"), [(0, 0.88), (30, 0.83), (90, 0.79), (365, 0.75)])
def test_de_bilt_which_is_not_in_the_pool(stations, days, most):
    """The bounds are a prototype's means over ten stations; for a year, a purely local fit's."""
    whole = solarxl.read_station(stations / "knmi_etmgeg_260.txt", 52.10, elevation=2)
    record, row = whole.take(np.arange(1460)), np.arange(1460)
    measured = record.values["radiation"]
    shown = np.where((row < 365) & (row >= 365 - days), measured, np.nan)
    station = replace(record, values={**record.values, "radiation": shown})
    found, peer = (solarxl.estimate(station, name)[365:] for name in ("best", "fao56"))
    errors = [np.sqrt(np.mean((each.estimate - measured[365:]) ** 2)) for each in (found, peer)]
    assert errors[0] <= most * errors[1]
