"""Runs, fields and paragraphs, as the XML of a Word document."""

import re
from xml.sax.saxutils import escape

from solarxl.output import printable

# Symbols whose letters after the first are a subscript.
SUBSCRIPTED = "H0|S0|E0|ωs|Gsc|Tmax|Tmin|Tmean|Snh|Dm|Hd|Hb|HT|Href|Kref|Dref"
# Times New Roman has no raised minus sign, so such powers are set as real superscripts.
_SCRIPTS = re.compile(rf"\b({SUBSCRIPTED})\b|(⁻[¹²³⁶])")
LOWERED = str.maketrans("⁻¹²³⁶", "−1236")
TAB, BREAK = "<w:r><w:tab/></w:r>", "<w:r><w:br/></w:r>"
KEEP_WITH_NEXT = "<w:keepNext/>"


def as_text(text: str) -> str:
    return escape(printable(text))


def run(text: str, look: str = "") -> str:
    properties = f"<w:rPr>{look}</w:rPr>" * bool(look)
    return f'<w:r>{properties}<w:t xml:space="preserve">{as_text(text)}</w:t></w:r>' * bool(text)


def runs(text: str, look: str = "") -> str:
    """With the subscripts of symbols, and the powers in units."""
    pieces = iter(_SCRIPTS.split(re.sub(r"(?<=\d) %", "\N{NO-BREAK SPACE}%", text)))
    made = [run(next(pieces), look)]
    for symbol, power, after in zip(pieces, pieces, pieces, strict=True):
        if symbol:
            made += [run(symbol[0], look), run(symbol[1:], look + _aligned("subscript"))]
        else:
            made.append(run(power.translate(LOWERED), look + _aligned("superscript")))
        made.append(run(after, look))
    return "".join(made)


def _aligned(place: str) -> str:
    return f'<w:vertAlign w:val="{place}"/>'


def field(instruction: str, value: str) -> str:
    """The value is stored too, so that it shows before the field is updated."""
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end")
    )
    code = f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
    return begin + code + separate + run(value) + end


def bookmarked(content: str, name: str, number: int) -> str:
    start = f'<w:bookmarkStart w:id="{number}" w:name="{name}"/>'
    return f'{start}{content}<w:bookmarkEnd w:id="{number}"/>'


def paragraph(content: str, style: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'
