from datetime import date, timedelta

import pytest
import time_machine
from django.utils import timezone

from hazards.life_cycle import accept, close, verify
from hazards.models import Hazard
from records.acts import acting
from records.errors import Forbidden, Refused
from tests.assets import make
from tests.conftest import PASSWORD
from tests.hazards import make as findings

pytestmark = pytest.mark.django_db


@pytest.fixture
def hazard(person):
    with acting(person("safety")):
        made = Hazard.objects.create(
            line=make.line(), code="H-1", title="Short", severity="1", probability="C"
        )
        made.controls.create(title="Longer block", precedence=2, severity="1", probability="E")
    return made


def signed(user, rule, *arguments):
    with acting(user, "Seen on site", signed=True) as act:
        rule(act, *arguments)


@pytest.fixture
def verified(hazard, person):
    signed(person("engineer"), verify, hazard.controls.get())
    return hazard


def test_a_control_lowers_the_risk_only_once_another_person_verifies_it(hazard, person):
    with pytest.raises(Forbidden):
        signed(person("safety"), verify, hazard.controls.get())
    assert (hazard.risk, hazard.status) == ("High", "mitigating")
    signed(person("engineer"), verify, hazard.controls.get())
    assert (hazard.risk, hazard.status) == ("Medium", "verified")


def test_closing_needs_verified_controls(hazard, person):
    with pytest.raises(Refused, match="every control verified"):
        signed(person("manager"), close, hazard)


def test_closing_needs_no_open_finding(verified, person):
    verified.findings.add(findings.judge(make.block(length_ft=100)))
    with pytest.raises(Refused, match="Still open: 1"):
        signed(person("manager"), close, verified)


@pytest.mark.parametrize("prefix", ["", "/api/v1"])
def test_the_author_cannot_close_by_page_or_api(verified, as_role, prefix):
    body = {"version": 1, "why": "Done", "password": PASSWORD}
    url = f"{prefix}/hazards/{verified.pk}/close/"
    assert as_role("safety").post(url, body).status_code == 403
    assert verified.status == "verified"
    as_role("safety", "second").post(url, body)
    assert verified.status == "closed"


def test_a_reopened_finding_brings_the_hazard_back_until_a_person_closes_it(verified, person):
    verified.findings.add(findings.closed_finding(block := make.block()))
    signed(person("manager"), close, verified)
    findings.resize(block, 650)
    assert verified.status == "reopened"
    assert "needs a new decision" in person("safety").notices.get().text
    assert findings.judge(block).current_status() == "closed"
    assert verified.status == "reopened"


def test_a_new_occurrence_brings_it_back(verified, person):
    signed(person("manager"), close, verified)
    verified.occurrences.create(description="Again", occurred_at=timezone.now(), discovered_at=timezone.now())
    assert verified.status == "reopened"


def test_a_high_risk_is_accepted_by_a_manager_and_only_until_its_review(hazard, person):
    review = date.today() + timedelta(days=30)
    with pytest.raises(Forbidden, match="manager"):
        signed(person("safety", "second"), accept, hazard, review)
    signed(person("manager"), accept, hazard, review)
    assert hazard.status == "accepted"
    with time_machine.travel(review + timedelta(days=2)):
        assert hazard.status == "reopened"


def test_procedures_alone_are_warned_of_and_cannot_eliminate(hazard, as_role):
    hazard.controls.update(precedence=5)
    assert "procedures alone" in as_role("safety").get(f"/hazards/{hazard.pk}/").text
    body = {"hazard": "H-1", "title": "Brief crews", "precedence": 5, "severity": "1", "probability": "F"}
    assert "cannot eliminate" in as_role("safety").post("/api/v1/controls/", body).text
