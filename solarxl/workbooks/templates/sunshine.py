"""The Warri study: sunshine on every subset of four predictors, then radiation from it."""

from contextlib import suppress

import numpy as np

from solarxl.analysis.sunshine import PREDICTORS, regress_sunshine
from solarxl.errors import SolarXLError
from solarxl.report.figures import SUNSHINE_AXIS
from solarxl.science.regression import subsets
from solarxl.science.variables import MJ, VARIABLES
from solarxl.workbooks.sheets import styles
from solarxl.workbooks.templates import regression, results_sheet
from solarxl.workbooks.templates.base_sheets import add_base_sheets
from solarxl.workbooks.templates.book import MONTH, Field, Live, TemplateBook, given, shown, when
from solarxl.workbooks.templates.inputs import MPE_SIGN, angstrom_settings


def lay_out(book: TemplateBook) -> None:
    pair, impossible = angstrom_settings(optional=False)
    no_weather = (
        f"COUNT([input.{PREDICTORS[0]}~input.{PREDICTORS[-1]}:])=0",
        "On the Input sheet, fill in at least one weather column.",
    )
    add_base_sheets(book, ["sunshine"], PREDICTORS, [*pair, MPE_SIGN], [impossible, no_weather])
    regression.identity(book)
    lines = [_regress(book, number, names) for number, names in enumerate(subsets(PREDICTORS), 1)]
    _equations(book, lines)
    _best_equation(book, lines)
    for part in (lines[:8], lines[8:]):
        keys = {", ".join(line.xs): line.key for line in part}
        caption = "Sunshine (h) estimated from each set of predictors"
        results_sheet.estimates_by_month(book, caption, "sunshine", keys)
    hours = {"Measured": "sunshine", "Estimated": "best.sunshine"}
    sunshine = results_sheet.chart(book, "Measured and estimated sunshine", hours, SUNSHINE_AXIS)
    estimated = {"Estimated": "best.radiation"}
    radiation = results_sheet.chart(book, "Radiation from estimated sunshine", estimated)
    book.results.charts([sunshine, radiation])


def _regress(book: TemplateBook, number: int, names: tuple[str, ...]) -> regression.Line:
    key, xs = f"subset{number}", {VARIABLES[name].symbol: f"[{name}]" for name in names}
    # All equations share their months: those with a value in every column that has any.
    shared = ",".join(f"OR(ISNUMBER([{name}]),COUNT([{name}:])=0)" for name in PREDICTORS)
    title, usable = f"Sunshine from {', '.join(xs)}", f"AND({given('sunshine', *names)},{shared})"
    call = f"REGRESSION_FIT([{key}.response:],[{key}.x1~{key}.x{len(xs)}:])"
    line = regression.Line(key, title, usable, ("S", "[sunshine]"), xs, call, leave_one_out=True)
    regression.regress(book, line)
    miss = when(given(f"{key}.left_out"), f"[{key}.left_out]-[sunshine]")
    response = Field(f"{key}.response", "S where used (h)", 2, when(f"[{key}.x0]=1", "[sunshine]"))
    more = [response, Field(f"{key}.miss", "Error when left out (h)", 3, miss)]
    regression.errors(book, key, line.title, "sunshine", Live(f"[{key}.fitted]"), "h", more)
    return line


def _equations(book: TemplateBook, lines: list[regression.Line]) -> None:
    keys, rows = [line.key for line in lines], len(lines)
    names = Field("subset", "Predictors", None, [", ".join(line.xs) for line in lines])
    sizes = [len(line.xs) for line in lines]

    def same_size(size: int) -> str:
        return f"[multiple_r@{sizes.index(size) + 1}]:[multiple_r@{rows - sizes[::-1].index(size)}]"

    places = [
        f'IF([multiple_r]=MAX({same_size(n)}),"highest",'
        f'IF([multiple_r]=MIN({same_size(n)}),"lowest",""))'
        for n in sizes
    ]
    errors = [
        when(line.fitted, f"SQRT(SUMSQ([{line.key}.error:])/({line.n}-{len(line.xs) + 1}))")
        for line in lines
    ]
    fields = [
        names,
        Field("equation", "Equation", None, [line.equation("S") for line in lines], 6),
        Field("multiple_r", "R", 4, [regression.statistic("r", key) for key in keys]),
        Field("", "Standard error (h)", 4, errors),
        Field(
            "", "R among sets of this size", None, [when(given("multiple_r"), x) for x in places]
        ),
    ]
    caption = "Equations for sunshine S (h), from every set of predictors"
    book.table(book.results, caption, fields)
    results_sheet.explain_symbols(book, PREDICTORS)
    adjusted = [
        when(given("multiple_r"), f"1-(1-[multiple_r]^2)*([stat.n]-1)/([stat.n]-{size + 1})")
        for size in sizes
    ]
    left_out = [regression.left_out_rmse(key) for key in keys]
    fields = [
        Field("", names.heading, None, names.cells),
        *regression.statistics(("n", "mbe", "rmse", "mpe"), keys, "h"),
        Field("", "R²", 4, when(given("multiple_r"), "[multiple_r]^2")),
        Field("", "Adjusted R²", 4, adjusted),
        Field("left_out", "Leave-one-out RMSE (h)", 4, left_out),
    ]
    book.table(book.results, "Errors of the estimated sunshine", fields)


def _best_equation(book: TemplateBook, lines: list[regression.Line]) -> None:
    lowest = 'IFERROR(MATCH(MIN([left_out:]),[left_out:],0),"")'
    row = "best_row", "Its row in the table of equations", Live(lowest)
    book.values(book.workings, "The best equation", [row])
    found = "ISNUMBER(best_row)"
    heading = "The best equation (it has the lowest leave-one-out RMSE)"
    book.results.heading(heading, styles.CAPTION)
    book.remark(when(found, "INDEX([equation:],best_row)"))
    sunshine = when(found, f"CHOOSE(best_row,{','.join(f'[{line.key}.e]' for line in lines)})")
    hours = "MAX(0,MIN([best.sunshine],[daylength]))"
    radiation = when(
        given("best.sunshine"),
        f"[h0]*(coefficient_a+coefficient_b*{hours}/[daylength])",
        f"ANGSTROM_H({hours},latitude,[month],coefficient_a,coefficient_b)",
    )
    fields = [
        MONTH,
        shown("sunshine", "Measured S (h)", 2),
        Field("best.sunshine", "Estimated S (h)", 2, sunshine),
        shown("daylength", "Day length S0 (h)", 2),
        shown("h0", f"H0 ({MJ})", 2),
        Field("best.radiation", f"Estimated H ({MJ})", 2, radiation),
    ]
    caption = (
        "Sunshine from the best equation, and radiation from it with a and b of the Input sheet"
    )
    book.table(book.results, caption, fields)
    with suppress(SolarXLError):  # the sheet itself says why there is no equation
        result, estimates = regress_sunshine(book.typed[""]), np.full(12, np.nan)
        estimates[result.sample.rows] = result.radiation()
        book.estimates["best.radiation"] = estimates
