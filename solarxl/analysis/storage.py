"""A calibration as versioned, readable JSON."""

import json
import math
import os
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any

from solarxl import __version__
from solarxl.analysis.calibration import Calibration, Numbers, Pooling
from solarxl.errors import SolarXLError, choose
from solarxl.names import check_name
from solarxl.output import check_target, replacing
from solarxl.reading.parsing.site import read_latitude
from solarxl.science.bayesian import Pooled
from solarxl.science.calendar import STEPS
from solarxl.science.published import Published, calibrated_form, find_model
from solarxl.science.scores import Conventions, Statistics
from solarxl.science.sun import METHODS
from solarxl.science.terms import parse_term
from solarxl.science.variables import MEASURED, MODELLED, SATELLITE
from solarxl.station import Finding

FORMAT, FORMAT_VERSION = "solarxl calibration", 3
_MOST_BYTES = 2**24
_KINDS = (MEASURED, SATELLITE, MODELLED)


def to_json(value: object, ascii_only: bool = False) -> str:
    """Strict JSON, in which an undefined number is null."""

    def finite(item: object) -> object:
        if isinstance(item, dict):
            return {key: finite(entry) for key, entry in item.items()}
        if isinstance(item, list | tuple):
            return [finite(entry) for entry in item]
        return None if isinstance(item, float) and not math.isfinite(item) else item

    return json.dumps(finite(value), indent=2, ensure_ascii=ascii_only, allow_nan=False)


def _stored(calibration: Calibration) -> dict[str, Any]:
    return calibration.to_dict() | {
        "definition": calibration.definition,
        "station": calibration.station,
        "stations": calibration.stations,
        "period": calibration.period,
        "months": calibration.months,
        "digits": calibration.digits,
        "ranges": dict(calibration.ranges),
        "clearness_intervals": calibration.intervals,
        "pooling": calibration.pooling and asdict(calibration.pooling),
        "climate": calibration.climate,
        "radiation_kind": calibration.radiation_kind,
        "warnings": [doubt.brief() | {"flag": doubt.flag} for doubt in calibration.warnings],
        "fallbacks": [_stored(fallback) for fallback in calibration.fallbacks],
    }


def save_calibration(
    calibration: Calibration, path: str | os.PathLike[str], *, force: bool = False
) -> None:
    """Store a calibration for other years or a neighbouring station.

    Parameters
    ----------
    calibration : one from `fit`.
    path, force : the JSON file to write, and whether to replace one that exists.

    Returns
    -------
    Nothing.

    Example
    -------
    >>> solarxl.save_calibration(solarxl.fit(solarxl.example("bida")), "bida.json")
    """
    target = Path(path)
    check_target(target, force)
    stamp = {"format": FORMAT, "format_version": FORMAT_VERSION, "solarxl": __version__}
    with replacing(target) as scratch:
        text = to_json(stamp | _stored(calibration)) + "\n"
        scratch.write_text(text, encoding="utf-8", errors="replace")


def load_calibration(path: str | os.PathLike[str]) -> Calibration:
    """Read a calibration that `save_calibration` or `solarxl fit --save` stored.

    Parameters
    ----------
    path : the JSON file, from this release or an earlier one.

    Returns
    -------
    A Calibration, to pass to `estimate`.

    Example
    -------
    >>> solarxl.save_calibration(solarxl.fit(solarxl.example("bida")), "bida.json")
    >>> solarxl.load_calibration("bida.json").equation
    'K = 0.1192 + 0.7782 s'
    """
    source = Path(path)
    check_name(source)
    if source.is_dir():
        raise SolarXLError(f"{source.resolve()} is a folder. Give the name of a calibration file.")
    try:
        with source.open("rb") as file:
            stored = json.loads(file.read(_MOST_BYTES))
        if stored["format"] != FORMAT:
            raise ValueError("it has another format")
        if stored["format_version"] <= FORMAT_VERSION:
            return _restored(stored)
    except OSError as error:
        raise SolarXLError(f"The file {source} cannot be opened: {error.strerror}.") from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise SolarXLError(
            f"{source.name} is not a complete solarxl calibration. Fit the model again, and save "
            f"it. The details are: {cause}"
        ) from None
    raise SolarXLError(
        f"{source.name} has format version {stored['format_version']}, which this solarxl cannot "
        "read. Install a newer solarxl."
    )


def _finite(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise ValueError(f"{value!r} is not a number")
    return float(value)


def _finite_or_unknown(value: Any) -> Any:
    return math.nan if value is None else _finite(value)


def _pair(values: Any) -> tuple[float, float]:
    low, high = map(_finite, values)
    return low, high


def _statistics(stored: dict[str, Any] | None, n: int) -> Any:
    """A statistic that the file lacks is unknown, so that a release can add one."""
    if stored is None:
        return None
    known = {each.name: _finite_or_unknown(stored.get(each.name)) for each in fields(Statistics)}
    return Statistics(**known | {"n": int(stored.get("n", n))})


def _pooling(stored: dict[str, Any]) -> Pooling:
    share, rmse = _finite(stored["local_share"]), _finite(stored["expected_rmse"])
    elevation = None if stored["elevation"] is None else _finite(stored["elevation"])
    return Pooling(share, int(stored["stations"]), rmse, elevation)


@dataclass(frozen=True)
class _StoredWarning(Finding):
    """Its fixes were for a file that is no longer at hand, so only their stored form is kept."""

    stored_mends: tuple[tuple[str, ...], ...] = ()

    @property
    def mends(self) -> list[list[str]]:
        return [list(flags) for flags in self.stored_mends]


def _warning(stored: dict[str, Any]) -> Finding:
    code = str(stored["code"])
    # Format 2 kept no flags.
    flag = stored.get("flag", "measured radiation is unusual" * (code == "far_from_the_pool"))
    mends = tuple(map(tuple, stored.get("mends", ())))
    return _StoredWarning(code, str(stored["message"]), flag=str(flag), stored_mends=mends)


def _climate(stored: dict[str, Any] | None) -> dict[str, tuple[float, ...]] | None:
    if stored is None:
        return None
    if any(len(means) != 12 for means in stored.values()):
        raise ValueError("the climate must have a mean for each month")
    return {name: tuple(map(_finite_or_unknown, means)) for name, means in stored.items()}


def _restored(stored: dict[str, Any]) -> Calibration:
    definition = stored.get("definition", stored["model"])
    entry = find_model(definition)
    form = calibrated_form(definition, stored["coefficients"], stored["fit_on"])
    if len(stored["clearness_intervals"]) not in (0, 12):
        raise ValueError("there must be an interval for each month")
    inputs = {factor.name for term in form.terms for factor in term.factors}
    if not {parse_term(name).text for name in stored["ranges"]} <= inputs:
        raise ValueError(f"the ranges are not those of {entry.name}")
    errors, n = stored["standard_errors"], int(stored["n"])
    return Calibration(
        model=entry.name,
        form=form,
        coefficients=Numbers({n: _finite(stored["coefficients"][n]) for n in form.coefficients}),
        standard_errors=Numbers({n: _finite(v) for n, v in errors.items() if v is not None}),
        latitude=read_latitude(stored["latitude"]),
        step=choose(stored["step"], STEPS, "step"),
        method=choose(stored["method"], METHODS, "method"),
        calibrated=not isinstance(entry, Published) and n > 0,
        station=str(stored["station"]),
        stations=tuple(map(str, stored.get("stations", ()))),
        period=str(stored["period"]),
        months=tuple(map(int, stored["months"])),
        statistics=_statistics({**stored["statistics"]}, n),
        conventions=Conventions.parse(stored["mpe_sign"], stored["confidence"], stored["tails"]),
        cross_validation=_statistics(stored.get("cross_validation"), n),
        holdout=_statistics(stored.get("holdout"), 0),
        warnings=tuple(map(_warning, stored["warnings"])),
        climate=_climate(stored.get("climate")),
        digits=min(max(int(stored["digits"]), 1), 17),
        ranges={name: _pair(pair) for name, pair in stored["ranges"].items()},
        intervals=tuple(map(_pair, stored["clearness_intervals"])),
        fallbacks=tuple(map(_restored, stored["fallbacks"])),
        pooling=_pooling(stored["pooling"]) if isinstance(entry, Pooled) else None,
        radiation_kind=choose(stored.get("radiation_kind", MEASURED), _KINDS, "kind of radiation"),
    )
