"""The functions that give tables: means, checks, ranks and regressions."""

from cases import H, S
from pytest import approx
from support import column, synthetic

import solarxl
from solarxl.udfs import (
    DATA_CHECK,
    MODEL_COMPARE,
    MODEL_MPE,
    MODEL_RANK,
    MODEL_RMSE,
    MONTHLY_MEANS,
    REGRESSION_FIT,
)

FRAME = synthetic(years=2)
DATES = column(FRAME.date.dt.date)


def test_tables(bida):
    table = {row[0]: row for row in MODEL_COMPARE(H, S, 9.1)}
    assert [name for name, row in table.items() if row[-1] == "recommended"] == [
        solarxl.compare(bida).recommended
    ]
    ranks = MODEL_RANK(
        [["Model", "a", "R²", "MBE (MJ)"], ["A", 5, 0.9, -2], ["B", 6, 0.9, 1], ["C", 7, 0.8, 2]]
    )
    assert ranks == [
        ["Model", "R²", "MBE (MJ)", "Rank sum"],
        ["A", 1, 2, 3],
        ["B", 1, 1, 2],
        ["C", 2, 2, 4],
    ]
    assert REGRESSION_FIT([[3, 5, 7, 12]], [[1, 2, 3, 4], [0, 0, 0, 1]]) == [approx([1, 2, 3])]
    assert "code for a missing value" in MODEL_RMSE([[1, -999]], [[1, 2]])
    assert "Convert them to the same unit" in MODEL_RMSE(
        [["H (kWh/m2)", 5]], [["H est (MJ/m2)", 18]]
    )
    assert MODEL_MPE([[0, 1]], [[1, 1]]).startswith("#DIV/0!")


def test_monthly_means():
    months = FRAME.set_index("date").sunshine.resample("MS").mean()
    by_year = MONTHLY_MEANS(DATES, column(FRAME.sunshine), True)
    assert by_year[13] == ["2002-02", approx(months.iloc[13])] and len(by_year) == 24
    assert len(MONTHLY_MEANS([["#N/A"], *DATES[1:]], column(FRAME.sunshine))) == 12
    gappy = [[-999]] * 5 + column(FRAME.sunshine)[5:]
    assert MONTHLY_MEANS(DATES, gappy)[0] == ["Jan", approx(months.iloc[12])]


def test_data_check():
    block = [["Tmax", "Tmin", "Sunshine"], [30, 20, 6], [20, 25, 20], ["oops", 20, 6]]
    found = " ".join(row[2] for row in DATA_CHECK(block, 9.1, DATES[:3]))
    assert (
        "row 3 (2001-01-02). The minimum temperature of 25 °C is above the maximum of 20" in found
    )
    assert "such as 'oops', in row 4" in found and "is more than the day length" in found
