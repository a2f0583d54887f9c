"""Template workbooks that give the studies' tables for any site. Each has two editions."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from solarxl.errors import SolarXLError, choose
from solarxl.output import check_target, replacing
from solarxl.reading.examples import example
from solarxl.science.sun import DEFAULT_METHOD
from solarxl.station import Station, require_station
from solarxl.workbooks.templates import angstrom, clearness, estimate, ranking, sunshine, weather
from solarxl.workbooks.templates.book import TemplateBook
from solarxl.workbooks.templates.stored_values import calculated


@dataclass(frozen=True)
class Template:
    title: str
    example: str
    study: str | None
    lay_out: Callable[[TemplateBook], None]


TEMPLATES = {
    "angstrom_calibration": Template(
        "Ångström-Prescott calibration", "bida", "Bida", angstrom.lay_out
    ),
    "sunshine_regression": Template(
        "Sunshine from the weather", "warri", "Warri", sunshine.lay_out
    ),
    "clearness_correlation": Template(
        "Clearness index against the weather", "minna", "Minna", clearness.lay_out
    ),
    "model_ranking": Template(
        "Ranking of twelve sunshine models", "bida", "Kano and Ikeja", ranking.lay_out
    ),
    "weather_models": Template(
        "Six models with sunshine and weather", "synthetic", "Port Harcourt", weather.lay_out
    ),
    "radiation_estimate": Template("Radiation from sunshine alone", "bida", None, estimate.lay_out),
}


def fill_template(
    name: str,
    station: Station | None,
    path: str | os.PathLike[str],
    *,
    portable: bool = False,
    validate_from: int | None = None,
    force: bool = False,
) -> Path:
    """Write a template with a station's long-term monthly means.

    Parameters
    ----------
    name : such as "angstrom_calibration". The error for an unknown name lists them all.
    station : the record, or None for the template's own example.
    path, force : the xlsx file, and whether to replace it. The station's file is never replaced.
    portable : whether to write plain formulas, which need no add-in.
    validate_from : for "model_ranking", the first year of its Validation sheet.

    Returns
    -------
    The file's path.

    Example
    -------
    >>> solarxl.fill_template("angstrom_calibration", None, "bida.xlsx", portable=True).name
    'bida.xlsx'
    """
    name, target = choose(name, TEMPLATES, "template"), Path(path)
    template = TEMPLATES[name]
    data = example(template.example) if station is None else station
    require_station(data)
    check_target(target, force, data.paths, ".xlsx")
    if data.method != DEFAULT_METHOD:
        raise SolarXLError(
            "The templates always use Cooper's equations for the sun's position. Do not choose "
            "another method.",
            needs="method",
        )
    if validate_from is not None and template.lay_out is not ranking.lay_out:
        raise SolarXLError("Only the model_ranking template can use validation years.")
    parts = (data,) if validate_from is None else data.split(validate_from)
    book = _laid_out(name, *parts, is_example=station is None)
    with replacing(target) as scratch:
        scratch.write_bytes(calculated(book, portable))
    return target


def _laid_out(name: str, *parts: Station, is_example: bool) -> TemplateBook:
    template = TEMPLATES[name]
    book = TemplateBook(name, template.title, parts, is_example)
    template.lay_out(book)
    book.finish(template.study)
    return book


def to_open_now(name: str) -> bytes:
    """The portable edition with its example. Storing its results would take seconds, and the
    program that opens it calculates them at once."""
    return _laid_out(name, example(TEMPLATES[name].example), is_example=True).render(portable=True)


def rebuild(folder: Path) -> None:
    """Write both editions of every template with its example."""
    for name in TEMPLATES:
        fill_template(name, None, folder / f"{name}.xlsx", force=True)
        fill_template(name, None, folder / f"{name}_portable.xlsx", portable=True, force=True)
