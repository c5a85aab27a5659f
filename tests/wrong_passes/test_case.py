"""Hazards, claims and recommendations that once read clean against their own records."""

import json
from datetime import timedelta
from functools import partial

import pytest
import time_machine
from django.utils import timezone

from assets.settings import change_setting
from compliance import documents, recommendations
from compliance.coverage import assess_all, exempt, sign_relevance
from compliance.models import Document, Recommendation
from exchange.exporting import export_file
from exchange.kinds import kind_named
from hazards.log import life_cycle
from hazards.log.life_cycle import accept, close, verify
from hazards.models import Control, Decision, Hazard, Occurrence
from hazards.models.clearances import Clearance
from maintenance.due.statuses import BATCH
from maintenance.models import Assignment
from records import clock
from records.errors import Forbidden, Refused
from records.evidence.terms import Term
from records.history.acts import acting
from tests.analyses.make import approved_model, run
from tests.assets import make
from tests.compliance.make import claim, own_requirement, verdict
from tests.hazards import make as findings
from tests.hazards.make import act_on, confirm_all, edit, load, signed
from tests.maintenance.make import adjustment, performed, quarterly

pytestmark = pytest.mark.usefixtures("builtin")
CONCURRED = {"concurrence": "Head of operations, yesterday"}
INSULATION = {"resistance_ohm": 5_000_000}
QUIET = {"oscillation_type": 1}


def ago(days):
    return clock.today(make.line().zone) - timedelta(days)


def adjusted(code):
    with acting(None, "Registered"):
        circuit = make.circuit(code)
    adjustment(circuit, ago(10))
    return circuit


def fail(circuit):
    quarterly(circuit, ago(2), shunt_mid="fail")


@pytest.fixture
def logged(person):
    """`logged()` is a Medium hazard that the safety officer wrote, with one control that is verified."""

    def log(assets=(), code="H-1", rating="3D", control=None, **fields):
        with acting(person("safety"), "Logged"):
            hazard = make.line().hazards.create(
                code=code, title="No train", severity=rating[0], probability=rating[1], **fields
            )
            hazard.assets.set(assets)
            made = hazard.controls.create(**{"title": "Rewire", "precedence": 2} | (control or {}))
        signed(person("engineer"), verify, made)
        return hazard

    return log


@pytest.fixture
def met(person):
    """A collision claim that is rightly met: its line has one circuit, which is in date."""
    adjusted("A")
    made = claim(user=person("safety"), procedures=["TC-QUARTERLY"])
    assert verdict(made)[0] == "met"
    return made


@pytest.mark.parametrize("other", ["cable", "circuits"])
def test_case_04_a_gap_does_not_go_away_with_its_evidence(other, as_role):
    approved_model()
    make.block("SHORT", length_ft=50)
    run("braking")
    adjusted("A")
    performed(make.asset("cable"), "236.108", ago(5), **INSULATION)
    collisions = claim(analyses=["braking"])
    swapped = {"analyses": [], "procedures": ["236.108" if other == "cable" else "TC-QUARTERLY"]}
    assert edit(as_role("safety"), collisions, **swapped).json()["status"] == "gap"
    assert "1 open on this line" in verdict(collisions)[1]


def test_case_04_other_evidence_counts_once_a_second_person_signs_that_it_is_relevant(person, as_role):
    performed(make.asset("cable"), "236.108", ago(5), **INSULATION)
    work_zones = claim("236.1005(a)(1)(iii)", person("safety"), procedures=["236.108"])
    status, reason = verdict(work_zones)
    assert (status, "signs that it is relevant" in reason) == ("claimed", True)
    with pytest.raises(Forbidden, match="someone else"):
        signed(person("safety"), sign_relevance, work_zones)
    assert act_on(as_role("manager"), work_zones, "relevant").json()["status"] == "met"
    assert edit(as_role("safety"), work_zones, means="Something else").json()["status"] == "claimed"


def test_case_04_relevant_evidence_must_still_cover_the_assets(person):
    make.circuit("A")
    performed(make.asset("cable"), "236.108", ago(5), **INSULATION)
    collisions = claim(user=person("safety"), procedures=["236.108"])
    signed(person("manager"), sign_relevance, collisions)
    assert verdict(collisions) == (
        "partial",
        "Its evidence falls short. No passing test covers 1 of 1 track circuit.",
    )


def test_case_04_one_circuit_of_five_does_not_cover_the_line(as_role):
    first, *_ = make.circuits("A", "B", "C", "D", "E")
    performed(first, "TC-OSCILLATION", ago(5), **QUIET)
    quiet = claim(
        own_requirement(procedures=["TC-OSCILLATION"], covers=["circuit"]), procedures=["TC-OSCILLATION"]
    )
    assert assess_all([quiet])[quiet.pk].lacking == {
        Term.COVERS: "No passing test covers 4 of 5 track circuits."
    }
    page = as_role("auditor").get(quiet.get_absolute_url()).text
    assert [page.count(words) for words in (">Lacking<", ">Holds<")] == [1, 3]
    assert all(term.label in page for term in Term)


@pytest.mark.parametrize(("age", "status"), [(366, "met"), (367, "stale"), (6000, "stale")])
def test_case_04_a_test_with_no_interval_does_not_last_for_ever(age, status):
    performed(make.circuit("A"), "TC-OSCILLATION", clock.today() - timedelta(age), **QUIET)
    quiet = claim(
        own_requirement(procedures=["TC-OSCILLATION"], covers=["circuit"]), procedures=["TC-OSCILLATION"]
    )
    assert verdict(quiet)[0] == status
    with clock.as_of(timezone.now()):
        assert verdict(quiet)[0] == status


def test_case_04_one_closed_finding_does_not_speak_for_circuits_never_tested():
    fail(first := adjusted("A"))
    adjustment(first, ago(1))
    make.circuit("B")
    collisions = claim()
    collisions.findings.set(first.findings.all())
    assert verdict(collisions)[0] != "met"
    assert Term.COVERS in assess_all([collisions])[collisions.pk].lacking


def test_case_04_blocks_that_were_never_analyzed_are_not_covered(met):
    make.block("NEW")
    assert verdict(met) == ("partial", "Its evidence falls short. No passing analysis covers 1 of 1 block.")


def test_case_04_timers_that_were_never_tested_do_not_meet_a2():
    make.asset("timer", "TM-1")
    timed = claim("236.1005(a)(2)", analyses=["change-points"])
    assert "No passing test covers 1 of 1 timer." in assess_all([timed])[timed.pk].lacking[Term.COVERS]


@pytest.mark.parametrize(
    ("rating", "category", "linked", "status"),
    [
        ("1B", "", True, "gap"),
        ("4E", "", True, "gap"),
        ("1B", "Loss of shunt", False, "gap"),
        ("4E", "LOS", False, "met"),
        ("1B", "ARB", False, "met"),
    ],
)
def test_case_04_an_uncontrolled_hazard_contradicts_the_claim(met, rating, category, linked, status):
    hazard = make.line().hazards.create(
        code="H-1", title="T", severity=rating[0], probability=rating[1], category=category
    )
    met.hazards.set([hazard] * linked)
    assert verdict(met)[0] == status


@pytest.mark.parametrize(("age", "status"), [(2, "gap"), (365, "gap"), (367, "met")])
def test_case_04_a_recent_accident_contradicts_the_claim(met, logged, person, age, status):
    hazard, when = logged(category="LOS"), timezone.now() - timedelta(age)
    hazard.occurrences.create(description="Collision", occurred_at=when, discovered_at=when, accident=True)
    signed(person("manager"), close, hazard)
    assert verdict(met)[0] == status


@pytest.mark.parametrize(
    ("kind", "signal_failure", "status"),
    [("circuit", True, "gap"), (None, None, "gap"), ("crossing", True, "met"), (None, False, "met")],
)
def test_case_04_an_accident_needs_no_hazard_to_contradict_the_claim(met, kind, signal_failure, status):
    when = timezone.now() - timedelta(2)
    Occurrence.objects.create(
        own_line=met.line,
        asset=kind and met.line.assets.get_or_create(kind=kind, defaults={"code": "X"})[0],
        description="Collision",
        occurred_at=when,
        discovered_at=when,
        accident=True,
        signal_failure=signal_failure,
    )
    assert verdict(met)[0] == status


@pytest.mark.parametrize("category", ["LOS", "loss-of-shunt", "Lost trains (track ccts)", "", "ARB"])
def test_case_11_a_hazard_comes_back_when_its_asset_fails(logged, person, category):
    circuit = adjusted("B")
    hazard = logged([circuit], category=category)
    signed(person("manager"), close, hazard)
    fail(adjusted("OTHER"))
    assert hazard.status == "closed"
    fail(circuit)
    assert hazard.status == "reopened"
    assert person("safety").notices.filter(text__contains="needs a new decision").exists()
    with pytest.raises(Refused, match="Still open: 1"):
        signed(person("manager"), close, hazard)


def test_case_11_a_link_that_is_taken_away_comes_back(logged, as_role):
    fail(circuit := adjusted("B"))
    hazard = logged([circuit], category="LOS")
    assert edit(as_role("safety"), hazard, findings=[]).json()["open_findings"] == 1


@pytest.mark.parametrize(("category", "taken"), [("Mixed equipment", 1), ("two makers", 1), ("LOS", 0)])
def test_case_11_it_takes_in_only_its_own_category_where_that_is_known(logged, category, taken):
    with acting(None, "Registered"):
        circuit = make.circuit("B")
        make.installation(circuit, "tx_bond", "Acme")
        make.installation(circuit, "rx_bond", "Other")
    assert logged([circuit], category=category).findings.filter(rule="mixed").count() == taken


def test_case_11_a_block_belongs_to_its_circuits(logged):
    first, second = make.circuits("1T", "9T")
    hazards = [logged([each], code=each.code, category="braking distance") for each in (first, second)]
    approved_model()
    make.block("1T-3T", train="1t", shunt="3T", length_ft=50)
    run("braking")
    assert [each.findings.count() for each in hazards] == [1, 0]


def test_case_11_a_hazard_that_names_no_asset_stands_for_its_line(logged, person):
    circuit, hazard = adjusted("B"), logged(category="LOS")
    signed(person("manager"), close, hazard)
    fail(circuit)
    assert hazard.status == "reopened"
    with pytest.raises(Refused, match="Still open: 1"):
        signed(person("manager"), close, logged(code="H-2", category="LOS"))


@pytest.mark.parametrize("tested", ["failed", "never"])
@pytest.mark.parametrize("how", ["retired", "out of service"])
def test_case_18_a_claim_is_not_met_by_taking_a_circuit_out_of_scope(met, person, how, tested):
    if tested == "failed":
        fail(circuit := adjusted("B"))
    else:
        with acting(None, "Registered"):
            circuit = make.circuit("B")
    with acting(person("engineer"), "Tidying") as act:
        if how == "retired":
            circuit.retired = True
            circuit.save()
        else:
            change_setting(act, circuit, "in_service", "no", timezone.now() - timedelta(hours=1))
    assert verdict(met)[0] != "met"
    assert Clearance.objects.filter(status="waiting").count() == 1
    if tested == "never":
        confirm_all()
        assert verdict(met)[0] == "met"


@pytest.mark.parametrize("how", ["unlinked", "claimed again"])
def test_case_18_a_claim_is_not_met_by_shedding_its_hazard(met, as_role, person, how):
    met.hazards.add(make.line().hazards.create(code="H-1", title="T", severity="1", probability="A"))
    if how == "unlinked":
        edit(as_role("safety"), met, hazards=[])
    else:
        act_on(as_role("safety"), met, "retire")
        met = claim(user=person("safety"), procedures=["TC-QUARTERLY"])
    assert verdict(met)[0] == "partial"
    confirm_all()
    assert verdict(met)[0] == "met"


def test_case_18_a_claim_is_not_met_by_easing_its_requirement(as_role):
    performed(make.asset("cable"), "236.108", ago(5), **INSULATION)
    own = claim(own_requirement(), procedures=["236.108"])
    assert edit(as_role("safety"), own.requirement, procedures=["236.108"]).status_code == 200
    assert verdict(own)[0] == "partial"


@pytest.mark.parametrize("change", [{"retired": True}, {"set_aside": True}, {"due": None}])
def test_case_18_an_overdue_control_does_not_go_away_on_one_persons_word(logged, person, change):
    hazard = logged(rating="1B")
    with acting(person("safety"), "Planned"):
        late = hazard.controls.create(title="Replace", precedence=1, due=ago(10))
    assert late.status == "overdue"
    with acting(person("safety"), "Tidying"):
        Control.objects.filter(pk=late.pk).update(**change)
    assert hazard.status == "mitigating"
    decide = partial(signed, person("manager"), partial(accept, **CONCURRED), hazard, ago(-30))
    with pytest.raises(Refused, match="no second person has confirmed"):
        decide()
    confirm_all()
    decide()
    assert hazard.status == "accepted"


def test_case_18_withdrawing_the_later_verification_does_not_lower_the_risk_unseen(logged, person):
    hazard = logged(rating="1A", control={"severity": "4", "probability": "E"})
    later = hazard.controls.create(title="Second look", precedence=2, severity="1", probability="B")
    signed(person("engineer"), verify, later)
    signed(person("safety"), life_cycle.withdraw, later)
    assert Clearance.objects.get().improvements.filter(before="High", after="Low").exists()


@pytest.mark.parametrize("through", ["its hazard", "itself"])
def test_case_18_unlinking_a_finding_does_not_close_a_recommendation(logged, person, as_role, through):
    plan, hazard = make.line().recommendations.create(code="R-1", title="Lengthen"), logged()
    plan.hazards.add(hazard)
    plan.steps.create(title="Survey", done_on=ago(1))
    holder = hazard if through == "its hazard" else plan
    holder.findings.add(findings.closed_finding(block := make.block()))
    signed(person("manager"), recommendations.close, plan)
    findings.resize(block, 100)
    findings.judge(block)

    def status():
        return recommendations.status_of(Recommendation.objects.get())

    assert status() == "reopened"
    edit(as_role("safety"), holder, findings=[])
    assert status() == "open"
    confirm_all()
    assert status() == "ready_to_close"


def test_case_18_nothing_closes_on_a_finding_that_an_edit_closed(logged, person):
    block, hazard = make.block(length_ft=100), logged()
    hazard.findings.add(finding := findings.judge(block))
    plan = make.line().recommendations.create(code="R-1", title="Lengthen")
    plan.findings.add(finding)
    long_enough = claim(own_requirement(categories=["too short"]))
    long_enough.findings.add(finding)
    findings.resize(block, 900, person("engineer"))
    assert findings.judge(block, person("engineer")).current_status() == "closed"
    assert (verdict(long_enough)[0], recommendations.status_of(plan)) == ("claimed", "open")
    with pytest.raises(Refused, match="no second person has confirmed"):
        signed(person("manager"), close, hazard)
    confirm_all()
    assert (verdict(long_enough)[0], recommendations.status_of(plan)) == ("met", "ready_to_close")
    signed(person("manager"), close, hazard)


def test_case_19_one_officer_cannot_close_what_a_command_imported(person):
    load("hazards", "hazard,title,severity,probability\nH-1,Collision,1,A\n", line=make.line())
    load("controls", "hazard,control,precedence,severity,probability\nH-1,Redesign,1,1,F\n")
    hazard = Hazard.objects.get()
    signed(person("safety"), verify, hazard.controls.get())
    for decide in (close, partial(accept, review_on=ago(-30))):
        with pytest.raises(Forbidden, match="someone else must sign"):
            signed(person("safety"), decide, hazard)
    signed(person("safety", "second"), close, hazard)
    assert hazard.status == "closed"


@pytest.mark.parametrize("first", ["4,E", "1,A"])
def test_case_19_a_rating_from_a_command_is_accepted_only_by_two(as_role, first):
    for rating in (first, "4,E"):
        load("hazards", f"hazard,title,severity,probability\nH-1,Collision,{rating}\n", line=make.line())
    hazard, officer = Hazard.objects.get(), as_role("safety")
    assert act_on(officer, hazard, "confirm").status_code == 200
    assert act_on(officer, hazard, "accept", review_on=ago(-30)).status_code == 403
    assert act_on(as_role("manager"), hazard, "accept", review_on=ago(-30)).json()["status"] == "accepted"


@pytest.mark.parametrize(("precedence", "allowed"), [(3, True), (4, False), (5, False)])
@pytest.mark.parametrize("step", ["accept", "close"])
def test_case_19_a_memo_does_not_lower_the_authority(logged, as_role, precedence, allowed, step):
    hazard = logged(rating="1A", control={"precedence": precedence, "severity": "4", "probability": "E"})
    assert hazard.risk == "Low"
    values = CONCURRED | ({"review_on": ago(-30)} if step == "accept" else {})
    assert act_on(as_role("safety", "second"), hazard, step, **values).status_code == (
        200 if allowed else 403
    )
    if not allowed:
        assert act_on(as_role("manager"), hazard, step, **values).status_code == 200


@pytest.mark.parametrize(("days", "code"), [(366, 200), (367, 400), (36_500, 400)])
def test_case_19_a_review_date_has_a_ceiling(logged, as_role, days, code):
    assert act_on(as_role("manager"), logged(), "accept", review_on=ago(-days)).status_code == code


def test_case_19_an_earlier_versions_decision_is_held_to_the_same_rules(logged, person):
    sound, endless = logged(), logged(code="H-2")
    signed(person("manager"), accept, sound, ago(-30))
    with acting(person("manager"), "As it once could be"):
        life_cycle.keep_decision(Decision(hazard=endless, outcome="accepted"), "Accepted", None, ago(-36_500))
    with acting(None, "Upgraded"):
        life_cycle.reopen_unsound()
    assert (sound.status, endless.status) == ("accepted", "reopened")
    assert life_cycle.why_reopened(endless) == ["Reopened: Its review date is further off than is allowed."]


def test_case_21_a_hazard_closed_today_was_not_closed_a_year_ago(logged, person):
    hazard = logged(rating="1A", control={"severity": "4", "probability": "E"})
    signed(person("manager"), close, hazard)

    def exported(kind, day):
        (row,) = json.loads(export_file(kind_named(kind), "json", as_of=day))
        return row["status"], row.get("risk")

    assert [exported("hazards", day) for day in (ago(365), None)] == [
        ("mitigating", "High"),
        ("closed", "Low"),
    ]
    assert [exported("controls", day)[0] for day in (ago(365), None)] == ["proposed", "verified"]


def test_case_21_a_signature_counts_from_when_it_was_given(person):
    line = make.line()
    paper = Document.objects.create(line=line, code="D", title="T", reference="Vault", expires_on=ago(-30))
    kept, bridge = claim("236.110(a)"), claim("236.1005(a)(4)(iv)", says="not applicable")
    kept.documents.add(paper)
    plan = line.recommendations.create(code="R-1", title="T")
    plan.steps.create(title="Survey", done_on=ago(20))
    for rule, record in ((documents.approve, paper), (exempt, bridge), (recommendations.close, plan)):
        signed(person("manager"), rule, record)

    def statuses():
        return verdict(kept)[0], verdict(bridge)[0], recommendations.status_of(plan)

    assert statuses() == ("met", "not_applicable", "closed")
    with clock.as_of(ago(5)):
        assert statuses() == ("claimed", "not_assessed", "ready_to_close")


@pytest.mark.django_db(transaction=True)
def test_case_22_a_claim_needs_no_worker_to_see_a_wide_assignment(person):
    performed(make.circuit("A"), "TC-OSCILLATION", ago(5), **QUIET)
    quiet = claim(own_requirement(procedures=["TC-OSCILLATION"]), procedures=["TC-OSCILLATION"])
    line = make.line()
    line.assets.bulk_create(line.assets.model(line=line, kind="circuit", code=f"C{n}") for n in range(BATCH))
    assert verdict(quiet)[0] == "met"
    with acting(person("engineer"), "For every circuit"):
        Assignment.objects.create(line=line, procedure="TC-OSCILLATION")
    assert verdict(quiet)[0] == "claimed"


@pytest.mark.parametrize(("what", "status"), [("failed", "gap"), ("changed", "stale"), ("late", "stale")])
def test_a_test_that_failed_or_needs_repeating_is_no_pass(what, status, person):
    circuit = adjusted("A")
    # The requirement names nothing, so that the claim's own evidence alone decides.
    own = claim(own_requirement(), procedures=["TC-QUARTERLY"])
    signed(person("manager"), sign_relevance, own)
    assert verdict(own)[0] == "met"
    if what == "failed":
        fail(circuit)
    elif what == "changed":
        with acting(None, "Raised") as act:
            change_setting(act, circuit, "power_pct", "60", timezone.now() - timedelta(days=2))
    with time_machine.travel(timezone.now() + timedelta(100 * (what == "late"))):
        assert verdict(own)[0] == status


def test_a_hazard_closes_only_with_every_control_verified(logged, person):
    hazard = logged()
    second = hazard.controls.create(title="Second", precedence=3)
    with pytest.raises(Refused, match="every control verified"):
        signed(person("manager"), close, hazard)
    signed(person("engineer"), verify, second)
    signed(person("manager"), close, hazard)
    assert hazard.status == "closed"


@pytest.mark.parametrize(("rating", "needed"), [("1A", True), ("1D", True), ("1E", False), ("4E", False)])
@pytest.mark.parametrize("step", ["accept", "close"])
def test_r21_serious_and_high_risks_need_concurrence(logged, as_role, rating, needed, step):
    hazard, manager = logged(rating=rating), as_role("manager")
    values = {"review_on": ago(-30)} if step == "accept" else {}
    answer = act_on(manager, hazard, step, **values)
    assert (answer.status_code, "must first concur" in answer.text) == (
        (400, True) if needed else (200, False)
    )
    if needed:
        assert act_on(manager, hazard, step, concurrence="Manager", **values).status_code == 400
        assert act_on(manager, hazard, step, **CONCURRED, **values).status_code == 200
        assert hazard.decisions.get().concurrence == CONCURRED["concurrence"]
