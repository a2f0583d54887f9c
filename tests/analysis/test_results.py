"""Results print, pickle and store, and cannot be changed."""

import json
import pickle
import re

import numpy as np
import pandas as pd
import pytest
from record import FRAME, STATION
from support import RADIATION, station_of

import solarxl
from solarxl import SolarXLError

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def test_printed_equations_reproduce_their_estimates(comparison):
    for entry in comparison:
        rounded = np.array([float(f"{value:.{entry.digits}g}") for value in entry.values])
        shown = {abs(float(n)) for n in re.findall(r"\d+\.?\d*", entry.equation)}
        assert set(abs(rounded)) <= shown
        design = entry.form.design(STATION.screened)
        gap = entry.form.clearness(rounded, design) - entry.form.clearness(entry.values, design)
        assert np.abs(gap * STATION.h0).max() < 0.01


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
        ({"format_version": 4}, "newer solarxl"),
        ({"coefficients": {"a": 1}}, "coefficients do not belong"),
        ({"coefficients": stored["coefficients"] | {"b0": "1"}}, "not a number"),
        ({"step": "hourly"}, "step 'hourly' is not known"),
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


@pytest.mark.parametrize("step", ["daily", "monthly"])
def test_no_array_of_a_station_or_a_regression_can_be_written_to(step):
    station = pickle.loads(pickle.dumps(STATION.averaged(step)))
    fitted = solarxl.regress_sunshine(station).best.fitted
    for array in (station.h0, station.daylength, station.dates, *station.values.values(), fitted):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = array[1]
    frame = station.to_frame()
    frame.loc[0, "h0"] = 0
    assert station.h0[0] > 0


def test_results_are_immutable_and_print_well(bida):
    result = solarxl.fit(bida)
    with pytest.raises(TypeError):
        result.coefficients["a"] = 0
    with pytest.raises(ValueError, match="read-only"):
        bida.values["radiation"][0] = 0
    assert "K = 0.1192 + 0.7782 s" in repr(result) and list(result.to_frame().index) == ["a", "b"]
    assert pickle.loads(pickle.dumps(bida)).values["radiation"].tolist() == RADIATION
    assert pickle.loads(pickle.dumps(result)).coefficients == result.coefficients
