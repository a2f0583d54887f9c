"""The cell rules, with the functions called directly."""

import datetime as dt
import math
import random
import re

import numpy as np
import pytest
from cases import FIRSTS, NAMES, WEATHER, H, S, as_rows, cases_of
from pytest import approx
from support import BIDA_AB, MONTHS, RADIATION, SUNSHINE, column, station_of, synthetic

import solarxl
from solarxl.science.models import MODELS
from solarxl.udfs import (
    ANGSTROM_FIT,
    ANGSTROM_H,
    CLEARNESS_INDEX,
    DATA_CHECK,
    DAYLENGTH,
    EXTRATERRESTRIAL_H0,
    MEAN_DAY,
    MODEL_COMPARE,
    MODEL_ESTIMATE,
    MODEL_FIT,
    MODEL_MPE,
    MODEL_RANK,
    MODEL_RMSE,
    MONTHLY_MEANS,
    REGRESSION_FIT,
)
from solarxl.udfs.cells import OMITTED
from solarxl.udfs.declaration import FUNCTIONS
from solarxl.udfs.samples import agrees, result_of

JANUARY = approx(32.40, abs=0.005)
FIT = [approx(BIDA_AB, abs=5e-5)]
FRAME = synthetic(years=2)
DATES = column(FRAME.date.dt.date)


def kinds(result):
    return [
        cell.split(" ")[0] if isinstance(cell, str) else "number" for row in result for cell in row
    ]


def scaled(rows, factor):
    return [[row[0] * factor] for row in rows]


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_the_documented_example(function):
    assert agrees(function.example, result_of(function))


@pytest.mark.parametrize(
    "day",
    [
        17,
        17.0,
        "17",
        "jan",
        "Janvier",
        "2020-01",
        "January 2020",
        "17 Jan",
        "2020-01-17",
        "17/01/2020",
        43847,
        dt.date(2020, 1, 17),
        dt.datetime(2020, 1, 17, 23),
        np.datetime64("2020-01-17"),
        [[17]],
    ],
)
def test_ways_to_say_the_day(day):
    assert EXTRATERRESTRIAL_H0(9.1, day) == JANUARY


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        ("9.1N", 9.1),
        ("22°54'S", -22.9),
        ("-31,67", -31.67),
        ("S 9 30", None),
        ("9° 30′ 36″ N", 9.51),
        ("-31,667", -31.667),
        ("-9N", None),
        ("9.1E", None),
    ],
)
def test_ways_to_say_the_latitude(text, degrees):
    found = DAYLENGTH(text, 172)
    assert found == approx(DAYLENGTH(degrees, 172)) if degrees else found.startswith("#VALUE!")


def test_ranges_of_days():
    by_name = EXTRATERRESTRIAL_H0(50, NAMES)
    lasts = [[dt.date(2020 + m // 12, m % 12 + 1, 1) - dt.timedelta(1)] for m in range(1, 13)]
    assert EXTRATERRESTRIAL_H0(50, FIRSTS) == EXTRATERRESTRIAL_H0(50, lasts) == by_name
    assert EXTRATERRESTRIAL_H0(50, MEAN_DAY(column(range(1, 13)))) == by_name
    assert EXTRATERRESTRIAL_H0(50, FIRSTS[0][0]) == approx(EXTRATERRESTRIAL_H0(50, 1))
    days = [[dt.date(2021, month, 21)] for month in (1, 2, 3)]
    assert EXTRATERRESTRIAL_H0(50, days) == EXTRATERRESTRIAL_H0(50, column([21, 52, 80]))
    assert "MEAN_DAY" in EXTRATERRESTRIAL_H0(50, column([1, 2, 3]))
    assert "years" in EXTRATERRESTRIAL_H0(50, column([2001.0, 2002.0]))
    assert DAYLENGTH(50, "01/02/2020").startswith("#VALUE! day '01/02/2020' is unclear")
    assert DAYLENGTH(50, [["01/02/2020", "13/02/2020"]]) == DAYLENGTH(50, [[32, 44]])


def test_shapes():
    assert np.shape(DAYLENGTH([[0, 10, 20]], NAMES)) == (12, 3)
    assert np.shape(DAYLENGTH(5, [MONTHS])) == (1, 12)
    assert DAYLENGTH(column([1, 2, 3]), NAMES).startswith("#VALUE! day is 12 by 1")


def test_blanks_stay_blank_and_bad_cells_fail_alone():
    hours = [[6, None, "", " 6,5 ", 20, -999, "x", "#N/A", True, "1,234"]]
    expected = [
        "number",
        "",
        "",
        "number",
        "#NUM!",
        "#NUM!",
        "#VALUE!",
        "#N/A",
        "#VALUE!",
        "#VALUE!",
    ]
    assert kinds(ANGSTROM_H(hours, 9.1, "Jan")) == expected
    assert ANGSTROM_H(6, 9.1, "Jan", None, None) == DAYLENGTH(9, 17, None) == ""
    assert DAYLENGTH(95, 17) == "#NUM! latitude 95 is outside -90 to 90"
    assert kinds(CLEARNESS_INDEX([[33, 0.1, 20]], 9.1, "Jan")) == ["#NUM!", "#NUM!", "number"]
    assert kinds(ANGSTROM_H([[12.0, 12.1]], 9.1, "Jan")) == [
        "number",
        "#NUM!",
    ]  # the day is 11.53 h
    assert ANGSTROM_H(0, 85, "Dec") == 0
    assert "Did you mean 'spencer'" in DAYLENGTH(9, 17, "spenser")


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
        ((scaled(H, 30), S, 9.1), "#NUM!.*monthly totals"),
        ((H, scaled(S, 30), 9.1), "#NUM!.*monthly totals"),
        ((H, scaled(S, 1 / 12), 9.1), "#NUM!.*a ratio"),
        ((H, S, -9.1), "#NUM!.*sign"),
        ((S, H, 9.1), "#NUM!.*swapped"),
        (([*H[:2], [-999], *H[3:]], S, 9.1), r"#NUM! 1 of 12 radiation.*row 3 \(Mar\)"),
        (([*H[:2], ["n.b."], *H[3:]], S, 9.1), "#VALUE! row 3 of the range"),
        (([*H[:2], ["#REF!"], *H[3:]], S, 9.1), "#REF! row 3"),
        ((H, S[:11], 9.1), "#VALUE! the ranges differ in length"),
        (([["H"], *H[:11]], S, 9.1, NAMES), "#VALUE! the ranges differ in length"),
        ((H[:11], S[:11], 9.1), "#VALUE! day can be left out only for twelve"),
        ((H, S, 9.1, column(range(1, 13))), "#VALUE!.*MEAN_DAY"),
        ((H[:2], S[:2], 9.1, NAMES[:2]), "#NUM!.*too few rows"),
        ((H, [[6]] * 12, 9.1), "#NUM! sunshine is 6 in every row"),
        ((H, S, None), "#VALUE! latitude is blank"),
        (([["H (ml)"], *H], S, 9.1), "#VALUE! radiation is headed in ml"),
    ],
)
def test_a_fit_that_cannot_be_trusted_fails_with_the_likely_cause(arguments, failure):
    assert re.match(failure, ANGSTROM_FIT(*arguments))


def test_a_daily_fit_leaves_out_a_few_impossible_rows_and_lists_them():
    h, s = column(FRAME.radiation), column(FRAME.sunshine)
    spoilt = [[-999], [0], *h[2:]]
    assert ANGSTROM_FIT(spoilt, s, 45, DATES) == ANGSTROM_FIT(h[2:], s[2:], 45, DATES[2:])
    details = str(ANGSTROM_FIT(spoilt, s, 45, DATES, True))
    assert "row 1 (2001-01-01)" in details and "row 2 (2001-01-02)" in details
    assert ANGSTROM_FIT([[0]] * 80 + h[80:], s, 45, DATES).startswith("#NUM! 80 of 730")
    assert "sign" in ANGSTROM_FIT(h, s, -45, DATES)


@pytest.mark.parametrize(
    "model", [name for name in MODELS if name not in ("linear_log", "logarithmic", "power")]
)
def test_fit_then_estimate_equals_the_library(model):
    frame = FRAME.drop(columns="cloud") if model != "supit" else FRAME
    weather = frame.drop(columns=["date", "radiation"]).assign(elevation=300.0)
    block = [list(weather.columns), *weather.to_numpy().tolist()]
    coefficients = MODEL_FIT(model, column(frame.radiation), block, 45, DATES)
    station = station_of(frame, elevation=300)
    calibration = solarxl.fit(station, model)
    assert [value for value in coefficients[0] if value] == approx(calibration.values)
    k = calibration.clearness(station.conditions)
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
    assert "sunless" in MODEL_ESTIMATE("logarithmic", 0, 9.1, "Jan", [[0.8, 0.4]])
    assert "none blank" in MODEL_ESTIMATE("angstrom", S, 9.1, OMITTED, [[None, None]])
    assert "needs humidity" in MODEL_ESTIMATE(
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


def test_tables(bida):
    table = {row[0]: row for row in MODEL_COMPARE(H, S, 9.1)}
    assert [name for name, row in table.items() if row[-1] == "recommended"] == [
        solarxl.compare(bida).recommended
    ]
    ranks = MODEL_RANK(
        [["Model", "a", "R²", "MBE (MJ)"], ["A", 5, 0.9, -2], ["B", 6, 0.9, 1], ["C", 7, 0.8, 2]]
    )
    assert ranks == [
        ["Model", "R²", "MBE (MJ)", "Rank sum"],
        ["A", 1, 2, 3],
        ["B", 1, 1, 2],
        ["C", 2, 2, 4],
    ]
    assert REGRESSION_FIT([[3, 5, 7, 12]], [[1, 2, 3, 4], [0, 0, 0, 1]]) == [approx([1, 2, 3])]
    assert "code for a missing value" in MODEL_RMSE([[1, -999]], [[1, 2]])
    assert "convert one" in MODEL_RMSE([["H (kWh/m2)", 5]], [["H est (MJ/m2)", 18]])
    assert MODEL_MPE([[0, 1]], [[1, 1]]).startswith("#DIV/0!")


def test_monthly_means():
    months = FRAME.set_index("date").sunshine.resample("MS").mean()
    by_year = MONTHLY_MEANS(DATES, column(FRAME.sunshine), True)
    assert by_year[13] == ["2002-02", approx(months.iloc[13])] and len(by_year) == 24
    assert len(MONTHLY_MEANS([["#N/A"], *DATES[1:]], column(FRAME.sunshine))) == 12
    gappy = [[-999]] * 5 + column(FRAME.sunshine)[5:]
    assert MONTHLY_MEANS(DATES, gappy)[0] == ["Jan", approx(months.iloc[12])]


def test_data_check():
    block = [["Tmax", "Tmin", "Sunshine"], [30, 20, 6], [20, 25, 20], ["oops", 20, 6]]
    found = " ".join(row[2] for row in DATA_CHECK(block, 9.1, DATES[:3]))
    assert "row 3 (2001-01-02): tmin 25 is above tmax 20" in found
    assert "Cannot read row 4" in found and "outlasts the day" in found


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if FUNCTIONS[name].arguments])
def test_no_input_gives_nan_or_an_unexplained_failure(name):
    rng = random.Random(name)
    odd = [
        None,
        "",
        "x",
        "Jan",
        "#N/A",
        0,
        -1,
        1e308,
        -1e308,
        math.nan,
        math.inf,
        True,
        366,
        13,
        dt.date(2020, 2, 29),
        dt.time(3),
    ]
    for _ in range(150):
        arguments = [
            as_rows(item) if isinstance(item, list) else item for item in rng.choice(cases_of(name))
        ]
        index = rng.randrange(len(arguments))
        if isinstance(arguments[index], list) and rng.random() < 0.7:
            row = rng.choice(arguments[index])
            row[rng.randrange(len(row))] = rng.choice(odd)
        else:
            arguments[index] = rng.choice(
                [
                    rng.choice(odd),
                    column(rng.choices(odd, k=12)),
                    [[None]] * 12,
                    [rng.choices(odd, k=2)] * 2,
                ]
            )
        rows = as_rows(FUNCTIONS[name].call(*arguments))
        assert len({len(row) for row in rows}) == 1
        for cell in (cell for row in rows for cell in row):
            assert math.isfinite(cell) if type(cell) is float else len(cell) <= 255, arguments
            assert not re.search(r"[a-z](Error|Warning):", str(cell)), (cell, arguments)
