"""The example stations that come with solarxl."""

import csv
from pathlib import Path
from typing import Any

from solarxl.errors import choose
from solarxl.reading.files import read_station
from solarxl.reading.parsing.numbers import read_number
from solarxl.station import Station

FOLDER = Path(__file__).parent.parent / "examples"
EXAMPLES = {
    "bida": "These are the values in Table 2 of the Bida study, for 2000-2012.",
    "minna": "These are the values in Table 1 of Awode et al. (2018), for 1990-2010. "
    "That table has no humidity.",
    "warri": "These are the values in Table 1 of the Warri study, for 1997-2007. "
    "The wind speed for May was corrected from 2.19 to 3.19.",
    "synthetic": "These are SYNTHETIC data. They were invented because the Port Harcourt study "
    "does not give its predictors.",
}


def example_path(name: str) -> Path:
    return FOLDER / f"{choose(name, EXAMPLES, 'example')}.csv"


def example(name: str) -> Station:
    """Load one of the example stations that come with solarxl.

    Parameters
    ----------
    name : "bida", "minna" or "warri" for that study's table, or "synthetic".

    Returns
    -------
    A Station of twelve long-term monthly means.

    Example
    -------
    >>> solarxl.example("bida").latitude
    9.1
    """
    return read_station(example_path(name))


def printed_table(name: str) -> dict[str, list[Any]]:
    """The columns of a study's table of results. The file's first line gives its source."""
    lines = (FOLDER / "printed" / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    return {
        heading: [cell if (value := read_number(cell, ".")) is None else value for cell in cells]
        for heading, *cells in zip(*csv.reader(lines[1:]), strict=True)
    }
