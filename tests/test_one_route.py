"""Properties of any record: a file, a DataFrame and cells give the same, however it is written."""

import datetime as dt
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from support import codes, station_of, synthetic

import solarxl
from solarxl import udfs
from solarxl.science.models import MODELS
from solarxl.station.checks import OF_PERIODS
from solarxl.udfs.cells import OMITTED
from solarxl.udfs.ranges import block_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
# Each variable's headings, with the factor and offset that turn the standard unit into theirs.
HEADINGS = {
    "radiation": [("H (MJ/m2)", 1, 0), ("Rs (J/cm2)", 100, 0), ("GHI (W/m2)", 1 / 0.0864, 0)],
    "sunshine": [("Sunshine (h)", 1, 0), ("SSH (min)", 60, 0), ("Insolation", 1, 0)],
    "tmax": [("Tmax (°C)", 1, 0), ("Max temp (°F)", 1.8, 32), ("tmax (K)", 1, 273.15)],
    "tmin": [("Tmin (°C)", 1, 0), ("Min temp (°F)", 1.8, 32)],
    "humidity": [("RH (%)", 1, 0), ("humidity", 1, 0), ("humidity", 0.01, 0)],
    "rain": [("Rain", 1, 0), ("Precipitation (in)", 1 / 25.4, 0)],
}
DATES = [
    lambda day: {"Date": day.to_pydatetime()},
    lambda day: {"Date": f"{day:%Y-%m-%d}"},
    lambda day: {"Fecha": f"{day:%d-%b-%Y}"},
    lambda day: {"Year": day.year, "Month": day.month, "Day": day.day},
]
FAULTS = [None, -999, "NA", "29..2", 7777]
FITTED = ["angstrom", "quadratic", "exp_power", "sunshine_temp_humidity_rain", "hargreaves"]


@dataclass
class Record:
    latitude: float
    frame: pd.DataFrame
    faults: list  # the row, the variable, and what stands in its cell

    def __repr__(self):
        return f"{len(self.frame)} from {self.frame.date[0]} at {self.latitude}: {self.faults}"


@st.composite
def records(draw):
    latitude = draw(st.floats(-55, 55).map(lambda degrees: round(degrees, 1)))
    frame = synthetic(latitude, 4, draw(st.integers(0, 99)))[["date", *HEADINGS]]
    if draw(st.booleans()):
        frame = frame[draw(st.integers(0, 365)) :][: draw(st.integers(60, 500))]
    else:
        frame = frame.set_index("date").resample("MS").mean().round(2).reset_index()
        frame["rain"] *= 30  # a month's rain is its total
    places = st.tuples(
        st.integers(0, len(frame) - 1), st.sampled_from(list(HEADINGS)), st.sampled_from(FAULTS)
    )
    return Record(latitude, frame.reset_index(drop=True), draw(st.lists(places, max_size=3)))


STYLES = st.tuples(
    st.sampled_from(DATES),
    st.fixed_dictionaries({n: st.sampled_from(h) for n, h in HEADINGS.items()}),
)


def written(record, style):
    dating, headings = style
    table = pd.DataFrame(map(dating, record.frame.date), dtype=object)
    for name, (heading, factor, offset) in headings.items():
        table[heading] = (record.frame[name] * factor + offset).round(12).astype(object)
    for row, name, cell in record.faults:
        table.loc[row, headings[name][0]] = cell
    return table


def as_cells(table):
    return [list(table.columns), *table.to_numpy().tolist()]


@settings(max_examples=60)
@given(records(), STYLES, st.sampled_from(FITTED))
def test_a_file_a_data_frame_and_cells_agree(record, style, model):
    table, latitude = written(record, style), record.latitude
    with tempfile.TemporaryDirectory() as folder:
        table.to_csv(path := Path(folder, "station.csv"), index=False)
        from_file = solarxl.read_station(path, latitude)
    block, radiation = as_cells(table), style[1]["radiation"][0]
    from_cells = block_of(latitude, OMITTED, OMITTED, (), weather=block).station
    calibration = solarxl.fit(from_file, model)
    expected = solarxl.estimate(from_file, calibration)
    for station in (station_of(table, latitude), from_cells):
        assert codes(solarxl.check(station)) == codes(solarxl.check(from_file))
        assert solarxl.fit(station, model).values == approx(calibration.values)
        pd.testing.assert_frame_equal(solarxl.estimate(station, calibration), expected)

    weather = as_cells(table.drop(columns=radiation))
    coefficients = udfs.MODEL_FIT(model, as_cells(table[[radiation]]), weather, latitude)
    assert coefficients == [approx(calibration.values)]
    in_cells = udfs.MODEL_ESTIMATE(model, weather, latitude, OMITTED, coefficients)
    for (cell,), row in zip(in_cells, expected.itertuples(), strict=True):
        # A cell has no fallback and no flag, so there it is blank or fails.
        is_plain = row.model == model and "held" not in row.flag
        assert cell == approx(row.estimate) if is_plain else isinstance(cell, str)
    listed = {row[2] for row in udfs.DATA_CHECK(block, latitude)}
    for finding in (f for f in solarxl.check(from_file) if f.severity != "note"):
        # A period's fault is stated alike, and then fixed by a flag or by hand.
        stated = finding.message.partition(". ")[0]
        is_alike = finding.code in OF_PERIODS and any(text.startswith(stated) for text in listed)
        assert is_alike or finding.message in listed


@settings(max_examples=25)
@given(records(), STYLES, STYLES, st.randoms(use_true_random=False))
def test_neither_the_order_of_the_rows_nor_the_units_change_anything(record, style, other, rng):
    record.faults = [fault for fault in record.faults if fault[2] != 7777]  # possible in some units
    order = list(range(len(record.frame)))
    rng.shuffle(order)
    one = station_of(written(record, style), record.latitude)
    two = station_of(written(record, other).iloc[order], record.latitude)
    first, second = solarxl.compare(one), solarxl.compare(two)
    assert first.recommended == second.recommended
    assert second.best.values == approx(first.best.values, rel=1e-5, abs=1e-9)
    numbers = ["estimate", "lower", "upper", "filled"]
    assert solarxl.estimate(two)[numbers].to_numpy() == approx(
        solarxl.estimate(one)[numbers].to_numpy()[order], rel=1e-5, nan_ok=True
    )


@settings(max_examples=40)
@given(st.floats(-89, 89), st.integers(0, 99), st.sampled_from([*MODELS, "best"]), st.floats(0, 1))
def test_an_estimate_lies_within_its_interval_and_under_h0(latitude, seed, model, shift):
    """The calibration is used on weather well outside what it was fitted to."""
    frame = synthetic(latitude, 2, seed)
    units = {"tmax": "C", "tmin": "C", "sunshine": "h"}
    calibration = solarxl.fit(station_of(frame, latitude, elevation=300, units=units), model)
    other = frame.drop(columns="radiation").assign(
        sunshine=frame.sunshine * (1 - shift / 2),
        tmax=frame.tmax + 25 * shift,
        rain=frame.rain * 30 * shift,
        humidity=(frame.humidity * (1.05 - shift)).clip(2, 100),
    )
    station = station_of(other, latitude, elevation=300, units=units)
    found = solarxl.estimate(station, calibration)
    assert found.estimate.between(0, station.h0).all()
    steps = np.diff([0 * station.h0, found.lower, found.estimate, found.upper, station.h0], axis=0)
    is_accounted_for = found.lower.notna() | found.flag.str.contains("another climate")
    assert not (steps < 0).any() and is_accounted_for.mean() > 0.5


@given(st.floats(-90, 90), st.dates(dt.date(1901, 1, 1), dt.date(2100, 1, 1)))
def test_python_and_cells_read_a_day_alike(latitude, day):
    serial = (day - dt.date(1899, 12, 30)).days
    for spelt in (day, f"{day}", f"{day:%Y%m%d}", f"{day:%j}", f"{day:%Y-%m}", f"{day:%B}", serial):
        if spelt == serial and serial < 2200:
            continue  # a script's 2020 is a year, and is refused
        in_cells = udfs.EXTRATERRESTRIAL_H0(latitude, spelt)
        assert solarxl.extraterrestrial_h0(latitude, spelt) == approx(in_cells)
