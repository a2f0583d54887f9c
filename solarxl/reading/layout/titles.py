"""Years and variables that a file gives in a title or a sheet's name, and not in a heading."""

import re
from collections.abc import Sequence
from dataclasses import replace

from solarxl.reading.layout.tables import Heading, Table, stacked
from solarxl.reading.parsing import headings
from solarxl.reading.parsing.numbers import is_blank, text_of
from solarxl.reading.parsing.vocabulary import VALUE_WORDS
from solarxl.science.variables import KINDS
from solarxl.station import Finding

_YEAR = re.compile(r"(?<![\d.,/-])(?:18|19|20)\d\d(?![\d/-]|[.,]\d)")


def year_in(cell: object) -> int | None:
    """The year that a text names, if it names just one."""
    found = set(_YEAR.findall(text_of(cell)))
    return int(found.pop()) if len(found) == 1 else None


def _with_years(table: Table, years: Sequence[int | None]) -> Table:
    if {*table.roles} & {"year", "date"}:
        return table
    # Last, so that columns keep their numbers; but an unfolded table ends with its values.
    at = len(table.headings) - table.is_unfolded
    titles = [*table.headings[:at], Heading("year"), *table.headings[at:]]
    columns = [*table.columns[:at], years, *table.columns[at:]]
    return replace(table, headings=titles, columns=columns)


def with_titled_years(table: Table) -> Table:
    """Add a column of years to blocks that each have a year above them, or to one year's days."""
    roles, year = {*table.roles}, year_in(" ".join([table.sheet, *table.preamble]))
    year = year or year_in("".join(table.preamble[-1:]))
    if year is None or roles & {"year", "date"} or "month" not in roles:
        return table
    years = []
    for row in zip(*table.columns, strict=True):
        cells = [cell for cell in row if not is_blank(cell)]
        year = (len(cells) == 1 and year_in(cells[0])) or year
        years.append(year)
    # Above twelve monthly means, a year is more often that of a publication.
    if "day" not in roles and len(set(years[:-1])) < 2:
        return table
    note = Finding("year_from_title", f"The year {years[0]} was taken from the title.", "note")
    return replace(_with_years(table, years), notes=(*table.notes, note))


def says_value(heading: Heading) -> bool:
    """Whether a heading, in one of its languages, says no more than 'Value'."""
    return any(headings.bare(half) in VALUE_WORDS for half in heading.text.split("/"))


def with_titled_variable(table: Table) -> Table:
    """Use the title as the heading of a single column of 'values', if it names one variable."""
    places = [index for index, heading in enumerate(table.headings) if says_value(heading)]
    texts = [line.strip(' \t,;"') for line in (*table.preamble[:5], table.sheet)]
    titles = {role: text for text in texts[::-1] if (role := headings.mentioned_in(text))}
    if len(places) != 1 or len(titles) != 1 or {*table.roles} & KINDS.keys():
        return table
    (role, title), old = titles.popitem(), table.headings[places[0]]
    unit = headings.unit_in(old.text, KINDS[role])
    new = Heading(title, unit=old.unit or (unit.name if unit else ""), is_title=True)
    return replace(table, headings=[new if each is old else each for each in table.headings])


def join_yearly_sheets(tables: Sequence[Table]) -> Sequence[Table]:
    """Join tables with the same headings whose sheets are named for different years."""
    yearly = {year: table for table in tables if (year := year_in(table.sheet))}
    if len(yearly) < 2 or len(yearly) != sum(bool(year_in(table.sheet)) for table in tables):
        return tables
    parts = [_with_years(table, [year] * len(table.rows)) for year, table in yearly.items()]
    first = parts[0]
    if any(part.headings != first.headings for part in parts):
        return tables
    message = (
        f"{len(parts)} sheets were joined, one for each year. "
        "Row numbers refer to the sheet that the row came from."
    )
    joined = stacked(parts)
    joined = replace(joined, notes=(*joined.notes, Finding("yearly_sheets", message, "note")))
    return [joined, *(table for table in tables if not year_in(table.sheet))]
