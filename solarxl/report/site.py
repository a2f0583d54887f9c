"""How a report names its site and the years behind each result."""

import numpy as np

from solarxl.analysis.sample import Sample
from solarxl.science.arrays import Dates
from solarxl.science.calendar import STEPS, year_of
from solarxl.station.station import Station


def position(station: Station) -> str:
    parts = [f"latitude {abs(station.latitude):g}° {'NS'[station.latitude < 0]}"]
    if (longitude := station.longitude) is not None:
        parts.append(f"longitude {round(abs(longitude), 2):g}° {'EW'[longitude < 0]}")
    if station.elevation is not None:
        parts.append(f"elevation {station.elevation:,.0f} m")
    return ", ".join(parts)


def subtitle(station: Station) -> str:
    station = with_values(station)
    return (
        f"{station.name}, {position(station)}; {len(station):,} {STEPS[station.step]}, "
        f"{station.period}"
    )


def with_values(station: Station, variable: str | None = None) -> Station:
    """The rows that have this variable, or any. A date with empty cells is no record."""
    names = [variable] if variable in station.variables else station.variables
    is_empty = np.asarray(np.isnan([station.values[name] for name in names]).all(axis=0))
    return station.take(~is_empty) if is_empty.any() and not is_empty.all() else station


def at_site(station: Station, variable: str | None = None) -> str:
    """For a caption that can stand alone: 'at Bida, 2000 to 2012', in the variable's years."""
    source = with_values(station if station.dated else station.origin or station, variable)
    return _at(source, source.dates)


def at_sample(sample: Sample) -> str:
    """The same for the rows on which models are fitted or scored."""
    station = sample.station
    return (
        _at(station, station.dates[sample.rows]) if station.dated else at_site(station, "radiation")
    )


def _at(station: Station, dates: Dates) -> str:
    years = dict.fromkeys(str(year) for year in year_of(np.array([dates.min(), dates.max()])))
    return f"at {station.name}" + f", {' to '.join(years)}" * station.dated
