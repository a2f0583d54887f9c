"""What a user pastes into this system's shell, or types in it. The data are synthetic."""

import json
import shlex
import subprocess
import sys

import pandas as pd
import pytest
from support import cli, synthetic

DAYS = synthetic(9.1, 1).drop(columns="cloud")


@pytest.mark.parametrize("heading", ["Strahlung (Ø 100%)", 'It\'s "R" & $HOME', "R 1"])
def test_a_fix_is_a_command_for_this_systems_shell(tmp_path, heading):
    frame = DAYS[["date", "sunshine"]].assign(**{heading: DAYS.radiation})
    frame.to_csv(path := tmp_path / "my station.csv", index=False)
    refused = cli("fit", path, "--lat", 9.1, "--json")
    printed = json.loads(refused.stdout)
    assert refused.returncode == 2 and list(printed) == ["error", "mends"]
    command = refused.stderr.splitlines()[3].strip()
    if sys.platform != "win32":
        assert shlex.split(command)[-len(printed["mends"][0]) :] == printed["mends"][0]
    pasted = subprocess.run(command, shell=True, capture_output=True)
    assert json.loads(pasted.stdout)["n"] == 365


def test_a_fix_of_a_warning_replaces_the_file_that_was_written(tmp_path):
    DAYS.rename(columns={"sunshine": "Lama"}).to_csv(tmp_path / "s.csv", index=False)
    run = cli("estimate", "s.csv", "--lat", 9.1, "-o", "e.csv", cwd=tmp_path)
    command = next(line for line in run.stderr.splitlines() if line.startswith("  "))
    subprocess.run(command.strip(), shell=True, check=True, capture_output=True, cwd=tmp_path)
    assert pd.read_csv(tmp_path / "e.csv").model[0] != "weather_only"


def test_a_pattern_is_expanded_and_no_input_is_written_over(tmp_path):
    DAYS[:200].to_csv(tmp_path / "y1.csv", index=False)
    DAYS[200:].to_csv(tmp_path / "y2.csv", index=False)
    read = json.loads(cli("check", tmp_path / "y?.csv", "--lat", 9.1, "--json").stdout)
    assert (read["rows"], read["start"], read["end"]) == (365, "2001-01-01", "2001-12-31")
    run = cli("estimate", "*.csv", "--lat", 9.1, "-o", "y2.csv", "--force", cwd=tmp_path)
    assert run.returncode == 2 and "cannot be replaced" in run.stderr


def test_a_name_with_a_space_needs_quotes(tmp_path):
    DAYS.to_csv(tmp_path / "my station.csv", index=False)
    assert (
        'put quotes around it: "my station.csv"'
        in cli("check", "my", "station.csv", cwd=tmp_path).stderr
    )
