"""One station's part in a study of several. It is small, so that hundreds can be kept."""

from dataclasses import dataclass, replace
from typing import Any

from solarxl.analysis.agreement import Spread, featured, monthly_errors, spread
from solarxl.analysis.calibration import Calibration
from solarxl.analysis.named_model import BEST
from solarxl.analysis.provenance import Provenance
from solarxl.analysis.second_opinion import Difference, second_opinion
from solarxl.analysis.study import Study, make_study
from solarxl.errors import SolarXLError
from solarxl.science.arrays import Floats
from solarxl.science.bayesian import Pooled
from solarxl.science.forms import Model
from solarxl.science.models import MODELS
from solarxl.science.published import (
    Equations,
    Published,
    defined_among,
    definition_of,
    find_model,
    own_columns,
    own_equations,
)
from solarxl.science.terms import OF_THE_REFERENCE, variables_behind
from solarxl.station import Station

# Nearly every station with validation years, or with no radiation, has one of these warnings.
ROUTINE = ("outside_range", "uncalibrated")


@dataclass(frozen=True, eq=False)
class StationResult:
    name: str
    latitude: float
    step: str
    p50: float | None
    p90: float | None
    radiation: Floats  # twelve long-term means, with gaps filled by estimates
    warnings: int  # in its report, apart from the routine ones
    featured: str | None  # the model behind its estimates
    borrowed: Calibration | None  # that model, if it is not among those that were compared here
    line: Calibration | None
    # The fitted models, and then the user's published sets and FAO-56's pair.
    models: tuple[Calibration, ...]
    compared: dict[str, Any]  # as `solarxl compare --json` prints it
    # The calibration years and the validation years, with the variables of the regional equation.
    training: Station | None
    later: Station | None
    provenance: Provenance
    # Of the featured model and the user's own, on the rows that are scored, by display name.
    spreads: dict[str, Spread]
    monthly_errors: dict[str, Floats]
    against_satellite: Difference | None
    is_extended: bool  # its long-term figures are for the satellite's years

    @classmethod
    def of(cls, name: str, study: Study, regional: Model) -> "StationResult":
        station, comparison = study.station, study.comparison
        models: tuple[Calibration, ...] = ()
        training = later = None
        compared, spreads, errors = _not_compared(study), {}, {}
        if comparison:
            fao56 = [entry for entry in comparison.published if entry.model == "fao56"]
            models = tuple(dict.fromkeys([*comparison, *comparison.own, *fao56]))
            compared = comparison.to_dict()
            for title, entry in featured(study).items():
                spreads[title] = spread(comparison.scored, entry)
                errors[title] = monthly_errors(comparison.scored, entry)
            training = _for_regional(comparison.sample.station, regional)
            if comparison.validation:
                later = _for_regional(comparison.validation.station, regional)
        used = study.calibration.model if study.calibration and study.choice != "given" else None
        return cls(
            name=name,
            latitude=station.latitude,
            step=station.step,
            p50=study.p50,
            p90=study.p90,
            radiation=study.radiation,
            warnings=sum(finding.code not in ROUTINE for finding in study.warnings),
            featured=used,
            borrowed=None if comparison and study.choice != "given" else study.calibration,
            line=study.line,
            models=models,
            compared=compared,
            training=training,
            later=later,
            provenance=Provenance.of(study),
            spreads=spreads,
            monthly_errors=errors,
            against_satellite=opinion.differences[0]
            if (opinion := second_opinion(study))
            else None,
            is_extended=study.extension is not None,
        )

    @property
    def fitted(self) -> list[Calibration]:
        return [entry for entry in self.models if entry.calibrated]

    @property
    def best(self) -> Calibration:
        return next(e for e in self.models if e.model == self.compared["recommended"])

    def to_dict(self) -> dict[str, Any]:
        return {"station": self.name, "p50": self.p50, "p90": self.p90, **self.compared}


def years_of(station: Station) -> str:
    """'1991 to 2010', for the rows that have radiation; empty if the record names no years."""
    source = station if station.dated else station.origin
    if source is None or not source.dated:
        return ""
    dates = source.dates[source.complete_rows(["radiation"])]
    ends = (dates.min(), dates.max()) if len(dates) else ()
    return " to ".join(dict.fromkeys(str(date)[:4] for date in ends))


def _not_compared(study: Study) -> dict[str, Any]:
    nothing = {"recommended": None, "explanation": study.why_not_compared, "fold": None}
    warnings = [finding.brief() for finding in study.warnings]
    return nothing | {"models": [], "published": [], "skipped": [], "warnings": warnings}


def _for_regional(station: Station, form: Model) -> Station:
    needed = variables_behind(["radiation", "sunshine", *form.needs])
    unneeded = [name for name in station.values if name not in needed]
    bare = station.without(unneeded).beside(
        station.reference if needed & OF_THE_REFERENCE else None
    )
    return replace(bare, notes=(), fixes={}, source_rows={}, frame_index=None)


def regional_form(model: str | None = None, equation: Equations = None, **_: Any) -> Model:
    """The featured model if it can be fitted to several stations, and otherwise Ångström's line."""
    if not model or model.strip().lower() in (BEST, "linear"):
        return MODELS["angstrom"]
    entry = find_model(defined_among(model, equation))
    return MODELS["angstrom"] if isinstance(entry, Published | Pooled) else entry


def equations_for(station: Station, equations: Equations) -> tuple[list[str], list[str]]:
    """Those whose columns the station has, and a sentence for each of the others."""
    usable, remarks = [], []
    for entry in own_equations(equations):
        if absent := [n for n in own_columns(definition_of(entry)) if n not in station.values]:
            cause = f"It needs the column '{absent[0]}'."
            remarks.append(f"Your equation '{entry.name}' was not compared. {cause}")
        else:
            usable.append(definition_of(entry))
    return usable, remarks


def study_among_others(station: Station, **options: Any) -> tuple[Study, list[str]]:
    """`make_study`, with options that were chosen for several stations. A model that does not suit
    this one is left out, and a sentence says so."""
    model = None if options.get("calibration") else options.get("model")
    options["model"] = model and defined_among(model, options.get("equation"))
    options["equation"], remarks = equations_for(station, options.get("equation"))
    if "radiation" not in station.screened:  # what is for the other stations needs no warning here
        options |= {"equation": None, "fit_on": None}
    try:
        return make_study(station, **options), remarks
    except SolarXLError as error:
        if not model:
            raise
        study = make_study(station, **options | {"model": None})
        instead = "The model that you chose could not be used here, so solarxl chose another."
        return study, [*remarks, f"{instead} {error.message}"]
