"""The command line, each call in a process of its own."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import pytest
from openpyxl import load_workbook
from pytest import approx
from support import BIDA_AB, cli, synthetic, texts

import solarxl

FRAME = synthetic(years=3)
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it uses Linux's signals and limits")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (home := tmp_path / "Zoë's files (2)").mkdir()
    monkeypatch.chdir(home)
    FRAME.to_csv("daily.csv", index=False)
    return home


def test_json():
    fit = json.loads(cli("fit", "--example", "bida", "--json").stdout)
    assert list(fit["coefficients"].values()) == approx(BIDA_AB, abs=5e-5)
    assert [fit[key] for key in ("model", "n", "latitude", "step", "method", "fit_on")] == [
        "angstrom",
        12,
        9.1,
        "climatology",
        "cooper",
        "clearness",
    ]
    run = cli("compare", "--example", "minna", "--json")
    assert "a + b is 1.187" in run.stderr and json.loads(run.stdout)["models"][0]["rank_sum"] > 0
    columns = json.loads(cli("check", "--example", "bida", "--json").stdout)["columns"]
    assert (
        columns["sunshine"].items() >= {"source": "Sunshine (h)", "unit": "h", "count": 12}.items()
    )
    assert columns["sunshine"]["mean"] == approx(6.45)


@pytest.mark.parametrize("encoding", ["utf-8", "cp437", "ascii"])
def test_tables_print_on_any_console(encoding):
    environment = os.environ | {"PYTHONIOENCODING": encoding, "LC_ALL": "C", "PYTHONUTF8": "0"}
    for arguments, shown in (
        (["fit", "--example", "minna"], "K = 0.3117 + 0.8754 s"),
        (["compare", "--example", "bida"], "1.7403"),
        (["models"], "Ångström" if encoding != "ascii" else "Angstrom"),
    ):
        run = cli(*arguments, env=environment, encoding=encoding)
        assert run.returncode == 0 and shown in run.stdout and "?" not in run.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("fit nothing.csv --lat 9", "was not found"),
        ("fit daily.csv", "--lat"),
        ("fit daily.csv --lat 95", "from -90 to 90, not 95"),
        ("fit daily.csv --lat -45", "sign looks wrong"),
        ("fit daily.csv --lat 45 --column sunshine=SD", "No column has the heading 'SD'"),
        ("fit daily.csv --lat 45 --unit radiation=kWh/m2", "values are impossible"),
        ("fit daily.csv --lat 45 --unit radiation", "VARIABLE=UNIT"),
        ("fit daily.csv --lat 45 --model cubik", "Did you mean 'cubic'"),
        ("fit two.csv --lat 45", "too few rows"),
        ("report two.csv --lat 45 -o r.xlsx", "too few rows"),
        ("fit --example warri", "needs radiation"),
        ("fit", "--example bida"),
        ("report --example bida -o nowhere/r.xlsx", "does not exist"),
        ("report --example bida -o r.xls", "must end in .xlsx"),
        ("estimate daily.csv --lat 45 -o daily.csv --force", "cannot be replaced"),
        ("estimate daily.csv --lat 45 -o two.csv", "--force"),
        (
            "estimate daily.csv --lat 45 --calibration two.csv -o e.csv",
            "not a complete solarxl calibration",
        ),
    ],
)
def test_bad_input_gets_one_message_and_status_2(folder, arguments, message):
    FRAME[:2].to_csv("two.csv", index=False)
    before = {path: path.read_bytes() for path in folder.iterdir()}
    run = cli(*arguments.split())
    first, *more = run.stderr.splitlines()
    assert (run.returncode, run.stdout) == (2, "") and message in first
    assert all(
        line.startswith(("  ", "- ")) for line in more[1:]
    )  # its fixes, or the file's first rows
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_markup_and_escapes_print_as_text(folder):
    Path("odd.csv").write_text("Station: \x1b[2J[/b]\nMonth,[red]x[/blue]\nJan,6\nFeb,7\n")
    run = cli("check", "odd.csv", "--lat", 9, "--column", "sunshine=2", "--unit", "sunshine=h")
    assert "[red]x[/blue]" in run.stdout and "\x1b" not in run.stdout


def test_calibrate_here_and_estimate_there(folder):
    FRAME.assign(dust=FRAME.humidity).to_csv("daily.csv", index=False)
    other = synthetic(45.5, 1, seed=4).assign(dust=70)
    other.drop(columns="radiation").to_csv("other.csv", index=False)
    for model in (["--model", "best"], ["--predictors", "s,sqrt(s),dust"]):
        assert (
            cli("fit", "daily.csv", "--lat", 45, *model, "--save", "c.json", "--force").returncode
            == 0
        )
        for output, load in (("e.csv", pd.read_csv), ("e.xlsx", pd.read_excel)):
            run = cli(
                "estimate",
                "other.csv",
                "--lat",
                45.5,
                "--calibration",
                "c.json",
                "-o",
                output,
                "--force",
            )
            assert run.returncode == 0, run.stderr
            frame = load(output).rename(columns=lambda heading: heading.split()[0].lower())
            assert pd.to_datetime(frame.date).tolist() == other.date.tolist()
            assert (frame.estimate - other.radiation).std() < 0.8 and frame.filled.equals(
                frame.estimate
            )


def test_a_target_that_excel_holds(bida, tmp_path, monkeypatch):
    def held(*_):
        raise PermissionError(13, "in use")

    (target := tmp_path / "r.xlsx").write_text("old")
    monkeypatch.setattr(Path, "replace", held)
    with pytest.raises(solarxl.SolarXLError, match="open in Excel"):
        solarxl.write_report(bida, target, force=True)
    assert list(tmp_path.iterdir()) == [target] and target.read_text() == "old"


@on_linux
@pytest.mark.parametrize("command", ["report", "estimate", "template radiation_estimate"])
@pytest.mark.parametrize("room", [3_000, 40_000])
def test_a_full_disk_leaves_the_old_file(folder, command, room):
    import resource

    Path("out.xlsx").write_text("old")
    arguments = [*command.split(), "daily.csv", "--lat", 45, "-o", "out.xlsx", "--force"]
    run = cli(
        *arguments, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
    )
    assert (
        run.returncode == 2
        and run.stderr.startswith("error: out.xlsx cannot be written")
        and run.stderr.count("\n") == 1
    )
    assert Path("out.xlsx").read_text() == "old" and len(list(folder.iterdir())) == 2


@on_linux
@pytest.mark.parametrize("interruption", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_report_leaves_the_old_file(folder, interruption):
    synthetic(years=30).to_csv("daily.csv", index=False)
    Path("out.xlsx").write_text("old")
    command = [
        sys.executable,
        "-m",
        "solarxl",
        *["report", "daily.csv", "--lat", "45", "-o", "out.xlsx", "--force"],
    ]
    # A background job starts with SIGINT ignored.
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not list(folder.glob(".*.part")):
            time.sleep(0.01)
        time.sleep(0.3)
        process.send_signal(interruption)
        assert process.wait() != 0 and b"Traceback" not in process.stderr.read()
    assert Path("out.xlsx").read_text() == "old" and len(list(folder.iterdir())) == 2


def test_a_batch_goes_on_past_bad_stations(folder):
    Path("list.csv").write_text(
        "File,Latitude,Name\ndaily.csv,45,../=A\nlost.csv,45,\ndaily.csv,95,Pole\ndaily.csv,45N,a\ndaily.csv,45,CON\ndaily.csv,45,summary\n"
    )
    run = cli("batch", "list.csv", "-o", "out")
    assert run.returncode == 1 and "[6/6]" in run.stderr
    written = {path.stem for path in Path("out").iterdir()}
    assert written == {"A", "a_2", "CON_", "summary_2", "summary"}
    sheet = load_workbook("out/summary.xlsx").active
    assert "lost.csv. The file was not found" in texts(sheet) and "not 95" in texts(sheet)
    a = solarxl.fit(solarxl.read_station("daily.csv", 45)).coefficients["a"]
    assert next(row for row in sheet.values if row[0] == "../=A")[5] == approx(a)
    assert cli("batch", "list.csv", "-o", "out").returncode == 2


def test_a_batch_from_one_file_of_many_stations(folder):
    parts = [
        synthetic(lat, 1).assign(station=name, lat=lat)
        for name, lat in (("North", 40.0), ("South", -30.0))
    ]
    pd.concat(parts).sort_values("date").to_csv("all.csv", index=False)
    assert cli("batch", "all.csv", "-o", "out").returncode == 0
    assert "South, latitude 30° S; 365 daily" in texts(load_workbook("out/South.xlsx")["Summary"])


def test_a_batch_names_the_column_for_a_missing_latitude(folder):
    Path("list.csv").write_text("file\ndaily.csv\n")
    run = cli("batch", "list.csv", "-o", "out")
    assert run.returncode == 1 and "a column with the heading 'latitude'" in run.stderr
    Path("list.csv").write_text("file,latitude\ndaily.csv,45\n")
    assert cli("batch", "list.csv", "-o", "out", "--force").returncode == 0
