"""A report's table as a table in Word, as wide as the text of the page."""

from collections.abc import Sequence

from solarxl.report.chapter.phrases import shown
from solarxl.report.parts import ResultTable, with_unit_below
from solarxl.word.blank import CELL_MARGIN, TABLE_POINTS, TEXT_WIDTH
from solarxl.word.equations import equation
from solarxl.word.markup import BREAK, KEEP_WITH_NEXT, paragraph, runs

_EQUATION_WIDTH, _EQUATION_CHARACTERS = 4900, 45
_INDENT = 150
_LONGEST_WORD = 2000  # a longer one is broken
_ON_ONE_PAGE = 16  # rows
_APART = '<w:spacing w:before="70" w:after="70"/>'  # equations of several lines
_BOLD = '<w:rStyle w:val="Strong"/>'


def _width(text: str) -> float:
    """In twentieths of a point, a little more than the text takes in Times New Roman."""
    ems = sum(0.8 if c.isupper() or c in "mw%" else 0.33 if c in " .,il()" else 0.53 for c in text)
    return 20 * TABLE_POINTS * ems + 2 * CELL_MARGIN


def column_widths(table: ResultTable) -> tuple[list[float], list[float]]:
    """For each column, the least width that breaks no word, and the one that breaks no line."""
    least, wanted = [], []
    for place, (heading, digits) in enumerate(table.columns.items()):
        cells = {shown(row[place], digits) for row in table.rows}
        words = " ".join([heading, *cells]).split()
        least.append(min(max(map(_width, words), default=0), _LONGEST_WORD))
        wanted.append(max(least[-1], *map(_width, [*cells, *_lines_of(heading)])))
        if _is_of_equations(table, place):
            least[-1] = wanted[-1] = min(_EQUATION_WIDTH, 1.3 * wanted[-1])
        elif _is_indented(table, place):
            least[-1], wanted[-1] = least[-1] + _INDENT, wanted[-1] + _INDENT
    return least, wanted


def _fitted(least: Sequence[float], wanted: Sequence[float]) -> list[int]:
    """Each column gets the same share of what it wants beyond its least width. Any room that is
    left is divided equally."""
    share = min(max((TEXT_WIDTH - sum(least)) / (sum(wanted) - sum(least) or 1), 0), 1)
    widths = [low + share * (high - low) for low, high in zip(least, wanted, strict=True)]
    spare = max(TEXT_WIDTH - sum(widths), 0) / len(widths)
    widths = [width + spare for width in widths]
    return [int(width * TEXT_WIDTH / sum(widths)) for width in widths]


def _is_of_equations(table: ResultTable, place: int) -> bool:
    return list(table.columns.items())[place] == ("Equation", None)


def _is_indented(table: ResultTable, place: int) -> bool:
    """Text would otherwise touch the numbers before it."""
    digits = list(table.columns.values())
    return place > 0 and digits[place] is None and digits[place - 1] is not None


def _lines_of(heading: str) -> list[str]:
    return with_unit_below(heading).split("\n")


def table_xml(table: ResultTable) -> str:
    widths, digits = _fitted(*column_widths(table)), list(table.columns.values())
    of_equations = [_is_of_equations(table, place) for place in range(len(widths))]
    styles = ["TableText" if each is None else "TableNumber" for each in digits]
    layouts = [
        _APART * is_math + f'<w:ind w:left="{_INDENT}"/>' * _is_indented(table, place)
        for place, is_math in enumerate(of_equations)
    ]

    def row(contents: Sequence[str], is_kept: bool, properties: str = "") -> str:
        cells = (
            f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/><w:vAlign w:val="center"/></w:tcPr>'
            + paragraph(xml, style, KEEP_WITH_NEXT * is_kept + layout)
            + "</w:tc>"
            for xml, width, style, layout in zip(contents, widths, styles, layouts, strict=True)
        )
        return f"<w:tr><w:trPr><w:cantSplit/>{properties}</w:trPr>{''.join(cells)}</w:tr>"

    rows = [
        row(
            [BREAK.join(map(runs, _lines_of(heading))) for heading in table.columns],
            True,
            "<w:tblHeader/>",
        )
    ]
    for index, values in enumerate(table.rows):
        look, left = _BOLD * (index == table.bold), len(table.rows) - index - 1
        contents = [
            equation(str(x), _EQUATION_CHARACTERS) if is_math else runs(shown(x, d), look)
            for x, d, is_math in zip(values, digits, of_equations, strict=True)
        ]
        is_short = len(table.rows) <= _ON_ONE_PAGE and not any(of_equations)
        is_kept = (is_short or index == 0 or left == 1) if left else bool(table.note)
        rows.append(row(contents, is_kept))
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="ResultsTable"/><w:tblW w:w="{sum(widths)}" '
        'w:type="dxa"/><w:tblLayout w:type="fixed"/><w:tblLook w:val="0020" w:firstRow="1"/>'
        f"</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )
