"""The satellite blend, against its prior worked out by hand. The data are synthetic, except in the
tests of accuracy."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from mock_power import LATITUDE, days_of, satellite_file
from pytest import approx
from support import MONTHS, codes, station_of
from textbook import sun
from textbook.pooled import POOL

import solarxl
from solarxl import udfs

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
DAYS = days_of(2005, 2006)
H0 = solarxl.extraterrestrial_h0(LATITUDE, DAYS.date)
TEMPERATURES = ["tmax", "tmin"]


@pytest.fixture
def station(tmp_path):
    def station(days, first=2001, last=2020, **options):
        path = satellite_file(tmp_path / "s.csv", first, last)
        return station_of(days, LATITUDE, reference=path, elevation=0, **options)

    return station


def weight_beside(terms):
    """The least-variance weight of the second of two estimates whose errors are correlated."""
    own = POOL["priors"][terms]["noise"]
    covariance = np.array([[own**2, 0.38 * own * 0.06], [0.38 * own * 0.06, 0.06**2]])
    weights = np.linalg.solve(covariance, np.ones(2))
    return weights[1] / weights.sum()


@pytest.mark.parametrize(
    ("columns", "terms"),
    [(["sunshine"], "1 s sqrt(s) s^2 noon_sun"), (TEMPERATURES, "1 sqrt(trange) trange")],
)
def test_with_no_radiation_it_is_a_weighted_mean(station, columns, terms):
    record, weight = station(DAYS[["date", *columns]]), weight_beside(terms)
    found, pooled = solarxl.estimate(record), solarxl.estimate(record, "pooled").estimate
    assert set(found.model) == {"satellite_blend"} and set(found.flag) == {"uncalibrated"}
    assert found.estimate.to_numpy() == approx((1 - weight) * pooled + weight * DAYS.satellite)
    assert 0.85 < DAYS.radiation.between(found.lower, found.upper).mean() < 0.99


def test_local_days_move_it_by_bayes_rule(station):
    """With the satellite alone, K = a + b Kref has the prior a = 0 ± 0.025 and b = 1 ± 0.07."""
    is_shown = DAYS.index < 40
    days = DAYS[["date"]].assign(radiation=(0.95 * DAYS.radiation).where(is_shown), rain=1.0)
    rows = np.column_stack([np.ones(40), (DAYS.satellite / H0)[is_shown]])
    weights = (H0[is_shown] / H0.mean()) ** 2 / (3 * 0.06**2)
    mixed = sm.WLS(
        [*(days.radiation / H0)[is_shown], 0, 1],
        np.vstack([rows, np.eye(2)]),
        [*weights, 0.025**-2, 0.07**-2],
    ).fit()
    found = solarxl.fit(station(days), "best")
    assert found.model == "satellite_blend" and found.values == approx(mixed.params)
    assert "40 days of radiation measured at this station" in found.basis


@pytest.mark.parametrize("columns", [["sunshine"], [*TEMPERATURES, "humidity"]])
@pytest.mark.parametrize("measured", [0, 60, 700])
def test_days_without_a_satellite_value_are_estimated_as_before(station, columns, measured):
    days = DAYS[["date", *columns]].assign(radiation=DAYS.radiation.where(DAYS.index < measured))
    found = solarxl.estimate(station(days, 2001, 2005))
    before = solarxl.estimate(station_of(days, LATITUDE, elevation=0))
    assert set(found.model[:365]) == {"satellite_blend"}
    names = ["estimate", "lower", "upper", "model"]
    pd.testing.assert_frame_equal(found[names][365:], before[names][365:])


def test_a_day_that_lacks_an_input_still_gets_the_satellite(station):
    days = DAYS[["date", "sunshine", *TEMPERATURES]].copy()
    days.loc[5:9, "sunshine"] = days.loc[9, TEMPERATURES] = np.nan
    found = solarxl.estimate(station(days))
    assert set(found.model) == {"satellite_blend"}
    assert found.estimate[9] == approx(DAYS.satellite[9]) and "from the satellite" in found.flag[5]


def means_file(path, means):
    pd.DataFrame({"Month": MONTHS, "Radiation (MJ/m2)": means}).to_csv(path, index=False)
    return path


def test_long_term_means_move_only_the_level_of_each_month_and_only_without_sunshine(tmp_path):
    means = np.linspace(16, 21, 12)
    path = means_file(tmp_path / "means.csv", means)
    record = station_of(DAYS[["date", *TEMPERATURES]], LATITUDE, reference=path)
    moved = (solarxl.estimate(record).estimate - solarxl.estimate(record, "pooled").estimate) / H0
    month = DAYS.date.dt.month
    hargreaves = (0.16 * (DAYS.tmax - DAYS.tmin) ** 0.5).groupby(month).mean().to_numpy()
    gap = means / sun.extraterrestrial(LATITUDE, np.array(sun.MEAN_DAYS)) - hargreaves
    assert moved.to_numpy() == approx(0.7 * gap[month - 1])

    days = DAYS[["date", "radiation", "sunshine", *TEMPERATURES]]
    with_it, without = (station_of(days, LATITUDE, reference=x) for x in (path, None))
    pd.testing.assert_frame_equal(solarxl.estimate(with_it), solarxl.estimate(without))


@pytest.mark.parametrize("has_days", [True, False])
def test_the_interval_with_no_radiation(station, tmp_path, has_days):
    """Two months have no weather terms, so the pooled model's K is x'b with x = (1, √ΔT)."""
    days, stored = DAYS[151:212], POOL["priors"]["1 sqrt(trange)"]
    root = np.array([[*stored["root"][0], 0], stored["root"][1]])
    x = np.column_stack([np.ones(len(days)), (days.tmax - days.tmin) ** 0.5])
    covariance, own = root @ root.T, stored["noise"]
    if has_days:
        record, w = station(days[["date", *TEMPERATURES]]), weight_beside("1 sqrt(trange)")
        seen = days.satellite / H0[151:212]
        noise = ((1 - w) * own) ** 2 + (w * 0.06) ** 2 + 2 * w * (1 - w) * 0.38 * own * 0.06
        covariance *= (1 - w) ** 2 + 0.15**2
        others = w**2 * (0.025**2 + (0.07 * seen) ** 2) + (0.15 * (seen - 0.16 * x[:, 1])) ** 2
    else:
        path = means_file(tmp_path / "means.csv", [20] * 12)
        record = station_of(days[["date", *TEMPERATURES]], LATITUDE, reference=path, elevation=0)
        # The satellite's level is one more observation of the usual day, to within 0.035.
        usual = x.mean(axis=0)
        covariance = np.linalg.inv(np.linalg.inv(covariance) + np.outer(usual, usual) / 0.035**2)
        noise, others = own**2, (0.15 * record.screened["reference_gap"]) ** 2
    variance = np.mean(np.einsum("ij,jk,ik->i", x, covariance, x) + others) + noise
    found = solarxl.estimate(record)
    assert ((found.upper - found.estimate) / H0[151:212]).to_numpy() == approx(1.58 * variance**0.5)


def test_monthly_means_of_temperature_get_the_blend_and_those_of_sunshine_do_not(station):
    record = station(DAYS[["date", *TEMPERATURES]], step="monthly")
    weight, seen = weight_beside("1 sqrt(trange)"), DAYS.resample("MS", on="date").satellite.mean()
    hargreaves = solarxl.estimate(record, "hargreaves_inland").estimate
    expected = (1 - weight) * hargreaves + weight * seen.to_numpy()
    assert solarxl.estimate(record).estimate.to_numpy() == approx(expected)
    sunny = station(DAYS[["date", "sunshine", *TEMPERATURES]], step="monthly")
    assert set(solarxl.estimate(sunny).model) == {"fao56"}


def test_a_named_model_keeps_its_numbers_and_no_reference_means_no_blend(station):
    days = DAYS[["date", "radiation", "sunshine"]]
    plain = station_of(days, LATITUDE, elevation=0)
    for name in ("angstrom", "pooled"):
        assert (
            solarxl.fit(station(days), name).coefficients == solarxl.fit(plain, name).coefficients
        )
    assert solarxl.compare(station(days)).recommended == "satellite_blend"
    assert "satellite" not in str(solarxl.compare(plain).to_dict())
    assert (
        "Satellite blend model was not compared"
        in solarxl.compare(station(days, 2006)).not_compared[-1]
    )
    with pytest.raises(solarxl.SolarXLError, match="satellite series as its reference"):
        solarxl.fit(plain, "satellite_blend")
    table = [["Date", "Sunshine (h)"], ["2020-01-01", 5], ["2020-01-02", 6]]
    assert "cannot use a satellite" in str(udfs.MODEL_ESTIMATE("satellite_blend", table, 12))


def test_a_saved_blend_gives_the_same_and_falls_back_without_a_reference(station, tmp_path):
    fitted = solarxl.fit(station(DAYS[["date", "radiation", "sunshine"]]), "satellite_blend")
    solarxl.save_calibration(fitted, tmp_path / "blend.json")
    saved, later = (
        solarxl.load_calibration(tmp_path / "blend.json"),
        days_of(2010, 2010, "sunshine"),
    )
    pd.testing.assert_frame_equal(*(solarxl.estimate(station(later), c) for c in (saved, fitted)))
    assert saved.basis == fitted.basis and "reference" in codes(saved.warnings)
    assert set(solarxl.estimate(station_of(later, LATITUDE), saved).model) == {"pooled"}


@pytest.mark.parametrize(
    ("anchor", "peer", "target"),
    [("trange", "hargreaves_inland", 0.64), ("sunshine", "fao56", 0.82)],
)
def test_the_accuracy_at_real_stations(beside_stations, anchor, peer, target):
    """Unlike benchmarks/satellite.py, this does not leave each station out of the fitting."""
    folder, results = beside_stations("satellite"), []
    for pair in pd.read_csv(folder / "pairs.csv").itertuples():
        options = {"elevation": pair.elevation, "reference": folder / pair.satellite}
        whole = solarxl.read_station(folder / pair.ground, pair.latitude, **options)
        whole = whole.without(["sunshine"] * (anchor == "trange"))
        rows = whole.complete_rows(["radiation", "reference_h", anchor])
        if (rows := np.flatnonzero(rows & (whole.dates >= np.datetime64("2001")))[:1461]).size:
            measured, bare = (
                whole.values["radiation"][rows],
                whole.take(rows).without(["radiation"]),
            )
            found, theirs = solarxl.estimate(bare), solarxl.estimate(bare, peer).estimate
            share = np.linalg.norm(found.estimate - measured) / np.linalg.norm(theirs - measured)
            results.append((share, np.mean((found.lower <= measured) & (measured <= found.upper))))
    share, coverage = np.mean(results, axis=0)
    assert len(results) >= 4 and share <= target and 0.85 <= coverage <= 0.95
