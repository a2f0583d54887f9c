"""The report on paper, as LibreOffice prints it."""

import re

import pytest
from reported import fullest

import solarxl


def assert_fit_for_a_thesis(pages):
    sheets = [re.search(r"(\w[\w ]*), page \d+\s*$", page)[1] for page in pages if page.strip()]
    assert len(pages) <= 25
    assert sheets.count("Summary") == 1 and "Figure 1." in pages[0]
    assert not {"Data", "Chart data"} & set(sheets)
    assert not re.search("###|Not available", "".join(pages))
    numbers = re.findall(r"^\s*Table (\w+)\. ", "".join(pages), re.MULTILINE)
    assert numbers == [str(number) for number in range(1, len(numbers) + 1)]


def test_the_fullest_report(printed, tmp_path):
    path = solarxl.write_report(fullest(), tmp_path / "full.xlsx", validate_from=2010)
    assert_fit_for_a_thesis(printed(path))


@pytest.mark.parametrize("name", ["bida", "warri"])
def test_reports_of_monthly_means(printed, report, name):
    assert_fit_for_a_thesis(pages := printed(report(name)))
    assert "P50: exceeded in five years of ten" in "".join(pages)
