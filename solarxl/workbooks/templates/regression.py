"""Least squares and error statistics as blocks of formulas."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from solarxl.analysis.named_model import fit_model
from solarxl.analysis.prediction import predict
from solarxl.errors import SolarXLError
from solarxl.science.forms import Model, Trendline
from solarxl.science.models import MODELS
from solarxl.science.scores import ACCEPTABLE_MPE, SCORES, Conventions, heading_of, verdict
from solarxl.science.terms import GEOMETRY
from solarxl.science.variables import MJ
from solarxl.workbooks.templates.book import MONTH, Field, Live, TemplateBook, given, when

_MPE_SIGN = f'IF(mpe_sign="{Conventions.mpe_sign}",1,-1)'
_DECIMALS = {"P": 7, "RH": 6, "Tmean": 6, "ΔT": 5}


@dataclass(frozen=True)
class Line:
    """A regression of `y` on `xs` (by symbol) over the rows where `usable` holds."""

    key: str
    title: str
    usable: str
    y: tuple[str, str]
    xs: Mapping[str, str]
    # The add-in's call that gives a row of coefficients.
    call: str
    # y is a logarithm, and the first coefficient is the exponential of the intercept.
    logarithmic: bool = False
    allowed: str = "TRUE"
    leave_one_out: bool = False

    @property
    def fitted(self) -> str:
        """The condition that the fit exists."""
        return f"ISNUMBER({self.coefficients[0]})"

    @property
    def n(self) -> str:
        return f"SUM([{self.key}.x0:])"

    @property
    def coefficients(self) -> list[str]:
        return [f"[{self.key}.c{index}@1]" for index in range(len(self.xs) + 1)]

    def equation(self, left: str) -> Live:
        """The equation as text. Predictors with large values get more decimals."""
        first, *others = self.coefficients
        terms = "".join(
            f'&IF({c}<0," − "," + ")&FIXED(ABS({c}),{_DECIMALS.get(symbol, 4)},TRUE)&" {symbol}"'
            for c, symbol in zip(others, self.xs, strict=True)
        )
        return Live(
            f'IF({self.fitted},"{left} = "&FIXED({first},4,TRUE){terms},IF(ready,"This cannot be '
            'fitted. There are too few months, or a column is empty or constant.",""))',
            length=90,
        )


def identity(book: TemplateBook) -> None:
    """Regressing its columns gives each month's leverage, and so its error when left out."""
    months, caption = range(1, 13), "The identity matrix, used to find the leverage of each month"
    fields = [Field(f"identity.{j}", f"{j}", 0, [int(i == j) for i in months]) for j in months]
    book.table(book.workings, caption, [MONTH, *fields])


def regress(book: TemplateBook, line: Line) -> None:
    """Lay out the fit. Afterwards KEY.fitted, and KEY.left_out if asked, are columns of y."""
    key, size = line.key, len(line.xs) + 1
    used, design = f"[{key}.x0]=1", f"{key}.x0~{key}.x{size - 1}"
    intercept, *slopes = line.coefficients
    intercept = f"LN({intercept})" if line.logarithmic else intercept
    fitted = intercept + "".join(f"+{c}*[{key}.x{i}]" for i, c in enumerate(slopes, 1))
    first = "+".join(f"[{key}.c{i}@2]*[{key}.x{i}]" for i in range(size))
    fields = [MONTH, Field(f"{key}.x0", "Used", 0, Live(f"IF({line.usable},1,0)"))]
    for i, (symbol, x) in enumerate(line.xs.items(), 1):
        fields.append(Field(f"{key}.x{i}", symbol, 4, Live(f"IF({used},{x},0)")))
    rest = when(f"ISNUMBER([{key}.c0@2])", f"[{key}.y]-({first})")
    is_fitted = f"AND({used},{line.fitted})"
    fields += [
        Field(f"{key}.y", line.y[0], 4, Live(f"IF({used},{line.y[1]},0)")),
        Field(f"{key}.rest", "Residual of the first pass", 4, rest),
        Field(f"{key}.fitted", f"Fitted {line.y[0]}", 4, when(is_fitted, fitted)),
    ]
    if line.leave_one_out:
        leverage = (
            f"SUM(TREND(INDEX([identity.1~identity.12:],0,[number]),[{design}:],[{design}],FALSE))"
        )
        predicted = f"[{key}.y]-([{key}.y]-[{key}.fitted])/(1-[{key}.leverage])"
        of_month = when(given(f"{key}.fitted"), f'IFERROR({leverage},"")')
        can_leave_out = f"AND({given(f'{key}.leverage')},{line.n}>{size + 1})"
        left_out = when(can_leave_out, f'IFERROR({predicted},"")')
        fields.append(Field(f"{key}.leverage", "Leverage", 4, of_month))
        fields.append(Field(f"{key}.left_out", f"{line.y[0]} when left out", 4, left_out))
    book.table(book.workings, f"{line.title}: least squares", fields)
    # LINEST would give a constant predictor a coefficient of 0 with no warning.
    xs = (f"[{key}.x{i}:]" for i in range(1, size))
    varies = [f"{line.n}*SUMSQ({x})>SUM({x})^2*(1+10^-12)" for x in xs]
    possible = f"AND({line.n}>{size},{line.allowed},{','.join(varies)})"

    def coefficient(index: int) -> Field:
        def linest(y: str) -> str:
            return f"INDEX(LINEST([{key}.{y}:],[{design}:],FALSE),1,{size - index})"

        # As in science/regression.py, a second fit, to the residuals, restores lost precision.
        plain = f"[{key}.c{index}@2]+{linest('rest')}"
        plain = f"EXP({plain})" if line.logarithmic and index == 0 else plain
        cells = [
            when(possible, f'IFERROR({plain},"")', f'IFERROR(INDEX({line.call},1,{index + 1}),"")'),
            when(possible, f'IFERROR({linest("y")},"")'),
        ]
        return Field(f"{key}.c{index}", ["Constant", *line.xs][index], 6, cells)

    labels = Field("", "", None, ["Coefficients", "First pass"])
    book.table(book.workings, "", [labels, *map(coefficient, range(size))])


def cells_for(model: Model, prefix: str = "") -> dict[str, str]:
    """Where a model's formula finds each column."""
    cells = {name: f"[{name if name in GEOMETRY else prefix + name}]" for name in model.columns}
    return cells | {"latitude": "latitude"}


def calibrate(
    book: TemplateBook,
    model: Model,
    weather: str,
    allowed: str = "TRUE",
    leave_one_out: bool = False,
) -> Line:
    """Fit a model on K, as the studies do. `weather` is the block that the add-in is given."""
    key, logarithmic = model.name, isinstance(model, Trendline)
    xs = {term.symbol: term.formula(cells_for(model)) for term in model.terms if term.factors}
    defined = [f"ISNUMBER({x})" for x in xs.values()] + ["[tmax]>0"] * ("tmax" in model.needs)
    usable = f"IF({given('radiation', *model.needs)},AND({','.join(defined)}),FALSE)"
    y = ("ln K", "LN([k])") if logarithmic else ("K", "[k]")
    call = f'MODEL_FIT("{key}",[radiation:],{weather},latitude,[month:])'
    title = f"{model.title}, {model.equation()}"
    line = Line(key, title, usable, y, xs, call, logarithmic, allowed, leave_one_out)
    regress(book, line)
    return line


def estimate(model: Model, coefficients: Sequence[str], prefix: str = "") -> str:
    return f"[h0]*MAX(0,MIN(1,{model.formula(coefficients, cells_for(model, prefix))}))"


def errors(
    book: TemplateBook,
    key: str,
    title: str,
    measured: str,
    estimated: Live,
    unit: str = MJ,
    more: Sequence[Field] = (),
) -> None:
    """Lay out the columns KEY.m and KEY.e, and what the statistics are made from."""
    m, e, paired = f"[{key}.m]", f"[{key}.e]", given(f"{key}.m")
    mean = f"AVERAGE([{key}.m:])"
    measurement = when(given(measured, f"{key}.e"), f"[{measured}]")
    spread = when(paired, f"ABS({e}-{mean})+ABS({m}-{mean})")
    fields = [
        Field(f"{key}.m", f"Measured M ({unit})", 3, measurement),
        Field(f"{key}.e", f"Estimated E ({unit})", 3, estimated),
        Field(f"{key}.error", f"E − M ({unit})", 3, when(paired, f"{e}-{m}")),
        Field(f"{key}.percent", "(E − M)/M (%)", 3, when(paired, f'IFERROR(100*({e}-{m})/{m},"")')),
        Field(f"{key}.spread", f"Term for IA ({unit})", 3, spread),
    ]
    book.table(book.workings, f"{title}: errors", [MONTH, *fields, *more])


def score_model(
    book: TemplateBook, model: Model, line: Line, prefix: str = "", more: Sequence[Field] = ()
) -> None:
    """A calibrated model's errors, on the columns with this prefix."""
    key = line.key
    known = f"AND({line.fitted},{given(*(prefix + name for name in model.needs))})"
    fitted = f"EXP([{key}.fitted])" if line.logarithmic else f"[{key}.fitted]"
    on_k = [
        Field(f"{key}.k", "K of the fitted months", 4, when(given(f"{key}.fitted"), "[k]")),
        Field(f"{key}.residual", "Residual of K", 4, when(given(f"{key}.fitted"), f"[k]-{fitted}")),
    ]
    estimated = when(known, f'IFERROR({estimate(model, line.coefficients, prefix)},"")')
    errors(book, key, model.title, f"{prefix}radiation", estimated, more=[*on_k, *more])
    scored = book.typed.get("validation_", book.typed[""])
    with suppress(SolarXLError):  # the sheet itself says why a model is not fitted
        book.estimates[f"{key}.e"] = predict(fit_model(book.typed[""], model), scored).estimate


def fit_and_score(book: TemplateBook, names: Sequence[str], weather: Sequence[str]) -> list[Line]:
    """Models of sunshine and these weather columns, each scored on the months that it fits."""
    lines = []
    for name in names:
        lines.append(calibrate(book, MODELS[name], f"[sunshine~{weather[-1]}^]"))
        score_model(book, MODELS[name], lines[-1])
    return lines


def statistic(name: str, key: str) -> Live:
    """A statistic of the errors laid out under this key."""
    m, e, error, n = f"[{key}.m:]", f"[{key}.e:]", f"[{key}.error:]", f"COUNT([{key}.m:])"
    plain = {
        "n": n,
        "r2_fit": f"1-SUMSQ([{key}.residual:])/DEVSQ([{key}.k:])",
        "mbe": f"AVERAGE({error})",
        "rmse": f"SQRT(SUMSQ({error})/{n})",
        "mpe": f'IF(COUNT([{key}.percent:])={n},{_MPE_SIGN}*AVERAGE([{key}.percent:]),"")',
        "t": f"SQRT(({n}-1)*AVERAGE({error})^2/(DEVSQ({error})/{n}))",
        "nse": f"1-SUMSQ({error})/DEVSQ({m})",
        "ia": f"1-SUMSQ({error})/SUMSQ([{key}.spread:])",
        "r": f"CORREL({m},{e})",
    }[name]
    function = "TSTAT" if name == "t" else name.upper()
    addin = f'IFERROR(MODEL_{function}({m},{e}{",mpe_sign" * (name == "mpe")}),"")'
    return when(f"{n}>0", f'IFERROR({plain},"")', addin if name in SCORES else None)


def statistics(names: Sequence[str], keys: Sequence[str], unit: str = MJ) -> list[Field]:
    """A column for each statistic, under the key stat.NAME, with a row for each key."""
    fields = []
    for name in names:
        cells = [statistic(name, key) for key in keys]
        fields.append(Field(f"stat.{name}", heading_of(name, unit), 0 if name == "n" else 4, cells))
    return fields


def verdicts() -> list[Field]:
    """The critical t and both verdicts, for a table of statistics with n, t and MPE."""
    yes, no = verdict(True), verdict(False)
    critical = when(given("stat.t"), "TINV((1-confidence)*2/tails,[stat.n]-1)")
    by_t = when(given("stat.t"), f'IF([stat.t]<[critical],"{yes}","{no}")')
    by_mpe = when(given("stat.mpe"), f'IF(ABS([stat.mpe])<={ACCEPTABLE_MPE},"{yes}","{no}")')
    return [
        Field("critical", "Critical t", 3, critical),
        Field("", "Result of the t test", None, by_t, 2),
        Field("", f"MPE within ±{ACCEPTABLE_MPE} %", None, by_mpe, 2),
    ]


def angstrom_warnings(book: TemplateBook, line: Line) -> None:
    a, b = line.coefficients
    nse = statistic("nse", line.key).plain
    warnings = {
        f"{a}<0": "The coefficient a is below 0, so an overcast sky would give negative radiation.",
        f"{a}+{b}>1": "The sum a + b is above 1, so a clear sky would give more radiation than "
        "reaches the top of the atmosphere.",
        f"{b}<=0": "The coefficient b is not above 0, so more sunshine would not give more "
        "radiation.",
        f"{nse}<=0": "The Ångström-Prescott line predicts no better than the mean of the "
        "measurements.",
    }
    text = "&".join(f'IF({test},"{warning} ","")' for test, warning in warnings.items())
    book.remark(when(line.fitted, f"TRIM({text})", length=270), is_warning=True)


def left_out_rmse(key: str) -> Live:
    """The root mean square of the column KEY.miss."""
    return when(f"COUNT([{key}.miss:])>0", f"SQRT(SUMSQ([{key}.miss:])/COUNT([{key}.miss:]))")
