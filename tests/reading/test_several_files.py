"""Files joined by date. All are synthetic."""

import json

import pandas as pd
import pytest
from openpyxl import load_workbook
from pytest import approx
from support import cli, codes, synthetic, texts

import solarxl
from solarxl import SolarXLError
from solarxl.reading import files
from solarxl.reading.sources import grid, spreadsheets

DAYS = synthetic(9.1, 2)[["date", "sunshine", "radiation"]]
SUN, LIGHT = DAYS[["date", "sunshine"]], DAYS[["date", "radiation"]]


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(**frames):
        for name, frame in frames.items():
            frame.to_csv(f"{name}.csv", index=False)
        return [f"{name}.csv" for name in frames]

    return write


def assert_is_whole(station):
    assert station.dates.tolist() == DAYS.date.dt.date.tolist()
    for name in ("sunshine", "radiation"):
        assert station.values[name] == approx(DAYS[name].to_numpy())


def test_other_variables_and_other_years_in_any_order_and_unit(write):
    later = LIGHT[300:].assign(radiation=100 * LIGHT.radiation)
    names = write(late=later.set_axis(["Day", "GHI (J/cm2)"], axis=1), sun=SUN, early=LIGHT[:400])
    station = solarxl.read_station(names, 9.1)
    assert_is_whole(station)
    assert station.rows([0, 729], "radiation") == (2, 431)
    assert not [finding for finding in station.notes if finding.severity != "note"]


def test_a_few_values_that_differ_are_left_out(write):
    revised = LIGHT[300:].copy()
    revised.loc[310, "radiation"] += 2
    station = solarxl.read_station(write(a=DAYS[:400], b=revised), 9.1)
    assert pd.isna(station.values["radiation"]).nonzero()[0].tolist() == [310]
    assert "files_disagree" in codes(station.notes)


def test_two_records_of_the_same_days_are_not_mixed(write):
    names = write(ground=DAYS, satellite=LIGHT.assign(radiation=1.08 * LIGHT.radiation))
    with pytest.raises(
        SolarXLError, match="Check that the files are from the same station"
    ) as refusal:
        solarxl.read_station(names[::-1], 9.1)
    assert refusal.value.fixes == ()  # one file's gaps would be filled from the other
    columns = {"ground.csv:radiation": "radiation"}
    assert_is_whole(solarxl.read_station(names[::-1], 9.1, columns=columns))


def test_files_that_say_only_value_get_one_fix(write):
    names = write(
        a=SUN.set_axis(["date", "value"], axis=1), b=LIGHT.set_axis(["date", "value"], axis=1)
    )
    fix = json.loads(cli("check", *names, "--lat", 9.1, "--json").stdout)["mends"][0]
    columns = json.loads(cli("check", *names, "--lat", 9.1, "--json", *fix).stdout)["columns"]
    assert [columns[name]["mean"] for name in DAYS.columns[1:]] == approx(
        DAYS.iloc[:, 1:].mean().tolist()
    )


def test_a_fix_for_one_file_leaves_the_others_as_they_are(write):
    later = DAYS[365:].assign(radiation=DAYS.radiation / 8.64).rename(columns={"radiation": "Qg"})
    names = write(first=DAYS[:365], later=later)
    (warning,) = (f for f in solarxl.check(solarxl.read_station(names, 9.1)) if f.mends)
    assert [
        "--column",
        "later.csv:radiation=Qg",
        "--unit",
        "later.csv:radiation=100 W/m2",
    ] in warning.mends
    settings = {
        "columns": {"later.csv:radiation": "Qg"},
        "units": {"later.csv:radiation": "100 W/m2"},
    }
    assert_is_whole(solarxl.read_station(names, 9.1, **settings))
    with pytest.raises(SolarXLError, match="no file is named other"):
        solarxl.read_station(names, 9.1, units={"other.csv:radiation": "MJ"})


def test_days_and_months_are_joined_as_months(write):
    months = LIGHT.groupby(LIGHT.date.dt.strftime("%Y-%m")).radiation.mean().reset_index()
    names = write(sun=SUN, light=months)
    with pytest.raises(SolarXLError) as refusal:
        solarxl.read_station(names, 9.1)
    assert refusal.value.mends == [["--step", "monthly"]]
    station = solarxl.read_station(names, 9.1, step="monthly")
    assert station.values["sunshine"][0] == approx(SUN.sunshine[:31].mean())
    assert station.values["radiation"] == approx(months.radiation.to_numpy())


def test_the_files_must_be_of_one_place(write):
    names = write(a=SUN.assign(Station="Bida", Lat=9.1), b=LIGHT.assign(Station="Minna", Lat=9.6))
    with pytest.raises(SolarXLError, match=r"latitudes 9\.1 and 9\.6"):
        solarxl.read_station(names)
    assert {"stations_differ", "latitude_disagrees"} <= codes(
        solarxl.read_station(names, 9.1).notes
    )


def test_a_problem_names_its_file(write):
    typo = LIGHT.astype({"radiation": object})
    typo.loc[3, "radiation"] = "1o.5"
    station = solarxl.read_station(write(sun=SUN, light=typo), 9.1)
    assert next(f for f in station.notes if f.code == "unreadable_cell").message.startswith(
        "This is about light.csv."
    )
    with pytest.raises(
        SolarXLError, match=r"^There is a problem in absent\.csv\. The file was not"
    ):
        solarxl.read_station(["sun.csv", "absent.csv"], 9.1)


@pytest.mark.parametrize(
    ("module", "limit", "most"),
    [
        (files, "MOST_BYTES", 25_000),
        (grid, "MOST_ROWS", 1000),
        (grid, "MOST_CELLS", 2000),
        (spreadsheets, "MOST_UNPACKED_BYTES", 100_000),
    ],
)
def test_the_limits_hold_for_the_sum(tmp_path, monkeypatch, module, limit, most):
    paths = [tmp_path / "a.xlsx", tmp_path / "b.xlsx"]
    for frame, path in zip((SUN, LIGHT), paths, strict=True):
        frame.to_excel(path, index=False)
    monkeypatch.setattr(module, limit, most)
    assert [len(solarxl.read_station(path, 9.1)) for path in paths] == [730, 730]
    with pytest.raises(SolarXLError, match="that solarxl reads"):
        solarxl.read_station(paths, 9.1)


def test_a_batch_list_has_several_files_and_the_new_flags(write):
    write(sun=pd.concat([SUN.assign(Plot=1), SUN.assign(Plot=2, sunshine=1)]), light=LIGHT)
    listing = {"file": "sun.csv; light.csv", "latitude": 9.1, "where": "Plot=1", "header_row": 1}
    write(stations=pd.DataFrame([listing]))
    assert cli("batch", "stations.csv", "-o", "out", "--jobs", 1).returncode == 0
    assert "sun.csv (sunshine) and light.csv (radiation)" in texts(
        load_workbook("out/sun.xlsx")["Quality"]
    )
