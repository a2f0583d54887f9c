"""What a station's record was, and what was done to it, without the record itself."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from solarxl.analysis.resource.monthly_means import folded_variables
from solarxl.analysis.study import Study
from solarxl.station import Finding, Station


def with_values(station: Station, variable: str | None = None) -> Station:
    """The rows that have this variable, or any. A date with empty cells is no record."""
    names = [variable] if variable in station.variables else station.variables
    is_empty = np.asarray(np.isnan([station.values[name] for name in names]).all(axis=0))
    return station.take(~is_empty) if is_empty.any() and not is_empty.all() else station


@dataclass(frozen=True)
class Noted:
    """A finding, without its rows and fixes."""

    code: str
    variable: str | None
    short: str
    rows: int
    is_a_warning: bool

    @classmethod
    def of(cls, finding: Finding) -> "Noted":
        is_a_warning = finding.severity != "note"
        return cls(finding.code, finding.variable, finding.short, len(finding.rows), is_a_warning)


@dataclass(frozen=True)
class SatelliteSource:
    """A satellite series, without its values."""

    name: str
    publisher: str
    version: str = ""
    accessed: str = ""
    extent: str = ""  # if it is a reference beside the station

    @classmethod
    def all_of(cls, station: Station) -> list["SatelliteSource"]:
        found, own = [], station.columns.get("radiation")
        if series := station.reference:
            extent = "" if series.stands_alone else series.extent
            found.append(
                cls(series.name, series.publisher, series.version, series.accessed, extent)
            )
        if own and own.publisher and not (series and series.stands_alone):
            found.insert(0, cls(own.publisher, own.publisher))
        return found


@dataclass(frozen=True, eq=False)
class Provenance:
    paths: tuple[Path, ...]
    latitude: float
    longitude: float | None
    elevation: float | None
    method: str
    variables: list[str]
    # Of the record as it was read. The period is empty if the record names no years.
    rows: int
    step: str
    period: str
    averaged_to: str | None  # the step of the analysis, if that is another
    is_from_a_logger: bool
    conversions: dict[str, list[str]]  # the variables, by the words for their conversion
    rejected: int  # impossible values
    has_folded_months: bool
    findings: list[Noted]
    radiation_kind: str
    sources: list[SatelliteSource]

    @property
    def has_a_reference(self) -> bool:
        return any(source.extent for source in self.sources)

    @classmethod
    def of(cls, study: Study) -> "Provenance":
        station, source = study.station, with_values(study.station.as_recorded)
        columns = {n: source.columns[n] for n in source.variables if n in source.columns}
        conversions = defaultdict(list)
        for name, column in columns.items():
            for conversion in column.conversions:
                conversions[conversion].append(name)
        return cls(
            paths=station.files,
            latitude=station.latitude,
            longitude=station.longitude,
            elevation=station.elevation,
            method=station.method,
            variables=source.variables,
            rows=len(source),
            step=source.step,
            period=source.period * source.dated,
            averaged_to=None if station.origin is None else station.step,
            is_from_a_logger=any(column.from_logger for column in columns.values()),
            conversions=dict(conversions),
            rejected=sum(int(rows.sum()) for rows in station.as_recorded.impossible.values()),
            has_folded_months=bool(folded_variables(station)),
            findings=list(map(Noted.of, study.findings)),
            radiation_kind=station.radiation_kind,
            sources=SatelliteSource.all_of(station),
        )
