"""The station beside a satellite series, and the long-term figures that the series gives."""

from collections.abc import Iterator, Mapping

import numpy as np

from solarxl.analysis.provenance import Provenance
from solarxl.analysis.resource.extension import Extension
from solarxl.analysis.resource.solar_design import MJ_PER_KWH
from solarxl.analysis.second_opinion import (
    ESTIMATED,
    RECORDED,
    SEEN,
    Difference,
    SecondOpinion,
    second_opinion,
)
from solarxl.analysis.study import Missing, Study
from solarxl.report import satellite_wording
from solarxl.report.figures import RADIATION_AXIS, Axis, Bars, MonthlyLines
from solarxl.report.parts import Digits, Paragraph, Part, ResultTable, Subheading
from solarxl.report.sections.monthly import by_months
from solarxl.report.wording import at_dates, at_site
from solarxl.science.calendar import STEPS
from solarxl.science.sun import ratio
from solarxl.science.variables import MJ, SATELLITE

DIFFERENCE_COLUMNS: dict[str, Digits] = {"Comparison": None, "Values": None, "n": 0}
DIFFERENCE_COLUMNS |= {f"Bias, MBE ({MJ})": 2, f"RMSE ({MJ})": 2}


def satellite(study: Study) -> Iterator[Part]:
    if (opinion := second_opinion(study)) is None:
        yield Missing("The station and a satellite series have no radiation for the same time.")
        return
    yield Paragraph(" ".join(satellite_wording.sources(Provenance.of(study))))
    names = names_of(study.station.radiation_kind)
    station = study.station
    where = at_dates(station, opinion.dates) if station.dated else at_site(station)
    where = "in the validation years " * bool(study.validated_from and station.dated) + where
    lines = {names[key]: values for key, values in opinion.means.items()}
    if np.sum(~np.isnan(opinion.means[SEEN])) > 1:
        caption = f"Monthly means of daily global radiation {where}, beside the satellite's."
        title, axis = "The station and the satellite", Axis(RADIATION_AXIS, 0)
        yield MonthlyLines(title, caption, axis, lines, name="satellite", is_wide=True)
    yield _months(opinion, names, where)
    rows = [difference_row(each, names) for each in opinion.differences if each.n]
    caption, note = f"Differences from the satellite {where}", _about_the_estimates(study, opinion)
    yield ResultTable("satellite_differences", caption, DIFFERENCE_COLUMNS, rows, note=note)
    if study.extension:
        yield from _long_term(study, study.extension)


def names_of(kind: str) -> dict[str, str]:
    own = "The file's satellite" if kind == SATELLITE else kind.capitalize()
    return {RECORDED: own, ESTIMATED: "Estimated", SEEN: "Satellite"}


def difference_row(found: Difference, names: Mapping[str, str]) -> list[object]:
    label = f"{names[found.series]} minus {names[found.against].lower()}"
    values = "Means by month" if found.step == "climatology" else STEPS[found.step].capitalize()
    return [label, values, found.n, found.bias, found.rmse]


def _months(opinion: SecondOpinion, names: Mapping[str, str], where: str) -> ResultTable:
    means, against = opinion.means, opinion.differences[0].against
    columns = {(f"{names[key]} H ({MJ})", 2): values for key, values in means.items()}
    difference = 100 * ratio(means[SEEN] - means[against], means[against])
    columns[f"Difference from {names[against].lower()} (%)", 1] = difference
    note = (
        "The means in each row are for the same dates, unless the satellite's are long-term means. "
        f"The difference is the satellite's mean minus the {names[against].lower()} one."
    )
    caption = f"Monthly means of daily radiation {where}, beside the satellite's"
    return by_months("satellite_months", caption, columns, note)


def _about_the_estimates(study: Study, opinion: SecondOpinion) -> str:
    if not (used := study.calibration) or ESTIMATED not in opinion.means:
        return ""
    text = f"The estimates are from the {study.model_title} model."
    if used.is_a_blend:
        text += " It uses the satellite's values, so the two are not independent."
    if used.calibrated and study.choice != "given" and not study.validated_from:
        text += " It was fitted to these same data, which makes its differences smaller."
    return text


def _long_term(study: Study, extended: Extension) -> Iterator[Part]:
    yield Subheading("Long-term figures from the satellite's years")
    yield Paragraph(satellite_wording.extension(extended), see=("Yearly", "P50 and P90"))
    totals, each_year = extended.totals / MJ_PER_KWH, np.ones(len(extended.years))
    levels = {"P50": (study.p50 or 0) * each_year, "P90": (study.p90 or 0) * each_year}
    caption = (
        f"Yearly totals for {extended.period}, with the satellite's adjusted to "
        f"{study.station.name}, and P50 and P90."
    )
    title, axis = "Adjusted yearly totals", Axis("Yearly total (kWh m⁻²)", 0)
    parts = {"Satellite, adjusted": ~extended.is_the_stations, "Station": extended.is_the_stations}
    bars = {name: np.where(rows, totals, 0) for name, rows in parts.items() if rows.any()}
    years = extended.years.tolist()
    yield Bars(title, caption, "Year", axis, years, bars, levels, name="adjusted", is_wide=True)
