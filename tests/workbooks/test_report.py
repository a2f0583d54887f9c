"""The report's workbook."""

import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from openpyxl import Workbook, load_workbook
from pytest import approx
from reported import FRAME, STATIONS
from support import BIDA_AB, RADIATION, invalid_parts, station_of, synthetic, texts, weathered

import solarxl
from solarxl.report.references import cited_in, credit
from solarxl.science.published import catalogue

RELEASED_SHEETS = {
    "Summary", "Monthly", "Coefficients", "Statistics", "Ranks", "Figures", "Sunshine",
    "Solar design", "Quality", "Method", "Data",
}  # fmt: skip


DAYS_IN_MONTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]


def headline(workbook):
    """The Summary's large numbers."""
    return [cell.value for cell in workbook["Summary"][5] if cell.value is not None]


def rows_of(sheet):
    return [[cell for cell in row if cell is not None] for row in sheet.values]


@pytest.mark.parametrize("name", STATIONS)
def test_every_report_is_valid_and_speaks_to_a_reader(report, name):
    workbook = load_workbook(report(name))
    assert set(workbook.sheetnames) >= RELEASED_SHEETS
    words = " ".join(map(texts, workbook))
    assert not re.search(r"\b(nan|inf|None|[Tt]he studies)\b", words)
    assert ("West Africa" in words) == (name in ("bida", "minna"))
    for sheet in workbook:
        assert (sheet.sheet_state == "hidden") == (
            "Not available" in texts(sheet) or sheet.title == "Chart data"
        )
    if name in ("bida", "short"):  # the checker is slow on long sheets
        assert invalid_parts(report(name)) == []


@pytest.mark.parametrize("name", STATIONS)
def test_code_names_stand_only_in_their_own_column(report, name):
    names = [row[0] for row in catalogue()]
    # Those that are also plain words, such as humidity, are told by standing alone in a cell.
    within_text = "|".join(n for n in names if re.search(r"_|\d|angstrom|hargreaves", n))
    for sheet in load_workbook(report(name)):
        for cells in sheet.iter_cols(values_only=True):
            own = (
                i for i, cell in enumerate(cells) if cell in ("Code name", "Heading in the file")
            )
            own_from = next(own, len(cells))
            words = [cell for cell in cells[:own_from] if isinstance(cell, str)]
            assert [w for w in words if w in names or re.search(within_text, w)] == []


def test_bidas_numbers(report):
    workbook = load_workbook(report("bida"))
    assert "a = 0.1192, b = 0.7782" in texts(workbook["Summary"])
    total = np.dot(RADIATION, DAYS_IN_MONTHS)
    # With no single years, the usual 3.7 % counts twice: for the coming year, and for the mean.
    p90 = total * (1 - 1.2816 * 0.037 * np.sqrt(2))
    assert headline(workbook) == approx([total / 3.6, total / 365, p90 / 3.6, "0.119, 0.778"])
    assert ["P90: exceeded in nine years of ten", approx(p90 / 3.6), approx(p90)] in rows_of(
        workbook["Yearly"]
    )
    assert all("need at least 10 years" in texts(workbook[name]) for name in ("Summary", "Yearly"))
    assert "statistics prefers Cubic" in texts(workbook["Model"])
    monthly = rows_of(workbook["Monthly"])
    january = next(row for row in monthly if row[:1] == ["Jan"])
    assert january[1:7] == approx([6.9, 11.53, 0.598, 18.6, 32.40, 0.574], abs=0.005)
    assert ["Best month: November", 21.9, approx(9.6, abs=0.05)] in monthly
    assert ["Dry season: November to April", approx(123.9 / 6), approx(54.1, abs=0.05)] in monthly
    coefficients = rows_of(workbook["Coefficients"])
    line = next(row for row in coefficients if row[:2] == ["Ångström-Prescott", "a: the constant"])
    assert line[2] == approx(BIDA_AB[0], abs=5e-5)
    fitted, unseen = (row[5] for row in rows_of(workbook["Appendix"]) if row[:2] == ["Cubic", 12])
    assert [fitted, unseen] == approx([0.6619, 1.7403], abs=5e-5)
    assert "Cubic" not in texts(workbook["Statistics"])


def test_the_summary_holds_the_gravest_warnings_that_fit(tmp_path):
    frame = weathered(12, 12)
    frame["radiation"] *= np.where(frame.date.dt.year % 4 < 2, 0.8, 1)
    for index, name in enumerate(("tmax", "tmin", "humidity", "sunshine", "radiation")):
        frame.loc[20 * index : 20 * index + 9, name] = frame[name][20 * index] + 0.01
        frame.loc[200 + index, name] = 180
    station = station_of(frame, 12)
    workbook = report_of(frame, 12, tmp_path)
    summary, quality = texts(workbook["Summary"]), texts(workbook["Quality"])
    warnings = [finding.message for finding in solarxl.check(station) if finding.severity != "note"]
    assert len(warnings) > 12 and all(message in quality for message in warnings)
    shown = [
        cell.value for cell in workbook["Summary"]["A"] if cell.fill.fgColor.rgb.endswith("FBE3E1")
    ]
    assert "higher than before for the same sunshine" in shown[0]
    assert int(re.search(r"these warnings and (\d+) more", summary)[1]) + len(shown) >= len(
        warnings
    )


def test_a_long_equation_and_its_formula_are_on_the_models_own_sheet(report):
    workbook, equation = (
        load_workbook(report("daily")),
        solarxl.compare(STATIONS["daily"]()).best.equation,
    )
    for words in (equation, "=IF("):
        assert words in texts(workbook["Model"]) and words not in texts(workbook["Summary"])


def test_a_year_that_starts_in_the_middle_of_a_month_has_its_total(tmp_path):
    frame = FRAME[FRAME.date.between("2001-09-20", "2002-09-19")]
    workbook = report_of(frame, -35, tmp_path)
    assert headline(workbook)[0] == approx(frame.radiation.sum() / 3.6)
    september = frame[frame.date.dt.month == 9]
    radiation, weather = [row for row in rows_of(workbook["Monthly"]) if row[:1] == ["Sep"]][:2]
    assert [radiation[4], weather[6]] == approx([september.radiation.mean(), september.rain.sum()])


def test_the_methods_paragraph_is_this_stations_and_every_citation_has_its_reference(report):
    for name, said, unsaid in (
        ("bida", ["12 long-term monthly means", "a = 0.119 and b = 0.778", "0.79 MJ"], "WMO"),
        ("warri", ["FAO-56 model (Allen et al. 1998), without local calibration"], "validated"),
        ("daily", ["1,095 daily values", "latitude 35° S", "one year at a time"], "Klein 1977"),
    ):
        workbook = load_workbook(report(name))
        rows = [row[0] for row in rows_of(workbook["Method"]) if row]
        paragraph = rows[rows.index("A methods paragraph that you can adapt") + 1]
        assert all(words in paragraph for words in said) and unsaid not in paragraph
        listed = rows[rows.index("References") + 1 :]
        for author, year in re.findall(
            r"([A-ZÅ]\w+)(?: and \w+| et al\.)? \(?(\d{4})\b", paragraph
        ):
            assert any(entry.startswith(author) and f"({year})" in entry for entry in listed)
        assert ("https://doi.org/10.1002/qj.49705021008" in " ".join(listed)) == (name != "warri")


def test_every_models_source_has_a_reference():
    for source in {row[3] for row in catalogue()}:
        assert cited_in(credit(source))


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
        words in summary
        for words in ("H0 in the file does not match", "a + b is 1.187", "no better than the mean")
    )
    warri = load_workbook(report("warri"))
    assert "UNCALIBRATED" in texts(warri["Summary"]) and "Lower" in texts(warri["Data"])
    assert "for a month, a season and a year typically reduced" in texts(warri["Summary"])
    short = load_workbook(report("short"))
    assert "% on the 20 days of radiation" in texts(short["Summary"])
    assert "No month of the record is complete" in texts(short["Quality"])
    assert "no measured radiation" in texts(warri["Ranks"])
    assert "S = 3.436 + 0.3153 ΔT − 0.7493 W" in texts(warri["Sunshine"])
    assert "This needs humidity" in texts(load_workbook(report("bida"))["Sunshine"])
    assert "or none, for Jan, Feb" in texts(load_workbook(report("short"))["Solar design"])


@pytest.mark.parametrize("name", ["bida", "minna", "daily", "temperatures", "polar"])
def test_the_formula_to_paste_gives_the_estimates(calc, report, name):
    sheet = load_workbook(report(name))["Model"]
    letter = re.search(r"into ([A-Z]+)4 ", texts(sheet))[1]
    formula = next(c.value for c in sheet["A"] if str(c.value).startswith("="))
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
    assert solarxl.add_report_sheets(workbook, bida) == workbook.sheetnames[1:]
    assert solarxl.add_report_sheets(workbook, bida, mpe_sign="M-E")[-2] == "Data 3"
    workbook.save(tmp_path / "both.xlsx")
    saved = load_workbook(tmp_path / "both.xlsx")
    assert texts(saved["data"]) == "mine" and "measured − estimated" in texts(saved["Statistics 2"])
    assert "'Chart data 2'!" in saved["Solar design 2"]._charts[0].series[0].val.numRef.f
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
    assert "on the validation years" in texts(workbook["Ranks"])


def report_of(frame, latitude, path, step=None, **options):
    station = station_of(frame, latitude, step=step)
    return load_workbook(solarxl.write_report(station, path / "r.xlsx", force=True, **options))


def months_of(series, dates):
    means = series.set_axis(dates).resample("MS").mean()
    return means.groupby(means.index.month).mean().to_numpy()


def best_and_worst(workbook):
    """The months and their radiation, as the Summary gives them and as the Monthly sheet does."""
    pattern = r"best month is (\w+) \(([\d.]+) .* worst is (\w+) \(([\d.]+)\)"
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
    by_model = {row[0]: row[1:] for row in rows_of(workbook["Statistics"]) if row}  # the last table
    assert by_model["Measured"] == approx(radiation)
    # The noise of 0.02 in K averages out to about 0.15 MJ in a month.
    assert by_model["Sunshine and weather"] == approx(radiation, abs=0.4)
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
    assert headline(workbook)[0] == approx(
        truth.mean() * 365 / 3.6, rel=0.005
    )  # 2003's is 20 % more
    january = next(row for row in rows_of(workbook["Monthly"]) if row[:1] == ["Jan"])
    assert january[1] == approx(months_of(frame.sunshine, frame.date)[0])
    data = pd.read_excel(tmp_path / "r.xlsx", "Data", header=2).filter(like="fitted rows").dropna()
    a, b = re.search(r"a = ([\d.]+), b = (\d\.\d+)", texts(workbook["Summary"])).groups()
    assert np.polyfit(*data.to_numpy().T, 1) == approx([float(b), float(a)], abs=5e-4)
    assert january[8] == approx(0, abs=0.5)  # the error, in per cent
    summary, monthly = best_and_worst(workbook)
    assert summary == monthly


def test_the_summarys_line_and_each_tables_r2_are_what_they_say(tmp_path):
    workbook = report_of(FRAME, -35, tmp_path, fit_on="radiation", validate_from=2003)
    station, fitted = station_of(FRAME, -35), (FRAME.date.dt.year < 2003).to_numpy()
    k, s = FRAME.radiation / station.h0, FRAME.sunshine / station.daylength
    b, a = np.polyfit(s[fitted], k[fitted], 1, w=station.h0[fitted])
    assert f"a = {a:.4f}, b = {b:.4f}. They were fitted to the radiation" in texts(
        workbook["Summary"]
    )
    own, unseen, held, _ = (
        r[2] for r in rows_of(workbook["Statistics"]) if r[:1] == ["Ångström-Prescott"]
    )
    r2 = [
        1 - np.mean((a + b * s - k)[rows] ** 2) / k[rows].var(ddof=0) for rows in (fitted, ~fitted)
    ]
    assert [own, held] == approx(r2) and unseen < own


def summary_months(workbook):
    label = "Radiation (MJ m⁻² day⁻¹)"
    return next(row for row in rows_of(workbook["Summary"]) if row[:1] == [label])[1:13]


def test_dates_with_empty_cells_are_no_part_of_the_record(tmp_path):
    frame = synthetic(17.0, 6)[["date", "sunshine", "radiation"]]
    frame.loc[frame.date.dt.year > 2002, ["sunshine", "radiation"]] = np.nan
    workbook, recorded = report_of(frame, 17, tmp_path), frame.dropna()
    assert summary_months(workbook) == approx(months_of(recorded.radiation, recorded.date))
    summary = texts(workbook["Summary"])
    assert "730 daily values, 2001-01-01 to 2002-12-31" in summary and "2006" not in summary
    assert "based on measured radiation" in summary


def test_one_complete_month_does_not_stand_for_a_patchy_record(tmp_path):
    frame = synthetic(17.0, 6)[["date", "sunshine", "radiation"]]
    is_first_february = frame.date.between("2001-02-01", "2001-02-28")
    frame = frame[is_first_february | (frame.index % 2 == 0)]
    workbook, february = report_of(frame, 17, tmp_path), frame[frame.date.dt.month == 2]
    by_day = february.radiation.groupby(february.date.dt.day).mean()
    assert summary_months(workbook)[1] == approx(by_day.mean())
    assert "no value for 49\xa0% of its days" in texts(workbook["Summary"])
    assert "mostly incomplete" in texts(workbook["Method"])


def test_captions_have_the_years_of_their_own_rows(tmp_path):
    statistics = texts(report_of(FRAME, -35, tmp_path, validate_from=2003)["Statistics"])
    assert "2001 to 2002, on the fitted data" in statistics and "2001 to 2003" not in statistics
    assert "Station, 2003, in the validation years" in statistics


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_summary_says_what_its_radiation_is(tmp_path):
    frame, early = weathered(12, 4)[["date", "sunshine", "radiation"]], slice(730)
    apart = frame.assign(sunshine=frame.sunshine[early], radiation=frame.radiation[730:])
    summary = texts(report_of(apart, 12, tmp_path)["Summary"])
    assert (
        "731 measurements and 730 UNCALIBRATED estimates" in summary
        and "usual value for the season" not in summary
    )
    computed = frame.assign(radiation=solarxl.estimate(station_of(frame, 12), "fao56").estimate)
    summary = texts(report_of(computed, 12, tmp_path)["Summary"])
    assert "based on measured" not in summary and "These errors are too small" in summary


@settings(max_examples=10)
@given(st.lists(st.sampled_from([0, 0.2, 0.6, 1]), min_size=3, max_size=3), st.integers(60, 1095))
@example([0, 0.6, 0.6], 1095)  # no month of sunshine or rain is complete in any year
def test_any_patchy_record_gets_a_report_whose_months_lie_among_its_days(tmp_path, lacking, days):
    frame, rng = FRAME[:days].copy(), np.random.default_rng(days)
    for name, share in zip(("radiation", "sunshine", "rain"), lacking, strict=True):
        frame.loc[rng.random(days) < share, name] = np.nan
    workbook = report_of(frame, -35, tmp_path)
    data = pd.read_excel(tmp_path / "r.xlsx", "Data", header=2)
    filled = data.filter(like="Filled").iloc[:, 0].groupby(data.Date.dt.month)
    assert filled.min()[1] < summary_months(workbook)[0] < filled.max()[1]
