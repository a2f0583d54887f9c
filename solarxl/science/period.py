"""A span of days, and how it is written."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from solarxl.science.arrays import Dates, Mask
from solarxl.science.calendar import month_start

FIRST_DAY, LAST_DAY = np.datetime64("0001-01-01"), np.datetime64("9999-12-31")


class DatedRows(Protocol):
    @property
    def step(self) -> str: ...

    @property
    def dates(self) -> Dates: ...


@dataclass(frozen=True)
class Period:
    """From one day to another, both included."""

    first: np.datetime64 = FIRST_DAY
    last: np.datetime64 = LAST_DAY

    @classmethod
    def between(cls, first: str, last: str) -> "Period":
        return cls(np.datetime64(first), np.datetime64(last))

    def rows(self, record: DatedRows) -> Mask:
        """A month counts if any of its days does."""
        first = self.first if record.step == "daily" else month_start(np.array([self.first]))[0]
        return np.asarray((record.dates >= first) & (record.dates <= self.last))

    @property
    def ends(self) -> tuple[str, str]:
        """As years if it is whole years, and otherwise as ISO dates."""
        first, last = str(self.first), str(self.last)
        is_years = first.endswith("-01-01") and last.endswith("-12-31")
        return (first[:4], last[:4]) if is_years else (first, last)

    @property
    def argument(self) -> str:
        return ":".join(self.ends)

    def __str__(self) -> str:
        first, last = self.ends
        if self.first == FIRST_DAY:
            return "in the whole record" if self.last == LAST_DAY else f"up to {last}"
        if self.last == LAST_DAY:
            return f"from {first} onwards"
        return f"in {first}" if first == last else f"from {first} to {last}"
