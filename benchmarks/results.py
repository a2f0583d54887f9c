"""The measured tables in results.json, from which docs/generate.py fills the README and manual."""

import json
from pathlib import Path

FILE = Path(__file__).with_name("results.json")


def save(name, headings, rows):
    """Print a table, and store it in place of the earlier table of that name."""
    table = [[str(cell) for cell in row] for row in (headings, *rows)]
    print(f"\n{name}", *(" | ".join(row) for row in table), sep="\n", flush=True)
    tables = json.loads(FILE.read_text("utf-8")) | {name: table}
    # One line for each row makes a change easy to review.
    entries = (
        f' "{key}": [\n  ' + ",\n  ".join(json.dumps(row, ensure_ascii=False) for row in lines)
        for key, lines in sorted(tables.items())
    )
    FILE.write_text("{\n" + "\n ],\n".join(entries) + "\n ]\n}\n", "utf-8", newline="\n")


def percent(share):
    return f"{100 * share:.0f} %"
