"""The installer's decisions, with every program that it runs mocked."""

import pytest
from support import ROOT

from solarxl.addins.doctor import app_control
from solarxl.addins.installer import entry, environment, steps
from solarxl.addins.installer.environment import Environment


class Machine:
    """`failing` holds words such as 'env2 doctor'. `addins` is what each add-in starts."""

    def __init__(self, home):
        self.home, self.present = home, ["excel", "libreoffice"]
        self.failing, self.addins, self.registered = set(), {}, None

    def runs(self, folder, arguments):
        step = "pip" if "pip" in arguments else arguments[-1]
        if f"{folder.name} {step}" in self.failing or not folder.exists():
            return False
        if "addin" in arguments:
            self.addins[step] = folder.name
        return True

    def failed_checks(self, folder):
        checks = ("doctor", "examples")
        return {check for check in checks if f"{folder.name} {check}" in self.failing}

    def install(self, *failing):
        """Gives the verdict's first words, and the environments that are left."""
        self.failing = set(failing)
        is_ready, verdict = steps.install(ROOT)
        heading = verdict.partition(".")[0]
        assert is_ready == (heading in ("READY", "INSTALLED"))
        left = sorted(path.name for path in self.home.glob("environments/*"))
        assert {self.addins[host] for host in self.present if host in self.addins} <= set(left)
        return heading, left


@pytest.fixture
def machine(tmp_path, monkeypatch):
    machine = Machine(tmp_path / "solarxl")
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    monkeypatch.setattr(Environment, "create", lambda self: not self.folder.mkdir(parents=True))
    monkeypatch.setattr(Environment, "runs", lambda e, *a, **_: machine.runs(e.folder, a))
    monkeypatch.setattr(Environment, "failed_checks", lambda e: machine.failed_checks(e.folder))
    monkeypatch.setattr(Environment, "hosts_present", lambda _: machine.present)
    monkeypatch.setattr(entry, "register", lambda e: setattr(machine, "registered", e.folder.name))
    return machine


@pytest.mark.parametrize(
    ("present", "hosts", "heading"),
    [
        (["excel", "libreoffice"], ["excel", "libreoffice"], "READY"),
        (["libreoffice"], ["libreoffice"], "READY"),
        ([], ["excel"], "INSTALLED"),
    ],
)
def test_installing_and_updating(machine, present, hosts, heading):
    machine.present = present
    for name in ("env1", "env2", "env1"):
        assert machine.install() == (heading, [name])
        assert machine.addins == dict.fromkeys(hosts, name) and machine.registered == name


@pytest.mark.parametrize("step", ["pip", "excel", "libreoffice", "doctor"])
def test_a_failed_update_leaves_the_working_version(machine, step):
    machine.install()
    assert machine.install(f"env2 {step}") == ("NOT UPDATED", ["env1"])
    assert set(machine.addins.values()) == {"env1"} == {machine.registered}


def test_a_failed_first_install_leaves_nothing(machine):
    assert machine.install("env1 pip") == ("NOT INSTALLED", [])
    assert not machine.home.exists() and machine.registered is None


@pytest.mark.parametrize(("is_on", "starts"), [(True, False), (False, False), (True, True)])
def test_a_failure_names_smart_app_control_if_it_is_on(machine, monkeypatch, is_on, starts):
    monkeypatch.setattr(app_control, "is_on", lambda: is_on)
    machine.present = ["excel"] if starts else None
    assert ("Smart App Control is on" in steps.install(ROOT)[1]) == (is_on and not starts)


def test_one_program_that_refuses_does_not_keep_the_other_out(machine):
    assert machine.install("env1 libreoffice") == (steps.PARTLY, ["env1"])
    assert machine.addins == {"excel": "env1"}


def test_a_problem_that_the_old_version_shares_stops_no_update(machine):
    machine.install()
    assert machine.install("env1 doctor", "env2 doctor") == (steps.PARTLY, ["env2"])


def test_a_problem_of_its_own_stops_an_update_even_beside_a_shared_one(machine):
    machine.install()
    failing = ("env1 doctor", "env2 doctor", "env2 examples")
    assert machine.install(*failing) == ("NOT UPDATED", ["env1"])


def test_a_version_whose_python_is_gone_is_replaced(machine):
    machine.install()
    assert machine.install("env1 pass", "env2 doctor") == (steps.PARTLY, ["env2"])


def test_a_program_that_was_uninstalled_keeps_no_environment(machine):
    machine.install()
    machine.present = ["excel"]
    assert machine.install() == ("READY", ["env2"]) and list(environment.in_use()) == ["excel"]


def test_what_an_interrupted_install_left_goes_but_nothing_of_the_users(machine):
    machine.install()
    (machine.home / "environments/env2").mkdir()
    (machine.home / "environments/env7.old").mkdir()
    (machine.home / "installing").touch()
    (mine := machine.home / "environment data").mkdir()
    assert machine.install() == ("READY", ["env3"]) and mine.exists()


@pytest.mark.parametrize("script", ["install.cmd", "solarxl/addins/installer/uninstall.cmd"])
def test_the_scripts_suit_cmd_in_any_code_page(script):
    text = (ROOT / script).read_bytes()
    assert text.isascii() and text.count(b"\n") == text.count(b"\r\n") > 0
