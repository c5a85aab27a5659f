"""Rating, merging and rejecting reports, and a task's way from its owner to a verifier."""

from datetime import date, timedelta

import pytest
from playwright.sync_api import expect

from hazards.log.reporting import report_hazard
from hazards.models import Hazard, Matrix
from hazards.risk import shipped
from records.history.acts import acting
from tests.assets import make
from tests.hazards import make as findings
from tests.hazards.make import act_on, edit
from tests.pages.clicks import count_clicks

pytestmark = pytest.mark.django_db


@pytest.fixture
def reported(person):
    def report(title="Water in the trough", asset=None, **fields):
        with acting(person("maintainer"), "Seen") as act:
            hazard = report_hazard(act, make.line(), title, "Outside room R2", asset)
            Hazard.objects.filter(pk=hazard.pk).update(**fields)
        return Hazard.objects.get(pk=hazard.pk)

    return report


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("phone", [False, True])
def test_a_new_report_is_rated_in_three_clicks_from_today(reported, visit, phone):
    hazard, page = reported(), visit("safety", phone=phone)
    presses = count_clicks(page)
    clicks = [
        page.locator(".tasks li", has_text="Water in the trough").get_by_role(
            "link", name="Rate", exact=True
        ),
        page.locator("td", has_text="2C"),
        page.get_by_role("button", name="Rate", exact=True),
    ]
    clicks[0].click()
    expect(page.locator("main")).to_contain_text("Outside room R2")
    expect(page.get_by_text("three or more could be hospitalized").locator("visible=true")).to_have_count(1)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    clicks[1].click()
    clicks[2].click()
    expect(page.locator(".facts .status").first).to_have_text("Assessed")
    assert (hazard.rating, hazard.risk) == (("2", "C"), "Serious")
    assert len(presses) == 3


def test_rating_by_cell_keeps_the_rules_of_any_rating(reported, as_role):
    hazard, officer = reported(severity="1", probability="B"), as_role("safety")
    assert "not a cell of MIL-STD-882E" in act_on(officer, hazard, "rate", rating="9Z").text
    answer = act_on(officer, hazard, "rate", rating="4e", owner="engineer").json()
    assert (answer["risk"], answer["to_confirm"], answer["owner"]) == ("High", "rating 1B to 4E", "engineer")


def test_a_matrix_defines_only_its_own_steps(as_role):
    matrix = Matrix.objects.create(**shipped() | {"code": "Ours"})
    assert edit(as_role("safety"), matrix, definitions="1 Catastrophic: A life is lost").status_code == 200
    assert (
        "Begin “5 Trivial: No harm”" in edit(as_role("safety"), matrix, definitions="5 Trivial: No harm").text
    )


def test_one_officer_merges_a_duplicate_and_nothing_of_it_is_lost(reported, as_role, person):
    first, second = make.circuits("A", "B")
    kept, twin = reported("First", first), reported("Again", second)
    twin.findings.add(finding := findings.judge(make.block(length_ft=100)))
    plan = twin.recommendations.create(line=twin.line, code="R-1", title="Drain it")
    assert act_on(as_role("safety"), twin, "merge", into=kept.pk).status_code == 200
    assert (twin.status, set(kept.assets.all()), kept.findings.get()) == ("merged", {first, second}, finding)
    assert kept in plan.hazards.all()
    assert person("maintainer").notices.filter(text__contains="Merged into H-001").count() == 1
    findings.resize(finding.about, 50)
    findings.judge(finding.about)
    unresolved = as_role("auditor").get("/api/v1/hazards/?status=unresolved").json()["results"]
    assert [row["id"] for row in unresolved] == [kept.pk]
    assert act_on(as_role("safety"), twin, "reopen").json()["duplicate_of"] is None


def test_a_duplicate_of_an_accepted_hazard_brings_it_back(reported, as_role):
    kept = reported(severity="4", probability="E")
    assert (
        act_on(as_role("manager"), kept, "accept", review_on=date.today() + timedelta(9)).status_code == 200
    )
    act_on(as_role("safety"), reported("Again"), "merge", into=kept.pk)
    assert kept.status == "reopened"


@pytest.mark.parametrize(("step", "outcome"), [("merge", "merged"), ("reject", "rejected")])
def test_what_would_hide_bad_news_waits_for_a_second_person(reported, as_role, step, outcome):
    kept, grave = reported(severity="4", probability="E"), reported("Worse", severity="1", probability="B")
    ask = {"into": kept.pk} if step == "merge" else {}
    assert act_on(as_role("safety"), grave, step, **ask).json()["status"] == "assessed"
    assert act_on(as_role("safety"), grave, "agree").status_code == 403
    assert act_on(as_role("manager"), grave, "keep").json()["removal_asked_by"] is None
    assert act_on(as_role("manager"), grave, "agree").status_code == 400
    act_on(as_role("safety"), grave, step, **ask)
    assert "<b>1</b> Reports to merge or reject" in as_role("manager").get("/").text
    act_on(as_role("manager"), grave, "agree")
    assert grave.status == outcome
    assert (
        sum(cell["hazards"] for cell in as_role("auditor").get("/api/v1/risk-matrix/").json()["cells"]) == 1
    )


def test_what_the_records_bear_out_is_neither_rejected_nor_merged_away(reported, as_role):
    shown, seen, controlled, officer = reported(), reported(), reported(), as_role("safety")
    shown.findings.add(findings.judge(make.block(length_ft=100)))
    when = make.at("2025-05-01 09:00")
    seen.occurrences.create(description="Flooded", occurred_at=when, discovered_at=when)
    controlled.controls.create(title="Drain", precedence=2)
    assert "bears it out" in act_on(officer, shown, "reject").text
    assert "It has occurred" in act_on(officer, seen, "merge", into=shown.pk).text
    assert "It has controls" in act_on(officer, controlled, "merge", into=shown.pk).text
    elsewhere = make.line("OTHER").hazards.create(code="H-9", title="T")
    for other in (shown, elsewhere):
        assert act_on(officer, shown, "merge", into=other.pk).status_code == 400


def test_owners_and_paths_are_picked(reported, as_role, person):
    hazard, officer = reported(causes="Blocked drain", effects="A ground", owner="Track"), as_role("safety")
    person("auditor")
    form = officer.get(f"/controls/add/?hazard=%23{hazard.pk}").context["form"]

    def offered(name):
        return [option.data["value"] for option in form[name].subwidgets]

    assert offered("owner") == ["", "maintainer", "safety", "Track"]
    assert offered("against") == ["", "Blocked drain", "A ground"]
    body = {"hazard": hazard.pk, "title": "Clear it", "precedence": 5}
    assert (
        "not among the causes" in officer.post("/api/v1/controls/", body | {"against": "Bloked drain"}).text
    )
    assert officer.post("/api/v1/controls/", body | {"against": "blocked drain"}).status_code == 201
    edit(officer, hazard, causes="Broken drain")
    assert "which is not among the causes" in officer.get(hazard.get_absolute_url()).text


@pytest.fixture(params=["control", "action"])
def task(request, reported):
    if request.param == "control":
        return reported().controls.create(title="Drain", precedence=2, owner="maintainer")
    plan = make.line().recommendations.create(code="R-1", title="Drain it")
    return plan.steps.create(title="Drain", responsible="maintainer")


def test_an_owner_marks_it_done_and_someone_else_verifies(task, as_role, person):
    engineer = person("engineer")
    assert act_on(as_role("maintainer", "other"), task, "done").status_code == 403
    assert act_on(as_role("maintainer"), task, "done").json()["status"] == "to_verify"
    assert "waits to be verified" in engineer.notices.get().text
    assert act_on(as_role("engineer"), task, "return", why="Still wet").json()["status"] in (
        "proposed",
        "pending",
    )
    assert person("maintainer").notices.filter(text__endswith="Still wet").exists()
    act_on(as_role("engineer"), task, "done")
    assert act_on(as_role("engineer"), task, "verify").status_code == 403
    assert act_on(as_role("safety"), task, "verify").json()["status"] in ("verified", "done")


def test_it_is_overdue_after_its_date_even_when_marked_done(task, as_role):
    type(task).objects.update(due=date.today() - timedelta(10))
    assert act_on(as_role("maintainer"), task, "done").json()["status"] == "overdue"


def test_an_author_is_told_before_any_password_is_asked_for(as_role, person):
    with acting(person("safety"), "Logged"):
        hazard = make.line().hazards.create(code="H-1", title="T", severity="4", probability="E")
        control = hazard.controls.create(title="Drain", precedence=2)
    for url in (
        f"/controls/{control.pk}/verify/",
        f"/hazards/{hazard.pk}/close/",
        f"/hazards/{hazard.pk}/accept/",
    ):
        own, others = (as_role("safety", name).get(url).text for name in ("safety", "second"))
        assert ("someone else must sign" in own, 'type="password"' in own) == (True, False)
        assert ("someone else must sign" in others, 'type="password"' in others) == (False, True)
