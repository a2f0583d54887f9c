"""The Port Harcourt study: six linear models of K with sunshine and weather."""

from solarxl.science.models import MODELS, PORT_HARCOURT_MODELS
from solarxl.science.variables import MJ
from solarxl.workbooks.templates import regression, results_sheet
from solarxl.workbooks.templates.base_sheets import add_base_sheets
from solarxl.workbooks.templates.book import Field, TemplateBook, given, when
from solarxl.workbooks.templates.inputs import MPE_SIGN, T_TEST

_WEATHER = ("tmean", "humidity", "rain")


def lay_out(book: TemplateBook) -> None:
    add_base_sheets(book, ["sunshine", "radiation"], _WEATHER, [MPE_SIGN, *T_TEST])
    page, lines = book.results, regression.fit_and_score(book, PORT_HARCOURT_MODELS, _WEATHER)
    keys = {f"Model {number}": name for number, name in enumerate(PORT_HARCOURT_MODELS, 1)}
    label = Field("", "Model", None, list(keys))
    equations = [
        Field("", "Name", None, [MODELS[name].title for name in PORT_HARCOURT_MODELS], 3),
        Field("", "Equation", None, [line.equation("K") for line in lines], 7),
    ]
    book.table(page, "Equations for the clearness index K = H/H0", [label, *equations])
    results_sheet.explain_symbols(book, _WEATHER, "s is relative sunshine")
    regression.angstrom_warnings(book, lines[0])
    multiple = Field("", "R", 4, when(given("stat.r2_fit"), "SQRT(MAX(0,[stat.r2_fit]))"))
    names = "r2_fit", "mbe", "rmse", "mpe", "nse", "t", "n"
    scores = regression.statistics(names, PORT_HARCOURT_MODELS)
    caption = "Statistics (R and R² are for the fit to the clearness index K)"
    book.table(page, caption, [label, multiple, *scores])
    book.table(page, "Is each model acceptable?", [label, *regression.verdicts()])
    caption = f"Measured and estimated radiation ({MJ})"
    results_sheet.estimates_by_month(book, caption, "radiation", keys)
    figures = []
    for title, key in keys.items():
        series = {"Measured": "radiation", title: f"{key}.e"}
        figures.append(results_sheet.chart(book, f"{title} against the measurements", series))
    page.charts(figures)
