"""The four large numbers at the top of a report."""

from solarxl.analysis.calibration import Calibration
from solarxl.analysis.resource.exceedance import Exceedance
from solarxl.analysis.resource.solar_design import MJ_PER_KWH
from solarxl.analysis.study import Missing, Study
from solarxl.report.parts import KeyFigure, KeyFigures
from solarxl.science.calendar import MONTH_LENGTHS
from solarxl.science.variables import MJ

_NONE = "–"


def key_figures(study: Study) -> KeyFigures:
    return KeyFigures([*_of_the_year(study.exceedance), _of_angstrom(study)])


def _of_the_year(year: Exceedance | Missing) -> list[KeyFigure]:
    total, mean, low = "Yearly total, P50", "Mean per day", "Nine years in ten exceed, P90"
    if isinstance(year, Missing):
        return [KeyFigure(label, _NONE, "needs all twelve months") for label in (total, mean, low)]
    day = year.p50 / float(MONTH_LENGTHS.sum())
    return [
        KeyFigure(total, year.p50 / MJ_PER_KWH, f"kWh m⁻² ({year.p50:,.0f} MJ m⁻²)"),
        KeyFigure(mean, day, f"{MJ} ({day / MJ_PER_KWH:.2f} kWh)", 1),
        KeyFigure(low, year.p90 / MJ_PER_KWH, "kWh m⁻²" + ", rough" * year.is_short),
    ]


def _of_angstrom(study: Study) -> KeyFigure:
    label, used = "Ångström's a, b", study.calibration
    if study.line is None and used and used.form.name == "angstrom":
        digits = 3 if used.calibrated else 2
        origin = (
            f"fitted at {study.fitted_at}" if used.calibrated else f"{used.title}; not fitted here"
        )
        return KeyFigure(label, ", ".join(f"{x:.{digits}f}" for x in used.values), origin)
    if study.line is None and used and used.pooling:
        how = "partly calibrated here" if used.calibrated else "not calibrated here"
        return KeyFigure(
            "Model used", "Pooled", "from a saved calibration" if study.choice == "given" else how
        )
    if study.line is None:
        lacking = "radiation" if "sunshine" in study.station.screened else "sunshine"
        return KeyFigure(label, _NONE, f"needs {lacking}")
    a, b = study.line.values
    remark = "fitted at this station" if study.has_year_round_fit else "from only part of a year"
    return KeyFigure(
        label, f"{a:.3f}, {b:.3f}", remark if is_physical(study.line) else "not physically possible"
    )


def is_physical(line: Calibration) -> bool:
    a, b = line.values
    return bool(a >= 0 and b > 0 and a + b <= 1)
