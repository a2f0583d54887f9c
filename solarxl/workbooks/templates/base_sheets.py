"""What every template has: its Input sheet, the sun's geometry, and the checks of the input.

The name `ready` is TRUE only when nothing is wrong, and until then every result stays blank.
"""

from collections.abc import Iterator, Sequence

from solarxl.science import screen
from solarxl.science.calendar import MEAN_DAYS, MONTH_LABELS, MONTH_LENGTHS
from solarxl.science.sun import DEFAULT_METHOD, METHODS, SECONDS_PER_DAY
from solarxl.science.variables import MJ, VARIABLES, label_of
from solarxl.station.checks import plausibility
from solarxl.workbooks.sheets import styles
from solarxl.workbooks.templates import inputs
from solarxl.workbooks.templates.book import MONTH, Field, Live, TemplateBook, given, when
from solarxl.workbooks.templates.inputs import InputCell

_FEWEST_MONTHS = 3
_CONSTANTS = (
    ("solar_constant", "Solar constant (W m⁻²)", METHODS[DEFAULT_METHOD].solar_constant),
    ("seconds_per_day", "Seconds in a day", SECONDS_PER_DAY),
    ("obliquity", "Greatest declination (°)", 23.45),
    ("orbit_swing", "Amplitude of the eccentricity factor", 0.033),
    ("dead_sensor", "Lowest possible clearness index K", screen.DEAD_SENSOR_CLEARNESS),
    ("sunshine_allowance", "Sunshine allowed beyond the day length (h)", screen.SUNSHINE_ALLOWANCE),
)


def add_base_sheets(
    book: TemplateBook,
    required: Sequence[str],
    optional: Sequence[str] = (),
    settings: Sequence[InputCell] = (),
    problems: Sequence[tuple[str, str]] = (),
    validation: bool = False,
) -> None:
    """Afterwards formulas can use each variable, `h0`, `daylength`, `s` and `k` as a column."""
    latitude, variables = inputs.latitude_setting(book.station), [*required, *optional]
    inputs.input_sheet(book, required, optional, [latitude, *settings])
    prefixes = ["", "validation_"] if validation else [""]
    if validation:
        inputs.validation_sheet(book, variables)
    book.values(book.workings, "Constants", _CONSTANTS)
    _geometry(book)
    found = [(f"NOT({setting.is_valid})", setting.prompt) for setting in (latitude, *settings)]
    found += [problem for prefix in prefixes for problem in _problems(book, prefix, required)]
    _checks(book, latitude, [*found, *problems])
    _data(book, variables)


def exposure(phi: str, delta: str, omega: str) -> str:
    """The bracket of the equation for H0, from formulas for its angles in radians."""
    return f"COS({phi})*COS({delta})*SIN({omega})+{omega}*SIN({phi})*SIN({delta})"


def _h0(latitude: str, sunset: str) -> str:
    phi, delta, omega = f"RADIANS({latitude})", "RADIANS([declination])", f"RADIANS({sunset})"
    return (
        f"seconds_per_day/PI()*solar_constant/10^6*[eccentricity]*({exposure(phi, delta, omega)})"
    )


def _geometry(book: TemplateBook) -> None:
    known = "latitude_known"
    declination = Live("obliquity*SIN(2*PI()*(284+[day])/365)", "SOLAR_DECLINATION([month])")
    eccentricity = Live("1+orbit_swing*COS(2*PI()*[day]/365)", "ECCENTRICITY_FACTOR([month])")
    angle = "DEGREES(ACOS(-TAN(RADIANS(latitude))*TAN(RADIANS([declination]))))"
    sunset = when(known, angle, "SUNSET_HOUR_ANGLE(latitude,[month])")
    daylength = when(known, "2*[sunset]/15", "DAYLENGTH(latitude,[month])")
    h0 = when(known, _h0("latitude", "[sunset]"), "EXTRATERRESTRIAL_H0(latitude,[month])")
    mirror_h0 = when(known, _h0("-latitude", "180-[sunset]"))
    fields = [
        Field("month", "Month", None, MONTH_LABELS),
        Field("number", "Number", 0, range(1, 13)),
        Field("days", "Days", 0, MONTH_LENGTHS.tolist()),
        Field("day", "Mean day n", 0, MEAN_DAYS.tolist()),
        Field("declination", "Declination δ (°)", 3, declination),
        Field("eccentricity", "Eccentricity factor E0", 4, eccentricity),
        Field("sunset", "Sunset hour angle ωs (°)", 3, sunset),
        Field("daylength", "Day length S0 (h)", 3, daylength),
        Field("h0", f"H0 ({MJ})", 3, h0),
        Field("mirror_h0", f"H0, other hemisphere ({MJ})", 3, mirror_h0),
    ]
    caption = "Solar geometry on each month's mean day (Cooper 1969, Klein 1977)"
    book.table(book.workings, caption, fields)


def _problems(
    book: TemplateBook, prefix: str, required: Sequence[str]
) -> Iterator[tuple[str, str]]:
    """Conditions with their prompts: the rules of station/checks/plausibility.py, as formulas."""
    sheet = "Validation" if prefix else "Input"
    sunshine, radiation = f"{prefix}input.sunshine", f"{prefix}input.radiation"
    both = [f"{prefix}input.{name}" for name in required]
    known = f"AND(latitude_known,{given(*both)})"
    ratios = {"s": f"[{sunshine}]/[daylength]", "mirror_s": f"[{sunshine}]/(24-[daylength])"}
    if "radiation" in required:
        ratios |= {"k": f"[{radiation}]/[h0]", "mirror_k": f"[{radiation}]/[mirror_h0]"}
    fields = [MONTH]
    for key, formula in ratios.items():
        heading = key[-1].replace("k", "K") + ", other hemisphere" * key.startswith("mirror")
        fields.append(Field(f"{prefix}test.{key}", heading, 4, when(known, formula)))
    purpose = "used to check the units and the sign of the latitude"
    book.table(book.workings, f"Ratios from the {sheet} sheet, {purpose}", fields)

    def test(key: str) -> str:
        return f"[{prefix}test.{key}:]"

    count = f"COUNT({test('s')})"
    has_impossible = f'SUMPRODUCT(1*([{prefix}check:]<>""))>0'
    fix = "Check the values, their units and the sign of the latitude."
    yield has_impossible, f"The red rows on the {sheet} sheet have impossible values. {fix}"
    begun = f"COUNT([{both[0]}~{both[-1]}:])>0" if prefix else "TRUE"
    least = _FEWEST_MONTHS if "radiation" in required else 1
    fix = f"type the {' and '.join(map(label_of, required))} for at least {least} of the months."
    yield f"AND({begun},{count}<{least})", f"On the {sheet} sheet, {fix}"
    is_ratio = f"AND({count}>={_FEWEST_MONTHS},MAX([{sunshine}:])<={plausibility.RATIO_AT_MOST})"
    fix = "Type it in hours a day."
    yield is_ratio, f"The sunshine on the {sheet} sheet looks like the ratio S/S0. {fix}"
    reversed_seasons = [
        f"AND(ABS(latitude)>={least_latitude},{count}>=6,"
        f"IFERROR(CORREL([{prefix}input.{name}:],[{ceiling}:]),0)<{plausibility.REVERSED})"
        for name, ceiling, least_latitude in plausibility.SEASON_TESTS
        if name in required
    ]
    if "radiation" in required:
        too_low = f"IFERROR(PERCENTILE({test('k')},0.9)<{plausibility.LOWEST_TOP_CLEARNESS},FALSE)"
        fix = "If it is in kWh, multiply it by 3.6."
        yield too_low, f"The radiation on the {sheet} sheet is too low to be right. {fix}"
        here, there = (
            f"(1-MAX(CORREL({test(m + 'k')},{test(m + 's')}),0)^2)" for m in ("", "mirror_")
        )
        better = f"{there}<{plausibility.WELL_EXPLAINED},{there}<{plausibility.FAR_BETTER}*{here}"
        reversed_seasons.append(f"IFERROR(AND({count}>=10,{better}),FALSE)")
    is_reversed = f"IF(latitude_known,OR({','.join(reversed_seasons)}),FALSE)"
    cause = f"The seasons on the {sheet} sheet match the other hemisphere."
    yield is_reversed, f"{cause} Check the sign of the latitude. South is negative."


def _checks(book: TemplateBook, latitude: InputCell, problems: Sequence[tuple[str, str]]) -> None:
    needs_addin = "This workbook needs the solarxl add-in. Install it, or use the portable edition."
    tests = [Live("0", "IF(ISERROR(SOLARXL_VERSION()),1,0)")]
    tests += [Live(f"IF({test},1,0)") for test, _ in problems]
    prompts = [needs_addin, *(prompt for _, prompt in problems)]
    fields = [Field("prompt", "Message", None, prompts, 8), Field("applies", "Applies", 0, tests)]
    caption = "Checks of the input (the first message that applies is shown)"
    book.table(book.workings, caption, fields)
    first = 'IFERROR(INDEX([prompt:],MATCH(1,[applies:],0)),"")'
    known = ("latitude_known", "The latitude can be used", Live(latitude.is_valid))
    ready = ("ready", "Every check passes", Live('problem=""'))
    book.values(book.workings, "Result of the checks", [known, ready])
    row = book.workings.line([(Live(first), styles.NOTE, len(book.workings.widths))])
    book.names["problem"] = f"Workings!$A${row}"


def _data(book: TemplateBook, variables: Sequence[str]) -> None:
    def checked(name: str) -> Live:
        cell = f"[input.{name}]"
        if name == "tmean" and "tmax" in variables:
            derived = when(given("input.tmax", "input.tmin"), "([input.tmax]+[input.tmin])/2").plain
            return when("ready", f"IF(ISNUMBER({cell}),{cell},{derived})")
        return when(f"AND(ready,ISNUMBER({cell}))", cell)

    # Sunshine and the weather stand side by side, so that a function can take them as one block.
    ordered = sorted(variables, key=lambda name: name != "radiation")
    fields = [Field(name, VARIABLES[name].heading, 2, checked(name)) for name in ordered]
    call = "RELATIVE_SUNSHINE([sunshine],latitude,[month])"
    relative = when(given("sunshine"), "[sunshine]/[daylength]", call)
    fields.append(Field("s", "s = S/S0", 4, relative))
    if "radiation" in variables:
        call = "CLEARNESS_INDEX([radiation],latitude,[month])"
        fields.append(Field("k", "K = H/H0", 4, when(given("radiation"), "[radiation]/[h0]", call)))
    book.table(book.workings, "The data (blank until every check passes)", [MONTH, *fields])
