"""What the doctor reports: the result of one check."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from solarxl.addins import FAILED, OK
from solarxl.errors import listed
from solarxl.udfs.declaration import FUNCTIONS
from solarxl.udfs.examples import agrees


@dataclass(frozen=True)
class Check:
    """Installers of earlier releases compare checks by `name`, so a name must never change."""

    state: str
    name: str
    finding: str
    advice: str = ""
    has_run: bool = False  # the functions were evaluated
    is_absent: bool = False  # the add-in is not installed in that program


def check(name: str, holds: bool, good: str, bad: str, advice: str) -> Check:
    return Check(OK, name, good) if holds else Check(FAILED, name, bad, advice)


def check_examples(name: str, results: Sequence[object], advice: str) -> Check:
    """Compare a known example of every function, evaluated in order, with its right value."""
    pairs = list(zip(FUNCTIONS.values(), results, strict=True))
    wrong = [f"{f.name} gives {value!r}" for f, value in pairs if not agrees(f.example, value)]
    good = f"All {len(pairs)} functions give the right results."
    bad = f"These results are wrong: {listed(wrong, 3)}."
    return replace(check(name, not wrong, good, bad, advice), has_run=True)
