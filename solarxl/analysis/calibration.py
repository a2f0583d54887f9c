"""A model with its coefficients: the result of a fit, and what estimates are made from."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np

from solarxl.errors import counted, listed
from solarxl.notebook import Listing, as_html
from solarxl.science.arrays import Floats, group_means
from solarxl.science.calendar import STEPS
from solarxl.science.equations import FULL_DIGITS, number
from solarxl.science.forms import Model
from solarxl.science.models import BLEND, OWN_SOURCE
from solarxl.science.published import Published, calibrated_form, find_model
from solarxl.science.regression import Coefficient
from solarxl.science.scores import LABELS, Conventions, Statistics, verdict
from solarxl.science.terms import Conditions, variables_behind
from solarxl.science.variables import MEASURED, MJ, radiation_at
from solarxl.station import Station
from solarxl.station.findings import Finding, listing_of

if TYPE_CHECKING:
    import pandas as pd


_ABOUT_A_YEAR = 300  # days


class Numbers(dict[str, float]):
    """A dict that cannot be changed, yet prints, pickles and turns into JSON like any other."""

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("A result cannot be changed.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return Numbers, (dict(self),)


@dataclass(frozen=True)
class Pooling:
    """How a pooled calibration came about."""

    # If every measured K were higher by as much, the estimates would follow by this part of it.
    local_share: float
    stations: int  # in the pool
    expected_rmse: float  # of a day's estimate, over the year [MJ m⁻² day⁻¹]
    elevation: float | None  # [m], if it was given


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Calibration:
    """A model's coefficients and its statistics. `fit` makes one, and `estimate` uses it.

    `statistics` are for the rows that were fitted. `cross_validation` is for rows that were left
    out of the fit in turn, and `holdout` is for the validation years. It is `calibrated` if
    measured radiation went into it, and `basis` says in words how much.

    `model` is the model's code name, and `coefficients` and `standard_errors` are dicts.
    `latitude`, `step` and `method` are those of the station that it was fitted at.
    """

    model: str
    form: Model
    coefficients: Numbers
    latitude: float
    step: str
    method: str
    calibrated: bool
    station: str = ""
    stations: tuple[str, ...] = ()  # of a regional equation
    period: str = ""
    statistics: Statistics
    conventions: Conventions
    standard_errors: Numbers = field(default_factory=Numbers)
    cross_validation: Statistics | None = None
    holdout: Statistics | None = None
    ranks: Numbers = field(default_factory=Numbers)
    # The global performance indicator in a comparison, where higher is better.
    gpi: float | None = None
    warnings: tuple[Finding, ...] = ()
    digits: int = FULL_DIGITS
    # The least and greatest value of each input in the fitted rows.
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    # The months of the year, 1 to 12, that the fitted rows are from.
    months: tuple[int, ...] = tuple(range(1, 13))
    years_averaged: float = 1  # behind each of the fitted rows
    # For each month, what to add to an estimated K for the 90 % prediction interval.
    intervals: Sequence[tuple[float, float]] = ()
    # Calibrations for rows that lack one of this model's inputs, best first.
    fallbacks: tuple["Calibration", ...] = ()
    pooling: Pooling | None = None
    # Twelve monthly means of its record's weather. None if it is published, or was not stored.
    climate: Mapping[str, tuple[float, ...]] | None = None
    radiation_kind: str = MEASURED  # of what it was fitted to

    def __getstate__(self) -> dict[str, Any]:
        # A form holds functions, which cannot be pickled, so it is made again from its name.
        return vars(self) | {"form": (self.definition, self.fit_on)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        stored = state["form"]  # earlier releases pickled only fit_on
        name, fit_on = (state["model"], stored) if isinstance(stored, str) else stored
        vars(self).update(state, form=calibrated_form(name, state["coefficients"], fit_on))

    @property
    def definition(self) -> str:
        """The model's name, with its expression if it is an equation of the user's own."""
        return self.form.definition or self.model

    @property
    def title(self) -> str:
        return find_model(self.definition).title

    @property
    def source(self) -> str:
        return find_model(self.definition).source

    @property
    def is_published(self) -> bool:
        """Whether its coefficients were given, and not fitted to any record."""
        return isinstance(find_model(self.definition), Published)

    @property
    def is_the_users(self) -> bool:
        return self.form.source == OWN_SOURCE

    @property
    def is_a_blend(self) -> bool:
        return self.model == BLEND.name

    @property
    def n(self) -> int:
        """The number of rows that were fitted or scored."""
        return self.statistics.n

    @property
    def fit_on(self) -> str:
        """Whether least squares was applied to "clearness" or to "radiation"."""
        return self.form.fit_on

    @property
    def local_share(self) -> float:
        """How much of the estimates' level comes from this station's radiation, from 0 to 1."""
        return self.pooling.local_share if self.pooling else float(self.calibrated)

    @property
    def basis(self) -> str:
        """What the equation is based on, as a sentence or two."""
        return self.basis_at("this station")

    def basis_at(self, place: str) -> str:
        if self.stations:
            return f"It is based on the {radiation_at(self.radiation_kind, listed(self.stations))}."
        radiation = radiation_at(self.radiation_kind, place)
        if self.pooling is None and self.calibrated:
            return f"It is based only on the {radiation}."
        if self.pooling is None:
            return f"Its coefficients are published ones, and were not fitted at {place}."
        others = f"the records of {self.pooling.stations} other stations"
        if "sunshine" not in self.form.needs:
            others = f"the Hargreaves equation and {others}"
        if self.is_a_blend:
            others = "the reference series" + f", together with {others}" * bool(
                self.pooling.stations
            )
        text = f"It is based only on {others}. It uses no {radiation}."
        if self.calibrated:
            local = min(max(round(100 * self.local_share), 1), 99)
            rows = counted(self.n, "day" if self.step == "daily" else "month")
            subject = "Its level" if self.is_a_blend else "It"
            text = (
                f"{subject} is based about {local} % on the {rows} of {radiation}, and "
                f"{100 - local} % on {others}."
            )
        if self.local_share < 0.5 and "sunshine" in self.form.needs:
            low = " No elevation was given, so a lowland site is assumed."
            text += low if self.pooling.elevation is None else ""
        return text

    @property
    def rank_sum(self) -> int | None:
        """The sum of its ranks in a comparison, where lower is better. None outside one."""
        return int(sum(self.ranks.values())) if self.ranks else None

    @property
    def cross_validated_rmse(self) -> float:
        return self.cross_validation.rmse if self.cross_validation else np.inf

    @property
    def expected_rmse(self) -> float:
        """The cross-validated RMSE. Less than a year of days says little about the other seasons,
        so a pooled model then gives the error that it expects over the whole year."""
        if self.pooling and self.n < _ABOUT_A_YEAR:
            return self.pooling.expected_rmse
        return self.cross_validated_rmse

    @property
    def interval_width(self) -> float:
        """The mean width in K of its 90 % intervals."""
        return float(np.ptp(self.intervals, axis=1).mean()) if self.intervals else np.inf

    @property
    def variables(self) -> set[str]:
        """Those that it is fitted on."""
        return variables_behind(["radiation", *self.form.needs])

    @property
    def values(self) -> Floats:
        return np.array(list(self.coefficients.values()))

    @property
    def equation(self) -> str:
        """The equation for K = H/H0, with enough digits to give the estimates to 0.01 MJ/m²."""
        return self.form.equation([number(value, self.digits) for value in self.values])

    @property
    def inference(self) -> list[Coefficient]:
        freedom = self.form.degrees_of_freedom(self.n)
        errors = dict.fromkeys(self.coefficients, np.nan) | self.standard_errors
        return [Coefficient(n, x, errors[n], freedom) for n, x in self.coefficients.items()]

    def formula(self, cells: Mapping[str, str]) -> str:
        """A spreadsheet formula for H, given the cell that holds each input and H0."""
        clearness = self.form.formula([f"{value:.10g}".upper() for value in self.values], cells)
        formula = f"IF({cells['h0']}=0,0,{cells['h0']}*MAX(0,MIN(1,{clearness})))"
        inputs = [cells[name] for name in self.form.needs]
        # A spreadsheet would take a blank input for 0.
        has_blank = f"COUNT({','.join(inputs)})<{len(inputs)}"
        return f'=IF({has_blank},"",{formula})' if inputs else f"={formula}"

    def clearness(self, conditions: Conditions) -> Floats:
        """K for each row, before it is held within 0 to 1; NaN where an input is missing."""
        return self.form.clearness(self.values, self.form.design(conditions))

    def to_frame(self) -> "pd.DataFrame":
        """The coefficients with their standard errors, p-values and 95 % intervals."""
        import pandas as pd

        columns = ["value", "standard_error", "t", "p_value", "lower", "upper"]
        return pd.DataFrame([c.row() for c in self.inference], list(self.coefficients), columns)

    def to_dict(self) -> dict[str, Any]:
        """What `solarxl fit --json` prints."""
        return {
            "model": self.model,
            "equation": self.equation,
            "calibrated": self.calibrated,
            "local_share": self.local_share,
            "basis": self.basis,
            "n": self.n,
            "latitude": self.latitude,
            "step": self.step,
            "method": self.method,
            "fit_on": self.fit_on,
            **vars(self.conventions),
            "coefficients": dict(self.coefficients),
            "standard_errors": dict(self.standard_errors),
            "statistics": self.statistics.to_dict(),
            "cross_validation": self.cross_validation and self.cross_validation.to_dict(),
            "holdout": self.holdout and self.holdout.to_dict(),
            "warnings": [finding.brief() for finding in self.warnings],
        }

    def coefficient_table(self) -> Listing:
        return ["", *Coefficient.HEADINGS], [[each.name, *each.row()] for each in self.inference]

    def statistics_table(self) -> Listing:
        """A column for each set of rows on which it was scored; no rows if there is none."""
        sets = {"Fitted rows": self.statistics, "Cross-validation": self.cross_validation}
        sets["Validation"] = self.holdout
        known = {name: scores for name, scores in sets.items() if scores and scores.rmse >= 0}
        rows: list[list[object]] = [
            ["n", *(s.n for s in known.values())],
            *([label, *(s[key] for s in known.values())] for key, label in LABELS.items()),
            ["t test", *(verdict(s.t_acceptable) for s in known.values())],
            ["MPE test", *(verdict(s.mpe_acceptable) for s in known.values())],
        ]
        return ["", *known], rows if known else []

    def __repr__(self) -> str:
        lines = [f"{self.title}: {self.equation}", self.basis_at(self.station or "this station")]
        if not self.pooling and self.n:
            lines.append(
                f"Its RMSE is {self.statistics.rmse:.3f} {MJ} on {self.n:,} {STEPS[self.step]}."
            )
        return "\n".join([*lines, *(f"{f.severity}: {f}" for f in self.warnings)])

    def _repr_html_(self) -> str:
        basis = self.basis_at(self.station or "this station")
        about = f"{self.title}: {self.equation} ({symbols([self])}). {basis} Errors are in {MJ}."
        tables = self.coefficient_table(), self.statistics_table(), listing_of(self.warnings)
        return as_html(about, *tables)


def climate_of(station: Station, needs: Collection[str]) -> dict[str, tuple[float, ...]]:
    """Twelve monthly means of the temperature range [°C], and of the humidity [%] if the model
    `needs` it. None for a model of sunshine, whose level holds in any climate."""
    names = [] if "sunshine" in needs else ["trange", *["humidity"] * ("humidity" in needs)]
    columns = {name: station.screened[name] for name in names if name in station.screened}
    return {n: tuple(group_means(station.months - 1, x, 12).tolist()) for n, x in columns.items()}


def symbols(calibrations: Iterable[Calibration]) -> str:
    meanings = {"K": "clearness index H/H0", "H": "global radiation"}
    meanings["H0"] = "radiation above the atmosphere"
    terms = (term for calibration in calibrations for term in calibration.form.terms)
    meanings |= {q.symbol: q.meaning for term in terms for q in term.quantities}
    return "; ".join(f"{symbol}: {meaning}" for symbol, meaning in meanings.items())
