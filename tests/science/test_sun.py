"""Geometry, units and tilt against FAO-56, Duffie and Beckman, pvlib and pyet."""

import datetime as dt

import numpy as np
import pandas as pd
import pvlib
import pytest
from pytest import approx
from support import MONTHS

import solarxl
from solarxl import udfs
from solarxl.science import calendar, sun, tilt, units

DAYS = np.arange(1, 367)


@pytest.mark.parametrize(
    ("latitude", "day", "h0", "daylength"),
    [
        (-20, 246, 32.2, 11.7),
        ("22°54′S", 135, 25.1, 10.9),
        ("45°43'N", 196, 40.6, None),
        ("13 44 N", 105, 38.1, None),
    ],
)
def test_fao56_geometry_examples(latitude, day, h0, daylength):
    assert solarxl.extraterrestrial_h0(latitude, day, "FAO56") == approx(h0, abs=0.05)
    assert daylength is None or solarxl.daylength(latitude, day, "fao56") == approx(
        daylength, abs=0.05
    )


def test_fao56_radiation_examples():
    assert udfs.ANGSTROM_H(220 / 31, "22°54'S", 135, method="fao56") == approx(14.5, abs=0.05)
    assert udfs.HARGREAVES_H(26.6, 14.8, "45°43'N", 196, method="fao56") == approx(22.3, abs=0.05)
    assert udfs.HARGREAVES_H(34.8, 25.6, "13°44'N", 105, 0.19, method="fao56") == approx(
        21.9, abs=0.05
    )
    assert udfs.EXTRATERRESTRIAL_H0(50.8, 187, method="fao56") == approx(41.09, abs=0.005)
    assert udfs.ANGSTROM_H(9.25, 50.8, 187, method="fao56") == approx(22.07, abs=0.005)
    assert udfs.CLEAR_SKY_H(50.8, 187, 100, "fao56") == approx(30.90, abs=0.005)


def test_annandales_correction():
    high, low = (udfs.HARGREAVES_H(26, 15, 45, 196, elevation=z) for z in (2000, 0))
    assert high / low == approx(1.054)


def test_pvlib_agrees():
    assert sun.declination(DAYS) == approx(
        np.degrees(pvlib.solarposition.declination_cooper69(DAYS))
    )
    spencer = np.degrees(pvlib.solarposition.declination_spencer71(DAYS))
    assert sun.declination(DAYS, "spencer") == approx(spencer)
    factor = pvlib.irradiance.get_extra_radiation(DAYS, solar_constant=1, method="spencer")
    assert sun.eccentricity(DAYS, "spencer") == approx(factor)


@pytest.mark.parametrize("latitude", [-89.0, -66.9, -31.67, 0.0, 9.1, 52.1, 78.0])
def test_pyet_agrees_through_a_leap_year(latitude):
    pyet = pytest.importorskip("pyet")  # it does not install beside pandas 3
    dates = pd.date_range("2019-12-01", "2021-01-31")
    # pyet writes π as 3.141592654.
    expected = np.asarray(pyet.extraterrestrial_r(dates, np.radians(latitude)))
    assert solarxl.extraterrestrial_h0(latitude, dates, "fao56") == approx(expected, abs=1e-6)
    expected = np.asarray(pyet.daylight_hours(dates, np.radians(latitude)))
    assert solarxl.daylength(latitude, dates, "fao56") == approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("latitude", "expected", "within"),
    [  # Duffie and Beckman, example 2.19.1 and table 1.10.1
        (
            43,
            [13.37, 18.81, 26.03, 33.78, 39.42, 41.78, 40.56, 35.92, 28.80, 20.90, 14.62, 11.91],
            0.01,
        ),
        (85, [0, 0, 2.2, 19.2, 37.0, 44.7, 41.0, 26.4, 6.4, 0, 0, 0], 0.05),
        (-90, [43.3, 27.8, 6.2, 0, 0, 0, 0, 0, 1.4, 20.4, 39.4, 47.8], 0.05),
    ],
)
def test_monthly_h0(latitude, expected, within):
    assert udfs.EXTRATERRESTRIAL_H0(latitude, [MONTHS]) == [approx(expected, abs=within)]
    firsts = pd.date_range("2020-01-01", periods=12, freq="MS")
    assert solarxl.extraterrestrial_h0(latitude, firsts) == approx(expected, abs=within)


@pytest.mark.parametrize("method", sun.METHODS)
def test_properties_at_any_latitude(method):
    rng = np.random.default_rng(1)
    latitude, day = np.append(rng.uniform(-90, 90, 2000), [90, -90]), rng.integers(1, 367, 2002)
    h0, hours = sun.extraterrestrial(latitude, day, method), sun.daylength(latitude, day, method)
    assert ((h0 >= 0) & (h0 < 49)).all() and ((h0 == 0) == (hours == 0)).all()
    assert hours + sun.daylength(-latitude, day, method) == approx(24)
    assert np.isnan(sun.extraterrestrial(np.nan, 5, method))


def test_day_of_year_across_centuries():
    days = [
        dt.date(1850, 1, 1) + dt.timedelta(int(n))
        for n in np.random.default_rng(2).integers(0, 200_000, 3000)
    ]
    assert calendar.day_of_year(np.array(days, "M8[D]")).tolist() == [
        d.timetuple().tm_yday for d in days
    ]


def test_scripts_get_their_own_calendar_day_and_clear_errors():
    late = pd.Series(pd.to_datetime(["2021-03-20 23:30", None])).dt.tz_localize("America/Lima")
    assert solarxl.daylength(50, late) == approx([solarxl.daylength(50, 79), np.nan], nan_ok=True)
    for latitude, day in ((95, 1), (9, 0), (9, "soon")):
        with pytest.raises(solarxl.SolarXLError):
            solarxl.extraterrestrial_h0(latitude, day)


@pytest.mark.parametrize(
    ("text", "factor"),
    [
        ("MJ m⁻² day⁻¹", 1),
        ("mj/m^2/d", 1),
        ("W/m²", 0.0864),
        ("kW-hr/m^2/day", 3.6),
        ("Wh/m2", 0.0036),
        ("j/cm sq.", 0.01),
        ("langley", 0.041868),
        ("cal cm-2", 0.041868),
        ("mm", 2.45),
        ("0.1 MJ/m2", 0.1),
    ],
)
def test_radiation_units(text, factor):
    assert units.radiation_factor(text) == approx(factor)


def test_other_units():
    assert units.parse_unit("°F", "temperature").to_standard(212) == approx(100)
    assert units.parse_unit("K", "temperature").to_standard(273.15) == 0
    assert units.parse_unit("0.1 K", "temperature").to_standard(2831.5) == approx(10)
    assert units.parse_unit("knots", "speed").to_standard(1) == approx(0.5144, abs=5e-5)
    assert udfs.GUNN_BELLANI(10, 1.35) == approx(13.5)


def test_duffie_and_beckman_tilt_example():
    h = [6.44, 9.89, 12.86, 16.05, 21.36, 23.04, 22.58, 20.33, 14.59, 10.48, 6.37, 5.74]
    expected = [13.7, 17.2, 15.8, 14.7, 16.6, 16.5, 16.8, 17.5, 15.6, 15.2, 11.4, 12.7]
    albedo = [0.7, 0.7, 0.4, *[0.2] * 8, 0.4]
    assert udfs.TILTED_H([h], 43, [MONTHS], 60, [albedo]) == [approx(expected, abs=0.1)]


@pytest.mark.parametrize("latitude", [-70, -43, -9.1, 0, 9.1, 20, 60])
@pytest.mark.parametrize("slope", [0, 25, 90])
def test_a_slope_against_pvlibs_geometry_summed_over_the_day(latitude, slope):
    hour_angle = np.linspace(-np.pi, np.pi, 20000, endpoint=False) + 1e-5
    for day in (17, 75, 162, 344):
        phi, delta = np.radians(latitude), pvlib.solarposition.declination_cooper69(day)
        zenith = pvlib.solarposition.solar_zenith_analytical(phi, hour_angle, delta)
        azimuth = pvlib.solarposition.solar_azimuth_analytical(phi, hour_angle, delta, zenith)
        facing = 180 if latitude >= 0 else 0
        cosine = pvlib.irradiance.aoi_projection(
            slope, facing, np.degrees(zenith), np.degrees(azimuth)
        )
        total = np.mean(np.maximum(cosine, 0) * (zenith < np.pi / 2)) * 86400 * 1367e-6
        found = tilt.extraterrestrial_on_slope(latitude, day, slope, "cooper") / sun.eccentricity(
            day
        )
        assert found == approx(total, abs=0.01)  # the sum's steps are 4 seconds long


@pytest.mark.parametrize(
    ("model", "k", "sunset", "share"),
    [  # by hand
        ("page", 0.5, 90, 0.435),
        ("erbs_monthly", 0.5, 70, 0.391125),
        ("erbs_monthly", 0.5, 90, 0.429125),
        ("erbs_daily", 0.5, 70, 0.56884375),
        ("erbs_daily", 0.5, 90, 0.608275),
        ("erbs_daily", 0.75, 70, 0.143),
        ("erbs_daily", 0.75, 90, 0.175),
    ],
)
def test_diffuse_shares(model, k, sunset, share):
    assert tilt.DIFFUSE_MODELS[model](k, sunset) == approx(share)


def test_the_diffuse_model_follows_the_kind_of_day():
    date = dt.date(2021, 1, 17)
    assert udfs.DIFFUSE_H(18, 9.1, "Jan") == udfs.DIFFUSE_H(18, 9.1, 17, "erbs_monthly")
    assert udfs.DIFFUSE_H(18, 9.1, date) == udfs.DIFFUSE_H(18, 9.1, 17, "erbs_daily")
    assert udfs.DIFFUSE_H(18, 9.1, 17).startswith("#VALUE! The day argument is a number")
    assert udfs.DIFFUSE_H(1.5, 9.1, date) == 1.5  # Erbs's curve passes 1 on dark days
    assert udfs.TILTED_H(18, 9.1, date, 0) == approx(18)
    assert udfs.TILTED_H(0, 85, "Dec", 45) == 0


@pytest.mark.parametrize(
    ("day", "number"),
    [
        ("2020-03", 75),
        ("March", 75),
        (pd.Period("2020-03"), 75),
        (np.datetime64("2020-03"), 75),
        (pd.period_range("2020-03", periods=1, freq="M"), [75]),
        (pd.Series(pd.period_range("2020-03", periods=2, freq="M")), [75, 105]),
        (["2020-03-01", "2020-04-01"], [75, 105]),
        ([["Mar", None], [dt.date(2021, 6, 21), pd.NaT]], [[75, np.nan], [172, np.nan]]),
        ("172", 172),
        ("20200621", 173),
        (20200621, 173),
        (pd.Period("2020-06-21"), 173),
        (["01/06/2020", "13/06/2020"], [153, 165]),
    ],
)
def test_scripts_read_days_as_cells_do(day, number):
    """Months are Klein's mean days. The number's H0 is held to pvlib and pyet above."""
    expected = solarxl.extraterrestrial_h0(52, np.array(number, dtype=float))
    assert solarxl.extraterrestrial_h0(52, day) == approx(expected, nan_ok=True)


@pytest.mark.parametrize("day", [2020, "2020", pd.Period("2020"), pd.Period("2020Q1"), 400, True])
def test_a_script_cannot_pass_a_year_or_a_quarter_for_a_day(day):
    with pytest.raises(solarxl.SolarXLError):
        solarxl.daylength(52, day)
