"""What headings mean, and the units that values have."""

import numpy as np
import pandas as pd
import pytest
from files import HEAD, LENGTHS, assert_is_bida, rows
from pytest import approx
from support import MONTHS, codes

import solarxl
from solarxl import SolarXLError
from solarxl.reading.parsing.headings import meaning_of


@pytest.mark.parametrize(
    ("heading", "role"),
    [
        ("MaxTemp", "tmax"),
        ("T_min", "tmin"),
        ("Température moyenne (°C)", "tmean"),
        ("Temperatura máxima", "tmax"),
        ("wind_m_s", "wind"),
        ("HR (%)", "humidity"),
        ("Precipitação", "rain"),
        ("Nubosidad", "cloud"),
        ("Insolation (kWh/m2)", "radiation"),
        ("Hours of bright sunshine", "sunshine"),
        ("H_obs", "radiation"),
        ("N", "given_daylength"),
        ("Maximum sunshine hours", "given_daylength"),
        ("H_0", "given_h0"),
        ("S_0 (h)", "given_daylength"),
        ("Extraterrestrial radiation", "given_h0"),
        ("Radiation (Ho)", "given_h0"),
        ("Sol Rad (Ly/day)", "radiation"),
        ("AirTC_Max", "tmax"),
        ("Temp Out", "tmean"),
        ("In Temp", None),
        ("Hora Temp Max", None),
        ("Sunday", None),
        ("Rso", None),
        ("Hd", None),
        ("Net radiation", None),
        ("Predicted H", None),
        ("Radiación difusa", None),
        ("Soil temperature", None),
        ("Wind direction", None),
        ("Rain days", None),
        ("Rain duration (h)", None),
        ("H (%)", None),
        ("Sunshine (hh:mm)", "sunshine"),
        ("Radiation (H)", "radiation"),
        ("Daily global solar exposure (MJ/m*m)", "radiation"),
        ("Tmax(0C)", "tmax"),
        ("Mean daily maximum °C", "tmax"),
    ],
)
def test_headings(heading, role):
    assert getattr(meaning_of(heading), "role", None) == role


def test_a_few_dark_days_are_not_taken_for_another_unit(read):
    days = [["Date", "Radiation"], ["2020-12-20", 1.1], ["2020-12-21", 1.4], ["2020-12-22", 0.9]]
    with pytest.raises(SolarXLError, match="could be in MJ/m² or kWh/m²"):
        read(days, 52)


def test_a_winter_in_fahrenheit_is_not_taken_for_celsius(read):
    head, days = ["Date", "Tmax", "Tmin", "Sunshine (h)"], pd.date_range("2020-01-01", periods=40)
    station = read([head, *([day.date(), 32, 14, 3] for day in days)], 45)
    assert station.variables == ["sunshine"] and "unit_unsettled" in codes(station.notes)


def test_totals_dated_in_mid_month(read):
    lengths = np.array(LENGTHS)
    table = rows(
        ["Date", HEAD[1], "H (MJ/m2)"], [f"2019-{m:02}-15" for m in range(1, 13)], lengths, lengths
    )
    with pytest.raises(SolarXLError, match="step='monthly'"):
        solarxl.fit(read(table))
    assert_is_bida(read(table, step="monthly"))


def test_weather_units_and_traces(read):
    head = ["Month", "Tmax (°F)", "Tmin", "RH", "Rain (in)", "Wind (knots)", "Cloud"]
    station = read(
        [head, *([m, 86, 293.15, 0.65, "T" if m == "Jan" else 2, 10, 50] for m in MONTHS)],
        units={"tmin": "K"},
    )
    assert [station.values[name][1] for name in station.variables] == approx(
        [30, 20, 65, 50.8, 5.14444, 4], rel=1e-5
    )
    assert station.values["rain"][0] == 0
