"""The H0, day length and ratios that a file gives, checked against those computed."""

from collections.abc import Iterator

import numpy as np

from solarxl.errors import counted
from solarxl.science.sun import ratio
from solarxl.station import Finding, Station

# More than the geometry methods, refraction or the choice of a month's day can explain.
_TOLERANCES = {"h0": 1.5, "daylength": 0.4}


def geometry(station: Station) -> Iterator[Finding]:
    for name, label, unit in (("h0", "H0", "MJ/m²"), ("daylength", "day length", "h")):
        given, true = station.values.get(f"given_{name}"), getattr(station, name)
        if given is not None and (off := np.abs(given - true) > _TOLERANCES[name]).any():
            worst = int(np.nanargmax(np.abs(given - true)))
            short = (
                f"The {label} in the file does not match latitude {station.latitude:g} in "
                f"{counted(int(off.sum()), 'row')}. For example, {station.where(worst)} has "
                f"{given[worst]:.2f} where it should be {true[worst]:.2f} {unit}."
            )
            message = f"{short} The {label} calculated from the latitude is used instead."
            yield Finding(f"{name}_disagrees", message, rows=station.rows(off), short=short)


def clearness_index(station: Station) -> Iterator[Finding]:
    values = station.values
    clearness = values.get("given_clearness")
    if clearness is None and {"given_h0", "radiation"} <= values.keys():
        clearness = ratio(values["radiation"], values["given_h0"])
    if clearness is not None and (above := clearness > 1).any():
        message = (
            f"The clearness index in the file is above 1 in {station.located(above)}, and reaches "
            f"{np.nanmax(clearness):.2f}. This would mean more radiation on the ground than above "
            "the atmosphere."
        )
        yield Finding("clearness_above_one", message, rows=station.rows(above))


def temperature_ratio(station: Station) -> Iterator[Finding]:
    values = station.values
    if {"given_tratio", "tmax", "tmin"} <= values.keys():
        inverted = np.isclose(values["given_tratio"] * values["tmin"], values["tmax"], rtol=0.01)
        if inverted.mean() > 0.5:
            heading = station.columns["given_tratio"].source
            message = f"The column '{heading}' contains Tmax/Tmin, but the models use Tmin/Tmax."
            yield Finding("ratio_inverted", message)
