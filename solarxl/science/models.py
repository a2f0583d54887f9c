"""Every model, each declared once. The terms are those of terms.py."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from solarxl.errors import SolarXLError
from solarxl.science.arrays import Floats
from solarxl.science.bayesian import Pooled
from solarxl.science.forms import Curve, Linear, Model, Trendline, coefficient_names
from solarxl.science.terms import Term, parse_term

KANO, _PORT_HARCOURT, _MINNA = "Akpootu et al. 2022", "Port Harcourt 2015", "Awode et al. 2018"
OWN_SOURCE = "the user's own"
_OWN_PREFIX = "linear:"
_MOST_PREDICTORS = 30


def terms(text: str) -> tuple[Term, ...]:
    return tuple(parse_term(term) for term in text.split())


def linear(name: str, title: str, text: str, source: str, **more: Any) -> Linear:
    """The sum of the terms in `text`, each times a coefficient. `more` are other fields of it."""
    more.setdefault("coefficients", coefficient_names(len(text.split())))
    return Linear(name=name, title=title, source=source, terms=terms(text), **more)


_one_term = partial(linear, coefficients=("k",))


def _trendline(name: str, title: str, term: str, text: str, source: str, **more: Any) -> Trendline:
    more |= {"coefficients": ("a", "b"), "function": lambda a, b, x: a * np.exp(b * x)}
    more |= {"text": text, "cell_text": "{a}*EXP({b}*{0})"}
    return Trendline(name=name, title=title, source=source, terms=terms(term), **more)


def _extended(name: str, title: str, required: str, optional: str = "") -> Linear:
    """solarxl's own models: fitted on H, and offered only where a long record supports them."""
    form = linear(name, title, f"{required} {optional}", "solarxl", fit_on="radiation")
    return replace(form, optional=len(optional.split()), bounded=True, rows_per_coefficient=20)


def bristow_campbell(a: float, b: float | Floats, c: float, night_range: Floats) -> Floats:
    """K [-] from the temperature range D [°C], Bristow and Campbell (1984)."""
    return np.asarray(a * (1 - np.exp(-b * night_range**c)))


def donatelli_campbell(
    tau: float, b: float, tnc: float, night_range: Floats, tmean: Floats, tmin: Floats
) -> Floats:
    """K [-] from temperatures [°C], Donatelli and Campbell (1998)."""
    f = 0.017 * np.exp(np.exp(-0.053 * tmean))
    return np.asarray(tau * (1 - np.exp(-b * f * night_range**2 * np.exp(tmin / tnc))))


_SEASON = "season_cos season_sin"
_SEASONAL_SUNSHINE = f"1 s sqrt(s) {_SEASON} s*season_cos s*season_sin"

# The terms of both sets in analysis/pooled/prior.py, in an order that keeps that of each.
_POOLED_TERMS = (
    "1 s sqrt(s) s^2 noon_sun sqrt(trange) sqrt(trange)*sqrt(s) trange "
    "humidity humidity*sqrt(s) ln1p(rain) ln1p(rain)*sqrt(s) wet cloud"
)


def _with_a_prior(name: str, title: str, text: str, daily_only: bool) -> Pooled:
    chosen = terms(f"{text} {_SEASON} s*season_cos s*season_sin")
    return Pooled(
        name=name,
        title=title,
        source="solarxl",
        terms=chosen,
        coefficients=coefficient_names(len(chosen)),
        optional=len(chosen) - 1,
        fit_on="radiation",
        daily_only=daily_only,
        bounded=True,
    )


POOLED = _with_a_prior("pooled", "Pooled", _POOLED_TERMS, True)
BLEND = _with_a_prior(
    "satellite_blend", "Satellite blend", f"{_POOLED_TERMS} reference_k reference_gap", False
)

# The twelve forms of the Kano and Ikeja study.
_SUNSHINE_ALONE = [
    linear(
        "angstrom",
        "Ångström-Prescott",
        "1 s",
        "Ångström 1924, Prescott 1940",
        aliases=("Prescott", "Angstroem", "Angstroem-Prescott"),
    ),
    linear("quadratic", "Quadratic", "1 s s^2", "Ögelman et al. 1984", aliases=("Ögelman",)),
    linear("cubic", "Cubic", "1 s s^2 s^3", "Samuel 1991", aliases=("Samuel",)),
    linear("linear_log", "Linear-logarithmic", "1 s ln(s)", "Newland 1988", aliases=("Newland",)),
    linear(
        "logarithmic",
        "Logarithmic",
        "1 ln(s)",
        "Ampratwum and Dorvlo 1999",
        aliases=("Ampratwum and Dorvlo",),
    ),
    linear("linear_exp", "Linear-exponential", "1 s exp(s)", "Bakirci 2009", aliases=("Bakirci",)),
    linear("exponential", "Exponential", "1 exp(s)", "Almorox and Hontoria 2004"),
    linear("louche", "Louche", "1 s_louche", "Louche et al. 1991"),
    _trendline("power", "Power", "ln(s)", "{a} s^{b}", "Şen 2007", aliases=("Şen",)),
    _trendline(
        "exp_power", "Exponential power", "s", "{a} exp({b} s)", "Almorox and Hontoria 2004"
    ),
    linear(
        "quadratic_lat1", "Quadratic times cos latitude", "1 s*cos_latitude s^2*cos_latitude", KANO
    ),
    linear(
        "quadratic_lat2", "Quadratic over cos latitude", "1 s/cos_latitude s^2/cos_latitude", KANO
    ),
]
# Those of the Port Harcourt study.
_WITH_WEATHER = [
    linear("sunshine_temp", "Sunshine and temperature", "1 s tmean", _PORT_HARCOURT),
    linear(
        "sunshine_temp_humidity",
        "Sunshine, temperature and humidity",
        "1 s tmean humidity",
        _PORT_HARCOURT,
    ),
    linear("sunshine_humidity", "Sunshine and humidity", "1 s humidity", _PORT_HARCOURT),
    linear("sunshine_rain", "Sunshine and rain", "1 s rain", _PORT_HARCOURT),
    linear(
        "sunshine_temp_humidity_rain",
        "Sunshine, temperature, humidity and rain",
        "1 s tmean humidity rain",
        _PORT_HARCOURT,
    ),
]
# Those of the Minna study.
_CORRELATIONS = [
    linear("temperature", "Mean temperature", "1 tmean", _MINNA),
    linear("temperature_ratio", "Temperature ratio", "1 tratio", _MINNA),
    linear("humidity", "Relative humidity", "1 humidity", _MINNA),
]
_DECLARED: list[Model] = [
    *_SUNSHINE_ALONE,
    *_WITH_WEATHER,
    *_CORRELATIONS,
    _one_term("hargreaves", "Hargreaves-Samani", "sqrt(trange)", "Hargreaves and Samani 1982"),
    _one_term("annandale", "Annandale", "thin_air*sqrt(trange)", "Annandale et al. 2002"),
    linear("chen", "Chen", "sqrt(trange) 1", "Chen et al. 2004"),
    Curve(
        name="bristow_campbell",
        title="Bristow-Campbell",
        source="Bristow and Campbell 1984",
        terms=terms("night_range"),
        coefficients=("a", "b", "c"),
        function=bristow_campbell,
        text="{a} (1 − exp(−{b} D^{c}))",
        cell_text="{a}*(1-EXP(-{b}*{0}^{c}))",
        start=(0.7, 0.05, 1.5),
        bounds=((0.1, 1), (1e-6, 10), (0.1, 5)),
        daily_only=True,
    ),
    Curve(
        name="donatelli_campbell",
        title="Donatelli-Campbell",
        aliases=("Campbell-Donatelli",),
        source="Donatelli and Campbell 1998",
        terms=terms("night_range tmean tmin"),
        coefficients=("tau", "b", "tnc"),
        function=donatelli_campbell,
        text="{tau} (1 − exp(−{b} × 0.017 exp(exp(−0.053 Tmean)) D² exp(Tmin/{tnc})))",
        cell_text="{tau}*(1-EXP(-{b}*0.017*EXP(EXP(-0.053*{1}))*{0}^2*EXP({2}/{tnc})))",
        start=(0.7, 0.3, 50),
        bounds=((0.1, 1), (1e-4, 100), (5, 1000)),
        daily_only=True,
    ),
    # H = H0 (a √ΔT + b √(1 − C/8)) + c, divided through by H0.
    linear(
        "supit",
        "Supit and van Kappel",
        "sqrt(trange) sqrt(clear) 1/h0",
        "Supit and van Kappel 1998",
        fit_on="radiation",
    ),
    _extended("sqrt_sunshine", "Square root of sunshine", "1 s sqrt(s)"),
    _extended("sunshine_season", "Sunshine and season", _SEASONAL_SUNSHINE),
    _extended(
        "sunshine_weather",
        "Sunshine and weather",
        _SEASONAL_SUNSHINE,
        "sqrt(trange) sqrt(trange)*sqrt(s) humidity humidity*sqrt(s) "
        "ln1p(rain) ln1p(rain)*sqrt(s) cloud cloud*sqrt(s)",
    ),
    _extended(
        "weather_only",
        "Weather only",
        f"1 {_SEASON}",
        "sqrt(trange) trange sqrt(trange)*season_cos sqrt(trange)*season_sin "
        "humidity humidity^2 ln1p(rain) wet cloud cloud^2",
    ),
    POOLED,
    BLEND,
]
MODELS = {model.name: model for model in _DECLARED}

# For a row with no sunshine or weather at all: what is usual at that time of year.
SEASON_ONLY = _extended("season_only", "Season only", f"1 {_SEASON}")
PORT_HARCOURT_MODELS = ("angstrom", *(model.name for model in _WITH_WEATHER))
CORRELATION_MODELS = ("angstrom", *(model.name for model in _CORRELATIONS))
SUNSHINE_FORMS = tuple(model.name for model in _SUNSHINE_ALONE)
# As the Kano and Ikeja study divides them, though exp_power was in print before it.
PROPOSED_FORMS = ("exp_power", "quadratic_lat1", "quadratic_lat2")
EXISTING_FORMS = tuple(name for name in SUNSHINE_FORMS if name not in PROPOSED_FORMS)


def own_model_name(predictors: str | Sequence[str]) -> str:
    """The name of the linear model with these predictors: 'linear: s + humidity'."""
    text = predictors if isinstance(predictors, str) else " + ".join(predictors)
    return f"{_OWN_PREFIX} {text}"


def own_model(name: str) -> Linear | None:
    """The model that a name such as 'linear: s + sqrt(trange)' describes; None for other names."""
    if not name.strip().lower().startswith(_OWN_PREFIX):
        return None
    pieces = re.split("[+,]", name.split(":", 1)[1])
    if len(pieces) > _MOST_PREDICTORS:
        raise SolarXLError(f"A linear model can have at most {_MOST_PREDICTORS} predictors.")
    texts = [parse_term(piece).text for piece in pieces]
    spelt = own_model_name(texts)
    return linear(spelt, spelt, " ".join(["1", *texts]), OWN_SOURCE)
