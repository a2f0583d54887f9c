"""The functions for a workbook that counts its dates from 1904, against true dates."""

import datetime as dt
import json
import subprocess
import sys

import pytest
from cases import REPLAYED, cases_of
from support import SUNSHINE, column

from solarxl import udfs
from solarxl.addins import udfs_1904
from solarxl.addins.date_systems import _DAYS, _TABLES
from solarxl.udfs.declaration import FUNCTIONS

FIRSTS = [dt.date(2021, month, 1) for month in range(1, 13)]


def serial(day):
    return float((day - dt.date(1904, 1, 1)).days)


def table(heading, days):
    return [[heading, "Sunshine (h)"], *map(list, zip(days, SUNSHINE, strict=True))]


@pytest.mark.parametrize("name", REPLAYED)
def test_without_serial_numbers_every_function_is_as_it_was(name):
    for arguments in cases_of(name):
        assert getattr(udfs_1904, name)(*arguments) == getattr(udfs, name)(*arguments)


def test_every_argument_that_takes_dates_is_known():
    arguments = [argument for function in FUNCTIONS.values() for argument in function.arguments]
    with_dates = {a.name for a in arguments if "date" in a.help.lower()} - {"diffuse_model"}
    assert with_dates <= {*_DAYS, *_TABLES}


@pytest.mark.parametrize("written", [serial, lambda day: f"{serial(day):.0f}"])
def test_serial_numbers_in_an_argument_of_days_are_the_workbooks(written):
    numbers, days, hours = column(map(written, FIRSTS)), column(FIRSTS), column(SUNSHINE)
    assert udfs_1904.DAYLENGTH(52, written(FIRSTS[2])) == udfs.DAYLENGTH(52, 60)
    assert udfs_1904.MEAN_DAY(numbers) == udfs.MEAN_DAY(column(range(1, 13)))
    assert udfs_1904.ANGSTROM_H(hours, 9.1, numbers) == udfs.ANGSTROM_H(hours, 9.1, days)
    assert udfs_1904.MONTHLY_MEANS(numbers, hours, True)[0] == ["2021-01", SUNSHINE[0]]


def test_years_and_days_of_the_year_are_not_moved():
    assert "has only years" in udfs_1904.DAYLENGTH(52, column([2020.0, 2021.0]))
    assert udfs_1904.DAYLENGTH(52, 366.5) == udfs.DAYLENGTH(52, 366)


@pytest.mark.parametrize(
    "rows",
    [
        table("Date", map(serial, FIRSTS)),
        table("Mois", [*FIRSTS[:-1], serial(FIRSTS[-1])]),
        table("Read on", map(serial, FIRSTS)),
        list(map(list, zip(*table("Date", [*FIRSTS[:-1], serial(FIRSTS[-1])]), strict=True))),
    ],
    ids=["all", "one among true dates", "an unknown heading", "across"],
)
@pytest.mark.parametrize("name", ["DATA_CHECK", "RADIATION_ESTIMATE"])
def test_a_table_with_serial_numbers_is_refused(name, rows):
    assert getattr(udfs_1904, name)(rows, 9.1).startswith(
        "#VALUE! This workbook uses a different date system"
    )
    assert udfs_1904.SOLARXL_ERRORS()[1][0] == name and "1904" in udfs.SOLARXL_ERRORS()[1][1]


def test_the_refusals_advice_works():
    rows = table("Date", map(serial, FIRSTS))
    days = column(row[0] for row in rows)
    for name in ("DATA_CHECK", "RADIATION_ESTIMATE"):
        expected = getattr(udfs, name)(table("Date", FIRSTS), 9.1)
        assert getattr(udfs_1904, name)(rows, 9.1, days) == expected


def test_other_large_numbers_are_not_taken_for_dates():
    rows = [["Station", "Year", "Month", "Time", "Radiation (kJ/m2)"]]
    rows += [[65112, 2021, month, 900, 18_000 + 100 * month] for month in range(1, 13)]
    assert udfs_1904.DATA_CHECK(rows, 9.1) == udfs.DATA_CHECK(rows, 9.1)


def test_the_worker_still_answers_an_extension_that_gives_no_date_system():
    requests = [["MEAN_DAY", [serial(FIRSTS[2])], *offset] for offset in ([], [1462])]
    lines = "".join(f"{json.dumps(request)}\n" for request in requests).encode()
    command = [sys.executable, "-m", "solarxl.addins.worker"]
    answers = subprocess.run(command, input=lines, capture_output=True, check=True).stdout
    assert list(map(json.loads, answers.splitlines())) == ["ready", 47, 75]
