"""The Kano and Ikeja study: twelve forms, fitted on some years and ranked on others."""

from solarxl.science.models import EXISTING_FORMS, MODELS, PROPOSED_FORMS, SUNSHINE_FORMS
from solarxl.science.ranking import LABELS, RANKED, TIE_DECIMALS, higher_is_better
from solarxl.science.variables import MJ, VARIABLES
from solarxl.workbooks.templates import parts, regression
from solarxl.workbooks.templates.book import MONTH, Field, Live, TemplateBook, given, when
from solarxl.workbooks.templates.groundwork import groundwork
from solarxl.workbooks.templates.inputs import MPE_SIGN, T_TEST

_VARIABLES = ("sunshine", "radiation")
_ROWS = len(SUNSHINE_FORMS)
_NAMES = Field("form", "Model", None, SUNSHINE_FORMS)
_LABELS = Field("", "Model", None, SUNSHINE_FORMS)


def lay_out(book: TemplateBook) -> None:
    groundwork(book, _VARIABLES, settings=[MPE_SIGN, *T_TEST], validation=True)
    page = book.results
    _scored_months(book)
    regression.identity(book)
    lines = [_calibrate(book, name) for name in SUNSHINE_FORMS]
    sheet = 'IF(validating,"Validation sheet.","Input sheet, since the Validation sheet is empty.")'
    book.remark(when("ready", f'"The forms are scored on the "&{sheet}'))
    lowest = "INDEX([form:],MATCH(MIN([{0}:]),[{0}:],0))".format
    verdict = (
        f'"The lowest rank sum is that of "&{lowest("rank_sum")}&". A month left out of the fit is '
        f'best predicted by "&{lowest("unseen")}&", which is the safer guide where the two differ."'
    )
    book.remark(when("COUNT([unseen:])>0", verdict))
    coefficients = []
    for i, letter in enumerate("abcd"):
        cells = [Live(line.coefficients[i]) if line.coefficients[i:] else None for line in lines]
        coefficients.append(Field("", letter, 6, cells))
    equations = Field("", "Equation", None, [MODELS[name].equation() for name in SUNSHINE_FORMS], 3)
    caption = "Coefficients; a form with ln s is left blank if a month has no sunshine"
    book.table(page, caption, [_LABELS, equations, *coefficients], _ROWS)
    regression.angstrom_warnings(book, lines[0])
    scores = regression.statistics((*RANKED, "n"), SUNSHINE_FORMS)
    book.table(page, "Statistics; R² is that of the fit, on K", [_NAMES, *scores], _ROWS)
    _ranks(book)
    book.table(page, "Verdicts", [_LABELS, *regression.verdicts()], _ROWS)
    groups = {"Existing forms": EXISTING_FORMS, "Proposed forms": PROPOSED_FORMS}
    figures = []
    for title, names in groups.items():
        caption = f"{title}: measured and estimated radiation ({MJ})"
        parts.estimates_by_month(book, caption, "scored.radiation", {name: name for name in names})
        series = {"Measured": "scored.radiation"} | {MODELS[n].title: f"{n}.e" for n in names}
        figures.append(parts.chart(book, title, series))
    for figure in figures:  # each across the page, for its long legend
        page.chart_row([figure], rows=18)


def _scored_months(book: TemplateBook) -> None:
    used = Live("COUNT([validation_input.sunshine~validation_input.radiation:])>0")
    book.values(
        book.workings, "Validation", [("validating", "The Validation sheet has data", used)]
    )

    def scored(name: str) -> Field:
        typed = when(given(f"validation_input.{name}"), f"[validation_input.{name}]").plain
        cell = when("ready", f"IF(validating,{typed},[{name}])")
        return Field(f"scored.{name}", VARIABLES[name].heading, 2, cell)

    fields = [scored(name) for name in _VARIABLES]
    book.table(book.workings, "The months on which the forms are scored", [MONTH, *fields])


def _calibrate(book: TemplateBook, name: str) -> regression.Line:
    model = MODELS[name]
    # All forms are scored on the same months, so one that cannot take them all is set aside.
    needs_sun = any(term.text == "ln(s)" for term in model.terms)
    allowed = "MIN([sunshine:],[scored.sunshine:])>0" if needs_sun else "TRUE"
    line = regression.calibrate(book, model, "[sunshine:]", allowed, leave_one_out=True)
    k = f"EXP([{name}.unseen])" if line.logarithmic else f"[{name}.unseen]"
    miss = when(given(f"{name}.unseen"), f"[h0]*MAX(0,MIN(1,{k}))-[radiation]")
    left_out = Field(f"{name}.miss", f"Error when left out ({MJ})", 3, miss)
    regression.score_model(book, model, line, "scored.", [left_out])
    return line


def _ranks(book: TemplateBook) -> None:
    """A dense rank is one more than the number of distinct values that are better."""
    label, keys, firsts, ranks = _LABELS, [], [], []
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
    caption = "Sort keys, lowest best, rounded so that equal models tie"
    book.table(book.workings, caption, [label, *keys], _ROWS)
    book.table(book.workings, "1 where a key comes for the first time", [label, *firsts], _ROWS)
    all_ranks = f"[rank.{RANKED[0]}~rank.{RANKED[-1]}]"
    total = Field(
        "rank_sum", "Rank sum", 0, when(f"COUNT({all_ranks})={len(RANKED)}", f"SUM({all_ranks})")
    )
    errors = [regression.left_out_rmse(name) for name in SUNSHINE_FORMS]
    unseen = Field("unseen", f"Leave-one-out RMSE ({MJ})", 4, errors)
    book.table(
        book.results, "Dense ranks; the lowest sum is best", [label, *ranks, total, unseen], _ROWS
    )
