"""Each result shows as a table in a notebook."""

from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
from pytest import approx
from support import BIDA_AB, RADIATION

import solarxl


def rows_of(result):
    """The cells of its tables, by the first cell of each row."""
    page = ElementTree.fromstring(f"<div>{result._repr_html_()}</div>")
    rows = ([cell.text for cell in row] for row in page.iter("tr"))
    return {first: others for first, *others in rows}


def test_a_station(bida):
    unit, *figures = rows_of(bida)["Radiation"]
    assert unit == "MJ m⁻² day⁻¹"
    assert list(map(float, figures)) == approx([12, np.mean(RADIATION), 15, 21.9], abs=0.005)


def test_a_calibration_and_a_comparison(bida):
    fitted, compared = rows_of(solarxl.fit(bida)), rows_of(solarxl.compare(bida))
    assert [float(fitted[name][0]) for name in "ab"] == BIDA_AB
    assert fitted["RMSE"][0] == compared["Ångström-Prescott"][2] == "0.6843"
    assert "Power *" in compared and "angstrom" not in compared


def test_a_study(bida):
    study = solarxl.make_study(bida)
    assert rows_of(study)["Jan"][0] == "18.6" and "1,933 kWh/m² (P50)" in study._repr_html_()


def test_findings(bida):
    findings = solarxl.check(solarxl.example("minna"))
    assert isinstance(findings, tuple) and findings._repr_html_().count("<tr>") == len(findings) + 1
    assert "Warning" in rows_of(findings) and "no problems" in solarxl.check(bida)._repr_html_()


def test_the_users_text_stays_text(bida):
    named = replace(bida, name="<script>alert(1)</script>")
    for result in (named, solarxl.make_study(named)):
        assert "&lt;script&gt;" in result._repr_html_() and "<script" not in result._repr_html_()
