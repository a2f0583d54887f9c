"""Install or update solarxl for this user, and say at the end whether it worked."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from solarxl import __version__
from solarxl.addins.doctor import app_control
from solarxl.addins.installer import entry, environment
from solarxl.addins.installer.environment import Environment, home
from solarxl.errors import SolarXLError, listed

_PROGRAMS = {"excel": "Excel", "libreoffice": "LibreOffice"}
PARTLY = "INSTALLED, BUT NOT WORKING EVERYWHERE"
_DISK = "Make sure that the disk has 1 GB free."
_AGAIN = "double-click install.cmd again."


def install(project: Path) -> tuple[bool, str]:
    """Whether solarxl is ready, and the verdict."""
    is_ready, verdict = _attempt(project)
    if not is_ready and app_control.is_on():
        verdict += f"\n{app_control.NAME} is on. {app_control.ADVICE}"
    return is_ready, verdict


def _attempt(project: Path) -> tuple[bool, str]:
    try:
        with _alone():
            return _install_or_keep(project)
    except SolarXLError as error:
        return False, f"NOT INSTALLED. {error}"
    except OSError as error:
        return False, f"NOT FINISHED. There was an error ({error}). {_DISK} Then {_AGAIN}"


@contextmanager
def _alone() -> Iterator[None]:
    home().mkdir(parents=True, exist_ok=True)
    lock = home() / "installing"
    try:
        lock.unlink(missing_ok=True)  # Windows refuses while another installer has it open
        held = lock.open("x")
    except (PermissionError, FileExistsError):
        raise SolarXLError("Another window is installing solarxl. Wait for it to finish.") from None
    try:
        yield
    finally:
        held.close()
        lock.unlink()
        with suppress(OSError):  # it goes only if nothing was installed
            home().rmdir()


def _install_or_keep(project: Path) -> tuple[bool, str]:
    # An environment dies with the Python that it was made from.
    working = {host: old for host, old in environment.in_use().items() if old.runs("-c", "pass")}
    new = environment.unmade()
    try:
        present = _prepare(new, project)
        is_sound = _switch(new, present, working)
    except SolarXLError as error:
        if new not in environment.in_use().values():
            new.discard()
        if not working:
            raise
        return False, f"NOT UPDATED. {error}\nThe version that you had is still installed."
    entry.register(new)
    for old in environment.unused():
        old.discard()
    return is_sound, _verdict(is_sound, present)


def _prepare(new: Environment, project: Path) -> list[str]:
    """Fill the environment. Gives the spreadsheet programs that it finds."""
    print(f"\nStep 1 of 3: installing solarxl {__version__} in {home()}. This takes a few minutes.")
    if not new.create():
        raise SolarXLError(f"Python could not create an environment. {_DISK} Then {_AGAIN}")
    wheels = project / "wheels"
    advice = "Check the internet connection."
    if wheels.is_dir():
        advice = (
            f"The installer looked for them only in the folder {wheels}. Fill that folder again, "
            "or delete it to use the internet."
        )
    if not new.install(project, wheels if wheels.is_dir() else None):
        raise SolarXLError(
            f"The packages could not be installed. The cause is shown above. {advice} "
            f"{_DISK} Then {_AGAIN}"
        )
    if (present := new.hosts_present()) is None:
        raise SolarXLError("The new version does not start. The cause is shown above.")
    return present


def _switch(new: Environment, present: list[str], working: dict[str, Environment]) -> bool:
    """Point the add-ins at the new environment, or back. Gives whether all is well."""
    print("\nStep 2 of 3: adding the functions to your spreadsheet program.")
    wants_excel = not present or "excel" in environment.in_use()
    hosts = [host for host in _PROGRAMS if host in present or (host == "excel" and wants_excel)]
    for gone in environment.in_use().keys() - hosts:
        environment.forget(gone)
    working = {host: old for host, old in working.items() if host in hosts}
    refused = [host for host in hosts if not new.serve(host)]
    if refused == hosts or working.keys() & refused:
        _go_back(working, new)
        programs = listed([_PROGRAMS[host] for host in refused])
        raise SolarXLError(f"The add-in could not be installed. Close {programs}. Then {_AGAIN}")
    print("\nStep 3 of 3: checking that it works.")
    failed = new.failed_checks()
    if failed and working:
        print("\nChecking whether the version that you had passes more checks.")
        _go_back(working, new)
        failed_before = {name for old in set(working.values()) for name in old.failed_checks()}
        if failed - failed_before:
            raise SolarXLError(f"The new version failed these checks: {listed(sorted(failed))}.")
        refused += [host for host in working if not new.serve(host)]
    return not failed and not refused


def _go_back(working: dict[str, Environment], new: Environment) -> None:
    for host, old in working.items():
        if environment.in_use()[host] == new:
            old.serve(host)


def _verdict(is_sound: bool, present: list[str]) -> str:
    if not is_sound:
        return (
            f"{PARTLY}. Find the lines above with 'FAILED' or 'error', and follow their advice. "
            f"Then {_AGAIN}"
        )
    test = 'type =EXTRATERRESTRIAL_H0(9.1, "Jan") in a cell. You should see 32.40.'
    if present:
        programs = " or ".join(_PROGRAMS[host] for host in present)
        first = f"READY. solarxl {__version__} is installed. Start {programs}, and {test}"
    else:
        first = (
            f"INSTALLED. solarxl {__version__} is installed for Excel, but neither Excel nor "
            "LibreOffice was found, so it could not be tested. When you have installed one of "
            f"them, {_AGAIN}"
        )
    return (
        f"{first}\nYou may delete the download. To remove solarxl, go to Settings, Apps, Installed "
        f'apps.\nTo use solarxl in the Command Prompt, type "{home() / "solarxl.exe"}"'
    )
