"""Calibrate the pooled model or the satellite blend on however many radiation days there are, even
none."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from solarxl.analysis import fit_and_score
from solarxl.analysis.calibration import Calibration, Numbers, Pooling, climate_of
from solarxl.analysis.pooled import prior
from solarxl.analysis.pooled.blend import blended_form
from solarxl.analysis.pooled.doubts import MOSTLY_LOCAL, far_from_the_pool, unlike_the_pool
from solarxl.analysis.prediction import from_coefficients
from solarxl.analysis.sample import Sample
from solarxl.science import equations, sun
from solarxl.science.arrays import Floats
from solarxl.science.bayesian import MultivariateNormal, Pooled
from solarxl.science.calendar import MEAN_DAYS
from solarxl.science.models import BLEND, POOLED
from solarxl.science.scores import Conventions
from solarxl.science.terms import take
from solarxl.station import Station

_DAYS_FOR_SPREAD = 500
# With so many days from all through the year, the errors on them alone give the intervals.
_DAYS_FOR_OWN_INTERVALS = 700
# The pool's daily scatter counts as this many local days beside the station's own.
_DAYS_OF_POOLED_NOISE = 30
# 90 % of a station's errors are within so many standard deviations. Their tails are longer than a
# normal distribution's, which would need 1.645.
_HALF_WIDTH_IN_SD = 1.58
# Below this H0 [MJ m⁻² day⁻¹], the scatter of K grows as this power of 1 / H0.
_HIGH_SUN, _LOW_SUN_POWER = 30, 0.15


def form_for(model: Pooled, station: Station, columns: Collection[str]) -> Pooled:
    return (blended_form if model is BLEND else prior.pooled_form)(station, columns)


def fit_pooled(
    station: Station,
    conventions: Conventions,
    only: Collection[str] | None = None,
    model: Pooled = POOLED,
) -> Calibration:
    """On every day that it can take, using `only` the named columns if given."""
    columns = [name for name in station.screened if only is None or name in only]
    form = form_for(model, station, columns)
    sample = Sample(station, prior.record_rows(station, ["radiation", *form.needs]))
    calibration = calibrate_pooled(form, sample, conventions)[0]
    doubts = sample.warnings(has_pooled=True) if len(sample) else ()
    of_season = [doubt for doubt in doubts if doubt.code == "part_of_the_year"]
    return replace(calibration, warnings=(*of_season, *calibration.warnings))


def calibrate_pooled(
    form: Pooled, sample: Sample, conventions: Conventions
) -> tuple[Calibration, Floats]:
    """The calibration, and its errors on the days left out in turn, if there are enough."""
    station, station_prior = sample.station, form.station_prior
    record = Sample(station, prior.record_rows(station, form.needs))
    design, whole_design = form.design(sample.conditions), form.design(record.conditions)
    k = sample.measured / sample.h0 if len(sample) else np.empty(0)
    posterior = station_prior.posterior(design, k, sample.h0)
    calibration, errors = from_coefficients(form, posterior.mean.tolist(), station), np.empty(0)
    if len(sample) >= prior.FEWEST_TO_SCORE:
        calibration = fit_and_score.calibrate(form, form, sample, conventions, design)
        calibration, errors = fit_and_score.cross_validate(calibration, sample, design)

    # How far the record's mean estimate would follow, if every measured K were higher by as much.
    response = posterior.covariance @ design.T @ station_prior.precisions(sample.h0)
    share = float(np.clip(np.average(whole_design @ response, weights=record.h0), 0, 1))
    noise = _noise(station_prior.noise, (k - design @ posterior.mean) / _low_sun(sample.h0))
    spreads, h0 = _spreads_by_month(form, posterior, noise, record)
    spreads = np.hypot(spreads, _of_other_seasons(sample, share, station_prior.noise))
    intervals = tuple((-x, x) for x in (_HALF_WIDTH_IN_SD * spreads).tolist())
    if len(sample) >= _DAYS_FOR_OWN_INTERVALS and sample.covers_the_year:
        intervals = tuple(calibration.intervals)
    rmse = float(np.sqrt(np.mean((spreads * h0) ** 2)))
    standard_errors = np.sqrt(np.diag(posterior.covariance)).tolist()
    # On a handful of like days, any model may do worse than their mean.
    doubts = [*calibration.warnings] if len(sample) >= _DAYS_OF_POOLED_NOISE else []
    # With a reference, the station's own checks compare the level with the satellite's.
    doubts += far_from_the_pool(station_prior, design, sample) if form.name == POOLED.name else ()
    doubts += unlike_the_pool(station) if share < MOSTLY_LOCAL else ()
    has_weather = len(form.needs) > 1
    calibration = replace(
        calibration,
        calibrated=len(sample) > 0,
        station=station.name,
        period=sample.period if len(sample) else "",
        statistics=replace(calibration.statistics, n=len(sample)),
        conventions=conventions,
        standard_errors=Numbers(zip(form.coefficients, standard_errors, strict=True)),
        digits=equations.digits_needed(posterior.mean, lambda b: whole_design @ b * record.h0),
        # The pool covers every season and any sunshine; the weather is centred on the record.
        months=tuple(range(1, 13)),
        ranges=fit_and_score.ranges_of(form, record.conditions) if has_weather else {},
        intervals=intervals,
        pooling=Pooling(share, station_prior.stations, rmse, prior.elevation_of(station)),
        climate=climate_of(station, form.needs),
        warnings=tuple(doubts),
    )
    return calibration, errors


def _of_other_seasons(sample: Sample, share: float, noise: float) -> Floats:
    """For each month, the further error in K when a few months set the level for the whole year.

    With so few days the model has no terms for the season, u cos θ + v sin θ. The estimates then
    take over a `share` of that term's mean on the measured days, which is wrong in other months.
    """
    if not 0 < len(sample) < prior.DAYS_FOR_SEASONS or sample.covers_the_year:
        return np.zeros(12)
    of_months = np.exp(2j * np.pi * MEAN_DAYS / 365)
    of_days = np.exp(2j * np.pi * sample.conditions["day"] / 365)
    # The term's own variance, which is 1 here, is already part of the noise.
    excess = np.abs(of_months - share * of_days.mean()) ** 2 - 1
    return np.asarray(prior.UNSEEN_SEASON_PER_NOISE * noise * np.sqrt(np.maximum(excess, 0)))


def _low_sun(h0: Floats) -> Floats:
    """How much more K scatters under a low sun than under a high one."""
    return np.asarray((_HIGH_SUN / np.clip(h0, 1, _HIGH_SUN)) ** _LOW_SUN_POWER)


def _noise(pooled: float, residuals: Floats) -> float:
    """The standard deviation of a day's K: the pool's, and the station's own as days accumulate."""
    squares = _DAYS_OF_POOLED_NOISE * pooled**2 + np.sum(residuals**2)
    return float(np.sqrt(squares / (_DAYS_OF_POOLED_NOISE + len(residuals))))


def _spreads_by_month(
    form: Pooled, posterior: MultivariateNormal, noise: float, record: Sample
) -> tuple[Floats, Floats]:
    """For each month, the standard deviation of the error in a day's K, and H0."""
    station = record.station
    h0 = sun.for_period(sun.extraterrestrial, station.latitude, MEAN_DAYS, True, station.method)
    # The record may lack a month, so some of its days are set under each month's sun.
    in_order = np.argsort(station.dates[record.rows], kind="stable")
    days = take(record.conditions, in_order[:: 1 + len(record) // _DAYS_FOR_SPREAD])
    designs = (form.design(days | {"day": np.full_like(days["day"], day)}) for day in MEAN_DAYS)
    of_coefficients = np.array([posterior.variances(design).mean() for design in designs])
    return np.sqrt(of_coefficients + (noise * _low_sun(h0)) ** 2), h0
