"""The commands for the spreadsheet add-ins."""

from importlib import import_module
from typing import Annotated, Any

from typer import Exit, Option

from solarxl.addins.bystanders import spare_other_excels
from solarxl.cli.console import say
from solarxl.cli.options import Force, Output
from solarxl.errors import SolarXLError, choose
from solarxl.output import check_target

HOSTS = ("excel", "libreoffice")
Host = Annotated[str, Option(metavar="PROGRAM", help=f"{' or '.join(HOSTS)}.")]
LAMBDA = "lambda"
BuiltFor = Annotated[
    str,
    Option(metavar="PROGRAM", help=f"{', '.join(HOSTS)}, or {LAMBDA} for named LAMBDA functions."),
]


def _module(host: str) -> Any:
    """Each host's module has SUFFIX, build, install and remove."""
    if host.strip().lower() == LAMBDA:
        raise SolarXLError(
            "the LAMBDA functions need no installing. Write their workbook with: "
            "solarxl addin build --host lambda -o solarxl_functions.xlsx"
        )
    spare_other_excels()
    return import_module(f"solarxl.addins.{choose(host, HOSTS, 'host')}")


def install(host: Host = HOSTS[0]) -> None:
    """Add the worksheet functions and the menu to the spreadsheet program, or update them."""
    say(_module(host).install())
    say('Restart the program, and type =EXTRATERRESTRIAL_H0(9.1, "Jan") in a cell to see 32.40.')


def remove(host: Host = HOSTS[0]) -> None:
    """Undo install."""
    say(_module(host).remove())


def build(output: Output, host: BuiltFor = HOSTS[0], force: Force = False) -> None:
    """Write the add-in's file without installing it, or a workbook that needs no add-in."""
    is_workbook = choose(host, (*HOSTS, LAMBDA), "host") == LAMBDA
    module: Any = import_module("solarxl.workbooks.lambdas") if is_workbook else _module(host)
    check_target(output, force, [], module.SUFFIX)
    module.build(output)
    say(f"Wrote {output}")


def doctor() -> None:
    """Check each link from Python to the spreadsheet, and say how to mend it.

    The exit status is 1 if a link is broken.
    """
    from solarxl.addins.doctor import examine
    from solarxl.addins.links import FAILED

    spare_other_excels()
    broken = False
    for link in examine():
        say(f"{link.state:<7}{link.name}: {link.finding}")
        if link.mend:
            say(f"{'':<7}Mend: {link.mend}")
        broken |= link.state == FAILED
    if broken:
        raise Exit(1)
