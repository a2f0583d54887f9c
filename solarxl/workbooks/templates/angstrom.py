"""The Bida study: Ångström-Prescott against six published pairs."""

from solarxl.analysis.pooled.pool import as_published
from solarxl.analysis.prediction import predict
from solarxl.analysis.resource.seasons import HALVES
from solarxl.report.figures import RELATIVE_SUNSHINE_AXIS, SUNSHINE_AXIS
from solarxl.science.models import MODELS
from solarxl.science.published import BIDA_PAIRS, PUBLISHED
from solarxl.science.variables import MJ
from solarxl.workbooks.templates import regression, results_sheet
from solarxl.workbooks.templates.base_sheets import add_base_sheets
from solarxl.workbooks.templates.book import Field, Live, TemplateBook, given, shown, when
from solarxl.workbooks.templates.inputs import MPE_SIGN


def lay_out(book: TemplateBook) -> None:
    add_base_sheets(book, ["sunshine", "radiation"], settings=[MPE_SIGN])
    model, page = MODELS["angstrom"], book.results
    line = regression.calibrate(book, model, "[sunshine:]")
    regression.score_model(book, model, line)
    a, b = line.coefficients
    r2 = regression.statistic("r2_fit", line.key)
    values = [
        ("angstrom_a", "a, the transmissivity of an overcast sky", Live(a)),
        ("angstrom_b", "b, the slope of the line", Live(b)),
        ("clear_sky", "a + b, the transmissivity of a clear sky", when(line.fitted, f"{a}+{b}")),
        ("r_squared", "R² of the fit to the clearness index K", r2),
    ]
    book.values(page, "The fit of H/H0 = a + b S/S0", values, 4)
    regression.angstrom_warnings(book, line)
    estimate = shown("angstrom.e", f"Estimated H ({MJ})", 2)
    error = shown("angstrom.percent", "Error of the estimate (%)", 2)
    book.table(page, "Monthly means", [*results_sheet.MEASURED_COLUMNS, estimate, error])
    _published_pairs(book, a, b)
    _year(book)
    pairs = {"Measured": "radiation", "This site": "angstrom.e"}
    pairs |= {PUBLISHED[name].title: f"{name}.e" for name in BIDA_PAIRS}
    own = {"Measured": "radiation", "Estimated": "angstrom.e"}
    figures = [
        results_sheet.chart(book, "Global radiation by month", own),
        results_sheet.chart(book, "Sunshine by month", {"Sunshine S": "sunshine"}, SUNSHINE_AXIS),
        results_sheet.clearness_against(book, "relative sunshine", RELATIVE_SUNSHINE_AXIS, "s"),
        results_sheet.chart(book, "This site's fit and published coefficients", pairs),
    ]
    page.charts(figures[:2])
    page.chart_row(figures[2:], rows=20, halves=True)  # taller, for the long legend


def _published_pairs(book: TemplateBook, a: str, b: str) -> None:
    entries = [PUBLISHED[name] for name in BIDA_PAIRS]
    for row, entry in enumerate(entries, 2):
        plain = regression.estimate(MODELS["angstrom"], [f"[pair.a@{row}]", f"[pair.b@{row}]"])
        addin = f'IFERROR(MODEL_ESTIMATE("{entry.name}",[sunshine],latitude,[month]),"")'
        estimated = when(given("sunshine"), plain, addin)
        regression.errors(book, entry.name, entry.title, "radiation", estimated)
        months = book.typed[""]
        book.estimates[f"{entry.name}.e"] = predict(as_published(entry, months), months).estimate
    fields = [
        Field("", "Coefficients", None, ["This site", *(entry.title for entry in entries)]),
        Field("pair.a", "a", 4, [Live(a), *map(results_sheet.intercept, entries)]),
        Field("pair.b", "b", 4, [Live(b), *(entry.values[1] for entry in entries)]),
        *regression.statistics(("mbe", "rmse", "mpe"), ["angstrom", *BIDA_PAIRS]),
    ]
    caption = "This site's fit compared with published coefficients"
    book.table(book.results, caption, fields)


def _year(book: TemplateBook) -> None:
    seasons = [",".join(f"[radiation@{month}]" for month in months) for months in HALVES.values()]
    some, whole = "COUNT([radiation:])>0", "COUNT([radiation:])=12"
    means = [when(some, f"{extreme}([radiation:])") for extreme in ("MAX", "MIN")]
    means += [when(f"COUNT({cells})>0", f"AVERAGE({cells})") for cells in seasons]
    months = [results_sheet.month_with(extreme, "radiation") for extreme in ("MAX", "MIN")]
    shares = [when(whole, f"100*{n}*[period.mean]/SUM([radiation:])") for n in (1, 1, 6, 6)]
    fields = [
        Field("", "Period", None, ["Highest month", "Lowest month", *HALVES]),
        Field("", "", None, [*months, "", ""]),
        Field("period.mean", f"Mean H ({MJ})", 2, means),
        Field("", "Share of the year (%)", 1, shares),
    ]
    caption = "Months with the highest and lowest radiation, and the two halves of the year"
    book.table(book.results, caption, fields)
