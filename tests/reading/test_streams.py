"""Open files and streams give what their paths give. The data are Bida's table, or synthetic."""

import io
import os
import zipfile
from contextlib import ExitStack

import pytest
from files import HEAD, as_text, assert_is_bida, rows, save
from support import ROOT

import solarxl
from solarxl import SolarXLError
from solarxl.reading import files

TEXT = as_text(rows())
WITH_A_TYPO = [*rows()[:3], ["Mar", "n.a.d", 20], *rows()[4:]]


def facts(station):
    return station.to_frame().to_csv(), station.columns, solarxl.check(station)


class Pipe(io.RawIOBase):
    """It has no name, cannot seek, and gives only a few bytes at a time."""

    def __init__(self, data):
        rest = io.BytesIO(data)
        self.read = lambda _: rest.read(7)


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "xls", "ods"])
def test_every_format_gives_the_values_and_findings_of_its_path(tmp_path, suffix):
    path = tmp_path / f"bida.{suffix}"
    path.write_text(as_text(WITH_A_TYPO)) if suffix == "csv" else save(path, {"Data": WITH_A_TYPO})
    expected = solarxl.read_station(path, 9.1)
    assert "unreadable_cell" in {finding.code for finding in solarxl.check(expected)}
    with ExitStack() as stack:
        modes = ["rb", "r"] if suffix == "csv" else ["rb"]
        named = [stack.enter_context(path.open(mode)) for mode in modes]
        unnamed = [io.BytesIO(path.read_bytes()), Pipe(path.read_bytes())]
        unnamed.append(stack.enter_context(os.fdopen(os.open(path, os.O_RDONLY), "rb")))
        unnamed += [io.StringIO(path.read_text())] if suffix == "csv" else []
        for stream in (*named, *unnamed):
            station = solarxl.read_station(stream, 9.1)
            assert facts(station) == facts(expected) and not stream.closed
            about = ("bida", (path,)) if stream in named else ("Station", ())
            assert (station.name, station.paths) == about


def test_reading_starts_at_the_current_position():
    stream = io.StringIO("Latitude: 50\n" + TEXT)
    stream.readline()
    with pytest.raises(SolarXLError, match="The latitude is not in the file"):
        solarxl.read_station(stream)


def test_text_is_not_decoded_again():
    text = as_text(rows(["Month", "Sunshine (h)", "Radiation (MJ/m²)"]))
    assert_is_bida(solarxl.read_station(io.StringIO(text), 9.1, encoding="utf-16"))


def test_a_name_that_is_not_on_the_disk_is_not_a_path():
    with zipfile.ZipFile(io.BytesIO(), "w") as archive:
        archive.writestr("records/bida.csv", TEXT)
        station = solarxl.read_station(archive.open("records/bida.csv"), 9.1)
    assert (station.name, station.paths) == ("bida", ())


def test_a_report_is_never_written_over_an_open_file(tmp_path):
    with (path := save(tmp_path / "bida.xlsx", {"Data": rows()})).open("rb") as file:
        station = solarxl.read_station(file, 9.1)
    with pytest.raises(SolarXLError, match="is an input file"):
        solarxl.write_report(station, path, force=True)


def test_streams_and_paths_are_joined(tmp_path):
    sunshine, radiation = (as_text([row[0], row[i]] for row in rows()) for i in (1, 2))
    (path := tmp_path / "bida.csv").write_text(radiation)
    mixed = solarxl.read_station([io.StringIO(sunshine), path], 9.1)
    assert_is_bida(mixed)
    assert (mixed.name, mixed.paths) == ("bida", (path,))
    assert "stream 1 (sunshine) and bida.csv (radiation)" in mixed.notes[-1].message

    twins = [io.BytesIO(text.encode()) for text in (sunshine, radiation)]
    twins[0].name = twins[1].name = "upload.csv"
    assert_is_bida(solarxl.read_station(twins, 9.1))


@pytest.mark.parametrize(
    ("name", "latitude"), [("ecad_100W.csv", 47.5), ("sheet_per_variable_ml.xlsx", 10.5)]
)
def test_an_error_has_the_fixes_of_its_path(name, latitude):
    path, fixes = ROOT / "tests" / "awkward" / name, []
    for source in (path, Pipe(path.read_bytes())):
        with pytest.raises(SolarXLError) as refusal:
            solarxl.read_station(source, latitude)
        fixes.append([str(fix) for fix in refusal.value.fixes])
    assert fixes[0] == fixes[1] != []


def test_a_finding_has_the_fixes_of_its_path():
    path = ROOT / "tests" / "awkward" / "hours_then_minutes.csv"
    findings = solarxl.check(solarxl.read_station(Pipe(path.read_bytes()), 9.1))
    assert findings == solarxl.check(solarxl.read_station(path, 9.1)) and findings[0].fixes


def test_a_stream_that_cannot_be_read_is_refused(tmp_path):
    (closed := io.StringIO(TEXT)).close()
    (exhausted := io.BytesIO(TEXT.encode())).read()
    workbook = save(tmp_path / "a.xlsx", {"Data": [HEAD]})
    with (tmp_path / "out.csv").open("w") as output, workbook.open(encoding="utf-8") as decoded:
        for stream, cause in (
            (closed, "The stream is closed"),
            (exhausted, r"already at its end\..*seek\(0\)"),
            (output, r"out\.csv\. The stream cannot be read .* open for reading"),
            (decoded, r"a\.xlsx\. .* binary mode"),
        ):
            with pytest.raises(SolarXLError, match=cause):
                solarxl.read_station(stream, 9.1)


def test_an_endless_stream_is_refused_at_the_limit(monkeypatch):
    monkeypatch.setattr(files, "MOST_BYTES", 1000)
    endless = Pipe(b"")
    endless.read = lambda _: b"1,2\n"
    with pytest.raises(SolarXLError, match=r"larger than .* that solarxl reads"):
        solarxl.read_station(endless, 9.1)
