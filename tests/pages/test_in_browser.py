"""Clicks are counted from Today, in Chromium."""

from itertools import pairwise

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from assets.models import Circuit, Link
from records.history.acts import acting
from records.models import Job
from tests.assets import make
from tests.hazards.make import judge
from tests.maintenance import make as tests
from tests.pages.clicks import count_clicks


@pytest.fixture
def failed(transactional_db, builtin):
    """Of three circuits, A is late for its test and B has failed one."""
    with acting(None):
        a, b, _ = make.circuits("A", "B", "C", length_ft=500, location=make.location("R1"))
    tests.adjustment(a, "2025-01-09")
    tests.adjustment(b, "2025-01-09")
    tests.quarterly(b, "2025-04-01", shunt_mid="fail")
    return b


def test_the_worst_assets_evidence_is_within_two_clicks(failed, visit):
    page = visit("safety")
    clicks = count_clicks(page)
    page.locator(".tasks li").first.locator(".button").click()
    expect(page.locator("h1")).to_contain_text(failed.code)
    expect(page.locator("#evidence")).to_be_visible()
    expect(page.locator("#evidence")).to_contain_text("TC-QUARTERLY failed on 2025-04-01")
    assert len(clicks) == 1


def test_a_quarters_dossier_is_drafted_within_three_clicks(failed, visit, monkeypatch):
    monkeypatch.setattr("records.jobs.runner._send", lambda *args, **kwargs: None)
    page = visit("manager")
    clicks = count_clicks(page)
    page.get_by_role("link", name="Draft a quarter's dossier").click()
    page.locator("main button.primary").click()
    page.wait_for_url("**/jobs/*/")
    assert "dossier" in Job.objects.get(user__username="manager").name
    assert len(clicks) == 2


def test_tabs_follow_the_address_and_all_of_them_print(failed, visit):
    page = visit("maintainer", phone=True)
    page.goto(failed.get_absolute_url())
    expect(page.locator("#condition")).to_be_in_viewport()
    lane = page.locator("#timeline .lane-names text").first
    lane.evaluate("name => scrollBy(0, name.getBoundingClientRect().top - 200)")
    expect(lane).to_be_in_viewport()
    expect(page.locator("#tests h2")).to_be_hidden()
    page.goto(f"{failed.get_absolute_url()}#tests")
    expect(page.locator("#tests h2")).to_be_visible()
    page.locator(".tabs").get_by_role("link", name="Findings").click()
    expect(page.locator("#findings h2")).to_be_visible()
    expect(page.locator("#tests h2")).to_be_hidden()
    page.emulate_media(media="print")
    expect(page.locator("#tests h2")).to_be_visible()


def test_the_diagram_zooms_from_3000_circuits_to_one(transactional_db, builtin, visit):
    line = make.line()
    with acting(None):
        row = Circuit.objects.bulk_create(
            Circuit(line=line, code=f"T{n}", length_ft=500) for n in range(3000)
        )
        Link.objects.bulk_create(Link(circuit=a, side="right", neighbour=b) for a, b in pairwise(row))
    page = visit("auditor")
    page.goto(line.get_absolute_url())
    summary = page.locator(".line-diagram [role=status]")
    expect(summary).to_contain_text("3,000 circuits", timeout=60_000)
    page.locator(".zoom a").nth(7).click()
    expect(summary).not_to_contain_text("3,000 circuits", timeout=30_000)
    page.get_by_label("Circuit, room or station").fill("T1500")
    page.keyboard.press("Enter")
    for circuits in ("5 circuits", "3 circuits"):
        expect(summary).to_have_text(f"{circuits}: {circuits[0]} unknown.", timeout=30_000)
        page.get_by_role("link", name="Zoom in").click()
    expect(summary).to_contain_text("1 circuit:", timeout=30_000)
    page.locator(".line-diagram svg a").click()
    expect(page.locator("h1")).to_contain_text("T1500")


def test_axe_finds_nothing_in_the_dark_with_a_line_chosen(failed, visit):
    judge(make.block(line=make.line("WEST"), length_ft=500))
    page = visit("manager")
    page.emulate_media(color_scheme="dark")
    page.locator(".switcher summary").click()
    page.locator(".switcher").get_by_role("button", name="EX Example").click()
    expect(page.locator(".beyond")).to_contain_text("1 unsafe finding on WEST")
    for url in ("/", "/indicators/", failed.line.get_absolute_url(), failed.get_absolute_url()):
        page.goto(url, wait_until="networkidle")
        found = Axe().run(page, options={"resultTypes": ["violations"]}).response["violations"]
        assert [(each["id"], each["nodes"][0]["html"]) for each in found] == [], url


def test_on_a_phone_a_list_fits_the_screen_and_passes_axe(failed, visit):
    page = visit("safety", phone=True)
    for url in ("/findings/", "/lines/"):
        page.goto(url)
        assert page.locator(".records").evaluate("list => list.scrollWidth <= list.clientWidth"), url
        found = Axe().run(page, options={"resultTypes": ["violations"]}).response["violations"]
        assert [(each["id"], each["nodes"][0]["html"]) for each in found] == [], url
