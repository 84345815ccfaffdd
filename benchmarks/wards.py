"""`nchange roster` on a folder of wards, beside CP-SAT on a Boolean model.

    python benchmarks/wards.py tests/wards [NAME ...] [--workers 2 8]

Each run is the command with its default settings, timed from outside, and judged by
`nchange check`. NAME.previous.csv, beside a ward, is its previous roster. CP-SAT runs only with
`--workers`, for the same time at most, with the building of its model left off the clock.
"""

import argparse
from pathlib import Path

from rosters import ours
from timing import heading, row
from ward_cpsat import cpsat

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds a folder of CSV files for each ward")
    parser.add_argument("names", nargs="*", help="the wards to run, if not all")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--workers", type=int, nargs="*", default=[], help="for CP-SAT")
    options = parser.parse_args()
    heading("Ward", "CP-SAT", "nchange", "Status", "Bound", "First roster", "Time")
    for name in options.names or sorted(p.name for p in options.folder.iterdir() if p.is_dir()):
        ward, previous = options.folder / name, options.folder / f"{name}.previous.csv"
        previous = previous if previous.exists() else None
        found = ours(ward, None, "carry", options.seconds, previous)
        peer = cpsat(ward, previous, None, options.seconds, options.workers)
        times = f"{found['first']} s", f"{found['time']:.1f} s"
        row(name, peer, found["penalty"], found["status"], found["bound"], *times)
