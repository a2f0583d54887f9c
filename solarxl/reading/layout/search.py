"""Find the tables in a grid of cells."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from solarxl.errors import SolarXLError
from solarxl.reading.layout import heading_row
from solarxl.reading.layout.formats import table_in_format
from solarxl.reading.layout.heading_row import Header, Row, is_empty
from solarxl.reading.layout.long import split_by_parameter
from solarxl.reading.layout.preamble import with_labels_beside
from solarxl.reading.layout.tables import Table
from solarxl.reading.layout.titles import with_titled_variable, with_titled_years
from solarxl.reading.layout.wide import unfold
from solarxl.reading.layout.years import one_year_below_another, with_years_beside
from solarxl.reading.parsing.numbers import is_a_sentence, is_blank, looks_numeric, text_of
from solarxl.reading.parsing.vocabulary import TIME_ROLES
from solarxl.reading.sources.grid import Grid, check_extent
from solarxl.reading.sources.text import cells_of, line_by_line
from solarxl.science.variables import KINDS
from solarxl.station import Finding, rows_text

Body = list[tuple[int, Row]]
_FOOT_ROWS = 40
_MOST_TEXTS = 200


def texts_in(rows: Sequence[Row]) -> list[str]:
    """The different cells that hold words, such as footnotes."""
    cells = (cell for row in rows[:_MOST_TEXTS] for cell in row if isinstance(cell, str))
    texts = dict.fromkeys(cell[:1000] for cell in cells if re.search(r"[^\W\d]{2}", cell))
    return list(texts)[:_MOST_TEXTS]


def best_header(grid: Grid, named: Collection[str], header_row: int | None) -> Header | None:
    """The one row that names the most columns, unless several rows together do better."""
    if header_row == 0 and 0 not in grid.numbers:
        return heading_row.unheaded(grid, heading_row.first_values(grid) or 0)
    single = heading_row.find_header(grid, named, header_row)
    named_row = grid.rows[single.row] if header_row and single and not single.across else None
    if named_row and heading_row.starts_with_a_date(named_row):
        return None
    if header_row is not None or (single and single.across):
        return single
    stacked = heading_row.stacked_header(grid, named)
    if not single or not stacked or not single.merit[0]:
        return stacked or single

    def clarity(header: Header) -> tuple[int, int]:
        roles = [r for r in heading_row.roles_of(header.headings) if r in (*KINDS, *TIME_ROLES)]
        roles += [h.text for h in header.headings if h.text.casefold() in named]
        return len(set(roles)), -len(roles)

    # A table of facts about the site names many columns too, but no variable.
    is_another = stacked.row > single.body and clarity(single)[0] == 0
    return stacked if is_another or clarity(stacked) > clarity(single) else single


def find_table(
    grid: Grid, named: Collection[str], header_row: int | None
) -> tuple[Table, Header | None] | None:
    """The grid's table as it stands, and where its headings are."""
    whole = grid.whole
    lines_of = whole.lines if whole else lambda: grid.lines
    if header_row is None and (table := table_in_format(grid.lines, lines_of)):
        return table, None
    if (header := best_header(grid, named, header_row)) is None:
        return None
    header = with_years_beside(grid, header)
    above = ([cell for cell in row if not is_blank(cell)] for row in grid.rows[: header.row])
    lines = grid.lines or ["\t".join(map(text_of, cells)) for cells in above]
    # A row above the headings that was taken for their groups or units may be a title after all.
    preamble = with_labels_beside([line[:1000] for line in lines[: header.row] if line.strip()])
    table = Table(grid.name, header.headings, [], [], preamble, days_late=grid.days_late)
    # Beside months across the top, a cell of that row can only be a remark.
    rows = list(grid.rows[header.row : header.body]) if header.across else []
    # Notes stand below a table, and a legend beside its first rows.
    rows += [*grid.rows[header.body :][-_FOOT_ROWS:], *grid.rows[header.body :][:_FOOT_ROWS]]
    table = replace(table, remarks=[*texts_in(rows), *grid.remarks])
    return _with_long_body(table, grid, header) or _with_body(table, grid, header), header


def tables_in(table: Table, header: Header | None) -> list[Table]:
    """The table, or one for each variable of a wide or a long layout."""
    if header and header.across:
        return unfold(table, header)
    if header and header.years:
        return [one_year_below_another(table, header)]
    return split_by_parameter(table) or [with_titled_variable(with_titled_years(table))]


def _body(grid: Grid, header: Header) -> Body:
    below = zip(grid.numbers[header.body :], grid.rows[header.body :], strict=True)
    return [(number, row) for number, row in below if not is_empty(row)]


def _columns(body: Body, width: int) -> list[Sequence[object]]:
    check_extent(len(body), width, len(body) * width)
    padded = (r if len(r) == width else [*r[:width], *[""] * (width - len(r))] for _, r in body)
    return list(zip(*padded, strict=True)) or [() for _ in range(width)]


def _with_body(table: Table, grid: Grid, header: Header) -> Table:
    body = _body(line_by_line(grid.whole) if grid.whole else grid, header)
    if grid.is_text:
        body, notes = _drop_misshapen(body, header)
        table = replace(table, notes=notes)
    return replace(table, columns=_columns(body, len(table.headings)), rows=[n for n, _ in body])


def _with_long_body(table: Table, grid: Grid, header: Header) -> Table | None:
    """The rows of a long text. Only its first lines, and any odd ones, are split one by one."""
    if (whole := grid.whole) is None:
        return None
    sample, _ = _drop_misshapen(_body(grid, header), header)
    odd: Body = [(index + 1, cells_of(whole, index)) for index in whole.odd_lines(header.body)]
    regular = len(whole.widths) - header.body - len(odd)
    kept, notes = _drop_misshapen([each for each in odd if not is_empty(each[1])], header, regular)
    skipped = {number - 1 for number, _ in odd} - {number - 1 for number, _ in kept}
    check_extent(regular, len(table.headings), regular * len(table.headings))
    columns = whole.columns(header.body, skipped, _columns(sample, len(table.headings)))
    if columns is None:
        return None
    rows: Sequence[int] = range(header.body + 1, len(whole.widths) + 1)
    if skipped:
        rows = np.delete(np.arange(len(whole.widths)) + 1, [*range(header.body), *skipped]).tolist()
    return replace(table, columns=columns, rows=rows, notes=notes)


def _drop_misshapen(
    body: Body, header: Header, regular: int = 0
) -> tuple[Body, tuple[Finding, ...]]:
    """Leave out rows whose values may have slipped into the wrong columns. The table has so many
    `regular` rows besides."""
    headed = [index for index, heading in enumerate(header.headings) if str(heading)]
    width, total = 1 + max(headed, default=len(header.headings) - 1), len(body) + regular
    usual = regular + sum(len(row) >= width for _, row in body) > 0.9 * total and not header.across

    def is_misshapen(row: Row) -> bool:
        if len(row) > width:
            return any(map(looks_numeric, row[width:]))
        is_short = usual and 1 < len(row) < width and not is_a_sentence(row[0])
        return is_short and any(map(looks_numeric, row[1:]))

    bad = [number for number, row in body if len(row) != width and is_misshapen(row)]
    if not bad:
        return body, ()
    cause = f"The number of cells is different from the number of headings in {rows_text(bad)}."
    if 5 * len(bad) > total:
        raise SolarXLError(
            f"{cause} Give every column a heading. If the numbers have decimal commas, "
            "separate the cells with semicolons."
        )
    message = f"{cause} {'These rows were' if bad[1:] else 'This row was'} left out."
    finding = Finding("misshapen_row", message, rows=tuple(bad))
    dropped = set(bad)
    return [entry for entry in body if entry[0] not in dropped], (finding,)
