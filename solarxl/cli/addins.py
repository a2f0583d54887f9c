"""The commands for the spreadsheet add-ins."""

from importlib import import_module
from typing import Annotated, Any

from typer import Exit, Option

from solarxl.addins.workarounds import keep_other_excels_open
from solarxl.cli.console import say
from solarxl.cli.options import Force, Output
from solarxl.errors import SolarXLError, choose
from solarxl.output import check_target

_MODULES = {"excel": "excel.xlam", "libreoffice": "calc.extension"}
HOSTS = tuple(_MODULES)
Host = Annotated[str, Option(metavar="PROGRAM", help=f"Choose {' or '.join(HOSTS)}.")]
LAMBDA = "lambda"
_BUILT_FOR = f"Choose {', '.join(HOSTS)}, or {LAMBDA} for a workbook of named LAMBDA functions."
BuiltFor = Annotated[str, Option(metavar="PROGRAM", help=_BUILT_FOR)]


def _module(host: str) -> Any:
    """Each host's module has SUFFIX, build, install and remove."""
    if host.strip().lower() == LAMBDA:
        raise SolarXLError(
            "The LAMBDA functions do not need to be installed. To write their workbook, run "
            "'solarxl addin build --host lambda -o solarxl_functions.xlsx'."
        )
    keep_other_excels_open()
    return import_module(f"solarxl.addins.{_MODULES[choose(host, HOSTS, 'host')]}")


def install(host: Host = HOSTS[0]) -> None:
    """Add the worksheet functions and the menu to the spreadsheet program, or update them."""
    say(_module(host).install())
    test = 'type =EXTRATERRESTRIAL_H0(9.1, "Jan") in a cell. You should see 32.40.'
    say(f"Restart the spreadsheet program. Then {test}")


def remove(host: Host = HOSTS[0]) -> None:
    """Remove the worksheet functions and the menu from the spreadsheet program."""
    say(_module(host).remove())


def build(output: Output, host: BuiltFor = HOSTS[0], force: Force = False) -> None:
    """Write the add-in's file without installing it, or a workbook that needs no add-in."""
    is_workbook = choose(host, (*HOSTS, LAMBDA), "host") == LAMBDA
    module: Any = import_module("solarxl.workbooks.lambdas") if is_workbook else _module(host)
    check_target(output, force, [], module.SUFFIX)
    module.build(output)
    say(f"Wrote {output}")


def doctor() -> None:
    """Check that the add-in is installed and works, and say how to fix it if not.

    The exit status is 1 if a check fails.
    """
    from solarxl.addins import FAILED
    from solarxl.addins.doctor.examination import examine

    keep_other_excels_open()
    broken = False
    for check in examine():
        say(f"{check.state:<7}{check.name}: {check.finding}")
        if check.advice:
            say(f"{'':<7}Fix: {check.advice}")
        broken |= check.state == FAILED
    if broken:
        raise Exit(1)
