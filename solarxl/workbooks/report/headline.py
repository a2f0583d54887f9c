"""The four large numbers at the top of the Summary."""

from dataclasses import dataclass

from solarxl.analysis.calibration import Calibration
from solarxl.analysis.resource.exceedance import Exceedance
from solarxl.analysis.resource.solar_design import MJ_PER_KWH
from solarxl.analysis.study import Missing, Study
from solarxl.science.calendar import MONTH_LENGTHS
from solarxl.science.published import DEFAULTS
from solarxl.science.variables import MJ
from solarxl.workbooks.sheets import styles
from solarxl.workbooks.sheets.page import Page

_SPANS = (2, 4, 4, 4)
_NONE = "–"


@dataclass(frozen=True)
class _Tile:
    label: str
    figure: float | str
    below: str
    number_format: str = "General"


def headline(page: Page, study: Study) -> None:
    placed = list(zip([*_of_the_year(study.exceedance), _of_angstrom(study)], _SPANS, strict=True))
    large = styles.TILE_FIGURE
    page.line((tile.label, styles.TILE, span) for tile, span in placed)
    page.line((tile.figure, large.but(format=tile.number_format), span) for tile, span in placed)
    page.line((tile.below, styles.TILE, span) for tile, span in placed)


def _of_the_year(year: Exceedance | Missing) -> list[_Tile]:
    total, mean, low = "Yearly total, P50", "Mean day", "Nine years in ten exceed, P90"
    if isinstance(year, Missing):
        return [_Tile(label, _NONE, "needs all twelve months") for label in (total, mean, low)]
    day = year.p50 / float(MONTH_LENGTHS.sum())
    return [
        _Tile(total, year.p50 / MJ_PER_KWH, f"kWh m⁻² ({year.p50:,.0f} MJ m⁻²)", "#,##0"),
        _Tile(mean, day, f"{MJ} ({day / MJ_PER_KWH:.2f} kWh)", "0.0"),
        _Tile(low, year.p90 / MJ_PER_KWH, "kWh m⁻²" + ", rough" * year.is_short, "#,##0"),
    ]


def _of_angstrom(study: Study) -> _Tile:
    label, used = "Ångström's a, b", study.calibration
    if study.line is None and used and used.pooling:
        how = "partly calibrated here" if used.calibrated else "not calibrated here"
        return _Tile("Model used", "Pooled", how)
    if study.line is None and not uses_fao56(study):
        lacking = "radiation" if "sunshine" in study.station.screened else "sunshine"
        return _Tile(label, _NONE, f"needs {lacking}")
    if study.line is None:
        a, b = DEFAULTS["angstrom"].values
        return _Tile(label, f"{a:.2f}, {b:.2f}", "FAO-56's; not fitted here")
    a, b = study.line.values
    remark = "fitted at this station" if study.has_year_round_fit else "from only part of a year"
    return _Tile(
        label, f"{a:.3f}, {b:.3f}", remark if is_physical(study.line) else "not physically possible"
    )


def uses_fao56(study: Study) -> bool:
    return bool(study.calibration and study.calibration.model == DEFAULTS["angstrom"].name)


def is_physical(line: Calibration) -> bool:
    a, b = line.values
    return bool(a >= 0 and b > 0 and a + b <= 1)
