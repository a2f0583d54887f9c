"""Figures as plain data."""

from dataclasses import dataclass

from solarxl.science.variables import MJ

RADIATION_AXIS, SUNSHINE_AXIS = f"Radiation ({MJ})", "Sunshine (h)"
CLEARNESS_AXIS, RELATIVE_SUNSHINE_AXIS = "Clearness index K (–)", "Relative sunshine s (–)"


@dataclass(frozen=True)
class Axis:
    title: str
    low: float | None = None
    high: float | None = None
    step: float | None = None
    number_format: str = "General"
