"""50 users at once for two minutes, at 33,000 circuits, 1.3 million tests and 5,000 hazards.

python -m benchmarks.load --home FOLDER [--scale 0.1] [--users 50] [--seconds 120] [--release CHECKOUT]

Nobody pauses. One step in four is a write: a signed test, a hazard report, or adding a foot to one block that
all engineers share. Afterwards every acknowledged write must be in the database, once. The baseline is the
same benchmark in a checkout of a release. First, one reader is timed alone, and beside someone who signs
test after test.
"""

import argparse
import random
import secrets
import sys
import time
import uuid
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import requests

from benchmarks import agency, release, site

ROLES = ["maintainer", "maintainer", "engineer", "safety", "manager"]
TARGET = 3
LISTS = [
    "/",
    "/due/",
    "/hazards/",
    "/findings/",
    "/circuits/",
    "/tests/",
    "/api/v1/hazards/",
    "/search/?q=0123",
]


@dataclass
class World:
    """What the users pick from."""

    run: str
    circuits: list[tuple[int, int]]
    hazards: list[int]
    block: int


@dataclass
class Visit:
    """One user's steps, and what the site answered."""

    browser: site.Browser
    role: str
    world: World
    dice: random.Random
    seconds: list[float] = field(default_factory=list)
    statuses: Counter[int] = field(default_factory=Counter)
    tests: list[str] = field(default_factory=list)
    reports: list[str] = field(default_factory=list)
    feet: int = 0

    def go_on(self, until: float) -> None:
        while time.monotonic() < until:
            if self.dice.random() >= 0.25:
                self.read()
            else:
                {"maintainer": self.record_test, "engineer": self.lengthen}.get(self.role, self.report)()

    def send(self, method: str, path: str, **body: Any) -> Any:
        """The answer, if it is an acknowledgement. Status 0 counts the requests that got none at all."""
        began = time.perf_counter()
        try:
            answer = self.browser.send(method, path, **body)
        except requests.RequestException:
            self.statuses[0] += 1
            return None
        self.seconds.append(time.perf_counter() - began)
        self.statuses[answer.status_code] += 1
        return answer if answer.ok else None

    def read(self) -> None:
        circuit, room = self.dice.choice(self.world.circuits)
        hazard = self.dice.choice(self.world.hazards)
        own = [f"/circuits/{circuit}/", f"/due/?location=%23{room}", f"/hazards/{hazard}/"]
        self.send("get", self.dice.choice(self.dice.choice([LISTS, own])))

    def record_test(self) -> None:
        key, (circuit, _) = str(uuid.uuid4()), self.dice.choice(self.world.circuits)
        test = {"asset": f"#{circuit}", "procedure": "TC-ADJUST", "key": key, "note": self.world.run}
        test |= {"power_pct": "30", "receiver_v": "4", **dict.fromkeys(agency.SHUNTS, "pass")}
        signed = {"condition_left": "In service", "why": "Load test", "password": self.browser.password}
        if self.send("post", "/api/v1/tests/record/", json=test | signed):
            self.tests.append(key)

    def report(self) -> None:
        title = f"{self.world.run} {uuid.uuid4()}"
        if self.send("post", "/api/v1/hazards/report/", json={"line": "L01", "title": title}):
            self.reports.append(title)

    def lengthen(self) -> None:
        path = f"/api/v1/blocks/{self.world.block}/"
        if seen := self.send("get", path):
            block = seen.json()
            change = {"length_ft": block["length_ft"] + 1, "version": block["version"], "why": "Load test"}
            self.feet += bool(self.send("patch", path, json=change))


def prepare(users: int, password: str) -> World:
    from django.contrib.auth.hashers import make_password

    from assets.models import Block, Circuit, Line
    from hazards.models import Hazard
    from records.history.acts import acting
    from records.models import User

    run, hashed = secrets.token_hex(4), make_password(password)
    with acting(None, "Invented for benchmarks"):
        for number in range(users):
            User.objects.create(username=f"{run}-{number}", roles=[ROLES[number % 5]], password=hashed)
        line = Line.objects.get(code="L01")
        block = Block.objects.create(line=line, code=run, grade_pct=0, authorized_mph=30, length_ft=1000)
    ours = {"line__agency": agency.AGENCY}
    circuits = list(Circuit.objects.filter(**ours).values_list("pk", "location"))
    return World(run, circuits, list(Hazard.objects.filter(**ours).values_list("pk", flat=True)), block.pk)


def lost_or_doubled(world: World, visits: list[Visit]) -> int:
    from assets.models import Block
    from hazards.models import Hazard
    from maintenance.models import PeriodicTest

    stored = Counter(map(str, PeriodicTest.objects.filter(note=world.run).values_list("key", flat=True)))
    stored.update(Hazard.objects.filter(title__startswith=world.run).values_list("title", flat=True))
    stored.subtract(each for visit in visits for each in (*visit.tests, *visit.reports))
    feet = Block.objects.get(pk=world.block).length_ft - 1000 - sum(visit.feet for visit in visits)
    return sum(map(abs, stored.values())) + round(abs(feet))


def measure(address: str, password: str, users: int, seconds: float) -> tuple[float, bool]:
    """Print what happened, and return the requests in a second and whether all was well."""
    world = prepare(users, password)

    def arrive(number: int) -> Visit:
        browser = site.Browser(address, f"{world.run}-{number}", password)
        return Visit(browser, ROLES[number % 5], world, random.Random(number))

    with ThreadPoolExecutor(users) as pool:
        visits, began = list(pool.map(arrive, range(users))), time.monotonic()
        list(pool.map(lambda visit: visit.go_on(began + seconds), visits))
    taken = [each for visit in visits for each in visit.seconds]
    rate = len(taken) / (time.monotonic() - began)
    statuses = sum((visit.statuses for visit in visits), Counter[int]())
    errors = sum(count for status, count in statuses.items() if status >= 500 or status == 0)
    wrong = lost_or_doubled(world, visits)
    writes = [
        sum(each) for each in zip(*((len(v.tests), len(v.reports), v.feet) for v in visits), strict=True)
    ]
    print(
        f"{users} users: {len(taken):,} requests, {rate:.1f} a second, "
        f"median {site.percentile(taken, 50):.0f} ms, p95 {site.percentile(taken, 95):.0f} ms\n"
        f"  statuses: {dict(sorted(statuses.items()))}\n"
        f"  tests, reports and edits acknowledged: {writes}\n"
        f"  lost or doubled: {wrong}; server errors: {errors}"
    )
    return rate, not (errors or wrong)


def time_a_reader(address: str, password: str) -> None:
    world = prepare(2, password)
    signer, reader = (
        Visit(site.Browser(address, f"{world.run}-{n}", password), "maintainer", world, random.Random(n))
        for n in range(2)
    )

    def read() -> float:
        reader.seconds.clear()
        for circuit, _ in reader.dice.choices(world.circuits, k=200):
            reader.send("get", f"/circuits/{circuit}/")
        return site.percentile(reader.seconds, 50)

    read()  # These let each web process load its templates and build its queries.
    for _ in range(8):
        signer.record_test()
    signer.seconds.clear()
    alone = read()
    with ThreadPoolExecutor(1) as pool:
        beside = pool.submit(read)
        while not beside.done():
            signer.record_test()
    print(
        f"A circuit's page: median {alone:.0f} ms alone, and {beside.result() / alone:.2f} times that while "
        f"{len(signer.seconds)} tests are signed (median {site.percentile(signer.seconds, 50):.0f} ms each)"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--home", type=Path, required=True, help="a folder to seed, or one that is seeded")
    parser.add_argument("--scale", type=float, default=1)
    parser.add_argument("--users", type=int, default=50)
    parser.add_argument("--seconds", type=float, default=120)
    release.add_options(parser)
    options = parser.parse_args()
    with agency.opened(options.home):
        site.seed(options.home, options.scale)
        with site.served(options.home) as address:
            site.await_quiet()
            time_a_reader(address, secrets.token_hex(8))
            together, well = measure(address, secrets.token_hex(8), options.users, options.seconds)
    if options.release:
        same = ["--users", str(options.users), "--seconds", str(options.seconds)]
        (then,) = release.figure(options, "load", same, rf"(?m)^{options.users} users: .* ([\d.]+) a second")
        print(f"{together / then:.2f} times the release's requests a second. The target is {TARGET}.")
    sys.exit(not well)


if __name__ == "__main__":
    main()
