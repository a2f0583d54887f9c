"""The figures as matplotlib draws them. `test_report_values.py` checks the values behind them."""

import numpy as np
import pytest
from pytest import approx
from reported import FRAME, charts_in
from support import RADIATION, station_of

import solarxl
from solarxl.report import figures
from solarxl.report.outline import figures_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def legend(drawn):
    return [text.get_text() for text in drawn.legends[0].texts]


def test_each_figure_draws_its_own_values():
    frame = FRAME.assign(radiation=FRAME.radiation.mask(FRAME.index % 9 == 0))
    study = solarxl.make_study(station_of(frame, -35), validate_from=2003)
    for name, figure in figures_of(study).items():
        axes = study.plot(name).axes[0]
        lines, expected = [line.get_ydata() for line in axes.lines], []
        match figure:
            case figures.MonthlyLines() | figures.TimeSeries():
                expected = list(figure.series.values())
            case figures.Scatter(points=(_, *pairs), line=(_, _, ys)):
                expected = [ys]
                np.testing.assert_array_equal(axes.collections[0].get_offsets().T, pairs)
            case figures.Bars():
                expected = list(figure.levels.values())
                tops = [bar.get_y() + bar.get_height() for bar in axes.patches]
                parts = np.array(list(figure.stacked.values()))
                np.testing.assert_allclose(tops, (np.nancumsum(parts, axis=0) + 0 * parts).ravel())
            case figures.Ranking():
                assert [bar.get_width() for bar in axes.patches] == figure.values
        np.testing.assert_array_equal(lines, expected)
        assert (
            len({(line.get_marker(), str(line._dash_pattern)) for line in axes.lines})
            == len(lines)
            <= 5
        )


def test_a_scatter_shows_its_statistics_and_a_line_its_equation(bida):
    study = solarxl.make_study(bida, model="angstrom")
    scatter = study.plot("scatter")
    measured, estimated = scatter.axes[0].collections[0].get_offsets().T
    r2 = np.corrcoef(measured, estimated)[0, 1] ** 2
    assert measured.tolist() == approx(RADIATION)
    assert scatter.get_suptitle() == f"n = 12, R² = {r2:.3f}, RMSE = 0.68 MJ m⁻² day⁻¹"
    assert "K = 0.1192 + 0.7782 s" in legend(study.plot("angstrom"))
    assert scatter._repr_png_().startswith(b"\x89PNG")
    with pytest.raises(solarxl.SolarXLError, match=r"no figure named .tailor.*taylor"):
        study.plot("tailor")


def test_the_featured_and_own_models_always_appear_and_no_chart_has_six_lines(bida, tmp_path):
    own = {f"Own {n}": f"a + b*s^{n}" for n in range(2, 8)} | {"_Poor $pair$": "0.1 + 0.2*s"}
    study = solarxl.make_study(bida, model="turton", equation=own)
    lines = legend(study.plot("errors_by_month")) + legend(study.plot("errors_by_month_2"))
    assert lines[0] == "Turton" and {*own} < {*lines} and len(lines) == 10
    assert {"Turton", *own} < {*legend(study.plot("taylor"))}
    assert legend(study.plot("errors_of_sunshine"))[0] == "Turton"
    path = solarxl.write_report(study, tmp_path / "r.xlsx")
    assert max(len(chart.tree.findall(".//lineChart/ser")) for chart in charts_in(path)) == 5


def test_a_neighbours_calibration_is_told_apart_from_the_stations_own_fit(bida):
    neighbour = solarxl.fit(solarxl.example("minna"), "angstrom")
    study = solarxl.make_study(bida, calibration=neighbour)
    drawn = study.plot("errors_by_month")
    assert legend(drawn)[0] == "Ångström-Prescott (Minna)" and "Ångström-Prescott" in legend(drawn)
    expected = (0.3117 + 0.8754 * bida.relative_sunshine) * bida.h0 - RADIATION
    assert drawn.axes[0].lines[0].get_ydata() == approx(expected, abs=0.005)


def test_the_figures_can_be_saved_beside_a_workbook(tmp_path):
    solarxl.write_report(solarxl.example("warri"), tmp_path / "r.xlsx", figures=tmp_path / "a/b")
    assert {"radiation.png", "radiation.svg"} < {path.name for path in tmp_path.glob("a/b/*")}
