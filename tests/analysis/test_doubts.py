"""Doubts that must reach every row of the estimates, and the rows that they must land on."""

import json
import warnings

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import ROOT, cli, logged, station_of, weathered

import solarxl
from solarxl import SolarXLError

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
DAYS = weathered(12.0, 3)
SUNNY = DAYS[["date", "radiation", "sunshine"]]
INLAND = DAYS[["date", "radiation", "tmax", "tmin"]]
COAST = INLAND.drop(columns="radiation").assign(tmax=(DAYS.tmax + DAYS.tmin) / 2)  # half the range


def told(estimates):
    return {warning["code"]: warning["message"] for warning in estimates.attrs["warnings"]}


@pytest.mark.parametrize("model", [None, "angstrom", "pooled"])
@pytest.mark.parametrize("days", [60, 1095])
def test_a_radiometer_that_reads_30_per_cent_low_flags_every_row(days, model):
    low = SUNNY.assign(radiation=0.7 * SUNNY.radiation[:days])
    assert solarxl.estimate(station_of(low, 12), model).flag.str.contains("unusually low").all()
    assert not solarxl.estimate(station_of(SUNNY, 12), model).flag.str.contains("unusual").any()


@pytest.mark.parametrize("step", ["monthly", "climatology"])
def test_monthly_means_from_that_radiometer_are_flagged_too(step):
    for factor in (0.7, 1):
        station = station_of(SUNNY.assign(radiation=factor * SUNNY.radiation), 12, step=step)
        flags = solarxl.estimate(station).flag.str.contains("unusually low")
        assert flags.tolist() == [factor < 1] * len(station)


def test_the_flag_travels_with_a_stored_calibration(tmp_path):
    low = station_of(SUNNY.assign(radiation=0.7 * SUNNY.radiation), 12)
    solarxl.save_calibration(solarxl.fit(low, "pooled"), path := tmp_path / "low.json")
    later = station_of(SUNNY.drop(columns="radiation"), 12)
    flags = solarxl.estimate(later, solarxl.load_calibration(path)).flag
    assert flags.str.contains("in the calibration, measured radiation is unusually low").all()


def test_a_site_unlike_the_pool_flags_every_row():
    high = station_of(SUNNY.drop(columns="radiation"), 12, elevation=3000)
    assert solarxl.estimate(high).flag.str.contains("has few stations like this one").all()


@pytest.mark.parametrize("model", ["best", "pooled", "hargreaves"])
def test_a_temperature_calibration_has_no_interval_in_another_climate(tmp_path, model):
    solarxl.save_calibration(solarxl.fit(station_of(INLAND, 12), model), tmp_path / "inland.json")
    calibration = solarxl.load_calibration(tmp_path / "inland.json")
    found = solarxl.estimate(station_of(COAST, 11), calibration)
    assert found.flag.str.contains("calibrated in another climate").all()
    assert found.estimate.notna().all() and found[["lower", "upper"]].isna().all(axis=None)
    ranges = [(frame.tmax - frame.tmin).mean() for frame in (COAST, INLAND)]
    assert "{:.1f} °C here, and was {:.1f} °C".format(*ranges) in told(found)["other_station"]
    assert not any("this station's" in message for message in told(found).values())


@pytest.mark.parametrize("days", [20, 1095])
def test_other_years_of_the_same_climate_keep_their_interval(days):
    later = weathered(12.0, 3, seed=5, start=2010)[["date", "tmax", "tmin"]][:days]
    found = solarxl.estimate(station_of(later, 12), solarxl.fit(station_of(INLAND, 12), "best"))
    assert "other_station" not in told(found) and found.lower.notna().all()


def test_a_neighbour_in_a_like_climate_keeps_the_interval_with_a_warning():
    neighbour = station_of(INLAND.drop(columns="radiation"), 11.5)
    found = solarxl.estimate(neighbour, solarxl.fit(station_of(INLAND, 12), "best"))
    assert (
        "do not allow for that" in told(found)["far_from_calibration"] and found.lower.notna().all()
    )


def test_of_a_sunshine_calibration_only_the_rows_without_sunshine_are_in_doubt():
    calibration = solarxl.fit(station_of(INLAND.assign(sunshine=DAYS.sunshine), 12), "best")
    coast = COAST.assign(sunshine=DAYS.sunshine.where(DAYS.index >= 100))
    found = solarxl.estimate(station_of(coast, 11), calibration)
    assert found.flag.str.contains("another climate").tolist() == coast.sunshine.isna().tolist()
    assert found.lower.isna().tolist() == coast.sunshine.isna().tolist()


def test_a_calibration_without_a_stored_climate_is_doubted_at_another_station():
    stored = ROOT / "tests" / "kept" / "release_1_1_0" / "pooled_temperatures.json"
    found = solarxl.estimate(station_of(COAST, 11), solarxl.load_calibration(stored))
    assert found.flag.str.contains("calibrated at another station").all()


def test_a_calibration_of_format_3_keeps_its_climate():
    path = ROOT / "tests" / "kept" / "calibration_3.json"
    found = solarxl.estimate(station := station_of(COAST, 12), solarxl.load_calibration(path))
    (k,) = json.loads(path.read_text("utf-8"))["coefficients"].values()
    assert found.estimate.to_numpy() == approx(k * np.sqrt(COAST.tmax - COAST.tmin) * station.h0)
    assert "other_station" in told(found)


@pytest.mark.parametrize(("there", "here"), [("br_a307", "br_a409"), ("br_a305", "br_a304")])
def test_calibrations_that_are_a_third_too_low_at_other_stations_of_brazil(network, there, here):
    found = solarxl.estimate(network(here), solarxl.fit(network(there), "best"))
    estimated = found[found.estimate.notna()]
    assert estimated.flag.str.contains("another climate").all() and estimated.lower.isna().all()


def test_absent_dates_are_mentioned(tmp_path):
    SUNNY.drop(index=range(40, 50)).to_csv(path := tmp_path / "gap.csv", index=False)
    ran = cli("estimate", path, "--lat", 12, "-o", tmp_path / "out.csv")
    assert "no row for 10 days" in ran.stderr


class TestTheIndex:
    def expected(self, frame):
        """Ångström's line with FAO-56's coefficients."""
        h0, hours = (f(12, frame.date) for f in (solarxl.extraterrestrial_h0, solarxl.daylength))
        return ((0.25 + 0.5 * frame.sunshine / hours) * h0).to_numpy()

    @pytest.mark.parametrize(
        "frame",
        [
            SUNNY[SUNNY.date.dt.year > 2001],
            SUNNY[::-1],
            SUNNY.set_axis([f"day {n}" for n in SUNNY.index]),
            pd.concat([SUNNY[:400], SUNNY[400:].reset_index(drop=True)]),
        ],
    )
    def test_a_column_lands_on_its_own_rows(self, frame):
        station = station_of(frame, 12)
        assigned = frame.assign(found=solarxl.estimate(station, "fao56", index="source").estimate)
        assert assigned.found.to_numpy() == approx(self.expected(frame))
        with pytest.warns(UserWarning, match='index="source"'):
            assert solarxl.estimate(station, "fao56").index.equals(pd.RangeIndex(len(frame)))

    def test_dates_as_the_index(self):
        frame = SUNNY.set_index("date")
        found = solarxl.estimate(station_of(frame, 12), "fao56", index="source")
        assert found.index.equals(frame.index)

    def test_a_row_without_a_date_gets_no_other_rows_estimate(self):
        frame = SUNNY.assign(date=SUNNY.date.mask(SUNNY.index == 3))
        frame["found"] = solarxl.estimate(station_of(frame, 12), "fao56", index="source").estimate
        assert frame.found.to_numpy() == approx(self.expected(frame), nan_ok=True)

    def test_a_plain_index_needs_no_warning(self):
        with warnings.catch_warnings(action="error"):
            solarxl.estimate(station_of(SUNNY, 12), "angstrom")

    def test_means_and_a_loggers_days_have_no_row_of_their_own(self, bida):
        hourly = station_of(logged(DAYS[:40], latitude=12), 12)
        for station in (station_of(SUNNY, 12, step="monthly"), hourly, bida):
            with pytest.raises(SolarXLError, match="a row for each row"):
                solarxl.estimate(station, index="source")
