"""Invented hazards in bulk, for load tests."""

import random
from datetime import timedelta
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
    from records.acts import acting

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
    from hazards.life_cycle import DECISION
    from hazards.models import Control, Decision, Occurrence
    from records.evidence import Reading, Result, all_of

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
        for hazard, evidence in zip(hazards, Reading(DECISION).keep(results), strict=True)
    )
