"""An empty A4 document with the styles that the chapter uses. Lengths are twentieths of a point."""

import datetime as dt
from typing import Any

import docx
from docx.document import Document
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Twips

from solarxl.output import printable
from solarxl.report.works import SOFTWARE
from solarxl.word.markup import field, paragraph

_WIDTH, _HEIGHT, _MARGIN = 11906, 16838, 1418  # A4, and 25 mm
TEXT_WIDTH, CELL_MARGIN, TABLE_POINTS = _WIDTH - 2 * _MARGIN, 55, 9
UNNUMBERED = '<w:numPr><w:ilvl w:val="0"/><w:numId w:val="2"/></w:numPr>'
_PARTS_KEPT = (
    "styles",
    "settings",
    "numbering",
    "fontTable",
    "theme",
    "officeDocument",
    "core-properties",
)
_FONT = 'w:ascii="Times New Roman" w:hAnsi="Times New Roman" w:cs="Times New Roman"'
_RULE = 'w:val="single" w:sz="6" w:space="0" w:color="000000"'


def elements(xml: str) -> list[Any]:
    return list(parse_xml(f"<w:body {nsdecls('w', 'm')}>{xml}</w:body>"))


def _spacing(before: int, after: int) -> str:
    return f'<w:spacing w:before="{before}" w:after="{after}"/>'


def _style(name: str, layout: str, points: int = 0, look: str = "", base: str = "Normal") -> str:
    """Word knows its own styles by name, so a template with the same names restyles them."""
    size = f'<w:sz w:val="{2 * points}"/>' * bool(points)
    return (
        f'<w:style w:type="paragraph" w:styleId="{name.title().replace(" ", "")}"><w:name '
        f'w:val="{name}"/><w:basedOn w:val="{base}"/><w:next w:val="BodyText"/><w:qFormat/>'
        f"<w:pPr>{layout}</w:pPr><w:rPr>{look}{size}</w:rPr></w:style>"
    )


def _heading(level: int, points: int) -> str:
    number = f'<w:numPr><w:ilvl w:val="{level - 1}"/><w:numId w:val="1"/></w:numPr>'
    layout = f'<w:keepNext/>{number}{_spacing(240, 100)}<w:outlineLvl w:val="{level - 1}"/>'
    return _style(f"heading {level}", layout, points, "<w:b/>")


def _styles() -> str:
    tabs = (
        f'<w:tabs><w:tab w:val="center" w:pos="{TEXT_WIDTH // 2}"/>'
        f'<w:tab w:val="right" w:pos="{TEXT_WIDTH}"/></w:tabs>'
    )
    sides = "".join(f'<w:{s} w:w="{CELL_MARGIN}" w:type="dxa"/>' for s in ("left", "right"))
    styles = [
        f'<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts {_FONT}/><w:sz w:val="22"/><w:lang '
        'w:val="en-GB"/></w:rPr></w:rPrDefault></w:docDefaults>',
        '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/>'
        "<w:qFormat/><w:pPr><w:widowControl/></w:pPr></w:style>",
        '<w:style w:type="character" w:styleId="Strong"><w:name w:val="Strong"/><w:rPr><w:b/>'
        "</w:rPr></w:style>",
        _style("Body Text", _spacing(100, 100)),
        _style("Title", _spacing(0, 160), 18, "<w:b/>"),
        _heading(1, 14),
        _heading(2, 12),
        _heading(3, 11),
        _style("caption", "<w:keepLines/>" + _spacing(100, 100), 10),
        _style("Equation", tabs + _spacing(40, 40)),
        _style("Figure", f'<w:keepNext/>{_spacing(100, 0)}<w:jc w:val="center"/>'),
        _style("Table Text", _spacing(15, 15), TABLE_POINTS),
        _style("Table Number", '<w:jc w:val="right"/>', base="TableText"),
        _style("Table Note", "<w:keepLines/>" + _spacing(60, 120), TABLE_POINTS),
        _style("Notice", '<w:shd w:val="clear" w:fill="EEEEEE"/>' + _spacing(60, 120), 10),
        _style("Bibliography", _spacing(0, 60) + '<w:ind w:left="400" w:hanging="400"/>', 10),
        _style("footer", '<w:jc w:val="center"/>', 10),
        '<w:style w:type="table" w:styleId="ResultsTable"><w:name w:val="Results Table"/><w:tblPr>'
        f"<w:tblBorders><w:top {_RULE}/><w:bottom {_RULE}/></w:tblBorders><w:tblCellMar>{sides}"
        '</w:tblCellMar></w:tblPr><w:tblStylePr w:type="firstRow"><w:tcPr><w:tcBorders>'
        f"<w:bottom {_RULE}/></w:tcBorders></w:tcPr></w:tblStylePr></w:style>",
    ]
    return "".join(styles)


def _heading_numbers(first: int) -> str:
    """The second list is for headings that have no number."""
    levels = (
        f'<w:lvl w:ilvl="{level}"><w:start w:val="{1 if level else first}"/><w:numFmt '
        f'w:val="decimal"/><w:pStyle w:val="Heading{level + 1}"/><w:suff w:val="space"/>'
        f'<w:lvlText w:val="{text}"/></w:lvl>'
        for level, text in enumerate(["%1", "%1.%2", "%1.%2.%3"])
    )
    return (
        '<w:abstractNum w:abstractNumId="0"><w:multiLevelType w:val="multilevel"/>'
        f'{"".join(levels)}</w:abstractNum><w:abstractNum w:abstractNumId="1"><w:lvl w:ilvl="0">'
        '<w:numFmt w:val="none"/><w:suff w:val="nothing"/><w:lvlText w:val=""/></w:lvl>'
        '</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>'
        '<w:num w:numId="2"><w:abstractNumId w:val="1"/></w:num>'
    )


def blank_document(title: str, first_heading: int) -> Document:
    document = docx.Document()
    # python-docx starts from a file that was saved by Word, with its preview and its old styles.
    for links in (document.part.rels, document.part.package.rels):
        for key, link in list(links.items()):
            if not link.reltype.endswith(_PARTS_KEPT):
                del links[key]
    document.styles.element[:] = elements(_styles())
    document.part.numbering_part.element[:] = elements(_heading_numbers(first_heading))
    settings = document.settings.element
    settings[:] = [
        *elements(
            '<w:compat><w:compatSetting w:name="compatibilityMode" '
            'w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>'
        ),
        *map(settings.find, (qn("m:mathPr"), qn("w:doNotAutoCompressPictures"))),
    ]
    page = document.sections[0]
    page.page_width, page.page_height = Twips(_WIDTH), Twips(_HEIGHT)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Twips(_MARGIN)
    page.footer.part.element[:] = elements(paragraph(field("PAGE", "1"), "Footer"))
    about = document.core_properties
    about.title, about.author, about.comments = printable(title)[:200], SOFTWARE, ""
    about.created = about.modified = dt.datetime.now(dt.UTC)
    return document
