"""Compare the time to refuse a file and find fixes with the time to read a correct file.

python benchmarks/refusals.py
"""

import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

import numpy as np
import pandas as pd
from support import weathered

# Each reading has a process of its own, so that none gains from another's caches.
READ = """
import os, sys, time
os.environ["OPENBLAS_NUM_THREADS"] = "1"
from solarxl import SolarXLError, read_station
start = time.process_time()
try:
    outcome = read_station(sys.argv[1], 12) and "read"
except SolarXLError as error:
    outcome = len(error.fixes)
print(time.process_time() - start, outcome)
"""


def cost(frame):
    """The least processor time [s] of three readings; and the number of fixes, or 'read'."""
    with tempfile.TemporaryDirectory() as folder:
        frame.to_csv(path := Path(folder, "synthetic.csv"), index=False)
        command = [sys.executable, "-c", READ, path]
        runs = [subprocess.check_output(command, text=True).split() for _ in range(3)]
    return min(float(seconds) for seconds, _ in runs), runs[0][1]


def long_records():
    days = weathered(12, 70, start=1950)
    unknown = {name: f"v{number}" for number, name in enumerate(days.columns[1:])}
    dates, quarter = days.date.dt, days[: len(days) // 4]
    parts = pd.DataFrame({"Rok": dates.year, "Mc": dates.month, "Dz": dates.day})
    damaged = {
        "Radiation in a rare unit": days.assign(radiation=days.radiation / 8.64),
        "Gunn-Bellani readings": days.rename(columns={"radiation": "Radiation (ml)"}),
        "Dates as DDMMYYYY": days.assign(date=dates.strftime("%d%m%Y")),
        "Unknown headings": days.rename(columns=unknown),
        "The same, for the dates too": parts.join(days.rename(columns=unknown).iloc[:, 1:]),
        "Four stations": pd.concat([quarter.assign(Station=name) for name in "ABCD"]),
        "The same, under unknown headings": pd.concat(
            [quarter.rename(columns=unknown).assign(Plot=name) for name in "ABCD"]
        ),
        "A second table": pd.concat([days[: len(days) // 2]] * 2),
        "Impossible values": days.assign(radiation=-days.radiation, sunshine=-days.sunshine),
    }
    sound, _ = cost(days)
    print(f"70 years of days are read in {sound:.2f} s.\n")
    print("| Refused for | Fixes | Times that (at most 4) |\n| --- | --- | --- |")
    for fault, frame in damaged.items():
        seconds, fixes = cost(frame)
        print(f"| {fault} | {fixes} | {seconds / sound:.1f} |")


def wide_tables():
    days, rng = weathered(12, 1)[:30], np.random.default_rng(0)
    print("\n| Columns | Read, ms a column | Refused, ms a column | Ratio (at most 4) |")
    print("| --- | --- | --- | --- |")
    for count in (1000, 4000, 16000):
        noise = pd.DataFrame(rng.uniform(0, 30, (30, count)).round(1)).add_prefix("c")
        sound, _ = cost(days.join(noise))
        refused = max(cost(frame)[0] for frame in (noise, days[["date"]].join(noise)))
        each = " | ".join(f"{1000 * seconds / count:.2f}" for seconds in (sound, refused))
        print(f"| {count:,} | {each} | {refused / sound:.1f} |")


if __name__ == "__main__":
    long_records()
    wide_tables()
