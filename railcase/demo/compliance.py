"""The coverage that TriMet stated, the published recommendations, and invented ones on DEMO."""

import csv

from django.conf import settings

from assets.models import Line
from compliance.models import Claim, Recommendation, Requirement, System
from hazards.models import Finding, Hazard
from railcase.demo.hazards import LTK
from records.acts import acting
from records.models import User
from records.roles import Role

TRIMET = "TriMet, paper on Enhanced Automatic Train Control for the Westside Express Service."
NTSB = "NTSB safety recommendation, after the Fort Totten collision of 2009."

# line, number, gist, the codes of its hazards
PUBLISHED = [
    ("NHSL", "LTK-1", "Forbid block-entry acceleration, and audit that from the event recorders", ["H-003"]),
    ("NHSL", "LTK-2", "Build a new braking model and review every control line with it", ["H-001"]),
    ("NHSL", "LTK-3", "Restore the timer and remove the response delay, together with LTK-2", ["H-002"]),
    ("NHSL", "LTK-4", "Cure code drop-outs in turnouts, if LTK-2 and LTK-3 leave the need", []),
    ("NHSL", "LTK-5", "Simulate the schedule once LTK-2 to LTK-4 are settled", []),
    ("NHSL", "LTK-6", "Consider CBTC or PTC", []),
    ("WMATA", "R-09-6", "Watch occupancy data in real time for lost trains, and alert automatically", []),
    ("WMATA", "R-10-8", "Take GRS Generation 2 modules out of service for good", []),
    ("WMATA", "R-10-9", "Inspect audio-frequency modules periodically, and remove those that oscillate", []),
    ("WMATA", "R-10-10", "See that bulletins are received, understood and acted on", []),
]


def load(people: dict[Role, User]) -> None:
    lines = {line.code: line for line in Line.objects.all()}
    requirements = {each.code: each for each in Requirement.objects.all()}
    with acting(None, "From the published report"):
        with (settings.FIXTURES / "cases/wes/coverage.csv").open(encoding="utf-8") as stated:
            for row in csv.DictReader(stated):
                system, _ = System.objects.get_or_create(line=lines["WES"], code=row["system"], source=TRIMET)
                requirement = requirements[row["requirement"]]
                system.claims.create(requirement=requirement, claim=row["claim"], means=row["means"])
        for line, code, title, hazards in PUBLISHED:
            source = LTK if line == "NHSL" else NTSB
            made = Recommendation.objects.create(
                line=lines[line], code=code, title=title, addressee=lines[line].agency, source=source
            )
            made.hazards.set(Hazard.objects.filter(line=lines[line], code__in=hazards))
        ltk = Recommendation.objects.filter(line=lines["NHSL"])
        ltk.get(code="LTK-5").depends_on.set(ltk.filter(code__in=["LTK-2", "LTK-3", "LTK-4"]))
    with acting(people[Role.SAFETY], "Annual review"):
        demo = lines["DEMO"]
        system = System.objects.create(line=demo, code="Cab signal ATC", source="Invented.")
        for paragraph, says, means, rule in (
            ("(a)(1)(i)", Claim.Says.MET, "Track circuits and cab codes", "braking"),
            ("(a)(1)(ii)", Claim.Says.PARTIAL, "Permanent limits only", ""),
            ("(a)(1)(iii)", Claim.Says.NOT_MET, "", ""),
            ("(a)(4)(iv)", Claim.Says.NOT_APPLICABLE, "The line has no movable bridge", ""),
        ):
            claim = system.claims.create(
                requirement=requirements[f"236.1005{paragraph}"], claim=says, means=means
            )
            claim.findings.set(Finding.objects.filter(line=demo, rule=rule))
        made = Recommendation.objects.create(
            line=demo, code="REC-1", title="Readjust each circuit that has failed a test", source="Invented."
        )
        made.hazards.set(Hazard.objects.filter(line=demo, code="H-001"))
