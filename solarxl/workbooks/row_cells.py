"""The cells of a table that has a row for each of a station's."""

import numpy as np

from solarxl.analysis.estimate import Estimates
from solarxl.science.arrays import Floats
from solarxl.science.calendar import FIRST_SERIAL_DATE, MONTH_LABELS
from solarxl.station.station import Station
from solarxl.workbooks.sheets.page import Column


def numbers(values: Floats, decimals: int) -> list[float | None]:
    """Rounded, and None for NaN."""
    cells: list[float | None] = np.where(
        np.isnan(values), np.array(None), values.round(decimals)
    ).tolist()
    return cells


def time_column(station: Station) -> tuple[Column, list[object]]:
    """The column that says when each row is."""
    if not station.dated:
        labels: list[object] = [station.label(i) for i in range(len(station))]
        return Column("Month" if labels[0] in MONTH_LABELS else "Day"), labels
    is_too_early = station.dates.min() < FIRST_SERIAL_DATE
    dates = station.dates.astype(str) if is_too_early else station.dates
    return Column("Date", "yyyy-mm-dd"), dates.tolist()


def model_titles(result: Estimates) -> list[str | None]:
    """The display name of each row's model."""
    titles = {calibration.model: calibration.title for calibration, _ in result.used}
    return [titles.get(name) for name in result.model.tolist()]


def models_used(result: Estimates) -> tuple[list[Column], list[list[object]]]:
    """The columns and rows of the table that says what is behind those names."""
    columns = [Column("Model"), Column("Code name"), Column("Rows", "#,##0"), Column("Equation")]
    return columns, [[entry.title, entry.model, n, entry.equation] for entry, n in result.used]
