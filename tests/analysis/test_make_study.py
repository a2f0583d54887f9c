"""A study for a script. Expected values are from the Bida study's table, or from tests/textbook."""

import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from readback.records import RECORDS, as_a_table
from support import BIDA_AB, RADIATION, ROOT, SUNSHINE, codes, station_of, weathered
from textbook.study import Study as Textbook

import solarxl
from solarxl import SolarXLError

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
FRAME = weathered(12, 3)[["date", "sunshine", "radiation"]]
UNMEASURED = FRAME.drop(columns="radiation")


def test_bida(bida):
    study, total = solarxl.make_study(bida), np.dot(RADIATION, DAYS) / 3.6
    # With no single years, the usual 3.7 % counts twice: for the coming year, and for the mean.
    assert (study.p50, study.p90) == approx((total, total * (1 - 1.2816 * 0.037 * np.sqrt(2))))
    assert study.monthly.index.tolist() == list(range(1, 13))
    assert study.monthly[["measured", "sunshine"]].to_numpy().T == approx(
        np.array([RADIATION, SUNSHINE])
    )
    assert study.monthly.loc[1, ["h0", "daylength"]].tolist() == approx([32.40, 11.53], abs=0.005)
    assert study.comparison["angstrom"].values == approx(BIDA_AB, abs=5e-5)
    assert study.calibration is study.comparison.best
    pd.testing.assert_frame_equal(study.estimates, solarxl.estimate(bida))


@pytest.mark.parametrize("synthetic_record", RECORDS)
def test_every_member_has_the_textbooks_value(synthetic_record):
    record = synthetic_record()
    station = station_of(as_a_table(record.observed), record.latitude, elevation=record.elevation)
    study, expected = (
        solarxl.make_study(station, validate_from=record.validate_from),
        Textbook(record),
    )
    assert (study.p50, study.p90) == approx((expected.p50 / 3.6, expected.p90 / 3.6), rel=1e-4)
    assert study.best_tilt == expected.best_tilt
    assert study.monthly.radiation.to_numpy() == approx(np.array(expected.radiation), rel=1e-4)
    assert (study.comparison is None) == (not expected.has_radiation)


def test_what_the_data_do_not_allow_is_none():
    weeks = solarxl.make_study(station_of(FRAME[:40], 12))
    assert (weeks.p50, weeks.p90, weeks.best_tilt) == (None, None, None)
    assert "or none, for Feb, Mar" in repr(weeks)
    alone = solarxl.make_study(station_of(FRAME[["date", "radiation"]], 12))
    assert alone.comparison is alone.calibration is alone.estimates is None
    assert (
        alone.p50 == approx(FRAME.radiation.sum() / 3 / 3.6) and alone.monthly.estimate.isna().all()
    )


def test_findings_are_of_the_data_and_of_the_results():
    assert {"h0_disagrees", "a_plus_b_above_one"} <= codes(
        solarxl.make_study(solarxl.example("minna")).findings
    )


def test_a_named_model_makes_the_estimates_and_the_totals():
    frame = FRAME.assign(radiation=FRAME.radiation[:365])
    station = station_of(frame, 12)
    s, k = frame.sunshine / station.daylength, frame.radiation / station.h0
    b, a = np.polyfit(s[:365], k[:365], 1)
    for name, (first, second) in {"Ångström-Prescott": (a, b), "rietveld": (0.18, 0.62)}.items():
        study, by_hand = solarxl.make_study(station, model=name), (first + second * s) * station.h0
        assert study.estimates.estimate.to_numpy() == approx(by_hand.to_numpy())
        assert study.p50 == approx(frame.radiation.fillna(by_hand).sum() / 3 / 3.6)
        assert study.comparison.recommended == solarxl.compare(station).recommended
    assert (
        solarxl.make_study(station, model="best").calibration.model == study.comparison.recommended
    )


def test_a_neighbours_calibration_is_used_as_it_is(tmp_path):
    neighbour = solarxl.fit(station_of(weathered(11, 2, a=0.2, b=0.6), 11), method="fao56")
    solarxl.save_calibration(neighbour, path := tmp_path / "neighbour.json")
    study, (a, b) = (
        solarxl.make_study(station_of(UNMEASURED, 12), calibration=path),
        neighbour.values,
    )
    s = UNMEASURED.sunshine / solarxl.daylength(12, UNMEASURED.date, "fao56")
    by_hand = (a + b * s) * solarxl.extraterrestrial_h0(12, UNMEASURED.date, "fao56")
    assert study.p50 == approx(by_hand.sum() / 3 / 3.6) and study.station.method == "fao56"


def test_this_stations_radiation_does_not_make_a_neighbours_calibration_surer():
    neighbour = solarxl.fit(station_of(weathered(11, 2), 11))
    partly = FRAME.assign(radiation=FRAME.radiation[:400])
    errors = [
        solarxl.make_study(station_of(frame, 12), calibration=neighbour).exceedance.model_error
        for frame in (UNMEASURED, partly)
    ]
    pool = json.loads((ROOT / "solarxl/analysis/pooled/pool.json").read_text("utf-8"))
    assert errors == approx([pool["gains"]["sunshine"][0]["mean"] * np.sqrt(np.pi / 2)] * 2)


def test_a_choice_that_cannot_be_followed_is_refused(bida):
    for options, words in (
        ({"model": "cubic", "calibration": solarxl.fit(bida)}, "not both"),
        ({"model": "angstrum"}, "Did you mean 'angstrom'"),
        ({"model": "chen"}, "Chen model needs maximum temperature and minimum temperature"),
        ({"calibration": solarxl.compare(bida)}, "Give one calibration"),
    ):
        with pytest.raises(SolarXLError, match=words):
            solarxl.make_study(bida, **options)


def test_an_option_with_no_effect_is_still_told_beside_a_chosen_model():
    study = solarxl.make_study(station_of(UNMEASURED, 12), model="fao56", validate_from=2002)
    assert "option_not_used" in codes(study.findings)


def test_models_lists_what_fit_accepts(bida):
    table = solarxl.models().set_index("model")
    assert table.loc["rietveld", ["name", "equation", "published"]].tolist() == [
        "Rietveld",
        "K = 0.18 + 0.62 s",
        True,
    ]
    assert table.inputs["hargreaves"] == "maximum temperature, minimum temperature"
    assert not table.published["cubic"] and solarxl.fit(bida, table.name["cubic"]).model == "cubic"


@pytest.mark.parametrize("statistic", ["mae", "rmse", "r2_fit", "t_critical", "n"])
def test_a_stored_calibration_may_lack_a_statistic(bida, tmp_path, statistic):
    solarxl.save_calibration(solarxl.fit(bida), path := tmp_path / "bida.json")
    stored = json.loads(path.read_text("utf-8"))
    for scores in (stored["statistics"], stored["cross_validation"]):
        del scores[statistic]
        scores["of_a_later_release"] = 1
    path.write_text(json.dumps(stored))
    loaded = solarxl.load_calibration(path)
    assert loaded.n == 12 and (statistic == "n" or np.isnan(loaded.statistics[statistic]))
    assert solarxl.estimate(bida, loaded).estimate[0] == approx(18.9, abs=0.05)
    assert (
        "Summary"
        in pd.ExcelFile(
            solarxl.write_report(bida, tmp_path / "r.xlsx", calibration=loaded)
        ).sheet_names
    )


@pytest.mark.parametrize(("frame", "is_said"), [(FRAME, True), (UNMEASURED, False)])
def test_a_neighbour_is_not_credited_with_a_measured_total(frame, is_said):
    neighbour = solarxl.fit(station_of(weathered(12, 2), 12))
    study = solarxl.make_study(station_of(frame, 12), calibration=neighbour)
    assert ("The yearly total uses your own radiation." in repr(study)) == is_said
