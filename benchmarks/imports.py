"""Every kind of import at two sizes, the second ten times the first.

python -m benchmarks.imports [--rows 300] [--home FOLDER] [KIND...]

A kind's rows are copies of one from the demo, each with a key of its own. Each import is undone afterward.
Unless --rows is given, the smaller has 300 rows, or 3,000 for linked circuits.
"""

import argparse
import gc
import io
import json
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from benchmarks.agency import opened
from railcase.cli import GC_THRESHOLDS

Row = dict[str, object]
Maker = Callable[[int, int], Row]
LINE = "DEMO"
ROWS, CIRCUITS = 300, 3000
MODEL = Path(__file__).parents[1] / "fixtures/cases/nhsl/model.toml"


class Seconds(NamedTuple):
    """`processor` is that of Python and of its database connection, which a busy machine disturbs less."""

    clock: float
    processor: float


def now() -> Seconds:
    from django.db import connection

    nanoseconds = Path(f"/proc/{connection.connection.info.backend_pid}/schedstat").read_text().split()[0]
    return Seconds(time.perf_counter(), time.process_time() + int(nanoseconds) / 1e9)


def circuit(n: int) -> str:
    return f"BENCH-{n}"


def linked(n: int, count: int) -> Row:
    left, right = (f"NEW-{other}" if 0 <= other < count else "" for other in (n - 1, n + 1))
    return {
        "circuit": f"NEW-{n}",
        "location": f"Room {n // 30}",
        "length_ft": 600,
        "left": left,
        "right": right,
    }


def installed(n: int, count: int) -> Row:
    return {"circuit": circuit(n), "slot": "tx_module", "manufacturer": "GRS", "serial": f"BENCH{n}"}


def tested(n: int, count: int) -> Row:
    shunts = dict.fromkeys(("shunt_tx", "shunt_mid", "shunt_rx"), "pass")
    day = f"2025-{n % 10 + 1:02}-15"
    readings = {"power_pct": 30, "receiver_v": 4, **shunts}
    return {"asset": circuit(n // 10), "procedure": "TC-ADJUST", "performed": day, **readings}


OWN_ROWS: dict[str, Maker] = {
    "circuits": linked,
    "installations": installed,
    "settings": lambda n, count: {"asset": circuit(n), "setting": "power_pct", "value": 30},
    "tests": tested,
    "manufacturers": lambda n, count: {"manufacturer": f"Maker {n}", "aliases": f"Alias {n}"},
    "control-lines": lambda n, count: {"shunt": circuit(n + 1), "train": circuit(n), "code_ppm": 0},
    "braking-models": lambda n, count: {"fleet": f"F{n}", "definition": MODEL.read_text()},
    "change-points": lambda n, count: {"block": f"B{n}", "timer": "TCCP-4"},
    "crew-members": lambda n, count: {"crew": f"Crew {n}", "person": "maintainer"},
    "failure-modes": lambda n, count: {
        "failure_mode": f"mode-{n}",
        "title": f"Mode {n}",
        "mechanism": "Wear.",
    },
    "measurements": lambda n, count: {"procedure": f"P{n // 10}", "name": f"reading_{n}", "title": "Reading"},
    "qualifications": lambda n, count: {
        "tester": f"tester{n}",
        "procedure": "TC-QUARTERLY",
        "until": "2099-01-01",
    },
}
# For the kinds whose rows each name another record, the kind that is imported first, and its rows.
NEEDED: dict[str, tuple[str, Maker]] = {
    "braking-models": ("fleets", lambda n, count: {"fleet": f"F{n}"}),
    "change-points": (
        "blocks",
        lambda n, count: {"block": f"B{n}", "length_ft": 900, "authorized_mph": 30, "grade_pct": 0},
    ),
    "crew-members": ("crews", lambda n, count: {"crew": f"Crew {n}"}),
    "measurements": (
        "procedures",
        lambda n, count: {"procedure": f"P{n}", "title": "Test", "asset_kind": "circuit"},
    ),
}


def copies(sample: Row) -> Iterator[Maker]:
    """The sample with one column varied, for each column in turn and each way to vary it."""
    for name, value in sample.items():
        ways: list[Callable[[int], object]] = []
        if isinstance(value, str) and value[:2] in ("19", "20") and value[4:5] == "-":
            start = datetime.fromisoformat(value).replace(tzinfo=None, hour=12)
            ways = [lambda n, start=start: (start - timedelta(days=n + 1)).isoformat()]
        elif isinstance(value, str) and value:
            ways = [lambda n: f"B{n}", lambda n: f"b{n}_s", circuit]
        elif isinstance(value, int | float) and not isinstance(value, bool):
            ways = [lambda n, value=value: value + (n + 1) / 1000]
        for way in ways:
            yield lambda n, count, name=name, way=way: sample | {name: way(n)}


def seconds(name: str, make: Maker, count: int) -> Seconds | None:
    from records.history.acts import as_dry_run
    from records.models import User

    with as_dry_run():
        if name in NEEDED:
            imported(*NEEDED[name], count)
        if name == "qualifications":
            User.objects.bulk_create(User(username=f"tester{n}", roles=["maintainer"]) for n in range(count))
        return imported(name, make, count)


def typical_seconds(name: str, make: Maker, count: int) -> Seconds | None:
    """An import of under a second is at the mercy of any pause, so it counts as the median of three."""
    first = seconds(name, make, count)
    if first is None or first.processor >= 1:
        return first
    again = filter(None, (seconds(name, make, count) for _ in range(2)))
    return Seconds(*map(statistics.median, zip(first, *again, strict=True)))


def imported(name: str, make: Maker, count: int) -> Seconds | None:
    """The seconds that it took, or None if the rows are refused or are not all new."""
    from assets.models import Line
    from exchange.importing import import_file
    from exchange.kinds import kind_named
    from records.errors import Refused
    from tabular import TableError, write_table

    rows, file, kind = [make(n, count) for n in range(count)], io.BytesIO(), kind_named(name)
    write_table(file, list(rows[0]), rows, "csv")
    line = Line.objects.get(code=rows[0].get("line", LINE)) if kind.per_line else None
    start = now()
    try:
        report = import_file(kind, file.getvalue(), line=line)
    except (TableError, Refused):
        return None
    end = now()
    if len(report.added) != count:
        return None
    return Seconds(end.clock - start.clock, end.processor - start.processor)


def maker_for(name: str) -> Maker | None:
    from exchange.exporting import export_file
    from exchange.kinds import kind_named

    if name in OWN_ROWS:
        # Tried first like the others, so that the smaller import does not pay for loading the code.
        return OWN_ROWS[name] if seconds(name, OWN_ROWS[name], 3) else None
    kind = kind_named(name)
    rows = json.loads(export_file(kind, "json"))
    sample = next((row for row in reversed(rows) if row.get("line", LINE) == LINE), rows[-1] if rows else {})
    sample = {key: value for key, value in sample.items() if key not in kind.derived}
    for make in copies(sample):
        keeps_its_line = not kind.per_line or make(0, 1)["line"] == sample["line"]
        if keeps_its_line and seconds(name, make, 3):
            return make
    return None


def prepare(circuits: int) -> None:
    from django.db import connection

    from assets.models import Line
    from exchange.importing import import_file
    from exchange.kinds import kind_named
    from railcase import demo

    if not Line.objects.filter(code=LINE).exists():
        demo.load()
    rows = "".join(f"{circuit(n)},{n * 6}+00,600,B\n" for n in range(circuits + 1))
    table = f"circuit,marker,length_ft,track\n{rows}".encode()
    import_file(kind_named("circuits"), table, line=Line.objects.get(code=LINE))
    connection.cursor().execute("ANALYZE")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="KIND")
    parser.add_argument("--rows", type=int, help="in the smaller import")
    parser.add_argument("--home", type=Path, help="a data folder to keep between runs")
    options, unmeasured = parser.parse_args(), []
    gc.set_threshold(*GC_THRESHOLDS)  # As the `import` command has them.
    with (
        tempfile.TemporaryDirectory(prefix="railcase-bench-") as scratch,
        opened(options.home or Path(scratch)),
    ):
        from exchange.kinds import all_kinds

        prepare(0 if options.kinds == ["circuits"] else 10 * (options.rows or ROWS))
        for name in options.kinds or [name for name, kind in all_kinds().items() if kind.apply]:
            make = maker_for(name)
            rows = options.rows or (CIRCUITS if name == "circuits" else ROWS)
            small, large = (make and typical_seconds(name, make, rows * times) for times in (1, 10))
            if small and large:
                clock, processor = (
                    f"{one:6.2f} s {ten:6.2f} s {ten / one:5.1f} times"
                    for one, ten in zip(small, large, strict=True)
                )
                print(f"{name:20} {rows:5,} rows   clock {clock}   processor {processor}", flush=True)
            else:
                print(f"{name:20} not measured: its rows were refused", flush=True)
                unmeasured.append(name)
    if unmeasured:
        raise SystemExit(f"Not measured: {', '.join(unmeasured)}")


if __name__ == "__main__":
    main()
