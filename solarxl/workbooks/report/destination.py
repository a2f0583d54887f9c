"""Where a report goes, and in which form. It is checked before any work is done."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from io import BytesIO
from pathlib import Path

from openpyxl import Workbook

from solarxl.analysis.several.comparison import StationComparison
from solarxl.analysis.study import Study
from solarxl.errors import SolarXLError
from solarxl.output import check_target, make_folder, save_files
from solarxl.station import Station
from solarxl.workbooks.report.several import several_pages
from solarxl.workbooks.report.sheets import add_sheets, sheet_names
from solarxl.workbooks.sheets.chart_data import ChartData
from solarxl.workbooks.sheets.xlsx_file import save_workbook, write_workbook

WORKBOOK, DOCUMENT, REFERENCES = ".xlsx", ".docx", ".ris"
SEVERAL_TITLE = "Solar radiation across the stations"
_LAST_CHAPTER = 99


def files_read(source: Station | Study | StationComparison) -> list[Path]:
    if isinstance(source, StationComparison):
        return [path for result in source.results for path in result.provenance.paths]
    return list((source.station if isinstance(source, Study) else source).files)


def read_chapter(number: object) -> int:
    text = str(number).strip().removesuffix(".0")
    if not (text.isdecimal() and len(text) < 9 and 1 <= int(text) <= _LAST_CHAPTER):
        raise SolarXLError(
            f"'{number}' cannot be a chapter's number. Give a whole number from 1 to "
            f"{_LAST_CHAPTER}."
        )
    return int(text)


@dataclass(frozen=True)
class Destination:
    path: Path
    force: bool = False
    sheets: Sequence[str] = ()
    chapter: int | None = None
    figures: Path | None = None

    @classmethod
    def of(
        cls,
        path: Path,
        force: bool,
        inputs: Sequence[Path | None],
        sheets: str | Iterable[str] | None,
        chapter: int | str | None,
        figures: Path | None,
    ) -> "Destination":
        number = None if chapter is None else read_chapter(chapter)
        target = cls(path, force, sheet_names(sheets), number, figures)
        check_target(path, force, inputs, WORKBOOK, DOCUMENT)
        if target.is_a_document:
            check_target(target.references, force, inputs)
            if target.sheets:
                raise SolarXLError("A Word document has no sheets. Leave out the list of sheets.")
        elif number:
            raise SolarXLError(
                f"Only a Word document has a chapter's number. Give a name that ends in {DOCUMENT}."
            )
        return target

    @property
    def is_a_document(self) -> bool:
        return self.path.suffix.lower() == DOCUMENT

    @property
    def references(self) -> Path:
        return self.path.with_suffix(REFERENCES)

    def write(self, results: Study | StationComparison) -> None:
        # A study's data files are known only once it has been run.
        check_target(self.path, True, files_read(results))
        if not (self.is_a_document or self.figures):
            save_workbook(self.path, _title(results), partial(self._fill, results))
            return
        from solarxl.word import files  # slow to import

        if self.is_a_document:
            document, references, images = files.of_chapter(
                results, self.chapter, bool(self.figures)
            )
            made = {self.path: document, self.references: references}
        else:
            made, images = {self.path: self.workbook(results)}, files.of_figures(results)
        if folder := self.figures:
            make_folder(folder)
            made |= {folder / name: image for name, image in images.items()}
        save_files(made, self.force, files_read(results))

    def workbook(self, results: Study | StationComparison) -> bytes:
        write_workbook(made := BytesIO(), _title(results), partial(self._fill, results))
        return made.getvalue()

    def _fill(self, results: Study | StationComparison, workbook: Workbook) -> None:
        if isinstance(results, Study):
            add_sheets(workbook, results, self.sheets)
        elif self.sheets:
            raise SolarXLError("You can choose the sheets only in the report of one station.")
        else:
            data = ChartData()
            data.write(workbook, several_pages(results, data))


def _title(results: Study | StationComparison) -> str:
    return (
        f"Solar radiation at {results.station.name}"
        if isinstance(results, Study)
        else SEVERAL_TITLE
    )
