"""A report's figures, drawn with matplotlib for a journal's page."""

from collections.abc import Iterable
from io import BytesIO

from solarxl.analysis.study import Study
from solarxl.errors import SolarXLError
from solarxl.report import figures
from solarxl.report.figures import Figure
from solarxl.report.outline import figures_of
from solarxl.word.images import kinds
from solarxl.word.images.canvas import Canvas, journal_style
from solarxl.word.images.taylor import taylor


def draw(figure: Figure) -> Canvas:
    with journal_style():
        match figure:
            case figures.MonthlyLines():
                return kinds.monthly_lines(figure)
            case figures.TimeSeries():
                return kinds.time_series(figure)
            case figures.Scatter():
                return kinds.scatter(figure)
            case figures.Bars():
                return kinds.bars(figure)
            case figures.Ranking():
                return kinds.ranking(figure)
            case figures.MonthlyGrid():
                return kinds.monthly_grid(figure)
            case figures.Taylor():
                return taylor(figure)
    raise TypeError(f"A {type(figure).__name__} cannot be drawn.")


def plot(study: Study, name: object) -> Canvas:
    known = figures_of(study)
    if (figure := known.get(str(name).strip().lower())) is None:
        names = ", ".join(sorted(known))
        raise SolarXLError(f"These data give no figure named '{name}'. Choose from {names}.")
    return draw(figure)


def image_files(figure: Figure, formats: Iterable[str]) -> dict[str, bytes]:
    canvas, files = draw(figure), {}
    with journal_style():
        for ending in formats:
            canvas.savefig(made := BytesIO(), format=ending)
            files[ending] = made.getvalue()
    return files
