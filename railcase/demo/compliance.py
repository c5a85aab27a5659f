"""The coverage that TriMet stated, the published recommendations, and invented ones on DEMO."""

from datetime import timedelta

from django.conf import settings

from assets.models import Line
from compliance import documents
from compliance.coverage import exempt
from compliance.models import Catalogue, Claim, Document, Recommendation, Requirement, System
from exchange.importing import import_file
from exchange.kinds import kind_named
from hazards.log.life_cycle import mark_done
from hazards.models import Control
from records import clock
from records.history.acts import acting
from records.models import User
from records.roles import Role

TRIMET = "TriMet, paper on Enhanced Automatic Train Control for the Westside Express Service."
PUBLISHED = "From the published report"


def load(people: dict[Role, User]) -> None:
    cases, westside = settings.FIXTURES / "cases", Line.objects.get(code="WES")
    import_file(kind_named("coverage"), cases / "wes/coverage.csv", line=westside, why=PUBLISHED)
    import_file(kind_named("recommendations"), cases / "recommendations.csv", why=PUBLISHED)
    with acting(None, PUBLISHED):
        westside.systems.update(source=TRIMET)
    demo = Line.objects.get(code="DEMO")
    _claims(demo, people)
    _plans(demo, people[Role.SAFETY])
    with acting(people[Role.MAINTAINER], "This quarter's round is complete") as act:
        mark_done(act, Control.objects.get(hazard__line=demo, title__startswith="Shunt each circuit"))


def _claims(line: Line, people: dict[Role, User]) -> None:
    with acting(people[Role.ENGINEER], "Invented for the demo"):
        audit = Document.objects.create(
            line=line,
            code="DOC-1",
            title="Audit of event recorders",
            reference="Invented",
            expires_on=clock.today(line.zone) + timedelta(days=25),
        )
    with acting(people[Role.SAFETY], "Annual review", signed=True) as act:
        documents.approve(act, audit)
        system = System.objects.create(line=line, code="Cab signal ATC", source="Invented.")

        def claim(paragraph: str, says: str, means: str = "", **evidence: list[str]) -> Claim:
            requirement = Requirement.objects.get(code=f"236.1005{paragraph}")
            return system.claims.create(requirement=requirement, claim=says, means=means, **evidence)

        met = Claim.Says.MET
        claim(
            "(a)(1)(i)",
            met,
            "Track circuits and cab codes",
            analyses=["braking"],
            procedures=["TC-QUARTERLY"],
        )
        claim("(a)(1)(ii)", met, "Cab codes set for each curve", analyses=["curves"])
        means = "Timed change points lower the cab code in time"
        claim("(a)(2)", met, means, analyses=["change-points"], procedures=["236.109"])
        timed = system.claims.create(
            requirement=_own_requirement(), claim=met, means=means, analyses=["change-points"]
        )
        timed.hazards.set(line.hazards.filter(code="H-007"))
        claim("(a)(1)(iii)", Claim.Says.NOT_MET)
        claim("(a)(1)(iv)", met, "Switch circuit controllers cut the code", procedures=["236.103"])
        claim("(a)(4)(i)", Claim.Says.PARTIAL, "Derails on sidings only")
        bridge = claim("(a)(4)(iv)", Claim.Says.NOT_APPLICABLE, "The line has no movable bridge")
        claim("(d)(1)", met, "A recorder in each cab").documents.add(audit)
    with acting(people[Role.MANAGER], "Checked against the track charts", signed=True) as act:
        exempt(act, bridge)


def _own_requirement() -> Requirement:
    criteria = Catalogue.objects.create(
        code="Design criteria", title="of Example Transit", source="Invented."
    )
    return criteria.requirements.create(
        code="DC-4.2",
        text="Design each time code change point with a delay that leaves room to stop",
        analyses=["change-points"],
        covers=["change_point"],
    )


def _plans(line: Line, officer: User) -> None:
    today = clock.today(line.zone)
    with acting(officer, "Annual review"):
        for code, title, hazard, action, done in (
            ("REC-1", "Readjust each circuit that has failed a test", "H-001", "Readjust D2-148", False),
            ("REC-2", "Bring change point timers within the safe delay", "H-007", "Reset TCCP-4", True),
        ):
            made = Recommendation.objects.create(
                line=line, code=code, title=title, responsible=Role.ENGINEER.value, source="Invented."
            )
            made.hazards.set(line.hazards.filter(code=hazard))
            made.steps.create(
                title=action,
                responsible=Role.MAINTAINER.value,
                due=today + timedelta(days=7),
                done_on=today - timedelta(days=2) if done else None,
            )
