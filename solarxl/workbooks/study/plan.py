"""What a study workbook holds, cell by cell. Its sheets and labels are a stored format."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from solarxl.errors import SolarXLError
from solarxl.reading.parsing.numbers import text_of
from solarxl.workbooks.audit.book import Book, Sheet, address

FORMAT, FORMAT_OPTION = 1, "Format version"
LABELS = {
    "Stations": (
        "Station", "Use", "Latitude", "Longitude", "Elevation", "Validate from", "Calibrate with",
    ),
    "Columns": ("Station", "Variable", "File", "Sheet", "Column", "Unit"),
    "Corrections": ("Station", "Use", "Correction", "Variable", "From", "To", "Value"),
    "Models": ("Name", "Equation"),
    "Options": ("Option", "Value"),
}  # fmt: skip
# These follow the others, and are solarxl's to fill in.
SHOWN = {
    "Columns": ("From", "To", "Values", "Mean", "Status"),
    "Corrections": ("Why",),
    "Options": ("Meaning",),
}
YES, NO = "yes", "no"
_MOST_ROWS_ABOVE = 20

Value = TypeVar("Value")


class BadEntryError(SolarXLError):
    """One or more cells of a study workbook that the user must change."""


@dataclass(frozen=True)
class Question:
    text: str
    choices: Sequence[str] = ()


@dataclass(eq=False)
class PlanRow:
    cells: dict[str, object] = field(default_factory=dict)  # by label
    addresses: dict[str, str] = field(default_factory=dict)  # if it was read from a workbook
    questions: dict[str, Question] = field(default_factory=dict)
    choices: dict[str, Sequence[str]] = field(default_factory=dict)  # for this row's dropdowns
    unit: str = ""  # of its mean

    def __getitem__(self, label: str) -> str:
        return text_of(self.cells.get(label))

    def at(self, label: str) -> str:
        """'cell Stations!C2', for a sentence."""
        return f"cell {self.addresses[label]}" if self.addresses else f"the {label} cell"

    def error(self, label: str, cause: str) -> BadEntryError:
        return BadEntryError(f"Check {self.at(label)}. {cause}")

    @contextmanager
    def blamed(self, label: str) -> Iterator[None]:
        """Any error in the block names this cell."""
        try:
            yield
        except SolarXLError as error:
            raise self.error(label, error.message) from None

    def read(self, label: str, parse: Callable[[str], Value]) -> Value:
        with self.blamed(label):
            return parse(self[label])

    def optional(self, label: str, parse: Callable[[str], Value]) -> Value | None:
        return self.read(label, parse) if self[label] else None


@dataclass(eq=False)
class Plan:
    folder: Path  # that the names of its files start from
    rows: dict[str, list[PlanRow]] = field(default_factory=lambda: {name: [] for name in LABELS})
    unused: Sequence[str] = ()  # the sheets in which no variable was found

    def add(self, sheet: str, **cells: object) -> PlanRow:
        self.rows[sheet].append(row := PlanRow(cells))
        return row

    def path_in(self, row: PlanRow, label: str = "File") -> Path:
        # Explorer adds quotes to a copied path, and a study made on Windows may be run elsewhere.
        return self.folder / str(row.cells.get(label)).strip().strip('"').replace("\\", "/")


def is_a_study(book: Book) -> bool:
    options = book.sheet("Options")
    has_stamp = options and FORMAT_OPTION.casefold() in options.texts
    return bool(has_stamp) or all(book.sheet(name) for name in LABELS)


def read_plan(book: Book, folder: Path) -> Plan:
    if not is_a_study(book):
        raise SolarXLError(
            "This is not a study workbook. Set up a study from your data first, and then run the "
            "workbook that it makes."
        )
    _require_known_format(book)
    return Plan(folder, {name: _rows(book.sheet(name), name) for name in LABELS})


def _require_known_format(book: Book) -> None:
    """Before anything else is read, since a later format may have other sheets."""
    if options := book.sheet("Options"):
        for row, column in options.texts.get(FORMAT_OPTION.casefold(), ()):
            version = text_of(options.contents.values.get((row, column + 1)))
            if version != str(FORMAT):
                raise BadEntryError(
                    f"Check cell Options!{address((row, column + 1))}. The study workbook's format "
                    f"version is '{version}', but this solarxl reads only version {FORMAT}. If the "
                    f"cell was changed, type {FORMAT} in it. Otherwise, install a newer solarxl."
                )


def _rows(sheet: Sheet | None, name: str) -> list[PlanRow]:
    """Labels are found by their text, so the user may add columns of notes, or a title above."""
    if sheet is None:
        raise BadEntryError(
            f"The study workbook has no sheet named {name}. If you renamed it, change the name "
            "back. Otherwise, set up the study again."
        )
    top, columns = _labels(sheet, name)
    # A spreadsheet makes a formula of an equation that is typed with = before it.
    is_typed = (p for p in sheet.contents.formulas if p[1] == columns.get("Equation"))
    values = sheet.contents.formulas | sheet.contents.values
    values |= {place: sheet.contents.formulas[place] for place in is_typed}
    rows = []
    for number in sorted({row for row, _ in values if row > top}):
        places = {label: (number, column) for label, column in columns.items()}
        cells = {label: values.get(place) for label, place in places.items()}
        row = PlanRow(cells, {label: f"{name}!{address(place)}" for label, place in places.items()})
        rows += [row] if any(row[label] for label in LABELS[name]) else []
    return rows


def _labels(sheet: Sheet, name: str) -> tuple[int, dict[str, int]]:
    """The row of labels, and the column of each."""
    by_row: dict[int, dict[str, int]] = {row: {} for row in range(1, _MOST_ROWS_ABOVE)}
    known = {label.casefold(): label for label in (*LABELS[name], *SHOWN.get(name, ()))}
    for (row, column), value in sorted(sheet.contents.values.items()):
        if row in by_row and (label := known.get(text_of(value).casefold())):
            by_row[row].setdefault(label, column)
    top = max(by_row, key=lambda row: len(by_row[row]))
    if absent := [label for label in LABELS[name] if label not in by_row[top]]:
        raise BadEntryError(
            f"The sheet {name} has no column with the label '{absent[0]}' in row {top}. Type the "
            "label again above its column."
        )
    return top, by_row[top]
