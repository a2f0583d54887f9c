"""Solar radiation from ordinary weather records.

The names below and the worksheet functions in `solarxl.udfs` are the public interface. They load
on first use, so that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.0.0"

if TYPE_CHECKING:
    from solarxl.analysis.calibration import Calibration as Calibration
    from solarxl.analysis.compare import compare as compare
    from solarxl.analysis.comparison import Comparison as Comparison
    from solarxl.analysis.estimate import estimate as estimate
    from solarxl.analysis.fitting import fit as fit
    from solarxl.analysis.storage import load_calibration as load_calibration
    from solarxl.analysis.storage import save_calibration as save_calibration
    from solarxl.analysis.sunshine import regress_sunshine as regress_sunshine
    from solarxl.errors import SolarXLError as SolarXLError
    from solarxl.stations.examples import example as example
    from solarxl.stations.geometry import daylength as daylength
    from solarxl.stations.geometry import extraterrestrial_h0 as extraterrestrial_h0
    from solarxl.stations.quality import check as check
    from solarxl.stations.reading import read_station as read_station
    from solarxl.stations.station import Station as Station
    from solarxl.workbooks.report import add_report_sheets as add_report_sheets
    from solarxl.workbooks.report import write_report as write_report
    from solarxl.workbooks.templates import fill_template as fill_template

_HOMES = {
    "Calibration": "analysis.calibration",
    "Comparison": "analysis.comparison",
    "SolarXLError": "errors",
    "Station": "stations.station",
    "add_report_sheets": "workbooks.report",
    "check": "stations.quality",
    "compare": "analysis.compare",
    "daylength": "stations.geometry",
    "estimate": "analysis.estimate",
    "example": "stations.examples",
    "extraterrestrial_h0": "stations.geometry",
    "fill_template": "workbooks.templates",
    "fit": "analysis.fitting",
    "load_calibration": "analysis.storage",
    "read_station": "stations.reading",
    "regress_sunshine": "analysis.sunshine",
    "save_calibration": "analysis.storage",
    "write_report": "workbooks.report",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'solarxl' has no attribute {name!r}")
    return getattr(import_module(f"solarxl.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
