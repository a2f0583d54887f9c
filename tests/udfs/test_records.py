"""RADIATION_ESTIMATE and MODEL_BEST, against the library reading the same table."""

import numpy as np
import pytest
from pytest import approx
from support import MONTHS, RADIATION, SUNSHINE, column, logged, station_of, synthetic

import solarxl
from solarxl import udfs
from solarxl.udfs import records

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
HEADINGS = ["estimate", "lower", "upper", "filled", "model", "flag"]
BIDA = [
    ["Month", "Sunshine (h)", "H (MJ/m2)"],
    *map(list, zip(MONTHS, SUNSHINE, RADIATION, strict=True)),
]


def as_range(frame):
    rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    return [list(frame.columns), *([date.to_pydatetime(), *rest] for date, *rest in rows)]


def gappy():
    frame = synthetic(years=1)[["date", "radiation", "sunshine", "tmax", "tmin"]]
    frame.loc[40:90, "radiation"] = frame.loc[80:100, "sunshine"] = np.nan
    return frame


def assert_equal(rows, expected):
    assert len(rows) == len(expected)
    for row, wanted in zip(rows, expected[HEADINGS].fillna("").to_numpy().tolist(), strict=True):
        assert row == [
            cell if isinstance(cell, str) else approx(cell, rel=1e-12) for cell in wanted
        ]


@pytest.mark.parametrize("measured", [True, False])
def test_it_gives_the_librarys_estimates(measured):
    frame = gappy() if measured else gappy().drop(columns="radiation")
    top, *rows = udfs.RADIATION_ESTIMATE(as_range(frame), 45.0, elevation=1800.0)
    assert top == HEADINGS
    assert_equal(rows, solarxl.estimate(station_of(frame, elevation=1800)))


def test_each_result_is_beside_its_row_in_an_untidy_table():
    frame = gappy()[:40][::-1]
    heading, *body = as_range(frame)
    blank, title = [None] * 5, ["A synthetic station", *[None] * 4]
    typo = ["soon", 9.0, 3.0, 10.0, 2.0]
    table = [title, blank, heading, *body[:9], blank, typo, *body[9:], blank]
    rows = udfs.RADIATION_ESTIMATE(table, 45.0, model="Hargreaves-Samani")
    assert rows[:3] == [[""] * 6, [""] * 6, HEADINGS] and rows[12] == rows[-1] == [""] * 6
    assert rows[13] == [*[""] * 5, "its date cannot be read"]
    expected = solarxl.estimate(station_of(frame), "hargreaves").set_index("date").loc[frame.date]
    assert_equal(rows[3:12] + rows[14:-1], expected)


def test_times_under_the_heading_h_mm_arrive_as_fractions_of_a_day():
    hours = [row[:2] for row in BIDA]
    times = [["Month", "Sunshine (h:mm)"], *([month, s / 24] for month, s in hours[1:])]
    found, right = (udfs.RADIATION_ESTIMATE(table, 9.1)[1:] for table in (times, hours))
    assert [row[0] for row in found] == approx([row[0] for row in right])


def test_an_elevation_in_the_place_of_day_is_named():
    assert udfs.RADIATION_ESTIMATE(BIDA, 9.1, 140.0).startswith(
        "#VALUE! The day argument is one cell"
    )


def test_the_days_may_be_a_range_of_their_own_but_not_one_that_has_slipped():
    record, expected = [row[1:] for row in BIDA], udfs.RADIATION_ESTIMATE(BIDA, 9.1)
    for days in (MONTHS, ["Month", *MONTHS]):
        assert udfs.RADIATION_ESTIMATE(record, 9.1, column(days)) == expected
    for days in ([*MONTHS, None], MONTHS[1:], [None, None, *MONTHS]):
        assert "Select the same rows" in udfs.RADIATION_ESTIMATE(record, 9.1, column(days))


def test_filling_down_fits_once(monkeypatch):
    fits, fit = [], records.make_estimates
    monkeypatch.setattr(records, "make_estimates", lambda *given: fits.append(1) or fit(*given))
    blank = [None] * 3
    first = udfs.RADIATION_ESTIMATE(BIDA, 9.11)
    first[1][0] = "changed by the caller"
    for row in range(1, 6):
        assert udfs.RADIATION_ESTIMATE(BIDA + [blank] * row, 9.11)[1][0] == approx(18.97, abs=0.01)
        assert "Do not fill it down" in udfs.RADIATION_ESTIMATE(BIDA[row:] + [blank] * row, 9.11)
    assert len(fits) == 1
    changed = [*BIDA[:-1], ["Dec", 7.2, 15.0]]
    assert udfs.RADIATION_ESTIMATE(changed, 9.11)[12][3] == 15 and len(fits) == 2


def test_a_whole_column_gives_a_result_that_can_spill():
    assert len(udfs.RADIATION_ESTIMATE(BIDA + [[None] * 3] * 100_000, 9.1)) == 13


@pytest.mark.parametrize(
    "table",
    [
        as_range(logged(synthetic(9.1, years=1)[:5])),
        [
            ["Sunshine (h)", *[None] * 12],
            ["Year", *MONTHS],
            [2001.0, *SUNSHINE],
            [2002.0, *SUNSHINE],
        ],
    ],
    ids=["logger", "wide"],
)
def test_a_layout_without_a_row_for_each_result_is_sent_to_the_menu(table):
    assert "Estimate radiation in the solarxl menu" in udfs.RADIATION_ESTIMATE(table, 9.1)


def test_the_best_model_is_the_librarys():
    frame = synthetic(years=1)
    comparison = solarxl.compare(station_of(frame))
    table, label = {}, None
    for heading, text in udfs.MODEL_BEST(as_range(frame), 45.0):
        label = heading or label
        table[label] = text if heading else table[label].removesuffix("…") + text
    assert table["Code name"] == comparison.recommended
    assert table["Equation"] == comparison.best.equation
    assert (
        len(table["Reason"]) > 255
        and table["Reason"] == f"{comparison.explanation} {comparison.best.basis}"
    )
    assert table["Cross-validated RMSE (MJ m⁻² day⁻¹)"] == comparison.best.cross_validation.rmse


def test_the_best_model_comes_with_the_warnings():
    rows = udfs.MODEL_BEST([row[:2] for row in BIDA[:-1]] + [["Dec", 19.0]], 9.1)
    assert rows[:2] == [["Model", "FAO-56"], ["Code name", "fao56"]]
    warnings = " ".join(text for label, text in rows if label == "Warning")
    assert "row 13 (Dec). The sunshine of 19 h is more than the day length" in warnings
    assert "are uncalibrated" in warnings
