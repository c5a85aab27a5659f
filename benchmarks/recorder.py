"""Audits a day's recorder data for 26 cars, against the time that DuckDB takes to read and sort it."""

import argparse
import resource
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
import numpy as np

from analyses.recorder_files import read_log
from calculations.recorder.audit import audit
from calculations.recorder.log import Code
from calculations.recorder.results import Audit, Rules

CARS = 26
ROWS = 2_000_000
CODES = [Code(270, 55, 57), Code(120, 30, 32)]
CYCLE_S = 120
PLANTED = ("block_entry_acceleration", "overspeed", "late_brake", "wheel_slide")


def cycle(fault: str) -> list[tuple[float, int, str]]:
    """Two minutes of invented driving: up to 54 mph, a downgrade to 30, and the braking for it."""
    rows = [(min(54.0, 28.0 + 2 * s), 270, "P3") for s in range(60)]
    if fault == "overspeed":
        rows[30:33] = [(56, 270, "P3"), (58, 270, "B5"), (56, 270, "B5")]
    if fault == "wheel_slide":
        rows[30:33] = [(54, 270, "B1"), (20, 270, "B1"), (54, 270, "B1")]
    if fault == "block_entry_acceleration":
        rows += [(54, 120, "P4"), (56, 120, "P4")]
    rows += [(rows[-1][0], 120, "C")] * (5 if fault == "late_brake" else 1)
    while rows[-1][0] > 28:
        rows.append((rows[-1][0] - 2, 120, "B5"))
    return rows + [(28, 120, "P1")] * (CYCLE_S - len(rows))


def write_log(path: Path, rows: int) -> Counter[str]:
    """Writes the cars' samples interleaved by time, and returns the events planted in them."""
    cycles = max(1, round(rows / CARS / CYCLE_S))
    faults = np.random.default_rng(1).choice(["", *PLANTED], (cycles, CARS), p=[0.92, *[0.02] * 4]).tolist()
    lines = {
        fault: [f"{v:.1f},{code},{handle}\n" for v, code, handle in cycle(fault)] for fault in ["", *PLANTED]
    }
    with path.open("w") as file:
        file.write("time,car,speed_mph,code_ppm,controller\n")
        for second in range(cycles * CYCLE_S):
            stamp = str(np.datetime64("2026-01-05T00:00:00") + second).replace("T", " ")
            now = enumerate(faults[second // CYCLE_S])
            file.writelines(f"{stamp},{101 + car},{lines[fault][second % CYCLE_S]}" for car, fault in now)
    planted = Counter(fault for row in faults for fault in row if fault)
    planted["overspeed"] += planted["late_brake"]  # braking late is also an overspeed
    return planted


def read_and_sort(path: Path) -> None:
    with duckdb.connect() as database:
        database.execute("CREATE TABLE sorted AS SELECT * FROM read_csv(?) ORDER BY car, time", [str(path)])


def read_and_audit(path: Path) -> Audit:
    return audit(read_log(path)[0], CODES, Rules())


def best_of_three(work: Callable[[Path], object], path: Path) -> tuple[float, float]:
    """Wall and CPU seconds."""
    timings = []
    for _ in range(3):
        wall, cpu = time.perf_counter(), time.process_time()
        work(path)
        timings.append((time.perf_counter() - wall, time.process_time() - cpu))
    return min(timings)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0)
    with TemporaryDirectory() as folder:
        path = Path(folder, "recorder.csv")
        planted = write_log(path, round(ROWS * parser.parse_args().scale))
        result = read_and_audit(path)
        peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        found = Counter(event.kind for event in result.events)
        if found != planted:
            raise SystemExit(f"The audit found {dict(found)}, but {dict(planted)} were planted.")
        base, ours = best_of_three(read_and_sort, path), best_of_three(read_and_audit, path)
    print(f"{result.samples:,} rows, {result.downgrades:,} downgrades, {found.total():,} events as planted")
    print(f"DuckDB, read and sort: {base[0]:.2f} s ({base[1]:.2f} s CPU)")
    print(f"Read and audit:        {ours[0]:.2f} s ({ours[1]:.2f} s CPU), peak memory {peak_mb:.0f} MB")
    print(f"Ratio: {ours[0] / base[0]:.2f} ({ours[1] / base[1]:.2f} by CPU); the target is 3 or less")


if __name__ == "__main__":
    main()
