"""What the report of several stations says."""

from collections.abc import Callable, Iterable

from solarxl.analysis.several.comparison import StationComparison
from solarxl.report.parts import Part, Section
from solarxl.report.several import models, overview, regional, satellite

# By name: the title, and the function that gives the parts.
_SECTIONS: dict[str, tuple[str, Callable[[StationComparison], Iterable[Part]]]] = {
    "Overview": ("The stations and their best models", overview.overview),
    "Monthly": ("Monthly radiation at the stations", overview.monthly),
    "Calibration": ("The models in the calibration years", models.calibration),
    "Validation": ("The models in the validation years", models.validation),
    "Regional": ("One equation for all the stations", regional.regional),
    "Transfer": ("Each station's equation at the other stations", regional.transfer),
    "Satellite": ("The stations and the satellite", satellite.satellite),
}


def several_sections(several: StationComparison) -> list[Section]:
    """Those that have anything to say."""
    sections = (Section(name, title, [*of(several)]) for name, (title, of) in _SECTIONS.items())
    return [section for section in sections if section.parts]
