"""How a user settles what the data leave open by changing them."""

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
    offers_fixes: bool = False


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
    elevation='A line such as "Elevation: 120 m" above the table gives it.',
    dates="Write them like 2020-01-31.",
    decimal="Write the numbers without thousands separators.",
    offers_fixes=True,
)
MENU = replace(
    FILES,
    unit='A heading such as "{variable} ({unit})" would settle it for good.',
    column='The heading "{variable}" on that column alone would settle it for good.',
    elevation="Give it under Latitude and elevation, in the solarxl menu.",
)
