"""Setting up and running a study through the Excel host, on a model of Excel's objects."""

import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest
from files import rows, save
from modelled_excel import User
from pytest import approx
from readback.document import Document
from study_book import AGENCY, StudyBook, lines
from support import BIDA_AB, ROOT, SUNSHINE, copy_the_example_study, texts

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
WHOLE, AS_A_STUDY = "Open the report for the whole", "Open it as a study"


@pytest.fixture
def opens(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    (documents := tmp_path / "Documents").mkdir()

    def opens(path, is_saved=True):
        user = User(Path(path), documents)
        user.workbook.stand_in(Saved=is_saved)
        return user

    return opens


def types(user, sheet, **cells):
    for address, value in cells.items():
        user.excel.Sheets(sheet).Range(address).Value = value


def test_from_an_agencys_workbook_to_the_results_with_nothing_saved(opens, tmp_path):
    (folder := tmp_path / "Ọlá's data").mkdir()
    user = opens(shutil.copy(ROOT / "tests/awkward/sheet_per_station.xlsx", folder))
    user.clicks("set_up_study", "Use this workbook")
    path = Path(user.opened[0].path)
    assert path == folder / "sheet_per_station_study.xlsx"
    user, as_written = opens(path), path.read_bytes()
    ((heading, text, _),) = user.clicks("run_study")
    assert "could not finish" in heading and "Check cell Stations!C4." in text
    types(user, "Stations", C2=12.1, C3="9.4N", C4=5.2, F2=2006)
    types(user, "Columns", F2=1.216, F8="1.216 MJ/m2", F14=1.216)
    types(user, "Models", A2="Mine", B2="a*s^b + c")
    user.excel.Workbooks.append(SimpleNamespace(Name="Summary.xlsx"))  # of an earlier run
    ((heading, text, _),) = user.clicks("run_study", WHOLE)
    assert heading == "The study is finished, with 3 stations" and "regional equation" in text
    (report,) = user.opened
    assert Path(report.path) == folder / "sheet_per_station_study_results" / "summary_2.xlsx"
    table = [row for row in report.sheets["Overview"] if row[0] in AGENCY]
    assert table[0][2:4] == ("1991 to 2005", "2006 to 2010")
    assert list(table[1][5:7]) == approx(AGENCY["Midvale"][1], abs=5e-5)
    assert any("Mine" in row for row in report.sheets["Validation"])
    assert path.read_bytes() == as_written

    user.clicks("set_up_study", "Update this study")
    updated = StudyBook(Path(user.opened[1].path))
    assert updated.path.name == "sheet_per_station_study_2.xlsx" and updated.red() == []
    assert updated.values("Models", "Name", "Equation") == [("Mine", "a*s^b + c")]


def test_files_are_picked_when_the_workbook_in_front_is_empty(opens, tmp_path):
    data = copy_the_example_study(tmp_path) / "study_example_data.xlsx"
    user = opens(save(tmp_path / "Book1.xlsx", {"Sheet1": []}))
    assert "choose Set up a study first" in user.clicks("run_study")[0][1]
    assert user.clicks("set_up_study", (str(data),)) == []
    assert [row[0] for row in user.opened[0].sheets["Stations"][1:3]] == ["Savanna", "Coast"]


def test_unsaved_data_are_copied(opens, tmp_path):
    user = opens(save(tmp_path / "bida.xlsx", {"Bida": rows()}), is_saved=False)
    types(user, "Bida", B2=8.1)
    user.clicks("set_up_study", "Use this workbook", "Save a copy")
    shown = StudyBook(Path(user.opened[0].path)).values(
        "Columns", "File", "Mean", Variable="Sunshine"
    )
    assert shown == [("bida_data.xlsx", approx((8.1 + sum(SUNSHINE[1:])) / 12))]


def test_a_study_on_onedrive_asks_for_its_folder(opens, tmp_path):
    user = opens(path := copy_the_example_study(tmp_path) / "study_example.xlsx")
    user.workbook.stand_in(Path="https://example.invalid/personal")
    types(user, "Stations", B3="no")
    user.clicks("run_study", "Choose any file", (str(path),), "Open the report for Savanna")
    assert Path(user.opened[0].path) == tmp_path / "study_example_results" / "Savanna.xlsx"


def test_the_quick_report_shows_what_was_read_and_can_be_cancelled(opens, tmp_path):
    user = opens(save(tmp_path / "bida.xlsx", {"Bida": [["Latitude", 9.1], *rows()]}))
    ((heading, text, choices),) = user.selects("B4").clicks("sheet_report", None)
    assert heading == "Check what was read from Bida!A1:C14" and len(choices) == 2
    assert "Sunshine was read from 'Sunshine (h)' (column B), in h. Its mean is 6.45 h." in text
    assert user.opened == [] and not list(tmp_path.glob("*report*"))


def test_as_a_study_it_keeps_the_answers(opens, tmp_path):
    user = opens(shutil.copy(ROOT / "tests/awkward/sheet_per_variable_ml.xlsx", tmp_path))
    answers = "Join these", "10.5", "300", "The values are Gunn-Bellani readings, with 1 ml = 1.216"
    user.selects("B6").clicks("sheet_report", *answers, AS_A_STUDY)
    book = StudyBook(Path(user.opened[0].path))
    assert book.values("Stations", "Latitude", "Elevation") == [(10.5, 300)] and book.red() == []
    assert set(book.values("Columns", "File")) == {("sheet_per_variable_ml.xlsx",)}
    assert list(lines(book.run()).values()) == [approx([0.2449, 0.4912], abs=5e-5)]


def test_as_a_study_it_reads_only_the_selected_cells(opens, tmp_path):
    sheet = [*rows(), [], *rows(s=0.8, h=0.7)]
    user = opens(save(tmp_path / "two.xlsx", {"Bida": sheet})).selects("A1:C13")
    user.clicks("sheet_report", "9.1", "", AS_A_STUDY)
    book = StudyBook(Path(user.opened[0].path))
    assert "a copy of your cells, in two_Bida_data.xlsx" in texts(book.workbook["Start"])
    assert lines(book.run()) == {"Bida": approx(BIDA_AB, abs=5e-5)}


def test_the_word_document_of_the_study_in_front(opens, tmp_path, monkeypatch):
    monkeypatch.setattr("solarxl.addins.menu.results.open_file", (started := []).append)
    user = opens(copy_the_example_study(tmp_path) / "study_example.xlsx")
    dialogs = user.clicks("word_report", "Make it as a chapter", "four", "4", "Open it")
    assert "regional equation" in dialogs[0][1] and "'four' cannot be" in dialogs[2][0]
    assert started == [tmp_path / "study_example_report.docx"] and user.opened == []
    assert "Table 4.1. The stations" in Document(started[0]).text
