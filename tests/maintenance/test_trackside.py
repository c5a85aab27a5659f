from playwright.sync_api import expect

from maintenance.models import PeriodicTest
from tests.assets import make
from tests.conftest import PASSWORD
from tests.maintenance.make import adjustment


def enter(page, volts, verdict, power="30"):
    page.get_by_label("Power level").fill(power)
    page.get_by_label("Receiver level").fill(volts)
    for point in "transmitter end", "middle", "receiver end":
        page.get_by_label(point).select_option("pass")
    expect(page.locator("#verdict")).to_contain_text(verdict)
    page.get_by_role("button", name="Keep and go on").click()


def send(page, outcome):
    page.get_by_label("Your password").fill(PASSWORD)
    page.get_by_role("button", name="Sign and send").click()
    expect(page.locator("#outcome")).to_contain_text(outcome, timeout=30_000)


def test_three_tests_made_offline_arrive_once_each(visit, builtin):
    for circuit in make.circuits("A", "B", "C"):
        adjustment(circuit, "2025-01-10")
    page = visit("maintainer", phone=True)
    page.goto("/due/offline/")
    expect(page.locator("#kept")).to_contain_text("works with no connection")

    page.context.set_offline(True)
    page.reload()
    enter(page, "4.40", "Pass")
    enter(page, "4.41", "Only a passing TC-ADJUST")
    enter(page, "4", "say in the note", power="55")
    page.reload()
    expect(page.locator("#queue li")).to_have_count(3)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    send(page, "The connection failed")

    # The server takes the first record, but its answer never reaches the page.
    page.context.set_offline(False)
    page.evaluate(
        """() => {
            const real = fetch;
            window.fetch = async (url, options) => {
                const response = await real(url, options);
                if (options.method !== "POST") return response;
                window.fetch = real;
                throw new TypeError("Cut off");
            };
            document.getElementById("outcome").textContent = "";
        }"""
    )
    send(page, "The connection failed")
    signed = PeriodicTest.objects.filter(origin="signed")
    assert (signed.count(), page.locator("#queue li").count()) == (1, 3)

    send(page, "B TC-QUARTERLY: fail")
    expect(page.locator("#queue li")).to_contain_text("refused. Power level differs")
    page.get_by_role("button", name="Edit").click()
    page.get_by_label("Note").fill("Raised for wet ballast")
    page.get_by_role("button", name="Keep and go on").click()
    send(page, "C TC-QUARTERLY: pass")
    assert sorted(signed.values_list("asset__code", flat=True)) == ["A", "B", "C"]
    expect(page.locator("#queue li")).to_have_count(0)
