"""Reshape a table with months, days or years across the top to one row for each date."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from solarxl.errors import SolarXLError
from solarxl.reading.layout import years
from solarxl.reading.layout.heading_row import Header, is_value, periods_across
from solarxl.reading.layout.services import publisher_of
from solarxl.reading.layout.tables import UNNAMED, Heading, Table
from solarxl.reading.layout.titles import with_titled_years, year_in
from solarxl.reading.parsing import headings
from solarxl.reading.parsing.dates import parts_of
from solarxl.reading.parsing.numbers import fill_down, is_blank, looks_numeric, text_of
from solarxl.reading.parsing.vocabulary import PARAMETER_WORDS, ROLES, UNIT_WORDS
from solarxl.science.variables import KINDS, label_of
from solarxl.station import Finding

_WRAPPED = (
    "The months in each row continue after December, but all of them were given the year of that "
    "row. If each row is a season that covers two years, write its year like 2010/11."
)


def unfold(table: Table, header: Header) -> list[Table]:
    """One table for each variable, with a row for each cell under the periods."""
    left = range(min(header.across))
    table = years.with_year_heading(table, left)
    if header.across_role == "day":
        table = years.with_months_of_years(table, left)
    if header.across_role == "month":
        table = years.with_seasons(years.with_years_of_blocks(table, header), left)
    groups: dict[str, dict[int, int]] = defaultdict(dict)
    for index, period in header.across.items():
        groups[header.headings[index].group][index] = period
    if len(groups) < 2 or len(set(header.across.values())) == len(header.across):
        return _unfold_one(table, header, left, "")
    # The same periods come again under each variable's name.
    tables = []
    for name, across in groups.items():
        tables += _unfold_one(table, replace(header, across=across), left, name)
    return tables


def _unfold_one(table: Table, header: Header, left: range, group: str) -> list[Table]:
    # Right of the months, 'Year' heads the annual value.
    keys = [
        index
        for index, role in enumerate(table.roles)
        if role and role not in (*KINDS, header.across_role)
        if index not in header.across and (index in left or role != "year" or not left)
    ]
    keys += [index for index, heading in enumerate(table.headings) if heading is years.BLOCK_YEAR]
    labels = [index for index in left if index not in keys]
    if named := [i for i in labels if headings.bare(table.headings[i].text) in PARAMETER_WORDS]:
        # Then the others tell rows apart, as a station's name does, and name no variable.
        units = [i for i in labels if headings.bare(table.headings[i].text) in UNIT_WORDS]
        if any(_names_variable(text_of(cell)) for cell in set(table.columns[named[0]])):
            keys, labels = keys + [i for i in labels if i not in named + units], named + units
    if labels and _describes_stations(table, labels[0]):
        keys, labels = keys + labels, []
    corner = [str(header.headings[index]) for index in labels]
    names = [group] if group else [*corner, table.sheet, *table.preamble[::-1]]
    title, above = _title(names, group or UNNAMED), list[str]()
    if title.text == UNNAMED:  # a title in another language still gives its unit
        lines = [line.strip(' \t,;"') for line in table.preamble if not headings.meaning_of(line)]
        title = replace(title, title=max(lines[::-1], key=lambda line: "(" in line, default=""))
    table = replace(table, notes=(*table.notes, *_contradiction(table.sheet, title, names)))
    titles: dict[Heading, list[str]] = {}
    groups: dict[Heading, list[int]] = defaultdict(list)
    between: list[str] = []
    for index, row in enumerate(zip(*table.columns, strict=True)):
        has_values = any(is_value(row[i]) for i in header.across)
        if not has_values or periods_across(row)[0] == header.across:
            texts = [text_of(cell) for cell in row[: len(header.headings)] if not is_blank(cell)]
            is_title = len(texts) == 1 and not _is_only_a_year(texts[0]) and not labels
            between += texts[:1] if is_title or _starts_block(texts, row) else []
            continue
        if between:  # a new block, which must not inherit the variable of the last
            title, above, between = _title(between[::-1], between[0]), between, []
        heading = _label([text_of(row[i]) for i in labels], title)
        groups[heading].append(index)
        titles.setdefault(heading, above or corner)
    titled = {heading: replace(table, titles=texts) for heading, texts in titles.items()}
    return [_melt(titled[heading], header, keys, heading, rows) for heading, rows in groups.items()]


def _describes_stations(table: Table, index: int) -> bool:
    """Whether a column has one text for each of several stations, as their towns' names do."""
    texts = set(map(text_of, table.columns[index]))
    if "station" not in table.roles or len(texts) < 2 or any(map(_names_variable, texts)):
        return False
    names = fill_down(table.columns[table.roles.index("station")])
    return len(set(zip(names, table.columns[index], strict=True))) == len(set(names))


def _is_only_a_year(text: str) -> bool:
    """A number, or a title such as 'Year: 2011', after which the same variable goes on."""
    meaning = headings.meaning_of(text.rstrip("0123456789"))
    return looks_numeric(text) or bool(year_in(text) and meaning and meaning.role == "year")


def _starts_block(texts: Sequence[str], row: Sequence[object]) -> bool:
    """Whether a row's first text names a variable, alone or in a repeated row of headings."""
    is_alone_or_heads = len(texts) == 1 or bool(periods_across(row)[0])
    return bool(texts) and is_alone_or_heads and _names_variable(texts[0])


def _names_variable(text: str) -> bool:
    return _role(text) is not None or headings.is_not_measured(text)


def _title(texts: Sequence[str], otherwise: str) -> Heading:
    """The first text that names a variable; or another that says more of the same one, as
    'Maximum temperature (°C)' says more than a sheet's name 'Temperature'."""
    first = next(filter(_names_variable, texts), otherwise)
    if (role := _role(first)) is None:
        return Heading(first, is_title=True)

    def detail(text: str) -> tuple[bool, bool]:
        kind = KINDS[_role(text) or role]
        return _role(text) != role, "(" in text and headings.unit_in(text, kind) is not None

    fuller = [text for text in texts if _is_a_kind_of(_role(text), role)]
    return Heading(max(fuller, key=detail, default=first), is_title=True)


def _role(text: str) -> str | None:
    meaning = Heading(text, is_title=True).meaning(publisher_of([text]))
    return meaning.role if meaning and meaning.role in KINDS else None


def _is_a_kind_of(role: str | None, other: str) -> bool:
    return role in ROLES and set(ROLES[role][0].split()) >= set(ROLES[other][0].split())


def _contradiction(sheet: str, title: Heading, texts: Sequence[str]) -> list[Finding]:
    """A warning if the sheet's name gave the variable, and its titles name only another."""
    role = _role(title.text)
    named = {text: other for text in texts if text != sheet and (other := _role(text))}
    if title.text != sheet or not (role and named):
        return []
    if any(_is_a_kind_of(role, other) for other in named.values()):
        return []
    message = (
        f"The sheet '{sheet}' is read as {label_of(role)} because of its name, but its title says "
        f"'{next(iter(named))}'. If the title is right, rename the sheet."
    )
    flag = f"{label_of(role)} may be another variable"
    return [Finding("names_disagree", message, variable=role, flag=flag)]


def _label(texts: Sequence[str], title: Heading) -> Heading:
    """The heading for a row: its own label if it has one, else the title."""
    labels = [text for text in texts if text and not looks_numeric(text) and not parts_of(text)]
    if not labels:
        return title
    name = next(filter(_names_variable, labels), labels[0])
    unit = next((text for text in labels if text != name and headings.is_unit(text)), "")
    return Heading(name, unit=unit.strip("()[]"))


def _melt(
    table: Table, header: Header, keys: list[int], heading: Heading, rows: list[int]
) -> Table:
    cells = [(row, column) for row in rows for column in header.across]
    if header.across_role == "day":
        roles = {index: table.roles[index] for index in keys}
        if "date" in roles.values() and "month" not in roles.values():
            raise SolarXLError(
                "The days are across the top of the table, so it needs one column for the year "
                "and one for the month."
            )
        keys = [index for index in keys if roles[index] != "date"]  # a time of observation
    columns: list[Sequence[object]] = [[table.columns[i][row] for row, _ in cells] for i in keys]
    periods = list(header.across.values())
    wraps = header.across_role == "month" and any(b < a for a, b in pairwise(periods[:12]))
    for place, key in enumerate(keys):
        if wraps and table.headings[key] is years.SEASON:
            is_later = (header.across[column] < periods[0] for _, column in cells)
            starts = zip(columns[place], is_later, strict=True)
            columns[place] = [y + later if isinstance(y, int) else y for y, later in starts]
        elif wraps and table.roles[key] == "year":
            table = replace(table, notes=(*table.notes, Finding("dates_inferred", _WRAPPED)))
    columns.append([header.across[column] for _, column in cells])
    columns.append([table.columns[column][row] for row, column in cells])
    titles = [*(table.headings[i] for i in keys), Heading(header.across_role), heading]
    numbers = [table.rows[row] for row, _ in cells]
    melted = replace(table, headings=titles, columns=columns, rows=numbers, is_unfolded=True)
    return with_titled_years(melted)
