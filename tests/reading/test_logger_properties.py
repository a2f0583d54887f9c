"""However a logger's rows are written, a day keeps its value, or the user is warned.

The rows are synthetic, and each day's right value is a plain sum of them.
"""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from support import logged, station_of, synthetic

DAYS = synthetic(9.1, 1)[:12]
LIGHT, SUNSHINE, RAIN = "GHI (W/m2)", "Sunshine (min)", "Rain (mm)"
ROWS = 24 * len(DAYS)
showers = st.dictionaries(st.integers(0, ROWS - 1), st.integers(1, 60), min_size=1, max_size=25)
some_rows = st.lists(st.integers(0, ROWS - 2), min_size=1, max_size=12, unique=True)


def hourly(showers):
    """With so many fifths of a millimetre of rain in these rows."""
    rows = logged(DAYS)
    return rows.assign(**{RAIN: pd.Series(showers).reindex(rows.index, fill_value=0) / 5})


def as_totals(rows, restart=0):
    """Since the last time that the clock showed the hour `restart`, which may differ by row."""
    period = (rows.Timestamp - pd.to_timedelta(restart, "h")).dt.date
    amounts = rows.drop(columns=["Timestamp", "Air temperature (C)"])
    hours = rows.Timestamp.diff().min() / pd.Timedelta("1h")
    amounts["Radiation (Wh/m2)"] = amounts.pop(LIGHT) * hours
    return rows[["Timestamp"]].join(amounts.groupby(period).cumsum().round(4))


def expected(rows, days=DAYS):
    rain = rows.groupby(rows.Timestamp.dt.date)[RAIN].sum()
    return {"radiation": days.radiation, "sunshine": days.sunshine, "rain": rain}


def wrong_and_warned(station, days):
    """The variables in which some day has lost its value, and those that have a warning."""
    wrong = {n for n, x in days.items() if station.values[n] != approx(x.to_numpy(), abs=3e-3)}
    return wrong, {note.variable for note in station.notes if note.severity != "note"}


def assert_right(rows, days):
    assert wrong_and_warned(station_of(rows, 9.1), days)[0] == set()


def assert_right_or_warned(rows, days):
    wrong, warned = wrong_and_warned(station_of(rows, 9.1), days)
    assert wrong <= warned <= {None, "rain", "sunshine"} and "radiation" not in wrong


@settings(max_examples=40)
@given(showers, some_rows, st.integers(0, 99), st.booleans())
def test_shuffled_and_repeated_rows_change_nothing(showers, repeated, seed, has_totals):
    rows = as_totals(hourly(showers)) if has_totals else hourly(showers)
    shuffled = pd.concat([rows, rows.iloc[repeated]]).sample(frac=1, random_state=seed)
    pd.testing.assert_frame_equal(*(station_of(each, 9.1).to_frame() for each in (shuffled, rows)))


@settings(max_examples=40)
@given(showers)
def test_amounts_are_not_taken_for_a_running_total_unsaid(showers):
    assert_right_or_warned(hourly(showers), expected(hourly(showers)))


@settings(max_examples=60)
@given(showers, st.sampled_from([0, 0, 1, 7, 9, 21]))
def test_a_running_total_gives_the_days_of_its_amounts(showers, restart):
    rows = hourly(showers)
    assert_right_or_warned(as_totals(rows, restart), expected(rows))


@settings(max_examples=40)
@given(showers, some_rows, st.integers(1, 59), st.sampled_from(["copy", "blank", "totals"]))
def test_rows_off_the_schedule_change_nothing_unsaid(showers, after, minutes, kind):
    rows = as_totals(hourly(showers)) if kind == "totals" else hourly(showers)
    extra = rows.iloc[after]
    extra = extra.assign(Timestamp=extra.Timestamp + pd.Timedelta(minutes=minutes))
    if kind == "blank":
        extra = extra[["Timestamp", "Air temperature (C)"]]
    together = pd.concat([rows, extra]).sort_values("Timestamp")
    assert_right_or_warned(together, expected(hourly(showers)))


def wet_year(minutes, wet_days):
    """A long record with a shower of 0.6 mm at 14:00 and one of 3 mm at 16:00 on these days."""
    days = synthetic(9.1, 1)[:200]
    rows = logged(days, minutes)
    clock, day = rows.Timestamp.dt.strftime("%H:%M"), rows.Timestamp.dt.day_of_year
    rows[RAIN] = clock.map({"14:00": 0.6, "16:00": 3.0}).fillna(0) * day.isin(wet_days)
    return rows, expected(rows, days)


@pytest.mark.parametrize(
    ("minutes", "wet_days"), [(10, range(150, 200, 3)), (60, [77]), (60, [200]), (60, [1, 2, 3])]
)
def test_a_total_is_found_after_a_dry_start_or_on_few_wet_days(minutes, wet_days):
    rows, days = wet_year(minutes, wet_days)
    station = station_of(as_totals(rows), 9.1)
    assert wrong_and_warned(station, days) == (set(), set())


def test_a_total_may_start_again_an_hour_later_in_summer():
    rows, days = wet_year(60, range(1, 200, 2))
    assert_right(as_totals(rows, restart=(rows.Timestamp.dt.day_of_year > 90) * 1), days)


def test_a_total_is_found_with_the_newest_row_first_and_a_change_of_the_clock():
    rows, days = wet_year(60, range(1, 200, 5))
    totals = as_totals(rows).drop(index=24 * 88 + 2)  # 02:00 does not come in spring
    assert_right(pd.concat([totals, totals.iloc[[24 * 190 + 2]]]).sort_index()[::-1], days)


def test_rain_just_after_midnight_may_hide_the_restart():
    rows = hourly({10: 5, 24: 5, 48: 30, 60: 5, 110: 10, 200: 5})
    assert_right(as_totals(rows), expected(rows))


def test_a_counter_that_never_starts_again_is_not_summed():
    rows = hourly({10: 5, 100: 30, 200: 5})
    station = station_of(rows.assign(**{RAIN: 812.4 + rows[RAIN].cumsum()}), 9.1)
    assert wrong_and_warned(station, expected(rows)) == (set(), {"rain"})


def test_a_total_that_starts_partway_is_told():
    rows, days = wet_year(60, range(1, 200, 3))
    rows[RAIN] *= rows.Timestamp.dt.day
    mixed = rows.assign(**{RAIN: rows[RAIN].where(rows.index < 24 * 150, as_totals(rows)[RAIN])})
    assert "rain" in wrong_and_warned(station_of(mixed, 9.1), days)[1]


def test_a_total_may_be_blank_while_it_is_0():
    rows = hourly({0: 5, 9: 10, 24: 15, 40: 5, 72: 2})
    totals = as_totals(rows)
    station = station_of(totals.assign(**{RAIN: totals[RAIN].mask(totals[RAIN] == 0)}), 9.1)
    assert station.values["rain"][:4] == approx([3, 4, np.nan, 0.4], nan_ok=True)


def test_a_total_of_radiation_may_drift_down_at_night():
    rows = hourly({0: 1})
    totals = as_totals(rows.assign(**{LIGHT: rows[LIGHT].mask(rows[LIGHT] == 0, -1)}))
    # The seven hours before sunrise take 1 W/m² each from the day.
    assert station_of(totals, 9.1).values["radiation"] == approx(
        DAYS.radiation.to_numpy(), abs=0.026
    )


def test_minutes_of_unbroken_sunshine_are_no_running_total():
    days = DAYS.assign(sunshine=10.0)
    station = station_of(logged(days, 1), 9.1)
    assert wrong_and_warned(station, {"sunshine": days.sunshine}) == (set(), set())


@pytest.mark.parametrize("hour", [9, 12, 16])
@pytest.mark.parametrize("minutes", [(60, 10), (10, 60), (180, 15)])
def test_the_interval_may_change_within_a_day(minutes, hour):
    change = pd.Timestamp(2001, 1, 3, hour // 3 * 3 if 180 in minutes else hour)
    before, after = (logged(DAYS, each) for each in minutes)
    rows = pd.concat([before[before.Timestamp < change], after[after.Timestamp >= change]])
    station = station_of(rows, 9.1)
    assert station.values["sunshine"] == approx(DAYS.sunshine.to_numpy(), abs=3e-3)
    # The day of the change has the mean irradiance of each row, for the time up to the next.
    seconds = rows.Timestamp.diff().shift(-1).dt.total_seconds()
    by_hand = (rows[LIGHT] * seconds / 1e6).groupby(rows.Timestamp.dt.date).sum()
    assert station.values["radiation"] == approx(by_hand.to_numpy(), abs=1e-6)


@pytest.mark.parametrize(("minutes", "is_kept"), [(25, True), (35, False)])
def test_a_row_stands_for_less_than_one_and_a_half_intervals(minutes, is_kept):
    rows = logged(DAYS)[["Timestamp", LIGHT]]
    late = 24 * 2 + 13
    rows.loc[late, "Timestamp"] += pd.Timedelta(minutes=minutes)
    # The row of 12:00 covers the delay. If it cannot, over 5 % of the day's light is missing.
    extra = (rows[LIGHT][late - 1] - rows[LIGHT][late]) * minutes * 60 / 1e6
    by_hand = [DAYS.radiation[2] + extra] if is_kept else []
    days = station_of(rows, 9.1).to_frame()
    assert days.radiation[days.date == "2001-01-03"].tolist() == approx(by_hand, abs=3e-3)


def test_stamps_that_end_their_intervals_cover_the_time_before_them(read):
    rows = logged(DAYS[:3])[["Timestamp", LIGHT]]
    rows["Timestamp"] += pd.Timedelta("1h")
    extra = rows.iloc[[35]].assign(Timestamp=pd.Timestamp(2001, 1, 2, 11, 20))
    table = pd.concat([rows, extra]).sort_values("Timestamp").to_csv(index=False)
    station = read("TOA5,Mast\n" + table)
    assert station.values["radiation"] == approx(DAYS.radiation[:3].to_numpy(), abs=3e-3)
