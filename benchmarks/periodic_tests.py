"""A room's work list and the home page at 33,000 circuits and 1.3 million tests, and an import of 100,000.

python -m benchmarks.periodic_tests [--scale 0.1]
"""

import argparse
import os
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path
from typing import Any

ROOM = 30
TESTS_EACH = 40
HEADER = "asset,procedure,performed,power_pct,receiver_v,shunt_tx,shunt_mid,shunt_rx\n"
READINGS = {"power_pct": "30", "receiver_v": "4", "shunt_tx": "pass", "shunt_mid": "pass", "shunt_rx": "pass"}


def add_circuits(code: str, count: int) -> list[Any]:
    from assets.models import Circuit, Line, Location

    line = Line.objects.create(code=code, regime="FRA", time_zone="America/Chicago")
    rooms = Location.objects.bulk_create(Location(line=line, code=str(n)) for n in range(0, count, ROOM))
    return Circuit.objects.bulk_create(
        Circuit(line=line, code=f"C{n}", location=rooms[n // ROOM]) for n in range(count)
    )


def history(circuits: list[Any]) -> list[tuple[Any, str, date]]:
    """Ten years for each, which leave a few overdue."""
    return [
        (
            circuit,
            "TC-QUARTERLY" if n else "TC-ADJUST",
            date.today() - timedelta(place % 95 + 1 + 88 * (TESTS_EACH - 1 - n)),
        )
        for place, circuit in enumerate(circuits)
        for n in range(TESTS_EACH)
    ]


def bulk_create(circuits: list[Any], *, judged: bool) -> float:
    """Seconds. Outside an act, nothing is judged."""
    from django.db import transaction

    from assets.models.periods import moment
    from maintenance.catalogue import Catalogue
    from maintenance.models import PeriodicTest
    from records.acts import acting

    current, rows, began = Catalogue().current, history(circuits), time.perf_counter()
    with acting(None) if judged else transaction.atomic():
        tests = (
            PeriodicTest(
                asset=c,
                procedure=code,
                judged_by=current[code],
                performed=moment(day, c.zone),
                readings=READINGS,
            )
            for c, code, day in rows
        )
        PeriodicTest.objects.bulk_create(tests, 2000)
    return time.perf_counter() - began


def time_pages(client: Any, circuits: list[Any], total: int) -> None:
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    connection.cursor().execute("ANALYZE")
    for name, url in ("work list", f"/due/?location=%23{circuits[0].location_id}"), ("home", "/"):
        taken = []
        for _ in range(20):
            began = time.perf_counter()
            with CaptureQueriesContext(connection) as queries:
                assert client.get(url, HTTP_HOST="localhost").status_code == 200
            taken.append(time.perf_counter() - began)
        print(f"{name} at {total:,} circuits: p95 {sorted(taken)[18] * 1000:.0f} ms, {len(queries)} queries")


def measure(scale: float) -> None:
    from django.core.management import call_command
    from django.test import Client

    from exchange.importing import import_file
    from exchange.kinds import kind_named
    from records import builtin
    from records.models import User

    call_command("migrate", verbosity=0, skip_checks=True)
    builtin.load()
    client = Client()
    client.force_login(User.objects.create(username="maintainer", roles=["maintainer"]))
    total, small = round(33_000 * scale), add_circuits("SMALL", ROOM)
    bulk_create(small, judged=True)
    time_pages(client, small, ROOM)
    for first in range(0, total, 3000):
        bulk_create(add_circuits(f"L{first}", min(3000, total - first)), judged=True)
    time_pages(client, small, total)

    count = max(1, round(100_000 * scale / TESTS_EACH))
    bare, circuits = bulk_create(add_circuits("BARE", count), judged=False), add_circuits("IMPORT", count)
    cells = ",".join(READINGS.values())
    table = HEADER + "".join(f"{circuit},{code},{day},{cells}\n" for circuit, code, day in history(circuits))
    began = time.perf_counter()
    report = import_file(kind_named("tests"), table.encode(), line=circuits[0].line, name="tests.csv")
    taken = time.perf_counter() - began
    print(
        f"import of {len(report.added):,} tests: {taken:.1f} s, {taken / bare:.1f} times a bare bulk_create"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1)
    scale = parser.parse_args().scale
    with tempfile.TemporaryDirectory(prefix="railcase-bench-") as home:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(RAILCASE_HOME=home, DJANGO_SETTINGS_MODULE="railcase.settings")
        import django
        from django.db import connections

        from railcase import folders, postgres

        folders.prepare(Path(home))
        django.setup()
        with postgres.running(Path(home), ["fsync=off"]):
            measure(scale)
            connections.close_all()


if __name__ == "__main__":
    main()
