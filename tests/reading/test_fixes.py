"""Fixes are found, and lead to the true numbers. The data are synthetic."""

import numpy as np
import pytest
from damage import damaged, outcome
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx
from support import cli, codes, read_with_flags, station_of, synthetic

import solarxl
from solarxl import SolarXLError

DAYS = synthetic(9.1, 1).drop(columns="cloud")
STATED = DAYS.rename(columns={"radiation": "radiation (MJ/m2)", "sunshine": "sunshine (h)"})


def reading(path, latitude, flags=()):
    """The station or None, and the mends of the refusal or of the findings."""
    try:
        station = read_with_flags(path, latitude, flags)
    except SolarXLError as error:
        return None, error.mends
    return station, [fix for finding in solarxl.check(station) for fix in finding.mends]


def is_restored(station, days):
    return (
        station is not None
        and station.dates.tolist() == days.date.dt.date.tolist()
        and all(
            name in station.values
            and station.values[name] == approx(days[name].to_numpy(), abs=1e-6)
            for name in ("radiation", "sunshine")
        )
    )


@settings(max_examples=80, phases=[Phase.generate])
@given(st.integers(0, 2**32))
def test_the_first_fixes_end_in_the_true_numbers_or_in_a_refusal(tmp_path_factory, seed):
    case = damaged(seed)
    assert outcome(case, tmp_path_factory.mktemp("damaged") / "station.csv") != "false", case.faults


def test_most_damaged_files_are_not_simply_refused(tmp_path):
    ends = [outcome(damaged(seed), tmp_path / "station.csv") for seed in range(30)]
    assert ends.count("true after fixes") > ends.count("refused") > 0


@pytest.mark.parametrize(
    ("latitude", "flags", "first"),
    [
        (-45, [], ["--lat", "45"]),
        (45, ["--unit", "radiation=kWh/m2"], ["--unit", "radiation=MJ/m2"]),
        (
            45,
            ["--column", "sunshine=SD"],
            ["--column", "sunshine=sunshine", "--unit", "sunshine=h"],
        ),
        (45, ["--header-row", "900"], ["--header-row", "1"]),
    ],
)
def test_a_wrong_flag_is_fixed_by_a_later_one(tmp_path, latitude, flags, first):
    days = synthetic(45, 1)
    days.to_csv(path := tmp_path / "station.csv", index=False)
    assert reading(path, latitude, flags)[1][0] == first
    assert is_restored(reading(path, latitude, flags + first)[0], days)


def test_where_no_flag_works_none_is_offered_and_the_rows_are_shown(read):
    with pytest.raises(SolarXLError) as refusal:
        read("Plot;Yield\nA;3,5\nB;4,1\n")
    message = refusal.value.error
    assert refusal.value.mends == [] and "--" not in message
    assert message.endswith("headings: Plot | Yield\n  row 2: A | 3,5\n  row 3: B | 4,1")


def test_a_sound_file_is_read_just_once(read, monkeypatch):
    from solarxl.reading import stages

    calls, assemble = [], stages.assemble
    monkeypatch.setattr(stages, "assemble", lambda *given: calls.append(1) or assemble(*given))
    read(DAYS.to_csv(index=False))
    assert calls == [1]


def test_a_poorer_model_comes_with_a_warning_of_the_unused_column(tmp_path):
    station = station_of(STATED.rename(columns={"sunshine (h)": "Penyinaran"}), 9.1)
    assert "sunshine" not in station.variables
    fix = ["--column", "sunshine=Penyinaran", "--unit", "sunshine=h"]
    for result in (solarxl.fit(station, "best"), solarxl.fit(station, "hargreaves")):
        assert next(f for f in result.warnings if f.code == "unused_column").mends[0] == fix
    with pytest.warns(UserWarning, match="look like sunshine"):
        solarxl.estimate(station)
    STATED.rename(columns={"radiation (MJ/m2)": "Kwh"}).to_csv(tmp_path / "s.csv", index=False)
    run = cli("report", "s.csv", "--lat", 9.1, "-o", "r.xlsx", cwd=tmp_path)
    assert run.returncode == 0
    assert "'Kwh' is not used, but its values look like radiation" in run.stderr


@pytest.mark.parametrize("absent", ["radiation", "sunshine"])
def test_weather_under_unknown_headings_is_not_offered(absent):
    weather = {name: f"v{index}" for index, name in enumerate(DAYS.columns[3:])}
    station = station_of(DAYS.drop(columns=absent).rename(columns=weather), 9.1)
    assert "unused_column" not in codes(solarxl.check(station))


@pytest.mark.parametrize("heading", ["ET0", "Estimated", "PAR", "Rn", "Pan (mm)"])
def test_a_column_that_says_it_is_something_else_is_not_offered(heading):
    station = station_of(DAYS.rename(columns={"radiation": heading}), 9.1)
    assert "unused_column" not in codes(solarxl.check(station))


def test_sunshine_under_the_symbol_of_the_day_length():
    station = station_of(DAYS.rename(columns={"sunshine": "so_h"}), 9.1)
    mends = next(f.mends for f in solarxl.check(station) if f.code == "unused_column")
    assert mends[0] == ["--column", "sunshine=so_h", "--unit", "sunshine=h"]


def test_a_fit_is_offered_no_fix_that_leaves_it_short_of_a_variable():
    station = station_of(DAYS.drop(columns="radiation").rename(columns={"sunshine": "Lama"}), 9.1)
    with pytest.raises(SolarXLError, match="needs radiation and sunshine") as refusal:
        solarxl.fit(station)
    assert refusal.value.mends == [] and "--" not in refusal.value.error


def test_a_variable_can_be_left_out():
    frame = DAYS.rename(columns={"radiation": "Kwh"})
    assert "unused_column" not in codes(station_of(frame, 9.1, columns={"radiation": "none"}).notes)


def test_a_lone_letter_loses_to_better_evidence():
    noise = np.random.default_rng(7).uniform(8, 26, len(DAYS)).round(1)
    beside_a_name = station_of(DAYS.assign(G=noise), 9.1)
    assert beside_a_name.columns["radiation"].source == "radiation"
    assert "two_columns" in codes(beside_a_name.notes)
    with pytest.raises(SolarXLError, match="'G' does not look like radiation") as refusal:
        station_of(DAYS.assign(G=noise).rename(columns={"radiation": "Kwh"}), 9.1)
    assert refusal.value.mends[0][:2] == ["--column", "radiation=Kwh"]
    with pytest.raises(SolarXLError) as refusal:
        station_of(DAYS.drop(columns="radiation").assign(G=noise - 17), 9.1)
    assert refusal.value.mends == [["--column", "radiation=none"]]
