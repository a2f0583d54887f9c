"""References in the RIS format, which Zotero, Mendeley and EndNote import."""

from collections.abc import Iterable, Iterator

from solarxl.report.references import OTHERS, remark
from solarxl.report.works import Work

_TYPES = {"article": "JOUR", "book": "BOOK", "preprint": "UNPB", "software": "COMP", "data": "DATA"}


def _fields(work: Work) -> Iterator[tuple[str, object]]:
    first_page, _, last_page = work.pages.partition("-")
    yield "TY", _TYPES.get(work.kind, "GEN")
    yield from (("AU", name) for name in work.authors.split("; ") if name != OTHERS)
    yield from (("PY", work.year), ("TI", work.title))
    yield "T2" if work.kind == "article" else "PB", work.outlet
    yield from (("VL", work.volume), ("IS", work.issue), ("SP", first_page), ("EP", last_page))
    yield from (("DO", work.doi), ("N1", remark(work)))


def ris(works: Iterable[Work]) -> bytes:
    lines = []
    for work in works:
        lines += [*(f"{tag}  - {value}" for tag, value in _fields(work) if value), "ER  - ", ""]
    return "\r\n".join(lines).encode("utf-8")
