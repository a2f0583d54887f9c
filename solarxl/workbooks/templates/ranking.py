"""The Kano and Ikeja study: twelve models, fitted on some years and ranked on others."""

from solarxl.science.models import EXISTING_FORMS, MODELS, PROPOSED_FORMS, SUNSHINE_FORMS
from solarxl.science.scores import LABELS, RANKED, TIE_DECIMALS, higher_is_better
from solarxl.science.variables import MJ, VARIABLES
from solarxl.workbooks.templates import regression, results_sheet
from solarxl.workbooks.templates.base_sheets import add_base_sheets
from solarxl.workbooks.templates.book import MONTH, Field, Live, TemplateBook, given, when
from solarxl.workbooks.templates.inputs import MPE_SIGN, T_TEST

_VARIABLES = ("sunshine", "radiation")
_TITLES = [MODELS[name].title for name in SUNSHINE_FORMS]
_NAMES = Field("form", "Model", None, _TITLES)
_LABELS = Field("", "Model", None, _TITLES)


def lay_out(book: TemplateBook) -> None:
    add_base_sheets(book, _VARIABLES, settings=[MPE_SIGN, *T_TEST], validation=True)
    page = book.results
    _scored_months(book)
    regression.identity(book)
    lines = [_calibrate(book, name) for name in SUNSHINE_FORMS]
    sheet = (
        'IF(validating,"Validation sheet.","Input sheet, because the Validation sheet is empty.")'
    )
    book.remark(when("ready", f'"The statistics use the months on the "&{sheet}'))
    lowest = "INDEX([form:],MATCH(MIN([{0}:]),[{0}:],0))".format
    verdict = (
        f'"The "&{lowest("rank_sum")}&" model has the lowest rank sum. The "&{lowest("left_out")}&'
        '" model has the lowest leave-one-out RMSE, so it best predicts a month that was left out '
        'of the fit. If these are different models, the second is the safer choice."'
    )
    book.remark(when("COUNT([left_out:])>0", verdict, length=290))
    coefficients = []
    for i, letter in enumerate("abcd"):
        cells = [Live(line.coefficients[i]) if line.coefficients[i:] else None for line in lines]
        coefficients.append(Field("", letter, 6, cells))
    equations = Field("", "Equation", None, [MODELS[name].equation() for name in SUNSHINE_FORMS], 3)
    caption = "Coefficients (a model that needs ln s is left blank if a month has zero sunshine)"
    book.table(page, caption, [_LABELS, equations, *coefficients])
    regression.angstrom_warnings(book, lines[0])
    scores = regression.statistics((*RANKED, "n"), SUNSHINE_FORMS)
    caption = "Statistics (R² is for the fit to the clearness index K)"
    book.table(page, caption, [_NAMES, *scores])
    _ranks(book)
    book.table(page, "Is each model acceptable?", [_LABELS, *regression.verdicts()])
    groups = {"Existing models": EXISTING_FORMS, "Models proposed in the study": PROPOSED_FORMS}
    figures = []
    for title, names in groups.items():
        caption = f"{title}: measured and estimated radiation ({MJ})"
        keys = {MODELS[name].title: name for name in names}
        results_sheet.estimates_by_month(book, caption, "scored.radiation", keys)
        series = {"Measured": "scored.radiation"} | {k: f"{name}.e" for k, name in keys.items()}
        figures.append(results_sheet.chart(book, title, series))
    for figure in figures:  # each across the page, for its long legend
        page.chart_row([figure], rows=18)


def _scored_months(book: TemplateBook) -> None:
    used = Live("COUNT([validation_input.sunshine~validation_input.radiation:])>0")
    validating = "validating", "The Validation sheet has data", used
    book.values(book.workings, "Validation", [validating])

    def scored(name: str) -> Field:
        typed = when(given(f"validation_input.{name}"), f"[validation_input.{name}]").plain
        cell = when("ready", f"IF(validating,{typed},[{name}])")
        return Field(f"scored.{name}", VARIABLES[name].heading, 2, cell)

    fields = [scored(name) for name in _VARIABLES]
    book.table(book.workings, "The months that the statistics use", [MONTH, *fields])


def _calibrate(book: TemplateBook, name: str) -> regression.Line:
    model = MODELS[name]
    # All models are scored on the same months, so one that cannot use them all is left blank.
    needs_sun = any(term.text == "ln(s)" for term in model.terms)
    allowed = "MIN([sunshine:],[scored.sunshine:])>0" if needs_sun else "TRUE"
    line = regression.calibrate(book, model, "[sunshine:]", allowed, leave_one_out=True)
    k = f"EXP([{name}.left_out])" if line.logarithmic else f"[{name}.left_out]"
    miss = when(given(f"{name}.left_out"), f"[h0]*MAX(0,MIN(1,{k}))-[radiation]")
    left_out = Field(f"{name}.miss", f"Error when left out ({MJ})", 3, miss)
    regression.score_model(book, model, line, "scored.", [left_out])
    return line


def _ranks(book: TemplateBook) -> None:
    """A dense rank is one more than the number of distinct values that are better."""
    keys, firsts, ranks = [], [], []
    for column, name in enumerate(RANKED, 2):
        title, known = LABELS[name].split()[0], given(f"stat.{name}")
        badness = f"-[stat.{name}]" if higher_is_better(name) else f"ABS([stat.{name}])"
        rounded = when(known, f"ROUND({badness},{TIE_DECIMALS})")
        keys.append(Field(f"key.{name}", title, TIE_DECIMALS, rounded))
        is_first = f"IF({known},IF(MATCH([key.{name}],[key.{name}:],0)=[number],1,0),0)"
        firsts.append(Field(f"first.{name}", title, 0, Live(is_first)))
        plain = f"1+SUMPRODUCT(([key.{name}:]<[key.{name}])*[first.{name}:])"
        addin = f"INDEX(MODEL_RANK([form~stat.{RANKED[-1]}^]),[number]+1,{column})"
        ranks.append(Field(f"rank.{name}", title, 0, when(known, plain, addin)))
    caption = (
        "Values to rank by (the lowest is best, and they are rounded so that equal models tie)"
    )
    book.table(book.workings, caption, [_LABELS, *keys])
    caption = "First occurrences (1 marks the first model that has each value)"
    book.table(book.workings, caption, [_LABELS, *firsts])
    all_ranks = f"[rank.{RANKED[0]}~rank.{RANKED[-1]}]"
    summed = when(f"COUNT({all_ranks})={len(RANKED)}", f"SUM({all_ranks})")
    errors = [regression.left_out_rmse(name) for name in SUNSHINE_FORMS]
    left_out = Field("left_out", f"Leave-one-out RMSE ({MJ})", 4, errors)
    caption = "Ranks (equal values share a rank, and the lowest sum is best)"
    total = Field("rank_sum", "Rank sum", 0, summed)
    book.table(book.results, caption, [_LABELS, *ranks, total, left_out])
