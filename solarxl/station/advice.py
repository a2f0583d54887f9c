"""How a user settles what the data leave open by changing them.

Flags are not advised here: the reader offers those that it has tried.
"""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Advice:
    """A sentence for each doubt, to be formatted with the variable or unit in question."""

    unit: str
    column: str
    months: str
    elevation: str
    dates: str
    decimal: str
    takes_flags: bool = False


CELLS = Advice(
    unit='Put the unit in a heading, as in "{variable} ({unit})".',
    column='Head the column "{variable}", and no other.',
    months="If the rows stand for months, write them like 2020-01.",
    elevation="Add a column headed elevation.",
    dates="Give them as the day argument, as real dates or like 2020-01-31.",
    decimal="Enter it as a number.",
)
FILES = replace(
    CELLS,
    elevation="Give it with --elevation.",  # which only the user knows
    dates="Write them like 2020-01-31.",
    decimal="Write the numbers without thousands separators.",
    takes_flags=True,
)
MENU = replace(
    FILES, elevation="Give it under Latitude and elevation, in the solarxl menu.", takes_flags=False
)
