"""An equation's value against Python's, its formula against ironcalc's, and its errors."""

import math
import re

import ironcalc
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx
from record import STATION

from solarxl import SolarXLError
from solarxl.science.models import MODELS
from solarxl.science.own.form import OwnEquation
from solarxl.science.published import find_model

ROW = {"sunshine": 6.0, "daylength": 12.0, "h0": 36.0, "latitude": 60.0, "day": 73.0}
ROW |= {"tmax": 32.0, "tmin": 20.0, "trange": 12.0, "humidity": 70.0, "cloud": 4.0, "dust": 3.0}
COEFFICIENTS = {"a": 0.3, "b": -1.5, "c": 2.0}
IN_PYTHON = {"s": 0.5, "RH": 70.0, **COEFFICIENTS, "exp": math.exp, "ln": math.log}
IN_PYTHON |= {"sqrt": math.sqrt, "sin": math.sin, "abs": abs, "min": min, "max": max}


def value(text):
    form = OwnEquation.of("Mine", text)
    design = form.design({name: np.array([x]) for name, x in ROW.items()})
    return form.clearness(np.array([COEFFICIENTS[n] for n in form.coefficients]), design)[0]


def in_a_cell(text):
    form, sheet = OwnEquation.of("Mine", text), ironcalc.create("book", "en", "UTC", "en")
    for row, number in enumerate(ROW.values(), 1):
        sheet.set_user_input(0, row, 1, repr(number))
    cells = {name: f"A{row}" for row, name in enumerate(ROW, 1)}
    formula = form.formula([repr(COEFFICIENTS[name]) for name in form.coefficients], cells)
    sheet.set_user_input(0, 1, 2, f"={formula}")
    sheet.evaluate()
    return sheet.get_cell_value(0, 1, 2)


@pytest.mark.parametrize(
    ("text", "by_hand"),
    [
        ("-s^2", -0.25),
        ("2^3^2", 512),
        ("2^-1", 0.5),
        ("8/4/2", 1),
        ("s^©", 0.25),
        ("RH^2/100", 49),
        ("a + b/H0", 0.3 - 1.5 / 36),
        ("8 - 4 - 2", 2),
        ("b^c", 2.25),
        ("K = 0.23 + 0.38 s", 0.42),
        ("H/H0 = 0.2 + 0.5(S/S0)", 0.45),
        ("=2e-2*RH", 1.4),
        ("s**2 − s³ × 2", 0),
        ("√ΔT √s", math.sqrt(6)),
        ("(TMAX - tmin)/Tmax", 0.375),
        ("c + C", 6),  # a coefficient, and the cloud
        ("Dust * s", 1.5),
        ("cos(lat)", 0.5),
        ("cos φ s", 0.25),
        ("cos(lat - 15)", math.sqrt(0.5)),
        ("cos(lat*pi/180)", 0.5),
        ("cos(radians(2*lat))", -0.5),
        ("lat/100", 0.6),
        ("sin(s)", math.sin(0.5)),
        ("cos(2*pi*day/365)", math.cos(math.radians(72))),
        ("tan(θ)", math.tan(math.radians(72))),
        ("log10(100) + ln1p(s) + tanh(s)", 2 + math.log(1.5) + math.tanh(0.5)),
        ("min(s; 0.3) + max(s, 0.3) + abs(b)", 2.3),
    ],
)
def test_values_by_hand(text, by_hand):
    assert value(text) == approx(by_hand, abs=1e-12)
    assert in_a_cell(text) == approx(by_hand, abs=1e-12)


def larger(parts):
    patterns = st.sampled_from(
        ["{} + {}", "{} - {}", "{}*{}", "{}/{}", "{}^{}", "({} + {})", "({}/{})", "min({}, {})"]
    )
    of_one = st.sampled_from(["-{}", "({})", "exp({})", "ln({})", "sqrt({})", "sin({})", "abs({})"])
    return st.builds(str.format, patterns, parts, parts) | st.builds(str.format, of_one, parts)


@settings(max_examples=300)
@given(
    st.recursive(st.sampled_from(["a", "b", "c", "s", "RH", "2.0", "0.7"]), larger, max_leaves=7)
)
def test_any_expression_has_pythons_value_and_keeps_it_in_print_and_in_a_cell(text):
    try:
        expected = eval(text.replace("^", "**"), {}, IN_PYTHON)
    except (ArithmeticError, ValueError, TypeError):
        expected = None
    assume(isinstance(expected, float) and abs(expected) < 1e6)
    assume(not np.isnan(found := value(text)))  # Python can go through complex numbers
    assert found == approx(expected, rel=1e-6, abs=1e-9)
    form = OwnEquation.of("Mine", text)
    printed = form.equation([str(COEFFICIENTS[n]).replace("-", "−") for n in form.coefficients])
    assert value(printed) == approx(found, rel=1e-6, abs=1e-9)
    assert in_a_cell(text) == approx(found, rel=1e-6, abs=1e-9)


@pytest.mark.parametrize("name", MODELS)
def test_an_equation_that_a_report_prints_can_be_pasted(name):
    model = MODELS[name]
    values = np.linspace(0.3, 1.7, len(model.coefficients))
    pasted = OwnEquation.of("Pasted", model.equation([repr(float(x)) for x in values]))
    conditions = {**STATION.screened, "elevation": np.full(len(STATION), 500.0)}
    conditions |= {"reference_h": 0.6 * STATION.h0, "reference_gap": np.full(len(STATION), 0.05)}
    expected = model.clearness(values, model.design(conditions))
    found = pasted.clearness(np.array([]), pasted.design(conditions))
    known = ~np.isnan(expected)
    assert known.sum() > 500 and found[known] == approx(expected[known], rel=1e-9)


@pytest.mark.parametrize(
    ("marked", "cause"),
    [
        ("a + b*>>", "A number, a coefficient or a variable"),
        ("a + >>* s", "A number, a coefficient or a variable"),
        ("a*(1 - exp(-b*s)>>", "closing bracket"),
        ("a + b*s>>)", "not opened"),
        ("0>>,23 + 0,38*s", "with a point"),
        ("a + b*s >>2", "A sign such as"),
        ("a + b*>>log(s)", "ln for the natural logarithm"),
        ("a + b*>>e^s", "write exp"),
        ("a + 1/2 >>s", "divisor"),
        ("a*s>>^1/2", "fraction in a power"),
        ("a*>>sin(360*day/365)", "degrees or in radians"),
        (">>H0*(a + b*s)", "do not multiply it by H0"),
        ("a*>>cos(2*lat)", "degrees or in radians"),
        (">>ln s^2", "brackets"),
        (">>A + B*s", "small letter"),
        ("a + b*>>H", "radiation cannot"),
        ("y >>= a + b*s", "right-hand side"),
        ("a + >>sinh(s)", "This function cannot"),
        ("min(s>>)", "two values"),
        ("a + >>1e999", "too large"),
        (">>__import__('os')", "This function cannot"),
        ("s>>.real", "cannot be used here"),
        ("a + s>>%", "cannot be used here"),
    ],
)
def test_an_error_marks_its_place(marked, cause):
    with pytest.raises(SolarXLError, match=re.escape(f"'{marked}'.") + f".*{cause}"):
        OwnEquation.of("Mine", marked.replace(">>", ""))


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("s" + " " * 600, "at most 600"),
        ("a" + "+s" * 100, "at most 100"),
        ("(" * 21 + "s" + ")" * 21, "20 deep"),
        ("-" * 99 + "s", "20 deep"),
    ],
)
def test_length_and_depth_are_limited(text, limit):
    with pytest.raises(SolarXLError, match=limit):
        OwnEquation.of("Mine", text)


def test_the_longest_sum_can_be_used():
    assert value("a" + "+s" * 99) == approx(0.3 + 49.5)


@settings(max_examples=500)
@given(st.text("abesSH0129.,;+-*/^()[]=√²φ_ é٣½\t'\"{}") | st.text(max_size=12))
def test_any_text_is_an_equation_or_a_clear_error(text):
    try:
        form = OwnEquation.of("Mine", text)
    except SolarXLError as error:
        assert ">>" in error.message
    else:
        assert form.equation().startswith("K = ")


@pytest.mark.parametrize("name", ["9.25", "-1e+308", "angstrom-prescot"])
def test_a_number_or_a_mistyped_name_is_no_equation(name):
    with pytest.raises(SolarXLError, match="is not known"):
        find_model(name)
