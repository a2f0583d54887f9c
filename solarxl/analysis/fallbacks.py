"""Calibrations for rows that lack an input of the preferred model."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import compress

import numpy as np

from solarxl.analysis.calibration import Calibration
from solarxl.analysis.pooled.fit import fit_pooled
from solarxl.analysis.sample import MONTHS_FOR_SEASON
from solarxl.analysis.selection import compare_models
from solarxl.errors import FitError
from solarxl.science.arrays import Mask
from solarxl.science.bayesian import Pooled
from solarxl.science.forms import Linear, Model
from solarxl.science.models import BLEND, MODELS, POOLED, SEASON_ONLY
from solarxl.science.scores import Conventions
from solarxl.science.terms import OF_THE_REFERENCE, REFERENCE, variables_behind
from solarxl.station import Station

# The curves are left out: they take far longer to cross-validate, once for each set of columns.
_CANDIDATES = [m for m in MODELS.values() if isinstance(m, Linear) and m is not BLEND]
_COLUMNS = frozenset(name for model in _CANDIDATES for name in model.needs)


def fallbacks_for_rows(station: Station, rows: Mask) -> tuple[Calibration, ...]:
    """The recommended model for each combination of columns that these rows have."""
    names = sorted((_COLUMNS | OF_THE_REFERENCE) & station.screened.keys())
    present = [(~np.isnan(station.screened[name][rows])).tolist() for name in names]
    choices = [set(compress(names, row)) for row in sorted(set(zip(*present, strict=True)))]
    blends = _blends(station, (choice for choice in choices if choice & OF_THE_REFERENCE))
    return _in_order([*_best_for_each(station, (c & _COLUMNS for c in choices)), *blends])


def general_fallbacks(station: Station, preferred: Calibration) -> tuple[Calibration, ...]:
    """Fallbacks for data not yet seen."""
    choices = _likely_columns(station)
    return _others([*_best_for_each(station, choices), *_blends(station, choices)], preferred)


def pooled_fallbacks(station: Station, preferred: Calibration) -> tuple[Calibration, ...]:
    """The same, from the pooled model alone; or also from the blend, if that is preferred."""
    choices = _likely_columns(station)
    found = [entry for columns in choices for entry in _pooled(station, columns)]
    return _others([*found, *_blends(station, choices if preferred.is_a_blend else ())], preferred)


def _likely_columns(station: Station) -> list[Collection[str]]:
    """With and without sunshine, lacking one instrument or all."""
    weather = (_COLUMNS & station.screened.keys()) - {"sunshine", "elevation"}
    temperatures = {name for name in weather if variables_behind([name]) & {"tmax", "tmin"}}
    groups = [temperatures, *({name} for name in sorted(weather - temperatures))]
    choices = [weather, temperatures, set(), *(weather - group for group in groups)]
    return [choice | extra for choice in choices for extra in ({"sunshine"}, set())]


def _best_for_each(station: Station, choices: Iterable[Collection[str]]) -> Iterator[Calibration]:
    # Ångström's line also takes the sunless days that a model with ln s cannot.
    yield from _winner(station, [MODELS["angstrom"], POOLED], ["sunshine"])
    yield from _winner(station, [SEASON_ONLY], [])
    for columns in sorted({tuple(sorted(choice)) for choice in choices}):
        found = _winner(station, _CANDIDATES, columns)
        yield from found
        # The pooled model needs no radiation on the days that have these columns.
        if not found or ("sunshine" in columns and "sunshine" not in found[0].form.needs):
            yield from _pooled(station, columns)


def _winner(station: Station, models: Sequence[Model], only: Collection[str]) -> list[Calibration]:
    if "radiation" in station.screened:
        with suppress(FitError):
            return [compare_models(station, models, Conventions(), only=only).best]
    return []


def _pooled(station: Station, only: Collection[str], model: Pooled = POOLED) -> list[Calibration]:
    with suppress(FitError):
        return [fit_pooled(station, Conventions(), only, model)]
    return []


def _blends(station: Station, choices: Iterable[Collection[str]]) -> Iterator[Calibration]:
    for columns in choices if station.reference else ():
        yield from _pooled(station, {*columns, *OF_THE_REFERENCE}, BLEND)


def _others(found: Iterable[Calibration], preferred: Calibration) -> tuple[Calibration, ...]:
    return _in_order(entry for entry in found if entry.form != preferred.form)


def _in_order(found: Iterable[Calibration]) -> tuple[Calibration, ...]:
    """Each form once, the one with the narrowest intervals first. Errors would not do, since the
    models were scored on different rows, or on none."""
    forms: dict[Model, Calibration] = {}
    for entry in found:
        forms.setdefault(entry.form, entry)
    entries = list(forms.values())

    def place(entry: Calibration) -> tuple[bool, float, int]:
        # A pooled form never goes before one that has its columns and more.
        fuller = [e for e in entries if e.pooling and {*e.form.needs} > {*entry.form.needs}]
        rivals = [entry, *fuller] if entry.pooling else [entry]
        width = max(each.interval_width for each in rivals)
        return _is_untried(entry), width, -len(entry.form.needs)

    return tuple(sorted(entries, key=place))


def _is_untried(entry: Calibration) -> bool:
    """Whether it was fitted on part of a year, with columns that the pooled model cannot take.
    Its intervals then claim too much."""
    has_met_the_pool = variables_behind(entry.form.needs) & {"sunshine", "tmax", REFERENCE}
    return entry.step == "daily" and len(entry.months) < MONTHS_FOR_SEASON and not has_met_the_pool
