"""Files as people really have them. Every table here is Bida's or synthetic."""

import datetime as dt
import random

import numpy as np
import pandas as pd
import pytest
import xlwt
from files import BY_YEAR, FRENCH, HEAD, LENGTHS, as_text, assert_is_bida, rows
from openpyxl import Workbook
from openpyxl.utils.datetime import MAC_EPOCH
from pytest import approx
from support import MONTHS, RADIATION, SUNSHINE, station_of, synthetic

import solarxl
from solarxl import SolarXLError

SPANISH = (
    "enero febrero marzo abril mayo junio julio agosto setiembre octubre noviembre diciembre"
).split()
PORTUGUESE = "jan fev março abr maio jun jul ago set out nov dez".split()
DAILY = synthetic(9.1, 1)[["date", "sunshine", "radiation"]]


def aligned(table):
    return "\n".join("".join(f"{'' if c is None else str(c):>26}" for c in row) for row in table)


ACROSS = [
    ["Variable", *MONTHS, "Mean"],
    ["Sunshine (h)", *SUNSHINE, 6.4],
    ["H (MJ/m2)", *RADIATION, 19.1],
]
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


def test_days_across_and_several_stations(read):
    head = ["Station", "Lat", "Year", "Month", *range(1, 32)]
    table = [
        head,
        ["A", -13.5, 2020, 2, *[7.5] * 29],
        ["A", -13.5, 2020, 3, *[8.5] * 31],
        ["B", -14, 2020, 2, *[1] * 29],
    ]
    with pytest.raises(SolarXLError, match="variable in the table was not recognised"):
        read({"Sheet1": table}, None, station="A")
    station = read({"Sheet1": table}, None, station="A", columns={"sunshine": "values"})
    assert (station.latitude, station.period, len(station)) == (
        -13.5,
        "2020-02-01 to 2020-03-31",
        60,
    )


@pytest.mark.parametrize("suffix", [".xlsx", ".xls"])
@pytest.mark.parametrize("is_1904", [False, True])
def test_plain_serial_numbers_count_from_the_workbooks_own_day(tmp_path, suffix, is_1904):
    first = 42735 if is_1904 else 44197  # 1 January 2021 in each system
    rows = [["Date", "Sunshine (h)"], *([first + day, 5 + day] for day in range(4))]
    if suffix == ".xls":
        workbook = xlwt.Workbook()
        workbook.dates_1904, sheet = is_1904, workbook.add_sheet("Days")
        for row, column in np.ndindex(5, 2):
            sheet.write(row, column, rows[row][column])
    else:
        workbook = Workbook()
        workbook.epoch = MAC_EPOCH if is_1904 else workbook.epoch
        for row in rows:
            workbook.active.append(row)
    workbook.save(path := tmp_path / f"days{suffix}")
    assert solarxl.read_station(path, 9.1).period == "2021-01-01 to 2021-01-04"
