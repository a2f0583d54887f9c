"""The errors that bad input raises, and the words that their messages share."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    from solarxl.fixes import Fix

_ONE_FIX = "If this is true of your data, use this fix."
_SEVERAL_FIXES = "Which of these is true of your data?"
_CHECK = "Check the numbers, because a fix can load the file and still be wrong."


class SolarXLError(ValueError):
    """Input that solarxl cannot use.

    `message` gives the cause, and what to change in the file. `fixes` are up to four ways to read
    the file as it is, the likeliest first, and `mends` has each as command-line arguments. The
    error's text has the message, and the fixes as keyword arguments.
    """

    def __init__(
        self,
        message: str = "",
        mends: Iterable[Sequence[str]] = (),
        *,
        fixes: Iterable["Fix"] = (),
        untried: Iterable["Fix"] = (),
        variable: str | None = None,
        needs: str = "",
        first_rows: Sequence[str] = (),
    ) -> None:
        super().__init__(message)
        self.message, self.fixes = message, tuple(fixes)
        if given := [list(mend) for mend in mends]:
            self.mends = given
        self.needs = needs  # an option whose value only the user knows
        self.first_rows = first_rows  # of the table as it was parsed, shown if there is no fix
        # For the reader alone: fixes that are yet to be tested, and the variable in doubt.
        self.untried, self.variable = tuple(untried), variable
        self.file = ""

    @cached_property
    def mends(self) -> list[list[str]]:
        return as_mends(self.fixes)

    def __str__(self) -> str:
        rows = () if self.fixes else self.first_rows
        return "\n".join([for_python(self.message, self.fixes, self.needs), *rows])

    @property
    def error(self) -> str:
        """The text, under the name that it has in JSON."""
        return str(self)

    def in_file(self, file: str) -> Self:
        """Say which of several files is at fault, if there are several."""
        self.file = file
        return self.reworded(f"in {file}, {self.message}") if file else self

    def reworded(self, message: str) -> Self:
        self.message, self.args = message, (message,)
        return self


def as_mends(fixes: Sequence["Fix"]) -> list[list[str]]:
    if not fixes:
        return []
    # Against the layers: the released `mends` are flags, which only the command line spells.
    from solarxl.cli.flags import mends_of

    return mends_of(fixes)


def question(fixes: Sequence["Fix"]) -> str:
    """What goes between a message and its fixes."""
    return f"{_SEVERAL_FIXES if fixes[1:] else _ONE_FIX} {_CHECK}"


def for_python(message: str, fixes: Sequence["Fix"], needs: str) -> str:
    if fixes:
        return "\n".join([message, question(fixes), *(f"  {fix}" for fix in fixes)])
    return f"{message} The argument for this is {needs}." if needs else message


class ImpossibleDataError(SolarXLError):
    """Values that physics rules out."""


class FitError(SolarXLError):
    """Data that cannot determine a model's coefficients."""


class InapplicableError(FitError):
    """A record that simply is not of the kind that a model takes."""


def choose(name: object, options: Iterable[str], what: str) -> str:
    """Return the option that `name` spells in any letter case, or raise with the nearest one."""
    spelt = str(name).strip().casefold()
    known = {option.casefold(): option for option in options}
    if spelt not in known:
        raise unknown(name, known.values(), what)
    return known[spelt]


def unknown(name: object, options: Iterable[str], what: str) -> SolarXLError:
    from difflib import get_close_matches

    known = {option.casefold(): option for option in options}
    nearest = get_close_matches(str(name).casefold(), known, n=1, cutoff=0.5)
    hint = f"Did you mean '{known[nearest[0]]}'? " if nearest else ""
    return SolarXLError(f"unknown {what} '{name}'. {hint}Choose from {', '.join(known.values())}.")


def listed(items: Sequence[object], most: int = 8) -> str:
    """Join items as in a sentence: 'a, b and c', or 'a, b and 7 more'."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(count: int, noun: str) -> str:
    """'1 row', '2 rows'."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
