"""The contents of one station's chapter, and the sections that describe its methods."""

from collections.abc import Iterable, Iterator

import numpy as np

from solarxl.analysis.provenance import Provenance
from solarxl.analysis.resource.exceedance import YEARS_FOR_P90, Exceedance
from solarxl.analysis.study import Study
from solarxl.errors import counted
from solarxl.report import methods_paragraph, satellite_wording
from solarxl.report.chapter import methods, quality, satellite
from solarxl.report.chapter.appendix import appendix
from solarxl.report.chapter.material import Material
from solarxl.report.chapter.phrases import cell, introduced
from solarxl.report.chapter.resource import resource
from solarxl.report.chapter.results import results
from solarxl.report.chapter.validation import validation
from solarxl.report.parts import Digits, Paragraph, Part, ResultTable
from solarxl.report.sections.compared_models import leading
from solarxl.report.sections.summary import completeness
from solarxl.report.wording import (
    at_site,
    failed_validation,
    in_place_of_the_best,
    no_model,
    period_of,
    radiation_source,
)
from solarxl.science.variables import MJ, VARIABLES


def contents(study: Study) -> tuple[str, str, list[Iterable[Part]]]:
    """The title, the summary, and the parts of each section and of the appendix."""
    material, record, name = Material.of(study), Provenance.of(study), study.station.name
    warnings = quality.warning_table({name: record})
    sections: list[Iterable[Part]] = [
        _site(study, record),
        quality.quality({name: record}, warnings),
        _models(study, record),
        methods.statistics(study.comparison.best.conventions, record.radiation_kind)
        if study.comparison
        else [],
        results(material),
        validation(material),
        resource(material),
        [*quality.many_warnings(warnings), *appendix(material)],
    ]
    return f"Solar radiation at {name}", " ".join(_summary(study, warnings)).strip(), sections


def _summary(study: Study, warnings: ResultTable) -> Iterator[str]:
    yield (
        "This chapter describes the global solar radiation on a horizontal surface at "
        f"{study.station.name}."
    )
    if comparison := study.comparison:
        best = comparison.best
        yield (
            f"Of {counted(len(comparison.models), 'fitted model')}, the {best.title} model is "
            "recommended, with a root mean square error of "
            f"{best.cross_validated_rmse:.2f} {MJ} in cross-validation."
        )
        if failed_validation(best):
            yield "However, it does not pass every test in the validation years."
        if (used := study.calibration) and used is not best:
            yield in_place_of_the_best(study, used)
    if isinstance(year := study.exceedance, Exceedance):
        yield (
            f"The yearly total is {study.p50:,.0f} kWh m⁻² in an average year, and nine years in "
            f"ten are expected to exceed {study.p90:,.0f} kWh m⁻². {radiation_source(study)}"
        )
        if year.is_short:
            yield f"With fewer than {YEARS_FOR_P90} separate years, these totals are rough."
    yield quality.caution(warnings)


def _site(study: Study, record: Provenance) -> Iterator[Part]:
    data = methods_paragraph.the_data(study.station.name, record)
    yield Paragraph(f"{data}{completeness(study)} {methods_paragraph.COMPUTED_WITH}")
    if record.sources:
        yield Paragraph(" ".join(satellite_wording.sources(record)))
    source = study.station.as_recorded
    usable = {VARIABLES[n]: source.usable(n)[source.distinct] for n in source.variables}
    known = {variable: x[~np.isnan(x)] for variable, x in usable.items() if not np.isnan(x).all()}
    rows = [[f"{v.label} ({v.unit})", len(x), x.mean()] for v, x in known.items()]
    columns: dict[str, Digits] = {"Variable": None, "Count": 0, "Mean": 2}
    caption, note = (
        f"The variables recorded {at_site(study.station)}",
        "Impossible values are left out.",
    )
    table, first = ResultTable("usable", caption, columns, rows, note=note), next(iter(known))
    yield from introduced(
        table,
        f"lists the variables. There are {cell(table, 0, 'Count')} values of "
        f"{first.label.lower()}, with a mean of {cell(table, 0, 'Mean')} {first.unit}.",
    )


def _models(study: Study, record: Provenance) -> Iterator[Part]:
    station, comparison, used = study.station, study.comparison, study.calibration
    yield from methods.geometry([record], station.step != "daily")
    if comparison:
        opening = (
            f"In all, {counted(len(comparison.models), 'model')} of K could be fitted, and the "
            "appendix lists them. The leading ones follow."
        )
        shown = sorted(leading(study, comparison), key=lambda entry: entry.model != "angstrom")
        yield from methods.forms([*shown, *filter(None, [used])], opening)
        yield from methods.fitting(comparison.models, [comparison.fold])
        if later := comparison.validation:
            yield Paragraph(
                f"The models were fitted to the data of {period_of(comparison.sample)}. The data "
                f"of {period_of(later)} were kept for validation."
            )
    elif used:
        yield from methods.forms([used], "Radiation was estimated as H = K H0.")
    else:
        yield Paragraph(no_model(study))
    if any(entry.is_a_blend for entry in (*(comparison or ()), *filter(None, [used]))):
        yield satellite.blend_method()
    if used and (used.pooling or not used.calibrated):
        yield methods.other_stations()
