"""The contents of a chapter's files: the document, its references, and its figures."""

from io import BytesIO

from solarxl.analysis.several.comparison import StationComparison
from solarxl.analysis.study import Study
from solarxl.report.chapter import chapter_of
from solarxl.report.outline import figures_of
from solarxl.word.document import document_of
from solarxl.word.images import image_files
from solarxl.word.ris import ris

Images = dict[str, bytes]  # by file name
_FORMATS = ("png", "svg")


def of_chapter(
    results: Study | StationComparison, number: int | None, with_svg: bool
) -> tuple[bytes, bytes, Images]:
    """The images are named by their numbers in the document, as in figure_4_01_clearness.png."""
    chapter, formats = chapter_of(results), _FORMATS[: 1 + with_svg]
    drawn = {name: image_files(figure, formats) for name, figure in chapter.figures.items()}
    document = document_of(chapter, number, {name: each["png"] for name, each in drawn.items()})
    document.save(made := BytesIO())
    images = {
        f"figure_{f'{number}_' if number else ''}{place:02}_{name}.{ending}": image
        for place, (name, each) in enumerate(drawn.items(), 1)
        for ending, image in each.items()
    }
    return made.getvalue(), ris(chapter.references), images


def of_figures(results: Study | StationComparison) -> Images:
    """To go with a workbook. They have the names that `Study.plot` takes."""
    figures = figures_of(results) if isinstance(results, Study) else chapter_of(results).figures
    return {
        f"{name}.{ending}": image
        for name, figure in figures.items()
        for ending, image in image_files(figure, _FORMATS).items()
    }
