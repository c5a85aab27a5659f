"""The phone, in a real browser, with and without a connection."""

import io
import json
from uuid import uuid4

from axe_playwright_python.sync_playwright import Axe
from django.db import connection
from django.test.utils import CaptureQueriesContext
from PIL import Image
from playwright.sync_api import expect

from assets.models import Installation, Setting
from hazards.models import Hazard
from maintenance.models import PeriodicTest
from records.files import blobs
from records.files.attachments import attachments_of
from records.history.acts import acting
from tests.assets import make
from tests.maintenance.make import GOOD, adjustment, row
from tests.maintenance.phone import SLOW, cut_off, fill, keep, open_list, replace_bond, send, set_power, tap
from tests.work.make import alerted, days_ago, trouble
from work.models import Alert, Protection, TroubleReport


def test_a_failure_entered_offline_is_never_out_of_sight_and_alerts_when_sent(visit, team, circuit, tmp_path):
    page = visit("maintainer", phone=True)
    open_list(page, f"?asset=%23{circuit.pk}")
    page.context.set_offline(True)
    fill(page, "4", "Not met", middle="Fail")
    expect(page.locator("#left")).to_contain_text("is not out of service")
    Image.effect_noise((4000, 3000), 20).save(large := io.BytesIO(), "JPEG")
    photo = {"name": "rail.jpeg", "mimeType": "image/jpeg", "buffer": large.getvalue()}
    page.get_by_label("Add a photo").set_input_files(photo)
    expect(page.locator("#photos canvas")).to_have_attribute("width", "128", timeout=SLOW)
    keep(page)
    expect(page.locator("#told")).to_contain_text("Next: E.")

    # The logo leads back to the list, and the question is still there.
    page.locator("a.brand").click()
    expect(page.locator("#told")).to_contain_text("needs a connection")
    expect(page.locator("#protect")).to_contain_text("D failed. What was done to protect it?")
    page.screenshot(path=tmp_path / "question.png")
    assert Axe().run(page).response["violations"] == []
    page.get_by_label("Left in service").check()
    tap(page, "Save the answer")
    expect(page.locator("#queue li")).to_have_count(1)
    page.get_by_label("Trains restricted").check()
    tap(page, "Save the answer")
    expect(page.locator("#queue li")).to_have_count(2)

    page.context.set_offline(False)
    page.goto("/")
    expect(page.locator("#unsent")).to_contain_text("2 entries not sent. Nobody has been alerted to 1 failed")
    expect(page.locator("#unsent")).to_contain_text("may delete unsent work")
    assert not Alert.objects.exists()
    page.get_by_role("link", name="2 entries not sent").click()
    send(page, "Sent: 2.")
    assert {name: len(heard) for name, heard in alerted().items()} == {
        "boss": 1,
        "maintainer": 1,
        "safety": 1,
    }
    assert Protection.objects.get().measure == "restricted"
    expect(page.locator("#unsent")).to_be_empty()
    (sent,) = attachments_of(PeriodicTest.objects.get(origin="signed"))
    assert Image.open(blobs.open_stored(sent.sha256)).size == (2048, 1536)


def test_reports_and_changes_made_offline_arrive_once_and_in_order(visit, team, circuit, tmp_path):
    with acting(None, "Test"):
        make.equip(circuit)
        make.setting(circuit, "power_pct", 30)
    trouble(team.boss, circuit)
    page = visit("maintainer", phone=True)
    # Opening any page on a phone is enough to keep my work.
    expect(page.locator("#app")).to_have_attribute("data-kept", "", timeout=SLOW)
    page.context.set_offline(True)
    page.goto("/my-work/")
    page.get_by_role("button", name="Bobbing on D").click()
    expect(page.locator("#condition")).to_contain_text("W-1 Bobbing on D")
    why = page.get_by_role("link", name="What could be behind it").get_attribute("href")
    assert "Always reporting block" in page.request.get(why).text()
    # Scanning a label with the phone's own camera opens the asset's address.
    page.goto(circuit.get_absolute_url())
    tap(page, "Trouble")
    page.screenshot(path=tmp_path / "trouble.png", full_page=True)
    tap(page, "Loss of speed commands")
    tap(page, "Hazard")
    page.get_by_label("What is wrong?").fill("Loose <b>cover</b>")
    page.get_by_label("Report confidentially").check()
    tap(page, "Save the report")
    replace_bond(page, "Acme", "S-2")
    set_power(page, "55%")
    expect(page.locator("#condition")).to_contain_text("Power level set to 55%")
    fill(page, "5", "Pass", power="55")
    keep(page)
    page.goto(circuit.get_absolute_url())
    tap(page, "Setting")
    expect(page.locator("#setting-name")).to_contain_text("Power level: now 55%")
    page.locator("#setting-name").select_option("Out of service")
    page.screenshot(path=tmp_path / "setting.png", full_page=True)
    assert Axe().run(page).response["violations"] == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    tap(page, "Save the change")

    # What needs no signature goes by itself, up to the test. Two answers are lost on the way.
    endings = "/hazards/report/", "/replace/"
    for ending in endings:
        cut_off(page, ending)
    page.context.set_offline(False)
    for ending in endings:
        page.evaluate("dispatchEvent(new Event('online'))")
        expect(page.locator("html")).to_have_attribute("data-cut-off", ending)
    page.reload()
    expect(page.locator("#unsent")).to_contain_text("2 entries not sent", timeout=SLOW)
    page.get_by_role("link", name="2 entries not sent").click()
    expect(page.locator("#queue")).to_contain_text("It goes after D TC-ADJUST")
    send(page, "Sent: 2.")
    assert (TroubleReport.objects.count(), Hazard.objects.get().title) == (2, "Loose <b>cover</b>")
    assert "cover" not in page.evaluate("JSON.stringify(localStorage)")
    assert Installation.objects.filter(unit__serial="S-2").count() == 1
    changed = Setting.objects.exclude(start=None).order_by("pk").values_list("name", "value")
    assert list(changed) == [("power_pct", "55"), ("in_service", "no")]
    assert row(circuit).status == "out_of_service"


def test_a_test_that_the_first_release_left_waiting_is_sent_whole(visit, team, circuit):
    body = GOOD | {"asset": circuit.pk, "procedure": "TC-QUARTERLY", "condition_left": "In service"}
    body |= {"performed": f"{days_ago(2):%Y-%m-%dT%H:%M:%SZ}", "key": uuid4().hex, "confirmed": False}
    photos = [{"key": "p1", "name": "bond.png"}]
    record = {
        "label": "D TC-QUARTERLY",
        "body": body,
        "verdict": "pass",
        "turn": 1,
        "photos": photos,
        "at": 1,
    }
    page = visit("maintainer")
    page.evaluate(
        """([name, record]) => new Promise((resolve) => {
            localStorage.setItem(name, record);
            const opening = indexedDB.open("railcase-photos");
            opening.onupgradeneeded = () => opening.result.createObjectStore("photos");
            opening.onsuccess = () => {
                const writing = opening.result.transaction("photos", "readwrite");
                writing.objectStore("photos").put(new File(["every byte"], "bond.png"), "p1");
                writing.oncomplete = () => resolve();
            };
        })""",
        [f"railcase-test-{team.maintainer.pk}-{body['key']}", json.dumps(record)],
    )
    page.reload()
    page.get_by_role("link", name="1 entry not sent").click()
    send(page, "Sent: 1.")
    test = PeriodicTest.objects.get(key=body["key"])
    assert (test.readings, f"{test.performed:%Y-%m-%dT%H:%M:%SZ}") == (
        GOOD | {"receiver_v": "4"},
        body["performed"],
    )
    assert [blobs.open_stored(each.sha256).read() for each in attachments_of(test)] == [b"every byte"]

    # Chromium finds nothing that keeps it from being installed.
    session = page.context.new_cdp_session(page)
    manifest = session.send("Page.getAppManifest")
    assert manifest["errors"] == [] and json.loads(manifest["data"])["display"] == "standalone"
    faults = {
        each["errorId"] for each in session.send("Page.getInstallabilityErrors")["installabilityErrors"]
    }
    assert faults <= {"in-incognito"}


def test_the_list_is_in_walking_order_and_takes_the_same_queries_at_any_length(team, circuits, as_role):
    client, counts = as_role("maintainer"), []
    adjustment(circuits["A"], days_ago(1))
    adjustment(circuits["F"], days_ago(400))
    for track, codes in ("2", ["Z1"]), ("3", [f"Y{number}" for number in range(9, 0, -1)]):
        with acting(None, "Test"):
            make.circuits(*codes, location=circuits["A"].location, track=track)
        client.get("/due/offline/")
        with CaptureQueriesContext(connection) as queries:
            work = client.get("/due/offline/").context["work"]
        counts.append(len(queries))
    codes = {asset["id"]: asset["code"] for asset in work["assets"]}
    assert [codes[each["asset"]] for each in work["rows"]][:10] == [*"ABCDEFG", "Z1", "Y9", "Y8"]
    assert counts[0] == counts[1]


def test_the_assets_own_form_asks_only_what_the_chosen_setting_needs(visit, team, circuit, tmp_path):
    page = visit("maintainer")
    page.goto(f"{circuit.get_absolute_url()}change-setting/")
    expect(page.get_by_label("New value (%)")).to_be_visible()
    expect(page.get_by_label("Name of the other setting")).to_be_hidden()
    page.screenshot(path=tmp_path / "change.png")
    page.locator("#id_name").select_option("Out of service")
    expect(page.get_by_label("New value")).to_be_hidden()
    tap(page, "Change a setting")
    expect(page.locator("main")).to_contain_text("Out of service", timeout=SLOW)
    page.wait_for_url(f"**{circuit.get_absolute_url()}")
    assert Setting.objects.get().value == "no"
