"""Where `solarxl report` writes and what it opens, and the summary of a batch."""

import os
import sys
from pathlib import Path

import pytest
from openpyxl import load_workbook
from pytest import approx
from reported import chart_titled, charts_in
from support import cli, invalid_parts, synthetic, texts

from solarxl.cli.report import open_in_its_program

DAYS = synthetic(9.1, years=1)[["date", "sunshine", "radiation"]]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (home := Path("Zoë's files")).mkdir()
    DAYS.to_csv(home / "yola.2001.csv", index=False)
    return home


def test_the_report_goes_beside_the_file_and_replaces_none_unasked(folder):
    command = ["report", folder / "yola.2001.csv", "--lat", 9.1]
    assert cli(*command).returncode == 0
    before = (path := folder / "yola.2001_report.xlsx").read_bytes()
    again = cli(*command)
    assert again.returncode == 2 and "--force" in again.stderr and path.read_bytes() == before
    assert cli(*command, "--force", "--name", "Yola Airport").returncode == 0
    assert "Solar radiation at Yola Airport" in texts(load_workbook(path)["Summary"])
    assert "Wrote bida_report.xlsx" in cli("report", "--example", "Bida").stdout
    assert "folder" in cli("report", ".", "--lat", 9.1).stderr


@pytest.mark.skipif(sys.platform != "linux", reason="it stands in for xdg-open")
@pytest.mark.parametrize("status", [0, 3, None])
def test_open_hands_the_report_to_the_desktop(folder, status):
    if status is not None:
        (opener := folder / "xdg-open").write_text(
            f'#!/bin/sh\necho "$1" > opened\nexit {status}\n'
        )
        opener.chmod(0o755)
    run = cli(
        "report", "--example", "bida", "--open", env=os.environ | {"PATH": str(folder.resolve())}
    )
    assert run.returncode == 0 and ("could not be opened" in run.stderr) == (status != 0)
    assert status is None or Path("opened").read_text().strip() == str(
        Path("bida_report.xlsx").resolve()
    )


@pytest.mark.skipif(sys.platform != "win32", reason="it asks Windows' shell")
def test_windows_says_when_no_program_opens_a_file(folder, capsys):
    open_in_its_program(folder / "absent.xlsx")
    assert "could not be opened" in capsys.readouterr().err


def test_a_batchs_summary_compares_places_and_links(folder):
    DAYS.assign(radiation=0.9 * DAYS.radiation).to_csv(folder / "dim.csv", index=False)
    (listing := folder / "list.csv").write_text(
        "file,name,latitude,Longitude\ndim.csv,Dim,9.1,12°30'W\n"
        "yola.2001.csv,Yolá,9.2,12.4\nyola.2001.csv,Adrift,9.1,\nlost.csv,Lost,9,9\n",
        "utf-8",
    )
    assert cli("batch", listing, "-o", "out").returncode == 1
    path = Path("out", "summary.xlsx")
    assert invalid_parts(path) == []
    links = {c.hyperlink.target for row in load_workbook(path).active for c in row if c.hyperlink}
    assert (
        links == {"Dim.xlsx", "Yolá.xlsx", "Adrift.xlsx"} < {p.name for p in path.parent.iterdir()}
    )
    ((names, totals),) = charts_in(path)[0].series("Year's total (kWh m⁻²)")
    total = DAYS.radiation.sum() / 3.6
    assert names[-1] == "Dim" and totals == approx([total, total, 0.9 * total])
    row = next(row for row in load_workbook(path).active.values if row[0] == "Yolá")
    # One year's P90 has the usual 3.7 % twice: for the coming year, and for the mean.
    assert [row[7], *row[11:]] == approx([total, total * (1 - 1.2816 * 0.037 * 2**0.5), 1, 12.4])
    places = chart_titled(path, "Stations by position")
    assert [(xs[0], ys[0]) for name in names for xs, ys in places.series(name)] == [
        (12.4, 9.2),
        (-12.5, 9.1),
    ]
    assert "1 station with no longitude" in texts(load_workbook(path)["Charts"])
