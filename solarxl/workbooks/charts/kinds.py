"""Each sort of chart. A series is given as its name and the range that holds its values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from openpyxl.chart import AreaChart, BarChart, LineChart, ScatterChart
from openpyxl.chart._chart import ChartBase
from openpyxl.chart.data_source import AxDataSource, NumDataSource, NumRef, StrRef
from openpyxl.chart.layout import Layout, ManualLayout
from openpyxl.chart.marker import DataPoint, Marker
from openpyxl.chart.series import Series, SeriesLabel, XYSeries
from openpyxl.chart.trendline import Trendline

from solarxl.errors import listed
from solarxl.output import printable
from solarxl.report import colours
from solarxl.report.figures import Axis, Bars, Ranking
from solarxl.workbooks.charts import looks


@dataclass(frozen=True)
class Chart:
    plot: ChartBase
    title: str
    description: str  # its alt text, and in a report its caption
    is_square: bool = False

    def described(self, description: str) -> "Chart":
        return replace(self, description=description)


Ranges = Mapping[str, str]  # by the name of the series
_SQUARE = 0.67  # the side of a square plot, as a part of its chart's


@dataclass(frozen=True)
class Points:
    name: str
    xs: str
    ys: str
    dotted: Sequence[int] = ()  # the places on a line that have a marker


@dataclass(frozen=True)
class Band:
    """From `lower` up by `width`. One `with_gaps` is drawn in steps, since an area has none."""

    name: str
    lower: str
    width: str
    with_gaps: bool


@dataclass(frozen=True)
class Notice:
    """Words in the middle of a live chart. While it has data, `ys` are #N/A and `text` is blank."""

    text: str
    xs: str
    ys: str


class _Plot:
    """Numbers the series of a chart, in the order in which its legend has them."""

    def __init__(self) -> None:
        self.parts: list[Any] = []
        self.in_legend: list[bool] = []

    def add(self, part: Any, series: Any, in_legend: bool = True) -> None:
        series.idx = series.order = len(self.in_legend)
        self.in_legend.append(in_legend)
        part.series.append(series)
        if not any(part is known for known in self.parts):
            self.parts.append(part)

    def finished(self, title: str, x: Axis | str, y: Axis) -> Any:
        """`x` is a title alone where the axis has categories."""
        first, *others = self.parts
        for part in others:
            part.varyColors = False
            first += part
        looks.finish(first, title, x if isinstance(x, str) else x.title, y.title, self.in_legend)
        for axis, drawn in ((x, first.x_axis), (y, first.y_axis)):
            if isinstance(axis, Axis):
                drawn.scaling.min, drawn.scaling.max = axis.low, axis.high
                drawn.majorUnit, drawn.number_format = axis.step, axis.number_format
        if isinstance(x, str):
            first.y_axis.crossBetween = "between"
        return first


def _by_category(name: str, categories: str, values: str, **look: Any) -> Series:
    labels, numbers = AxDataSource(strRef=StrRef(categories)), NumDataSource(NumRef(values))
    text = SeriesLabel(v=printable(name))
    return Series(tx=text, cat=labels, val=numbers, smooth=False, invertIfNegative=False, **look)


def _by_position(points: Points, **look: Any) -> XYSeries:
    xs, ys = AxDataSource(NumRef(points.xs)), NumDataSource(NumRef(points.ys))
    name = SeriesLabel(v=printable(points.name))
    return XYSeries(tx=name, xVal=xs, yVal=ys, smooth=False, **look)


def _as_words(series: Any, place: str, size: int, text: str | None = None) -> Any:
    """The series shows only its name, or the words in the cell `text`."""
    series.spPr, series.marker = looks.no_line(), Marker("none")
    series.dLbls = looks.labels(place, size)
    if text:
        series.tx = SeriesLabel(StrRef(text))
    return series


def by_month(
    title: str,
    y: Axis,
    months: str,
    series: Ranges,
    band: Band | None = None,
    notice: Notice | None = None,
) -> Chart:
    """Lines across the months, in front of any band."""
    plot, lines = _Plot(), LineChart()
    if band:
        area: Any = BarChart(gapWidth=0, overlap=100) if band.with_gaps else AreaChart()
        area.grouping = "stacked"
        below = _by_category("Below the band", months, band.lower, spPr=looks.fill(None))
        plot.add(area, below, False)
        plot.add(area, _by_category(band.name, months, band.width, spPr=looks.fill(colours.PALE)))
    for index, (name, values) in enumerate(series.items()):
        plot.add(lines, _by_category(name, months, values, **looks.nth_line(index)))
    if notice:
        words = _by_category("", notice.xs, notice.ys)
        plot.add(lines, _as_words(words, "b", 11, notice.text), False)
    description = f"{title}. Lines by month for {listed(list(series), 12)}; {y.title}."
    return Chart(plot.finished(title, "Month", y), title, description)


def scatter(
    title: str,
    x: Axis,
    y: Axis,
    points: Points,
    line: Points | None = None,
    crowded: bool = False,
    notice: Notice | None = None,
) -> Chart:
    """Points with a line of two ends, or else with their own least-squares line."""
    plot, part = _Plot(), ScatterChart(scatterStyle="lineMarker")
    dots = looks.marker("circle", colours.SKY if crowded else colours.BLUE, 2 if crowded else 6)
    cloud: Any = _by_position(points, spPr=looks.no_line(), marker=dots)
    plot.add(part, cloud)
    look = looks.line(colours.BLACK, 1.25)
    trendline = Trendline(spPr=look, dispRSqr=False, dispEq=False)  # type: ignore[arg-type]
    if line:
        plot.add(part, _by_position(line, spPr=look, marker=Marker("none")))
    else:
        cloud.trendline = trendline
    if line and crowded:
        # LibreOffice hides a line behind the points, but not a trendline through its two ends.
        unseen: Any = {"spPr": looks.no_line(), "marker": Marker("none")}
        plot.add(part, _by_position(line, trendline=trendline, **unseen), False)
        plot.in_legend.append(False)  # the trendline's own entry
    if notice:
        words = _by_position(Points("", notice.xs, notice.ys))
        plot.add(part, _as_words(words, "b", 11, notice.text), False)
    with_line = line.name if line else "their least-squares line"
    description = f"{title}. Points of {y.title} against {x.title}, with {with_line}."
    return Chart(plot.finished(title, x, y), title, description)


def squared(chart: Chart) -> Chart:
    """With a plot as wide as it is high, so that equal axes put the 1:1 line at 45°."""
    place = ManualLayout("inner", "edge", "edge", x=0.19, y=0.1, w=_SQUARE, h=_SQUARE)
    chart.plot.layout = Layout(place)
    return replace(chart, is_square=True)


def over_time(
    title: str, x: Axis, y: Axis, series: Sequence[Points | None], marks: Sequence[Points]
) -> Chart:
    """Up to three thin lines that break where a value is missing, and dashed `marks` of one name.

    A series that is None is not drawn, and the others keep their colours.
    """
    plot, part = _Plot(), ScatterChart(scatterStyle="lineMarker")
    styles = (
        (colours.BLACK, 0.75, "circle"),
        (colours.ORANGE, 1.25, "square"),
        (colours.BLUE, 1.75, "triangle"),
    )
    for points, (colour, width, symbol) in zip(series, styles, strict=False):
        if points:
            look, dot = looks.line(colour, width), looks.marker(symbol, colour, 4)
            dots = [DataPoint(index, marker=dot, spPr=look) for index in points.dotted]
            plot.add(part, _by_position(points, spPr=look, marker=Marker("none"), dPt=dots))
    for index, mark in enumerate(marks):
        look = looks.line(colours.BLUE, 1.5, "dash")
        plot.add(part, _by_position(mark, spPr=look, marker=Marker("none")), index == 0)
    return Chart(plot.finished(title, x, y), title, f"{title}. Lines of {y.title} over time.")


def columns(
    figure: Bars, categories: str, parts: Sequence[str | None], levels: Ranges, dots: Ranges
) -> Chart:
    """Columns of one or two stacked parts, with lines for `levels` and markers for `dots`.

    A part that is None is not drawn, and the other keeps its colour.
    """
    plot, lines = _Plot(), LineChart()
    bars = BarChart(grouping="stacked", gapWidth=40, overlap=100)
    for name, part, colour in zip(figure.stacked, parts, (colours.SKY, colours.SAND), strict=False):
        if part:
            plot.add(bars, _by_category(name, categories, part, spPr=looks.fill(colour)))
    for (name, values), dash in zip(levels.items(), ("solid", "dash"), strict=False):
        look = looks.line(colours.BLACK, 1.25, dash)
        plot.add(lines, _by_category(name, categories, values, spPr=look, marker=Marker("none")))
    for name, values in dots.items():
        dot = looks.marker("diamond", colours.BLACK, 5)
        plot.add(lines, _by_category(name, categories, values, spPr=looks.no_line(), marker=dot))
    finished = plot.finished(figure.title, figure.x_title, figure.y)
    finished.x_axis.crosses = "autoZero"
    finished.legend = finished.legend if plot.in_legend[1:] else None
    return Chart(finished, figure.title, figure.caption)


def ranked(figure: Ranking, names: str, values: str) -> Chart:
    """Level bars from the top down, each with its value. The `marked` one is dark."""
    plot = _Plot()
    bars = _by_category(figure.y.title, names, values, spPr=looks.fill(colours.SKY))
    bars.dLbls = looks.labels("outEnd", 8, figure.number_format)
    if figure.marked is not None:
        bars.dPt = [DataPoint(figure.marked, False, spPr=looks.fill(colours.BLACK))]
    plot.add(BarChart(barDir="bar", gapWidth=40), bars)
    finished = plot.finished(figure.title, figure.x_title, figure.y)
    finished.x_axis.scaling.orientation, finished.x_axis.tickLblSkip = "maxMin", 1
    finished.x_axis.axPos, finished.y_axis.axPos, finished.legend = "l", "b", None
    finished.y_axis.crosses, finished.y_axis.tickLblPos = "max", "nextTo"
    return Chart(finished, figure.title, figure.caption)


def positions(
    title: str, x: Axis, y: Axis, classes: Sequence[Points], named: Sequence[Points]
) -> Chart:
    """Points in classes of growing size, with words beside the `named` ones."""
    plot, part = _Plot(), ScatterChart(scatterStyle="lineMarker")
    dots = (
        ("triangle", colours.SKY, 6),
        ("circle", colours.ORANGE, 8),
        ("square", colours.BLACK, 9),
    )
    for points, dot in zip(classes, dots, strict=False):
        plot.add(part, _by_position(points, spPr=looks.no_line(), marker=looks.marker(*dot)))
    for points in named:
        words = _as_words(_by_position(points), "t", 8)
        words.marker = Marker("circle", 9, looks.fill(None))  # unseen, it keeps the words clear
        plot.add(part, words, False)
    description = f"{title}. Points by {x.title} and {y.title}."
    return Chart(plot.finished(title, x, y), title, description)
