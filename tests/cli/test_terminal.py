"""What a terminal shows, and in which order. The data are synthetic."""

import shlex
import subprocess

import pandas as pd
import pytest
from openpyxl import load_workbook
from support import cli, texts, weathered

import solarxl

DAYS = weathered(12, 8)[["date", "sunshine", "radiation"]]
YEAR = DAYS.date.dt.year


def printed(*arguments, folder):
    """Both streams, as a terminal mixes them."""
    run = cli(*arguments, cwd=folder)
    assert run.returncode == 0
    return run.stderr + run.stdout


def commands_in(text):
    return [line.strip() for line in text.splitlines() if line.startswith("  ") and "--lat" in line]


def test_one_command_moves_every_period_that_is_a_day_late(tmp_path):
    is_late = YEAR.isin([2002, 2003, 2006])
    late = DAYS.assign(sunshine=DAYS.sunshine.mask(is_late, DAYS.sunshine.shift(1)))
    late.to_csv(tmp_path / "late.csv", index=False)
    text = printed("report", "late.csv", "--lat", 12, folder=tmp_path)
    assert text.count("less accurate") == 1 and text.count("one day late") == 2
    first = commands_in(text)[0]
    assert first.count("--shift") == 2
    again = subprocess.run(first, shell=True, capture_output=True, cwd=tmp_path)
    assert again.returncode == 0 and b"one day late" not in again.stderr


def test_levels_are_alternatives_and_each_is_offered_once(tmp_path):
    stepped = DAYS.assign(radiation=DAYS.radiation * (1 - 0.2 * YEAR.between(2004, 2005)))
    stepped.to_csv(tmp_path / "steps.csv", index=False)
    text = printed("check", "steps.csv", "--lat", 12, folder=tmp_path)
    periods = [command.split("--exclude ")[1:] for command in commands_in(text)]
    assert sorted(periods) == [["2001:2003"], ["2004:2005"], ["2006:2008"]]
    assert text.count("station's history") == 1


@pytest.mark.parametrize(
    ("command", "result"),
    [
        ("report --example bida", "1,933 kWh/m² (P50)"),
        (
            "fit --example bida",
            "Ångström-Prescott (fitted to the clearness index): K = 0.1192 + 0.7782 s",
        ),
        ("compare --example minna", "Chen: K = "),
        ("estimate --example minna -o e.csv", "The Chen model was used for 12 rows."),
    ],
)
def test_the_result_comes_last(tmp_path, command, result):
    assert result in "".join(printed(*shlex.split(command), folder=tmp_path).splitlines()[-2:])


@pytest.mark.parametrize(
    ("sign", "words"), [("E-M", "estimated minus measured"), ("M-E", "measured minus estimated")]
)
def test_the_sign_of_the_percentage_error_is_stated(sign, words):
    assert f"MPE is {words}." in cli("fit", "--example", "bida", "--mpe-sign", sign).stdout


def test_fit_does_not_suggest_leaving_out_all_the_radiation(tmp_path):
    s = DAYS.sunshine / solarxl.daylength(12, DAYS.date)
    computed = DAYS.assign(radiation=(0.25 + 0.5 * s) * solarxl.extraterrestrial_h0(12, DAYS.date))
    computed.to_csv(tmp_path / "c.csv", index=False)
    fitted, reported = (
        printed(c, "c.csv", "--lat", 12, folder=tmp_path) for c in ("fit", "report")
    )
    assert "calculated from the sunshine" in fitted and not commands_in(fitted)
    assert "--exclude" in commands_in(reported)[0]


def test_a_batch_says_when_a_workbook_has_another_sheet(tmp_path):
    with pd.ExcelWriter(tmp_path / "two.xlsx") as workbook:
        for name in ("Zaria", "Kano"):
            DAYS[:400].to_excel(workbook, sheet_name=name, index=False)
    (tmp_path / "list.csv").write_text("file,latitude,name\ntwo.xlsx,12,Kano\n")
    assert "read from the sheet 'Zaria'" in printed(
        "batch", "list.csv", "-o", "out", folder=tmp_path
    )


def test_a_report_shows_that_it_read_monthly_totals(tmp_path):
    """6.2 hours on each day of a month, which could also be about 190 minutes a day."""
    months = pd.period_range("2001-01", periods=12, freq="M")
    totals = pd.DataFrame({"month": months, "Sunshine (h)": (6.2 * months.days_in_month).round(1)})
    totals.to_csv(tmp_path / "a.csv", index=False)
    said = printed("report", "a.csv", "--lat", 4.8, folder=tmp_path)
    assert "a mean of 6.2 hours a day" in said and '"sunshine (min)"' in said
    summary = texts(load_workbook(tmp_path / "a_report.xlsx")["Summary"])
    assert "is read as monthly totals" in summary and "6.2 hours a day" in summary


def test_swapped_temperatures_are_told_once_though_sunshine_is_enough(tmp_path):
    swapped = weathered(12, 2).rename(columns={"tmax": "tmin", "tmin": "tmax"})
    swapped.to_csv(tmp_path / "a.csv", index=False)
    (tmp_path / "list.csv").write_text("file,latitude\na.csv,12\n")
    for command in (
        ["check", "a.csv", "--lat", 12],
        ["estimate", "a.csv", "--lat", 12, "-o", "out.xlsx"],
        ["batch", "list.csv", "-o", "reports"],
    ):
        assert printed(*command, folder=tmp_path).count("look swapped") == 1
    estimates, report = (load_workbook(tmp_path / name) for name in ("out.xlsx", "reports/a.xlsx"))
    for sheets in (estimates, [report["Summary"]], [report["Quality"]]):
        assert sum(texts(sheet).count("look swapped") for sheet in sheets) == 1


def test_a_wrong_unit_is_not_blamed_on_the_recorder_or_the_latitude(tmp_path):
    minutes = (60 * DAYS.sunshine).round()
    DAYS[["date"]].assign(**{"Sunshine (h)": minutes}).to_csv(tmp_path / "a.csv", index=False)
    said = printed("check", "a.csv", "--lat", 12, folder=tmp_path)
    assert "The sunshine is in minutes" in said
    assert "Delete the values" not in said and "its sign" not in said
