"""The years: P50 and P90, and the record from its first month to its last."""

from collections.abc import Iterator

import numpy as np

from solarxl.analysis.resource.exceedance import USUAL_VARIATION, YEARS_FOR_P90, Z_90, Exceedance
from solarxl.analysis.resource.solar_design import MJ_PER_KWH
from solarxl.analysis.study import Missing, Study
from solarxl.errors import counted
from solarxl.report import wording
from solarxl.report.figures import Axis, Bars
from solarxl.report.parts import Paragraph, Part, ResultTable, Subheading, Supplement
from solarxl.report.time_series import month_by_month
from solarxl.report.wording import at_site, percent
from solarxl.science.calendar import MONTH_LABELS
from solarxl.science.sun import ratio
from solarxl.science.variables import MEASURED, MJ

_YEARS_IN_PRINT = 110  # two pages


def yearly(study: Study) -> Iterator[Part]:
    series = month_by_month(
        study.history, study.findings, at_site(study.station), study.validated_from
    )
    if isinstance(study.exceedance, Missing) and series is None:
        yield study.exceedance
        return
    yield from filter(None, [series, _totals(study)])
    if isinstance(study.exceedance, Exceedance):
        yield from _exceedance(study, study.exceedance)
    if series:
        table = _every_month(study)
        yield Supplement("means of every month", [table]) if table.rows[_YEARS_IN_PRINT:] else table


def _totals(study: Study) -> Bars | None:
    history, year = study.history, study.exceedance
    if not isinstance(year, Exceedance) or np.sum(history.totals(history.filled) > 0) < 2:
        return None
    estimated = history.totals(history.estimated_part) / MJ_PER_KWH
    measured = history.totals(history.filled) / MJ_PER_KWH - estimated
    parts = {study.station.radiation_kind.capitalize(): measured, "Estimated": estimated}
    stacked = {name: x if np.nanmax(x) > 0 else None for name, x in parts.items()}
    each_year = np.ones(len(history.years)) / MJ_PER_KWH
    levels = {"P50": year.p50 * each_year, "P90": year.p90 * each_year}
    title, axis = "Yearly totals of radiation", Axis("Yearly total (kWh m⁻²)", 0)
    caption = (
        f"Yearly totals of global radiation {at_site(study.station)}, with P50 and P90. A year "
        "with an incomplete month has no bar."
    )
    years = history.years.tolist()
    return Bars(title, caption, "Year", axis, years, stacked, levels, name="yearly", is_wide=True)


def _exceedance(study: Study, year: Exceedance) -> Iterator[Part]:
    yield Subheading("P50 and P90")
    if year.is_short:
        yield Paragraph(wording.short_record(study, year), "warning")
    if any(finding.code == "level_shift" for finding in study.findings):
        yield Paragraph(wording.MIXED_LEVELS, "warning")
    totals = {
        "P50: exceeded in five years of ten": year.p50,
        "P90: exceeded in nine years of ten": year.p90,
    }
    columns = {"Yearly total": None, "kWh m⁻²": 0, "MJ m⁻²": 0}
    rows: list[list[object]] = [[name, x / MJ_PER_KWH, x] for name, x in totals.items()]
    caption = (
        f"P50 and P90 of global radiation on a horizontal surface {wording.in_the_long_term(study)}"
    )
    yield ResultTable("exceedance", caption, columns, rows)

    record = "the extended record" if study.extension else "this record"
    between = f"Variation between years, in the {counted(year.years, 'whole year')} of {record}"
    if year.is_variation_borrowed:
        between = "Variation between years, as is typical at other stations"
    years = counted(year.years, "whole year") if year.years else "counted as one year"
    parts = {
        between: year.variation,
        f"Uncertainty of the long-term mean ({years})": year.of_the_mean,
        f"Uncertainty of the model: {percent(year.model_error, 1)} on the "
        f"{percent(year.estimated_share)} of the total that is estimated": year.of_the_model,
    }
    if year.of_the_satellite:
        what = (
            "adjusting the satellite to the station" if study.extension else "the satellite's level"
        )
        parts[f"Uncertainty of {what}"] = year.of_the_satellite
    parts["Combined, σ"] = year.deviation
    columns = {"Source": None, "Standard deviation (% of P50)": 1}
    method = (
        "P50 is the yearly total that the long-term monthly means give. Yearly totals are assumed "
        f"to be normally distributed, so P90 = P50 (1 − {Z_90:.3f} σ), where σ is the square root "
        f"of the sum of the squares of the parts above. With fewer than {YEARS_FOR_P90} "
        f"years, the variation is taken as at least {percent(USUAL_VARIATION, 1)}. The model's "
        "uncertainty is the error in the long-term mean at other stations that had as much "
        f"radiation, or this station's own error if that is greater. {_not_included(study)}"
    )
    rows = [[name, 100 * part] for name, part in parts.items()]
    caption = "The uncertainty behind P90"
    yield ResultTable("uncertainty", caption, columns, rows, bold=len(rows) - 1, note=method)


def _not_included(study: Study) -> str:
    kind, series = study.station.radiation_kind, study.station.reference
    if series and series.stands_alone:
        return "Any trend in the climate is not included."
    own = "The radiometer's own error" if kind == MEASURED else f"The error of the {kind} values"
    return f"{own} and any trend in the climate are not included."


def _every_month(study: Study) -> ResultTable:
    history = study.history
    means, totals = history.monthly(history.filled), history.totals(history.filled)
    estimated = 100 * ratio(history.totals(history.estimated_part), totals)
    rows = [
        [int(year), *months, total, total / MJ_PER_KWH, share]
        for year, months, total, share in zip(history.years, means, totals, estimated, strict=True)
        if not np.isnan(months).all()
    ]
    columns = {"Year": None, **dict.fromkeys(MONTH_LABELS, 1), "Yearly total (MJ m⁻²)": 0}
    columns |= {"Yearly total (kWh m⁻²)": 0, "Estimated part (%)": 0}
    caption = (
        f"Monthly means of daily global radiation ({MJ}) and yearly totals {at_site(study.station)}"
    )
    note = f"{wording.record_source(study)} A blank is a month with too few observations."
    return ResultTable("every_month", caption, columns, rows, note=note)
