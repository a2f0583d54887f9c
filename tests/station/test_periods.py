"""Problems that affect whole periods. Records are synthetic, unless a station is named."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx
from support import station_of, weathered

import solarxl
from solarxl.science import homogeneity
from solarxl.station.checks import OF_PERIODS
from solarxl.udfs import DATA_CHECK

SOUND = weathered(years=8)
NO_SHRINKING = settings(max_examples=8, phases=[Phase.generate])


def faults(station):
    return [finding for finding in solarxl.check(station) if finding.code in OF_PERIODS]


def read(frame, fix=(), **options):
    pairs = list(zip(fix[::2], fix[1::2], strict=True))
    for flag in ("exclude", "shift"):
        options[flag] = [text for name, text in pairs if name == f"--{flag}"]
    return station_of(frame, 12, **options)


def scaled(factor, first, last="2100", frame=SOUND):
    inside = frame.date.between(first, last)
    return frame.assign(radiation=frame.radiation.mask(inside, factor * frame.radiation))


def entered_late(names, first, last, days=1, frame=SOUND):
    inside = frame.date.between(first, last)
    return frame.assign(**{n: frame[n].mask(inside, frame[n].shift(days)) for n in names})


def computed(first, last, a=0.25, b=0.5, frame=SOUND):
    s = frame.sunshine / solarxl.daylength(12, frame.date, "fao56")
    radiation = ((a + b * s) * solarxl.extraterrestrial_h0(12, frame.date, "fao56")).round(1)
    return frame.assign(radiation=frame.radiation.mask(frame.date.between(first, last), radiation))


def days_between(one, other):
    return abs((pd.Timestamp(one) - pd.Timestamp(other)).days)


def test_the_statistic_is_alexanderssons():
    """T = k z1² + (n − k) z2². Steps at the turn of whole years are orthogonal to the seasons,
    so taking the seasons out first gives the same, with their two degrees of freedom fewer."""
    values = np.random.default_rng(0).normal(size=24) + 2 * (np.arange(24) >= 12)
    angle = 2 * np.pi * np.arange(24) / 12
    plain = values - sum(w * (w @ values) / 12 for w in (np.cos(angle), np.sin(angle)))
    z = (plain - plain.mean()) / plain.std()
    fit = homogeneity._fitted(
        homogeneity.MonthlySeries(np.arange(24), values, np.ones(24), 0), [12]
    )
    expected = 12 * z[:12].mean() ** 2 + 12 * z[12:].mean() ** 2
    assert homogeneity._statistics(fit) == approx([expected * 22 / 24])


@NO_SHRINKING
@given(st.integers(0, 999), st.floats(-60, 60), st.integers(1, 6))
def test_a_sound_record_raises_nothing_whatever_its_seasons(seed, latitude, years):
    frame = weathered(latitude, years, seed)
    haze = 1 + 0.08 * np.cos(2 * np.pi * frame.date.dt.day_of_year / 365 + seed)
    assert not faults(station_of(frame.assign(radiation=frame.radiation * haze), latitude))


@pytest.mark.parametrize(("factor", "words"), [(1.06, "is 6 % higher"), (0.8, "is 20 % lower")])
def test_a_step_is_dated_and_sized_and_either_side_fixes_it(factor, words):
    frame = scaled(factor, "2004-05-14")
    (step,) = faults(read(frame))
    assert (step.code, step.severity, step.end) == ("level_shift", "warning", "2008-12-31")
    assert days_between(step.start, "2004-05-14") <= 20 and words in step.message
    sums = []
    for fix in step.mends:
        fixed = read(frame, fix)
        assert not faults(fixed)
        sums.append(solarxl.fit(fixed).values.sum())
    assert sums == approx([0.75 * factor, 0.75], abs=0.006)


def test_several_steps_and_a_few_bad_years_in_the_middle():
    frame = scaled(1.12, "2007-01-01", frame=scaled(0.8, "2003-01-01", "2004-12-31"))
    steps = faults(read(frame))
    planted = zip(steps, ["2003-01-01", "2005-01-01", "2007-01-01"], strict=True)
    assert all(days_between(step.start, date) <= 7 for step, date in planted)
    assert ["--exclude", "2003:2004"] in steps[0].mends
    for step in steps:
        for fix in step.mends:
            assert step.start not in [other.start for other in faults(read(frame, fix))]


@pytest.mark.parametrize(
    "frame",
    [
        scaled(1.03, "2005-01-01"),
        scaled(0.95, "2008-01-01"),
        scaled(0.5, "2004-03-01", "2004-04-15"),
    ],
    ids=["small", "an odd year", "brief"],
)
def test_what_is_small_or_brief_is_no_step(frame):
    assert not faults(read(frame))


@pytest.mark.parametrize("columns", [["tmax", "tmin"], []])
def test_a_step_is_found_without_sunshine(columns):
    (step,) = faults(read(scaled(0.75, "2005-01-01")[["date", "radiation", *columns]]))
    assert days_between(step.start, "2005-01-01") <= 31


def test_a_step_is_found_in_years_without_sunshine():
    frame = scaled(0.75, "2007-01-01").assign(sunshine=SOUND.sunshine.where(SOUND.index < 1461))
    (step,) = faults(read(frame))
    assert days_between(step.start, "2007-01-01") <= 31 and "weather" in step.message


def test_a_step_in_monthly_means():
    days = scaled(0.85, "2004-07-01")[["date", "sunshine", "radiation"]]
    months = days.set_index("date").resample("MS").mean().reset_index()
    (step,) = faults(read(months))
    assert step.start == "2004-07-01" and step.mends[0] == ["--exclude", "2001-01-01:2004-06-30"]
    assert solarxl.fit(read(months, step.mends[0])).n == 54
    assert faults(read(days, step="climatology"))[0].start == "2004-07-01"


@pytest.mark.parametrize(
    ("names", "days", "expected"),
    [
        (["sunshine"], 1, ["sunshine=-1"]),
        (["sunshine"], -1, ["sunshine=1"]),
        (["radiation"], 1, ["radiation=-1"]),
        (["humidity"], 1, ["humidity=-1"]),
        (["tmax"], 1, ["tmax=-1"]),
        (["tmax", "tmin"], -1, ["tmax=1", "tmin=1"]),
        (["sunshine", "cloud"], 1, ["sunshine=-1", "cloud=-1"]),
    ],
)
def test_a_variable_a_day_out_is_named_with_its_period(names, days, expected):
    frame = entered_late(names, "2003-01-01", "2004-12-31", days)
    (offset,) = faults(read(frame))
    assert (offset.code, offset.variable) == ("date_offset", names[0])
    assert offset.mends[0][1::2] == [f"{shift},2003:2004" for shift in expected]
    fixed = read(frame, offset.mends[0])
    assert not faults(fixed) and solarxl.fit(fixed).values == approx([0.25, 0.5], abs=0.006)


def test_two_late_spells_with_a_sound_year_between():
    frame = entered_late(["sunshine"], "2001-01-01", "2002-12-31")
    frame = entered_late(["sunshine"], "2004-03-01", "2004-05-31", frame=frame)
    first, second = faults(read(frame.iloc[:, :3]))
    assert (first.start, first.end, second.start) == ("2001-01-01", "2002-12-31", "2004-03-01")
    assert days_between(second.end, "2004-05-31") <= 7
    # With no third variable, the radiation may as well be the one that is out.
    assert first.mends[1] == ["--shift", "radiation=1,2001:2002"]


def test_a_spell_ends_where_the_days_can_no_longer_be_compared():
    frame = entered_late(["sunshine"], "2004-01-01", "2004-12-31").iloc[:, :3]
    borrowed = frame.assign(radiation=frame.radiation.where(frame.date.dt.year == 2004))
    (offset,) = faults(read(borrowed))
    assert offset.mends[0] == ["--shift", "sunshine=-1,2004:2004"]


def test_late_sunshine_is_found_without_any_radiation():
    frame = entered_late(["sunshine"], "2003-01-01", "2003-12-31").drop(columns="radiation")
    assert [f.mends[0] for f in faults(read(frame))] == [["--shift", "sunshine=-1,2003:2003"]]


def test_computed_years_are_named_with_their_coefficients():
    frame = computed("2007", "2009", 0.15, 0.5, computed("2002", "2003-12-31"))
    first, second = faults(read(frame))  # and no step, though the levels differ
    assert "K = 0.25 + 0.5 s (the published FAO-56 coefficients)" in first.message
    assert "K = 0.15 + 0.5 s to within" in second.message
    assert first.mends + second.mends == [["--exclude", "2002:2003"], ["--exclude", "2007:2008"]]
    assert not faults(read(frame, first.mends[0] + second.mends[0]))


def test_a_computed_table_of_twelve_months(bida):
    radiation = ((0.25 + 0.5 * bida.values["sunshine"] / bida.daylength) * bida.h0).round(1)
    table = bida.to_frame()[["month", "sunshine"]].assign(radiation=radiation)
    (finding,) = faults(station_of(table, 9.1))
    assert "FAO-56" in finding.message and finding.mends == [["--column", "radiation=none"]]
    assert not any(faults(solarxl.example(name)) for name in ("bida", "minna", "synthetic"))


def test_a_deserts_steady_sky_is_not_taken_for_computed():
    rng, days = np.random.default_rng(0), SOUND[["date"]][:365]
    s = rng.uniform(0.75, 0.95, 365)
    k = 0.25 + 0.5 * s + rng.normal(0, 0.012, 365)
    sunshine, h0 = s * solarxl.daylength(12, days.date), solarxl.extraterrestrial_h0(12, days.date)
    assert not faults(read(days.assign(sunshine=sunshine, radiation=k * h0)))


def test_fits_and_cells_are_told_and_nothing_is_changed():
    frame = scaled(0.8, "2003-01-01")[:1461].iloc[:, :3]
    result = solarxl.fit(read(frame))
    assert result.n == 1461 and "level_shift" in [finding.code for finding in result.warnings]
    rows = DATA_CHECK([list(frame.columns), *frame.to_numpy().tolist()], 12)
    (told,) = (text for kind, _, text in rows if kind == "Warning")
    assert "is 20 % lower" in told and told.endswith("the period that you trust.")


@pytest.mark.parametrize("name", ["tw_anbu", "tw_hualien", "tw_kinmen"])
def test_taiwans_new_year_of_2021(network, name):
    assert [(f.code, f.start) for f in faults(network(name))] == [("level_shift", "2021-01-01")]


def test_sadore_is_a_fifth_low_for_three_years(network):
    down, up = faults(network("ne_sadore"))
    assert days_between(down.start, "1988-01-01") < 183 > days_between(up.start, "1991-01-01")
    assert not faults(network("ne_sadore", exclude=down.mends[0][1]))


def test_patancherus_late_sunshine(network):
    late = [f for f in faults(network("in_patancheru")) if f.code == "date_offset"]
    assert [(f.variable, f.start[:4], f.end[:4]) for f in late] == [
        ("sunshine", "1978", "1981"),
        ("sunshine", "1983", "1985"),
    ]
    fixed = network("in_patancheru", shift=[text for f in late for text in f.mends[0][1::2]])
    assert solarxl.fit(fixed.split(1982)[0]).values == approx([0.286, 0.422], abs=0.001)


@pytest.mark.parametrize(
    ("name", "years"),
    [("de_dusseldorf", "2000:2009"), ("de_muenchen", "2000:2009"), ("hu_budapest", "2007:2009")],
)
def test_radiation_that_its_publisher_computed(network, name, years):
    assert [f.mends for f in faults(network(name))] == [[["--exclude", years]]]


@pytest.mark.parametrize("name", ["br_brasilia", "at_sonnblick", "de_dresden"])
def test_sound_real_records_raise_nothing(network, name):
    assert not faults(network(name))
