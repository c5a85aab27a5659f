from datetime import timedelta

import pytest
from django.utils import timezone

from assets.conditions import condition_of
from assets.models import Line
from compliance.models import RecurringDuty
from hazards.clearances import deciding
from hazards.models import Occurrence
from hazards.models.clearances import Clearance
from hazards.models.malfunctions import Malfunction
from hazards.occurrences.deadlines import deadlines
from records.history.acts import acting
from tests.assets import make
from tests.hazards.make import act_on, edit, load, signed
from tests.hazards.test_deadlines import due, occur, send, states

pytestmark = pytest.mark.django_db


def change_line(**values):
    with acting(None):
        Line.objects.update(**values)


@pytest.mark.parametrize("regime", ["FTA", "other"])
def test_case_18_a_change_of_regime_stops_no_clock(as_role, regime):
    occurrence = occur("2025-05-01 09:00", signal_failure=True, accident=True, processor_based=True)
    # As the first release stored them: with a hazard, and no line of their own.
    assert occurrence.own_line is None
    before = due(occurrence)
    assert edit(as_role("engineer"), occurrence.line, regime=regime).status_code == 200
    assert before.items() <= due(occurrence).items()
    assert {states(occurrence)[citation] for citation in ("233.5", "233.7", "236.917")} == {"overdue"}


def test_case_18_nor_does_a_regime_that_was_set_and_taken_back():
    occurrence = occur("2025-05-01", "other", signal_failure=True)
    assert due(occurrence) == {}
    load("lines", "line,regime,time_zone\nEX,FRA,America/New_York\n")
    change_line(regime="other")
    assert states(occurrence)["233.7"] == "overdue"


def test_case_18_nor_changing_it_between_the_event_and_its_entry():
    line = make.line()
    happened = timezone.now()
    change_line(regime="other")
    facts = {"line": line, "description": "Seen", "discovered_at": timezone.now(), "signal_failure": True}
    assert "233.7" in due(Occurrence.objects.create(occurred_at=happened, **facts))
    assert due(Occurrence.objects.create(occurred_at=timezone.now(), **facts)) == {}


def test_history_loaded_after_a_regime_was_corrected_is_under_the_right_one():
    line = make.line()
    change_line(regime="FTA")
    long_ago = dict.fromkeys(["occurred_at", "discovered_at"], timezone.now() - timedelta(days=400))
    assert (
        due(Occurrence.objects.create(line=line, description="Seen", signal_failure=True, **long_ago)) == {}
    )


def test_a_change_of_time_zone_gives_no_clock_longer():
    occurrence = occur("2025-05-01 22:00", signal_failure=True)
    before = [each.due for each in deadlines(occurrence)]
    change_line(time_zone="Europe/London")
    assert [each.due for each in deadlines(occurrence)] == before


def test_233_7_runs_from_the_failure_and_not_from_its_discovery():
    assert (
        due(occur("2025-05-01", discovered="2025-05-10", signal_failure=True))["233.7"] == "2025-05-16 23:59"
    )


@pytest.mark.parametrize(
    "change",
    [
        {"activation_failure": None},
        {"impact": False},
        {"killed": 0},
        {"processor_based": False},
        {"accident": None},
        {"line": "OTHER", "hazard": None},
    ],
)
def test_no_edit_stops_a_clock(as_role, change):
    facts = dict.fromkeys(["activation_failure", "impact", "processor_based", "accident"], True)
    occurrence = occur("2025-05-01 09:00", killed=1, **facts)
    make.line("OTHER")
    before = states(occurrence)
    assert "reporting clock" in edit(as_role("safety"), occurrence, **change).text
    assert states(occurrence) == before


def test_an_asset_with_an_overdue_report_is_not_ok():
    make.line(time_zone="America/New_York")
    signal = make.asset("other", "S-1")
    occur("2025-05-01", signal_failure=True, asset=signal)
    assert "233.7 is overdue" in condition_of(signal).in_words


def waiting():
    return [
        (each.kind, each.before, each.after)
        for clearance in Clearance.objects.filter(status="waiting")
        for each in clearance.improvements.all()
    ]


def reject(person):
    signed(person("safety", "second"), deciding.reject, Clearance.objects.get(status="waiting"))


def test_not_owed_waits_for_a_second_person_and_a_rejection_restarts_the_clock(as_role, person):
    occurrence = occur("2025-05-01", processor_based=True)
    (duty,) = act_on(as_role("manager"), occurrence, "not-owed", citation="236.917").json()["duties"]
    assert (duty["status"], duty["confirmed"]) == ("not_owed", False)
    assert waiting() == [("reporting_clock", "overdue", "not_owed")]
    reject(person)
    assert states(occurrence) == {"236.917": "overdue"}
    edit(as_role("safety"), occurrence, place="Milepost 3")
    assert states(occurrence) == {"236.917": "overdue"}
    act_on(as_role("manager"), occurrence, "not-owed", citation="236.917")
    assert (states(occurrence), len(waiting())) == ({"236.917": "not_owed"}, 1)


def test_answering_no_waits_for_a_second_person_too(as_role, person):
    occurrence = occur("2025-05-01")
    act_on(as_role("manager"), occurrence, "answer", processor_based="false")
    assert waiting() == [("reporting_clock", "undecided", "no longer listed")]
    reject(person)
    assert states(occurrence) == {"236.917": "undecided"}


def test_a_report_dated_back_needs_a_second_person_but_a_late_one_does_not(person):
    occurrence = occur("2025-05-01", signal_failure=True, processor_based=True)
    send(occurrence, "236.917", "2025-06-01", "FRA")
    assert waiting() == []
    assert send(occurrence, "233.7", "2025-05-02", "FRA") == "sent"
    assert waiting() == [("reporting_clock", "overdue", "sent")]
    reject(person)
    assert states(occurrence)["233.7"] == "late"


def test_moving_an_earlier_occurrence_out_of_the_window_needs_a_second_person(as_role):
    first = occur("2025-05-01", threshold=1, days=30)
    occur("2025-05-10", threshold=1, days=30)
    edit(as_role("safety"), first, occurred_at="2025-01-01")
    assert [each[:2] for each in waiting()] == [("reporting_clock", "overdue")]


@pytest.mark.parametrize("move", ["retire", "postpone", "date back", "record late"])
def test_an_overdue_duty_leaves_by_two_people_or_by_being_done_late(as_role, person, move):
    today, client = timezone.now().date(), as_role("safety")
    duty = RecurringDuty.objects.create(
        line=make.line(), title="Review", owner="x", months=12, first_due=today - timedelta(days=9)
    )
    if move == "retire":
        act_on(client, duty, "retire")
    elif move == "postpone":
        edit(client, duty, first_due=str(today + timedelta(days=9)))
    else:
        sent_on = today - timedelta(days=10 if move == "date back" else 2)
        assert act_on(client, duty, "done", sent_on=sent_on, content="Minutes").json()["status"] == "ok"
    assert [each[:2] for each in waiting()] == ([] if move == "record late" else [("duty", "overdue")])
    if waiting():
        reject(person)
        assert client.get(f"/api/v1{duty.get_absolute_url()}").json()["status"] == "overdue"
        assert RecurringDuty.objects.get() == duty


def test_a_rejected_repair_leaves_the_crossing_unsafe(as_role, person):
    crossing = make.asset("crossing", "XG-1")
    logged = Malfunction.objects.create(
        crossing=crossing, kind="partial_activation", received_at=make.at("2025-05-01"), actions="Flagged"
    )
    act_on(as_role("maintainer"), logged, "repair", repaired_at="2025-05-02", repair="Nothing found")
    assert waiting() == [("malfunction", "open", "repaired")]
    reject(person)
    assert condition_of(crossing).level == "unsafe"
    again = act_on(as_role("maintainer"), logged, "repair", repaired_at="2025-05-03", repair="New lamps")
    assert (again.json()["status"], len(waiting())) == ("repaired", 1)
