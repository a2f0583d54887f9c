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
from solarxl.workbooks.templates import results_sheet
from solarxl.workbooks.templates.base_sheets import add_base_sheets, exposure
from solarxl.workbooks.templates.book import MONTH, Field, Live, TemplateBook, given, shown, when
from solarxl.workbooks.templates.inputs import InputCell, angstrom_settings

_PAIRS = [
    entry for entry in PUBLISHED.values() if entry.model.name in ("angstrom", "glover_mcculloch")
]
_WHOLE_YEAR = "COUNT([h:])=12"


def lay_out(book: TemplateBook) -> None:
    pair, impossible = angstrom_settings(optional=True)
    default = DEFAULTS["angstrom"].title
    set_hint = "Choose from the list. They are used unless you type your own a and b below."
    tilt_hint = "The panel faces the equator. Leave this blank to use the best tilt."
    albedo_hint = "The ground reflects this share of light. Use 0.2 for grass, up to 0.7 for snow."
    settings = [
        InputCell("published_set", "Published coefficients", default, set_hint, from_table=True),
        *pair,
        InputCell("plane_tilt", "Tilt (°)", None, tilt_hint, limits=(0, 90), optional=True),
        InputCell("albedo", "Ground albedo", tilt.DEFAULT_ALBEDO, albedo_hint, limits=(0, 1)),
    ]
    half_typed = (
        "COUNT(coefficient_a,coefficient_b)=1",
        "On the Input sheet, type both a and b, or leave both blank.",
    )
    add_base_sheets(book, ["sunshine"], settings=settings, problems=[half_typed, impossible])
    _coefficients(book)
    _horizontal(book)
    _tilted(book)
    shares = {"Global": "h", "Diffuse": "diffuse", "Beam": "beam"}
    radiation = results_sheet.chart(book, "Global, diffuse and beam radiation", shares)
    planes = {"Horizontal": "kwh", "Tilted": "peak"}
    hours = results_sheet.chart(book, "Peak sun hours", planes, "Peak sun hours (h)")
    book.results.charts([radiation, hours])


def _coefficients(book: TemplateBook) -> None:
    # The list offers display names, and a code name that is typed works too.
    matches = (f'OR(published_set=[set],published_set="{entry.name}")' for entry in _PAIRS)
    fields = [
        Field("set", "Name", None, [entry.title for entry in _PAIRS]),
        Field("set.a", "a", 4, [results_sheet.intercept(entry) for entry in _PAIRS]),
        Field("set.b", "b", 4, [entry.values[1] for entry in _PAIRS]),
        Field("", "Source", None, [entry.source for entry in _PAIRS], 3),
        Field("set.chosen", "Chosen", 0, [Live(f"IFERROR(IF({m},1,0),0)") for m in matches]),
    ]
    table = book.table(book.workings, "Published coefficients", fields)
    book.names["published_set_choices"] = table.column(0)
    row = Live('IFERROR(MATCH(1,[set.chosen:],0),"")')
    book.values(book.workings, "", [("published_set_row", "Row of the chosen coefficients", row)])
    source = (
        '"The published coefficients \'"&INDEX([set:],published_set_row)&"\' are used. They are '
        'NOT CALIBRATED for this site, so their error here is unknown."'
    )
    book.remark(when("ready", f'IF(ISNUMBER(coefficient_a),"Your own a and b are used.",{source})'))
    used = []
    for name in "ab":
        typed, listed = f"coefficient_{name}", f"INDEX([set.{name}:],published_set_row)"
        value = when("ready", f"IF(ISNUMBER({typed}),{typed},{listed})")
        used.append((f"used_{name}", name, value))
    book.values(book.results, "The coefficients of H/H0 = a + b S/S0", used, 4)


def _horizontal(book: TemplateBook) -> None:
    short_day = "Largest sunset hour angle of a short day in Erbs's equation (°)"
    constants = [
        ("mj_per_kwh", "MJ in 1 kWh", MJ_PER_KWH),
        ("short_day", short_day, tilt.SHORT_DAY),
    ]
    book.values(book.workings, "More constants", constants)
    call = 'IFERROR(ANGSTROM_H([sunshine],latitude,[month],used_a,used_b),"")'
    radiation = when(given("sunshine"), "[h0]*MIN(1,used_a+used_b*[s])", call)
    in_kwh = when(given("h"), "[h]/mj_per_kwh", 'RADIATION_CONVERT([h],"MJ/m2","kWh/m2")')
    fields = [
        *results_sheet.SUNSHINE_COLUMNS,
        shown("h0", f"H0 ({MJ})", 2),
        Field("h", f"Radiation H ({MJ})", 2, radiation),
        Field("kwh", f"Radiation H ({KWH})", 2, in_kwh),
        Field("month_mj", "Month's total (MJ m⁻²)", 1, when(given("h"), "[h]*[days]")),
        Field("month_kwh", "Month's total (kWh m⁻²)", 1, when(given("h"), "[kwh]*[days]")),
    ]
    book.table(book.results, "Estimated radiation on a horizontal surface", fields)
    months = book.typed[""]
    book.estimates["h"] = predict(as_published(DEFAULTS["angstrom"], months), months).estimate
    best_tilt = when(_WHOLE_YEAR, "INDEX([angle:],MATCH(MAX([yield:]),[yield:],0))")
    used_tilt = when("ready", "IF(ISNUMBER(plane_tilt),plane_tilt,best_tilt)")
    tilted_total = when("COUNT([peak:])=12", "SUMPRODUCT([peak:],[days:])")
    worst_month = when("COUNT([peak:])=12", results_sheet.month_with("MIN", "peak").plain)
    year = [
        ("year_mj", "Horizontal total (MJ m⁻²)", when(_WHOLE_YEAR, "SUM([month_mj:])")),
        ("year_kwh", "Horizontal total (kWh m⁻²)", when(_WHOLE_YEAR, "SUM([month_kwh:])")),
        ("best_tilt", "Best fixed tilt (°)", best_tilt),
        ("used_tilt", "Tilt used below (°)", used_tilt),
        ("year_tilted_kwh", "Total at that tilt (kWh m⁻²)", tilted_total),
        ("worst_month", "Month with the least radiation at that tilt", worst_month),
    ]
    book.values(book.results, "Totals for the year (these need all twelve months)", year, 0)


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
    fields = [Field(f"erbs.{k}", f"{k.capitalize()} day", 3, v) for k, v in curves.items()]
    caption = "Coefficients of Erbs's equation for the monthly diffuse share"
    book.table(book.workings, caption, [Field("", "Power of K", 0, range(4)), *fields])
    short, long = (
        "+".join(f"[erbs.{curve}@{n + 1}]*[clearness]^{n}" for n in range(4)) for curve in curves
    )
    level = exposure("RADIANS(latitude)", "RADIANS([declination])", "RADIANS([sunset])")
    share = when(given("h"), f"MAX(0,MIN(1,IF([sunset]<=short_day,{short},{long})))")
    fields = [
        MONTH,
        Field("clearness", "Estimated K", 4, when(given("h"), "[h]/[h0]")),
        Field("share", "Diffuse share", 4, share),
        Field("exposure", "Geometry term, horizontal", 4, when("ready", level)),
    ]
    book.table(book.workings, "Values needed for the tilted panel", fields)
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
    caption = "Radiation on a panel that faces the equator (methods of Erbs, and of Liu and Jordan)"
    book.table(book.results, caption, fields)
    page = Page("Tilts", [9, *[9] * 12, 14])
    page.text("Radiation at each tilt", styles.TITLE)
    months = [
        Field(f"tilt.{n}", label, 2, when(_WHOLE_YEAR, _on_slope("[angle]", f"@{n}")))
        for n, label in enumerate(MONTH_LABELS, 1)
    ]
    total = when(_WHOLE_YEAR, "+".join(f"[tilt.{n}]*[days@{n}]" for n in range(1, 13)))
    angles = Field("angle", "Tilt (°)", 0, TILTS.tolist())
    fields = [angles, *months, Field("yield", "Year's total (MJ m⁻²)", 1, total)]
    block = book.table(page, f"Radiation on the tilted panel ({MJ})", fields)
    page.frozen, page.repeated_row = f"B{block.top}", block.top - 1
    book.extra.append(page)
