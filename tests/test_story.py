"""The main job in a real browser: from a failed shunt test to the dossier that tells of it."""

import re
from datetime import timedelta

from playwright.sync_api import expect
from pypdf import PdfReader

from hazards.models import Hazard
from records import clock
from tests.assets import make
from tests.conftest import PASSWORD
from tests.maintenance.make import adjustment


def record_test(page, circuit, middle):
    page.goto("/due/")
    page.get_by_role("row", name=circuit.code).get_by_role("link", name="Record").click()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    page.get_by_label("Power level").fill("30")
    page.get_by_label("Receiver level").fill("4.05")
    for point, result in ("transmitter end", "Pass"), ("middle", middle), ("receiver end", "Pass"):
        page.get_by_role("group", name=point).get_by_label(result).check()
    page.get_by_role("button", name="In service").click()
    page.get_by_role("button", name="Save test").click()
    page.get_by_label("Your password").fill(PASSWORD)
    page.get_by_role("button", name="Sign and send").click()
    expect(page.locator("#outcome")).to_have_text("Sent: 1.", timeout=30_000)
    page.locator("#answers a").first.click()


def status(page):
    return page.locator(".facts .status").first


def test_a_failed_shunt_is_found_linked_repaired_and_told(visit, builtin):
    circuit = make.circuit("E1-016")
    today = clock.today(circuit.zone)
    adjustment(circuit, today - timedelta(days=80))
    Hazard.objects.create(line=circuit.line, code="H-1", title="Loss of shunt", severity="1", probability="C")

    maintainer = visit("maintainer", phone=True)
    record_test(maintainer, circuit, "Fail")
    expect(status(maintainer)).to_have_text("Fail")

    officer = visit("safety")
    officer.locator(".tasks").get_by_role("link", name="Failed test: E1-016").first.click()
    finding = officer.url
    expect(status(officer)).to_have_text("Open")
    officer.get_by_role("link", name="Link to a hazard").click()
    officer.get_by_label("Hazard", exact=True).select_option(label="H-1 Loss of shunt")
    officer.get_by_role("button", name="Link to a hazard").click()
    expect(officer.locator("#details")).to_contain_text("H-1 Loss of shunt")

    record_test(maintainer, circuit, "Pass")
    expect(maintainer.locator("h1")).to_contain_text("TC-ADJUST of E1-016")
    officer.goto(finding)
    expect(status(officer)).to_have_text("Closed")

    manager = visit("manager")
    manager.goto("/dossiers/write/")
    manager.get_by_label("Line", exact=True).select_option(label="EX")
    manager.get_by_role("button", name="Write a dossier").click(timeout=120_000)
    with manager.expect_download() as download:
        manager.get_by_role("link", name="Download the PDF").click()
    told = re.sub(
        r"\s+", " ", " ".join(page.extract_text() for page in PdfReader(download.value.path()).pages)
    )
    for fact in "Loss of shunt", "shunt at the middle", "ADJUST passed on", "Closed":
        assert fact.lower() in told.lower()
