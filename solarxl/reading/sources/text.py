"""The cells of a text file, whatever its encoding and separator."""

import codecs
import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import accumulate, islice

import numpy as np

from solarxl.errors import SolarXLError
from solarxl.reading.parsing.numbers import looks_numeric
from solarxl.reading.sources import fixed_width
from solarxl.reading.sources.grid import Grid, check_extent
from solarxl.reading.sources.long_text import LongText
from solarxl.science.arrays import runs

SAMPLE_LINES = 400
LONG = 50_000  # lines, from which on pandas reads the columns
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LEGACY = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1256", "cp932", "gb18030", "cp949", "cp950"]
_SEPARATORS = "\t;|,"
_WORD = re.compile(r"\S+")
_LONGEST_LINE = 200_000
_LONGEST_QUOTE = 20  # lines
_NOT_TEXT = "The file is not a text file or a workbook. Save the table as CSV or xlsx."

Splitter = Callable[[Sequence[str]], Iterator[list[str]]]


def decode(data: bytes, encoding: str | None) -> str:
    """Decode by the given encoding, the file's own mark, UTF-8, or else a code page."""
    encoding = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:2000]
    at_odd, at_even = head[1::2].count(0), head[::2].count(0)
    if not encoding and 4 * abs(at_odd - at_even) > len(head):
        encoding = "utf-16-le" if at_odd > at_even else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise SolarXLError(
            f"The encoding '{encoding}' is not known. Use one such as cp1252, cp932 or gb18030."
        ) from None
    except UnicodeError:
        if encoding:
            raise SolarXLError(f"The file is incomplete, or it is not {encoding} text.") from None
        text = data.decode(_code_page(data[: 2**20]), errors="replace")
    if len(re.findall("[\x01-\x08\x0e-\x19]", text[:4000])) > 20 or text.startswith("%PDF"):
        raise SolarXLError(_NOT_TEXT)
    return _without_nuls(text.lstrip("\ufeff").rstrip("\x1a\x00"))


def _without_nuls(text: str) -> str:
    """Remove NUL characters. Between digits they show data lost in a power cut, so mark those."""
    if "\x00" not in text:
        return text
    return re.sub(r"(?<=[\d.])\x00{2,}(?=[\d.])", "\ufffd", text).replace("\x00", "")


def _code_page(data: bytes) -> str:
    """Western text has single accented letters among plain ones; other scripts come in runs."""
    foreign = re.findall(rb"[\x80-\xff]+", data)
    # ℃ and ° take two bytes in East Asian code pages.
    if all(len(run) < 3 and run[0] not in b"\x81\xa1\xa2" for run in foreign):
        return "cp1252"
    from charset_normalizer import from_bytes

    # Only the lines with non-ASCII letters say anything about the encoding.
    lines = [line for line in data.splitlines() if not line.isascii()]
    best = from_bytes(b"\n".join(lines[:200]), cp_isolation=_LEGACY).best()
    return best.encoding if best else "cp1252"


def decode_lines(data: bytes, encoding: str | None) -> str:
    """The text, with each line ending in a line feed."""
    text = decode(data, encoding)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text if text.endswith("\n") else text + "\n"


def first_lines(text: str, count: int) -> list[str]:
    lines = [line[0][:-1] for line in islice(re.finditer(".*\n", text), count)]
    _check_length(max(map(len, lines)))
    return lines


def _check_length(longest_line: int) -> None:
    if longest_line > _LONGEST_LINE:
        raise SolarXLError(
            "The file has a line that is too long for a table. Save the table as CSV or xlsx."
        )


def check_size(text: str) -> None:
    marks = [mark for mark in _SEPARATORS if mark in text]
    check_extent(text.count("\n"), 0, max(map(text.count, marks), default=0))


class Splitting:
    """One way to split lines into cells, and the `sample` that it makes of the first of them."""

    def __init__(self, split: Splitter, lines: Sequence[str], separator: str = "") -> None:
        self._split, self._separator = split, separator
        self.sample = _grid(split, lines)
        widths = Counter(len(row) for row in self.sample.rows if len(row) > 1)
        like_rows = max(widths.values(), default=0)
        # A separator on most lines is surer than spacing, which hides empty cells.
        self.regularity = bool(separator) and 2 * like_rows > sum(map(bool, lines)), like_rows

    def grid(self, text: str, decimal: str | None) -> Grid:
        if self._separator and text.count("\n") >= LONG:
            whole = LongText(text, self._separator, decimal)
            _check_length(whole.longest_line)
            return replace(self.sample, whole=whole)
        lines = text.split("\n")
        _check_length(max(map(len, lines)))
        return _grid(self._split, lines)


def _grid(split: Splitter, lines: Sequence[str]) -> Grid:
    rows: list[list[str]] = []
    cells, pending = 0, split(lines)
    while batch := list(islice(pending, 1000)):
        # Most values recur, and keeping one copy of each saves most of the memory.
        known: dict[str, str] = {}
        rows += [list(map(known.setdefault, row, row)) for row in batch]
        cells += sum(map(len, batch))
        check_extent(len(rows) - 1, max(map(len, batch)), cells)
    return Grid("", rows, range(1, len(rows) + 1), lines, is_text=True)


def line_by_line(whole: LongText) -> Grid:
    """The grid of a long text that is too irregular for pandas."""
    return _grid(_separated(whole.separator), whole.lines())


def cells_of(whole: LongText, index: int) -> list[str]:
    return next(_separated(whole.separator)([whole.line(index)]))


def by_separators(sample: Sequence[str]) -> Iterator[Splitting]:
    """The ways in which a text with these first lines might be split at a mark."""
    for mark in _SEPARATORS:
        if any(mark in line for line in sample):
            yield Splitting(_separated(mark), sample, mark)


def by_spacing(sample: Sequence[str]) -> Iterator[Splitting]:
    for split in (*_touching(sample), _spaced(r"\s{2,}|\t"), *_aligned(sample), _spaced(r"\s+")):
        yield Splitting(split, sample)


def _touching(sample: Sequence[str]) -> list[Splitter]:
    ends = fixed_width.column_ends([line for line in sample if _is_data(line)])

    def split(lines: Sequence[str]) -> Iterator[list[str]]:
        for line in lines:
            is_commented = line.startswith("# ")
            yield fixed_width.cells_at(" " + line[1:] if is_commented else line, ends)

    return [split] if ends else []


def _separated(mark: str) -> Splitter:
    def split(lines: Sequence[str]) -> Iterator[list[str]]:
        """One row for each line, so that a stray quote cannot swallow the rows after it."""
        joined = 0
        for index, line in enumerate(lines):
            if joined:
                joined -= 1
                yield []
            elif '"' in line:
                row, joined = _quoted_row(lines[index : index + _LONGEST_QUOTE], mark)
                yield row
            else:
                yield line.split(mark)

    return split


def _quoted_row(lines: Sequence[str], mark: str) -> tuple[list[str], int]:
    """The cells of the first line, and how many more lines a heading or a note runs over."""

    def cells(text: str, strict: bool) -> list[str]:
        return next(csv.reader([text], delimiter=mark, skipinitialspace=True, strict=strict))

    quotes = accumulate(line.count('"') for line in lines)
    more = next((index for index, count in enumerate(quotes) if count % 2 == 0), 0)
    spans_rows = any(line.count(mark) == lines[0].count(mark) > 1 for line in lines[1:more])
    if more and not spans_rows:
        with suppress(csv.Error):
            return cells(" ".join(lines[: more + 1]).rstrip(), strict=True), more
    with suppress(csv.Error):
        return cells(lines[0], strict=False), 0
    return lines[0].split(mark), 0


def _spaced(gap: str) -> Splitter:
    """Split at spaces. An empty cell leaves no trace, so a short row is kept whole, unread."""

    def split(lines: Sequence[str]) -> Iterator[list[str]]:
        def cells(line: str) -> list[str]:
            return [cell.strip('"') for cell in re.split(gap, line.strip())]

        widths = Counter(len(cells(line)) for line in lines[:SAMPLE_LINES] if _is_data(line))
        width = max(widths, key=lambda n: (widths[n], n), default=0)
        for line in lines:
            row = cells(line)
            if len(row) == width + 1 and row[0] == "#":
                row = row[1:]
            fits = len(row) == width or (len(row) > width and _is_data(line))
            yield row if fits else [line]

    return split


def _is_data(line: str) -> bool:
    tokens = line.split()[:60]
    return len(tokens) > 1 and 2 * sum(map(looks_numeric, tokens)) >= len(tokens)


def _aligned(sample: Sequence[str]) -> list[Splitter]:
    """Split by position, if the values stand in columns. An empty cell then keeps its place."""
    data = [line.expandtabs() for line in sample if _is_data(line)]
    inked = np.zeros(max(map(len, data), default=0), dtype=int)
    for line in data:
        inked[: len(line)] += np.array([not character.isspace() for character in line])
    spans = runs(inked > 0.02 * len(data))
    counts = Counter(len(line.split()) for line in data)
    if len(spans) < 2 or len(spans) < counts.most_common(1)[0][0]:
        return []
    starts, ends = np.array(spans).T

    @cache
    def columns_under(start: int, end: int) -> list[int]:
        """The columns that a piece of text overlaps, or else the nearest; or one past the last."""
        gaps = np.maximum(starts - end, start - ends)
        if start > ends[-1]:
            return [len(spans)]
        return np.flatnonzero(gaps < 0).tolist() or [int(gaps.argmin())]

    def split(lines: Sequence[str]) -> Iterator[list[str]]:
        for line in lines:
            row = [""] * (len(spans) + 1)
            # Words one space apart stay together, unless they lie over several columns.
            for phrase in re.finditer(r"\S+(?: \S+)*", line.expandtabs()):
                whole = len(columns_under(*phrase.span())) == 1 and not _is_data(phrase[0])
                for piece in [phrase] if whole else _WORD.finditer(phrase.string, *phrase.span()):
                    column = columns_under(*piece.span())[0]
                    row[column] = f"{row[column]} {piece[0]}".lstrip()
            yield row

    return [split]
