"""How charts look. Series differ in marker and dash as well as colour, to survive a grey print."""

from typing import Any

from openpyxl.chart.label import DataLabelList
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing import text as drawn
from openpyxl.drawing.line import LineProperties

from solarxl.output import printable
from solarxl.report.colours import COLOURS

POINT = 12700  # in EMU, which drawings use
_MARKERS = ("circle", "square", "triangle", "diamond", "x", "plus", "dash", "star")
_DASHES = ("solid", "solid", "sysDash", "sysDot", "sysDashDot")


def _font(size: int, bold: bool = False) -> drawn.CharacterProperties:
    return drawn.CharacterProperties(sz=100 * size, b=bold)


def _title(text: str, size: int, bold: bool = False) -> Title:
    run = drawn.RegularTextRun(_font(size, bold), printable(text))
    paragraph = drawn.Paragraph(drawn.ParagraphProperties(defRPr=_font(size, bold)), r=[run])
    # Without overlay=False, Excel draws the title over the plot.
    return Title(Text(rich=RichText(p=[paragraph])), overlay=False)


def _plain_text(size: int = 9) -> RichText:
    properties = drawn.ParagraphProperties(defRPr=_font(size))
    return RichText(p=[drawn.Paragraph(properties, endParaRPr=_font(size), r=[])])


def line(colour: str, points: float, dash: Any = None) -> GraphicalProperties:
    stroke = LineProperties(w=int(points * POINT), solidFill=colour, prstDash=dash)
    return GraphicalProperties(ln=stroke)


def fill(colour: str | None) -> GraphicalProperties:
    """With no outline; with no colour either, it is invisible."""
    outline = LineProperties(noFill=True)
    return GraphicalProperties(solidFill=colour, noFill=None if colour else True, ln=outline)


def no_line() -> GraphicalProperties:
    return GraphicalProperties(ln=LineProperties(noFill=True))


def marker(symbol: Any, colour: str, size: int) -> Marker:
    # A filled cross would be drawn as a square.
    is_cross = symbol in ("x", "plus", "star")
    paint: Any = {"noFill": True} if is_cross else {"solidFill": colour}
    return Marker(symbol, size, GraphicalProperties(**paint, ln=LineProperties(solidFill=colour)))


def nth_line(index: int) -> dict[str, Any]:
    """The line and marker of a chart's series. No two of the first sixteen are alike in grey."""
    colour, dash = COLOURS[index % len(COLOURS)], _DASHES[index % len(_DASHES)]
    dot = marker(_MARKERS[index % len(_MARKERS)], colour, 5)
    return {"spPr": line(colour, 1.5 if index == 0 else 1.25, dash), "marker": dot}


def labels(place: Any, size: int = 9, number_format: str | None = None) -> DataLabelList:
    """Beside each point: its value in a format, or else the name of its series."""
    hidden = dict.fromkeys(("showLegendKey", "showCatName", "showPercent", "showBubbleSize"), False)
    shown: Any = hidden | {"showVal": bool(number_format), "showSerName": not number_format}
    return DataLabelList(numFmt=number_format, txPr=_plain_text(size), dLblPos=place, **shown)


def finish(plot: Any, title: str, x_title: str, y_title: str, in_legend: list[bool]) -> None:
    """Titles, axes, and a legend of those series that are `in_legend`."""
    plot.title, plot.roundedCorners, plot.varyColors = _title(title, 11, True), False, False
    for axis, text in ((plot.x_axis, x_title), (plot.y_axis, y_title)):
        # Without delete=False, Excel draws no axis.
        axis.title, axis.delete, axis.txPr = _title(text, 9), False, _plain_text()
        axis.majorTickMark, axis.tickLblPos, axis.crosses = "out", "low", "min"
        axis.number_format = "General"
    plot.x_axis.majorGridlines, plot.x_axis.axPos = None, "b"
    plot.y_axis.majorGridlines.spPr = line("E1E5E9", 0.5)
    plot.display_blanks = "gap"
    plot.legend.position, plot.legend.overlay, plot.legend.txPr = "b", False, _plain_text()
    plot.legend.legendEntry = [LegendEntry(i, True) for i, x in enumerate(in_legend) if not x]
