"""How results show in a Jupyter notebook."""

from collections.abc import Sequence
from html import escape
from typing import TypeAlias

# The headings and the rows of a table for a reader. The terminal prints the same tables.
Listing: TypeAlias = tuple[Sequence[str], Sequence[Sequence[object]]]


def as_html(*parts: str | Listing) -> str:
    """Paragraphs and tables. A user's text, such as a station's name, stays text."""
    return "\n".join(f"<p>{escape(p)}</p>" if isinstance(p, str) else _table(*p) for p in parts)


def _table(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    def cell(value: object) -> str:
        if isinstance(value, float):
            return f"<td>{value:.4g}</td>" if value == value else "<td></td>"
        text = escape("" if value is None else str(value))
        return f'<td style="text-align: left; white-space: pre-line">{text}</td>'

    head = "".join(f"<th>{escape(heading)}</th>" for heading in headings)
    body = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in rows)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>" if rows else ""
