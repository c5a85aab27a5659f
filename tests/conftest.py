"""Fixtures that every package's tests share."""

import os
import shutil

import pytest

pytest_plugins = ["tests.database"]

PASSWORD = "correct horse battery"


def pytest_collection_modifyitems(items):
    """The longest files go first, so that both processes end together."""
    longest = ["test_every_route.py", "test_operations.py", "test_launcher.py", "test_accessibility.py"]
    items.sort(key=lambda item: longest.index(item.path.name) if item.path.name in longest else len(longest))


@pytest.fixture(scope="session", autouse=True)
def same_examples_in_any_order():
    """Hypothesis also draws on the constants of whatever modules earlier tests happened to import."""
    from hypothesis.internal.conjecture import providers

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(providers, "_get_local_constants", providers.Constants)
        yield


@pytest.fixture
def builtin(db):
    """The shipped procedures, catalogs and matrices. `tests/database.py` picks the database that has them."""


@pytest.fixture
def person(db):
    """`person("engineer")` is that role's account; `person("safety", "second")` is another with the role."""
    from records.models import User

    def make(role, username=None):
        user = User.objects.filter(username=username or str(role)).first()
        if user is None:
            user = User(username=username or str(role), roles=[str(role)])
            user.set_password(PASSWORD)
            user.save()
        return user

    return make


@pytest.fixture
def as_role(person):
    """A test client that is signed in: `as_role("engineer").get(url)`."""
    from django.test import Client

    def sign_in(role, username=None):
        client = Client()
        client.force_login(person(role, username))
        return client

    return sign_in


@pytest.fixture
def visit(live_server, person, monkeypatch):
    """`visit("maintainer", phone=True)` is a Chromium page, signed in and at the home page."""
    from django.db import connections
    from playwright.sync_api import sync_playwright

    # Playwright's event loop makes Django think that the test's own queries are asynchronous.
    monkeypatch.setitem(os.environ, "DJANGO_ALLOW_ASYNC_UNSAFE", "true")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))

        def sign_in(role, phone=False):
            size = {"width": 390, "height": 844} if phone else {"width": 1280, "height": 800}
            page = browser.new_context(base_url=live_server.url, viewport=size).new_page()
            page.goto("/login/")
            page.fill("[name=username]", person(role).username)
            page.fill("[name=password]", PASSWORD)
            page.get_by_role("button", name="Sign in").click()
            page.wait_for_url(f"{live_server.url}/")
            return page

        yield sign_in
        browser.close()
        connections.close_all()
