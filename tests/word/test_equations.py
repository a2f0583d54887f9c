"""An equation in the document, worked out from its Office Math, has the value that it should."""

import math
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx
from reported import without_namespaces
from textbook import sun
from textbook.comparison import scores

from solarxl.report.sections import method
from solarxl.science.equations import number
from solarxl.science.models import MODELS
from solarxl.science.own.form import OwnEquation
from solarxl.science.published import PUBLISHED
from solarxl.science.scores import Conventions
from solarxl.science.sun import METHODS
from solarxl.word.equations import equation

FUNCTIONS = {"ln": np.log, "exp": np.exp, "sin": np.sin, "cos": np.cos, "tan": np.tan}
FUNCTIONS |= {"acos": np.arccos, "abs": abs, "π": math.pi, "root": np.sqrt, "total": np.sum}
PATTERNS = {
    "f": "(({num})/({den}))",
    "sSup": "(({e})**({sup}))",
    "rad": "root({e})",
    "nary": "total({e})",
    "func": "{fName}({e})",
    "bar": "{e}_mean",
    "acc": "{e}_hat",
    "sSub": "{e}{sub}",
}


def in_python(element):
    """By the structure alone, with a product wherever two factors stand side by side."""
    if element.tag == "r":
        text = element.findtext("t").strip().replace("×", "*")
        return f"({text[:-1]}*π/180)" if text.endswith("°") else text
    if element.tag == "d":
        inside = in_python(element.find("e"))
        return f"abs({inside})" if element.find("dPr") is not None else f"({inside})"
    if element.tag in PATTERNS:
        return PATTERNS[element.tag].format(
            **{p.tag: in_python(p) for p in element if p.tag[-2:] != "Pr"}
        )
    pieces = [p for line in element for p in line] if element.tag == "eqArr" else element
    text = ""
    for piece in filter(None, map(in_python, pieces)):
        is_a_call = re.search(r"\w*$", text)[0] in FUNCTIONS.keys() - {"π"}
        is_a_product = re.search(r"[\w)]$", text) and re.match(r"[\w(]", piece) and not is_a_call
        text += "*" * bool(is_a_product) + piece
    return text


def worked_out(text, room=60, **values):
    xml = equation(text, room).replace("<m:oMath>", '<m:oMath xmlns:m="m">')
    right = in_python(without_namespaces(xml)).partition("=")[2]
    with np.errstate(all="ignore"):
        return eval(right, FUNCTIONS | values)


ROW = {"sunshine": 6.0, "daylength": 12.5, "h0": 36.0, "latitude": 20.0, "day": 73.0, "rain": 3.0}
ROW |= {"tmax": 32.0, "tmin": 20.0, "tmean": 26.0, "trange": 12.0, "humidity": 70.0, "cloud": 3.0}
ROW |= {"elevation": 900.0, "night_range": 11.0, "month_night_range": 10.0}
SYMBOLS = {"s": 0.48, "S": 6, "Snh": 1 / (0.8706 / 12.5 + 0.0003), "H0": 36, "P": 3, "wet": 1}
SYMBOLS |= {"Tmax": 32, "Tmin": 20, "Tmean": 26, "ΔT": 12, "RH": 70, "C": 3, "z": 900, "D": 11}
SYMBOLS |= {"Dm": 10, "φ": math.radians(20), "θ": 2 * math.pi * 73 / 365}
SYMBOLS["δ"] = math.radians(23.45 * math.sin(2 * math.pi * (284 + 73) / 365))
ROW |= {"reference_h": 0.6 * ROW["h0"], "reference_gap": 0.05}
SYMBOLS |= {"Kref": 0.6, "Dref": 0.05}
FORMS = {**MODELS, **{name: entry.model for name, entry in PUBLISHED.items()}}


@pytest.mark.parametrize("room", [25, 60])
def test_every_model_gives_its_clearness(room):
    for name, form in FORMS.items():
        values = np.linspace(0.7, 0.1, len(form.coefficients)).round(3)
        values[1::2] *= 1 if getattr(form, "bounds", None) or "default" in name else -1
        (k,) = form.clearness(values, form.design({n: np.array([x]) for n, x in ROW.items()}))
        text = form.equation([number(value, 6) for value in values])
        assert worked_out(text, room, **SYMBOLS) == approx(k), name


def larger(parts):
    of_two = st.sampled_from(["{} + {}", "{} - {}", "{}*{}", "{}/{}", "({})^({})", "({}/{})"])
    of_one = st.sampled_from(["-{}", "({})^2", "exp({})", "ln({})", "sqrt({})", "abs({})"])
    return st.builds(str.format, of_two, parts, parts) | st.builds(str.format, of_one, parts)


@settings(max_examples=200)
@given(
    st.recursive(st.sampled_from(["a", "b", "s", "RH", "2.0", "0.7"]), larger, max_leaves=9),
    st.sampled_from([12, 60]),
)
def test_a_users_equation_has_pythons_value(text, room):
    values = {"a": 0.3, "b": -1.5, "s": 0.48, "RH": 70.0}
    try:
        expected = eval(
            text.replace("^", "**"),
            {"exp": math.exp, "ln": math.log, "sqrt": math.sqrt, "abs": math.fabs},
            values,
        )
    except (ArithmeticError, ValueError, TypeError):
        expected = None
    assume(isinstance(expected, float) and abs(expected) < 1e6)
    form = OwnEquation.of("Mine", text)
    fitted = form.equation([number(values[name], 6) for name in form.coefficients])
    for printed in (form.equation(), fitted):
        assert worked_out(printed, room, **values) == approx(expected, rel=1e-6, abs=1e-9)


def test_the_geometry_gives_the_textbooks_h0_and_day_length():
    known = {"n": 73, "φ": math.radians(20), "Gsc": 1367}
    for symbol, text in zip(
        ("δ", "E0", "ωs"), (*METHODS["cooper"].equations, method.SUNSET), strict=True
    ):
        known[symbol] = worked_out(text, **known)
    assert worked_out(method.H0, **known) == approx(sun.extraterrestrial(20, 73))
    assert worked_out(method.DAY_LENGTH, **known) == approx(sun.daylength(20, 73))


def test_the_statistics_give_hydroerrs_values():
    days = pd.DataFrame({"k": [0.5, 0.6, 0.42, 0.55], "h0": [30, 35, 38, 33]})
    days, k = days.assign(radiation=days.k * days.h0), pd.Series([0.52, 0.57, 0.47, 0.56])
    expected = scores(k, days)
    known = {"E": k * days.h0, "M": days.radiation, "K": days.k, "K_hat": k, "n": 4}
    known |= {"M_mean": days.radiation.mean(), "K_mean": days.k.mean()}
    known |= {name: expected[name] for name in ("MBE", "RMSE")}
    equations = list(method.statistic_equations(Conventions()).values())[:-1]
    found = [worked_out(f"x = {text}", **known) for text in equations]
    assert found == approx(list(expected.values())[1:-1])
