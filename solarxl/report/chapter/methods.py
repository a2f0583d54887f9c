"""The equations of the solar geometry, of the models and of the statistics."""

from collections.abc import Iterable, Iterator, Sequence

from solarxl.analysis.calibration import Calibration, symbols
from solarxl.analysis.pooled import pool
from solarxl.analysis.provenance import Provenance
from solarxl.errors import listed
from solarxl.report.methods_paragraph import named
from solarxl.report.parts import Equation, Paragraph, Part, Subheading
from solarxl.report.sections import method
from solarxl.science.forms import Trendline
from solarxl.science.models import POOLED
from solarxl.science.scores import ACCEPTABLE_MPE, LABELS, Conventions
from solarxl.science.sun import METHODS, POLAR_LATITUDE
from solarxl.science.variables import MJ

_POLAR = " In polar night ωs is 0, and when the sun does not set it is 180°."


def geometry(records: Sequence[Provenance], has_months: bool) -> Iterator[Part]:
    orbit = METHODS[records[0].method]
    is_polar = any(abs(record.latitude) > POLAR_LATITUDE for record in records)
    yield Subheading("Solar geometry")
    yield Paragraph(
        f"The solar declination δ ({orbit.source}) and the eccentricity factor E0 on day n of the "
        "year are"
    )
    yield from map(Equation, orbit.equations)
    yield Paragraph(
        "At latitude φ, the sunset hour angle ωs, the day length S0 (h) and the extraterrestrial "
        f"radiation on a horizontal surface H0 ({MJ}) are"
    )
    yield from map(Equation, (method.SUNSET, method.DAY_LENGTH, method.H0))
    yield Paragraph(
        f"The solar constant Gsc is {orbit.solar_constant:.5g} W m⁻². In the last equation, ωs is "
        "in radians." + _POLAR * is_polar + f" {method.MEAN_DAY}" * has_months
    )


def forms(entries: Iterable[Calibration], opening: str) -> Iterator[Part]:
    """Each model's equation, with letters for the coefficients that are fitted."""
    distinct = list({entry.title: entry for entry in entries}.values())
    yield Subheading("Models of the clearness index")
    has_sunshine = any("sunshine" in entry.form.needs for entry in distinct)
    yield Paragraph(
        "The clearness index K is the global radiation H as a fraction of H0"
        + ", and the relative sunshine s is the sunshine duration S as a fraction of S0"
        * has_sunshine
        + ":"
    )
    yield Equation("K = H / H0" + ",  s = S / S0" * has_sunshine)
    yield Paragraph(opening)
    for entry in distinct:
        yield Paragraph(f"The {named(entry)} is")
        yield Equation(entry.form.equation())
    totals = {"day" if e.step == "daily" else "month" for e in distinct if "rain" in e.form.needs}
    rain = f" The rain P is the total for the {' or the '.join(sorted(totals))}." * bool(totals)
    yield Paragraph(f"The symbols are as follows. {symbols(distinct)}.{rain}")


def fitting(entries: Sequence[Calibration], folds: Iterable[str]) -> Iterator[Part]:
    yield Subheading("Fitting and choosing a model")
    local = {entry.title: entry.fit_on for entry in entries if not entry.pooling}
    on_radiation = [title for title, scale in local.items() if scale == "radiation"]
    which = "The models were fitted by least squares on the clearness index."
    if len(on_radiation) == len(local):
        which = "The models were fitted by least squares on the radiation."
    elif on_radiation:
        which = (
            "The models were fitted by least squares on the clearness index, except for these, "
            f"which were fitted on the radiation: {'; '.join(on_radiation)}."
        )
    trendlines = (e for e in entries if isinstance(e.form, Trendline) and e.fit_on == "clearness")
    if on_logarithms := list(dict.fromkeys(entry.title for entry in trendlines)):
        which += f" For {listed(on_logarithms)}, the logarithm of the index was used."
    yield Paragraph(f"{which} All were scored on the same data, with unrounded coefficients.")
    fold = " or ".join(dict.fromkeys(folds))
    yield Paragraph(
        f"The models were compared by cross-validation, in which one {fold} at a time was left "
        "out of the fit and then estimated. "
        + method.RECOMMENDATION
        + f" {method.ENOUGH_DAYS}" * any(entry.step == "daily" for entry in entries)
    )
    if any(entry.model == POOLED.name for entry in entries):
        yield Paragraph(f"The Pooled model also uses data from other stations. {method.POOLED}")


def other_stations() -> Paragraph:
    return Paragraph(
        f"{pool.load().credit} Only those with the right variables are used for a site."
    )


def statistics(conventions: Conventions, kind: str) -> Iterator[Part]:
    equations = method.statistic_equations(conventions)
    del equations["r"]  # which is in words
    labels = {name: LABELS[name].split()[0] for name in equations}
    errors = ["mbe", "mae", "rmse", "mpe", "mape", "rrmse"]
    names = [f"the {method.NAMES[name].lower()} ({labels[name]})" for name in errors]
    yield Paragraph(
        f"In these equations, E is an estimated value and M is the {kind} one. Each sum is over "
        f"the n pairs, and a bar marks a mean. The errors are described by {listed(names)}:"
    )
    yield from (Equation(f"{labels[name]} = {equations[name]}") for name in errors)
    yield Paragraph(
        f"An MPE within ±{ACCEPTABLE_MPE} % was taken as acceptable. The bias was tested with the "
        f"t statistic ({conventions.t_test}, with n − 1 degrees of freedom):"
    )
    yield Equation(f"t = {equations['t']}")
    yield Paragraph(
        "Agreement is described by Pearson's correlation r, the efficiency NSE (Nash and Sutcliffe "
        "1970), the index of agreement IA (Willmott 1981), and the coefficient of determination R² "
        "of the clearness index, where a hat marks an estimate:"
    )
    yield from (Equation(f"{labels[name]} = {equations[name]}") for name in ("nse", "ia", "r2_fit"))
    yield Paragraph(
        "The models were also ranked by each of seven statistics, and the ranks were added up. "
        f"{method.FITTING['Rank sum']} {method.FITTING['GPI']}"
    )
