"""Fitted equations as text that a reader can copy."""

from collections.abc import Callable, Sequence

import numpy as np

from solarxl.science.arrays import Floats

_FEWEST_DIGITS, FULL_DIGITS = 4, 15
_TOLERANCE = 0.005


def number(value: float, digits: int) -> str:
    """A coefficient to so many significant digits, never in exponent form."""
    text = np.format_float_positional(value, digits, unique=False, fractional=False, trim="-")
    return text.replace("-", "−")


def digits_needed(values: Floats, estimate: Callable[[Floats], Floats]) -> int:
    """The fewest digits with which printed coefficients give every estimate to within 0.005."""
    exact = estimate(values)
    for digits in range(_FEWEST_DIGITS, FULL_DIGITS):
        rounded = np.array([float(f"{value:.{digits}g}") for value in values])
        if np.abs(estimate(rounded) - exact).max() < _TOLERANCE:
            return digits
    return FULL_DIGITS


def sum_of(coefficients: Sequence[str], symbols: Sequence[str]) -> str:
    """'a + b s − c s²' from its coefficients and symbols; the constant's symbol is empty."""
    terms = (" ".join(pair).strip() for pair in zip(coefficients, symbols, strict=True))
    return " + ".join(terms).replace("+ −", "− ")
