from datetime import date, timedelta

import pytest
import time_machine

from hazards.models import Finding
from maintenance.due.statuses import due_list
from maintenance.entry.recording import defer
from maintenance.jobs import follow_the_clock, send_digest
from maintenance.judging.catalog import revise
from maintenance.models import Assignment, Procedure
from records import clock
from records.errors import Refused
from records.history.acts import Act, acting
from tests.assets import make
from tests.maintenance.make import adjustment, performed, quarterly


def standing(circuit, when):
    with time_machine.travel(make.at(when), tick=False):
        return due_list(circuit.line)[0]


def finding():
    return Finding.objects.get(rule="test_failed").current_status()


@pytest.mark.parametrize(
    ("passed", "due"),
    [("2025-11-30", "2026-02-28"), ("2023-11-30", "2024-02-29"), ("2025-10-31 23:30", "2026-01-31")],
)
def test_due_three_calendar_months_after_the_local_date(circuit, passed, due):
    adjustment(circuit, passed)
    assert standing(circuit, "2026-06-01").due == date.fromisoformat(due)


@pytest.mark.parametrize(
    ("now", "status"),
    [
        ("2025-01-09 23:59", "never_tested"),
        ("2025-03-26 23:59", "ok"),
        ("2025-03-27 00:00", "due_soon"),
        ("2025-04-10 23:59", "due_soon"),
        ("2025-04-11 00:00", "overdue"),
    ],
)
def test_status_at_each_deadline(circuit, now, status):
    adjustment(circuit, "2025-01-10")
    assert standing(circuit, now).status == status


@pytest.mark.parametrize(("shunt", "due"), [("pass", "05-01"), ("fail", "04-10"), ("", "04-10")])
def test_only_a_pass_restarts_the_interval(circuit, shunt, due):
    adjustment(circuit, "2025-01-10")
    quarterly(circuit, "2025-02-01", shunt_mid=shunt)
    assert standing(circuit, "2025-03-01").due.isoformat() == f"2025-{due}"


def test_only_a_later_passing_adjustment_clears_a_failure(circuit):
    quarterly(circuit, "2025-02-01", shunt_mid="fail")
    adjustment(circuit, "2025-01-10")
    quarterly(circuit, "2025-02-02")
    adjustment(circuit, "2025-02-03", shunt_rx="")
    assert (standing(circuit, "2025-03-01").status, finding()) == ("failed", "open")
    adjustment(circuit, "2025-02-04")
    assert (standing(circuit, "2025-03-01").status, finding()) == ("ok", "closed")
    with clock.as_of(date(2025, 2, 3)):
        assert due_list(circuit.line)[0].status == "failed"


def test_a_failure_with_no_time_is_not_cleared_by_that_days_timed_adjustment(circuit):
    adjustment(circuit, "2025-02-01 09:00")
    quarterly(circuit, "2025-02-01", shunt_mid="fail")
    assert standing(circuit, "2025-03-01").status == "failed"


@pytest.mark.parametrize(
    "change",
    [
        lambda circuit: make.installation(circuit, installed="2025-02-10"),
        lambda circuit: make.setting(circuit, "power_pct", 55, "2025-02-10"),
        lambda circuit: quarterly(circuit, "2025-02-10", power_pct="55", note="Raised"),
    ],
)
def test_a_change_needs_an_adjustment_and_reopens_the_finding(circuit, change):
    quarterly(circuit, "2025-02-01 09:00", shunt_mid="fail")
    adjustment(circuit, "2025-02-01 10:00")
    assert finding() == "closed"
    with acting(None, "Change"):
        change(circuit)
    quarterly(circuit, "2025-02-20")
    assert standing(circuit, "2025-02-09").status == "ok"
    assert (standing(circuit, "2025-03-01").status, finding()) == ("retest_required", "open")
    adjustment(circuit, "2025-02-21", power_pct=55)
    assert (standing(circuit, "2025-03-01").status, finding()) == ("ok", "closed")


def test_out_of_service_comes_first_and_hides_no_failure(circuit):
    quarterly(circuit, "2025-02-01", shunt_mid="fail")
    make.setting(circuit, "in_service", "no", "2025-02-02", "2025-03-01")
    assert standing(circuit, "2025-02-28").status == "out_of_service"
    assert standing(circuit, "2025-03-01").status == "failed"


def test_queries_do_not_grow_with_the_line(circuit, django_assert_num_queries):
    for other in make.circuits("A", "B", "C"):
        adjustment(other, "2025-01-10")
    with django_assert_num_queries(10):
        assert len(due_list(circuit.line)) == 4


@pytest.mark.parametrize(
    ("passed", "last_moment"),
    [
        ("2025-01-01 03:00+00:00", "2025-03-31 23:59"),
        ("2024-12-09", "2025-03-09 23:59"),
        ("2025-08-02", "2025-11-02 23:59"),
    ],
)
def test_utc_times_and_clock_changes_move_no_deadline(circuit, passed, last_moment):
    adjustment(circuit, passed)
    assert standing(circuit, last_moment).status == "due_soon"
    assert standing(circuit, make.at(last_moment) + timedelta(minutes=1)).status == "overdue"


@pytest.mark.parametrize(
    ("interval", "counting", "passed", "due"),
    [
        (92, "days", date(2025, 12, 1), date(2026, 3, 3)),
        (3, "periods", date(2025, 10, 1), date(2026, 3, 31)),
        (1, "periods", date(2024, 1, 31), date(2024, 2, 29)),
    ],
)
def test_other_ways_of_counting(interval, counting, passed, due):
    assert Procedure(interval=interval, counting=counting).due_after(passed) == due


def test_federal_tests_bind_fra_lines_and_others_may_adopt_them(builtin):
    bound, free = make.asset("timer"), make.asset("timer", line=make.line("LRT", regime="FTA"))
    assert [row.procedure for row in due_list(bound.line)] == ["236.109"]
    assert due_list(free.line) == []
    Assignment.objects.create(line=free.line, procedure="236.109")
    assert [row.status for row in due_list(free.line)] == ["never_tested"]


def test_an_overdue_test_is_a_finding_until_it_is_done(circuit):
    with time_machine.travel(make.at("2025-04-10 23:59"), tick=False) as frozen:
        adjustment(circuit, "2025-01-10")
        follow_the_clock()
        assert not Finding.objects.exists()
        frozen.shift(60)
        follow_the_clock()
        assert Finding.objects.get(rule="test_overdue").current_status() == "open"
        quarterly(circuit, "2025-04-11")
        assert Finding.objects.get().current_status() == "closed"
    assert standing(circuit, "2025-07-12").status == "overdue"
    with time_machine.travel(make.at("2025-07-12")):
        assert Finding.objects.get().current_status() == "open"


def test_a_deferral_stops_escalation_but_hides_no_lateness(circuit, person):
    adjustment(circuit, "2025-01-10")
    maintainer, manager = person("maintainer"), person("manager")
    with acting(manager, "No access", signed=True) as act:
        defer(act, circuit, "TC-QUARTERLY", date(2025, 4, 30))
    for day, escalations in ("2025-04-30", 0), ("2025-05-01", 1):
        with time_machine.travel(make.at(day)):
            send_digest()
        assert (standing(circuit, day).status, manager.notices.count()) == ("overdue", escalations)
    assert maintainer.notices.first().text == "Tests waiting: 1 overdue."


def test_a_federal_interval_cannot_be_deferred(builtin, person):
    timer = make.asset("timer")
    performed(timer, "236.109", "2025-01-10", set_s=30, measured_s=30)
    with (
        pytest.raises(Refused, match="cannot be extended"),
        acting(person("manager"), "Busy", signed=True) as act,
    ):
        defer(act, timer, "236.109", date(2026, 6, 1))


def test_a_new_bond_prompts_a_check_of_cab_signal_levels(circuit):
    adjustment(circuit, "2025-01-10")
    make.installation(circuit, "rx_module", installed="2025-02-01")
    make.installation(circuit, "rx_bond", installed="2025-02-10")
    assert ["cab signal" in standing(circuit, day).reason for day in ("2025-02-05", "2025-02-11")] == [
        False,
        True,
    ]


def test_a_procedure_chooses_the_events_that_call_for_a_retest(circuit):
    draft = revise(Act(None, ""), Procedure.objects.get(code="TC-QUARTERLY"))
    Procedure.objects.filter(pk=draft.pk).update(retest_events=["bond"], approved_at=make.at("2025-01-01"))
    adjustment(circuit, "2025-01-10")
    make.setting(circuit, "power_pct", 55, "2025-02-01")
    make.installation(circuit, "rx_bond", installed="2025-02-10")
    assert [standing(circuit, day).status for day in ("2025-02-05", "2025-02-11")] == [
        "ok",
        "retest_required",
    ]


def test_within_its_grace_what_was_never_tested_is_no_finding_but_goes_to_managers_weekly(circuit, person):
    manager = person("manager")
    for day in "2025-12-28", "2025-12-29", "2026-01-01":
        with time_machine.travel(make.at(f"{day} 12:00")):
            send_digest()
    assert [notice.text for notice in manager.notices.all()] == [
        "Required tests with no pass on record: 1."
    ] * 2
    assert not Finding.objects.exists()


def test_a_line_of_published_facts_is_nobodys_work(builtin, as_role, person):
    with acting(None, "Test"):
        make.circuit("THEIRS", line=make.line("PUB", origin="published"))
    client = as_role("maintainer")
    send_digest()
    assert not person("maintainer").notices.exists()
    shown = ["THEIRS" in client.get(url).content.decode() for url in ("/", "/due/?own=true", "/due/")]
    assert shown == [False, False, True]


def test_home_cards_count_all_and_list_the_longest_open_findings(builtin, as_role):
    with acting(None, "Test"):
        make.circuit("THEIRS", line=make.line("PUB", origin="published"))
        _, *failing = make.circuits("NEW", *"ABCDEFG")
    for circuit in failing:
        adjustment(circuit, "2025-01-10", shunt_mid="fail")
    cards = {card["title"]: card for card in as_role("safety").get("/api/v1/today/").json()}
    counts = [cards[title]["count"] for title in ("Open findings", "Failed tests", "No test on record")]
    assert counts == [7, 7, 1]
    assert [item["title"][-1] for item in cards["Open findings"]["items"]] == list("ABCDE")
