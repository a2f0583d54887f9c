import numpy as np
import pandas as pd
import pyet
import pytest
from pytest import approx
from support import MONTHS, RADIATION, column, synthetic

from solarxl.udfs import REFERENCE_ET0


def test_fao56_example_18():
    assert REFERENCE_ET0(22.07, 21.5, 12.3, 70.5, 2.078, 50.8, 187, 100) == approx(3.88, abs=0.005)


@pytest.mark.parametrize(("latitude", "elevation"), [(9.1, 140), (-33.0, 2500), (60.0, 0)])
def test_a_year_against_pyet(latitude, elevation):
    days = synthetic(latitude, years=1, start=2004).set_index("date")
    days["wind"] = np.random.default_rng(0).uniform(0, 7, len(days))
    expected = pyet.pm_fao56(
        None, days.wind, rs=days.radiation, tmax=days.tmax, tmin=days.tmin, rh=days.humidity,
        elevation=elevation, lat=np.radians(latitude),
    )  # fmt: skip
    weather = [column(days[name]) for name in ("radiation", "tmax", "tmin", "humidity", "wind")]
    found = REFERENCE_ET0(*weather, latitude, column(pd.Series(days.index)), elevation)
    assert np.ravel(found) == approx(expected.to_numpy(), abs=1e-6)


@pytest.mark.parametrize(
    ("arguments", "shows"),
    [
        ((20, 30, 20, 0.7, 2, 9.1, 17), "#NUM! The relative humidity of 0.7 %"),
        ((20, 30, 20, 70, 170, 9.1, 17), "#NUM! The wind speed of 170 m/s"),  # km a day
        ((20, 86, 68, 70, 2, 9.1, 17), "#NUM! The maximum temperature of 86 °C"),  # °F
        ((20, 20, 30, 70, 2, 9.1, 17), "#NUM! The minimum temperature of 30 °C is above"),
        ((230, 30, 20, 70, 2, 9.1, 17), "#NUM! The radiation of 230 MJ/m²"),  # W/m²
        ((0, -20, -30, 70, 2, 85, 1), "#DIV/0!"),
        (
            (column(h / 3.6 for h in RADIATION), 30, 20, 70, 2, 9.1, column(MONTHS)),
            "#NUM! The radiation is too low",
        ),
    ],
)
def test_impossible_input_fails(arguments, shows):
    assert REFERENCE_ET0(*arguments).startswith(shows)


def test_a_heading_with_another_unit_is_not_passed_over():
    def with_heading(heading):
        return REFERENCE_ET0(22.07, 21.5, 12.3, 70.5, column([heading, 2.078]), 50.8, 187, 100)

    assert with_heading("Wind (m/s)")[1] == [approx(3.88, abs=0.005)]
    refusal = "wind speed has the heading 'Wind (km/h)', but it must be in m/s"
    assert refusal in with_heading("Wind (km/h)")


def test_a_blank_wind_is_not_a_calm():
    assert REFERENCE_ET0(20, 30, 20, 70, None, 9.1, 17) == ""
