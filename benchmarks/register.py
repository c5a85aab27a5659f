"""The register's pages at 33,000 equipped circuits, against the same pages at 60.

python -m benchmarks.register [--scale 0.1]
"""

import argparse
import os
import statistics
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from typing import Any

TRACK = 3000


def add_track(line: Any, track: str, length: int) -> None:
    from assets.models import Circuit, Installation, Link, Location, Manufacturer, Slot, Unit
    from records.history.acts import acting

    with acting(None):
        maker = Manufacturer.objects.get_or_create(name="Acme")[0]
        rooms = Location.objects.bulk_create(
            Location(line=line, code=f"{track}-{n}") for n in range(0, length, 30)
        )
        row = Circuit.objects.bulk_create(
            Circuit(line=line, code=f"T{track}-{n:04}", track=track, location=rooms[n // 30])
            for n in range(length)
        )
        Link.objects.bulk_create(
            Link(circuit=one, side=side, neighbour=other)
            for left, right in pairwise(row)
            for one, side, other in ((left, "right", right), (right, "left", left))
        )
        places = [(circuit, slot) for circuit in row for slot in Slot]
        units = Unit.objects.bulk_create(
            Unit(kind=slot.takes, manufacturer=maker, serial=f"{circuit}{slot}") for circuit, slot in places
        )
        Installation.objects.bulk_create(
            Installation(circuit=circuit, slot=slot, unit=unit)
            for (circuit, slot), unit in zip(places, units, strict=True)
        )


def time_pages(client: Any, line: Any) -> dict[str, float]:
    """The median of seven requests for each page, in milliseconds."""
    from django.db import connection

    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
    circuit = line.assets.order_by("pk").last()
    pages = {
        "circuit list": "/circuits/",
        "search in the list": "/circuits/?q=t0+0031",
        "circuit page": circuit.get_absolute_url(),
        "unit list": "/units/",
        "strip map": f"/lines/{line.pk}/map/?colour=mix&at={circuit.pk}",
    }
    medians = {}
    for name, url in pages.items():
        taken = []
        for _ in range(7):
            began = time.perf_counter()
            assert client.get(url, HTTP_HOST="localhost").status_code == 200, url
            taken.append(time.perf_counter() - began)
        medians[name] = statistics.median(taken) * 1000
    return medians


def measure(circuits: int) -> None:
    from django.core.management import call_command
    from django.test import Client

    from assets.models import Line
    from records.models import User

    call_command("migrate", verbosity=0, skip_checks=True)
    line = Line.objects.create(code="BENCH", regime="FRA", time_zone="UTC")
    client = Client()
    client.force_login(User.objects.create(username="engineer", roles=["engineer"]))
    add_track(line, "0", 60)
    small = time_pages(client, line)
    for first in range(0, circuits, TRACK):
        add_track(line, str(first // TRACK + 1), min(TRACK, circuits - first))
    for name, taken in time_pages(client, line).items():
        print(f"{name}: {taken:.0f} ms at {circuits:,} circuits, {taken / small[name]:.1f} times that at 60")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1)
    circuits = round(33_000 * parser.parse_args().scale)
    with tempfile.TemporaryDirectory(prefix="railcase-bench-") as home:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(RAILCASE_HOME=home, DJANGO_SETTINGS_MODULE="railcase.settings")
        import django
        from django.db import connections

        from railcase import folders, postgres

        folders.prepare(Path(home))
        django.setup()
        with postgres.running(Path(home), ["fsync=off"]):
            measure(circuits)
            connections.close_all()


if __name__ == "__main__":
    main()
