"""What a report says of satellite values: where they are from, and how they were used."""

from collections.abc import Iterator

from solarxl.analysis.provenance import Provenance, SatelliteSource
from solarxl.analysis.resource.extension import Extension
from solarxl.errors import counted
from solarxl.report.wording import percent
from solarxl.report.works import NASA
from solarxl.science.variables import MEASURED
from solarxl.station.reference import POWER

BLEND = (
    "This is a Bayesian linear regression on H. Its prior is a weighted mean of the satellite's "
    "clearness index and that of the Pooled model, with the weights that give the least variance. "
    "With neither sunshine nor temperatures, it is the satellite's alone. If the satellite series "
    "has only monthly means, the prior is the Pooled model, moved most of the way to those means. "
    "Any radiation recorded at the station then adjusts all the coefficients."
)
_PROJECT = "the POWER project of NASA's Langley Research Center"


def sources(record: Provenance) -> Iterator[str]:
    if record.radiation_kind != MEASURED:
        yield (
            f"These are {record.radiation_kind} values of radiation, and not those of an "
            "instrument on the ground."
        )
        if record.variables != ["radiation"]:
            yield "Any model is fitted to these values, and its errors are differences from them."
    for series in record.sources:
        if series.extent:
            yield f"A satellite series of {series.extent} was used as a reference."
        yield credit(series)


def credit(series: SatelliteSource) -> str:
    """What only the author can know is asked for in square brackets."""
    if not series.publisher:
        return (
            f"The series was read from {series.name}. [Name its source. For NASA POWER, credit "
            f"{_PROJECT}, with the version and the date of access.]"
        )
    if series.publisher != POWER:
        return f"The values are from {series.publisher}."
    version = f", in version {series.version} of its service" * bool(series.version)
    text = f"The values were obtained from {_PROJECT} ({NASA}){version}"
    if series.accessed:
        return f"{text}, on {series.accessed}."
    return f"{text}. [Add {'the version and ' * (not series.version)}the date of access.]"


def extension(extended: Extension) -> str:
    own = counted(int(extended.is_the_stations.sum()), "whole year")
    lacking = f"The station's own record was used for {own}. "
    return (
        f"Because the record is short, it was extended to the years {extended.period} with the "
        f"satellite series. {lacking * bool(extended.is_the_stations.any())}The satellite's mean "
        "for each month of the year was multiplied by the station's radiation over "
        f"the satellite's. In the {counted(int(extended.shared.sum()), 'month')} that both have, "
        f"this ratio is {extended.ratio:.3f} overall. The adjustment adds an uncertainty of "
        f"{percent(extended.error, 1)} to a year's total."
    )
