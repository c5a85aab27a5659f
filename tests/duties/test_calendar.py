from datetime import date, datetime

import pytest
import time_machine

from assets.conditions import condition_of
from compliance.duties.federal import adopt, not_on_calendar
from compliance.duties.schedule import next_due, record_done, remind_of_duties
from compliance.models import RecurringDuty
from records import clock
from records.errors import Refused
from records.history.acts import acting
from records.models import Notice
from tests.assets import make
from tests.hazards.make import act_on, edit, load

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def today():
    with time_machine.travel(datetime(2025, 6, 15, 12, tzinfo=make.line().zone)):
        yield


def take(key, first_due=None):
    with acting(None) as act:
        return adopt(act, make.line(), key, "engineer", first_due and date.fromisoformat(first_due))


def done(duty, day):
    with acting(None) as act:
        record_done(act, duty, date.fromisoformat(day), "Sent")
    return stands(duty)


def stands(duty):
    owed = next_due(RecurringDuty.objects.get(pk=duty.pk))
    return owed.status, str(owed.due)


def test_the_ptc_report_falls_on_the_statutes_dates_and_no_quarter_is_passed_over():
    duty = take("ptc-performance", "2024-04-30")
    assert [
        done(duty, day) for day in ("2024-04-30", "2024-11-02", "2024-11-02", "2025-01-15", "2025-04-01")
    ] == [
        ("overdue", "2024-07-31"),
        ("overdue", "2024-10-31"),
        ("overdue", "2025-01-31"),
        ("overdue", "2025-04-30"),
        ("ok", "2025-07-31"),
    ]
    assert [each.status for each in duty.submissions.order_by("due_on")][:3] == ["on_time", "late", "late"]
    with pytest.raises(Refused, match="cannot be met before 2025-07-01"):
        done(duty, "2025-06-15")
    with clock.as_of(date(2024, 8, 1)):
        assert stands(duty) == ("overdue", "2024-07-31")


def test_a_federal_duty_cannot_be_given_longer(as_role):
    duty, client = take("ptc-performance"), as_role("safety")
    assert stands(duty) == ("ok", "2025-07-31")
    for change in (
        {"months": 6},
        {"first_due": "2025-08-31"},
        {"first_due": "2026-07-31"},
        {"counting": "from_last"},
    ):
        assert "20157" in (told := edit(client, duty, **change).text) or "months away" in told
    assert stands(duty) == ("ok", "2025-07-31")


def test_each_crossing_is_updated_three_years_from_its_last_submission():
    crossing = make.asset("crossing", "XG-1")
    duty = take("crossing-inventory")
    assert stands(duty) == ("unknown", "None")
    assert done(duty, "2022-06-14") == ("overdue", "2025-06-14")
    assert "was due on 2025-06-14" in condition_of(crossing).in_words
    assert done(duty, "2025-06-15") == ("ok", "2028-06-15")
    make.asset("crossing", "XG-2")
    assert "crossing-inventory" in [each.key for _, each in not_on_calendar()]
    assert str(take("crossing-inventory").asset) == "XG-2"
    assert "crossing-inventory" not in [each.key for _, each in not_on_calendar()]


def test_the_assessment_is_followed_by_its_report_in_60_days():
    duty = take("system-safety-assessment", "2025-03-31")
    assert done(duty, "2025-03-01") == ("overdue", "2025-04-30")
    assert done(duty, "2025-04-30") == ("ok", "2026-03-31")


def test_a_transit_duty_is_not_for_an_fra_line():
    with pytest.raises(Refused, match="only FTA lines"):
        take("safety-plan-review")


def test_an_agencys_own_duties_are_listed_overdue_first_and_their_owners_are_told(as_role, person):
    table = (
        "duty,owner,months,first_due\nA,x,12,2026-01-01\nB,engineer,12,2025-06-15\nC,engineer,1,2025-06-14\n"
    )
    assert [str(load("duties", table))[:7] for _ in range(2)] == ["3 added", "0 added"]
    client = as_role("engineer")
    rows = [record for record, _ in client.get("/duties/").context["table"].rows]
    assert [(each.title, stands(each)[0]) for each in rows] == [
        ("C", "overdue"),
        ("B", "due_soon"),
        ("A", "ok"),
    ]
    officer = person("safety")
    remind_of_duties(), remind_of_duties()
    assert [Notice.objects.filter(user=user).count() for user in (person("engineer"), officer)] == [2, 1]
    sent = {"sent_on": "2025-06-15", "content": "Minutes"}
    assert act_on(client, rows[2], "done", **sent).status_code == 403
    assert act_on(client, rows[0], "done", **sent).json()["due"] == "2025-07-14"
