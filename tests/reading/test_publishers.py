"""The weather services' layouts: invented rows, and the real files where they are at hand."""

import numpy as np
import pytest
from pytest import approx

import solarxl

PUBLISHED = {  # invented values in each publisher's layout
    "KNMI": (
        "SOURCE: KNMI\nRH = rain (in 0.1 mm)\n\n# STN,YYYYMMDD,   TN,   SQ,    Q,   RH,   UG\n\n  "
        "999,20200601,  -99,   -1, 1250,   35,   80\n  999,20200602,   10,   65, 2000,   "
        "-1,   70\n",
        {
            "tmin": [-9.9, 1],
            "sunshine": [0, 6.5],
            "radiation": [12.5, 20],
            "rain": [3.5, 0],
            "humidity": [80, 70],
        },
    ),
    "DWD": (
        "STATIONS_ID;MESS_DATUM;FD_STRAHL;FG_STRAHL;SD_STRAHL;eor\n  1;20200601;  800.00; 1250.00; "
        " -999;eor\n  1;20200602;  900.00; 2000.00;  6.5;eor\n",
        {"radiation": [12.5, 20], "sunshine": [np.nan, 6.5]},
    ),
    "Met Éireann": (
        "Station Name: NOWHERE\nLatitude:50.0  ,Longitude: "
        "-6.0\n\ndate,ind,maxtp,ind,wdsp,hm,hg,sun,g_rad\n01-jun-2020,0,15,0,9,20,30,1.5, "
        "\n02-jun-2020,0,16,0,18,20,30,6.5,2000\n",
        {"tmax": [15, 16], "wind": [4.63, 9.26], "sunshine": [1.5, 6.5], "radiation": [np.nan, 20]},
    ),
    "NASA POWER": (
        "-BEGIN HEADER-\nCLRSKY_SFC_SW_DWN  Clear Sky (kW-hr/m^2/day)\nALLSKY_SFC_SW_DWN  All Sky "
        "(kW-hr/m^2/day) \n-END "
        "HEADER-\nYEAR,MO,DY,CLRSKY_SFC_SW_DWN,ALLSKY_SFC_SW_DWN\n2020,6,1,8,5\n2020,6,2,8,-999\n",
        {"radiation": [18, np.nan]},
    ),
    "Met Office": (
        "Nowhere\n   yyyy  mm   tmax      af     sun\n              degC    days   hours\n   2020  "
        " 2    7.0       0    58.0*\n   2020   3    ---       0    93.0#  Provisional\n",
        {"tmax": [7, np.nan], "sunshine": [2, 3]},
    ),
    "NASA POWER, hourly": (
        "NASA/POWER\nALLSKY_SFC_SW_DWN  All Sky (MJ/hr)\nYEAR,MO,DY,HR,ALLSKY_SFC_SW_DWN\n"
        + "".join(f"2020,6,{d},{h},{d * (7 <= h < 17)}\n" for d in (1, 2) for h in range(24)),
        {"radiation": [10, 20]},
    ),
    "DWD, ten minutes": (
        "STATIONS_ID;MESS_DATUM;DS_10;GS_10;SD_10;eor\n"
        + "".join(
            f"1;20200601{h:02}{m}0; 1.0;{25 * (7 <= h < 17)};{0.1 * (7 <= h < 17)};eor\n"
            for h in range(24)
            for m in range(6)
        ),
        {"radiation": [15], "sunshine": [6]},
    ),
    "MeteoSwiss": (
        "station_abbr;reference_timestamp;gre000d0;ods000d0;sre000d0;tre200dx;tre200dn\n"
        "XYZ;21.06.2020 00:00;250;90;600;25.5;12\nXYZ;22.06.2020 00:00;100;90;;20;11\n",
        {"radiation": [21.6, 8.64], "sunshine": [10, np.nan], "tmax": [25.5, 20], "tmin": [12, 11]},
    ),
    "MeteoSwiss, monthly": (
        "stn;time;sre000m0;tre200mx\nXYZ;202006;12600;31\nXYZ;202007;14880;33\n",
        {"sunshine": [7, 8]},
    ),
    "INMET, three readings a day": (
        '"Data";"Hora (UTC)";"Insolacao (h)";"Temp. Max. [Diaria] (h)";"Temp. Min. [Diaria] (h)"\n'
        '"21/06/2020";"0000";"7,80";"35,4";""\n"21/06/2020";"1200";"";"";"19,7"\n'
        '"22/06/2020";"0000";",5";"30,1";""\n"22/06/2020";"1200";"";"";"18,0"\n',
        {"sunshine": [7.8, 0.5], "tmax": [35.4, 30.1], "tmin": [19.7, 18]},
    ),
    "Climsoft": (
        "StationId,Station_Name,Lat,Year,Month,Day,TMPMAX,SUNSHI,INSOL\n"
        "1,Nowhere,50,2020,3,21,15,50,12.5\n1,Nowhere,50,2020,3,22,16,0,4\n",
        {"tmax": [15, 16], "sunshine": [6, 0], "radiation": [12.5, 4]},  # half of an equinox
    ),
}
EPW_ROW = "1999,6,{},{},60,?9?9,{},5,{},99000,0,0,300,{},0,0,0,0,0,0,0,2.5,5,5,9,9,9,9,9,0,0,88\n"
# Those that give the site, which is at 33.5° S and 362 m.
WITH_A_SITE = {
    "DSSAT": (
        "$WEATHER DATA: Nowhere\n! A remark\n@  INSI      LAT     LONG    ELEV\n"
        "   XXXX  -33.500 -111.972     362\n@  DATE  SRAD  TMAX  TMIN  RAIN  WIND\n"
        "1988001  21.5N 16.0 -10.5       172.8\n! Another\n1988002   7.0h -1.5-12.1 -99.0  86.4\n",
        {"radiation": [21.5, np.nan], "tmax": [16, -1.5], "tmin": [-10.5, -12.1], "wind": [2, 1]},
    ),
    "CABO, with sunshine": (
        "* A remark\n  18.50 -33.50   362.  0.25  0.45\n-999 1987   1  3 3 3 3 3 3\n"
        "   1 1987   1   7.5  13.0  27.9  0.770  2.8  1.0\n"
        "   1 1987   2  -99.  12.0  25.0  0.7  3.  0.\n",
        {
            "sunshine": [7.5, np.nan],
            "tmin": [13, 12],
            "tmax": [27.9, 25],
            "wind": [2.8, 3],
            "rain": [1, 0],
        },
    ),
    "PCSE, with sunshine": (
        "## Site Characteristics\nLongitude = 18.5; Latitude = -33.5; Elevation = 362; "
        "AngstromA = 0.18; AngstromB = 0.55; HasSunshine = True\n## Daily weather observations\n"
        "DAY,IRRAD,TMIN,VAP\n20040101,NaN,13,0.55\n20040102,9.5,12,0.44\n",
        {"sunshine": [np.nan, 9.5], "tmin": [13, 12]},
    ),
    "CLIMWAT": (
        '"Location 1","NOWHERE",362,33.50,"S.L.",18.50," 01"\n'
        + "      25.0      12.0      60.0     172.8      6.50     17.82      4.00\n" * 12,
        {
            "tmax": [25] * 12,
            "tmin": [12] * 12,
            "humidity": [60] * 12,
            "wind": [2] * 12,
            "sunshine": [6.5] * 12,
        },
    ),
    "pyfao56": (
        "*****\npyfao56: FAO-56 Evapotranspiration in Python\n*****\n"
        " 362.0000000 Weather station elevation (z) (m)\n"
        " -33.5000000 Weather station latitude (decimal degrees)\n"
        "   3.0000000 Wind speed measurement height (m)\n\nDaily weather data:\n"
        "Year-DOY   Srad   Tdew  RHmax  RHmin  Wndsp   MorP\n"
        "2013-001  21.43  -2.50  90.00  30.00   1.20      M\n"
        "2013-002    NaN  -4.90  70.00  20.00   2.10      M\n",
        {"radiation": [21.43, np.nan], "humidity": [60, 45], "wind": [1.2, 2.1]},
    ),
    "EPW": (
        "LOCATION,Nowhere,-,ZAF,Invented,0,-33.50,18.5,2.0,362.0\n"
        + "COMMENTS,0\n" * 6
        + "DATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31\n"
        + "".join(
            EPW_ROW.format(d, h, h, 999, 9999 if d == 2 and h == 12 else 250 * (8 < h <= 16))
            for d in (1, 2)
            for h in range(1, 25)
        ),
        {
            "radiation": [8 * 250 * 0.0036, np.nan],
            "tmax": [24, 24],
            "tmin": [1, 1],
            "tmean": [12.5, 12.5],
            "wind": [2.5, 2.5],
            "cloud": [4, 4],
        },
    ),
}


@pytest.mark.parametrize("publisher", PUBLISHED | WITH_A_SITE)
def test_publishers_layouts(read, publisher):
    text, expected = (PUBLISHED | WITH_A_SITE)[publisher]
    station = read(text, 50 if publisher in PUBLISHED else None)
    if publisher in WITH_A_SITE:
        assert (station.latitude, station.elevation) == (-33.5, 362)
    assert set(station.variables) == set(expected)
    assert all(
        station.values[name] == approx(values, nan_ok=True) for name, values in expected.items()
    )


@pytest.mark.parametrize(
    ("file", "options", "radiation", "sunshine", "fit"),
    [
        (
            "knmi_etmgeg_260.txt",
            {"latitude": 52.10},
            (14610, 9.815),
            (14610, 4.491),
            (14609, 0.1815, 0.5755, 1.449),
        ),
        (
            "dwd_produkt_st_tag_05906.txt",
            {"latitude": 49.51},
            (13625, 10.900),
            (13606, 4.804),
            (13568, 0.1954, 0.5663, 1.481),
        ),
        (
            "meteireann_dly532.csv",
            {},
            (16257, 9.482),
            (28794, 4.015),
            (16257, 0.2201, 0.5417, 1.530),
        ),
        (
            "argentina_pilar.csv",
            {"latitude": -31.67},
            (391, 18.887),
            (417, 8.389),
            (374, 0.2100, 0.5623, 1.792),
        ),
        ("nasa_power_daily.csv", {}, (8949, 20.138), None, None),
        ("icrisat_sadore.xlsx", {"latitude": 13.24}, (7093, 21.120), None, None),
        ("inmet_hourly_A313_2020.csv", {}, (361, 19.622), None, None),
        ("inmet_daily_82795.csv", {}, None, (6897, 7.093), None),
        ("wapp_bauchi_hourly.csv", {"latitude": 10.3}, (365, 19.958), None, None),
        ("metoffice_lerwickdata.txt", {}, None, (1091, 2.936), None),
        (
            "zambia_eastern_sunshine.xlsx",
            {"station": "Chipata", "columns": {"sunshine": "values"}},
            None,
            (16303, 7.393),
            None,
        ),
    ],
)
def test_real_files(stations, file, options, radiation, sunshine, fit):
    station = solarxl.read_station(stations / file, **options)
    for name, expected in (("radiation", radiation), ("sunshine", sunshine)):
        values = station.values.get(name)
        assert expected == (
            None if values is None else (np.isfinite(values).sum(), round(np.nanmean(values), 3))
        )
    if fit:
        result = solarxl.fit(station)
        assert (result.n, *result.values.round(4), round(result.statistics.rmse, 3)) == fit


def test_a_campbell_loggers_midnight_closes_the_day_before(read):
    top = '"TOA5","1","CR1000"\n"TIMESTAMP","SlrMJ_Tot"\n"TS","MJ/m^2"\n"","Tot"\n'
    station = read(top + '"2020-03-02 00:00:00",18.5\n"2020-03-03 00:00:00",20\n')
    assert station.period == "2020-03-01 to 2020-03-02"


def test_real_sunshine_and_radiation_from_two_files(stations):
    names = "inmet_daily_82795.csv", "inmet_hourly_A313_2020.csv"
    result = solarxl.fit(solarxl.read_station([stations / name for name in names]))
    assert (result.n, *result.values.round(4)) == (354, 0.3059, 0.4113)


def test_dull_values_in_a_unit_that_the_format_fixes_are_not_refused(read):
    rows = "".join(
        f"98{day:03}   {5 + day % 9 / 4:4.2f}  {30 + day % 7:4.1f}  20.0\n" for day in range(1, 61)
    )
    station = read("@DATE   SRAD  TMAX  TMIN\n" + rows)
    (warning,) = (
        f for f in solarxl.fit(station, "hargreaves").warnings if f.code == "radiation_too_low"
    )
    assert warning.severity == "warning"
