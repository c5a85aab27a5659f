"""The pages of tests at 33,000 circuits and 1.3 million tests, and an import of 100,000.

python -m benchmarks.periodic_tests [--home FOLDER] [--scale 0.1] [--only pages|import]

With --home, the agency that benchmarks.agency seeded there is used again, and is left as it was.
"""

import argparse
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks import agency

REQUESTS, LIMIT_MS = 20, 200
IMPORTED, LIMIT_RATIO = 100_000, 4


class Timing(NamedTuple):
    """In ms. `cpu` is the 95th percentile of Python's own time, which other work disturbs less."""

    p95: float
    median: float
    cpu: float
    queries: int


def pages() -> dict[str, tuple[str, list[str]]]:
    """By name, the role and the addresses to take in turn, so that no one room is kept warm."""
    from assets.models import Asset, Location
    from maintenance.models import Crew, PeriodicTest, Procedure
    from records.roles import Role

    def spread(records: Any) -> list[Any]:
        found = list(records)
        return found[:: max(1, len(found) // (REQUESTS + 1))]

    rooms, crews = spread(Location.objects.all()), spread(Crew.objects.all())
    assets, lines = spread(Asset.objects.values_list("pk", flat=True)), {room.line_id for room in rooms}
    tests = [PeriodicTest.objects.filter(asset=pk).values_list("pk", flat=True)[0] for pk in assets]
    today, past = date.today(), date.today() - timedelta(1000)
    urls = {
        "room's work list": [f"/due/?location=%23{room.pk}" for room in rooms],
        "crew's week": [f"/due/?crew=%23{crew.pk}&week={today}" for crew in crews],
        "due list": ["/due/"],
        "due list, past day": [f"/due/?as_of={past}"],
        "due list, line, past day": [f"/due/?line=%23{pk}&as_of={past}" for pk in lines],
        "trackside, room": [f"/due/offline/?location=%23{room.pk}" for room in rooms],
        "on-time, agency": ["/punctuality/"],
        "on-time, line": [f"/punctuality/?line=%23{pk}" for pk in lines],
        "on-time, room": [f"/punctuality/?location=%23{room.pk}" for room in rooms],
        "tests": ["/tests/"],
        "tests, line": [f"/tests/?line=%23{pk}" for pk in lines],
        "tests, sorted": [f"/tests/?order=-{name}" for name in ("performed", "procedure", "tester", "asset")],
        "tests, search": [f"/tests/?q={word}" for word in ("L01-0017", "invented", "L01", "absent")],
        "tests, to review": ["/tests/?review=waiting"],
        "test": [f"/tests/{pk}/" for pk in tests],
        "test's history": [f"/tests/{pk}/history/" for pk in tests],
        "circuit": [f"/circuits/{pk}/" for pk in assets],
        "data sheet": [f"/assets/{pk}/data-sheet/" for pk in assets],
        "entry form": [f"/tests/record/?asset=%23{pk}" for pk in assets],
        "procedures": ["/procedures/", Procedure.objects.get(code="TC-QUARTERLY").get_absolute_url()],
        "crews": ["/crews/", *(crew.get_absolute_url() for crew in crews[:2])],
        "other lists": [
            f"/{slug}/" for slug in ("instruments", "assignments", "deferrals", "calendar-feeds")
        ],
    }
    homes = {f"home, {role}": (role, ["/"]) for role in Role.values}
    return homes | {name: ("maintainer", listed) for name, listed in urls.items()}


def time_pages() -> dict[str, Timing]:
    from django.db import connection
    from django.test import Client

    import railcase.wsgi  # noqa: F401  # So that the process is set up as the server's is.
    from records.models import User

    found, queries = {}, []

    def counted(execute: Any, *query: Any) -> Any:
        queries.append(None)
        return execute(*query)

    for name, (role, urls) in pages().items():
        client, taken = Client(HTTP_HOST="localhost"), []
        client.force_login(User.objects.get(username=role))
        client.get(urls[-1])
        for number in range(REQUESTS):
            queries.clear()
            began, used = time.perf_counter(), time.process_time()
            with connection.execute_wrapper(counted):
                assert client.get(urls[number % len(urls)]).status_code == 200, name
            taken.append(
                (1000 * (time.perf_counter() - began), 1000 * (time.process_time() - used), len(queries))
            )
        wall, cpu, counts = map(sorted, zip(*taken, strict=True))
        high = round(0.95 * REQUESTS) - 1
        # The usual count, since one request a minute also saves the session.
        found[name] = Timing(wall[high], wall[REQUESTS // 2], cpu[high], counts[REQUESTS // 2])
    return found


def time_import(scale: float) -> None:
    """Both write the same rows under the same triggers, and both are undone after they are sealed."""
    from django.db import connection

    from exchange.importing import import_file
    from exchange.kinds import kind_named
    from maintenance.judging.catalog import Catalog
    from maintenance.models import PeriodicTest
    from records.history.acts import as_dry_run

    def bare(circuits: list[Any], rows: list[Any]) -> None:
        current = Catalog().current
        tests = (
            PeriodicTest(asset=c, procedure=code, judged_by=current[code], performed=at, readings=readings)
            for c, code, at, readings in rows
        )
        PeriodicTest.objects.bulk_create(tests, 2000)

    def imported(circuits: list[Any], rows: list[Any]) -> None:
        lines = [",".join(["asset", "procedure", "performed", *rows[0][3]])]
        lines += [
            ",".join([c.code, code, at.isoformat(), *readings.values()]) for c, code, at, readings in rows
        ]
        report = import_file(
            kind_named("tests"), "\n".join(lines).encode(), line=circuits[0].line, name="t.csv"
        )
        assert len(report.added) == len(rows)

    taken = []
    for write in bare, imported:
        with as_dry_run():
            circuits = agency.add_line("NEW", max(1, round(IMPORTED * scale / agency.TESTS_EACH)), 0)
            rows = [(circuit, *test) for circuit in circuits for test in agency.history(circuit)]
            connection.check_constraints()
            began = time.perf_counter()
            write(circuits, rows)
            connection.check_constraints()  # Runs what a commit would: foreign keys, and the ledger's seal.
            taken.append(time.perf_counter() - began)
    print(
        f"import of {len(rows):,} tests: {taken[1]:.1f} s, against {taken[0]:.1f} s for a bare bulk_create: "
        f"{taken[1] / taken[0]:.2f} times (limit {LIMIT_RATIO})"
    )


def baseline() -> dict[str, Timing]:
    """The same pages in an agency of two rooms. Django serves one folder to a process, hence a process."""
    with tempfile.TemporaryDirectory(prefix="railcase-bench-") as home, agency.opened(Path(home)):
        agency.seed(Path(home), 2 * agency.ROOM / agency.CIRCUITS)
        return time_pages()


def compare_pages(small: dict[str, Timing]) -> None:
    from assets.models import Asset
    from maintenance.models import PeriodicTest

    print(f"{Asset.objects.count():,} circuits, {PeriodicTest.objects.count():,} tests; (at two rooms)")
    for name, (p95, median, cpu, queries) in time_pages().items():
        over = f"  over {LIMIT_MS} ms" if p95 > LIMIT_MS else ""
        print(
            f"{name:26} p95 {p95:4.0f} ms, CPU {cpu:4.0f} ms, "
            f"median {median:4.0f} ms ({small[name].median:4.0f}), "
            f"{queries:2} queries ({small[name].queries:2}){over}"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--home", type=Path)
    parser.add_argument("--scale", type=float, default=1)
    parser.add_argument("--only", choices=["pages", "import"])
    options = parser.parse_args()
    small = {}
    if options.only != "import":
        with ProcessPoolExecutor(1) as pool:
            small = pool.submit(baseline).result()
    with tempfile.TemporaryDirectory(prefix="railcase-bench-") as scratch:
        home = options.home or Path(scratch)
        with agency.opened(home):
            agency.seed(home, options.scale)
            if small:
                compare_pages(small)
            if options.only != "pages":
                time_import(options.scale)


if __name__ == "__main__":
    main()
