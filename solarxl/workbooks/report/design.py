"""The sheet for solar design: diffuse and beam radiation, tilt, and peak sun hours."""

from solarxl.analysis.study import Missing, Study
from solarxl.analysis.year import MJ_PER_KWH, annual_total
from solarxl.science.calendar import MONTH_LABELS, MONTH_NAMES
from solarxl.science.sun import ratio
from solarxl.science.tilt import ERBS_MONTHLY_RANGE
from solarxl.science.variables import MJ
from solarxl.workbooks import charts
from solarxl.workbooks.page import Column, Page
from solarxl.workbooks.report.sheets import Sheets, radiation_source, unavailable


def design(sheets: Sheets, study: Study) -> Page:
    page = sheets.new("Solar design", "Radiation for solar design", [22, *[14] * 8])
    result = study.design
    if isinstance(result, Missing):
        return unavailable(page, result)
    flat, diffuse, tilt = result.horizontal, result.diffuse, result.best_tilt
    sloped = result.by_tilt[tilt]
    facing = "south" if study.station.latitude >= 0 else "north"
    choices = {"Horizontal": 0, "Best for the year": tilt}
    choices["Best for the worst month"] = result.worst_month_tilt
    planes = []
    for name, angle in choices.items():
        year = result.by_tilt[angle] / MJ_PER_KWH
        planes.append([name, angle, annual_total(year), MONTH_NAMES[year.argmin()], year.min()])
    plane = [Column("Plane"), Column("Tilt (°)", 0), Column("Year's total (kWh m⁻²)", 0)]
    worst = [Column("Worst month"), Column("Its peak sun hours (h)", 2)]
    page.table(f"Fixed planes facing {facing}", plane + worst, planes)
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
    block = page.table(
        "Long-term monthly means",
        [Column("Month"), *(Column(heading, 2) for heading in columns)],
        list(zip(MONTH_LABELS, *columns.values(), strict=True)),
    )
    source = radiation_source(study)
    page.note(
        f"{source} Peak sun hours are kWh m⁻² day⁻¹. The diffuse share is Erbs's monthly one; the "
        f"sky is taken as uniform, the ground's albedo as {result.albedo}, and the horizon as free."
    )
    clearness, (low, high) = ratio(flat, study.year.h0), ERBS_MONTHLY_RANGE
    if outside := [m for m, k in zip(MONTH_LABELS, clearness, strict=True) if k < low or k > high]:
        where = f"K is outside the {low} to {high} of Erbs's data in {', '.join(outside)}"
        page.note(f"{where}, so the diffuse share is less sure there.")
    month = block.column(0)
    parts = {name: block.column(i) for i, name in enumerate(("Global", "Diffuse", "Beam"), 1)}
    hours = {"Horizontal": block.column(7), f"Tilted {tilt}°": block.column(8)}
    title = "Global, diffuse and beam radiation"
    radiation = charts.by_month(title, charts.RADIATION_AXIS, month, parts)
    page.charts([radiation, charts.by_month("Peak sun hours", "Peak sun hours (h)", month, hours)])
    return page
