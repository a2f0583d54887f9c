"""What the report's sheets share: free names, a title, and words that several of them use."""

from collections.abc import Iterable, Sequence
from itertools import count

import numpy as np

from solarxl.analysis.study import Missing, Study
from solarxl.errors import counted
from solarxl.science.calendar import STEPS
from solarxl.station.station import Station
from solarxl.workbooks import styles
from solarxl.workbooks.page import Page


class Sheets:
    def __init__(self, taken: Iterable[str], station: Station) -> None:
        self._taken = {name.casefold() for name in taken}
        self._station = station

    def new(self, name: str, title: str, widths: Sequence[float]) -> Page:
        names = (name if i == 1 else f"{name} {i}" for i in count(1))
        page = Page(next(free for free in names if free.casefold() not in self._taken), widths)
        station = self._station
        page.text(title, styles.TITLE)
        page.note(
            f"{station.name}, latitude {abs(station.latitude):g}° {'NS'[station.latitude < 0]}; "
            f"{len(station):,} {STEPS[station.step]}, {station.period}"
        )
        return page


def unavailable(page: Page, missing: Missing) -> Page:
    page.gap()
    page.text(f"Not available: {missing.reason}")
    return page


def radiation_source(study: Study) -> str:
    """How much of `study.radiation` was measured: with a borrowed radiometer, very little."""
    if isinstance(study.estimates, Missing):
        return "This rests on measured radiation."
    if study.calibration and not study.calibration.calibrated:
        return "This rests on UNCALIBRATED estimates."
    filled = study.estimates.filled
    measured = int(np.sum(filled == study.estimates.measured))
    estimated = int(np.sum(~np.isnan(filled))) - measured
    return f"This rests on {counted(measured, 'measurement')} and {counted(estimated, 'estimate')}."
