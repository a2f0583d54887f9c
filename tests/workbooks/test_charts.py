"""What charts hold in their XML, which is all that Excel's Protected View goes by."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from openpyxl import Workbook, load_workbook
from openpyxl.worksheet.cell_range import CellRange
from pytest import approx
from reported import FRAME, STATIONS, cached, chart_titled, charts_in
from support import RADIATION, SUNSHINE, invalid_parts, station_of, weathered
from template_checks import FILES, FOLDER

import solarxl
from solarxl.analysis.estimate import make_estimates
from solarxl.workbooks.estimates import write_estimates

GAPS_FOR_NA = (
    '<ext uri="{56B9EC1D-385E-4148-901F-78D8002777C0}"',
    'xmlns:c16r3="http://schemas.microsoft.com/office/drawing/2017/03/chart"',
    '<c16r3:dispNaAsBlank val="1"',
)


def assert_sound_charts(path):
    workbook, charts = load_workbook(path, data_only=True), charts_in(path)
    assert charts
    for chart in charts:
        tree = chart.tree
        assert all(text in chart.xml for text in GAPS_FOR_NA)
        assert [part.tag for part in tree.find("chart")][-2:] == ["dispBlanksAs", "extLst"]
        assert tree.find("chart/dispBlanksAs").get("val") == "gap"
        # Excel would hide the axes and overlay the titles, though LibreOffice does not.
        axes = [*tree.iter("catAx"), *tree.iter("valAx")]
        assert [axis.find("delete").get("val") for axis in axes] == ["0", "0"]
        assert [title.find("overlay").get("val") for title in tree.iter("title")] == ["0"] * 3
        assert axes[1].findtext("title//t").endswith(")")  # its unit
        assert len(chart.anchor.find(".//cNvPr").get("descr")) > len(chart.title)
        assert any(tree.iterfind(".//numCache/pt"))
        for reference in [*tree.iter("numRef"), *tree.iter("strRef")]:
            area = CellRange(reference.findtext("f"))
            cells = [workbook[area.title].cell(*place).value for place in area.cells]
            assert cached(reference) == approx([None if c == "#N/A" else c for c in cells])
        looks = [
            grey_look(series)
            for series in tree.iterfind(".//lineChart/ser")
            if series.find("dLbls") is None
        ]
        assert all(one != other for one, other in combinations(looks, 2))


def grey_look(series):
    return series.find("marker/symbol").get("val"), series.find("spPr/ln/prstDash").get("val")


@pytest.mark.parametrize("name", STATIONS)
def test_a_reports_charts(report, name):
    assert_sound_charts(report(name))


@pytest.mark.parametrize(("name", "suffix"), FILES)
def test_a_templates_charts(name, suffix):
    assert_sound_charts(FOLDER / f"{name}{suffix}.xlsx")


def test_charts_and_rows_added_to_an_ordinary_workbook_are_the_same(report, tmp_path):
    solarxl.add_report_sheets(workbook := Workbook(), STATIONS["short"]())
    workbook.save(path := tmp_path / "own.xlsx")
    assert_sound_charts(path)
    through_openpyxl, direct = (load_workbook(each)["Data"] for each in (path, report("short")))
    assert list(direct.values) == list(through_openpyxl.values)
    assert [c.number_format for c in direct[4][:5]] == [
        c.number_format for c in through_openpyxl[4][:5]
    ]


@pytest.mark.parametrize("name", ["bida", "short", "daily", "monthly", "undated"])
def test_the_estimates_workbook_has_units_and_a_chart(name, tmp_path):
    result = make_estimates(STATIONS[name]())
    write_estimates(result, path := tmp_path / "e.xlsx")
    assert_sound_charts(path)
    table = pd.read_excel(path)
    assert all(heading.endswith("(MJ m⁻² day⁻¹)") for heading in table.columns[1:6])
    assert table.iloc[:, 2].tolist() == approx(result.estimate, abs=1e-6)
    assert table["Model"][0] == result.used[0][0].title
    assert name != "short" or invalid_parts(path) == []


def test_a_chart_with_no_data_says_so_until_it_has_some(calc, tmp_path):
    path = FOLDER / "clearness_correlation_portable.xlsx"
    saying = [chart.title for chart in charts_in(path) if chart.series("No data")]
    assert saying == ["Clearness index against humidity"]
    ((xs, _),) = chart_titled(path, "Clearness index against temperature").series(" ")
    assert xs == approx([solarxl.example("minna").values["tmean"].mean()] * 12)  # among the points
    notice = chart_titled(path, saying[0]).tree.findtext(".//tx/strRef/f").partition("!")[2]
    calc.open_copy(path)
    calc.put("humidity", [[40 + month] for month in range(12)])
    calc.recalculate()
    assert calc.value(f"=TRIM($'Chart data'.{notice})") == ""


def test_the_one_to_one_chart_is_square_with_equal_axes(report):
    chart = chart_titled(report("bida"), "Estimated against measured")
    size, plot = chart.anchor.find("ext"), chart.tree.find(".//plotArea/layout/manualLayout")
    assert size.get("cx") == size.get("cy") and plot.find("w").get("val") == plot.find("h").get(
        "val"
    )
    ends = [
        [float(axis.find(f"scaling/{end}").get("val")) for end in ("min", "max")]
        for axis in chart.tree.iter("valAx")
    ]
    ((xs, ys),) = chart.series("1:1 line")
    assert (
        ends == [xs, xs] and xs == ys.tolist() and xs[0] <= min(RADIATION) < max(RADIATION) < xs[1]
    )
    assert chart.series("Months: n = 12, R² = 0.900, RMSE = 0.67")[0][0] == RADIATION


def test_the_bars_are_the_cross_validated_errors_in_order(report):
    chart = chart_titled(report("bida"), "Errors of the models")
    ((names, errors),) = chart.series("Cross-validated RMSE (MJ m⁻² day⁻¹)")
    assert errors.tolist() == sorted(errors)
    found = dict(zip(names, errors, strict=True))
    assert [found[n] for n in ("Ångström-Prescott", "Quadratic", "Cubic")] == [
        0.8128,
        0.9031,
        1.7403,
    ]
    assert chart_titled(report("bida"), "Sunshine").series("Sunshine S")[0][1].tolist() == SUNSHINE


def test_the_record_shows_its_gaps_and_its_level_shift(tmp_path):
    frame = weathered(12, 8)[["date", "sunshine", "radiation"]]
    year = frame.date.dt.year
    frame["radiation"] *= np.where(year >= 2006, 0.8, 1)
    frame.loc[frame.date.between("2002-03-01", "2002-04-30"), "radiation"] = np.nan
    frame.loc[frame.date.between("2003-06-01", "2003-06-30"), ["sunshine", "radiation"]] = np.nan
    kept = frame[year != 2004]
    path = solarxl.write_report(station_of(kept, 12), tmp_path / "r.xlsx")

    chart = chart_titled(path, "Monthly radiation over the whole record")
    months = kept.set_index("date").resample("MS").mean()
    ((when, measured),), ((_, estimated),) = chart.series("Measured"), chart.series("Estimated")
    assert measured == approx(months.radiation.to_numpy(), abs=1e-4, nan_ok=True)
    assert np.isnan(estimated).tolist() == months.sunshine.isna().tolist()
    assert np.floor(when).tolist() == months.index.year.tolist()
    assert [xs for xs, _ in chart.series("Level shift")] == [approx([2006, 2006], abs=0.05)]

    totals = chart_titled(path, "Yearly totals of radiation")
    ((labels, own),), ((_, added),) = totals.series("Measured"), totals.series("Estimated")
    sums = kept.groupby(year).radiation.sum().reindex(range(2001, 2009)) / 3.6
    sums[2003] = np.nan
    assert labels == [str(y) for y in sums.index] and own == approx(sums.to_numpy(), nan_ok=True)
    assert (added > 0).tolist() == (sums.index == 2002).tolist()


def test_residuals_by_month_and_by_year(report):
    errors = pd.read_excel(report("daily"), "Data", header=2).filter(like="Estimate").iloc[:, 0]
    errors -= FRAME.radiation
    for unit in ("month", "year"):
        chart = chart_titled(report("daily"), f"Residuals by {unit}")
        groups = getattr(FRAME.date.dt, unit)
        assert chart.series("Mean (MBE)")[0][1] == approx(
            errors.groupby(groups).mean().to_numpy(), abs=2e-4
        )
        assert chart.series("RMSE")[0][1] ** 2 == approx(
            (errors**2).groupby(groups).mean().to_numpy(), abs=5e-4
        )
