"""What a new study workbook finds, asks and suggests. All the data are synthetic."""

import re
import shutil

import numpy as np
import pandas as pd
import pytest
from files import save
from pytest import approx
from study_book import AGENCY, StudyBook, lines
from support import MONTHS, ROOT, invalid_parts, texts, weathered

import solarxl
from solarxl.workbooks.study.from_reading import gives
from solarxl.workbooks.study.setup import new_plan

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
AWKWARD = [path for path in sorted(ROOT.glob("tests/awkward/*")) if path.suffix != ".md"]
HEADINGS = {"date": "Date", "sunshine": "Sunshine (h)", "radiation": "Radiation (MJ/m2)"}


def table(seed=0, columns=("sunshine", "radiation"), start=2001):
    frame = weathered(9, 1, seed, start)[["date", *columns]]
    return [[HEADINGS[name] for name in frame], *frame.astype(object).to_numpy().tolist()]


def as_csv(path, rows):
    pd.DataFrame(rows).to_csv(path, index=False, header=False)
    return path


@pytest.fixture
def awkward(tmp_path):
    return lambda name: StudyBook.of(shutil.copy(ROOT / "tests/awkward" / name, tmp_path / name))


def test_a_sheet_for_each_station(awkward):
    book = awkward("sheet_per_station.xlsx")
    assert book.values("Stations", "Station", "Use") == [(name, "yes") for name in AGENCY]
    latitudes, factors = ["Stations!C2", "Stations!C3", "Stations!C4"], [2, 8, 14]
    assert book.red() == [*latitudes, *(f"Columns!F{row}" for row in factors)]
    assert all(address in texts(book.workbook["Start"]) for address in book.red())
    assert book.choices("Columns!F2") == ["1.216 MJ/m2", "1.35 MJ/m2"]
    shown = "Variable", "Sheet", "Unit", "From", "To", "Values", "Mean", "Status"
    radiation, sunshine, *_ = book.values("Columns", *shown, Station="Southport")
    blocks = pd.read_excel(book.path.with_name("sheet_per_station.xlsx"), "Southport", header=None)
    hours, millilitres = (blocks.iloc[top : top + 12, 1:].to_numpy().mean() for top in (2, 17))
    assert sunshine[:7] == ("Sunshine", "Southport", "h", "2004-01", "2015-12", 144, approx(hours))
    assert radiation[2:7] == (None, "2004-01", "2015-12", 144, approx(millilitres))
    assert radiation[7].startswith("How many MJ/m² is 1 ml")
    assert invalid_parts(book.path) == []


def test_a_sheet_for_each_variable(awkward):
    book = awkward("sheet_per_variable_ml.xlsx").type("Stations", {"Latitude": 10.5})
    assert len(book.values("Stations")) == 1 and len(set(book.values("Columns", "Sheet"))) == 6
    book.type("Columns", {"Unit": "1,216"}, Variable="Radiation")
    assert lines(book.run()) == {"NORTHFIELD": approx([0.2449, 0.4912], abs=5e-5)}
    assert (again := book.updated()).red() == []
    assert again.values("Columns", "Mean", Variable="Radiation") == [(approx(18.939, abs=5e-4),)]


SUN, RAD = ["sunshine"], ["radiation"]


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"kano.csv": table(), "ikeja.csv": table(1)}, {"kano": [0, 0], "ikeja": [1, 1]}),
        ({"sunshine.csv": table(0, SUN), "kano.csv": table(0, RAD)}, {"kano": [0, 0]}),
        ({"Kano_2001.csv": table(), "Kano_2002.csv": table(start=2002)}, {"Kano": [0] * 4}),
        ({"site1.csv": table(0, SUN), "site2.csv": table(1, RAD)}, {"site1": [0], "site2": [1]}),
        (
            {
                "met.xlsx": {
                    "Kano sunshine": table(0, SUN),
                    "Ikeja sunshine": table(1, SUN),
                    "Ikeja radiation": table(1, RAD),
                    "Kano radiation": table(0, RAD),
                }
            },
            {"Kano": [0, 0], "Ikeja": [1, 1]},
        ),
        (
            {"met.xlsx": {"Sheet1": table(), "Sheet2": table(1)}},
            {"Sheet1": [0, 0], "Sheet2": [1, 1]},
        ),
        (
            {"kano.xlsx": {"Weather": table()}, "ikeja.xlsx": {"Weather": table(1)}},
            {"kano": [0, 0], "ikeja": [1, 1]},
        ),
        (
            {
                "sunshine.xlsx": {"Kano": table(0, SUN), "Ikeja": table(1, SUN)},
                "radiation.xlsx": {"IKEJA": table(1, RAD), "KANO": table(0, RAD)},
            },
            {"Kano": [0, 0], "Ikeja": [1, 1]},
        ),
    ],
)
def test_files_and_sheets_go_to_the_station_that_they_are_named_for(tmp_path, files, expected):
    """`expected` has the seed of the data in each of a station's rows."""
    paths = [(save if "xlsx" in name else as_csv)(tmp_path / name, x) for name, x in files.items()]
    book = StudyBook.of(*paths)
    assert [name for (name,) in book.values("Stations", "Station")] == list(expected)
    for name, seeds in expected.items():
        rows = book.values("Columns", "Variable", "From", "Mean", Station=name)
        for (variable, first, mean), seed in zip(rows, seeds, strict=True):
            assert mean == approx(weathered(9, 1, seed, int(first[:4]))[variable.lower()].mean())


def test_sheets_named_for_years_are_one_record(tmp_path):
    sheets = {str(year): table(start=year) for year in (2001, 2002)}
    book = StudyBook.of(save(tmp_path / "kano.xlsx", sheets))
    assert set(book.values("Columns", "Station", "Sheet", "Values")) == {
        ("kano", "2001; 2002", 730)
    }


def test_a_station_column_gives_each_its_position(tmp_path):
    sites = {"=Kano": (12.05, 8.5, 476), "Kano Airport": (-6.5, -3.3, 0)}
    frames = {name: weathered(site[0], 1)[list(HEADINGS)] for name, site in sites.items()}
    labels = "Latitude", "Longitude", "Elevation"
    rows = (
        frames[n].assign(Station=n, **dict(zip(labels, x, strict=True))) for n, x in sites.items()
    )
    pd.concat(rows).to_csv(path := tmp_path / "all.csv", index=False)
    book = StudyBook.of(path)
    assert book.values("Stations", "Station", *labels) == [(n, *x) for n, x in sites.items()]
    assert book.cells("Stations")[0]["Station"].data_type == "s" and book.red() == []
    for name, line in lines(solarxl.run_study(book.path)).items():
        days, latitude = frames[name], sites[name][0]
        s = days.sunshine / solarxl.daylength(latitude, days.date)
        k = days.radiation / solarxl.extraterrestrial_h0(latitude, days.date)
        assert line == approx(np.polyfit(s, k, 1)[::-1])


def block(level, first=2001):
    """Two years of months, whose mean is `level`."""
    return [["Year", *MONTHS], *([first + n, *[level - 0.5 + n] * 12] for n in range(2)), []]


@pytest.mark.parametrize("title", ["Station: {}", "{}", "STATION: {}  LAT: 9.1N"])
def test_a_block_for_each_station_in_any_order(tmp_path, title):
    def sheet(top, levels):
        return [[top], *(row for n, x in levels.items() for row in [[title.format(n)], *block(x)])]

    hours, radiation = {"Kano": 8, "Minna": 7, "Port Harcourt": 4}, {"MINNA": 19, "KANO": 21}
    sheets = {"A": sheet("Sunshine (h)", hours), "B": sheet("Radiation (MJ/m2)", radiation)}
    book = StudyBook.of(path := save(tmp_path / "met.xlsx", sheets))
    means = [("Kano", 8), ("Kano", 21), ("Minna", 7), ("Minna", 19), ("Port Harcourt", 4)]
    assert book.values("Columns", "Station", "Mean") == means
    # One station's reading never mixes them either.
    first, second = (solarxl.read_station(path, 9.1, station=name) for name in (None, "minna"))
    assert [each.values["radiation"].mean() for each in (first, second)] == [21, 19]
    (warning,) = (finding for finding in solarxl.check(first) if finding.code == "other_stations")
    assert warning.mends[0] == ["--station", "Minna"]
    book.type("Stations", {"Latitude": 9.1, "Use": "no"})
    book.type("Stations", {"Station": "Kano Airport", "Use": "yes"}, Station="Kano")
    book.type("Columns", {"Station": "Kano Airport"}, Station="Kano")
    with pytest.raises(solarxl.SolarXLError, match=r"Stations!A2.*Name in file"):
        book.run()
    book.add("Corrections", "Kano Airport", "yes", "Name in file", None, None, None, "Kano")
    assert book.updated().values("Columns", "Mean", Station="Kano Airport") == [(8,), (21,)]


@pytest.mark.parametrize(
    ("second", "stations"), [("Sunshine (h)", ["Kano", "Ikeja"]), ("Wind speed (m/s)", ["met"])]
)
def test_a_bare_name_starts_a_station_only_if_a_variable_comes_again(tmp_path, second, stations):
    first = [["Kano"], ["Sunshine (h)"], *block(8), ["Radiation (MJ/m2)"], *block(21)]
    book = StudyBook.of(
        save(tmp_path / "met.xlsx", {"Sheet1": [*first, ["Ikeja"], [second], *block(5)]})
    )
    assert [name for (name,) in book.values("Stations", "Station")] == stations
    assert book.values("Columns", "Mean") == [(21,), (8,), (5,)]


def test_a_variable_in_a_block_for_each_period(tmp_path):
    titles = "Sunshine (h), 2001-2002", "Sunshine (h), 2003-2004"
    sheet = [[titles[0]], *block(6), [titles[1]], *block(8, 2003)]
    book = StudyBook.of(save(tmp_path / "met.xlsx", {"Kano": sheet})).type(
        "Stations", {"Latitude": 9}
    )
    book.type("Columns", {"Column": titles[0]}, Variable="Sunshine")
    book.type("Columns", {"Column": "none"}, Variable="Radiation")
    book.add("Columns", "met", "Sunshine", "met.xlsx", "Kano", titles[1])
    assert book.updated().values("Columns", "From", "Mean", Variable="Sunshine") == [
        ("2001-01", 6),
        ("2003-01", 8),
    ]
    assert "48 monthly means" in texts(
        StudyBook(book.run().folder / "met.xlsx").workbook["Summary"]
    )


def test_two_spellings_in_a_station_column_stay_apart(tmp_path):
    (headings, *days), names = table(), ["Port Harcourt"] * 200 + ["Port-Harcourt"] * 165
    rows = [["Station", *headings], *([name, *row] for name, row in zip(names, days, strict=True))]
    book = StudyBook.of(as_csv(tmp_path / "all.csv", rows))
    assert set(book.values("Columns", "Station", "Values")) == {(names[0], 200), (names[-1], 165)}


def test_no_unusual_unit_is_guessed_without_the_latitude(tmp_path):
    days = weathered(9, 1).assign(radiation=lambda frame: frame.radiation / 2.45)  # mm of water
    days[list(HEADINGS)].to_csv(tmp_path / "kano.csv", index=False)
    book = StudyBook.of(tmp_path / "kano.csv")
    assert book.values("Columns", "Unit") == [(None,), ("h",)] and "Columns!F2" in book.red()


def test_a_copy_of_a_sheet_is_asked_about_and_an_unknown_one_is_named(tmp_path):
    sheets = {"Kano": table(), "Backup": table(), "Staff": [["Name", "Age"], ["A", 31], ["B", 42]]}
    book = StudyBook.of(save(tmp_path / "met.xlsx", sheets))
    assert "Stations!B3" in book.red() and "a copy of Kano" in texts(book.workbook["Stations"])
    assert "the sheet 'Staff' in met.xlsx" in texts(book.workbook["Start"])


def test_a_misleading_heading_is_a_question_whose_first_choice_is_right(awkward):
    book = awkward("soil_heat_G.csv").type("Stations", {"Latitude": 38.6})
    assert book.red() == ["Stations!C2", "Columns!E2"]
    book.type("Columns", {"Column": book.choices("Columns!E2")[0]}, Variable="Radiation")
    ((mean,),) = book.updated().values("Columns", "Mean", Variable="Radiation")
    assert mean == approx(14.3325)  # which the file was made to have


def test_a_user_names_the_sheet_the_column_and_the_unit(tmp_path):
    """Nothing in this file says what it holds, and a column is given by its letter."""
    _, *rows = table()
    body = [[None, date, 7, 60 * hours, 100 * radiation] for date, hours, radiation in rows]
    sheets = {"Old": table(5), "Kano": [[None, "Date", "x1", "x2", "x3"], *body]}
    book = StudyBook.of(save(tmp_path / "met.xlsx", sheets)).type("Stations", {"Latitude": 9})
    book.type("Columns", {"Sheet": "kano", "Column": "x3", "Unit": "J/cm2"}, Variable="Radiation")
    book.type("Columns", {"Sheet": "Kano", "Column": "d", "Unit": "min"}, Variable="Sunshine")
    days = weathered(9, 1)
    means = [(approx(days.radiation.mean()),), (approx(days.sunshine.mean()),)]
    assert book.updated().values("Columns", "Mean") == means


def test_the_order_of_dates_is_a_question(tmp_path):
    rows = [["Date", "Sunshine (h)"], ["01/02/2020", 6.5], ["03/02/2020", 7.5]]
    book = StudyBook.of(as_csv(tmp_path / "days.csv", rows))
    assert {"Corrections!B2", "Corrections!B3"} <= set(book.red())
    book.type("Corrections", {"Use": "yes"}, Value="day-first")
    assert book.updated().values("Columns", "From", "To") == [("2020-02-01", "2020-02-03")]


def minutes_in_2004(days):
    return days.assign(sunshine=days.sunshine * np.where(days.date.dt.year == 2004, 60, 1))


def late_in_2003(days):
    is_late = days.date.dt.year.isin([2003, 2004])
    return days.assign(sunshine=days.sunshine.mask(is_late, days.sunshine.shift(1)))


def low_from_2005(days):
    return days.assign(radiation=days.radiation * np.where(days.date.dt.year >= 2005, 0.8, 1))


@pytest.mark.parametrize(
    ("damage", "suggested"),
    [
        (minutes_in_2004, ("Unit of period", "Sunshine", "2004", "2004", "min")),
        (late_in_2003, ("Shift dates", "Sunshine", "2003", "2004", -1)),
        (low_from_2005, ("Exclude period", "Radiation", "2005", "2006", None)),
    ],
)
def test_a_correction_is_suggested_and_used_only_when_switched_on(tmp_path, damage, suggested):
    damage(weathered(12, 6))[list(HEADINGS)].to_csv(path := tmp_path / "kano.csv", index=False)
    book = StudyBook.of(path).type("Stations", {"Latitude": 12})
    labels = "Use", "Correction", "Variable", "From", "To", "Value"
    assert book.values("Corrections", *labels)[0] == ("no", *suggested)
    try:
        told = texts(StudyBook(book.run().folder / "summary.xlsx").workbook["Stations"])
    except solarxl.SolarXLError as error:
        told = error.message
    assert f"Corrections sheet with Correction '{suggested[0]}'" in told
    book.cells("Corrections")[0]["Use"].value = "yes"
    # The data were made with 0.25 and 0.5. A standard error is about 0.002 for a, and 0.003 for b.
    assert lines(book.run()) == {"kano": approx([0.25, 0.5], abs=0.008)}
    assert book.updated().values("Corrections", *labels)[0] == ("yes", *suggested)


@pytest.mark.parametrize("path", AWKWARD, ids=lambda path: path.name)
def test_a_study_reads_a_file_as_the_commands_do_or_else_asks(path):
    """It is set up with no latitude, which is typed afterwards."""
    listed = re.search(
        rf'"{path.name}", (-?[\d.]+)', (ROOT / "tests/reading/test_awkward.py").read_text("utf-8")
    )
    plan = new_plan([path], path.parent)
    site = plan.rows["Stations"][0].cells
    site["Latitude"] = site.get("Latitude") or float(listed[1] if listed else 9.1)
    try:
        station = solarxl.read_station(path, site["Latitude"])
    except solarxl.SolarXLError:
        rows = [*plan.rows["Columns"], *plan.rows["Corrections"]]
        assert any(row.questions for row in rows)
    else:
        assert gives(plan, station)
