from datetime import timedelta

import pytest
import time_machine
from django.test import Client
from django.utils import timezone

from accounts import first_start
from assets.models import Line
from records.framework import history
from records.models import User
from tests.accounts.make import NEW_PASSWORD, is_signed_in, new_passwords, sign_in

pytestmark = pytest.mark.django_db
LINE = {"line-code": "RED", "line-regime": "FTA", "line-time_zone": "America/New_York"}
FORM = {"username": "first", **new_passwords(), **LINE}


def test_the_link_leads_to_the_first_administrator_and_line(client):
    link = first_start.link("http://testserver")
    assert "The first line" in client.get(link).text
    assert client.post(link, FORM).url == "/accounts/"
    user, line = User.objects.get(), Line.objects.get()
    assert (user.roles, line.code, line.origin) == (["administrator"], "RED", "real")
    assert [(each.who, each.why) for each in history.of(line, user)] == [("first", "First start")]
    assert is_signed_in(client)
    assert is_signed_in(sign_in("first", NEW_PASSWORD)[0])


@pytest.mark.parametrize("query", ["", "?code=", "?code=guess", "?code=%00"])
def test_reaching_the_port_is_not_enough(client, query):
    code = first_start.link().partition("code=")[2]
    assert client.post(f"/first-start/{query}", FORM).status_code == 403
    page = client.get("/", follow=True).text
    assert "open the link" in page and code not in page
    assert not User.objects.exists()


def test_every_link_dies_with_the_first_use(client):
    earlier, link = first_start.link(), first_start.link()
    client.post(link, FORM)
    User.objects.update(roles=["engineer"])
    for used in (link, earlier):
        assert Client().post(used, FORM | {"username": "second"}).status_code == 403


def test_there_is_no_link_once_an_administrator_exists(client, person):
    link = first_start.link()
    person("administrator")
    assert first_start.link() is None
    assert client.post(link, FORM).status_code == 403


def test_the_link_lasts_a_day(client):
    link = first_start.link()
    with time_machine.travel(timezone.now() + timedelta(hours=24)):
        assert client.get(link).status_code == 403


@pytest.mark.parametrize(
    "slip", [{"line-time_zone": "Eastern"}, {"new_password2": "another"}, new_passwords("short")]
)
def test_a_slip_stores_nothing_and_keeps_the_link(client, slip):
    link = first_start.link()
    answer = client.post(link, FORM | slip)
    assert answer.status_code == 400 and 'value="RED"' in answer.text
    assert not User.objects.exists() and not Line.objects.exists()
    assert client.post(link, FORM).status_code == 302


def test_a_line_that_was_imported_first_is_not_asked_for_again(client):
    Line.objects.create(code="OLD", regime="FRA", time_zone="UTC")
    assert client.post(first_start.link(), {"username": "first", **new_passwords()}).status_code == 302
    assert Line.objects.count() == 1
