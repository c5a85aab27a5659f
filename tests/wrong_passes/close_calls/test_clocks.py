from dataclasses import replace
from datetime import UTC, date, timedelta
from types import SimpleNamespace

import pytest

from hazards.models import SentReport
from hazards.models.occurrences import Waiver
from hazards.occurrences.counting import due_under, is_legal_holiday, next_business_day
from hazards.occurrences.deadlines import _final_report, _first_report, has_started
from hazards.occurrences.rulebook import rulebook
from records import clock
from records.errors import Refused
from tests.hazards.test_deadlines import occur, send, states
from tests.wrong_passes.close_calls.bench import LINE, at

RULE = replace(rulebook().clocks["233.7"], citation="X", to=["a", "b"], counting="days")
DUE, EARLY, LATE = "03-10", "03-05", "03-15"


def report(when, *told, citation="X"):
    return SentReport(citation=citation, sent_at=at(when), told=told)


def waiver(when=EARLY, facts=("known",), citation="X"):
    return Waiver(citation=citation, signed_at=at(when), facts=facts)


def review(status, became="not_owed", when="03-06", citation="X"):
    return {"citation": citation, "became": became, "status": status, "at": at(when).isoformat()}


def ruling(reports=(), waivers=(), reviews=(), applies=True, **rule):
    occurrence = SimpleNamespace(
        sent_reports=reports, signed_waivers=waivers, reviews=reviews, zone=LINE.zone
    )
    return SimpleNamespace(
        rule=replace(RULE, **rule), occurrence=occurrence, applies=applies, due=at(DUE), grounds={"known"}
    )


def duty(now, *reports, **more):
    return _first_report(ruling(reports, **more), at(now))


def status(now, *reports, **more):
    found = duty(now, *reports, **more)
    return found and found.status


def test_a_report_is_sent_once_everyone_has_been_told_in_time():
    assert [status(now) for now in (EARLY, DUE, LATE)] == ["pending", "pending", "overdue"]
    assert status(LATE, report(DUE, "a", "b")) == status(DUE, report(DUE, "a", "b")) == "sent"
    assert status(LATE, report(EARLY, "a")) == "overdue"
    both = duty(LATE, last := report(LATE, "b"), report(EARLY, "a"))
    assert (both.status, both.sent.sent_at, duty(LATE, last).sent) == ("late", last.sent_at, None)
    assert (
        status(LATE, report(EARLY, "a", "b", citation="Y"))
        == status(LATE, report("03-20", "a", "b"))
        == "overdue"
    )


def test_a_recipient_with_no_deadline_must_still_be_told():
    assert status(LATE, report(EARLY, "a"), untimed=["b"]) == "partly_sent"
    assert status(LATE, report(EARLY, "b"), untimed=["b"]) == "overdue"
    assert status(LATE, report(EARLY, "a"), report(LATE, "b"), untimed=["b"]) == "sent"


def test_a_call_that_is_due_at_once():
    assert status(EARLY, counting="at_once") == "overdue"
    assert status(LATE, report(LATE, "a", "b"), counting="at_once") == "sent"


def test_what_may_be_owed_stays_in_sight():
    assert [status(LATE, applies=applies) for applies in (None, False)] == ["undecided", None]
    assert status(LATE, report(EARLY, "a"), applies=None) == "overdue"
    assert (
        status(LATE, report(EARLY, "a"), applies=False)
        == status(LATE, waivers=[waiver()], applies=False)
        == "not_owed"
    )
    waiting = duty(LATE, reviews=[review("waiting")], applies=False)
    assert (waiting.status, waiting.unconfirmed) == ("not_owed", True)
    assert status(LATE, reviews=[review("confirmed")], applies=False) is None
    assert status(LATE, reviews=[review("rejected")], applies=False) == "undecided"
    for now, lapsed in ((EARLY, False), (DUE, False), (LATE, True)):
        with clock.standing_in(at(now)):
            assert [duty(now, applies=applies).has_lapsed for applies in (None, True)] == [lapsed] * 2
    assert [duty(LATE).is_open, duty(LATE, report(EARLY, "a", "b")).is_open] == [True, False]


def test_not_owed_holds_only_for_what_its_signer_knew():
    assert (
        status(LATE, waivers=[waiver()])
        == status(LATE, waivers=[waiver(LATE, ["known", "more"])])
        == "not_owed"
    )
    for useless in (waiver(facts=[]), waiver(citation="Y"), waiver("03-20")):
        assert status(LATE, waivers=[useless]) == "overdue"
    found = [
        status(LATE, waivers=[waiver(when)], reviews=[review("rejected")]) for when in (EARLY, "03-06", DUE)
    ]
    assert found == ["overdue", "overdue", "not_owed"]


def test_a_rejected_date_leaves_the_report_late():
    sent, rejected = report(EARLY, "a", "b"), review("rejected", "sent")
    assert status(LATE, sent, reviews=[rejected]) == "late"
    assert status(LATE, sent, reviews=[review("rejected")]) == "sent"
    assert status(LATE, sent, reviews=[rejected, review("confirmed", "sent", DUE)]) == "sent"


def test_a_final_report_follows_until_it_is_sent_or_not_owed():
    rulings = [ruling(), ruling([report(EARLY, "a")]), ruling(waivers=[waiver()])]
    finals = [_final_report(each, at(LATE), "X", "Final") for each in rulings]
    assert [(each.status, bool(each.untold)) for each in finals] == [
        ("to_follow", 1),
        ("sent", 0),
        ("not_owed", 1),
    ]
    undecided = [duty(LATE, applies=None, listed_while_undecided=listed) for listed in (True, False)]
    duties = [duty(LATE), *undecided, finals[0], duty(LATE, waivers=[waiver()])]
    assert [has_started(each) for each in duties] == [True, True, False, False, False]


def test_how_each_clock_counts():
    """Fifteen days from 15 August 2025 is a Saturday, and the Monday is Labor Day."""
    start = at("08-15 22:00")

    def due(counting):
        return due_under(replace(RULE, counting=counting), 15, start, LINE.zone).astimezone(LINE.zone)

    assert due("hours") == start.astimezone(UTC) + timedelta(hours=15)
    days = [f"{due(each):%m-%d}" for each in ("days", "days_to_business_day", "days_after_month")]
    assert days == ["08-30", "09-02", "09-15"]
    assert next_business_day(date(2025, 8, 29)) == date(2025, 8, 29)
    assert is_legal_holiday(date(2021, 12, 31)) and not is_legal_holiday(date(2020, 6, 19))


def test_a_report_cannot_be_dated_outside_its_clock_or_sent_to_a_stranger(db):
    occurrence = occur("2025-05-01", signal_failure=True)
    for when, told in (("2025-04-30", []), ("2200-01-01", []), ("2025-05-02", ["ntsb"])):
        with pytest.raises(Refused):
            send(occurrence, "233.7", when, "FRA", told=told)
    for day, owed in ((date(2025, 4, 30), False), (date(2025, 5, 2), True)):
        with clock.as_of(day):
            assert bool(states(occurrence)) == owed
