"""Something that a user should know about their data or a result."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from solarxl.errors import as_mends, for_python, listed
from solarxl.fixes import Fix, in_words
from solarxl.notebook import Listing, as_html
from solarxl.science.variables import label_of

Severity = Literal["note", "warning", "error"]
_MOST_RANGES = 5
STILL_USED = "These rows are still used."


@dataclass(frozen=True)
class Finding:
    """A `note` says what was done, a `warning` needs a look, and an `error` rejects a variable.

    `rows` are row numbers of the source, as a spreadsheet or an editor shows them. `start` and
    `end` are ISO dates, where it covers a period. Each of `fixes` is a way to read the file that
    solves it, and `mends` has each as command-line arguments.

    A warning that affects every estimate from the record has a `flag`. This is a few words that go
    beside each estimate, because in a cell the user sees nothing else of the warning.
    """

    code: str
    message: str
    severity: Severity = "warning"
    variable: str | None = None
    rows: tuple[int, ...] = ()
    start: str | None = None
    end: str | None = None
    fixes: tuple[Fix, ...] = ()
    untried: tuple[Fix, ...] = field(default=(), compare=False, repr=False)
    needs: str = field(default="", compare=False, repr=False)  # an option that only the user knows
    choices: tuple[str, ...] = field(default=(), compare=False, repr=False)  # for that option
    short: str = field(default="", compare=False, repr=False)  # for a summary, if it is long
    # What the message says after `short`. Findings of one kind have the same, so it is shown once.
    explanation: str = field(default="", compare=False, repr=False)
    flag: str = field(default="", compare=False, repr=False)
    # The sheets, or the columns that may hold a variable, which it says were not used.
    unused: tuple[str, ...] = field(default=(), compare=False, repr=False)

    def __str__(self) -> str:
        return for_python(self.message, self.fixes, self.needs)

    @property
    def mends(self) -> list[list[str]]:
        return as_mends(self.fixes)

    def explained(self, explanation: str) -> "Finding":
        message = f"{self.message} {explanation}"
        return replace(self, message=message, short=self.message, explanation=explanation)

    @property
    def in_words(self) -> str:
        """The message and its fixes, for a report."""
        return in_words(self.message, self.fixes)

    @property
    def subject(self) -> tuple[str, str | None]:
        """The code and variable, which identify it when the same file is read another way."""
        return self.code, self.variable

    def brief(self) -> dict[str, object]:
        mends = {"mends": self.mends} if self.mends else {}
        return {"code": self.code, "message": self.message, **mends}

    def to_dict(self) -> dict[str, object]:
        names = "code", "message", "severity", "variable", "rows", "start", "end", "mends"
        return {name: getattr(self, name) for name in names} | {"rows": list(self.rows)}


class Findings(tuple[Finding, ...]):
    """A tuple of findings that shows as a table in a notebook."""

    def _repr_html_(self) -> str:
        return as_html(listing_of(self) if self else "The checks found no problems.")


def once_each(findings: Iterable[Finding]) -> Findings:
    """The first finding with each message. Swapped Tmax and Tmin give the same one for both."""
    first: dict[str, Finding] = {}
    for finding in findings:
        first.setdefault(finding.message, finding)
    return Findings(first.values())


def listing_of(findings: Sequence[Finding]) -> Listing:
    rows = [[f.severity.capitalize(), label_of(f.variable or ""), f.in_words] for f in findings]
    return ["Severity", "Variable", "Finding"], rows


def row_ranges(rows: Sequence[int]) -> list[str]:
    """[3, 4, 5, 9] becomes ['3-5', '9']."""
    if not len(rows):
        return []
    numbers = np.unique(rows)
    breaks = np.flatnonzero(np.diff(numbers) > 1)
    starts, ends = numbers[np.r_[0, breaks + 1]].tolist(), numbers[np.r_[breaks, -1]].tolist()
    return [f"{a}" if a == b else f"{a}-{b}" for a, b in zip(starts, ends, strict=True)]


def rows_text(rows: Sequence[int]) -> str:
    """'row 3', or 'rows 3-5 and 9'."""
    ranges, numbers = row_ranges(rows), np.unique(rows)
    if ranges[_MOST_RANGES:]:
        others = np.sum(numbers >= int(ranges[_MOST_RANGES].partition("-")[0]))
        ranges[_MOST_RANGES:] = [f"{others:,} more"]
    return f"row{'s' * (len(numbers) > 1)} {listed(ranges)}"
