"""--exclude and --shift, on synthetic days."""

import datetime as dt
import json

import numpy as np
import pandas as pd
import pytest
from openpyxl import load_workbook
from pytest import approx
from support import cli, codes, station_of, texts, weathered

import solarxl
from solarxl import SolarXLError

DAYS = weathered(years=4).iloc[:, :3]
WEEK = pd.DataFrame({"date": pd.date_range("2020-01-02", periods=6), "sunshine (h)": range(1, 7)})
NAN = np.nan


@pytest.mark.parametrize(
    ("period", "left_out"),
    [
        ("2002:2003", 730),
        (2004, 366),
        ((2002, 2003), 730),
        ("2004:", 366),
        (":2001-02", 59),
        (["2001-01-01:2001-01-10", "2001-01-10:2001-01-12"], 12),
        ([(dt.date(2001, 3, 1), pd.Timestamp("2001-03-31"))], 31),
    ],
)
def test_a_period_has_both_its_ends(period, left_out):
    station = station_of(DAYS, 12, exclude=period)
    assert solarxl.fit(station).n == len(DAYS) - left_out and len(station) == len(DAYS)
    assert not np.isnan(station.values["sunshine"]).any()


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_excluded_days_are_filled_by_estimates_and_left_out_of_means():
    found = solarxl.estimate(station_of(DAYS, 12, exclude="2001"), "angstrom")
    assert found.filled[:365].equals(found.estimate[:365])
    assert solarxl.fit(station_of(DAYS, 12, exclude="2001", step="monthly")).n == 36
    assert not solarxl.fit(station_of(DAYS, 12, exclude="2001:2004"), "best").calibrated
    with pytest.raises(SolarXLError, match="All of the radiation has been left out"):
        solarxl.fit(station_of(DAYS, 12, exclude="2001:2004"))


@pytest.mark.parametrize(
    ("shift", "expected"),
    [
        ("sunshine=-1", [2, 3, 4, 5, 6, NAN]),
        ({"Sunshine": 2}, [NAN, NAN, 1, 2, 3, 4]),
        ("sunshine=-1,2020-01-04:2020-01-05", [1, 3, 4, NAN, 5, 6]),
        ({"sunshine": (1, "2020-01-04", "2020-01-05")}, [1, 2, NAN, 3, 4, 6]),
        (["sunshine=1", "sunshine=-1"], [1, 2, 3, 4, 5, NAN]),
    ],
)
def test_values_move_by_date_whatever_the_order_of_the_rows(shift, expected):
    for order in (slice(None), slice(None, None, -1)):
        found = station_of(WEEK[order], 12, shift=shift).values["sunshine"]
        assert found[order].tolist() == approx(expected, nan_ok=True)


def test_a_value_does_not_jump_a_gap_and_keeps_its_source_row(read):
    text = "Date,Sunshine (h)\n2020-01-02,1\n2020-01-03,20\n2020-01-09,3\n2020-01-10,4\n"
    station = read(text, shift="sunshine=-1")
    assert station.values["sunshine"].tolist() == approx([20, NAN, 4, NAN], nan_ok=True)
    found = {finding.code: finding for finding in solarxl.check(station)}
    assert "move 2 values" in found["shifted"].message
    assert "leaves out 2 values" in found["shifted"].message
    assert found["sunshine_above_daylength"].rows == (3,)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"exclude": "1988-1990"}, "Write it as FROM:TO"),
        ({"exclude": "01/02/2020:01/03/2020"}, "Write it as FROM:TO"),
        ({"exclude": "2020-02-30:2021"}, "period to leave out, '2020-02-30:2021', cannot be"),
        ({"exclude": ":"}, "period to leave out, ':', cannot be read"),
        ({"exclude": "2021:2020"}, "ends before it starts"),
        ({"shift": "sunshine"}, "Write it as VARIABLE=DAYS"),
        ({"shift": "sunshine=0.5"}, "Write it as VARIABLE=DAYS"),
        ({"shift": "sunshine=0"}, "must move the values by 1 to 366 days"),
        ({"shift": "sunshin=1"}, "Did you mean 'sunshine'"),
        ({"shift": "rain=1"}, "no rain to shift"),
    ],
)
def test_a_slip_is_refused_with_its_fix(options, message):
    with pytest.raises(SolarXLError, match=message):
        station_of(WEEK, 12, **options)


def test_what_has_no_effect_is_said(bida):
    for options in ({"exclude": "1990"}, {"shift": "sunshine=1,1990"}):
        assert "nothing_to_amend" in codes(solarxl.fit(station_of(DAYS, 12, **options)).warnings)
    months = bida.to_frame().iloc[:, :3]
    for options, message in (({"exclude": 2001}, "no years"), ({"shift": "rain=1"}, "daily rows")):
        with pytest.raises(SolarXLError, match=message):
            station_of(months, 9.1, **options)


def test_the_command_line_and_a_batch_list(tmp_path):
    low = DAYS.radiation.mask(DAYS.date >= "2003", 0.8 * DAYS.radiation)
    late = DAYS.sunshine.mask(DAYS.date < "2002", DAYS.sunshine.shift(1))
    DAYS.assign(radiation=low, sunshine=late).to_csv(path := tmp_path / "a.csv", index=False)
    flags = ["--shift", "sunshine=-1,2001:2001", "--exclude", "2003:2003", "--exclude", "2004"]
    fitted = json.loads(cli("fit", path, "--lat", 12, "--json", *flags).stdout)
    assert list(fitted["coefficients"].values()) == approx([0.25, 0.5], abs=0.01)

    (listing := tmp_path / "list.csv").write_text(
        "file,latitude,name,exclude,shift\na.csv,12,As read,,\n"
        'a.csv,12,Fixed,2003:2003; 2004,"sunshine=-1,2001:2001"\n'
    )
    assert (
        "one day late in 2001" in cli("batch", listing, "-o", tmp_path / "out", "--jobs", 1).stderr
    )
    sheet = load_workbook(tmp_path / "out" / "summary.xlsx").active
    rows = [row for row in sheet.values if row[0] in ("As read", "Fixed")]
    assert [row[0] for row in rows] == ["As read", "Fixed", "As read", "As read"]
    assert rows[1][5] == approx(fitted["coefficients"]["a"]) and "% lower than before" in texts(
        sheet
    )
    report = load_workbook(tmp_path / "out" / rows[0][10])
    summary = texts(report["Summary"])
    assert "% lower than before" in summary and "Leave out" not in summary
    assert "Leave out the radiation from 2003 to 2004. This gives" in texts(report["Quality"])
    assert "put '2003:2004' in the column 'exclude'" in texts(sheet)
