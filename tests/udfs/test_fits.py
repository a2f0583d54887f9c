"""Fitting and estimating in cells."""

import datetime as dt
import re

import numpy as np
import pytest
from cases import NAMES, WEATHER, H, S, kinds
from pytest import approx
from support import BIDA_AB, MONTHS, RADIATION, SUNSHINE, column, station_of, synthetic

import solarxl
from solarxl.science.models import MODELS
from solarxl.udfs import (
    ANGSTROM_FIT,
    ANGSTROM_H,
    MEAN_DAY,
    MODEL_COMPARE,
    MODEL_ESTIMATE,
    MODEL_FIT,
)
from solarxl.udfs.cells import OMITTED

FIT = [approx(BIDA_AB, abs=5e-5)]
FRAME = synthetic(years=2)
DATES = column(FRAME.date.dt.date)


def scaled(rows, factor):
    return [[row[0] * factor] for row in rows]


def test_fits_take_headings_whole_columns_rows_and_text():
    blanks = [[None]] * 5000
    assert ANGSTROM_FIT([["H"], *H, *blanks], [["S"], *S, *blanks], 9.1) == FIT
    assert (
        ANGSTROM_FIT(
            [["Title"], [None], ["H"], *H],
            [[None], [None], ["S"], *S],
            9.1,
            [[None], [None], ["Month"], *NAMES],
        )
        == FIT
    )
    assert (
        ANGSTROM_FIT([RADIATION], [["S"], *column(map(str, SUNSHINE))], "9.1 N", MEAN_DAY(NAMES))
        == FIT
    )
    assert ANGSTROM_FIT([["H (kWh/m2)"], *scaled(H, 1 / 3.6)], S, 9.1) == FIT
    without = ANGSTROM_FIT(H[1:], S[1:], 9.1, NAMES[1:])
    assert (
        ANGSTROM_FIT([["#N/A"], *H[1:]], S, 9.1)
        == ANGSTROM_FIT(H, [[None], *S[1:]], 9.1)
        == without
    )


@pytest.mark.parametrize(
    ("arguments", "failure"),
    [
        ((scaled(H, 1 / 3.6), S, 9.1), "#NUM!.*kWh"),
        ((scaled(H, 30), S, 9.1), "#NUM!.*MJ/m² per month"),
        ((H, scaled(S, 30), 9.1), "#NUM!.*hours per month"),
        ((H, scaled(S, 1 / 12), 9.1), "#NUM!.*a ratio"),
        ((H, S, -9.1), "#NUM!.*sign"),
        ((S, H, 9.1), "#NUM!.*swapped"),
        (([*H[:2], [45], *H[3:]], S, 9.1), r"#NUM! 1 of 12 radiation.*row 3 \(Mar\)"),
        (([*H[:2], ["n.b."], *H[3:]], S, 9.1), "#VALUE! There is a problem in row 3 of the range"),
        (([*H[:2], ["#REF!"], *H[3:]], S, 9.1), "#REF! There is a problem in row 3"),
        ((H, S[:11], 9.1), "#VALUE! The ranges must have the same length"),
        (([["H"], *H[:11]], S, 9.1, NAMES), "#VALUE! The ranges must have the same length"),
        ((H[:11], S[:11], 9.1), "#VALUE! Give the day .* only if there are 12 rows"),
        ((H, S, 9.1, column(range(1, 13))), "#VALUE!.*MEAN_DAY"),
        ((H[:2], S[:2], 9.1, NAMES[:2]), "#NUM!.*too few rows"),
        ((H, [[6]] * 12, 9.1), "#NUM! The sunshine is 6 in every row"),
        ((H, S, None), "#VALUE! The cell for latitude is blank"),
        (([["H (ml)"], *H], S, 9.1), "#VALUE! .*millilitres.*Gunn-Bellani.* in the heading"),
    ],
)
def test_a_fit_that_cannot_be_trusted_fails_with_the_likely_cause(arguments, failure):
    assert re.match(failure, ANGSTROM_FIT(*arguments))


def test_a_daily_fit_leaves_out_a_few_impossible_rows_and_lists_them():
    h, s = column(FRAME.radiation), column(FRAME.sunshine)
    spoilt = [[99], [0], *h[2:]]
    assert ANGSTROM_FIT(spoilt, s, 45, DATES) == ANGSTROM_FIT(h[2:], s[2:], 45, DATES[2:])
    details = str(ANGSTROM_FIT(spoilt, s, 45, DATES, True))
    assert "row 1 (2001-01-01)" in details and "row 2 (2001-01-02)" in details
    assert ANGSTROM_FIT([[0]] * 80 + h[80:], s, 45, DATES).startswith("#NUM! 80 of 730")
    assert "sign" in ANGSTROM_FIT(h, s, -45, DATES)


@pytest.mark.parametrize(
    "model",
    [n for n in MODELS if n not in ("linear_log", "logarithmic", "power", "satellite_blend")],
)
def test_fit_then_estimate_equals_the_library(model):
    frame = FRAME.drop(columns="cloud") if model != "supit" else FRAME
    weather = frame.drop(columns=["date", "radiation"]).assign(elevation=300.0)
    block = [list(weather.columns), *weather.to_numpy().tolist()]
    coefficients = MODEL_FIT(model, column(frame.radiation), block, 45, DATES)
    station = station_of(frame, elevation=300)
    calibration = solarxl.fit(station, model)
    assert [value for value in coefficients[0] if value] == approx(calibration.values)
    k = calibration.clearness(station.screened)
    for (found,), expected, h0 in zip(
        MODEL_ESTIMATE(model, block, 45, DATES, coefficients), k, station.h0, strict=True
    ):
        assert (
            found == approx(expected * h0)
            if 0 < expected <= 1
            else found == 0 or "outside" in found
        )


def test_estimates_follow_the_cell_rules():
    assert kinds(MODEL_ESTIMATE("turton", [[6, None, 20, "x"]], 9.1, "Jan")) == [
        "number",
        "",
        "#NUM!",
        "#VALUE!",
    ]
    assert MODEL_ESTIMATE("turton", None, 9.1, "Jan") == ""
    assert "days with no sunshine" in MODEL_ESTIMATE("logarithmic", 0, 9.1, "Jan", [[0.8, 0.4]])
    assert "no blank cells" in MODEL_ESTIMATE("angstrom", S, 9.1, OMITTED, [[None, None]])
    assert "needs relative humidity" in MODEL_ESTIMATE(
        "sunshine_humidity", S, 9.1, OMITTED, [[0.3, 0.5, -0.001]]
    )
    across = [list(row) for row in zip(*WEATHER, strict=True)]
    assert MODEL_ESTIMATE("turton", across, 9.1) == [
        np.ravel(MODEL_ESTIMATE("turton", WEATHER, 9.1)).tolist()
    ]


def test_a_blocks_own_dates_are_used():
    block = [
        ["Year", "Month", "Sunshine"],
        *([2020, m + 1, SUNSHINE[m]] for m in [*range(2, 12), 0, 1]),
    ]
    assert MODEL_FIT("angstrom", [*H[2:], *H[:2]], block, 9.1) == FIT
    summer = [
        ["Date", "DOY", "Sunshine"],
        *([dt.date(2021, 7, d), 181 + d, 3] for d in range(1, 13)),
    ]
    assert MODEL_ESTIMATE("fao56", summer, 30) == ANGSTROM_H(3, 30, column(range(182, 194)))


def test_estimates_stay_beside_their_rows():
    assert kinds(MODEL_ESTIMATE("fao56", column(["Sunshine", "tr", 7]), 9.1, "Jan")) == [
        "#VALUE!",
        "number",
    ]
    assert kinds(MODEL_ESTIMATE("fao56", column(["tr", 7]), 9.1, "Jan")) == ["#VALUE!", "number"]
    assert kinds(MODEL_ESTIMATE("fao56", column([6, *[None] * 13]), 9.1, "Jan")) == [
        "number",
        *[""] * 13,
    ]
    assert MODEL_ESTIMATE("fao56", [[None]] * 14, 9.1, "Jan") == [[""]] * 14
    assert MODEL_ESTIMATE("fao56", column(["Sunshine", "min", 360]), 9.1, "Jan") == approx(
        ANGSTROM_H(6, 9.1, "Jan")
    )
    heights = [["tmax", "tmin", "elevation"], [20, 10, 0], [20, 10, 4000]]
    low, high = np.ravel(MODEL_ESTIMATE("annandale", heights, 9.1, "Jan"))
    assert high / low == approx(1.108)


@pytest.mark.parametrize(
    ("model", "values"), [("sqrt_sunshine", [20, 35, 20]), ("angstrom", [0, 0])]
)
def test_impossible_coefficients_give_no_estimate(model, values):
    assert MODEL_ESTIMATE(model, 6, 9.1, "Jan", [values]).startswith("#NUM!")


def test_a_block_is_read_as_a_file_is():
    titled = [["Station: Bida", None], ["Latitude", 9.1], ["SSH", "RH"], ["min", "%"]]
    weather = [*titled, *([hours * 60, 70] for hours in SUNSHINE)]
    assert MODEL_FIT("angstrom", H, weather, 9.1) == FIT
    flagged = column(["S", *(f"{hours}*" for hours in SUNSHINE)])
    assert ANGSTROM_FIT([["H"], *scaled(H, 1 / 3.6)], flagged, 9.1) == FIT
    assert ANGSTROM_FIT([[-999], *H[1:]], S, 9.1) == ANGSTROM_FIT(H[1:], S[1:], 9.1, NAMES[1:])
    assert ANGSTROM_FIT(H, S, 9.1, column(f"{month}-05" for month in MONTHS)) == FIT
    assert "swapped" in ANGSTROM_FIT([["Sunshine"], *S], [["Radiation"], *H], 9.1)


def test_a_long_record_may_have_a_few_typos_but_no_error_value():
    h, s = column(FRAME.radiation), column(FRAME.sunshine)
    typo = [["29..2"], *h[1:]]
    assert ANGSTROM_FIT(typo, s, 45, DATES) == ANGSTROM_FIT(h[1:], s[1:], 45, DATES[1:])
    assert "'29..2', in row 1" in str(ANGSTROM_FIT(typo, s, 45, DATES, True))
    assert ANGSTROM_FIT([["#REF!"], *h[1:]], s, 45, DATES).startswith(
        "#REF! There is a problem in row 1 "
    )


def test_rows_without_years_may_repeat():
    assert ANGSTROM_FIT(H * 3, S * 3, 9.1, NAMES * 3) == FIT
    block = [
        ["Month", "S"],
        *([month, hours] for month, hours in zip(MONTHS, SUNSHINE, strict=True)),
    ]
    assert MODEL_FIT("angstrom", H * 2, block + block[1:], 9.1) == FIT


def test_a_blank_column_or_day_gives_blanks():
    values = [[0.3, 0.5, -0.001]]
    block = [["sunshine", "humidity"], [6, None], [7, None]]
    assert MODEL_ESTIMATE("sunshine_humidity", block, 9.1, "Jan", values) == [[""], [""]]
    days = column(["Jan", None, "soon"])
    assert kinds(MODEL_ESTIMATE("fao56", S[:3], 9.1, days)) == ["number", "", "#VALUE!"]


@pytest.mark.parametrize(
    ("block", "fix"),
    [
        ([["S", "SSH"], [6, 7]], 'Use the heading "sunshine"'),
        ([["x", "y"], [6, 7]], 'heading of your column to "sunshine"'),
        ([["Date", "S"], ["01/02/2020", 7]], "in the day argument"),
        ([["Month", "S"], ["Jan", "6,500"]], "Enter it as a number"),
        ([["Month", "S"], ["Jan", 200]], r'in the heading, such as "sunshine \('),
    ],
)
def test_a_fix_in_a_cell_names_no_flag(block, fix):
    has_day = block[0][0] in ("Date", "Month")
    found = MODEL_ESTIMATE("fao56", block, 9.1, OMITTED if has_day else "Jan")
    assert re.search(fix, found) and "--" not in found


@pytest.mark.parametrize("heading", ["Radiation", "radiation (MJ/m2)", "H"])
def test_the_block_of_weather_may_hold_the_radiation_too(heading):
    rows = zip(MONTHS, H, S, strict=True)
    table = [["Month", heading, "Sunshine (h)"], *([month, *h, *s] for month, h, s in rows)]
    assert MODEL_FIT("angstrom", H, table, 9.1) == [approx(BIDA_AB, abs=5e-5)]
    assert MODEL_COMPARE([[heading], *H], table, 9.1)[1][1] == "K = 0.8734 s^0.7783"
