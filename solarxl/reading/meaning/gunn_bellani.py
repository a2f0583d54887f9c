"""Radiation in the millilitres that a Gunn-Bellani integrator distils. Each instrument has its own
factor. The readings look like MJ/m², so the values can never show that they are not."""

import re
from collections.abc import Iterable
from dataclasses import replace

from solarxl.errors import SolarXLError
from solarxl.fixes import Fix, SetUnit
from solarxl.reading.layout import preamble
from solarxl.reading.parsing import headings
from solarxl.reading.parsing.numbers import read_number
from solarxl.science.units import (
    GUNN_BELLANI_FACTORS,
    MILLILITRES,
    Unit,
    parse_unit,
    published_use,
)
from solarxl.station import Finding
from solarxl.station.advice import Advice
from solarxl.station.units.inference import unit_text

_MJ = parse_unit("MJ/m2", "radiation")
_LIKELY = 0.5, 3  # MJ m⁻² for 1 ml


class NoFactorError(SolarXLError):
    """Readings in millilitres, for which only the user knows the factor."""

    def __init__(self, message: str, units: list[Unit]) -> None:
        super().__init__(message, untried=_fixes(units))
        self.units = units


def unit_with(factor: float) -> Unit:
    """The unit of a reading, if 1 ml stands for so many MJ m⁻²."""
    return parse_unit(f"{factor:f} {_MJ.name}", "radiation")


def read_factor(text: str) -> Unit:
    """As a user types it. 1,216 has a decimal comma, since no factor is over a thousand."""
    factor = read_number(text.replace(",", "."), ".")
    if factor is None or not _LIKELY[0] <= factor <= _LIKELY[1]:
        raise SolarXLError(f"'{text}' is not a number from {_LIKELY[0]} to {_LIKELY[1]}.")
    return unit_with(factor)


def _fixes(units: Iterable[Unit]) -> tuple[Fix, ...]:
    return tuple(SetUnit.of("radiation", unit) for unit in units)


def sign_in(texts: Iterable[str], has_a_unit: bool) -> str | None:
    """The first of these texts that names the instrument, or gives radiation in millilitres.

    Unless the column `has_a_unit`, millilitres count even where no variable is named.
    """
    for text in texts:
        if headings.names_gunn_bellani(text) or any(
            _gives_millilitres(phrase, has_a_unit) for phrase in preamble.phrases([text])
        ):
            return " ".join(text.strip(' \t,;"').split())[:80]
    return None


def _gives_millilitres(phrase: str, has_a_unit: bool) -> bool:
    if headings.mentioned_in(phrase) == "radiation":
        return bool(re.search(r"\b(mls?|cc|mill?ilit\w+)\b", phrase, re.I))
    # Evaporation is read in millilitres too, and ML is Mali.
    is_another = headings.names_something_else(phrase) or "piche" in phrase.lower()
    return not (has_a_unit or is_another) and bool(re.search(r"\bm[lL]s?\b|(?i:mill?ilit)", phrase))


def _factors(advice: Advice) -> str:
    published = ", and ".join(
        f"{factor}{published_use(factor)}" for factor in GUNN_BELLANI_FACTORS.values()
    )
    return (
        f"{advice.unit.format(variable='radiation', unit='1.216 MJ/m2')} The number is the "
        f"radiation for 1 ml. The published factors are {published}. If your station has its own "
        "factor, use that instead."
    )


def no_factor_error(
    name: str, sign: str | None, stated: Unit | None, advice: Advice
) -> NoFactorError:
    """The error for a column `stated` to be in millilitres, or whose file has a `sign` of it."""
    is_sure = bool(stated and stated.is_millilitres)
    scale = stated.factor if stated and is_sure else MILLILITRES.factor
    units = [unit_with(scale * factor) for factor in GUNN_BELLANI_FACTORS.values()]
    cause = f"Column {name} is in millilitres (ml), so it needs the Gunn-Bellani factor."
    if not is_sure:
        units.append(_MJ)
        cause = (
            f"The file says '{sign}', so column {name} seems to be in millilitres (ml). "
            "If so, it needs the Gunn-Bellani factor."
        )
    return NoFactorError(f"{cause} {_factors(advice)}", units)


def warning(name: str, sign: str, stated: Unit, advice: Advice) -> Finding:
    """For a column that states a unit of energy, and so has probably been converted already."""
    short = (
        f"Column {name} is read in {unit_text(stated)}, which is the unit in the file. "
        f"But the file also says '{sign}'."
    )
    advice_on_ml = "If the values are still in millilitres, they need the Gunn-Bellani factor."
    message = f"{short} {advice_on_ml} {_factors(advice)}"
    units = [*map(unit_with, GUNN_BELLANI_FACTORS.values()), stated]
    finding = Finding("gunn_bellani", message, variable="radiation", untried=_fixes(units))
    return replace(finding, flag="radiation may be in millilitres", short=short)
