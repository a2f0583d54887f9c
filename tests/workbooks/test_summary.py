"""What the Summary and the methods paragraph say of the data, the equation and the options."""

import re

import pytest
from openpyxl import load_workbook
from pytest import approx
from support import ROOT, cli, station_of, texts, weathered

import solarxl
from solarxl import SolarXLError

DAYS = weathered(12.0, 4)
UNMEASURED = DAYS[["date", "sunshine", "tmax", "tmin", "humidity"]]
AWKWARD = ROOT / "tests" / "awkward"


@pytest.fixture
def sheet(tmp_path):
    def sheet(name, station, **options):
        path = solarxl.write_report(station, tmp_path / "report.xlsx", force=True, **options)
        return texts(load_workbook(path)[name])

    return sheet


def test_with_no_radiation_the_equation_is_the_one_behind_the_numbers(sheet):
    station = station_of(UNMEASURED, 12)
    summary = sheet("Summary", station)
    assert solarxl.fit(station, "pooled").equation in summary and "FAO-56" not in summary
    months = sheet("Summary", station.averaged("monthly"))
    assert "0.25, 0.50" in months and "K = 0.25 + 0.5" in months


@pytest.mark.parametrize(("factor", "reasons"), [(1, 0), (0.97, 1), (0.8, 3)])
def test_a_model_that_fails_validation_is_said_to(sheet, factor, reasons):
    frame = DAYS[["date", "sunshine", "radiation"]].copy()
    frame.loc[frame.date >= "2004", "radiation"] *= factor
    summary = sheet("Summary", station_of(frame, 12), validate_from=2004)
    found = re.findall("due to chance|percentage error of|RMSE is far larger", summary)
    assert len(found) == reasons and ("fails validation" in summary) == bool(reasons)


def test_the_variables_and_what_was_left_out_are_listed(read, sheet):
    frame = DAYS[["date", "sunshine"]].assign(Strahlung=DAYS.radiation)[:400]
    rows = [list(frame), *frame.to_numpy().tolist()]
    summary = sheet("Summary", read({"Kano": rows, "Ikeja": rows, "Notes": [["By hand"]]}, 12))
    assert "The report uses the sunshine. It does not use " in summary
    for place in ("the sheet 'Ikeja'", "the sheet 'Notes'", "column 'Strahlung'"):
        assert place in summary
    assert "does not use" not in sheet("Summary", station_of(UNMEASURED, 12))


def test_the_methods_state_each_conversion(sheet):
    path = AWKWARD / "sheet_per_variable_ml.xlsx"
    method = sheet("Method", solarxl.read_station(path, 10.5, units={"radiation": "1.35 MJ/m2"}))
    assert "Gunn-Bellani readings, with 1 ml = 1.35 MJ m⁻², as used at Minna" in method
    assert method.count("converted") == 1 and "Awode" in method.partition("References")[2]

    path = AWKWARD / "means_then_totals.csv"
    method = sheet("Method", solarxl.read_station(path, 9.1, units={"sunshine": "h,2015"}))
    assert "converted from monthly totals in hours to daily means in hours, in 2015." in method

    frame = UNMEASURED.assign(tmax=1.8 * DAYS.tmax + 32, tmin=1.8 * DAYS.tmin + 32)
    method = sheet("Method", station_of(frame, 12, units={"tmax": "F", "tmin": "F"}))
    assert "maximum temperature and minimum temperature were converted from °F to °C." in method


class TestOptionsWithNoRadiation:
    STATION = station_of(UNMEASURED, 12)

    def test_an_unknown_one_is_refused(self, sheet):
        with pytest.raises(TypeError, match="validate_form"):
            sheet("Summary", self.STATION, validate_form=2004)

    @pytest.mark.parametrize(
        "options", [{"mpe_sign": "up"}, {"tails": 3}, {"fit_on": "x"}, {"validate_from": "soon"}]
    )
    def test_a_wrong_value_is_refused(self, sheet, options):
        with pytest.raises(SolarXLError):
            sheet("Summary", self.STATION, **options)

    @pytest.mark.parametrize(
        "options", [{"validate_from": 2004}, {"predictors": "s"}, {"fit_on": "radiation"}]
    )
    def test_one_that_can_have_no_effect_is_told(self, sheet, options):
        with pytest.warns(UserWarning, match="could not be used"):
            assert "could not be used" in sheet("Summary", self.STATION, **options)

    def test_the_sign_of_the_percentage_error_holds(self, tmp_path):
        def errors(sign):
            path = solarxl.write_report(self.STATION, tmp_path / f"{sign}.xlsx", mpe_sign=sign)
            rows = list(load_workbook(path)["Sunshine"].values)
            top = next(place for place, row in enumerate(rows) if "MPE (%)" in row)
            return rows[top + 1][rows[top].index("MPE (%)")]

        assert 0 != errors("E-M") == approx(-errors("M-E"))


def test_a_second_list_of_predictors_is_refused():
    ran = cli("compare", "--example", "synthetic", "--predictors", "s", "--predictors", "humidity")
    assert ran.returncode == 2 and "more than once" in ran.stderr
