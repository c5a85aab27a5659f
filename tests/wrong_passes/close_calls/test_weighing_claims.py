from datetime import date, timedelta
from types import SimpleNamespace as Fake

import time_machine

from analyses.models import Run
from analyses.rules import RULES
from assets.models import Asset, Block
from compliance import contradictions, coverage, linked_findings, support, tested
from compliance.linked_findings import Alike
from compliance.models import Claim, Document, Requirement, System
from compliance.support import Piece, Support
from compliance.tested import Group
from hazards.log.categories import FAILED_TEST, Category
from hazards.models import Hazard, Occurrence
from records import clock
from records.evidence.terms import Term
from tests.assets import make
from tests.compliance.make import own_requirement
from tests.hazards.make import LENGTH
from tests.wrong_passes.close_calls.bench import LINE, at
from tests.wrong_passes.close_calls.stand_ins import (
    aimed_at,
    by,
    days,
    evidence,
    finding,
    improvement,
    signature,
    user,
)
from tests.wrong_passes.close_calls.test_deciding_hazards import ANN, hazard, refusal

ANALYSIS, ANOTHER = sorted(RULES, key=lambda name: RULES[name].name)[:: len(RULES) - 1]


def unsaved(pk=1, line=1, says="met", terms=None, **named):
    system, requirement = System(pk=line, line_id=line), Requirement(pk=pk, **terms or {})
    return Claim(pk=pk, system=system, requirement=requirement, claim=says, **named)


def stored(code="OWN-1", line="EX", **terms):
    system = System.objects.create(line=make.line(line), code=code)
    return system.claims.create(requirement=own_requirement(code, **terms), claim="met")


def piece(kind, name, state="pass", counts=True):
    return Piece(kind, name, Support(name, state, "", ""), counts)


@aimed_at("assess_all _assessed _lacking coverage.judge")
def test_only_what_counts_and_passes_covers_anything(db, stub):
    own, denied = unsaved(), unsaved(2, says="not met")
    pieces = [
        piece(kind, f"{kind} {how}", *how)
        for kind in ("analysis", "test")
        for how in (("pass", 1), ("pass", 0))
    ]
    answers = {"tested_groups": {}, "census": {}, "shortfalls": []}
    waiting = Support("Clearance", "unconfirmed", "", "")
    calls = stub(coverage, pieces_of={1: pieces, 2: []}, contradictions={1: [waiting], 2: []}, **answers)
    found = coverage.assess_all([denied, own])[1]
    assert calls.contradictions.call_args.args[0] == [own]
    assert calls.shortfalls.call_args.args[3:] == ([pieces[0].name], [pieces[2].name])
    assert (found.verdict.status, found.not_counted) == ("partial", pieces[1::2])
    assert coverage.assess_all([own], from_records=True)[1].verdict.status == "met"
    assert [coverage.judge(each)[0] for each in (denied, None)] == ["gap", "not_assessed"]
    assert coverage._lacking([pieces[1].shown], "") == {Term.ENOUGH: str(pieces[1].shown)}


@aimed_at("exempt sign_relevance why_not_sign")
def test_what_a_second_person_may_sign_for_a_claim(stub):
    def signs(rule, says="met", writer=2, waiting=()):
        calls = stub(coverage, sign=None, _writers={writer}, assess_all={1: Fake(not_counted=waiting)})
        return refusal(rule, unsaved(says=says))[:9] or calls.sign.call_args.kwargs["authors"]

    waiting = [piece("test", "T")]
    assert signs(coverage.exempt, "not applicable") == signs(coverage.sign_relevance, waiting=waiting) == {2}
    assert (signs(coverage.exempt), signs(coverage.sign_relevance)) == ("The claim", "None of i")
    assert signs(coverage.sign_relevance, writer=ANN.pk, waiting=waiting) == "You wrote"


@aimed_at("_writers claims_in_use row")
def test_whoever_linked_evidence_to_a_claim_wrote_it(db, stub):
    ann, bob, cy = map(user, ("ann", "bob", "cy"))
    with by(ann):
        own, other = stored(), stored("OWN-2")
    for author, claim, code in ((bob, own, "H-1"), (cy, other, "H-2"), (None, own, "H-3")):
        with by(author):
            claim.hazards.add(hazard(code))
    assert coverage._writers(own) == {ann.pk, bob.pk}
    System.objects.filter(pk=other.system_id).update(retired=True)
    assert coverage.claims_in_use() == [own]
    stub(coverage, judge_all={own.pk: coverage.Verdict("gap", "")})
    assert [each.status for each in coverage.coverage_of(own.system, "Ours")] == ["gap", "not_assessed"]


@aimed_at("tested_groups groups_by_line _judged")
def test_the_index_speaks_only_for_today_and_is_brought_up_to_date_first(stub):
    rows = [
        Fake(procedure=code, asset=Asset(pk=1, line=LINE, kind="car"), status="failed", due=1)
        for code in "PQ"
    ]
    stub(tested, oldest_passes={1: date.min}, _indexed=[(1, "the index")], due_in_batches=rows)

    def read(past, from_records=False, procedures="P"):
        calls = stub(support, catch_up=None)
        with clock.as_of(at("03-01") if past else None):
            return support.tested_groups([unsaved(procedures=procedures)], from_records).get(
                1
            ), calls.catch_up.called

    assert read(False) == (["the index"], True)
    assert read(False, True) == read(True, True) == (["the index"], False)
    assert read(True) == ([Group("car", {"P": "failed"}, 1)], False)
    assert read(False, procedures="") == (None, False)


@aimed_at("pieces_of signatures_on _documents _tests")
def test_a_signature_makes_one_piece_of_one_claim_relevant(db):
    own, other, signer = stored(procedures=["A"]), stored("OWN-2"), user("ann")
    own.procedures = list("ABCDE")
    ways = {"B": {}, "C": {"at": days(1)}, "D": {"about_table": Block._meta.db_table}}
    for code, how in ways.items():
        signature(signer, own, f"Relevant: test {code}", **how)
    for claim, code, retired in ((own, "D-1", False), (own, "D-2", True), (other, "D-3", False)):
        dated = {"expires_on": days(9).date(), "approved_at": days(-1)}
        claim.documents.add(Document.objects.create(line=own.line, code=code, retired=retired, **dated))
    groups = {own.line.pk: [Group("car", dict.fromkeys("ABCD", "ok"), 1)]}
    found = [each.shown.state for each in support.pieces_of([own], groups)[own.pk]]
    assert found == ["pass", "pass", "not_counted", "not_counted", "unknown", "not_counted"]


@aimed_at("support._findings")
def test_how_the_findings_that_a_claim_names_stand(stub):
    rule = RULES[ANALYSIS].name

    def states(*linked, still_open=None, bears=True):
        waiting = Alike(1, rule, "car", "closed", False, True, True, 1)
        opened = waiting._replace(status="open", current=still_open, findings=2)
        stub(support, unsettled_on=[waiting] if still_open is None else [waiting, opened])
        claims = [unsaved(analyses=[ANALYSIS], terms={"analyses": [ANALYSIS] * bears}), unsaved(2)]
        checks = {1: {rule: set(linked)} if linked else {}, 2: {}}
        return " ".join(each.shown.state for _, each in support._findings(claims, checks))

    assert [states("closed", still_open=each) for each in (True, False, None)] == ["fail", "stale", "pass"]
    assert [states("closed", other) for other in ("unconfirmed", "dismissed")] == ["unconfirmed", "unknown"]
    assert (states(), states("closed", bears=False)) == ("", "not_counted")


@aimed_at("_analyses")
def test_how_the_analyses_behind_a_claim_stand(stub):
    def states(verdict=None, current=True, named=True, linked=False, bears=True):
        run = Fake(
            evidence=verdict and Fake(verdict=verdict), current=current, summary="", get_absolute_url=str
        )
        elsewhere = Fake(evidence=None)
        stub(support, _runs={} if verdict is None else {(1, ANALYSIS): run, (1, ANOTHER): elsewhere})
        claim = unsaved(analyses=[ANALYSIS] * named, terms={"analyses": [ANALYSIS] * bears})
        checks = {1: [RULES[ANALYSIS].name] * linked}
        return " ".join(each.shown.state for _, each in support._analyses([claim], checks))

    assert [states(), states("pass"), states("fail"), states("pass", False)] == [
        "unknown",
        "pass",
        "fail",
        "stale",
    ]
    assert states("pass", bears=False) == "not_counted"
    assert [states(verdict, named=False, linked=True) for verdict in ("fail", None)] == ["fail", ""]


@aimed_at("_runs")
def test_the_run_that_counts_is_the_latest_real_one_by_then(db):
    def run(**fields):
        usual = {"method_version": 1, "inputs": {}, "results": {}, "evidence": evidence()}
        return Run.objects.create(line=make.line(), service=ANALYSIS, **usual | fields)

    _, latest, _ = run(), run(), run(what_if=True)
    with time_machine.travel(days(2)):
        run()
    assert list(support._runs().values()) == [latest]


@aimed_at("contradictions.contradictions _scopes")
def test_whose_failed_tests_count_against_a_claim(stub):
    stub(contradictions, prepared_list=[("P", "timer")])
    stub(contradictions, category_of=Category(frozenset(), frozenset({"circuit"})), _hazards_of={})
    calls = stub(
        contradictions, _findings=[(1, "against")], _uncontrolled=[], _accidents=[], _unconfirmed_changes=[]
    )
    assert contradictions.contradictions([unsaved(terms={"covers": ["car"], "procedures": "PQ"})]) == {
        1: ["against"]
    }
    assert calls._findings.call_args.args[1][1].failed_tests_of == {"circuit", "car", "timer"}


@aimed_at("contradictions._findings")
def test_how_a_finding_on_the_line_speaks_against_a_claim(stub):
    def states(rule=FAILED_TEST, kind="car", status="open", current=True, passed=False, line=1):
        stub(contradictions, unsettled_on=[Alike(line, rule, kind, status, False, current, passed, 1)])
        scopes = {1: Category(frozenset(), frozenset({"car"}))}
        found = contradictions._findings([unsaved(terms={"covers": ["car"]})], scopes)
        return " ".join(each.state for _, each in found)

    late = contradictions.LATE_RETEST
    assert (states(), states(status="closed")) == ("fail", "unconfirmed")
    assert states(late) == states(current=False) == states(passed=None) == "stale"
    assert (
        states(line=2) == states(kind="timer") == states(late, "timer") == states(late, status="closed") == ""
    )


@aimed_at("contradictions._findings")
def test_only_unsettled_findings_speak_against_a_claim(db):
    line = make.line()
    _, waiting, _ = (finding(Block(pk=pk, line=line), pk > 1) for pk in (1, 2, 3))
    improvement(waiting)
    found = contradictions._findings([unsaved(line=line.pk)], {1: Category(frozenset({LENGTH.name}))})
    assert [(each.state, each.detail[0]) for _, each in found] == [("fail", "1"), ("unconfirmed", "1")]


@aimed_at("_hazards_of")
def test_which_hazards_bear_on_a_claim(db):
    own, other = stored(categories=["LOS", "Ours alone"]), stored("OWN-2", "OTHER", categories=["NRB"])
    linked, alike = hazard(), hazard("H-2", category="los")
    hazard("H-3", category="NRB"), hazard("H-4", category="Theirs alone")
    own.hazards.add(linked)
    assert contradictions._hazards_of([own, other]) == {own.pk: {linked: True, alike: False}, other.pk: {}}


@aimed_at("_uncontrolled")
def test_a_grave_or_unconfirmed_hazard_counts_though_it_is_not_linked(db, stub):
    def states(*cells, waits=False):
        hazards = {Hazard(pk=pk): False for pk in range(len(cells))}
        for each, cell in zip(hazards, cells, strict=True):
            vars(each).update(cell=cell, standing="assessed")
        stub(contradictions, waiting_clearances={0: "C-1"} if waits else {})
        found = contradictions._uncontrolled([unsaved(), unsaved(2)], {1: hazards, 2: {}})
        return [(each.state, "more" in each.detail) for _, each in found]

    grave, slight = "0|1|A", "0|4|E"
    assert [states(grave), states(grave, grave), states(slight)] == [[("fail", False)], [("fail", True)], []]
    assert states(slight, waits=True) == [("unconfirmed", False)]


@aimed_at("_accidents")
def test_an_accident_counts_for_as_long_as_its_line_says(db, stub, monkeypatch):
    monkeypatch.setattr(contradictions, "ACCIDENT_AGE", Fake(on_each=lambda lines: {1: 30, 2: 60}))
    stub(contradictions, _may_bear_on=lambda claim, accident: accident.description != "Other")
    linked, now = hazard(), at("06-01")
    ways = [
        ("Edge", 30, None),
        ("Old", 31, None),
        ("Ahead", -1, None),
        ("Other", 1, None),
        ("Other", 2, linked),
        ("None", 1, None),
    ]
    for told, age, of in ways:
        when = dict.fromkeys(["occurred_at", "discovered_at"], now - timedelta(age))
        Occurrence.objects.create(
            own_line=linked.line, hazard=of, description=told, accident=told != "None", **when
        )
    with clock.as_of(now):
        found = list(contradictions._accidents([unsaved(), unsaved(2, 2)], {1: {linked: True}, 2: {}}))
    assert sorted((pk, each.detail) for pk, each in found) == [
        (1, "Edge."),
        (1, "Other."),
        (2, "Edge."),
        (2, "Old."),
    ]


@aimed_at("_unconfirmed_changes")
def test_which_unconfirmed_changes_count_against_a_claim(db):
    own, other = stored(covers=["car"]), stored("OWN-2", "OTHER")
    car, timer = make.asset("car"), make.asset("timer")
    elsewhere = make.asset("car", line=other.line)
    counted = [
        improvement(own, kind="claim"),
        improvement(car, kind="unproved", asset=car),
        improvement(timer, kind="cover", part="car", asset=timer),
    ]
    improvement(own, kind="another", asset=car), improvement(car, asset=car)
    improvement(timer, kind="unproved", asset=timer), improvement(elsewhere, kind="unproved", asset=elsewhere)
    found = [(pk, each.label) for pk, each in contradictions._unconfirmed_changes([own, other])]
    assert found == [(own.pk, f"Clearance {each.clearance}") for each in counted]


@aimed_at("linked_findings.finding_statuses")
def test_an_open_finding_is_open_whatever_clearance_waits(stub):
    stub(
        linked_findings,
        prepared_list=[(1, "a", "open", True), (1, "b", "closed", True), (1, "c", "closed", False)],
    )
    found = linked_findings.finding_statuses(Claim, [1])
    assert found == {(1, "a", "open"), (1, "b", "unconfirmed"), (1, "c", "closed")}
