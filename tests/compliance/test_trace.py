import re

import pytest

from assets.models import Block
from compliance.models import Recommendation, Requirement, System
from compliance.recommendations import status_of
from compliance.trace import graph_around
from hazards.life_cycle import close, verify
from hazards.models import Hazard
from tests.assets import make
from tests.hazards import make as findings
from tests.hazards.test_life_cycle import signed


@pytest.fixture
def case(builtin, person):
    """A met claim, a closed hazard and a ready recommendation, all resting on one closed finding."""
    finding = findings.closed_finding(block := make.block("A"))
    hazard = Hazard.objects.create(line=block.line, code="H-1", title="Short", severity="3", probability="D")
    hazard.findings.add(finding)
    signed(person("engineer"), verify, hazard.controls.create(title="Lengthen", precedence=2))
    signed(person("manager"), close, hazard)
    system = System.objects.create(line=block.line, code="ATC")
    system.claims.create(requirement=Requirement.objects.first(), claim="met").findings.add(finding)
    Recommendation.objects.create(line=block.line, code="R-1", title="Fix it").hazards.add(hazard)
    return finding


def test_the_preview_lists_what_would_reopen_and_saves_nothing(case, as_role):
    block, client = case.about, as_role("engineer")
    url = f"/blocks/{block.pk}/edit/"
    form = client.get(url).context["form"]
    body = {name: form[name].value() for name in form.fields if form[name].value() is not None}
    page = client.post(
        url, body | {"length_ft": 300, "version": block.version, "why": "Survey", "preview": ""}
    )
    assert [(re.sub(r" .*", "", name), before, after) for name, before, after in page.context["effects"]] == [
        ("Finding", "closed", "open"),
        ("Hazard", "closed", "reopened"),
        ("Claim", "met", "stale"),
        ("Recommendation", "ready_to_close", "open"),
    ]
    assert (Block.objects.get().length_ft, case.current_status()) == (700, "closed")


def test_the_graph_of_a_finding_reaches_both_ways(case, as_role):
    kinds = {type(node).__name__ for node in graph_around(case)}
    assert kinds == {"Claim", "Recommendation", "Hazard", "Finding", "Evidence"}
    assert "Showing 5 of 5" in as_role("auditor").get(case.get_absolute_url()).text


def test_a_dependency_blocks_and_a_circle_is_refused(case, as_role):
    first = Recommendation.objects.get()
    second = first.depends_on.create(line=first.line, code="R-2", title="Study it")
    assert status_of(first) == "blocked"
    body = {"depends_on": ["R-1"], "version": 1, "why": "Order"}
    answer = as_role("safety").patch(f"/api/v1/recommendations/{second.pk}/", body, "application/json")
    assert "wait for itself" in answer.json()["detail"]
