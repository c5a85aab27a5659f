"""A small agency with every sort of bad news. One person wrote all of it, and so may sign for none of it."""

from datetime import datetime, time, timedelta
from io import StringIO

from django.core.management import call_command

from analyses.models import ChangePoint, CurveCode
from assets.models import Bulletin, Modification, Specification
from assets.timers import approve_specification
from compliance.models import ApprovedSoftware, Claim, Document, RecurringDuty, Requirement, System
from compliance.software import versions
from hazards.models import Finding, Occurrence
from hazards.models.malfunctions import Malfunction
from maintenance.entry.recording import draft
from maintenance.judging.catalog import Catalog
from maintenance.models import Assignment, Instrument
from occupancy import board
from records import clock
from records.history.acts import acting
from tests.analyses.make import approved_model, run
from tests.assets import make
from tests.compliance.make import COLLISIONS, own_requirement
from tests.hazards.make import load, signed
from tests.maintenance.make import GOOD
from tests.occupancy.make import text, train

# The analysis that a worker runs again when the evidence of each check goes stale.
ANALYSES = {
    "braking": "braking",
    "curve_speed": "curves",
    "change_point": "change-points",
    "los": "occupancy",
}


def ago(days):
    return clock.today(make.line().zone) - timedelta(days)


def analyze(service, *files):
    if service == "occupancy":
        code = Finding.objects.filter(rule="los").values_list("line__code", flat=True).first() or "EX"
        call_command("analyze", service, "--line", code, *files, stdout=StringIO(), stderr=StringIO())
    else:
        run(service, make.Line.objects.order_by("pk").first())


def build(user, approver, folder):
    with acting(user, "Registered"):
        assets = _register()
        _tests(assets)
        software = ApprovedSoftware.objects.create(asset=assets["CP-1"], program="Logic", release="4.2")
        specification = Specification.objects.create(asset=assets["TM-1"], name="delay_s", value=3.2)
    approved_model(assets["N5"])
    signed(approver, approve_specification, specification)
    signed(approver, versions.approve, software)
    signed(user, versions.record_reading, assets["CP-1"], "Logic", "4.1")
    load(
        "tests",
        f"asset,procedure,performed,tester,resistance_ohm\nCB-1,236.108,{ago(9)},M-1,10",
        user,
        line=make.line(),
    )
    log = folder / "log.csv"
    log.write_text(text(train(D=[(60, 70), (75, 86)]), datetime.combine(ago(6), time(8))))
    analyze("occupancy", str(log))
    for service in ("braking", "curves", "change-points"):
        analyze(service)
    with acting(user, "Logged") as act:
        board.declare(act, assets["G"], "arb", ago(1))
        _casework(assets, _hazards(assets))


def _register():
    """Each asset has one thing wrong with it, so that no trouble hides the loss of another."""
    line, room = make.line(), make.location("ROOM")
    make.line("OTHER", regime="other")
    make.circuits(*"ABCDEFG", location=room)
    make.circuits("H", "J", "K", "L", track="2")
    worst, _ = make.fleet("N5"), make.fleet("SPARE")
    make.car("101", fleet=worst)
    crossing = make.asset("crossing", "XG-1")
    make.asset("crossing", "XG-2")
    make.asset("cable", "CB-1", crossing=crossing)
    for kind, code in (
        ("timer", "TM-1"),
        ("timer", "TM-2"),
        ("interlocking", "CP-1"),
        ("other", "S-1"),
        ("other", "S-2"),
    ):
        make.asset(kind, code)
    assets = {asset.code: asset for asset in line.assets.all()}
    for slot, maker in (
        ("tx_bond", "Other"),
        ("rx_bond", "Acme"),
        ("tx_module", "Acme"),
        ("rx_module", "Acme"),
    ):
        make.installation(assets["E"], slot, maker)
    make.installation(assets["F"], "tx_module", unit=make.unit("module", "Third", model="TX-10"))
    Bulletin.objects.create(
        code="B-1", title="Chokes", manufacturer=make.manufacturer("Third"), model="TX-10"
    )
    make.setting(assets["C"], "power_pct", 30, None, ago(5))
    make.setting(assets["C"], "power_pct", 60, ago(5))
    Modification.objects.create(asset=assets["L"], title="Rewired", made_at=make.at(ago(3)))
    make.setting(assets["TM-1"], "delay_s", 7.5)
    make.setting(assets["TM-2"], "delay_s", 60)
    make.block("SHORT", length_ft=900, train="H", shunt="J")
    ChangePoint.objects.create(block=make.block("LONG", length_ft=2500, train="K"), timer=assets["TM-2"])
    CurveCode.objects.create(curve=make.curve("C-1", degrees=6), cab_code=make.cab_code(180, 79))
    Assignment.objects.create(line=line, procedure="TC-OSCILLATION", asset=assets["G"])
    Instrument.objects.create(code="METER", calibrated_until=ago(30))
    return assets


def _tests(assets):
    procedures = Catalog().current
    for code in "ABCDEFGHJKL":
        draft(assets[code], procedures["TC-ADJUST"], make.at(ago(200 if code == "B" else 20)), GOOD).save()
    draft(assets["A"], procedures["TC-QUARTERLY"], make.at(ago(4)), GOOD | {"shunt_mid": "fail"}).save()


def _hazards(assets):
    line = make.line()
    hazard = line.hazards.create(code="H-1", title="A train is lost", severity="1", probability="B")
    hazard.assets.add(assets["A"])
    hazard.controls.create(title="Rewire", precedence=2, due=ago(10))
    when = dict.fromkeys(["occurred_at", "discovered_at"], make.at(ago(40)))
    unreported = Occurrence.objects.create(
        line=line, asset=assets["S-1"], description="False proceed", signal_failure=True, **when
    )
    unreported.follow_ups.create(title="Find the cause", owner="Signals", due=ago(5))
    Malfunction.objects.create(
        crossing=assets["XG-2"], kind="partial_activation", received_at=make.at(ago(2))
    )
    struck = line.hazards.create(code="H-2", title="A worker is struck", severity="4", probability="E")
    struck.occurrences.create(description="Struck", accident=True, **when)
    return hazard, struck


def _casework(assets, hazards):
    line, (hazard, struck) = make.line(), hazards
    system = System.objects.create(line=line, code="ATC")

    def claim(requirement, **evidence):
        return Claim.objects.create(system=system, requirement=requirement, claim="met", **evidence)

    claim(Requirement.objects.get(code=COLLISIONS), procedures=["TC-QUARTERLY"], analyses=["braking"])
    claim(own_requirement("OWN-1")).hazards.add(hazard)
    claim(own_requirement("OWN-2")).findings.add(Finding.objects.get(rule="curve_speed"))
    claim(own_requirement("OWN-3", procedures=["236.108"]), procedures=["236.108"])
    claim(own_requirement("OWN-4")).hazards.add(struck)
    Document.objects.create(line=line, code="D-1", title="Plan", reference="Vault", expires_on=ago(-30))
    first = line.recommendations.create(code="R-1", title="Lengthen the block")
    first.findings.add(Finding.objects.get(rule="braking", subject="SHORT"))
    line.recommendations.create(code="R-2", title="Then raise the speed").depends_on.add(first)
    line.recommendations.create(code="R-3", title="Survey").steps.create(title="Walk the line", due=ago(8))
    line.recommendations.create(code="R-4", title="Control it").hazards.add(hazard)
    RecurringDuty.objects.create(
        line=line, asset=assets["S-2"], title="Review", owner="Safety", months=12, first_due=ago(9)
    )
    done = RecurringDuty.objects.create(
        line=line, title="Audit", owner="Safety", months=12, first_due=ago(30)
    )
    done.submissions.create(due_on=ago(30), sent_on=ago(10), content="Minutes")
