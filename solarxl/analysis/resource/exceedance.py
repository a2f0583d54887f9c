"""What a coming year may bring: P50 and P90 of its total, and a band for each of its months."""

import math
from dataclasses import dataclass

import numpy as np

from solarxl.analysis.calibration import Calibration
from solarxl.analysis.estimate import Estimates
from solarxl.analysis.pooled import pool
from solarxl.analysis.pooled.prior import DAYS_FOR_SEASONS
from solarxl.analysis.resource.extension import LONG_RECORD, Extension
from solarxl.analysis.resource.monthly_means import History, long_term
from solarxl.analysis.resource.solar_design import annual_total
from solarxl.analysis.sample import MONTHS_FOR_SEASON, Sample
from solarxl.science.arrays import Floats, Mask
from solarxl.science.scores import t_quantile
from solarxl.station.reference import LEVEL_ERROR

Z_90 = 1.2816  # nine tenths of a normal distribution lie above the mean less so many deviations
Z_95 = 1.6449
YEARS_FOR_P90, YEARS_FOR_BAND = LONG_RECORD, 5
# The standard deviation of yearly totals as a part of their mean, at the pool's median station.
# benchmarks/exceedance.py measures it.
USUAL_VARIATION = 0.037
_YEARS_FOR_OWN_ERROR = 3
_DEVIATION_PER_MEAN_ERROR = math.sqrt(math.pi / 2)  # in a normal distribution
_DAYS_IN_A_MONTH = 365 / 12


@dataclass(frozen=True)
class Exceedance:
    """A year's total on the horizontal, taken as normally distributed. The deviations are standard
    ones, as parts of `p50`."""

    p50: float  # [MJ m⁻²]
    years: int  # whole ones in the record, or in the satellite series that extends it
    own_variation: float  # between them; NaN with fewer than two
    estimated_share: float  # of the total
    model_error: float  # of a wholly estimated total
    of_the_satellite: float = 0  # its adjustment to the station; or with no station, its own error

    @property
    def is_short(self) -> bool:
        return self.years < YEARS_FOR_P90

    @property
    def variation(self) -> float:
        """A few years may happen to be alike, so they vary by no less than is usual."""
        return float(np.fmax(self.own_variation, USUAL_VARIATION if self.is_short else 0))

    @property
    def is_variation_borrowed(self) -> bool:
        return self.variation != self.own_variation

    @property
    def of_the_mean(self) -> float:
        """How unsure the long-term mean is, for resting on so few years."""
        return self.variation / math.sqrt(max(self.years, 1))

    @property
    def of_the_model(self) -> float:
        return self.estimated_share * self.model_error

    @property
    def deviation(self) -> float:
        return math.hypot(
            self.variation, self.of_the_mean, self.of_the_model, self.of_the_satellite
        )

    @property
    def p90(self) -> float:
        """The total that nine years in ten exceed [MJ m⁻²]."""
        return self.p50 * (1 - Z_90 * self.deviation)


def exceedance(
    history: History,
    estimates: Estimates | None,
    radiation: Floats,
    is_fitted_here: bool,
    extended: Extension | None,
) -> Exceedance:
    """`radiation` has the twelve long-term means."""
    totals = extended.totals if extended else history.totals(history.filled)
    totals = totals[~np.isnan(totals)]
    variation = totals.std(ddof=1) / totals.mean() if len(totals) > 1 else np.nan
    share = error = 0.0
    if estimates is not None:
        share = float(history.counted[history.is_estimated].sum() / np.nansum(history.counted))
        rows = history.is_estimated if share else history.is_measured
        error = _model_error(history, estimates, rows, is_fitted_here)
    series = history.station.reference
    satellite = extended.error if extended else LEVEL_ERROR * bool(series and series.stands_alone)
    p50 = float(annual_total(radiation))
    return Exceedance(p50, len(totals), float(variation), share, error, satellite)


def _model_error(history: History, estimates: Estimates, rows: Mask, is_fitted_here: bool) -> float:
    """The greatest of three: what the pool's stations show with as many days of radiation, the
    errors in this station's own years, and the standard error of the cross-validated bias."""
    station, calibration = history.station, estimates.used[0][0]
    has_sunshine = station.complete_rows(["sunshine"])
    with_sunshine = float(has_sunshine[rows].mean())
    is_measured = ~np.isnan(history.measured) & is_fitted_here
    beside_sunshine = Sample(station, is_measured & has_sunshine)
    from_sunshine = _error_in_the_pool(calibration, "sunshine", beside_sunshine)
    from_weather = _error_in_the_pool(calibration, "trange", Sample(station, is_measured))
    errors = [with_sunshine * from_sunshine + (1 - with_sunshine) * from_weather]
    if calibration.is_a_blend:  # whose level is at least as sure as the satellite's
        errors = [min(*errors, LEVEL_ERROR)]
    has_both = ~np.isnan(history.estimated + history.measured)
    estimated = history.totals(np.where(has_both, history.estimated, np.nan))
    measured = history.totals(np.where(has_both, history.measured, np.nan))
    by_year = (estimated / measured - 1)[~np.isnan(measured)]
    if len(by_year) >= _YEARS_FOR_OWN_ERROR:
        errors.append(math.sqrt(np.mean(by_year**2)))
    if (unseen := calibration.cross_validation) and is_fitted_here and not calibration.pooling:
        errors.append(unseen.rmse / math.sqrt(unseen.n) / float(np.nanmean(history.measured)))
    return max(errors)


def _error_in_the_pool(calibration: Calibration, anchor: str, measured: Sample) -> float:
    """Of the long-term mean, at stations that had as many days of radiation beside the anchor."""
    gains = pool.load().gains[anchor]

    def error_with(days: float) -> float:
        mean_error = np.interp(days, [gain.days for gain in gains], [gain.mean for gain in gains])
        return _DEVIATION_PER_MEAN_ERROR * float(mean_error)

    days = len(measured) * (1 if calibration.step == "daily" else _DAYS_IN_A_MONTH)
    # Without the pool behind it, a fit on part of a year is no surer than none.
    if not calibration.calibrated or len(calibration.months) < MONTHS_FOR_SEASON:
        return error_with(0)
    # The pool's stations were tried with one unbroken spell of days, or with a whole year.
    if measured.covers_the_year or days < DAYS_FOR_SEASONS or not calibration.pooling:
        return error_with(days)
    # More years of the same months say no more of the others, for which the pool must answer.
    days, local = min(days, len(measured.months) * _DAYS_IN_A_MONTH), calibration.local_share
    return local * error_with(days) + (1 - local) * error_with(0)


@dataclass(frozen=True, eq=False)
class MonthlyBand:
    """Twelve monthly means with their 90 % range [MJ m⁻² day⁻¹].

    If it `spans_years`, the range is that of a month in any one year. With too few years for that,
    it is the interval of the model's estimate, and `centre` is that estimate.
    """

    centre: Floats
    lower: Floats
    upper: Floats
    spans_years: bool


def monthly_band(
    history: History, estimates: Estimates | None, radiation: Floats, extended: Extension | None
) -> MonthlyBand | None:
    station = history.station
    by_year = extended.by_year if extended else history.monthly(history.filled)

    def mean_of(values: Floats) -> Floats:
        return long_term(station, np.where(np.isnan(history.counted), np.nan, values))

    counts = (~np.isnan(by_year)).sum(axis=0)
    centre, spans_years = radiation, bool(counts.min() >= YEARS_FOR_BAND)
    if spans_years:
        quantiles = np.array([t_quantile(0.95, count - 1) for count in counts])
        half_width = quantiles * np.nanstd(by_year, axis=0, ddof=1) * np.sqrt(1 + 1 / counts)
        if extended:
            half_width = np.hypot(half_width, Z_95 * extended.monthly_error)
        if estimates is not None:
            of_model = mean_of(np.where(history.is_measured, 0, _monthly_half_width(estimates)))
            half_width = np.hypot(half_width, np.nan_to_num(of_model) if extended else of_model)
    elif estimates is not None:
        centre, half_width = mean_of(estimates.estimate), mean_of(_monthly_half_width(estimates))
    else:
        return None
    if np.isnan(half_width).all():
        return None
    return MonthlyBand(centre, np.maximum(centre - half_width, 0), centre + half_width, spans_years)


def _monthly_half_width(estimates: Estimates) -> Floats:
    """For each row, half the 90 % interval of its month's mean. Days' errors partly cancel in a
    month, by as much as FAO-56's do at the pool's stations."""
    half_widths = pool.load().half_widths["fao56"]
    part = half_widths["monthly"] / half_widths["daily"] if estimates.station.step == "daily" else 1
    return np.asarray(part * (estimates.upper - estimates.lower) / 2)
