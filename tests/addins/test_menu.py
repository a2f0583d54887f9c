"""What the menu does, through the Excel host, on a model of Excel's objects."""

import datetime as dt
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from modelled_excel import MAKE, User
from openpyxl import Workbook
from pytest import approx
from readback.document import Document
from support import MONTHS, RADIATION, ROOT, SUNSHINE, station_of, synthetic, weathered

import solarxl
from solarxl.addins.menu import items, sites

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
HEADING = ["Month", "Sunshine (h)", "Radiation (MJ/m2)"]
BIDA = [HEADING, *map(list, zip(MONTHS, SUNSHINE, RADIATION, strict=True))]
SITE = ["Latitude", 9.1]
POWER = "K = 0.8734 s^0.7783"


@pytest.fixture
def opens(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    (folder := tmp_path / "Ọlá's data").mkdir()

    def opens(rows, cursor="A3"):
        workbook = Workbook()
        for row in rows:
            workbook.active.append(row)
        workbook.save(path := folder / "farm.xlsx")
        return User(path, tmp_path).selects(cursor)

    opens.folder = folder
    return opens


MEASURED = "Measured (MJ m⁻² day⁻¹)"


def text_of(rows):
    return " ".join(str(cell) for row in rows for cell in row if cell is not None)


def estimates(user, name="Estimates"):
    """The rows below the header of the new sheet."""
    rows = user.sheet(name)
    return rows[[row[1] for row in rows].index(MEASURED) + 1 :]


def rows_of(frame):
    return [
        list(frame.columns),
        *frame.astype(object).where(frame.notna(), None).to_numpy().tolist(),
    ]


class TestEachItem:
    def test_a_report_goes_beside_the_workbook_and_replaces_nothing(self, opens):
        user = opens(BIDA)
        (mine := opens.folder / "farm_report.xlsx").write_text("mine")
        assert len(user.clicks("sheet_report", "9°06'N", "", MAKE)) == 3
        (report,) = user.opened
        assert (
            Path(report.path) == opens.folder / "farm_report_2.xlsx" and mine.read_text() == "mine"
        )
        assert POWER in text_of(report.sheets["Summary"])
        assert "Opening farm_report_2.xlsx" in user.progress and user.excel.StatusBar is False

    def test_a_word_document_from_a_sheet_or_a_file_replaces_nothing(self, opens):
        (mine := opens.folder / "farm_report.ris").write_text("mine")
        dialogs = opens([SITE, *BIDA]).clicks("word_report", "Make the document", None)
        assert "farm_report_2.ris" in dialogs[-1][1] and mine.read_text() == "mine"
        assert "K = 0.8734 s 0.7783" in Document(opens.folder / "farm_report_2.docx").text
        (file := opens.folder / "s.csv").write_text("\n".join(f"{m},{s}" for m, s, _ in BIDA))
        opens([]).clicks("word_report", (str(file),), "9.1", "", "Make the document", None)
        assert "uncalibrated" in Document(opens.folder / "s_report.docx").text

    def test_a_report_from_two_files(self, opens):
        user, paths = opens([["other"]]), [opens.folder / name for name in ("s.csv", "h.csv")]
        for column, path in enumerate(paths, 1):
            path.write_text("\n".join(f"{row[0]},{row[column]}" for row in BIDA))
        assert user.clicks("file_report", False) == [] and user.opened == []
        user.clicks("file_report", tuple(map(str, paths)), "9,1", "140")
        assert Path(user.opened[0].path) == opens.folder / "s_report.xlsx"
        assert POWER in text_of(user.opened[0].sheets["Summary"])

    def test_estimates_are_the_librarys_on_a_new_sheet_each_time(self, opens):
        frame = synthetic(9.1, years=1)[["date", "sunshine"]][:90]
        user = opens([SITE, ["Elevation (m)", 1500], [], *rows_of(frame)], "B20")
        before, expected = (
            user.sheet("Sheet"),
            solarxl.estimate(station_of(frame, 9.1, elevation=1500)),
        )
        for name in ("Estimates", "Estimates 2"):
            user.excel.Sheets("Sheet").Select()
            assert user.clicks("estimate") == []
            rows = estimates(user, name)
            assert np.array([row[2:6] for row in rows]) == approx(
                expected[["estimate", "lower", "upper", "filled"]].to_numpy(), abs=5e-4
            )
            assert rows[0][0].date() == dt.date(2001, 1, 1)
        assert user.sheet("Sheet") == before
        assert "Warning: The estimates for" in text_of(user.sheet("Estimates"))

    def test_check_gives_cells_and_corrected_formulas(self, opens):
        rows = [[None, n, s, f"=DAYLENGTH($C$1,B{n + 2})"] for n, s in enumerate(SUNSHINE, 1)]
        rows[4][2] = 61
        user = opens([[None, *SITE], [None, "Month", "Sunshine (h)", "N"], *rows], "C5")
        user.clicks("check")
        found = user.opened[0].sheets["Check"]
        assert ("C7", "Warning") in [row[:2] for row in found]
        assert "Sheet!D3:D14" in text_of(found) and "($C$1, MEAN_DAY(B3))" in text_of(found)

    def test_why(self, opens):
        user = opens([[95, 0]], "B2")
        user.excel.ActiveSheet.Range("A2:B2").Formula = [["=1/B1", "=A2*2"]]
        ((heading, cause, _),) = user.clicks("why")
        assert heading == "B2 shows #DIV/0!" and cause.startswith("The error comes from A2.")
        assert user.selects("A1").clicks("why")[0][0] == "A1 shows no error"

    def test_a_template_and_the_reference_open_as_copies(self, opens):
        user = opens(BIDA)
        user.clicks("template", "Ångström-Prescott")
        user.clicks("manual", "Show the functions")
        template, reference = user.opened
        assert template.path is reference.path is None
        assert "template angstrom_calibration" in text_of(template.sheets["Input"])
        assert '=EXTRATERRESTRIAL_H0(9.1, "Jan")   gives   32.40' in text_of(
            reference.sheets["Functions"]
        )


def test_the_latitude_is_remembered_for_the_same_cells_and_only_suggested_for_others(opens):
    assert (
        "The latitude 'north' cannot be read"
        in opens(BIDA).clicks("check", "north", "9.1", "140")[1][0]
    )
    ((heading, text, _),) = opens(BIDA).clicks("check")
    assert (
        heading == "No problems were found in Sheet!A1:C13"
        and "latitude is 9.1°, and the elevation is 140 m" in text
    )
    pasted_over = opens([*BIDA[:-1], ["Dec", 7.0, 20.0]])
    assert [d[1] for d in pasted_over.clicks("check", "9.3", "")[:2]] == ["9.1", "140"]
    pasted_over.clicks("site", "9.4", "")
    assert "latitude is 9.4°, and no elevation" in pasted_over.clicks("check")[0][1]


def test_sites_of_format_1_are_still_known(opens, tmp_path):
    (tmp_path / ".solarxl").mkdir()
    stored = tmp_path / ".solarxl" / "sites.json"
    stored.write_bytes((ROOT / "tests" / "kept" / "sites_1.json").read_bytes())
    assert "latitude is 9.1°, and the elevation is 140 m" in opens(BIDA).clicks("check")[0][1]
    stored.write_text("{")
    assert "latitude" in opens(BIDA).clicks("check", False)[0][0]


def test_cancelling_does_nothing(opens):
    user = opens(BIDA)
    user.clicks("estimate", "9.1", False)
    assert user.excel.Sheets.Count == 1 and not sites._file().exists()


@pytest.mark.parametrize("cursor", ["B3", "B12", "D3", "A30"])
def test_the_table_goes_on_beyond_a_blank_row_and_the_latitude_may_stand_apart(opens, cursor):
    rows = [[*row, None, None] for row in BIDA]
    rows[1] += SITE
    user = opens([*rows[:7], [], *rows[7:]], cursor)
    assert "12 long-term monthly means" in user.clicks("check")[0][1]


def test_the_cursor_chooses_between_tables_and_a_selection_overrules_it(opens):
    other = [
        ["Month", "Tmax (C)", "Tmin (C)"],
        *([m, 33.0 - i % 3, 20.0 + i % 2] for i, m in enumerate(MONTHS)),
    ]
    user = opens([SITE, *BIDA, [], *other], "A20")
    _, latitude, _, (_, text, _) = user.clicks("check", "Use only", "9.2", "")
    assert latitude[1] == "9.1"  # only suggested, since it stands over the other table
    assert (
        "Maximum temperature was read from 'Tmax (C)' (column B)" in text
        and "latitude is 9.2°" in text
    )
    user = opens([SITE, *BIDA], "A2:A14,C2:C14")
    text = user.clicks("check")[0][1]
    assert "(column C)" in text and "Sunshine" not in text


def test_solarxls_own_estimates_are_not_taken_for_measurements(opens, monkeypatch):
    user = opens([SITE, *BIDA])
    view = items._view

    def with_formulas(host):  # the model cannot calculate them, so its numbers stand in
        seen = view(host)
        seen.sheet.contents.formulas |= {
            (r, 3): f"=ANGSTROM_H(B{r},9.1,A{r})" for r in range(3, 15)
        }
        return seen

    monkeypatch.setattr(items, "_view", with_formulas)
    user.clicks("estimate")
    assert {row[1] for row in estimates(user)} == {None}


def test_sunshine_as_clock_times(opens):
    rows = [[m, dt.time(int(s), round(s % 1 * 60))] for m, s in zip(MONTHS, SUNSHINE, strict=True)]
    text = opens([SITE, ["Month", "Sunshine"], *rows]).clicks("check")[0][1]
    assert "mean is 6.45 h" in text and "latitude is 9.1°" in text


def test_a_fix_of_the_latitude_is_remembered(opens):
    user = opens(rows_of(synthetic(-35, years=1)[["date", "sunshine", "radiation"]]))
    refusal = user.clicks(
        "estimate", "35", "", "The station is south of the equator, at latitude -35"
    )[2]
    assert "southern hemisphere" in refusal[1] and "--" not in str(refusal)
    user.excel.Sheets("Sheet").Select()
    assert "latitude is -35°" in user.clicks("check")[0][1]


def test_one_of_many_stations_can_be_typed(opens):
    rows = [
        [name, *row] for name in ("Aba", "Bida", "Jos", "Kano", "Oyo", "Yola") for row in BIDA[1:]
    ]
    user = opens([SITE, ["Station", *HEADING], *rows])
    user.clicks("sheet_report", "Use another station", "Yola", MAKE)
    assert "Solar radiation at Yola" in text_of(user.opened[0].sheets["Summary"])


def test_each_station_of_a_sheet_has_its_own_latitude(opens):
    rows = [[name, *row[:2]] for name in ("Bida", "Kano") for row in BIDA[1:]]
    user = opens([["Station", *HEADING[:2]], *rows])
    user.clicks("check", "Use the station Bida", "9.1", "")
    assert user.clicks("check", "Use the station Kano", "12", "")[1][1] == ""
    user.clicks("estimate", "Use the station Bida")
    assert "for Bida, from Sheet!A1:C25. The latitude is 9.1°" in text_of(user.sheet("Estimates"))


def test_so_has_each_of_two_columns_of_sunshine(opens):
    rows = [[month, s, s + 1] for month, s, _ in BIDA[1:]]
    user = opens([["Month", "Sunshine Bida (h)", "Sunshine Kano (h)"], *rows])
    bida, kano = "Read 'Sunshine Bida (h)' (column B)", "Read 'Sunshine Kano (h)' (column C)"
    user.clicks("check", "9.1", "", bida)
    assert "latitude is 12°" in user.clicks("check", kano, "12", "")[-1][1]
    assert "latitude is 9.1°" in user.clicks("check", bida)[-1][1]


@pytest.mark.parametrize("cursor", ["A5", "D5"])
def test_a_blank_column_does_not_cut_a_table_in_two(opens, cursor):
    rows = [[month, s, None, h] for month, s, h in BIDA]
    text = opens([SITE, *rows], cursor).clicks("check")[0][1]
    assert "(column B)" in text and "(column D)" in text


def test_tables_side_by_side_stay_apart_and_do_not_share_a_latitude(opens):
    user = opens([SITE, *([*row[:2], None, *row] for row in BIDA)], "E5")
    assert "in Sheet!D2:F14" in user.clicks("check", "12", "")[-1][0]


def test_a_site_as_people_write_it(opens):
    rows = [[*row[:2], None, None] for row in BIDA]
    rows[1] += ["Latitude", 15, 24, "S"]
    user = opens(rows)
    assert "latitude is -15.4°" in user.clicks("check")[0][1]
    assert user.clicks("site", "15.4S", "1.160 m")[0][1] == "-15.4"
    assert "latitude is -15.4°, and the elevation is 1,160 m" in user.clicks("check")[0][1]


@pytest.mark.parametrize("chosen", ["A6", "A1:B16", "A4:B16"])
@pytest.mark.parametrize(
    "lines",
    [
        [["Latitude", 6.8, None, "S"], []],
        [["Latitude", 6.8, "(south)"], []],
        [["Latitude", 6.8], ["N/S", "S"]],
        [["Latitude", 6, 48, "S"], ["Longitude", 37, 39, "E"]],
    ],
)
def test_a_hemisphere_is_never_cut_off_from_its_latitude(opens, lines, chosen):
    user = opens([*lines, [], *(row[:2] for row in BIDA)], chosen)
    assert "latitude is -6.8°" in user.clicks("check")[0][1]


def test_data_that_were_not_checked_are_not_said_to_pass(opens):
    assert opens(BIDA).clicks("check", False)[-1][0] == "The data were not checked"


@pytest.mark.parametrize("answer", ["Move the sunshine 1 day earlier", "Continue with the data"])
def test_a_warning_with_a_fix_is_a_choice(opens, answer):
    sound = weathered(12.0, years=2)[["date", "radiation", "sunshine"]]
    late = sound.assign(sunshine=sound.sunshine.shift(1))
    user = opens([["Latitude", 12], *rows_of(late)])
    ((_, text, choices),) = user.clicks("estimate", answer)
    assert "one day late" in text and "--" not in text + str(choices)
    assert "--" not in text_of(user.sheet("Estimates"))
    shift = {"shift": {"sunshine": -1}} if answer != "Continue with the data" else {}
    expected = solarxl.estimate(station_of(late, 12.0, **shift)).estimate
    assert [row[2] for row in estimates(user)] == approx(expected.tolist(), abs=5e-4)


def test_a_refusal_without_a_fix_names_the_cells(opens):
    ((heading, text, _),) = opens([SITE, ["a", "b"], [1, 2], [3, 4]]).clicks("estimate")
    assert heading == "'Estimate radiation' could not finish"
    assert text.startswith("There is a problem in Sheet!A1:B4. ")
    assert "sheet is empty" in opens([]).clicks("sheet_report")[0][1]


def test_a_csv_file_never_gains_a_sheet_that_saving_would_put_in_its_place(opens, monkeypatch):
    user, view = opens([SITE, *BIDA]), items._view
    as_csv = lambda host: replace(view(host), path=opens.folder / "farm.csv")  # noqa: E731
    monkeypatch.setattr(items, "_view", as_csv)
    user.clicks("estimate")
    rows = user.opened[0].sheets["Estimates"]
    assert user.excel.Sheets.Count == 1 and rows[-13][1].split() == MEASURED.split()
    assert "The latitude is 9.1°" in rows[0][0] and rows[-12][:2] == ("Jan", RADIATION[0])


def test_a_sheet_that_excel_counts_as_vast_is_refused_before_it_is_fetched(opens):
    user = opens(BIDA)
    user.excel.ActiveSheet.Range("ZZ1000000").Value = " "
    assert "Sheet!A1:ZZ1000000 as used" in user.clicks("estimate")[0][1]


def test_an_unwritable_folder_gives_way_to_the_documents(opens, tmp_path):
    user = opens([SITE, *BIDA])
    opens.folder.rename(tmp_path / "gone")
    user.clicks("sheet_report", MAKE)
    assert Path(user.opened[0].path) == tmp_path / "farm_report.xlsx"


def test_no_dialog_about_an_awkward_file_has_a_flag(opens, monkeypatch):
    monkeypatch.setattr(items, "write_report", lambda *_: None)
    monkeypatch.setattr(items, "make_study", lambda station: station)
    user, offered = opens(BIDA), 0
    user.excel.Workbooks.Open = lambda path: None
    for path in sorted((ROOT / "tests" / "awkward").glob("*.*")):
        seen = user.agrees("file_report", (str(path),))
        assert not re.search(r"(?<![\w-])--[a-z]", str(seen)), path.name
        offered += any(len(dialog) == 3 and dialog[2] for dialog in seen)
    assert offered >= 3


def test_the_default_button_never_discards_data(opens):
    days = weathered(12, 6)[["date", "sunshine", "radiation"]]
    days.loc[days.date.dt.year > 2004, "radiation"] *= 0.8
    user = opens(rows_of(days))
    buttons = user.clicks("estimate", "12", "", "Continue with the data")[2][2]
    assert buttons[0] == "Continue with the data as they are"
    assert buttons[1].startswith(
        "Leave out the radiation from 2005 to 2006.\nThis gives 2,191 days"
    )


def test_nor_does_that_of_a_refusal(opens):
    days = weathered(48, 1)[["date", "tmax", "tmin"]]
    days["Sunshine (h)"] = solarxl.daylength(48, days.date).round(1)
    user = opens(rows_of(days))
    buttons = user.clicks("estimate", "48", "", "Stop")[2][2]
    assert [button.splitlines()[0] for button in buttons] == [
        "Stop here",
        "Continue without the sunshine.",
    ]
