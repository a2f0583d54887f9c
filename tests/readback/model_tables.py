"""The tables of the models that a report with radiation should have, printed or not."""

import calendar

import numpy as np
import pandas as pd
from scipy import stats
from textbook.comparison import scores
from textbook.models import ANGSTROM, LOCAL, PAIRS_OF_THE_BIDA_STUDY, PUBLISHED, Curve

from readback.matching import ABSOLUTE, RELATIVE, Printed, Table, Words

MONTH_LABELS = calendar.month_abbr[1:]
# The tolerances for the two curves. solarxl stops iterating once a step gains under 1e-8 of the sum
# of squares, or 1e-6 in cross-validation. The fit is then off by up to about the root of that.
OF_CURVES, OF_REFITTED_CURVES = 1e-4, 1e-3
# The sum of squares hardly depends on Donatelli and Campbell's tnc, whose t is below 1 here.
OF_CURVES_COEFFICIENTS = 1e-3


def by_month(frame):
    """A table's twelve columns, from a frame with a row for each month."""
    return dict(zip(MONTH_LABELS, frame.to_numpy(), strict=True))


def inference_columns(frame):
    headings = ["Value", "Standard error", "t", "p-value", "Lower", "Upper"]
    return dict(zip(headings, frame.to_numpy().T, strict=True))


def tolerances(models, of_curves, of_others):
    return [of_curves if isinstance(LOCAL.get(name), Curve) else of_others for name in models]


def _table(caption, models, columns, rows=None, of_curves=OF_CURVES):
    """With a row for each of `models`, which are its labels unless there are other `rows`."""
    absolute, relative = (tolerances(models, of_curves, usual) for usual in (ABSOLUTE, RELATIVE))
    return Table(caption, rows or models, columns, absolute, relative)


def leading(study):
    names = study.comparison.leading
    yield from errors(study, "leading models", names)
    yield _months(study, "leading models", names)
    yield _equations(study, "Equations of the leading", names)
    yield _coefficients(study, "leading models", names)
    yield seasons(study)


def seasons(study):
    def row(months):
        fitted, held = (
            days[days.index.month.isin(months)]
            for days in (study.comparison.fitted_days, study.comparison.scored_days)
        )
        if len(fitted) < 3:
            return {}
        line = LOCAL[ANGSTROM].fit(fitted)
        (a, b), (error_a, error_b), own = (
            line.values,
            line.errors,
            scores(line.clearness(fitted), fitted),
        )
        cells = {"error of a": error_a, "error of b": error_b, "n": len(fitted), "a": a, "b": b}
        later = {"Validation": scores(line.clearness(held), held)["RMSE"]} if study.periods else {}
        return cells | later | {"R²": own["R²"], "RMSE": own["RMSE"]}

    periods = study.seasons() | {"Whole year": range(1, 13)}
    return Table(
        "each season", list(periods), dict(pd.DataFrame(map(row, periods.values())).items())
    )


def appendices(study):
    comparison = study.comparison
    ranks = comparison.ranks()
    columns = dict(ranks.items())
    columns["GPI"] = comparison.gpi()[ranks.index]
    columns["Coefficients"] = [len(comparison.fits[name].values) for name in ranks.index]
    columns["Cross-validated"] = comparison.on_unseen.RMSE[ranks.index]
    # A curve's tolerance reaches every model's GPI, through the scale.
    yield Table(
        "Ranks",
        list(ranks.index),
        columns,
        OF_CURVES,
        tolerances(ranks.index, OF_REFITTED_CURVES, 0),
    )

    others = comparison.others
    yield _equations(study, "their equations", [*comparison.leading, *others, *PUBLISHED])
    if comparison.set_aside:
        yield Words("could not be fitted", comparison.set_aside)
    yield from errors(study, "other models", others)
    yield from errors(study, "published", list(PUBLISHED), is_crossed=False)
    yield _months(study, "other models", [*others, *PAIRS_OF_THE_BIDA_STUDY])
    yield _coefficients(study, "other models", others)


def errors(study, which, names, is_crossed=True):
    comparison = study.comparison
    sets = {
        "fitted data": comparison.on_fitted,
        "cross-validation": comparison.on_unseen if is_crossed else None,
        "validation years": comparison.on_held,
    }
    for rows_scored, of_all in sets.items():
        if of_all is not None:
            scores = of_all.loc[names]
            tests = {
                "t test": np.where(scores.t < stats.t.ppf(0.975, scores.n - 1), "pass", "fail"),
                "MPE test": np.where(scores.MPE.abs() <= 10, "pass", "fail"),
            }
            caption, columns = f"Errors … {which} … {rows_scored}", dict(scores.items()) | tests
            of_curves = OF_REFITTED_CURVES if of_all is comparison.on_unseen else OF_CURVES
            yield _table(caption, names, columns, of_curves=of_curves)


def _months(study, which, names):
    means = study.scored_months(names)
    return _table(f"Monthly mean … {which}", list(means), by_month(means))


def _equations(study, caption, names):
    def printed(name):
        values = study.comparison.fits[name].values
        # In exp(−b …) the equation's own minus sign stands before b.
        return Printed(values * [1, -1, 1] if "Campbell" in name else values)

    return Table(caption, names, {"Equation": map(printed, names)})


def _coefficients(study, which, names):
    inference = pd.concat({name: study.comparison.fits[name].inference() for name in names})
    models, terms = (inference.index.get_level_values(level) for level in (0, 1))
    spelt = ["constant" if term == "1" else term.replace("×", " ") for term in terms]
    columns = {"Coefficient: its term": spelt} | inference_columns(inference)
    named_once = list(models.where(~models.duplicated(), None))
    return _table(f"Coefficients … {which}", models, columns, named_once, OF_CURVES_COEFFICIENTS)
