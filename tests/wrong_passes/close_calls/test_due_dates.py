from dataclasses import replace
from datetime import date
from types import SimpleNamespace

from maintenance.due.held import Held
from maintenance.due.scope import Need
from maintenance.due.statuses import Due, _returns, is_listed
from maintenance.models import Exemption
from tests.wrong_passes.close_calls.bench import (
    ADJUST,
    CIRCUIT,
    ROUTINE,
    adjusted,
    at,
    change,
    made,
    procedure,
    routine,
    series,
    step,
)
from tests.wrong_passes.close_calls.stand_ins import aimed_at

SCOPE = SimpleNamespace(
    is_published=lambda asset: False,
    required_since=lambda asset, rules: at("02-01"),
    first_test_days={CIRCUIT.line_id: 30},
    retest_days={CIRCUIT.line_id: 7},
)


def row(now, *tests, changes=(), outages=(), rules=ROUTINE, required=True, excuse="", exempt=None):
    exemptions = [Exemption(approved_at=at("01-01"), reference="Waiver", **exempt)] if exempt else []
    need, periods = Need(rules, required, excuse, exemptions), [(at(a), at(b)) for a, b in outages]
    return Due(CIRCUIT, need, series(*tests), list(changes), periods, at(now), SCOPE)


def test_a_pass_holds_through_its_last_day_and_no_longer():
    rows = [row(now, adjusted("01-10")) for now in ("03-26", "03-27", "04-10 23:59", "04-11")]
    assert [each.status for each in rows] == ["ok", "due_soon", "due_soon", "overdue"]
    assert [each.late for each in rows] == [False, False, False, True]
    assert [each.valid_until for each in rows] == [at("03-27"), at("04-11"), at("04-11"), None]
    assert (rows[0].last_passed, rows[0].due, rows[0].next_test) == (
        date(2025, 1, 10),
        date(2025, 4, 10),
        "ROUTINE",
    )


def test_the_worst_news_gives_the_status():
    passed, failed, bond = adjusted("01-10"), routine("02-01", shunt="fail"), [change("02-05")]
    rows = [
        row("06-01", passed, failed, changes=bond, outages=[("01-01", "01-02"), ("05-01", None)]),
        row("06-01", passed, failed, changes=bond, outages=[("05-01", "06-01")]),
        row("06-01", passed, changes=bond),
        row("06-01", changes=bond),
    ]
    assert [each.status for each in rows] == ["out_of_service", "failed", "retest_required", "never_tested"]
    assert [each.late for each in rows] == [False, True, True, False]
    assert {each.next_test for each in rows} == {"ADJUST"}
    assert rows[3].last_passed is None and rows[3].unproved == []


def test_a_change_calls_for_a_retest_from_its_moment():
    def status(now, when, **more):
        return row(now, adjusted("01-10"), changes=[change(when)], **more).status

    assert [status("02-01", when) for when in ("01-09", "02-01", "02-02")] == ["ok", "retest_required", "ok"]
    assert (
        status("02-01", "01-20", rules=procedure(interval=3)) == status("02-01", "01-20", excuse="No") == "ok"
    )
    assert row("02-01", adjusted("01-10"), changes=[change("02-02")]).valid_until == at("02-02")
    assert row("02-01", adjusted("01-10"), outages=[("01-20", "02-03")]).valid_until == at("02-03")


def test_the_time_for_a_retest_runs_from_the_first_cause():
    tests = adjusted("01-10"), routine("01-20", gain=2, note="Found so")
    changed = row("01-26", tests[0], changes=[change("01-22"), change("01-25")])
    assert (changed.retest_due, changed.valid_until) == (date(2025, 1, 29), at("01-30"))
    assert row("01-26", *tests, changes=[change("01-25")]).retest_due == date(2025, 1, 27)
    assert (row("01-26", *tests).status, row("01-26", tests[0]).retest_due) == ("retest_required", None)


def test_the_time_for_a_first_test():
    assert (row("02-02").first_test_due, row("02-02").valid_until) == (date(2025, 3, 3), at("03-04"))
    assert row("02-20", routine("01-01")).first_test_due == date(2025, 1, 31)
    assert row("02-20", routine("02-10")).first_test_due == date(2025, 3, 3)
    assert row("02-02", required=False).first_test_due is None


def test_an_approved_interval_is_no_excuse():
    longer, waived = (row("06-01", adjusted("01-10"), exempt={"interval": days}) for days in (100, None))
    assert (longer.status, longer.due, longer.required) == ("overdue", date(2025, 4, 20), True)
    assert (waived.status, waived.due, waived.required) == ("ok", None, False)
    assert row("06-01", adjusted("01-10"), excuse="Another applies").due is None
    listed = [row("06-01"), row("06-01", required=False), row("06-01", routine("01-01"), required=False)]
    assert [is_listed(each) for each in listed] == [True, False, True]


def test_a_watched_reading_only_ever_shortens_the_interval():
    for interval, month in ((3, 4), (12, 7), (None, 7)):
        rules = procedure(step("v", watch_below=5, watch_months=6), interval=interval)
        assert row("02-01", made(rules, "01-10", v=1), rules=rules).due == date(2025, month, 10)


def test_a_return_to_service_calls_for_the_tests_that_were_skipped():
    def since(start, end, *later):
        return [
            each.at for each in _returns([(at(start), at(end))], [row("12-01", adjusted("01-10"), *later)])
        ]

    assert since("04-01", "04-20") == since(None, "04-20") == [at("04-11")]
    assert since("04-15", "04-20") == [at("04-15")]
    assert since("04-01", "06-30") == [at("05-31")]
    assert since("04-01", "04-11") == since("04-01", None) == since("04-01", "04-20", routine("04-10")) == []
    assert since("04-01", "04-20", routine("04-11")) == [at("04-11")]
    assert since("04-01", "04-20", routine("04-10", shunt=None)) == [at("04-11")]


@aimed_at("standing still_held answers_what_is_held next_test edges")
def test_what_a_rejected_edit_took_away_stands_until_a_full_test_is_signed():
    def held(now, *later, was="failed", rules=ROUTINE):
        first = adjusted("01-10", signed=True)
        return replace(row(now, first, *later, rules=rules), held=Held(1, was, 1, at("02-01"), at("02-03")))

    assert [held(now).status for now in ("02-02", "02-03")] == ["ok", "failed"]
    assert held("02-04", was="in need of a retest").status == "retest_required"
    assert (held("02-04").next_test, held("02-02").valid_until) == ("ADJUST", at("02-03"))
    later = [adjusted("02-01", signed=True), adjusted("02-04"), routine("02-04", signed=True)]
    assert [held("02-05", each).status for each in later] == ["ok", "failed", "failed"]
    assert held("02-05", later[0], rules=ADJUST).status == "ok"
    alone = replace(held("02-05"), series=series(routine("02-04", signed=True, adopted=True)))
    assert (alone.status, row("02-05", later[0]).answers_what_is_held) == ("failed", False)
