"""File names, locks and redirected output, which Windows treats in its own way."""

import json
import os
import sys
from pathlib import PureWindowsPath

import pytest
from pytest import approx
from support import BIDA_AB, MONTHS, RADIATION, SUNSHINE, cli

from solarxl import SolarXLError, names
from solarxl.reading.listing import stations_in
from solarxl.reading.options import Options

on_windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows does this")


def write_station(path, radiation=RADIATION):
    rows = [f"{m},{s},{h}\n" for m, s, h in zip(MONTHS, SUNSHINE, radiation, strict=True)]
    path.write_text("".join(["Month,Sunshine,Radiation\n", *rows]))


def test_names_are_never_patterns(tmp_path):
    write_station(tmp_path / "station[1].csv")
    write_station(tmp_path / "station1.csv", [0.9 * h for h in RADIATION])
    (tmp_path / "out1.csv").write_text("mine")
    fitted = json.loads(cli("fit", "station[1].csv", "--lat", 9.1, "--json", cwd=tmp_path).stdout)
    assert list(fitted["coefficients"].values()) == approx(BIDA_AB, abs=5e-5)
    cli("estimate", "station1.csv", "--lat", 9.1, "-o", "out[1].csv", "--force", cwd=tmp_path)
    assert (tmp_path / "out1.csv").read_text() == "mine" and (tmp_path / "out[1].csv").exists()


@pytest.mark.parametrize(
    "name", ["a?.xlsx", "a*.csv", 'a".csv', r"C:\a:b.csv", r"a|b\c", "NUL.csv"]
)
def test_a_name_that_windows_refuses_is_called_that(monkeypatch, name):
    monkeypatch.setattr(names, "ON_WINDOWS", True)
    names.check_name(PureWindowsPath(r"C:\Ọlá\100% [1] (a) & console.csv"))
    with pytest.raises(SolarXLError, match=r"Windows\b.* name"):
        names.check_name(PureWindowsPath(name))


def test_a_name_may_be_as_long_as_ntfs_and_ext4_allow():
    names.check_name(PureWindowsPath("x" * 255))
    with pytest.raises(SolarXLError, match="too long"):
        names.check_name(PureWindowsPath("x" * 256))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["fit", ".", "--lat", 9], "{folder}. This is a folder"),
        (["report", "--example", "bida", "-o", "x" * 300 + ".xlsx"], "is too long"),
        (["report", "x" * 300, "--lat", 9, "-o", "old.xlsx", "--force"], "is too long"),
        (["check", "old", "--lat", 9], "Did you mean old.xlsx?"),
        (["batch", ".", "-o", "out"], "columns file and latitude"),
        (["batch", "*.csv", "-o", "out"], "columns file and latitude"),
        pytest.param(["report", "--example", "bida", "-o", "a?.xlsx"], "allow ?", marks=on_windows),
    ],
    ids=["folder", "long output", "long input", "ending", "batch folder", "batch *", "invalid"],
)
def test_a_bad_name_is_not_blamed_on_another_program(tmp_path, arguments, message):
    (tmp_path / "old.xlsx").touch()
    run = cli(*arguments, cwd=tmp_path)
    assert run.returncode == 2 and message.format(folder=tmp_path.resolve()) in run.stderr
    assert "lose it" not in run.stderr


def test_a_list_takes_paths_as_explorer_copies_them(tmp_path):
    write_station(station := tmp_path / "my station.csv")
    (listing := tmp_path / "list.csv").write_text(f'file,latitude\n"""{station}""",9.1\n', "utf-8")
    ((_, (file,), read),) = stations_in(listing, Options())
    assert file == station and read().latitude == 9.1


@on_windows
def test_a_workbook_that_is_open_stays_whole(tmp_path):
    (target := tmp_path / "open.xlsx").write_bytes(b"mine")
    with target.open("rb"):
        run = cli("report", "--example", "bida", "-o", target, "--force")
    assert run.returncode == 2 and "open in Excel" in run.stderr
    assert list(tmp_path.iterdir()) == [target] and target.read_bytes() == b"mine"


@on_windows
def test_redirected_output_is_plain_ascii():
    unchosen = {k: v for k, v in os.environ.items() if k not in ("PYTHONIOENCODING", "PYTHONUTF8")}
    shown = cli("fit", "--example", "bida", env=unchosen, encoding="ascii").stdout
    assert "R2" in shown and "MJ m-2 day-1" in shown and "?" not in shown


def test_uninstall_is_remove(tmp_path):
    profile = os.environ | dict.fromkeys(("APPDATA", "USERPROFILE"), str(tmp_path))
    assert "was not installed" in cli("addin", "uninstall", env=profile).stdout
