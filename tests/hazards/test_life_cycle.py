from datetime import date, timedelta
from functools import partial

import pytest
import time_machine
from django.utils import timezone

from hazards.findings import Outcome, report
from hazards.log.life_cycle import accept, close, verify
from hazards.log.owners import remind_owners
from hazards.models import Hazard
from records.errors import Forbidden
from records.evidence.snapshots import Result, Snapshot
from records.history.acts import acting
from tests.assets import make
from tests.hazards import make as findings
from tests.hazards.make import act_on, signed

pytestmark = pytest.mark.django_db


@pytest.fixture
def hazard(person):
    with acting(person("safety")):
        made = Hazard.objects.create(
            line=make.line(), code="H-1", title="Short", severity="1", probability="C"
        )
        made.controls.create(title="Longer block", precedence=2, severity="1", probability="E")
    return made


@pytest.fixture
def verified(hazard, person):
    signed(person("engineer"), verify, hazard.controls.get())
    return hazard


def test_a_control_lowers_the_risk_only_once_another_person_verifies_it(hazard, person):
    with pytest.raises(Forbidden):
        signed(person("safety"), verify, hazard.controls.get())
    assert (hazard.risk, hazard.status) == ("High", "mitigating")
    signed(person("engineer"), verify, hazard.controls.get())
    assert (hazard.risk, hazard.status) == ("Medium", "verified")


def test_a_reopened_finding_brings_the_hazard_back_until_a_person_closes_it(verified, person):
    verified.findings.add(findings.closed_finding(block := make.block()))
    signed(person("manager"), close, verified)
    findings.resize(block, 650)
    assert verified.status == "reopened"
    assert person("safety").notices.filter(text__contains="needs a new decision").count() == 1
    assert findings.judge(block).current_status() == "closed"
    assert verified.status == "reopened"


def test_a_new_occurrence_brings_it_back(verified, person):
    signed(person("manager"), close, verified)
    verified.occurrences.create(description="Again", occurred_at=timezone.now(), discovered_at=timezone.now())
    assert verified.status == "reopened"


def test_a_high_risk_is_accepted_by_a_manager_and_only_until_its_review(hazard, person):
    review = date.today() + timedelta(days=30)
    with pytest.raises(Forbidden, match="manager"):
        signed(person("safety", "second"), accept, hazard, review)
    signed(person("manager"), partial(accept, concurrence="Head of operations"), hazard, review)
    assert hazard.status == "accepted"
    with time_machine.travel(review + timedelta(days=2)):
        assert hazard.status == "reopened"


def test_procedures_alone_are_warned_of_and_cannot_eliminate(hazard, as_role):
    hazard.controls.update(precedence=5)
    assert "procedures alone" in as_role("safety").get(f"/hazards/{hazard.pk}/").text
    body = {"hazard": "H-1", "title": "Brief crews", "precedence": 5, "severity": "1", "probability": "F"}
    assert "cannot eliminate" in as_role("safety").post("/api/v1/controls/", body).text


def test_a_control_that_was_not_selected_does_not_hold_up_closing(verified, person):
    verified.controls.create(title="Build a flyover", precedence=1, set_aside=True)
    signed(person("manager"), close, verified)
    assert verified.status == "closed"


def test_evidence_that_merely_expires_reopens_it_too(verified, person):
    block = make.block()
    findings.closed_finding(block)
    with acting(None) as act:
        result = Result(True, "For a day", [block], expires_at=timezone.now() + timedelta(days=1))
        verified.findings.set(report(act, findings.LENGTH, Snapshot("length"), [Outcome(block, result)]))
    signed(person("manager"), close, verified)
    assert verified.status == "closed"
    with time_machine.travel(timezone.now() + timedelta(days=2)):
        assert verified.status == "reopened"


def test_acceptance_covers_the_findings_that_were_open_and_keeps_its_record(hazard, as_role):
    hazard.findings.add(findings.judge(make.block("A", length_ft=100)))
    hazard.findings.add(findings.closed_finding(other := make.block("B")))
    review = date.today() + timedelta(days=30)
    act_on(as_role("manager"), hazard, "accept", review_on=review, concurrence="Head of operations")
    assert (hazard.status, hazard.decisions.get().concurrence) == ("accepted", "Head of operations")
    findings.resize(other, 800)
    assert hazard.status == "reopened"
    cause = f"Finding {hazard.findings.get(subject='B')} is open again."
    assert cause in as_role("auditor").get(hazard.get_absolute_url()).text
    assert as_role("auditor").get(f"/api/v1/hazards/{hazard.pk}/attention/").json()["reopened_because"] == [
        cause
    ]


def test_a_person_can_reopen_it_and_still_close_it_later(verified, as_role):
    manager = as_role("manager")
    statuses = [act_on(manager, verified, step).json()["status"] for step in ("close", "reopen", "close")]
    assert statuses == ["closed", "reopened", "closed"]


def test_a_comment_is_kept_and_reopens_nothing(verified, as_role, person):
    signed(person("manager"), close, verified)
    client = as_role("maintainer")
    client.post(f"/hazards/{verified.pk}/comment/", {"text": "Seen <b>twice</b>"})
    assert verified.status == "closed"
    for url in ("", "history/"):
        assert "Seen &lt;b&gt;twice" in client.get(f"/hazards/{verified.pk}/{url}").text
    (found,) = client.get(f"/api/v1/comments/?on=hazards/{verified.pk}").json()["results"]
    assert found["author"] == person("maintainer").pk
    assert client.get(f"/api/v1/comments/?on=controls/{verified.pk}").json()["results"] == []


def test_an_owner_hears_once_of_each_thing(hazard, as_role, person):
    owner, today = person("engineer"), date.today()
    act_on(as_role("safety"), hazard, "assign", owner="Engineer")
    with acting(person("safety")):
        hazard.controls.update(due=today - timedelta(days=3))
        hazard.occurrences.create(
            description="Again", occurred_at=timezone.now(), discovered_at=timezone.now()
        )
    act_on(
        as_role("manager"), hazard, "accept", review_on=today + timedelta(days=5), concurrence="Operations"
    )
    remind_owners()
    remind_owners()
    cards = {card.title: card for _, group in as_role("manager").get("/").context["groups"] for card in group}
    (ending,) = cards["Acceptances that end within 30 days"].items
    assert ending.note == str(today + timedelta(days=5))
    assert [notice.text for notice in owner.notices.order_by("id")] == [
        "You own the hazard “H-1 Short”.",
        "H-1 Short has occurred: Again",
        f"The control “Longer block” was due on {today - timedelta(days=3)}.",
        "H-1 Short is due for review.",
    ]
