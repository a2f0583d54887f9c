"""Whatever paragraphs, tables, equations and pictures a docx file has."""

import re
import zipfile
from dataclasses import dataclass

from reported import without_namespaces

from readback.workbook import FoundTable

_RAISED = str.maketrans("−1236", "⁻¹²³⁶")


class Rounded(float):
    """A number as it is printed, which may be off by half a unit of its last digit."""

    def __new__(cls, text):
        number = super().__new__(
            cls, text.replace(",", "").replace("−", "-").replace("<0.0001", "0")
        )
        number.rounding = 10.0 ** -len(text.partition(".")[2]) / (1 if "<" in text else 2)
        return number


def text_of(element):
    """With powers raised again. An equation gives its signs and numbers in their order."""

    def of_run(run):
        text = " " if run.find("br") is not None else "".join(t.text for t in run.iter("t"))
        is_raised = run.find("rPr/vertAlign[@val='superscript']") is not None
        return text.translate(_RAISED) if is_raised else text

    is_math = element.find(".//oMath") is not None
    text = (" " if is_math else "").join(map(of_run, element.iter("r")))
    return text.replace("-", "−") if is_math else text.replace("\xa0", " ")


def _cell(text):
    return Rounded(text) if re.fullmatch(r"[−<]?[\d,]+(\.\d+)?", text) else text or None


@dataclass
class FoundParagraph:
    style: str
    text: str
    element: object

    @property
    def fields(self):
        return [code.text.strip() for code in self.element.iter("instrText")]


class Document:
    def __init__(self, path):
        with zipfile.ZipFile(path) as package:
            self.body = without_namespaces(package.read("word/document.xml")).find("body")
            self.styles = without_namespaces(package.read("word/styles.xml"))
            links = without_namespaces(package.read("word/_rels/document.xml.rels"))
            targets = {link.get("Id"): link.get("Target") for link in links}
            blips = self.body.iter("blip")
            self.images = [package.read(f"word/{targets[blip.get('embed')]}") for blip in blips]
        self.paragraphs, self.tables = [], []
        for element in self.body:
            if element.tag == "p":
                style = element.find("pPr/pStyle").get("val")
                self.paragraphs.append(FoundParagraph(style, text_of(element), element))
            elif element.tag == "tbl":
                headings, *rows = (
                    [text_of(c) for c in row.iter("tc")] for row in element.iter("tr")
                )
                rows = [list(map(_cell, row)) for row in rows]
                self.tables.append(FoundTable(self.paragraphs[-1].text, headings, rows))
        self.text = "\n".join(map(text_of, self.body.iter("p")))
        self.charts, self.faults = [], []  # as a workbook has them

    def in_style(self, style):
        return [paragraph for paragraph in self.paragraphs if paragraph.style == style]

    def texts(self, style):
        return [paragraph.text for paragraph in self.in_style(style)]

    @property
    def introductions(self):
        """The paragraphs that refer to a table or a figure."""
        return [p.text for p in self.paragraphs if any(f.startswith("REF") for f in p.fields)]
