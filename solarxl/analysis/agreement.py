"""How a model's estimates follow the measurements: month by month, and in their spread."""

from dataclasses import dataclass

import numpy as np

from solarxl.analysis.calibration import Calibration
from solarxl.analysis.prediction import predict
from solarxl.analysis.sample import Sample
from solarxl.analysis.study import Study, both_by_month
from solarxl.science.arrays import Floats
from solarxl.science.scores import correlation


@dataclass(frozen=True)
class Spread:
    """A model's place in a Taylor diagram (Taylor 2001)."""

    ratio: float  # the standard deviation of the estimates over that of the measurements [-]
    r: float  # the correlation between the two [-]


def spread(sample: Sample, calibration: Calibration) -> Spread:
    estimated = predict(calibration, sample.station).estimate[sample.rows]
    known = ~np.isnan(estimated)
    measured, estimated = sample.measured[known], estimated[known]
    if len(measured) < 3 or not np.ptp(measured):
        return Spread(np.nan, np.nan)
    return Spread(float(estimated.std() / measured.std()), correlation(measured, estimated))


def monthly_errors(sample: Sample, calibration: Calibration) -> Floats:
    """Twelve long-term means of estimated minus measured radiation [MJ m⁻² day⁻¹]."""
    measured, estimated = both_by_month(sample, calibration)
    return estimated - measured


def featured(study: Study) -> dict[str, Calibration]:
    """The model behind the estimates, and then the user's own, by their display names."""
    if not (study.comparison and (used := study.calibration)):
        return {}
    first = {study.model_title: used}
    if used.is_a_blend and not any(entry.is_a_blend for entry in study.comparison):
        # It has no value on many of the rows on which the others are scored.
        first = {study.comparison.best.title: study.comparison.best}
    found = first | {entry.title: entry for entry in study.comparison.own}
    # Where it was compared, that fit is the one in the tables.
    compared = {e.title: e for e in (*study.comparison, *study.comparison.published)}
    return {title: compared.get(title, entry) for title, entry in found.items()}
