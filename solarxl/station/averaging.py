"""Monthly and long-term means of a record. Each variable is averaged separately."""

from collections.abc import Mapping

import numpy as np

from solarxl.errors import counted, listed
from solarxl.science import averaging, calendar
from solarxl.science.arrays import Dates, Floats, Mask
from solarxl.science.variables import label_of
from solarxl.station.findings import Finding

Averaged = tuple[Dates, dict[str, Floats], list[Finding]]


def complete_months(dates: Dates, columns: Mapping[str, Floats]) -> Averaged:
    """Each month's mean, where enough of its days have a value. Rain is the month's total."""
    months = np.unique(calendar.month_start(dates))
    means, notes = {}, []
    for name, daily in columns.items():
        means[name] = averaging.monthly_means(dates, daily)[1]
        begun = np.isin(months, calendar.month_start(dates[~np.isnan(daily)]))
        lost = months[begun & np.isnan(means[name])].astype("M8[M]")
        if lost.size:
            message = (
                f"The monthly means leave out {counted(len(lost), 'month')} of {label_of(name)}: "
                f"{listed(list(lost))}. A month is left out if at least {averaging.MISSING_DAYS} "
                f"days are missing, or {averaging.MISSING_RUN} days in a row."
            )
            notes.append(Finding("incomplete_month", message, variable=name))
    if "rain" in means:
        means["rain"] = means["rain"] * calendar.days_in_month(months)
    return months, means, notes


def long_term(months: Dates, columns: Mapping[str, Floats], paired: bool) -> Averaged:
    """Twelve means over all of each variable's years, or over the `paired` months alone."""
    notes, kept = [], _paired_months(months, columns)
    if any((~kept & ~np.isnan(column)).any() for column in columns.values()):
        both = " and sunshine" if "sunshine" in columns else ""
        message = (
            f"A fit uses the means of the {kept.sum():,} months that have radiation{both}. "
            "Everywhere else, the long-term mean of a variable uses all the years that have it."
        )
        notes.append(Finding("paired_months", message, "note"))
    if paired:
        columns = {name: np.where(kept, column, np.nan) for name, column in columns.items()}
    means = {name: averaging.long_term_means(months, column) for name, column in columns.items()}
    return calendar.UNDATED_MONTHS, means, notes


def _paired_months(months: Dates, columns: Mapping[str, Floats]) -> Mask:
    """The months with radiation and sunshine; all, at a time of year that has no such month."""
    has_both = ~np.isnan(columns.get("radiation", np.nan) + columns.get("sunshine", 0))
    has_both = np.broadcast_to(has_both, months.shape)
    month_of_year = calendar.month_of(months)
    return has_both | ~np.isin(month_of_year, month_of_year[has_both])
