"""The safety officer's pages at 5,000 hazards and 6,000 findings, against the same pages at 50 and 60.

python -m benchmarks.hazards [--scale 0.1] [--home FOLDER]
"""

import argparse
import random
import statistics
import tempfile
import time
from datetime import timedelta
from pathlib import Path
from typing import Any

KINDS = [
    ("LOS", "A train is not detected", "Receiver level drifts\nRusty rail", "Rear-end collision", "1"),
    ("ARB", "False occupancy stops trains", "Wet ballast\nBroken bond wire", "Crowded platforms", "4"),
    ("timer extension", "A timer delays the brake", "Timer set too long", "Overrun of a signal", "2"),
    (
        "low adhesion",
        "A train slides past its stop",
        "Leaves\nOil on the rail",
        "Collision at low speed",
        "2",
    ),
    ("crossing", "Warning time is short", "Poor shunt\nFaulty predictor", "Collision with a vehicle", "1"),
    ("cab signal drop-out", "The cab code is lost", "Weak cab signal", "Hard stop, and falls aboard", "3"),
]
MEASURES = [
    (2, "Replace the modules with the current type"),
    (3, "Add a sequence check to the interlocking"),
    (4, "Raise an alarm in the control centre"),
    (5, "Inspect it every quarter"),
]
OWNERS = ["Signal engineering", "Signal maintenance", "Vehicles", "Operations", "engineer", ""]


def seed(line: Any, count: int) -> list[Any]:
    """Add `count` hazards to a line, with controls, assets, occurrences and the line's findings.

    About a tenth are unrated, and a quarter closed or accepted. The decisions carry no signatures.
    """
    from django.utils import timezone

    from hazards.models import Control, Hazard, Occurrence
    from records.history.acts import acting

    chance, now = random.Random(count), timezone.now()
    first = Hazard.everything.filter(line=line).count()
    assets = list(line.assets.values_list("pk", flat=True)[:5000])
    findings = list(line.findings.values_list("pk", flat=True)[: 2 * count])
    with acting(None, "Invented for a load test"):
        hazards = Hazard.objects.bulk_create([_hazard(line, first + n, chance) for n in range(count)], 2000)
        controls = [
            Control(
                hazard=hazard,
                title=title,
                precedence=precedence,
                owner=chance.choice(OWNERS),
                due=now.date() + timedelta(chance.randint(-60, 400)),
                severity=hazard.severity,
                probability="E",
                verified_at=now if n % 5 == 1 or chance.random() < 0.3 else None,
            )
            for n, hazard in enumerate(hazards)
            for precedence, title in chance.sample(MEASURES, chance.randint(n % 5 == 1, 4))
            if hazard.severity
        ]
        Control.objects.bulk_create(controls, 2000)
        on_asset, on_finding = Hazard.assets.through, Hazard.findings.through
        on_asset.objects.bulk_create(
            on_asset(hazard=hazard, asset_id=chance.choice(assets)) for hazard in hazards if assets
        )
        # Every fifth hazard is closed, and so is given no finding that might be open.
        carriers = [hazard for n, hazard in enumerate(hazards) if n % 5 != 1]
        on_finding.objects.bulk_create(
            on_finding(hazard=chance.choice(carriers), finding_id=pk) for pk in findings[::2] if carriers
        )
        Occurrence.objects.bulk_create(
            Occurrence(hazard=hazard, description="Seen by an operator", occurred_at=at, discovered_at=at)
            for hazard in carriers[::8]
            for at in [now - timedelta(hours=chance.randint(1, 20_000))]
        )
        _decide(hazards[1::5], "closed")
        _decide(hazards[2::20], "accepted")
    return hazards


def _hazard(line: Any, number: int, chance: random.Random) -> Any:
    from django.utils import timezone

    from hazards.models import Hazard

    category, title, causes, mishap, severity = chance.choice(KINDS)
    rated = number % 5 in (1, 2) or chance.random() > 1 / 6
    return Hazard(
        line=line,
        code=f"L-{number + 1:05}",
        title=f"{title} in section {number // 6 + 1}",
        category=category,
        causes=causes,
        effects="Train separation or service is put at risk",
        mishap=mishap,
        severity=severity if rated else "",
        probability=chance.choice("BCCDDDE") if rated else "",
        threshold=chance.choice([None, 1, 3]),
        owner=chance.choice(OWNERS),
        reported_on=timezone.now().date() - timedelta(chance.randint(1, 1500)),
        source="Invented.",
    )


def _decide(hazards: list[Any], outcome: str) -> None:
    from django.utils import timezone

    from hazards.findings import open_findings
    from hazards.log.life_cycle import DECISION
    from hazards.models import Control, Decision, Occurrence
    from records.evidence.snapshots import Result, Snapshot, all_of

    hazards = [hazard for hazard in hazards if hazard.severity]
    still_open: dict[int, list[int]] = {hazard.pk: [] for hazard in hazards}
    for hazard, finding in open_findings(hazards__in=hazards).values_list("hazards", "pk"):
        still_open[hazard].append(finding)
    results = [
        Result(
            True,
            outcome.capitalize(),
            [hazard, all_of(Control, hazard=hazard), all_of(Occurrence, hazard=hazard)],
            {"open_findings": still_open[hazard.pk]},
            expires_at=timezone.now() + timedelta(n % 360 + 1) if outcome == "accepted" else None,
            source=hazard,
        )
        for n, hazard in enumerate(hazards)
    ]
    Decision.objects.bulk_create(
        Decision(hazard=hazard, outcome=outcome, evidence=evidence)
        for hazard, evidence in zip(hazards, Snapshot(DECISION).keep(results), strict=True)
    )


def seed_compliance(line: Any, count: int) -> None:
    """Add `count` recommendations in chains of three, and a system with a claim for every five of them."""
    from compliance.models import Claim, Recommendation, Requirement
    from records.history.acts import acting

    chance, first = random.Random(count), line.recommendations.count()
    hazards = list(line.hazards.values_list("pk", flat=True))
    with acting(None, "Invented for a load test"):
        made = Recommendation.objects.bulk_create(
            Recommendation(line=line, code=f"R-{first + n + 1}", title="Invented") for n in range(count)
        )
        waits, answers = Recommendation.depends_on.through, Recommendation.hazards.through
        waits.objects.bulk_create(
            waits(from_recommendation=made[n], to_recommendation=made[n - 1]) for n in range(count) if n % 3
        )
        answers.objects.bulk_create(
            answers(recommendation=each, hazard_id=pk) for each in made for pk in chance.sample(hazards, 3)
        )
        system = line.systems.create(code=f"System {line.systems.count() + 1}")
        for requirement in Requirement.objects.all()[: count // 5 + 1]:
            claim = Claim.objects.create(
                system=system, requirement=requirement, claim="met", procedures=["TC-QUARTERLY"]
            )
            claim.hazards.set(chance.sample(hazards, len(hazards) // 100 + 1))


def add_findings(line: Any, count: int) -> None:
    """One on each of `count` new timers, which are set too long. Two thirds are then put right."""
    from assets.models import Asset, Setting, Specification
    from records.history.acts import acting

    first = line.assets.count()
    with acting(None, "Invented for a load test"):
        timers = Asset.objects.bulk_create(
            Asset(line=line, kind="timer", code=f"T-{first + n}") for n in range(count)
        )
        Specification.objects.bulk_create(Specification(asset=t, name="delay_s", value=30) for t in timers)
        Setting.objects.bulk_create(Setting(asset=timer, name="delay_s", value="40") for timer in timers)
    with acting(None, "Invented for a load test"):
        Setting.objects.filter(asset__in=timers[count // 3 :]).update(value="30")


def time_pages(line: Any) -> dict[str, float]:
    """The median of five requests for each page, in milliseconds."""
    from django.db import connection
    from django.db.models import Count
    from django.test import Client

    from records.models import User

    connection.cursor().execute("ANALYZE")
    hazard = line.hazards.annotate(n=Count("findings")).exclude(severity="").latest("n")
    claim = line.systems.last().claims.first()
    timer = line.assets.filter(findings__hazards=hazard).first()
    change = {"name": "delay_s", "value": "45", "preview": ""}
    pages = {
        **{f"home of {role}": (role, "/") for role in ("maintainer", "engineer", "manager", "auditor")},
        "home of safety": "/",
        "hazard log": "/hazards/",
        "log by status": "/hazards/?status=reopened",
        "log sorted by risk": "/hazards/?order=risk",
        "log in the API": "/api/v1/hazards/",
        "hazard, with its trace": hazard.get_absolute_url(),
        "risk matrix": "/risk-matrix/",
        "ageing": "/ageing/",
        "controls": "/controls/",
        "occurrences to report": "/occurrences/?unsent=true",
        "open findings": "/findings/?status=open",
        "finding, with its trace": hazard.findings.first().get_absolute_url(),
        "coverage of a system": claim.system.get_absolute_url(),
        "claim, with its trace": claim.get_absolute_url(),
        "systems side by side": "/comparison/",
        "recommendations": "/recommendations/",
        "recommendation, with its trace": line.recommendations.last().get_absolute_url(),
        "loose ends": "/loose-ends/",
        "preview of a timer change": ("engineer", f"{timer.get_absolute_url()}change-setting/", change),
    }
    medians, client = {}, Client(HTTP_HOST="localhost")
    for name, request in pages.items():
        role, url, *body = ("safety", request) if isinstance(request, str) else request
        client.force_login(User.objects.get_or_create(username=role, defaults={"roles": [role]})[0])
        taken = []
        for _ in range(5):
            began = time.perf_counter()
            assert (client.post(url, *body) if body else client.get(url)).status_code == 200, url
            taken.append(time.perf_counter() - began)
        medians[name] = statistics.median(taken) * 1000
    return medians


def grow(line: Any, hazards: int) -> None:
    add_findings(line, hazards * 6 // 5)
    seed(line, hazards)
    seed_compliance(line, hazards // 25)


def main() -> None:
    from benchmarks.agency import opened

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1)
    parser.add_argument("--home", type=Path, help="an empty folder in which to keep the data")
    asked = parser.parse_args()
    if asked.home and asked.home.exists() and any(asked.home.iterdir()):
        parser.error(f"{asked.home} is not empty.")
    count = max(100, round(5000 * asked.scale))
    with tempfile.TemporaryDirectory(prefix="railcase-bench-") as folder, opened(asked.home or Path(folder)):
        from assets.models import Line

        line = Line.objects.create(code="BENCH", regime="FRA", time_zone="UTC")
        grow(line, 50)
        small = time_pages(line)
        grow(line, count - 50)
        for name, taken in time_pages(line).items():
            print(f"{name}: {taken:.0f} ms at {count:,} hazards, {taken / small[name]:.1f} times that at 50")


if __name__ == "__main__":
    main()
