"""Check columns that have dates but no latitude, as the function MONTHLY_MEANS takes them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solarxl.reading.layout.tables import Heading, Table
from solarxl.reading.meaning.column_numbers import read_numbers
from solarxl.reading.meaning.columns import TableColumns
from solarxl.reading.meaning.records import Record
from solarxl.reading.meaning.values import counts_minutes
from solarxl.reading.parsing.date_column import Times
from solarxl.reading.parsing.numbers import decimal_hours
from solarxl.reading.sources.ranges import RangeColumn
from solarxl.science.arrays import Floats, Mask
from solarxl.science.units import UNITS
from solarxl.science.variables import VARIABLES
from solarxl.station import Station
from solarxl.station.advice import CELLS
from solarxl.station.units.inference import convert, strays


def screened_columns(block: Sequence[RangeColumn], times: Times) -> list[tuple[Floats, Mask]]:
    """Each column in its own unit, with NaN for codes and impossible values; and which of its
    cells cannot be read. Without a latitude, only a variable's own limits can be applied."""
    site = Station("", np.nan, times.step, times.dates, {}, advice=CELLS)
    titles = [Heading(column.heading, is_title=True) for column in block]
    table = Table("", titles, [column.cells for column in block], range(len(times.dates)), ())
    record = Record(TableColumns(table, {}, {}), site, None)
    columns, roles, standard = [], {}, {}
    for index, (role, meaning) in enumerate(zip(table.roles, table.meanings, strict=True)):
        numbers, raw, _ = read_numbers(record, index, role)
        if meaning and role in VARIABLES:
            unit = meaning.unit or UNITS[VARIABLES[role].kind][0]
            raw = decimal_hours(raw) if counts_minutes(raw, numbers, unit) else raw
            values = convert(raw, unit, role, site)
            if _is_its_unit(values, role, stated=meaning.unit is not None):
                roles[index], standard[index] = role, values
        columns.append((raw, numbers.unreadable))
    # Each column is compared with the first of every other variable, such as Tmin with Tmax.
    firsts = {roles[index]: standard[index] for index in reversed(roles)}
    for index, role in roles.items():
        station = replace(site, values=firsts | {role: standard[index]})
        for rule, failing in station.impossible.items():
            if role in rule.rejects:
                columns[index][0][failing] = np.nan
    return columns


def _is_its_unit(values: Floats, role: str, stated: bool) -> bool:
    """Whether the values over the variable's limit are mistakes, and not just in another unit."""
    over = values > VARIABLES[role].highest
    if role == "humidity" and not (values > 1.05).any():
        return False  # fractions
    if stated:
        return bool(2 * over.sum() <= (values > 0).sum())  # or they are a month's totals
    return bool((strays(values, VARIABLES[role].highest) == over).all())
