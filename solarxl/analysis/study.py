"""Everything that a station's data allow, gathered for a report."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from solarxl.analysis.best_model import from_comparison, without_comparison
from solarxl.analysis.calibration import Calibration
from solarxl.analysis.comparison import Comparison
from solarxl.analysis.estimate import Estimates, make_estimates
from solarxl.analysis.named_model import fit
from solarxl.analysis.prediction import predict
from solarxl.analysis.resource.exceedance import Exceedance, MonthlyBand, exceedance, monthly_band
from solarxl.analysis.resource.monthly_means import History, long_term, usual_year
from solarxl.analysis.resource.solar_design import SolarDesign, solar_design
from solarxl.analysis.sample import Sample, complete_rows, missing_column
from solarxl.analysis.selection import compare
from solarxl.analysis.sunshine import PREDICTORS, SunshineRegression, regress_sunshine
from solarxl.errors import FitError, SolarXLError, listed
from solarxl.science.arrays import Floats, group_means
from solarxl.science.calendar import MONTH_LABELS
from solarxl.station.checks import check
from solarxl.station.checks.plausibility import require_plausible
from solarxl.station.findings import Finding
from solarxl.station.station import Station, require_station


@dataclass(frozen=True)
class Missing:
    """In place of a result: what the data lack for it."""

    reason: str


@dataclass(frozen=True, eq=False)
class Study:
    station: Station
    comparison: Comparison | Missing
    estimates: Estimates | Missing

    @property
    def calibration(self) -> Calibration | None:
        """The equation to use: the recommended one, or what can be had without a comparison."""
        return None if isinstance(self.estimates, Missing) else self.estimates.used[0][0]

    @property
    def angstrom(self) -> Calibration | None:
        models = self.comparison if isinstance(self.comparison, Comparison) else ()
        return next((entry for entry in models if entry.model == "angstrom"), None)

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        return check(self.station)

    @cached_property
    def warnings(self) -> list[Finding]:
        """What deserves a look, in the data or in the results."""
        results = (self.comparison, self.estimates)
        found = [f for r in results if not isinstance(r, Missing) for f in r.warnings]
        return [f for f in dict.fromkeys([*self.findings, *found]) if f.severity != "note"]

    @cached_property
    def line(self) -> Calibration | None:
        """Ångström's line on all the rows that it can take, as `solarxl fit` gives it."""
        if self.angstrom is None or isinstance(self.comparison, Missing):
            return None
        return fit(self.comparison.sample.station, fit_on=self.angstrom.fit_on)

    @property
    def has_year_round_fit(self) -> bool:
        return isinstance(self.comparison, Comparison) and self.comparison.sample.covers_the_year

    @cached_property
    def year(self) -> Station:
        """The twelve long-term means, each over all the years of its own variable."""
        return usual_year(self.station)

    @cached_property
    def radiation(self) -> Floats:
        """The site's twelve long-term means: the measurements, with gaps filled by estimates."""
        return long_term(self.station, self.history.counted)

    @cached_property
    def estimated(self) -> Floats | None:
        """Twelve long-term means of the estimates, on the measured days if there are any."""
        if isinstance(self.estimates, Missing):
            return None
        if "radiation" not in self.year.screened and self.calibration:
            return long_term(self.station, predict(self.calibration, self.station).estimate)
        if isinstance(self.comparison, Comparison) and self.station.paired is not self.station:
            # A model's error shows only between means of the same years.
            sample = self.comparison.sample
            error = by_month(sample, self.comparison.best) - by_month(sample)
            return self.year.screened["radiation"] + error
        unmeasured = np.isnan(self.estimates.measured)
        return long_term(self.station, np.where(unmeasured, np.nan, self.estimates.estimate))

    @cached_property
    def sunshine(self) -> SunshineRegression | Missing:
        """As in the Warri study, on the twelve long-term means."""
        columns = self.station.screened.keys()
        if "sunshine" not in columns:
            return Missing("the data have no sunshine.")
        if not columns & set(PREDICTORS):
            return Missing("it needs humidity, tmax and tmin, rain or wind beside the sunshine.")
        try:
            return regress_sunshine(self.station.averaged("climatology"))
        except SolarXLError as error:
            return Missing(error.message)

    @cached_property
    def design(self) -> SolarDesign | Missing:
        absent = [MONTH_LABELS[month] for month in np.flatnonzero(np.isnan(self.radiation))]
        if absent:
            return Missing(f"it needs radiation in every month, and lacks {listed(absent, 12)}.")
        return solar_design(self.radiation, self.station.latitude, self.station.method)

    @property
    def _estimates(self) -> Estimates | None:
        return self.estimates if isinstance(self.estimates, Estimates) else None

    @cached_property
    def history(self) -> History:
        return History.of(self.station, self._estimates)

    @cached_property
    def exceedance(self) -> Exceedance | Missing:
        if isinstance(self.design, Missing):
            return self.design
        return exceedance(self.history, self._estimates, self.radiation)

    @cached_property
    def band(self) -> MonthlyBand | None:
        return monthly_band(self.history, self._estimates, self.radiation)


def by_month(sample: Sample, calibration: Calibration | None = None) -> Floats:
    """Long-term means of the measurements in a sample's months, or of a model's estimates.

    On a day that the sample lacks, a model is taken to make its mean error of that month. So a gap
    in another variable costs no month, and all means are over the same days.
    """
    station, measured = sample.station, sample.station.screened["radiation"]
    estimated = predict(calibration, station).estimate if calibration else measured
    errors = np.where(sample.rows | (station.h0 == 0), estimated - measured, np.nan)
    months, month = np.unique(station.month_starts, return_inverse=True)
    return long_term(station, measured + group_means(month, errors, len(months))[month])


def make_study(station: Station, **options: Any) -> Study:
    """`options` are those of `compare`."""
    require_station(station)
    station = station.using(options.pop("method", None))
    require_plausible(station, ("radiation", "sunshine"))
    station = _without_mixed_units(station)
    if "radiation" not in station.screened:
        if not (estimates := _without_comparison(station, options)):
            raise missing_column(station, ["sunshine"], "a report without radiation")
        reason = "the data have no measured radiation."
        if station.origin and "radiation" in station.origin.screened:
            reason = "no month has enough measured radiation for a mean."
        return Study(station, Missing(reason), estimates)
    try:
        comparison = compare(station, **options)
    except FitError as error:
        # A few measurements beside a long record of sunshine still leave something to report.
        has_record = max(complete_rows(station, [n]).sum() for n in station.variables) >= 12
        if options.get("validate_from") or not has_record:
            raise
        lacking = Missing("the data have neither sunshine nor maximum and minimum temperatures.")
        alone = station.variables == ["radiation"]
        unfitted = lacking if alone else Missing(error.message)
        return Study(station, unfitted, _without_comparison(station, options) or lacking)
    estimates = make_estimates(station, from_comparison(comparison), is_own=True)
    return Study(station, comparison, estimates)


def _without_mixed_units(station: Station) -> Station:
    """The report shows the means of all the weather, which would be wrong for such a variable."""
    mixed = {finding.variable for finding in check(station) if finding.code == "unit_change"}
    if not mixed:
        return station
    if not {"radiation", "sunshine"} & {*station.variables}:
        require_plausible(station, ("tmax", "tmin"))
    values = {name: column for name, column in station.values.items() if name not in mixed}
    origin = station.origin and _without_mixed_units(station.origin)
    return replace(station, values=values, origin=origin)


def _without_comparison(station: Station, options: dict[str, Any]) -> Estimates | None:
    calibration = without_comparison(station, **options)
    return make_estimates(station, calibration, is_own=True) if calibration else None
