"""The monthly table, the seasons, and each model's estimates by month."""

import numpy as np

from solarxl.analysis import year
from solarxl.analysis.comparison import Comparison
from solarxl.analysis.results import Calibration
from solarxl.analysis.study import Study, by_month
from solarxl.science.arrays import Floats
from solarxl.science.calendar import MONTH_LABELS, MONTH_NAMES
from solarxl.science.published import BIDA_PAIRS
from solarxl.science.sun import ratio
from solarxl.science.variables import MJ, VARIABLES
from solarxl.workbooks.page import Column
from solarxl.workbooks.report.sheets import Sheets, radiation_source


class MonthlySheet:
    """The sheet, with the ranges of its columns (`ranges`) and of its models' rows (`models`)."""

    def __init__(self, sheets: Sheets, study: Study) -> None:
        self.page = sheets.new("Monthly", "Monthly means", [26, *[13] * 12])
        self.ranges: dict[str, str] = {}
        self.models: dict[str, str] = {}
        self.lowest: dict[str, float] = {}
        self._main_table(study)
        self._weather_table(study)
        self._seasons(study)
        if isinstance(study.comparison, Comparison):
            self._model_table(study, study.comparison)

    def _add(self, caption: str, columns: dict[str, tuple[Column, Floats]]) -> None:
        rows = list(zip(MONTH_LABELS, *(values for _, values in columns.values()), strict=True))
        block = self.page.table(caption, [Column("Month"), *(c for c, _ in columns.values())], rows)
        self.ranges |= {name: block.column(index) for index, name in enumerate(["month", *columns])}

    def _main_table(self, study: Study) -> None:
        means = study.year
        values = {"daylength": means.daylength, "h0": means.h0}
        if (sunshine := means.screened.get("sunshine")) is not None:
            values |= {"sunshine": sunshine, "s": ratio(sunshine, means.daylength)}
        if study.estimated is not None:
            values["estimate"] = study.estimated
        if (measured := means.screened.get("radiation")) is not None:
            values |= {"radiation": measured, "k": ratio(measured, means.h0)}
            if "estimate" in values:
                values["error"] = 100 * ratio(values["estimate"] - measured, measured)
        shown = values.get("radiation", values.get("estimate", study.radiation))
        if not np.allclose(study.radiation, shown, rtol=0, atol=0.005, equal_nan=True):
            values["filled"] = study.radiation
        columns = {
            "sunshine": Column("Sunshine S (h)", 2),
            "daylength": Column("Day length S0 (h)", 2),
            "s": Column("s = S/S0", 4),
            "radiation": Column(f"Measured H ({MJ})", 2),
            "h0": Column(f"H0 ({MJ})", 2),
            "k": Column("K = H/H0", 4),
            "estimate": Column(f"Estimated H ({MJ})", 2),
            "error": Column("Error of the estimate (%)", 2),
            "filled": Column(f"H, gaps filled ({MJ})", 2),
        }
        caption = "Long-term monthly means"
        if calibration := study.calibration:
            state = "" if calibration.calibrated else ", uncalibrated"
            caption += f", with radiation estimated by {calibration.model}{state}"
        self._add(caption, {n: (column, values[n]) for n, column in columns.items() if n in values})
        notes = []
        if study.station.dated or study.station.origin:
            notes.append("Each variable is averaged over all of its own years.")
        if "error" in values and study.station.dated:
            notes.append(
                "The estimates are the Data sheet's, for the rows that have a measurement."
            )
        if "filled" in values:
            notes.append("The last column covers the whole record, and is behind the year's total.")
        if study.station.step == "daily":
            notes.append("A month that lacks 11 days, or 5 in a row, is left out (WMO).")
            notes.append("S0 and H0 are those of each month's mean day.")
        if notes:
            self.page.note(" ".join(notes))

    def _weather_table(self, study: Study) -> None:
        columns = {
            name: (Column(variable.heading, 1), study.year.screened[name])
            for name, variable in VARIABLES.items()
            if name in study.year.screened and name not in ("radiation", "sunshine")
        }
        if columns:
            self._add("Long-term monthly means of the weather; rain is the month's total", columns)

    def _seasons(self, study: Study) -> None:
        radiation = study.radiation
        if np.isnan(radiation).all():
            return
        shares = year.shares(radiation)
        extremes = {"Best": np.nanargmax(radiation), "Worst": np.nanargmin(radiation)}
        rows = [
            [f"{w} month: {MONTH_NAMES[i]}", radiation[i], shares[i]] for w, i in extremes.items()
        ]
        parts = year.season_means(shares)
        rows += [
            [name, mean, 6 * parts[name]] for name, mean in year.season_means(radiation).items()
        ]
        columns = [Column("Period"), Column(f"Mean H ({MJ})", 2, 2)]
        columns.append(Column("Share of the year (%)", 1, 2))
        self.page.table("Best and worst months, and the seasons", columns, rows)
        self.page.note(
            f"{radiation_source(study)} "
            "In West Africa, November to April is the dry season and May to October the rainy one. "
            "A share is of the sum of the twelve monthly means, and needs all twelve."
        )

    def _model_table(self, study: Study, comparison: Comparison) -> None:
        sample = comparison.validation or comparison.sample
        shown: list[Calibration] = [
            *comparison,
            *(entry for entry in comparison.published if entry.model in BIDA_PAIRS),
        ]
        series = {"Measured": by_month(sample)}
        if np.isnan(series["Measured"]).all():  # a few weeks, and no whole month
            return
        shown = [entry for entry in shown if entry.holdout or not comparison.validation]
        series |= {entry.model: by_month(sample, entry) for entry in shown}
        years = ", in the validation years" if comparison.validation else ""
        block = self.page.table(
            f"Measured and estimated radiation by month ({MJ}){years}",
            [Column("Model"), *(Column(month, 2) for month in MONTH_LABELS)],
            [[name, *values] for name, values in series.items()],
            bold=0,
        )
        if study.station.step == "daily":
            self.page.note(
                "For the months in which the models are scored. On a day that lacks an input, a "
                "model is taken to make its mean error of that month."
            )
        self.models = {name: block.row(index, 1) for index, name in enumerate(series)}
        self.lowest = {
            name: float(np.nan_to_num(np.fmin.reduce(values))) for name, values in series.items()
        }
