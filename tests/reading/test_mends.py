"""Every mend is tried before it is offered. The data are synthetic."""

import numpy as np
import pandas as pd
import pytest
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
    return station, [mend for finding in solarxl.check(station) for mend in finding.mends]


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


@st.composite
def damaged(draw):
    """A sound record, and a file of it with any of the faults that flags can repair."""
    latitude = draw(st.sampled_from([9.1, -23.0, 48.0]))
    days = synthetic(latitude, 1, draw(st.integers(0, 5))).drop(columns="cloud")
    frame, top = days.copy(), []
    names = {"radiation": "Radiation (MJ/m2)", "sunshine": "Sunshine (h)"}
    for name, units, foreign in (
        ("radiation", [1, 3.6, 0.0864, 8.64, 0.01, 0.1, 0.041868], ["Strahlung", "辐射", "v2"]),
        ("sunshine", [1, 1 / 60, 0.1], ["Penyinaran", "日照", "v1"]),
    ):
        if draw(st.booleans()):
            frame[name] /= draw(st.sampled_from(units))
            names[name] = draw(st.sampled_from([name, names[name], *foreign]))
    dates = frame.pop("date").dt
    match draw(st.sampled_from(["ISO", "YYDDD", "DDMMYYYY", "parts", "number"])):
        case "ISO":
            frame.insert(0, "Date", dates.date)
        case "YYDDD":
            frame.insert(0, "Date", dates.strftime("%y%j"))
        case "DDMMYYYY":
            frame.insert(0, "Date", dates.strftime("%d%m%Y"))
        case "number":
            frame.insert(0, "Siku", dates.strftime("%Y%m%d"))
        case "parts":
            frame = pd.DataFrame({"Rok": dates.year, "Mc": dates.month, "Dz": dates.day}).join(
                frame
            )
    if heading := draw(st.sampled_from([None, None, "Station", "Plot"])):
        other = frame.assign(sunshine=0.9 * frame.sunshine, **{heading: "B"})
        frame = pd.concat([other, frame.assign(**{heading: "A"})])
    if draw(st.integers(0, 5)) == 0:
        top = [f"Remark {number}" for number in range(420)]
    return latitude, days, "\n".join([*top, frame.rename(columns=names).to_csv(index=False)])


@settings(max_examples=20, phases=[Phase.generate])
@given(damaged())
def test_the_first_mends_include_one_that_restores_the_numbers(tmp_path_factory, case):
    latitude, days, content = case
    path = tmp_path_factory.mktemp("damaged") / "station.csv"
    path.write_text(content, "utf-8")
    station, mends = reading(path, latitude)
    mended = [reading(path, latitude, mend)[0] for mend in mends]
    assert None not in mended
    assert any(is_restored(each, days) for each in (station, *mended)), mends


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
        (45, ["--encoding", "utf-32"], ["--encoding", "utf-8"]),
        (45, ["--header-row", "900"], ["--header-row", "1"]),
    ],
)
def test_a_wrong_flag_is_mended_by_a_later_one(tmp_path, latitude, flags, first):
    days = synthetic(45, 1)
    days.to_csv(path := tmp_path / "station.csv", index=False)
    assert reading(path, latitude, flags)[1][0] == first
    assert is_restored(reading(path, latitude, flags + first)[0], days)


def test_swapped_columns():
    swapped = STATED.rename(
        columns=dict(zip(STATED.columns[1:3], STATED.columns[2:0:-1], strict=True))
    )
    with pytest.raises(SolarXLError) as refusal:
        solarxl.fit(station_of(swapped, 9.1))
    assert {"radiation=sunshine (h)", "sunshine=radiation (MJ/m2)"} <= set(refusal.value.mends[0])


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
    mend = ["--column", "sunshine=Penyinaran", "--unit", "sunshine=h"]
    for result in (solarxl.fit(station, "best"), solarxl.fit(station, "hargreaves")):
        assert next(f for f in result.warnings if f.code == "unused_column").mends[0] == mend
    with pytest.warns(UserWarning, match="behaves like sunshine"):
        solarxl.estimate(station)
    STATED.rename(columns={"radiation (MJ/m2)": "Kwh"}).to_csv(tmp_path / "s.csv", index=False)
    run = cli("report", "s.csv", "--lat", 9.1, "-o", "r.xlsx", cwd=tmp_path)
    assert run.returncode == 0 and "'Kwh' is not used, but behaves like radiation" in run.stderr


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


def test_a_fit_is_offered_no_mend_that_leaves_it_short_of_a_variable():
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
    with pytest.raises(SolarXLError, match="'G' does not behave like radiation") as refusal:
        station_of(DAYS.assign(G=noise).rename(columns={"radiation": "Kwh"}), 9.1)
    assert refusal.value.mends[0][:2] == ["--column", "radiation=Kwh"]
    with pytest.raises(SolarXLError) as refusal:
        station_of(DAYS.drop(columns="radiation").assign(G=noise - 17), 9.1)
    assert refusal.value.mends == [["--column", "radiation=none"]]
