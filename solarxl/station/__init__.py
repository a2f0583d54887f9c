"""A station's record, its checks and its averaging. It knows nothing of files or cells."""

from solarxl.station.findings import STILL_USED, Finding, Severity, rows_text
from solarxl.station.station import Station, require_station

__all__ = ["STILL_USED", "Finding", "Severity", "Station", "require_station", "rows_text"]
