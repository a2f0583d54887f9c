"""Tables whose headings, rows or values are laid out in awkward ways. The data are Bida's."""

import pandas as pd
import pytest
from files import HEAD, as_text, assert_is_bida, dated, rows
from pytest import approx
from support import MONTHS, RADIATION, SUNSHINE, codes

from solarxl import SolarXLError, check

BODY = rows()[1:]
SHAPES = {
    "headings on three rows": [
        ["", "Bright", "Global"],
        ["Month", "sunshine", "solar"],
        ["", "duration", "radiation"],
        ["", "h", "MJ/m2"],
        *BODY,
    ],
    "flags under each value's heading": [
        ["", *["Bida"] * 4],
        ["Month", HEAD[1], HEAD[1], HEAD[2], HEAD[2]],
        ["", "", "Quality", "", "Quality"],
        *([month, s, 8, h, 8] for month, s, h in BODY),
    ],
    "a row of dashes": [HEAD, ["-", "-", "-"], *BODY],
    "two languages": rows(["Bulan/Month", "日照 Sunshine (h)", "Strahlung / Radiation (MJ/m2)"]),
    "CamelCase": rows(["MonthName", "SunshineHrs", "GHIMean"]),
    "run together": rows(["month", "BRIGHTSUNSHINE", "globalsolarexposure"]),
    "a column of parameters": [
        ["Month", "PARAMETER", "Unit", "Value"],
        *([month, "Sunshine", "min", 60 * s] for month, s, _ in BODY),
        *([month, "Global radiation", "MJ/m2", h] for month, _, h in BODY),
    ],
    "parameters under any heading": [
        ["Month", "name", "reading"],
        *([month, "sunshine", s] for month, s, _ in BODY),
        *([month, "radiation", h] for month, _, h in BODY),
    ],
    "a variable in each sheet's title": {
        name: [[title], ["Month", "Value"], *zip(MONTHS, values, strict=True)]
        for name, title, values in (
            ("A", "Total bright sunshine (hours) at Bida", SUNSHINE),
            ("B", "Global radiation (MJ/m2)", RADIATION),
        )
    },
    "stray NULs": as_text(rows()).replace("\n", "\x00\n\x00").replace("6.9", "6\x00.9")
    + "\x00" * 600,
    "values that touch at a minus": "Month     S  Tdew  Snow     H\n"
    + "".join(f"{m:5}{s:6}-11.25-99.00{h:6}\n" for m, s, h in BODY),
    "values that fill their column": "Month     S  Pres     H\n"
    + "".join(f"{m:5}{s:6}{996.5 + i:6}{h:6}\n" for i, (m, s, h) in enumerate(BODY)),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_bida_in_every_shape(read, shape):
    assert_is_bida(read(SHAPES[shape]))


def test_nuls_that_replace_digits_do_not_splice_a_number(read):
    station = read(as_text(rows()).replace("21.7", "2\x00\x00\x001.7"))
    assert next(note.rows for note in station.notes if note.code == "unreadable_cell") == (4,)


def test_days_down_and_roman_months_across_in_a_block_for_each_year(read):
    head = ["Day", *"I II III IV V VI VII VIII IX X XI XII".split()]
    table = [["Sunshine hours"]]
    for year in (2010, 2011):
        table += [[f"Year: {year}"], head, *([day, *[year - 2005] * 12] for day in range(1, 29))]
    station = read({"Data": table})
    assert (station.period, len(station)) == ("2010-01-01 to 2011-12-28", 2 * 12 * 28)
    assert station.values["sunshine"].tolist() == [5] * 336 + [6] * 336


def test_days_across_beside_an_element_a_time_and_a_month_of_a_year(read):
    head = ["Name", "Element", "Month/Year", "Time", *range(1, 32)]
    body = [
        ["Bida", code, "1/2010", "18:00", *[value] * 31]
        for code, value in (("SUNHRS", 7), ("TMPMAX", 33))
    ]
    station = read([head, *body])
    assert station.period == "2010-01-01 to 2010-01-31"
    assert (station.values["sunshine"][30], station.values["tmax"][30]) == (7, 33)


@pytest.mark.parametrize(
    "table",
    [
        [
            ["Month", HEAD[1], "", HEAD[2], ""],
            ["", 2010, 2011, 2010, 2011],
            *([month, s, s + 1, h, h + 1] for month, s, h in BODY),
        ],
        [
            ["Month", 2010, "", 2011, ""],
            ["", *HEAD[1:], *HEAD[1:]],
            *([month, s, h, s + 1, h + 1] for month, s, h in BODY),
        ],
        [
            ["", HEAD[1], *[""] * 11, HEAD[2]],
            ["Year", *MONTHS, *MONTHS],
            [2010, *SUNSHINE, *RADIATION],
            [2011, *(value + 1 for value in SUNSHINE + RADIATION)],
        ],
    ],
)
def test_merged_headings_over_years_or_months(read, table):
    station = read({"Data": table})
    assert station.period == "2010-01 to 2011-12"
    for name, values in (("sunshine", SUNSHINE), ("radiation", RADIATION)):
        assert station.values[name] == approx([*values, *(value + 1 for value in values)])


def test_a_season_runs_on_into_the_next_year(read):
    top = [["Sunshine (h)"], ["Season", *MONTHS[6:], *MONTHS[:6]]]
    station = read({"Data": [*top, ["2010/11", *SUNSHINE[6:], *SUNSHINE[:6]]]})
    assert station.period == "2010-07 to 2011-06" and station.values["sunshine"][6] == SUNSHINE[0]
    in_one_year = read({"Data": [*top, [2010, *SUNSHINE[6:], *SUNSHINE[:6]]]})
    assert in_one_year.period == "2010-01 to 2010-12" and "dates_inferred" in codes(
        in_one_year.notes
    )


def test_weeks_are_not_taken_for_days(read):
    for heading, mentions in (("Week", "days or months"), ("Wiki", "No column gives the day")):
        weeks = [[year, week, 7] for year in (2010, 2011) for week in range(1, 53)]
        with pytest.raises(SolarXLError, match=mentions) as refusal:
            read([["Year", heading, "Sunshine (h)"], *weeks])
        assert refusal.value.mends == []
    station = read(dated(pd.date_range("2010-01-01", periods=52, freq="7D").date))
    assert "one_day_a_week" in codes(check(station))


def test_hr_is_humidity_where_its_values_are_no_hours(read):
    station = read([["Bulan", "HR"], ["Maret", 81], ["Mei", 77]])
    assert (station.months.tolist(), station.values["humidity"].tolist()) == ([3, 5], [81, 77])


def test_a_year_and_its_day(read):
    assert read(dated(["2013-001", "2013-059", "2013-060"])).period == "2013-01-01 to 2013-03-01"


def test_the_site_in_a_row_of_labels_above_a_row_of_values(read):
    station = read([["Longitude", "Latitude", "Elevation"], [6.0, 9.1, 144], [], *rows()], None)
    assert (station.latitude, station.elevation) == (9.1, 144)


def test_no_headings_at_all(read):
    with pytest.raises(SolarXLError, match="among column 1, column 2") as refusal:
        read(BODY)
    assert {"sunshine=2", "radiation=3"} <= set(refusal.value.mends[0])
    assert_is_bida(read(BODY, columns={"sunshine": 2, "radiation": 3}))


def test_the_row_of_headings_can_be_given(read):
    table = [["Month", "Tmax", "Tmin", "Rain"], *([month, 33, 21, 9] for month in MONTHS), *rows()]
    for content in (table, {"Data": table}):
        assert_is_bida(read(content, header_row=14))
    with pytest.raises(SolarXLError, match="Row 99 has no headings"):
        read(table, header_row=99)


def test_where_keeps_the_rows_with_any_of_a_headings_values(read):
    frame = pd.DataFrame(BODY, columns=HEAD)
    years = [frame.assign(Year=year, Kind=kind) for year in (2001, 2002, 2003) for kind in "ab"]
    content = pd.concat(years).to_csv(index=False)
    station = read(content, where={"kind": "A", "Year": [2001, "2003.0"]})
    assert (len(station), station.period) == (24, "2001-01 to 2003-12")
    assert station.values["sunshine"] == approx(SUNSHINE * 2)
    with pytest.raises(SolarXLError, match=r"No row has c in column 'Kind'\. .*contains a and b"):
        read(content, where={"Kind": "c"})
    with pytest.raises(SolarXLError, match="No column has the heading 'Sort'"):
        read(content, where={"Sort": "a"})
