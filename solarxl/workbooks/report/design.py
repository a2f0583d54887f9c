"""The sheet for solar design: diffuse and beam radiation, tilt, and peak sun hours."""

from solarxl.analysis.resource.solar_design import MJ_PER_KWH, annual_total
from solarxl.analysis.study import Missing, Study
from solarxl.report.figures import RADIATION_AXIS, Axis
from solarxl.science.calendar import MONTH_LABELS, MONTH_NAMES
from solarxl.science.sun import ratio
from solarxl.science.tilt import ERBS_MONTHLY_RANGE
from solarxl.science.variables import KWH, MJ
from solarxl.workbooks.report.sheets import Sheets
from solarxl.workbooks.report.wording import radiation_source
from solarxl.workbooks.sheets.page import Column, Page


def design(sheets: Sheets, study: Study) -> Page:
    page = sheets.new("Solar design", "Radiation for solar design", [9, *[13] * 8])
    result = study.design
    if isinstance(result, Missing):
        return page.unavailable(result)
    flat, diffuse, tilt = result.horizontal, result.diffuse, result.best_tilt
    sloped = result.by_tilt[tilt]
    facing = "south" if study.station.latitude >= 0 else "north"
    choices = {"Horizontal": 0, "Best for the year": tilt}
    choices["Best for the worst month"] = result.worst_month_tilt
    planes = []
    for name, angle in choices.items():
        year = result.by_tilt[angle] / MJ_PER_KWH
        planes.append([name, angle, annual_total(year), MONTH_NAMES[year.argmin()], year.min()])
    plane = [
        Column("Plane", span=3),
        Column("Tilt (°)", 0),
        Column("Year's total (kWh m⁻²)", "#,##0"),
    ]
    worst = [Column("Worst month"), Column("Its peak sun hours (h)", 2)]
    page.table(f"Radiation on fixed planes facing {facing} {sheets.at_site}", plane + worst, planes)
    columns = {
        f"Global H ({MJ})": flat,
        f"Diffuse Hd ({MJ})": diffuse,
        f"Beam Hb ({MJ})": flat - diffuse,
        "Diffuse share (–)": ratio(diffuse, flat),
        "Beam share (–)": ratio(flat - diffuse, flat),
        f"At {tilt}°, HT ({MJ})": sloped,
        "Peak sun, horizontal (h)": flat / MJ_PER_KWH,
        f"Peak sun at {tilt}° (h)": sloped / MJ_PER_KWH,
    }
    note = (
        f"{radiation_source(study)} Peak sun hours are {KWH}. The diffuse share is the monthly one "
        "of Erbs et al. (1982); the sky is taken as uniform, the ground's albedo as "
        f"{result.albedo}, and the horizon as free."
    )
    clearness, (low, high) = ratio(flat, study.year.h0), ERBS_MONTHLY_RANGE
    if outside := [m for m, k in zip(MONTH_LABELS, clearness, strict=True) if k < low or k > high]:
        where = f"K is outside the {low} to {high} of their data in {', '.join(outside)}"
        note += f" {where}, so the diffuse share is less sure there."
    page.table(
        f"Monthly means of global, diffuse, beam and tilted radiation {sheets.at_site}",
        [Column("Month"), *(Column(heading, 2) for heading in columns)],
        list(zip(MONTH_LABELS, *columns.values(), strict=True)),
        note=note,
    )
    parts = {"Global": flat, "Diffuse": diffuse, "Beam": flat - diffuse}
    hours = {"Horizontal": flat / MJ_PER_KWH, f"Tilted {tilt}°": sloped / MJ_PER_KWH}
    page.figures(
        [
            sheets.by_month("Global, diffuse and beam radiation", Axis(RADIATION_AXIS, 0), parts),
            sheets.by_month("Peak sun hours", Axis("Peak sun hours (h)", 0), hours),
        ]
    )
    return page
