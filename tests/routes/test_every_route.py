"""Tries every page and API route, with each method, as each role and as nobody, on the demo's records."""

import random
from functools import cache

import pytest
from django.db import connection, transaction
from django.test import Client
from django.urls import get_resolver, reverse

from records.history.acts import as_dry_run, catch_up
from records.models import User
from tests.pages.words import unfit_words
from tests.routes.expected.rights import EVERYONE, PUBLIC, expected
from tests.routes.samples import ROUTES, add_samples, arguments, routes

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("demo_database")]


@pytest.fixture(scope="module")
def clients(demo_database, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        add_samples()
        # Otherwise the end of each test would run the samples' deferred checks again.
        connection.check_constraints()
        made = {role: Client() for role in EVERYONE}
        for role, client in made.items():
            client.force_login(User.objects.get(username=role))
        yield made
        transaction.set_rollback(True)


def methods(route):
    view = getattr(route.callback, "cls", None)
    if view is None:
        return ["get", "post"]
    return [
        name for name in view.http_method_names if hasattr(view, name) and name not in ("options", "head")
    ]


def all_roles(name, method, allowed):
    return sorted(EVERYONE)


def enough_roles(name, method, allowed):
    """Every role that must be refused, and one of the rest: for a write, the auditor if that is one."""
    dice, refused = random.Random(name), sorted(EVERYONE - allowed)
    if method == "post" and not name.startswith("api-"):
        # A page has one guard for both methods, and its GET has met each refusal.
        refused = sorted(set(refused) & (expected(name, "get") | {"auditor"}))
    if method != "get" and "auditor" in allowed:
        return [*refused, "auditor"]
    return [*refused, *dice.sample(sorted(allowed), min(1, len(allowed)))]


def last_change():
    with connection.cursor() as cursor:
        return cursor.execute("SELECT max(id) FROM records_change").fetchone()


def send(client, method, url):
    with as_dry_run():
        before = last_change()
        json = {"content_type": "application/json"} if method == "patch" else {}
        answer = getattr(client, method)(url, **json)
        return answer, last_change() != before


def test_every_route_has_a_name_of_its_own():
    assert None not in ROUTES
    assert len(ROUTES) == len(
        {str(route.pattern) + route.name for route in routes(get_resolver().url_patterns)}
    )


def test_a_route_that_is_not_listed_fails():
    with pytest.raises(KeyError):
        expected("hazards-erase", "post")


@pytest.mark.parametrize("name", sorted(ROUTES.keys() - PUBLIC))
@pytest.mark.parametrize("tried", [enough_roles, pytest.param(all_roles, marks=pytest.mark.slow)])
def test_route(clients, name, tried):
    catch_up()  # Otherwise a page might record what time has brought since the demo was loaded.
    url = cache(lambda role: reverse(name, kwargs=arguments(ROUTES[name], role)))
    for method in methods(ROUTES[name]):
        allowed = expected(name, method)
        for role in tried(name, method, allowed):
            answer, changed = send(clients[role], method, url(role))
            if (
                method == "get"
                and answer.status_code == 200
                and "text/html" in answer.get("Content-Type", "")
            ):
                assert unfit_words(answer.text) == [], role
            if role not in allowed:
                assert (answer.status_code, changed) == (403, False), (role, method)
            elif method == "get" and name.endswith(("-list", "-detail", "-history", "-add")):
                assert (answer.status_code, changed) == (200, False), (role, method)
            else:
                assert answer.status_code in (200, 202, 302, 400, 428), (role, method)
                assert not changed or (method != "get" and role != "auditor"), (role, method)
        answer, changed = send(Client(), method, url(role))
        assert not changed
        assert answer.status_code == 403 if name.startswith("api-") else answer.url.startswith("/login/")


def test_signing_in_and_out_are_open_to_all(clients):
    assert Client().get(reverse("login")).status_code == 200
    assert Client().post(reverse("logout")).url == reverse("login")
