"""The named LAMBDA functions, evaluated by ironcalc, which is not Excel, against the core."""

import datetime as dt
import re
from itertools import product

import ironcalc
import pytest
from cases import as_rows
from openpyxl import load_workbook
from openpyxl.utils import get_column_letter
from pytest import approx
from support import MONTHS, RADIATION, ROOT, SUNSHINE, cli, column, invalid_parts, synthetic

from solarxl.udfs.cells import OMITTED, is_failure
from solarxl.udfs.declaration import FUNCTIONS
from solarxl.workbooks.lambdas.source import definitions

SHIPPED = ROOT / "workbook_templates" / "solarxl_functions.xlsx"
NAMES = [name for name in definitions() if not name.startswith("solarxl.")]
_ = OMITTED

H, S, NAMED = column(RADIATION), column(SUNSHINE), column(MONTHS)
GAPPY = column([*SUNSHINE[:3], None, *SUNSHINE[4:]])
FIRSTS = column([dt.datetime(2021, month, 1) for month in range(1, 13)])
LASTS = column([first - dt.timedelta(1) for (first,) in FIRSTS])
LATITUDES = [[-90.0, -78.0, -66.5, -23.0, 0.0, 9.1, 52.0, 66.0, 70.0, 90.0, None, 95.0, "north"]]
LEAP_DAYS = [
    dt.datetime(*date) for date in ((2020, 2, 29), (2020, 12, 31), (2000, 3, 1), (2100, 3, 1))
]
DAYS = column([1.0, 81.0, 172.5, 355.0, 366.0, *LEAP_DAYS, *MONTHS, "march", "2020-09"])
BAD_DAYS = column([None, 0.0, -3.0, 1e9, "soon", "J*", "2020-13", True, "#N/A", "#DIV/0!", 17.0])
HOURS = [[0.0, 0.4, 6.0, 12.2, 23.0, 25.0, -999.0, None, "cloudy"]]
ESTIMATES = column(["Estimate", *(h + (-1) ** i * 0.1 * i for i, h in enumerate(RADIATION))])
YEAR = synthetic(-35, years=1, start=2004)[:120]
DATES = column(date.to_pydatetime() for date in YEAR.date)
DAILY_H, DAILY_S = column([-999.0, 70.0, *YEAR.radiation[2:]]), column([*YEAR.sunshine[:-1], None])
RATIOS, KWH = column(s / 12 for s in SUNSHINE), column(h / 3.6 for h in RADIATION)

_WHEN = [
    *((DAYS, method) for method in (_, "FAO56", "spencer")),
    *((days, _) for days in (BAD_DAYS, FIRSTS, LASTS, FIRSTS[0][0], [MONTHS], None)),
    (column([1.0, 2.0, 3.0]), _),
    (column([2001.0, 2002.0]), _),
    (17.0, "meeus"),
]
_SKY = [(LATITUDES, *case) for case in _WHEN[:3]] + [(52.0, *case) for case in _WHEN[3:]]
_SKY += [(H[:3], NAMED, _), (None, 17.0, _)]
_BY_CELL = [(HOURS, latitude, DAYS) for latitude in (9.1, 80.0)] + [(GAPPY, 9.1, FIRSTS)]
_PAIRS = [
    (H, ESTIMATES), ([RADIATION], GAPPY), (H, H), (H, S[:5]), (H, column(h + 1 for h in RADIATION)),
    (column([5.0] * 12), S), (column([0.0, "#N/A", 2.0, 3.0]), column([1.0, 1.0, 2.5, 2.0])),
    (column([1.0, -999.0, 2.0]), H[:3]), (column([1.0, "x", 2.0]), H[:3]),
    (column([1.0, "#DIV/0!", 2.0]), H[:3]), (column([None, None]), H[:2]), (2.0, 3.0),
    ([[1.0, 2.0], [3.0, 4.0]], H[:4]),
]  # fmt: skip
CASES = {
    "EXTRATERRESTRIAL_H0": [
        *((latitude, day, _, method) for latitude, day, method in _SKY),
        *((9.1, "Jan", unit) for unit in ("MJ/m2", "kWh/m2", "kwh", "W/m2", "furlongs")),
    ],
    "DAYLENGTH": _SKY,
    "SOLAR_DECLINATION": _WHEN,
    "SUNSET_HOUR_ANGLE": _SKY[:1] + _SKY[3:],
    "ECCENTRICITY_FACTOR": _WHEN,
    "MEAN_DAY": [(DAYS,), (BAD_DAYS,), ([[*map(float, range(14)), 2.5]],), (FIRSTS,)],
    "CLEAR_SKY_H": [(9.1, NAMED), (70.0, NAMED, [[0.0, 2500.0, None, 9500.0]], "fao56")],
    "CLEARNESS_INDEX": [*_BY_CELL, (H, 9.1, NAMED), (KWH, 9.1, NAMED), (KWH, 9.1, "Jan")],
    "RELATIVE_SUNSHINE": [*_BY_CELL, (RATIOS, 9.1, NAMED), (RATIOS[:3], 9.1, NAMED[:3])],
    "ANGSTROM_H": [
        *_BY_CELL, (RATIOS, 9.1, NAMED), (6.0, 9.1, "Jan", 0.2), (6.0, 9.1, "Jan", _, _, "spencer"),
        (6.0, 9.1, NAMED, [[0.2, None, 0.9, -0.5]], 0.5), (DAILY_S, -35.0, DATES),
    ],
    "HARGREAVES_H": [
        (30.0, [[20.0, 30.0, 31.0, None, -999.0, -20.0]], 9.1, DAYS),
        (86.0, 68.0, 9.1, 17.0), (30.0, 20.0, 80.0, NAMED, [[0.19, None, 2.0]], 1500.0, "fao56"),
    ],
    "ANGSTROM_FIT": [
        (H, S, 9.1), ([RADIATION], [SUNSHINE], 9.1),
        (H, GAPPY, 9.1, FIRSTS, False, "clearness", "fao56"),
        ([["H (MJ/m2)"], *H], [["Sunshine at Minna"], *S], 9.1, [["Month"], *NAMED]),
        (DAILY_H, DAILY_S, -35.0, DATES),
        (H, S, -9.1), (DAILY_H, DAILY_S, 35.0, DATES), (H, RATIOS, 9.1), (KWH, S, 9.1),
        (H, S[:11], 9.1), (H[:11], S[:11], 9.1), (H, S, None), (H, S, 95.0), (S, H, 9.1),
        (H, column([6.0] * 12), 9.1), (H, [*S[:-1], [61.0]], 9.1), (H, [*S[:-1], ["x"]], 9.1),
        (H, [*S[:-1], ["#N/A"]], 9.1), (H, S, 9.1, column(map(float, range(1, 13)))),
        *((H[:n], S[:n], 9.1, NAMED[:n]) for n in (2, 3, 4, 5)),
    ],
    **{f"MODEL_{name}": _PAIRS for name in ("RMSE", "MBE", "MAE", "TSTAT", "NSE", "IA", "R")},
    "MODEL_MPE": [*_PAIRS, *((H, ESTIMATES, sign) for sign in ("M-E", -1.0, "E-M", "up"))],
    "MODEL_STATS": [
        *_PAIRS, (H, ESTIMATES, "M-E", 99.0, 1.0), (H, ESTIMATES, _, 0.2),
        (H, ESTIMATES, _, _, 3.0),
    ],
}  # fmt: skip


def in_ironcalc(name, arguments, height=1, width=1):
    """The arguments go into cells of a new sheet, and the result spills below them."""
    model = ironcalc.load_from_xlsx(str(SHIPPED), "en", "UTC")
    model.new_sheet()
    references = []
    for index, argument in enumerate(arguments):
        rows, left = as_rows(argument), 1 + 20 * index
        for y, x in product(range(len(rows)), range(len(rows[0]))):
            cell = rows[y][x]
            if isinstance(cell, dt.datetime):
                cell = (cell - dt.datetime(1899, 12, 30)).days
            if isinstance(cell, str) and not is_failure(cell):
                model.update_cell_with_text(1, y + 1, left + x, cell)
            elif cell is not None and cell is not _:
                model.set_user_input(1, y + 1, left + x, f"={cell}")
        last = f":{get_column_letter(left + len(rows[0]) - 1)}{len(rows)}" * isinstance(
            argument, list
        )
        references.append("" if argument is _ else f"{get_column_letter(left)}1{last}")
    model.set_user_input(1, 500, 1, f"={name}({','.join(references)})")
    model.evaluate()
    return [[model.get_cell_value(1, 500 + y, 1 + x) for x in range(width)] for y in range(height)]


def as_shown(cell):
    if isinstance(cell, str):
        return cell.split()[0] if is_failure(cell) else cell
    return approx(cell, rel=1e-9, abs=1e-9)


@pytest.mark.parametrize("name", NAMES)
def test_each_gives_what_the_add_in_gives(name):
    differences = []
    for number, arguments in enumerate(CASES[name]):
        expected = as_rows(FUNCTIONS[name].call(*arguments))
        found = in_ironcalc(name, arguments, len(expected), len(expected[0]))
        for y, x in product(range(len(expected)), range(len(expected[0]))):
            if found[y][x] != as_shown(expected[y][x]):
                differences.append((number, y, x, found[y][x], expected[y][x]))
    assert differences == []


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("ANGSTROM_FIT", (H, S, 9.1, _, True)),
        ("ANGSTROM_FIT", (H, S, 9.1, _, "TRUE")),
        ("ANGSTROM_FIT", ([["H (kWh/m2)"], *KWH], S, 9.1)),
        ("ANGSTROM_FIT", (H, [["Sunshine (h.mm)"], *S], 9.1)),
        ("ANGSTROM_FIT", (H, S, 9.1, _, _, "radiation")),
        ("EXTRATERRESTRIAL_H0", (9.1, 17.0, "cal/cm2")),
        ("DAYLENGTH", ("9.1S", 17.0)),
        ("DAYLENGTH", (9.1, "17 Jan")),
        ("DAYLENGTH", (9.1, 17.0, None)),
    ],
)
def test_what_only_the_add_in_can_do_is_an_error(name, arguments):
    assert not is_failure(as_rows(FUNCTIONS[name].call(*arguments))[0][0])
    assert in_ironcalc(name, arguments) == [["#VALUE!"]]


@pytest.mark.parametrize("name", NAMES)
def test_the_arguments_are_the_add_ins(name):
    declared = [f"_xl{'op' if a.optional else 'pm'}.{a.name}," for a in FUNCTIONS[name].arguments]
    assert re.match(rf"_xlfn\.LAMBDA\({''.join(declared)}(?!_xl(op|pm)\.\w+,)", definitions()[name])


def test_excels_own_rules_for_names_hold():
    for name, formula in definitions().items():
        assert len(re.sub(r"_xl\w\w\.", "", formula)) < 2084, name  # the Name Manager's limit
        for own in set(re.findall(r"_xl(?:pm|op)\.(\w+)", formula)):
            assert not re.fullmatch(r"[rc]|[a-z]{1,3}\d+|r\d*c\d*|true|false", own), (name, own)


def test_the_shipped_workbook_is_current_valid_and_stores_what_ironcalc_gives(tmp_path):
    new = tmp_path / "functions.xlsx"
    assert cli("addin", "build", "--host", "lambda", "-o", new).returncode == 0
    shipped, built = (load_workbook(path, data_only=True) for path in (SHIPPED, new))
    assert {n: d.attr_text for n, d in shipped.defined_names.items()} == definitions()
    assert list(shipped.active.values) == list(built.active.values)
    assert invalid_parts(new) == []
    model = ironcalc.load_from_xlsx(str(new), "en", "UTC")
    model.evaluate()
    results = [cell for cell in built.active["G"] if isinstance(cell.value, float | int)]
    assert len(results) == len(NAMES)
    assert [model.get_cell_value(0, c.row, 7) for c in results] == approx(
        [c.value for c in results]
    )
