"""The rules for functions that work cell by cell."""

import datetime as dt

import numpy as np
import pytest
from cases import FIRSTS, NAMES, kinds
from pytest import approx
from support import MONTHS, column

from solarxl.udfs import (
    ANGSTROM_H,
    CLEARNESS_INDEX,
    DAYLENGTH,
    EXTRATERRESTRIAL_H0,
    MEAN_DAY,
)

JANUARY = approx(32.40, abs=0.005)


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
    assert DAYLENGTH(50, "01/02/2020").startswith("#VALUE! The day '01/02/2020' is unclear")
    assert DAYLENGTH(50, [["01/02/2020", "13/02/2020"]]) == DAYLENGTH(50, [[32, 44]])


def test_shapes():
    assert np.shape(DAYLENGTH([[0, 10, 20]], NAMES)) == (12, 3)
    assert np.shape(DAYLENGTH(5, [MONTHS])) == (1, 12)
    assert DAYLENGTH(column([1, 2, 3]), NAMES).startswith("#VALUE! The day range is 12 by 1")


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
    assert DAYLENGTH(95, 17) == "#NUM! The latitude must be from -90 to 90, not 95."
    assert kinds(CLEARNESS_INDEX([[33, 0.1, 20]], 9.1, "Jan")) == ["#NUM!", "#NUM!", "number"]
    assert kinds(ANGSTROM_H([[12.0, 12.1]], 9.1, "Jan")) == [
        "number",
        "#NUM!",
    ]  # the day is 11.53 h
    assert ANGSTROM_H(0, 85, "Dec") == 0
    assert "Did you mean 'spencer'" in DAYLENGTH(9, 17, "spenser")
