from datetime import date, timedelta
from types import SimpleNamespace as Fake
from unittest.mock import Mock

import time_machine
from django.db.models import F

from assets.models import Block
from hazards.log import authority, life_cycle
from hazards.models import Control, Decision, Hazard
from hazards.models.status import CONTROLS, UNCONTROLLED, reported, with_status_and_risk
from hazards.risk import Cell
from records import clock
from records.errors import Forbidden, Refused
from records.history.acts import open_revision
from records.models import Change
from tests.assets import make
from tests.wrong_passes.close_calls.bench import LINE, at
from tests.wrong_passes.close_calls.stand_ins import (
    Rows,
    aimed_at,
    by,
    days,
    evidence,
    finding,
    improvement,
    signature,
    user,
)

ANN = Fake(pk=1, is_active=True, holds=lambda *roles: True)
ACT = Mock(user=ANN)


def hazard(code="H-1", **fields):
    usual = {"title": "T", "severity": "1", "probability": "A"}
    return make.line().hazards.create(code=code, **usual | fields)


def control(of, verified=-1, **fields):
    return of.controls.create(title="C", precedence=2, verified_at=verified and days(verified), **fields)


def refusal(rule, *arguments):
    try:
        rule(ACT, *arguments)
    except (Refused, Forbidden) as error:
        return str(error)
    return ""


@aimed_at("rests_on_procedures before_procedures")
def test_only_a_verified_engineered_control_lowers_the_authority():
    def with_controls(*controls, severity="1", probability="A"):
        rating = {"severity": severity, "initial": Cell(0, severity, probability), "held_rating": ""}
        return Fake(controls=Rows(controls), scale=Fake(severities="1234"), raised_at=None, **rating)

    def low(precedence=2, **more):
        usual = {"severity": "4", "probability": "E", "verified_at": at("01-01")}
        return Control(precedence=precedence, **usual | more)

    useless = [low(5), low(set_aside=True), low(severity="")]
    assert authority.before_procedures(with_controls(*useless))[1:] == ("1", "A")
    assert authority.before_procedures(with_controls(low(), *useless))[1:] == ("4", "E")
    assert authority.before_procedures(with_controls(low(), probability=""))[1:] == ("1", "")
    cases = [with_controls(*useless[:2]), with_controls(*useless), with_controls(low(5), severity="3")]
    assert [life_cycle.rests_on_procedures(each) for each in cases] == [True, False, False]


@aimed_at("deciding_level")
def test_the_worse_of_two_risks_sets_the_authority(db, stub):
    low, serious, high, unrated = (Cell(0, *codes) for codes in ("4E", "1D", "1A", ("", "")))
    for now, before, level in (
        (low, high, "High"),
        (serious, high, "High"),
        (unrated, high, "High"),
        (serious, low, "Serious"),
    ):
        stub(authority, before_procedures=before)
        assert authority.deciding_level(Fake(current=now))[0] == level


@aimed_at("mark_done why_not_mark_done send_back withdraw reopen")
def test_the_steps_that_are_allowed(stub):
    barred = {
        "why_not_owner": lambda user, owner: owner != "ann" and "Not yours",
        "why_not_verify": lambda user, _: user == "ann",
    }
    calls = stub(life_cycle, holders=["ann", "bob"], notify=None, bring_back=None, **barred)
    own = Mock(verified_at=None, set_aside=False, done_at=None, owner="bob", hazard=Mock(owner="ann"))
    assert refusal(life_cycle.mark_done, own) == "Not yours"
    own.owner = "ann"
    assert not refusal(life_cycle.mark_done, own) and calls.notify.call_args.args[0] == ["bob"]
    assert not refusal(life_cycle.send_back, own) and own.done_at is None
    own.verified_at = at("01-01")
    assert not refusal(life_cycle.withdraw, own) and own.verified_at is None
    assert not refusal(life_cycle.reopen, Fake(status="closed")) and calls.bring_back.called


@aimed_at("close")
def test_closing_needs_every_selected_control_verified_and_no_open_finding(db, stub):
    stub(life_cycle, _begin=None, _check_signer=None, _decide=None, _open_ids=set())
    control(own := hazard()), control(own, None, set_aside=True)
    assert not refusal(life_cycle.close, own)
    stub(life_cycle, _open_ids={1})
    assert "all its findings" in refusal(life_cycle.close, own)
    control(own, None)
    assert "every control" in refusal(life_cycle.close, own)


@aimed_at("accept _decide _check_concurrence")
def test_an_acceptance_needs_a_near_review_and_another_who_concurs(stub):
    latest, own = days(30).date(), Hazard(line=LINE)
    vars(own)["level"] = "Low"
    stub(life_cycle, _begin=None, _check_signer=None, sign=None, writers_of=set(), latest_review=latest)
    stub(
        life_cycle,
        deciding_level=["High"],
        needs_concurrence=True,
        people_named=lambda: lambda name: [ANN] * (name == "Ann"),
    )
    kept = stub(life_cycle, keep_decision=None).keep_decision

    def accept(act, review_on, concurrence):
        life_cycle.accept(act, own, review_on, concurrence=concurrence)

    assert "reviewed by" in refusal(accept, latest + timedelta(1), "Bob")
    assert "must first concur" in refusal(accept, latest, " ")
    assert "other than the signer" in refusal(accept, latest, "Ann")
    assert not refusal(accept, latest, "Bob")
    assert (
        kept.call_args.args[1]
        == f"Accepted at Low risk until {latest} (High without warnings and procedures)"
    )


@aimed_at("_begin _waiting_clearance")
def test_no_decision_rests_on_an_unconfirmed_pass(db, stub):
    stub(life_cycle, take_in=None, unsettled_findings=None)
    own = hazard()
    passed, failed, unlinked = (finding(Block(pk=pk, line=own.line), pk != 2) for pk in (1, 2, 3))
    own.findings.add(passed, failed)
    improvement(failed), improvement(unlinked), improvement(passed, kind="another")
    vars(own).update(standing="assessed", level="High")
    assert not refusal(life_cycle._begin, own)
    assert improvement(passed).clearance.code in refusal(life_cycle._begin, own)
    vars(own)["standing"] = "merged"
    assert "already" in refusal(life_cycle._begin, own)


@aimed_at("keep_decision")
def test_a_decision_pins_the_findings_as_they_were_read(stub):
    stub(life_cycle, all_of=None, _open_ids=set(), Snapshot=None)
    for outcome, pinned in (("closed", True), ("merged", False)):
        reading = Mock(**{"keep.side_effect": list})
        decision = Mock(outcome=outcome, **{"hazard.findings.all.return_value": ["its finding"]})
        life_cycle.keep_decision(decision, "", reading)
        assert ("its finding" in decision.evidence.inputs) == pinned


@aimed_at("bring_back reopened tell_of_reopened")
def test_a_merged_report_that_is_brought_back_stands_alone(db, stub):
    calls, merged = stub(life_cycle, notify=None), hazard("H-2", duplicate_of=hazard())
    life_cycle.bring_back(merged, "Another cause")
    assert (life_cycle.reopened(), Hazard.objects.get(pk=merged.pk).duplicate_of) == ([merged], None)
    assert calls.notify.call_count == 1


@aimed_at("reopen_unsound")
def test_only_a_faulty_decision_in_force_is_undone(db, stub):
    faulty, sound, _ = hazard(title="closed"), hazard("H-2", title="accepted"), hazard("H-3")
    rows = Hazard.objects.annotate(standing=F("title"))
    calls = stub(
        life_cycle, with_status_and_risk=rows, bring_back=None, _fault_of_decision=lambda each: each != sound
    )
    life_cycle.reopen_unsound()
    assert [call.args[0] for call in calls.bring_back.call_args_list] == [faulty]


@aimed_at("_fault_of_decision")
def test_what_makes_an_earlier_decision_unsound(stub):
    last_day = date(2025, 6, 1)

    def fault(ends=None, signer=ANN, barred=False, grave=False):
        decision = Fake(evidence=Fake(at=at("01-01"), expires_at=ends), concurrence="")
        signatures = Fake(last=lambda: signer and Fake(user=signer))
        stub(
            life_cycle,
            latest_review=last_day,
            signatures_of=signatures,
            why_not_decide=barred,
            needs_concurrence=grave,
        )
        own = Mock(zone=LINE.zone, **{"decisions.select_related.return_value.latest.return_value": decision})
        return life_cycle._fault_of_decision(own)

    assert fault(at("06-02")) and fault(barred=True) and fault(grave=True)
    assert not any([fault(), fault(clock.end_of(last_day, LINE.zone)), fault(signer=None)])
    assert not fault(signer=Fake(is_active=False), barred=True)


@aimed_at("why_not_verify why_not_decide writers_of")
def test_who_may_not_sign(stub, monkeypatch):
    def why_not(alone=None, witnesses=None, before=None, author=2, vouchers=()):
        monkeypatch.setattr(authority, "Change", Rows([(author, before and dict.fromkeys(before))]))
        stub(authority, deciding_level=("Low", []), _resting_on=alone, witnesses_of_rating=witnesses)
        stub(authority, _vouchers=vouchers)
        return authority.why_not_decide(ANN, Fake(pk=1))

    assert why_not(vouchers={1}) and not why_not(vouchers={2})
    assert why_not(alone="C") and why_not(witnesses={1}) and why_not(witnesses=set())
    assert not why_not() and not why_not(witnesses={1, 2})
    held = ["held_rating", "held_threshold", "held_threshold_days", "version"]
    edits = [None, ["version"], ["title"], ["held_rating", "title"], held[:1], held]
    assert [bool(why_not(before=each, author=1)) for each in edits] == [1, 1, 1, 1, 0, 0]
    stub(authority, writers_of_control={1})
    assert authority.why_not_verify(ANN, Control())


@aimed_at("witnesses_of_rating")
def test_who_vouches_for_a_rating_that_a_command_set(db):
    ann, bob = user("ann"), user("bob")
    with by(None, "Imported"):
        own = hazard()
    with by(bob):
        make.block(pk=own.pk), hazard("H-2")
        Hazard.objects.filter(pk=own.pk).update(title="Renamed")
    signature(bob, own, "Seen"), signature(bob, own, "Confirmed", signed_version=0)
    signature(bob, control(own, -1), "Verified")
    assert authority.witnesses_of_rating(own) == set()
    signature(ann, own, "Confirmed"), signature(bob, control(own, 1), "Verified")
    assert authority.witnesses_of_rating(own) == {ann.pk, bob.pk}
    for author, why, severity, imported in (
        (bob, "Rated", "2", False),
        (None, "Imported", "3", True),
        (None, "", "4", False),
    ):
        with by(author, why):
            Hazard.objects.filter(pk=own.pk).update(severity=severity)
        assert (authority.witnesses_of_rating(own) is not None) == imported


@aimed_at("_resting_on _verifier")
def test_a_control_that_rests_on_one_person(db):
    ann, bob, own = user("ann"), user("bob"), hazard()
    with by(ann):
        control(own, None)
        shared = control(own)
    with by(bob):
        written_by_another = control(own)
    signature(bob, shared, "Verified"), signature(ann, written_by_another, "Verified"), control(own)
    assert authority._resting_on(ann, own) is None
    signature(ann, unwritten := control(own), "Verified")
    assert authority._resting_on(ann, own) == unwritten


def statuses():
    return list(with_status_and_risk(None, "standing").values_list("standing", flat=True))


@aimed_at("with_status_and_risk")
def test_only_what_is_asked_for_is_worked_out(db):
    asked = [(), ["standing"], ["cell"], ["level"]]
    found = [set(with_status_and_risk(None, *each).query.annotation_select) for each in asked]
    assert found == [{"standing", "cell", "level"}, {"standing"}, {"cell"}, {"cell", "level"}]
    assert with_status_and_risk(Hazard.objects.none(), "cell").query.is_empty()


@aimed_at("_progress status._standing")
def test_a_hazard_is_not_verified_by_an_unconfirmed_change(db):
    hazards = [hazard(f"H-{number}") for number in range(3)]
    for each, kind, part in zip(
        hazards, (UNCONTROLLED, UNCONTROLLED, "another"), (CONTROLS, "risk", CONTROLS), strict=True
    ):
        control(each), improvement(each, kind=kind, part=part)
    hazard("H-3", severity="", held_rating="0|1|A"), hazard("H-4", severity="")
    assert statuses() == ["mitigating", "verified", "verified", "assessed", "reported"]


@aimed_at("_decided")
def test_a_decision_holds_until_a_finding_opens_or_its_evidence_lapses(db):
    hazards = [hazard(f"H-{number}") for number in range(6)]
    failed, passed = (finding(Block(pk=pk, line=hazards[0].line), pk == 2) for pk in (1, 2))
    ways = [
        ("closed", failed, [], False),
        ("accepted", failed, [failed.pk], False),
        ("merged", failed, [], False),
        ("closed", passed, [], False),
        ("closed", passed, [], True),
    ]
    for each, (outcome, linked, seen, stale) in zip(hazards, ways, strict=False):
        each.findings.add(linked)
        Decision.objects.create(
            hazard=each, outcome=outcome, evidence=evidence(stale=stale, open_findings=seen)
        )
    with time_machine.travel(days(2)):
        Decision.objects.create(hazard=hazards[5], outcome="closed", evidence=evidence(open_findings=[]))
    assert statuses() == ["reopened", "accepted", "merged", "closed", "reopened", "assessed"]


@aimed_at("_logged")
def test_a_hazard_counts_from_the_day_that_it_was_logged(db):
    with by(None, at=at("01-10 12:00")):
        make.block(pk=9000), hazard(pk=8000)
        edit = {"table_name": Hazard._meta.db_table, "action": "update", "data": {}, "digest": b""}
        Change.objects.create(revision_id=open_revision(), row_id=9000, **edit)
    with by(None, at=at("02-10 12:00")):
        hazard("H-2", pk=9000)
    found = Hazard.objects.values_list(reported(), flat=True)
    assert list(found) == [date(2025, 1, 10), date(2025, 2, 10)]
