"""The hazards of the published cases, and invented ones on DEMO."""

from datetime import timedelta

from django.utils import timezone

from analyses.kinds import AnalysisKind
from analyses.runs import analyze
from assets.models import Asset, Bulletin, Line, Unit
from assets.settings import change_setting
from hazards.clearances.deciding import confirm
from hazards.clearances.queue import to_review
from hazards.log import life_cycle
from hazards.log.reporting import report_hazard
from hazards.matrices import approval
from hazards.models import Control, Finding, Hazard, Matrix, SavedFilter
from hazards.resources.notes import comment
from records.history.acts import acting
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
    with acting(None, "From the published report"):
        _add_hazards(lines, published=True)
    with acting(people[Role.SAFETY], "Rated"):
        _add_hazards(lines, published=False)
    with acting(people[Role.MAINTAINER], "Seen on a night shift") as act:
        report_hazard(act, lines["DEMO"], "Water is entering the cable trough outside room R2")
    with acting(people[Role.MAINTAINER]) as act:
        title = "Shunt tests are signed off without walking to the far end"
        report_hazard(act, lines["DEMO"], title, confidential=True)
    invented = {hazard.code: hazard for hazard in lines["DEMO"].hazards.all()}
    _work_on(invented["H-001"], people)
    _accept(invented["H-004"], people)
    _close_a_timer_hazard(lines["DEMO"], people)
    _narrow_a_bulletin(lines["DEMO"], people[Role.ENGINEER])
    _tailor_the_matrix(people[Role.SAFETY])


def _add_hazards(lines: dict[str, Line], *, published: bool) -> None:
    for line, code, title, category, rating, assets, rules, report in HAZARDS:
        if bool(report) != published:
            continue
        hazard = Hazard.objects.create(
            line=lines[line],
            code=code,
            title=title,
            category=category,
            severity=rating[0],
            probability=rating[1],
            owner="" if published else "Signal engineering",
            source=report + RATING if published else "Invented.",
        )
        hazard.assets.add(*Asset.objects.filter(line=lines[line], code__in=assets))
        hazard.findings.add(*Finding.objects.filter(line=lines[line], rule__in=rules))


def _work_on(hazard: Hazard, people: dict[Role, User]) -> None:
    now = timezone.now()
    with acting(people[Role.SAFETY], "Hazard review"):
        hazard.causes = "Receiver level drifts\nPower raised without an adjustment\nRusty rail"
        hazard.effects = "A following train gets a proceed code\nA switch unlocks under a train"
        hazard.mishap = "Rear-end collision or derailment"
        hazard.system, hazard.subsystem, hazard.mode = "Train detection", "Track circuits", "Revenue service"
        hazard.target_severity, hazard.target_probability = "1", "E"
        hazard.owner, hazard.organization = Role.ENGINEER.value, "Signal engineering"
        hazard.reported_on = now.date() - timedelta(days=200)
        hazard.save()
        for title, precedence, against, owner, days, probability in (
            (
                "Shunt each circuit at three points every quarter",
                5,
                "Receiver level drifts",
                "maintainer",
                30,
                "D",
            ),
            ("Lock the power taps", 3, "Power raised without an adjustment", "maintainer", -10, ""),
            ("Alarm when a train vanishes", 4, "A following train gets a proceed code", "engineer", 90, ""),
        ):
            control = hazard.controls.create(
                title=title,
                precedence=precedence,
                against=against,
                owner=owner,
                due=now.date() + timedelta(days=days),
                method="Witnessed on site",
                severity=probability and "1",
                probability=probability,
            )
        seen = now - timedelta(days=4)
        hazard.occurrences.create(
            description="A work train vanished from the display for 4 s",
            occurred_at=seen,
            discovered_at=seen,
            signal_failure=True,
        )
        SavedFilter.objects.create(
            user=people[Role.SAFETY],
            name="Open, under no hazard",
            listing="findings",
            query="status=open&triaged=false",
            shared=True,
        )
    with acting(people[Role.ENGINEER], "Raised the alarm with a test train", signed=True) as act:
        life_cycle.verify(act, control)
        comment(act, hazard, "The locks for the power taps are on order.")


def _accept(hazard: Hazard, people: dict[Role, User]) -> None:
    with acting(people[Role.MANAGER], "It delays trains, and fails safe", signed=True) as act:
        review = timezone.now().date() + timedelta(days=21)
        life_cycle.accept(act, hazard, review, authority="Chief engineer, Example Transit")


def _close_a_timer_hazard(line: Line, people: dict[Role, User]) -> None:
    """Shortening the timer closes its finding. Lengthening it again shows the whole trace at work."""
    timer = line.assets.get(code="TCCP-4")
    with acting(people[Role.SAFETY], "Raised from the analysis of change points"):
        hazard = Hazard.objects.create(
            line=line,
            code="H-007",
            title="A change point holds the higher code too long",
            category="timer extension",
            causes="The timer is set longer than the safe delay",
            effects="Braking starts too late for the block",
            mishap="Rear-end collision",
            severity="1",
            probability="D",
            owner=Role.ENGINEER.value,
            source="Invented.",
        )
        hazard.assets.add(timer)
        hazard.findings.set(Finding.objects.filter(line=line, rule="change_point"))
        control = hazard.controls.create(
            title="Set TCCP-4 to 4 s, and seal it",
            precedence=Control.Precedence.REDUCE,
            owner=Role.MAINTAINER.value,
            method="Timed on site, then analyzed again",
            severity="1",
            probability="E",
        )
    with acting(people[Role.MAINTAINER], "Shortened to within the safe delay") as act:
        change_setting(act, timer, "delay_s", "4", timezone.now() - timedelta(days=2))
    with acting(people[Role.ENGINEER], "Checked with the new timer setting") as act:
        analyze(act, line, AnalysisKind.CHANGE_POINTS)
    with acting(people[Role.SAFETY], "Saw the timer set and sealed", signed=True) as act:
        for clearance in to_review().filter(by=people[Role.MAINTAINER], why__startswith="Shortened"):
            confirm(act, clearance)
    with acting(people[Role.ENGINEER], "Timed at 4.0 s, and the analysis passes", signed=True) as act:
        life_cycle.verify(act, control)
    with acting(people[Role.MANAGER], "The control is verified and the finding closed", signed=True) as act:
        life_cycle.close(act, hazard)


def _narrow_a_bulletin(line: Line, engineer: User) -> None:
    """It leaves a clearance that waits in the review queue."""
    with acting(engineer, "Received from the maker"):
        bulletin = Bulletin.objects.create(
            code="DEMO-B2",
            title="Inspect bond terminals for cracks",
            line=line,
            manufacturer=Unit.objects.get(serial="B2002").manufacturer,
            unit_kind=Unit.Kind.BOND,
            instructions="Invented: look for cracks around each terminal.",
        )
    with acting(engineer, "The maker says by telephone that only the HC-2 is affected"):
        bulletin.model = "HC-2"
        bulletin.save()


def _tailor_the_matrix(officer: User) -> None:
    with acting(officer, "Invented: a stricter view of rare catastrophes") as act:
        draft = approval.revise(act, Matrix.objects.earliest("pk"), "Example Transit")
        draft.cells = draft.cells.replace("Medium, Medium, Medium, Low", "Serious, Medium, Medium, Low")
        draft.save()
