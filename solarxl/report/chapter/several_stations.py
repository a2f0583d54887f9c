"""The contents of a chapter about several stations."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from solarxl.analysis.several.comparison import StationComparison
from solarxl.analysis.several.regional import Regional
from solarxl.errors import counted, listed
from solarxl.report import methods_paragraph
from solarxl.report.chapter import comparing, methods, phrases, quality, satellite
from solarxl.report.chapter.appendix import error_grid, in_two
from solarxl.report.chapter.material import tables_in
from solarxl.report.chapter.phrases import AT_STATION, cell, column_span, introduced
from solarxl.report.figures import MonthlyLines, in_even_groups
from solarxl.report.parts import Equation, Paragraph, Part, ResultTable, Section, Subheading
from solarxl.report.several import figures, models, overview, regional, several_sections
from solarxl.report.several.satellite import sources
from solarxl.science.variables import MJ, labels_of

Tables = Mapping[str, ResultTable]
_MOST_ACROSS = 5  # stations, as the columns of one table


def contents(several: StationComparison) -> tuple[str, str, list[Iterable[Part]]]:
    """The title, the summary, and the parts of each section and of the appendix."""
    sections = several_sections(several)
    tables, compared = tables_in(sections), several.compared
    records = {result.name: result.provenance for result in several.results}
    warnings, names = quality.warning_table(records), list(records)
    where = listed(names) if len(names) <= 3 else f"{len(names)} stations"
    summary = [f"This chapter describes the global solar radiation at {where}.", several.overall]
    summary += [several.against_published, quality.caution(warnings)]
    parts: list[Iterable[Part]] = [
        _sites(several),
        quality.quality(records, warnings),
        _models(several),
        methods.statistics(compared[0].best.conventions, several.radiation_kind)
        if compared
        else [],
        [
            *(_results(several, tables) if compared else []),
            *satellite.at_each_station(tables.get("satellite_stations")),
        ],
        _validation(several, tables),
        _resource(several, sections, tables),
        [*quality.many_warnings(warnings), *_appendix(several, sections)],
    ]
    return f"Solar radiation at {where}", " ".join(filter(None, summary)), parts


def _sites(several: StationComparison) -> Iterator[Part]:
    recorded = [name for result in several.results for name in result.provenance.variables]
    text = (
        f"The data were records of {labels_of(list(dict.fromkeys(recorded)))} from "
        f"{counted(len(several.results), 'station')}."
    )
    if several.failed:
        text += f" The data of {listed(list(several.failed), 20)} could not be used."
    yield Paragraph(f"{text} {methods_paragraph.COMPUTED_WITH}")
    yield from map(Paragraph, filter(None, [sources(several)]))
    table = phrases.filled(overview.sites(several.results))
    text = f"The number of rows {column_span(table, 'Rows', AT_STATION)}."
    yield from introduced(table, "lists the stations and their records.", text)


def _models(several: StationComparison) -> Iterator[Part]:
    has_months = any(result.step != "daily" for result in several.results)
    yield from methods.geometry([result.provenance for result in several.results], has_months)
    if not several.compared:
        return
    first = next(iter(several.by_model))
    shown = [
        entry
        for result in several.compared
        for entry in result.models
        if entry.model in ("angstrom", result.best.model, result.featured)
        or entry.is_the_users
        or entry.title == first
    ]
    fitted = [entry for result in several.compared for entry in result.fitted]
    opening = (
        f"In all, {counted(len({entry.title for entry in fitted}), 'model')} of K could be fitted "
        "at one or more of the stations. The leading ones follow."
    )
    # Where a model's terms differ between the stations, the last and longest form is shown.
    shown.sort(key=lambda entry: (entry.model != "angstrom", len(entry.values)))
    yield from methods.forms(shown, opening)
    yield from methods.fitting(fitted, [result.compared["fold"] for result in several.compared])
    if any(entry.pooling for entry in fitted):
        yield methods.other_stations()
    if any(entry.is_a_blend for entry in fitted):
        yield satellite.blend_method()
    if later := [result.name for result in several.compared if result.later]:
        yield Paragraph(f"At {listed(later, 20)}, the later years were kept for validation.")


def _results(several: StationComparison, tables: Tables) -> Iterator[Part]:
    yield Subheading("The models at each station")
    if any(result.line for result in several.results):
        table = tables["stations"].only("Calibration", "Validation", "n", "a", "b", "R²")
        a, b = (column_span(table, heading, AT_STATION) for heading in "ab")
        table = replace(table, note=overview.about_the_lines(several.results))
        yield from introduced(
            table, f"gives Ångström's coefficients. The value of a {a}, and b {b}."
        )
    table = phrases.filled(tables["best_models"])
    text = f"Its cross-validated RMSE {column_span(table, 'Cross-validated', AT_STATION)}."
    yield from introduced(table, "gives the recommended model at each station.", text)
    table = tables["station_equations"]
    text = f"gives {counted(len(table.rows), 'fitted equation')}, for use at the same stations."
    yield from introduced(table, text)
    for diagram in figures.taylor(several):
        yield from comparing.taylor(diagram, "for {}")
    table = phrases.filled(tables["overall"])
    yield from introduced(table, "compares the models over all the stations.", several.overall)
    if isinstance(region := several.region, Regional):
        yield Subheading("One equation for all the stations")
        yield Paragraph(f"{regional.regional_method(region)} The result was")
        yield Equation(region.calibration.equation)
        if doubts := quality.statements_of(region.calibration.warnings):
            yield Paragraph(doubts)
        table = tables["regional"]
        errors = column_span(table, "Standard error", "for {}")
        yield from introduced(table, f"gives its coefficients. Their standard error {errors}.")


def _validation(several: StationComparison, tables: Tables) -> Iterator[Part]:
    for grid in figures.error_grid(several):
        yield from error_grid(grid, "for {}")
    if not isinstance(region := several.region, Regional):
        return
    kind = several.radiation_kind
    scatters = {figure.name: figure for figure in figures.regional_scatters(region, kind)}
    table = tables["regional_errors"]
    yield from introduced(
        table,
        "tests the regional equation at each station, with that station left out of the fit.",
        f"Its RMSE {column_span(table, 'Regional RMSE', AT_STATION, skip=1)}.",
    )
    yield Paragraph(several.against_published)
    yield from phrases.agreement(scatters["scatter"], "these estimates", kind)
    if later := tables.get("regional_validation"):
        text = (
            f"tests it in the validation years, where its RMSE was {cell(later, 0, 'Regional R')}."
        )
        yield from introduced(later, text)
        yield from phrases.agreement(scatters["scatter_validation"], "these estimates", kind)
    if elsewhere := tables.get("elsewhere"):
        yield from introduced(
            elsewhere,
            "shows how well a station's own equation carries over.",
            regional.about_transfer(region, elsewhere),
        )


def _resource(
    several: StationComparison, sections: Iterable[Section], tables: Tables
) -> Iterator[Part]:
    for result in several.results:
        if used := result.borrowed:
            model = methods_paragraph.named(used)
            text = f"At {result.name}, radiation was estimated with the {model}."
            basis = used.basis_at(used.station if used.calibrated else result.name)
            yield Paragraph(f"{text} {basis} Its equation is")
            yield Equation(used.equation)
    for figure in (p for s in sections for p in s.parts if isinstance(p, MonthlyLines)):
        if figure.band:
            text = f"The median of the stations {phrases.line_span(figure, 'Median')}."
            yield from introduced(figure, "shows the radiation through the year.", text)
            continue
        places = [f"{month} ({name})" for name in figure.series for month in phrases.IN_MONTHS]
        values = phrases.span(places, np.ravel([*figure.series.values()]), 2, f" {MJ}")
        yield from introduced(figure, f"shows the radiation through the year, which {values}.")
    if months := tables.get("stations_by_month"):
        means = [value for row in months.rows for value in row[1:13]]
        places = [f"{month} at {row[0]}" for row in months.rows for month in phrases.IN_MONTHS]
        text = f"gives the monthly means, which {phrases.span(places, means, 2, f' {MJ}')}."
        yield from introduced(months, text)
    if any(result.p50 for result in several.results):
        table = overview.yearly_totals(several.results)
        text = f"The total of an average year {column_span(table, 'P50', AT_STATION)}."
        yield from introduced(table, "gives the yearly totals.", text)


def _appendix(several: StationComparison, sections: Iterable[Section]) -> Iterator[Part]:
    """Of many stations it has only the medians, and the workbook has the rest."""
    if not several.compared:
        return
    tables = [p for section in sections for p in section.parts if isinstance(p, ResultTable)]
    yield Subheading("All the models")
    forms = models.forms(several)
    text = f"lists the {counted(len(forms.rows), 'model')} that were compared, with their sources."
    yield from introduced(forms, text)
    yield Subheading("The errors of all the models")
    errors = [table for table in tables if table.name == "medians"]
    if len(several.compared) <= models.MOST_ACROSS:
        errors = [table for result in several.compared for table in models.at_one_station(result)]
    for table in errors:
        yield from in_two(table)
    if transfers := [table for table in tables if table.name == "transfer"]:
        yield Subheading("Each station's equation at the other stations")
        yield from (part for table in transfers for part in _in_parts(table))


def _in_parts(table: ResultTable) -> Iterator[Part]:
    for index, group in enumerate(in_even_groups(list(table.columns)[1:], _MOST_ACROSS)):
        part = replace(table.only(*group), caption=table.caption + ", continued" * bool(index))
        places = [f"with the equation of {row[0]}" for row in part.rows]
        errors = phrases.span(places, part.cells(group[0]), 3, f" {MJ}")
        yield from introduced(part, f"shows that the RMSE at {group[0]} {errors}.")
