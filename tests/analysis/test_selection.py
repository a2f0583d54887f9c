"""Comparing models and recommending one, on synthetic records."""

import numpy as np
import pytest
from pytest import approx
from record import FRAME, STATION, S
from support import codes, station_of

import solarxl
from solarxl import SolarXLError
from solarxl.analysis.selection import compare_models
from solarxl.science.models import MODELS
from solarxl.science.scores import Conventions

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

LOCAL = [model for name, model in MODELS.items() if name not in ("pooled", "satellite_blend")]


def test_the_comparison_finds_the_model_behind_the_data(comparison):
    # Both hold the true terms, so neither is clearly better than the other.
    assert (comparison.recommended, comparison.rival) == ("pooled", "sunshine_weather")
    assert comparison.fold == "year"
    assert {entry.n for entry in (*comparison, *comparison.published)} == {len(FRAME)}
    aside = {entry.model: entry.reason for entry in comparison.skipped}
    assert all(
        "days with no sunshine" in aside[name] for name in ("logarithmic", "linear_log", "power")
    )
    assert {entry.model for entry in comparison} | set(aside) == set(MODELS) - {"satellite_blend"}
    assert comparison.to_frame().recommended.sum() == 1


def test_angstrom_is_recommended_when_it_is_true():
    noise = np.random.default_rng(3).normal(0, 0.03, len(S))
    station = station_of(FRAME.assign(radiation=(0.25 + 0.5 * S + noise) * STATION.h0))
    assert compare_models(station, LOCAL, Conventions()).recommended == "angstrom"


def test_a_patchy_column_does_not_shrink_the_comparison():
    frame = FRAME.assign(
        humidity=FRAME.humidity.where(FRAME.index < 300), rain=FRAME.rain.where(FRAME.index > 4)
    )
    result = solarxl.compare(station_of(frame))
    assert {entry.n for entry in result} == {len(FRAME) - 5}
    assert "incomplete_rows" in codes(result.warnings) and "RH" not in result.best.equation
    assert "needs relative humidity, but 1,161 of" in next(
        s.reason for s in result.skipped if s.model == "sunshine_humidity"
    )


def test_long_equations_need_a_long_record():
    aside = {s.model: s.reason for s in solarxl.compare(station_of(FRAME[:200])).skipped}
    assert (
        "300 rows" in aside["sunshine_weather"] and "from all seasons" in aside["sunshine_season"]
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
    assert result.recommended == "pooled" and "not_validated" in codes(result.warnings)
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


def test_the_explanation_names_the_rule_that_decided(bida, comparison):
    assert "data alone is clearly better" in comparison.explanation
    sunless = solarxl.compare(station_of(FRAME.drop(columns="sunshine"))).explanation
    assert "That is the lowest error." in sunless and "better than the pooled one" in sunless
    explanations = {}
    for start in range(0, 600, 15):
        days = station_of(FRAME[["date", "sunshine", "radiation"]][start:][:15])
        result = compare_models(days, LOCAL, Conventions())
        best, lowest = result.best, result.models[0]
        if len(lowest.coefficients) > 2:  # fifteen days are too few for it
            assert f"The {lowest.title} model has a lower RMSE" in result.explanation
            assert f"standard error of the {lowest.title} model's" not in result.explanation
            explanations["days"] = result.explanation
        elif best is not lowest:
            assert best.model == "angstrom" and "simplest" not in result.explanation
            explanations["tie"] = result.explanation
    assert "days, and there are 15." in explanations["days"]
    assert "equally simple" in explanations["tie"]
    months = solarxl.compare(solarxl.example("synthetic"))
    assert "has a lower RMSE" not in months.explanation
