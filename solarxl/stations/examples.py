"""The built-in stations."""

from pathlib import Path

from solarxl.errors import choose
from solarxl.stations.reading import read_station
from solarxl.stations.station import Station

FOLDER = Path(__file__).parent.parent / "examples"
EXAMPLES = ("bida", "minna", "warri", "synthetic")


def example_path(name: str) -> Path:
    return FOLDER / f"{choose(name, EXAMPLES, 'example')}.csv"


def example(name: str) -> Station:
    """The monthly table of the `bida`, `minna` or `warri` study, or a `synthetic` one."""
    return read_station(example_path(name))
