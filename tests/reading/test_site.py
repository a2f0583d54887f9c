"""The latitude and elevation that a file states."""

import pytest
from files import as_text, rows
from pytest import approx
from support import codes

from solarxl import SolarXLError


@pytest.mark.parametrize(
    ("lines", "latitude"),
    [
        ([["Latitude", -31.67, "Longitude", 63.9]], -31.67),
        ([["Lat: 31°40'12\" S  Lon: 63°53' W"]], -31.67),
        ([["Latitude (°S)", 31.67]], -31.67),
        ([["Latitude", 31.67, "S"]], -31.67),
        ([["Latitude", 31.67, "South is negative"]], 31.67),
        ([["Latitude", 31.67, "degrees South"]], -31.67),
        ([["Latitude", 31.67, "°", "S"]], -31.67),
        ([["Latitude", "33°", "54'"]], 33.9),
        ([["Latitude", "33°54'", "S"]], -33.9),
        ([["Latitude", 33, 54, "S"]], -33.9),
        ([["Latitude", 31, 40, 12, "S", "Longitude", 63, 53, 0, "W"]], -31.67),
        ([["Latitude", 33, "deg", 54, "min", "S"]], -33.9),
        ([["Latitude", 31.67], ["Hemisphere", "South"]], -31.67),
        ([["Latitude", 31.67], ["Hemisphere", "North"]], 31.67),
        ([["Latitude", 31.67], ["N/S", "S"]], -31.67),
        ([["Latitude", 31.67], ["North or South", "North"]], 31.67),
        ([["Station", "Latitude", "N/S"], ["Pilar", 31.67, "S"]], -31.67),
        ([["Latitude", 31.67, "(south)"]], -31.67),
        ([["Latitude", 31.67, "", "S"]], -31.67),
        ([["Latitude (deg, min)", "33°54'S"]], -33.9),
        ([["Latitude (minus for south)", -31.67]], -31.67),
        ([["Latitude (minus for south)", 31.67]], 31.67),
        ([["Latitude (-ve south)", 31.67]], 31.67),
        ([["Latitude (S = -)", 31.67]], 31.67),
        ([["Latitude (South is Negative)", 31.67]], 31.67),
        ([["Latitud (sur negativo)", 31.67]], 31.67),
        ([["Latitude (degrees - south)", 31.67]], -31.67),
        ([["Latitude", 31, 40]], 31),
        ([["Latitud: -31,67"]], -31.67),
        ([["Latitude: 33 deg. 54 min (S)"]], -33.9),
        ([["South latitude 33o54'"]], -33.9),
        ([["Bida (latitude 31.67) 2000-2012"]], 31.67),
        ([["Pilar (31.67°S, 63.88°W)"]], -31.67),
    ],
)
def test_latitude_from_the_preamble(read, lines, latitude):
    for content in (
        {"Data": [*lines, *rows()]},
        "\n".join(";".join(map(str, row)) for row in [*lines, *rows()]),
    ):
        assert read(content, None).latitude == approx(latitude)
    assert "latitude_disagrees" in codes(read({"Data": [*lines, *rows()]}, 9.1).notes)


def test_a_latitude_that_is_only_partly_understood_is_refused(read):
    with pytest.raises(SolarXLError, match="The latitude '9 06 00' cannot be read"):
        read([["Latitude 9 06 00"], *rows()], None)
    assert read([["Altitude: 1 200 m"], *rows()]).elevation == 1200


@pytest.mark.parametrize(
    ("line", "elevation"),
    [
        ("Latitude = -16.5, Elevation = 4058, Longitude = -68.15", 4058),
        ("Latitude: -16.5  Altitude: 4058 m  Longitude = -68.15", 4058),
        ("Latitude: -16.5  Altitude: unknown  Longitude = -68.15", None),
        ("Longitude, Latitude, Elevation: -68.15, -16.5, 4058", 4058),
        ("Elevation/Lon/Lat = 4058/-68.15/-16.5", 4058),
        ("Longitud y latitud: -68.15, -16.5", None),
        ("Lng-Lat: -68.15, -16.5", None),
        ("16.5° S Lat, 68.15° W Long", None),
        ("Location (lon, lat): (-68.15, -16.5)", None),
        ("Latitude -16.5; Elevation from MERRA-2: Average for 0.5 degree region = 4058 m", 4058),
    ],
)
def test_a_longitude_is_taken_for_nothing_else(read, line, elevation):
    station = read(f"{line}\n" + as_text(rows()), None)
    assert (station.latitude, station.elevation) == (-16.5, elevation)


@pytest.mark.parametrize("line", [["Latitude (deg, min)", 6, 49], ["Latitude (deg.min)", 6.49]])
def test_minutes_are_not_dropped_or_taken_for_decimals(read, line):
    with pytest.raises(SolarXLError, match="mentions minutes"):
        read({"Data": [line, *rows()]}, None)


@pytest.mark.parametrize("heading", ["N/S", "Hemisphere", "Dir"])
@pytest.mark.parametrize(("side", "latitude"), [("S", -6.8), ("North", 6.8)])
def test_a_column_for_the_hemisphere(read, heading, side, latitude):
    header, *body = rows()
    table = [["Lat", heading, *header], *([6.8, side, *row] for row in body)]
    assert read(table, None).latitude == latitude


@pytest.mark.parametrize(
    "line", [["Altitude (ft)", 1000], ["Elevation: 1,000 feet"], ["Altitude", 1000, "ft"]]
)
def test_an_elevation_in_feet(read, line):
    assert read({"Data": [line, *rows()]}).elevation == approx(304.8)


def test_a_column_of_elevations_in_feet(read):
    table = [[*row, 1000 if index else "Elevation (ft)"] for index, row in enumerate(rows())]
    assert read(table).elevation == approx(304.8)


@pytest.mark.parametrize(
    ("line", "longitude"),
    [
        (["Lon: 63°53' W"], -63 - 53 / 60),
        (["Longitude", 37, 39, "E"], 37.65),
        (["Longitude (°W)", 47.9], -47.9),
        (["Longitude (negative for west)", 6.5], 6.5),
        (["Longitude: 6.5  Elevation 144"], 6.5),
        (["Longitude: 190"], -170),
        (["Longitude: 445300"], None),
    ],
)
def test_the_longitude(read, line, longitude):
    assert read({"Data": [line, *rows()]}).longitude == approx(longitude)
