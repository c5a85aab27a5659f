import io
import json
import random
from datetime import date

from axe_playwright_python.sync_playwright import Axe
from PIL import Image
from playwright.sync_api import expect

from maintenance.entry import offline
from maintenance.entry.recording import draft
from maintenance.judging.catalog import Catalog
from maintenance.judging.verdicts import judge
from maintenance.models import Instrument, PeriodicTest
from records.files import blobs
from records.files.attachments import attachments_of
from tests.assets import make
from tests.maintenance.make import GOOD, adjustment, performed
from tests.maintenance.phone import cut_off, fill, keep, open_list, send


def picture():
    Image.new("RGB", (8, 8), "grey").save(out := io.BytesIO(), "PNG")
    return {"name": "bond.png", "mimeType": "image/png", "buffer": out.getvalue()}


def test_three_tests_made_offline_arrive_once_each(visit, builtin):
    *_, last = circuits = make.circuits("A", "B", "C")
    for circuit in circuits:
        adjustment(circuit, "2025-01-10")
    page = visit("maintainer", phone=True)
    open_list(page)

    page.context.set_offline(True)
    page.reload()
    fill(page, "4.40", "Pass")
    keep(page)
    fill(page, "4.41", "Only a passing TC-ADJUST")
    page.get_by_label("Add a photo").set_input_files(picture())
    expect(page.locator("#photos")).to_contain_text("bond.png")
    page.reload()
    expect(page.get_by_label("Receiver level")).to_have_value("4.41")
    keep(page)
    fill(page, "4", "Pass")
    keep(page)
    page.reload()
    expect(page.locator("#queue li")).to_have_count(3)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    send(page, "The connection failed")

    # Meanwhile someone else adjusts C to another power level, of which the phone knows nothing.
    adjustment(last, "2025-02-10", power_pct="55")
    page.context.set_offline(False)
    cut_off(page, "/record/")
    send(page, "The connection failed")
    signed = PeriodicTest.objects.filter(origin="signed")
    assert (signed.count(), page.locator("#queue li").count()) == (1, 3)

    cut_off(page, "/attach/")
    send(page, "The connection failed")
    expect(page.locator("#queue")).to_contain_text("Received. Photos to send: 1")
    send(page, "Refused, and still on this device: 1")
    expect(page.locator("#queue li")).to_contain_text("Refused Power level differs")
    expect(page.locator("#answers")).to_contain_text("B TC-QUARTERLY Fail")
    page.get_by_role("button", name="Edit").click()
    page.get_by_label("Note").fill("Lowered again for dry ballast")
    keep(page)
    send(page, "Sent: 1.")
    assert sorted(signed.values_list("asset__code", flat=True)) == ["A", "B", "C"]
    expect(page.locator("#queue li")).to_have_count(0)
    (photo,) = attachments_of(signed.get(asset__code="B"))
    assert blobs.open_stored(photo.sha256).read() == picture()["buffer"]


def test_a_night_in_a_room(visit, builtin):
    room = make.location("R1")
    first, second = (make.circuit(code, location=room) for code in "AB")
    for circuit in first, second, make.circuit("Elsewhere"):
        adjustment(circuit, "2025-01-10", receiver_v="4.1")
    Instrument.objects.create(code="DVM", calibrated_until=date(2025, 1, 1))
    page = visit("maintainer", phone=True)
    # The phone's clock is an hour fast, and its browser can read labels.
    page.add_init_script(
        f"""const real = Date.now; Date.now = () => real() + 3600e3;
        window.BarcodeDetector = class {{
            detect = async () => [{{ rawValue: location.origin + "{first.get_absolute_url()}" }}];
        }};"""
    )
    page.goto(second.get_absolute_url())
    page.get_by_role("link", name="Record a test").click()
    expect(page.locator("#kept")).to_contain_text("works with no connection", timeout=30_000)
    expect(page.locator("#progress")).to_have_text("0 of 2 done")
    expect(page.locator("#verdict")).to_contain_text("B Incomplete")
    page.get_by_label("Scan a label").set_input_files(picture())
    expect(page.locator("#verdict")).to_contain_text("A Incomplete")
    expect(page.locator("#step-receiver_v-hint")).to_contain_text("Limit 3.69 to 4.51 V")

    page.get_by_role("button", name="Night").click()
    page.get_by_label("Instrument").select_option(index=1)
    expect(page.locator("#lapsed")).to_be_visible()
    fill(page, "41.0", "Fail")
    asked = []
    page.once("dialog", lambda dialog: (asked.append(dialog.message), dialog.dismiss()))
    keep(page)
    assert asked == ["Receiver level (V) is 41.0, and was 4.1. Is that right?"]
    expect(page.locator("#queue li")).to_have_count(0)
    fill(page, "3", "Fail")
    page.get_by_text("or an earlier time").click()
    page.get_by_label("Performed at").fill("2025-04-01T23:30")
    keep(page)
    assert Axe().run(page).response["violations"] == []

    page.get_by_role("button", name="Record TC-ADJUST of A").click()
    fill(page, "5", "out of calibration", power="55")
    page.get_by_label("Instrument").select_option(index=0)
    expect(page.locator("#verdict")).to_contain_text("Pass")
    keep(page)
    page.get_by_label("Asset").select_option(str(first.pk))
    expect(page.locator("#step-receiver_v-hint")).to_contain_text("Limit 4.5 to 5.5 V")
    send(page, "not your password", "wrong")
    send(page, "Sent: 2.")
    sent = PeriodicTest.objects.filter(origin="signed").order_by("id")
    assert sent[0].performed == make.at("2025-04-01 23:30") < sent[0].entered
    assert list(sent.values_list("procedure", "calibration_lapsed", "condition_left")) == [
        ("TC-QUARTERLY", True, "In service"),
        ("TC-ADJUST", None, "In service"),
    ]


def test_tests_of_one_minute_arrive_in_the_order_kept(visit, builtin):
    circuit = make.circuit("A")
    page = visit("maintainer", phone=True)
    page.goto(f"/due/offline/?asset=%23{circuit.pk}")
    levels = ["4", "4.1", "4.2", "4.3", "4.4", "4.5"]
    for volts in levels:
        page.get_by_label("Test", exact=True).select_option("TC-ADJUST")
        fill(page, volts, "Pass")
        page.get_by_text("or an earlier time").click()
        page.get_by_label("Performed at").fill("2025-04-01T23:30")
        keep(page)
    send(page, "Sent: 6.")
    assert [test.readings["receiver_v"] for test in PeriodicTest.objects.order_by("id")] == levels


def test_the_page_shows_the_condition_offline_and_keeps_no_misread_number(visit, builtin, tmp_path):
    road = make.asset("crossing", "XG-1", dot_number="123456A")
    make.setting(road, "designed_warning_s", 25)
    performed(road, "234.251", "2025-01-10", result="fail")
    page = visit("maintainer", phone=True)
    page.goto(f"/due/offline/?asset=%23{road.pk}&procedure=234.259")
    expect(page.locator("#kept")).to_contain_text("works with no connection", timeout=30_000)
    page.context.set_offline(True)
    page.reload()
    expect(page.locator("#condition")).to_contain_text("Unsafe")
    expect(page.locator("#condition")).to_contain_text("234.251 failed")
    page.get_by_role("button", name="In service").click()
    for designed, seconds, told in (
        ("25", "26", "Pass"),
        ("20", "26", "register has 25"),
        ("25", "18,5", "comma"),
    ):
        page.get_by_label("Designed warning time").fill(designed)
        page.get_by_label("Warning time (s)", exact=True).fill(seconds)
        expect(page.locator("#verdict")).to_contain_text(told)
    keep(page)
    page.screenshot(path=tmp_path / "phone.png", full_page=True)
    expect(page.locator("#queue li")).to_have_count(0)


def test_the_phone_and_the_server_give_the_same_verdicts(visit, circuit):
    catalogue, dice = Catalog(), random.Random(1)
    numbers = {
        "power_pct": [30, 30, 55],
        "receiver_v": [0, 3.68, 3.69, 4.1, 4.51, 4.511],
        "oscillation_type": [1, 3, 4, 4],
        "receiver_mv": [399.9, 400],
        "set_s": [0, 1.1, 1.1],
        "measured_s": [0.98, 0.99, 1.21, 1.22],
        "resistance_ohm": [199_999, 200_000],
        "brake_delay_s": [8, 8.01],
        "continuous_ohm": [999_999, 1_000_000],
        "lamp_rated_v": [10],
        "lamp_v": [8.49, 8.5],
        "ground_ma": [14, 15],
        **{name: [0.25, 0.25, 0.375] for name in catalogue.measurements() if name.endswith("_in")},
    }
    when = make.at("2025-01-10")
    baseline = draft(circuit, catalogue.current["TC-ADJUST"], when, GOOD | {"receiver_v": "4.1"})
    cases, expected = [], []
    for rules in catalogue.current.values():
        for _ in range(40 if len(rules.steps) > 1 else 4):
            usual = {True: [19, 20, 50, 51], False: ["pass"] * 9 + ["fail"]}
            typed = {
                step.name: str(dice.choice(numbers.get(step.name, usual[step.numeric])))
                for step in rules.steps
                if dice.random() < 0.9
            }
            note, base = dice.choice(["", "Why"]), dice.choice([baseline, baseline, None])
            origin, lapsed = dice.choice(PeriodicTest.Origin.values), dice.random() < 0.1
            test = PeriodicTest(
                asset=circuit,
                judged_by=rules,
                readings=typed,
                note=note,
                origin=origin,
                calibration_lapsed=lapsed,
            )
            expected.append(judge(test, base).verdict)
            cases.append(
                [
                    offline._procedure(rules, catalogue),
                    typed | {"note": note},
                    base and base.readings,
                    {"signed": test.signed, "lapsed": lapsed},
                ]
            )
    script = """async (cases) => {
        const { judge } = await import("/static/maintenance/verdict.js");
        return JSON.parse(cases).map((each) => judge(...each).verdict);
    }"""
    assert visit("maintainer").evaluate(script, json.dumps(cases)) == expected
    assert set(expected) == {"pass", "fail", "incomplete"}
