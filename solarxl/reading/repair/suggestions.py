"""Choose the fixes to test for an error or a finding. Each needs some evidence in the file."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

from solarxl.errors import SolarXLError
from solarxl.fixes import Fix, LeaveOut, SetLatitude, SetStep, SetUnit, together
from solarxl.reading.options import Options
from solarxl.reading.stages import Reader
from solarxl.science.units import find_unit
from solarxl.science.variables import ESSENTIAL, KINDS
from solarxl.station import Finding, Station
from solarxl.station.units.inference import plausible_units
from solarxl.station.units.resemblance import look_swapped


def for_refusal(error: SolarXLError, reader: Reader, options: Options) -> list[Fix]:
    if error.variable is None or error.variable not in ESSENTIAL:
        return list(error.untried)
    # The values choose among the columns that claim the variable, if they can.
    columns = [fix for fix in error.untried if fix.steps[0].option == "columns"]
    others = [fix for fix in error.untried if fix not in columns]
    return others + (_by_values({error.variable}, reader, options) or columns)


def for_finding(finding: Finding, station: Station, reader: Reader, options: Options) -> list[Fix]:
    variable = finding.variable
    if finding.code == "latitude_sign":
        return [SetLatitude(-station.latitude)]
    # Only an error shows that a column or its unit is wrong. A dull record may be real.
    if finding.untried or finding.severity != "error" or variable is None:
        return list(finding.untried)
    if variable in ESSENTIAL and look_swapped(station):
        return []
    if variable not in ESSENTIAL:
        unit = find_unit(station.columns[variable].unit, KINDS[variable])
        raw = station.values[variable] / unit.factor - unit.offset if unit else None
        units = [] if raw is None else plausible_units(raw, variable, station)
        # A file's temperatures share their unit.
        kin = [name for name in station.variables if KINDS[name] == KINDS[variable]]
        return [together(SetUnit.of(name, each) for name in kin) for each in units]
    if finding.code == "sunshine_is_daylength":
        return [*_by_values({variable}, reader, options, in_any_column=True), LeaveOut(variable)]
    by_month = [SetStep("monthly")] * station.has_one_day_a_month
    return [*by_month, *_by_values({variable}, reader, options)]


def _by_values(
    variables: Collection[str], reader: Reader, options: Options, in_any_column: bool = False
) -> list[Fix]:
    """The columns and units in which the values behave like these variables. Where a heading
    spells a variable's name, no other column is suggested for it."""
    try:
        station = reader.station(replace(options, set_aside=variables))
    except SolarXLError as error:
        is_another = error.variable in ESSENTIAL and error.variable not in variables
        if not is_another:
            return list(error.untried)
        return _by_values(ESSENTIAL, reader, options)
    notes = [note for note in station.notes if note.code == "unused_column"]
    found = [fix for note in notes for fix in note.untried if fix.variables <= set(variables)]
    in_use, spelt = _columns_in_use(reader, options)
    fixes = [together(step for step in fix.steps if step not in in_use) for fix in found]
    fixes = [fix for fix in fixes if fix.steps]
    closed = set() if in_any_column else {("columns", key) for key in spelt}
    return [fix for fix in fixes if (fix.steps[0].option, fix.steps[0].key) not in closed]


def _columns_in_use(reader: Reader, options: Options) -> tuple[list[Fix], set[str]]:
    """These need not be named again. Also gives the variables that their headings spell out."""
    in_use, spelt = list[Fix](), set[str]()
    with suppress(SolarXLError):
        for source in reader.sources(options)[0]:
            for role, index in source.values.items():
                in_use.append(source.table.use_column(index, role))
                if role not in source.chosen and not source.table.headings[index].is_a_letter:
                    spelt.add(in_use[-1].key)
    return in_use, spelt
