"""The report's workbook."""

import re
import zipfile

import numpy as np
import pandas as pd
import pytest
from openpyxl import Workbook, load_workbook
from pytest import approx
from support import BIDA_AB, invalid_parts, station_of, synthetic, texts

import solarxl

SHEETS = [
    "Summary",
    "Monthly",
    "Coefficients",
    "Statistics",
    "Ranks",
    "Figures",
    "Sunshine",
    "Solar design",
    "Quality",
    "Method",
    "Data",
]
FRAME = synthetic(-35.0, 3)
STATIONS = {
    "bida": lambda: solarxl.example("bida"),
    "minna": lambda: solarxl.example("minna"),
    "warri": lambda: solarxl.example("warri"),
    "daily": lambda: station_of(FRAME, -35),
    "monthly": lambda: station_of(FRAME, -35, step="monthly"),
    "short": lambda: station_of(FRAME[:20], -35),
    "polar": lambda: station_of(synthetic(80.0, 2), 80),
    "temperatures": lambda: station_of(FRAME[["date", "tmax", "tmin"]], -35),
    "radiation": lambda: station_of(FRAME[["date", "radiation"]], -35),
    "undated": lambda: station_of(FRAME[:365].assign(date=range(1, 366)), -35),
}


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reports")

    def path_of(name):
        path = folder / f"{name}.xlsx"
        return path if path.exists() else solarxl.write_report(STATIONS[name](), path)

    return path_of


def rows_of(sheet):
    return [[cell for cell in row if cell is not None] for row in sheet.values]


@pytest.mark.parametrize("name", STATIONS)
def test_every_report_is_valid_and_has_sound_charts(report, name):
    workbook = load_workbook(report(name))
    assert workbook.sheetnames == SHEETS
    assert not re.search(r"\b(nan|inf|None\b(?!:))\b", " ".join(map(texts, workbook)))
    if name in ("bida", "short"):  # the checker is slow on long sheets
        assert invalid_parts(report(name)) == []
    with zipfile.ZipFile(report(name)) as package:
        charts = [
            package.read(part).decode() for part in package.namelist() if "charts/chart" in part
        ]
    assert charts
    for xml in charts:
        # Excel would hide the axes and overlay the titles, though LibreOffice does not.
        assert len(re.findall(r'<delete val="0" ?/>', xml)) == 2
        assert xml.count("<title>") == 3 and len(re.findall(r'<overlay val="0" ?/>', xml)) == 4
        assert re.findall("<a:t>(.*?)</a:t>", xml)[-1].endswith(")")  # the axis has its unit
        for sheet, cells in re.findall("<f>'(.*?)'!(.*?)</f>", xml):
            assert name == "short" or any(
                c.value is not None for row in workbook[sheet][cells] for c in row
            )


def test_bidas_numbers(report):
    workbook = load_workbook(report("bida"))
    assert "a = 0.1192, b = 0.7782" in texts(workbook["Summary"]) and "disagrees" in texts(
        workbook["Summary"]
    )
    monthly = rows_of(workbook["Monthly"])
    january = next(row for row in monthly if row[:1] == ["Jan"])
    assert january[1:7] == approx([6.9, 11.53, 0.598, 18.6, 32.40, 0.574], abs=0.005)
    assert ["Best month: November", 21.9, approx(9.6, abs=0.05)] in monthly
    line = next(row for row in rows_of(workbook["Coefficients"]) if row[:2] == ["angstrom", "a"])
    assert line[3] == approx(BIDA_AB[0], abs=5e-5)
    fitted, unseen = (row[4] for row in rows_of(workbook["Statistics"]) if row[:1] == ["cubic"])
    assert [fitted, unseen] == approx([0.6619, 1.7403], abs=5e-5)


def test_a_month_of_radiation_does_not_pass_for_a_measured_year(tmp_path):
    year = FRAME[["date", "sunshine"]][:365].assign(radiation=FRAME.radiation[:30])
    path = solarxl.write_report(station_of(year, -35), tmp_path / "borrowed.xlsx")
    workbook = load_workbook(path)
    for name in ("Monthly", "Solar design"):
        assert "30 measurements and 335 estimates" in texts(workbook[name])
    assert "it can fail the t test" in texts(workbook["Statistics"])


def test_what_is_doubtful_or_missing_is_said(report):
    summary = texts(load_workbook(report("minna"))["Summary"])
    assert all(
        words in summary for words in ("H0 disagrees", "a + b is 1.187", "no better than the mean")
    )
    warri = load_workbook(report("warri"))
    assert "UNCALIBRATED" in texts(warri["Summary"]) and "Lower" in texts(warri["Data"])
    assert "for a month, a season and a year typically cut" in texts(warri["Summary"])
    short = load_workbook(report("short"))
    assert "% on this station's 20 days of radiation" in texts(short["Summary"])
    assert "estimated radiation by month" not in texts(short["Monthly"])
    assert "no measured radiation" in texts(warri["Ranks"])
    assert "S = 3.436 + 0.3153 ΔT − 0.7493 W" in texts(warri["Sunshine"])
    assert "it needs humidity" in texts(load_workbook(report("bida"))["Sunshine"])
    assert "lacks Jan, Feb" in texts(load_workbook(report("short"))["Solar design"])


@pytest.mark.parametrize("name", ["bida", "minna", "daily", "temperatures", "polar"])
def test_the_formula_to_paste_gives_the_estimates(calc, report, name):
    summary = load_workbook(report(name))["Summary"]
    letter = re.search(r"into ([A-Z]+)4 ", texts(summary))[1]
    formula = next(c.value for c in summary["B"] if str(c.value).startswith("="))
    data = pd.read_excel(report(name), "Data", header=2)
    calc.open(report(name))
    for row in np.linspace(0, len(data) - 1, 8).astype(int):
        moved = re.sub(r"\b([A-Z])4\b", rf"\g<1>{row + 4}", formula)
        assert calc.value(moved, f"Data!{letter}{row + 4}") == approx(
            data.filter(like="Estimate").iloc[row, 0], abs=0.005
        )


def test_sheets_are_added_beside_the_users_own(bida, tmp_path):
    workbook = Workbook()
    workbook.active.title, workbook.active["A1"] = "data", "mine"
    assert solarxl.add_report_sheets(workbook, bida) == [*SHEETS[:-1], "Data 2"]
    assert solarxl.add_report_sheets(workbook, bida, mpe_sign="M-E")[-1] == "Data 3"
    workbook.save(tmp_path / "both.xlsx")
    saved = load_workbook(tmp_path / "both.xlsx")
    assert texts(saved["data"]) == "mine" and "measured − estimated" in texts(saved["Statistics 2"])
    assert "'Monthly 2'!" in saved["Figures 2"]._charts[0].series[0].val.numRef.f
    assert saved["Data 2"]["A4"].value == "Jan" and saved["Summary"].merged_cells.ranges


def test_a_users_text_stays_text(bida, tmp_path):
    frame = bida.to_frame().rename(columns={"sunshine": "=1+1"})
    station = station_of(
        frame, 9.1, name="=cmd|'x'!A1\x07<b>\x1b[31m", columns={"sunshine": "=1+1"}
    )
    workbook = load_workbook(solarxl.write_report(station, tmp_path / "r.xlsx"))
    assert not [
        cell for sheet in workbook for row in sheet for cell in row if cell.data_type == "f"
    ]
    assert "=1+1" in texts(workbook["Quality"]) and "=cmd|'x'!A1 <b>" in texts(workbook["Summary"])


def test_validation_years(tmp_path):
    station = station_of(FRAME, -35, step="climatology")
    workbook = load_workbook(solarxl.write_report(station, tmp_path / "r.xlsx", validate_from=2003))
    held = solarxl.compare(station, validate_from=2003).best.holdout
    assert f"validation years the RMSE is {held.rmse:.2f}" in texts(workbook["Summary"])
    assert "Dense ranks on the validation years" in texts(workbook["Ranks"])


def report_of(frame, latitude, path, step=None, **options):
    station = station_of(frame, latitude, step=step)
    return load_workbook(solarxl.write_report(station, path / "r.xlsx", force=True, **options))


def months_of(series, dates):
    means = series.set_axis(dates).resample("MS").mean()
    return means.groupby(means.index.month).mean().to_numpy()


def best_and_worst(workbook):
    """The months and their radiation, as the Summary gives them and as the Monthly sheet does."""
    pattern = r"best month is (\w+) \(([\d.]+) .* worst (\w+) \(([\d.]+)\)"
    rows = [row for row in rows_of(workbook["Monthly"]) if " month: " in str(row[:1])]
    monthly = [text for row in rows for text in (row[0].split()[-1], f"{row[1]:.1f}")]
    return list(re.search(pattern, texts(workbook["Summary"])).groups()), monthly


def test_a_gap_in_one_variable_blanks_no_other(tmp_path):
    frame = synthetic(52.0, 1)
    frame.loc[frame.date.between("2001-05-10", "2001-05-14"), "humidity"] = np.nan
    workbook = report_of(frame, 52, tmp_path)
    rows = rows_of(workbook["Monthly"])
    may = next(row for row in rows if row[:1] == ["May"])
    radiation = months_of(frame.radiation, frame.date)
    assert [may[1], may[4]] == approx([months_of(frame.sunshine, frame.date)[4], radiation[4]])
    assert next(row for row in rows if row[:1] == ["Measured"])[1:] == approx(radiation)
    # The noise of 0.02 in K averages out to about 0.15 MJ in a month.
    assert next(row for row in rows if row[:1] == ["sunshine_weather"])[1:] == approx(
        radiation, abs=0.4
    )
    summary, monthly = best_and_worst(workbook)
    assert summary == monthly


def test_the_sheets_agree_on_the_worst_month_in_the_polar_night(tmp_path):
    summary, monthly = best_and_worst(report_of(synthetic(70.0, 2), 70, tmp_path))
    assert summary == monthly and summary[2:] == ["December", "0.0"]


@pytest.mark.parametrize("step", [None, "monthly", "climatology"])
def test_one_bright_year_of_radiation_does_not_stand_for_the_record(tmp_path, step):
    frame = synthetic(9.0, 6)[["date", "sunshine"]]
    frame.loc[frame.date.dt.year != 2003, "sunshine"] *= 0.6
    s = frame.sunshine / solarxl.daylength(9, frame.date)
    truth = (0.25 + 0.5 * s) * solarxl.extraterrestrial_h0(9, frame.date)
    frame["radiation"] = truth.where(frame.date.dt.year == 2003)
    workbook = report_of(frame, 9, tmp_path, step)
    total = re.search(r"\(([\d,]+) kWh", texts(workbook["Summary"]))[1].replace(",", "")
    assert float(total) == approx(truth.mean() * 365 / 3.6, rel=0.005)  # 2003's is 20 % more
    january = next(row for row in rows_of(workbook["Monthly"]) if row[:1] == ["Jan"])
    assert january[1] == approx(months_of(frame.sunshine, frame.date)[0])
    data = pd.read_excel(tmp_path / "r.xlsx", "Data", header=2).filter(like="fitted rows").dropna()
    a, b = re.search(r"a = ([\d.]+), b = ([\d.]+)", texts(workbook["Summary"])).groups()
    assert np.polyfit(*data.to_numpy().T, 1) == approx([float(b), float(a)], abs=5e-4)
    assert january[8] == approx(0, abs=0.5)  # the error, in per cent
    summary, monthly = best_and_worst(workbook)
    assert summary == monthly


def test_the_summarys_line_and_each_tables_r2_are_what_they_say(tmp_path):
    workbook = report_of(FRAME, -35, tmp_path, fit_on="radiation", validate_from=2003)
    station, fitted = station_of(FRAME, -35), (FRAME.date.dt.year < 2003).to_numpy()
    k, s = FRAME.radiation / station.h0, FRAME.sunshine / station.daylength
    b, a = np.polyfit(s[fitted], k[fitted], 1, w=station.h0[fitted])
    assert f"a = {a:.4f}, b = {b:.4f}, fitted on radiation" in texts(workbook["Summary"])
    own, unseen, held = (r[1] for r in rows_of(workbook["Statistics"]) if r[:1] == ["angstrom"])
    r2 = [
        1 - np.mean((a + b * s - k)[rows] ** 2) / k[rows].var(ddof=0) for rows in (fitted, ~fitted)
    ]
    assert [own, held] == approx(r2) and unseen < own
