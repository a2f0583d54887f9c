"""For a site with sunshine alone: radiation by month and year, and on a tilted plane."""

from solarxl.analysis.pooled.pool import as_published
from solarxl.analysis.prediction import predict
from solarxl.analysis.resource.solar_design import MJ_PER_KWH, TILTS
from solarxl.science import tilt
from solarxl.science.calendar import MONTH_LABELS
from solarxl.science.published import DEFAULTS, PUBLISHED
from solarxl.science.variables import KWH, MJ
from solarxl.workbooks.sheets import styles
from solarxl.workbooks.sheets.page import Page
from solarxl.workbooks.templates import parts
from solarxl.workbooks.templates.book import MONTH, Field, TemplateBook, given, shown, when
from solarxl.workbooks.templates.groundwork import exposure, groundwork
from solarxl.workbooks.templates.inputs import InputCell, angstrom_settings

_PAIRS = [
    entry for entry in PUBLISHED.values() if entry.model.name in ("angstrom", "glover_mcculloch")
]
_WHOLE_YEAR = "COUNT([h:])=12"


def lay_out(book: TemplateBook) -> None:
    pair, impossible = angstrom_settings(optional=True)
    default, names = DEFAULTS["angstrom"].name, [entry.name for entry in _PAIRS]
    set_hint = "Used unless you type a and b."
    tilt_hint = "Of a plane facing the equator. Leave blank for the best."
    albedo_hint = "0.2 for grass, up to 0.7 for snow."
    settings = [
        InputCell("published_set", "Published coefficients", default, set_hint, names),
        *pair,
        InputCell("plane_tilt", "Tilt (°)", None, tilt_hint, limits=(0, 90), optional=True),
        InputCell("albedo", "Ground albedo", tilt.DEFAULT_ALBEDO, albedo_hint, limits=(0, 1)),
    ]
    half_typed = (
        "COUNT(coefficient_a,coefficient_b)=1",
        "On the Input sheet, type both a and b, or neither.",
    )
    groundwork(book, ["sunshine"], settings=settings, problems=[half_typed, impossible])
    _coefficients(book)
    _horizontal(book)
    _tilted(book)
    shares = {"Global": "h", "Diffuse": "diffuse", "Beam": "beam"}
    radiation = parts.chart(book, "Global, diffuse and beam radiation", shares)
    planes = {"Horizontal": "kwh", "Tilted": "peak"}
    hours = parts.chart(book, "Peak sun hours", planes, "Peak sun hours (h)")
    book.results.charts([radiation, hours])


def _coefficients(book: TemplateBook) -> None:
    fields = [
        Field("set", "Name", None, [entry.name for entry in _PAIRS]),
        Field("set.a", "a", 4, [parts.intercept(entry) for entry in _PAIRS]),
        Field("set.b", "b", 4, [entry.values[1] for entry in _PAIRS]),
        Field("", "Source", None, [entry.source for entry in _PAIRS], 3),
    ]
    book.table(book.workings, "Published coefficients", fields, len(_PAIRS))
    source = (
        '"The published "&published_set&" coefficients are used. They are UNCALIBRATED, so their '
        'error at this site is unknown."'
    )
    book.remark(when("ready", f'IF(ISNUMBER(coefficient_a),"Your own a and b are used.",{source})'))
    used = []
    for name in "ab":
        typed, listed = f"coefficient_{name}", f"INDEX([set.{name}:],MATCH(published_set,[set:],0))"
        value = when("ready", f"IF(ISNUMBER({typed}),{typed},{listed})")
        used.append((f"used_{name}", name, value))
    book.values(book.results, "The coefficients of H/H0 = a + b S/S0", used, 4)


def _horizontal(book: TemplateBook) -> None:
    constants = [
        ("mj_per_kwh", "MJ in a kWh", MJ_PER_KWH),
        ("short_day", "Greatest ωs of a short day, for Erbs (°)", tilt.SHORT_DAY),
    ]
    book.values(book.workings, "More constants", constants)
    call = 'IFERROR(ANGSTROM_H([sunshine],latitude,[month],used_a,used_b),"")'
    radiation = when(given("sunshine"), "[h0]*MIN(1,used_a+used_b*[s])", call)
    in_kwh = when(given("h"), "[h]/mj_per_kwh", 'RADIATION_CONVERT([h],"MJ/m2","kWh/m2")')
    fields = [
        *parts.SUNSHINE_COLUMNS,
        shown("h0", f"H0 ({MJ})", 2),
        Field("h", f"Radiation H ({MJ})", 2, radiation),
        Field("kwh", f"Radiation H ({KWH})", 2, in_kwh),
        Field("month_mj", "Month's total (MJ m⁻²)", 1, when(given("h"), "[h]*[days]")),
        Field("month_kwh", "Month's total (kWh m⁻²)", 1, when(given("h"), "[kwh]*[days]")),
    ]
    book.table(book.results, "Estimated radiation on the horizontal", fields)
    months = book.typed[""]
    book.estimates["h"] = predict(as_published(DEFAULTS["angstrom"], months), months).estimate
    best_tilt = when(_WHOLE_YEAR, "INDEX([angle:],MATCH(MAX([yield:]),[yield:],0))")
    used_tilt = when("ready", "IF(ISNUMBER(plane_tilt),plane_tilt,best_tilt)")
    tilted_total = when("COUNT([peak:])=12", "SUMPRODUCT([peak:],[days:])")
    worst_month = when("COUNT([peak:])=12", parts.month_with("MIN", "peak").plain)
    year = [
        ("year_mj", "Total on the horizontal (MJ m⁻²)", when(_WHOLE_YEAR, "SUM([month_mj:])")),
        ("year_kwh", "Total on the horizontal (kWh m⁻²)", when(_WHOLE_YEAR, "SUM([month_kwh:])")),
        ("best_tilt", "Best fixed tilt (°)", best_tilt),
        ("used_tilt", "Tilt used below (°)", used_tilt),
        ("year_tilted_kwh", "Total at that tilt (kWh m⁻²)", tilted_total),
        ("worst_month", "Worst month at that tilt", worst_month),
    ]
    book.values(book.results, "The year, once all twelve months are filled", year, 0)


def _on_slope(angle: str, month: str = "") -> str:
    """HT by Liu and Jordan, as in science/tilt.py. `month` fixes the row, as '@3' does."""
    phi = f"RADIANS(latitude-IF(latitude<0,-1,1)*{angle})"
    delta = f"RADIANS([declination{month}])"
    omega = f"MIN(RADIANS([sunset{month}]),ACOS(MAX(-1,MIN(1,-TAN({phi})*TAN({delta})))))"
    sky = f"(1+COS(RADIANS({angle})))/2"
    return (
        f"[beam{month}]*MAX(0,{exposure(phi, delta, omega)})/[exposure{month}]"
        f"+[diffuse{month}]*{sky}+[h{month}]*albedo*(1-{sky})"
    )


def _tilted(book: TemplateBook) -> None:
    curves = {"short": tilt.ERBS_MONTHLY_SHORT, "long": tilt.ERBS_MONTHLY_LONG}
    fields = [
        Field("", "Power of K", 0, range(4)),
        *(Field(f"erbs.{k}", f"{k.capitalize()} day", 3, v) for k, v in curves.items()),
    ]
    book.table(book.workings, "Erbs's monthly diffuse share", fields, 4)
    short, long = (
        "+".join(f"[erbs.{curve}@{n + 1}]*[clearness]^{n}" for n in range(4)) for curve in curves
    )
    level = exposure("RADIANS(latitude)", "RADIANS([declination])", "RADIANS([sunset])")
    share = when(given("h"), f"MAX(0,MIN(1,IF([sunset]<=short_day,{short},{long})))")
    fields = [
        MONTH,
        Field("clearness", "Estimated K", 4, when(given("h"), "[h]/[h0]")),
        Field("share", "Diffuse share", 4, share),
        Field("exposure", "Exposure of level ground", 4, when("ready", level)),
    ]
    book.table(book.workings, "For the tilted plane", fields)
    known = f"AND({given('h')},ISNUMBER(used_tilt))"
    sloped = when(known, _on_slope("used_tilt"), "TILTED_H([h],latitude,[month],used_tilt,albedo)")
    diffuse = when(given("h"), "[h]*[share]", "DIFFUSE_H([h],latitude,[month])")
    peak = when(given("sloped"), "[sloped]/mj_per_kwh")
    fields = [
        MONTH,
        Field("diffuse", f"Diffuse Hd ({MJ})", 2, diffuse),
        Field("beam", f"Beam Hb ({MJ})", 2, when(given("h"), "[h]-[diffuse]")),
        shown("share", "Diffuse share (–)", 2),
        Field("", "Beam share (–)", 2, when(given("h"), "1-[share]")),
        Field("sloped", f"Tilted HT ({MJ})", 2, sloped),
        Field("peak", "Peak sun hours, tilted (h)", 2, peak),
    ]
    book.table(
        book.results, "For solar design: a plane facing the equator (Erbs; Liu and Jordan)", fields
    )
    page = Page("Tilts", [9, *[9] * 12, 14])
    page.text("Every whole degree of tilt", styles.TITLE)
    months = [
        Field(f"tilt.{n}", label, 2, when(_WHOLE_YEAR, _on_slope("[angle]", f"@{n}")))
        for n, label in enumerate(MONTH_LABELS, 1)
    ]
    total = when(_WHOLE_YEAR, "+".join(f"[tilt.{n}]*[days@{n}]" for n in range(1, 13)))
    angles = Field("angle", "Tilt (°)", 0, TILTS.tolist())
    fields = [angles, *months, Field("yield", "Year's total (MJ m⁻²)", 1, total)]
    block = book.table(page, f"Radiation on the plane ({MJ})", fields, len(TILTS))
    page.frozen, page.repeated_row = f"B{block.top}", block.top - 1
    book.extra.append(page)
