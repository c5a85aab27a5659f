"""The hazards of the published cases, and invented ones on DEMO."""

from datetime import timedelta

from django.utils import timezone

from assets.models import Asset, Line
from hazards.models import Control, Finding, Hazard
from hazards.reporting import report_hazard
from records.acts import acting
from records.models import User
from records.roles import Role

LTK = "LTK Engineering Services, Train Control Assessment: Norristown High Speed Line."
NTSB = "NTSB, signal addendum to the Fort Totten investigation."
RATING = " The report rates no risks: this rating is illustrative and model-labelled."

# line, code, title, category, rating, assets, the rules of its findings, report
HAZARDS = [
    (
        "NHSL",
        "H-001",
        "Blocks are shorter than the stopping distance",
        "insufficient braking distance",
        "1C",
        [],
        ["braking"],
        LTK,
    ),
    (
        "NHSL",
        "H-002",
        "The 15 mph timer delays the penalty brake to 7.5 s",
        "timer extension",
        "1C",
        [],
        ["timer_extension"],
        LTK,
    ),
    (
        "NHSL",
        "H-003",
        "A car can accelerate after a code downgrade",
        "block-entry acceleration",
        "1D",
        [],
        [],
        LTK,
    ),
    ("NHSL", "H-004", "A wheel slide resets the response timer", "wheel slide", "2D", [], [], LTK),
    (
        "NHSL",
        "H-005",
        "Control lines changed in August 2017 without revised drawings",
        "documentation out of date",
        "3C",
        [],
        [],
        LTK,
    ),
    (
        "WMATA",
        "H-001",
        "Track circuits lose trains",
        "LOS",
        "1B",
        ["B1-245", "B2-304", "C2-111"],
        ["los"],
        NTSB,
    ),
    (
        "WMATA",
        "H-002",
        "Parasitic oscillation imitates a valid track signal",
        "parasitic oscillation",
        "1C",
        ["B2-304"],
        [],
        NTSB,
    ),
    ("DEMO", "H-001", "A track circuit does not detect a train", "LOS", "1C", [], ["test_failed", "los"], ""),
    ("DEMO", "H-002", "Equipment of two makers shares a circuit", "mixed equipment", "2D", [], ["mixed"], ""),
    (
        "DEMO",
        "H-003",
        "A train cannot stop within its block",
        "insufficient braking distance",
        "1D",
        [],
        ["braking", "timer_extension"],
        "",
    ),
    ("DEMO", "H-004", "False occupancy delays trains", "ARB", "4B", [], [], ""),
]


def load(people: dict[Role, User]) -> None:
    lines = {line.code: line for line in Line.objects.all()}
    for line, code, title, category, rating, assets, rules, report in HAZARDS:
        with acting(
            None if report else people[Role.SAFETY], "From the published report" if report else "Rated"
        ):
            hazard = Hazard.objects.create(
                line=lines[line],
                code=code,
                title=title,
                category=category,
                severity=rating[0],
                probability=rating[1],
                owner="" if report else "Signal engineering",
                source=report + RATING if report else "Invented.",
            )
            hazard.assets.set(Asset.objects.filter(line=lines[line], code__in=assets))
            hazard.findings.set(Finding.objects.filter(line=lines[line], rule__in=rules))
    with acting(people[Role.MAINTAINER], "Seen on a night shift") as act:
        report_hazard(act, lines["DEMO"], "Water is entering the cable trough outside room R2")
    _work_on(Hazard.objects.get(line=lines["DEMO"], code="H-001"), people[Role.SAFETY])


def _work_on(hazard: Hazard, officer: User) -> None:
    now = timezone.now()
    with acting(officer, "Hazard review"):
        hazard.causes = "Receiver level drifts\nPower raised without an adjustment\nRusty rail"
        hazard.effects = "A following train gets a proceed code"
        hazard.mishap = "Rear-end collision"
        hazard.target_severity, hazard.target_probability = "1", "E"
        hazard.save()
        hazard.controls.create(
            title="Shunt each circuit at three points every quarter",
            precedence=Control.Precedence.PROCEDURE,
            owner="Signal maintenance",
            due=now.date() + timedelta(days=30),
            severity="1",
            probability="D",
        )
        seen = now - timedelta(days=4)
        hazard.occurrences.create(
            description="A work train vanished from the display for 4 s",
            occurred_at=seen,
            discovered_at=seen,
            signal_failure=True,
        )
