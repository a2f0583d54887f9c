"""`compare_stations`: the same models at several stations, and a regional equation."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from solarxl.analysis.calibration import Calibration
from solarxl.analysis.comparison import row_of
from solarxl.analysis.several.regional import Regional, fit_regional
from solarxl.analysis.several.result import StationResult, regional_form, study_among_others
from solarxl.analysis.study import Missing
from solarxl.errors import FitError, SolarXLError, counted, listed, unknown
from solarxl.names import numbered
from solarxl.notebook import as_html
from solarxl.reference import require_one_each
from solarxl.science.calendar import STEPS
from solarxl.science.forms import Model
from solarxl.science.models import MODELS
from solarxl.science.published import form_of, own_equations
from solarxl.science.variables import MJ
from solarxl.station import Station, require_station

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class StationComparison:
    """Several stations' results. `compare_stations` and `run_study` make one.

    `failed` has the cause for each station that gave no result. `folder` is where `run_study`
    wrote the reports.
    """

    results: Sequence[StationResult]
    failed: Mapping[str, str]
    form: Model  # of the regional equation
    folder: Path | None = None

    @cached_property
    def region(self) -> Regional | Missing:
        try:
            return fit_regional(self.results, self.form)
        except FitError as error:
            return Missing(error.message)

    @property
    def regional(self) -> Calibration | None:
        """One equation for all the stations. Its `cross_validation` leaves out one at a time. It is
        None if fewer than two stations have the data for it."""
        return None if isinstance(self.region, Missing) else self.region.calibration

    @property
    def radiation_kind(self) -> str:
        """What the models are fitted to: "measured", unless at some station it is not."""
        kinds = (result.provenance.radiation_kind for result in self.results)
        return " or ".join(sorted(set(kinds)))

    @property
    def compared(self) -> list[StationResult]:
        """The stations with enough measured radiation to compare models."""
        return [result for result in self.results if result.models]

    @cached_property
    def by_model(self) -> dict[str, dict[str, Calibration]]:
        """Each model's calibration at each station, by their names. The models that were fitted at
        the most stations come first, and among those the lowest mean cross-validated RMSE."""
        found: dict[str, dict[str, Calibration]] = {}
        for result in self.compared:
            for entry in result.models:
                found.setdefault(entry.title, {})[result.name] = entry

        def place(title: str) -> tuple[bool, int, float]:
            is_published = not any(entry.calibrated for entry in found[title].values())
            return is_published, -len(found[title]), round(_mean_error(found[title]), 9)

        return {title: found[title] for title in sorted(found, key=place)}

    @property
    def overall(self) -> str:
        """Which model is best over all the stations, in a sentence."""
        if not self.by_model:
            return "No station has enough measured radiation to compare models."
        (title, entries), line = next(iter(self.by_model.items())), MODELS["angstrom"].title
        text = (
            f"Over {counted(len(entries), 'station')}, the {title} model has the lowest mean RMSE "
            f"in cross-validation, {_mean_error(entries):.3f} {MJ}."
        )
        if title != line and self.by_model.get(line, {}).keys() == entries.keys():
            text += f" {line} has {_mean_error(self.by_model[line]):.3f}."
        if len({entry.step for entry in entries.values()}) > 1:
            text += (
                " These means mix stations with different time steps, whose errors differ in size."
            )
        return text

    @property
    def verdict(self) -> str:
        """The regional equation, and whether it is worth having."""
        if isinstance(region := self.region, Missing):
            return f"There is no regional equation. {region.reason}"
        return f"The regional equation is {region.calibration.equation}. {self.against_published}"

    @property
    def against_published(self) -> str:
        """The regional equation's error beside that of FAO-56. Empty if there is no equation."""
        if isinstance(region := self.region, Missing):
            return ""
        fit, standard = region.calibration, region.standard_rmse
        text = (
            "At a station that was left out of its fit, the regional equation has an RMSE of "
            f"{fit.cross_validated_rmse:.3f} {MJ}, for {STEPS[fit.step]}."
        )
        if region.standard is None:
            return text
        rival = (
            "FAO-56's pair" if region.standard.name == "fao56" else "FAO-56's Hargreaves equation"
        )
        text += f" On the same rows, {rival} has an RMSE of {standard:.3f}."
        if fit.cross_validated_rmse >= standard:
            return f"{text} So the regional equation is no better than {rival}."
        if region.is_clearly_better:
            return (
                f"{text} So the regional equation is clearly better, by a t test over the stations."
            )
        return (
            f"{text} So the regional equation has the lower error, but it is not clearly better. "
            f"With {len(fit.stations)} stations, this difference could be due to chance."
        )

    @property
    def doubts(self) -> str:
        names = listed([result.name for result in self.results if result.warnings])
        return names and f"There are warnings for {names}. Read them in each station's own report."

    def to_frame(self) -> "pd.DataFrame":
        """A row for each station and model, with the columns of `Comparison.to_frame`."""
        import pandas as pd

        rows = [
            {"station": result.name, "model": entry.model} | row_of(entry, result.best.model)
            for result in self.compared
            for entry in result.models
            if entry.calibrated or entry.is_the_users
        ]
        return pd.DataFrame(rows)

    def to_dict(self) -> dict[str, Any]:
        """What `solarxl study run --json` prints."""
        return {
            "stations": [result.to_dict() for result in self.results],
            "regional": self.regional and self.regional.to_dict(),
            "failed": [{"station": name, "error": cause} for name, cause in self.failed.items()],
            "folder": self.folder and str(self.folder),
        }

    def in_words(self) -> list[str]:
        failures = (f"{name} failed. {cause}" for name, cause in self.failed.items())
        return [
            *failures,
            *filter(None, [self.doubts]),
            self.overall,
            *[self.verdict] * (len(self.results) > 1),
        ]

    def __repr__(self) -> str:
        return "\n".join(self.in_words())

    def _repr_html_(self) -> str:
        rows = [[r.name, r.best.title, r.best.cross_validated_rmse] for r in self.compared]
        table = ["Station", "Recommended model", f"Cross-validated RMSE ({MJ})"], rows
        return as_html(table, *self.in_words())


def _mean_error(by_station: Mapping[str, Calibration]) -> float:
    return float(np.mean([entry.cross_validated_rmse for entry in by_station.values()]))


def compare_stations(
    stations: Iterable[Station] | Mapping[str, Station], **options: Any
) -> StationComparison:
    """Compare the models at each of several stations, and fit one equation to them all.

    A station that fails does not stop the others. It is named in a Python warning.

    Parameters
    ----------
    stations : a list of stations, or a dict of them by name.
    options : the options of `compare`, and `model` for the regional equation if it is not to be
        Ångström's line. `validate_from` may be a dict, with a year for each station's name.
        `reference` is "power", or a folder with a file that is named after each station.

    Returns
    -------
    An object with `to_frame()`, which has a row for each station and model; `regional`, a
    Calibration whose `cross_validation` leaves out one station at a time; and `failed`.

    Example
    -------
    >>> both = solarxl.compare_stations([solarxl.example("bida"), solarxl.example("synthetic")])
    >>> both.regional.n
    24
    """
    named = _by_name(stations)
    require_one_each(options.get("reference"), len(named))
    columns = {column for station in named.values() for column in station.values}
    equations = [form_of(entry) for entry in own_equations(options.get("equation"))]
    for equation in equations:
        equation.require_known(columns)
    options["equation"] = [equation.definition for equation in equations]
    form, years = regional_form(**options), options.pop("validate_from", None)
    if isinstance(years, Mapping) and (strangers := years.keys() - named.keys()):
        raise unknown(min(strangers), named, "station")
    results, failed = [], {}
    for name, station in named.items():
        year = years.get(name) if isinstance(years, Mapping) else years
        try:
            study, remarks = study_among_others(station, validate_from=year, **options)
        except SolarXLError as error:
            failed[name], remarks = error.message, [f"It was left out. {error.message}"]
        else:
            results.append(StationResult.of(name, study, form))
            remarks += [finding.message for finding in study.warnings]
        for remark in remarks:
            warnings.warn(f"{name}: {remark}", stacklevel=2)
    if not results:
        raise all_failed(failed)
    return StationComparison(results, failed, form)


def all_failed(causes: Mapping[str, str]) -> SolarXLError:
    each = [f"{name}: {cause}" for name, cause in causes.items()]
    return SolarXLError.of_several(["No station gave a result.", *each[:5]])


def _by_name(stations: Iterable[Station] | Mapping[str, Station]) -> dict[str, Station]:
    if not isinstance(stations, Iterable) or isinstance(stations, str):
        raise SolarXLError("Give a list of stations, or a dict of them by name.")
    given = list(stations.values() if isinstance(stations, Mapping) else stations)
    for station in given:
        require_station(station)
    names = map(str, stations) if isinstance(stations, Mapping) else (each.name for each in given)
    return dict(zip(numbered(names), given, strict=True))
