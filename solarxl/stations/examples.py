"""The built-in stations."""

import csv
from pathlib import Path
from typing import Any

from solarxl.errors import choose
from solarxl.stations.numbers import read_number
from solarxl.stations.reading import read_station
from solarxl.stations.station import Station

FOLDER = Path(__file__).parent.parent / "examples"
EXAMPLES = ("bida", "minna", "warri", "synthetic")


def example_path(name: str) -> Path:
    return FOLDER / f"{choose(name, EXAMPLES, 'example')}.csv"


def example(name: str) -> Station:
    """The monthly table of the `bida`, `minna` or `warri` study, or a `synthetic` one."""
    return read_station(example_path(name))


def printed_table(name: str) -> dict[str, list[Any]]:
    """The columns of a study's table of results. The file's first line gives its source."""
    lines = (FOLDER / "printed" / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    return {
        heading: [cell if (value := read_number(cell, ".")) is None else value for cell in cells]
        for heading, *cells in zip(*csv.reader(lines[1:]), strict=True)
    }
