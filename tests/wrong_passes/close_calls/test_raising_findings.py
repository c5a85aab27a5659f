from collections import defaultdict
from dataclasses import replace
from types import SimpleNamespace as Fake
from unittest.mock import Mock

import pytest
import time_machine

from analyses.models import ChangePoint, Run
from assets import conditions
from assets.conditions import Level, Reason
from assets.models import Asset, Block, Line
from assets.sharing import Shared
from hazards import findings
from hazards.finding_news import Turn
from hazards.findings import Outcome, Rule
from hazards.models import Finding, with_status
from hazards.models.clearances import Clearance, made_by_then
from hazards.models.findings import DISMISSED, is_settled
from hazards.rules import conditions as of_findings
from records import clock
from records.errors import Refused
from records.evidence.snapshots import Result, Snapshot
from records.evidence.terms import Severity
from records.history.acts import Act
from tests.assets import make
from tests.hazards.make import LENGTH
from tests.wrong_passes.close_calls.bench import CIRCUIT
from tests.wrong_passes.close_calls.stand_ins import (
    aimed_at,
    days,
    evidence,
    finding,
    improvement,
    overtaken,
    signature,
    user,
)

UNSAFE, MILDER = Severity.UNSAFE, Severity.COMPLIANCE


@aimed_at("findings.report _new _under")
def test_a_result_touches_only_the_finding_of_its_own_check(db, stub):
    calls, asset = stub(findings, announce=None, follow_new_evidence=[]), make.asset("circuit")
    other = finding(asset, rule="another")

    def turns(passed, summary="Found"):
        result = Result(passed, summary, [asset], severity=MILDER)
        reported = findings.report(None, LENGTH, Snapshot(LENGTH.name), [Outcome(asset, result)])
        return len(reported), [turn for _, turn in calls.announce.call_args.args[1]]

    assert [turns(True), turns(False), turns(False)] == [(0, []), (1, [Turn.OPENED]), (0, [])]
    raised = Finding.objects.get(rule=LENGTH.name)
    assert (raised.asset, raised.evidence.severity) == (asset, MILDER)
    assert [turns(False, "Worse"), turns(True)] == [(1, []), (1, [Turn.CLOSED])]
    assert [each.finding for each in calls.follow_new_evidence.call_args.args[1]] == [raised]
    assert other.current_status() == "open"
    assert findings._new(LENGTH, Block(pk=1, line=asset.line)).asset_id is None
    Asset.objects.filter(pk=asset.pk).update(code="RENAMED")
    assert turns(True) == (1, [])


@aimed_at("_no_milder")
def test_an_unsafe_finding_gets_milder_only_by_measurement_or_a_second_person(stub):
    def severity(was=UNSAFE, had_passed=False, passed=False, measured_in=(), seconded=()):
        added = {place: Fake(revision=each) for place, each in enumerate(measured_in)}
        stub(findings, open_revision=9, first_changes=added, seconded_revisions=seconded)
        earlier = Fake(passed=had_passed, severity=was)
        return findings._no_milder(earlier, Result(passed, "", [], severity=MILDER)).severity

    assert severity() == severity(measured_in=[8]) == severity(passed=None) == UNSAFE
    ways = {"was": MILDER, "had_passed": True, "passed": True, "measured_in": [8, 9], "seconded": {9}}
    assert {severity(**{name: value}) for name, value in ways.items()} == {MILDER}


@aimed_at("recheck check_what_changed check_under_new_limits recheck_all")
def test_what_is_checked_again(db, stub):
    limits = [Fake(pin=Fake(key=key)) for key in (1, 2)]
    rule = Rule(LENGTH.name, "", 1, sorted, {Block: "id"}, limits=limits, subjects=lambda: [-1])
    calls = stub(
        findings, report=None, rules={"with": rule, "analysis": replace(rule, check=None, subjects=None)}
    )

    def checked(hook, *ids):
        calls.report.reset_mock()
        hook(None, Mock(__contains__=lambda _, model: model is Block, ids=lambda *_: set(ids)))
        return [call.args[3] for call in calls.report.call_args_list]

    finding(block := make.block())
    finding(Block(pk=block.pk + 1, line=block.line), rule="another")
    assert checked(findings.check_what_changed, 5) == [[5]]
    assert [checked(findings.check_under_new_limits, key) for key in (1, 3)] == [[[-1, block.pk]], []]


@aimed_at("dismiss open_findings")
def test_a_dismissal_ends_only_its_own_clearance(db, stub):
    stub(findings, sign=None, announce=None, barred_from_dismissing=set())
    own, other = finding(make.block()), finding(make.block())
    held = improvement(own), improvement(own, kind="another"), improvement(other)
    findings.dismiss(Act(None, ""), own)
    assert (overtaken(), list(findings.open_findings())) == ({held[0]}, [other])
    with pytest.raises(Refused, match="Only an open"):
        findings.dismiss(Act(None, ""), own)


@aimed_at("barred_from_dismissing with_status")
def test_neither_an_author_nor_an_editor_dismisses(stub):
    stub(findings, authors_of={1}, editors_of={2})
    assert findings.barred_from_dismissing(Mock()) == {1, 2}
    assert with_status(Finding.objects.none()).query.is_empty()


@aimed_at("made_by_then status_then")
def test_how_a_clearance_reads_now_and_then(db):
    for how in (
        {},
        {"overtaken_at": days(-1)},
        {"status": "confirmed"},
        {"status": "confirmed", "decided": 2},
    ):
        improvement(Finding(pk=1), **how)
    Clearance.objects.create(revision=0, at=days(2))

    def shown():
        return [each.status_then for each in made_by_then().order_by("pk")]

    assert shown() == ["waiting", "overtaken", "confirmed", "confirmed", "overtaken"]
    with clock.as_of(days(1)):
        assert shown() == ["waiting", "overtaken", "confirmed", "waiting"]


@aimed_at("_condition _is_quoted")
def test_a_reason_is_hidden_only_by_one_as_bad_that_quotes_it():
    def shown(*reasons):
        return conditions._condition(list(reasons)).reasons

    out, bare = Reason(1, Level.OUT_OF_SERVICE, "Out"), Reason(1, Level.RESTRICTED, "Slow")
    in_use, quoting = bare._replace(in_use=True), bare._replace(text="F-1: Slow", url="/1")
    assert (shown(bare, out), shown(in_use, out)) == ([out, bare], [in_use])
    assert shown(bare, quoting) == [quoting]
    for other in ({"level": Level.UNKNOWN}, {"text": "Other"}, {"url": ""}):
        assert bare in shown(bare, quoting._replace(**other))


def blocks():
    line = make.line()
    return (Block(pk=pk, code=str(pk), line=line) for pk in range(1, 100))


def standings(*wanted):
    rows = with_status(Finding.objects.filter(pk__in=[each.pk for each in wanted]))
    found = {each.pk: each.status + "?" * (not each.confirmed) for each in rows}
    return [found.get(each.pk) for each in wanted]


@aimed_at("_status_then unconfirmed is_rejected is_unconfirmed is_settled status_then made_by_then")
def test_a_pass_stands_as_its_clearance_does_now_and_then(db):
    ways = [
        ({}, "closed?", "closed?"),
        ({"status": "rejected"}, "open?", "open?"),
        ({"status": "rejected", "decided": 2}, "open?", "closed?"),
        ({"status": "confirmed"}, "closed", "closed"),
        ({"status": "confirmed", "decided": 2}, "closed", "closed?"),
        ({"status": "rejected", "kind": "another"}, "closed", "closed"),
        ({"overtaken_at": days(-1)}, "closed", "closed"),
        ({"overtaken_at": days(2)}, "closed", "closed?"),
    ]
    subjects = blocks()
    passes = [finding(next(subjects), True) for _ in ways]
    held = [improvement(each, **how).clearance for each, (how, *_) in zip(passes, ways, strict=True)]
    failure = finding(next(subjects))
    ahead = Clearance.objects.create(revision=0, at=days(2))
    assert standings(*passes) == [now for _, now, _ in ways]
    settled = {each for each, (_, now, _) in zip(passes, ways, strict=True) if now == "closed"}
    assert set(Finding.objects.filter(is_settled())) == settled and failure not in settled
    assert (held[4].status_then, ahead in made_by_then()) == ("confirmed", True)
    with clock.as_of(days(1)):
        assert standings(*passes) == [then for *_, then in ways]
        assert [held[place].status_then for place in (0, 3, 4)] == ["waiting", "confirmed", "waiting"]
    with clock.as_of(held[4].decided_at):
        assert held[4].status_then == "confirmed"


@aimed_at("status_at _status_then _evidence_by_then of_evidence with_status with_evidence")
def test_a_finding_rests_on_its_own_evidence_and_its_own_dismissal(db):
    subjects, signer = blocks(), user("ann")
    failed, mended, dismissed = (finding(next(subjects), dismissed=each) for each in (False, False, True))
    stale, passed = finding(next(subjects), True, stale=True), finding(next(subjects), True)
    closed, dismissed_later = finding(next(subjects)), finding(next(subjects), dismissed=True)
    signature(signer, dismissed_later, DISMISSED, at=days(2))
    signature(signer, dismissed, DISMISSED)
    signature(signer, failed, "Seen")
    for elsewhere in ({"about_table": Block._meta.db_table}, {"at": days(-1)}, {"at": days(2)}):
        signature(signer, failed, DISMISSED, **elsewhere)
    run = {"method_version": 1, "inputs": {}, "results": {}}
    Run.objects.create(pk=failed.pk, line=failed.line, evidence=evidence(), **run)
    with time_machine.travel(days(2)):
        Finding.objects.filter(pk=mended.pk).update(evidence=evidence(True, stale=True))
        Finding.objects.filter(pk=closed.pk).update(evidence=evidence())
        later = finding(next(subjects))

    def told():
        return [
            findings.evidence_in_words(findings.with_evidence().get(pk=each.pk)) for each in (mended, stale)
        ]

    every = failed, dismissed, stale, passed, closed, later
    assert standings(*every) == ["open", "dismissed", "open", "closed", "closed", "open"]
    assert told() == ["Found True", "Stale: Found True"]
    with clock.as_of(days(1.5)):
        assert standings(*every) == ["open", "dismissed", "open", "closed", "open", None]
        assert standings(dismissed_later) == ["open"]
        assert told() == ["Found False", "Stale: Found True"]


@aimed_at("conditions_of paths_to_blocks")
def test_each_reason_is_given_once_and_to_its_own_asset(stub, monkeypatch):
    own, other = (Reason(pk, Level.UNSAFE, "") for pk in (CIRCUIT.pk, 99))
    monkeypatch.setattr(conditions, "_sources", [lambda assets: [own, other, own]])
    assert conditions.condition_of(CIRCUIT).reasons == [own]
    paths = of_findings.paths_to_blocks()
    assert (paths[Block], paths[ChangePoint], Line in paths) == ("", "block__", False)


def levels(source, *assets):
    return sorted(each.level for each in source(assets) if each.asset == assets[0].pk)


@aimed_at("conditions.findings")
def test_a_finding_reaches_what_depends_on_its_asset(db, stub):
    fleet, crossing, one, other = (make.asset(kind) for kind in ("fleet", "crossing", "circuit", "circuit"))
    car, timer = make.asset("car", fleet_id=fleet.pk), make.asset("timer", crossing_id=crossing.pk)

    def known(asset, *levels):
        return [of_findings.Known(Finding(pk=1, asset=asset), Level(each), "") for each in levels]

    rows = known(fleet, "restricted") + known(timer, "unsafe")
    rows += known(car, "unsafe", "unknown") + known(one, "unsafe", "unknown")

    def by_asset(ids):
        return defaultdict(list, {pk: [each for each in rows if each.finding.asset_id == pk] for pk in ids})

    stub(
        of_findings,
        _by_asset=by_asset,
        _retired_namesakes={},
        sharing_units=[Shared(other.pk, one.pk, "bond")],
    )
    assert [levels(of_findings.findings, each) for each in (fleet, car, crossing, other)] == [
        ["attention", "restricted"],
        ["restricted", "unknown", "unsafe"],
        ["unsafe"],
        ["attention"],
    ]


@aimed_at("_unsettled _by_asset _retired_namesakes")
def test_an_asset_answers_for_its_unsettled_findings_and_its_retired_namesake(db):
    old, gone = (make.asset("circuit", code, retired=True) for code in ("1T", "GONE"))
    new = make.asset("circuit", "1t")
    finding(old), finding(gone), finding(new, True, "settled"), improvement(finding(new, True))
    assert of_findings._retired_namesakes([new, old]) == {old.pk: new.pk}
    found = of_findings._by_asset({old.pk, new.pk})
    assert {pk: [each.level for each in own] for pk, own in found.items()} == {
        old.pk: ["unsafe"],
        new.pk: ["attention"],
    }


@aimed_at("findings_of_blocks")
def test_a_short_block_is_so_for_the_circuits_at_its_ends(db):
    finding(block := make.block(train="1t", shunt="3T"))
    make.block(train="1T")
    assets = [
        Asset(pk=pk, line=block.line, code="1T", kind=kind) for pk, kind in ((1, "circuit"), (2, "signal"))
    ]
    assert [each[:2] for each in of_findings.findings_of_blocks(assets)] == [(1, "unsafe")]
