"""Years that a table does not give in a plain column: beside its headings, in the titles of its
blocks, with a month, or as seasons such as 2010/11."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from solarxl.errors import SolarXLError
from solarxl.reading.layout.heading_row import Header, Row, is_value
from solarxl.reading.layout.tables import Heading, Table, stacked
from solarxl.reading.layout.titles import year_in
from solarxl.reading.parsing.date_column import read_times
from solarxl.reading.parsing.numbers import fill_down, is_blank, text_of
from solarxl.reading.sources.grid import Grid
from solarxl.science.calendar import month_of, year_of

BLOCK_YEAR, SEASON = Heading("year"), Heading("year")  # told apart by identity
_SEASON = re.compile(r"(\d{4}) ?[-/–] ?(\d\d)?(\d\d)")


def _years_of(row: Row) -> dict[int, int]:
    """The columns that have a year, in a row whose only numbers are several years."""
    numbers = {index: text_of(cell) for index, cell in enumerate(row) if is_value(cell)}
    years = {index: year for index, text in numbers.items() if text == str(year := year_in(text))}
    has_several = len(years) == len(numbers) and len(set(years.values())) > 1 and 0 not in years
    return {index: year for index, year in years.items() if year} if has_several else {}


def with_years_beside(grid: Grid, header: Header) -> Header:
    """Headings that each span several years in the row below, or years that span the headings."""
    below = grid.rows[header.body] if header.body < len(grid.rows) else []
    above = grid.rows[header.row - 1] if header.row else []
    if header.across or not any(map(str, header.headings)):
        return header
    if (years := _years_of(below)) and all(map(is_blank, below[: min(years)])):
        spanning = fill_down([heading if str(heading) else None for heading in header.headings])
        found = [each if isinstance(each, Heading) else Heading("") for each in spanning]
        return replace(header, headings=found, body=header.body + 1, years=years)
    if years := _years_of(above):
        labels = fill_down([*above, *[""] * len(header.headings)])[: len(header.headings)]
        years = {index: year for index, cell in enumerate(labels) if (year := year_in(cell))}
        return replace(header, years=years)
    return header


def one_year_below_another(table: Table, header: Header) -> Table:
    left = list(range(min(header.years)))
    spanned = [index for index in header.years if index < len(table.headings)]
    names = list(dict.fromkeys(table.headings[index] for index in spanned))
    titles = [*(table.headings[index] for index in left), *names, Heading("year")]
    blocks = []
    for year in dict.fromkeys(header.years.values()):
        own = {table.headings[i]: table.columns[i] for i in spanned if header.years[i] == year}
        columns = [table.columns[index] for index in left]
        columns += [own.get(name, [None] * len(table.rows)) for name in names]
        blocks.append(replace(table, headings=titles, columns=[*columns, [year] * len(table.rows)]))
    return replace(stacked(blocks), preamble=table.preamble, notes=table.notes)


def with_seasons(table: Table, left: range) -> Table:
    """A column of seasons such as 2010/11 becomes one of the years in which they start."""
    for index in left:
        matches = [_SEASON.fullmatch(text_of(cell)) for cell in table.columns[index]]
        starts = [int(m[1]) if m and (int(m[1]) + 1) % 100 == int(m[3]) else None for m in matches]
        if 2 * sum(map(bool, starts)) > len(starts):
            titles, columns = list(table.headings), list(table.columns)
            titles[index], columns[index] = SEASON, starts
            return replace(table, headings=titles, columns=columns)
    return table


def with_years_of_blocks(table: Table, header: Header) -> Table:
    """Days down and months across come in a block for each year, whose title names it."""
    if "year" in table.roles or not {*table.roles} & {"day", "date"}:
        return table
    year = next(filter(None, map(year_in, reversed(table.preamble))), None)
    years = []
    for row in zip(*table.columns, strict=True):
        texts = [text_of(cell) for cell in row if not is_blank(cell)]
        if len(texts) == 1 or not any(is_value(row[index]) for index in header.across):
            year = year_in(" ".join(texts)) or year
        years.append(year)
    if None in years or len(set(years)) < 2:
        return table
    titles = [*table.headings, BLOCK_YEAR]
    return replace(table, headings=titles, columns=[*table.columns, years])


def with_months_of_years(table: Table, left: range) -> Table:
    """Beside days across the top, a column such as 1/2010 gives both the year and the month."""
    roles = table.roles
    for index in left if "year" not in roles else ():
        cells = table.columns[index]
        is_spelt = any(not text_of(cell).isdigit() for cell in cells[:1]) or roles[index] == "date"
        times = None
        with suppress(SolarXLError):
            times = read_times(cells) if is_spelt else None
        if times and times.step == "monthly" and np.isnat(times.dates).mean() < 0.5:
            known = ~np.isnat(times.dates)
            years, months = np.where(
                known, [year_of(times.dates), month_of(times.dates)], 0
            ).tolist()
            titles, columns = [*table.headings, Heading("month")], [*table.columns, months]
            titles[index], columns[index] = Heading("year"), years
            return replace(table, headings=titles, columns=columns)
    return table


def with_year_heading(table: Table, left: range) -> Table:
    """The corner may be blank, or say 'Year/Month', above a column of years."""
    for index in left:
        years = sum(text_of(cell) == str(year_in(cell)) for cell in table.columns[index])
        if 2 * years > len(table.rows) and table.roles[index] != "station":
            named = [Heading("year") if i == index else h for i, h in enumerate(table.headings)]
            corner = str(table.headings[index])
            return replace(table, headings=named, preamble=[*table.preamble, corner])
    return table
