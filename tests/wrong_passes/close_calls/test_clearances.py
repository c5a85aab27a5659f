from types import SimpleNamespace

from assets.conditions import Condition, Level, Reason
from hazards.clearances.bad_news import Standing
from hazards.clearances.comparing import is_back
from hazards.clearances.of_findings import _began_in, _follows, _needs_clearance
from hazards.finding_news import Turn
from hazards.findings import _says_the_same, _turn
from maintenance.bad_news import _failure_or_retest, _reasons
from records import clock
from records.evidence.causes import Edit
from tests.wrong_passes.close_calls.bench import at

THIS_ACT = 9


def needs(*edited_in, passed=False, expires=None, **facts):
    known = {"opened_in_this_act": False, "last": None, "measured_in": set(), "seconded": False} | facts
    earlier = SimpleNamespace(passed=passed, expires_at=at(expires))
    edits = {Edit(1, revision, "block", 1) for revision in edited_in}
    with clock.standing_in(at("03-01")):
        return _needs_clearance(
            SimpleNamespace(renewed=SimpleNamespace(earlier=earlier), recent_edits=edits, **known), THIS_ACT
        )


def test_which_passes_need_a_second_person():
    assert needs(5) and needs() and needs(THIS_ACT) and needs(5, seconded=True)
    assert not needs(seconded=True)
    assert needs(5, measured_in={6}) and needs(5, 6, measured_in={6})
    assert not needs(6, measured_in={6}) and not needs(6, THIS_ACT, measured_in={6})
    assert not needs(5, opened_in_this_act=True) and needs(5, opened_in_this_act=True, last="rejected")


def test_an_edit_that_renews_an_expired_pass_needs_one_too():
    assert [needs(5, passed=True, expires=day) for day in (None, "03-02", "03-01", "02-01")] == [0, 0, 1, 1]
    assert not needs(passed=True, expires="02-01")


def test_what_ends_a_rejection():
    assert [_follows(Edit(change, 1, "block", 1), 5) for change in (4, 5, 6)] == [False, False, True]
    assert not _follows(Edit(6, 1, "records_method", 1), 5)
    spells = [None, SimpleNamespace(revision=1), SimpleNamespace(revision=2)]
    assert [_began_in(spell, 2) for spell in spells] == [False, False, True]
    was = SimpleNamespace(about_id=1, part="", weight=2, at=at("03-01"))
    assert [is_back(was, {(1, ""): Standing(None, "", weight)}) for weight in (1, 2, 3)] == [
        False,
        True,
        True,
    ]
    assert not is_back(was, {})


def test_when_a_finding_turns():
    def turn(was, now, dismissed=False, withdrawn=False, pk=1):
        finding = SimpleNamespace(pk=pk, dismissed=dismissed, evidence=SimpleNamespace(passed=was))
        return _turn(finding, SimpleNamespace(passed=now, withdrawn=withdrawn))

    assert {turn(None, False, pk=None), turn(True, False), turn(False, False, dismissed=True)} == {
        Turn.OPENED
    }
    assert (turn(False, True), turn(True, True), turn(False, False)) == (Turn.CLOSED, None, None)
    assert turn(False, None, withdrawn=True) == Turn.WITHDRAWN
    told = {"passed": True, "summary": "", "files": {}, "expires_at": None, "lacking": {}}
    finding = SimpleNamespace(evidence=SimpleNamespace(**told))
    assert _says_the_same(finding, SimpleNamespace(**told))
    assert not _says_the_same(finding, SimpleNamespace(**told | {"passed": False}))


def test_what_tests_say_of_a_condition():
    def levels(status, failed=False, warnings=()):
        told = {"asset": SimpleNamespace(pk=1), "procedure": "P", "reason": "", "due": None}
        return [
            each.level
            for each in _reasons(
                SimpleNamespace(status=status, failed=failed, warnings=warnings, **told), set()
            )
        ]

    assert levels("out_of_service", True) == levels("retest_required") == levels("overdue") == ["attention"]
    assert (levels("never_tested"), levels("due_soon"), levels("ok", warnings=["Drifting"])) == (
        ["unknown"],
        [],
        ["attention"],
    )
    rows = [
        SimpleNamespace(series=SimpleNamespace(failures=f), needs_retest=r, status="ok")
        for f, r in ((1, 1), (0, 1), (0, 0))
    ]
    assert [_failure_or_retest(row)[1] for row in rows] == [2, 1, 0]


def test_conditions_rank_by_danger():
    order = [Level.UNSAFE, Level.RESTRICTED, Level.ATTENTION, Level.UNKNOWN, Level.OUT_OF_SERVICE]
    conditions = [*(Condition([Reason(1, level, "")]) for level in order), Condition([])]
    assert [each.level for each in conditions] == [*order, Level.OK]
    ranks = [each.rank for each in conditions]
    assert ranks == sorted(set(ranks))
