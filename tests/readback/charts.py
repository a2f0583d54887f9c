"""The charts that a report should have, sheet by sheet. To expect another, yield one more."""

import math

import numpy as np
import pandas as pd
from scipy import stats
from textbook import sun
from textbook.models import ANGSTROM, PAIRS_OF_THE_BIDA_STUDY
from textbook.record import monthly_means, yearly_totals
from textbook.study import root_mean_square
from textbook.sun import MJ_PER_KWH

from readback.matching import FOUR_DECIMALS, Chart, Series
from readback.model_tables import MONTH_LABELS, OF_REFITTED_CURVES, tolerances
from readback.records import NEW_RADIOMETER

MOST_DAYS, MOST_POINTS = 800, 4000
GROUPS = {
    "Published coefficients": PAIRS_OF_THE_BIDA_STUDY,
    "Forms of the sunshine equation": [
        "Quadratic", "Cubic", "Linear-logarithmic", "Logarithmic", "Linear-exponential",
        "Exponential", "Louche", "Power",
    ],
    "Akpootu": ["Exponential power", "Quadratic times cos latitude", "Quadratic over cos latitude"],
    "Sunshine with weather": [
        "Sunshine and temperature", "Sunshine, temperature and humidity",
        "Sunshine and humidity", "Sunshine and rain", "Sunshine, temperature, humidity and rain",
    ],
}  # fmt: skip


def expected_charts(study):
    sheets = [summary, yearly, through_the_year]
    sheets += [residuals, scatters, models] if study.comparison else []
    sheets += [sunshine, design] if study.has_sunshine else [design]
    return [chart for sheet in sheets for chart in sheet(study)]


def _chart(title, xs, named_values):
    return Chart(title, [Series(name, xs, ys) for name, ys in named_values.items()])


def _by_month(title, named_values):
    return _chart(title, MONTH_LABELS, named_values)


def _next_five(value):
    """The end of an axis, which leaves a little room above the value."""
    return 5 * math.ceil((value + 0.05) / 5)


def _as_serials(dates):
    return (dates - pd.Timestamp("1899-12-30")).days


def _in_years(dates):
    return dates.year + (dates.day_of_year - 1) / 365.25


def _measured_and_estimated(study):
    both = pd.DataFrame({"Measured": study.measured, "Estimated": study.estimated})
    return both.dropna(axis=1, how="all")


def summary(study):
    band = study.band
    series = {"Below the band": band.lower, "90 %": band.upper - band.lower}  # stacked
    series["Radiation" if study.has_radiation else "Estimated"] = study.radiation
    if study.has_radiation and not study.band_spans_years:
        series["Model's estimate"] = band.centre
    yield _by_month("through the year", series)


def yearly(study):
    means = _measured_and_estimated(study).apply(monthly_means)
    if year := study.record.validate_from:
        estimated, is_later = means.pop("Estimated"), means.index.year >= year
        means = means.assign(calibration=estimated[~is_later], validation=estimated[is_later])
    place = _as_serials if len(study.days) <= MOST_DAYS else _in_years
    chart = _chart("whole record", place(means.index + pd.Timedelta(days=14)), means)
    if NEW_RADIOMETER in study.days.index:
        top = _next_five(means.max(axis=None))
        chart.series.append(Series("Level shift", [place(NEW_RADIOMETER)] * 2, [0, top]))
    yield chart

    if yearly_totals(study.filled).count() >= 2:
        totals = pd.DataFrame({"Measured": yearly_totals(study.measured.fillna(0))})
        totals = totals.assign(Estimated=yearly_totals(study.estimated_part))
        totals = totals.assign(P50=study.p50, P90=study.p90)
        yield _chart("Yearly totals", totals.index.astype(str), totals / MJ_PER_KWH)


def through_the_year(study):
    if len(study.days) <= MOST_DAYS:
        serials = _as_serials(study.days.index)
        yield _chart("Daily radiation", serials, _measured_and_estimated(study))

    year = study.year
    radiation, clearness = {"Estimated": year.estimate}, study.radiation / year.h0
    if study.has_radiation and year.radiation.notna().all():
        radiation["Measured"], clearness = year.radiation, year.k
    elif study.has_radiation:
        radiation |= {"Measured": year.radiation, "filled": study.radiation}
    if study.periods:
        del radiation["Estimated"]
    yield _by_month("Global radiation", radiation)
    for name, days in study.periods.items():
        yield _by_month(f"Measured and estimated, {name}", study.means_on(days))
    if study.has_sunshine:
        yield _by_month("Sunshine", {"Sunshine": year.sunshine, "Day length": year.daylength})
        yield _by_month("Clearness and relative sunshine", {"K": clearness, "s": year.s})
    else:
        yield _by_month("Clearness index", {"K": clearness})
    yield _by_month("Temperature", {"Maximum": year.tmax, "Minimum": year.tmin})


def residuals(study):
    errors = (study.estimated - study.measured).dropna()
    figures = [("MBE", "mean"), ("RMSE", root_mean_square)]
    for name, part in _by_period(study, errors).items():
        by_month = part.groupby(part.index.month).agg(figures).reindex(sun.MONTHS)
        yield _by_month(f"Residuals by month … {name}".strip("… "), by_month)
    years = pd.RangeIndex(errors.index.year.min(), errors.index.year.max() + 1)
    by_year = errors.groupby(errors.index.year).agg(figures).reindex(years)
    if year := study.record.validate_from:
        bias = by_year.pop("MBE")
        by_year = by_year.assign(calibration=bias[years < year], validation=bias[years >= year])
    if len(years) > 1:
        yield _chart("Residuals by year", years.astype(str), by_year)


def _by_period(study, values):
    return {name: values.loc[days.index] for name, days in study.periods.items()} or {"": values}


def scores_of(xs, ys):
    """As a scatter prints them."""
    return f"n = {len(xs):,}, R² = {xs.corr(ys) ** 2:.3f}"


def agreement(both):
    rmse = root_mean_square(both.Estimated - both.Measured)
    return f"{scores_of(both.Measured, both.Estimated)}… RMSE = {rmse:.2f}"


def pairs_by_period(study):
    return _by_period(study, _measured_and_estimated(study).dropna())


def _days_and_line(title, scores, xs, ys, line):
    """The line is there twice: LibreOffice would hide the first behind the points."""
    stride = math.ceil(len(xs) / MOST_POINTS)
    points = Series(f"Days: {scores}", xs.iloc[::stride], ys.iloc[::stride])
    return Chart(title, [points, line, line])


def _line(a, b, xs):
    ends = np.array([xs.min(), xs.max()])
    return Series(
        f"K = {a:.4g} {'+' if b > 0 else '−'} {abs(b):.4g}".replace("-", "−"), ends, a + b * ends
    )


def scatters(study):
    year = study.year.dropna(subset="k")
    for title, xs in (("mean temperature", year.tmean), ("relative humidity", year.humidity)):
        fit = stats.linregress(xs, year.k)
        points = Series(f"Months: {scores_of(xs, year.k)}", xs, year.k)
        yield Chart(f"against {title}", [points, _line(fit.intercept, fit.slope, xs)])

    s, k = study.comparison.fitted_days.s, study.comparison.fitted_days.k
    line = _line(*study.angstrom, s)
    yield _days_and_line("against relative sunshine", scores_of(s, k), s, k, line)

    for name, both in pairs_by_period(study).items():
        ends = [both.min(axis=None) // 5 * 5, _next_five(both.max(axis=None))]
        title = f"{name.capitalize()} years" if name else "Estimated against measured"
        diagonal = Series("1:1", ends, ends)
        yield _days_and_line(title, agreement(both), both.Measured, both.Estimated, diagonal)


def monthly_errors(study, names):
    means = study.scored_months(dict.fromkeys(names))
    return means.drop(columns="Measured").sub(means.Measured, axis=0)


def models(study):
    comparison = study.comparison
    leading = [study.model, ANGSTROM, *comparison.leading]
    yield _by_month("leading models", monthly_errors(study, leading))
    for title, group in GROUPS.items():
        names = [name for name in group if name in comparison.fits and name != study.model]
        for part in np.array_split(names, math.ceil(len(names) / 4)):
            yield _by_month(title, monthly_errors(study, [study.model, *part]))
    errors = comparison.on_unseen.RMSE[comparison.by_error]
    absolute = tolerances(errors.index, OF_REFITTED_CURVES, FOUR_DECIMALS)
    yield Chart("Errors of the models", [Series("RMSE", errors.index, errors, absolute)])


def sunshine(study):
    hours = {"Measured": study.year.sunshine, "Estimated": study.best_sunshine_fit.fittedvalues}
    yield _by_month("Measured and estimated sunshine", hours)
    radiation = study.radiation_from_estimated_sunshine
    yield _by_month("from estimated sunshine", {"Estimated": radiation})


def design(study):
    flat, diffuse = study.radiation, sun.diffuse(study.radiation, study.latitude)
    parts = {"Global": flat, "Diffuse": diffuse, "Beam": flat - diffuse}
    yield _by_month("diffuse and beam", parts)
    planes = {"Horizontal": flat, f"{study.best_tilt}°": study.by_tilt[study.best_tilt]}
    yield _by_month("Peak sun hours", pd.DataFrame(planes) / MJ_PER_KWH)
