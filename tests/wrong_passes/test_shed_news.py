"""Bad news that stays on record cannot be moved off an asset or a claim on one person's word."""

from datetime import timedelta

import pytest
from django.utils import timezone

from analyses.models import ChangePoint
from assets.conditions import condition_of
from assets.models import Asset, Bulletin, Modification
from compliance.models import ApprovedSoftware, InstalledSoftware, RecurringDuty
from compliance.software import versions
from hazards.clearances.deciding import confirm, reject
from hazards.findings import Outcome, report
from hazards.models import Occurrence
from hazards.models.clearances import Clearance
from hazards.models.malfunctions import Malfunction
from records.evidence.snapshots import Result, Snapshot
from records.history.acts import acting
from tests.assets import make
from tests.compliance.make import claim, own_requirement, verdict
from tests.hazards.make import LENGTH, act_on, edit, signed
from tests.maintenance.make import adjustment, row

pytestmark = pytest.mark.django_db
LAST_MONTH = timezone.now() - timedelta(days=30)
THEN = dict.fromkeys(["occurred_at", "discovered_at"], LAST_MONTH)


def failing(subject):
    with acting(None, "Checked") as act:
        report(act, LENGTH, Snapshot(LENGTH.name), [Outcome(subject, Result(False, "Bad", []))])
    return subject


def change(user, record, **values):
    with acting(user, "Edited"):
        type(record).objects.filter(pk=record.pk).update(**values)


def malfunction():
    crossing = make.asset("crossing")
    return crossing, Malfunction.objects.create(
        crossing=crossing, kind="partial_activation", received_at=LAST_MONTH
    )


def unreported():
    signal = make.asset("other")
    facts = {"line": make.line(), "asset": signal, "description": "Seen", "signal_failure": True}
    return signal, Occurrence.objects.create(**facts, **THEN)


def duty():
    signal = make.asset("other")
    facts = {"title": "Review", "owner": "Safety", "months": 12, "first_due": LAST_MONTH.date()}
    return signal, RecurringDuty.objects.create(line=make.line(), asset=signal, **facts)


def block():
    return make.circuit("A"), failing(make.block(train="A"))


def change_point():
    return make.circuit("A"), failing(
        ChangePoint.objects.create(block=make.block(train="A"), timer=make.asset("timer"))
    )


def part():
    crossing = make.asset("crossing")
    return crossing, failing(make.asset("cable", crossing=crossing))


def under_bulletin():
    fitted = make.installation(make.circuit())
    Bulletin.objects.create(code="B-1", title="Chokes", manufacturer=make.manufacturer())
    return fitted.circuit, fitted


def bulletin():
    return under_bulletin()[0], Bulletin.objects.get()


def recalled_unit():
    circuit, fitted = under_bulletin()
    return circuit, fitted.unit


CASES = {
    "bulletin narrowed": (bulletin, lambda: {"unit_kind": "module"}),
    "bulletin moved": (bulletin, lambda: {"line": make.line("OTHER")}),
    "recalled unit given another maker": (recalled_unit, lambda: {"manufacturer": make.manufacturer("B")}),
    "recalled unit dated ahead": (under_bulletin, lambda: {"installed": LAST_MONTH + timedelta(90)}),
    "recalled unit moved": (under_bulletin, lambda: {"circuit": make.circuit()}),
    "recalled unit swapped": (under_bulletin, lambda: {"unit": make.unit(maker="Other")}),
    "malfunction made milder": (malfunction, lambda: {"kind": "false_activation"}),
    "malfunction moved": (malfunction, lambda: {"crossing": make.asset("crossing")}),
    "occurrence moved": (unreported, lambda: {"asset": None}),
    "duty moved": (duty, lambda: {"asset": None}),
    "block renamed its circuit": (block, lambda: {"train": "B"}),
    "block moved": (block, lambda: {"line": make.line("OTHER")}),
    "change point moved": (change_point, lambda: {"block": make.block()}),
    "part retired": (part, lambda: {"retired": True}),
}


@pytest.mark.parametrize("case", CASES)
def test_an_asset_keeps_its_bad_news_if_the_edit_is_rejected(person, case):
    build, values = CASES[case]
    asset, record = build()
    level = condition_of(asset).level
    change(person("engineer"), record, **values())
    assert "nobody has confirmed" in condition_of(asset).in_words
    signed(person("safety"), reject, Clearance.objects.get(by=person("engineer"), status="waiting"))
    assert condition_of(asset).level == level != "ok"


def test_putting_back_a_rejected_edit_lets_the_work_be_done(person):
    circuit, narrowed = bulletin()
    change(person("engineer"), narrowed, unit_kind="module")
    signed(person("safety"), reject, Clearance.objects.get())
    change(person("engineer"), narrowed, unit_kind="")
    assert "under bulletin B-1" in (told := condition_of(circuit).in_words) and "rejected" not in told


def test_once_confirmed_the_bad_news_has_moved(person):
    crossing, logged = malfunction()
    change(person("engineer"), logged, crossing=(other := make.asset("crossing")))
    assert condition_of(crossing).level == "attention"
    signed(person("safety"), confirm, Clearance.objects.get())
    assert (condition_of(crossing).level, condition_of(other).level) == ("ok", "unsafe")


@pytest.mark.parametrize("trouble", ["block", "bulletin"])
def test_retiring_a_circuit_with_no_finding_of_its_own(person, trouble):
    circuit = block()[0] if trouble == "block" else make.installation(make.circuit()).circuit
    Bulletin.objects.create(code="B-1", title="Chokes", manufacturer=make.manufacturer())
    change(person("engineer"), Asset.objects.get(pk=circuit.pk), retired=True)
    assert Clearance.objects.get().improvements.get().asset_id == circuit.pk


@pytest.mark.parametrize("how", ["accident dated back", "hazard moved"])
def test_a_claim_does_not_lose_its_gap_unseen(person, as_role, how):
    hazard = make.line().hazards.create(code="H-1", title="Struck", severity="4", probability="E")
    made = claim(own_requirement(categories=["LOS"]))
    if how == "hazard moved":
        made.hazards.add(hazard)
        assert verdict(made)[0] == "gap"
        change(person("safety"), hazard, line=make.line("OTHER"))
    else:
        change(None, hazard, category="LOS")
        accident = hazard.occurrences.create(description="Struck", accident=True, **THEN)
        assert verdict(made)[0] == "gap"
        assert edit(as_role("safety"), accident, occurred_at="2001-01-01").status_code == 200
    assert Clearance.objects.get().improvements.get().before == "gap"
    assert "no second person has confirmed" in verdict(made)[1]


def test_a_modification_moved_to_another_circuit(builtin, person):
    adjustment(circuit := make.circuit(), LAST_MONTH)
    rewired = Modification.objects.create(asset=circuit, title="Rewired", made_at=LAST_MONTH + timedelta(28))
    change(person("engineer"), rewired, asset=make.circuit())
    assert (row(circuit).status, condition_of(circuit).level) == ("ok", "attention")


@pytest.mark.parametrize("withdrawn", [InstalledSoftware, ApprovedSoftware, None])
def test_only_a_measurement_makes_an_unsafe_finding_milder(person, as_role, withdrawn):
    site = make.asset("interlocking")
    for program in ("Logic", "Never read")[: 1 if withdrawn else 2]:
        signed(
            person("safety"),
            versions.approve,
            ApprovedSoftware.objects.create(asset=site, program=program, release="2"),
        )
    signed(person("maintainer"), versions.record_reading, site, "Logic", "1")
    if withdrawn:
        client = as_role("engineer" if withdrawn is InstalledSoftware else "safety")
        assert act_on(client, withdrawn.objects.get(), "withdraw").status_code == 200
    else:
        signed(person("maintainer"), versions.record_reading, site, "Logic", "2")
    assert condition_of(site).level == ("unsafe" if withdrawn else "attention")
