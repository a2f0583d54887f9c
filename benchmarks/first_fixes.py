"""Count the outcomes of 4,000 damaged files for a user who always takes the first fix.

python benchmarks/first_fixes.py FIRST_SEED
"""

import os
import sys
import tempfile
from collections import Counter
from multiprocessing import Pool
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"
sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from damage import damaged, outcome

FILES = 4000


def end_of(seed):
    with tempfile.TemporaryDirectory() as folder:
        return outcome(damaged(seed), Path(folder, "synthetic.csv"))


if __name__ == "__main__":
    seeds = range(first := int(sys.argv[1]), first + FILES)
    with Pool() as pool:
        ends = dict(zip(seeds, pool.map(end_of, seeds, 20), strict=True))
    for end, count in Counter(ends.values()).most_common():
        print(f"{count:6,} {end}")
    for seed in (seed for seed in seeds if ends[seed] == "false"):
        print(f"Seed {seed} is false:", *damaged(seed).faults)
