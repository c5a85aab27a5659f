"""Reads 100,000 rows of 10 typed columns, against the standard library's untyped CSV reader."""

import argparse
import csv
import io
import random
import time
from collections.abc import Callable
from datetime import date, timedelta
from functools import partial

from tabular import Date, Integer, List, Number, PassFail, Text, read_table, write_table

COLUMNS = [
    *map(Text, ("id", "location", "note")),
    *map(Number, ("length", "volts")),
    Integer("track"),
    Date("day"),
    *map(PassFail, ("near", "far")),
    List("neighbours"),
]


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1)
    chance, names = random.Random(1), [column.name for column in COLUMNS]
    rows = [
        {
            "id": f"C-{n}",
            "location": f"Room {n % 90}",
            "note": chance.choice(["", "Wet ballast, retested"]),
            "length": round(chance.uniform(50, 3000), 1),
            "volts": round(chance.uniform(1, 9), 2),
            "track": n % 3,
            "day": date(2015, 1, 1) + timedelta(n % 3650),
            "near": "pass",
            "far": chance.choice(["pass", "fail"]),
            "neighbours": [f"C-{n - 1}", f"C-{n + 1}"],
        }
        for n in range(int(100_000 * parser.parse_args().scale))
    ]
    files = {format: io.BytesIO() for format in ("csv", "json", "xlsx")}
    writing = {
        format: seconds(partial(write_table, out, names, rows, format)) for format, out in files.items()
    }
    baseline = seconds(lambda: list(csv.DictReader(io.StringIO(files["csv"].getvalue().decode()))))
    print(f"{len(rows):,} rows, in CPU seconds. csv.DictReader: {baseline:.2f}")
    for format, out in files.items():
        reading = seconds(partial(read_table, out.getvalue(), COLUMNS))
        print(f"{format:5} read {reading:.2f} ({reading / baseline:.1f} x), write {writing[format]:.2f}")


if __name__ == "__main__":
    main()
