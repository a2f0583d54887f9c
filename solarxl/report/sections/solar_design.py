"""Solar design: diffuse and beam radiation, tilt, and peak sun hours."""

from collections.abc import Iterator

from solarxl.analysis.resource.solar_design import MJ_PER_KWH, annual_total
from solarxl.analysis.study import Missing, Study
from solarxl.errors import listed
from solarxl.report.figures import RADIATION_AXIS, Axis, monthly_lines
from solarxl.report.parts import Part, ResultTable
from solarxl.report.sections.monthly import by_months
from solarxl.report.wording import in_the_long_term, radiation_source
from solarxl.science.calendar import MONTH_LABELS, MONTH_NAMES
from solarxl.science.sun import ratio
from solarxl.science.tilt import ERBS_MONTHLY_RANGE
from solarxl.science.variables import KWH, MJ


def solar_design(study: Study) -> Iterator[Part]:
    result, site = study.design, in_the_long_term(study)
    if isinstance(result, Missing):
        yield result
        return
    flat, diffuse, tilt = result.horizontal, result.diffuse, result.best_tilt
    sloped = result.by_tilt[tilt]
    facing = "south" if study.station.latitude >= 0 else "north"
    choices = {"Horizontal": 0, "Best for the year": tilt}
    choices["Best for the worst month"] = result.worst_month_tilt
    planes = []
    for name, angle in choices.items():
        year = result.by_tilt[angle] / MJ_PER_KWH
        planes.append([name, angle, annual_total(year), MONTH_NAMES[year.argmin()], year.min()])
    headings = {"Plane": None, "Tilt (°)": 0, "Yearly total (kWh m⁻²)": 0}
    headings |= {"Worst month": None, "Its peak sun hours (h)": 2}
    caption = f"Radiation on fixed planes facing {facing} {site}"
    yield ResultTable("planes", caption, headings, planes)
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
        f"{radiation_source(study)} One peak sun hour is 1 {KWH}. The diffuse share is from the "
        "monthly equation of Erbs et al. (1982). The calculation assumes a uniform sky, a ground "
        f"albedo of {result.albedo} and no shading."
    )
    clearness, (low, high) = ratio(flat, study.year.h0), ERBS_MONTHLY_RANGE
    if outside := [m for m, k in zip(MONTH_LABELS, clearness, strict=True) if k < low or k > high]:
        note += (
            f" In {listed(outside, 12)}, K is outside the range of that equation ({low} to "
            f"{high}), so the diffuse share is less certain."
        )
    caption = f"Monthly means of global, diffuse, beam and tilted radiation {site}"
    yield by_months("components", caption, {(h, 2): x for h, x in columns.items()}, note)
    parts = {"Global": flat, "Diffuse": diffuse, "Beam": flat - diffuse}
    hours = {"Horizontal": flat / MJ_PER_KWH, f"Tilted {tilt}°": sloped / MJ_PER_KWH}
    title, axis = "Global, diffuse and beam radiation", Axis(RADIATION_AXIS, 0)
    yield monthly_lines("components", title, axis, parts, site)
    title, axis = "Peak sun hours", Axis("Peak sun hours (h)", 0)
    yield monthly_lines("peak_sun_hours", title, axis, hours, site)
