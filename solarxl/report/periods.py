"""The calibration years and the validation years, which no comparison of estimates may mix."""

from dataclasses import dataclass

import numpy as np

from solarxl.analysis.sample import Sample
from solarxl.analysis.study import Study, both_by_month
from solarxl.report.wording import at_sample, at_site
from solarxl.science.arrays import Floats, Mask
from solarxl.science.calendar import year_of


@dataclass(frozen=True, eq=False)
class Years:
    """Part of a station's record. The `name` is empty if there is no validation."""

    name: str
    where: str  # for a caption
    rows: Mask
    measured: Floats  # twelve long-term means
    estimated: Floats

    def titled(self, title: str) -> str:
        return f"{title}, {self.name}" if self.name else title


def years_compared(study: Study) -> list[Years]:
    """For a study that has both measurements and estimates."""
    station, comparison = study.station, study.comparison
    if not (study.validated_from and comparison and comparison.validation):
        estimated = np.full(12, np.nan) if study.estimated is None else study.estimated
        rows, measured = np.ones(len(station), dtype=bool), study.year.usable("radiation")
        return [Years("", at_site(station, "radiation"), rows, measured, estimated)]

    def part(name: str, sample: Sample) -> Years:
        rows = np.isin(year_of(station.dates), year_of(sample.station.dates))
        means = both_by_month(sample, study.calibration)
        return Years(name, f"in the {name} years {at_sample(sample)}", rows, *means)

    return [part("calibration", comparison.sample), part("validation", comparison.validation)]
