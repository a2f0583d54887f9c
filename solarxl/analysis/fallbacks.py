"""Calibrations for rows that lack an input of the preferred model."""

from collections.abc import Collection, Iterable
from contextlib import suppress

import numpy as np

from solarxl.analysis.calibration import Calibration
from solarxl.analysis.compare import compare_models, unseen_rmse
from solarxl.errors import FitError
from solarxl.science.arrays import Mask
from solarxl.science.forms import Linear
from solarxl.science.models import MODELS, SEASON_ONLY
from solarxl.science.scores import Conventions
from solarxl.science.terms import variables_behind
from solarxl.stations.station import Station

# The curves are left out: they take far longer to cross-validate, once for each set of columns.
_CANDIDATES = [model for model in MODELS.values() if isinstance(model, Linear)]
_COLUMNS = frozenset(name for model in _CANDIDATES for name in model.needs)


def fallbacks_for_rows(station: Station, rows: Mask) -> tuple[Calibration, ...]:
    """The recommended model for each combination of columns that these rows have."""
    names = sorted(_COLUMNS & station.conditions.keys())
    present = np.array([~np.isnan(station.conditions[name][rows]) for name in names]).T
    patterns = np.unique(present, axis=0) if names else []
    return _best_for_each(station, (set(np.compress(row, names).tolist()) for row in patterns))


def general_fallbacks(station: Station, preferred: Calibration) -> tuple[Calibration, ...]:
    """Fallbacks for data not yet seen: with and without sunshine, lacking one instrument or all."""
    weather = (_COLUMNS & station.conditions.keys()) - {"sunshine", "elevation"}
    temperatures = {name for name in weather if variables_behind([name]) & {"tmax", "tmin"}}
    groups = [temperatures, *({name} for name in weather - temperatures)]
    choices = [weather, temperatures, set(), *(weather - group for group in groups)]
    found = _best_for_each(station, (c | extra for c in choices for extra in ({"sunshine"}, set())))
    return tuple(entry for entry in found if entry.form != preferred.form)


def _best_for_each(station: Station, choices: Iterable[Collection[str]]) -> tuple[Calibration, ...]:
    # Ångström's line also takes the sunless days that a model with ln s cannot.
    contests = [([MODELS["angstrom"]], None), ([SEASON_ONLY], None)]
    found = {}
    for models, only in (*contests, *((_CANDIDATES, c) for c in sorted(set(map(_key, choices))))):
        with suppress(FitError):
            best = compare_models(station, models, Conventions(), only=only).best
            found.setdefault(best.form, best)
    return tuple(sorted(found.values(), key=unseen_rmse))


def _key(columns: Collection[str]) -> tuple[str, ...]:
    return tuple(sorted(columns))
