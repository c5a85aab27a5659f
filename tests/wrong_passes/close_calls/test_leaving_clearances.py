from contextlib import nullcontext
from dataclasses import replace
from types import SimpleNamespace as Fake
from unittest.mock import Mock

import pytest

from assets.models import Asset, Block, Setting
from hazards.clearances import comparing, deciding, of_findings
from hazards.clearances.bad_news import BadNews, Standing
from hazards.clearances.of_findings import Pass, Renewed
from hazards.finding_spells import Spell
from hazards.models import Finding
from hazards.models.clearances import Clearance
from records import clock
from records.errors import Forbidden, Refused
from records.evidence.causes import Edit
from records.history.acts import Act
from records.models import Change, Evidence
from tests.assets import make
from tests.wrong_passes.close_calls.bench import LINE, at
from tests.wrong_passes.close_calls.stand_ins import (
    aimed_at,
    by,
    days,
    finding,
    improvement,
    overtaken,
    signature,
    user,
)

THIS_ACT, ASSETS = 9, Asset._meta.db_table


def asset(pk):
    return Asset(pk=pk, line=LINE, code=str(pk))


def standing(pk, weight, *measured):
    return Standing(asset(pk), f"weighs {weight}", weight, name=f"No. {pk}", measured=[*map(asset, measured)])


def news(*now):
    return BadNews(
        "kind", "Kind", lambda ids: [each for each in now if each.subject.pk in ids], {Asset: "id"}
    )


@aimed_at("compare _subjects _line_of _service_changes_ahead")
def test_an_edit_that_improves_something_leaves_a_clearance(stub, monkeypatch):
    monkeypatch.setattr(comparing, "past", Fake(before=nullcontext))

    better = [Fake(about_id=1, part="")]

    def leaves(found=better, measurement=False, seconded=()):
        answers = {"open_revision": THIS_ACT, "seconded_revisions": seconded, "_improvements": (found, set())}
        calls = stub(comparing, kinds={"kind": news()}, leave=None, **answers)
        changed = Mock(__contains__=lambda _, model: model is Asset, ids=lambda *_: {1})
        comparing.compare(Fake(measurement=measurement), changed)
        return calls.leave.called

    assert [leaves(), leaves(()), leaves(measurement=True), leaves(seconded={THIS_ACT})] == [1, 0, 0, 0]
    assert [comparing._line_of(each) for each in (LINE, asset(7), Fake(line_id=3), Fake(line=LINE))] == [
        1,
        1,
        3,
        1,
    ]


@aimed_at("_improvements _eased any_new")
def test_what_counts_as_an_improvement(db, stub):
    stub(comparing, first_changes=lambda records: {(ASSETS, r.pk): Fake(revision=r.pk) for r in records})
    before = {(pk, ""): standing(pk, weight) for pk, weight in enumerate([2, 1, 1, 0, 1, 1], 1)}
    kind = news(
        standing(1, 1),
        standing(3, 1),
        standing(5, 0, 8, THIS_ACT),
        standing(6, 0, 8),
        standing(7, 0),
        standing(8, 1),
    )

    def found(ids, before):
        improvements, acts = comparing._improvements(kind, ids, before, THIS_ACT)
        return [(each.name, each.after) for each in improvements], acts

    eased = [("No. 1", "weighs 1"), ("No. 2", comparing.GONE), ("No. 6", "weighs 0")]
    assert found({1, 2, 3, 4, 5, 6}, before) == (eased, set())
    rejected = [improvement(asset(pk), "rejected", "kind", name=f"No. {pk}") for pk in (7, 8, 9)]
    improvement(asset(7), "rejected", "another"), improvement(asset(7), "waiting", "kind")
    assert found({7, 8}, {}) == ([("No. 7", "weighs 0")], {77})
    assert overtaken() == set(rejected[:2])


@aimed_at("confirm why_not_theirs _waiting deciding._standing deciding._findings _overtake_what_is_back")
def test_a_decision_covers_what_still_stands_of_its_own_clearance(db, stub):
    stub(
        deciding,
        sign=None,
        announce=None,
        restore_retired=None,
        authors={1},
        kinds={"kind": news(standing(1, 1))},
    )
    stale, ended, other = (finding(Block(pk=pk, line=make.line()), True, stale=True) for pk in (1, 2, 3))
    own, act = improvement(stale).clearance, Act(None, "")
    gone = improvement(ended, clearance=own, overtaken_at=days(-1))
    improvement(other), improvement(other, kind="another", clearance=own)
    back, _ = (improvement(asset(pk), kind="kind", clearance=own) for pk in (1, 2))
    assert list(deciding._findings(own)) == [stale]
    assert [bool(deciding.why_not_theirs(Fake(pk=pk), own)) for pk in (1, 2)] == [True, False]
    with pytest.raises(Forbidden):
        deciding.confirm(Mock(user=Fake(pk=1)), own)
    with pytest.raises(Refused, match="changed again"):
        deciding.confirm(act, own)
    deciding.reject(act, own)
    assert overtaken() == {gone, back}
    with pytest.raises(Refused, match="already rejected"):
        deciding.reject(act, own)


def edit(change, revision=None):
    return Edit(change, revision or change, ASSETS, change)


def renewed(pk=1, was=False, now=True, measured=()):
    earlier = Fake(pk=10, passed=was, summary="Before")
    return Renewed(
        Finding(pk=pk, evidence_id=11), "", earlier, Fake(passed=now, summary="", measured=measured)
    )


def passing(last=None, edits=(), recent=(), since_rejection=False, signed=False):
    edits, recent = set(map(edit, edits)), set(map(edit, recent))
    return Pass(renewed(), last, False, edits, recent, since_rejection, False, set(), signed)


@aimed_at("follow_new_evidence held")
def test_what_a_new_pass_does_to_the_clearance_that_it_finds(db, stub):
    waiting, rejected = improvement(Finding(pk=1)), improvement(Finding(pk=1), "rejected")

    def does(each, needs=False):
        answers = {"_passes": [each], "_needs_clearance": needs, "open_revision": THIS_ACT}
        calls = stub(of_findings, _leave_clearances=None, widen=None, overtake=None, **answers)
        released = of_findings.follow_new_evidence(None, [each.renewed])
        ended = calls.overtake.called and list(calls.overtake.call_args.args[0]) == [each.last]
        done = {
            "ends": ended,
            "leaves": calls._leave_clearances.call_args.args[2],
            "widens": calls.widen.called,
            "frees": released,
        }
        return " ".join(name for name in done if done[name])

    assert does(passing(), True) == does(passing(Fake(overtaken_at=days(-1))), True) == "leaves"
    assert does(passing()) == does(passing(waiting), True) == does(passing(rejected, recent=[5])) == ""
    assert does(passing(waiting, recent=[5], since_rejection=True)) == "widens"
    assert [does(passing(each, signed=True)) for each in (waiting, rejected)] == ["ends", "ends frees"]
    assert does(passing(rejected, since_rejection=True)) == "ends leaves frees"


@aimed_at("follow_new_evidence")
def test_only_a_pass_that_fails_again_ends_its_clearance(db, stub):
    calls = stub(of_findings, _passes=[], open_revision=THIS_ACT)
    held = [improvement(Finding(pk=pk)) for pk in (1, 2, 3)]
    improvement(Finding(pk=1), kind="another")
    results = [renewed(1, True, False), renewed(2, False, False), renewed(3, True, True)]
    of_findings.follow_new_evidence(None, results)
    assert (overtaken(), calls._passes.call_args.args[2]) == ({held[0]}, results[2:])


@aimed_at("_leave_clearances")
def test_a_clearance_goes_to_the_last_editor_and_rests_on_them_all(stub):
    def left(each):
        calls = stub(of_findings, leave=None)
        of_findings._leave_clearances(None, THIS_ACT, [each])
        _, editor, (only,), resting_on = calls.leave.call_args.args
        return editor, resting_on, only.told_before

    assert left(passing()) == (THIS_ACT, set(), "Before")
    assert left(passing(edits=[3, 4])) == (4, {3, 4}, "Before")
    assert left(passing(recent=[5, 6])) == (6, {5, 6}, "Before")
    last = Fake(overtaken_at=None, told_before="At first", clearance=Fake(revisions=[1]))
    assert left(passing(last, [3], [5])) == (5, {1, 3, 5}, "At first")


@aimed_at("_passes")
def test_what_lies_behind_a_pass(db, stub):
    """It opened at change 20, was last checked at 50, and any rejection came at 60."""
    signature(user("ann"), asset(55), "Tested")

    def behind(was=False, measured=(), measurement=False, seconded=(), signed_for=(), last=None):
        added = {(ASSETS, pk): edit(pk, THIS_ACT if pk == 45 else pk) for pk in measured}
        changes = {10: [30, 50], 11: [58, 70]}
        stub(
            of_findings,
            last_spells={1: Spell(20, 20, None)},
            _last_improvements={1: last} if last else {},
            first_changes=added | {(Evidence._meta.db_table, 10): edit(50)},
            edits_of_inputs=lambda since: {
                pk: {edit(c) for c in changes[pk] if c > since[pk]} for pk in since
            },
            seconded=set(map(edit, signed_for)),
            seconded_revisions=seconded,
            _decisions={4: 60},
        )
        each = renewed(was=was, measured=[*map(asset, measured)])
        return next(of_findings._passes(Fake(measurement=measurement), THIS_ACT, [each]))

    plain = behind()
    assert replace(plain, renewed=None) == replace(passing(None, [30, 50, 58, 70], [58, 70]), renewed=None)
    assert behind(was=True).edits == plain.recent_edits
    assert behind(last=Fake(clearance_id=4)).edited_since_rejection
    assert [
        each.seconded for each in (behind(seconded={9}), behind(signed_for=[58]), behind(signed_for=[30]))
    ] == [1, 1, 0]
    assert behind(measurement=True).measured_in == {THIS_ACT}
    unsigned = behind(measured=[40, 45, 50, 56])
    assert (unsigned.measured_in, unsigned.newly_signed_measurement) == ({THIS_ACT, 56}, False)
    assert behind(measured=[55, 56]).newly_signed_measurement


@aimed_at("_last_improvements _decisions")
def test_the_last_clearance_of_a_finding_and_when_it_was_decided(db):
    own, _ = improvement(Finding(pk=1), "rejected"), improvement(Finding(pk=2), "confirmed")
    decision = Change.objects.get(table_name=Clearance._meta.db_table, row_id=own.clearance_id)
    improvement(Finding(pk=1), "confirmed", "another"), improvement(Finding(pk=3))
    make.block(pk=own.clearance_id)
    assert of_findings._last_improvements([1, 2]) == {1: own}
    assert of_findings._decisions({own.clearance_id}) == {own.clearance_id: decision.pk}


@aimed_at("editors_of")
def test_who_has_edited_what_a_finding_reads(db, stub):
    ann, bob, edits = user("ann"), user("bob"), set()
    for author in (ann, bob, None):
        with by(author):
            block = make.block()
        made = Change.objects.get(table_name=Block._meta.db_table, row_id=block.pk)
        edits.add(Edit(made.pk, made.revision_id, "", author and author.pk))
    own, passed = finding(block), finding(block, True, "another")
    improvement(own, kind="another"), improvement(passed)
    signed_for = {each for each in edits if each.row == bob.pk}
    calls = stub(of_findings, edits_of_inputs={1: edits}, seconded=signed_for, authors={0})
    assert [of_findings.editors_of(each) for each in (own, passed, Finding(pk=0))] == [{ann.pk}, {0}, set()]
    assert list(calls.edits_of_inputs.call_args.args[0]) == [own.evidence_id]


TODAY, AHEAD, FURTHER = at("03-01"), at("04-01"), at("05-01")


def over_time(watched=Setting, **weights):
    """Each asset's weights today, ahead and further ahead. It is named by its id: `_1`."""

    def read(ids):
        place = [TODAY, AHEAD, FURTHER].index(clock.now())
        return [standing(int(pk[1:]), own[place]) for pk, own in weights.items() if int(pk[1:]) in ids]

    return BadNews("kind", "Kind", read, {watched: lambda _: [clock.now().month]})


@aimed_at("_service_changes_ahead")
def test_when_the_outages_of_an_act_are_to_begin(db):
    one, other = make.asset("circuit"), make.asset("circuit")
    make.setting(make.asset("circuit"), "in_service", "no", FURTHER)
    with by(None), clock.standing_in(TODAY):
        make.setting(one, "in_service", "no", AHEAD), make.setting(other, "in_service", "no", TODAY)
        make.setting(one, "power_pct", 30, FURTHER)
        assert comparing._service_changes_ahead({Setting}) == [AHEAD]


@aimed_at("_touched _still_bad _eased_later is_back _again")
def test_an_outage_that_is_dated_ahead_is_judged_at_its_own_time(stub):
    was = over_time(_1=(1, 1, 1), _2=(1, 1, 1), _3=(1, 1, 1), _4=(0, 1, 1), _5=(1, 0, 0))
    kind = over_time(_1=(1, 0, 0), _2=(0, 0, 0), _3=(1, 1, 0))
    stub(comparing, kinds={"kind": kind})
    changed = Mock(__contains__=lambda *_: True)
    with clock.standing_in(TODAY):
        touched = [comparing._touched(each, changed, [AHEAD]) for each in (kind, over_time(Asset))]
        assert touched == [{3, 4}, {3}]
        to_come = comparing._still_bad(was, comparing.read(was, {1, 2, 3, 4, 5}), [AHEAD, FURTHER])
        assert [pk for pk, _ in to_come[AHEAD]] == [1, 2, 3]
        later = list(comparing._eased_later(kind, to_come, [Fake(about_id=2, part="")], THIS_ACT))
        assert [(each.about_id, each.at) for each in later] == [(1, AHEAD), (3, FURTHER)]
        now = comparing.read(kind, {1})
        assert not comparing.is_back(later[0], now)
        again = comparing._again(later[0], now)
        assert (again.after, again.at) == ("weighs 0", AHEAD)


@aimed_at("confirm")
def test_another_person_confirms_a_pass_that_still_holds(db, stub):
    stub(deciding, sign=None, announce=None, authors=set())
    own = improvement(finding(make.block(), True)).clearance
    deciding.confirm(Act(user("ann"), ""), own)
    assert Clearance.objects.get().status == "confirmed"


@aimed_at("_eased")
def test_only_an_improvement_of_an_asset_names_one():
    bad = {(1, ""): Standing(Block(pk=1, line=LINE), "short", 1), (2, ""): standing(2, 1)}
    assert [each.asset_id for each in comparing._eased(news(), bad, {}, THIS_ACT)] == [None, 2]
