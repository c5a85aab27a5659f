"""axe-core and the keyboard, in a real browser, on the demo."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.urls import reverse
from playwright.sync_api import expect

from hazards.models import Hazard
from records.models import User
from tests.conftest import PASSWORD
from tests.pages.words import unfit_words
from tests.routes.expected.rights import PUBLIC, expected
from tests.routes.samples import ROUTES, add_samples, arguments

MAIN_PAGES = [
    "home",
    "hazards-list",
    "hazards-detail",
    "hazards-report",
    "risk-matrix",
    "findings-list",
    "findings-detail",
    "circuits-detail",
    "strip-map",
    "due-list",
    "tests-record",
    "systems-detail",
    "recommendations-detail",
    "runs-detail",
    "dossiers-write",
    "table-import",
]
ROLES = ["safety", "engineer", "maintainer", "manager", "auditor", "administrator"]
# Whatever can be used must be in the order of the Tab key, and nothing may jump that order.
OFF_THE_KEYBOARD = """() => [...document.querySelectorAll(
    'a[href], button, input, select, textarea, summary, [tabindex], [role=button]')]
    .filter(e => e.checkVisibility() && !e.disabled && e.type !== 'hidden' && e.id !== 'main')
    .filter(e => e.tabIndex !== 0)
    .map(e => e.outerHTML.slice(0, 100))"""


@pytest.fixture
def loaded(demo_database, transactional_db):
    add_samples()
    for user in User.objects.all():
        user.set_password(PASSWORD)
        user.save()


@pytest.fixture
def on_demo(loaded, visit):
    """The records come first: a dossier cannot be signed while Playwright's event loop runs."""
    return visit


def faults_of(visit, names, phone=False):
    pages, faults, seen = {}, [], 0
    for name in names:
        role = next(role for role in ROLES if role in expected(name, "get"))
        page = pages[role] = pages.get(role) or visit(role, phone)
        url = reverse(name, kwargs=arguments(ROUTES[name], role))
        if name not in MAIN_PAGES and "text/html" not in page.request.get(url).headers["content-type"]:
            continue
        assert page.goto(url).ok or name not in MAIN_PAGES, name
        seen += 1
        found = Axe().run(page, options={"resultTypes": ["violations"]}).response["violations"]
        faults += [f"{name}: {each['id']} at {each['nodes'][0]['html'][:150]}" for each in found]
        faults += [f"{name}: prints “{each}”" for each in unfit_words(page.content())]
        faults += [f"{name}: no keyboard for {each}" for each in page.evaluate(OFF_THE_KEYBOARD)]
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            faults.append(f"{name}: wider than the screen")
    assert seen >= len(MAIN_PAGES)
    return "\n".join(faults)


def tab_to(page, target):
    for _ in range(200):
        page.keyboard.press("Tab")
        if target.evaluate("element => element === document.activeElement"):
            assert target.evaluate("element => getComputedStyle(element).outlineStyle") != "none"
            return
    pytest.fail(f"Tab never reaches {target}.")


def press(page, target):
    tab_to(page, target)
    page.keyboard.press("Enter")


def fill(page, values):
    for name, text in values.items():
        tab_to(page, page.locator(f"main [name={name}]"))
        page.keyboard.type(text)


def test_the_main_pages_pass_axe_and_work_by_keyboard(on_demo):
    assert faults_of(on_demo, MAIN_PAGES) == ""

    page = on_demo("maintainer")
    press(page, page.get_by_role("link", name="Skip to the content"))
    page.keyboard.press("Tab")
    assert page.evaluate("Boolean(document.activeElement.closest('main'))")
    page.goto("/")
    press(page, page.locator(".menu a[href='/hazards/']"))
    press(page, page.locator("main a[href='/hazards/report/']"))
    page.wait_for_url("**/report/")
    fill(page, {"line": "DEMO", "title": "Reported by keyboard"})
    press(page, page.locator("main button.primary"))
    expect(page.locator("h1")).to_contain_text("Reported by keyboard")
    assert Hazard.objects.get(title="Reported by keyboard").line.code == "DEMO"

    page.goto("/tests/record/?asset=D1-100&procedure=TC-ADJUST")
    shunts = dict.fromkeys(["shunt_tx", "shunt_mid", "shunt_rx"], "P")
    fill(page, {"power_pct": "30", "receiver_v": "4", **shunts, "password": PASSWORD})
    press(page, page.locator("main button.primary"))
    expect(page.locator("h1")).to_contain_text("TC-ADJUST of D1-100")


@pytest.mark.slow
@pytest.mark.parametrize("phone", [False, True], ids=["desktop", "phone"])
def test_every_page_passes_axe(on_demo, phone):
    names = [name for name in sorted(ROUTES.keys() - PUBLIC) if not name.startswith("api-")]
    # These are the same template for every kind of record.
    alike = ("-retire", "-restore", "-attach", "-history", "-edit")
    wanted = [name for name in names if name.startswith("hazards-") or not name.endswith(alike)]
    assert faults_of(on_demo, wanted, phone) == ""
