"""Values that look like measurements and are not, in files and in cells alike."""

import re

import numpy as np
import pytest
from pytest import approx
from support import MONTHS, RADIATION, SUNSHINE, codes, column, station_of, synthetic

import solarxl
from solarxl import udfs
from solarxl.udfs.cells import OMITTED

FRAME = synthetic(9.1, 1)
DATES = column(FRAME.date.dt.date)
MINUTES = (FRAME.sunshine * 60).round()
AS_WRITTEN = (MINUTES // 60 + MINUTES % 60 / 100).round(2)  # 7.45 for 7 h 45 min


def test_more_rain_than_a_day_has_ever_had():
    frame = FRAME.copy()
    frame.loc[[3, 4], "rain"] = [8888, 1825]  # the second fell on Réunion in 1966
    monthly = station_of(frame, 9.1, step="monthly")
    assert ("missing_code", (4,)) in {(f.code, f.rows) for f in solarxl.check(monthly)}
    flooded = station_of(frame.replace({"rain": {8888: 2500}}), 9.1)
    assert ("impossible_value", (4,)) in {(f.code, f.rows) for f in solarxl.check(flooded)}
    assert monthly.values["rain"][0] == approx(frame.rain[:31].drop(3).mean() * 31)
    tenths = station_of(frame, 9.1, units={"rain": "0.1 mm"})
    assert np.isnan(tenths.screened["rain"][3])
    totals = monthly.to_frame().assign(rain=[8888, 2500, *[100] * 10])
    assert station_of(totals, 9.1).values["rain"][:2] == approx([np.nan, 2500], nan_ok=True)


@pytest.mark.parametrize("heading", ["sunshine", "Sunshine (h)", "Sunshine (hh.mm)", "S (h:min)"])
def test_hours_and_minutes(heading):
    station = station_of(FRAME[["date"]].assign(**{heading: AS_WRITTEN}), 9.1)
    assert station.values["sunshine"] == approx(MINUTES.to_numpy() / 60)
    assert "hours_and_minutes" in codes(
        f for f in solarxl.check(station) if f.severity == "warning"
    )
    expected = np.array(udfs.ANGSTROM_H(column(MINUTES / 60), 9.1, DATES))
    cells = column([heading, *AS_WRITTEN])
    assert udfs.MODEL_ESTIMATE("fao56", cells, 9.1, DATES) == approx(expected)
    assert udfs.ANGSTROM_H(cells[1:], 9.1, DATES) == approx(expected)
    assert udfs.MONTHLY_MEANS(DATES, cells)[0][1] == approx(MINUTES[:31].mean() / 60)


@pytest.mark.parametrize(
    ("hours", "unit"),
    [
        (AS_WRITTEN, "decimal h"),
        (FRAME.sunshine.round(1), "h"),
        ((FRAME.sunshine * 2).round() / 2, "h"),
        (AS_WRITTEN[:20], "h"),
    ],
)
def test_decimal_hours_stay_as_they_are(hours, unit):
    frame = FRAME[["date"]][: len(hours)].assign(sunshine=hours)
    assert station_of(frame, 9.1, units={"sunshine": unit}).values["sunshine"] == approx(
        hours.values
    )


def test_a_heading_settles_hours_and_minutes_for_a_few_rows():
    for cells in ([7.45, 6.3], ["7:45", "6:30"]):
        frame = FRAME[["date"]][:2].assign(**{"Sunshine (hh:mm)": cells})
        assert station_of(frame, 9.1).values["sunshine"] == approx([7.75, 6.5])


def test_times_of_day_are_not_taken_for_a_ratio():
    """A spreadsheet passes 6:54 as 0.2875."""
    times = [hours / 24 for hours in SUNSHINE]
    unclear = udfs.MODEL_ESTIMATE("fao56", column(["S", *times]), 9.1)
    assert "could be in fractions or spreadsheet times" in unclear
    found = udfs.MODEL_ESTIMATE("fao56", column(["S (time of day)", *times]), 9.1)
    assert found == approx(np.array(udfs.ANGSTROM_H(column(SUNSHINE), 9.1, column(MONTHS))))


def by_hand(hours, humidity):
    """At 9.1° N in January, where the Bida study's S0 is 11.53 h and H0 is 32.40."""
    return approx((0.3 + 0.5 * hours / 11.53 - 0.001 * humidity) * 32.40, abs=0.005)


def estimate(block):
    return udfs.MODEL_ESTIMATE("sunshine_humidity", block, 9.1, "Jan", [[0.3, 0.5, -0.001]])


def test_humidity_as_a_fraction():
    block = [["sunshine", "humidity"], [6, 0.8]]
    assert estimate(block) == by_hand(6, 80)
    checked = str(udfs.DATA_CHECK(block, 9.1, "Jan"))
    assert re.search(r"'humidity' was read in fraction[^]]* 1, and the mean is 80 %", checked)
    stated = [["sunshine", "RH (%)"], [6, 0.8]]
    assert estimate(stated).startswith("#NUM! The relative humidity of 0.8 %")
    assert "may be in fractions" in str(udfs.DATA_CHECK(stated, 9.1, "Jan"))


def test_one_odd_value_among_a_few_does_not_choose_their_unit():
    block = [["sunshine", "humidity"], [6, 80], [7, 70], [99.9, 60], [5, 888]]
    first, second, third, fourth = np.ravel(np.array(estimate(block), dtype=object))
    assert [first, second] == [by_hand(6, 80), by_hand(7, 70)]
    assert third.startswith("#NUM! The sunshine of 99.9 h")
    assert fourth.startswith("#NUM! The relative humidity of 888 %")


def test_a_few_rows_keep_the_unit_of_the_help_where_it_fits():
    assert estimate([["sunshine", "humidity"], [0.6, 80]]) == by_hand(0.6, 80)
    table = [["sunshine", "humidity"], *([hours, 80] for hours in range(1, 10))]
    assert estimate(table) == [[by_hand(hours, 80)] for hours in range(1, 10)]
    hot = udfs.MODEL_ESTIMATE("hargreaves", [["tmax", "tmin"], [53, 31]], 28, "Jun")
    assert hot == approx(udfs.HARGREAVES_H(53, 31, 28, "Jun"))
    for oktas in ([1], [0.5], [0.4, 0.6, 0.8, 1.5, 2.5]):
        cloud = column(["cloud", *oktas])
        found = udfs.MODEL_ESTIMATE("linear: clear", cloud, 9.1, "Jan", [[0.2, 0.4]])
        assert np.ravel(found) == approx((0.6 - 0.4 * np.array(oktas) / 8) * 32.40, abs=0.005)


@pytest.mark.parametrize(
    ("heading", "values", "bad", "kept"),
    [
        ("sunshine", FRAME.sunshine, 99.9, False),
        ("Sunshine at Bida", FRAME.sunshine, 99.9, False),
        ("Sunshine (min)", MINUTES, 5994, False),
        ("Sunshine", MINUTES, 700, True),  # minutes that the heading does not mention
        ("Tmax", FRAME.tmax, 99.9, False),
        ("Tmax", FRAME.tmax * 1.8 + 45, 99.9, True),
        ("Rain", FRAME.rain, 8888, False),
        ("RH", FRAME.humidity, 0, False),
        ("RH", FRAME.humidity / 100, 0.5, True),
        ("Dust", FRAME.sunshine, 99.9, True),
    ],
)
def test_monthly_means_leave_out_impossible_values_and_keep_the_unit(heading, values, bad, kept):
    january = [bad, *values[1:31]]
    found = udfs.MONTHLY_MEANS(DATES[:31], column([heading, *january]))
    assert found[0] == ["Jan", approx(np.mean(january[not kept :]))]


def test_monthly_means_leave_out_fillers():
    rows = FRAME[["tmax", "tmin"]][:31].to_numpy().tolist()
    found = udfs.MONTHLY_MEANS(DATES[:31], [["Tmax", "Tmin"], [0, 0], *rows[1:]])
    assert found[0][1:] == approx(np.mean(rows[1:], axis=0))


@pytest.mark.parametrize("day", [column(MONTHS), udfs.MEAN_DAY(column(MONTHS))])
def test_cell_by_cell_functions_judge_a_range_as_a_whole(day):
    ratios, kilowatt_hours = column(np.divide(SUNSHINE, 12)), column(np.divide(RADIATION, 3.6))
    for function in (udfs.ANGSTROM_H, udfs.RELATIVE_SUNSHINE):
        assert function(ratios, 9.1, day).startswith(
            "#NUM! The sunshine is never more than about 1"
        )
    assert "may be in kWh/m²" in udfs.CLEARNESS_INDEX(kilowatt_hours, 9.1, day)
    assert "may be in kWh/m²" in udfs.TILTED_H(kilowatt_hours, 9.1, day, 10, OMITTED, "page")
    north = 0.4 * np.array(udfs.DAYLENGTH(50, day))
    assert "sign looks wrong" in udfs.ANGSTROM_H(north, -50, day)
    overcast = udfs.ANGSTROM_H([[0]] * 12, 9.1, day)
    assert overcast == approx(0.25 * np.array(udfs.EXTRATERRESTRIAL_H0(9.1, day)))


def test_a_dull_week_is_no_mistake():
    assert udfs.ANGSTROM_H(column([0.2, 0.5, 0, 1, 0.3, 0.1, 0.9]), 52, DATES[:7])[2][0] > 0
    assert udfs.CLEARNESS_INDEX(column(range(1, 7)), 9.1, "Jan")[0] == [approx(1 / 32.40, abs=1e-4)]


def test_codes_and_typos_do_not_hide_hours_and_minutes():
    coded = FRAME[["date"]].assign(sunshine=AS_WRITTEN.mask(FRAME.index % 30 == 0, 99.9))
    station = station_of(coded, 9.1)
    assert station.screened["sunshine"][:30] == approx([np.nan, *MINUTES[1:30] / 60], nan_ok=True)
    typed = FRAME[["date"]][:6].assign(**{"S (h.mm)": [7.45, 8.3, 7.75, 7.15, 6.0, 5.06]})
    station = station_of(typed, 9.1)
    assert station.values["sunshine"] == approx([7.75, 8.5, np.nan, 7.25, 6, 5.1], nan_ok=True)
    assert ("unreadable_cell", (3,)) in {(f.code, f.rows) for f in solarxl.check(station)}


def test_ratios_dated_in_mid_month_or_beside_a_column_of_latitudes():
    ratios, days = column(np.divide(SUNSHINE, 12)), [d for d in DATES if d[0].day == 15]
    for found in (
        udfs.ANGSTROM_H(ratios, 9.1, days),
        udfs.ANGSTROM_H(ratios, [[9.1]] * 12, column(MONTHS)),
        udfs.MODEL_ESTIMATE("fao56", ratios, 9.1, days),
    ):
        assert (
            found.startswith("#NUM! The sunshine is never more than about 1") and "a ratio" in found
        )


def test_one_bad_or_barely_present_column_does_not_stop_a_comparison():
    dull = FRAME.sunshine.where(FRAME.sunshine < 0.5).dropna()[:3]
    assert solarxl.compare(station_of(FRAME.assign(sunshine=dull), 9.1)).rival == "weather_only"
    block = [["S", "RH (%)"], *zip(FRAME.sunshine, FRAME.humidity / 100, strict=True)]
    table = str(udfs.MODEL_COMPARE(column(FRAME.radiation), block, 9.1, DATES))
    assert "recommended" in table
    assert "Sunshine and humidity model was not compared. 365 of 365 relative humidity" in table
