"""Five days on an invented circuit that passes its tests and loses trains."""

from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, time, timedelta

import time_machine
from django.db import connections
from playwright.sync_api import expect

from assets.conditions import condition_of
from dossiers.content.assembly import assemble
from dossiers.writing import pdf_of
from hazards.findings import open_findings
from records import clock
from records.history.acts import acting
from tests.assets import make
from tests.dossiers.reading import pages_of
from tests.maintenance.phone import SLOW, fill, keep, open_list, replace_bond, send, set_power
from tests.occupancy.conftest import analyze  # noqa: F401
from tests.occupancy.make import rows, train
from tests.work.make import alerted
from work.models import Alert, Member
from work.models.orders import open_orders

LOST_TRAINS = train() + train(300, D=[(60, 70), (74, 86)]) + train(600, D=[(60, 69), (73, 86)]) + train(900)
BOBBING = rows(1500, D=[(0, 8), (15, 23), (30, 38), (45, 53)])


def dossier_of(line):
    """In a thread, because signing starts an event loop and Playwright's is running in this one."""
    with ThreadPoolExecutor(1) as thread:
        pdf = thread.submit(pdf_of, assemble(line))
        thread.submit(connections.close_all)
        return pdf.result()


def test_the_five_days(visit, team, circuit, person, analyze, tmp_path):  # noqa: F811
    second = person("maintainer", "second")
    with acting(None, "Test"):
        make.equip(circuit)
        make.setting(circuit, "power_pct", 30)
        make.manufacturer("Other Works")
        Member.objects.create(crew=team.crew, user=second)
    today = clock.today(circuit.zone)

    def on_day(number, hour):
        return time_machine.travel(datetime.combine(today + timedelta(number), time(hour), circuit.zone))

    def read_the_log(number):
        analyze(sorted(LOST_TRAINS + BOBBING), f"{today + timedelta(number)} 08:00")

    # Day one, at night: a bond is replaced, the power is raised, and the adjustment passes.
    with on_day(1, 3):
        page = visit("maintainer", phone=True)
        open_list(page, f"?asset=%23{circuit.pk}")
        replace_bond(page, "Other Works", "N-1")
        set_power(page, "55")
        expect(page.locator("#unsent")).to_be_empty(timeout=SLOW)
        fill(page, "5", "Pass", power="55")
        keep(page)
        send(page, "Sent: 1.")
        expect(page.locator("#answers")).to_contain_text("D TC-ADJUST Pass")
        page.context.close()

    # That day's log shows bobbing and lost trains.
    with on_day(1, 17):
        read_the_log(1)
        finding = open_findings(rule="los", asset=circuit).get()
        order = open_orders().get(finding=finding)
        alert = Alert.objects.get(items__finding=finding)
        assert (finding.evidence.severity, order.priority, order.crew) == ("unsafe", "unsafe", team.crew)
        assert alert.status == "unacknowledged"
        assert team.maintainer.notices.filter(text__startswith="D is worse since").exists()

    # Nobody answers, so it goes up the chain.
    with on_day(1, 19):
        page = visit("manager")
        page.goto(alert.get_absolute_url())
        expect(page.locator("main")).to_contain_text("Escalated")
        assert any(text.startswith("Not acknowledged after 60 minutes") for text in alerted()["manager"])
        page.context.close()

    # Day two: another maintainer, with no signal, sees all of it before typing a reading.
    with on_day(2, 3):
        page = visit(second.username, phone=True)
        open_list(page)
        page.context.set_offline(True)
        page.goto(circuit.get_absolute_url())
        summary = page.locator("#condition")
        for words in (
            "Condition of D Unsafe",
            "Loss of shunt",
            order.code,
            f"{alert.code} escalated",
            "Power level",
        ):
            expect(summary).to_contain_text(words)
        page.screenshot(path=tmp_path / "day-two.png", full_page=True)
        expect(summary.locator(".status").first).to_be_in_viewport()
        assert summary.bounding_box()["y"] < page.get_by_label("Receiver level").bounding_box()["y"]
        page.get_by_label("Test", exact=True).select_option("TC-QUARTERLY")
        fill(page, "5", "Pass", power="55")
        expect(page.locator("#verdict")).to_contain_text("D is still unsafe")
        keep(page)
        page.context.set_offline(False)
        send(page, "Sent: 1.")
        expect(page.locator("#answers")).to_contain_text("D TC-QUARTERLY Pass")
        page.get_by_label("Asset", exact=True).select_option(str(circuit.pk))
        expect(summary).to_contain_text("Condition of D Unsafe")
        assert condition_of(circuit).level == "unsafe" and order in open_orders()
        page.context.close()

    # It goes on losing trains. That opens no second order, and sends no second alert.
    with on_day(5, 17):
        read_the_log(5)
        assert open_orders().get(finding=finding) == order
        assert Alert.objects.get(items__finding=finding) == alert
        first_page = pages_of(dossier_of(circuit.line))[0]
    (tmp_path / "first-page.txt").write_text(first_page)
    story = "bond was replaced", "from 30% to 55%", "adjustment", "lost train", "quarterly"
    told = first_page[first_page.index(story[0]) :]
    assert sorted(story, key=told.index) == list(story)
    assert "bobbing" in told and order.code in first_page and alert.code in first_page
