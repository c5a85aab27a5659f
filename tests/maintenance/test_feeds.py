from datetime import date

import pytest
import time_machine
from django.test import Client
from icalendar import Calendar

from assets.models import Asset
from maintenance.due import feeds
from maintenance.models import Feed
from tests.assets import make
from tests.maintenance.make import adjustment


@pytest.fixture
def address(builtin, as_role):
    for code in "A", "B":
        adjustment(make.circuit(code, location=make.location(f"R{code}")), "2025-01-10")
    owner = as_role("maintainer")
    made = owner.post(
        "/api/v1/calendar-feeds/", {"name": "Mine", "location": "RA"}, "application/json"
    ).json()
    return owner.get(f"/api/v1/calendar-feeds/{made['id']}/address/").json()["address"]


def events(address):
    return Calendar.from_ical(Client().get(address).content).walk("VEVENT")


def test_a_feed_needs_no_login_and_follows_the_work(address):
    (before,) = events(address)
    assert before["summary"] == "TC-QUARTERLY of A (overdue)"
    with time_machine.travel(make.at("2025-04-01")):
        adjustment(Asset.objects.get(code="A"), "2025-03-31")
        (after,) = events(address)
    assert (after["uid"], after["dtstart"].dt) == (before["uid"], date(2025, 6, 30))


def test_only_its_owner_sees_the_address(address, as_role):
    page = Feed.objects.get().get_absolute_url()
    assert address in as_role("maintainer").get(page).content.decode()
    for client in as_role("auditor"), as_role("administrator"), as_role("maintainer", "other"):
        for url in page, f"{page}history/", f"/api/v1{page}", f"/api/v1{page}address/":
            assert address[-30:] not in client.get(url).content.decode()


def test_a_wrong_address_is_not_found(address, person):
    other = Feed.objects.create(name="Other", user=person("maintainer"))
    assert Client().get(address.replace(".ics", "0.ics")).status_code == 404
    assert Client().get(f"/due/feeds/{other.pk}/{address.rpartition('/')[2]}").status_code == 404


@pytest.mark.parametrize("role", ["maintainer", "administrator"])
def test_its_owner_or_an_administrator_revokes_it(address, as_role, role):
    url = f"/api/v1/calendar-feeds/{Feed.objects.get().pk}/revoke/"
    assert as_role("engineer").post(url, {"version": 1}).status_code == 403
    assert len(events(address)) == 1
    assert as_role(role).post(url, {"version": 1}).status_code == 200
    assert Client().get(address).status_code == 404


def test_it_ends_with_its_owners_account(address, person):
    owner = person("maintainer")
    owner.retired = True
    owner.save()
    assert Client().get(address).status_code == 404


def test_a_calendar_that_is_cut_short_says_so(address, person, monkeypatch):
    monkeypatch.setattr(feeds, "MOST_EVENTS", 1)
    _, last = events(feeds.address(Feed.objects.create(name="All", user=person("maintainer"))))
    assert "Only the 1 most urgent" in last["summary"]
