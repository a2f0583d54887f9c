"""Find the table in a grid, and unfold it if months or days run across its top."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from itertools import islice, zip_longest

from solarxl.errors import SolarXLError
from solarxl.stations import headings
from solarxl.stations.dates import month_number, parts_of
from solarxl.stations.findings import Finding, rows_text
from solarxl.stations.grid import Grid, check_extent
from solarxl.stations.numbers import is_blank, looks_numeric, read_number
from solarxl.stations.publishers import publisher_of
from solarxl.stations.tables import Heading, Table
from solarxl.stations.timing import fill_down
from solarxl.stations.vocabulary import KINDS

HEADER_SEARCH_ROWS = 300
UNNAMED = "values"

Row = Sequence[object]


@dataclass(frozen=True)
class Header:
    """Where the headings are. `across` maps a column to its month or day, for wide layouts."""

    # How many columns it names, and then how much it looks like a row of headings.
    merit: tuple[int, int]
    top: int
    body: int
    headings: list[Heading]
    across: dict[int, int]
    across_role: str = ""


def text_of(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else " ".join(str(cell).split())


def _is_empty(row: Row) -> bool:
    return all(map(is_blank, row))


def _is_value(cell: object) -> bool:
    return looks_numeric(cell) and not headings.is_unit(str(cell))


def _is_spelt_unit(cell: object) -> bool:
    """A single letter, such as h or s, is as likely to be a heading."""
    return len(text_of(cell)) > 1 and headings.is_unit(text_of(cell))


def _mostly(test: Callable[[object], bool], cells: Row) -> bool:
    return 2 * sum(map(test, cells[:50])) > len(cells[:50])


def _is_units_row(row: Row) -> bool:
    texts = [text_of(cell) for cell in row if not is_blank(cell)]
    units = [text for text in texts if headings.is_unit(text) and text.lower() not in ("min", "s")]
    units += [text for text in texts if text == "min" and not {"max", "Max"} & set(texts)]
    has_values = any(_is_value(text) or month_number(text) for text in texts)
    return bool(units) and not has_values


def _across(row: Row) -> tuple[dict[int, int], str]:
    """The columns headed by months or by days of the month, if this row has them."""
    names = {i: month for i, cell in enumerate(row) if (month := month_number(cell))}
    if len(names) >= 3:
        return names, "month"
    texts = [text_of(cell).lower().removeprefix("day").lstrip("dx_ 0") for cell in row]
    for count, role in ((31, "day"), (12, "month")):
        wanted = [str(number) for number in range(1, count + 1)]
        start = next((i for i in range(len(texts)) if texts[i : i + 2] == wanted[:2]), 0)
        if texts[start : start + count] == wanted:
            return {start + i: i + 1 for i in range(count)}, role
    initials = "".join(text.upper() if len(text) == 1 else "." for text in map(text_of, row))
    if (start := initials.find("JFMAMJJASOND")) >= 0:
        return {start + i: i + 1 for i in range(12)}, "month"
    return {}, ""


def find_header(grid: Grid, named: Collection[str]) -> Header | None:
    """The row that names the most columns and has values below it. `named` are from --column."""
    filled = list(
        islice((i for i, row in enumerate(grid.rows) if not _is_empty(row)), HEADER_SEARCH_ROWS)
    )
    best = None
    for place, index in enumerate(filled):
        row = grid.rows[index]
        below = [grid.rows[i] for i in filled[place + 1 : place + 5]]
        across, role = _across(row) if len(row) >= 3 else ({}, "")
        cells = [cell for cell in row if not is_blank(cell)]
        if not across and (_mostly(_is_value, cells) or _mostly(_is_spelt_unit, cells)):
            continue
        if not any(any(_is_value(c) or month_number(c) for c in later) for later in below):
            continue
        header = _header_at(grid, filled, place, named)
        if across:
            header = replace(
                header, merit=(header.merit[0] + 7, 0), across=across, across_role=role
            )
        if best is None or header.merit > best.merit:
            best = header
    return best


def _header_at(grid: Grid, filled: list[int], place: int, named: Collection[str]) -> Header:
    index = filled[place]
    texts = [text_of(cell) for cell in grid.rows[index]]
    top, body = index, index + 1
    above, below = grid.rows[index - 1] if index else [], grid.rows[filled[place + 1]]
    units: Row = []
    groups: Row = []
    if _is_units_row(below):
        units, body = below, filled[place + 1] + 1
    elif _is_units_row(above) and not any(
        headings.meaning_of(text_of(c)) for c in above if len(text_of(c)) > 2
    ):
        units, top = above, index - 1
    if top == index and _is_group_row(above, texts, grid.is_text):
        groups, top = fill_down([*above, *[""] * len(texts)]), index - 1
    found = [
        Heading(text, text_of(group), text_of(unit).strip("()[]"))
        for text, group, unit in islice(zip_longest(texts, groups, units), len(texts))
    ]
    # A blank heading takes a group's name only from the cell straight above it.
    found = [
        heading if heading.text or (i < len(above) and not is_blank(above[i])) else Heading("")
        for i, heading in enumerate(found)
    ]
    publisher = publisher_of(texts)
    meanings = [heading.meaning(publisher) for heading in found]
    known = sum(
        m is not None or h.text.casefold() in named for m, h in zip(meanings, found, strict=True)
    )
    # Among rows that name equally many, prefer the one whose shape the values below share.
    first = next((grid.rows[i] for i in filled[place + 1 :] if i >= body), [])
    fits = len(first) == len(texts) and 2 * sum(map(_is_value, first)) >= sum(map(bool, texts))
    merit = known, 2 * fits + (not any(map(_is_value, texts)))
    return Header(merit, top, body, found, {})


def _is_group_row(row: Row, below: Sequence[str], is_text: bool) -> bool:
    """Whether a row names groups of the columns below it, as opposed to being a title."""
    cells = [(i, cell) for i, cell in enumerate(row) if not is_blank(cell)]
    if not cells or any(_is_value(cell) or len(text_of(cell)) > 50 for _, cell in cells):
        return False
    return cells[-1][0] > 0 and (not is_text or len(row) >= len(below) - 1)


def find_tables(grid: Grid, named: Collection[str]) -> list[Table]:
    """The grid's table, or one for each variable of a wide layout."""
    header = find_header(grid, named)
    if header is None:
        return []
    lines = grid.lines or [
        "\t".join(text_of(cell) for cell in row if not is_blank(cell))
        for row in grid.rows[: header.body]
    ]
    preamble = [line[:1000] for line in lines[: header.top + 1] if line.strip()]
    preamble = preamble[:-1] if header.top == header.body - 1 or header.across else preamble
    body = [
        (number, row)
        for number, row in zip(grid.numbers[header.body :], grid.rows[header.body :], strict=True)
        if not _is_empty(row)
    ]
    width = len(header.headings)
    check_extent(len(body), width, len(body) * width)
    notes: tuple[Finding, ...] = ()
    if grid.is_text:
        body, notes = _drop_misshapen(body, header)
    padded = (
        row if len(row) == width else [*row[:width], *[""] * (width - len(row))] for _, row in body
    )
    columns = list(zip(*padded, strict=True)) or [() for _ in range(width)]
    table = Table(grid.name, header.headings, columns, [n for n, _ in body], preamble, notes)
    return _unfold(table, header) if header.across else [table]


def _drop_misshapen(
    body: list[tuple[int, Row]], header: Header
) -> tuple[list[tuple[int, Row]], tuple[Finding, ...]]:
    """Leave out rows whose values may have slipped into the wrong columns."""
    width = 1 + max((i for i, h in enumerate(header.headings) if str(h)), default=0)
    usual = sum(len(row) >= width for _, row in body) > 0.9 * len(body) and not header.across

    def is_misshapen(row: Row) -> bool:
        if len(row) > width:
            return any(map(looks_numeric, row[width:]))
        return usual and 1 < len(row) < width and any(map(looks_numeric, row[1:]))

    bad = [number for number, row in body if len(row) != width and is_misshapen(row)]
    if not bad:
        return body, ()
    cause = f"{rows_text(bad)}: the number of cells differs from that of the headings"
    if 5 * len(bad) > len(body):
        raise SolarXLError(
            f"{cause}. Give every column a heading; if the numbers have decimal commas, "
            "separate the cells with semicolons."
        )
    finding = Finding("misshapen_row", f"Left out {cause}.", rows=tuple(bad))
    dropped = set(bad)
    return [entry for entry in body if entry[0] not in dropped], (finding,)


def _unfold(table: Table, header: Header) -> list[Table]:
    """One table for each variable, with a row for each cell under the months or days."""
    roles = {i: m.role for i, m in enumerate(table.meanings) if m and i not in header.across}
    keys = [i for i, role in roles.items() if role not in KINDS and role != header.across_role]
    others = [i for i in range(min(header.across)) if i not in keys]
    if "year" not in roles.values():
        # The corner may be blank, or say 'Year/Month', above a column of years.
        for i in others:
            if 2 * sum(1700 < (read_number(c, ".") or 0) < 2200 for c in table.columns[i]) > len(
                table.rows
            ):
                table = replace(
                    table, headings=[*table.headings[:i], Heading("year"), *table.headings[i + 1 :]]
                )
                keys, others = [*keys, i], [other for other in others if other != i]
                break
    corner = [str(header.headings[i]) for i in others]
    title = _title([*corner, table.sheet, *reversed(table.preamble)])
    groups: dict[Heading, list[int]] = defaultdict(list)
    for index in range(len(table.rows)):
        row = [column[index] for column in table.columns]
        if not any(_is_value(row[i]) for i in header.across):
            if len(texts := [text_of(cell) for cell in row if not is_blank(cell)]) == 1:
                # A title between blocks names the variable of the next one.
                title = Heading(texts[0], is_title=True) if _names_variable(texts[0]) else title
        elif _across(row)[0] != header.across:
            groups[_label([text_of(row[i]) for i in others], title, table)].append(index)
    return [_melt(table, header, keys, heading, rows) for heading, rows in groups.items()]


def _names_variable(text: str) -> bool:
    meaning = Heading(text, is_title=True).meaning(None)
    return bool(meaning and meaning.role in KINDS) or headings.is_not_measured(text)


def _title(texts: Sequence[str]) -> Heading:
    return Heading(next(filter(_names_variable, texts), UNNAMED), is_title=True)


def _label(texts: Sequence[str], title: Heading, table: Table) -> Heading:
    """The heading for a row of a wide layout: its own label if it has one, else the title."""
    labels = [text for text in texts if text and not looks_numeric(text) and not parts_of(text)]
    if not labels or (
        len(table.rows) > 40 and not any(map(_names_variable, labels)) and title.text != UNNAMED
    ):
        return title
    name = next(filter(_names_variable, labels), labels[0])
    unit = next((text for text in labels if text != name and headings.is_unit(text)), "")
    return Heading(name, unit=unit.strip("()[]"))


def _melt(
    table: Table, header: Header, keys: list[int], heading: Heading, rows: list[int]
) -> Table:
    cells = [(row, column) for row in rows for column in header.across]
    if header.across_role == "day":  # a blank may be a day that the month does not have
        cells = [
            (r, c) for r, c in cells if header.across[c] < 29 or _is_value(table.columns[c][r])
        ]
    is_dated_by_month = {i: (m := table.meanings[i]) and m.role == "date" for i in keys}
    key_columns = [[table.columns[i][row] for row, _ in cells] for i in keys]
    names = [table.headings[i] for i in keys]
    if header.across_role == "day" and any(is_dated_by_month.values()):
        raise SolarXLError("with days across the top, give the year and the month a column each.")
    return replace(
        table,
        headings=[*names, Heading(header.across_role), heading],
        columns=[
            *key_columns,
            [header.across[column] for _, column in cells],
            [table.columns[column][row] for row, column in cells],
        ],
        rows=[table.rows[row] for row, _ in cells],
        is_unfolded=True,
    )
