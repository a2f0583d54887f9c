"""The Minna study: the clearness index against sunshine, temperature and humidity."""

from solarxl.report.figures import RELATIVE_SUNSHINE_AXIS
from solarxl.science.models import CORRELATION_MODELS, MODELS
from solarxl.science.variables import MJ, VARIABLES
from solarxl.workbooks.templates import regression, results_sheet
from solarxl.workbooks.templates.base_sheets import add_base_sheets
from solarxl.workbooks.templates.book import MONTH, Field, TemplateBook, given, shown, when

_WEATHER = ("tmax", "tmin", "tmean", "humidity")
_VARIABLE_NAMES = ["Relative sunshine", *(MODELS[name].title for name in CORRELATION_MODELS[1:])]


def lay_out(book: TemplateBook) -> None:
    add_base_sheets(book, ["sunshine", "radiation"], _WEATHER)
    page, lines = book.results, regression.fit_and_score(book, CORRELATION_MODELS, _WEATHER)
    signed = [
        when(line.fitted, f"SIGN({line.coefficients[1]})*SQRT(MAX(0,N([stat.r2_fit])))")
        for line in lines
    ]
    fields = [
        Field("", "Variable", None, _VARIABLE_NAMES),
        Field("", "Equation", None, [line.equation("K") for line in lines], 4),
        Field("", "Correlation r with K", 4, signed),
        *regression.statistics(("r2_fit", "mbe", "rmse", "nse", "n"), CORRELATION_MODELS),
    ]
    book.table(page, "The clearness index K = H/H0 against each variable", fields)
    regression.angstrom_warnings(book, lines[0])
    estimated = shown("angstrom.e", f"H from sunshine ({MJ})", 2)
    book.table(page, "Monthly means", [*results_sheet.MEASURED_COLUMNS, estimated])
    ratio = when(given("tmax", "tmin"), 'IF([tmax]>0,[tmin]/[tmax],"")')
    weather = [shown(name, VARIABLES[name].heading, 2) for name in _WEATHER]
    weather.append(Field("tratio", "Tmin/Tmax", 4, ratio))
    book.table(page, "Monthly means of the weather", [MONTH, *weather])
    against = {
        "relative sunshine": (RELATIVE_SUNSHINE_AXIS, "s"),
        "temperature": (VARIABLES["tmean"].heading, "tmean"),
        "the temperature ratio": ("Tmin/Tmax (–)", "tratio"),
        "humidity": (VARIABLES["humidity"].heading, "humidity"),
    }
    ratios = {"K = H/H0": "k", "s = S/S0": "s"}
    radiation = {"Measured": "radiation", "From sunshine": "angstrom.e"}
    figures = [
        results_sheet.chart(book, "Clearness index and relative sunshine", ratios, "Ratio (–)"),
        results_sheet.chart(book, "Measured and estimated radiation", radiation),
        *(results_sheet.clearness_against(book, name, *x) for name, x in against.items()),
    ]
    page.charts(figures)
