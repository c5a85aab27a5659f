import pytest

from assets.models import Block
from hazards.models import Finding
from records.evidence import snapshots
from records.framework import history
from records.history.acts import acting
from tests.assets import make
from tests.conftest import PASSWORD
from tests.hazards.make import LENGTH, closed_finding, judge, resize

pytestmark = pytest.mark.django_db


def dismiss(client, finding, password=PASSWORD):
    body = {"version": Finding.objects.get().version, "why": "Track is lifted", "password": password}
    return client.post(f"/api/v1/findings/{finding.pk}/dismiss/", body, content_type="application/json")


def test_a_repeated_check_does_not_duplicate_its_finding():
    block = make.block(length_ft=500)
    assert judge(block).evidence == judge(block).evidence
    assert Finding.objects.get().current_status() == "open"


def test_a_closed_finding_reopens_with_the_change_itself(person):
    finding = closed_finding(block := make.block())
    assert finding.current_status() == "closed"
    resize(block, 400, person("engineer"))
    assert finding.current_status() == "open"
    latest = history.of(finding, person("auditor"))[0]
    assert (latest.who, latest.why) == ("engineer", "Now 400 ft")
    assert "went stale" in latest.steps[0].what


def test_the_list_says_that_evidence_is_stale(as_role):
    closed_finding(block := make.block())
    resize(block, 400)
    assert "Stale: 700 ft" in as_role("auditor").get("/findings/").text


def test_a_new_method_version_makes_evidence_stale(monkeypatch):
    finding = closed_finding(make.block())
    monkeypatch.setitem(snapshots._methods, LENGTH.name, 2)
    snapshots.update_methods()
    assert finding.current_status() == "open"


def test_a_row_that_joins_a_pinned_set_makes_evidence_stale():
    block = make.block("A")
    with acting(None):
        read = snapshots.all_of(Block, [block], line=block.line)
        (kept,) = snapshots.Reading(LENGTH.name).keep([snapshots.Result(True, "All long", [read])])
    assert kept.current
    make.block("B", line=block.line)
    assert not kept.current


def test_dismissal_needs_the_password_and_ends_with_a_change(as_role):
    finding = judge(block := make.block(length_ft=500))
    assert dismiss(as_role("safety"), finding, "wrong").status_code == 400
    assert finding.current_status() == "open"
    assert dismiss(as_role("safety"), finding).json()["status"] == "dismissed"
    resize(block, 450)
    assert finding.current_status() == "open"
    assert judge(block).current_status() == "open"


def test_the_author_of_the_subject_cannot_dismiss(as_role, person):
    resize(block := make.block(), 500, person("safety"))
    assert dismiss(as_role("safety"), judge(block)).status_code == 403
