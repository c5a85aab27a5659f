from datetime import date
from types import SimpleNamespace as Fake
from unittest.mock import Mock

from assets.models import Asset, Block
from compliance import contradictions, coverage
from hazards import findings
from hazards.log import authority, life_cycle
from hazards.occurrences import deadlines
from hazards.occurrences.counting import is_legal_holiday
from hazards.risk import Cell
from maintenance.due import statuses
from maintenance.due.scope import Need
from maintenance.judging.verdicts import _drift
from records import clock
from records.roles import Role
from tests.wrong_passes.close_calls.bench import LINE, adjusted, at, procedure, series, step
from tests.wrong_passes.close_calls.stand_ins import aimed_at, signature, user
from tests.wrong_passes.close_calls.test_clocks import EARLY, report, ruling
from tests.wrong_passes.close_calls.test_deciding_hazards import ACT, refusal
from tests.wrong_passes.close_calls.test_due_dates import row
from tests.wrong_passes.close_calls.test_weighing_claims import stored


@aimed_at("_drift first_test_due edges _kept_on")
def test_what_has_no_limit_or_date():
    assert _drift(step("level"), adjusted("01-01")) == []
    published = row("02-02", outages=[("01-01", None)])
    published.scope = Fake(is_published=lambda asset: True)
    assert (published.first_test_due, published.edges) == (None, [at("01-01")])
    assert [is_legal_holiday(date(2025, 5, day)) for day in (19, 26)] == [False, True]


@aimed_at("due_for every_row _crossings_of")
def test_which_procedures_are_listed_and_what_a_return_adds(stub):
    stub(statuses, prepared_list=[], held_news={})
    needs = [Need(procedure(code=code), code in "AD", "No" * (code == "D"), []) for code in "ABCD"]
    needs[0] = Need(Mock(code="A", retest_on_return=True), True, "", [])
    tested = Mock(__contains__=lambda _, code: code == "B", __getitem__=lambda _, code: series())
    known = Fake(changes=lambda asset: [], histories=Fake(outages=lambda pk: [(at("01-01"), at("02-01"))]))
    stub(
        statuses, Register=known, Scope=Fake(needs=lambda _: needs), series_of={1: tested}, _returns=["back"]
    )
    rows = statuses.every_row([Asset(pk=1, line=LINE)], None)
    assert ([each.procedure for each in rows], rows[0].changes) == (["A", "B", "D"], ["back"])
    stub(statuses, every_row=rows)
    assert statuses.due_for([rows[0].asset], Fake()) == rows[:1]


@aimed_at("check_what_changed dismiss")
def test_a_watch_may_be_a_function_and_stale_evidence_is_not_dismissed(stub):
    calls = stub(findings, rules={"": Fake(watches={Block: lambda ids: [7]})}, recheck=None)
    findings.check_what_changed(None, Mock(__contains__=lambda *_: True, ids=lambda *_: {1}))
    assert calls.recheck.call_args.args[2] == {7}
    stale = Fake(current_status=lambda: "open", evidence=Fake(current=False))
    assert refusal(findings.dismiss, stale) == findings.STALE


@aimed_at("duties")
def test_only_what_is_owed_is_listed(stub):
    rulings = [ruling(applies=False), ruling([report(EARLY, "a", "b")], final=None)]
    stub(deadlines, loaded=Fake(retired=False, zone=LINE.zone), rulings=rulings)
    assert [each.status for each in deadlines.duties(None)] == ["sent"]


@aimed_at("verify _check_signer _decide keep_decision _fault_of_decision")
def test_what_a_second_person_may_sign_for_a_hazard(stub):
    stub(life_cycle, sign=None, why_not_verify=None, writers_of_control=set(), writers_of=set())
    assert not refusal(life_cycle.verify, Mock(verified_at=None, set_aside=False))
    for reason in ("Not yours", None):
        stub(life_cycle, why_not_decide=reason)
        assert refusal(life_cycle._check_signer, None) == (reason or "")
    stub(life_cycle, deciding_level=["Low"], needs_concurrence=False, all_of=None, _open_ids=set())
    decision, day = Mock(outcome="merged", concurrence="", hazard=Mock(zone=LINE.zone)), date(2025, 6, 1)
    life_cycle._decide(ACT, Fake(keep=list), decision, day)
    assert decision.evidence.expires_at == clock.end_of(day, LINE.zone)
    stub(life_cycle, needs_concurrence=True, signatures_of=Mock())
    concurred = Mock(**{"evidence.expires_at": None, "concurrence": "Bob"})
    own = Mock(**{"decisions.select_related.return_value.latest.return_value": concurred})
    assert life_cycle._fault_of_decision(own) is None


@aimed_at("before_procedures needs_concurrence why_not_decide")
def test_the_authority_that_a_decision_needs(stub):
    held = Fake(held_rating="0|1|A", initial=Cell(0, "", ""))
    assert authority.before_procedures(held)[1:] == ("1", "A")
    stub(authority, deciding_level=("Low", [Role.SAFETY, Role.MANAGER]))
    assert not authority.needs_concurrence(None)
    assert "needs the role" in authority.why_not_decide(Fake(holds=lambda *_: False), Fake(risk="Low"))


@aimed_at("_catalogues coverage_of assess_all _assessed contradictions.contradictions")
def test_coverage_lists_the_catalog_that_is_asked_for(db):
    own = stored()
    type(own).objects.update(claim="not applicable")
    own.refresh_from_db()
    signature(user("ann"), own, "Seen")
    older = type(own.requirement).objects.create(code="OLD")
    assert [each.requirement for each in coverage.coverage_of(own.system)] == [older]
    assert coverage.judge(own)[0] == "not_assessed"
    assert not contradictions.contradictions([])
