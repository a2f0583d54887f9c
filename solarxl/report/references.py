"""How works are cited in a text, and how they are written in a list of references."""

from collections.abc import Iterator, Mapping
from dataclasses import is_dataclass

from solarxl.errors import listed
from solarxl.report.works import (
    BIDA,
    FAO,
    MINNA,
    PORT_HARCOURT,
    SARKAR,
    SOFTWARE,
    WARRI,
    WORKS,
    Work,
)
from solarxl.science.models import KANO, OWN_SOURCE

OTHERS = "et al."
_KINDS = {"preprint": "Preprint", "software": "Computer software", "data": "Data set"}
# The works that were seen only through another, by that other.
_SEEN_IN = {
    KANO: ("Samuel 1991", "Newland 1988", "Bakirci 2009"),
    SARKAR: ("Ampratwum and Dorvlo 1999", "Şen 2007"),
    BIDA: ("Turton", "Fagbenle", "Arinze and Obi", "Akinbode"),
}
# A source that is cited otherwise than the catalogue of models has it.
_CITED_AS = {
    "FAO-56": FAO,
    OWN_SOURCE: "This study",
    "solarxl": SOFTWARE,
    "Bida study": BIDA,
    "Port Harcourt 2015": PORT_HARCOURT,
    **{work: f"{work}, as cited in {seen}" for seen, works in _SEEN_IN.items() for work in works},
}


def credit(source: str) -> str:
    """How a model's source is cited in a report."""
    return _CITED_AS.get(source, source)


def cited_in(*parts: object) -> list[Work]:
    """Each work that these parts of a report cite, as 'Klein 1977' or as 'Klein (1977)'."""
    text = " ".join(_texts_in(parts)).replace(" (", " ")
    return [work for citation, work in WORKS.items() if citation in text]


def _texts_in(item: object) -> Iterator[str]:
    if isinstance(item, str):
        yield item
    elif is_dataclass(item):
        yield from _texts_in(vars(item))
    elif isinstance(item, Mapping | list | tuple):
        for each in item.values() if isinstance(item, Mapping) else item:
            yield from _texts_in(each)


def entry(work: Work) -> str:
    """The reference. Where there are no authors, the title stands in their place."""
    authors = listed(work.authors.split("; ")).replace(f"and {OTHERS}", OTHERS)
    volume = f" {work.volume}" * bool(work.volume) + f"({work.issue})" * bool(work.issue)
    place = work.outlet + volume + f", {work.pages}" * bool(work.pages)
    first = f"{authors or work.title} ({work.year or 'n.d.'})"
    parts = first, authors and work.title, _KINDS.get(work.kind), place
    return ". ".join(filter(None, parts)) + "." + f" https://doi.org/{work.doi}" * bool(work.doi)


def remark(work: Work) -> str:
    """What the author has to complete. It is empty if nothing is lacking."""
    return work.lacking and f"[Incomplete reference. Add {work.lacking}.]"


def in_full(work: Work) -> str:
    return f"{entry(work)} {remark(work)}".strip()


FIVE_STUDIES = {
    "Bida": entry(WORKS[BIDA]) + " Records of 2000-2012.",
    "Warri": entry(WORKS[WARRI]),
    "Minna": entry(WORKS[MINNA]) + " Records of 1990-2010.",
    "Kano and Ikeja": entry(WORKS[KANO]) + " Kano and Ikeja, records of 1980-2010.",
    "Port Harcourt": entry(WORKS[PORT_HARCOURT]),
}
