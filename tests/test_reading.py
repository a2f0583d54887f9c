"""Files as people really have them. Every table here is Bida's or synthetic."""

import datetime as dt
import io
import random
import sys
import zipfile

import numpy as np
import pandas as pd
import pytest
import xlwt
from openpyxl import Workbook
from pytest import approx
from support import BIDA_AB, MONTHS, RADIATION, SUNSHINE, cli, codes, station_of, synthetic

import solarxl
from solarxl import SolarXLError
from solarxl.stations import grid, reading, workbook_files
from solarxl.stations.headings import meaning_of

LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
FRENCH = "janv. févr. mars avril mai juin juil. août sept. oct. nov. déc.".split()
SPANISH = (
    "enero febrero marzo abril mayo junio julio agosto setiembre octubre noviembre diciembre"
).split()
PORTUGUESE = "jan fev março abr maio jun jul ago set out nov dez".split()
HEAD = ["Month", "Sunshine (h)", "Radiation (MJ/m2/day)"]
DAILY = synthetic(9.1, 1)[["date", "sunshine", "radiation"]]


def rows(head=HEAD, months=MONTHS, s=1, h=1):
    hours, radiation = (
        np.multiply(SUNSHINE, s).round(9).tolist(),
        np.multiply(RADIATION, h).round(9).tolist(),
    )
    return [head, *map(list, zip(months, hours, radiation, strict=True))]


def as_text(table, separator=",", end="\n", comma=False):
    def shown(cell):
        text = "" if cell is None else str(cell)
        text = text.replace(".", ",") if comma and isinstance(cell, float) else text
        return f'"{text}"' if separator in text else text

    return end.join(separator.join(map(shown, row)) for row in table) + end


def aligned(table):
    return "\n".join("".join(f"{'' if c is None else str(c):>26}" for c in row) for row in table)


def save(path, sheets):
    """Write {name: rows} as xlsx, xls or ods."""
    if path.suffix == ".xls":
        book = xlwt.Workbook()
        for name, table in sheets.items():
            sheet = book.add_sheet(name)
            for y, row in enumerate(table):
                for x, cell in enumerate(row):
                    sheet.write(y, x, str(cell) if isinstance(cell, dt.date) else cell)
        book.save(str(path))
    else:
        with pd.ExcelWriter(str(path)) as writer:
            for name, table in sheets.items():
                width = max(map(len, table), default=0)
                padded = [[*row, *[None] * (width - len(row))] for row in table]
                pd.DataFrame(padded, dtype=object).to_excel(
                    writer, sheet_name=name, header=False, index=False
                )
    return path


@pytest.fixture
def read(tmp_path):
    def read(content, latitude=9.1, suffix=".xlsx", **options):
        path = tmp_path / "station.txt"
        if isinstance(content, dict):
            path = save(path.with_suffix(suffix), content)
        else:
            content = as_text(content) if isinstance(content, list) else content
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        before = path.read_bytes()
        station = solarxl.read_station(path, latitude, **options)
        assert path.read_bytes() == before
        return station

    return read


def assert_is_bida(station):
    assert solarxl.fit(station).values == approx(BIDA_AB, abs=5e-5)


ACROSS = [
    ["Variable", *MONTHS, "Mean"],
    ["Sunshine (h)", *SUNSHINE, 6.4],
    ["H (MJ/m2)", *RADIATION, 19.1],
]
BY_YEAR = {
    name: [
        [title],
        ["Year", *MONTHS, "Annual"],
        [2001, *values, 1],
        [2002, *values, 1],
        ["Mean", *values, 1],
    ]
    for name, title, values in (
        ("Sunshine", "Bida", SUNSHINE),
        ("Sheet2", "Monthly mean global radiation in MJ/m2/day", RADIATION),
    )
}
FORMS = {
    **{
        name: as_text(rows([*HEAD[:2], "Radiación (MJ/m²)"])).encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    **{
        name: as_text([[title], *rows()]).encode(name)
        for name, title in (
            ("cp932", "気象観測所の月別平均値"),
            ("gb18030", "气象站的月平均值"),
            ("cp949", "기상 관측소의 월별 평균"),
            ("cp1251", "Средние значения"),
        )
    },
    "tabs, old Mac ends": as_text(rows(), "\t", "\r"),
    "semicolons, decimal commas": as_text(rows(), ";", "\r\n", comma=True),
    "quoted decimal commas": as_text(rows(), comma=True),
    "pipes": as_text(rows(), "|"),
    "single spaces": as_text(rows(["Month", "S", "H"]), " "),
    "spaces, decimal commas": as_text(rows(["Month", "S", "H"]), " ", comma=True),
    "aligned": aligned([["Bida, Nigeria"], *rows()]),
    "aligned, with blanks": aligned(
        [
            [row[0], "Note" if i == 0 else 3 if i % 2 else None, *row[1:]]
            for i, row in enumerate(rows())
        ]
    ),
    "heading over two lines": as_text(rows()).replace("Sunshine (h)", '"Sunshine\n(h)"'),
    "thousands commas": [
        [*HEAD[:2], "H (kJ/m2)"],
        *([m, s, f"{h:,.1f}"] for m, s, h in rows(h=1000)[1:]),
    ],
    "thousands points": as_text(
        [
            [*HEAD[:2], "H (kJ/m2)"],
            *([m, s, f"{h:,.0f}".replace(",", ".")] for m, s, h in rows(h=1000)[1:]),
        ],
        ";",
        comma=True,
    ),
    "title, gaps, footers": [
        ["Table 2. Radiation and sunshine at Bida"],
        [],
        *rows()[:7],
        [],
        HEAD,
        *rows()[7:],
        ["Total", 77.4, 229],
        ["Source: 2012 report"],
    ],
    "units row": [["Month", "SSH", "GSR"], ["", "min", "W/m²"], *rows(s=60, h=1 / 0.0864)[1:]],
    "units in the preamble": [
        ["Radiation in cal/cm2 and sunshine in minutes"],
        *rows(["Month", "Sunshine", "Radiation"], s=60, h=1 / 0.041868),
    ],
    "units in the cells": [
        ["Month", "n", "Rs"],
        *([m, f"{s} h", f"{h} W/m2"] for m, s, h in rows(h=1 / 0.0864)[1:]),
    ],
    "no units, kWh": rows(["month", "sun", "ghi"], h=1 / 3.6),
    "no units, J/cm2": rows(["MONTH", "INSOLATION", "GLOBAL RADIATION"], h=100),
    "monthly totals": rows([*HEAD[:2], "H (MJ/m2)"], s=np.array(LENGTHS), h=np.array(LENGTHS)),
    "hours and minutes": [
        HEAD,
        *([m, f"{int(s)}:{round(s % 1 * 60):02}", h] for m, s, h in rows()[1:]),
    ],
    "flags": [HEAD, *([m, f"{s}*", f"{h}E"] for m, s, h in rows()[1:])],
    "French": as_text(
        rows(["Mois", "Durée d'insolation (heures)", "Rayonnement global (MJ/m²/jour)"], FRENCH),
        ";",
        comma=True,
    ).encode("cp1252"),
    "Spanish": rows(["Mes", "Horas de sol", "Radiación solar global"], SPANISH),
    "Portuguese": rows(["Mês", "Insolação", "Radiação global (MJ/m2/dia)"], PORTUGUESE),
    "decoys first": [
        ["Month", "N", "Ho", "H est", "Diffuse radiation", "Clear sky radiation", "n/N", "n", "H"],
        *([m, 12, 35, 19, 7, 27, 0.5, s, h] for m, s, h in rows()[1:]),
    ],
    "S beside s": [["Month", "s", "S", "H"], *([m, 0.5, s, h] for m, s, h in rows()[1:])],
    "groups above": [
        ["", "Measured", "", "Estimated"],
        [*HEAD, HEAD[2]],
        *([*row, 19] for row in rows()[1:]),
    ],
    "pasted months": rows(months=["**Jan**", "<b>Feb</b>&nbsp;", "Mar\x00", *MONTHS[3:]]),
    "initials": rows(months="JFMAMJJASOND"),
    "Roman": rows(months="I II III IV V VI VII VIII IX X XI XII".split()),
    "01/18": rows(months=[f"{m:02}/18" for m in range(1, 13)]),
    "05-Jan": [
        *rows(months=[f"05-{m}" for m in MONTHS]),
        *rows(months=[f"06-{m}" for m in MONTHS])[1:],
    ],
    "numbered rows": [[i or "Sr.", *row] for i, row in enumerate(rows())],
    "an annual value headed Year": [
        [*row[:-1], 2019 if i else "Year"] for i, row in enumerate(ACROSS)
    ],
    "a block for each year": [["Year 2018"], *rows(), [], ["Year 2019"], *rows()],
    "a sheet for each year": {"2018": rows(), "2019": rows()},
    "years across": {
        name: [["Month", 2018, 2019], *([m, v, v] for m, v in zip(MONTHS, values, strict=True))]
        for name, values in (("Sunshine", SUNSHINE), ("Radiation", RADIATION))
    },
    "a block of something else": [
        ["Sunshine hours"],
        *BY_YEAR["Sunshine"][1:],
        ["Evaporation (mm)"],
        ["Year", *MONTHS],
        [2003, *[3.0] * 12],
        *BY_YEAR["Sheet2"],
    ],
    "month numbers": rows(months=range(1, 13)),
    "no months": [row[1:] for row in rows()],
    "unnamed months": rows(["", *HEAD[1:]]),
    "year-month": rows(["Date", *HEAD[1:]], [f"2020-{m:02}" for m in range(1, 13)]),
    "Jan-05": rows(months=[f"{m}-05" for m in MONTHS]),
    "YYYYMM": rows(["Date", *HEAD[1:]], range(202001, 202013)),
    "last days": rows(["Date", *HEAD[1:]], [f"{n}/{m}/2021" for m, n in enumerate(LENGTHS, 1)]),
    "shuffled": [HEAD, *rows()[:0:-1]],
    "months across": ACROSS,
    "months across, with a column of units": [
        ["", "Unit", *FRENCH],
        ["S", "h", *SUNSHINE],
        ["H", "MJ/m2", *RADIATION],
    ],
    "a sheet for each variable": BY_YEAR,
    "a block for each variable": [
        ["Sunshine hours"],
        *BY_YEAR["Sunshine"][1:],
        [],
        *BY_YEAR["Sheet2"],
    ],
    "a later sheet, offset": {
        "Notes": [["Made in", 2012]],
        "Data": [[], *([None, *row] for row in rows())],
    },
    "numbers as text": {"Data": [[str(cell) for cell in row] for row in rows()]},
}


@pytest.mark.parametrize("form", FORMS)
def test_bida_in_every_form(read, form):
    assert_is_bida(read(FORMS[form]))


@pytest.mark.parametrize("suffix", [".xlsx", ".xls", ".ods"])
def test_bida_in_every_kind_of_workbook(read, suffix):
    for sheets in ({"Data": rows()}, {"Data": ACROSS}, BY_YEAR):
        assert_is_bida(read(sheets, suffix=suffix))


def test_data_frames():
    frame = pd.DataFrame({"S": SUNSHINE, "H": RADIATION})
    for index in (
        frame.index,
        MONTHS,
        pd.period_range("2020-01", periods=12, freq="M"),
        pd.date_range("2020-01-01", periods=12, freq="MS"),
    ):
        assert_is_bida(station_of(frame.set_axis(index), 9.1))
    assert_is_bida(
        station_of(
            frame.set_axis(["x", "y"], axis=1), 9.1, columns={"sunshine": "x", "radiation": 2}
        )
    )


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


DATE_FORMS = {
    "ISO": lambda d: [d.isoformat()],
    "with a time": lambda d: [f"{d}T09:00:00Z"],
    "day-first": lambda d: [f"{d:%d/%m/%Y}"],
    "month-first": lambda d: [f"{d.month}/{d.day}/{d.year}"],
    "two-digit year": lambda d: [f"{d:%d.%m.%y}"],
    "named": lambda d: [f"{d.day:02}-{MONTHS[d.month - 1].lower()}-{d.year}"],
    "Spanish": lambda d: [f"{d.day} de {SPANISH[d.month - 1]} de {d.year}"],
    "American": lambda d: [f"{MONTHS[d.month - 1]} {d.day}, {d.year}"],
    "weekday": lambda d: [f"mar. {d:%d/%m/%Y}"],
    "year first, named": lambda d: [f"{d:%y}-{MONTHS[d.month - 1]}-{d:%d}"],
    "serial": lambda d: [(d - dt.date(1899, 12, 30)).days],
    "YYYYMMDD": lambda d: [int(f"{d:%Y%m%d}")],
    "Year|Month|Day": lambda d: [d.year, d.month, d.day],
    "Année|Mois|Jour": lambda d: [
        d.year if d.day == d.month == 1 else None,
        FRENCH[d.month - 1] if d.day == 1 else None,
        d.day,
    ],
    "YEAR|DOY": lambda d: [d.year, d.timetuple().tm_yday],
}


@pytest.mark.parametrize("seed", range(60))
def test_a_known_table_reads_back_from_a_random_form(read, seed):
    rng = random.Random(seed)
    form = list(DATE_FORMS)[seed % len(DATE_FORMS)]
    unit, factor = rng.choice(
        [("MJ/m2", 1), ("J/cm2", 100), ("kWh/m²/day", 1 / 3.6), ("W m-2", 1 / 0.0864)]
    )
    head = [
        *(form.split("|") if "|" in form else ["Date"]),
        rng.choice(["n", "SSH", "Sunshine hours"]),
        f"{rng.choice(['Rs', 'GHI'])} ({unit})",
    ]
    frame = DAILY[:150].copy()
    frame.loc[rng.sample(range(150), 4), "sunshine"] = np.nan
    missing = rng.choice([-999, -99.9, 9999, "NA", "---", "null", None])
    body = [
        [*DATE_FORMS[form](d.date()), s if s == s else missing, round(h * factor, 8)]
        for d, s, h in frame.to_numpy()
    ]
    if rng.random() < 0.5:
        body.insert(rng.randrange(1, 100), rng.choice([[None] * len(head), head]))
    order = rng.sample(range(len(head)), len(head))
    table = [[row[i] for i in order] for row in (head, *body)]
    table = [
        ["Station: Zürich"],
        ["Latitude: 9.1 N"],
        *[[]] * rng.randrange(2),
        *table,
        *[["Source: invented"]] * rng.randrange(2),
    ]
    if rng.random() < 0.3:
        station = read({"Data": table}, None, rng.choice([".xlsx", ".xls", ".ods"]))
    else:
        text = as_text(
            table, rng.choice(",;\t"), rng.choice(["\n", "\r\n", "\r"]), rng.random() < 0.5
        )
        station = read(text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])), None)
    assert (station.name, station.latitude, station.step) == ("Zürich", 9.1, "daily")
    assert station.dates.tolist() == frame.date.dt.date.tolist()
    for name in ("sunshine", "radiation"):
        assert station.values[name] == approx(frame[name].to_numpy(), nan_ok=True)


@pytest.mark.parametrize("seed", range(8))
def test_damaged_text_gives_solarxl_error_and_nothing_else(read, seed):
    rng = random.Random(seed)
    sources = [
        content if isinstance(content, str | bytes) else as_text(content)
        for content in FORMS.values()
        if not isinstance(content, dict)
    ]
    sources += [DAILY[:40].to_csv(index=False), DAILY[:40].to_csv(date_format="%d/%m/%y")] * 5
    scraps = [
        b'"',
        b",",
        b";",
        b"\n",
        b"\x00",
        b"\xff\xfe",
        b"-",
        b"1e999",
        b"9" * 30,
        b"Jan",
        b"Date",
        b"lat 1",
        b" ",
        b"/",
        b"0",
    ]
    outcomes = set()
    for _ in range(150):
        source = rng.choice(sources)
        data = bytearray(source.encode() if isinstance(source, str) else source)
        for _ in range(rng.randrange(1, 6)):
            at = rng.randrange(len(data) + 1)
            data[at : at + rng.choice([0, 0, 1, 5, 60, 9999])] = rng.choice(
                [*scraps, b"", rng.randbytes(3)]
            )
        try:
            solarxl.fit(read(bytes(data)))
            outcomes.add("read")
        except SolarXLError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}


def dated(texts):
    return [["Date", "Sunshine (h)"], *([text, 6.5] for text in texts)]


@pytest.mark.parametrize(
    ("content", "message", "settles"),
    [
        (
            rows(["Date", *HEAD[1:]], [f"01/{m:02}/2020" for m in range(1, 13)]),
            "--dates day-first",
            {"dates": "day-first"},
        ),
        (
            rows([*HEAD[:2], "Radiation"], h=1 / 0.0864),
            "fit .*W/m2.*--unit",
            {"units": {"radiation": "W/m2"}},
        ),
        (
            rows([*HEAD[:2], "Radiation (ml)"], h=1 / 1.216),
            "--column .radiation=",
            {"columns": {"radiation": 3}, "units": {"radiation": "1.216 MJ/m2"}},
        ),
        ([HEAD, ["", "h", "BTU"], *rows()[1:]], "'BTU'.*--unit", {"units": {"radiation": "MJ"}}),
        (
            [[*row, "GHI" if i == 0 else 5] for i, row in enumerate(rows())],
            "could each be radiation.*--column",
            {"columns": {"radiation": HEAD[2]}},
        ),
        (
            [[*row, HEAD[1] if i == 0 else 5] for i, row in enumerate(rows())],
            r"column 2\) and .*column 4",
            {"columns": {"sunshine": "2"}},
        ),
        (
            rows(["Month", "x", "y"]),
            "'x' and 'y'.*--column",
            {"columns": {"sunshine": "X", "radiation": "y"}},
        ),
        (
            [
                ["Month", "S (min)", "H (kJ/m2)"],
                *([m, round(s), f"{h:,.0f}"] for m, s, h in rows(s=60, h=1000)[1:]),
            ],
            "--decimal",
            {"decimal": "point"},
        ),
        (
            [
                ["Station", *HEAD],
                *(["Abuja", m, 5, 15] for m in MONTHS),
                *(["Bida Met", *row] for row in rows()[1:]),
            ],
            "2 stations.*--station",
            {"station": "bida"},
        ),
        (
            {"A": BY_YEAR["Sunshine"], "B": BY_YEAR["Sheet2"]},
            "needs sunshine",
            {"columns": {"sunshine": "A"}},
        ),
    ],
)
def test_what_is_ambiguous_names_the_flag_that_settles_it(read, content, message, settles):
    with pytest.raises(SolarXLError, match=message):
        solarxl.fit(read(content))
    assert_is_bida(read(content, **settles))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (dated(pd.date_range("2020-01-01", periods=60, freq="h")), "hourly"),
        (
            [
                ["Year", "Month", "Day", "Hour", "GHI"],
                *([2020, 1, 1 + i // 24, i % 24, 100] for i in range(72)),
            ],
            "hourly",
        ),
        (
            dated(["13/01/2020", "14/01/2020", "01/15/2020", "01/16/2020"]),
            "day-first and others month-first",
        ),
        (
            {
                "S": dated(
                    [
                        *(dt.date(2020, d, 1) for d in range(1, 13)),
                        *(f"{d}/01/2020" for d in range(13, 32)),
                    ]
                )
            },
            "swapped",
        ),
        (dated(range(2001, 2013)), "'Date' holds '2001'"),
        (as_text(rows(), comma=True).replace('"', ""), "number of cells differs"),
        ([*rows()[:7], [HEAD[0], HEAD[2], HEAD[1]], *rows()[7:]], "another table"),
        ([*rows()[:7], [*HEAD[:2], "Radiation (kWh/m2)"], *rows()[7:]], "with radiation in kWh/m2"),
        ([["Station: A"], *rows()[:7], ["Station: B"], *rows()[7:]], "with the station B"),
        ([["Lat 9.1"], *rows()[:7], ["Lat 13"], *rows()[7:]], "with another latitude"),
        ([HEAD], "no table"),
        ("", "empty"),
        (bytes(range(256)) * 9, "neither text nor a workbook"),
        (b"%PDF-1.7\n1 0 obj", "neither text nor a workbook"),
        (b"PK\x03\x04" + bytes(99), "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
    ],
)
def test_clear_refusals(read, content, message):
    with pytest.raises(SolarXLError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("lines", "latitude"),
    [
        ([["Latitude", -31.67, "Longitude", 63.9]], -31.67),
        ([["Lat: 31°40'12\" S  Lon: 63°53' W"]], -31.67),
        ([["Latitude (°S)", 31.67]], -31.67),
        ([["Latitude", 31.67, "S"]], -31.67),
        ([["Latitude", 31.67, "South is negative"]], 31.67),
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


def test_days_across_and_several_stations(read):
    head = ["Station", "Lat", "Year", "Month", *range(1, 32)]
    table = [
        head,
        ["A", -13.5, 2020, 2, *[7.5] * 29],
        ["A", -13.5, 2020, 3, *[8.5] * 31],
        ["B", -14, 2020, 2, *[1] * 29],
    ]
    with pytest.raises(SolarXLError, match="--column sunshine=values"):
        read({"Sheet1": table}, None, station="A")
    station = read({"Sheet1": table}, None, station="A", columns={"sunshine": "values"})
    assert (station.latitude, station.period, len(station)) == (
        -13.5,
        "2020-02-01 to 2020-03-31",
        60,
    )


def test_a_few_dark_days_are_not_taken_for_another_unit(read):
    days = [["Date", "Radiation"], ["2020-12-20", 1.1], ["2020-12-21", 1.4], ["2020-12-22", 0.9]]
    with pytest.raises(SolarXLError, match="fit MJ/m2 and kWh/m2"):
        read(days, 52)


@pytest.mark.parametrize(
    ("pattern", "order"),
    [("%y%j", "year-first"), ("%y%m%d", "year-first"), ("%d%m%Y", "day-first")],
)
@pytest.mark.parametrize("year", [2005, 2019])
def test_compact_dates_are_not_taken_for_serial_numbers(read, pattern, order, year):
    days = pd.date_range(f"{year}-01-01", periods=100)
    with pytest.raises(SolarXLError, match="--dates"):
        read(dated(days.strftime(pattern)))
    assert read(dated(days.strftime(pattern)), dates=order).dates.tolist() == days.date.tolist()


def test_a_latitude_that_is_only_partly_understood_is_refused(read):
    with pytest.raises(SolarXLError, match="cannot read the latitude '9 06 00'"):
        read([["Latitude 9 06 00"], *rows()], None)
    assert read([["Altitude: 1 200 m"], *rows()]).elevation == 1200


def test_a_winter_in_fahrenheit_is_not_taken_for_celsius(read):
    head, days = ["Date", "Tmax", "Tmin", "Sunshine (h)"], pd.date_range("2020-01-01", periods=40)
    station = read([head, *([day.date(), 32, 14, 3] for day in days)], 45)
    assert station.variables == ["sunshine"] and "unit_unsettled" in codes(station.notes)


def test_totals_dated_in_mid_month(read):
    lengths = np.array(LENGTHS)
    table = rows(
        ["Date", HEAD[1], "H (MJ/m2)"], [f"2019-{m:02}-15" for m in range(1, 13)], lengths, lengths
    )
    with pytest.raises(SolarXLError, match="--step monthly"):
        solarxl.fit(read(table))
    assert_is_bida(read(table, step="monthly"))


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"sunshine": 0}, "sunshine_and_radiation_disagree"),
        ({"radiation": 1 / 3.6}, "level_shift"),
        ({"tmax": 0, "tmin": 0}, "stuck_value"),
    ],
)
def test_a_faulty_year_is_found(change, code):
    frame = synthetic(9.1, 3)
    assert [f for f in solarxl.check(station_of(frame, 9.1)) if f.severity != "note"] == []
    for name, factor in change.items():
        frame.loc[frame.date.dt.year == 2002, name] *= factor
    assert code in codes(
        f for f in solarxl.check(station_of(frame, 9.1)) if f.severity == "warning"
    )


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
}


@pytest.mark.parametrize("publisher", PUBLISHED)
def test_publishers_layouts(read, publisher):
    text, expected = PUBLISHED[publisher]
    station = read(text, 50)
    assert set(station.variables) == set(expected)
    assert all(
        station.values[name] == approx(values, nan_ok=True) for name, values in expected.items()
    )


def test_findings_name_their_source_rows(read):
    frame = synthetic(9.1, 1).astype(object)
    frame["date"] = [str(d.date()) for d in frame.date]
    for (index, name), value in {
        (0, "radiation"): 45,
        (1, "radiation"): 0,
        (2, "sunshine"): 13,
        (3, "tmin"): 50,
        (4, "humidity"): 140,
        (5, "tmax"): "29..2",
        (6, "date"): "2001-02-30",
    }.items():
        frame.loc[index, name] = value
    frame.loc[20:26, "radiation"] = 15.5
    frame = pd.concat(
        [frame.drop(index=range(100, 110)), frame.loc[[50]], frame.loc[[60]].assign(sunshine=0.01)]
    )
    station = read("A title\n" + frame.to_csv(index=False))
    found = {(f.code, f.rows) for f in solarxl.check(station)}
    assert found >= {
        ("radiation_above_h0", (3,)),
        ("dead_sensor", (4,)),
        ("sunshine_above_daylength", (5,)),
        ("tmin_above_tmax", (6,)),
        ("impossible_value", (7,)),
        ("unreadable_cell", (8,)),
        ("unreadable_date", (9,)),
        ("stuck_value", tuple(range(23, 30))),
        ("duplicate_date", (358,)),
        ("duplicate_date", (63, 359)),
        ("gap", (10, 103)),
    }
    assert solarxl.fit(station).n == 365 - 10 - 3 - 1 - 1


@pytest.mark.parametrize("variables", [["sunshine", "radiation"], ["sunshine"], ["radiation"]])
def test_the_wrong_sign(variables):
    frame = synthetic(-45.0, 1)[["date", *variables]]
    assert "latitude_sign" in codes(solarxl.check(station_of(frame, 45)))
    assert "latitude_sign" not in codes(solarxl.check(station_of(frame, -45)))


@pytest.mark.parametrize(
    ("module", "limit", "content"),
    [
        (reading, "MOST_BYTES", rows()),
        (grid, "MOST_ROWS", rows()),
        (grid, "MOST_CELLS", {"Data": rows()}),
        (workbook_files, "MOST_UNPACKED_BYTES", {"Data": rows()}),
    ],
)
def test_limits(read, monkeypatch, module, limit, content):
    monkeypatch.setattr(module, limit, 10)
    with pytest.raises(SolarXLError, match="that solarxl reads"):
        read(content)


def oversized(folder):
    workbook = Workbook()
    workbook.active["A1"] = workbook.active["XFD1048576"] = 1
    workbook.save(folder / "far.xlsx")
    with (
        zipfile.ZipFile(
            folder / "packed.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
        ) as package,
        package.open("xl/workbook.xml", "w") as part,
    ):
        for _ in range(501):
            part.write(bytes(2**20))
    ods = zipfile.ZipFile(io.BytesIO(save(folder / "repeats.ods", {"S": [[1]]}).read_bytes()))
    with zipfile.ZipFile(folder / "repeats.ods", "w") as package:
        for name in ods.namelist():
            xml = ods.read(name).replace(
                b"<table:table-row", b'<table:table-row table:number-rows-repeated="999999"'
            )
            package.writestr(
                name,
                xml.replace(
                    b"<table:table-cell", b'<table:table-cell table:number-columns-repeated="9999"'
                ),
            )
    with (folder / "large.csv").open("wb") as file:
        file.truncate(2**32)
    (folder / "long.csv").write_bytes(b"S,H\n" + b"1,2\n" * 2_000_001)
    (folder / "wide.csv").write_bytes(b"1," * 30_000_000)


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is Linux's")
def test_oversized_files_are_refused_under_a_memory_cap(tmp_path):
    import resource

    oversized(tmp_path)
    for path in tmp_path.iterdir():
        run = cli(
            "check",
            path,
            "--lat",
            9,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30)),
        )
        assert run.returncode == 2 and "that solarxl reads" in run.stderr, path.name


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
