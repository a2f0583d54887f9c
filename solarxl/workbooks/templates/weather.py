"""The Port Harcourt study: six linear models of K with sunshine and weather."""

from solarxl.science.models import MODELS, PORT_HARCOURT_MODELS
from solarxl.science.variables import MJ, VARIABLES
from solarxl.workbooks.templates import parts, regression
from solarxl.workbooks.templates.book import Field, TemplateBook, given, when
from solarxl.workbooks.templates.groundwork import groundwork
from solarxl.workbooks.templates.inputs import MPE_SIGN, T_TEST

_WEATHER = ("tmean", "humidity", "rain")


def lay_out(book: TemplateBook) -> None:
    groundwork(book, ["sunshine", "radiation"], _WEATHER, [MPE_SIGN, *T_TEST])
    page, lines = book.results, []
    for name in PORT_HARCOURT_MODELS:
        lines.append(regression.calibrate(book, MODELS[name], f"[sunshine~{_WEATHER[-1]}^]"))
        regression.score_model(book, MODELS[name], lines[-1])
    keys = {f"Model {number}": name for number, name in enumerate(PORT_HARCOURT_MODELS, 1)}
    label, rows = Field("", "Model", None, list(keys)), len(keys)
    equations = [
        Field("", "Name", None, PORT_HARCOURT_MODELS, 3),
        Field("", "Equation", None, [line.equation("K") for line in lines], 7),
    ]
    book.table(page, "Equations for the clearness index K = H/H0", [label, *equations], rows)
    page.note(
        "; ".join(["Relative sunshine s", *(VARIABLES[name].heading for name in _WEATHER)]) + "."
    )
    regression.angstrom_warnings(book, lines[0])
    multiple = Field("", "R", 4, when(given("stat.r2_fit"), "SQRT(MAX(0,[stat.r2_fit]))"))
    scores = regression.statistics(
        ("r2_fit", "mbe", "rmse", "mpe", "nse", "t", "n"), PORT_HARCOURT_MODELS
    )
    book.table(
        page, "Statistics; R and R² are those of the fit, on K", [label, multiple, *scores], rows
    )
    book.table(page, "Verdicts", [label, *regression.verdicts()], rows)
    parts.estimates_by_month(book, f"Measured and estimated radiation ({MJ})", "radiation", keys)
    figures = []
    for title, key in keys.items():
        series = {"Measured": "radiation", title: f"{key}.e"}
        figures.append(parts.chart(book, f"{title} against the measurements", series))
    page.charts(figures)
