import os
from pathlib import Path

import calc as office
import pytest

import solarxl
from solarxl.addins import libreoffice


@pytest.fixture(scope="session")
def bida():
    return solarxl.example("bida")


@pytest.fixture(scope="session")
def stations():
    """The folder of real station files, which belong to their publishers."""
    if not os.environ.get("SOLARXL_STATION_FILES"):
        pytest.skip("SOLARXL_STATION_FILES does not name a folder of real station files")
    return Path(os.environ["SOLARXL_STATION_FILES"])


@pytest.fixture(scope="session")
def needs_calc():
    if reason := office.why_unavailable():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def calc(needs_calc, tmp_path_factory):
    """LibreOffice with the extension installed."""
    folder = tmp_path_factory.mktemp("profile")
    with office.profile(folder):
        libreoffice.install()
    with office.running(folder) as running:
        yield running
