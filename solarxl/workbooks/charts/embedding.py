"""A chart on its sheet, with what openpyxl leaves out: stored values, gaps for #N/A, alt text."""

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from openpyxl.chart._chart import ChartBase
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor, TwoCellAnchor
from openpyxl.drawing.xdr import XDRPositiveSize2D
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.xml import functions

from solarxl.output import printable
from solarxl.workbooks.charts.kinds import Chart
from solarxl.workbooks.charts.looks import POINT

# The values of the cells in a range such as 'Monthly'!$B$5:$B$16.
ValuesIn: TypeAlias = Callable[[str], Sequence[object]]

_XML: Any = functions  # lxml's, or else the standard library's
_MARGIN, _INTO_LAST_ROW = 3, 10  # points
_CHART_2017 = "http://schemas.microsoft.com/office/drawing/2017/03/chart"
_DISPLAY_OPTIONS = "{56B9EC1D-385E-4148-901F-78D8002777C0}"
_XML.register_namespace("c16r3", _CHART_2017)


class Embedded(ChartBase):
    """A chart at an anchor from `anchor_for`."""

    def __init__(self, chart: Chart, anchor: Any, values_in: ValuesIn | None) -> None:
        super().__init__()
        self._chart, self._values_in, self.anchor = chart, values_in, _described(anchor, chart)

    def _write(self) -> Any:
        plot: Any = self._chart.plot
        tree = plot._write()
        if self._values_in:
            for reference in [*tree.iter("numRef"), *tree.iter("strRef")]:
                _store(reference, self._values_in(reference.find("f").text))
        for number_format in tree.iter("numFmt"):
            number_format.set("sourceLinked", "0")  # or a label would keep its cell's format
        # Without this, Excel joins a line across #N/A.
        extensions = _XML.SubElement(tree.find("chart"), "extLst")
        extension = _XML.SubElement(extensions, "ext", uri=_DISPLAY_OPTIONS)
        options = _XML.SubElement(extension, f"{{{_CHART_2017}}}dataDisplayOptions16")
        _XML.SubElement(options, f"{{{_CHART_2017}}}dispNaAsBlank", val="1")
        return tree


def _store(reference: Any, values: Sequence[object]) -> None:
    """Protected View and previews do not recalculate, so they draw only what is stored."""
    is_text = reference.tag == "strRef"
    cache = _XML.SubElement(reference, "strCache" if is_text else "numCache")
    if not is_text:
        _XML.SubElement(cache, "formatCode").text = "General"
    _XML.SubElement(cache, "ptCount", val=str(len(values)))
    for index, value in enumerate(values):
        is_number = isinstance(value, int | float) and math.isfinite(value)
        if is_number or (is_text and isinstance(value, str)):
            point = _XML.SubElement(cache, "pt", idx=str(index))
            _XML.SubElement(point, "v").text = str(value) if is_number else printable(str(value))


def anchor_for(chart: Chart, area: CellRange, widths: Sequence[float], height: float) -> Any:
    """`widths` are those of the `area`'s columns, and `height` is its own [points]."""
    margin = _MARGIN * POINT
    start = AnchorMarker(area.min_col - 1, margin, area.min_row - 1, margin)
    if chart.is_square:  # a size of its own, since columns are wider in some fonts
        side = int((min(sum(widths), height) - 2 * _MARGIN) * POINT)
        return OneCellAnchor(start, XDRPositiveSize2D(side, side))
    # Anchored at both corners, a chart cannot spill over its neighbour or the page.
    right, bottom = int(widths[-1] * POINT) - margin, _INTO_LAST_ROW * POINT
    end = AnchorMarker(area.max_col - 1, right, area.max_row - 1, bottom)
    return TwoCellAnchor("oneCell", start, end)


def _described(anchor: Any, chart: Chart) -> Any:
    """openpyxl makes a chart's frame only as it saves, so the alt text is added then."""
    plain_tree = anchor.to_tree

    def to_tree(*arguments: Any, **options: Any) -> Any:
        properties = anchor.graphicFrame.nvGraphicFramePr.cNvPr
        properties.name, properties.descr = printable(chart.title), printable(chart.description)
        return plain_tree(*arguments, **options)

    anchor.to_tree = to_tree
    return anchor
