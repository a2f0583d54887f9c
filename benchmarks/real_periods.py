"""Count the real stations that get a warning about a period, such as a level shift.

    python benchmarks/real_periods.py FOLDER

network.py says what the folder holds. Each record is read whole, with its bad years.
"""

import sys

import numpy as np
from network import listing, read_listed
from results import save

import solarxl

CODES = ("level_shift", "date_offset", "radiation_from_sunshine")
LONG_RECORD = 15 * 365  # days with radiation


def counts(stations):
    """How many stations there are, how many have any of the findings, and how many have each."""
    found = [{finding.code for finding in solarxl.check(s)} & {*CODES} for s in stations]
    return len(found), sum(map(bool, found)), *(sum(c in f for f in found) for c in CODES)


def main(folder):
    usable, computed = ([read_listed(folder, r) for r in listing(folder, u)] for u in ("yes", "no"))
    groups = {
        "All usable stations": usable,
        "Usable, with 15 years of radiation or more": [
            s for s in usable if np.sum(~np.isnan(s.values["radiation"])) >= LONG_RECORD
        ],
        "Not usable, because the radiation looks computed": computed,
    }
    headings = ["Records", "Stations", "With any of the three", *(f"`{code}`" for code in CODES)]
    save("real_periods", headings, [(name, *counts(group)) for name, group in groups.items()])


if __name__ == "__main__":
    main(sys.argv[1])
