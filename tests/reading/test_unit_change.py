"""A column whose unit changes partway. Synthetic records are spoilt by known factors."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook
from pytest import approx
from support import cli, codes, logged, read_with_flags, station_of, texts, weathered

import solarxl
from solarxl import SolarXLError

DAYS = weathered(12.0, 5).assign(wind=lambda f: (2.5 + np.sin(np.arange(len(f)))).round(2))
DAYS[["tmax", "tmin"]] += 14
MONTHS = DAYS.set_index("date").resample("MS").mean().reset_index()
MONTHS["rain"] *= MONTHS.date.dt.days_in_month
# How a value in the standard unit is written in another.
CHANGES = {
    "minutes": ("sunshine", lambda f: 60 * f.sunshine),
    "tenths of hours": ("sunshine", lambda f: 10 * f.sunshine),
    "fractions": ("sunshine", lambda f: f.sunshine / solarxl.daylength(12, f.date)),
    "times of day": ("sunshine", lambda f: f.sunshine / 24),
    "evaporation": ("radiation", lambda f: f.radiation / 2.45),
    "kWh": ("radiation", lambda f: f.radiation / 3.6),
    "J/cm2": ("radiation", lambda f: 100 * f.radiation),
    "langleys": ("radiation", lambda f: f.radiation / 0.041868),
    "Fahrenheit": ("tmax", lambda f: 1.8 * f.tmax + 32),
    "tenths of degrees": ("tmin", lambda f: 10 * f.tmin),
    "humidity as a fraction": ("humidity", lambda f: f.humidity / 100),
    "tenths of millimetres": ("rain", lambda f: 10 * f.rain),
    "inches": ("rain", lambda f: f.rain / 25.4),
    "knots": ("wind", lambda f: f.wind * 3600 / 1852),
    "km/h": ("wind", lambda f: 3.6 * f.wind),
    "cloud in per cent": ("cloud", lambda f: 12.5 * f.cloud),
}


def spoilt(frame, change, first, last):
    name, written = CHANGES[change]
    inside = frame.date.between(first, last)
    return name, frame[["date"]].assign(**{name: frame[name].mask(inside, written(frame))})


def read_csv(frame, folder, *flags):
    frame.to_csv(path := folder / "station.csv", index=False)
    return read_with_flags(path, 12, flags)


def changes_in(station):
    return [finding for finding in solarxl.check(station) if finding.code == "unit_change"]


@pytest.mark.parametrize("frame", [DAYS, MONTHS], ids=["daily", "monthly"])
@pytest.mark.parametrize("years", [(2001, 2001), (2003, 2003), (2004, 2005)])
@pytest.mark.parametrize("change", CHANGES)
def test_whole_years_are_named_and_the_first_fix_restores_them(tmp_path, frame, change, years):
    first, last = f"{years[0]}-01-01", f"{years[1]}-12-31"
    name, written = spoilt(frame, change, first, last)
    (finding,) = changes_in(read_csv(written, tmp_path))
    assert (finding.severity, finding.variable) == ("error", name)
    assert (finding.start, finding.end) == (first, last)
    fix = finding.mends[0]
    if change == "inches" and frame is MONTHS:  # 25.4 is as likely as the days of a month
        (fix,) = (each for each in finding.mends[:2] if each[1].startswith("rain=in,"))
    fixed = read_csv(written, tmp_path, *fix)
    assert fixed.values[name] == approx(frame[name].to_numpy()) and not changes_in(fixed)


@settings(max_examples=30)
@given(
    st.sampled_from(["minutes", "kWh", "J/cm2", "Fahrenheit", "humidity as a fraction"]),
    st.integers(1, 5),
    st.floats(0.55, 0.8),
)
@example(change="Fahrenheit", years=1, place=0.75)  # the cool season hides part of the change
def test_a_change_on_any_day_is_dated(tmp_path_factory, change, years, place):
    frame, folder = DAYS[: 365 * years], tmp_path_factory.mktemp("change")
    name, written = spoilt(frame, change, frame.date[int(place * len(frame))], "2010")
    fixed = read_csv(written, folder, *changes_in(read_csv(written, folder))[0].mends[0])
    # Beside the change, a dull day in one unit may look like a bright day in the other.
    wrong = (~np.isclose(fixed.values[name], frame[name])).sum()
    assert wrong <= (3 if change in ("kWh", "minutes") else 0)


@pytest.mark.parametrize("most", ["hours", "minutes"])
def test_a_change_in_the_last_months_is_found(tmp_path, most):
    period = ("2005-08-15", "2006") if most == "hours" else ("2000", "2005-08-14")
    _, written = spoilt(DAYS, "minutes", *period)
    (finding,) = changes_in(read_csv(written, tmp_path))
    assert (finding.start, finding.end) == ("2005-08-15", "2005-12-31")


def test_the_heading_says_which_part_is_right(tmp_path):
    _, written = spoilt(DAYS, "minutes", "2002", "2006")
    (finding,) = changes_in(
        read_csv(written.rename(columns={"sunshine": "Sunshine (h)"}), tmp_path)
    )
    assert finding.mends[0] == ["--unit", "sunshine=min,2002:2005"]


def test_one_fix_settles_three_units(tmp_path):
    frame = DAYS[["date", "radiation"]]
    factors = frame.date.dt.year.map({2001: 1 / 3.6, 2004: 100}).fillna(1)
    written = frame.assign(radiation=frame.radiation * factors)
    findings = changes_in(read_csv(written, tmp_path))
    assert [finding.start for finding in findings] == ["2001-01-01", "2004-01-01"]
    fixed = read_csv(written, tmp_path, *findings[0].mends[0])
    assert fixed.values["radiation"] == approx(frame.radiation.to_numpy())


def test_a_logger_may_change_its_unit_or_only_its_interval(tmp_path):
    days = DAYS[:730]
    rows = logged(days, latitude=12).iloc[:, :2]
    rows.loc[rows.Timestamp >= "2002-04-01", "GHI (W/m2)"] *= 3.6  # kJ/m² in the hour
    (finding,) = changes_in(read_csv(rows, tmp_path))
    fixed = read_csv(rows, tmp_path, *finding.mends[0])
    assert fixed.values["radiation"] == approx(days.radiation.to_numpy(), abs=2e-3)
    faster = pd.concat([logged(days[:500], 60, 12), logged(days[500:], 15, 12)]).iloc[:, :2]
    assert not changes_in(station_of(faster, 12))


def test_nothing_is_estimated_until_it_is_settled(tmp_path):
    _, written = spoilt(DAYS, "minutes", "2005", "2006")
    written.assign(radiation=DAYS.radiation).to_csv(path := tmp_path / "mixed.csv", index=False)
    station = solarxl.read_station(path, 12)
    for call in (
        solarxl.fit,
        solarxl.estimate,
        lambda s: solarxl.write_report(s, tmp_path / "r.xlsx"),
    ):
        with pytest.raises(SolarXLError, match="in 2005 are much larger"):
            call(station)
    assert cli("fit", path, "--lat", 12, "--step", "monthly").returncode == 2
    flags = ["--unit", "sunshine=min,2005", "--unit", "sunshine=h"]
    assert cli("fit", path, "--lat", 12, *flags).returncode == 0
    settled = solarxl.read_station(path, 12, units={"sunshine": ["h", "min,2005:"]})
    assert settled.values["sunshine"] == approx(DAYS.sunshine.to_numpy())


def test_both_temperatures_are_settled_together_and_left_out_until_then(tmp_path):
    frame = DAYS[["date", "sunshine", "tmax", "tmin"]].copy()
    frame.loc[frame.date >= "2004", ["tmax", "tmin"]] = 1.8 * frame[["tmax", "tmin"]] + 32
    station = read_csv(frame, tmp_path)
    fixed = read_csv(frame, tmp_path, *changes_in(station)[0].mends[0])
    for name in ("tmax", "tmin"):
        assert fixed.values[name] == approx(DAYS[name].to_numpy())
    with pytest.warns(UserWarning) as caught:
        solarxl.estimate(station)
    assert any("seems to change" in str(each.message) for each in caught)
    report = load_workbook(solarxl.write_report(station, tmp_path / "report.xlsx"))
    assert "uses the sunshine. It does not use column 'tmax'" in texts(report["Summary"])
    assert "temperature" not in texts(report["Monthly"])


def test_a_period_that_is_not_in_the_record_is_told():
    station = station_of(DAYS, 12, units={"sunshine": "min,1990:1991"})
    assert "nothing_to_amend" in codes(station.notes)
    assert station.values["sunshine"] == approx(DAYS.sunshine.to_numpy())


def test_a_decimal_comma_in_a_unit_is_no_period():
    station = station_of(DAYS, 12, units={"radiation": ["1,05 MJ/m2", "1,1 MJ/m2,2002"]})
    factors = np.where(DAYS.date.dt.year == 2002, 1.1, 1.05)
    assert station.values["radiation"] == approx(factors * DAYS.radiation.to_numpy())


@pytest.mark.parametrize("frame", [DAYS, MONTHS], ids=["daily", "monthly"])
@pytest.mark.parametrize("share", [0, 0.002, 0.03, 0.1])
def test_a_year_with_almost_no_sunshine_never_passes_silently(frame, share):
    sunshine = frame.sunshine.mask(frame.date.dt.year == 2003, (share * frame.sunshine).round(2))
    findings = solarxl.check(station_of(frame[["date"]].assign(sunshine=sunshine), 12))
    assert {"no_sunshine", "unit_change"} & codes(f for f in findings if f.severity != "note")


def test_a_monsoon_is_no_change_of_unit():
    dulled = MONTHS.sunshine.mask(MONTHS.date.dt.month.isin([7, 8, 9]), MONTHS.sunshine / 12)
    for years in (1, 2, 5):
        assert not changes_in(station_of(MONTHS.assign(sunshine=dulled)[: 12 * years], 12))


def test_the_gloomy_winter_of_2022_at_keelung_is_no_change_of_unit(network):
    station = network("tw_keelung")
    months = station.averaged("monthly").to_frame()[["date", "radiation", "sunshine"]]
    assert not changes_in(station) and not changes_in(station_of(months, station.latitude))


def never_overcast():
    """Synthetic sunshine that is unlike any station's, so that no fix is offered for its unit."""
    share = np.random.default_rng(0).uniform(0.25, 0.9, len(DAYS))
    return DAYS[["date"]].assign(sunshine=(share * solarxl.daylength(12, DAYS.date)).round(1))


def refusal(frame, folder, *flags):
    frame.rename(columns={"sunshine": "Sunshine (h)"}).to_csv(folder / "a.csv", index=False)
    return cli("estimate", "a.csv", "--lat", 12, "-o", "out.csv", *flags, cwd=folder)


def test_a_change_without_a_fix_says_how_to_give_the_unit(tmp_path):
    _, written = spoilt(never_overcast(), "minutes", "2004-01-01", "2005-12-31")
    said = refusal(written, tmp_path).stderr
    assert "convert them to hours" in said and "--unit VARIABLE=UNIT,FROM:TO" in said
    assert refusal(written, tmp_path, "--unit", "sunshine=min,2004:2005").returncode == 0


def test_impossible_sunshine_without_a_fix_lists_its_other_units(tmp_path):
    _, written = spoilt(never_overcast(), "minutes", "2001-01-01", "2005-12-31")
    said = refusal(written, tmp_path).stderr
    assert "hours, minutes, tenths of an hour" in said and "--unit" not in said
