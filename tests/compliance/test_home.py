from datetime import date, timedelta

import pytest
import time_machine

from tests.assets import make
from tests.hazards.make import act_on

pytestmark = pytest.mark.django_db


def test_the_home_page_follows_the_clock_although_its_query_is_compiled_once(as_role):
    hazard = make.line().hazards.create(code="H-1", title="T", severity="4", probability="E")
    act_on(as_role("manager"), hazard, "accept", review_on=date.today() + timedelta(days=2))
    assert "<b>1</b> Hazards reopened" not in as_role("manager").get("/").text
    with time_machine.travel(date.today() + timedelta(days=4)):
        assert "<b>1</b> Hazards reopened" in as_role("manager").get("/").text


@pytest.mark.parametrize(
    ("role", "first_job", "cards", "has_table"),
    [
        ("maintainer", "Record a test", {"Controls that you own"}, False),
        ("engineer", "Analyses", {"Hazards that you own", "Controls overdue"}, False),
        ("safety", "Hazard log", {"Hazards to rate", "High risks, not accepted", "Controls overdue"}, False),
        ("manager", "Risk matrix", {"High risks, not accepted"}, True),
        ("auditor", "Dossiers", {"High risks, not accepted", "Controls overdue"}, True),
    ],
)
def test_each_role_sees_its_own_work_and_each_count_is_its_list(as_role, role, first_job, cards, has_table):
    hazard = make.line().hazards.create(
        code="H-1", title="T", severity="1", probability="B", owner="engineer"
    )
    hazard.controls.create(title="Alarm", precedence=4, owner="maintainer", due="2020-01-01")
    make.line().hazards.create(code="H-2", title="Unrated")
    make.line().hazards.create(code="H-3", title="Low", severity="4", probability="E").controls.create(
        title="Sign", precedence=5
    )
    client = as_role(role)
    page = client.get("/").context
    waiting = [card for _, group in page["groups"] for card in group]
    assert {card.title for card in waiting} == cards
    assert next(iter(page["jobs"]))[0] == first_job
    assert (page["risks"] and page["risks"]["levels"]) == (["unrated", "High", "Low"] if has_table else None)
    for card in waiting:
        assert card.count == len(client.get(card.url).context["table"].rows) == 1, card.title
