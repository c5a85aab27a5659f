from datetime import timedelta

import pytest
from django.utils import timezone

from hazards.log import life_cycle
from hazards.log.authority import before_procedures, why_not_decide, why_not_verify
from hazards.log.life_cycle import accept, close, mark_done, send_back, verify, why_locked, withdraw
from hazards.models import Control, Decision, Hazard
from hazards.models.status import is_overdue
from records import clock
from records.errors import Refused
from records.history.acts import Act, acting
from records.history.signing import sign
from tests.assets import make
from tests.hazards.make import signed
from tests.wrong_passes.close_calls.stand_ins import aimed_at

NOW = timezone.now()


def logged(code="H-1", rating="3D", user=None, **fields):
    with acting(user):
        return make.line().hazards.create(
            code=code, title="T", severity=rating[:1], probability=rating[1:], **fields
        )


def control(hazard, days_ago=None, **fields):
    verified_at = None if days_ago is None else NOW - timedelta(days_ago)
    return hazard.controls.create(title="C", precedence=2, verified_at=verified_at, **fields)


def refused(words, user, rule, *arguments):
    with pytest.raises(Refused, match=words):
        signed(user, rule, *arguments)


def test_each_step_of_a_control_is_taken_once_and_in_order():
    cases = [
        (verify, {"verified_at": NOW}, "already"),
        (verify, {"set_aside": True}, "not selected"),
        (withdraw, {}, "not verified"),
        (send_back, {}, "does not wait"),
        (send_back, {"done_at": NOW, "verified_at": NOW}, "does not wait"),
        *((mark_done, {name: NOW}, "Only a selected") for name in ("verified_at", "set_aside", "done_at")),
    ]
    for rule, state, words in cases:
        with pytest.raises(Refused, match=words):
            rule(Act(None, ""), Control(**state))
    assert why_locked(Control(verified_at=NOW)) and not why_locked(Control())


def test_nobody_signs_for_their_own_work(person):
    hazard = logged(user=person("safety"))
    done = control(hazard, done_by=person("engineer"))
    assert why_not_verify(person("engineer"), done) and not why_not_verify(person("safety"), done)
    assert why_not_decide(person("safety"), hazard) and not why_not_decide(person("manager"), hazard)


@aimed_at("close accept reopen _begin")
def test_what_cannot_be_closed_or_accepted(person):
    manager, today = person("manager"), clock.today(make.line().zone)
    refused("at least one control", manager, close, hazard := logged())
    refused("in the future", manager, accept, hazard, today)
    refused("Rate the hazard", manager, close, logged("H-2", ""))
    refused("waits for a second person", manager, close, logged("H-3", held_rating="0|1|A"))
    refused("Only a closed", manager, life_cycle.reopen, hazard)


def test_a_rating_that_waits_does_not_lower_the_authority(db):
    assert before_procedures(logged(held_rating="0|1|A"))[1:] == ("1", "A")
    control(unrated := logged("H-2", "", held_rating="0|1|A"), 1, severity="4", probability="E")
    assert (before_procedures(unrated)[1:], unrated.risk, unrated.status) == (("1", "A"), "High", "verified")


@aimed_at("selected_controls is_overdue _cell _latest_rating")
def test_only_its_own_controls_in_force_lower_a_hazards_risk(db):
    low = {"severity": "4", "probability": "E"}
    control(logged("H-0", "1A"), 5, **low)
    control(logged("H-1", "1A"), 5, set_aside=True, **low)
    control(logged("H-2", "1A", raised_at=NOW - timedelta(2)), 5, **low)
    control(logged("H-3", "1A"), -5, **low)
    control(unrated_by_it := logged("H-4", "1A"), 5)
    logged("H-5", "")
    found = list(Hazard.annotated().order_by("code").values_list("level", "standing"))
    assert [level for level, _ in found] == ["Low", "High", "High", "High", "High", None]
    assert [status for _, status in found] == [
        "verified",
        "assessed",
        "verified",
        "mitigating",
        "verified",
        "reported",
    ]
    past = (NOW - timedelta(9)).date()
    late = control(unrated_by_it, due=past)
    for other in (
        {"days_ago": 1, "due": past},
        {"due": past, "set_aside": True},
        {"due": (NOW + timedelta(9)).date()},
    ):
        control(unrated_by_it, **other)
    assert list(Control.objects.filter(is_overdue())) == [late]


@aimed_at("needs_concurrence")
@pytest.mark.parametrize(
    ("role", "concurrence", "status"),
    [("manager", "A", "closed"), ("manager", "", "reopened"), ("safety", "A", "reopened")],
)
def test_an_earlier_decision_needs_the_authority_and_the_concurrence(person, role, concurrence, status):
    hazard = logged(rating="1A")
    with acting(person(role), "As it once could be", signed=True) as act:
        sign(act, hazard, "Closed")
        life_cycle.keep_decision(Decision(hazard=hazard, outcome="closed", concurrence=concurrence), "Closed")
    with acting(None, "Upgraded"):
        life_cycle.reopen_unsound()
    assert hazard.status == status


def test_an_imported_rating_is_not_vouched_for_by_work_on_another_hazard(person):
    with acting(None, "Imported"):
        imported = make.line().hazards.create(code="H-0", title="T", severity="3", probability="D")
    logged(user=person("safety"))
    assert "imported by a command" in why_not_decide(person("manager"), imported)
