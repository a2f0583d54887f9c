"""Worksheet functions that average and check a record."""

import numpy as np

from solarxl.errors import SolarXLError
from solarxl.reading.bare_columns import screened_columns
from solarxl.reading.parsing.days import read_days
from solarxl.reading.parsing.error_values import error_in, not_a_number
from solarxl.reading.sources.ranges import line_up
from solarxl.science import averaging, calendar
from solarxl.science.variables import VARIABLES
from solarxl.station.checks import check, column_summary
from solarxl.udfs import cells
from solarxl.udfs.cells import OMITTED, Cells
from solarxl.udfs.declaration import Example, Ref, worksheet_function
from solarxl.udfs.ranges import block_of, columns_of, refuse, refuse_unreadable

_NO_PROBLEMS = "No problems were found."


@worksheet_function(
    Example(([["2020-01"], ["2021-01"]], [[4], [6]]), "5.0", at=(1, 2)),
    dates="The date of each row, or its month such as 2020-01.",
    values="One or more columns of values. Codes such as -999 count as missing. Under a heading "
    "such as sunshine, impossible values also count as missing.",
    by_year="Give TRUE to get a row for each month of each year. Otherwise you get the twelve "
    "long-term means.",
)
def MONTHLY_MEANS(dates: Cells, values: Cells, by_year: Cells = OMITTED) -> Cells:
    """Returns monthly means, with the month in the first column. A month is left out if at least
    11 days are missing, or 5 days in a row (the WMO rule)."""
    ranges = {"dates": columns_of(dates, "dates"), "values": columns_of(values, "values", True)}
    (day_column,), block = line_up(ranges).values()
    days = read_days(day_column.cells)
    unread = {i: e for i, e in days.faults.items() if error_in(day_column.cells[i]) != "#N/A"}
    refuse(unread, day_column.first)
    times = days.times()
    rows = ~np.isnat(times.dates)
    when = times.dates[rows]
    if not times.dated or not rows.any():
        raise SolarXLError("The dates range must have only dates, or only months such as 2020-01.")
    distinct, counts = np.unique(when, return_counts=True)
    if counts.max() > 1:
        raise SolarXLError(
            f"The date {distinct[counts.argmax()]} appears more than once. Keep one row for it."
        )
    means = []
    for column, (numbers, unreadable) in zip(block, screened_columns(block, times), strict=True):
        places = np.flatnonzero(unreadable).tolist()
        refuse({i: not_a_number(column.cells[i], "values") for i in places}, column.first)
        if times.step == "daily":
            means.append(averaging.monthly_means(when, numbers[rows])[1])
        else:
            means.append(numbers[rows][when.argsort()])
    months = np.unique(calendar.month_start(when))
    if cells.switch(by_year, "by_year"):
        return cells.table(zip(map(str, months.astype("M8[M]")), *means, strict=True))
    long_term = (averaging.long_term_means(months, column) for column in means)
    return cells.table(zip(calendar.MONTH_LABELS, *long_term, strict=True))


@worksheet_function(
    Example((Ref("A1:C13"), 9.1), _NO_PROBLEMS, at=(4, 3)),
    weather="A table with headings such as radiation, sunshine and tmax, or one column of "
    "sunshine hours.",
)
def DATA_CHECK(weather: Cells, latitude: Cells, day: Cells = OMITTED) -> Cells:
    """Shows how each column is read, and lists any problems in the data. Rows are counted from the
    top of the range."""
    block = block_of(latitude, day, OMITTED, (), weather=weather)
    findings = check(block.station) if len(block.station) else ()
    if not block.station.variables:
        refuse_unreadable(block, VARIABLES)
        problems = " ".join(f.message for f in findings if f.severity != "note")
        raise SolarXLError(problems or "No row has both a day and a value. Check the ranges.")
    rows = [["Kind", "Variable", "Finding"]]
    for name, facts in column_summary(block.station).items():
        read = (
            f"'{facts['source']}' was read in {facts['unit']}. The number of values is "
            f"{facts['count']:,}, and the mean is {facts['mean']:.4g} {VARIABLES[name].unit}."
        )
        rows.append(["Column", name, read])
    # The rows above already say which unit each column's values were found to have.
    told = [f for f in findings if f.code != "unit_inferred" or f.severity != "note"]
    found = [[f.severity.capitalize(), f.variable or "", f.message] for f in told]
    return cells.table(rows + (found or [["OK", "", _NO_PROBLEMS]]))
