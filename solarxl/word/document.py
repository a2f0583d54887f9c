"""A chapter as a Word document, with its tables, figures and equations numbered by fields."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from io import BytesIO

from docx.document import Document

from solarxl.output import printable
from solarxl.report.chapter import NOTICE, Chapter
from solarxl.report.figures import Figure
from solarxl.report.parts import Equation, Mention, Paragraph, Part, ResultTable, Subheading
from solarxl.report.references import entry, remark
from solarxl.word import markup
from solarxl.word.blank import UNNUMBERED, blank_document, elements
from solarxl.word.equations import equation
from solarxl.word.markup import KEEP_WITH_NEXT, TAB, run, runs
from solarxl.word.tables import table_xml

_KINDS = {ResultTable: "Table", Figure: "Figure", Equation: "Equation"}
_EQUATION_CHARACTERS = 72
_NEW_PAGE, _HIGHLIGHTED = "<w:pageBreakBefore/>", '<w:highlight w:val="yellow"/>'


class _Numbers:
    """The number of each table, figure and equation, so that the text can refer ahead to one."""

    def __init__(self, parts: Iterable[Part], chapter: int | None) -> None:
        self._prefix, counts = f"{chapter}." if chapter else "", Counter[str]()
        self._places: dict[int, tuple[str, int, int]] = {}
        for place, part in enumerate(parts):
            for kind in (kind for cls, kind in _KINDS.items() if isinstance(part, cls)):
                counts[kind] += 1
                self._places[id(part)] = kind, counts[kind], place

    def _bookmark(self, place: int) -> str:
        return f"_Ref{self._prefix.rstrip('.') or 1}{place:05}"  # another in each chapter

    def label(self, part: Part) -> str:
        kind, number, place = self._places[id(part)]
        # With this switch, Word starts the count again at each chapter of a thesis.
        restart = " \\s 1" * bool(self._prefix)
        count = markup.field(f"SEQ {kind} \\* ARABIC{restart}", str(number))
        xml = run(f"{kind} {self._prefix}") + count
        if kind == "Equation":
            xml = run(f"({self._prefix}") + count + run(")")
        return markup.bookmarked(xml, self._bookmark(place), place)

    def reference(self, part: Part) -> str:
        kind, number, place = self._places[id(part)]
        return markup.field(f"REF {self._bookmark(place)} \\h", f"{kind} {self._prefix}{number}")


class _Writer:
    def __init__(self, chapter: Chapter, number: int | None, images: Mapping[str, bytes]) -> None:
        self.document = blank_document(chapter.title, number or 1)
        self._numbers, self._images = _Numbers(chapter.parts, number), images
        self._top = 2 if number else 1  # the level of the sections' headings
        self._results = {id(p.item): p.text for p in chapter.parts if isinstance(p, Mention)}

    def _add(self, xml: str) -> None:
        self.document.element.body[-1:-1] = elements(xml)  # the page's layout stays last

    def paragraph(self, content: str, style: str, properties: str = "") -> None:
        self._add(markup.paragraph(content, style, properties))

    def section(self, title: str, parts: Sequence[Part], properties: str = "") -> None:
        self.paragraph(run(title), f"Heading{self._top}", properties)
        below = UNNUMBERED * (UNNUMBERED in properties)
        for part, following in zip(parts, [*parts[1:], None], strict=False):
            match part:
                case Subheading(text):
                    self.paragraph(runs(text), f"Heading{self._top + 1}", below)
                case Paragraph(text):
                    leads_in = isinstance(following, Equation)
                    self.paragraph(runs(text), "BodyText", KEEP_WITH_NEXT * leads_in)
                case Mention(item, text):
                    self.paragraph(self._numbers.reference(item) + runs(f" {text}"), "BodyText")
                case Equation(text):
                    math = equation(text, _EQUATION_CHARACTERS)
                    self.paragraph(TAB + math + TAB + self._numbers.label(part), "Equation")
                case ResultTable():
                    self._table(part)
                case Figure():
                    self._figure(part)

    def _caption(self, part: ResultTable | Figure, properties: str = "") -> None:
        text = f". {part.caption.removesuffix('.')}."
        self.paragraph(self._numbers.label(part) + runs(text), "Caption", properties)

    def _table(self, table: ResultTable) -> None:
        self._caption(table, KEEP_WITH_NEXT)
        self._add(table_xml(table))
        if table.note:
            self.paragraph(runs(table.note), "TableNote")

    def _figure(self, figure: Figure) -> None:
        holder = self.document.add_paragraph(style="Figure")
        # Its size comes from the image's own 300 dots per inch.
        holder.add_run().add_picture(BytesIO(self._images[figure.name]))
        (about,) = holder._p.xpath(".//wp:docPr")
        about.set("title", printable(figure.title))
        about.set("descr", printable(f"{figure.title}. It {self._results[id(figure)]}"))
        self._caption(figure)


def document_of(chapter: Chapter, number: int | None, images: Mapping[str, bytes]) -> Document:
    """With a chapter `number`, the title is the one heading of the first level. `images` has each
    figure as a PNG file, by its name."""
    writer = _Writer(chapter, number, images)
    writer.paragraph(run(chapter.title), "Heading1" if number else "Title")
    writer.paragraph(run(NOTICE), "Notice")
    writer.paragraph(runs(chapter.summary), "BodyText")
    for section in chapter.sections:
        writer.section(section.title, section.parts)
    writer.section("References", [], UNNUMBERED)
    for work in chapter.references:
        lacking = run(" ") + run(remark(work), _HIGHLIGHTED) if work.lacking else ""
        writer.paragraph(run(entry(work)) + lacking, "Bibliography")
    if chapter.appendix:
        writer.section("Appendix", chapter.appendix, _NEW_PAGE + UNNUMBERED)
    return writer.document
