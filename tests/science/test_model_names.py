import pytest

import solarxl
from solarxl import SolarXLError, udfs
from solarxl.science.models import MODELS
from solarxl.science.published import PUBLISHED, find_model, spellings


def test_every_spelling_stands_for_its_own_model_alone():
    for entry in (*MODELS.values(), *PUBLISHED.values()):
        assert all(find_model(text) is entry for text in spellings(entry)), entry.name


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Ångström-Prescott", "angstrom"),
        ("A\u030angstro\u0308m–Prescott", "angstrom"),
        (" ANGSTROM PRESCOTT model", "angstrom"),
        ("Arinze & Obi", "arinze_obi"),
        ("Hargreaves and Samani", "hargreaves"),
        ("Bakırcı", "linear_exp"),
        ("Sen", "power"),
        ("FAO 56", "fao56"),
    ],
)
def test_usual_spellings(text, name):
    assert find_model(text).name == name


@pytest.mark.parametrize("text", ["", "model", "Samani 2000", "angstrom 2", "太陽 angstrom"])
def test_a_name_is_never_guessed(text):
    with pytest.raises(SolarXLError, match=f"The model '{text}' is not known"):
        find_model(text)


def test_a_display_name_serves_wherever_a_model_is_named(bida):
    name = "Ångström-Prescott"
    assert solarxl.fit(bida, name).model == solarxl.compare(bida)[name].model == "angstrom"
    assert solarxl.fit(bida, name, predictors=["s"]).model == "linear: s"
    assert set(solarxl.estimate(bida, name).model) == {"angstrom"}
    assert udfs.MODEL_ESTIMATE(name, 6.0, 9.1, 17) == udfs.ANGSTROM_H(6.0, 9.1, 17)
