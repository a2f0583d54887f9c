"""Tables and charts that several templates show on their Results sheet."""

from collections.abc import Sequence

from solarxl.errors import listed
from solarxl.report.figures import CLEARNESS_AXIS, RADIATION_AXIS, Axis
from solarxl.science.published import Published
from solarxl.science.variables import MJ, VARIABLES, label_of
from solarxl.workbooks.charts import kinds
from solarxl.workbooks.charts.kinds import Chart, Points
from solarxl.workbooks.templates.book import MONTH, Field, Live, TemplateBook, shown, when

SUNSHINE_COLUMNS = (
    MONTH,
    shown("sunshine", "Sunshine S (h)", 2),
    shown("daylength", "Day length S0 (h)", 2),
)
MEASURED_COLUMNS = (
    *SUNSHINE_COLUMNS,
    shown("s", "s = S/S0", 4),
    shown("radiation", f"Measured H ({MJ})", 2),
    shown("h0", f"H0 ({MJ})", 2),
    shown("k", "K = H/H0", 4),
)


def chart(
    book: TemplateBook, title: str, series: dict[str, str], axis: str = RADIATION_AXIS
) -> Chart:
    """Lines across the months; `series` maps each line's name to a column's key."""
    months, ranges, notice = book.feed(title, series)
    return kinds.by_month(title, Axis(axis), months, ranges, notice=notice)


def clearness_against(book: TemplateBook, name: str, axis: str, key: str) -> Chart:
    """A scatter of K against the column with this key."""
    title = f"Clearness index against {name}"
    _, ranges, notice = book.feed(title, {axis: key, CLEARNESS_AXIS: "k"}, paired=True)
    points = Points("Months", ranges[axis], ranges[CLEARNESS_AXIS])
    return kinds.scatter(title, Axis(axis), Axis(CLEARNESS_AXIS), points, notice=notice)


def month_with(extreme: str, key: str) -> Live:
    """The month with the MAX or MIN of a column."""
    return when(f"COUNT([{key}:])>0", f"INDEX([month:],MATCH({extreme}([{key}:]),[{key}:],0))")


def estimates_by_month(
    book: TemplateBook, caption: str, measured: str, keys: dict[str, str]
) -> None:
    """The measurements beside each model's estimates; `keys` maps headings to models."""
    fields: list[Field] = [shown(f"{key}.e", heading, 2) for heading, key in keys.items()]
    book.table(book.results, caption, [MONTH, shown(measured, "Measured", 2), *fields])


def explain_symbols(book: TemplateBook, variables: Sequence[str], *others: str) -> None:
    """A note under a table of equations."""
    meanings = [f"{VARIABLES[n].symbol} is {label_of(n)} ({VARIABLES[n].unit})" for n in variables]
    book.results.note(f"In the equations, {listed([*others, *meanings])}.")


def intercept(pair: Published) -> float | Live:
    """Ångström's a from a published pair. Glover and McCulloch's depends on the latitude."""
    term, value = pair.model.terms[0], pair.values[0]
    if not term.factors:
        return value
    return when("latitude_known", f"{value}*{term.formula({'latitude': 'latitude'})}")
