"""One timer change on the demo, in Chromium."""

import re

from playwright.sync_api import expect

from assets.models import Line
from compliance.trace import WATCHED


def statuses():
    return {(model, pk): status for model, pairs in WATCHED.items() for pk, status in pairs()}


def test_a_timer_change_undoes_exactly_what_its_preview_listed(demo_database, visit):
    line = Line.objects.get(code="DEMO")
    timer, hazard = line.assets.get(code="TCCP-4"), line.hazards.get(code="H-007")
    expected = {
        hazard.findings.get(): ("Closed", "Open"),
        hazard: ("Closed", "Reopened"),
        hazard.claims.get(): ("Met", "Stale"),
        hazard.recommendations.get(): ("Ready to close", "Open"),
    }
    engineer, officer, before = visit("engineer"), visit("safety"), statuses()

    def pages_show(which):
        for record, words in expected.items():
            officer.goto(record.get_absolute_url())
            expect(officer.locator("#details .status").first).to_have_text(words[which])

    engineer.goto(timer.get_absolute_url())
    engineer.get_by_role("link", name="Change a setting").click()
    engineer.select_option("[name=name]", "delay_s")
    engineer.fill("[name=value]", "7.5")
    engineer.get_by_role("button", name="Preview its effects").click()
    expect(engineer.locator("#effects li")).to_have_text(
        [f"{type(record).__name__} {record}: {was} → {now}" for record, (was, now) in expected.items()]
    )
    pages_show(0)

    engineer.get_by_role("button", name="Change a setting").click()
    expect(engineer.get_by_role("status").first).to_contain_text("Recorded: Change a setting")
    pages_show(1)
    moved = {key for key, status in statuses().items() if before.get(key) != status}
    assert moved == {(type(record), record.pk) for record in expected}
    (recommendation,) = (record for record in expected if type(record).__name__ == "Recommendation")
    officer.goto(f"{recommendation.get_absolute_url()}#trace")
    expect(officer.locator(".diagram svg")).to_contain_text("reopened")
    officer.goto("/")
    expect(officer.locator(".tasks li", has_text="Hazards reopened")).to_contain_text("H-007")
    engineer.goto("/notices/")
    expect(engineer.locator("main")).to_contain_text(re.compile("H-007.*needs a new decision"))
