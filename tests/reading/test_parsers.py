"""Whatever they are given, the parsers raise nothing but SolarXLError."""

import math
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solarxl import SolarXLError
from solarxl.reading.layout import preamble
from solarxl.reading.parsing import date_column, days, headings, numbers, site
from solarxl.science.models import own_model
from solarxl.science.units import UNITS, parse_unit

SCRAPS = """
    0 1 9 12 13 31 32 00 59 60 366 1000 1999 2020 9999 20200230 2020366 1e5 1e999 . , - − / : ° ' "
    N S Jan fev T e h % ( ) ^2 * + s sqrt( ln( tmax ² ٣ 1/10 0.0 lat lon elevation = ;
""".split()
TEXT = st.text(max_size=20) | st.lists(st.sampled_from([*SCRAPS, " "]), max_size=8).map("".join)
CELLS = st.one_of(
    TEXT,
    TEXT,
    st.none(),
    st.booleans(),
    st.floats(),
    st.integers(),
    st.dates(),
    st.datetimes(),
    st.times(),
)


@settings(max_examples=500)
@given(CELLS)
def test_one_cell(cell):
    with suppress(SolarXLError):
        number = numbers.read_number(cell)
        assert number is None or not math.isinf(number)
    with suppress(SolarXLError):
        assert -90 <= site.read_latitude(cell) <= 90
    with suppress(SolarXLError):
        assert -500 <= site.read_elevation(cell) <= 9000
    with suppress(SolarXLError):
        assert 1 <= days.day_number(*days.read_day(cell)) <= 366


@settings(max_examples=300)
@given(st.lists(CELLS, min_size=1, max_size=5), st.sampled_from([None, *date_column.DATE_ORDERS]))
def test_a_column(cells, order):
    with suppress(SolarXLError):
        assert len(date_column.read_times(cells, order).dates) == len(cells)
    with suppress(SolarXLError):
        assert len(days.read_days(cells).numbers) == len(cells)
    with suppress(SolarXLError):
        assert len(numbers.read_column(cells, "duration", None).values) == len(cells)


@settings(max_examples=500)
@given(TEXT, st.sampled_from(list(UNITS)))
def test_text(text, kind):
    with suppress(SolarXLError):
        assert own_model(f"linear: {text}").equation().startswith("K = ")
    with suppress(SolarXLError):
        assert parse_unit(text, kind).factor > 0
    with suppress(SolarXLError):
        assert all(abs(degrees) <= 90 for degrees in preamble.latitudes([text]))
    preamble.elevation([text])
    headings.meaning_of(text)


@pytest.mark.parametrize("text", ["1/0 h", "1/10 1/10 h", "0.0 h", "9" * 400 + ".1 h"])
def test_odd_scales(text):
    with suppress(SolarXLError):
        assert 0 < parse_unit(text, "duration").factor < math.inf
