import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.work.make import fail
from work.models import Alert, Protection, WorkOrder


def check(page, name):
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), name
    assert [each["id"] for each in Axe().run(page).response["violations"]] == [], name


@pytest.mark.django_db(transaction=True)
def test_from_a_failure_and_a_report_to_a_planned_night_on_a_phone(team, circuits, circuit, visit):
    test = fail(team.engineer, circuit)
    page = visit("maintainer", phone=True)
    page.get_by_role("link", name="waits for your acknowledgment").click()
    check(page, "alert")
    page.get_by_role("link", name="Acknowledge", exact=True).click()
    page.get_by_role("button", name="Acknowledge").click()
    page.wait_for_url("**/alerts/*/")
    assert Alert.objects.get().acknowledged_by == team.maintainer

    page.goto(test.get_absolute_url())
    check(page, "question")
    page.get_by_role("link", name="Say what was done to protect it").click()
    page.get_by_label("What was done to protect it?").select_option("out_of_service")
    page.get_by_role("button", name="Record the protection").click()
    page.wait_for_url("**/protections/*/")
    assert Protection.objects.get().test == test

    page.goto(circuits["B"].get_absolute_url())
    page.get_by_role("link", name="Report trouble").click()
    check(page, "trouble")
    page.get_by_role("button", name="Bobbing").click()
    page.get_by_text("Work order W-2 is open.").wait_for()

    engineer = visit("engineer")
    engineer.goto("/week/")
    engineer.get_by_label("Plan W-2 Bobbing on B").check()
    engineer.get_by_label("Plan TC-ADJUST of A").check()
    engineer.get_by_label("Person").select_option(label="maintainer")
    engineer.get_by_role("button", name="Plan the checked jobs").click()
    engineer.get_by_text("0 of 2 planned jobs done").wait_for()
    check(engineer, "week")
    assert WorkOrder.objects.get(code="W-2").assignee == team.maintainer

    page.goto("/my-work/")
    check(page, "my work")
    jobs = page.locator(".jobs a").all_inner_texts()
    assert jobs == ["W-1 Failed test on D", "TC-ADJUST of A", "W-2 Bobbing on B"]
