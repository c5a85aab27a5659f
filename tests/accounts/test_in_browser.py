from playwright.sync_api import expect

from maintenance.models import PeriodicTest
from records.models import User
from tests.assets import make
from tests.maintenance.make import adjustment
from tests.maintenance.phone import fill, keep


def test_a_tester_who_signs_on_at_the_provider_sends_tests_made_offline(
    visit, provider, live_server, settings, builtin
):
    settings.SITE_URL, provider.person["groups"] = live_server.url, ["CN=Signals,OU=Rail"]
    for circuit in make.circuits("A", "B"):
        adjustment(circuit, "2025-01-10")
    page = visit("auditor", phone=True)
    page.get_by_role("button", name="Sign out").click()
    page.get_by_role("link", name="Continue with single sign-on").click()
    page.wait_for_url(f"{live_server.url}/")
    page.goto("/due/offline/")
    expect(page.locator("#kept")).to_contain_text("works with no connection")
    page.context.set_offline(True)
    for _ in "AB":
        fill(page, "4.10", "Pass")
        keep(page)
    page.context.set_offline(False)

    send, outcome = page.get_by_role("button", name="Sign and send"), page.locator("#outcome")
    send.click()
    expect(outcome).to_contain_text("Confirm who you are", timeout=30_000)
    with page.context.expect_page() as tab:
        page.get_by_role("link", name="Confirm who you are").click()
    expect(tab.value.get_by_role("heading")).to_have_text("Confirmed", timeout=30_000)
    send.click()
    expect(page.locator("#queue li")).to_have_count(0, timeout=30_000)
    assert PeriodicTest.objects.filter(origin="signed").count() == 2
    assert User.objects.get(username="visitor").signatures.count() == 2
