"""The audit. Calc itself calculates the corrected formulas, against values from the library."""

import datetime as dt

import pytest
from openpyxl import Workbook
from openpyxl.formula.translate import Translator
from openpyxl.workbook.defined_name import DefinedName
from pytest import approx
from support import MONTHS, RADIATION, ROOT, SUNSHINE, cli

import solarxl
from solarxl import SolarXLError, udfs
from solarxl.workbooks.audit import traps
from solarxl.workbooks.audit.files import read_book
from solarxl.workbooks.audit.findings import audit
from solarxl.workbooks.audit.formulas import parse

FIRSTS = [dt.datetime(2021, month, 1) for month in range(1, 13)]
DAYS = [dt.datetime(2021, 1, 1) + dt.timedelta(day) for day in range(70)]
NUMBERS = list(range(1, 13))
H0, DAYLENGTH = solarxl.extraterrestrial_h0(9.1, MONTHS), solarxl.daylength(9.1, MONTHS)
RATIOS = (SUNSHINE / DAYLENGTH).tolist()
BY_FAO = (H0 * (0.25 + 0.5 * (SUNSHINE / DAYLENGTH))).tolist()
GAPPY = [*SUNSHINE[:3], None, *SUNSHINE[4:]]
ANGSTROM = "=ANGSTROM_H(B2,$F$1,A2)"


def fill(sheet, formula, cells):
    first = cells[0].coordinate
    for cell in cells:
        sheet[cell.coordinate] = Translator(formula, first).translate_formula(cell.coordinate)


def add_sheet(workbook, days, values, formula, headings=("When", "Value")):
    """Days in A, values in B, the formula filled down C, and the latitude in F1."""
    sheet = workbook.create_sheet()
    for row in [
        (*headings, "Result", None, "Latitude", 9.1),
        *zip(days, values, strict=True),
    ]:
        sheet.append(row)
    fill(sheet, formula, sheet["C"][1:])
    return sheet


def audited(workbook, tmp_path):
    workbook.save(path := tmp_path / "book.xlsx")
    return audit(read_book(path)).mistakes


def of(tmp_path, *sheet):
    add_sheet(workbook := Workbook(), *sheet)
    return audited(workbook, tmp_path)


# The days, the values and the formula; what is wrong; and what the fixed formula must give.
WRONG = [
    (NUMBERS, SUNSHINE, "=EXTRATERRESTRIAL_H0($F$1,A2)", [traps.MONTH_NUMBERS], H0.tolist()),
    (NUMBERS, SUNSHINE, "=DAYLENGTH(9.1,ROW()-1)", [traps.MONTH_NUMBERS], DAYLENGTH.tolist()),
    (FIRSTS, SUNSHINE, "=ANGSTROM_H(B2,9.1,MONTH(A2))", [traps.MONTH_NUMBERS], BY_FAO),
    (FIRSTS, SUNSHINE, ANGSTROM, [traps.MONTHS_AS_DAYS], BY_FAO),
    (NUMBERS, SUNSHINE, "=ANGSTROM_H(B2,9.1,DATE(2021,A2+1,0))", [traps.MONTHS_AS_DAYS], BY_FAO),
    (
        FIRSTS, RADIATION, "=TILTED_H(B2,9.1,A2,20)", [traps.MONTHS_AS_DAYS],
        udfs.TILTED_H([RADIATION], 9.1, [MONTHS], 20)[0],
    ),
    (MONTHS, RATIOS, ANGSTROM, [traps.RATIOS], BY_FAO),
    (MONTHS, RATIOS, '=MODEL_ESTIMATE("fao56",B2,9.1,A2)', [traps.RATIOS], BY_FAO),
    (MONTHS, SUNSHINE, "=ANGSTROM_H(RELATIVE_SUNSHINE(B2,9.1,A2),9.1,A2)", [traps.RATIOS], BY_FAO),
    (MONTHS, GAPPY, ANGSTROM, [traps.BLANK], [*BY_FAO[:3], "", *BY_FAO[4:]]),
    (
        MONTHS, GAPPY, '=IF(A2="","",2*ANGSTROM_H(B2*1,9.1,A2)/2)', [traps.BLANK],
        [*BY_FAO[:3], "", *BY_FAO[4:]],
    ),
    (
        NUMBERS, [*RATIOS[:-1], None], ANGSTROM, [traps.MONTH_NUMBERS, traps.RATIOS, traps.BLANK],
        [*BY_FAO[:-1], ""],
    ),
    (MONTHS, [dt.timedelta(hours=s) for s in SUNSHINE], ANGSTROM, [traps.CLOCK_TIMES], BY_FAO),
    (
        MONTHS, [h / 3.6 for h in RADIATION], "=CLEARNESS_INDEX(B2,9.1,A2)", [traps.KILOWATT_HOURS],
        (RADIATION / H0).tolist(),
    ),
    (MONTHS, SUNSHINE, "=ANGSTROM_H(B2,F1,A2)", [traps.SLIDING], BY_FAO),
    (MONTHS, SUNSHINE, "=ANGSTROM_H(B2,9.1,$A$2)", [traps.FIXED_DAY], BY_FAO),
    (MONTHS, SUNSHINE, "=ANGSTROM_H(B2,RADIANS($F$1),A2)", [traps.IN_RADIANS], BY_FAO),
    (MONTHS, SUNSHINE, "=ANGSTROM_H(B2,$F$1*PI()/180,A2)", [traps.IN_RADIANS], BY_FAO),
    (
        MONTHS, [3, 6, 9] * 4, "=RELATIVE_SUNSHINE(TIME(B2,0,0),0,A2)", [traps.CLOCK_TIMES],
        [0.25, 0.5, 0.75] * 4,
    ),
    (
        NUMBERS, [h / 3.6 for h in RADIATION], "=CLEARNESS_INDEX(B2,9.1,A2)",
        [traps.MONTH_NUMBERS, traps.KILOWATT_HOURS], (RADIATION / H0).tolist(),
    ),
    (
        DAYS, [0] * 70, "=DAYLENGTH(9.1,MONTH(A2))", [traps.MONTH_OF_A_DATE],
        solarxl.daylength(9.1, DAYS).tolist(),
    ),
    (
        DAYS, [0] * 70, "=DAYLENGTH(9.1,DAY(A2))", [traps.DAY_OF_A_DATE],
        solarxl.daylength(9.1, DAYS).tolist(),
    ),
    (
        DAYS, [round(2 + day % 8 + day % 60 / 100, 2) for day in range(70)],
        "=RELATIVE_SUNSHINE(B2,0,A2)", [traps.HOURS_AND_MINUTES],
        [(2 + day % 8 + day % 60 / 60) / 12 for day in range(70)],
    ),
]  # fmt: skip


def wrong_workbook():
    workbook = Workbook()
    return workbook, [add_sheet(workbook, *case[:3]) for case in WRONG]


def test_each_trap_is_found_and_its_correction_gives_the_right_numbers(calc, tmp_path):
    workbook, sheets = wrong_workbook()
    for sheet, mistake, case in zip(sheets, audited(workbook, tmp_path), WRONG, strict=True):
        assert (mistake.sheet, str(mistake.filled)) == (sheet.title, f"C2:C{len(case[0]) + 1}")
        assert len(mistake.causes) == len(case[3]), (case[2], mistake.causes)
        assert all(map(str.startswith, mistake.causes, [trap.cause for trap in case[3]])), case[2]
        fill(sheet, mistake.formula, sheet["C"][1:])
    assert audited(workbook, tmp_path) == []
    calc.open(tmp_path / "book.xlsx")
    for sheet, (days, _, formula, _, right) in zip(sheets, WRONG, strict=True):
        found = [value for (value,) in calc.read(f"{sheet.title}!C2:C{len(days) + 1}")]
        assert found == [value and approx(value) for value in right], formula


@pytest.mark.parametrize("suffix", [".ods", ".xlsx"])
def test_a_workbook_that_calc_saved_gives_the_same_findings(calc, tmp_path, suffix):
    workbook, sheets = wrong_workbook()
    sheets[0].title = "Zoë's data"
    workbook.defined_names["first"] = DefinedName("first", attr_text="'Zoë''s data'!$D$9")
    workbook.active["A1"] = '=DAYLENGTH(first,"Jan")+SUM({1,2;3,4})'
    expected = audited(workbook, tmp_path)
    assert expected[0].formula == '=IF(first="", "", DAYLENGTH(first, "Jan")+SUM({1,2;3,4}))'
    calc.open(tmp_path / "book.xlsx")
    calc.save(saved := tmp_path / f"saved{suffix}")
    assert audit(read_book(saved)).mistakes == expected


@pytest.mark.parametrize(
    ("days", "values", "formula", "trap"),
    [
        ([day.day for day in DAYS], [5] * 70, ANGSTROM, traps.DAYS_OF_MONTHS),
        (range(2001, 2013), SUNSHINE, ANGSTROM, traps.YEARS),
        (
            MONTHS,
            [2, 4, 7, 11, 14, 16, 15, 13, 9, 5, 3, 2],
            "=CLEARNESS_INDEX(B2,-50,A2)",
            traps.WRONG_HEMISPHERE,
        ),
    ],
)
def test_what_no_formula_can_fix(tmp_path, days, values, formula, trap):
    (mistake,) = of(tmp_path, days, values, formula)
    assert (mistake.causes, mistake.formula) == ((trap.cause,), None)


@pytest.mark.parametrize(
    "case",
    [
        (MONTHS, SUNSHINE, ANGSTROM),
        (DAYS, [day % 9 for day in range(70)], ANGSTROM),
        (range(1, 71), [day % 9 for day in range(70)], ANGSTROM),
        ([day.replace(day=15) for day in FIRSTS], SUNSHINE, ANGSTROM),
        (NUMBERS, SUNSHINE, "=ANGSTROM_H(B2,9.1,MEAN_DAY(A2))"),
        (MONTHS, GAPPY, "=ANGSTROM_H(B2:B2,9.1,A2)"),
        (MONTHS, GAPPY, '=IF(ISNUMBER(B2),ANGSTROM_H(B2,9.1,A2),"")'),
        (MONTHS, GAPPY, '=IF(LEN(B2)>0,ANGSTROM_H(B2,9.1,A2),"")'),
        ([*MONTHS[:3], None, *MONTHS[4:]], GAPPY, '=IF(A2="","",ANGSTROM_H(B2,9.1,A2))'),
        (FIRSTS, SUNSHINE, "=INDEX(ANGSTROM_H($B$2:$B$13,9.1,$A$2:$A$13),ROW()-1)"),
        (NUMBERS, GAPPY, '="DAYLENGTH(9.1,"&A2&B2'),
    ],
    ids=lambda case: case[2],
)
def test_sound_formulas_pass(tmp_path, case):
    assert of(tmp_path, *case) == []


ET0 = "=REFERENCE_ET0(20,32,21,60,B2,9.1,A2)"


@pytest.mark.parametrize(
    ("heading", "formula", "argument"),
    [
        ("Wind (km/h)", ET0, "B2*0.277777778"),
        ("Wind run (km/day)", ET0, "B2*0.0115740741"),
        ("(knots)", ET0, "B2*0.514444444"),
        ("Tmax (F)", "=HARGREAVES_H(B2,-9,9.1,A2)", "(B2-32)*0.555555556"),
        ("H (kWh/m2)", "=CLEARNESS_INDEX(B2,9.1,A2)", "B2*3.6"),
        ("Tmin (C)", "=HARGREAVES_H(B2,0,9.1,A2)", None),
    ],
)
def test_a_heading_that_gives_another_unit_or_variable(tmp_path, heading, formula, argument):
    (mistake,) = of(tmp_path, MONTHS, SUNSHINE, formula, ("Month", heading))
    assert mistake.causes == ((traps.OTHER_UNIT if argument else traps.OTHER_VARIABLE).cause,)
    fixed = formula[1:].replace(",", ", ").replace("B2", argument or "")
    assert mistake.formula == (argument and f'=IF(B2="", "", {fixed})')
    assert of(tmp_path, MONTHS, SUNSHINE, ET0, ("Month", "Wind (m/s)")) == []


@pytest.mark.parametrize(
    ("heading", "wind"),
    [
        ("Wind at 10 m (m/s)", "B2*0.748"),  # 4.87 / ln(672.58), FAO-56 eq. 47
        ("WS10M", "B2*0.748"),
        ("Wind at 10 m (km/h)", "(B2*0.277777778)*0.748"),
        ("Wind at 2 m (m/s)", None),
        ("Wind, 10 min mean (m/s)", None),
    ],
)
def test_the_height_of_the_wind(tmp_path, heading, wind):
    fixed = [m.formula for m in of(tmp_path, MONTHS, SUNSHINE, ET0, ("Month", heading))]
    right = f'=IF(B2="", "", REFERENCE_ET0(20, 32, 21, 60, {wind}, 9.1, A2))'
    assert fixed == ([right] if wind else [])


@pytest.mark.parametrize(
    ("formula", "found"),
    [
        ("=REFERENCE_ET0(B1:B13,32,21,60,2,9.1,A1:A13)", [traps.OTHER_VARIABLE]),
        ("=REFERENCE_ET0(20,32,21,60,C1:C13,9.1,A1:A13)", [traps.OTHER_UNIT]),
        ("=ANGSTROM_FIT(D1:D13,B1:B13,9.1,A1:A13)", []),
    ],
)
def test_only_a_fit_reads_the_heading_in_its_range(tmp_path, formula, found):
    sheet = (workbook := Workbook()).active
    sheet.append(["Month", "Sunshine (h)", "Wind (km/h)", "H (kWh/m2)", formula])
    for month, s, h in zip(MONTHS, SUNSHINE, RADIATION, strict=True):
        sheet.append([month, s, 7.2, h / 3.6])
    assert [m.causes for m in audited(workbook, tmp_path)] == [(trap.cause,) for trap in found]


@pytest.mark.parametrize(
    ("case", "found"),
    [
        ((NUMBERS, SUNSHINE, "=DAYLENGTH(A2,$F$1)", ("Month", "S")), [traps.OTHER_VARIABLE]),
        ((range(1, 37), [5] * 36, ANGSTROM, ("Dekad", "S")), [traps.WEEKS]),
        (
            (MONTHS, [6.55, 7.1, 5.3] * 4, ANGSTROM, ("Month", "Sunshine (hh.mm)")),
            [traps.HOURS_AND_MINUTES],
        ),
        (
            ([day.month for day in DAYS], [5] * 70, ANGSTROM),
            [traps.MONTH_NUMBERS, traps.DAYS_BY_MONTH],
        ),
        (
            ([3] * 31, [5] * 31, ANGSTROM, ("Month", "S")),
            [traps.MONTH_NUMBERS, traps.DAYS_BY_MONTH],
        ),
        ((DAYS[:7], [5] * 7, "=ANGSTROM_H(B2,9.1,A2-DATE(YEAR(A2),1,0))"), []),
        ((MONTHS, [dt.time(6, 0), dt.time(7, 12)] * 6, "=ANGSTROM_H(B2*24,9.1,A2)"), []),
    ],
)
def test_what_headings_and_the_rows_together_show(tmp_path, case, found):
    causes = [cause for mistake in of(tmp_path, *case) for cause in mistake.causes]
    assert causes == [trap.cause for trap in found]


def test_the_heading_says_what_small_numbers_are(tmp_path):
    assert of(tmp_path, NUMBERS, SUNSHINE, ANGSTROM, ("Day of year", "Sunshine (h)")) == []
    (mistake,) = of(tmp_path, range(1, 31), [5] * 30, ANGSTROM, ("Day", "Sunshine (h)"))
    assert mistake.causes == (traps.DAYS_OF_MONTHS.cause,)


def test_a_latitude_for_each_block_of_rows_is_not_anchored_to_the_first(tmp_path):
    latitudes = [9.1, *[None] * 7, 12, *[None] * 3]
    (mistake,) = of(tmp_path, MONTHS, latitudes, "=DAYLENGTH(B2,A2)")
    assert mistake.causes[0].startswith(traps.BLANK.cause)


def test_across_typed_one_by_one_alone_and_as_excel_stores_it(tmp_path):
    sheet = (workbook := Workbook()).active
    sheet.append(NUMBERS)
    fill(sheet, "=[1]!DAYLENGTH(9.1,A$1)", sheet["A2:L2"][0])
    for month in (1, 2, 3):
        sheet[f"N{month}"] = f"=daylength(9.1,{month})"
    sheet["A9"], sheet["B9"], sheet["C9"] = "Month", 6, "=DAYLENGTH(9.1,B9)"
    sheet["A15"], sheet["B15"], sheet["C15"] = "Day", 6, "=DAYLENGTH(9.2,B15)"
    assert {str(m.filled): m.formula for m in audited(workbook, tmp_path)} == {
        "A2:L2": "=DAYLENGTH(9.1, MEAN_DAY(A$1))",
        **{f"N{month}": f"=DAYLENGTH(9.1, MEAN_DAY({month}))" for month in (1, 2, 3)},
        "C9": "=DAYLENGTH(9.1, MEAN_DAY(B9))",
    }


@pytest.mark.parametrize("day", ["Days[[#This Row],[When]]", "[@When]", "EDATE($A$2,ROW()-2)"])
def test_a_tables_columns_and_worked_out_dates(tmp_path, day):
    (mistake,) = of(tmp_path, FIRSTS, SUNSHINE, f"=DAYLENGTH(9.1,{day})")
    assert mistake.causes == (traps.MONTHS_AS_DAYS.cause,)


def test_an_argument_that_cannot_be_worked_out_is_reported(tmp_path):
    assert of(tmp_path, NUMBERS, SUNSHINE, "=DAYLENGTH(9.1,VLOOKUP(A2,A:B,1))") == []
    assert (
        "In 12 formulas, solarxl could not work out an argument"
        in audit(read_book(tmp_path / "book.xlsx")).verdict
    )


def test_a_formula_that_cannot_be_read_is_not_passed(tmp_path):
    (mistake,) = of(tmp_path, MONTHS, SUNSHINE, "=DAYLENGTH(9.1,A2) B2")
    assert "not checked" in mistake.causes[0]


@pytest.mark.parametrize(
    "text", ["-A1^2+3%*(B2-'a b'!$C$3)&\"x, (\"", "F(1, , {1,2;3,4}, G(), T[[#This Row],[a]])"]
)
def test_a_formula_is_written_back_as_it_was(text):
    assert str(parse(f"={text}")) == text


def test_the_shipped_workbooks_pass():
    audits = [audit(read_book(path)) for path in (ROOT / "workbook_templates").glob("*.xlsx")]
    assert [mistake for each in audits for mistake in each.mistakes] == []
    assert sum(each.unchecked for each in audits) == 0
    assert sum(each.formulas for each in audits) > 300


def test_the_command(tmp_path):
    of(tmp_path, FIRSTS, SUNSHINE, ANGSTROM)
    run = cli("audit", tmp_path / "book.xlsx")
    assert run.returncode == 1 and "Sheet1!C2:C13: Every date is the first" in run.stdout
    assert "C2:C13: =ANGSTROM_H(B2, $F$1, MEAN_DAY(A2))" in run.stdout
    assert cli("audit", ROOT / "workbook_templates" / "angstrom_calibration.xlsx").returncode == 0


@pytest.mark.parametrize(
    ("content", "says"), [(b"a,b\n1,2", "Save a copy"), (b"PK\x03\x04", "damaged")]
)
def test_a_file_without_formulas_to_read(tmp_path, content, says):
    (path := tmp_path / "book.xlsx").write_bytes(content)
    with pytest.raises(SolarXLError, match=says):
        read_book(path)
