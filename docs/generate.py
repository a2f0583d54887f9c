"""Rewrite the generated parts of the manual from the declarations: python docs/generate.py"""

import re
from pathlib import Path

from solarxl.addins.menu.items import ITEMS
from solarxl.science.models import MODELS
from solarxl.science.published import CATALOGUE_HEADINGS, PUBLISHED, catalogue, form_of
from solarxl.science.scores import SCORES
from solarxl.udfs.declaration import FUNCTIONS
from solarxl.udfs.examples import example_formula
from solarxl.workbooks.templates.errata import STUDIES


def table(headings, rows):
    def line(cells):
        texts = ("" if c is None else f"{c:g}" if isinstance(c, float) else str(c) for c in cells)
        return "| " + " | ".join(text.replace("|", r"\|") for text in texts) + " |"

    return "\n".join(map(line, [headings, ["---"] * len(headings), *rows]))


def functions():
    """Help that several functions share is given once, above them."""
    uses = [(a.name, a.help) for function in FUNCTIONS.values() for a in function.arguments]
    shared = {name: text for name, text in reversed(uses) if uses.count((name, text)) > 1}
    parts = [table(["Argument", "Meaning"], [(f"`{n}`", t) for n, t in sorted(shared.items())])]
    for function in FUNCTIONS.values():
        parts += [f"### {function.name}", f"`{function.signature}`", function.help]
        own = [a for a in function.arguments if not a.help.startswith(shared.get(a.name, "\0"))]
        parts += ["\n".join(f"- `{a.name}`: {a.help}" for a in own)] * bool(own)
        parts.append(f"`{example_formula(function)}` gives `{function.example.shows}`")
    return "\n\n".join(parts)


def menu():
    return table(["Item", "Does"], [(item.label, item.tip) for item in ITEMS.values()])


def models():
    forms = map(form_of, (*MODELS.values(), *PUBLISHED.values()))
    symbols = {q.symbol: q.meaning for form in forms for t in form.terms for q in t.quantities}
    rows = [(f"`{name}`", *rest) for name, *rest in catalogue()]
    return table(CATALOGUE_HEADINGS, rows) + "\n\n" + table(["Symbol", "Meaning"], symbols.items())


def statistics():
    return table(["Statistic", "Equation"], [(s.label, s.equation) for s in SCORES.values()])


def studies():
    headings = ["Figure", "Printed", "Recomputed", "Remark"]
    return "\n\n".join(
        f"## {name}\n\n{paper.citation}\n\n{table(headings, paper.rows())}"
        for name, paper in STUDIES.items()
    )


def regenerated(text):
    parts = {part.__name__: part for part in (functions, menu, models, statistics, studies)}
    return re.sub(
        r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)",
        lambda match: f"{match[1]}\n{parts[match[2]]()}\n\n{match[3]}",
        text,
        flags=re.S,
    )


if __name__ == "__main__":
    for page in Path(__file__).parent.glob("*.md"):
        page.write_text(regenerated(page.read_text("utf-8")), "utf-8", newline="\n")
