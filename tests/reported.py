"""Stations of every kind to report on, and a reader of the charts in a workbook."""

import zipfile
from dataclasses import dataclass
from xml.etree import ElementTree

import numpy as np
from support import station_of, synthetic, weathered

import solarxl

FRAME = synthetic(-35.0, 3)
STATIONS = {
    "bida": lambda: solarxl.example("bida"),
    "minna": lambda: solarxl.example("minna"),
    "warri": lambda: solarxl.example("warri"),
    "daily": lambda: station_of(FRAME, -35),
    "monthly": lambda: station_of(FRAME, -35, step="monthly"),
    "short": lambda: station_of(FRAME[:20], -35),
    "polar": lambda: station_of(synthetic(80.0, 2), 80),
    "temperatures": lambda: station_of(FRAME[["date", "tmax", "tmin"]], -35),
    "radiation": lambda: station_of(FRAME[["date", "radiation"]], -35),
    "undated": lambda: station_of(FRAME[:365].assign(date=range(1, 366)), -35),
}


def fullest():
    """Forty-five years with most of the weather, and many level shifts."""
    frame = weathered(12, 45, start=1975).assign(wind=lambda days: days.humidity % 7)
    frame.loc[frame.date.dt.year // 5 % 2 == 0, "radiation"] *= 0.85
    return station_of(frame, 12, elevation=500)


def without_namespaces(xml):
    tree = ElementTree.fromstring(xml)
    for element in tree.iter():
        element.tag = element.tag.rpartition("}")[2]
        element.attrib = {key.rpartition("}")[2]: x for key, x in element.attrib.items()}
    return tree


def cached(reference):
    """The values that a chart stores for a range, with None for a gap."""
    values = [None] * int(reference.find("*/ptCount").get("val"))
    for point in reference.iter("pt"):
        text = point.findtext("v")
        values[int(point.get("idx"))] = float(text) if reference.tag == "numRef" else text
    return values


@dataclass
class Drawn:
    xml: str
    tree: ElementTree.Element
    anchor: ElementTree.Element

    @property
    def title(self):
        return self.tree.findtext("chart/title//t")

    def series(self, name):
        """The stored categories or x, and values, of each series with this name."""
        found = []
        for series in self.tree.iter("ser"):
            if series.findtext("tx//v") == name:
                xs, ys = (
                    cached(part[0]) for part in series if part.tag in ("cat", "val", "xVal", "yVal")
                )
                found.append((xs, np.array(ys, dtype=float)))
        return found


def charts_in(path):
    with zipfile.ZipFile(path) as package:
        names = package.namelist()
        drawings = [package.read(name) for name in names if name.startswith("xl/drawings/drawing")]
        parts = [package.read(name).decode() for name in names if name.startswith("xl/charts/")]
    anchors = []
    for xml in drawings:
        anchors += sorted(without_namespaces(xml), key=lambda a: int(a.find(".//cNvPr").get("id")))
    return [Drawn(xml, without_namespaces(xml), a) for xml, a in zip(parts, anchors, strict=True)]


def chart_titled(path, title):
    return next(chart for chart in charts_in(path) if chart.title == title)
