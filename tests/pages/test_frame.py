"""The menu, the line switcher, and the top of a record's page."""

import re
from datetime import UTC, datetime

import pytest
from django.urls import reverse

from assets.models import Bulletin
from records.framework import extensions, menu
from records.framework.display import status
from records.framework.resource import resources
from records.history.acts import acting
from records.roles import EVERYONE, Role
from tests.assets import make
from tests.hazards.make import judge
from tests.pages.test_today import choose, unreported

pytestmark = pytest.mark.usefixtures("builtin")


@pytest.fixture
def east(as_role):
    """An engineer who has chosen EAST, of two lines that each have a circuit."""
    for code in ("EAST", "WEST"):
        with acting(None):
            make.circuit(f"{code}-1", line=make.line(code, regime="FRA"))
    client = as_role("engineer")
    choose(client, make.line("EAST"))
    return client


@pytest.mark.parametrize("role", list(Role))
def test_a_role_has_at_most_20_links_which_lead_to_all_its_pages(as_role, role):
    links = re.search('<nav class="menu".*?</nav>', as_role(role).get("/notices/").text, re.S)[0]
    assert links.count("<a ") <= 20
    tabs = [tab.url for entry in menu.entries_for([role]) for tab in entry.tabs]
    assert len(tabs) == len(set(tabs))
    assert {reverse(page.route) for page in extensions.listed_pages() if role in page.roles} <= set(tabs)


def test_a_new_page_becomes_a_tab_of_its_section(monkeypatch):
    resources()
    monkeypatch.setattr(extensions, "_menu", [*extensions._menu, (99, "Tests", "New", "notices", EVERYONE)])
    entries = {each.entry.label: each for each in menu._shown.__wrapped__(frozenset(["auditor"]), "/")}
    assert entries["Tests"].tabs[-1].label == "New"


def test_the_switcher_narrows_lists_pages_and_pickers_but_not_the_api(east):
    for url in ("/circuits/", "/due/", "/modifications/add/", "/suggest/assets.asset/?q=-1"):
        page = east.get(url).text
        assert "EAST-1" in page and "WEST-1" not in page, url
    assert "WEST-1" in east.get("/api/v1/circuits/").text
    assert "WEST-1" in east.get("/circuits/?line=").text
    assert "Safety indicators: EAST" in east.get("/indicators/").text
    choose(east, None)
    assert "WEST-1" in east.get("/circuits/").text


def test_a_record_of_another_line_keeps_its_own_choices(east):
    west = make.line("WEST")
    circuit = make.circuit("WEST-2", line=west, location=make.location("WEST-ROOM", line=west))
    make.location("EAST-ROOM", line=make.line("EAST"))
    page = east.get(f"{circuit.get_absolute_url()}edit/").text
    assert "selected>WEST-ROOM" in page and "EAST-ROOM" not in page
    assert "WEST-2" in east.get("/circuits/", {"location": f"#{circuit.location_id}"}).text


def test_what_holds_for_every_line_is_not_narrowed_away(east):
    Bulletin.objects.create(
        code="B-9", title="Recall", manufacturer=make.manufacturer(), issued_on="2025-01-01"
    )
    assert "B-9" in east.get("/bulletins/").text


def test_every_page_tells_of_trouble_on_the_other_lines(east):
    assert "Beyond EAST" not in east.get("/circuits/").text
    judge(make.block(line=make.line("WEST"), length_ft=500))
    unreported(make.line("WEST"))
    for url in ("/", "/findings/", "/notices/"):
        page = east.get(url)
        assert "1 unsafe finding on WEST" in page.text and "1 overdue report on WEST" in page.text
    for alarm in page.context["frame"]["alarms"]:
        assert len(east.get(alarm.url).context["table"].rows) == 1


def test_every_list_opens_with_a_line_chosen(east):
    for resource in resources().values():
        if Role.ENGINEER in resource.readers:
            assert east.get(resource.url()).status_code == 200, resource.slug


def test_switching_returns_to_the_page_and_stays_on_the_site(east):
    west = make.line("WEST")

    def after(back):
        return east.post("/line/", {"scope": west.pk, "back": back}).url

    assert after("/findings/?status=open&line=EAST&page=3") == "/findings/?status=open"
    assert after(make.line("EAST").get_absolute_url()) == west.get_absolute_url()
    assert after("//elsewhere.example/") == "/"
    assert east.post("/line/", {"scope": "none"}).status_code == 400


def test_a_hazard_opens_with_its_status_its_reason_and_the_next_step(as_role):
    url = make.line().hazards.create(code="H-1", title="Worn").get_absolute_url()
    page = as_role("safety").get(url)
    assert page.context["headline"].status == "reported" and "Nobody has rated it yet." in page.text
    assert page.context["step"].url == f"{url}rate/"
    assert as_role("auditor").get(url).context["step"] is None


def test_notices_are_in_the_railways_time(as_role, person):
    make.line(time_zone="America/Chicago")
    person("safety").notices.create(text="Look")
    person("safety").notices.update(at=datetime(2025, 7, 1, 17, 30, tzinfo=UTC))
    assert "2025-07-01 12:30 CDT" in as_role("safety").get("/notices/").text


def test_each_level_has_a_look_of_its_own():
    for levels in (
        ("High", "Serious", "Medium", "Low"),
        ("unsafe", "restricted", "attention", "unknown", "ok"),
    ):
        assert len({re.search('class="(.*?)"', status(each))[1] for each in levels}) == len(levels)
