import os
import shutil
import subprocess
from pathlib import Path

import calc as office
import pandas as pd
import pytest
from files import as_text, save
from hypothesis import HealthCheck, settings
from mock_power import MockPower
from record import STATION
from reported import STATIONS
from support import require

import solarxl
from solarxl.addins.calc import extension
from solarxl.reference import download

# The same examples in every run, and no test that fails because a machine is slow.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")
# No test may reach the real service. Those that download set the address of a mock.
os.environ["SOLARXL_POWER_URL"] = "none"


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
def network(stations):
    """Reads a station of the folder `network`, which lies beside the real station files."""
    folder = stations.parent / "network"
    if not folder.is_dir():
        pytest.skip("there is no folder network beside SOLARXL_STATION_FILES")
    listed = pd.read_csv(folder / "stations.csv", index_col="file")

    def read(name, **options):
        site = listed.loc[f"{name}.csv"]
        path = folder / f"{name}.csv"
        return solarxl.read_station(path, site.latitude, elevation=site.elevation, **options)

    return read


@pytest.fixture(scope="session")
def beside_stations(stations):
    """Another folder of real data that lies beside the station files."""

    def folder(name):
        if not (stations.parent / name).is_dir():
            pytest.skip(f"there is no folder {name} beside SOLARXL_STATION_FILES")
        return stations.parent / name

    return folder


@pytest.fixture
def service(tmp_path, monkeypatch):
    """A mock of NASA POWER, with an empty cache. The waits between tries are only noted."""
    with MockPower() as mock:
        for name in ("XDG_CACHE_HOME", "LOCALAPPDATA"):
            monkeypatch.setenv(name, str(tmp_path / "cache"))
        monkeypatch.setenv("SOLARXL_POWER_URL", mock.address)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(download, "sleep", mock.waits.append)
        yield mock


@pytest.fixture(scope="session")
def needs_calc():
    require(office.why_unavailable())


@pytest.fixture(scope="session")
def calc(needs_calc, tmp_path_factory):
    """LibreOffice with the extension installed."""
    folder = tmp_path_factory.mktemp("profile")
    with office.profile(folder):
        extension.install()
    with office.running(folder) as running:
        yield running


@pytest.fixture
def read(tmp_path):
    def read(content, latitude=9.1, suffix=".xlsx", **options):
        path = tmp_path / "station.txt"
        if isinstance(content, dict):
            path = save(path.with_suffix(suffix), content)
        else:
            content = as_text(content) if isinstance(content, list) else content
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        before = path.read_bytes()
        station = solarxl.read_station(path, latitude, **options)
        assert path.read_bytes() == before
        return station

    return read


@pytest.fixture(scope="session")
def comparison():
    return solarxl.compare(STATION)


@pytest.fixture(scope="session")
def best():
    return solarxl.fit(STATION, "best")


@pytest.fixture(scope="session")
def report(tmp_path_factory):
    """The path of the report of one of `reported.STATIONS`."""
    folder = tmp_path_factory.mktemp("reports")

    def path_of(name):
        path = folder / f"{name}.xlsx"
        return path if path.exists() else solarxl.write_report(STATIONS[name](), path)

    return path_of


@pytest.fixture
def printed(needs_calc, tmp_path):
    require(None if shutil.which("pdftotext") else "pdftotext is not installed")

    def pages_of(path):
        with office.profile(tmp_path):
            command = ["soffice", "--headless", "--convert-to", "pdf", "--outdir", tmp_path, path]
            subprocess.run(command, check=True, capture_output=True)
        command = ["pdftotext", "-layout", tmp_path / path.with_suffix(".pdf").name, "-"]
        return subprocess.check_output(command, encoding="utf-8").split("\f")[:-1]

    return pages_of
