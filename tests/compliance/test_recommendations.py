from datetime import timedelta

import pytest
from django.conf import settings

from compliance.models import Recommendation
from compliance.recommendations import blockers, close, plan_faults, status_of
from compliance.trace import graph_around
from records import clock
from records.history.acts import acting
from tests.assets import make
from tests.hazards import make as findings
from tests.hazards.make import load, signed

pytestmark = pytest.mark.django_db


@pytest.fixture
def plan():
    return Recommendation.objects.create(line=make.line(regime="FTA"), code="R-1", title="Lengthen")


def test_it_follows_the_findings_of_its_hazards_also_once_closed(plan, person):
    assert status_of(plan) == "not_tracked"
    hazard = plan.hazards.create(line=plan.line, code="H-1", title="Short")
    hazard.findings.add(findings.closed_finding(block := make.block()))
    assert status_of(plan) == "ready_to_close"
    signed(person("manager"), close, plan)
    assert status_of(plan) == "closed"
    findings.resize(block, 300)
    assert status_of(plan) == "reopened"


def test_it_waits_for_its_actions_and_a_change_of_plan_needs_a_new_signature(plan, person):
    step = plan.steps.create(title="Survey")
    assert status_of(plan) == "open"
    plan.steps.update(done_on=clock.today(plan.zone))
    signed(person("manager"), close, plan)
    with acting(None):
        step.title = "Look from the platform"
        step.save(update_fields=["title"])
    assert status_of(Recommendation.objects.get()) == "ready_to_close"


def test_it_is_blocked_by_what_it_waits_for_however_indirectly(plan, as_role):
    done = clock.today(plan.zone)
    load(
        "recommendations", "recommendation,title,depends_on\nR-1,Lengthen,R-2\nR-2,Design,R-3\nR-3,Survey,\n"
    )
    load(
        "corrective-actions", f"recommendation,action,done_on\nR-1,Build,{done}\nR-2,Draw,{done}\nR-3,Walk,\n"
    )
    assert (status_of(plan), [each.code for each in blockers(plan)]) == ("blocked", ["R-3"])
    assert {node.code for node in graph_around(plan)} == {"R-1", "R-2", "R-3"}
    assert "It waits for" in as_role("auditor").get(plan.get_absolute_url()).text
    load("corrective-actions", f"recommendation,action,done_on\nR-3,Walk,{done}\n")
    assert status_of(plan) == "ready_to_close"


def test_work_before_the_oversight_agencys_approval_is_pointed_out(plan):
    today = clock.today(plan.zone)
    plan.steps.create(title="Build", responsible="Track", due=today, done_on=today - timedelta(days=1))
    plan.approved_on = today
    assert plan_faults(plan) == ["Work was done before its approval, and it is not marked as an emergency."]
    plan.emergency = True
    assert plan_faults(plan) == []


def test_the_published_ones_load_and_none_is_ready_on_no_evidence():
    norristown, washington = make.line("NHSL"), make.line("WMATA")
    for number in (1, 2, 3):
        norristown.hazards.create(code=f"H-00{number}", title="From the report")
    table = (settings.FIXTURES / "cases/recommendations.csv").read_text()
    assert [str(load("recommendations", table)) for _ in range(2)] == [
        "20 added, 0 changed, 0 unchanged",
        "0 added, 0 changed, 20 unchanged",
    ]
    assert norristown.recommendations.count() == 6
    assert {status_of(each) for each in washington.recommendations.all()} == {"not_tracked"}
