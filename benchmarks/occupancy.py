"""Times `calc occupancy` against DuckDB reading, sorting and pairing the same CSV, then on ten times it."""

import argparse
import json
import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
import numpy as np

from benchmarks import traffic
from benchmarks.planting import SHAPES, Planter
from benchmarks.processes import Cost, cost_of

CIRCUITS, EVENTS, PERIOD_EVENTS = 3315, 10_000_000, 1_000_000
# One in 2,500 passages has a fault, which is far more than a railway could live with.
FAULTS_OF_EACH_SHAPE = 25
START_MS = 1_767_600_000_000
BASELINE = """
import duckdb, sys
database = duckdb.connect()
database.execute("SET enable_progress_bar = false")
database.execute('''CREATE TABLE occupancies AS SELECT circuit, time, until FROM (
    SELECT *, lead(time) OVER (PARTITION BY circuit ORDER BY time) AS until FROM read_csv(?))
    WHERE state = 'occupied' ''', [sys.argv[1]])
"""


def write_inputs(folder: Path, events: int) -> None:
    """Simulate one period of traffic, and repeat it to make `1.csv` and `10.csv`."""
    track = traffic.invented(CIRCUITS)
    track.write(folder / "circuits.csv")
    trains = traffic.Traffic(track).run(min(events, PERIOD_EVENTS) // 2)
    faults = Planter(track, trains.spans, 1).plant(FAULTS_OF_EACH_SHAPE)
    times, names, states = zip(*traffic.rows_of(trains.spans), strict=True)
    period = {
        "ms": np.rint(np.array(times) * 1000).astype(np.int64),
        "circuit": np.array([int(name[1:]) for name in names]),
        "occupied": np.array(states),
    }
    repeats, length = -(-events // len(times)), int(period["ms"][-1]) + 60_000
    with duckdb.connect() as database:
        database.register("rows", period)
        database.execute("""CREATE TABLE period AS SELECT ms, printf('T%04d', circuit) AS circuit,
            if(occupied, 'occupied', 'vacant') AS state FROM rows""")
        part = folder / "part.csv"
        with (folder / "1.csv").open("wb") as once, (folder / "10.csv").open("wb") as tenfold:
            for n in range(repeats * 10):
                rows = f"SELECT epoch_ms({START_MS + n * length} + ms) AS time, circuit, state FROM period"
                database.execute(f"COPY ({rows}) TO '{part}' (HEADER {n == 0})")
                for file in (once, tenfold) if n < repeats else (tenfold,):
                    file.write(part.read_bytes())
    planted = Counter(SHAPES[fault.shape] for fault in faults)
    facts = {"events": repeats * len(times), "planted": repeats * planted.total()}
    (folder / "facts.json").write_text(json.dumps(facts))


def measure(*command: str) -> Cost:
    """Each is a process of its own, so that start-up counts."""
    return cost_of([sys.executable, *command], every_s=0.2, quiet=True)


def analyse(folder: Path, log: str, planted: int) -> Cost:
    manage = str(Path(__file__).parents[1] / "manage.py")
    network = str(folder / "circuits.csv")
    cost = measure(manage, "calc", "occupancy", str(folder / log), "--network", network, "--format", "json")
    high = sum(each["confidence"] == "high" for each in json.loads(cost.output))
    if not 0.97 * planted <= high <= 1.03 * planted:
        raise SystemExit(f"{planted:,} faults were planted, but {high:,} were found.")
    return cost


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="at 1, the files need 5 GB of disk")
    parser.add_argument("--write", type=Path, metavar="FOLDER", help="only write the inputs")
    options = parser.parse_args()
    if options.write:
        write_inputs(options.write, round(EVENTS * options.scale))
        return
    with TemporaryDirectory() as name:
        folder = Path(name)
        write_inputs(folder, round(EVENTS * options.scale))
        facts = json.loads((folder / "facts.json").read_text())
        runs = [
            (measure("-c", BASELINE, str(folder / "1.csv")), analyse(folder, "1.csv", facts["planted"]))
            for _ in range(3)
        ]
        base, ours = (sorted(each)[1] for each in zip(*runs, strict=True))
        tenfold = analyse(folder, "10.csv", facts["planted"] * 10)
    print(f"{facts['events']:,} events on {CIRCUITS:,} circuits, {facts['planted']:,} faults (median of 3)")
    print(f"DuckDB, read, sort and pair: {base}")
    print(f"calc occupancy:              {ours}")
    print(f"Ten times the events:        {tenfold}")
    for title, one, other, most in (("Against DuckDB", ours, base, 2.5), ("Tenfold", tenfold, ours, 12)):
        ratios = f"{one.seconds / other.seconds:.2f} ({one.cpu_seconds / other.cpu_seconds:.2f} by CPU)"
        print(f"{title}: {ratios}; the target is {most} or less")
    print(f"Peak memory: {max(ours.peak_mb, tenfold.peak_mb):,.0f} MB; the target is under 1,000 MB")


if __name__ == "__main__":
    main()
