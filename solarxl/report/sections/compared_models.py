"""The sections that compare the models: the leading ones, and all the others in the appendices."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from solarxl.analysis.calibration import Calibration, symbols
from solarxl.analysis.comparison import Comparison
from solarxl.analysis.resource.seasons import seasons_of, spelt
from solarxl.analysis.seasonal_lines import line_for
from solarxl.analysis.study import Study, by_month
from solarxl.report.figures import Axis, Ranking
from solarxl.report.parts import Digits, Paragraph, Part, ResultTable, Supplement
from solarxl.report.references import credit
from solarxl.report.wording import at_sample
from solarxl.science.arrays import Floats
from solarxl.science.calendar import MONTH_LABELS
from solarxl.science.published import BIDA_PAIRS
from solarxl.science.regression import Coefficient
from solarxl.science.scores import ACCEPTABLE_MPE, LABELS, RANKED, Statistics, heading_of
from solarxl.science.variables import MJ

INFERENCE = dict[str, Digits](zip(Coefficient.HEADINGS, (5, 5, 2, "p", 5, 5), strict=True))
DECIMALS = {name: 2 if name in ("mpe", "mape", "rrmse", "t") else 3 for name in LABELS}
FITTED, UNSEEN, HELD = "fitted_errors", "unseen_errors", "held_errors"
_ON_MISSING_DAYS = (
    "Where a day has a missing input, the model's mean error for that month is assumed."
)


def leading(study: Study, comparison: Comparison) -> list[Calibration]:
    """The models that lead the comparison, and the one that the user named."""
    named = study.calibration.model if study.calibration and study.choice == "named" else None
    entries = (*comparison, *comparison.published)
    return list(dict.fromkeys([*comparison.leading, *(e for e in entries if e.model == named)]))


def best_row(comparison: Comparison, shown: Sequence[Calibration]) -> int | None:
    return shown.index(comparison.best) if comparison.best in shown else None


def _models_by_month(comparison: Comparison, entries: Iterable[Calibration]) -> dict[str, Floats]:
    """The measurements and each model's estimates, by display name, in the months that are scored.
    Empty for a few weeks that hold no whole month."""
    sample = comparison.scored
    if np.isnan(measured := by_month(sample)).all():
        return {}
    scored = [entry for entry in entries if entry.holdout or not comparison.validation]
    recorded = {sample.station.radiation_kind.capitalize(): measured}
    return recorded | {entry.title: by_month(sample, entry) for entry in scored}


def statistics_tables(
    comparison: Comparison, which: str, entries: Sequence[Calibration]
) -> Iterator[ResultTable]:
    """A table for each set of rows on which these models were scored. Their names are FITTED,
    UNSEEN and HELD."""
    fitted, held = at_sample(comparison.sample), at_sample(comparison.scored)
    left_out = f"leaving out one {comparison.fold} at a time"
    sets: dict[str, tuple[str, Sequence[Statistics | None]]] = {
        FITTED: (f"{fitted}, on the fitted data", [entry.statistics for entry in entries]),
        UNSEEN: (
            f"{fitted}, in cross-validation, {left_out}",
            [entry.cross_validation for entry in entries],
        ),
        HELD: (f"{held}, in the validation years", [entry.holdout for entry in entries]),
    }
    columns: dict[str, Digits] = {"Model": None, "n": 0}
    columns |= {heading_of(name): decimals for name, decimals in DECIMALS.items()}
    columns |= {"t test": None, "MPE test": None}
    conventions = comparison.best.conventions
    for kind, (rows_scored, of_each) in sets.items():
        if not (known := {e: scores for e, scores in zip(entries, of_each, strict=True) if scores}):
            continue
        rows = []
        for entry, scores in known.items():
            tests = ("pass" if x else "fail" for x in (scores.t_acceptable, scores.mpe_acceptable))
            rows.append([entry.title, scores.n, *(scores[name] for name in DECIMALS), *tests])
        note = (
            "R² is for the clearness index K, and the other statistics are for the radiation H. "
            f"MPE is {conventions.mpe_in_words(comparison.best.radiation_kind)}, and it "
            f"passes within ±{ACCEPTABLE_MPE} %. The t test passes when t is "
            f"below {next(iter(known.values())).t_critical:.3f} ({conventions.t_test})."
        )
        caption = f"Errors of {which} {rows_scored}"
        yield ResultTable(kind, caption, columns, rows, best_row(comparison, [*known]), note)


def coefficient_table(
    comparison: Comparison, which: str, entries: Sequence[Calibration]
) -> ResultTable:
    rows = []
    for entry in entries:
        for index, coefficient in enumerate(entry.inference):
            name, term = "" if index else entry.title, entry.form.symbols[index]
            label = ": ".join(filter(None, [coefficient.name, term]))
            rows.append([name, label, *coefficient.row()])
    columns = {"Model": None, "Coefficient: its term": None, **INFERENCE}
    caption = (
        f"Coefficients of {which} {at_sample(comparison.sample)}, with standard errors and 95 % "
        "confidence intervals"
    )
    note = "Neighbouring days are not independent, so these intervals are somewhat too narrow."
    note *= entries[0].step == "daily"
    return ResultTable("coefficients", caption, columns, rows, note=note)


def monthly_table(
    comparison: Comparison, which: str, entries: Sequence[Calibration]
) -> Iterator[ResultTable]:
    if series := _models_by_month(comparison, entries):
        years = ", in the validation years" if comparison.validation else ""
        site = at_sample(comparison.scored)
        kind = comparison.best.radiation_kind
        caption = f"Monthly mean radiation ({MJ}) {site}, {kind} and by {which}{years}"
        columns = {"Model": None, **dict.fromkeys(MONTH_LABELS, 2)}
        rows = [[name, *values] for name, values in series.items()]
        note = _ON_MISSING_DAYS * (comparison.sample.station.step == "daily")
        yield ResultTable("models_by_month", caption, columns, rows, 0, note)


_LEADING = "the leading models"


def statistics(study: Study, comparison: Comparison) -> Iterator[Part]:
    yield _errors(comparison)
    text = "The recommended model is in bold."
    if comparison.best.pooling:
        text += (
            f" The {comparison.best.title.lower()} model also uses data from other stations, so on "
            "a short record it can fail the t test for bias. A model fitted only here has almost "
            "no bias on its own days, even if it does badly on other days."
        )
    yield Paragraph(text, "note", see=("Appendix", "the errors of the other models"))
    yield from statistics_tables(comparison, _LEADING, leading(study, comparison))
    yield from monthly_table(comparison, _LEADING, leading(study, comparison))


def _errors(comparison: Comparison) -> Ranking:
    models, axis = comparison.models, Axis(f"Cross-validated RMSE ({MJ})", 0)
    names, errors = [e.title for e in models], [e.cross_validated_rmse for e in models]
    caption = (
        f"RMSE of each model {at_sample(comparison.sample)}, when one {comparison.fold} at a time "
        f"is left out of its fit. The black bar is the recommended model, {comparison.best.title}."
    )
    best = models.index(comparison.best)
    title = "Errors of the models"
    return Ranking(title, caption, axis, names, errors, best, name="ranking", is_wide=True)


def coefficients(study: Study, comparison: Comparison) -> Iterator[Part]:
    entries = [e for e in leading(study, comparison) if e.calibrated or e.is_the_users]
    note = f"{symbols(entries)}. Each equation has enough digits to give H to 0.01 {MJ}."
    on_summary = [study.line, study.calibration if study.choice == "named" else None]
    if any(fit and fit.calibrated and fit.n != comparison.best.n for fit in on_summary):
        note += (
            f" These models are all fitted to the same {comparison.best.n:,} rows. An equation in "
            "the summary is fitted to all the rows that it can use, so it can differ slightly."
        )
    caption = f"Equations of {_LEADING} {at_sample(comparison.sample)}"
    columns = dict.fromkeys(["Model", "Equation", "Fitted on"])
    rows = [[e.title, e.equation, e.fit_on if e.calibrated else "not fitted"] for e in entries]
    yield ResultTable("equations", caption, columns, rows, 0, note)
    yield coefficient_table(comparison, _LEADING, [entry for entry in entries if entry.calibrated])
    if study.line:
        yield from _by_season(study, comparison)


def _by_season(study: Study, comparison: Comparison) -> Iterator[ResultTable]:
    seasons = seasons_of(study.year, study.radiation)
    periods = {f"{name}: {spelt(months)}": months for name, months in seasons.months.items()}
    if not periods:
        return
    columns: dict[str, Digits] = {"Season": None, "n": 0, "a": 4, "Standard\nerror of a": 4}
    columns |= {"b": 4, "Standard\nerror of b": 4, "R²": 3, f"RMSE ({MJ})": 3}
    columns |= {f"Validation RMSE ({MJ})": 3} if comparison.validation else {}
    rows = []
    for name, months in (periods | {"Whole year": tuple(range(1, 13))}).items():
        cells: list[object] = [name]
        if line := line_for(months, comparison):
            cells += [line.n, *(x for c in line.inference for x in (c.value, c.standard_error))]
            cells += [line.statistics.r2_fit, line.statistics.rmse]
            cells += [line.holdout.rmse] if line.holdout else []
        rows.append(cells + [None] * (len(columns) - len(cells)))
    note = (
        f"{seasons.basis} A season with too few rows is blank. Within one season the sunshine "
        "varies little, so a and b are less certain than for the whole year, as their standard "
        "errors show."
    )
    caption = f"Ångström's a and b for each season, fitted {at_sample(comparison.sample)}"
    yield ResultTable("seasonal_lines", caption, columns, rows, note=note)


def ranks(study: Study, comparison: Comparison) -> Iterator[Part]:
    ordered = sorted((e for e in comparison if e.ranks), key=lambda entry: entry.rank_sum or 0)
    scored = "fitted data"
    if comparison.validation:
        scored = "validation years (R² is for the fitted data)"
    columns = {"Model": None, **{LABELS[name].split()[0]: 0 for name in RANKED}}
    columns |= {"Rank sum": 0, "GPI": 3, "Coefficients": 0, f"Cross-validated RMSE ({MJ})": 3}
    rows = [
        [e.title, *e.ranks.values(), e.rank_sum, e.gpi, len(e.values), e.cross_validated_rmse]
        for e in ordered
    ]
    note = (
        "Equal values share a rank, and the lowest sum is best (Akpootu et al. 2022). The highest "
        "global performance indicator (GPI) is best. The "
        f"recommended model is in bold. {comparison.explanation}"
    )
    caption = f"Ranks of the models {at_sample(comparison.scored)}, on the {scored}"
    yield ResultTable("ranks", caption, columns, rows, best_row(comparison, ordered), note)


def appendix(study: Study, comparison: Comparison) -> Iterator[Part]:
    shown, which = leading(study, comparison), "the other models"
    others = [entry for entry in comparison if entry not in shown]
    yield Paragraph("You can use a model's name or its code name in commands and formulas.", "note")
    yield _catalogue(comparison)
    yield from _not_fitted(comparison)
    yield from statistics_tables(comparison, which, others)
    published = "published coefficients, uncalibrated,"
    yield from statistics_tables(comparison, published, comparison.published)
    pairs = [entry for entry in comparison.published if entry.model in BIDA_PAIRS]
    tables = [*monthly_table(comparison, which, [*others, *pairs])]
    if others:
        tables.append(coefficient_table(comparison, which, others))
    yield Supplement("monthly estimates and coefficients", tables)


def _catalogue(comparison: Comparison) -> ResultTable:
    fitted = [entry for entry in (*comparison.leading, *comparison) if entry.calibrated]
    entries = list(dict.fromkeys([*fitted, *comparison.published]))
    columns = dict.fromkeys(["Model", "Code name", "Equation", "Source"])
    rows = [[e.title, e.model, e.equation, credit(e.source)] for e in entries]
    note = f"{symbols(entries)}."
    if published := comparison.published:
        note = f"{published[0].title} and the rows below it have published coefficients. {note}"
    caption = f"The models and their equations {at_sample(comparison.sample)}"
    return ResultTable("catalogue", caption, columns, rows, 0, note)


def _not_fitted(comparison: Comparison) -> Iterator[ResultTable]:
    reasons: dict[str, list[str]] = {}
    for skipped in comparison.skipped:
        reasons.setdefault(skipped.reason, []).append(skipped.title)
    if reasons:
        # Some names have commas of their own.
        rows = [["; ".join(names), reason] for reason, names in reasons.items()]
        caption = "Models that could not be fitted to these data"
        yield ResultTable("not_fitted", caption, dict.fromkeys(["Models", "Reason"]), rows)
