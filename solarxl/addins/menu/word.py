"""Write the Word document from the menu: of a study, of the table in front, or of a file."""

from collections.abc import Callable
from pathlib import Path

from solarxl.addins.menu import documents, sources, studies
from solarxl.addins.menu.conversation import Conversation, ask_until_valid
from solarxl.addins.menu.host import CancelledError, Host, View
from solarxl.addins.menu.results import open_saved, saved
from solarxl.analysis.several.comparison import StationComparison
from solarxl.analysis.study import Study
from solarxl.workbooks.report.destination import DOCUMENT, REFERENCES, Destination, read_chapter
from solarxl.workbooks.study.plan import is_a_study, read_plan
from solarxl.workbooks.study.run import results_of
from solarxl.workbooks.study.station_jobs import checked_entries

_FORMS = [
    "Make the document",
    "Make it as a chapter of a thesis\nIts tables are Table 4.1 and so on.",
]


def write(host: Host, view: View, study_of: Callable[[Host, Conversation], Study]) -> None:
    results: Study | StationComparison
    folder: Path | None
    chapter: int | None = None
    if is_a_study(view.book):
        folder, name = studies.folder_of(host, view), Path(view.name).stem
        host.progress("Running the study", 0.2)
        entries = checked_entries(read_plan(view.book, folder))
        results, chapter = results_of(entries), entries.options["chapter"]
        heading = "The study has been run"
        lines = results.results_in_words() if isinstance(results, Study) else results.in_words()
    else:
        conversation = Conversation(host, sheet_or_files(host, view))
        results, source = study_of(host, conversation), conversation.source
        folder, name, heading = (
            source.folder,
            source.name,
            f"Check what was read from {source.label}",
        )
        lines = documents.how_it_was_read(results.station)
    if (
        chosen := host.choose(heading, "\n".join(lines), _FORMS[:1] if chapter else _FORMS)
    ) is None:
        return
    save(host, results, folder, name, chapter_number(host) if chosen else chapter)


def chapter_number(host: Host) -> int:
    return ask_until_valid(host, "What is the number of the chapter?", "4", read_chapter)


def save(
    host: Host,
    results: Study | StationComparison,
    folder: Path | None,
    name: str,
    chapter: int | None,
) -> None:
    host.progress("Drawing the figures and writing the document", 0.6)

    def write_to(path: Path) -> None:
        Destination.of(path, False, [], None, chapter, None).write(results)

    path = saved(host, folder, f"{name}_report", write_to, (DOCUMENT, REFERENCES))
    text = (
        f"It is saved as {path}.\n\nIts references are also in "
        f"{path.with_suffix(REFERENCES).name}, for Zotero, Mendeley or EndNote."
    )
    if host.choose("The Word document is ready", text, ["Open it"]) == 0:
        open_saved(host, path, "document")


def sheet_or_files(host: Host, view: View) -> sources.Source:
    """On an empty sheet, the user chooses files."""
    if view.sheet.contents.values:
        return sources.from_sheet(view)
    if not (paths := host.pick_files()):
        raise CancelledError
    return sources.from_files(paths)
