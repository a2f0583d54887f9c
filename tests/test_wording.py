"""Each way in words a fix for itself, from the same message. The data are synthetic."""

import ast
import json
import pickle
import re
from collections import Counter

import pytest
import typer.main
from openpyxl import load_workbook
from support import ROOT, cli, station_of, texts, weathered

import solarxl
from solarxl.cli import app

PACKAGE = ROOT / "solarxl"
# Installing and repairing the add-in is done in a terminal, so that part names whole commands.
CORE = [
    path
    for path in sorted(PACKAGE.rglob("*.py"))
    for parts in [path.relative_to(PACKAGE).parts]
    if parts[0] not in ("cli", "addins") or parts[1] == "menu"
]
FLAGS = {
    flag
    for command in typer.main.get_command(app).commands.values()
    for parameter in command.params
    for flag in parameter.opts
    if flag.startswith("--")
}
EDITS = {
    *("replace", "removeprefix", "removesuffix", "strip", "lstrip", "rstrip"),
    *("split", "rsplit", "splitlines", "partition", "rpartition"),
}
SEARCHES = {"sub", "subn", "split", "search", "match", "findall"}
SENTENCES = {"message", "error", "words", "short", "in_words", "reason", "result"}


def flags_in(source):
    tree = ast.parse(source)
    docstrings = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    strings = (
        node.value
        for node in ast.walk(tree)
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
        if id(node) not in docstrings
    )
    return {flag for text in strings for flag in re.findall(r"--[a-z-]+", text)} & FLAGS


def is_a_sentence(node):
    if isinstance(node, ast.Call):
        return ast.unparse(node) in ("str(error)", "str(finding)", "str(doubt)", "str(fix)")
    return getattr(node, "attr", None) in SENTENCES or getattr(node, "id", None) == "message"


def edits_in(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Subscript) and isinstance(node.slice, ast.Slice):
            is_edit = is_a_sentence(node.value)
        elif isinstance(node, ast.Call) and isinstance(method := node.func, ast.Attribute):
            is_edit = (method.attr in EDITS and is_a_sentence(method.value)) or (
                method.attr in SEARCHES and any(map(is_a_sentence, node.args))
            )
        else:
            continue
        if is_edit:
            yield ast.unparse(node)


def test_no_message_of_the_core_has_a_flag():
    assert flags_in('"""--lat"""\nx = f"Add --lat {y}, or --force."') == {"--lat", "--force"}
    assert {path.name: found for path in CORE if (found := flags_in(path.read_text("utf-8")))} == {}


def test_no_code_edits_or_splits_a_sentence():
    planted = "f.message.replace(a, b); str(error).partition(a); re.sub(a, b, message); message[:9]"
    assert len(list(edits_in(planted))) == 4
    sources = (path.read_text("utf-8") for path in PACKAGE.rglob("*.py"))
    assert [edit for source in sources for edit in edits_in(source)] == []


DAYS = weathered(12, 6)[["date", "sunshine", "radiation"]]
IN_JOULES = DAYS.assign(radiation=100 * DAYS.radiation).rename(columns={"radiation": "H (MJ/m2)"})
RESULT = (
    "This gives 2,191 days, 2001-01-01 to 2006-12-31, at latitude 12. The means are: radiation "
    f"{DAYS.radiation.mean():.4g} MJ/m² a day, sunshine {DAYS.sunshine.mean():.4g} h a day."
)


def test_python_gets_keyword_arguments_and_the_released_mends():
    with pytest.raises(solarxl.SolarXLError) as refusal:
        solarxl.fit(station_of(IN_JOULES, 12))
    error = pickle.loads(pickle.dumps(refusal.value))
    assert "units={'radiation': 'J/cm2'}" in str(error) and RESULT in str(error)
    assert "--" not in str(error) and "units=" not in error.message and error.error == str(error)
    assert error.mends[0] == ["--unit", "radiation=J/cm2"] and len(error.mends) == len(error.fixes)
    assert solarxl.SolarXLError("cause", [("--lat", "9")]).mends == [["--lat", "9"]]


def test_the_terminal_gets_flags(tmp_path):
    IN_JOULES.to_csv(tmp_path / "a.csv", index=False)
    run = cli("fit", "a.csv", "--lat", 12, "--json", cwd=tmp_path)
    assert '--json --unit "radiation=J/cm2"' in run.stderr and RESULT in run.stderr
    assert "units=" not in run.stderr and RESULT in json.loads(run.stdout)["error"]
    assert "Give it with --lat" in cli("fit", "a.csv", cwd=tmp_path).stderr
    checked = cli(
        "check", "a.csv", "--lat", 12, "--unit", "radiation=J/cm2", "--json", cwd=tmp_path
    )
    assert json.loads(checked.stdout)["columns"]["radiation"]["unit_from"] == "--unit"


def test_a_report_gets_plain_words_and_a_stored_warning_keeps_its_mends(tmp_path):
    stepped = DAYS.assign(radiation=DAYS.radiation * (1 - 0.2 * (DAYS.date.dt.year > 2004)))
    station = station_of(stepped, 12, units={"radiation": "MJ/m2"})
    workbook = load_workbook(solarxl.write_report(station, tmp_path / "report.xlsx"))
    assert "(1) Leave out the radiation from 2005 to 2006. This gives" in texts(workbook["Quality"])
    everything = " ".join(map(texts, workbook))
    assert "exclude=" not in everything and not re.search(r"--[a-z]", everything)

    solarxl.save_calibration(solarxl.fit(station), path := tmp_path / "fit.json")
    (warning,) = (w for w in solarxl.load_calibration(path).warnings if w.code == "level_shift")
    assert warning.mends == [["--exclude", "2005:2006"], ["--exclude", "2001:2004"]]


def test_no_two_classes_have_one_name():
    trees = (ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py"))
    names = Counter(n.name for tree in trees for n in tree.body if isinstance(n, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_nothing_says_fix_but_the_released_name():
    paths = [ROOT / "README.md", ROOT / "install.cmd", *ROOT.glob("docs/*.md")]
    paths += (p for p in PACKAGE.rglob("*.*") if p.suffix in (".py", ".vba", ".cmd", ".lambda"))
    word = re.compile(r"\bmend(ed|ing)?\b", re.IGNORECASE)
    assert [path.name for path in paths if word.search(path.read_text("utf-8"))] == []
