"""How cells look. Tables have the plain rules of a thesis, and input cells stand out."""

from dataclasses import dataclass, replace
from typing import Any

from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

INK, GREY, BLUE, RED = "1F2933", "5F6B76", "1F4E79", "9C1C1C"
PALE_RED = "FBE3E1"


class OrderedFont(Font):
    """A font whose XML is in the order that Excel writes and that strict checkers require."""

    __elements__ = ("b", "i", "u", "sz", "color", "name")
    __nested__ = ("b", "i", "u", "sz", "name")


@dataclass(frozen=True)
class Style:
    format: str = "General"
    size: int = 10
    bold: bool = False
    italic: bool = False
    underline: bool = False
    colour: str = INK
    fill: str | None = None
    align: str = "left"
    vertical: str = "center"
    wrap: bool = True
    # Sides with a line: any of t, b, l and r.
    rules: str = ""
    indent: int = 0

    def but(self, **changes: Any) -> "Style":
        return replace(self, **changes)

    def apply(self, cell: Cell) -> None:
        line = Side("thin", color="8896A3")
        left, right, top, bottom = (line if side in self.rules else Side() for side in "lrtb")
        cell.number_format = self.format
        font = OrderedFont("Calibri", self.size, self.bold, self.italic, color=self.colour)
        font.u = "single" if self.underline else None
        cell.font = font
        place = self.align, self.vertical
        cell.alignment = Alignment(*place, wrap_text=self.wrap, indent=self.indent)
        cell.border = Border(left, right, top, bottom)
        if self.fill:
            cell.fill = PatternFill("solid", start_color=self.fill)


TEXT = Style()
TITLE = Style(size=16, bold=True, colour=BLUE)
HEADING = Style(size=12, bold=True, colour=BLUE)
CAPTION = Style(bold=True)
FIGURE_CAPTION = Style(size=9, vertical="top", indent=1)
NOTE = Style(size=9, italic=True, colour=GREY)
ANSWER = Style(size=12, bold=True, fill="EAF3E6")
TILE = Style(size=9, colour=GREY, fill="E8EEF4", align="center")
TILE_FIGURE = TILE.but(size=18, bold=True, colour=BLUE)
FORMULA = Style(fill="EAF3E6")
WARNING = Style(colour=RED, fill=PALE_RED)
COLUMN_HEAD = Style(bold=True, fill="E8EEF4", rules="tb")
INPUT = Style(colour="0000CC", fill="FFF9DB", rules="tblr", align="right", wrap=False)


def figure(decimals: int | str) -> Style:
    """A number with so many decimals, or in a number format."""
    pattern = decimals if isinstance(decimals, str) else f"0.{'0' * decimals}".rstrip(".")
    return Style(pattern, align="right", wrap=False)
