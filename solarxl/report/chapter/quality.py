"""The checks and conversions, and each warning as a statement without its advice."""

from collections.abc import Iterable, Iterator, Mapping

from solarxl.analysis.provenance import Noted, Provenance
from solarxl.errors import counted
from solarxl.report.chapter.phrases import filled, introduced
from solarxl.report.methods_paragraph import conversions, screening
from solarxl.report.parts import Digits, Mention, Paragraph, Part, ResultTable, Subheading
from solarxl.report.sections.method import PERIODS, SCREEN
from solarxl.science.variables import label_of
from solarxl.station import Finding
from solarxl.station.checks import OF_PERIODS

_MOST_IN_THE_TEXT = 8  # rows; a longer table goes into the appendix
# By their codes. These concern the user's file or choices, or else the text says them anyway.
NOT_FOR_READERS = (
    "nothing_to_amend", "option_not_used", "other_sheets", "other_stations", "two_columns",
    "uncalibrated", "unused_column",
)  # fmt: skip
_STATEMENTS = {
    "Some values were impossible, and were left out.": "impossible_value radiation_above_h0 "
    "dead_sensor sunshine_above_daylength tmin_above_tmax filler_value",
    "Too many values were impossible.": "too_many_impossible",
    "Some entries could not be read, and were left out.": "unreadable_cell unreadable_date "
    "misshapen_row",
    "The unit is uncertain.": "unit_inferred units_disagree hours_and_minutes rain_per_day "
    "gunn_bellani running_total",
    "The unit is uncertain, so the variable was not used.": "unit_unsettled",
    "The unit changes during the record.": "unit_change",
    "The record may be of another variable.": "names_disagree sunshine_is_daylength",
    "Some dates are uncertain.": "dates_inferred dates_disagree future_date",
    "Some dates occur more than once.": "duplicate_date",
    "Some readings were taken outside the usual times.": "off_schedule_rows",
    "The readings were too far apart for daily values of every variable.": "logger",
    "Some days had too few readings for a daily value.": "incomplete_day",
    "Some months had too few values for a mean.": "incomplete_month",
    "The record has single days, and not means of whole periods.": "one_day_a_month one_day_a_week",
    "Two sources gave different values, which were left out.": "files_disagree",
    "The data may come from more than one station.": "stations_differ",
    "The latitude is in doubt.": "latitude_disagrees latitude_sign nights_reversed",
    "The longitude is in doubt.": "longitude_disagrees",
    "The unit, the dates or the place of the satellite series is uncertain.": "reference_in_doubt",
    "A value was repeated exactly for a long time. These values were kept.": "stuck_value",
    "The values were implausibly low for a time. They were kept.": "dark_month no_sunshine",
    "The values are lower than is usual at other stations.": "below_clear_sky radiation_too_low "
    "sunshine_too_low",
    "The values are higher than is usual at other stations.": "above_clear_sky",
    "Sunshine and radiation contradict each other. These values were kept.": (
        "sunshine_and_radiation_disagree"
    ),
    "The H0 in the source does not match the latitude, and was recomputed.": "h0_disagrees",
    "The day length in the source does not match the latitude, and was recomputed.": (
        "daylength_disagrees"
    ),
    "The clearness index in the source is above 1, which is impossible.": "clearness_above_one",
    "The temperature ratio in the source is inverted.": "ratio_inverted",
    "Few values could be fitted, so the coefficients and their errors are uncertain.": "few_rows",
    "Too little radiation was measured to calibrate a model.": "too_few_to_calibrate",
    "Too few days had both sunshine and radiation to compare the sunshine models.": (
        "sunshine_not_compared"
    ),
    "The fit covers only part of the year, so other months are less certain.": "part_of_the_year",
    "A model has no value for some rows.": "undefined_rows",
    "Some models could not be tested on the validation years.": "not_validated",
    "The expected errors are from stations unlike this one, and may be too small.": (
        "unlike_the_pool"
    ),
    "The calibration is from another place or climate, so the errors may be larger.": (
        "other_station far_from_calibration"
    ),
    "The calibration was made for another time step.": "other_step",
    "Some estimates are for weather outside the range of the fitted data.": "outside_range",
    "Some estimates are only the usual value for the season.": "season_only",
    "Estimates replaced radiation that was measured in fewer than half of the years.": (
        "few_measured_years"
    ),
    "Some rows have no value that a model can use, and so have no estimate.": "no_estimate",
}
STATEMENTS = {code: text for text, codes in _STATEMENTS.items() for code in codes.split()}


def _statement(finding: Noted) -> str:
    """A finding's own short form is used, unless it points to rows of the user's file."""
    if finding.short and (not finding.rows or finding.code in OF_PERIODS):
        return finding.short
    return STATEMENTS.get(finding.code, "The values are in doubt.")


def statements_of(findings: Iterable[Finding]) -> str:
    return " ".join(dict.fromkeys(_statement(Noted.of(finding)) for finding in findings))


def _warnings_in(record: Provenance) -> list[list[object]]:
    """Each statement, with its variable and the number of rows that it concerns."""
    counts: dict[tuple[str, str], int] = {}
    for finding in record.findings:
        if finding.is_a_warning and finding.code not in NOT_FOR_READERS:
            key = _statement(finding), label_of(finding.variable or "").capitalize()
            counts[key] = counts.get(key, 0) + finding.rows
    return [[*key, count or None] for key, count in counts.items()]


def warning_table(records: Mapping[str, Provenance]) -> ResultTable:
    columns: dict[str, Digits] = {"Warning": None, "Variable": None, "Rows": 0}
    rows = [[name, *row] for name, record in records.items() for row in _warnings_in(record)]
    if len(records) > 1:
        columns = {"Station": None, **columns}
    else:
        rows = [row[1:] for row in rows]
    caption = "Warnings from the checks of the data and of the models"
    return filled(ResultTable("warnings", caption, columns, rows))


def _is_long(table: ResultTable) -> bool:
    return len(table.rows) > _MOST_IN_THE_TEXT


def _treatment(record: Provenance) -> list[str]:
    unconverted = ["No variable had to be converted to another unit."] * (not record.conversions)
    return [*unconverted, *conversions(record), *screening(record)]


def quality(records: Mapping[str, Provenance], warnings: ResultTable) -> Iterator[Part]:
    has_periods = any(
        r.period and "radiation" in r.variables and r.rows > (365 if r.step == "daily" else 12)
        for r in records.values()
    )
    yield Paragraph(f"{SCREEN} {PERIODS}" if has_periods else SCREEN)
    done = {name: _treatment(record) for name, record in records.items()}
    shared = [s for s in next(iter(done.values())) if all(s in each for each in done.values())]
    yield from [Paragraph(" ".join(shared))] if shared else []
    for name, sentences in done.items():
        if own := [sentence for sentence in sentences if sentence not in shared]:
            yield Paragraph(f"{name}: {' '.join(own)}")
    if not warnings.rows:
        yield Paragraph("The checks gave no warnings about the values.")
    elif len(warnings.columns) == 1 and not _is_long(warnings):
        texts = " ".join(warnings.cells("Warning"))
        yield Paragraph(f"The checks gave {counted(len(warnings.rows), 'warning')}. {texts}")
    elif _is_long(warnings):
        yield Mention(warnings, f"in the appendix {_lists(warnings)}")
    else:
        yield from introduced(warnings, _lists(warnings))


def many_warnings(warnings: ResultTable) -> Iterator[Part]:
    """For the appendix."""
    if _is_long(warnings):
        yield Subheading("Warnings from the checks")
        yield from introduced(warnings, _lists(warnings))


def _lists(warnings: ResultTable) -> str:
    return f"shows that the checks gave {counted(len(warnings.rows), 'warning')}."


def caution(warnings: ResultTable) -> str:
    """For the summary."""
    count = len(warnings.rows)
    text = f"The checks gave {counted(count, 'warning')}, which may affect these results."
    return text * bool(count)
