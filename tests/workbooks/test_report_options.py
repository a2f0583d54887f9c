"""A report of a chosen model, of chosen sheets, and into a stream. The data are synthetic."""

import io
from dataclasses import replace

import numpy as np
import pytest
from openpyxl import Workbook, load_workbook
from support import cli, invalid_parts, station_of, texts, weathered

import solarxl
from solarxl import SolarXLError
from solarxl.report.outline import SECTIONS, report_sections
from solarxl.report.parts import ResultTable

FRAME = weathered(12, 2)[["date", "sunshine", "radiation"]]
STATION, UNMEASURED = station_of(FRAME, 12), station_of(FRAME.drop(columns="radiation"), 12)
NEIGHBOUR = replace(station_of(weathered(11, 2, a=0.2, b=0.6)[list(FRAME)], 11), name="Northfield")


def report(station, **options):
    return load_workbook(solarxl.write_report(station, io.BytesIO(), **options))


def test_a_chosen_model_is_the_one_shown(bida):
    workbook = report(bida, model="cubic")
    equation = solarxl.fit(bida, "cubic").equation
    assert "model that you chose" in texts(workbook["Summary"])
    assert all(equation in texts(workbook[name]) for name in ("Summary", "Model", "Coefficients"))
    assert "Cubic" in texts(workbook["Data"]) and "Power" not in texts(workbook["Data"])
    assert "estimated with the Cubic model" in texts(workbook["Method"])
    assert "was chosen" not in texts(workbook["Method"])


def test_published_coefficients_are_scored_on_the_measurements():
    errors = (0.18 + 0.62 * FRAME.sunshine / STATION.daylength) * STATION.h0 - FRAME.radiation
    summary = texts(report(STATION, model="rietveld")["Summary"])
    assert (
        f"RMSE of {np.sqrt(np.mean(errors**2)):.2f} and a mean bias of {errors.mean():+.2f}"
        in summary
    )
    assert "UNCALIBRATED" in summary


@pytest.mark.parametrize("station", [STATION, UNMEASURED], ids=["measured", "unmeasured"])
@pytest.mark.parametrize("model", ["angstrom", "pooled"])
def test_a_neighbours_calibration_is_never_said_to_be_fitted_here(station, model):
    calibration = solarxl.fit(NEIGHBOUR, model, validate_from=2002)
    workbook = report(station, calibration=calibration)
    summary = texts(workbook["Summary"])
    assert "daily values at Northfield" in summary and calibration.equation in summary
    assert "validation" not in summary and "measured at this station" not in summary
    assert "calibrated at Northfield" in texts(workbook["Method"])


@pytest.mark.parametrize("name", [*SECTIONS, "Data"])
def test_any_sheet_can_stand_alone(name, tmp_path):
    path = solarxl.write_report(
        solarxl.example("warri"), tmp_path / "r.xlsx", sheets=[name.lower()]
    )
    shown = [sheet for sheet in load_workbook(path) if sheet.sheet_state == "visible"]
    assert [sheet.title for sheet in shown] == [name] and invalid_parts(path) == []
    assert "The sheet " not in texts(shown[0])  # it refers to no sheet that is absent


def test_chosen_sheets_keep_the_reports_order_and_are_numbered_afresh(bida):
    workbook = report(bida, sheets="Solar design, Monthly")
    assert workbook.sheetnames == ["Monthly", "Solar design", "Chart data"]
    assert "Table 1." in texts(workbook["Monthly"]) and "Table 3." in texts(
        workbook["Solar design"]
    )
    with pytest.raises(SolarXLError, match="Did you mean 'Summary'"):
        report(bida, sheets=["Sumary"])


def test_a_summary_alone_has_every_warning():
    minna = solarxl.make_study(solarxl.example("minna"))
    summary = texts(report(minna, sheets=["Summary"])["Summary"])
    assert len(minna.warnings) > 4 and all(
        (w.short or w.message) in summary for w in minna.warnings
    )


def test_a_study_stands_in_for_its_station(bida):
    study = solarxl.make_study(bida, model="cubic")
    assert texts(report(study)["Summary"]) == texts(report(bida, model="cubic")["Summary"])
    assert solarxl.add_report_sheets(Workbook(), study, sheets=["Model"]) == ["Model"]
    with pytest.raises(SolarXLError, match="Pass model= to make_study"):
        report(study, model="angstrom")


def test_an_open_file_is_written_and_left_open(bida, tmp_path):
    with (tmp_path / "r.xlsx").open("wb") as file:
        assert solarxl.write_report(bida, file) is file and not file.closed
    assert invalid_parts(tmp_path / "r.xlsx") == []


def test_a_stream_that_cannot_take_it_is_refused_and_unchanged(tmp_path):
    FRAME.to_csv(source := tmp_path / "days.csv", index=False)
    station, before = solarxl.read_station(source, 12), source.read_bytes()
    (closed := io.BytesIO()).close()
    with source.open("rb") as reading, source.open("r+b") as own:
        for stream in (io.StringIO(), closed, reading, None):
            with pytest.raises(SolarXLError, match="open for writing bytes"):
                solarxl.write_report(station, stream)
        with pytest.raises(SolarXLError, match="input file"):
            solarxl.write_report(station, own)
    with pytest.raises(SolarXLError):
        solarxl.write_report(station, untouched := io.BytesIO(), model="chen")
    assert source.read_bytes() == before and not untouched.getvalue()


def test_the_command_takes_the_same_choices(tmp_path):
    FRAME.drop(columns="radiation").to_csv(tmp_path / "days.csv", index=False)
    solarxl.save_calibration(calibration := solarxl.fit(NEIGHBOUR), tmp_path / "n.json")
    command = "report", "days.csv", "--lat", 12, "--force", "--sheets", "Summary,Model"
    for flags, equation in (
        (["--calibration", "n.json"], calibration.equation),
        (["--model", "Rietveld"], "K = 0.18 + 0.62 s"),
    ):
        assert equation in cli(*command, *flags, cwd=tmp_path).stdout
        workbook = load_workbook(tmp_path / "days_report.xlsx")
        assert workbook.sheetnames[:-1] == ["Summary", "Model"] and equation in texts(
            workbook["Model"]
        )


def test_the_report_is_plain_data_before_it_is_a_workbook(bida):
    (monthly,) = report_sections(solarxl.make_study(bida), ["Monthly"])
    table = monthly.parts[0]
    assert isinstance(table, ResultTable) and table.rows[0][:2] == ("Jan", 6.9)
    assert table.columns["Sunshine S (h)"] == 2
