"""The .lambda files beside this one, as the formulas that an xlsx file stores.

A definition is `NAME = formula;`, as it would be typed in Excel, with // before a comment. Names in
small letters are a formula's own; functions are in capitals.
"""

import re
from collections.abc import Iterable
from pathlib import Path
from string import Template

import numpy as np

from solarxl.reading.parsing.dates import LAST_SERIAL
from solarxl.reading.parsing.numbers import LARGEST
from solarxl.science import calendar, screen, sun, variables
from solarxl.science.published import DEFAULTS, HARGREAVES_INLAND
from solarxl.science.scores import ACCEPTABLE_MPE
from solarxl.science.units import radiation_factor
from solarxl.station.checks import plausibility

UNITS = ("MJ/m2", "MJ", "kWh/m2", "kWh", "W/m2")
# The functions that are newer than Excel 2007, which a file stores with a prefix.
_NEWER = (
    "CONCAT DROP HSTACK IFNA ISOMITTED LAMBDA LET MAP SEQUENCE T.INV TOCOL VSTACK XMATCH".split()
)
_TOKEN = re.compile(r'"[^"]*"|#[A-Z/0]+[!?]|\d[\d.]*(?:E[-+]\d+)?|\[\w+\]|[A-Za-z][\w.]*|\s+')
_DEFINITION = re.compile(r"^([\w.]+) = (.*?\));$", re.MULTILINE | re.DOTALL)


def _row(values: Iterable[object]) -> str:
    cells = (f'"{value.lower()}"' if isinstance(value, str) else str(value) for value in values)
    return "{" + ",".join(cells) + "}"


def _constants() -> dict[str, object]:
    temperature, (fao_a, fao_b) = variables.VARIABLES["tmax"], DEFAULTS["angstrom"].values
    return {
        "methods": _row(sun.METHODS),
        "solar_constants": _row(method.solar_constant for method in sun.METHODS.values()),
        "polar_latitude": sun.POLAR_LATITUDE,
        "units": _row(UNITS),
        "unit_factors": _row(map(radiation_factor, UNITS)),
        "month_numbers": _row(f"{month:02}" for month in range(1, 13)),
        "month_labels": _row(calendar.MONTH_LABELS),
        "month_names": _row(calendar.MONTH_NAMES),
        "month_lengths": _row(calendar.MONTH_LENGTHS),
        "month_starts": _row(np.cumsum(calendar.MONTH_LENGTHS) - calendar.MONTH_LENGTHS + 1),
        "mean_days": _row(calendar.MEAN_DAYS),
        "last_serial": LAST_SERIAL,
        "largest": f"{LARGEST:.0E}",
        "missing_codes": _row(variables.MISSING_CODES),
        "most_radiation": variables.VARIABLES["radiation"].highest,
        "coldest": temperature.lowest,
        "hottest": temperature.highest,
        "lowest_elevation": variables.LOWEST_ELEVATION,
        "highest_elevation": variables.HIGHEST_ELEVATION,
        "twilight": screen.TWILIGHT,
        "dead_sensor": screen.DEAD_SENSOR_CLEARNESS,
        "sunshine_allowance": screen.SUNSHINE_ALLOWANCE,
        "ratio_at_most": plausibility.RATIO_AT_MOST,
        "lowest_top_clearness": plausibility.LOWEST_TOP_CLEARNESS,
        "most_impossible": plausibility.MOST_IMPOSSIBLE,
        "seasonal_latitude": plausibility.SEASON_TESTS[0][2],
        "reversed": plausibility.REVERSED,
        "well_explained": plausibility.WELL_EXPLAINED,
        "far_better": plausibility.FAR_BETTER,
        "fao_a": fao_a,
        "fao_b": fao_b,
        "hargreaves_k": HARGREAVES_INLAND,
        "acceptable_mpe": ACCEPTABLE_MPE,
    }


def _stored(match: re.Match[str]) -> str:
    token = match[0]
    if token.startswith("["):
        return f"_xlop.{token[1:-1]}"
    if token in _NEWER:
        return f"_xlfn.{token}"
    if token[0].islower() and "." not in token:
        return f"_xlpm.{token}"
    return token.strip()


def definitions() -> dict[str, str]:
    """Each name, with its formula. Helpers come first."""
    files = (Path(__file__).with_name(f"{name}.lambda") for name in ("helpers", "functions"))
    text = re.sub(r"(?m)^ *//.*\n", "", "".join(file.read_text("utf-8") for file in files))
    filled = Template(text).substitute(_constants())
    return {name: _TOKEN.sub(_stored, formula) for name, formula in _DEFINITION.findall(filled)}
