"""The Bida study: Ångström-Prescott against six published pairs."""

from solarxl.analysis.pooled.pool import as_published
from solarxl.analysis.prediction import predict
from solarxl.analysis.resource.seasons import HALVES
from solarxl.report.figures import RELATIVE_SUNSHINE_AXIS, SUNSHINE_AXIS
from solarxl.science.models import MODELS
from solarxl.science.published import BIDA_PAIRS, PUBLISHED
from solarxl.science.variables import MJ
from solarxl.workbooks.templates import parts, regression
from solarxl.workbooks.templates.book import Field, Live, TemplateBook, given, shown, when
from solarxl.workbooks.templates.groundwork import groundwork
from solarxl.workbooks.templates.inputs import MPE_SIGN


def lay_out(book: TemplateBook) -> None:
    groundwork(book, ["sunshine", "radiation"], settings=[MPE_SIGN])
    model, page = MODELS["angstrom"], book.results
    line = regression.calibrate(book, model, "[sunshine:]")
    regression.score_model(book, model, line)
    a, b = line.coefficients
    values = [
        ("angstrom_a", "a, the transmissivity of an overcast sky", Live(a)),
        ("angstrom_b", "b", Live(b)),
        ("clear_sky", "a + b, the transmissivity of a clear sky", when(line.fitted, f"{a}+{b}")),
        ("r_squared", "R², on K", regression.statistic("r2_fit", line.key)),
    ]
    book.values(page, "The fit of H/H0 = a + b S/S0", values, 4)
    regression.angstrom_warnings(book, line)
    estimates = [
        shown("angstrom.e", f"Estimated H ({MJ})", 2),
        shown("angstrom.percent", "Error of the estimate (%)", 2),
    ]
    book.table(page, "Monthly means", [*parts.MEASURED_COLUMNS, *estimates])
    _published_pairs(book, a, b)
    _year(book)
    pairs = {"Measured": "radiation", "Own fit": "angstrom.e"} | {
        PUBLISHED[name].title: f"{name}.e" for name in BIDA_PAIRS
    }
    own = {"Measured": "radiation", "Estimated": "angstrom.e"}
    figures = [
        parts.chart(book, "Global radiation by month", own),
        parts.chart(book, "Sunshine by month", {"Sunshine S": "sunshine"}, SUNSHINE_AXIS),
        parts.clearness_against(book, "relative sunshine", RELATIVE_SUNSHINE_AXIS, "s"),
        parts.chart(book, "Own fit and published pairs", pairs),
    ]
    page.charts(figures[:2])
    page.chart_row(figures[2:], rows=20, halves=True)  # taller, for the long legend


def _published_pairs(book: TemplateBook, a: str, b: str) -> None:
    entries = [PUBLISHED[name] for name in BIDA_PAIRS]
    for row, entry in enumerate(entries, 2):
        plain = regression.estimate(MODELS["angstrom"], [f"[pair.a@{row}]", f"[pair.b@{row}]"])
        addin = f'IFERROR(MODEL_ESTIMATE("{entry.name}",[sunshine],latitude,[month]),"")'
        regression.errors(
            book, entry.name, entry.source, "radiation", when(given("sunshine"), plain, addin)
        )
        months = book.typed[""]
        book.estimates[f"{entry.name}.e"] = predict(as_published(entry, months), months).estimate
    fields = [
        Field("", "Coefficients", None, ["Own fit", *(entry.source for entry in entries)]),
        Field("pair.a", "a", 4, [Live(a), *map(parts.intercept, entries)]),
        Field("pair.b", "b", 4, [Live(b), *(entry.values[1] for entry in entries)]),
        *regression.statistics(("mbe", "rmse", "mpe"), ["angstrom", *BIDA_PAIRS]),
    ]
    book.table(book.results, "The own fit against published pairs", fields, len(entries) + 1)


def _year(book: TemplateBook) -> None:
    seasons = [",".join(f"[radiation@{month}]" for month in months) for months in HALVES.values()]
    some, whole = "COUNT([radiation:])>0", "COUNT([radiation:])=12"
    means = [when(some, f"{extreme}([radiation:])") for extreme in ("MAX", "MIN")]
    means += [when(f"COUNT({cells})>0", f"AVERAGE({cells})") for cells in seasons]
    months = [parts.month_with("MAX", "radiation"), parts.month_with("MIN", "radiation"), "", ""]
    shares = [when(whole, f"100*{n}*[period.mean]/SUM([radiation:])") for n in (1, 1, 6, 6)]
    fields = [
        Field("", "Period", None, ["Best month", "Worst month", *HALVES]),
        Field("", "", None, months),
        Field("period.mean", f"Mean H ({MJ})", 2, means),
        Field("", "Share of the year (%)", 1, shares),
    ]
    caption = "Best and worst months, and the two halves of the year"
    book.table(book.results, caption, fields, 4)
