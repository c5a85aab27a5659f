"""Seeds a data folder with an invented agency: 33,000 circuits, and ten years of tests on each.

python -m benchmarks.agency --home FOLDER [--scale 0.1]

Each line repeats the tests of the first. The history triggers stay on, so the ledger verifies. A folder that
is seeded is left as it is, and one whose seeding was cut off goes on from its last whole line. Each role has
an account of its name, whose password is in FOLDER/keys/agency-password.
"""

import argparse
import os
import random
import secrets
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from operator import attrgetter
from pathlib import Path
from typing import Any

CIRCUITS, LINE, ROOM, TESTS_EACH = 33_000, 3000, 30, 40
AGENCY = "Invented Transit Authority"
SHUNTS = ("shunt_tx", "shunt_mid", "shunt_rx")
Test = tuple[str, datetime, dict[str, str]]


@contextmanager
def opened(home: Path) -> Iterator[None]:
    """Start Django on a data folder, as a command would."""
    os.environ.pop("DATABASE_URL", None)
    os.environ.update(RAILCASE_HOME=str(home), DJANGO_SETTINGS_MODULE="railcase.settings")
    import django

    django.setup()
    from railcase import database

    with database.connected():
        database.prepare(backup=False)
        yield


def seed(home: Path, scale: float = 1) -> None:
    """Call it inside `opened`."""
    from django.db import connection, transaction

    from assets.models import Line
    from benchmarks.repeating import repeat_tests
    from maintenance.models import LedgerCursor
    from maintenance.rules import follow_ledger
    from records.evidence.snapshots import Snapshot

    if Line.everything.exclude(agency=AGENCY).exists():
        sys.exit(f"{home} holds other data. Name an empty folder.")
    total, done = max(ROOM, round(CIRCUITS * scale)), set(Line.everything.values_list("code", flat=True))
    sizes = {f"L{n + 1:02}": min(LINE, total - first) for n, first in enumerate(range(0, total, LINE))}
    _add_accounts(home)
    if not (wanted := [code for code in sizes if code not in done]):
        return
    for code in wanted:
        began = time.perf_counter()
        follow_ledger()
        if code == "L01":
            add_line(code, sizes[code])
            connection.cursor().execute("ANALYZE")
        else:
            with transaction.atomic():
                repeat_tests(Line.objects.get(code="L01"), _add_circuits(code, sizes[code]))
        # The act judged every asset of the line, so the daily check need not do so again.
        LedgerCursor.objects.update(position=Snapshot("").seen)
        print(f"{code}: {sizes[code]:,} circuits in {time.perf_counter() - began:.0f} s", file=sys.stderr)
    connection.cursor().execute("VACUUM ANALYZE")


def add_line(code: str, count: int, tests_each: int = TESTS_EACH) -> list[Any]:
    """Add a line of `count` circuits with a test for each of the last quarters, and return the circuits."""
    from records.history.acts import acting

    with acting(None, "Invented for benchmarks"):
        circuits = _add_circuits(code, count)
        _add_tests(circuits, tests_each)
    return circuits


def _add_circuits(code: str, count: int) -> list[Any]:
    from assets.models import Circuit, Line, Link, Location
    from maintenance.models import Crew

    line = Line.objects.create(
        code=code,
        name=f"Invented line {code}",
        agency=AGENCY,
        regime="FRA",
        time_zone="America/Chicago",
        origin=Line.Origin.INVENTED,
    )
    rooms = Location.objects.bulk_create(
        Location(line=line, code=f"{code}-R{n + 1:03}") for n in range(-(-count // ROOM))
    )
    circuits = Circuit.objects.bulk_create(
        Circuit(line=line, code=f"{code}-{n + 1:04}", location=rooms[n // ROOM], track="1", length_ft=600)
        for n in range(count)
    )
    Link.objects.bulk_create(
        Link(circuit=one, side=side, neighbour=other)
        for left, right in pairwise(circuits)
        for one, side, other in ((left, "right", right), (right, "left", left))
    )
    for first in range(0, len(rooms), 10):
        Crew.objects.create(name=f"{code} crew {first // 10 + 1}").locations.set(rooms[first : first + 10])
    return circuits


def history(circuit: Any, count: int = TESTS_EACH) -> list[Test]:
    """Oldest first. About 1 test in 40 is late, and 1 in 200 fails and is followed by an adjustment."""
    dice, now = random.Random(circuit.code), datetime.now(UTC).replace(microsecond=0)
    days_ago, moments = dice.randint(1, 94), []
    for _ in range(count):
        moments.append(now - timedelta(days_ago, dice.randrange(3600)))
        days_ago += dice.randint(93, 110) if dice.random() < 0.025 else dice.randint(84, 89)
    tests, level, adjust = [], 0.0, True
    for moment in reversed(moments):
        level = round(dice.uniform(3.5, 4.5), 2) if adjust else level
        fails = not adjust and dice.random() < 0.005
        volts = level if adjust else level * (0.8 if fails else dice.gauss(1, 0.008))
        readings = {"power_pct": "30", "receiver_v": f"{round(volts, 2):g}", **dict.fromkeys(SHUNTS, "pass")}
        tests.append(("TC-ADJUST" if adjust else "TC-QUARTERLY", moment, readings))
        adjust = fails
    return tests


def _add_tests(circuits: list[Any], tests_each: int) -> None:
    """In the order performed, so that a circuit's tests lie apart on disk, as they would after ten years."""
    from maintenance.copying import copy_tests
    from maintenance.judging.catalog import Catalog
    from maintenance.models import PeriodicTest

    current, tests = Catalog().current, []
    for circuit in circuits:
        for code, moment, readings in history(circuit, tests_each):
            test = PeriodicTest(
                asset=circuit,
                procedure=code,
                judged_by=current[code],
                performed=moment,
                readings=readings,
                tester="Invented tester",
            )
            test.keep_site()
            tests.append(test)
    copy_tests(sorted(tests, key=attrgetter("performed")))


def _add_accounts(home: Path) -> None:
    from django.contrib.auth.hashers import make_password

    from records.history.acts import acting
    from records.models import User
    from records.roles import Role

    if not User.objects.exists():
        (home / "keys" / "agency-password").write_text(password := secrets.token_hex(8))
        hashed = make_password(password)
        with acting(None, "Invented for benchmarks"):
            User.objects.bulk_create(
                User(username=role, roles=[role], password=hashed) for role in Role.values
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--home", type=Path, required=True, help="the data folder, as for RAILCASE_HOME")
    parser.add_argument("--scale", type=float, default=1)
    options = parser.parse_args()
    with opened(options.home):
        seed(options.home, options.scale)


if __name__ == "__main__":
    main()
