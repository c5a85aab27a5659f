"""`verify` on a seeded agency, against merely reading its history out of the database.

python -m benchmarks.ledger [--home FOLDER] [--scale 0.1]

Without --home it seeds a folder first, which at full size takes longer than the measurement.
"""

import argparse
import resource
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from benchmarks import agency


def measure() -> None:
    from django.db import connection

    from ledger.verification import verify

    began = time.perf_counter()
    with connection.cursor() as cursor, cursor.copy("COPY records_change TO STDOUT") as copy:
        rows = sum(1 for _ in copy)
    reading = time.perf_counter() - began
    starts: list[tuple[str, float]] = []
    report = verify(lambda fraction, check: starts.append((check, time.perf_counter())))
    starts.append(("", time.perf_counter()))
    assert not report.faults, report.faults
    for (check, start), (_, end) in pairwise(starts):
        print(f"{check}: {end - start:.1f} s")
    taken, peak = starts[-1][1] - starts[0][1], resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{rows:,} history rows: {taken:.1f} s, {peak:.0f} MB, {taken / reading:.1f} times a bare COPY")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--home", type=Path, help="a folder that benchmarks.agency seeded")
    parser.add_argument("--scale", type=float, default=0.1)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="railcase-bench-") as folder:
        if not options.home:
            # In a process of its own, so that its memory is not counted.
            seeding = ["-m", "benchmarks.agency", "--home", folder, "--scale", str(options.scale)]
            subprocess.run([sys.executable, *seeding], check=True)
        with agency.opened(options.home or Path(folder)):
            measure()


if __name__ == "__main__":
    main()
