"""Radiation from one season of several years must not pass for that of the whole year."""

import runpy

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import ROOT, codes, station_of, weathered

import solarxl
from solarxl.analysis.pooled import pool
from solarxl.analysis.study import make_study

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
BENCHMARK = runpy.run_path(str(ROOT / "benchmarks" / "seasons.py"))
DAYS = weathered(12.0, 6)[["date", "radiation", "sunshine"]]
IS_SUMMER = DAYS.date.dt.month.isin([6, 7, 8])
SUMMERS = DAYS.assign(radiation=DAYS.radiation.where(IS_SUMMER))


@pytest.fixture
def folder(network, stations):
    return stations.parent / "network"


def test_the_interval_covers_the_other_months_at_real_stations(folder):
    coverage, _ = np.array(list(BENCHMARK["scores"](folder, None))).T
    assert len(coverage) == 30
    assert 0.87 <= coverage.mean() <= 0.95 and np.sum(coverage < 0.8) <= 4


def test_brasilias_p90_from_its_dry_season_is_below_its_measured_years(folder):
    station = BENCHMARK["six_years"](folder, "br_brasilia")
    study = make_study(BENCHMARK["one_season"](station, (6, 7, 8), ("tmax", "tmin")))
    by_year = pd.Series(station.screened["radiation"], station.dates).resample("YS")
    totals = (365 * by_year.mean())[by_year.count() > 340]
    assert len(totals) >= 3 and study.exceedance.p90 < totals.median()


@pytest.mark.parametrize("years", [1, 6])
def test_the_interval_is_wider_where_nothing_was_measured(years):
    calibration = solarxl.fit(station_of(SUMMERS[: 365 * years], 12), "pooled")
    width = np.ptp(calibration.intervals, axis=1)
    assert width[0] > 1.1 * width[6]
    assert "part_of_the_year" in codes(calibration.warnings)


def test_the_local_share_is_how_far_the_estimates_follow_the_measurements():
    station = station_of(SUMMERS, 12)
    raised = station_of(SUMMERS.assign(radiation=SUMMERS.radiation + 0.01 * station.h0), 12)
    before, after = (solarxl.estimate(each, "pooled").estimate.sum() for each in (station, raised))
    share = solarxl.fit(station, "pooled").local_share
    assert share == approx((after - before) / (0.01 * station.h0.sum())) and share < 0.85


def test_a_season_counts_for_less_than_as_many_days_from_all_through_the_year():
    spread = SUMMERS.assign(radiation=DAYS.radiation.where(DAYS.index % 4 == 0))
    season, year = (make_study(station_of(frame, 12)) for frame in (SUMMERS, spread))
    assert season.calibration.local_share < year.calibration.local_share - 0.1
    # The errors of the long-term mean with a season of radiation and with none, as deviations.
    none, _, of_a_season, _ = (1.2533 * gain.mean for gain in pool.load().gains["sunshine"])
    local = season.calibration.local_share
    expected = local * of_a_season + (1 - local) * none
    assert season.exceedance.model_error == approx(expected, rel=1e-3)
    assert season.exceedance.model_error > 1.5 * year.exceedance.model_error
