"""What a maintainer does on the trackside page."""

from playwright.sync_api import expect

from tests.conftest import PASSWORD

SLOW = 30_000
# A busy machine can take longer than Playwright's five seconds.
expect.set_options(timeout=SLOW)


def open_list(page, query=""):
    page.goto(f"/due/offline/{query}")
    expect(page.locator("#kept")).to_contain_text("works with no connection", timeout=SLOW)


def fill(page, volts, verdict, power="30", middle="Pass"):
    page.get_by_label("Power level").fill(power)
    page.get_by_label("Receiver level").fill(volts)
    for point, result in ("transmitter end", "Pass"), ("middle", middle), ("receiver end", "Pass"):
        page.get_by_role("group", name=point).get_by_label(result).check()
    page.get_by_role("button", name="In service").click()
    expect(page.locator("#verdict")).to_contain_text(verdict)


def tap(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def keep(page):
    tap(page, "Save test")


def send(page, outcome, password=PASSWORD):
    page.get_by_label("Your password").fill(password)
    tap(page, "Sign and send")
    expect(page.locator("#outcome")).to_contain_text(outcome, timeout=SLOW)


def replace_bond(page, maker, serial):
    tap(page, "Replace")
    page.get_by_label("What was replaced").select_option("tx_bond")
    page.get_by_label("manufacturer").select_option(label=maker)
    page.get_by_label("Serial number").fill(serial)
    tap(page, "Save the replacement")


def set_power(page, level):
    tap(page, "Setting")
    page.get_by_label("New value (%)").fill(level)
    tap(page, "Save the change")


def cut_off(page, ending):
    """The server takes the next such request, but its answer never reaches the page."""
    page.evaluate(
        """(ending) => {
            let [real, done] = [fetch, false];
            window.fetch = async (url, options) => {
                const response = await real(url, options);
                if (done || !url.endsWith(ending)) return response;
                done = true;
                document.documentElement.dataset.cutOff = ending;
                throw new TypeError("Cut off");
            };
        }""",
        ending,
    )
