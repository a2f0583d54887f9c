"""Rewrite the generated parts of the README and the manual: python docs/generate.py

A part lies between the lines <!-- generated: NAME --> and <!-- end -->. NAME is a function in
PARTS, or a measured table in benchmarks/results.json.
"""

import inspect
import json
import re
from functools import cached_property
from pathlib import Path
from textwrap import fill

import solarxl
from solarxl.addins.menu.items import ITEMS
from solarxl.science.models import MODELS
from solarxl.science.published import CATALOGUE_HEADINGS, PUBLISHED, catalogue, form_of
from solarxl.science.scores import SCORES
from solarxl.udfs.declaration import FUNCTIONS
from solarxl.udfs.examples import example_formula
from solarxl.workbooks.study.corrections import KINDS
from solarxl.workbooks.study.options import OPTIONS
from solarxl.workbooks.templates.errata import STUDIES

ROOT = Path(__file__).parent.parent
RESULTS = json.loads((ROOT / "benchmarks" / "results.json").read_text("utf-8"))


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
    return table(["Item", "What it does"], [(item.label, item.tip) for item in ITEMS.values()])


def corrections():
    return table(["Correction", "What it does"], [(name, x.help) for name, x in KINDS.items()])


def study_options():
    rows = ([label, each.choices[0], each.meaning] for label, each in OPTIONS.items())
    return table(["Option", "Default", "Meaning"], rows)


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


def docstring(item):
    """An item's docstring as Markdown. Its sections have underlined titles, as in NumPy."""
    summary, *sections = re.split(r"\n(\w+)\n-+\n", inspect.getdoc(item) or "")
    parts = [summary]
    for title, body in zip(sections[::2], map(str.strip, sections[1::2]), strict=True):
        if body.startswith(">>>"):
            body = f"```pycon\n{body}\n```"
        elif title in ("Parameters", "Attributes"):
            body = re.sub(r"^(\S.*?) : ", r"- `\1`: ", body, flags=re.M)
        parts += [f"**{title}**", body]
    return "\n\n".join(part.strip() for part in parts)


def signature(function):
    """Its arguments and their defaults, without the types."""
    arguments = inspect.signature(function).parameters.values()
    return inspect.Signature([a.replace(annotation=a.empty) for a in arguments if a.name != "self"])


def described(name, function, level):
    return f"{level} {name}\n\n`solarxl.{name}{signature(function)}`\n\n{docstring(function)}"


def member(kind, name):
    """A list item for one member of a class. A field has no docstring of its own."""
    found = inspect.getattr_static(kind, "__getitem__" if name[0] == "[" else name, None)
    has_text = inspect.isfunction(found) or isinstance(found, property | cached_property)
    if inspect.isfunction(found) and name[0] != "[":
        name += str(signature(found))
    text = (found.__doc__ or "") if has_text else ""
    return f"- `{name}`" + f": {' '.join(text.split())}" * bool(text)


def python():
    """Every public name. A class's public members are the ones that interface.md lists."""
    manual = (ROOT / "docs" / "interface.md").read_text("utf-8")
    parts = []
    for name in sorted(solarxl.__all__, key=lambda name: (name[0].isupper(), name)):
        item = getattr(solarxl, name)
        if not inspect.isclass(item):
            parts.append(described(name, item, "##"))
            continue
        parts += [f"## {name}", docstring(item)]
        if row := re.search(rf"^\| `{name}` \|(.*)", manual, re.M):
            members = re.findall(r"`(\w+|\[\w+\])[^`]*`", row[1])
            parts += ["**Members**", "\n".join(member(item, each) for each in members)]
        for maker in dict.fromkeys(re.findall(rf"`{name}\.(\w+)\(", manual)):
            parts.append(described(f"{name}.{maker}", getattr(item, maker), "###"))
    return "\n\n".join(parts)


def measured(name, label):
    """One row of a measured table, by its headings."""
    headings, *rows = RESULTS[name]
    (row,) = (row for row in rows if row[0] == label)
    return dict(zip(headings[1:], row[1:], strict=True))


def paragraph(text):
    return fill(" ".join(text.split()), 120, break_on_hyphens=False)


def accuracy():
    """The README's headline figures."""
    ratio, coverage = (measured(n, "Sunshine and weather") for n in ("rmse_ratio", "coverage"))
    count, _ = ratio.pop("Stations"), coverage.pop("Stations")
    best, usual = (
        sorted(measured("long_records", f"{model}: RMSE").values(), key=float)
        for model in ("Recommended", "Ångström-Prescott")
    )
    africa = measured("africa_monthly", "Africa")
    before = f"""This table is for daily estimates from sunshine and weather at {count} stations,
        with their elevations given. No data from a station's own country went into the pooled
        model for its test. An RMSE ratio below 1 means a smaller error than FAO-56's coefficients
        give."""
    rows = [
        ["RMSE ratio", *(f"{float(value):.2f}" for value in ratio.values())],
        ["Days inside the 90 % interval", *coverage.values()],
    ]
    after = f"""At {len(best)} European stations with decades of radiation, the recommended model's
        RMSE in the validation years is {best[0]} to {best[-1]} MJ/m² a day. A calibrated
        Ångström-Prescott model gives {usual[0]} to {usual[-1]}. For long-term monthly means at
        {africa["Stations"]} African stations, FAO-56's coefficients give an RMSE of
        {africa["FAO-56 RMSE"]} MJ/m² a day with no calibration."""
    parts = paragraph(before), table(["Measured radiation", *ratio], rows), paragraph(after)
    return "\n\n".join([*parts, with_the_satellite()])


def with_the_satellite():
    rows = {tuple(row[:2]): row[2:4] for row in RESULTS["satellite_rmse_ratio"][1:]}

    def gain(inputs):
        (count, before), (_, after) = rows[inputs, "none"], rows[inputs, "daily"]
        return f"from {float(before):.2f} to {float(after):.2f} at {count} stations"

    return paragraph(
        f"""With no measured radiation, NASA POWER's daily values lower the RMSE ratio
        {gain("Sunshine")} with sunshine. Without sunshine, the ratio is to Hargreaves-Samani's
        RMSE, and it falls {gain("Weather without sunshine")}."""
    )


def pooled_limits():
    pool = measured("pool", "With sunshine")
    first, second = (
        measured("africa_daily", f"{name}, Ghana: sunshine only")["RMSE ratio"]
        for name in ("Navrongo", "Sunyani")
    )
    return paragraph(
        f"""The pooled model for sunshine is based on {pool["Stations"]} stations, or slightly fewer
        if it also uses the weather. Of the {pool["Stations"]},
        {pool["Stations in Taiwan"]} are in Taiwan and none is in Africa. At two stations in Ghana,
        with sunshine as its only input, it was not clearly better than FAO-56's coefficients. Its
        RMSE divided by FAO-56's RMSE was {first} at one station and {second} at the other."""
    )


def period_limits():
    real = measured("real_periods", "All usable stations")
    found = measured("synthetic_periods", "Level shift of 8 %")
    return paragraph(
        f"""The checks find lasting shifts in the level of radiation, dates that are wrong by one
        day, and radiation that was computed from sunshine. Of {real["Stations"]} real stations,
        {real["With any of the three"]} get such a warning. Without satellite data they cannot say
        which instrument was right, and they miss many small shifts. In synthetic records, they find
        {found["2 years"]} of the 8 % shifts with two years of data, and {found["10 years"]} with
        ten years."""
    )


PARTS = (
    functions, menu, corrections, study_options, models, statistics, studies, python, accuracy,
    pooled_limits, period_limits,
)  # fmt: skip


def generated(name):
    if name in RESULTS:
        return table(RESULTS[name][0], RESULTS[name][1:])
    return {part.__name__: part for part in PARTS}[name]()


def regenerated(text):
    return re.sub(
        r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)",
        lambda match: f"{match[1]}\n{generated(match[2])}\n\n{match[3]}",
        text,
        flags=re.S,
    )


if __name__ == "__main__":
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        if (new := regenerated(old := page.read_text("utf-8"))) != old:
            page.write_text(new, "utf-8", newline="\n")
