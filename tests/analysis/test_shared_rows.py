"""Which rows and columns a comparison uses, and how it ranks on validation years."""

import numpy as np
import pytest
from record import FRAME
from scipy.stats import rankdata
from support import codes, station_of, synthetic

import solarxl
from solarxl import SolarXLError
from solarxl.analysis.selection import compare_models
from solarxl.science.models import MODELS
from solarxl.science.scores import Conventions

YEAR = FRAME[:400]


def keeping(frame, **spans):
    """The frame with each named column kept only from one row up to another."""
    columns = {name: frame[name].iloc[start:stop] for name, (start, stop) in spans.items()}
    return frame[["date", "radiation"]].assign(**columns)


@pytest.mark.parametrize(
    ("spans", "rows", "left_out"),
    [
        # Sunshine sets the rows if it covers a quarter of them, however full the weather is.
        ({"sunshine": (0, 100), "humidity": (0, 400)}, 100, set()),
        ({"sunshine": (0, 99), "humidity": (0, 400)}, 400, {"sunshine"}),
        # Other columns may cost a tenth of those rows between them, the fullest first.
        ({"sunshine": (0, 400), "humidity": (40, 400)}, 360, set()),
        ({"sunshine": (0, 400), "humidity": (41, 400)}, 400, {"humidity"}),
        ({"sunshine": (0, 400), "humidity": (30, 400), "rain": (0, 380)}, 380, {"humidity"}),
        ({"sunshine": (0, 400), "humidity": (20, 400), "rain": (0, 370)}, 380, {"rain"}),
        ({"humidity": (0, 250), "rain": (200, 400)}, 250, {"rain"}),
        # Of 24 rows or fewer, none is given up.
        ({"sunshine": (0, 24), "humidity": (1, 24), "radiation": (0, 24)}, 24, {"humidity"}),
        ({"sunshine": (0, 25), "humidity": (1, 25), "radiation": (0, 25)}, 24, set()),
    ],
)
def test_the_rows_that_all_models_share(spans, rows, left_out):
    result = solarxl.compare(station_of(keeping(YEAR, **spans), elevation=10))
    assert {entry.n for entry in result} == {rows}
    used = {name for entry in result for name in entry.form.needs}
    assert used & {"sunshine", "humidity"} == (spans.keys() - left_out) & {"sunshine", "humidity"}
    assert "rain" not in used & left_out


def test_in_a_long_record_a_year_of_sunshine_is_enough():
    frame = synthetic(years=5)
    for days, rows in ((365, 365), (364, len(frame))):
        station = station_of(keeping(frame, sunshine=(0, days), humidity=(0, None)))
        assert solarxl.compare(station).best.n == rows


def test_rows_given_up_for_the_weather_are_listed():
    frame = keeping(YEAR, sunshine=(2, 400), humidity=(5, 400), rain=(0, 100))
    result = solarxl.compare(station_of(frame))
    (note,) = [finding for finding in result.warnings if finding.code == "incomplete_rows"]
    assert (note.rows, note.severity) == ((3, 4, 5), "note") and "3 rows" in note.message
    (reason,) = [entry.reason for entry in result.skipped if entry.model == "sunshine_rain"]
    assert "needs rain, but 300 of the 395 rows" in reason


def test_a_column_that_cannot_be_trusted_costs_only_its_own_models():
    frame = YEAR.assign(humidity=YEAR.humidity.mask(YEAR.index % 5 == 0, 140))
    result = solarxl.compare(station_of(frame, units={"humidity": "%"}))
    assert "sunshine_rain" in [entry.model for entry in result] and result.best.n == 400
    assert "80 of 400 relative humidity" in next(
        s.reason for s in result.skipped if s.model == "humidity"
    )
    for name, unit in (("radiation", "kWh/m2"), ("sunshine", "10 h")):
        for call in (solarxl.compare, solarxl.fit):
            with pytest.raises(SolarXLError, match=f"{name} values are impossible"):
                call(station_of(YEAR, units={name: unit}))


def test_validation_years_are_ranked_but_r2_is_the_fits():
    drift = np.where(FRAME.date.dt.year == 2004, 1 + 0.003 * (FRAME.humidity - 70), 1)
    result = solarxl.compare(
        station_of(FRAME.assign(radiation=FRAME.radiation * drift)), validate_from=2004
    )
    assert len(result.validation) == 366
    for name, values in (
        ("rmse", [entry.holdout.rmse for entry in result]),
        ("r2_fit", [-entry.statistics.r2_fit for entry in result]),
    ):
        expected = rankdata(np.round(values, 8), "dense").tolist()
        assert [entry.ranks[name] for entry in result] == expected


def test_validation_needs_two_rows_and_a_model_that_they_suit():
    assert solarxl.fit(station_of(FRAME[:367]), validate_from=2002).holdout.n == 2
    with pytest.raises(SolarXLError, match="fewer than 2 complete rows"):
        solarxl.fit(station_of(FRAME[:366]), validate_from=2002)
    with pytest.raises(SolarXLError, match=r"No model can be validated[.] It needs sunshine"):
        solarxl.compare(station_of(keeping(FRAME, sunshine=(0, 365))), validate_from=2002)
    assert "worse_in_validation" not in codes(
        solarxl.fit(station_of(FRAME), validate_from=2004).warnings
    )


@pytest.mark.parametrize(("days", "size"), [(29, 2), (30, 3)])
def test_a_third_coefficient_takes_thirty_days(days, size):
    frame = FRAME[["date", "sunshine"]][150 : 150 + days]
    s = frame.sunshine / solarxl.daylength(45, frame.date)
    radiation = (0.2 + 1.2 * s - 0.7 * s**2) * solarxl.extraterrestrial_h0(45, frame.date)
    result = solarxl.compare(station_of(frame.assign(radiation=radiation)))
    assert len(result[result.rival].coefficients) == size


def test_two_coefficients_are_allowed_on_any_record():
    result = solarxl.compare(station_of(FRAME[150:162]))
    assert len(result[result.rival].coefficients) == 2  # and not hargreaves, which has one


def test_columns_after_a_refused_one_still_set_the_rows():
    patchy = keeping(YEAR, sunshine=(0, 400), humidity=(0, 370), rain=(35, 400), cloud=(0, 364))
    assert solarxl.compare(station_of(patchy)).best.n == 364  # rain would leave too few
    impossible = keeping(YEAR, sunshine=(0, 400), rain=(5, 400)).assign(humidity=140)
    assert solarxl.compare(station_of(impossible, units={"humidity": "%"})).best.n == 395


def test_a_short_record_whose_only_model_is_long_still_gets_it():
    entries = [MODELS["cubic"]]
    assert compare_models(station_of(FRAME[150:170]), entries, Conventions()).recommended == "cubic"
